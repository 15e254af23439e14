"""The formats of problems. A file is recognised by its content, and a reader is imported only when it is tried."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import Protocol

from hormiga.formats.parsing.source import Source
from hormiga.outcome import Problem
from hormiga.text import Text


class Reader(Protocol):
    """A module. Both functions get the source and, as keywords, the options that the module lists in `OPTIONS`."""

    @property
    def recognises(self) -> Callable[..., bool]: ...

    @property
    def read(self) -> Callable[..., Problem]: ...


def readers() -> Iterator[Reader]:
    """The strictest come first, and the sheets last."""
    from hormiga.formats.routing.benchmarks import cordeau, dimacs, pickups, solomon, tsplib, vroom

    yield from (vroom, pickups, tsplib, solomon, cordeau, dimacs)

    from hormiga.formats.curriculum import bacp, courses_sheet, curricular_analytics, gbacp

    yield from (bacp, gbacp, curricular_analytics, courses_sheet)

    from hormiga.formats.routing.sheets import stops_sheet

    yield stops_sheet


def why_unknown(source: Source) -> Text:
    if source.encoding is None:
        return Text(
            "This is neither a text file nor an xlsx workbook that can be read. Unpack it, or save it as CSV or xlsx.",
            "Esto no es un archivo de texto ni un libro xlsx legible. Descomprímalo, o guárdelo como CSV o xlsx.",
        )
    if re.match(r"(?:```|//|/\*).*\n\s*+\{", source.head):
        return Text(
            "Line 1: JSON cannot have a comment or a ``` mark around it. Keep only what is between { and }.",
            "Línea 1: el JSON no admite comentarios ni marcas ``` alrededor. Deje solo lo que va entre { y }.",
        )
    if not source.head:
        return Text("The file is empty. Choose another.", "El archivo está vacío. Elija otro.")
    return Text(
        "The format was not recognised. Use a sheet whose header row has name, x, y (or lat, lon) for stops, or id, "
        "credits for courses; or a Hormiga JSON, Solomon, TSPLIB, VRPLIB, Cordeau, DIMACS, VROOM or BACP file.",
        "No se reconoció el formato. Use una hoja con los encabezados nombre, x, y (o lat, lon) para paradas, o id, "
        "créditos para asignaturas; o un archivo Hormiga JSON, Solomon, TSPLIB, VRPLIB, Cordeau, DIMACS, VROOM o BACP.",
    )
