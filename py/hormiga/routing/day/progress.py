"""Finished stops, a van taken out and the time of day: each leaves the problem of what remains to be done."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Collection, Iterator

import numpy as np

from hormiga.doubts import Doubt
from hormiga.routing.check import check_route
from hormiga.routing.day.vans import Day, changed, named, noting
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import RoutingProblem, VehicleType
from hormiga.routing.report import RouteReport
from hormiga.text import InputError, Text


def mark_done(problem: RoutingProblem, plan: RoutingPlan, stops: Collection[int], word: str = "Van") -> Day:
    """Each van goes on from the last of these on its route, with the rest of that trip's goods on board."""
    done = {stop for stop in stops if problem.is_stop[stop]}
    done |= {pair.pickup for pair in problem.pairs if pair.drop in done}
    problem, plan = named(problem, plan, word)
    _refuse_shared(problem, plan)
    columns: dict[str, dict[int, object]] = {"status": dict.fromkeys(done, "done"), "vehicle": {}, "loaded": {}}
    fleet, routes = {}, []
    for route in plan.routes:
        if not (reached := [at for at, stop in enumerate(route.stops) if stop in done]):
            routes.append(route)
            continue
        last, name = reached[-1], (problem.vehicle_name(route.vehicle),)
        reloads = [at for at, place in enumerate(route.stops) if place in problem.depots]
        begins = max((at + 1 for at in reloads if at < last), default=0)
        trip = route.stops[begins : min((at for at in reloads if at > last), default=None)]
        if begins:  # all that it held before was left at the depot
            columns["loaded"] |= {place: False for place, names in enumerate(problem.vehicle) if names == name}
        drops = [int(problem.partner[stop]) for stop in route.stops if stop in done and problem.is_pickup[stop]]
        aboard = [stop for stop in trip if stop in done or problem.delivered[:, stop].any()]
        columns["vehicle"] |= dict.fromkeys((*aboard, *drops, *done.intersection(route.stops)), name)
        columns["loaded"] |= dict.fromkeys(aboard, True)
        fleet[route.vehicle] = _after(problem, check_route(problem, route)[0], last, len(reached))
        left = (*(stop for stop in route.stops[:begins] if stop in drops), *route.stops[begins:])
        routes.append(Route(tuple(stop for stop in left if stop not in done), None, route.vehicle))
    return changed(problem, fleet=fleet, **columns), RoutingPlan(tuple(route for route in routes if route.stops))


def _refuse_shared(problem: RoutingProblem, plan: RoutingPlan) -> None:
    visits = np.bincount([stop for route in plan.routes for stop in route.stops], minlength=problem.size)
    for stop in np.flatnonzero((visits > 1) & problem.is_stop).tolist():
        who = problem.label(stop)
        en = f"{who} is shared between trips, so its progress cannot be followed. Give each part its own row."
        es = f"{who.es} se reparte entre viajes y no se puede seguir su avance. Dé a cada parte su propia fila."
        raise InputError(Text(en, es))


def _after(problem: RoutingProblem, route: RouteReport, position: int, visits: int) -> VehicleType:
    """What is left of a vehicle's day as it leaves an entry of its route."""
    van, visit = problem.fleet[route.vehicle], route.calls[position]
    trips_made = sum(reload.position < position for reload in route.reloads)
    van = dataclasses.replace(
        van,
        start=visit.index,
        fixed_cost=0.0,
        close=min(van.close, route.departure + van.shift),
        shift=math.inf,
        trips=van.trips and max(van.trips - trips_made, 1),
        max_stops=van.max_stops and max(van.max_stops - visits, 0),
        max_distance=max(van.max_distance - sum(route.legs[: position + 1]), 0.0),
        max_driving=max(van.max_driving - sum(route.drives[: position + 1]), 0.0),
        breaks=tuple(van.breaks[rest.index] for rest in route.breaks if rest.start > visit.start),
    )
    return _from(van, visit.departure)


def _from(van: VehicleType, time: float) -> VehicleType:
    """The vehicle, free from `time`, without the breaks that can no longer be taken."""
    clock, breaks = time, []
    for rest in van.breaks:
        starts = [max(clock, early) for early, late in rest.windows if clock <= late]
        if starts and min(starts) + rest.duration <= van.close:
            clock = min(starts) + rest.duration
            breaks.append(rest)
    return dataclasses.replace(van, open=min(time, van.close), breaks=tuple(breaks))


