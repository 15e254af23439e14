"""Where a fleet's vehicles are based, start and end: at places that the stops name, or at their own."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence

import numpy as np

from hormiga.doubts import Choice
from hormiga.formats.parsing.source import quoted
from hormiga.formats.routing.sheets import positions
from hormiga.formats.routing.sheets.addresses import Locate
from hormiga.formats.routing.sheets.lexicon import LEXICON, NONE
from hormiga.formats.routing.sheets.places import Directory
from hormiga.formats.routing.sheets.roles import distinct_ids, role_in
from hormiga.formats.tables.cells import fold, is_blank
from hormiga.formats.tables.columns import KEEP, Table
from hormiga.routing.definition import PLACE_COLUMNS
from hormiga.routing.fields import STOP_FIELDS
from hormiga.routing.problem import NOWHERE, RoutingProblem
from hormiga.text import InputError, Json, Text

_FIELDS = ("depot", "start", "end")


def read_bases(problem: RoutingProblem, table: Table, locate: Locate | None) -> tuple[RoutingProblem, Json]:
    """The problem with any places that the fleet adds, and each row's depot, start and end."""
    first = problem.fleet[0]
    problem, own = _own_places(problem, table, locate)
    directory = Directory(problem.ids, problem.names)
    found: Json = {}
    for name in _FIELDS:
        found[name] = own.get(name, [None] * len(table.rows))
        if name in table and name not in own:
            found[name] = table.parsed(name, lambda cell, name=name: _place(problem, directory, name, cell), None)  # type: ignore[misc]
    for place in sorted({*found["start"], *found["end"]} - {None, NOWHERE, *problem.depots}):
        if problem.status[place] != "done":
            who = problem.label(place)
            en, es = (
                "is where a vehicle starts or ends, so it is no stop.",
                "es inicio o fin de un vehículo, no parada.",
            )
            table.note(Text(f"{who} {en}", f"{who.es} {es}"))
            problem = dataclasses.replace(problem, depots=(*problem.depots, place))
    only_ends = set(found["end"]) - set(found["start"]) if any(each is not None for each in found["start"]) else set()
    usual = next((depot for depot in problem.depots if depot not in only_ends), first.depot)
    # A start and an end that the stops sheet gives hold for the vehicles that have none.
    shared = first.start == NOWHERE or (len(problem.fleet) == 1 and not first.name)
    for name in ("start", "end") if shared and not any(fate.sheet == "fleet" for fate in problem.fates) else ():
        given = zip(found[name], found["depot"], strict=True)
        found[name] = [getattr(first, name) if place is None and depot is None else place for place, depot in given]
    found["depot"] = [usual if depot is None else depot for depot in found["depot"]]
    _question_homes(table)
    return problem, found


def _place(problem: RoutingProblem, directory: Directory, name: str, cell: str) -> int | None:
    """A depot. To start or end at, also a stop that is done or has nothing to deliver."""
    named = directory.find(cell)
    found = [place for place in named if place in problem.depots]
    if name != "depot" and not found:
        idle = ~(problem.demands.any(axis=0) | problem.collect.any(axis=0)) & (problem.partner < 0)
        found = [place for place in named if idle[place] or problem.status[place] == "done"]
    if len(found) == 1:
        return found[0]
    if not named and name != "depot" and (fold(cell) in NONE or fold(cell) in ("last stop", "first stop")):
        return NOWHERE
    if not named and name != "depot" and role_in(cell) in ("depot", "store"):
        return None
    known = ", ".join(quoted(problem.ids[depot]) for depot in problem.depots[:10])
    en, es = f"{quoted(cell)} does not name one depot.", f"{quoted(cell)} no identifica un depósito."
    if name != "depot":
        en, es = f"{en} Give it a row among the stops, with no demand, or", f"{es} Dele una fila sin demanda, o"
        raise InputError(Text(f"{en} use one of: {known}, none.", f"{es} use uno de: {known}, ninguno."))
    raise InputError(Text(f"{en} Use one of: {known}.", f"{es} Use uno de: {known}."))


