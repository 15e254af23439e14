"""Families in TSPLIB files: blocks of consecutive nodes with a quota, or listed sets of which one node is visited."""

from __future__ import annotations

from hormiga.formats.parsing.rows import Row, number_nodes
from hormiga.formats.routing.benchmarks.tsplib.document import Document, Section
from hormiga.formats.routing.benchmarks.tsplib.nodes import Nodes
from hormiga.routing.problem import Family
from hormiga.text import Text

SETS = Text("sets", "conjuntos")
SECTIONS = ("FAMILY_SECTION", "GVRP_SET_SECTION", "GTSP_SET_SECTION", "MUTUALLY_EXCLUSIVE_GROUP_SECTION")


def read_families(document: Document, nodes: Nodes, depots: tuple[int, ...]) -> tuple[Family, ...]:
    given = [document.sections[name] for name in SECTIONS if name in document.sections]
    if len(given) > 1:
        raise given[1].heading.fault(
            f"{given[1].name} and {given[0].name} both define families. Keep one.",
            f"{given[1].name} y {given[0].name} definen familias. Deje una.",
        )
    if not given:
        return ()
    if given[0].name == "FAMILY_SECTION":
        return _blocks(given[0], sorted(set(range(nodes.size)) - set(depots)))
    return _sets(document, given[0], nodes, depots)


def _blocks(section: Section, stops: list[int]) -> tuple[Family, ...]:
    totals, *lines = section.rows or [Row(section.heading.line, "")]
    count, total = map(totals.whole, totals.fields(2, Text("families, total visits", "familias, visitas en total")))
    families: list[Family] = []
    start = 0
    for row in lines:
        size, visits = map(row.whole, row.fields(2, Text("size, visits", "tamaño, visitas")))
        families.append(Family(tuple(stops[start : start + size]), visits, str(len(families) + 1)))
        start += size
    visits = sum(family.visits for family in families)
    if (count, total, len(stops)) != (len(families), visits, start):
        raise totals.fault(
            f"expected {count} families with {total} visits over {len(stops)} stops, but the rows below give "
            f"{len(families)} families with {visits} visits over {start}. Make them agree.",
            f"se esperaban {count} familias con {total} visitas en {len(stops)} paradas, pero las filas siguientes dan "
            f"{len(families)} familias con {visits} visitas en {start}. Hágalas coincidir.",
        )
    return tuple(families)


def _sets(document: Document, section: Section, nodes: Nodes, depots: tuple[int, ...]) -> tuple[Family, ...]:
    complete = section.name != "MUTUALLY_EXCLUSIVE_GROUP_SECTION"
    lines = _unwrapped(section) if complete else section.rows
    count = document.whole("GVRP_SETS") or document.whole("GTSP_SETS") or len(lines)
    labels = number_nodes(Section(section.name, section.heading, lines).expect(count, SETS))
    taken, families = set(depots), []
    for label, row in zip(labels, lines, strict=True):
        members = []
        for word in row.text.removesuffix("-1").split()[1:]:
            members.append(nodes.find(row, word))
            if members[-1] in taken:
                raise row.fault(
                    f"node {word} is a depot, or is already in a set. Remove it from this one.",
                    f"el nodo {word} es un depósito o ya está en un conjunto. Quítelo de este.",
                )
            taken.add(members[-1])
        families.append(Family(tuple(sorted(members)), 1, str(label)))
    if complete and len(taken) < nodes.size:
        node = next(node for node, position in nodes.positions.items() if position not in taken)
        raise section.heading.fault(
            f"node {node} is in no set. Add it to one.", f"el nodo {node} no está en ningún conjunto. Agréguelo a uno."
        )
    return tuple(families)


def _unwrapped(section: Section) -> list[Row]:
    """A row per set, where each set ends at -1 however the lines wrap."""
    if not any(word == "-1" for _, word in section.words()):
        return section.rows
    sets: list[Row] = []
    words: list[str] = []
    for row, word in (*section.words(), (section.rows[-1], "-1")):
        if word != "-1":
            words.append(word)
        elif words:
            sets.append(Row(row.line, " ".join(words)))
            words = []
    return sets
