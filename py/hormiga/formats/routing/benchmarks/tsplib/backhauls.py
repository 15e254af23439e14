"""What is picked up, in the dialects of PyVRP, of LKH-3 and of Queiroga and others (2020)."""

from __future__ import annotations

from typing import Any

import numpy as np

from hormiga.formats.parsing.rows import Row
from hormiga.formats.routing.benchmarks.pickups import paired
from hormiga.formats.routing.benchmarks.tsplib.document import Document, Section
from hormiga.formats.routing.benchmarks.tsplib.nodes import Nodes
from hormiga.routing.metric import Floats
from hormiga.text import Text

BOTH_WAYS = "PICKUP_AND_DELIVERY_SECTION"
TYPES = ("VRPB", "VRPBTW", "MVRPB", "VRPSPD", "VRPSPDTW", "PDPTW")

_NEVER = 1e7  # the closing time with which LKH-3 says that there is no window
_COLUMNS = Text(
    "demand, opens, closes, service time, pickup, delivery", "demanda, abre, cierra, servicio, recogida, entrega"
)


def lift(document: Document) -> bool:
    """Rewrites coordinate rows `node kind x y` as plain ones and a list of backhauls, and says whether it did."""
    points = document.first("NODE_COORD_SECTION")
    if not points or document.word("EDGE_WEIGHT_TYPE") != "EUC_2D" or document.first("BACKHAUL_SECTION"):
        return False
    table = [(row.line, row.words) for row in points.rows]
    kinds = [words[1] if len(words) == 4 else "" for _, words in table]
    if kinds[:1] != ["-1"] or not set(kinds[1:]) <= {"0", "1"}:
        return False
    points.rows = [Row(line, f"{node} {x} {y}") for line, (node, _, x, y) in table]
    listed = [Row(line, words[0]) for line, words in table if words[1] == "1"]
    end = Row(points.heading.line, "-1")
    document.sections["BACKHAUL_SECTION"] = Section("BACKHAUL_SECTION", points.heading, [*listed, end])
    return True


def collected(section: Section, nodes: Nodes, demand: Floats) -> dict[str, Floats]:
    """The section gives each node's amount, or lists up to a -1 the nodes whose demand is collected."""
    words = list(section.words())
    if not words or words[-1][1] != "-1":
        return {"collect": nodes.column(section, Text("amount collected", "cantidad recogida"))}
    listed = np.isin(np.arange(nodes.size), [nodes.find(row, word) for row, word in words[:-1]])
    return {"demand": np.where(listed, 0.0, demand), "collect": np.where(listed, demand, 0.0)}


def both_ways(section: Section, nodes: Nodes, kind: str, depots: tuple[int, ...]) -> dict[str, Any]:
    """The last two columns are the partner's number under PDPTW, and amounts under the other types."""
    by_place = {place: (row, words) for place, row, words in nodes.values(section, 6, _COLUMNS)}
    tasks = [by_place[place] for place in range(nodes.size)]
    if kind == "PDPTW":
        return paired(tasks, nodes.positions, depots)
    if kind not in ("VRPSPD", "VRPSPDTW", "MVRPB"):
        raise section.heading.fault(
            f"the meaning of {section.name} depends on TYPE. Use PDPTW, VRPSPD, VRPSPDTW or MVRPB.",
            f"el sentido de {section.name} depende de TYPE. Use PDPTW, VRPSPD, VRPSPDTW o MVRPB.",
        )
    table = np.array([(*row.window(*words[1:3]), *map(row.amount, words[3:])) for row, words in tasks]).T
    fields = dict(zip(("open", "close", "service", "collect", "demand"), table, strict=True))
    if kind != "VRPSPDTW" and (fields["close"] == _NEVER).all():
        del fields["close"]
    return fields
