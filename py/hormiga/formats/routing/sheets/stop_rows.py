"""The rows of a stops sheet as places. A row with two ends gives two, and a depot that no row holds is added."""

from __future__ import annotations

import dataclasses
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

import numpy as np

from hormiga.doubts import Choice
from hormiga.formats.parsing.source import quoted
from hormiga.formats.routing.sheets import positions, roles
from hormiga.formats.routing.sheets.addresses import Address, Locate
from hormiga.formats.routing.sheets.hours import Hours, night_note, within_shift
from hormiga.formats.routing.sheets.lexicon import PAIR_NAMES
from hormiga.formats.routing.sheets.loads import read_capacities, read_loads
from hormiga.formats.routing.sheets.places import Directory
from hormiga.formats.routing.sheets.skills import read_words
from hormiga.formats.routing.sheets.stop_table import has_two_ends
from hormiga.formats.routing.sheets.vocabulary import HOURS
from hormiga.formats.tables.cells import fold
from hormiga.formats.tables.columns import KEEP, Table, field_of
from hormiga.routing.metric import Floats
from hormiga.routing.problem import NOWHERE, RoutingProblem, Shipment, VehicleType
from hormiga.routing.roads import DEFAULT_SPEED
from hormiga.text import InputError, Json, Text

Value = TypeVar("Value")
Depot = str | Mapping[str, object]

ADDED = -1  # the row of a depot that the sheet lacks


@dataclass
class Places:
    """`fields` holds the problem's arguments, as they are read."""

    rows: list[int] = field(default_factory=list)
    roles: list[str] = field(default_factory=list)
    far: list[bool] = field(default_factory=list)  # whether its position is under the drop_ keys
    shipments: list[Shipment] = field(default_factory=list)
    roaming: bool = False  # there is no depot, so routes start and end at their stops
    given: bool = False  # the user has said which the depot is
    fields: Json = field(default_factory=dict)

    @cached_property
    def depots(self) -> tuple[int, ...]:
        """Once all are added. Those where vehicles start come first."""
        bases = [place for place, role in enumerate(self.roles) if role in roles.BASES]
        return tuple(sorted(bases, key=lambda place: self.roles[place] == "end"))

    def add(self, row: int, role: str, far: bool = False) -> int:
        self.rows.append(row)
        self.roles.append(role)
        self.far.append(far)
        return len(self.rows) - 1

    def spread(self, by_row: Sequence[Value], blank: Value) -> list[Value]:
        return [blank if row == ADDED else by_row[row] for row in self.rows]

    def halves(self) -> list[Shipment]:
        """The shipments that are written in one row."""
        return [each for each in self.shipments if self.rows[each.pickup] == self.rows[each.drop]]

    def with_own_fleet(self, table: Table, problem: RoutingProblem) -> RoutingProblem:
        """A vehicle type for each depot, with the count and the capacity on its row."""
        starts = [place for place in self.depots if self.roles[place] != "end"]
        ends = [place for place in self.depots if self.roles[place] == "end"]
        rows = [max(self.rows[place], 0) for place in starts]
        own = dataclasses.replace(table, rows=tuple(table.rows[row] for row in rows), notes=[])
        spare = {title: cells for title, cells in problem.columns.items() if table.headers.index(title) in table.free()}
        with own.gathering():
            problem, capacities = read_capacities(problem, own, spare)
            counts = own.integers("count", None)
        start, end = (NOWHERE, NOWHERE) if self.roaming else (None, ends[0] if len(ends) == 1 else None)
        fleet = tuple(
            VehicleType(
                problem.ids[depot] if len(starts) > 1 else "",
                count,
                first,
                depot,
                more_capacity=tuple(more),
                start=start,
                end=end,
            )
            for depot, count, first, *more in zip(starts, counts, *capacities, strict=True)
        )
        if keys := [key for key in table.columns if field_of(key) in ("capacity", "count")]:
            titles = ", ".join(quoted(table.title(key)) for key in keys)
            own.note(
                Text(f"The fleet comes from {titles} on the depot's row.", f"La flota sale de {titles} en el depósito.")
            )
        if len(ends) > 1:
            en = "Several places are ends. Say in a fleet's column called end which vehicle goes to each."
            own.note(Text(en, "Hay varios finales. Indique en una columna fin de la flota qué vehículo va a cada uno."))
        return dataclasses.replace(problem, fleet=fleet, notes=(*problem.notes, *own.notes))


def read_places(table: Table, *, swap: bool, depot: Depot | None, locate: Locate | None, has_matrix: bool) -> Places:
    loads, brought, collected = read_loads(table, signed="shipment" in table)
    loaded = [bool(amount) for amount in (np.abs(brought) + collected).sum(axis=0)]
    places = _lay_out(table, loaded, depot)
    _settle_fleet_columns(table, places)
    _name(table, places, depot)
    _position(table, places, depot, swap, locate, has_matrix)
    _time(table, places)
    _load(table, places, loads, brought, collected)
    _rule(table, places)
    return places


