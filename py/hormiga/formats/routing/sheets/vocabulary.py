"""The columns of a stops sheet and of a fleet sheet: those of `routing.fields`, and the ways that only sheets have."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import product

from hormiga.formats.routing.sheets.lexicon import COUNTED, LEXICON
from hormiga.formats.tables.shapes import Shape
from hormiga.formats.tables.table import Layout
from hormiga.routing.fields import STOP_FIELDS, VEHICLE_FIELDS, Field
from hormiga.text import Text

POSITION = ("lat", "lon", "coordinates", "x", "y", "address", "postcode", "town")
HOURS = ("open", "close", "window")

_LOADS = "|".join(("weight|kg|lb|tonnes|volume|m3|litres|quantity|load|demand", *COUNTED))
_SHAPES: dict[str, set[Shape]] = {
    "number": {"number"},
    "whole": {"number"},
    "loads": {"number"},
    "time": {"time", "number"},
    "duration": {"time", "number", "quantity"},
    "windows": {"range", "time"},
}


def _each(*parts: str) -> str:
    """Every header that takes one word from each part, whose words are divided by "|"."""
    return ", ".join(" ".join(words).strip() for words in product(*(part.split("|") for part in parts)))


def _field(name: str, like: Field, en: str, es: str, headers: str) -> Field:
    return Field(name, like.type, Text(en, es), Text("", ""), headers, sheet_only=True)


def _copies(prefix: str, en: str, es: str, words: str, names: tuple[str, ...]) -> list[Field]:
    """Fields such as drop_lat, whose headers have one of `words` beside those of lat."""
    plain = {"open": "start|ready", "close": "end", "window": "window|time", "coordinates": "coordinates|gps|lat lon"}
    return [
        _field(
            f"{prefix}_{name}",
            like,
            f"{en}: {like.label.lower()}",
            f"{es}: {like.label.es.lower()}",
            _each(words, plain.get(name, name)),
        )
        for name in names
        for like in [_PLACE[name]]
    ]


_TEXT = STOP_FIELDS["address"]
_PLACE = STOP_FIELDS | {
    "postcode": _field("postcode", _TEXT, "Postcode", "Código postal", "postal code, post code, zip code"),
    "town": _field("town", _TEXT, "Town", "Localidad", ""),
    "house": _field("house", _TEXT, "House number", "Número de puerta", "house number, street number, hausnummer"),
}
STOP_COLUMNS = _PLACE | {
    each.name: each
    for each in (
        *_copies("pickup", "Pickup", "Recogida", "pickup|from", POSITION),
        *_copies("pickup", "Pickup", "Recogida", "pickup", (*HOURS, "service")),
        *_copies("drop", "Drop", "Entrega", "drop|delivery|to", POSITION),
        _field("count", VEHICLE_FIELDS["count"], "Vehicles", "Vehículos", ""),
        _field("capacity", VEHICLE_FIELDS["capacity"], "Vehicles' capacity", "Capacidad de los vehículos", ""),
    )
}
FLEET_COLUMNS = {name: each for name, each in VEHICLE_FIELDS.items() if name != "breaks"} | {
    each.name: each
    for each in (
        _field(
            "window", _PLACE["window"], "Working hours", "Horario", "working hours, shift, shift window, availability"
        ),
        _field("break_open", _PLACE["open"], "Break from", "Descanso desde", "break start"),
        _field("break_close", _PLACE["close"], "Break until", "Descanso hasta", "break end"),
        *_copies("start", "Start", "Inicio", "start", POSITION),
        *_copies("end", "End", "Fin", "end|drop|home", POSITION),
        *_copies("depot", "Depot", "Depósito", "depot|base|", POSITION[:-2]),
    )
}

# Headers in the lexicon's words, so that each stands for all its translations.
_STOP_PHRASES = {
    "name": "name, kunde, title, company, empresa, business, shop",
    "id": "id, node, nodo, node id, order id, order number, stop number, customer number, location id, number, order",
    "lat": "lat",
    "lon": "lon",
    "coordinates": "location, position, ubicación, localização, geometry, wkt, point",
    "address": "street, street name, address line, full address",
    "type": "type, is depot",
    "demand": f"{_each(_LOADS)}, {_each('quantity|number|count|load|demand|amount', _LOADS)}, amount, size, delivery",
    "collect": f"{_each('pickup|returns|returns pickup|returns to pickup|to pickup', '|' + _LOADS)}, pickup amount",
    "open": "start, open from, ready from, not before, window min, min time, arrive after",
    "close": "end, open until, not after, no later than, window max, time limit, arrive by, latest arrival",
    "window": "window, opening hours, hours, business hours, delivery time, delivery hours, time, availability, "
    "horario de atención, horário de funcionamento, horário de atendimento, appointment, cita, from to",
    "service": "service, time on site, time at stop, visit time, visit duration, minutes, tempo de parada",
    "ready": "ready",
    "needs": "needs, skills, needs skills, needs vehicle skills, needs vehicle",
    "vehicle": "vehicle id, vehicle name, allowed vehicles, fixed vehicle",
    "shipment": "job, job id, pair id, request, request id, shipment number",
    "status": "status, done, delivered, completed, cancelled, entregado, entregue, cancelado",
    "family": "cluster, group, grupo",
    "count": "vehicles, vehículos, veículos, vans, trucks, number of vehicles, vehicle count, max vehicles, fleet size",
    "capacity": _each("|vehicle", "capacity", "|" + _LOADS) + ", " + _each("max", _LOADS),
}
_FLEET_PHRASES = {
    "name": "name, vehicle name, vehicle id, vehicle number, van number, truck number, número de vehículo, "
    "número do veículo, plate, matrícula, placa",
    "count": "number of vehicles, number of vans, number of trucks, número de vehículos, número de veículos, "
    "vehicle count, vehicle quantity, units, unidades, how many, fleet size, vans, trucks, veículos, disponível",
    "capacity": _each("capacity|max|max capacity|max load", "|" + _LOADS)
    + f", {_each(_LOADS.replace('|quantity', '').replace('|demand', ''))}",
    "depot": "depot, depot name, depot id, home depot",
    "start": "start place, start name, start id",
    "end": "end place, end name, end id, end depot, home, finish",
    "open": "start, shift start, open from",
    "close": "end, shift end, open until, return by, back by, return time",
    "shift": "shift, max shift, max hours, shift length, max route time, max route duration",
    "break": "break, break length",
    "break_window": "break window",
    "has": "skills, has skills",
    "trips": "trips, max trips, number of trips",
    "reload": "reload",
    "max_stops": "max stops, max orders, max number of stops, max customers, stop capacity",
    "max_driving": "max driving, driving time",
    "max_distance": "max distance, max miles, max kilometres, distance",
    "distance_cost": _each("cost|price", "per|", "km|mile|distance"),
    "stop_cost": "cost per drop, cost stop",
    "hour_cost": "cost hour, per hour, cost per h, cost h",
    "speed_factor": "speed factor",
}
# A field without a shape is matched only by headers whose every word is known.
_STOP_SHAPES: dict[str, set[Shape]] = {
    "name": {"text", "number"},
    "id": {"text", "number"},
    "coordinates": {"point"},
    "type": {"text", "flag"},
    "address": {"text"},
    "postcode": {"text", "number", "range"},
    "town": {"text"},
    "priority": {"text", "number"},
    "needs": {"text", "flag"},
    "status": {"text", "flag"},
}
_STRICT = ("sequence", "visits", "prize", "penalty", "count")


def _layout(
    columns: Mapping[str, Field], phrases: Mapping[str, str], several: tuple[str, ...], keys: tuple[str, ...] = ()
) -> Layout:
    fields = {name: (*each.words, *filter(None, phrases.get(name, "").split(", "))) for name, each in columns.items()}
    for name, each in columns.items():  # what the page calls a field is a header too
        fields[name] += (each.label, each.label.es) if each.meaning else ()
    shapes = {name: _SHAPES[each.type] for name, each in columns.items() if each.type in _SHAPES}
    shapes |= {name: shape for name in columns if (shape := _STOP_SHAPES.get(name.rpartition("_")[2]))}
    shapes |= {name: {"number", "degrees"} for name, each in columns.items() if name.endswith(("lat", "lon"))}
    shapes |= {name: {"text", "flag"} for name in ("has", "start", "end") if name in columns}
    return Layout(fields, {name: each for name, each in shapes.items() if name not in _STRICT}, several, LEXICON, keys)


STOPS = _layout(
    STOP_COLUMNS,
    _STOP_PHRASES,
    ("demand", "collect", "capacity", "needs", *HOURS),
    tuple(prefix + name for prefix in ("", "pickup_", "drop_") for name in POSITION[:6]),
)
FLEET = _layout(
    FLEET_COLUMNS, _FLEET_PHRASES, ("capacity", "has", "break", "break_window", "break_open", "break_close")
)
STOP_LABELS = {name: each.label for name, each in STOP_COLUMNS.items()}
FLEET_LABELS = {name: each.label for name, each in FLEET_COLUMNS.items()}
