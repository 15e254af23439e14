"""The search's tuned numbers. Change them on the evidence of the benchmarks' tuning halves alone."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass
class Tuning:
    """Temperatures are in typical legs."""

    hot: float = 1.3
    cold: float = 0.08  # before the final quench
    turn_heat: float = 1.5  # how much hotter than the lanes the edge exchanges run
    elimination_heat: float = 0.5
    elimination_share: float = 0.6  # of the budget, at most
    chains: float = 170  # times steps, over the square of the number of visits
    selections: float = 1.0  # per chain
    recombinations: int = 3
    cover_work: int = 400_000  # rows that one recombination's depth-first search may look at

    batch: int = 120_000  # edges priced in a step, which sets the number of lanes
    removed: float = 9  # stops a lane takes out, on average
    longest_string: int = 10
    strand: int = 12  # stops in a stretch of a long route
    base_edges: int = 14  # edges a lane sees, plus...
    edges_per_stop: float = 3.0
    near_edges: int = 10  # offered for each stop
    long_edges: int = 4
    blink: float = 0.01  # the share of edges overlooked
    crossing: float = 0.3  # the share of steps that exchange route ends
    turning: float = 0.85  # the share of steps that exchange edges, on the longest routes
    sharing_length: int = 15  # timed routes with fewer stops take one lane's change at a time
    reluctance: float = 16  # to split a delivery, at most

    waiting: float = 0.2  # the weights of time in a stop's nearness to another
    lateness: float = 1.0


TUNING = Tuning()
