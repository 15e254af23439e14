"""The flags that several commands share: those that shape the problem, and those that limit a search."""

from __future__ import annotations

import shlex
import sys
from argparse import Namespace
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from hormiga import files, reading
from hormiga.cli.console import Console
from hormiga.cli.parser import Parser
from hormiga.outcome import Problem
from hormiga.text import InputError, Json, Options, Text


@dataclass(frozen=True)
class Option:
    """A keyword of `read`. Its value goes there as typed, to be judged in one place for every way in."""

    name: str
    value: str | None  # a placeholder, or None for a switch
    en: str
    es: str
    each: str = ""  # the flag, when it is repeated to give one item at a time
    spelling: str = ""  # the flag, when the keyword would not be clear as one

    @property
    def flag(self) -> str:
        return self.each or self.spelling or "--" + self.name.replace("_", "-")


_OBJECTIVE = Option(
    "objective",
    "NAME",
    "routing: distance, fleet, longest, even or pareto; curricula: near, balance, moves or repair",
    "rutas: distance, fleet, longest, even o pareto; planes de estudio: near, balance, moves o repair",
)
_ROUTING = (
    Option("rounding", "RULE", "exact, round, round3, trunc1 or ceil", "exact, round, round3, trunc1 o ceil"),
    Option("split", None, "let several vehicles share a stop", "permite repartir una parada entre vehículos"),
    Option("vehicles", "N", "use at most N vehicles, or `unlimited`", "usa a lo sumo N vehículos, o `unlimited`"),
    Option("capacity", "Q", "of each vehicle: 40, or kg=900,pallets=6", "de cada vehículo: 40, o kg=900,palés=6"),
    Option("shift", "DURATION", "the working day: 8h, 7:30 or 480", "la jornada: 8h, 7:30 o 480"),
    Option("speed", "KMH", "turns distances into minutes", "convierte las distancias en minutos"),
    Option("open_routes", None, "end each route at its last stop", "termina cada ruta en su última parada"),
    Option("optional", None, "let stops be skipped, at their price", "permite omitir paradas, pagando su precio"),
    Option("serve", "WHICH", "all, or most: as many as fit, by priority", "all, o most: las que quepan, por prioridad"),
    Option("collections", "WHEN", "mixed, after or backhaul", "mixed, after o backhaul"),
    Option(
        "now",
        "TIME",
        "plan the rest of the day, from the vehicle and status columns",
        "planifica el resto del día, según las columnas vehicle y status",
    ),
    Option(
        "out",
        "NAME,NAME",
        "these vehicles do no more today",
        "estos vehículos ya no trabajan hoy",
        spelling="--vehicle-out",
    ),
    Option("first", "N", "keep only the first N customers", "conserva solo los primeros N clientes"),
    Option("family_vrp", "SEED", "give a family TSP random demands", "da demandas al azar a un TSP por familias"),
)
_SHEETS = (
    Option("distances", "FILE", "a distance matrix; blank is no road", "una matriz de distancias; vacío: sin camino"),
    Option("durations", "FILE", "a matrix of travel times, in minutes", "una matriz de tiempos de viaje, en minutos"),
    Option("fleet", "FILE", "a sheet of vehicle types", "una hoja de tipos de vehículo"),
    Option(
        "columns",
        "FIELD=HEADER",
        "read a field from that column; HEADER= leaves one unread; fleet.FIELD=HEADER",
        "lee un campo de esa columna; HEADER= deja una sin leer; fleet.FIELD=HEADER",
        "--column",
    ),
    Option("depot", "PLACE", "the depot's name, address or lat,lon", "el nombre, la dirección o lat,lon del depósito"),
    Option("sheet", "NAME", "the workbook's sheet of stops", "la hoja de paradas del libro"),
    Option("decimal", "MARK", "`.` or `,`, where 1,234 is ambiguous", "`.` o `,`, cuando 1,234 es ambiguo"),
    Option("strict", None, "make each doubt about a sheet an error", "hace de cada duda sobre una hoja un error"),
    Option("swap", None, "exchange latitude and longitude", "intercambia latitud y longitud"),
)
_STREETS = (
    Option("streets", "MAP", "an OpenStreetMap file, for roads and addresses", "un archivo de OpenStreetMap: calles"),
    Option("town", "NAME", "the part of a large map to use, or lat,lon", "qué parte de un mapa grande usar, o lat,lon"),
    Option("address_book", "FILE", "a sheet of address, lat and lon", "una hoja con address, lat y lon"),
    Option("geocoder", "URL", "send addresses to Nominatim or Photon", "envía las direcciones a Nominatim o Photon"),
)
_CURRICULA = (
    Option("terms", "N", "the number of terms", "el número de períodos"),
    Option("min_credits", "N", "in every term", "en cada período"),
    Option("max_credits", "N", "in any term", "en cada período"),
    Option("min_courses", "N", "in every term", "en cada período"),
    Option("max_courses", "N", "in any term", "en cada período"),
    Option("term_limits", "TERM:KEY=N", "such as 3:max_credits=6", "por ejemplo, 3:max_credits=6", "--term-limit"),
    Option("passed", "ID,ID", "courses that are already passed", "asignaturas ya aprobadas"),
    Option("pinned", "ID=TERM", "keep a course in a term", "fija una asignatura en un período", "--pin"),
    Option(
        "max_moves", "N", "the most courses that may change term", "el máximo de asignaturas que cambian de período"
    ),
    Option("second_load", "COLUMN", "balance it too, such as hours", "también la equilibra, como las horas"),
    Option("light_terms", "TERMS", "keep these light: 3,6 or summer", "los deja livianos: 3,6 o verano"),
    Option(
        "credits", "N", "of a course that has none; 1 counts courses", "de la asignatura sin créditos; 1 las cuenta"
    ),
    Option("outside", None, "take requisites not in the list as passed", "da por aprobados los requisitos ajenos"),
    Option("calendar", "SEASONS", "from the first term: spring,autumn", "desde el primer período: spring,autumn"),
)
_SECTIONS = {
    Text("any problem", "cualquier problema"): (_OBJECTIVE,),
    Text("routing", "rutas"): _ROUTING,
    Text("sheets", "hojas de cálculo"): _SHEETS,
    Text("streets", "calles"): _STREETS,
    Text("curricula", "planes de estudio"): _CURRICULA,
}
OPTIONS = {option.name: option for options in _SECTIONS.values() for option in options}
OF_COURSE_SHEETS = ("columns", "decimal", "strict", "credits", "outside")
OF_A_STUDENT = (*OF_COURSE_SHEETS, "passed", "max_credits", "max_courses", "term_limits", "calendar", "light_terms")


