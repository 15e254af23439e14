"""TSPLIB (Reinelt, 1991) and its descendants: CVRPLIB, GTSPLIB, family and generalised files, PyVRP and OptaPlanner."""

from __future__ import annotations

import math
import re
from typing import Any

import numpy as np

from hormiga.formats.parsing.rows import number_nodes
from hormiga.formats.parsing.source import Source
from hormiga.formats.routing.benchmarks.tsplib import backhauls, families, fleet
from hormiga.formats.routing.benchmarks.tsplib.document import Document, Section, lacks
from hormiga.formats.routing.benchmarks.tsplib.nodes import Nodes, geometry
from hormiga.routing.metric import Floats
from hormiga.routing.problem import Family, RoutingProblem
from hormiga.text import Text

_TOURS = ("TSP", "ATSP", "FTSP", "GTSP", "AGTSP", "TSPTW")
_RICH = ("SDVRPTW", "MTVRP", "MTVRPTW", "MTVRPTWR", *backhauls.TYPES)
_LOADED = ("CVRP", "ACVRP", "DCVRP", "CVRPTW", "GVRP", "FVRP", "SDVRP", "HFVRP", "HVRP", *_RICH)
_TYPES = (*_TOURS, *_LOADED, "VRP", "VRPTW", "OVRP", "MDVRP", "MDVRPTW", "PCVRP", "PCVRPTW")
# These families say EUC_2D, but all their published values and solutions are for another rounding.
_ROUNDINGS = {"HFVRP": "exact", "MDVRPTW": "round3", "SDVRPTW": "round3", "PCVRPTW": "trunc1", "MTVRPTWR": "trunc1"}
_KNOWN = {
    *("NAME", "COMMENT", "TYPE", "DIMENSION", "VEHICLES", "DISTANCE", "SERVICE_TIME", "GVRP_SETS", "GTSP_SETS"),
    *("EDGE_WEIGHT_TYPE", "EDGE_WEIGHT_FORMAT", "EDGE_WEIGHT_UNIT_OF_MEASUREMENT"),
    *("NODE_COORD_TYPE", "DISPLAY_DATA_TYPE", "NODE_COORD_SECTION", "DISPLAY_DATA_SECTION", "EDGE_WEIGHT_SECTION"),
    *("DEMAND_SECTION", "DEPOT_SECTION", "TIME_WINDOW_SECTION", "SERVICE_TIME_SECTION", "PRIZE_SECTION"),
    *("LINEHAUL_SECTION", "BACKHAUL_SECTION", "RELEASE_TIME_SECTION", backhauls.BOTH_WAYS),
    *families.SECTIONS,
    *fleet.LISTS,
    *fleet.FIELDS,
    *(f"{key}_SECTION" for key in fleet.FIELDS),
}
_SIGN = re.compile(r"(?im)^[ \t]*+(?:DIMENSION[ \t]*+:|(?:NODE_COORD|EDGE_WEIGHT|DEMAND)_SECTION\b)")
_TOUR = re.compile(r"(?im)^[ \t]*+TOUR_SECTION\b")
_DEMAND = Text("demand", "demanda")


def is_tour(source: Source) -> bool:
    return bool(_TOUR.search(source.head))


def recognises(source: Source) -> bool:
    return bool(_SIGN.search(source.head)) and not is_tour(source)


def read(source: Source) -> RoutingProblem:
    document = Document(source, _KNOWN)
    kind = document.choice("TYPE", _TYPES)
    if backhauls.lift(document):
        kind = "VRPB"
    nodes = Nodes(document)
    one_tour = kind in _TOURS or not (kind or document.first("DEMAND_SECTION"))
    space = geometry(document, nodes, plain=one_tour and "FAMILY_SECTION" in document.sections)
    depots = _depots(document, nodes)
    groups = families.read_families(document, nodes, depots)
    amounts = _amounts(document, nodes, groups)
    if section := document.first(backhauls.BOTH_WAYS):
        amounts |= backhauls.both_ways(section, nodes, kind, depots)
    _require_parts(document, kind, has_windows="close" in amounts)
    needs, skills = fleet.site_dependence(document, nodes, depots)
    vehicles = fleet.in_true_units(document, fleet.read_fleet(document, nodes, depots, one_tour, skills))
    notes = _rounding_notes(space, kind)
    if kind in _ROUNDINGS and document.word("EDGE_WEIGHT_TYPE") == "EUC_2D":
        space["rounding"] = _ROUNDINGS[kind]
        notes = [_family_rounding(kind)]
    return RoutingProblem(
        name=document.keys["NAME"].text if document.word("NAME") else source.stem,
        ids=tuple(map(str, nodes.positions)),
        depots=depots,
        families=groups,
        fleet=vehicles,
        split=kind == "SDVRP",
        open_routes=kind == "OVRP",
        collections="backhaul" if kind in ("VRPB", "VRPBTW") else "mixed",
        needs=needs,
        notes=(*document.notes, *notes),
        **space,
        **amounts,
    )


