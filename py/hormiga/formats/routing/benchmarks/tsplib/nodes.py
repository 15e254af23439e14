"""The nodes of a TSPLIB file: their numbers, where they are and how far apart."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np

from hormiga.formats.parsing.rows import NUMBER, Row, number_nodes, numbers, row_of
from hormiga.formats.parsing.source import limit_stops
from hormiga.formats.routing.benchmarks.tsplib.document import Document, Section, lacks
from hormiga.routing.metric import Floats
from hormiga.text import Text

NODES = Text("nodes", "nodos")

# EDGE_WEIGHT_TYPE: metric, rounding, axes
_WEIGHTS = {
    "EUC_2D": ("euclidean", "round", 2),
    "EUC_3D": ("euclidean", "round", 3),
    "CEIL_2D": ("euclidean", "ceil", 2),
    "EXACT_2D": ("euclidean", "exact", 2),
    "MAN_2D": ("manhattan", "round", 2),
    "MAN_3D": ("manhattan", "round", 3),
    "MAX_2D": ("maximum", "round", 2),
    "MAX_3D": ("maximum", "round", 3),
    "ATT": ("att", "ceil", 2),
    "GEO": ("geo", "round", 2),
    "EXPLICIT": ("euclidean", "exact", 2),
}
# EDGE_WEIGHT_FORMAT: whether the numbers run as the rows of the upper triangle do, and whether the diagonal is given.
# The matrix is symmetric, so one triangle's columns are the other's rows.
_TRIANGLES = {
    "UPPER_ROW": (True, False),
    "LOWER_ROW": (False, False),
    "UPPER_DIAG_ROW": (True, True),
    "LOWER_DIAG_ROW": (False, True),
    "UPPER_COL": (False, False),
    "LOWER_COL": (True, False),
    "UPPER_DIAG_COL": (False, True),
    "LOWER_DIAG_COL": (True, True),
}


class Nodes:
    """The file's node numbers, which may be any, and their positions in it."""

    def __init__(self, document: Document) -> None:
        self.points = document.first("NODE_COORD_SECTION", "DISPLAY_DATA_SECTION")
        size = document.whole("DIMENSION") or (len(self.points.rows) if self.points else 0)
        if not size:
            raise lacks("DIMENSION")
        depots = document.first("DEPOT_SECTION")
        depot_count = sum(word != "-1" for _, word in depots.words()) if depots else 1
        line = document.keys["DIMENSION"].line if "DIMENSION" in document.keys else None
        limit_stops(max(size - depot_count, depot_count), line)
        self.size = size
        demands = document.first("DEMAND_SECTION")
        if self.points:
            self.positions = number_nodes(self.points.expect(size, NODES))
        elif demands and len(demands.rows) == size:
            self.positions = {node: at for at, node in enumerate(sorted(number_nodes(demands.rows)))}
        else:
            self.positions = {at + 1: at for at in range(size)}

    def find(self, row: Row, word: str) -> int:
        node = row.whole(word)
        if node not in self.positions:
            raise row.fault(
                f"there is no node {node}. Use the numbers that the nodes were given.",
                f"no existe el nodo {node}. Use los números que se dieron a los nodos.",
            )
        return self.positions[node]

    def values(self, section: Section, count: int, meaning: Text) -> Iterator[tuple[int, Row, list[str]]]:
        """Each node's position, row and `count` values, from a section with a row per node."""
        number_nodes(section.expect(self.size, NODES))
        meaning = Text(f"node, {meaning}", f"nodo, {meaning.es}")
        for row in section.rows:
            node, *values = row.fields(count + 1, meaning)
            yield self.find(row, node), row, values

    def column(self, section: Section, meaning: Text) -> Floats:
        """The amounts of a section that has one for each node."""
        column = np.zeros(self.size)
        for place, row, (word,) in self.values(section, 1, meaning):
            column[place] = row.amount(word)
        return column


