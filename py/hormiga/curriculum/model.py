"""A curriculum as solvers see it: passed courses gone, courses that must share a term merged, credits whole."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import accumulate

from hormiga.curriculum.course import Need
from hormiga.curriculum.graph import components, unmatched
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


def whole(amounts: Iterable[float]) -> tuple[list[int], int]:
    """Amounts as multiples of the largest grain that divides them all, and that grain in millionths."""
    millionths = [round(round(amount, 6) * MILLION) for amount in amounts]
    grain = math.gcd(*millionths) or MILLION
    return [amount // grain for amount in millionths], grain


def precedence(problem: CurriculumProblem) -> list[dict[int, int]]:
    """Per course, the courses that cannot come before it, and by how many terms (0 or 1) they must follow."""
    gaps: list[dict[int, int]] = [{} for _ in problem.courses]
    for index, course in enumerate(problem.courses):
        links = [(other, index, 0) for other in course.strict]
        links += [(index, other, 0) for other in course.strict]
        links += [(need[0][0], index, need[0][1]) for need in course.needs if len(need) == 1]
        for first, second, gap in links:
            if not (problem.courses[first].passed or problem.courses[second].passed):
                gaps[first][second] = max(gap, gaps[first].get(second, 0))
    return gaps


class Model:
    """A *unit* is a set of courses that share a term. Units are numbered so that requisites come first.

    Only the options of an "A or B" requisite may have a higher number than the unit that needs them.
    A load of `n` here is `n * step` credits. Bounds are per term and, with degrees, hold for each degree.
    """

    def __init__(self, problem: CurriculumProblem) -> None:
        self.problem, self.terms, courses = problem, problem.terms, problem.courses
        gaps = precedence(problem)
        self.members = [group for group in components(gaps) if not courses[group[0]].passed]
        self.size = len(self.members)
        self.unit_of = {course: unit for unit, group in enumerate(self.members) for course in group}

        amounts, self._grain = whole(courses[course].credits for course in self.unit_of)
        self.step = self._grain / MILLION
        self.course_credits = dict(zip(self.unit_of, amounts, strict=True))
        self.credits = [sum(self.course_credits[course] for course in group) for group in self.members]
        self.counts = [len(group) for group in self.members]
        self._set_bounds()
        self.seconds, _ = whole(sum(round(courses[c].second_load or 0, 6) for c in group) for group in self.members)
        self.passed_credits = math.fsum(round(course.credits, 6) for course in courses if course.passed)
        wanted = (max(map(self._load_wanted, group)) for group in self.members)
        self.earned = {unit: load for unit, load in enumerate(wanted) if load > 0}  # by the terms before the unit's
        self.slots = [(unit, courses[c].options) for c, unit in self.unit_of.items() if courses[c].options]
        self._electives = {o: (self.open_terms([o]), self._load_wanted(o)) for _, own in self.slots for o in own}
        rivals = ((unit, self.unit_of.get(other)) for c, unit in self.unit_of.items() for other in courses[c].apart)
        self.apart = sorted({(min(one, other), max(one, other)) for one, other in rivals if other is not None})

        self.after: list[dict[int, int]] = [{} for _ in self.members]  # unit -> later unit -> least gap
        self.before: list[dict[int, int]] = [{} for _ in self.members]
        self.choices: list[tuple[int, Need]] = []  # a unit, and (unit, gap) options of which one must hold
        self.allowed = [self.open_terms(group) for group in self.members]  # terms offered, as bits, pins included
        self._link(gaps)
        self.domains = list(self.allowed)  # the same, narrowed by the requisites; 0 where nothing is left
        self.narrow(self.domains)

    def _load_wanted(self, course: int) -> int:
        lacking = (self.problem.listed[course].earned or 0) - self.passed_credits
        return -(-round(lacking * MILLION) // self._grain)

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

    def open_terms(self, group: Iterable[int]) -> int:
        """The terms that their offerings, windows and pins leave to all of these courses."""
        mask = (1 << self.terms) - 1
        for index in group:
            course = self.problem.listed[index]
            if course.offered:
                mask &= sum(1 << term for term in range(self.terms) if self.problem.is_offered(index, term))
            if course.pinned is not None:
                mask &= 1 << course.pinned
            mask &= -1 << (course.earliest or 0)
            if course.latest is not None:
                mask &= (2 << course.latest) - 1
        return mask

    def _link(self, gaps: list[dict[int, int]]) -> None:
        for index, unit in self.unit_of.items():
            for later, gap in gaps[index].items():
                self._order(unit, self.unit_of[later], gap)
            for need in self.problem.courses[index].needs:
                if len(need) > 1 and all(other in self.unit_of for other, _ in need):
                    options = {(self.unit_of[other], gap) for other, gap in need} - {(unit, 1)}
                    if (unit, 0) not in options:
                        self.choices.append((unit, tuple(sorted(options))))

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
                last = latest(domains[unit])
                usable = [(other, gap) for other, gap in options if 0 <= earliest(domains[other]) <= last - gap]
                domains[unit] &= -1 << min(earliest(domains[other]) + gap for other, gap in usable) if usable else 0
                if len(usable) == 1 and domains[unit]:
                    domains[usable[0][0]] &= (2 << last >> usable[0][1]) - 1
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
        """Terms that keep every requisite, window and offering: those wanted, pulled earlier where they have to be."""

        def no_later(unit: int, term: int) -> int:
            return max(latest(self.domains[unit] & (1 << max(term + 1, 0)) - 1), earliest(self.domains[unit]))

        terms, previous = [no_later(unit, term) for unit, term in enumerate(wanted)], None
        while terms != previous:
            previous = list(terms)
            for unit in reversed(range(self.size)):
                for other, gap in self.before[unit].items():
                    terms[other] = no_later(other, min(terms[other], terms[unit] - gap))
            for unit, options in self.choices:
                usable = ((o, gap) for o, gap in options if earliest(self.domains[o]) + gap <= terms[unit])
                other, gap = min(usable, key=lambda option: terms[option[0]] + option[1])
                terms[other] = no_later(other, min(terms[other], terms[unit] - gap))
        return terms

    def most_before(self, unit: int, term: int, domains: Sequence[int], room: Sequence[float]) -> int:
        """No more than this load can lie before `term`, if the unit does not."""
        early = (1 << term) - 1
        others = sum(self.credits[other] for other, domain in enumerate(domains) if domain & early and other != unit)
        return int(min(others, sum(room[:term])))

    def unfilled(self, domains: Sequence[int], room: Sequence[float]) -> int:
        """At least this many slots get no elective. It is exact once the terms are settled and `room` is the loads."""
        carried = [0.0, *accumulate(room)]
        open_to = {option: self._elective_terms(option, domains, carried) for option in self._electives}
        return unmatched([[option for option in own if open_to[option] & domains[unit]] for unit, own in self.slots])

    def _elective_terms(self, option: int, domains: Sequence[int], carried: Sequence[float]) -> int:
        listed, unit_of, (mask, wanted) = self.problem.listed, self.unit_of, self._electives[option]
        elective = listed[option]
        mask &= 0 if elective.passed else -1 << bisect_left(carried, wanted)
        for need in elective.needs:
            if not any(listed[other].passed for other, _ in need):
                firsts = [earliest(domains[unit_of[other]]) + gap for other, gap in need if other in unit_of]
                mask &= -1 << min(firsts, default=self.terms)
        for other in elective.strict:
            mask &= -1 if listed[other].passed else domains[unit_of[other]] if other in unit_of else 0
        for other in elective.apart:
            if other in unit_of and domains[unit_of[other]].bit_count() == 1:
                mask &= ~domains[unit_of[other]]
        return mask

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
