"""Which link may follow which, and at what cost: junctions, barriers, turning round and turn restrictions."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hormiga.arrays import Floats, Indices, Mask
from hormiga.streets.extract import Restriction
from hormiga.streets.limits import limit
from hormiga.streets.ragged import Ints, find, offsets, owners, select
from hormiga.streets.roads import costs
from hormiga.streets.roads.edges import TRESPASS, Edges
from hormiga.streets.roads.modes import CAR, Mode

_MOST_TURNS = 8_000_000
_LONGEST_MOVE = 64  # links in one restriction
# A car's seconds for a turn of so many degrees, where traffic keeps right. Negative turns cross the oncoming lane.
_ANGLES = (-180, -135, -112, -90, -68, -45, -20, 0, 45, 68, 90, 112, 135, 180)
_SECONDS = (9.5, 9.4, 9.0, 7.3, 4.0, 1.5, 0.4, 0, 0.1, 0.6, 2.1, 4.7, 6.7, 7.5)
_TURNING_ROUND = 27.5
_LAST_RESORT = 600.0  # seconds of a driver's reluctance to turn round where a two-way road goes on

Move = tuple[int, ...]  # links, one after another


class Turns(NamedTuple):
    """Each state's turns. A turn's cost runs from the start of its own link to the start of the next."""

    links: Indices  # of each state; the first states are the links themselves
    starts: Indices
    into: Indices  # states
    cost: Ints


def _angle(degrees: Floats) -> Floats:
    return (degrees + 180) % 360 - 180


def _keeps_left(edges: Edges) -> bool:
    """Roundabouts show which side a country drives on."""
    links = 2 * np.flatnonzero(edges.is_round)
    return bool(np.sign(_angle(edges.arriving[links] - edges.leaving[links]).round()).sum() > 0)


def join(edges: Edges, restrictions: list[Restriction], mode: Mode) -> Turns:
    is_open = edges.cost < costs.FAR
    links, count = np.flatnonzero(is_open), len(edges.junctions)
    exits = links[np.argsort(edges.tail[links], kind="stable")]
    fan = np.bincount(edges.tail[links], minlength=count)
    limit(int(fan[edges.head[links]].sum(dtype=np.int64)), _MOST_TURNS)
    bounds, items = select(offsets(fan), edges.head[links])
    before, after = links[owners(bounds)], exits[items]

    is_allowed = (after == before ^ 1) | ~edges.is_barred[edges.head[before]]
    banned = set(_Restrictions(edges, is_open).banned(restrictions, mode))
    pairs = np.array(sorted(move[0] * len(is_open) + move[1] for move in banned if len(move) == 2), np.int64)
    is_allowed &= find(pairs, before.astype(np.int64) * len(is_open) + after) < 0

    before, after = before[is_allowed], after[is_allowed]
    cost = edges.cost[before] + _turning(edges, before, after, mode)
    turns = Turns(np.arange(len(is_open)), offsets(np.bincount(before, minlength=len(is_open))), after, cost)
    return _without(turns, {move for move in banned if len(move) > 2})


def _turning(edges: Edges, before: Indices, after: Indices, mode: Mode) -> Ints:
    at, is_about = edges.head[before], after == before ^ 1
    angle = _angle(edges.leaving[after] - edges.arriving[before]) * (-1 if _keeps_left(edges) else 1)
    is_round: Mask = edges.is_round[before >> 1] | edges.is_round[after >> 1]
    seconds = np.interp(np.where(is_round, abs(angle), angle), _ANGLES, _SECONDS)
    seconds = np.where(is_about, _TURNING_ROUND, seconds * (np.bincount(edges.tail)[at] > 2))
    enters = (edges.is_local[after >> 1] | (edges.is_gated[at] & ~is_about)) & ~edges.is_local[before >> 1]
    is_two_way = np.maximum(edges.cost[::2], edges.cost[1::2]).repeat(2) < costs.FAR
    is_end = (np.bincount(edges.tail, is_two_way) < 2) | edges.is_barred | edges.is_gated
    is_awkward = is_about & ~is_end[at] & (mode is CAR)
    return costs.pack(mode.turning * seconds, 0.0, TRESPASS * enters + _LAST_RESORT * is_awkward)


class _Restrictions:
    """Turns restrictions, which name ways, into the moves that they ban."""

    def __init__(self, edges: Edges, is_open: Mask) -> None:
        self._edges, self._is_open = edges, is_open
        self._by_way, self._by_tail = np.argsort(edges.ways, kind="stable"), np.argsort(edges.tail, kind="stable")
        self._ways, self._exits = edges.ways[self._by_way], offsets(np.bincount(edges.tail))

    def banned(self, restrictions: list[Restriction], mode: Mode) -> Iterator[Move]:
        for restriction in restrictions:
            rule = mode.rule(restriction.tags)
            moves = self._moves(restriction) if rule else []
            if rule == "no":
                yield from moves
                continue
            for move in moves:
                others = ((*move[:-1], link) for link in self._after(move[-2]))
                yield from (other for other in others if other not in moves)

    def _after(self, link: int) -> list[int]:
        junction = self._edges.head[link]
        exits = self._by_tail[self._exits[junction] : self._exits[junction + 1]]
        return exits[self._is_open[exits]].tolist()

    def _moves(self, restriction: Restriction) -> list[Move]:
        edges, (start, *via, end) = self._edges, restriction.ways
        own = self._by_way[np.searchsorted(self._ways, start) : np.searchsorted(self._ways, start, "right")]
        links = np.append(2 * own, 2 * own + 1)
        if not via:
            links = links[edges.junctions[edges.head[links]] == restriction.via]
        growing: list[Move] = [(link,) for link in links[self._is_open[links]].tolist()]
        is_about = any(value.endswith("u_turn") for value in restriction.tags.values())
        moves = []
        for _ in range(_LONGEST_MOVE):
            longer = []
            for move in growing[:_LONGEST_MOVE]:
                is_through = {int(edges.ways[link >> 1]) for link in move[1:]} == set(via)
                for link in self._after(move[-1]):
                    way, is_back = int(edges.ways[link >> 1]), link == move[-1] ^ 1
                    if is_through and way == end and (bool(via) or start != end or is_back == is_about):
                        moves.append((*move, link))
                    elif way in via and not is_back:
                        longer.append((*move, link))
            if not (growing := longer):
                break
        return moves


def _without(turns: Turns, banned: set[Move]) -> Turns:
    """Bans moves of three links or more. Each start of one is a state, as in Aho and Corasick's string matching."""
    begun = sorted({move[:size] for move in banned for size in range(2, len(move))})
    states = {move: state for state, move in enumerate(begun, len(turns.links))}
    into, sizes, more_into, more_cost = turns.into.copy(), [], [], []
    for move in begun:
        if len(move) == 2:
            own = into[turns.starts[move[0]] : turns.starts[move[0] + 1]]
            own[own == move[1]] = states[move]
        sizes.append(0)
        for turn in range(turns.starts[move[-1]], turns.starts[move[-1] + 1]):
            link = int(turns.into[turn])
            endings = [(*move[first:], link) for first in range(len(move))]
            if banned.isdisjoint(endings):
                sizes[-1] += 1
                more_into.append(next((states[ending] for ending in endings if ending in states), link))
                more_cost.append(turns.cost[turn])
    return Turns(
        np.append(turns.links, np.array([move[-1] for move in begun], np.intp)),
        np.append(turns.starts[:-1], turns.starts[-1] + offsets(sizes)),
        np.append(into, np.array(more_into, np.intp)),
        np.append(turns.cost, np.array(more_cost, np.int64)),
    )