def add_problem_flags(parser: Parser, only: Collection[str] = OPTIONS) -> None:
    for title, options in _SECTIONS.items():
        group = parser.section(title)
        for option in (option for option in options if option.name in only):
            shape: Json = {"metavar": option.value, "action": "append" if option.each else "store"}
            if option.value is None:
                shape = {"action": "store_true", "default": None}
            parser.flag(option.flag, dest=option.name, help=Text(option.en, option.es), group=group, **shape)
            if option.name == "columns":
                about = Text("a saved mapping of columns, as JSON", "una asignación de columnas guardada, en JSON")
                parser.flag("--columns", dest="saved_columns", metavar="FILE", help=about, group=group)


def add_file(parser: Parser) -> None:
    about = Text("the problem, in any known format", "el problema, en cualquier formato")
    parser.flag("file", metavar="FILE", help=about)


def add_output_flags(parser: Parser) -> None:
    endings = ".json, .sol, .csv, .xlsx, .geojson, .gpx, .html, .zip, .png, .svg"
    about = Text(f"save as {endings}", f"guarda como {endings}")
    parser.flag("-o", "--output", type=Path, metavar="FILE", help=about)
    about = Text(
        "of -o: one of those, vroom or curricular-analytics", "de -o: uno de esos, vroom o curricular-analytics"
    )
    parser.flag("--format", metavar="NAME", help=about)


def require_output(arguments: Namespace, *names: str) -> None:
    """Refuses the arguments that mean nothing without a file to write."""
    for name in names:
        if getattr(arguments, name.lstrip("-")) is not None and not arguments.output:
            typed = name if name.startswith("-") else name.upper()
            raise InputError(Text(f"{typed} needs -o FILE.", f"{typed} necesita -o FILE."))


def add_budget_flags(parser: Parser) -> None:
    group = parser.add_mutually_exclusive_group()
    seconds = Text("search for S seconds (default 10)", "busca durante S segundos (por defecto, 10)")
    steps = Text("search for N iterations: one seed, one result", "busca N iteraciones: una semilla, un resultado")
    parser.flag("--time", type=float, metavar="S", help=seconds, group=group)
    parser.flag("--iterations", type=int, metavar="N", help=steps, group=group)


def problem_options(arguments: Namespace) -> Json:
    """The problem's options that were given."""
    given = {name: value for name in OPTIONS if (value := getattr(arguments, name, None)) is not None}
    if "columns" in given:
        given["columns"] = {field: header or None for field, header in pairs(given["columns"], "--column").items()}
    if arguments.saved_columns:
        given["columns"] = reading.saved_columns(arguments.saved_columns) | given.get("columns", {})
    return given


def inputs(arguments: Namespace) -> list[str]:
    """The files that the problem is read from."""
    return [
        path for name in ("file", "saved_columns", *reading.FILE_OPTIONS) if (path := getattr(arguments, name, None))
    ]


def as_flags(options: Options) -> str:
    """Options as they would be typed."""
    words = []
    for name, value in options.items():
        option = OPTIONS.get(name) or Option(name, "", "", "")
        items = [f"{key}={item or ''}" for key, item in value.items()] if isinstance(value, dict) else value
        if option.value is None:
            words += [option.flag] * bool(value)
        elif isinstance(items, list) and not option.each:
            words += [option.flag, ",".join(map(str, items))]
        else:
            words += [word for item in (items if isinstance(items, list) else [items]) for word in (option.flag, item)]
    if sys.platform == "win32":
        from subprocess import list2cmdline

        return list2cmdline(map(str, words))
    return shlex.join(map(str, words))


def read_problem(path: str, options: Options, console: Console) -> Problem:
    with naming(path):
        return reading.read_problem(path, options, console.mapping)


@contextmanager
def naming(path: str) -> Iterator[None]:
    """Makes input errors say which file they are about."""
    try:
        yield
    except InputError as error:
        raise (error if error.option else files.named(error, path)) from None


def pairs(words: Sequence[str], flag: str) -> dict[str, str]:
    """The KEY=VALUE pairs given to `flag`."""
    for word in words:
        if "=" not in word:
            raise InputError(
                Text(f'{flag} needs KEY=VALUE, not "{word}".', f'{flag} necesita CLAVE=VALOR, no "{word}".')
            )
    return {key.strip(): value for key, _, value in (word.partition("=") for word in words)}