def _require_parts(document: Document, kind: str, has_windows: bool) -> None:
    """What the header promises must follow, or a file cut short would pass for an easier problem."""
    has_capacity = "CAPACITY" in document.keys or "CAPACITY_SECTION" in document.sections
    has_sets = document.first(*families.SECTIONS)
    both_ways = document.first(backhauls.BOTH_WAYS)
    has_demand = both_ways or document.first("LINEHAUL_SECTION")
    wanted = {
        backhauls.BOTH_WAYS: kind == "PDPTW",
        "DEMAND_SECTION": (kind in _LOADED or has_capacity) and kind not in _TOURS and not has_demand,
        "BACKHAUL_SECTION": kind in backhauls.TYPES and not both_ways,
        "RELEASE_TIME_SECTION": kind == "MTVRPTWR",
        fleet.RELOADS: kind.startswith("MT"),
        fleet.ALLOWED: kind == "SDVRPTW",
        "CAPACITY": (kind in _LOADED or "GVRP_SETS" in document.keys) and not has_capacity,
        "TIME_WINDOW_SECTION": "TW" in kind and not has_windows,
        "PRIZE_SECTION": kind.startswith("PC"),
        "FAMILY_SECTION": kind in ("FTSP", "FVRP"),
        "GVRP_SET_SECTION": (kind == "GVRP" or "GVRP_SETS" in document.keys) and not has_sets,
        "GTSP_SET_SECTION": (kind.endswith("GTSP") or "GTSP_SETS" in document.keys) and not has_sets,
    }
    for name, is_wanted in wanted.items():
        if is_wanted and name not in document.sections:
            raise lacks(name)


def _depots(document: Document, nodes: Nodes) -> tuple[int, ...]:
    section = document.first("DEPOT_SECTION")
    if section is None:
        return () if "GTSP_SET_SECTION" in document.sections else (0,)
    depots = {nodes.find(row, word) for row, word in section.words() if word != "-1"}
    if not depots:
        raise section.heading.fault(
            "DEPOT_SECTION names no depot. Give its node number.", "DEPOT_SECTION está vacía. Indique el nodo."
        )
    return tuple(sorted(depots))


def _amounts(document: Document, nodes: Nodes, groups: tuple[Family, ...]) -> dict[str, Any]:
    """The problem's fields that hold a value per place."""
    fields: dict[str, Any] = {"service": np.full(nodes.size, document.amount("SERVICE_TIME", 0))}
    if section := document.first("DEMAND_SECTION", "LINEHAUL_SECTION"):
        if "GVRP_SET_SECTION" in document.sections and len(section.rows) != nodes.size:
            fields["demand"] = _demand_per_set(section, nodes.size, groups)
        elif section.rows and len(section.rows[0].words) == 5:
            fields |= _demand_with_times(section, nodes)
        else:
            fields["demand"] = nodes.column(section, _DEMAND)
    if section := document.first("SERVICE_TIME_SECTION"):
        fields["service"] = nodes.column(section, Text("service time", "tiempo de servicio"))
    if section := document.first("TIME_WINDOW_SECTION"):
        windows = np.zeros((2, nodes.size))
        for place, row, words in nodes.values(section, 2, Text("opens, closes", "abre, cierra")):
            windows[:, place] = row.window(*words)
        fields["open"], fields["close"] = windows
    if section := document.first("RELEASE_TIME_SECTION"):
        fields["ready"] = nodes.column(section, Text("release time", "hora de disponibilidad"))
    if section := document.first("BACKHAUL_SECTION"):
        fields |= backhauls.collected(section, nodes, fields.get("demand", np.zeros(nodes.size)))
    if section := document.first("PRIZE_SECTION"):
        fields["prize"] = nodes.column(section, Text("prize", "premio"))
        fields["optional"] = fields["prize"] > 0
    return fields


def _demand_with_times(section: Section, nodes: Nodes) -> dict[str, Floats]:
    """OptaPlanner's rows: node, demand, ready time, due time, service time."""
    table = np.zeros((4, nodes.size))
    meaning = Text("demand, opens, closes, service time", "demanda, abre, cierra, servicio")
    for place, row, (demand, opens, closes, service) in nodes.values(section, 4, meaning):
        table[:, place] = row.amount(demand), *row.window(opens, closes), row.amount(service)
    return dict(zip(("demand", "open", "close", "service"), table, strict=True))


def _demand_per_set(section: Section, size: int, groups: tuple[Family, ...]) -> Floats:
    """Whichever member is visited receives its set's demand."""
    members = {family.name: list(family.members) for family in groups}
    demand = np.zeros(size)
    for label, row in zip(number_nodes(section.expect(len(groups), families.SETS)), section.rows, strict=True):
        if str(label) not in members:
            raise row.fault(f"there is no set {label}. Correct it.", f"no existe el conjunto {label}. Corríjalo.")
        demand[members[str(label)]] = row.amount(row.fields(2, Text("set, demand", "conjunto, demanda"))[1])
    return demand


def _family_rounding(kind: str) -> Text:
    rounding = _ROUNDINGS[kind]
    return Text(
        f"Files of TYPE {kind} are published for rounding {rounding}, so that is their default. "
        "For TSPLIB's whole numbers, choose rounding round.",
        f"Los archivos de TYPE {kind} se publican para el redondeo {rounding}, que es su valor por defecto. "
        "Para los enteros de TSPLIB, elija el redondeo round.",
    )


def _rounding_notes(space: dict[str, Any], kind: str) -> list[Text]:
    """Warns where whole-number legs, which TSPLIB prescribes, are probably not what the file's author meant."""
    if space["rounding"] != "round" or space["metric"] != "euclidean":
        return []
    points = space["coordinates"]
    spacing = np.ptp(points, axis=0).max() / math.sqrt(len(points))
    if (spacing < 3 and (points % 1).any()) or kind.endswith("TW"):
        en = "Each leg is rounded to a whole number, as TSPLIB says. Such files often mean rounding exact or trunc1."
        es = "Cada tramo se redondea a un entero, según TSPLIB. Estos archivos suelen pedir redondeo exact o trunc1."
        return [Text(en, es)]
    return []
