"""The .osm.pbf format. Field numbers are those of OpenStreetMap's fileformat.proto and osmformat.proto."""

from __future__ import annotations

import os
import zlib
from collections.abc import Callable, Iterator
from functools import cache
from typing import IO

import numpy as np

from hormiga.arrays import Indices
from hormiga.streets.osm import elements
from hormiga.streets.osm.elements import Group, Nodes, Relations, TagTable, Ways
from hormiga.streets.osm.protobuf import Messages, fields, integer, message, packed, running, signed
from hormiga.streets.ragged import Ints
from hormiga.text import InputError, Text

MAX_BLOCK = 32 << 20  # the format's own limit, packed or not
_MAX_HEADER = 64 << 10
_UNDERSTOOD = {b"OsmSchema-V0.6", b"DenseNodes", b"LocationsOnWays"}
_PLAIN, _DENSE, _WAY, _RELATION = 1, 2, 3, 4


def recognises(start: bytes) -> bool:
    return start[:2] == b"\0\0" and b"\x0a\x09OSMHeader" in start


def require_whole(file: IO[bytes], size: int) -> None:
    """Hops from block to block, so that an unfinished download is refused before any work is done."""
    for _, length in _headers(file):
        if file.seek(length, os.SEEK_CUR) > size:
            raise elements.cut_short()


def groups(file: IO[bytes], most_bytes: int) -> Iterator[Group]:
    """The file's elements. Its blocks may inflate to `most_bytes` in all."""
    for count, (kind, length) in enumerate(_headers(file), 1):
        try:
            data = _inflated(_exactly(file, length))
            if (most_bytes := most_bytes - len(data)) < 0:
                raise elements.overblown()
            if kind == b"OSMHeader":
                _require_understood(data)
            elif kind == b"OSMData":
                yield from _Block(data).groups()
        except InputError:
            raise
        except (ValueError, LookupError, OverflowError, zlib.error):
            raise elements.damaged(f"block {count} cannot be read", f"no se puede leer el bloque {count}") from None


def _exactly(file: IO[bytes], length: int) -> bytes:
    data = file.read(length)
    if len(data) < length:
        raise elements.cut_short()
    return data


def _headers(file: IO[bytes]) -> Iterator[tuple[bytes, int]]:
    """Each block's kind and length. The caller reads or skips the block itself."""
    unreadable = elements.damaged("a block's heading cannot be read", "no se puede leer la cabecera de un bloque")
    while start := file.read(1):
        size = int.from_bytes(start + _exactly(file, 3), "big")
        if size > _MAX_HEADER:
            raise unreadable
        data = _exactly(file, size)
        try:
            header = message(data)
            kind, length = header[1], integer(header[3])
        except (ValueError, LookupError):
            raise unreadable from None
        if not 0 < length <= MAX_BLOCK:
            raise unreadable
        yield kind, length


def _unsupported(en: str, es: str) -> InputError:
    return InputError(
        Text(
            f"The street map {en}, which cannot be read here. Download an ordinary .osm.pbf extract.",
            f"El mapa de calles {es}, y no se puede leer aquí. Descargue un extracto .osm.pbf corriente.",
        )
    )


def _inflated(data: bytes) -> bytes:
    blob = message(data)
    if 1 in blob:
        return blob[1]
    if blob.keys() & {4, 5, 6, 7}:
        raise _unsupported("is packed with something other than zlib", "está comprimido con algo distinto de zlib")
    inflater = zlib.decompressobj()
    inflated = inflater.decompress(blob[3], MAX_BLOCK + 1)
    if len(inflated) > MAX_BLOCK:
        raise elements.overblown()
    if not inflater.eof:
        raise ValueError("an unfinished block")
    return inflated


def _require_understood(header: bytes) -> None:
    for needed in {header[start:end] for start, end in fields(header).get(4, ())} - _UNDERSTOOD:
        name = needed[:40].decode(errors="replace")
        raise _unsupported(f'uses "{name}"', f'usa "{name}"')


