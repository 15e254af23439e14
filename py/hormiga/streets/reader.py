"""Sifts a map file into an `Extract`, holding no more than lies within the wanted area."""

from __future__ import annotations

from collections.abc import Iterator
from typing import IO, NamedTuple

import numpy as np

from hormiga.arrays import Floats, Indices, Mask
from hormiga.streets.extract import NAME_KEY, PLACE_KEYS, Extract, Lines, Place, Restriction, settlement
from hormiga.streets.geometry import UNITS, Box
from hormiga.streets.limits import limit
from hormiga.streets.osm.elements import NODE, WAY, Nodes, Relations, Tags, Ways
from hormiga.streets.osm.file import groups
from hormiga.streets.ragged import Ints, find, offsets, owners, select
from hormiga.streets.steps import Steps

MAX_NODES = 8_000_000
MAX_TAGGED = 1_200_000  # roads, addresses and places

_WORLD = Box(-180, -90, 180, 90)
_NODE_MARKS = frozenset({"barrier", "highway", "addr:housenumber", "addr:housename", "name"})
_LINE_MARKS = frozenset({"highway", "route", "addr:interpolation", "natural", "waterway", "landuse"})
_WAY_MARKS = _NODE_MARKS - {"barrier"} | _LINE_MARKS
_KEYS = frozenset({
    *PLACE_KEYS, *_WAY_MARKS, "barrier", "bollard", "kerb", "locked", "ref", "brand", "population", "postal_code",
    "addr:street", "addr:place", "addr:postcode", "addr:city", "addr:suburb", "addr:hamlet", "type", "except", "area",
    "access", "vehicle", "motor_vehicle", "motorcar", "bicycle", "foot", "motorroad", "impassable", "junction",
    "service", "surface", "tracktype", "smoothness", "duration", "tunnel", "bridge", "maxspeed", "maxspeed:forward",
    "maxspeed:backward", "maxspeed:advisory", "maxspeed:type", "source:maxspeed", "traffic_signals:direction",
    "direction", "lanes", "width",
})  # fmt: skip
_KEY_STARTS = ("oneway", "cycleway", "restriction", "access:", "vehicle:", "motor_vehicle:", "motorcar:", "bicycle:")
_WATERWAYS = ("river", "canal", "stream")


def read_extract(file: IO[bytes], box: Box | None = None) -> Steps[Extract]:
    """All that the file has within `box`. A file whose ways come before their nodes is gone through twice."""
    nodes, ways = _NodeSieve(box or _WORLD), _WaySieve()
    relations: list[_Relation] = []
    is_ordered, share = True, 0.0
    for done, group in groups(file):
        if isinstance(group, Nodes):
            is_ordered &= not (nodes.add(group) and (ways.has_begun or ways.was_searched))
        elif is_ordered and isinstance(group, Ways):
            ways.add(group, nodes)
        elif is_ordered and isinstance(group, Relations):
            relations += _relations(group, ways.has(group.refs) | (nodes.rows(group.refs) >= 0))
        is_ordered &= not (isinstance(group, Ways) and ways.was_searched)
        share = done if is_ordered else share
        yield 0.95 * (share + done) / 2
    if not is_ordered:
        ways, relations = _WaySieve(), []
        for done, group in groups(file):
            if isinstance(group, Ways):
                ways.add(group, nodes)
            elif isinstance(group, Relations):
                relations += _relations(group, np.ones(len(group.refs), np.bool_))
                limit(len(relations), MAX_TAGGED)
            yield 0.95 * (1 + share + done * (1 - share)) / 2
    return _Assembly(nodes, ways, relations).extract()


def read_settlements(file: IO[bytes]) -> Steps[list[Place]]:
    """The towns and villages of a file of any size, as its nodes mark them."""
    found: list[Place] = []
    for done, group in groups(file):
        if isinstance(group, Nodes) and len(group.tags.keys):
            chosen = np.flatnonzero(group.tags.having(frozenset({"place"})) & _WORLD.holds(group.positions / UNITS))
            tagged = zip(group.tags.of(chosen, _is_wanted), (group.positions[chosen] / UNITS).tolist(), strict=True)
            found += filter(None, (settlement(tags, *point) for tags, point in tagged))
            limit(len(found), MAX_TAGGED)
        yield done
    return found


