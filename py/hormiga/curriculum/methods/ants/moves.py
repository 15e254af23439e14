"""The six neighbourhood moves (section 5.5). Each proposes candidates for a whole batch of plans."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from hormiga.arrays import Indices, below
from hormiga.curriculum.methods.ants.grid import Grid

Candidates = tuple[Indices, Indices]  # (candidates, units), and the plan that each comes from
Move = Callable[[Grid, Indices, np.random.Generator], Candidates]

SAMPLED_SHARE = 0.1


def _placed(plans: Indices, units: Indices, terms: Indices) -> Indices:
    """A copy of the plans, each with its entry of `units` in its entry of `terms`."""
    return np.where(np.arange(plans.shape[1]) == units[:, None], terms[:, None], plans)


def _one_each(candidates: Indices) -> Candidates:
    return candidates, np.arange(len(candidates))


def worst_course(grid: Grid, plans: Indices, rng: np.random.Generator) -> Candidates:
    """Type 1: of a random tenth of the courses, the one whose term breaks most bounds goes where fewest break."""
    tally, each = grid.tally(plans), np.arange(len(plans))
    sample = np.sort(rng.random(plans.shape).argsort(axis=1)[:, : math.ceil(SAMPLED_SHARE * grid.units)])
    faults = grid.broken(tally).sum(axis=0)  # (plans, terms)
    units = sample[each, faults[each[:, None], plans[each[:, None], sample]].argmax(axis=1)]
    elsewhere = np.arange(grid.terms) != plans[each, units, None]
    after = grid.broken(tally + grid.amounts[:, units, None] * elsewhere).sum(axis=0)
    return _one_each(_placed(plans, units, after.argmin(axis=1)))


def swap_courses(grid: Grid, plans: Indices, rng: np.random.Generator) -> Candidates:
    """Type 2: two random courses trade terms."""
    each, (one, other) = np.arange(len(plans)), below(rng, grid.units, (2, len(plans)))
    return _one_each(_placed(_placed(plans, one, plans[each, other]), other, plans[each, one]))


def move_course(grid: Grid, plans: Indices, rng: np.random.Generator) -> Candidates:
    """Type 3: a random course goes to a random term."""
    return _one_each(_placed(plans, below(rng, grid.units, len(plans)), below(rng, grid.terms, len(plans))))


def swap_terms(grid: Grid, plans: Indices, rng: np.random.Generator) -> Candidates:
    """Type 4: two random terms trade all their courses."""
    one, other = below(rng, grid.terms, (2, len(plans), 1))
    return _one_each(np.where(plans == one, other, np.where(plans == other, one, plans)))


def shift_terms(grid: Grid, plans: Indices, rng: np.random.Generator) -> Candidates:
    """Type 5: a random term's courses go to a later term, and the terms between move up by one."""
    early, late = np.sort(below(rng, grid.terms, (2, len(plans), 1)), axis=0)
    return _one_each(np.where(plans == early, late, plans - ((early < plans) & (plans <= late))))


def heaviest_to_lightest(grid: Grid, plans: Indices, rng: np.random.Generator) -> Candidates:
    """Type 6: a course of the heaviest term goes to the lightest. Every such course is a candidate."""
    loads = grid.tally(plans)[0] + rng.random((len(plans), grid.terms))  # loads are whole, so this only breaks ties
    owner, units = np.nonzero(plans == loads.argmax(axis=1)[:, None])
    return _placed(plans[owner], units, loads.argmin(axis=1)[owner]), owner


MOVES: dict[str, Move] = {
    "worst-course": worst_course,
    "swap-courses": swap_courses,
    "move-course": move_course,
    "swap-terms": swap_terms,
    "shift-terms": shift_terms,
    "heaviest-to-lightest": heaviest_to_lightest,
}
