"""Small sheets to fill in. The places are invented, and each template opens as it is."""

from __future__ import annotations

from collections.abc import Mapping

from hormiga.formats.curriculum import course_template
from hormiga.formats.tables.sheets import Value, write_csv
from hormiga.formats.tables.writing import write_xlsx
from hormiga.routing.fields import STOP_FIELDS, VEHICLE_FIELDS, Field
from hormiga.text import InputError, Text, localise

NAMES = ("stops", "fleet", "distances", "workbook", "courses")

_DEPOT, _BAKERY = Text("Depot", "Depósito"), Text("Bakery", "Panadería")
_SCHOOL, _CLINIC = Text("School", "Escuela"), Text("Clinic", "Clínica")


def _header(fields: Mapping[str, Field], names: str) -> list[Value]:
    return [Text(name.replace("_", " "), fields[name].label.es.lower()) for name in names.split()]


_SHEETS: dict[str, list[list[Value]]] = {
    "stops": [
        [*_header(STOP_FIELDS, "name type lat lon demand open close service"), Text("notes", "notas")],
        [_DEPOT, Text("depot", "depósito"), -25.2921, -57.6012, None, "08:00", "18:00"],
        [_BAKERY, None, -25.2823, -57.6351, 12, "08:00", "10:00", 10, Text("Side door", "Puerta lateral")],
        [_SCHOOL, None, -25.3104, -57.5873, 30, "09:00", "13:00", 15],
        [_CLINIC, None, -25.2746, -57.5698, 8.5, None, None, 5, Text("Ring first", "Llame antes")],
    ],
    "fleet": [
        _header(VEHICLE_FIELDS, "name count capacity depot fixed_cost distance_cost shift"),
        [Text("Van", "Furgoneta"), 3, 40, None, 0, 1, "8:00"],
    ],
    "courses": course_template.ROWS,
    "distances": [
        [Text("from \\ to (km)", "desde \\ hasta (km)"), _DEPOT, _BAKERY, _SCHOOL, _CLINIC],
        [_DEPOT, 0, 4.4, 3.1, 4.9],
        [_BAKERY, 4.7, 0, 7.2, 8.1],
        [_SCHOOL, 3.1, 7.5, 0, 5.6],
        [_CLINIC, 4.6, 8.1, 5.6, 0],
    ],
}


def template(name: str, language: str = "en") -> bytes:
    """A CSV file, except for "workbook": an xlsx file with the stops and the vehicles."""
    if name not in NAMES:
        en, es = f'There is no template "{name}". Choose one of', f'No existe la plantilla "{name}". Elija una de'
        raise InputError(Text(f"{en}: {', '.join(NAMES)}.", f"{es}: {', '.join(NAMES)}."))
    sheets = localise(_SHEETS, language)
    if name != "workbook":
        return write_csv(sheets[name])
    stops, vehicles = localise([Text("Stops", "Paradas"), Text("Vehicles", "Vehículos")], language)
    return write_xlsx({stops: sheets["stops"], vehicles: sheets["fleet"]})
