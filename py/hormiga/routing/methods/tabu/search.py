"""The main loop (algorithm 2) and the choice of a move, with or without priorities (algorithms 6 to 8)."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from hormiga.method import Progress, Trace
from hormiga.pacing import Search, Work
from hormiga.routing.methods.tabu.granularity import Granularity
from hormiga.routing.methods.tabu.layout import Layout, Moves, free_vehicles
from hormiga.routing.methods.tabu.operators import OPERATORS
from hormiga.routing.methods.tabu.parameters import Parameters
from hormiga.routing.methods.tabu.shedding import shed
from hormiga.routing.methods.tabu.solution import Solution, reduced
from hormiga.routing.methods.tabu.trace import LABELS, RECENT_MOVES, Statistics, Step, moves_table, operators_table
from hormiga.routing.plan import RoutingPlan
from hormiga.text import Text

SHEDDING_PERIOD = 10  # iterations between attempts to empty a route


@dataclass(frozen=True)
class Choice:
    operator: str
    change: float
    solution: Solution
    departures: list[tuple[int, int]]
    aspired: bool


class TabuSearch(Search[RoutingPlan]):
    def __init__(
        self, start: Solution, parameters: Parameters, rng: np.random.Generator, clock: Callable[[], float]
    ) -> None:
        self.network = network = start.network
        self.parameters, self.rng = parameters, rng
        self._clock = clock  # for the statistics only
        self.current = self.best = start
        self._free = free_vehicles(network, parameters)
        self._record, self.plan = start.cost, reduced(start).plan()  # unlike `best`, it always heeds the vehicle limit
        self.granularity = Granularity(self.current, parameters)
        self.tabu = np.zeros((len(self.current.routes), network.customers + 1), dtype=np.int32)  # iterations left
        self.statistics = {name: Statistics() for name in parameters.operator_names(split=network.split)}
        self.recent: deque[Step] = deque(maxlen=RECENT_MOVES)
        self.neighbourhood = self._counted = 0  # feasible moves in the last iteration, and so far in this one
        self.messages: tuple[Text, ...] = network.messages
        self._noise = 1e-11 * self.current.distance  # changes closer than this are equal

    def work(self) -> Iterator[None]:
        parameters = self.parameters
        mark, marked_at = self.best, 0  # the last improvement that counted for patience
        while self.network.customers:
            if parameters.shedding and self.iteration % SHEDDING_PERIOD == 0:
                yield from self._shed()
            choice = yield from self._choose()
            self.iteration += 1
            self.tabu -= self.tabu > 0
            if choice is not None:
                self._apply(choice)
            improved = self._above_best() < -self._noise
            if improved:
                self.best = self.current
            self.granularity.adapt(improved)
            if improved and self._cost(mark) - self._cost(self.best) >= mark.distance * parameters.improvement / 100:
                mark, marked_at = self.best, self.iteration
            if 0 < parameters.patience <= self.iteration - marked_at:
                self.messages += (_out_of_patience(parameters.patience),)
                return
            yield

    def progress(self) -> Progress[RoutingPlan]:
        return Progress(self.iteration, self.plan, messages=self.messages, trace=self._trace)

    def _cost(self, solution: Solution) -> float:
        """What the search minimises."""
        return solution.cost if solution.vehicles > self._free else solution.distance

    def _above_best(self) -> float:
        return self._cost(self.current) - self._cost(self.best)

    def _shed(self) -> Work[None]:
        while self.current.vehicles > self._free and (
            fewer := (yield from shed(self.current, self.parameters, self.rng))
        ):
            self._move_to(fewer)

    def _move_to(self, solution: Solution) -> None:
        self.current = solution
        if solution.cost < self._record - self._noise:
            self._record, self.plan = solution.cost, reduced(solution).plan()

    def _choose(self) -> Work[Choice | None]:
        """The best move that is not tabu, or that is but gives a new best."""
        near = yield from self.granularity.near()
        layout = Layout(self.current, self.parameters, near, self.tabu > 0)
        choice, self._counted = None, 0
        for name, statistics in self.statistics.items():
            began = self._clock()
            for moves in OPERATORS[name](layout):
                if moves is not None:
                    choice = self._best_of(name, moves, choice)
                statistics.seconds += self._clock() - began
                yield
                began = self._clock()
            if self.parameters.priority and choice is not None and choice.change < -self._noise:
                break
        self.neighbourhood = self._counted
        return choice

    def _best_of(self, operator: str, moves: Moves, rival: Choice | None) -> Choice | None:
        """The best admissible move of a block if it beats `rival`. The seed breaks ties within the block."""
        feasible = int(np.isfinite(moves.change).sum())
        self.statistics[operator].moves += feasible
        self._counted += feasible
        aspires = self.parameters.aspiration & (moves.change < -self._above_best() - self._noise)
        change = np.where(moves.tabu & ~aspires, np.inf, moves.change)
        while (least := change.min(initial=np.inf)) < (np.inf if rival is None else rival.change - self._noise):
            ties = np.flatnonzero(change <= least + self._noise)
            index = int(ties[self.rng.integers(len(ties), dtype=np.int64)])
            move = moves.build(index)
            if solution := self.current.changed(move.routes):
                return Choice(operator, float(least), solution, move.departures, bool(moves.tabu[index]))
            change[index] = np.inf
        return rival

    def _apply(self, choice: Choice) -> None:
        for route, customer in choice.departures:
            self.tabu[route, customer] = self.parameters.tenure
        change = choice.solution.distance - self.current.distance
        statistics = self.statistics[choice.operator]
        statistics.wins += 1
        statistics.gain += max(-change, 0.0)
        self.recent.appendleft(Step(self.iteration, choice.operator, choice.departures, change, choice.aspired))
        self._move_to(choice.solution)

    def _trace(self) -> Trace:
        network, current = self.network, self.current
        places = network.places.tolist()
        moves = moves_table(self.recent, network.ids, self.parameters.tenure, self.iteration)
        return {
            "series": {"best": self.best.distance, "current": current.distance, "neighbourhood": self.neighbourhood},
            "labels": LABELS,
            "current": [[places[customer] for customer, _ in route] for route in current.routes if route],
            "tables": [moves, operators_table(self.statistics)],
        }


def _out_of_patience(patience: int) -> Text:
    return Text(
        f"The tabu search stopped after {patience} iterations without improvement. Set patience=0 to go on.",
        f"La búsqueda tabú se detuvo tras {patience} iteraciones sin mejora. Use patience=0 para continuar.",
    )
