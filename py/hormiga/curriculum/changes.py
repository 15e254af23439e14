"""What a plan changes in the existing one, and why. A reason is what would go wrong if that course alone went back."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from hormiga.curriculum.plan import UNPLACED
from hormiga.curriculum.problem import CurriculumProblem
from hormiga.curriculum.report import CurriculumReport
from hormiga.curriculum.rules import slots
from hormiga.curriculum.rules.placement import course_faults
from hormiga.curriculum.rules.wording import DECIMALS, Violation
from hormiga.text import Text, join, number

MOST_NAMED = 3


class Change(NamedTuple):
    course: int
    old: int
    new: int
    reason: Text


def changes(problem: CurriculumProblem, report: CurriculumReport) -> list[Change]:
    """In the order of the existing plan. A course that is left out is no change."""
    reasons = _Reasons(problem, report)
    return [Change(index, old, new, reasons.of(index, old, new)) for old, new, index in sorted(reasons.moves)]


def summary(problem: CurriculumProblem, report: CurriculumReport, front: Sequence[CurriculumReport] = ()) -> list[Text]:
    """The second load, the changes and the ladder, a line each."""
    lines = []
    if report.second_loads:
        name, loads = second_name(problem), ", ".join(map(number, report.second_loads))
        lines.append(Text(f"{name}, by term: {loads}.", f"{name.es}, por período: {loads}."))
    for course, old, new, reason in changes(problem, report):
        who = problem.courses[course].title
        en, es = f"{who}: term {old + 1} to {new + 1}.", f"{who}: del período {old + 1} al {new + 1}."
        lines.append(Text(f"{en} {reason}", f"{es} {reason.es}"))
    if len(front) > 1:
        rungs = join("; ", map(rung, front))
        en, es = "The lightest peak for so many moves (--max-moves):", "El menor pico según los cambios (--max-moves):"
        lines.append(Text(f"{en} {rungs}.", f"{es} {rungs.es}."))
    return lines


def rung(report: CurriculumReport) -> Text:
    moves, peak = len(report.moved), number(report.peak)
    plural = "" if moves == 1 else "s"
    return Text(f"{moves} move{plural}: {peak} credits", f"{moves} cambio{plural}: {peak} créditos")


def second_name(problem: CurriculumProblem) -> Text:
    return Text(problem.second_name or "Second load", problem.second_name or "Segunda carga")


class _Reasons:
    def __init__(self, problem: CurriculumProblem, report: CurriculumReport) -> None:
        self.problem, self.report, courses = problem, report, problem.courses
        self.terms = [UNPLACED if c.passed else term for c, term in zip(courses, report.plan.terms, strict=True)]
        homes = ((courses[index].term, self.terms[index], index) for index in report.moved)
        self.moves = [(old, new, index) for old, new, index in homes if old is not None and new >= 0]
        self.existing = problem.existing_plan.terms if problem.existing_plan else ()
        self.before = [0.0] * problem.terms
        self.dependants: list[list[int]] = [[] for _ in courses]
        for index, (course, term) in enumerate(zip(courses, self.existing, strict=False)):
            if 0 <= term < problem.terms:
                self.before[term] += course.credits
            for other in (*course.requisites, *course.apart) if self.terms[index] >= 0 else ():
                self.dependants[other].append(index)

    def of(self, index: int, old: int, new: int) -> Text:
        self.terms[index] = old
        fault = next(self._faults(index), None)
        self.terms[index] = new
        if fault is not None and self._was_broken(fault):
            return Text(f"Mends a rule: {self._was_broken(fault)}", f"Corrige una regla: {self._was_broken(fault).es}")
        return self._for_load(index, old, new) or self._for_rule(index, fault) or self._for_evenness(index, old, new)

    def _faults(self, index: int) -> Iterator[Violation]:
        yield from course_faults(self.problem, self.terms, index)
        for other in self.dependants[index]:
            yield from (fault for fault in course_faults(self.problem, self.terms, other) if index in fault.others)

    def _was_broken(self, fault: Violation) -> Text:
        """How the existing plan breaks the same rule; empty if it does not."""
        for old in course_faults(self.problem, self.existing, fault.course or 0):
            if (old.rule, old.others) == (fault.rule, fault.others):
                return old.message
        return Text("", "")

    def _for_rule(self, index: int, fault: Violation | None) -> Text | None:
        if fault is None or fault.course is None:
            return None
        own = fault.course == index
        names = self._names(fault.others if own else [fault.course], Text(" or ", " o "))
        if fault.rule == "strict":
            return Text(f"Stays with {names}.", f"Sigue junto a {names.es}.")
        if fault.rule == "apart":
            return Text(f"Keeps apart from {names}.", f"Sigue separada de {names.es}.")
        if fault.rule == "earned":
            return Text("Waits until enough credits are earned.", "Espera a tener los créditos aprobados.")
        if own:
            return Text(f"Follows {names}, which it requires.", f"Sigue a {names.es}, que es su requisito.")
        return Text(f"Keeps ahead of {names}, which requires it.", f"Se adelanta a {names.es}, que la requiere.")

    def _for_load(self, index: int, old: int, new: int) -> Text | None:
        problem, report, course = self.problem, self.report, self.problem.courses[index]
        if problem.degrees or max(old, new) >= problem.terms:
            return None
        bounds, wanted = problem.bounds(old), problem.bounds(new)
        load, was = round(report.loads[old] + course.credits, DECIMALS), round(self.before[old], DECIMALS)
        most = min(report.peak, bounds.max_credits)
        if load > most and was > most:
            en, es = f"from {number(was)} credits to {number(report.loads[old])}", f"de {number(was)} créditos a"
            return Text(
                f"Lightens term {old + 1}, {en}.", f"Alivia el período {old + 1}, {es} {number(report.loads[old])}."
            )
        if load > most:
            names = self._names([other for _, at, other in self.moves if at == old], Text(" and ", " y "))
            return Text(
                f"Makes room for {names} in term {old + 1}, which would otherwise carry {number(load)} credits.",
                f"Deja lugar a {names.es} en el período {old + 1}, que si no llevaría {number(load)} créditos.",
            )
        if report.counts[old] >= bounds.max_courses:
            return Text(f"Term {old + 1} can take no more courses.", f"El período {old + 1} no admite más asignaturas.")
        lacking = round(report.loads[new] - course.credits, DECIMALS) < wanted.min_credits
        if lacking or report.counts[new] <= wanted.min_courses:
            return Text(f"Brings term {new + 1} up to its minimum.", f"Lleva el período {new + 1} a su mínimo.")
        seconds = report.second_loads
        if seconds and (second := round(seconds[old] + (course.second_load or 0), DECIMALS)) > max(seconds):
            name = second_name(problem)
            en, es = f"would otherwise reach {number(second)}", f"llegaría si no a {number(second)}"
            return Text(f"{name} in term {old + 1} {en}.", f"{name.es} en el período {old + 1} {es}.")
        return None

    def _for_evenness(self, index: int, old: int, new: int) -> Text:
        problem, report, course = self.problem, self.report, self.problem.courses[index]
        if old in course.undesired and new not in course.undesired:
            return Text("Leaves an undesired term.", "Deja un período no deseado.")
        if problem.electives and self._empties_a_slot(index, old):
            return Text("Leaves an elective for every slot.", "Deja una electiva para cada cupo.")
        if new < old and any(
            other.earned and new < at <= old for other, at in zip(problem.courses, self.terms, strict=True)
        ):
            return Text(
                "Counts towards the credits that a later course needs.", "Suma créditos que otra exige después."
            )
        shared = zip(problem.degrees, report.degrees, strict=True)
        tallies = [tally.loads for degree, tally in shared if index in degree.courses] or [report.loads]
        if (
            new < problem.terms
            and course.credits
            and sum(loads[old] + course.credits - loads[new] for loads in tallies) > 0
        ):
            return Text(f"Evens out terms {old + 1} and {new + 1}.", f"Empareja los períodos {old + 1} y {new + 1}.")
        return Text(
            "No rule or load calls for it: it could go back.", "Ninguna regla ni carga lo exige: podría volver."
        )

    def _empties_a_slot(self, index: int, old: int) -> bool:
        return any(slots.faults(self.problem, [*self.terms[:index], old, *self.terms[index + 1 :]]))

    def _names(self, courses: Sequence[int], separator: Text) -> Text:
        titles = [self.problem.courses[course].title for course in courses[:MOST_NAMED]]
        *first, last = [*titles, Text("others", "otras")] if len(courses) > MOST_NAMED else titles or [""]
        return join(separator, [join(", ", first), last] if first else [last])
