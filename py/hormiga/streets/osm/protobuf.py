"""As much of Protocol Buffers as a map needs. Malformed data raises ValueError or IndexError."""

from __future__ import annotations

from itertools import chain

import numpy as np

from hormiga.arrays import Indices
from hormiga.streets.ragged import Ints, offsets, owners, spans

_MOST_NUMBERS = 8_000_000  # in one field, so that decoding it takes bounded memory
_MOST_OCCURRENCES = 1_000_000  # elements or words, in one block
_MOST_FIELDS = 32  # in one element
_VARINT, _BYTES = 0, 2
_FIXED_SIZES = {1: 8, 5: 4}


def _varint(data: bytes, at: int) -> tuple[int, int]:
    value = 0
    for shift in range(0, 70, 7):
        value |= (data[at] & 127) << shift
        at += 1
        if data[at - 1] < 128:
            return value, at
    raise ValueError("an endless number")


def fields(data: bytes) -> dict[int, list[tuple[int, int]]]:
    """By field number, where the contents of each occurrence start and end."""
    found: dict[int, list[tuple[int, int]]] = {}
    at, size, last_key = 0, len(data), None
    for _ in range(_MOST_OCCURRENCES):
        if at == size:
            return found
        key, at = (data[at], at + 1) if data[at] < 128 else _varint(data, at)
        if key & 7 == _BYTES:
            length, start = (data[at], at + 1) if data[at] < 128 else _varint(data, at)
            at = start + length
        elif key & 7 == _VARINT:
            start, at = at, _varint(data, at)[1]
        else:
            start, at = at, at + _FIXED_SIZES.get(key & 7, size + 1)
        if at > size or key < 8:
            break
        if key != last_key:
            last_key, add = key, found.setdefault(key >> 3, []).append
        add((start, at))
    raise ValueError("a malformed message")


def message(data: bytes) -> dict[int, bytes]:
    """The contents of each field, by its number."""
    return {number: data[slice(*bounds[-1])] for number, bounds in fields(data).items()}


def integer(data: bytes) -> int:
    value = _varint(data, 0)[0]
    return value - (1 << 64) if value >> 63 else value


def _numbers(data: bytes) -> tuple[Ints, Indices]:
    """Every varint in `data`, and where the last byte of each is."""
    octets = np.frombuffer(data, np.uint8)
    final = octets < 128
    if np.count_nonzero(final) > _MOST_NUMBERS or (len(final) and not final[-1]):
        raise ValueError("malformed numbers")
    ends = np.flatnonzero(final)
    sizes = np.diff(ends, prepend=-1)
    values = octets[ends].astype(np.int64)
    longer = np.flatnonzero(sizes > 1)
    for back in range(1, 11):
        if not len(longer):
            return values, ends
        values[longer] = values[longer] << 7 | octets[ends[longer] - back] & 127
        longer = longer[sizes[longer] > back + 1]
    raise ValueError("an endless number")


def packed(data: bytes) -> Ints:
    return _numbers(data)[0]


def signed(values: Ints) -> Ints:
    return values >> 1 ^ -(values & 1)


def running(values: Ints, starts: Indices) -> Ints:
    """Lists of signed differences, each summed from its own start."""
    total = np.cumsum(signed(values))
    return total - np.append(0, total)[starts[:-1]][owners(starts)]


class Messages:
    """Many messages, decoded side by side. Their keys, lengths and contents must all be varints, as a way's are."""

    def __init__(self, data: bytes, bounds: list[tuple[int, int]]) -> None:
        self._values, ends = _numbers(data)
        self._count = len(bounds)
        self._spans: dict[int, Indices] = {}  # a field's first number and how many it has: (2, messages)
        at, last = np.searchsorted(ends, np.fromiter(chain(*bounds), np.intp)).reshape(-1, 2).T.copy()
        live = np.flatnonzero(at < last)
        for _ in range(_MOST_FIELDS):
            if not len(live):
                return
            here = at[live]
            key = self._values[here]
            is_list = key & 7 == _BYTES
            first = here + 1 + is_list
            after = np.where(is_list, np.searchsorted(ends, ends[here + 1] + self._values[here + 1], "right"), here + 2)
            if (key >> 8).any() or (key & 5).any() or (after < first).any() or (after > last[live]).any():
                break
            for number in np.unique(key >> 3).tolist():
                has = key >> 3 == number
                self._span(number)[:, live[has]] = first[has], (after - first)[has]
            at[live] = after
            live = live[after < last[live]]
        raise ValueError("a malformed element")

    def _span(self, number: int) -> Indices:
        return self._spans.setdefault(number, np.zeros((2, self._count), np.intp))

    def single(self, number: int) -> Ints:
        first, sizes = self._span(number)
        if (sizes != 1).any():
            raise ValueError("a missing field")
        return self._values[first]

    def lists(self, number: int) -> tuple[Ints, Indices]:
        """A repeated field's values, and where each message's start."""
        first, sizes = self._span(number)
        return self._values[spans(first, sizes)], offsets(sizes)
