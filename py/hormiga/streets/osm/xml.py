"""OSM XML, as openstreetmap.org, Overpass and the editors write it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import IO, NoReturn
from xml.parsers import expat

import numpy as np

from hormiga.streets.geometry import UNITS
from hormiga.streets.osm import elements
from hormiga.streets.osm.elements import NODE, RELATION, WAY, Group, Nodes, Relations, TagTable, Ways

_CHUNK = 1 << 20
_LONGEST = 16  # chunks that may pass without an element's end
_KINDS = {"node": NODE, "way": WAY, "relation": RELATION}


def recognises(start: bytes) -> bool:
    return start.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n").startswith(b"<")


def groups(file: IO[bytes], most_bytes: int) -> Iterator[Group]:
    """The file's elements. It may be `most_bytes` long."""
    reader, quiet = _Reader(), 0
    while True:
        chunk = file.read(_CHUNK)
        most_bytes -= len(chunk)
        if most_bytes < 0 or quiet > _LONGEST:
            raise elements.overblown()
        ready = reader.feed(chunk)
        quiet = 0 if ready else quiet + 1
        yield from ready
        if not chunk:
            return


class _Pending:
    """Elements of one kind that are not yet a group."""

    def __init__(self) -> None:
        self.ids: list[int] = []
        self.positions: list[float] = []
        self.tag_starts: list[int] = []
        self.tags: list[str] = []  # keys and values by turns
        self.starts: list[int] = []
        self.refs: list[int] = []
        self.kinds: list[int] = []
        self.roles: list[str] = []

    def begin(self, identifier: str) -> None:
        self.ids.append(int(identifier))
        self.tag_starts.append(len(self.tags) // 2)
        self.starts.append(len(self.refs))

    def add_node(self, identifier: str, attributes: dict[str, str]) -> None:
        self.begin(identifier)
        self.positions += float(attributes["lon"]), float(attributes["lat"])

    def group(self, kind: int) -> Group:
        numbers: dict[str, int] = {}
        spelt, roles = (
            np.array([numbers.setdefault(word, len(numbers)) for word in words], np.intp)
            for words in (self.tags, self.roles)
        )
        words = list(numbers)
        tags = TagTable(lambda: words, np.array([*self.tag_starts, len(spelt) // 2], np.intp), spelt[::2], spelt[1::2])
        ids, refs = np.array(self.ids, np.int64), np.array(self.refs, np.int64)
        starts = np.array([*self.starts, len(refs)], np.intp)
        if kind == NODE:
            degrees = np.array(self.positions).reshape(-1, 2)
            if not (abs(degrees) <= (180, 90)).all():
                raise ValueError("not a position")
            return Nodes(ids, tags, np.rint(degrees * UNITS).astype(np.int64))
        if kind == WAY:
            return Ways(ids, tags, starts, refs)
        return Relations(ids, tags, starts, refs, np.array(self.kinds, np.int64), roles)


class _Reader:
    def __init__(self) -> None:
        self._parser = expat.ParserCreate()
        self._parser.StartElementHandler = self._root
        self._parser.EntityDeclHandler = self._refuse
        self._pending = [_Pending() for _ in _KINDS]
        self._open: _Pending | None = None  # whose last element takes the tags and members that follow
        self._ready: list[Group] = []
        self._is_due = self._is_map = False

    def feed(self, chunk: bytes) -> list[Group]:
        """The groups that are complete after this chunk. An empty one ends the file."""
        try:
            self._is_due = True
            self._parser.Parse(chunk, not chunk)
            if not chunk:
                self._flush()
        except (expat.ExpatError, ValueError, LookupError, OverflowError):
            if not self._is_map:
                raise elements.not_a_map() from None
            if not chunk:
                raise elements.cut_short() from None
            line = self._parser.CurrentLineNumber
            raise elements.damaged(f"it is unreadable by line {line}", f"es ilegible hacia la línea {line}") from None
        ready, self._ready = self._ready, []
        return ready

    def _flush(self) -> None:
        self._ready += [pending.group(kind) for kind, pending in enumerate(self._pending) if pending.ids]
        self._pending, self._is_due = [_Pending() for _ in _KINDS], False

    def _refuse(self, *_: object) -> NoReturn:
        raise ValueError("entities")

    def _root(self, name: str, _: dict[str, str]) -> None:
        if name != "osm":
            raise ValueError(name)
        self._is_map = True
        self._parser.StartElementHandler = self._element

    def _element(self, name: str, attributes: dict[str, str]) -> None:
        if name in _KINDS:
            self._begin(_KINDS[name], attributes)
        elif self._open is None:
            return
        elif name == "tag":
            self._open.tags += attributes["k"], attributes.get("v", "")
        elif name == "nd" and self._open is self._pending[WAY] and "ref" in attributes:
            self._open.refs.append(int(attributes["ref"]))
            if "lat" in attributes:
                self._pending[NODE].add_node(attributes["ref"], attributes)
        elif name == "member" and self._open is self._pending[RELATION]:
            self._open.refs.append(int(attributes["ref"]))
            self._open.kinds.append(_KINDS[attributes["type"]])
            self._open.roles.append(attributes.get("role", ""))
        elif name in ("changeset", "area"):
            self._open = None

    def _begin(self, kind: int, attributes: dict[str, str]) -> None:
        if self._is_due:
            self._flush()
        if attributes.get("action") == "delete" or attributes.get("visible") == "false":
            self._open = None
            return
        self._open = self._pending[kind]
        if kind == NODE:
            self._open.add_node(attributes["id"], attributes)
        else:
            self._open.begin(attributes["id"])
