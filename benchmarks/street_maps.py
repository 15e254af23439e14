"""Writes invented .osm.pbf files of any size, for `streets.py` and the tests."""

from __future__ import annotations

import io
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import islice, pairwise
from typing import IO, NamedTuple

import numpy as np

from hormiga.arrays import Floats
from hormiga.streets.geometry import DEGREE, UNITS
from hormiga.streets.osm.elements import Tags
from hormiga.streets.ragged import Ints

BLOCK = 100.0  # metres between the streets of a grid
_PER_GROUP = 8000

Way = tuple[int, Sequence[int], Tags]
Relation = tuple[int, Sequence[tuple[int, int, str]], Tags]  # each member is a kind, an id and a role


@lru_cache(maxsize=1 << 12)
def varint(value: int) -> bytes:
    value &= (1 << 64) - 1
    octets = bytearray()
    while value > 127:
        octets.append(value & 127 | 128)
        value >>= 7
    return bytes(octets) + bytes([value])


def field(number: int, value: int | bytes) -> bytes:
    if isinstance(value, int):
        return varint(number << 3) + varint(value)
    return varint(number << 3 | 2) + varint(len(value)) + value


def _differences(values: Sequence[int]) -> bytes:
    steps = (after - before for before, after in pairwise((0, *values)))
    return b"".join(varint(step << 1 ^ step >> 63) for step in steps)


def _many_differences(values: Ints) -> bytes:
    steps = np.diff(values, prepend=0)
    rest = (steps << 1 ^ steps >> 63)[:, None] >> 7 * np.arange(9)
    is_used = (rest > 0) | (np.arange(9) == 0)
    return (rest & 127 | (rest > 127) << 7)[is_used].astype(np.uint8).tobytes()


class Writer:
    """Writes elements in the order in which they are given."""

    def __init__(self, file: IO[bytes], is_packed: bool = True) -> None:
        self._file, self._is_packed = file, is_packed
        self._words = {"": 0}
        self.blob(b"OSMHeader", field(4, b"OsmSchema-V0.6") + field(4, b"DenseNodes"))

    def blob(self, kind: bytes, data: bytes) -> None:
        blob = field(2, len(data)) + field(3, zlib.compress(data, 1)) if self._is_packed else field(1, data)
        header = field(1, kind) + field(3, len(blob))
        self._file.write(len(header).to_bytes(4, "big") + header + blob)

    def _spelt(self, words: Iterable[str]) -> bytes:
        return b"".join(varint(self._words.setdefault(word, len(self._words))) for word in words)

    def _block(self, group: bytes) -> None:
        table, self._words = b"".join(field(1, word.encode()) for word in self._words), {"": 0}
        self.blob(b"OSMData", field(1, table) + field(2, group))

    def nodes(self, ids: Ints, points: Floats, tags: Mapping[int, Tags]) -> None:
        for first in range(0, len(ids), _PER_GROUP):
            some = slice(first, first + _PER_GROUP)
            lon, lat = np.rint(points[some] * UNITS).astype(np.int64).T
            pairs = b"".join(
                self._spelt(sum(tags[node].items(), ())) + b"\0" if node in tags else b"\0"
                for node in ids[some].tolist()
            )
            columns = (field(number, _many_differences(each)) for number, each in ((1, ids[some]), (8, lat), (9, lon)))
            self._block(field(2, b"".join(columns) + field(10, pairs)))

    def _tagged(self, number: int, tags: Tags) -> bytes:
        return field(1, number) + field(2, self._spelt(tags)) + field(3, self._spelt(tags.values()))

    def ways(self, ways: Iterable[Way]) -> None:
        rest = iter(ways)
        while some := list(islice(rest, _PER_GROUP)):
            encoded = (self._tagged(way, tags) + field(8, _differences(refs)) for way, refs, tags in some)
            self._block(b"".join(field(3, each) for each in encoded))

    def relations(self, relations: Iterable[Relation]) -> None:
        group = b""
        for number, members, tags in relations:
            kinds, refs, roles = zip(*members, strict=True)
            lists = field(8, self._spelt(roles)) + field(9, _differences(refs)) + field(10, bytes(kinds))
            group += field(4, self._tagged(number, tags) + lists)
        self._block(group)


class Grid(NamedTuple):
    """A square town in which every crossing is a junction, with avenues, one-way streets and numbered houses."""

    name: str
    corner: tuple[float, float]
    side: int  # streets each way
    houses: int = 0  # to a block
    first_id: int = 1 << 33

    def points(self, blocks: Floats) -> Floats:
        return self.corner + blocks * BLOCK / DEGREE / (np.cos(np.radians(self.corner[1])), 1)

    def write_nodes(self, writer: Writer) -> None:
        rng = np.random.default_rng(self.first_id)
        crossings = np.indices((self.side, self.side)).reshape(2, -1).T
        middles = crossings.repeat(self.houses, axis=0) + rng.uniform(0.2, 0.8, (len(crossings) * self.houses, 2))
        corners = (middles[:, None] + 0.05 * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])).reshape(-1, 2)
        blocks = np.vstack((crossings, corners, [(self.side / 2, self.side / 2)]))
        ids = self.first_id + np.arange(len(blocks), dtype=np.int64)
        points = self.points(blocks + rng.normal(0, 0.02, blocks.shape))
        writer.nodes(ids, points, {int(ids[-1]): {"place": "city", "name": self.name}})

    def ways(self) -> Iterator[Way]:
        side, way = self.side, self.first_id
        for line in range(side):
            for word, start, step in (("Street", line * side, 1), ("Avenue", line, side)):
                tags = {"highway": "residential" if line % 8 else "secondary", "name": f"{word} {line}"}
                tags |= {"oneway": "yes" if line % 8 == 3 else "-1"} if line % 8 in (3, 4) else {}
                nodes = range(self.first_id + start, self.first_id + start + side * step, step)
                for first in range(0, side - 1, 3):
                    yield (way := way + 1), nodes[first : first + 4], tags
        for house in range(side * side * self.houses):
            first, (street, number) = self.first_id + side * side + 4 * house, divmod(house, side * self.houses)
            address = {} if house % 3 else {"addr:street": f"Street {street}", "addr:housenumber": str(number + 1)}
            yield (way := way + 1), (*range(first, first + 4), first), {"building": "yes", **address}


def write(file: IO[bytes], towns: Sequence[Grid]) -> None:
    """A town that is listed again is written again, at no cost, which makes a file as large as is wanted."""
    Writer(file)
    parts: dict[Grid, tuple[bytes, bytes]] = {}
    for town in dict.fromkeys(towns):
        writer = Writer(own := io.BytesIO())
        start = own.tell()
        town.write_nodes(writer)
        middle = own.tell()
        writer.ways(town.ways())
        parts[town] = own.getvalue()[start:middle], own.getvalue()[middle:]
    file.writelines(parts[town][kind] for kind in (0, 1) for town in towns)
