"""Finds the map's names that a typed one may mean, and says how far each is from what was typed."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from hormiga.streets.addresses.words import Name

Item = TypeVar("Item")

# Penalties, on the scale by which the readings of an address are ranked.
OMITTED, SHORTENED, TYPO, CHANGED = 0.3, 0.8, 1.0, 1.6
_BINS = 32


@dataclass(frozen=True)
class Likeness:
    penalty: float
    name: str
    safe: bool  # whether the difference is one that people make without meaning another name


class Names(Generic[Item]):
    """Things by name."""

    def __init__(self, entries: Iterable[tuple[Name, Item]]) -> None:
        self._entries = [(name, item) for name, item in entries if name.words]
        self._by_key: dict[str, list[int]] = {}
        for index, (name, _) in enumerate(self._entries):
            for key in {name.whole, name.brief, name.core, name.words[-1]}:
                self._by_key.setdefault(key, []).append(index)

    def find(self, typed: Name, typos: bool) -> Iterator[tuple[Item, Likeness]]:
        if not typed.words:
            return
        keys = {typed.whole, typed.core, typed.words[-1]}
        if typos:
            keys |= {*self._near(typed.whole), *self._near(typed.core)}
        for index in sorted({index for key in keys for index in self._by_key.get(key, ())}):
            name, item = self._entries[index]
            if likeness := _likeness(typed, name, typos):
                yield item, likeness

    @cached_property
    def _letters(self) -> tuple[list[str], NDArray[np.int64], NDArray[np.int8]]:
        """The keys by length, their lengths, and how often each holds each letter: (keys, bins)."""
        keys = sorted(self._by_key, key=len)
        lengths = np.array([len(key) for key in keys], dtype=np.int64)
        cells = np.repeat(np.arange(len(keys)) * _BINS, lengths.astype(np.intp)) + _bins("".join(keys))
        return keys, lengths, np.bincount(cells, minlength=len(keys) * _BINS).astype(np.int8).reshape(-1, _BINS)

    def _near(self, key: str) -> list[str]:
        """The keys whose letters allow two edits or fewer: an edit changes at most two counts."""
        keys, lengths, letters = self._letters
        low, high = np.searchsorted(lengths, (len(key) - 2, len(key) + 3))
        apart = np.abs(letters[low:high] - np.bincount(_bins(key), minlength=_BINS).astype(np.int8)).sum(axis=1)
        return [keys[low + index] for index in np.flatnonzero(apart <= (4 if len(key) > 7 else 2))]


def _bins(text: str) -> NDArray[np.intp]:
    return (np.frombuffer(text.encode("utf-32-le", "replace"), dtype=np.uint32) % _BINS).astype(np.intp)


def _likeness(typed: Name, name: Name, typos: bool) -> Likeness | None:
    if typed.whole == name.whole:
        return Likeness(0.0, name.whole, True)
    around, safe = 0.0, True
    for said, mapped in ((typed.kinds, name.kinds), (typed.directions, name.directions), (typed.titles, name.titles)):
        if said != mapped:
            is_omission = said < mapped or mapped < said
            around, safe = around + (OMITTED if is_omission else CHANGED), safe and is_omission
    options = []
    if typed.core == name.core:
        options.append(Likeness(around, name.whole, safe))
    elif _shortens(typed.words, name.words):
        options.append(Likeness(around + SHORTENED, name.whole, safe and len(typed.words) + len(typed.titles) > 1))
    if typos and re.findall(r"\d+", typed.whole) == re.findall(r"\d+", name.whole):
        size, is_in_kind = len(name.core), name.core in typed.whole and not typed.kinds
        pairs = (typed.whole, name.whole, 0.0), (typed.brief, name.brief, 0.0), (typed.core, name.core, around)
        for a, b, extra in pairs:
            count = edits(a, b)
            if 0 < count <= (2 if size > 6 or is_in_kind else 1) and len(b) > 3:
                slight = size >= (4 if count == 1 else 12) or is_in_kind
                options.append(Likeness(extra + TYPO * count, name.whole, slight and (safe or not extra)))
    return min(options, key=lambda option: option.penalty, default=None)


def _shortens(typed: tuple[str, ...], full: tuple[str, ...]) -> bool:
    """Whether a name is another with words left out or cut to their first letters, and the last one whole."""
    rest = iter(full[:-1])
    digits_kept = all(word in typed for word in full if word.isdigit())
    return digits_kept and typed[-1] == full[-1] and all(any(w.startswith(word) for w in rest) for word in typed[:-1])


def edits(a: str, b: str, most: int = 2) -> int:
    """How many letters must be added, dropped, changed or swapped to turn `a` into `b`; `most + 1` if more."""
    if abs(len(a) - len(b)) > most:
        return most + 1
    at = next((at for at, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), None)
    if at is None:
        return abs(len(a) - len(b))
    if not most:
        return 1
    a, b = a[at:], b[at:]
    ways = [(a[1:], b), (a, b[1:]), (a[1:], b[1:])] + [(a[2:], b[2:])] * (a[:2] == b[1::-1])
    return 1 + min(edits(x, y, most - 1) for x, y in ways)
