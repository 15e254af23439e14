"""A curriculum as solvers see it: passed courses gone, courses that must share a term merged, credits whole."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence

from hormiga.curriculum.graph import components
from hormiga.curriculum.plan import UNPLACED, CurriculumPlan
from hormiga.curriculum.problem import CurriculumProblem

MILLION = 1_000_000
MOST_TERMS_FOR_ALL_RUNS = 20


def earliest(mask: int) -> int:
    """The first term of a set of terms, which is held as one bit per term."""
    return (mask & -mask).bit_length() - 1


def latest(mask: int) -> int:
    return mask.bit_length() - 1


def terms_in(mask: int) -> list[int]:
    return [term for term in range(mask.bit_length()) if mask >> term & 1]


def precedence(problem: CurriculumProblem) -> list[dict[int, int]]:
    """Per course, the courses that cannot come before it, and by how many terms (0 or 1) they must follow."""
    gaps: list[dict[int, int]] = [{} for _ in problem.courses]
    for index, course in enumerate(problem.courses):
        links = [(other, index, 0) for other in (*course.corequisites, *course.strict)]
        links += [(index, other, 0) for other in course.strict]
        links += [(group[0], index, 1) for group in course.prerequisites if len(set(group)) == 1]
        for first, second, gap in links:
            if not (problem.courses[first].passed or problem.courses[second].passed):
                gaps[first][second] = max(gap, gaps[first].get(second, 0))
    return gaps


class Model:
    """A *unit* is a set of courses that share a term. Units are numbered so that requisites come first.

    Only the options of an "A or B" prerequisite may have a higher number than the unit that needs them.
    A load of `n` here is `n * step` credits. Bounds are per term and, with degrees, hold for each degree.
    """

    def __init__(self, problem: CurriculumProblem) -> None:
        self.problem, self.terms, courses = problem, problem.terms, problem.courses
        gaps = precedence(problem)
        self.members = [group for group in components(gaps) if not courses[group[0]].passed]
        self.size = len(self.members)
        self.unit_of = {course: unit for unit, group in enumerate(self.members) for course in group}

        millionths = {course: round(round(courses[course].credits, 6) * MILLION) for course in self.unit_of}
        self._grain = math.gcd(*millionths.values()) or MILLION
        self.step = self._grain / MILLION
        self.course_credits = {course: amount // self._grain for course, amount in millionths.items()}
        self.credits = [sum(self.course_credits[course] for course in group) for group in self.members]
        self.counts = [len(group) for group in self.members]
        self._set_bounds()

        self.after: list[dict[int, int]] = [{} for _ in self.members]  # unit -> later unit -> least gap
        self.before: list[dict[int, int]] = [{} for _ in self.members]
        self.choices: list[tuple[int, tuple[int, ...]]] = []  # (unit, units of which one comes strictly earlier)
        self.allowed = [self._allowed(group) for group in self.members]  # terms offered, as bits, pins included
        self._link(gaps)
        self.domains = list(self.allowed)  # the same, narrowed by the requisites; 0 where nothing is left
        self.narrow(self.domains)

    def _set_bounds(self) -> None:
        bounds = [self.problem.bounds(term) for term in range(self.terms)]
        total, count = sum(self.credits), sum(self.counts)
        self.min_load = [-(-round(b.min_credits * MILLION) // self._grain) for b in bounds]
        self.max_load = [
            total if math.isinf(b.max_credits) else min(total, round(b.max_credits * MILLION) // self._grain)
            for b in bounds
        ]
        self.min_count = [int(b.min_courses) for b in bounds]
        self.max_count = [int(min(b.max_courses, count)) for b in bounds]

    def _allowed(self, group: Iterable[int]) -> int:
        mask = (1 << self.terms) - 1
        for index in group:
            course = self.problem.courses[index]
            if course.offered:
                mask &= sum(1 << term for term in range(self.terms) if self.problem.is_offered(index, term))
            if course.pinned is not None:
                mask &= 1 << course.pinned
        return mask

    def _link(self, gaps: list[dict[int, int]]) -> None:
        for index, unit in self.unit_of.items():
            for later, gap in gaps[index].items():
                self._order(unit, self.unit_of[later], gap)
            for group in self.problem.courses[index].prerequisites:
                if len(set(group)) > 1 and all(other in self.unit_of for other in group):
                    self.choices.append((unit, tuple(sorted({self.unit_of[other] for other in group} - {unit}))))

    def _order(self, first: int, second: int, gap: int) -> None:
        if first != second:
            self.after[first][second] = self.before[second][first] = max(gap, self.after[first].get(second, 0))
        elif gap:
            self.allowed[first] = 0

    def narrow(self, domains: list[int]) -> bool:
        """Removes the terms that the requisites rule out, in place. False if some unit is left with none.

        When it is true, giving every unit its earliest term keeps every requisite.
        """
        while all(domains):
            previous = list(domains)
            for unit in range(self.size):
                for other, gap in self.before[unit].items():
                    domains[unit] &= -1 << earliest(domains[other]) + gap
                if not domains[unit]:
                    return False
            for unit, options in self.choices:
                usable = [option for option in options if 0 <= earliest(domains[option]) < latest(domains[unit])]
                domains[unit] &= -2 << min(earliest(domains[option]) for option in usable) if usable else 0
                if len(usable) == 1 and domains[unit]:
                    domains[usable[0]] &= (1 << latest(domains[unit])) - 1
            if not all(domains):
                return False
            for unit in reversed(range(self.size)):
                for other, gap in self.after[unit].items():
                    domains[unit] &= (2 << latest(domains[other]) >> gap) - 1
                if not domains[unit]:
                    return False
            if domains == previous:
                return True
        return False

    def nearest(self, wanted: Sequence[int]) -> list[int]:
        """Terms that keep every requisite and offering: those wanted, pulled earlier where they have to be."""

        def no_later(unit: int, term: int) -> int:
            return max(latest(self.domains[unit] & (1 << max(term + 1, 0)) - 1), earliest(self.domains[unit]))

        terms, previous = [no_later(unit, term) for unit, term in enumerate(wanted)], None
        while terms != previous:
            previous = list(terms)
            for unit in reversed(range(self.size)):
                for other, gap in self.before[unit].items():
                    terms[other] = no_later(other, min(terms[other], terms[unit] - gap))
            for unit, options in self.choices:
                other = min((o for o in options if earliest(self.domains[o]) < terms[unit]), key=terms.__getitem__)
                terms[other] = no_later(other, min(terms[other], terms[unit] - 1))
        return terms

    def term_sets(self) -> list[int]:
        """Sets of terms that may be a bottleneck: all of them, each season, and runs of them from short to long."""
        everything = (1 << self.terms) - 1
        lengths = range(1, self.terms)
        runs = [(1 << length) - 1 << start for length in lengths for start in range(self.terms - length + 1)]
        if self.terms > MOST_TERMS_FOR_ALL_RUNS:
            runs = [run for run in runs if run & 1 or run >> self.terms - 1 or run.bit_count() == 1]
        seasons = [mask for mask, _ in Counter(self.allowed).most_common(8) if mask]
        return list(dict.fromkeys([everything, *runs, *seasons]))

    def in_credits(self, load: int) -> float:
        amount = load * self._grain
        return amount / MILLION if amount % MILLION else amount // MILLION

    def plan(self, terms: Sequence[int]) -> CurriculumPlan:
        """The plan that gives each unit its entry in `terms`."""
        units = (self.unit_of.get(course) for course in range(self.problem.size))
        return CurriculumPlan(tuple(UNPLACED if unit is None else int(terms[unit]) for unit in units))

    def unit_terms(self, plan: CurriculumPlan) -> list[int]:
        """Each unit's term in a plan, going by its first course."""
        return [plan.terms[group[0]] for group in self.members]
