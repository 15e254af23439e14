"""Distance and time matrices from a sheet: a grid with names on its edges, or a list of from, to and value."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from operator import itemgetter
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hormiga.doubts import Fate
from hormiga.formats.parsing.source import quoted
from hormiga.formats.routing.sheets.grids import NO_ROAD, Grid, find_grid, is_count
from hormiga.formats.routing.sheets.places import Directory
from hormiga.formats.routing.sheets.workbooks import role_of
from hormiga.formats.tables.cells import Stored, decimal_mark, fold
from hormiga.formats.tables.columns import Table
from hormiga.formats.tables.headers import Lexicon, parse_title
from hormiga.formats.tables.sheets import Row, Sheet
from hormiga.formats.tables.table import HEADER_SEARCH_ROWS, Layout, check_widths
from hormiga.formats.tables.units import UNITS, Unit
from hormiga.routing.metric import Floats
from hormiga.text import InputError, Text, join

Kind = Literal["distances", "durations"]
Indices = NDArray[np.intp]

MAX_PLACES = 3000
KINDS: dict[Kind, Text] = {
    "distances": Text("distance matrix", "matriz de distancias"),
    "durations": Text("time matrix", "matriz de tiempos"),
}
_LIST = Layout(
    {
        "from": ("desde", "origin", "origen", "de", "origem", "source", "start", "von", "i"),
        "to": ("hasta", "destination", "destino", "a", "para", "até", "target", "dest", "end", "nach", "j"),
        "distances": ("distance", "distancia", "km", "dist", "miles", "metres", "meters", "metros", "entfernung"),
        "durations": (
            "duration",
            "time",
            "travel time",
            "tiempo",
            "duración",
            "minutes",
            "minutos",
            "tempo",
            "seconds",
        ),
    },
    lexicon=Lexicon(fillers="id name node stop place location nodo nombre nome road travel driving total viaje"),
)
_PLAIN = re.compile(r"(?:(?:[0-9]{1,15}+(?:\.[0-9]++)?)?(?:\0|\Z))*+")


class Reading(NamedTuple):
    values: Floats  # (from, to), infinite where there is no road
    notes: list[Text]
    fates: list[Fate]


@dataclass(frozen=True)
class Matrix:
    """A matrix before it is matched to the stops. `values` takes rows and columns, and gives notes too."""

    kind: Kind
    down: Sequence[str] | None  # the rows' labels, if they have any
    across: Sequence[str] | None
    size: int
    values: Callable[[Indices, Indices], tuple[Floats, list[Text]]]
    title: str = ""  # what may name its unit
    listed: bool = False
    names: Sequence[str] = ()  # of a VRPLIB file's places, which go before its numbers

    @property
    def labels(self) -> Sequence[str]:
        edges = [edge for edge in (self.down, self.across) if edge]
        return min(edges, key=is_count, default=())

    def arrange(self, ids: Sequence[str], names: Sequence[str], *, geographic: bool, named: bool = True) -> Reading:
        """The matrix in the order of `ids`, in kilometres beside a map. `named`: the stops have labels of their own."""
        if len(ids) > MAX_PLACES:
            en = f"A matrix may have {MAX_PLACES} places, not {len(ids)}. Use coordinates alone."
            es = f"Una matriz admite {MAX_PLACES} lugares, no {len(ids)}. Use solo coordenadas."
            raise InputError(Text(en, es))
        try:
            down, across, notes = self._match(ids, names, named)
            rows, first, inverse = np.unique(down, return_index=True, return_inverse=True)  # stops may share a row
            matrix, remarks = self.values(rows, across[first])
        except InputError as error:
            raise InputError(_about(self.kind, error.message)) from None
        matrix = _complete(matrix, remarks, listed=self.listed)
        fates = []
        unit = _unit_in(self.title) if self.kind == "distances" else None
        if unit and unit.symbol != "km" and (geographic or unit.symbol == "m"):
            en, es = (
                ("Metres", "Los metros") if unit.symbol == "m" else (f"Values in {unit.symbol}", f"Los {unit.symbol}")
            )
            remarks.append(Text(f"{en} were changed to kilometres.", f"{es} se pasaron a kilómetros."))
            matrix, unit = matrix / 1000 if unit.symbol == "m" else matrix * unit.size, UNITS["km"]
        if unit and not geographic:
            fates.append(Fate(self.title, f"distances:{unit.symbol}", "distances"))
        return Reading(matrix[np.ix_(inverse, inverse)], [_about(self.kind, note) for note in notes + remarks], fates)

    def _match(self, ids: Sequence[str], names: Sequence[str], named: bool) -> tuple[Indices, Indices, list[Text]]:
        """Each stop's row and column. An edge with no labels, or with 0, 1, 2 alone, follows the other or the stops."""
        if all(names) and set(names) <= set(self.names):
            order = match_labels(self.names, names, names)
            return order, order, []
        found: list[Indices | None] = []
        for edge in (self.down, self.across):
            try:
                found.append(match_labels(edge, ids, names) if edge and (named or not is_count(edge)) else None)
            except InputError:
                numbered = all(re.fullmatch(r"\d+", key) for key in ids)
                if not edge or not is_count(edge) or numbered:
                    raise
                found.append(None)
        down, across = found[0] if found[0] is not None else found[1], found[1] if found[1] is not None else found[0]
        if down is not None and across is not None:
            en = "Its rows are matched to the stops by their position in the sheet, counted from 0."
            es = "Sus filas se asocian a las paradas por su posición en la hoja, contada desde 0."
            return down, across, [] if named else [Text(en, es)]
        if self.size != len(ids):
            en = f"It has {self.size} rows with no names, and there are {len(ids)} places. Give each a row and a name."
            es = f"Tiene {self.size} filas sin nombre y hay {len(ids)} lugares. Dé a cada uno su fila y su nombre."
            raise InputError(Text(en, es))
        order = np.arange(self.size, dtype=np.intp)
        en = "It has no names, so its rows and columns are taken in the order of the stops."
        return order, order, [Text(en, "No tiene nombres: sus filas y columnas se toman en el orden de las paradas.")]


