"""The course-by-term grid that the ants walk, and what a batch of plans on it is worth."""

from __future__ import annotations

import numpy as np

from hormiga.arrays import Floats, Indices, Mask
from hormiga.curriculum.model import Model


class Grid:
    """A plan is a term per unit, and a batch is (plans, units). Loads are in the model's whole steps."""

    def __init__(self, model: Model, penalty: float) -> None:
        self.model, self.penalty = model, penalty
        self.units, self.terms = model.size, model.terms
        # Axis 0 of these three, and of every tally, is (load, number of courses).
        self.amounts = np.array([model.credits, model.counts], dtype=np.float64)  # (2, units)
        self.least = np.array([model.min_load, model.min_count], dtype=np.float64)[:, None]  # (2, 1, terms)
        self.most = np.array([model.max_load, model.max_count], dtype=np.float64)[:, None]
        domains = [[domain >> term & 1 for term in range(self.terms)] for domain in model.domains]
        self.allowed = np.array(domains, dtype=np.bool_).reshape(self.units, self.terms)
        links = [(first, unit, gap) for unit, before in enumerate(model.before) for first, gap in before.items()]
        self.first, self.second, self.gap = np.array(links, dtype=np.intp).reshape(-1, 3).T

    def cells(self, plans: Indices) -> Indices:
        return np.arange(self.units) * self.terms + plans

    def tally(self, plans: Indices) -> Floats:
        """Each term's load and number of courses: (2, plans, terms)."""
        slots = (plans + self.terms * np.arange(len(plans))[:, None]).ravel()
        sums = [np.bincount(slots, np.tile(amounts, len(plans)), len(plans) * self.terms) for amounts in self.amounts]
        return np.array(sums, dtype=np.float64).reshape(2, len(plans), self.terms)

    def broken(self, tally: Floats) -> Mask:
        """Which bounds a tally breaks, in its own shape."""
        return (tally < self.least) | (tally > self.most)

    def scores(self, plans: Indices) -> Floats:
        """(2, plans): the cost, which is the peak load plus a penalty per broken bound (the inverse of equation 28),
        and the sum of the squared loads, which is lower the more even they are."""
        tally = self.tally(plans)
        costs = tally[0].max(axis=1) * self.model.step + self.penalty * self.broken(tally).sum(axis=(0, 2))
        return np.array((costs, (tally[0] ** 2).sum(axis=1)))

    def keeps_requisites(self, plans: Indices) -> Mask:
        """Which plans keep the hard rules: requisites, pins and terms on offer."""
        ordered = (plans[:, self.second] - plans[:, self.first] >= self.gap).all(axis=1)
        return np.asarray(ordered & self.allowed.ravel()[self.cells(plans)].all(axis=1))