def take_out(problem: RoutingProblem, plan: RoutingPlan, index: int) -> Day:
    """The vehicle does no more today. Its deliveries are loaded again at the depot, but a shipment stays on it."""
    name = problem.vehicle_name(index)
    planned = {stop for route in plan.routes if route.vehicle == index for stop in route.stops}
    locked = np.flatnonzero(problem.unlocked[index] & (np.array(list(map(len, problem.vehicle))) == 1)).tolist()
    stranded = {shipment.drop for shipment in problem.shipments if problem.aboard[shipment.drop]}
    stops = [stop for stop in sorted(planned.union(locked) - stranded) if problem.is_stop[stop]]
    notes = []
    if count := int(problem.loaded[stops].sum()):
        en = f"{name} is out, so the goods for {count} of its stops are loaded again at the depot."
        es = f"{name} está fuera de servicio: la mercancía de {count} de sus paradas se carga otra vez en el depósito."
        notes.append(Text(en, es))
    problem = changed(
        noting(problem, notes),
        fleet={index: dataclasses.replace(problem.fleet[index], count=0)},
        vehicle=dict.fromkeys(stops, ()),
        usual=dict.fromkeys(stops, (name,)),
        loaded=dict.fromkeys(stops, False),
        sequence=dict.fromkeys(stops, 0),
    )
    return problem, RoutingPlan(tuple(route for route in plan.routes if route.vehicle != index))


def from_now(problem: RoutingProblem, plan: RoutingPlan, now: float, word: str = "Van") -> Day:
    """Nothing starts before `now`. Vans that have left keep their goods, and other stops their van if they can."""
    problem, plan = named(problem, plan, word)
    usual: dict[int, object] = {}
    aboard: dict[int, object] = {}
    for route in plan.routes:
        report, name = check_route(problem, route)[0], (problem.vehicle_name(route.vehicle),)
        usual |= {visit.index: name for visit in report.visits if not problem.vehicle[visit.index]}
        if report.departure < now and not problem.under_way[route.vehicle]:
            _refuse_shared(problem, plan)
            trip = route.stops[: report.reloads[0].position if report.reloads else None]
            aboard |= {stop: name for stop in trip if problem.at_depot[stop]}
    fleet, notes = {}, list[Text]()
    for index, van in enumerate(problem.fleet):
        fleet[index] = _from(van, now if problem.under_way[index] else max(van.open, now))
        if problem.under_way[index] and van.trips == 1 and van.count and problem.at_depot.any():
            fleet[index] = dataclasses.replace(fleet[index], trips=2)
            en = "Vans that are out may come back to the depot once, for goods that they do not carry."
            notes.append(Text(en, "Los vehículos en ruta pueden volver una vez al depósito por lo que no llevan."))
        if len(fleet[index].breaks) < len(van.breaks) and van.count != 0:
            en = "Breaks whose time has passed are taken to be over."
            notes.append(Text(en, "Los descansos cuya hora ya pasó se dan por tomados."))
    loaded = dict.fromkeys(aboard, True)
    return changed(noting(problem, notes), fleet=fleet, usual=usual, vehicle=aboard, loaded=loaded), plan


def as_reported(problem: RoutingProblem) -> RoutingProblem:
    """Puts each van where a sheet's `vehicle` and `status` columns say that it is, reading rows as visits in order."""
    owners = problem.unlocked & (problem.unlocked.sum(axis=0) == 1) & np.array(list(map(bool, problem.vehicle)))
    is_done = np.array(problem.status) == "done"
    vans = [index for index, van in enumerate(problem.fleet) if van.count in (0, 1) and not problem.under_way[index]]
    done = {index: np.flatnonzero(owners[index] & is_done).tolist() for index in vans}
    notes: list[Text] = []
    if nameless := sum(not names for names, finished in zip(problem.vehicle, is_done, strict=True) if finished):
        en = f"{nameless} done stops name no vehicle, so theirs are taken to be at the depot. Fill in a vehicle column."
        es = f"{nameless} paradas hechas no nombran vehículo, que se supone en el depósito. Indique cuál fue."
        notes.append(Doubt(Text(en, es)))
    stops = [stop for stops in done.values() for stop in stops]
    before = changed(problem, status=dict.fromkeys(stops, ""))
    routes = []
    for index in (index for index in vans if done[index]):
        pending = np.flatnonzero(owners[index] & problem.is_stop).tolist()
        routes.append(Route(tuple(_with_reloads(before, index, [*done[index], *pending])), None, index))
        van, where = problem.vehicle_name(index), problem.label(done[index][-1])
        en = f"Vehicle {van} goes on from {where}, its last done row."
        notes.append(Text(en, f"El vehículo {van} sigue desde {where.es}, su última fila hecha."))
    in_service = {index: dataclasses.replace(problem.fleet[index], count=1) for index in vans}
    after, _ = mark_done(changed(before, fleet=in_service), RoutingPlan(tuple(routes)), stops)
    out = {index: dataclasses.replace(after.fleet[index], count=0) for index in vans if problem.fleet[index].count == 0}
    return changed(noting(after, notes), fleet=out)


def _with_reloads(problem: RoutingProblem, index: int, stops: list[int]) -> Iterator[int]:
    """The stops, with a call at the depot wherever the vehicle cannot have held the next one's goods as well."""
    load, depot = np.zeros(len(problem.loads)), problem.fleet[index].depot
    for stop in stops:
        load += problem.delivered[:, stop]
        if (load > problem.capacities[:, index] * (1 + 1e-9)).any() and depot is not None:
            yield depot
            load = problem.delivered[:, stop].copy()
        yield stop
