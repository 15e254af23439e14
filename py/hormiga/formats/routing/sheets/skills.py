"""What stops need and vehicles have, as lists of words or as a column of yes and no for each thing."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Mapping, Sequence

from hormiga.formats.routing.sheets import carried
from hormiga.formats.routing.sheets.lexicon import LEXICON, NONE
from hormiga.formats.tables.cells import fold, is_blank, parse_flag
from hormiga.formats.tables.columns import Table
from hormiga.formats.tables.headers import parse_title
from hormiga.formats.tables.shapes import shapes_of
from hormiga.routing.problem import RoutingProblem
from hormiga.text import Text

Words = tuple[str, ...]

_ASIDE = frozenset({"needs", "has", "skills", "vehicle", "tail"}) | LEXICON.fillers


def split_words(cell: str) -> Words:
    words = (word.strip(" '\"") for word in re.split(r"[;,|+\n]", cell.strip("[]")))
    return tuple(dict.fromkeys(word for word in words if not is_blank(word) and fold(word) not in NONE))


def _meaning(skill: str) -> frozenset[str]:
    """ "Chilled", "Needs fridge" and "Refrigerado" mean one thing."""
    return (LEXICON.of(skill) - _ASIDE) | {*re.findall(r"\d+", skill)} or frozenset({fold(skill)})


def _skill_in(header: str) -> str:
    words = [word for word in parse_title(header).words if not LEXICON.meanings([word]) & {"needs", "has"}]
    return " ".join(words) or header


def read_words(table: Table, name: str) -> list[Words]:
    """By row, the words in all the columns of a field. A yes stands for the word in its header."""
    found: list[Words] = [()] * len(table.rows)
    for key in table.keys(name):
        qualifier, cells = key.partition(":")[2], table.texts(key)
        skill = qualifier if qualifier and not qualifier.isdigit() else _skill_in(table.title(key))
        if (
            "flag" in shapes_of(cells)
            and (qualifier == skill or LEXICON.of(skill) - _ASIDE)
            and name in ("needs", "has")
        ):
            found = [(*old, skill) if parse_flag(cell) else old for old, cell in zip(found, cells, strict=True)]
        else:
            found = [(*old, *split_words(cell)) for old, cell in zip(found, cells, strict=True)]
    return found


def match_skills(
    problem: RoutingProblem, table: Table, names: Sequence[str], spare: Mapping[str, Sequence[str]]
) -> tuple[RoutingProblem, list[Words]]:
    """What each row of a fleet has, in the stops' spelling. Yes-or-no columns that both sheets have become skills."""
    ticked = {_meaning(header): header for header, cells in spare.items() if "flag" in shapes_of(cells)}
    needed = {_meaning(word): word for words in dict.fromkeys(problem.needs) for word in words}
    for column in table.free():
        title = table.headers[column]
        if "flag" in table.shapes(column) and _meaning(title) in ticked.keys() | needed.keys():
            table.columns[f"has:{_skill_in(title)}"] = column
    has = read_words(table, "has")
    offered = {_meaning(word): word for words in has for word in words}
    offered |= {_meaning(skill): skill for key in table.keys("has") if (skill := key.partition(":")[2])}
    for meaning, header in ticked.items():
        if meaning in offered and header in problem.columns:
            skill, cells = needed.setdefault(meaning, offered[meaning]), problem.columns[header]
            needs = tuple(
                (*old, skill) if parse_flag(cell) and place not in problem.depots else old
                for place, (old, cell) in enumerate(zip(problem.needs, cells, strict=True))
            )
            problem = dataclasses.replace(carried.promote(problem, header, f"needs:{skill}"), needs=needs)
    wanted = {word: _meaning(word) for words in dict.fromkeys(problem.needs) for word in words}
    for at, name in enumerate(names):
        own = {_meaning(word) for word in has[at]}
        for word, meaning in wanted.items():
            by_name = meaning not in offered and meaning <= LEXICON.of(name)
            if (meaning in own or by_name) and word.casefold() not in map(str.casefold, has[at]):
                has[at] = (*has[at], word)
            if by_name:
                en = f'"{name}" is taken to have "{word}", by its name. To say otherwise, add a column called has.'
                es = f'Por su nombre, se supone que "{name}" tiene "{word}". Si no, agregue una columna tiene.'
                table.note(Text(en, es))
    return problem, has


def match_locks(
    problem: RoutingProblem, table: Table, names: Sequence[str], spare: Mapping[str, Sequence[str]]
) -> RoutingProblem:
    """Locks by the fleet's own names. A stop may also name its vehicle by the driver, or under a header such as Van."""
    known = {fold(name): name for name in names if name}
    for column in (*table.free(), *(table.columns[key] for key in table.keys("driver"))):
        if LEXICON.of(table.headers[column]) & {"driver", "vehicle", "id", "number"}:
            known = {fold(cell): name for cell, name in zip(table.cells(column), names, strict=True) if cell} | known
    locks = problem.vehicle
    for header, cells in spare.items() if not any(locks) else ():
        named = LEXICON.of(header) & {"driver", "vehicle"} and header in problem.columns
        if named and all(fold(word) in known for cell in cells for word in split_words(cell)):
            problem, locks = carried.promote(problem, header, "vehicle"), tuple(map(split_words, cells))
            break
    locks, usual = (
        tuple(tuple(known.get(fold(word)) or word for word in words) for words in each)
        for each in (locks, problem.usual)
    )
    return dataclasses.replace(problem, vehicle=locks, usual=usual) if any((*locks, *usual)) else problem