def _lay_out(table: Table, loaded: Sequence[bool], depot: Depot | None) -> Places:
    kinds = roles.read_roles(table, loaded)
    far = positions.is_given(table, "drop_") if has_two_ends(table) else [False] * len(kinds)
    near = positions.is_given(table, "") if has_two_ends(table) else [True] * len(kinds)
    pairs = roles.read_pairs(table, kinds)
    paired = {row for pair in pairs for row in pair[:2]}
    places = Places(given=depot is not None)
    if isinstance(depot, str) and (found := Directory(table.texts("id"), table.texts("name")).find(depot)):
        kinds[found[0]] = "depot"
    elif depot is not None:
        places.add(ADDED, "depot")
    elif not {"depot", "start"} & set(kinds):
        single = [at for at, kind in enumerate(kinds) if at not in paired and not (far[at] and near[at])]
        single = [at for at in single if kinds[at] != "end" and not ((paired or any(far)) and loaded[at])]
        if (chosen := roles.choose_depot(table, single, loaded)) is not None:
            kinds[chosen] = "depot"
        else:
            places.add(ADDED, "depot")
            places.roaming = True
            en = "No row is a depot, so each route starts at its first stop and ends at its last."
            es = "Ninguna fila es un depósito, así que cada ruta empieza en su primera parada y termina en la última."
            table.note(
                Text(f"{en} Give the number of vehicles (--vehicles).", f"{es} Indique cuántos hay (--vehicles).")
            )
    first, labels = [], [key or name for key, name in zip(table.texts("id"), table.texts("name"), strict=True)]
    for at, kind in enumerate(kinds):
        if near[at] and far[at] and kind not in roles.BASES:
            name = str(labels[at])
            places.shipments.append(Shipment(places.add(at, "pickup"), places.add(at, "drop", far=True), name))
        else:
            places.add(at, kind, far=far[at] and not near[at])
        first.append(len(places.rows) - 1)
    places.shipments += [Shipment(first[pickup], first[drop], name) for pickup, drop, name in pairs]
    return places


def _settle_fleet_columns(table: Table, places: Places) -> None:
    """A capacity or a count is the fleet's if it stands on depots' rows alone, or is the same on all."""
    bases = {places.rows[place] for place in places.depots}
    for key in [*table.keys("capacity"), *table.keys("count")]:
        cells = table.texts(key)
        elsewhere = any(cell not in ("", "0", "-") for at, cell in enumerate(cells) if at not in bases)
        if not any(cells) or (elsewhere and len(set(cells)) > 1 and key not in table.chosen):
            table.release(key, rival=True)


def _name(table: Table, places: Places, depot: Depot | None) -> None:
    keys, names = (places.spread([*map(str, table.texts(key))], "") for key in ("id", "name"))
    if halves := places.halves():
        header = fold(" ".join(table.title(key) for key in table.columns if key.startswith("drop_")))
        words = next((words for mark, words in PAIR_NAMES.items() if mark in header), PAIR_NAMES[""])
        for number, each in enumerate(halves, 1):
            key, name = keys[each.pickup], names[each.pickup]
            for place, word in zip((each.pickup, each.drop), words, strict=True):
                keys[place], names[place] = key and f"{key} {word}", f"{name or key or number} {word}"
    if places.rows[0] == ADDED:
        names[0] = str(depot.get("name") or "Depot") if isinstance(depot, Mapping) else "Depot" if depot else "Start"
    labels = [key or name or str(place) for place, (key, name) in enumerate(zip(keys, names, strict=True))]
    places.fields |= {"ids": roles.distinct_ids(labels), "names": tuple(names), "depots": places.depots}
    places.fields["shipments"] = tuple(places.shipments)


