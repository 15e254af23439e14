"""The search's tuned numbers. Change them on the evidence of the benchmarks' tuning halves alone."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass
class Tuning:
    """Temperatures are in typical legs."""

    first_round: float = 40  # steps
    round_growth: float = 3.1
    open_growth: float = 2.0
    early_rounds: float = 0.3  # the share of the budget within which all rounds but the last end
    worthwhile: float = 0.001  # the share of the cost that a round must gain, for an open-ended search to go on
    hopeless: float = 300  # steps after which that ends with no plan
    reheat: float = 0.6  # how much cooler a round starts that follows another

    hot: float = 1.3
    cold: float = 0.08  # before the final quench
    windows_heat: float = 1.7  # how much hotter a search with time windows starts
    priced_heat: float = 0.55  # and one of edge lanes with costs by vehicle
    chain_heat: float = 0.25  # heat grows with this power of the number of chains
    ample: float = 0.35  # steps per visit below which it runs cooler
    k_opt_heat: float = 1.5  # how much hotter than the lanes the edge exchanges run
    elimination_heat: float = 0.5
    elimination_share: float = 0.6  # of the budget, at most
    urgency: float = 0.5  # the share of the lanes that start from a stop that lacks a visit
    serving_share: float = 0.6  # of the budget, at most, for insisting on stops that an overbooked day leaves out
    serving_patience: float = 0.4  # the share of that which may pass with no more served
    overbooked_urgency: float = 0.25  # the share of lanes that start from those stops afterwards
    roadless_heat: float = 0.2  # in missing roads, while no plan does without them
    chains: float = 320  # times steps, over the square of the number of visits
    selections: float = 0.4  # per chain
    pooling: float = 0.55  # the share of a cooling from which routes are pooled. Hotter ones only mislead the cover
    recombinations: int = 5
    cover_work: int = 250_000  # rows that one recombination's depth-first search may look at

    batch: int = 120_000  # edges priced in a step, which sets the number of lanes
    full_effort: float = 150  # steps in a cooling, below which it takes more and smaller ones, down to...
    least_effort: float = 0.33
    removed: float = 9  # stops a lane takes out, on average
    longest_string: int = 10
    strand: int = 12  # stops in a stretch of a long route
    base_edges: int = 14  # edges a lane sees, plus...
    edges_per_stop: float = 3.0
    near_edges: int = 10  # offered for each stop
    long_edges: int = 4
    blink: float = 0.01  # the share of edges overlooked
    two_opt_star: float = 0.5  # the share of steps that exchange route ends
    k_opt: float = 0.85  # the share of steps that exchange edges, on the longest routes
    sharing_length: int = 15  # timed routes with fewer stops take one lane's change at a time
    reluctance: float = 16  # to split a delivery, at most

    whole_batch: int = 45_000  # cells driven in a step of lanes that hold whole routes
    whole_pace: float = 0.5  # such steps in the time of one other
    whole_heat: float = 1.2  # how much hotter they run
    whole_removed: float = 4  # stops that such a lane takes out, on average, plus...
    insisting: int = 3  # while some lack a visit
    dissolving: float = 0.08  # the share of such steps that take out a whole route, of at most...
    dissolved: int = 14  # visits
    subsidies: tuple[float, ...] = (0, 0, 0, 0.5, 1)  # shares of an unused vehicle's cost that a lane overlooks
    near_routes: int = 3  # that such a lane holds besides those that it ruins, and...
    unused_routes: int = 2  # at most
    growth: int = 8  # cells by which a 2-opt* may make a route longer than the longest
    pickups: int = 5  # places for a pickup that are tried with every place for its drop
    doubt: float = 0.4  # the share of places that a few lanes overlook, in case the cheapest only seem to fit
    parting: float = 0.5  # the share of insertions that also try a reload within a trip
    filling: int = 8  # stops that a lane places while the first plan is built

    penalty: float = 1.5  # the least for a unit of overload, in a route's cost per unit of capacity, plus...
    penalty_local: float = 1.2  # typical legs per mean demand
    priced_penalty: tuple[float, float] = (1.1, 0.6)  # in place of both, where a route's cost includes its vehicle's
    focus: float = 0.25  # the share of the lanes that start from a route that pays a penalty, at most
    penalty_start: float = 0.7  # the logarithm of the first surcharge
    penalty_pace: float = 20  # how far that can move in a whole cooling
    tolerated: float = 0.15  # a route that is not overloaded loses surcharge at this share of the pace
    pressing: float = 40  # the pace of pressing all penalties up
    patience: float = 0.15  # the share of the cooling that may pass without a valid plan
    lenient: float = 0.8  # the share after which overloads are pressed out for good

    exchanges: int = 6  # rounds after each step, on plans of at least...
    exchange_size: int = 300  # visits
    timed_exchanges: int = 2  # rounds with windows, where there are no cyclic exchanges
    timed_flips: float = 0.25  # the share of those that reverse their stretches
    exchange_heat: float = 0.7
    exchange_starts: int = 700  # stops looked at in a round, at most
    exchange_offers: int = 1500  # exchanges whose distance is accepted, in a round
    exchange_breadth: int = 10  # neighbours of each
    exchange_reach: float = 0.4  # typical legs by which a neighbour may be farther than the next stop, on average
    exchange_slack: float = 0.1  # typical legs that a swap's first crossing may lose, on average
    exchange_most: int = 150  # applied in a round

    cyclic: float = 0.5  # the share of steps that a cyclic exchange follows
    cyclic_heat: float = 0.3
    cyclic_depth: int = 16  # relaxations
    cyclic_breadth: int = 10  # neighbours of each stop

    waiting: float = 0.2  # the weights of time in a stop's nearness to another
    lateness: float = 1.0


TUNING = Tuning()