def _about(kind: Kind, message: Text) -> Text:
    return join(": ", [Text(KINDS[kind].capitalize(), KINDS[kind].es.capitalize()), message])


def _unit_in(title: str) -> Unit | None:
    parts = parse_title(title)
    unit = parts.unit or UNITS.get("".join(parts.words))
    return unit if unit and unit.measure == "length" else None


def _complete(matrix: Floats, notes: list[Text], *, listed: bool) -> Floats:
    """Mirrors a matrix that gives each pair once, and says what blanks and zeros were taken for."""
    np.fill_diagonal(matrix, 0)
    below, apart = np.tri(len(matrix), k=-1, dtype=np.bool_), ~np.eye(len(matrix), dtype=np.bool_)
    given = np.isfinite(matrix) & (matrix > 0)
    blank_half = any(not given[half].any() and given[half.T].any() for half in (below, below.T))
    twice = given & given.T
    agreed = listed and twice.sum() / 2 < (given & ~twice).sum() and (matrix == matrix.T)[twice].all()
    once = given.any() and (agreed or not twice.any())
    if once and len(matrix) > 2 - listed and (listed or blank_half or (given | given.T)[apart].all()):
        matrix = np.where(given, matrix, np.where(given.T, matrix.T, np.minimum(matrix, matrix.T)))
        en = "Only one direction of each road is filled in, so each is taken to be the same both ways."
        notes.append(Text(en, "Solo tiene un sentido de cada camino, así que cada uno se toma igual en ambos."))
    if count := int(np.isinf(matrix).sum()):
        en, es = (
            ("Missing directions", "Sentidos que faltan, leídos")
            if listed
            else ("Blank cells", "Celdas vacías, leídas")
        )
        notes.append(Text(f"{en}, read as no road: {count}.", f"{es} como sin camino: {count}."))
    if count := int(((matrix == 0) & apart).sum()):
        en = f"Zeros between two places, read as the same spot: {count}. For no road, leave the cell blank."
        es = f"Ceros entre dos lugares, leídos como el mismo punto: {count}. Si no hay camino, deje la celda vacía."
        notes.append(Text(en, es))
    return matrix