class _Block:
    def __init__(self, data: bytes) -> None:
        parts = fields(data)
        settings = {number: integer(data[slice(*parts[number][0])]) for number in parts.keys() & {17, 19, 20}}
        self._granularity = settings.get(17, 100)
        self._origin = np.array([settings.get(20, 0), settings.get(19, 0)], np.int64)
        self._groups = [data[start:end] for start, end in parts.get(2, ())]
        self._table = data[slice(*parts[1][0])]
        self._highest = 0  # the highest number of a word that is used
        self._decoded: Callable[[], list[str]] = cache(_decoder(self._table))

    def _words(self) -> list[str]:
        try:
            words = self._decoded()
        except (ValueError, IndexError):
            words = []
        if self._highest >= max(len(words), 1):
            raise elements.damaged("some of its names are missing", "faltan algunos de sus nombres")
        return words or [""]

    def _numbered(self, words: Ints) -> Indices:
        if len(words) and words.min() < 0:
            raise ValueError("no such word")
        self._highest = max(self._highest, int(words.max(initial=0)))
        return words.astype(np.intp)

    def groups(self) -> Iterator[Group]:
        for data in self._groups:
            for kind, bounds in fields(data).items():
                if kind == _DENSE:
                    yield from (self._dense(message(data[start:end])) for start, end in bounds)
                elif kind == _PLAIN:
                    nodes = Messages(data, bounds)
                    positions = self._positions(signed(nodes.single(9)), signed(nodes.single(8)))
                    yield Nodes(signed(nodes.single(1)), self._tags(nodes), positions)
                elif kind == _WAY:
                    yield from self._ways(Messages(data, bounds))
                elif kind == _RELATION:
                    yield self._relations(Messages(data, bounds))

    def _positions(self, lon: Ints, lat: Ints) -> Ints:
        positions = np.stack((lon, lat), axis=1)
        if self._granularity == 100 and not self._origin.any():
            return positions
        return (positions * self._granularity + self._origin) // 100

    def _tags(self, messages: Messages) -> TagTable:
        (keys, starts), (values, value_starts) = messages.lists(2), messages.lists(3)
        _require_alike(starts, value_starts)
        return TagTable(self._words, starts, self._numbered(keys), self._numbered(values))

    def _dense(self, dense: dict[int, bytes]) -> Nodes:
        ids, lat, lon = (np.cumsum(signed(packed(dense.get(number, b"")))) for number in (1, 8, 9))
        if len(ids) != len(lat):
            raise ValueError("nodes with no position")
        words = self._numbered(packed(dense.get(10, b"")))
        if not len(words):
            return elements.untagged(ids, self._positions(lon, lat))
        ends = np.flatnonzero(words == 0)  # a zero ends each node's keys and values
        if len(ends) != len(ids):
            ends = _ends_among_empty_values(words.tolist())
        starts, odd = np.divmod(np.append(0, ends - np.arange(len(ends))), 2)
        if len(ends) != len(ids) or odd.any():
            raise ValueError("tags of no node")
        keys, values = np.delete(words, ends).reshape(-1, 2).T[:, : starts[-1]]
        return Nodes(ids, TagTable(self._words, starts.astype(np.intp), keys, values), self._positions(lon, lat))

    def _ways(self, ways: Messages) -> Iterator[Group]:
        steps, starts = ways.lists(8)
        refs = running(steps, starts)
        (lat, located), (lon, _) = ways.lists(9), ways.lists(10)
        if len(lat):
            _require_alike(starts, located)
            yield elements.untagged(refs, self._positions(running(lon, starts), running(lat, starts)))
        yield Ways(ways.single(1), self._tags(ways), starts, refs)

    def _relations(self, relations: Messages) -> Relations:
        (roles, starts), (steps, ref_starts), (kinds, kind_starts) = map(relations.lists, (8, 9, 10))
        _require_alike(starts, ref_starts)
        _require_alike(starts, kind_starts)
        tags = self._tags(relations)
        return Relations(relations.single(1), tags, starts, running(steps, starts), kinds, self._numbered(roles))


def _decoder(table: bytes) -> Callable[[], list[str]]:
    return lambda: [table[start:end].decode(errors="replace") for start, end in fields(table).get(1, ())]


def _ends_among_empty_values(words: list[int]) -> Indices:
    """Some writers give an empty value the number zero too."""
    ends, at = [], 0
    while at < len(words):
        if not words[at]:
            ends.append(at)
        at += 2 if words[at] else 1
    return np.array(ends, np.intp)


def _require_alike(starts: Indices, others: Indices) -> None:
    if not np.array_equal(starts, others):
        raise ValueError("lists of different lengths")
