"""The local search: each move in the thesis's order until it finds nothing, for a few rounds."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

import numpy as np

from hormiga.arrays import Indices, Mask
from hormiga.routing.methods.ants.graph import Graph
from hormiga.routing.methods.ants.moves import BETWEEN_ROUTES, MOVES, SWAPS, WITHIN_ROUTE
from hormiga.routing.methods.ants.tours import Tours

PAIRS_PER_PASS = 25_000  # bounds the work between two yields


class LocalSearch:
    def __init__(self, graph: Graph, rng: np.random.Generator) -> None:
        self.graph, self.rng = graph, rng
        parameters = graph.parameters
        self.has_stand_ins = (graph.family_size > graph.quota)[graph.family]
        applies = {
            **dict.fromkeys(BETWEEN_ROUTES, graph.loaded),
            **dict.fromkeys(WITHIN_ROUTE, graph.visits > parameters.exact_stops),
            "exact_order": graph.loaded or graph.visits <= parameters.exact_stops,
            "swap_members": self.has_stand_ins.any(),
        }
        self.moves = [name for name in MOVES if applies[name] and getattr(parameters, name, True)]
        self.rounds = parameters.fleet_rounds if graph.loaded else parameters.tour_rounds
        self.drawn = SWAPS if parameters.random_tries else ()
        self.widths = (  # pairs per origin
            dict.fromkeys(MOVES, graph.reach or graph.visits)
            | {"swap_members": int(graph.family_size.max()), "exact_order": 50}
            | dict.fromkeys(self.drawn, parameters.random_tries)
        )
        self.priced: Counter[str] = Counter()
        self.made: Counter[str] = Counter()

    def improve(self, tours: Tours) -> Iterator[None]:
        # A move is tried from a stop again only after something has changed around it.
        unsettled = np.ones((len(self.moves), tours.copies), dtype=np.bool_)
        size = self.graph.size
        for _ in range(self.rounds):
            changed = np.zeros(len(tours.starts), dtype=np.bool_)  # by ant
            for name, pending in zip(self.moves, unsettled, strict=True):
                while len(origins := self._origins(name, tours, pending)):
                    pending[tours.copy[origins]] = False
                    outcome = MOVES[name](tours, origins, self.rng)
                    unsettled[:, outcome.unsettled] = True
                    changed[ants := outcome.unsettled // size] = True
                    if name in self.drawn:  # the count of tries in vain starts again
                        pending.reshape(-1, size)[np.unique(ants)] = True
                    self.priced[name] += outcome.priced
                    self.made[name] += outcome.made
                    yield
            if self.graph.parameters.rescan:
                unsettled[:, np.repeat(changed, size)] = True

    def _origins(self, name: str, tours: Tours, pending: Mask) -> Indices:
        origins = np.flatnonzero(pending[tours.copy] & (tours.node > 0))
        if name == "swap_members":
            origins = origins[self.has_stand_ins[tours.node[origins]]]
        elif name not in BETWEEN_ROUTES:
            short = tours.end[origins] - tours.first[origins] <= self.graph.parameters.exact_stops
            origins = origins[short == (name == "exact_order")]
        return origins[: PAIRS_PER_PASS // self.widths[name] + 1]