def match_labels(labels: Sequence[str], ids: Sequence[str], names: Sequence[str]) -> Indices:
    """Each place's position among a matrix's labels. Stops of one name share a label; spare labels are ignored."""
    if tuple(labels) in (tuple(names), tuple(ids)):
        return np.arange(len(ids), dtype=np.intp)
    directory = Directory([re.sub(r"^(\d+)\.0$", r"\1", label) for label in labels], labels)
    positions = []
    for key, name in zip(ids, names, strict=True):
        found, who = directory.find(key) or directory.find(name), quoted(name or key)
        if not found:
            en = f"{who} needs a row and a column. Add them, or spell the name as the stops do."
            es = f"{who} necesita una fila y una columna. Agréguelas o escriba el nombre igual que en las paradas."
            raise InputError(Text(en, es))
        if len(found) > 1:
            raise InputError(Text(f"{who} appears twice. Keep one.", f"{who} aparece dos veces. Deje una."))
        positions.append(found[0])
    return np.array(positions, dtype=np.intp)


def _find_list(sheet: Sheet, kinds: Sequence[Kind], decimal: str | None = None) -> Table | None:
    return _LIST.find(
        [sheet], lambda found: {"from", "to"} <= set(found) and any(k in found for k in kinds), None, decimal
    )


def _unnamed_list(sheet: Sheet, kind: Kind, decimal: str | None) -> Table | None:
    """Three columns under unknown headers, of which the first two name the same places."""
    table = Table(sheet, sheet.rows[0], sheet.rows[1:], {"from": 0, "to": 1, kind: 2}, decimal)
    if (
        len(table.headers) != 3
        or _find_list(sheet, list(KINDS))
        or not all(any(map(str.isalpha, h)) for h in table.headers)
    ):
        return None
    origins = set(table.texts("from"))
    return table if origins & set(table.texts("to")) and not origins & set(table.headers) else None


def open_sheet(sheet: Sheet, kind: Kind, decimal: str | None = None) -> Matrix:
    try:
        if table := _find_list(sheet, [kind], decimal) or _unnamed_list(sheet, kind, decimal):
            return _from_list(table, kind)
        grid = find_grid(sheet)
    except InputError as error:
        raise InputError(_about(kind, error.message)) from None
    title = grid.corner if parse_title(grid.corner).unit or fold(grid.corner) in UNITS else sheet.name

    def values(rows: Indices, columns: Indices) -> tuple[Floats, list[Text]]:
        return _grid_values(sheet, grid, kind, title, rows.tolist(), columns.tolist(), decimal)

    return Matrix(kind, grid.down, grid.across, len(grid.rows), values, title)


def _column(table: Table, kind: Kind) -> list[float]:
    if kind == "durations" and (unit := UNITS.get(fold(table.title(kind)))):
        table.units[table.columns[kind]] = unit
    return table.times(kind, math.inf) if kind == "durations" else table.numbers(kind, math.inf)


def _spelled_alike(origins: Sequence[str], targets: Sequence[str]) -> tuple[list[str], list[str]]:
    """Gives each place one spelling. Labels such as "a" and "A" stay apart if the list has a road between them."""
    keys = {label: fold(label) or label for label in (*origins, *targets)}
    apart = {keys[a] for a, b in zip(origins, targets, strict=True) if a != b and keys[a] == keys[b]}
    first: dict[str, str] = {}
    spelled = {label: label if key in apart else first.setdefault(key, label) for label, key in keys.items()}
    return [spelled[label] for label in origins], [spelled[label] for label in targets]


