"""One mode's prepared roads: where a place joins them, the table between places, and the shape of each trip."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hormiga.arrays import Floats, Indices
from hormiga.streets.extract import Extract
from hormiga.streets.geometry import DEGREE, foot, metres
from hormiga.streets.ragged import Ints, owners, select
from hormiga.streets.roads import costs, edges, hierarchy, search, turns
from hormiga.streets.roads.components import main_states
from hormiga.streets.roads.dissection import dissect
from hormiga.streets.roads.hierarchy import Fronts, Labels, joined
from hormiga.streets.roads.modes import Mode
from hormiga.streets.roads.turns import Turns
from hormiga.streets.steps import Steps, part

SCRAP = 1000.0  # the handicap, in metres, of an edge that is cut off from the main network
_SAME = 0.5  # metres within which two points are one
_BLOCK = 256  # segments that share a bounding box
_SEARCHED = 3_000_000  # states, over all the trips that are traced at once


class Anchors(NamedTuple):
    """Where places join the roads."""

    edge: Indices
    share: Floats  # of the edge's length
    junction: Indices  # -1 unless it is right on one, and so on each of its edges
    segment: Indices  # the row of `Network.points` that comes before
    point: Floats
    away: Floats  # metres from the place
    scrap: Floats  # metres to a road that is cut off, if one is as near; else more

    def at(self, chosen: Indices | slice) -> Anchors:
        return Anchors._make(column[chosen] for column in self)


@dataclass(frozen=True)
class Network:
    starts: Indices  # of each edge
    points: Floats  # each edge's, end to end
    handicap: Floats  # by edge
    cost: Ints  # by link
    tail: Indices  # by link: its junction, or -1 at a barrier
    segments: Indices  # the rows of `points` that start a segment, with near ones together
    turns: Turns
    fronts: list[Fronts]

    @cached_property
    def _edge(self) -> Indices:
        return owners(self.starts)

    @cached_property
    def _along(self) -> Floats:
        """Metres to each point, on one running count."""
        return np.append(0.0, np.cumsum(metres(self.points[:-1], self.points[1:]) * (np.diff(self._edge) == 0)))

    @cached_property
    def _boxes(self) -> tuple[Floats, Floats]:
        firsts = np.arange(0, len(self.segments), _BLOCK)
        tail, head = self.points[self.segments], self.points[self.segments + 1]
        return np.minimum.reduceat(np.minimum(tail, head), firsts), np.maximum.reduceat(np.maximum(tail, head), firsts)

    def snap(self, places: Floats) -> Anchors:
        """The nearest point to each place along a road where one may stop."""
        found = np.array([self._nearest(place) for place in places]).reshape(-1, 3)
        segment, share = found[:, 0].astype(np.intp), found[:, 1]
        point = self.points[segment] + share[:, None] * (self.points[segment + 1] - self.points[segment])
        edge, along = self._edge[segment], self._along
        first, last = along[self.starts[edge]], along[self.starts[edge + 1] - 1]
        gone = along[segment] + share * (along[segment + 1] - along[segment]) - first
        share = np.clip(gone / np.maximum(last - first, 1e-9), 0, 1)
        junction = np.where(np.minimum(gone, last - first - gone) < _SAME, self.tail[2 * edge + (share > 0.5)], -1)
        return Anchors(edge, share, junction, segment, point, metres(places, point), found[:, 2])

    def _nearest(self, place: Floats) -> tuple[float, float, float]:
        """A segment, a share of it, and the metres to the nearest scrap that was seen."""
        scale, (low, high) = DEGREE * np.array([np.cos(np.radians(place[1])), 1]), self._boxes
        gaps = np.hypot(*(np.maximum(np.maximum(low - place, place - high), 0) * scale).T)
        least, nearest, scrap = np.inf, (0.0, 0.0), np.inf
        for block in np.argsort(gaps):
            if gaps[block] >= least:
                break
            segments = self.segments[block * _BLOCK : (block + 1) * _BLOCK]
            share, away = foot(np.zeros(2), *((self.points[segments + end] - place) * scale for end in (0, 1)))
            handicap = self.handicap[self._edge[segments]]
            scrap = away.min(where=handicap // SCRAP == 1, initial=scrap)
            away += handicap
            if away[best := away.argmin()] < least:
                least, nearest = away[best], (segments[best], share[best])
        return *nearest, scrap

    def _sides(self, anchors: Anchors) -> Labels:
        """The open links that pass each anchor, and the cost from their start to it."""
        link = (2 * anchors.edge[:, None] + np.arange(2)).ravel()
        share = np.stack((anchors.share, 1 - anchors.share), axis=1).ravel()
        sides = Labels(np.arange(len(link)) // 2, link, costs.scaled(self.cost[link], share))
        return sides.at(np.flatnonzero(self.cost[link] < costs.FAR))

    def _exits(self, anchors: Anchors) -> tuple[Indices, Indices]:
        """Each anchor that is on a junction, with each link that leaves it."""
        on = np.flatnonzero(anchors.junction >= 0)
        if not len(on):
            return on, on
        links = np.flatnonzero(np.isin(self.tail, anchors.junction[on]))
        anchor, link = np.nonzero(anchors.junction[on, None] == self.tail[links])
        return on[anchor], links[link]

    def _departures(self, anchors: Anchors) -> Labels:
        sides = self._sides(anchors)
        bounds, turn = select(self.turns.starts, sides.state)
        sides, (anchor, link) = sides.at(owners(bounds)), self._exits(anchors)
        turning = Labels(sides.owner, self.turns.into[turn], self.turns.cost[turn] - sides.cost)
        return joined([turning, Labels(anchor, link, np.zeros(len(link), np.int64))])

    def _arrivals(self, anchors: Anchors) -> Labels:
        anchor, link = self._exits(anchors)
        sides = joined([self._sides(anchors), Labels(anchor, link ^ 1, self.cost[link ^ 1])])
        side, copy = np.nonzero(sides.state[:, None] == self.turns.links[len(self.cost) :])
        return joined([sides, sides.at(side)._replace(state=len(self.cost) + copy)])

    def _beside(self, origins: Anchors, targets: Anchors) -> Anchors:
        """The targets, each put on its origin's edge if it is on a junction at either end of that."""
        at_start, at_end = (
            (targets.junction >= 0) & (targets.junction == self.tail[2 * origins.edge + end]) for end in (0, 1)
        )
        ends = [at_end, at_start]
        return targets._replace(
            edge=np.where(at_start | at_end, origins.edge, targets.edge),
            share=np.select(ends, [1.0, 0.0], targets.share),
            segment=np.select(ends, [self.starts[origins.edge + 1] - 2, self.starts[origins.edge]], targets.segment),
        )

    def _direct(self, origins: Anchors, targets: Anchors) -> Ints:
        """The cost of each trip that needs no turn, for origins and targets in pairs."""
        targets = self._beside(origins, targets)
        link = 2 * origins.edge + (targets.share < origins.share)
        cost = costs.scaled(self.cost[link], abs(targets.share - origins.share))
        cost[(origins.edge != targets.edge) | (self.cost[link] == costs.FAR)] = costs.FAR
        return np.where(metres(origins.point, targets.point) < _SAME, 0, cost)

    def table(self, origins: Anchors, targets: Anchors) -> Steps[tuple[Floats, Floats]]:
        """Seconds and metres along the quickest routes: (origins, targets), infinite where there is none."""
        best = np.full((len(origins.edge), len(targets.edge)), costs.FAR)
        is_near = abs(origins.point[:, None, 1] - targets.point[:, 1]) < _SAME / DEGREE
        for end in (0, 1):
            is_near |= self.tail[2 * origins.edge + end, None] == targets.junction
        rows, columns = np.nonzero(is_near | (origins.edge[:, None] == targets.edge))
        best[rows, columns] = self._direct(origins.at(rows), targets.at(columns))
        labels = self._departures(origins), self._arrivals(targets)
        return costs.unpack((yield from hierarchy.table(self.fronts, len(self.turns.links), *labels, best)))

    def shapes(self, origins: Anchors, targets: Anchors) -> Steps[list[Floats | None]]:
        """The line of the quickest route from each origin to its target; None where there is none."""
        lines: list[Floats | None] = [None] * len(origins.edge)
        order, step = np.argsort(metres(origins.point, targets.point)), max(_SEARCHED // len(self.turns.links), 1)
        for first in range(0, len(order), step):
            trips = order[first : first + step]
            start, end = origins.at(trips), targets.at(trips)
            direct, departures = self._direct(start, end), self._departures(start)
            for at, states in enumerate(search.paths(self.turns, departures, self._arrivals(end), direct)):
                if states or direct[at] < costs.FAR:
                    between = self._between(start.at(slice(at, at + 1)), states, end.at(slice(at, at + 1)))
                    lines[trips[at]] = np.vstack((start.point[at], self.points[between], end.point[at]))
            yield first / len(order)
        return lines

    def _rows(self, link: int) -> Indices:
        return np.arange(self.starts[link >> 1], self.starts[(link >> 1) + 1])[:: -1 if link & 1 else 1]

    def _between(self, start: Anchors, states: list[int], end: Anchors) -> Indices:
        """The rows of `points` that lie on a path, from one anchor to another."""
        if not states:
            end = self._beside(start, end)
            low, high = sorted((int(start.segment[0]), int(end.segment[0])))
            return np.arange(low + 1, high + 1 if start.edge == end.edge else 0)[:: 1 if low == start.segment else -1]
        links = self.turns.links[states].tolist()
        rows = [self._rows(link)[1:] for link in links]
        if links[-1] >> 1 == end.edge:
            rows[-1] = rows[-1][(rows[-1] > end.segment) == links[-1] & 1]
        if states[0] not in self._exits(start)[1]:
            sides = self._sides(start)
            bounds, turn = select(self.turns.starts, sides.state)
            sides = sides.at(owners(bounds))
            cost = np.where(self.turns.into[turn] == states[0], self.turns.cost[turn] - sides.cost, costs.FAR)
            first = self._rows(link := int(sides.state[cost.argmin()]))
            rows.insert(0, first[(first > start.segment) != link & 1])
        return np.concatenate(rows)


def prepare(extract: Extract, mode: Mode) -> Steps[Network | None]:
    """None if the map has no road for this mode."""
    cut = edges.cut(extract, mode)
    if not len(cut.ways):
        return None
    yield 0.1
    moves = turns.join(cut, extract.restrictions, mode)
    yield 0.15
    leaving, count = owners(moves.starts), len(moves.links)
    is_main = np.bincount(moves.links[main_states(leaving, moves.into, count)] >> 1, minlength=len(cut.ways)) > 0
    yield 0.2
    levels = yield from part(dissect(extract.points[cut.junctions], cut.tail[::2], cut.head[::2]), 0.2, 0.3)
    ends, labels = (cut.tail[moves.links], cut.head[moves.links]), Labels(leaving, moves.into, moves.cost)
    fronts = yield from part(hierarchy.eliminate(levels, *ends, labels), 0.3, 1)

    bounds, rows = select(cut.starts, np.argsort(levels[-1][cut.tail[::2]], kind="stable"))
    handicap = cut.handicap + SCRAP * ~is_main
    tail, segments = np.where(cut.is_barred[cut.tail], -1, cut.tail), np.delete(rows, bounds[1:] - 1)
    return Network(cut.starts, extract.points[cut.nodes], handicap, cut.cost, tail, segments, moves, fronts)