def _is_wanted(key: str) -> bool:
    return key in _KEYS or key.startswith(_KEY_STARTS) or bool(NAME_KEY.fullmatch(key))


class _NodeSieve:
    def __init__(self, box: Box) -> None:
        self._box = box
        self._ids, self._positions = [np.zeros(0, np.int64)], [np.zeros((0, 2), np.int32)]
        self._count = 0
        self.tags: dict[int, Tags] = {}  # by id

    def add(self, group: Nodes) -> bool:
        """Whether any of the group was kept."""
        inside = self._box.holds(group.positions / UNITS)
        if not inside.any():
            return False
        self._ids.append(group.ids[inside])
        self._positions.append(group.positions[inside].astype(np.int32))
        chosen = np.flatnonzero(inside & group.tags.having(_NODE_MARKS))
        self.tags.update(zip(group.ids[chosen].tolist(), group.tags.of(chosen, _is_wanted), strict=True))
        self._count += len(self._ids[-1])
        limit(self._count, MAX_NODES)
        limit(len(self.tags), MAX_TAGGED)
        return True

    def _gather(self) -> None:
        if len(self._ids) > 1:
            ids, positions = np.concatenate(self._ids), np.concatenate(self._positions)
            if not (ids[1:] > ids[:-1]).all():
                ids, first = np.unique(ids, return_index=True)
                positions = positions[first]
            self._ids, self._positions = [ids], [positions]

    def rows(self, ids: Ints) -> Indices:
        """Each node's row, or -1 if it was not kept. Adding nodes changes the rows."""
        self._gather()
        return find(self._ids[0], ids)

    def points(self, rows: Indices) -> Floats:
        self._gather()
        return self._positions[0][rows] / UNITS


class _WaySieve:
    """Every way that has a node in the area, even with no tags: a relation may yet name it."""

    def __init__(self) -> None:
        self.ids, self.sizes, self.rows = [np.zeros(0, np.int64)], [np.zeros(0, np.intp)], [np.zeros(0, np.int32)]
        self.tags: dict[int, Tags] = {}  # by id
        self.has_begun = self.was_searched = False
        self._count = 0
        self._ordered: Ints | None = None

    def add(self, group: Ways, nodes: _NodeSieve) -> None:
        self.has_begun = True
        rows = nodes.rows(group.refs)
        inside = np.diff(offsets(rows >= 0)[group.starts]) > 0
        if not inside.any():
            return
        starts, items = select(group.starts, np.flatnonzero(inside))
        self.ids.append(group.ids[inside])
        self.sizes.append(np.diff(starts))
        self.rows.append(rows[items].astype(np.int32))
        chosen = np.flatnonzero(inside & group.tags.having(_WAY_MARKS))
        self.tags.update(zip(group.ids[chosen].tolist(), group.tags.of(chosen, _is_wanted), strict=True))
        self._count += len(items)
        limit(self._count, 2 * MAX_NODES)
        limit(len(self.tags) + len(nodes.tags), MAX_TAGGED)

    def has(self, ids: Ints) -> Mask:
        self.was_searched = True
        if self._ordered is None:
            self._ordered = np.sort(np.concatenate(self.ids))
        return find(self._ordered, ids) >= 0


class _Relation(NamedTuple):
    id: int
    tags: Tags
    members: list[tuple[int, int, str]]  # kind, id and role

    def named(self, kind: int, *roles: str) -> list[int]:
        return [ref for its_kind, ref, role in self.members if its_kind == kind and role in roles]


def _relations(group: Relations, is_near: Mask) -> Iterator[_Relation]:
    """The relations that matter, among those with a member that may be in the area."""
    touching = np.unique(owners(group.starts)[is_near])
    for at, tags in zip(touching.tolist(), group.tags.of(touching, _is_wanted), strict=True):
        kind = tags.get("type", "")
        is_outline = kind == "multipolygon" and (_is_lake(tags) or _is_spot(tags))
        if is_outline or kind.startswith("restriction") or kind == "associatedStreet":
            span, words = slice(*group.starts[at : at + 2]), group.tags.words()
            roles = [words[role] for role in group.roles[span].tolist()]
            members = zip(group.kinds[span].tolist(), group.refs[span].tolist(), roles, strict=True)
            yield _Relation(int(group.ids[at]), tags, list(members))