def _from_list(table: Table, kind: Kind) -> Matrix:
    check_widths(table)
    origins, targets = _spelled_alike(table.texts("from"), table.texts("to"))
    labels = list(dict.fromkeys(label for pair in zip(origins, targets, strict=True) for label in pair))
    labels = sorted(labels, key=int) if all(re.fullmatch(r"[0-9]{1,9}", label) for label in labels) else labels

    def values(rows: Indices, _: Indices) -> tuple[Floats, list[Text]]:
        slot = {labels[position]: index for index, position in enumerate(rows.tolist())}
        matrix = np.full((len(slot), len(slot)), math.inf)
        for row, origin, target, value in zip(table.rows, origins, targets, _column(table, kind), strict=True):
            if origin in slot and target in slot:
                pair = slot[origin], slot[target]
                if matrix[pair] not in (math.inf, value):
                    en, es = "this pair was given another value above.", "este par ya tiene otro valor más arriba."
                    raise table.error(row, None, Text(f"{en} Keep one.", f"{es} Deje uno."))
                matrix[pair] = value
        return matrix, table.notes

    return Matrix(kind, labels, labels, len(labels), values, table.title(kind), listed=True)


def _grid_values(
    sheet: Sheet, grid: Grid, kind: Kind, title: str, down: list[int], across: list[int], decimal: str | None
) -> tuple[Floats, list[Text]]:
    """Reads each distinct cell once, as a single column, so that the whole grid has one decimal mark."""
    rows, width = [grid.rows[at] for at in down], max(across) + 1
    pick = itemgetter(*across, 0)  # one more, so that it always gives a tuple
    cells = [pick(row.cells + ("",) * (width - len(row.cells)))[:-1] for row in rows]
    table = Table(sheet, Row(0, (title or kind,)), (), {kind: 0}, decimal)
    if _is_plain(cells, sheet.delimiter == "," and decimal != ","):
        table.rows = (Row(0, ("1",)),)
        unit = _column(table, kind)[0]
        return unit * np.array([list(map(float, row if all(row) else (c or "inf" for c in row))) for row in cells]), []
    lines: dict[str, int] = {}
    for row, written in zip(rows, cells, strict=True):
        for cell in written:
            lines.setdefault(cell, row.line)
    table.rows = tuple(Row(line, ("" if fold(cell) in NO_ROAD else cell,)) for cell, line in lines.items())
    with table.gathering():
        value_of = dict(zip(lines, _column(table, kind), strict=True))
    return np.array([[value_of[cell] for cell in row] for row in cells]), table.notes


def _is_plain(cells: Sequence[Sequence[str]], pointed: bool) -> bool:
    """Whether every cell is blank, or digits with a point that is surely decimal. Most large matrices are."""
    joined = ["\0".join(row) for row in cells]
    if not all(_PLAIN.fullmatch(row) and row.count("\0") < len(cells[0]) for row in joined):
        return False
    pointed = pointed or not any("." in row for row in joined) or any(decimal_mark(cell) for cell in cells[-1])
    return pointed or all({*map(type, filter(None, row))} <= {Stored} for row in cells)


def stands_alone(sheet: Sheet) -> bool:
    """Whether a sheet is a matrix, and no list of stops."""
    if table := _find_list(sheet, list(KINDS)):
        origins, targets = set(table.texts("from")), set(table.texts("to"))
        return len(table.headers) <= 5 and bool(origins & targets) and "time" not in table.shapes(table.columns["from"])
    if len(sheet.rows) > max(len(row.cells) for row in sheet.rows) + HEADER_SEARCH_ROWS + 1:
        return False
    try:
        return find_grid(sheet).is_square
    except InputError:
        return False


def kind_of(sheet: Sheet) -> Kind:
    """Whether a matrix that stands alone holds distances or times."""
    if table := _find_list(sheet, list(KINDS)):
        return "distances" if "distances" in table else "durations"
    corner = Sheet(find_grid(sheet).corner, ())
    return "durations" if "durations" in (role_of(sheet), role_of(corner)) or "(min)" in corner.name else "distances"


def places_in(sheet: Sheet) -> Table:
    """The stops sheet that a matrix implies: its labels in order."""
    matrix = open_sheet(sheet, kind_of(sheet))
    rows = tuple(Row(at + 1, (label,)) for at, label in enumerate(matrix.labels or map(str, range(matrix.size))))
    return Table(sheet, Row(0, ("name",)), rows, {"name": 0})
