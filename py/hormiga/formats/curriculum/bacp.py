"""The balanced academic curriculum problem as CSPLib (OPL) and the MiniZinc benchmarks write it."""

from __future__ import annotations

from hormiga.curriculum.problem import Course, CurriculumProblem, Limits
from hormiga.curriculum.validate import MAX_TERMS
from hormiga.formats.parsing.assignments import Assignments, Token, assigns
from hormiga.formats.parsing.source import Source, limit_courses, quoted

_OPL_BOUNDS = ("a", "b", "c", "d")
_MINIZINC_BOUNDS = ("load_per_period_lb", "load_per_period_ub", "courses_per_period_lb", "courses_per_period_ub")


def recognises(source: Source) -> bool:
    text = source.text
    if "=" not in source.head or assigns(text, "n_curricula") or assigns(text, "courses_of"):
        return False
    return assigns(text, "n_courses") or assigns(text, "p", "courses") or assigns(text, "courses", "credit")


def read(source: Source) -> CurriculumProblem:
    data = Assignments(source.text)
    opl = "n_courses" not in data
    ids, credits, pairs = _opl(data) if opl else _minizinc(data)
    needs: list[dict[tuple[int], None]] = [{} for _ in ids]
    for later, earlier in pairs:
        needs[later][(earlier,)] = None
    low, high, fewest, most = (
        data.single(n) if n in data else None for n in (_OPL_BOUNDS if opl else _MINIZINC_BOUNDS)
    )
    return CurriculumProblem(
        name=source.stem,
        courses=tuple(
            Course(key, amount.number(), prerequisites=tuple(groups))
            for key, amount, groups in zip(ids, credits, needs, strict=True)
        ),
        terms=data.single("p" if opl else "n_periods").whole(1, MAX_TERMS),
        limits=Limits(
            low.number() if low else None,
            high.number() if high else None,
            fewest.whole() if fewest else None,
            most.whole() if most else None,
        ),
    )


def _opl(data: Assignments) -> tuple[list[str], list[Token], list[tuple[int, int]]]:
    """Ids, credits, and (later, earlier) pairs."""
    names, credits = data.items("courses"), data.items("credit")
    limit_courses(len(names))
    data.expect("credit", len(credits), len(names))
    data.refuse_others(data.others)
    index: dict[str, int] = {}
    for position, name in enumerate(names):
        if index.setdefault(name.text, position) != position:
            word = quoted(name.text)
            raise name.error(f"Course {word} is listed twice. Keep one.", f"La asignatura {word} se repite. Deje una.")
    tokens, pairs = data.items("prereq"), []
    for at in range(0, len(tokens), 4):
        pair = tokens[at : at + 4]
        if len(pair) < 4 or (pair[0].text, pair[3].text) != ("<", ">"):
            raise pair[0].error(
                "A prerequisite should be written <course, earlier course>. Correct it.",
                "Un prerrequisito se escribe <asignatura, asignatura anterior>. Corríjalo.",
            )
        for name in pair[1:3]:
            if name.text not in index:
                word = quoted(name.text)
                raise name.error(
                    f'{word} is not among the courses. Correct it, or add it to "courses".',
                    f'{word} no está entre las asignaturas. Corríjala o agréguela a "courses".',
                )
        pairs.append((index[pair[1].text], index[pair[2].text]))
    return list(index), credits, pairs


def _minizinc(data: Assignments) -> tuple[list[str], list[Token], list[tuple[int, int]]]:
    size = data.single("n_courses")
    count = size.whole(1)
    limit_courses(count, size.line)
    credits = data.items("course_load")
    data.expect("course_load", len(credits), count)
    numbers = []
    for statement in data.others:
        words = [token.text for token in statement]
        if words[:3] + words[5:] == ["constraint", "prerequisite", "(", ")"]:
            numbers += statement[3:5]
        elif words[0] != "include" or len(words) > 2:
            data.refuse_others([statement[2:] if words[0] == "include" else statement])
    known = {"n_courses", "n_periods", "course_load", *_MINIZINC_BOUNDS}
    data.refuse_others([[Token(name, tokens[0].line)] for name, tokens in data.values.items() if name not in known])
    courses = [token.whole(1, count) - 1 for token in numbers]
    return [str(n + 1) for n in range(count)], credits, list(zip(courses[::2], courses[1::2], strict=True))