def _own_places(
    problem: RoutingProblem, table: Table, locate: Locate | None
) -> tuple[RoutingProblem, dict[str, list[int | None]]]:
    """Positions in the fleet's own columns become depots. Equal ones are one place."""
    names = [name for name in _FIELDS if positions.way_of(table.columns, f"{name}_") or f"{name}_address" in table]
    for name in [name for name in names if name in table and not positions.way_of(table.columns, f"{name}_")]:
        names.remove(name)  # its place is named, so its address is a mere remark
        table.release(f"{name}_address")
    needed = {key for name in names for key in positions.way_of(table.columns, f"{name}_")}
    table.release(*(key for key in table.columns if key.endswith(("_lat", "_lon", "_x", "_y")) and key not in needed))
    if not names:
        return problem, {}
    points = positions.read_positions(table, [f"{name}_" for name in names], locate=locate)
    plane = problem.metric != "great-circle"
    if problem.coordinates is None or problem.distances is not None or problem.durations is not None:
        en = "the matrix has no row for this place. Add it to the stops and the matrix, and name it in start or end."
        es = "la matriz no tiene este lugar. Agréguelo a las paradas y a la matriz, y nómbrelo en inicio o fin."
        raise table.error(
            table.header, next(key for key in table.columns if key.startswith(f"{names[0]}_")), Text(en, es)
        )
    known = {tuple(problem.coordinates[depot, :2].tolist()): depot for depot in reversed(problem.depots)}
    labels: list[str] = []
    found: dict[str, list[int | None]] = {}
    for name in names:
        prefix = f"{name}_"
        key = next(key for key in table.columns if key.startswith(prefix))
        if positions.is_plane(table, prefix) != plane:
            en, es = "of the stops and the vehicles, only one is in degrees.", "solo una de las hojas está en grados."
            raise table.error(table.header, key, Text(f"{en} Write both alike.", f"{es} Escriba ambas igual."))
        given = positions.is_given(table, prefix)
        positions.require(table, prefix, points[prefix], [at for at, is_given in enumerate(given) if is_given])
        word = "home" if "home" in LEXICON.of(table.title(key)) else name
        found[name] = []
        rows = zip(points[prefix].tolist(), table.texts("name"), table.texts(name), strict=True)
        for at, (point, vehicle, called) in enumerate(rows, 1):
            if not np.isnan(point).any() and tuple(point) not in known:
                known[tuple(point)] = problem.size + len(labels)
                labels.append(f"{vehicle or at} ({word})" if is_blank(called) else str(called))
            found[name].append(known.get(tuple(point)))
    added = [point for point, place in known.items() if place >= problem.size]
    return _with_depots(problem, labels, added) if labels else problem, found


def _with_depots(problem: RoutingProblem, names: Sequence[str], points: Sequence[Sequence[float]]) -> RoutingProblem:
    assert problem.coordinates is not None
    count, changes = len(names), dict[str, object]()
    for name in PLACE_COLUMNS:
        old, more = getattr(problem, name), [STOP_FIELDS[name].default] * count
        changes[name] = np.append(old, np.array(more)) if isinstance(old, np.ndarray) else (*old, *more)
    for name in ("more_demand", "collect"):
        changes[name] = np.pad(getattr(problem, name), ((0, 0), (0, count)))
    for name in ("service_by", "setup_by"):
        changes[name] = {key: np.append(times, [np.nan] * count) for key, times in getattr(problem, name).items()}
    flat = np.pad(np.array(points), ((0, 0), (0, problem.coordinates.shape[1] - 2)))
    fields: Json = changes | {
        "coordinates": np.vstack((problem.coordinates, flat)),
        "ids": distinct_ids((*problem.ids, *names)),
        "names": (*problem.names, *names),
        "depots": (*problem.depots, *range(problem.size, problem.size + count)),
        "columns": {title: (*cells, *[""] * count) for title, cells in problem.columns.items()},
    }
    return dataclasses.replace(problem, **fields)


def _question_homes(table: Table) -> None:
    """A home may be where the day starts, where it ends, or both."""
    homes = {key: table.title(key) for key in table.columns if key.startswith("end")}
    homes = {key: title for key, title in homes.items() if "home" in LEXICON.of(title)}
    if homes and not any(key.startswith("start") for key in table.columns):
        starts = {key.replace("end", "start", 1): title for key, title in homes.items()}
        titles = ", ".join(map(quoted, homes.values()))
        en, es = f"Routes leave the depot and end at {titles}.", f"Las rutas salen del depósito y terminan en {titles}."
        both = Choice(Text("Start there too", "Empezar allí también"), {**starts, **homes})
        only = Choice(Text("Start there instead", "Empezar allí y no terminar"), starts)
        table.doubt(next(iter(homes)), Text(en, es), [Choice(KEEP, homes), both, only])
