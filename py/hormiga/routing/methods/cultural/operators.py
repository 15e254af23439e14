"""Selection, crossover and mutation (sections 6.6 to 6.8), each on many individuals at once.

Crossovers take and give customer genes: (children, genes).
"""

from __future__ import annotations

import numpy as np
from numpy.random import Generator

from hormiga.arrays import Floats, Indices, Mask
from hormiga.pacing import STRIDE, Work
from hormiga.routing.methods.cultural.chromosomes import Chromosomes


def draw(rng: Generator, limit: int, *shape: int) -> Indices:
    """Random whole numbers below `limit`, the same on 32 and on 64 bits."""
    return rng.integers(limit, size=shape, dtype=np.int32).astype(np.intp)


def tournament(fitness: Floats, probability: float, rng: Generator) -> Indices:
    """Algorithm 7: the winners of random pairs, in which the lower fitness wins with `probability`."""
    one, other = rng.permutation(len(fitness))[: len(fitness) // 2 * 2].reshape(2, -1)
    return np.where((fitness[one] <= fitness[other]) == (rng.random(len(one)) < probability), one, other)


def segments(rng: Generator, children: int, genes: int) -> Mask:
    """The genes between two random cuts."""
    cuts = np.sort(draw(rng, genes, children, 2), axis=1)
    return (cuts[:, :1] <= np.arange(genes)) & (np.arange(genes) <= cuts[:, 1:])


def pmx(first: Indices, second: Indices, segment: Mask) -> Indices:
    """The second parent with the first's segment. A customer that would repeat gives way to the one it displaced."""
    children, genes = first.shape
    rows = np.arange(children)[:, None]
    substitute = np.tile(np.arange(genes + 1), (children, 1))
    substitute[segment.nonzero()[0], first[segment]] = second[segment]
    for _ in range(genes.bit_length()):  # follows chains of substitutes, twice as far each time
        substitute = substitute[rows, substitute]
    return np.where(segment, first, substitute[rows, second])


def order_crossover(first: Indices, second: Indices, segment: Mask) -> Indices:
    """The first parent's segment, and around it, from left to right, the other customers in the second's order."""
    copied = np.zeros((len(first), first.shape[1] + 1), dtype=np.bool_)
    copied[segment.nonzero()[0], first[segment]] = True
    child = first.copy()
    child[~segment] = second[~copied[np.arange(len(first))[:, None], second]]
    return child


def heuristic_crossover(first: Indices, second: Indices, cut: Indices, distance: Floats) -> Work[Indices]:
    """From the cut and round to it again, takes whichever parent's gene is nearer to the child's last.

    The other parent swaps that customer into the same position, so that it is never on offer again.
    """
    children, genes = first.shape
    rows = np.arange(children)
    turned = (cut + np.arange(genes)[:, None]) % genes  # (genes, children): each child's positions, from its cut
    parents = np.stack([first[rows, turned], second[rows, turned]], axis=1)  # (genes, 2, children)
    lanes = np.arange(2 * children).reshape(2, children)
    cells, homes = parents.reshape(-1), lanes * (genes + 1)
    cell_of = np.zeros(2 * children * (genes + 1), dtype=np.intp)  # at home + customer: where it is in `cells`
    cell_of[homes + parents] = np.arange(parents.size).reshape(parents.shape)

    child = np.empty((genes, children), dtype=np.intp)
    chosen = parents[0, 0].copy()
    for step, offered in enumerate(parents):
        if step:
            away = distance[chosen, offered]
            chosen = np.where(away[0] <= away[1], offered[0], offered[1])
        child[step] = chosen
        vacated = cell_of[homes + chosen]
        cell_of[homes + offered] = vacated
        cells[vacated] = offered.copy()
        if step % STRIDE == 0:
            yield
    result = np.empty_like(first)
    result[rows, turned] = child
    return result


def closer_parent(children: Indices, first: Chromosomes, second: Chromosomes) -> Chromosomes:
    """The parent that has more of each child's customers in the same genes, and lends it its vehicle genes."""
    closer = ((children == first.customers).sum(axis=1) > (children == second.customers).sum(axis=1))[:, None]
    customers = np.where(closer, first.customers, second.customers)
    return Chromosomes(customers, np.where(closer, first.vehicles, second.vehicles))


def swap_mutation(individuals: Chromosomes, rng: Generator) -> Chromosomes:
    """Two customers change places; every route keeps its size."""
    count, genes = individuals.customers.shape
    rows, one = np.arange(count), draw(rng, genes, count)
    other = (one + 1 + draw(rng, max(1, genes - 1), count)) % genes
    customers = individuals.customers.copy()
    customers[rows, one], customers[rows, other] = customers[rows, other], customers[rows, one]
    return Chromosomes(customers, individuals.vehicles)


def route_mutation(individuals: Chromosomes, most: int, limit: float, rng: Generator) -> Chromosomes:
    """Up to `most` customers move to a new route at the end, if a vehicle is left under the `limit`."""
    count, genes = individuals.customers.shape
    moved = rng.permuted(np.arange(genes) <= draw(rng, most, count, 1), axis=1)
    moved &= (individuals.fleet_sizes() < limit)[:, None]
    vehicles = np.where(moved, individuals.vehicles.max(axis=1, keepdims=True) + 1, individuals.vehicles)
    order = np.arange(count)[:, None], np.argsort(moved, axis=1, kind="stable")
    return Chromosomes(individuals.customers[order], vehicles[order])


def influence(individuals: Chromosomes, leaders: Chromosomes, rng: Generator) -> tuple[Chromosomes, Mask]:
    """Section 6.8.3: each individual receives a random route of its leader, as PMX would. Also gives those genes."""
    chosen = (rng.random(len(leaders)) * leaders.fleet_sizes()).astype(np.intp)
    route = leaders.starts().cumsum(axis=1) - 1 == chosen[:, None]
    vehicles = np.where(route, individuals.vehicles.max(axis=1, keepdims=True) + 1, individuals.vehicles)
    return Chromosomes(pmx(leaders.customers, individuals.customers, route), vehicles), route