def _position(
    table: Table, places: Places, depot: Depot | None, swap: bool, locate: Locate | None, has_matrix: bool
) -> None:
    ends = ("", "drop_") if has_two_ends(table) else ("",)
    address = Address(depot, "", "") if isinstance(depot, str) and re.search(r"[^\W\d]{2}", depot) else None
    located: list[tuple[float, float]] = []
    if address and locate and places.rows[0] == ADDED:
        address = address._replace(town=next(filter(None, table.texts("town")), ""))
        located = [(each.lon, each.lat) for each in locate([address]) if each and each.sure]
    by_row = positions.read_positions(table, ends, swap, locate)
    if len({positions.is_plane(table, end) for end in ends}) > 1:
        en, es = "one end is in degrees and the other on a plane.", "un extremo está en grados y el otro en un plano."
        raise table.error(table.header, None, Text(f"{en} Write both alike.", f"{es} Escriba ambos igual."))
    points = np.array([by_row[ends[far]][max(row, 0)] for row, far in zip(places.rows, places.far, strict=True)])
    if places.rows[0] == ADDED:
        plane = positions.is_plane(table)
        points[0] = points[1] if depot is None else located[0] if located else _point_of(depot, plane=plane)
    placed = not np.isnan(points).any()
    if not placed and not has_matrix:
        if not positions.way_of(table.columns) and "address" not in table:
            raise table.error(table.header, None, positions.NO_COORDINATES)
        for far, end in enumerate(ends):
            rows = [row for row, own in zip(places.rows, places.far, strict=True) if own == far and row != ADDED]
            positions.require(table, end, by_row[end], rows)
    elif not placed and not np.isnan(points).all():
        line = table.rows[places.rows[int(np.isnan(points).any(axis=1).argmax())]].line
        en = f"Line {line} lacks a coordinate, so the places are drawn from the matrix, not where they are."
        table.note(Text(en, f"A la línea {line} le falta una coordenada: los lugares se dibujan según la matriz."))
    if not has_matrix:
        positions.question_plane(table)
    geographic = (placed or not has_matrix) and not positions.is_plane(table)
    places.fields |= {
        "coordinates": points if placed else None,
        "metric": "great-circle" if geographic else "euclidean",
        "speed": DEFAULT_SPEED if geographic else None,
    }


def _point_of(depot: Depot, *, plane: bool) -> tuple[float, float]:
    keys = ("x", "y") if plane else ("lat", "lon")
    parts = re.split(r"\s*,\s*", depot) if isinstance(depot, str) else [str(depot.get(key)) for key in keys]
    try:
        first, second = map(float, parts)
    except ValueError:
        first = second = math.nan
    if not math.isfinite(first + second):
        en = f'The depot {quoted(depot)} is no row, nor a sure address. Give a row\'s name, or "{", ".join(keys)}".'
        es = f'El depósito {quoted(depot)} no es una fila ni una dirección segura. Dé un nombre, o "{", ".join(keys)}".'
        raise InputError(Text(en, es))
    return (first, second) if plane else (second, first)


def _time(table: Table, places: Places) -> None:
    geographic = places.fields["metric"] == "great-circle"
    keys = [key for name in (*HOURS, "ready") for end in ("", "pickup_") for key in table.keys(end + name)]
    hours = Hours(table, keys, geographic)
    windows, ready = places.spread(hours.windows(), ()), places.spread(hours.moments("ready"), 0.0)
    service = places.spread(table.times("service", 0.0), 0.0)
    if halves := places.halves():
        pickups, loading = hours.windows("pickup_"), table.times("pickup_service", 0.0)
        for place, row in ((each.pickup, places.rows[each.pickup]) for each in halves):
            windows[place] = pickups[row]
            service[place] = loading[row] if "pickup_service" in table else service[place]
        if any(name in table for name in (*HOURS, "ready")):
            sides = {key: key == "ready" or key.startswith("pickup_") for key in keys}
            first, last = (
                ", ".join(quoted(table.title(k)) for k in keys if sides[k] == s) or "-" for s in (True, False)
            )
            en, es = f"Times of the pickup: {first}. Of the drop: {last}.", f"Horas de la recogida: {first}."
            table.note(Text(en, f"{es} De la entrega: {last}."))
    for each in places.shipments:  # its goods are ready at its pickup
        if begins := max(ready[each.pickup], ready[each.drop]):
            spans = windows[each.pickup] or ((0.0, math.inf),)
            windows[each.pickup] = tuple((max(early, min(begins, late)), late) for early, late in spans)
            ready[each.pickup] = ready[each.drop] = 0.0
    if any(ready):
        title = table.title("ready")
        en = f'Column "{title}" was read as when the goods are at the depot, not as when the stop opens.'
        table.note(Text(en, f'La columna "{title}" se leyó como cuándo está la mercancía en el depósito.'))
    shifts = [windows[depot] or ((0.0, math.inf),) for depot in places.depots]
    shift = min(each[0][0] for each in shifts), max(each[-1][1] for each in shifts)
    for place, written in enumerate(windows) if hours.timed or geographic else ():
        if place not in places.depots and (met := within_shift(written, shift)) != written:
            windows[place] = met
            table.note(night_note(shift[0]))
    places.fields |= {"window": tuple(windows), "ready": np.array(ready), "service": np.array(service)}
    places.fields["setup"] = np.array(places.spread(table.times("setup", 0.0), 0.0))
    places.fields["clock"] = geographic or hours.timed


