"""What both file formats are decoded to: groups of nodes, ways or relations, as arrays."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from hormiga.arrays import Indices, Mask
from hormiga.streets.ragged import Ints, owners, select
from hormiga.text import InputError, Text

NODE, WAY, RELATION = range(3)

Tags = dict[str, str]


@dataclass(frozen=True)
class TagTable:
    """The tags of a group's elements, as numbers of words. The words are decoded only if they are asked for."""

    words: Callable[[], list[str]]
    starts: Indices
    keys: Indices
    values: Indices

    def having(self, keys: frozenset[str]) -> Mask:
        """Which elements have any of these keys."""
        marked = np.array([word in keys for word in self.words()], np.bool_)
        found = np.zeros(len(self.starts) - 1, np.bool_)
        found[owners(self.starts)[marked[self.keys]]] = True
        return found

    def of(self, elements: Indices, wanted: Callable[[str], bool]) -> list[Tags]:
        """Each element's tags, with only the wanted keys."""
        words = self.words()
        starts, items = select(self.starts, elements)
        marked = np.zeros(len(words), np.bool_)
        marked[[key for key in np.unique(self.keys[items]).tolist() if wanted(words[key])]] = True
        kept = marked[self.keys[items]]
        spelt = np.array(words, object)
        pairs = list(zip(spelt[self.keys[items[kept]]], spelt[self.values[items[kept]]], strict=True))
        bounds = np.append(0, np.cumsum(kept))[starts].tolist()
        return [dict(pairs[start:end]) for start, end in pairwise(bounds)]


@dataclass(frozen=True)
class Nodes:
    ids: Ints
    tags: TagTable
    positions: Ints  # (nodes, 2): lon and lat, in `geometry.UNITS`


@dataclass(frozen=True)
class Ways:
    ids: Ints
    tags: TagTable
    starts: Indices
    refs: Ints


@dataclass(frozen=True)
class Relations:
    ids: Ints
    tags: TagTable
    starts: Indices
    refs: Ints
    kinds: Ints  # of each member: NODE, WAY or RELATION
    roles: Indices  # of each member, as the number of a word


Group = Nodes | Ways | Relations


def untagged(ids: Ints, positions: Ints) -> Nodes:
    none = np.zeros(0, np.intp)
    return Nodes(ids, TagTable(list, np.zeros(len(ids) + 1, np.intp), none, none), positions)


def damaged(en: str, es: str) -> InputError:
    return InputError(
        Text(
            f"The street map is damaged: {en}. Download it again.",
            f"El mapa de calles está dañado: {es}. Descárguelo de nuevo.",
        )
    )


def cut_short() -> InputError:
    return damaged("it ends too soon", "termina antes de tiempo")


def overblown() -> InputError:
    return damaged("it unpacks to far more than a map does", "al descomprimirlo ocupa mucho más que un mapa")


def not_a_map() -> InputError:
    return InputError(
        Text(
            "This is not a street map. Give an OpenStreetMap extract: a .osm.pbf, .osm or .osm.gz file.",
            "Esto no es un mapa de calles. Use un extracto de OpenStreetMap: un archivo .osm.pbf, .osm u .osm.gz.",
        )
    )
