"""One route, followed: its legs, what is on board and its timetable. The rules judge it."""

from __future__ import annotations

import math
from itertools import accumulate, pairwise
from operator import add

import numpy as np

from hormiga.routing.plan import Route
from hormiga.routing.problem import NOWHERE, RoutingProblem, Window
from hormiga.routing.report import RouteReport, Visit, exceeds, tidy
from hormiga.routing.rules.timetable import Day, timetable


class Journey:
    """Leg `i` leads to `calls[i]`, and one more leads to the end. A leg from or to nowhere takes nothing."""

    def __init__(self, problem: RoutingProblem, route: Route) -> None:
        self.problem, self.index, self.vehicle = problem, route.vehicle, problem.fleet[route.vehicle]
        self.calls = calls = [int(place) for place in route.stops]
        self._places = np.array(calls, dtype=np.intp)
        self.reloads = [position for position, place in enumerate(calls) if place in problem.depots]
        self.stops = [place for place in calls if place not in problem.depots] if self.reloads else calls
        # The positions of each trip's stops.
        self.trips = [range(first + 1, last) for first, last in pairwise((-1, *self.reloads, len(calls)))]
        self.start, self.end = int(problem.starts[self.index]), int(problem.ends[self.index])
        self.path = [self.start, *calls, self.end if problem.depots else calls[0]]
        demands = problem.demand[self._places].tolist()
        self.quantities = demands if route.quantities is None else [float(amount) for amount in route.quantities]
        self._measure()
        self.on_board = [self._carry(load, demands) for load in range(len(problem.loads))]  # by load, then by leg
        self.service, self.setup = self._work()
        self.times = timetable(self._day())
        self.duration = self.times.starts[-1] - self.times.departure

    def _measure(self) -> None:
        problem, path = self.problem, self.path
        places = np.array(path, dtype=np.intp)
        if NOWHERE in (path[0], path[-1]):
            places[[0, -1]] = np.where(places[[0, -1]] == NOWHERE, places[[1, -2]], places[[0, -1]])
        tails, heads, costs = places[:-1], places[1:], problem.profile_of(self.index).costs
        distances = problem.distance(tails, heads, self.index)
        self.legs: list[float] = distances.tolist()
        self.drives: list[float] = problem.travel_time(tails, heads, self.index, distances).tolist()
        tolls = [0.0] * len(tails) if costs is None else np.where(tails == heads, 0.0, costs[tails, heads]).tolist()
        totals = map(sum, zip(self.legs, self.drives, tolls, strict=True)) if "no-road" in problem.features else ()
        self.roadless = [leg for leg, total in enumerate(totals) if total == math.inf]
        for leg in self.roadless:
            self.legs[leg] = self.drives[leg] = tolls[leg] = 0.0
        self.distance, self.driving, self.tolls = tidy(math.fsum(self.legs)), math.fsum(self.drives), math.fsum(tolls)

    def _carry(self, load: int, demands: list[float]) -> list[float]:
        """The amount of a load that is on board on each leg."""
        problem = self.problem

        def handled(amounts: list[float]) -> list[float]:
            if self.quantities is demands:
                return amounts
            shares = zip(amounts, self.quantities, demands, strict=True)
            return [amount / whole * part if whole and part != whole else amount for amount, part, whole in shares]

        delivered = handled(problem.delivered[load][self._places].tolist())
        board: list[float] = []
        for trip in self.trips:
            board += reversed(list(accumulate(reversed(delivered[trip.start : trip.stop]), initial=0.0)))
        if "collections" in problem.features:
            collected = handled(problem.collected[load][self._places].tolist())
            for trip in self.trips:
                for leg, amount in enumerate(accumulate(collected[trip.start : trip.stop]), trip.start + 1):
                    board[leg] += amount
        if "on-board" in problem.features:
            for leg in range(self.trips[0].stop + 1):
                board[leg] += float(problem.carrying[load, self.index])
        if problem.pairs:
            for leg, amount in enumerate(accumulate(problem.shipped[load][self._places].tolist()), 1):
                board[leg] += amount
        return board

    def _work(self) -> tuple[list[float], list[float]]:
        """The service time and the set-up time at each call."""
        problem, calls = self.problem, self.calls
        service, setup = problem.service_of(self.index)[self._places].tolist(), [0.0] * len(calls)
        if "setup" in problem.features:
            sites = [None if place == NOWHERE else problem.sites[place] for place in self.path[:-1]]
            times = zip(problem.setup_of(self.index)[self._places].tolist(), pairwise(sites), strict=True)
            setup = [0.0 if left == reached else time for time, (left, reached) in times]
        for position in self.reloads:
            service[position], setup[position] = self.vehicle.reload, 0.0
        return service, setup

    def _day(self) -> Day:
        problem, calls, vehicle = self.problem, self.calls, self.vehicle
        earliest, latest = (float(bound[self.index]) for bound in problem.hours)
        spans = zip(problem.open[self._places].tolist(), problem.close[self._places].tolist(), strict=True)
        self.windows: list[tuple[Window, ...]] = [
            problem.window[place] or (span,) for place, span in zip(calls, spans, strict=True)
        ]
        self.windows.append(((0.0, latest),))
        if "release" in problem.features:
            first, *later = (max((float(problem.ready[calls[at]]) for at in trip), default=0.0) for trip in self.trips)
            earliest = max(earliest, first)
            for position, ready in zip(self.reloads, later, strict=True):
                ((opens, closes),) = self.windows[position]
                self.windows[position] = ((max(opens, ready), closes),)
        stays = [*map(add, self.setup, self.service), 0.0]
        if not vehicle.breaks:
            return Day(self.drives, self.windows, stays, earliest)
        barred = frozenset(
            (index, leg)
            for index, rest in enumerate(vehicle.breaks)
            for limit, board in zip(rest.max_load, self.on_board, strict=False)
            for leg, amount in enumerate(board)
            if exceeds(amount, limit)
        )
        return Day(self.drives, self.windows, stays, earliest, vehicle.breaks, (vehicle.open, vehicle.close), barred)

    def report(self) -> RouteReport:
        vehicle, times = self.vehicle, self.times
        first, *aboard = zip(*self.on_board, strict=True)
        columns = (self.calls, self.quantities, times.arrivals, times.starts, self.setup, self.service, aboard)
        visits = list(map(Visit, *columns, range(len(self.calls))))
        reloads = [visits.pop(position) for position in reversed(self.reloads)]
        work = math.fsum(visit.setup + visit.service for visit in visits) if vehicle.task_cost else 0.0
        hourly = vehicle.driving_cost * self.driving + vehicle.task_cost * work + vehicle.hour_cost * self.duration
        cost = vehicle.fixed_cost + vehicle.distance_cost * self.distance + vehicle.stop_cost * len(visits)
        peak = tuple(tidy(max(board)) for board in self.on_board)
        return RouteReport(
            vehicle=self.index,
            visits=tuple(visits),
            load=peak[0],
            distance=self.distance,
            departure=times.departure,
            finish=times.starts[-1],
            cost=tidy(cost + self.tolls + hourly / self.problem.hour),
            start=None if self.path[0] == NOWHERE else self.path[0],
            end=None if self.path[-1] == NOWHERE else self.path[-1],
            reloads=tuple(reversed(reloads)),
            breaks=times.rests,
            on_board=first,
            peak=peak,
            driving=tidy(self.driving),
            legs=tuple(self.legs),
            drives=tuple(self.drives),
        )
