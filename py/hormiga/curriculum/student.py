"""For one student: the fewest terms to graduate, and what failing a course would cost. Term 1 is the next one."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from itertools import islice

import numpy as np

from hormiga.curriculum.check import check
from hormiga.curriculum.course import Course, Limits
from hormiga.curriculum.explain import explain
from hormiga.curriculum.model import Model, earliest
from hormiga.curriculum.options import index_of
from hormiga.curriculum.plan import CurriculumPlan
from hormiga.curriculum.problem import CurriculumProblem
from hormiga.curriculum.search.rounds import Rounds
from hormiga.curriculum.validate import MAX_TERMS
from hormiga.text import InputError, Text, localise, number

ITERATIONS = 1200  # for each number of terms that is tried
MOST_UNSETTLED = 3  # numbers of terms for which the search may give up
PATIENCE = 3  # terms beyond one per course and season, after which more cannot help


@dataclass(frozen=True)
class Graduation:
    """`plan` is a plan of `problem`, which has just `terms` terms. Without one, `messages` say why."""

    terms: int | None
    proved: bool  # that no fewer would do
    problem: CurriculumProblem = field(repr=False)
    plan: CurriculumPlan | None = field(repr=False)
    messages: tuple[Text, ...] = ()
    delay: int | None = None  # the terms that the failure adds, which `terms` includes

    def to_dict(self, language: str = "en") -> dict[str, object]:
        by_term = [[course.id for course in self.courses_in(term)] for term in range(self.terms or 0)]
        figures = {"fewest_terms": self.terms, "proved": self.proved, "delay": self.delay}
        return {**figures, "terms": by_term, "messages": localise(self.messages, language)}

    def courses_in(self, term: int) -> list[Course]:
        terms = self.plan.terms if self.plan else ()
        return [course for course, at in zip(self.problem.courses, terms, strict=False) if at == term]


def graduation(problem: CurriculumProblem, failing: str | None = None) -> Graduation:
    """The fewest terms in which the pending courses fit under the maxima.

    With `failing`, the student follows that plan, fails that course once, and plans the rest anew. A course that is
    marked as passed is simply taken again.
    """
    if problem.degrees:
        en, es = "A student follows one degree, and this file has several.", "Un estudiante sigue una sola carrera"
        raise InputError(Text(f"{en} Keep just one.", f"{es}, y este archivo tiene varias. Deje solo una."))
    failed = None if failing is None else index_of(problem, failing)
    own, notes = _personal(problem)
    best = _fewest(own, 1)
    if best.terms is None or best.plan is None:
        return replace(best, messages=(*notes, *best.messages))
    if failed is None:
        return replace(best, messages=(_verdict(best), *best.messages, *notes))
    worse = _fewest(_after_failing(own, best.plan, failed), max(best.terms, 1))
    if worse.terms is None:
        return worse
    delay, who, term = worse.terms - best.terms, problem.courses[failed].title, best.plan.terms[failed] + 1
    en, es = (f"Failing {who} in term {term}", f"Reprobar {who} en el período {term}")
    if not term:
        en, es = f"Taking {who} again", f"Volver a cursar {who}"
    cost = Text(
        f"{en} costs no extra term: still {worse.terms}.", f"{es} no agrega períodos: siguen siendo {worse.terms}."
    )
    if delay:
        more = _count(delay)
        cost = Text(
            f"{en} costs {more}: {worse.terms} instead of {best.terms}.",
            f"{es} cuesta {more.es}: {worse.terms} en vez de {best.terms}.",
        )
    proved = best.proved and worse.proved
    return replace(worse, proved=proved, delay=delay, messages=(cost, *([] if proved else [_UNPROVED]), *notes))


def summary(found: Graduation) -> list[Text]:
    """The messages, then a line for each term."""
    lines = list(found.messages)
    for term in range(found.terms or 0):
        courses = found.courses_in(term)
        load, names = number(sum(c.credits for c in courses)), ", ".join(c.title for c in courses) or "-"
        lines.append(
            Text(f"Term {term + 1} ({load} credits): {names}", f"Período {term + 1} ({load} créditos): {names}")
        )
    return lines


_UNPROVED = Text("That no fewer terms would do is not proved.", "No está demostrado que no basten menos períodos.")


def _count(terms: int) -> Text:
    plural = "" if terms == 1 else "s"
    return Text(f"{terms} term{plural}", f"{terms} período{plural}")


def _verdict(found: Graduation) -> Text:
    terms = _count(found.terms or 0)
    if found.proved:
        return Text(f"Graduation takes {terms} at the least.", f"Graduarse lleva {terms.es} como mínimo.")
    return Text(f"Graduation can take {terms}. {_UNPROVED}", f"Graduarse puede llevar {terms.es}. {_UNPROVED.es}")


def _personal(problem: CurriculumProblem) -> tuple[CurriculumProblem, list[Text]]:
    """The curriculum without what binds only its official plan: its terms, latest terms and minima."""
    total, passed = (sum(c.credits for c in problem.courses if c.passed or every) for every in (True, False))
    behind, notes = math.floor(problem.terms * passed / (total or 1) + 1e-9), []
    if behind and any(course.earliest for course in problem.listed if not course.passed):
        done = _count(behind)
        en, es = f"the credits passed count as {done}.", f"los créditos aprobados cuentan como {done.es}."
        notes.append(Text(f"For earliest terms, {en}", f"Para los períodos mínimos, {es}"))

    def freed(course: Course) -> Course:
        first = max((course.earliest or 0) - behind, 0) or None
        return replace(course, term=None, latest=None, earliest=first, second_load=None)

    def maxima(limits: Limits) -> Limits:
        return Limits(max_credits=limits.max_credits, max_courses=limits.max_courses)

    own = replace(
        problem,
        courses=tuple(map(freed, problem.courses)),
        electives=tuple(map(freed, problem.electives)),
        limits=maxima(problem.limits),
        term_limits={term: maxima(limits) for term, limits in problem.term_limits.items()},
        objective="balance",
        max_moves=None,
    )
    return own, notes


def _after_failing(problem: CurriculumProblem, plan: CurriculumPlan, failed: int) -> CurriculumProblem:
    """What was taken up to that term stays where it was, and is bound by nothing more. The rest comes later."""
    now = plan.terms[failed]
    taken = {index for index, term in enumerate(plan.terms) if 0 <= term <= now and index != failed}
    courses = []
    for index, course in enumerate(problem.courses):
        if index in taken:
            loose = replace(course, prerequisites=(), concurrent=(), corequisites=(), strict=(), apart=(), earned=None)
            courses.append(replace(loose, pinned=plan.terms[index]))
        elif index == failed:
            strict = tuple(other for other in course.strict if other not in taken)
            courses.append(replace(course, strict=strict, passed=False, pinned=None, earliest=now + 1))
        else:
            courses.append(replace(course, earliest=max(course.earliest or 0, now + 1)))
    return replace(problem, courses=tuple(courses))


def _over(problem: CurriculumProblem, terms: int) -> CurriculumProblem:
    """The problem over so many terms. Beyond its own, summers stay as light as its last one."""
    own = {term: limits for term, limits in problem.term_limits.items() if term < terms}
    summers = [limits for term, limits in sorted(own.items()) if problem.season(term) == "summer"]
    later = range(problem.terms, terms) if summers else ()
    own |= {term: summers[-1] for term in later if problem.season(term) == "summer"}
    return replace(problem, terms=terms, term_limits=own)


def _fewest(problem: CurriculumProblem, least: int) -> Graduation:
    longest = _over(problem, MAX_TERMS)
    if reasons := explain(longest):
        return Graduation(None, True, problem, None, tuple(reasons))
    model = Model(longest)
    if not model.size:
        return Graduation(0, True, problem, model.plan([]))
    terms, unsettled, why = max(least, *(earliest(domain) + 1 for domain in model.domains)), 0, []
    last = min(MAX_TERMS, max(terms, problem.terms) + model.size * len(problem.calendar) + PATIENCE)
    while terms <= last and unsettled <= MOST_UNSETTLED:
        trial = _over(problem, terms)
        if not explain(trial):
            plan, settled = _attempt(trial)
            if plan is not None:
                why = explain(_over(problem, terms - 1))[:1] if terms > 1 and least == 1 else []
                return Graduation(terms, not unsettled, trial, plan, tuple(_not_sooner(terms, text) for text in why))
            unsettled += not settled
        terms += 1
    en, es = f"No plan was found in up to {terms - 1} terms.", f"No se halló un plan de hasta {terms - 1} períodos."
    return Graduation(None, False, problem, None, (Text(f"{en} Raise a maximum.", f"{es} Suba un máximo."),))


def _not_sooner(terms: int, reason: Text) -> Text:
    """An explanation's last sentence is its way out, which is for whoever owns the rules."""
    en, es = (text.rpartition(". ")[0] for text in (str(reason), reason.es))
    return Text(f"Why not {terms - 1}? {en}.", f"¿Por qué no {terms - 1}? {es}.")


def _attempt(problem: CurriculumProblem) -> tuple[CurriculumPlan | None, bool]:
    """A plan that the checker passes, and whether the search settled that there is one or none."""
    rounds = Rounds(Model(problem), 0, ITERATIONS, np.random.default_rng(0))
    for _ in islice(rounds.run(), ITERATIONS):
        pass
    plan = rounds.record.plan
    return (plan, True) if plan is not None and check(problem, plan).valid else (None, rounds.impossible)