def _load(table: Table, places: Places, loads: tuple[str, ...], brought: Floats, collected: Floats) -> None:
    is_written = np.array(places.rows) != ADDED
    demands, collect = (amounts[:, places.rows] * is_written for amounts in (brought, collected))
    for each in places.shipments:
        ends = [each.pickup, each.drop]
        if "demand" not in table or not demands[:, ends].any():  # the amount stands under "pickup"
            demands[:, each.pickup], collect[:, ends] = collect[:, each.pickup], 0
        elif places.rows[each.pickup] == places.rows[each.drop] or (
            not demands[:, each.pickup].any() and (collect[:, each.pickup] == demands[:, each.drop]).all()
        ):
            collect[:, each.pickup] = 0
        taken, left = demands[:, each.pickup], np.abs(demands[:, each.drop])
        if ((taken > 0) & (left > 0) & (taken != left)).any():
            en = f"shipment {quoted(each.name)} drops another amount than it picks up. Make them equal."
            es = f"el envío {quoted(each.name)} entrega otra cantidad que la que recoge. Iguálelas."
            table.fault(table.rows[places.rows[each.drop]], "demand", Text(en, es))
        demands[:, each.pickup], demands[:, each.drop] = np.where(taken == 0, left, taken), 0
    for place in np.flatnonzero((demands < 0).any(axis=0)).tolist():
        en, es = "only a drop's amount may be negative. Use 0 or more.", "solo una entrega puede ser negativa."
        table.fault(table.rows[places.rows[place]], "demand", Text(en, f"{es} Use 0 o más."))
    shipped = {each.pickup for each in places.shipments}
    if lone := [place for place, role in enumerate(places.roles) if role == "pickup" and place not in shipped]:
        collect[:, lone] += demands[:, lone]
        demands[:, lone] = 0
        en = "What a pickup collects goes to the depot. To take it to a drop, give both one name in a column shipment."
        es = "Lo recogido va al depósito. Para llevarlo a una entrega, dé a ambas un nombre en una columna envío."
        table.note(Text(en, es))
    for depot in places.depots:
        if demands[:, depot].any() or collect[:, depot].any():
            line, amount = table.rows[places.rows[depot]].line, f"{max(*demands[:, depot], *collect[:, depot]):g}"
            en = f"Line {line} is a depot, so its demand of {amount} is not delivered. If it is a stop, add the depot."
            es = f"La línea {line} es un depósito: su demanda de {amount} no se entrega."
            if "type" not in table.chosen and not places.given:
                keep = Choice(KEEP, {"type": table.title("type") if "type" in table else None})
                table.ask(None, Text(en, f"{es} Si es una parada, agregue el depósito."), [keep])
            demands[:, depot] = collect[:, depot] = 0
    places.fields |= {"loads": loads, "demand": demands[0], "more_demand": demands[1:], "collect": collect}


def _rule(table: Table, places: Places) -> None:
    depots = {places.rows[place] for place in places.depots}
    once = np.ones(len(places.rows))  # what a one-row shipment earns is earned once
    once[[each.drop for each in places.halves()]] = 0
    prize, penalty = (np.array(places.spread(table.numbers(key, 0.0), 0.0)) * once for key in ("prize", "penalty"))
    if "optional" not in table and (prize.any() or penalty.any()):
        table.note(
            Text(
                "A stop is required, whatever its prize or penalty, unless it is made optional: in a column called "
                "optional, or all at once (--optional).",
                "Una parada es obligatoria, sea cual sea su premio o penalización, salvo que se marque como opcional: "
                "en una columna opcional, o todas a la vez (--optional).",
            )
        )
    priority = np.array(places.spread(roles.read_priorities(table, depots), 0.0))
    if priority.any():
        en = "As stops have priorities, those that do not fit are left out, the least urgent first (--serve)."
        es = "Como hay prioridades, las paradas que no caben se omiten, empezando por las menos urgentes (--serve)."
        table.note(Text(en, es))
    for name in ("needs", "vehicle", "usual"):
        words = [() if at in depots else each for at, each in enumerate(read_words(table, name))]
        places.fields[name] = tuple(places.spread(words, ()))
    places.fields |= {
        "prize": prize,
        "penalty": penalty,
        "optional": np.array(places.spread(table.flags("optional"), False)),
        "loaded": np.array(places.spread(table.flags("loaded"), False)),
        "sequence": np.array(places.spread(roles.read_sequence(table, depots), 0.0)),
        "priority": priority,
        "serve": "most" if priority.any() else "all",
        "site": tuple(places.spread([*map(str, table.texts("site"))], "")),
        "status": tuple(places.spread(roles.read_statuses(table, depots), "")),
        "families": roles.read_families(table, places.rows, places.depots),
    }
