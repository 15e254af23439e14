"""A model as the arrays that the annealer reads. Without degrees, all the courses make up a single degree."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from hormiga.arrays import Floats, Indices, Mask
from hormiga.curriculum.model import Model
from hormiga.curriculum.search.sides import Sides


class Tables:
    """Arrays over units have one more row, for *nobody*: a move is a swap with nobody, who weighs nothing."""

    def __init__(self, model: Model) -> None:
        problem = model.problem
        self.model, self.terms, self.nobody = model, model.terms, model.size
        listed = [degree.courses for degree in problem.degrees] or [tuple(model.unit_of)]
        self.groups = [[course for course in courses if course in model.unit_of] for courses in listed]
        self.degrees = len(self.groups)
        self.square_cost = problem.balance_weight * model.step**2  # of a load one step from balance, with degrees
        self.unit_cost = problem.balance_weight or problem.undesired_weight or 1.0  # the scale of such costs

        self.credits = np.zeros((model.size + 1, self.degrees))  # in the model's steps
        self.counts = np.zeros_like(self.credits)
        for degree, courses in enumerate(self.groups):
            for course in courses:
                self.credits[model.unit_of[course], degree] += model.course_credits[course]
                self.counts[model.unit_of[course], degree] += 1
        self.member_degree, self.member_unit = np.nonzero(self.counts.T)  # memberships, degree by degree
        self._member_credits = self.credits[self.member_unit, self.member_degree]
        self._member_counts = self.counts[self.member_unit, self.member_degree]
        self.typical = float(np.median(heavy)) if len(heavy := self.credits[self.credits > 0]) else 1.0

        sides = (model.min_load, model.max_load, model.min_count, model.max_count)
        self.bounds = tuple(np.array(side, np.float64)[:, None] for side in sides)  # each (terms, 1)
        self.allowed = np.array([[mask >> t & 1 for t in range(self.terms)] for mask in [*model.domains, -1]], bool)
        self.undesired = np.zeros(self.allowed.shape)  # (units, terms): how many of its courses dislike the term
        self.moved = np.zeros(self.allowed.shape)  # and how many of them the existing plan has elsewhere
        self.shifts = np.zeros(self.allowed.shape)  # and the summed squares of their distances from home
        every = np.arange(self.terms)
        for course, unit in model.unit_of.items():
            if span := problem.homes[course]:
                self.shifts[unit] += (every - every.clip(*span)) ** 2
            home = problem.courses[course].term
            self.undesired[unit] += [term in problem.courses[course].undesired for term in range(self.terms)]
            self.moved[unit] += [home not in (None, term) for term in range(self.terms)]
        self.seconds = np.array([*model.seconds, 0], np.float64)
        self.sides = Sides(model, self.typical)

        # A load within `leeway` of `centre` is perfectly balanced: the mean, or with degrees its rounding either way.
        totals = self.credits.sum(axis=0)
        self.centre, self.leeway = totals / self.terms, np.zeros(self.degrees)
        if problem.degrees:
            means = [model.in_credits(int(total)) / self.terms for total in totals]
            self.centre = np.array([math.floor(mean) + math.ceil(mean) for mean in means]) / 2 / model.step
            self.leeway = np.array([math.ceil(mean) - math.floor(mean) for mean in means]) / 2 / model.step

        edges = [(unit, later, gap) for unit in range(model.size) for later, gap in model.after[unit].items()]
        self.first, self.second, self.gap = np.array(edges, np.intp).reshape(-1, 3).T.copy()
        width = max((len(options) for _, options in model.choices), default=1)
        self._chooser = np.array([unit for unit, _ in model.choices], np.intp)
        padded = np.array([(options * width)[:width] for _, options in model.choices], np.intp)
        self._options, self._gaps = padded.reshape(-1, width, 2).transpose(2, 0, 1)  # each (choices, options)
        self._apart = np.array([*model.apart, *(pair[::-1] for pair in model.apart)], np.intp).reshape(-1, 2).T

        # As bits: each unit's degrees, and the units with which it shares a requisite.
        self.degree_bits = [0] * (model.size + 1)
        for unit, degree in zip(self.member_unit.tolist(), self.member_degree.tolist(), strict=True):
            self.degree_bits[unit] |= 1 << degree
        kinds: dict[bytes, int] = {}  # twins weigh the same in every degree, so their swap changes no load
        self.twins = [kinds.setdefault(row.tobytes(), len(kinds)) for row in np.hstack([self.credits, self.counts])]
        self.linked = [0] * (model.size + 1)
        chosen = [(unit, option) for unit, options in model.choices for option, _ in options]
        self.links = [*((unit, later) for unit, later, _ in edges), *chosen, *model.apart]
        for unit, other in self.links:
            self.linked[unit] |= 1 << other
            self.linked[other] |= 1 << unit

    def cells(self, terms: Indices) -> Indices:
        """The cell, a degree in a term, of each membership."""
        return terms[self.member_unit] * self.degrees + self.member_degree

    def breach(self, loads: NDArray[np.number], counts: NDArray[np.number], *bounds: Floats | float) -> Floats:
        """By how many typical courses each load and count break their bounds."""
        min_load, max_load, min_count, max_count = bounds
        credits = np.maximum(np.maximum(loads - max_load, min_load - loads), 0)
        return credits / self.typical + np.maximum(np.maximum(counts - max_count, min_count - counts), 0)

    def imbalance(self, loads: Floats) -> Floats:
        """Each degree's summed squares of distance from balance, in the model's steps."""
        distance = np.maximum(np.abs(loads - self.centre) - self.leeway, 0)
        return (distance * distance).sum(axis=0)

    def tally(self, terms: Indices) -> tuple[Floats, Floats]:
        """The loads and the course counts of a plan: each (terms, degrees)."""
        cells, size = self.cells(terms), self.terms * self.degrees
        loads = np.bincount(cells, self._member_credits, size).reshape(self.terms, -1)
        counts = np.bincount(cells, self._member_counts, size).reshape(self.terms, -1)
        return loads.astype(np.float64, copy=False), counts.astype(np.float64, copy=False)

    def openings(self, terms: Indices, rng: np.random.Generator) -> Mask:
        """Where each unit can go while the others stay, as offerings, choices and courses kept apart have it.

        Of the options of each choice, one that holds is drawn to go on holding. The result is (units, terms).
        """
        allowed = self.allowed
        if self._apart.size:
            allowed = allowed.copy()
            allowed[self._apart[0], terms[self._apart[1]]] = False
        if not len(self._chooser):
            return allowed
        early = terms[self._options] + self._gaps <= terms[self._chooser, None]  # (choices, options)
        draws = np.arange(len(early)), (early + rng.random(early.shape)).argmax(axis=1)
        drawn, gaps = self._options[draws], self._gaps[draws]
        low, high = np.zeros_like(terms), np.full_like(terms, self.terms - 1)
        np.maximum.at(low, self._chooser, terms[drawn] + gaps)
        np.minimum.at(high, drawn, terms[self._chooser] - gaps)
        every = np.arange(self.terms)
        return allowed & (low[:, None] <= every) & (every <= high[:, None])
