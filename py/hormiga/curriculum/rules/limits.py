"""Each term keeps its bounds on credits and on courses; with degrees, in each of them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from hormiga.curriculum.model import Model
from hormiga.curriculum.problem import CurriculumProblem, Degree
from hormiga.curriculum.rules.wording import DECIMALS, Violation, names_of, terms_of
from hormiga.text import Text, join, number


def faults(
    problem: CurriculumProblem, loads: Sequence[float], counts: Sequence[int], position: int | None
) -> Iterator[Violation]:
    degree: Degree | None = None if position is None else problem.degrees[position]
    of = Text(f' of "{degree.name}"', f' de "{degree.name}"') if degree else Text("", "")
    for term, (load, count) in enumerate(zip(loads, counts, strict=True)):
        bounds = problem.bounds(term)
        for noun, value, low, high in (
            (Text("credits", "créditos"), load, bounds.min_credits, bounds.max_credits),
            (Text("courses", "asignaturas"), count, bounds.min_courses, bounds.max_courses),
        ):
            if value < round(low, DECIMALS):
                rule, en, es = "min", f"below the minimum of {number(low)}", f"y el mínimo es {number(low)}"
            elif value > round(high, DECIMALS):
                rule, en, es = "max", f"above the maximum of {number(high)}", f"y el máximo es {number(high)}"
            else:
                continue
            message = Text(
                f"Term {term + 1}{of} has {number(value)} {noun if value != 1 else noun[:-1]}, {en}.",
                f"El período {term + 1}{of.es} tiene {number(value)} {noun.es if value != 1 else noun.es[:-1]}, {es}.",
            )
            yield Violation(f"{rule}-{noun}", message, term=term, degree=position)


def explain(model: Model) -> Iterator[Text]:
    problem = model.problem
    bounds = [problem.bounds(term) for term in range(model.terms)]
    groups = [(Text(f'Degree "{d.name}": ', f'Carrera "{d.name}": '), d.courses) for d in problem.degrees]
    for prefix, members in groups or [(Text("", ""), tuple(range(problem.size)))]:
        pending = [course for course in members if course in model.unit_of]
        credits = {course: round(problem.courses[course].credits, 6) for course in pending}
        for noun, amounts, limits in (
            (Text("credits", "créditos"), credits, [(b.min_credits, b.max_credits) for b in bounds]),
            (
                Text("courses", "asignaturas"),
                dict.fromkeys(pending, 1.0),
                [(b.min_courses, b.max_courses) for b in bounds],
            ),
        ):
            if reason := _single_term(model, noun, amounts, limits) or _stretch(model, noun, amounts, limits):
                yield join("", (prefix, reason))


def _single_term(model: Model, noun: Text, amounts: dict[int, float], limits: list[tuple[float, float]]) -> Text | None:
    """Bounds that contradict each other, or a unit too large for any term that it can take."""
    for term, (low, high) in enumerate(limits, 1):
        if low > high:
            return Text(
                f"Term {term} needs at least {number(low)} {noun} but allows at most {number(high)}. Change a bound.",
                f"El período {term} exige al menos {number(low)} {noun.es} pero admite {number(high)}. Cambie uno.",
            )
    for group, domain in zip(model.members, model.domains, strict=True):
        if amount := round(sum(amounts.get(course, 0) for course in group), 6):
            room = max(high for term, (_, high) in enumerate(limits) if domain >> term & 1)
            if amount > round(room, 6):
                names = names_of(model.problem, group)
                return Text(
                    f"{names} would put {number(amount)} {noun} in one term, above the maximum of {number(room)}. "
                    "Raise the maximum.",
                    f"{names} pondría {number(amount)} {noun.es} en un período, y el máximo es {number(room)}. "
                    "Suba el máximo.",
                )
    return None


def _stretch(model: Model, noun: Text, amounts: dict[int, float], limits: list[tuple[float, float]]) -> Text | None:
    """A set of terms that must take more than its maxima allow, or cannot be given its minima."""
    if all(low == 0 and high >= sum(amounts.values()) for low, high in limits):
        return None
    by_domain: dict[int, float] = {}
    for course, amount in amounts.items():
        domain = model.domains[model.unit_of[course]]
        by_domain[domain] = by_domain.get(domain, 0) + amount
    for mask in model.term_sets():
        terms = [term for term in range(model.terms) if mask >> term & 1]
        low, high = (round(sum(limits[term][side] for term in terms), 6) for side in (0, 1))
        must = round(sum(amount for domain, amount in by_domain.items() if not domain & ~mask), 6)
        may = round(sum(amount for domain, amount in by_domain.items() if domain & mask), 6)
        if must > high:
            where = terms_of(terms)
            inside = [course for course in amounts if not model.domains[model.unit_of[course]] & ~mask]
            names = "" if len(terms) == model.terms else f" ({names_of(model.problem, inside)})"
            return Text(
                f"{where} must take {number(must)} {noun}{names}, but the maximum allows {number(high)} in all. "
                f"Raise the maximum of {noun}, or add terms.",
                f"{where.es}: deben caber {number(must)} {noun.es}{names}, pero el máximo total es {number(high)}. "
                f"Suba el máximo de {noun.es} o agregue períodos.",
            )
        if may < low:
            where = terms_of(terms)
            return Text(
                f"{where} can be given only {number(may)} {noun}, but the minimum asks for {number(low)} in all. "
                f"Lower the minimum of {noun}, or use fewer terms.",
                f"{where.es}: solo hay {number(may)} {noun.es} posibles, pero el mínimo exige {number(low)} en total. "
                f"Baje el mínimo de {noun.es} o use menos períodos.",
            )
    return None
