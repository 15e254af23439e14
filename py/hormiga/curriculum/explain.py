"""Proofs that a curriculum has no plan, each naming the cycle, the chain or the bound at fault."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice, pairwise

from hormiga.curriculum.graph import components, shortest_path
from hormiga.curriculum.model import Model, earliest, latest, precedence
from hormiga.curriculum.problem import CurriculumProblem
from hormiga.text import Text, join, number

MOST_REASONS = 5
MOST_NAMED = 12


def explain(problem: CurriculumProblem) -> list[Text]:
    """The reasons why no plan can exist. An empty list proves nothing."""
    model = Model(problem)
    for reasons in (_cycles(problem), _choice_cycles(model), _unavailable(model), _chains(model), _bounds(model)):
        if found := list(islice(reasons, MOST_REASONS)):
            return found
    return []


def _names(problem: CurriculumProblem, courses: Sequence[int]) -> str:
    return ", ".join(map(problem.label, courses[:MOST_NAMED])) + (", …" if len(courses) > MOST_NAMED else "")


def _link(problem: CurriculumProblem, first: int, second: int) -> Text:
    """The rule that keeps `second` from coming before `first`."""
    one, other, course = problem.label(first), problem.label(second), problem.courses[second]
    if any(set(group) == {first} for group in course.prerequisites):
        return Text(f"{one} comes before {other}", f"{one} va antes que {other}")
    if first in course.strict or second in problem.courses[first].strict:
        return Text(f"{one} shares a term with {other}", f"{one} comparte período con {other}")
    return Text(f"{one} comes no later than {other}", f"{one} no va después de {other}")


def _cycles(problem: CurriculumProblem) -> Iterator[Text]:
    gaps = precedence(problem)
    for group in components(gaps):
        inside = set(group)
        edges = [(first, second) for first in group for second, gap in gaps[first].items() if gap and second in inside]
        if edges:
            cycle = min(([a, *shortest_path(gaps, b, a)] for a, b in edges[:MOST_NAMED]), key=len)
            links = join("; ", (_link(problem, first, second) for first, second in pairwise(cycle)))
            yield Text(
                f"These requisites form a cycle, so no plan can keep them: {links}. Remove or loosen one of them.",
                f"Estos requisitos forman un ciclo y ningún plan puede cumplirlos: {links.es}. Quite o relaje uno.",
            )


def _choice_cycles(model: Model) -> Iterator[Text]:
    """Courses that wait for each other whichever option of their "A or B" prerequisites is taken."""
    needs: list[list[tuple[int, ...]]] = [[(other,) for other in before] for before in model.before]
    for unit, options in model.choices:
        needs[unit].append(options)
    stuck, count = set(range(model.size)), -1
    while count != len(stuck):
        count = len(stuck)
        for unit in sorted(stuck):
            if not any(stuck.issuperset(options) for options in needs[unit]):
                stuck.remove(unit)
    if stuck:
        waits = [[o for options in need if stuck.issuperset(options) for o in options] for need in needs]
        core = next(group for group in reversed(components(waits)) if group[0] in stuck)
        names = _names(model.problem, [course for unit in core for course in model.members[unit]])
        yield Text(
            f"The requisites of {names} form a cycle, whichever alternative is taken. Remove one of them.",
            f"Los requisitos de {names} forman un ciclo con cualquiera de las alternativas. Quite uno.",
        )


def _unavailable(model: Model) -> Iterator[Text]:
    problem, last = model.problem, model.terms
    for group in (group for group, allowed in zip(model.members, model.allowed, strict=True) if not allowed):
        names, pin = _names(problem, group), problem.courses[group[0]].pinned
        if len(group) > 1:
            yield Text(
                f"{names} must share a term, but their pins and offered terms leave none in common. Change one.",
                f"{names} deben compartir período, pero lo fijado y lo ofrecido no dejan ninguno en común. Cambie uno.",
            )
        elif pin is None:
            yield Text(
                f"{names} is offered in none of the {last} terms. Change its offering, the calendar or the terms.",
                f"{names} no se dicta en ninguno de los {last} períodos. Cambie su oferta o el calendario.",
            )
        else:
            en, es = ("it is not offered then", "no se dicta entonces")
            if pin >= last:
                en, es = f"the last term is {last}", f"el último es el {last}"
            yield Text(
                f"{names} is pinned to term {pin + 1}, but {en}. Unpin it, or pin it elsewhere.",
                f"{names} está fijada en el período {pin + 1}, pero {es}. Suéltela o fíjela en otro.",
            )


def _chains(model: Model) -> Iterator[Text]:
    """Places each unit as early as it can go, and names the chain behind one that falls off the end."""
    if all(model.domains):
        return
    first = [earliest(allowed) for allowed in model.allowed]
    cause: dict[int, int] = {}
    needs: list[tuple[int, tuple[int, ...], int]] = []
    needs += [(unit, (other,), gap) for unit in range(model.size) for other, gap in model.before[unit].items()]
    needs += [(unit, options, 1) for unit, options in model.choices]
    changed = True
    while changed:
        changed = False
        for unit, options, gap in needs:
            other = min(options, key=first.__getitem__)
            if (term := first[other] + gap) > first[unit]:
                rest = model.allowed[unit] >> term
                first[unit], cause[unit], changed = term + (earliest(rest) if rest else 0), other, True
    chain = [max((u for u in range(model.size) if first[u] > latest(model.allowed[u])), key=first.__getitem__)]
    while chain[-1] in cause and cause[chain[-1]] not in chain:
        chain.append(cause[chain[-1]])
    steps = [_step(model, unit, first[unit]) for unit in reversed(chain)]
    path = join(" → ", steps if len(steps) <= 2 * MOST_NAMED else [*steps[:MOST_NAMED], "…", *steps[-MOST_NAMED:]])
    need, limit = first[chain[0]] + 1, latest(model.allowed[chain[0]]) + 1
    if limit == model.terms:
        en, es = f"there are only {limit}", f"solo hay {limit}"
    else:
        en, es = f"its last course must be taken by term {limit}", f"su última asignatura no puede pasar del {limit}"
    yield Text(
        f"This chain of requisites needs at least {need} terms, but {en}: {path}. "
        "Add terms, or relax a requisite, a pin or an offering in it.",
        f"Esta cadena de requisitos necesita al menos {need} períodos, pero {es}: {path.es}. "
        "Agregue períodos o relaje un requisito, una fijación o una oferta.",
    )


def _step(model: Model, unit: int, term: int) -> Text:
    names = " + ".join(map(model.problem.label, model.members[unit]))
    courses = [model.problem.courses[course] for course in model.members[unit]]
    if pins := [course.pinned + 1 for course in courses if course.pinned is not None]:
        return Text(f"{names} [pinned to term {pins[0]}]", f"{names} [fijada en el período {pins[0]}]")
    if any(course.offered for course in courses):
        return Text(
            f"{names} [not offered every term; term {term + 1} at best]",
            f"{names} [no se dicta siempre; período {term + 1} como pronto]",
        )
    return Text(names, names)


def _bounds(model: Model) -> Iterator[Text]:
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
                names = _names(model.problem, group)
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
            where = _terms(terms)
            inside = [course for course in amounts if not model.domains[model.unit_of[course]] & ~mask]
            names = "" if len(terms) == model.terms else f" ({_names(model.problem, inside)})"
            return Text(
                f"{where} must take {number(must)} {noun}{names}, but the maximum allows {number(high)} in all. "
                f"Raise the maximum of {noun}, or add terms.",
                f"{where.es}: deben caber {number(must)} {noun.es}{names}, pero el máximo total es {number(high)}. "
                f"Suba el máximo de {noun.es} o agregue períodos.",
            )
        if may < low:
            where = _terms(terms)
            return Text(
                f"{where} can be given only {number(may)} {noun}, but the minimum asks for {number(low)} in all. "
                f"Lower the minimum of {noun}, or use fewer terms.",
                f"{where.es}: solo hay {number(may)} {noun.es} posibles, pero el mínimo exige {number(low)} en total. "
                f"Baje el mínimo de {noun.es} o use menos períodos.",
            )
    return None


def _terms(terms: list[int]) -> Text:
    first, last = terms[0] + 1, terms[-1] + 1
    if first == last:
        return Text(f"Term {first}", f"Período {first}")
    if last - first == len(terms) - 1:
        return Text(f"Terms {first} to {last}", f"Períodos {first} a {last}")
    listed = ", ".join(str(term + 1) for term in terms)
    return Text(f"Terms {listed}", f"Períodos {listed}")
