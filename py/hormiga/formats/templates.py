"""Small sheets to fill in. The places are invented, and each template opens as it is."""

from __future__ import annotations

from hormiga.formats.tables.sheets import Value, write_csv
from hormiga.formats.tables.writing import write_xlsx
from hormiga.text import InputError, Text, localise

NAMES = ("stops", "fleet", "distances", "workbook", "courses")

_DEPOT, _BAKERY = Text("Depot", "Depósito"), Text("Bakery", "Panadería")
_SCHOOL, _CLINIC = Text("School", "Escuela"), Text("Clinic", "Clínica")


def _header(en: str, es: str) -> list[Value]:
    return list(map(Text, en.split(","), es.split(",")))


_SHEETS: dict[str, list[list[Value]]] = {
    "stops": [
        _header(
            "name,type,lat,lon,demand,open,close,service,notes",
            "nombre,tipo,lat,lon,demanda,abre,cierra,servicio,notas",
        ),
        [_DEPOT, Text("depot", "depósito"), -25.2921, -57.6012, None, "08:00", "18:00"],
        [_BAKERY, None, -25.2823, -57.6351, 12, "08:00", "10:00", 10, Text("Side door", "Puerta lateral")],
        [_SCHOOL, None, -25.3104, -57.5873, 30, "09:00", "13:00", 15],
        [_CLINIC, None, -25.2746, -57.5698, 8.5, None, None, 5, Text("Ring first", "Llame antes")],
    ],
    "fleet": [
        _header(
            "name,count,capacity,depot,fixed cost,cost per km,shift",
            "nombre,cantidad,capacidad,depósito,costo fijo,costo por km,jornada",
        ),
        [Text("Van", "Furgoneta"), 3, 40, None, 0, 1, "8:00"],
    ],
    "courses": [
        _header("id,name,credits,prerequisites,corequisites", "código,nombre,créditos,prerrequisitos,correquisitos"),
        ["MAT1", Text("Calculus I", "Cálculo I"), 5],
        ["MAT2", Text("Calculus II", "Cálculo II"), 5, "MAT1"],
        ["PHY1", Text("Physics", "Física"), 4, "MAT1"],
        ["LAB1", Text("Physics laboratory", "Laboratorio de física"), 2, None, "PHY1"],
        ["MEC1", Text("Mechanics", "Mecánica"), 4, "MAT2; PHY1"],
    ],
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
