"""The six neighbourhood moves (section 5.5). Each turns a plan into a batch of candidates, `tries` of them if random."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from hormiga.colony.rules import Indices
from hormiga.curriculum.methods.ants.grid import Grid

Move = Callable[[Grid, Indices, int, np.random.Generator], Indices]

SAMPLED_SHARE = 0.1


def _placed(plan: Indices, units: Indices, terms: Indices) -> Indices:
    """A copy of the plan per entry of `units`, with that unit in its entry of `terms`."""
    return np.where(np.arange(len(plan)) == units[:, None], terms[:, None], plan)


def _draw(choices: int, shape: int | tuple[int, ...], rng: np.random.Generator) -> Indices:
    return (rng.random(shape) * choices).astype(np.intp)


def worst_course(grid: Grid, plan: Indices, tries: int, rng: np.random.Generator) -> Indices:
    """Type 1: of a random tenth of the courses, the one whose term breaks most bounds goes where fewest break."""
    tally = grid.tally(plan[None])
    sample = np.sort(rng.random((tries, grid.units)).argsort(axis=1)[:, : math.ceil(SAMPLED_SHARE * grid.units)])
    faults = grid.broken(tally).sum(axis=(0, 1))
    units = sample[np.arange(tries), faults[plan[sample]].argmax(axis=1)]
    elsewhere = np.arange(grid.terms) != plan[units, None]  # (tries, terms)
    after = grid.broken(tally + grid.amounts[:, units, None] * elsewhere).sum(axis=0)
    return _placed(plan, units, after.argmin(axis=1))


def swap_courses(grid: Grid, plan: Indices, tries: int, rng: np.random.Generator) -> Indices:
    """Type 2: two random courses trade terms."""
    one, other = _draw(grid.units, (2, tries), rng)
    plans = _placed(plan, one, plan[other])
    plans[np.arange(tries), other] = plan[one]
    return plans


def move_course(grid: Grid, plan: Indices, tries: int, rng: np.random.Generator) -> Indices:
    """Type 3: a random course goes to a random term."""
    return _placed(plan, _draw(grid.units, tries, rng), _draw(grid.terms, tries, rng))


def swap_terms(grid: Grid, plan: Indices, tries: int, rng: np.random.Generator) -> Indices:
    """Type 4: two random terms trade all their courses."""
    one, other = _draw(grid.terms, (2, tries, 1), rng)
    return np.where(plan == one, other, np.where(plan == other, one, plan))


def shift_terms(grid: Grid, plan: Indices, tries: int, rng: np.random.Generator) -> Indices:
    """Type 5: a random term's courses go to a later term, and the terms between move up by one."""
    early, late = np.sort(_draw(grid.terms, (2, tries, 1), rng), axis=0)
    return np.where(plan == early, late, plan - ((early < plan) & (plan <= late)))


def heaviest_to_lightest(grid: Grid, plan: Indices, tries: int, rng: np.random.Generator) -> Indices:
    """Type 6: a course of the heaviest term goes to the lightest. Every such course is a candidate."""
    loads = grid.tally(plan[None])[0, 0]
    units = np.flatnonzero(plan == loads.argmax())
    return _placed(plan, units, np.full(len(units), loads.argmin()))


MOVES: dict[str, Move] = {
    "worst-course": worst_course,
    "swap-courses": swap_courses,
    "move-course": move_course,
    "swap-terms": swap_terms,
    "shift-terms": shift_terms,
    "heaviest-to-lightest": heaviest_to_lightest,
}
