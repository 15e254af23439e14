"""Individuals as pairs of genes (section 6.3), and their fitness (6.4)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from hormiga.arrays import Floats, Indices, Mask
from hormiga.routing.methods.network import DenseNetwork


@dataclass(frozen=True)
class Chromosomes:
    """Both arrays are (individuals, genes). A run of equal vehicle genes is a route, driven in that order."""

    customers: Indices
    vehicles: Indices

    @classmethod
    def joined(cls, parts: Sequence[Chromosomes]) -> Chromosomes:
        customers, vehicles = zip(*((part.customers, part.vehicles) for part in parts), strict=True)
        return cls(np.concatenate(customers), np.concatenate(vehicles))

    def __len__(self) -> int:
        return len(self.customers)

    def __getitem__(self, rows: Indices | list[int]) -> Chromosomes:
        return Chromosomes(self.customers[rows], self.vehicles[rows])

    def __setitem__(self, rows: Indices | list[int], other: Chromosomes) -> None:
        self.customers[rows], self.vehicles[rows] = other.customers, other.vehicles

    def rotated(self, cut: Indices) -> Chromosomes:
        """Each individual from its `cut` and round to it again. The route at the cut becomes two."""
        genes = self.customers.shape[1]
        order = np.arange(len(self))[:, None], (cut[:, None] + np.arange(genes)) % genes
        return Chromosomes(self.customers[order], self.vehicles[order])

    def starts(self) -> Mask:
        """Whether each gene is the first of its route."""
        return np.diff(self.vehicles, axis=1, prepend=-1) != 0

    def by_customer(self, genes: Mask) -> Mask:
        """A mask of genes as a mask of their customers: (individuals, nodes)."""
        marked = np.zeros((len(self), genes.shape[1] + 1), dtype=np.bool_)
        marked[genes.nonzero()[0], self.customers[genes]] = True
        return marked

    def fleet_sizes(self) -> Indices:
        return self.starts().sum(axis=1, dtype=np.intp)

    def distances(self, network: DenseNetwork) -> Floats:
        """Equation 6.1."""
        starts = self.starts()
        previous = np.where(starts, 0, np.roll(self.customers, 1, axis=1))
        homeward = np.where(np.roll(starts, -1, axis=1), network.distance[:, 0][self.customers], 0.0)
        return (network.distance[previous, self.customers] + homeward).sum(axis=1)

    def routes(self, individual: int) -> list[list[int]]:
        cuts = np.flatnonzero(np.diff(self.vehicles[individual])) + 1
        return [route.tolist() for route in np.split(self.customers[individual], cuts)]

    def tables(self) -> Indices:
        """A table of routes for each individual: (individuals, routes, width)."""
        starts = self.starts()
        genes = np.arange(starts.shape[1])
        route = starts.cumsum(axis=1) - 1
        column = genes - np.maximum.accumulate(starts * genes, axis=1) + 1
        tables = np.zeros((len(self), route.max() + 1, column.max() + 2), dtype=np.intp)
        tables[np.arange(len(self))[:, None], route, column] = self.customers
        return tables

    @classmethod
    def from_tables(cls, tables: Indices) -> Chromosomes:
        genes = tables > 0
        numbers = genes[:, :, 1].cumsum(axis=1, dtype=np.intp) - 1  # empty routes get none
        vehicles = np.broadcast_to(numbers[:, :, None], tables.shape)[genes]
        return cls(tables[genes].reshape(len(tables), -1), vehicles.reshape(len(tables), -1))
