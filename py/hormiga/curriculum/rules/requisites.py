"""Prerequisites come in an earlier term, and co-requisites no later. Of a choice, one does."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise

from hormiga.curriculum.course import Need, members
from hormiga.curriculum.graph import components, shortest_path
from hormiga.curriculum.model import Model, earliest, latest, precedence
from hormiga.curriculum.problem import CurriculumProblem
from hormiga.curriculum.rules.wording import MOST_NAMED, Violation, misplaced, names_of
from hormiga.text import Text, join


def faults(problem: CurriculumProblem, terms: Sequence[int], index: int) -> Iterator[Violation]:
    """A passed course meets any requisite, and one that is left out has a violation of its own."""
    course, term = problem.courses[index], terms[index]
    for group in course.prerequisites:
        if all(terms[other] > term if other in course.concurrent else terms[other] >= term for other in group):
            names = _placed(problem, terms, group)
            but = Text(f"its prerequisite {names} must come earlier", f"su prerrequisito {names.es} debe ir antes")
            yield misplaced(problem, index, term, "prerequisite", but, tuple(group))
    for group in map(members, course.corequisites):
        if all(terms[other] > term for other in group):
            names = _placed(problem, terms, group)
            but = Text(f"its co-requisite {names} comes later", f"su correquisito {names.es} va después")
            yield misplaced(problem, index, term, "corequisite", but, group)


def _placed(problem: CurriculumProblem, terms: Sequence[int], group: Sequence[int]) -> Text:
    names = ((problem.label(other), terms[other] + 1) for other in group)
    return join(Text(" or ", " o "), (Text(f"{who}, in term {at},", f"{who}, en el {at},") for who, at in names))


def _link(problem: CurriculumProblem, first: int, second: int) -> Text:
    """The rule that keeps `second` from coming before `first`."""
    one, other, course = problem.label(first), problem.label(second), problem.courses[second]
    if ((first, 1),) in course.needs:
        return Text(f"{one} comes before {other}", f"{one} va antes que {other}")
    if first in course.strict or second in problem.courses[first].strict:
        return Text(f"{one} shares a term with {other}", f"{one} comparte período con {other}")
    return Text(f"{one} comes no later than {other}", f"{one} no va después de {other}")


def cycles(model: Model) -> Iterator[Text]:
    problem = model.problem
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


def choice_cycles(model: Model) -> Iterator[Text]:
    """Courses that wait for each other whichever option of their "A or B" requisites is taken."""
    if all(model.domains) or not model.choices:
        return
    needs: list[list[Need]] = [[(link,) for link in before.items()] for before in model.before]
    for unit, options in model.choices:
        needs[unit].append(options)
    stuck = set(range(model.size))
    while ready := _ready(needs, stuck):
        stuck -= ready
    if stuck:
        waits = [[o for need in own if all(o in stuck for o, _ in need) for o, _ in need] for own in needs]
        core = next(group for group in reversed(components(waits)) if group[0] in stuck)
        names = names_of(model.problem, [course for unit in core for course in model.members[unit]])
        yield Text(
            f"The requisites of {names} form a cycle, whichever alternative is taken. Remove one of them.",
            f"Los requisitos de {names} forman un ciclo con cualquiera de las alternativas. Quite uno.",
        )


def _ready(needs: list[list[Need]], waiting: set[int]) -> set[int]:
    """The most of the waiting units that one more term could take, once all the others are passed."""
    ready, count = set(waiting), -1
    while count != len(ready):
        count = len(ready)
        for unit in sorted(ready):
            if not all(any(o not in waiting or (o in ready and not gap) for o, gap in need) for need in needs[unit]):
                ready.remove(unit)
    return ready


def chains(model: Model) -> Iterator[Text]:
    """Places each unit as early as it can go, and names the chain behind one that falls off the end."""
    if all(model.domains):
        return
    first = [earliest(allowed) for allowed in model.allowed]
    cause: dict[int, int] = {}
    needs: list[tuple[int, Need]] = [(u, (link,)) for u in range(model.size) for link in model.before[u].items()]
    needs += model.choices
    changed = True
    while changed:
        changed = False
        for unit, options in needs:
            other, gap = min(options, key=lambda option: first[option[0]] + option[1])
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
    if first := max(course.earliest or 0 for course in courses):
        return Text(f"{names} [not before term {first + 1}]", f"{names} [no antes del período {first + 1}]")
    return Text(names, names)
