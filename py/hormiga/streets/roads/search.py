"""The states along quickest routes, by Meyer and Sanders's "Δ-stepping" (2003), for several routes at once."""

from __future__ import annotations

import numpy as np

from hormiga.streets.ragged import Ints, owners, select
from hormiga.streets.roads.costs import FAR, SECOND
from hormiga.streets.roads.hierarchy import Labels
from hormiga.streets.roads.turns import Turns

_STRIDE = 45 * SECOND


def paths(turns: Turns, sources: Labels, targets: Labels, to_beat: Ints) -> list[list[int]]:
    """Each owner's states, from one of its sources to one of its targets; none unless that costs under `to_beat`."""
    count = len(turns.links)
    best, parent = np.full(len(to_beat) * count, FAR), np.full(len(to_beat) * count, -1, np.int32)
    waiting, goals = sources.owner * count + sources.state, targets.owner * count + targets.state
    np.minimum.at(best, waiting, sources.cost)
    bound = to_beat.copy()
    while True:
        np.minimum.at(bound, targets.owner, best[goals] + targets.cost)
        waiting = waiting[best[waiting] < bound[waiting // count]]
        if not len(waiting):
            break
        is_due = best[waiting] <= best[waiting].min() + _STRIDE
        due = np.unique(waiting[is_due])
        state = due % count
        bounds, turn = select(turns.starts, state)
        origin = owners(bounds)
        reached, cost = (due - state)[origin] + turns.into[turn], best[due][origin] + turns.cost[turn]
        gains = np.flatnonzero(cost < best[reached])
        np.minimum.at(best, reached[gains], cost[gains])
        gains = gains[cost[gains] == best[reached[gains]]]
        parent[reached[gains]] = due[origin[gains]]
        waiting = np.append(waiting[~is_due], reached[gains])

    found: list[list[int]] = [[] for _ in to_beat]
    is_best = (best[goals] + targets.cost == bound[targets.owner]) & (bound < to_beat)[targets.owner]
    for owner, at in dict(zip(targets.owner[is_best].tolist(), goals[is_best].tolist(), strict=True)).items():
        while at >= 0:
            found[owner].append(at % count)
            at = int(parent[at])
    return [states[::-1] for states in found]