def geometry(document: Document, nodes: Nodes, plain: bool) -> dict[str, Any]:
    """The problem's fields on space. `plain` asks for unrounded Euclidean distances, whatever the header says."""
    weights = document.first("EDGE_WEIGHT_SECTION")
    kind = document.choice("EDGE_WEIGHT_TYPE", _WEIGHTS) or ("EXPLICIT" if weights else "")
    if not kind:
        raise lacks("EDGE_WEIGHT_TYPE")
    metric, rounding, axes = _WEIGHTS[kind]
    fields: dict[str, Any] = {"metric": metric, "rounding": rounding}
    if nodes.points:
        axes = 3 if document.word("NODE_COORD_TYPE") == "THREED_COORDS" and kind == "EXPLICIT" else axes
        points, names = zip(*(_point(row, axes) for row in nodes.points.rows), strict=True)
        fields |= {"coordinates": np.array(points), "names": names}
    if plain and nodes.points:
        return fields | {"metric": "euclidean", "rounding": "exact"}
    if kind != "EXPLICIT":
        if weights:
            raise weights.heading.fault(
                f"a matrix is given, but EDGE_WEIGHT_TYPE is {kind}. Write EXPLICIT there, or remove the matrix.",
                f"hay una matriz, pero EDGE_WEIGHT_TYPE es {kind}. Escriba EXPLICIT allí, o quite la matriz.",
            )
        if not nodes.points:
            raise lacks("NODE_COORD_SECTION")
        return fields
    if not weights:
        raise lacks("EDGE_WEIGHT_SECTION")
    fields["distances"] = _in_file_order(_matrix(document, weights, nodes.size), nodes)
    on_roads = nodes.points and "EDGE_WEIGHT_UNIT_OF_MEASUREMENT" in document.keys and axes == 2
    if on_roads and (np.abs(fields["coordinates"]) <= (90, 180)).all():  # OptaPlanner's rows are `id lat lon name`
        fields |= {"coordinates": fields["coordinates"][:, ::-1].copy(), "metric": "great-circle"}
    return fields


def _point(row: Row, axes: int) -> tuple[list[float], str]:
    words = row.words
    if len(words) <= axes or (len(words) > axes + 1 and NUMBER.fullmatch(words[axes + 1])):
        letters = ", ".join("xyz"[:axes])
        row.fields(axes + 1, Text(f"node, {letters}", f"nodo, {letters}"))
    return [row.number(word) for word in words[1 : axes + 1]], " ".join(words[axes + 1 :])


def _matrix(document: Document, section: Section, size: int) -> Floats:
    layout = document.choice("EDGE_WEIGHT_FORMAT", ("FULL_MATRIX", *_TRIANGLES)) or "FULL_MATRIX"
    upper, diagonal = _TRIANGLES.get(layout, (True, True))
    needed = size * size if layout == "FULL_MATRIX" else size * (size + (1 if diagonal else -1)) // 2
    values = numbers(section.rows)
    if len(values) != needed:
        raise section.heading.fault(
            f"{layout} for {size} nodes needs {needed} numbers, but {section.name} has {len(values)}. "
            "Check DIMENSION and EDGE_WEIGHT_FORMAT, and that the file is whole.",
            f"{layout} para {size} nodos necesita {needed} números, pero {section.name} tiene {len(values)}. "
            "Revise DIMENSION y EDGE_WEIGHT_FORMAT, y que el archivo esté completo.",
        )
    if layout == "FULL_MATRIX":
        matrix = values.reshape(size, size)
    else:
        lower = np.tri(size, k=0 if diagonal else -1, dtype=np.bool_)
        matrix = np.zeros((size, size))
        matrix[lower.T if upper else lower] = values
        matrix = matrix + matrix.T
    np.fill_diagonal(matrix, 0)  # asymmetric files keep junk there
    if (matrix < 0).any():
        raise row_of(section.rows, int((values == matrix.min()).argmax())).fault(
            f"the distance {matrix.min():g} is negative. Use 0 or more.",
            f"la distancia {matrix.min():g} es negativa. Use 0 o más.",
        )
    return matrix


def _in_file_order(matrix: Floats, nodes: Nodes) -> Floats:
    """With nodes numbered 1 to n, row k is node k's wherever it is listed. Otherwise rows follow the list."""
    listed, regular = list(nodes.positions), list(range(1, nodes.size + 1))
    if listed == regular or sorted(listed) != regular:
        return matrix
    order = np.array(listed) - 1
    return matrix[np.ix_(order, order)]
