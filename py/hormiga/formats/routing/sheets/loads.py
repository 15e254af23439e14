"""Kinds of load: what a header's amounts are of, and which capacity limits which demand."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from hormiga.doubts import Choice
from hormiga.formats.routing.sheets import carried
from hormiga.formats.routing.sheets.lexicon import COUNTED, LEXICON
from hormiga.formats.tables.columns import KEEP, Table
from hormiga.formats.tables.headers import parse_title
from hormiga.formats.tables.units import UNITS, Unit, convert
from hormiga.routing.metric import Floats
from hormiga.routing.problem import RoutingProblem
from hormiga.text import Text

_MEASURES = {"weight": "mass", "volume": "volume"}


class Load(NamedTuple):
    name: str
    kind: str  # a measure, a thing that is counted, or blank when the header does not say
    unit: Unit | None = None
    known: bool = True  # whether `kind` is a word of the lexicon

    def convert(self, values: Sequence[float], into: Load) -> list[float]:
        if self.unit is None or into.unit is None or self.unit.measure != into.unit.measure:
            return list(values)
        return [convert(value, self.unit, into.unit) for value in values]


def load_in(header: str, unit: Unit | None = None) -> Load:
    """The load that a header such as "Max kg", "Pallets" or "demand:kegs" speaks of."""
    title, qualifier = parse_title(header), header.partition(":")[2].strip()
    words = LEXICON.of(header) | LEXICON.meanings(title.aside)
    unit = unit or title.unit or UNITS.get(qualifier) or next((UNITS[word] for word in words if word in UNITS), None)
    if unit and unit.measure in _MEASURES.values():
        return Load(qualifier or unit.symbol, unit.measure, unit)
    if kind := next((word for word in (*_MEASURES, *COUNTED) if word in words), None):
        own = next((word for word in (*title.words, *title.aside) if kind in LEXICON.meanings([word])), kind)
        return Load(qualifier or own, _MEASURES.get(kind, kind))
    strange = LEXICON.meanings(parse_title(qualifier).words) or words - LEXICON.known - LEXICON.fillers
    own = " ".join(word for word in (*title.words, *title.aside) if LEXICON.meanings([word]) & strange)
    if title.number and not strange - {"load"}:  # demand 2 goes with capacity 2
        return Load(f"load {title.number}", str(title.number), known=False)
    return Load(qualifier or own, " ".join(sorted(strange)), known=bool(qualifier))


def load_of(table: Table, key: str) -> Load:
    qualifier = key.partition(":")[2]
    named = qualifier and not qualifier.isdigit()
    return load_in(key if named else table.title(key), table.unit(key))


def _same(load: Load, others: Sequence[Load], taken: Collection[int] = ()) -> int | None:
    found = [at for at, other in enumerate(others) if at not in taken and load.kind and other.kind == load.kind]
    return min(found, key=lambda at: others[at].name.casefold() != load.name.casefold(), default=None)


def _is_vague(load: Load) -> bool:
    return not (load.kind and load.known)


def read_loads(table: Table, *, signed: bool) -> tuple[tuple[str, ...], Floats, Floats]:
    """The loads' names, and the (loads, rows) that are brought and collected."""
    keys = table.keys("demand")
    loads = [load_of(table, key) for key in keys]
    brought = [table.numbers(key, 0.0, signed=signed) for key in keys]
    collected: dict[int, list[float]] = {}
    for key in table.keys("collect"):
        load = load_of(table, key)
        at = _same(load, loads)
        if at is None and loads and (_is_vague(load) or (_is_vague(loads[0]) and 0 not in collected)):
            at = 0
        if at is None:
            at, loads, brought = len(loads), [*loads, load], [*brought, [0.0] * len(table.rows)]
        amounts = load.convert(table.numbers(key, 0.0), loads[at])
        collected[at] = np.add(collected.get(at, 0.0), amounts).tolist()
    blank = [0.0] * len(table.rows)
    names = [load.name or (table.title(keys[at]) if at < len(keys) else "collect") for at, load in enumerate(loads)]
    names = [name if name not in names[:at] else f"{name} {at + 1}" for at, name in enumerate(names)]
    if len(loads) == 1 and keys and loads[0] == load_in(table.title(keys[0])) and ":" not in table.title(keys[0]):
        names = []  # a lone load needs no name that its header gives already
    demands = np.array(brought or [blank])
    return tuple(names) or ("",), demands, np.array([collected.get(at, blank) for at in range(len(demands))])


def loads_of(problem: RoutingProblem) -> list[Load]:
    return [load_in(f":{name}") if name else load_in(_demand_header(problem)) for name in problem.loads]