def _is_lake(tags: Tags) -> bool:
    return tags.get("natural") == "water" or tags.get("waterway") == "riverbank" or tags.get("landuse") == "reservoir"


def _is_spot(tags: Tags) -> bool:
    if "addr:housenumber" in tags or "addr:housename" in tags:
        return True
    return "name" in tags and not tags.keys().isdisjoint(PLACE_KEYS)


def _is_road(tags: Tags) -> bool:
    return "highway" in tags or tags.get("route") in ("ferry", "shuttle_train")


def _is_numbering(tags: Tags) -> bool:
    return "addr:interpolation" in tags


def _is_waterway(tags: Tags) -> bool:
    return (tags.get("waterway") in _WATERWAYS and "tunnel" not in tags) or tags.get("natural") == "coastline"


def _rings(pieces: list[list[int]]) -> Iterator[list[int]]:
    """Pieces of an outline, joined end to end where they meet."""
    ends: dict[int, list[int]] = {}
    for at, piece in enumerate(pieces):
        for end in (piece[0], piece[-1]):
            ends.setdefault(end, []).append(at)
    left = set(range(len(pieces)))
    for first, ring in enumerate(pieces):
        if first not in left:
            continue
        left.remove(first)
        for _ in range(2):
            while ring[-1] != ring[0] and (following := [at for at in ends[ring[-1]] if at in left]):
                left.remove(following[0])
                piece = pieces[following[0]]
                ring = ring + (piece[1:] if piece[0] == ring[-1] else piece[-2::-1])
            ring = ring[::-1]
        yield ring


