"""A broken rule, and the phrases that the rules share."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from hormiga.curriculum.problem import CurriculumProblem
from hormiga.text import Text

DECIMALS = 6  # credits are told apart down to a millionth
MOST_NAMED = 12


@dataclass(frozen=True)
class Violation:
    rule: str
    message: Text
    course: int | None = None
    others: tuple[int, ...] = ()  # the requisites that are not met
    term: int | None = None
    degree: int | None = None


def misplaced(
    problem: CurriculumProblem, index: int, term: int, rule: str, but: Text, others: tuple[int, ...] = ()
) -> Violation:
    who = problem.label(index)
    message = Text(f"{who} is in term {term + 1}, but {but}.", f"{who} está en el período {term + 1}, pero {but.es}.")
    return Violation(rule, message, index, others, term)


def names_of(problem: CurriculumProblem, courses: Sequence[int]) -> str:
    return ", ".join(map(problem.label, courses[:MOST_NAMED])) + (", …" if len(courses) > MOST_NAMED else "")


def terms_of(terms: list[int]) -> Text:
    first, last = terms[0] + 1, terms[-1] + 1
    if first == last:
        return Text(f"Term {first}", f"Período {first}")
    if last - first == len(terms) - 1:
        return Text(f"Terms {first} to {last}", f"Períodos {first} a {last}")
    listed = ", ".join(str(term + 1) for term in terms)
    return Text(f"Terms {listed}", f"Períodos {listed}")