def _demand_header(problem: RoutingProblem) -> str:
    headers = {fate.field: fate.header for fate in problem.fates if not fate.sheet}
    return headers.get("demand") or headers.get("collect") or ""


def read_capacities(
    problem: RoutingProblem, table: Table, spare: Mapping[str, Sequence[str]]
) -> tuple[RoutingProblem, list[list[float]]]:
    """Each load's capacity in every row of `table`. A `spare` column of the stops that one limits becomes a load."""
    wanted = {key: load_of(table, key) for key in table.keys("capacity")}
    loads, limits = loads_of(problem), dict[int, str]()
    for key, load in wanted.items():
        if "capacity" in table.chosen and key == "capacity":
            at: int | None = 0
        elif (at := _same(load, loads, limits)) is None:
            header = next((each for each in spare if load.kind and load_in(each).kind == load.kind), None)
            amounts = carried.amounts(problem, header) if header and header in problem.columns else None
            if header and amounts is not None:
                problem, loads = _with_load(problem, loads, header, amounts)
                at = len(loads) - 1
        if at is not None:
            limits.setdefault(at, key)
    for key in sorted((key for key in wanted if key not in limits.values()), key=lambda key: bool(wanted[key].kind)):
        load, free = wanted[key], [at for at in range(len(loads)) if at not in limits]
        sure = table.columns[key] not in table.guessed or not limits
        at = next((at for at in free if sure and (_is_vague(load) or _is_vague(loads[at]))), None)
        if at is None and not limits and len(wanted) == 1:
            at = _mismatch(problem, table, key, load, loads[0])
        if at is not None:
            limits[at] = key
    if wanted and not limits:
        key = next(iter(wanted))
        limits[_mismatch(problem, table, key, wanted[key], loads[0])] = key
    for key in wanted.keys() - limits.values():
        _question_unlimited(table, key)
    capacities = [[math.inf] * len(table.rows) for _ in loads]
    for at, key in limits.items():
        capacities[at] = wanted[key].convert(table.numbers(key, math.inf), loads[at])
        if (given := wanted[key].unit) and (used := loads[at].unit) and given != used and given.measure == used.measure:
            en = f'Column "{table.title(key)}" was changed from {given.symbol} to {used.symbol}, as the stops have it.'
            es = f'La columna "{table.title(key)}" se pasó de {given.symbol} a {used.symbol}, como en las paradas.'
            table.note(Text(en, es))
    for at, key in limits.items() if len(loads) > 1 else ():
        table.columns[f"capacity:{problem.loads[at]}"] = table.columns.pop(key)
    return problem, capacities


def _with_load(
    problem: RoutingProblem, loads: list[Load], header: str, amounts: Floats
) -> tuple[RoutingProblem, list[Load]]:
    load = load_in(header)
    if len(loads) == 1 and not problem.demand.any() and not problem.collect.any():
        return dataclasses.replace(carried.promote(problem, header, "demand"), demand=amounts, loads=("",)), [load]
    names = (*(name or each.name or "demand" for name, each in zip(problem.loads, loads, strict=True)), load.name)
    return dataclasses.replace(
        carried.promote(problem, header, f"demand:{load.name}"),
        loads=names,
        more_demand=np.vstack((problem.more_demand, amounts)),
        collect=np.vstack((problem.collect, np.zeros(problem.size))),
    ), [*loads, load]


def _mismatch(problem: RoutingProblem, table: Table, key: str, capacity: Load, demand: Load) -> int:
    """Parcels may well be boxes, but kilograms are not litres."""
    title = table.title(key)
    other = _demand_header(problem) or demand.name
    en = f'the capacity is in {capacity.name}, but the stops\' "{other}" is in {demand.name}.'
    es = f'la capacidad está en {capacity.name}, pero "{other}" de las paradas está en {demand.name}.'
    same = Choice(KEEP, {table.prefix + "capacity": title})
    if {capacity.kind, demand.kind} & set(_MEASURES.values()):
        en += f" Give both in one measure, or if they are the same, say so: {same.flag}."
        es += f" Use una misma medida, o si son lo mismo, indíquelo: {same.flag}."
        table.fault(table.header, key, Text(en, es))
    else:
        en, es = f'Column "{title}": {en} They were taken to be the same.', f'Columna "{title}": {es} Se igualaron.'
        table.doubt(key, Text(en, es), [Choice(KEEP, {"capacity": title})])
    return 0


def _question_unlimited(table: Table, key: str) -> None:
    title, column = table.title(key), table.columns.pop(key)
    en = f'Column "{title}" is not read. It looks like a capacity, but the stops have no such load: add its column.'
    es = f'La columna "{title}" no se lee. Parece una capacidad, pero las paradas no tienen esa carga: agréguela.'
    table.ask(column, Text(en, es), [table.carry(column)])