class _Assembly:
    """Puts together what the sieves kept, once the whole file is read."""

    def __init__(self, nodes: _NodeSieve, ways: _WaySieve, relations: list[_Relation]) -> None:
        self._nodes, self._tags, self._relations = nodes, ways.tags, relations
        self._linear = {way: tags for way, tags in ways.tags.items() if not _LINE_MARKS.isdisjoint(tags)}
        self._ids, self._first = np.unique(np.concatenate(ways.ids), return_index=True)
        self._starts, self._rows = offsets(np.concatenate(ways.sizes)), np.concatenate(ways.rows)

    def extract(self) -> Extract:
        self._name_houses()
        roads, numbers, waterways = (
            self._lines([way for way, tags in self._linear.items() if test(tags)])
            for test in (_is_road, _is_numbering, _is_waterway)
        )
        layers = [roads, numbers, waterways, self._lakes()]
        used = np.unique(np.concatenate([lines.nodes for lines in layers])).astype(np.int64)
        roads, numbers, waterways, lakes = (
            Lines(lines.ids, lines.starts, find(used, lines.nodes.astype(np.int64)), lines.tags) for lines in layers
        )

        def renumbered(ids: list[int]) -> list[int]:
            return find(used, self._nodes.rows(np.array(ids, np.int64)).astype(np.int64)).tolist()

        tagged = zip(renumbered(list(self._nodes.tags)), self._nodes.tags.values(), strict=True)
        node_tags = {node: tags for node, tags in tagged if node >= 0}
        restrictions = [
            Restriction([start, *relation.named(WAY, "via"), end], via, relation.tags)
            for relation in self._relations
            if relation.tags["type"].startswith("restriction")
            for via in renumbered(relation.named(NODE, "via")[:1]) or [-1]
            for start in relation.named(WAY, "from")[:8]
            for end in relation.named(WAY, "to")[:8]
        ]
        points = self._nodes.points(used.astype(np.intp))
        return Extract(points, node_tags, roads, restrictions, numbers, waterways, lakes, *self._spots())

    def _name_houses(self) -> None:
        """Gives its street to each house that has one only through a relation."""
        for relation in self._relations:
            if relation.tags["type"] == "associatedStreet" and "name" in relation.tags:
                for kind, tags in ((NODE, self._nodes.tags), (WAY, self._tags)):
                    for house in relation.named(kind, "house", "address"):
                        tags.get(house, {}).setdefault("addr:street", relation.tags["name"])

    def _members(self, ids: list[int]) -> tuple[Indices, Indices]:
        """The offsets and the nodes of those of these ways that were kept. An absent node is -1."""
        at = find(self._ids, np.array(ids, np.int64))
        starts, items = select(self._starts, self._first[at[at >= 0]])
        return starts, self._rows[items].astype(np.intp)

    def _lines(self, ids: list[int]) -> Lines:
        """Ways, cut where a node is absent."""
        starts, rows = self._members(ids)
        way = owners(starts)
        fresh = np.ones(len(rows), np.bool_)
        fresh[1:] = (rows[1:] != rows[:-1]) | (way[1:] != way[:-1])
        rows, way = rows[fresh], way[fresh]
        joined = (way[1:] == way[:-1]) & (rows[1:] >= 0) & (rows[:-1] >= 0)
        before, after = np.append(False, joined)[: len(rows)], np.append(joined, False)[: len(rows)]
        kept = before | after
        first = np.flatnonzero(~before[kept])
        pieces = np.array(ids, np.int64)[way[kept][first]]
        bounds = np.append(first, kept.sum()).astype(np.intp)
        return Lines(pieces, bounds, rows[kept], [self._tags[way] for way in pieces.tolist()])

    def _lakes(self) -> Lines:
        outlines = [(-each.id, each.tags, each.named(WAY, "outer", "inner", "")) for each in self._relations]
        outlines = [outline for outline in outlines if _is_lake(outline[1])]
        taken = {way for _, _, ways in outlines for way in ways}
        outlines += [(way, tags, [way]) for way, tags in self._linear.items() if _is_lake(tags) and way not in taken]
        rings = []
        for lake, tags, ways in outlines:
            starts, rows = self._members(ways)
            pieces = [piece[piece >= 0].tolist() for piece in np.split(rows, starts[1:-1]) if len(piece)]
            rings += [(lake, tags, ring) for ring in _rings(pieces) if len(ring) > 2]
        return Lines(
            np.array([lake for lake, _, _ in rings], np.int64),
            offsets([len(ring) for _, _, ring in rings]),
            np.array([node for _, _, ring in rings for node in ring], np.intp),
            [tags for _, tags, _ in rings],
        )

    def _spots(self) -> tuple[Floats, list[Tags]]:
        nodes = {node: tags for node, tags in self._nodes.tags.items() if _is_spot(tags)}
        ways = {way: tags for way, tags in self._tags.items() if _is_spot(tags) and _is_outline(tags)}
        points = [self._nodes.points(self._nodes.rows(np.array(list(nodes), np.int64)))]
        points.append(self._middles(*self._members(list(ways))))
        tags = [*nodes.values(), *ways.values()]
        for relation in self._relations:
            if relation.tags["type"] == "multipolygon" and _is_spot(relation.tags):
                _, rows = self._members(relation.named(WAY, "outer", ""))
                if len(rows):
                    points.append(self._middles(offsets([len(rows)]), rows))
                    tags.append(relation.tags)
        return np.concatenate(points), tags

    def _middles(self, starts: Indices, rows: Indices) -> Floats:
        """The mean of each outline's corners."""
        counts = rows >= 0
        first, last = starts[:-1], starts[1:] - 1
        counts[last[(rows[first] == rows[last]) & (last > first)]] = False
        way, points = owners(starts)[counts], self._nodes.points(rows[counts])
        sums = np.stack([np.bincount(way, axis, len(first)) for axis in points.T], axis=1)
        return np.round(sums / np.bincount(way, minlength=len(first))[:, None], 7)


def _is_outline(tags: Tags) -> bool:
    """Whether a way's middle stands for it, as a building's does and a street's does not."""
    if "building" in tags or tags.get("area") == "yes":
        return True
    return not (_is_road(tags) or _is_numbering(tags) or tags.get("railway", "station") != "station")
