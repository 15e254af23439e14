"""A plan uses no more vehicles of a type than there are."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator

import numpy as np

from hormiga.arrays import Floats, Mask
from hormiga.routing.problem import RoutingProblem
from hormiga.routing.report import RouteReport, Violation
from hormiga.routing.rules.alone import above
from hormiga.text import Text, number

MOST_GROUPS = 50  # of vehicles, each tested against the stops that only it may serve


def check_fleet(problem: RoutingProblem, used: list[RouteReport], violations: list[Violation]) -> None:
    for index, count in sorted(Counter(route.vehicle for route in used).items()):
        vehicle = problem.fleet[index]
        if vehicle.count is not None and count > vehicle.count:
            name = f" ({problem.vehicle_name(index)})" if len(problem.fleet) > 1 else ""
            en = f"The plan uses {count} vehicles{name}, but there are {vehicle.count}. Merge routes or add vehicles."
            es = f"El plan usa {count} vehículos{name}, pero hay {vehicle.count}. Una rutas o agregue vehículos."
            violations.append(Violation("vehicles", Text(en, es)))


def too_small(problem: RoutingProblem) -> list[Text]:
    """Why the fleet cannot do all the work; or why the vehicles to which some stops are confined cannot do theirs."""
    present = np.array([vehicle.count != 0 for vehicle in problem.fleet])
    groups = {present.tobytes(): present}
    if problem.features & {"skills", "locks"}:
        groups |= {able.tobytes(): able for able in problem.allowed.T[problem.required] & present}
    for able in list(groups.values())[:MOST_GROUPS]:
        vehicles = np.flatnonzero(able).tolist()
        if not vehicles or any(problem.fleet[index].count is None for index in vehicles):
            continue
        confined = ~problem.allowed[present & ~able].any(axis=0)
        if why := next(_shortfalls(problem, vehicles, np.asarray(confined)), None):
            if able is groups[present.tobytes()]:
                return [Text(f"The fleet is too small: {why}", f"La flota no alcanza: {why.es}")]
            names = ", ".join(map(problem.vehicle_name, vehicles[:5])) + ("…" if len(vehicles) > 5 else "")
            en = f"Some stops can ride only on {names}, and that part of the fleet is too small: {why}"
            return [
                Text(en, f"Algunas paradas solo pueden ir en {names}, y esa parte de la flota no alcanza: {why.es}")
            ]
    return []


def _shortfalls(problem: RoutingProblem, vehicles: list[int], confined: Mask) -> Iterator[Text]:
    def least(values: Floats) -> Floats:
        """The values of the required stops, and the smallest that each family can get by with."""
        values = values * confined
        chosen = (np.sort(values[list(members)])[:quota] for members, quota in problem.quotas)
        return np.concatenate((values[problem.required], *chosen))

    fleet = [problem.fleet[index] for index in vehicles]
    counts = np.array([vehicle.count for vehicle in fleet], dtype=np.float64)
    trips = counts * [vehicle.trips or math.inf for vehicle in fleet]
    for load, capacities in enumerate(problem.capacities[:, vehicles]):
        room = float((trips[capacities > 0] * capacities[capacities > 0]).sum())
        for amounts, en, es in ((problem.delivered, "need", "piden"), (problem.collected, "return", "devuelven")):
            if above(total := float(least(amounts[load]).sum()), room):
                needed, held = problem.amount(total, load), problem.amount(room, load)
                yield Text(
                    f"the stops {en} {needed} in all, but it carries {held}. Add vehicles, or raise the capacity.",
                    f"las paradas {es} {needed} en total, pero lleva {held}. Agregue vehículos o aumente la capacidad.",
                )
            bulky = int(above(2 * least(amounts[load] * ~problem.splittable), capacities.max()).sum())
            if bulky > trips.sum():
                has = number(trips.sum())
                ours = (
                    (f"has {has}", f"tiene {has}")
                    if trips.sum() == counts.sum()
                    else (f"makes {has} trips", f"hace {has} viajes")
                )
                yield Text(
                    f"{bulky} stops each fill over half a vehicle, and it {ours[0]}. Add vehicles, or allow splitting.",
                    f"{bulky} paradas llenan más de medio vehículo, y {ours[1]}. Agregue vehículos o divida entregas.",
                )
    opens, closes = (bound[vehicles] for bound in problem.hours)
    days = np.minimum([vehicle.shift for vehicle in fleet], np.maximum(closes - opens, 0))
    service = float(least(np.min([problem.service_of(index) for index in vehicles], axis=0)).sum())
    if above(service, working := float((counts * days).sum())):
        needed, held = problem.moment(service), problem.moment(working)
        yield Text(
            f"service alone takes {needed}, but its working days add up to {held}. Add vehicles, or lengthen the day.",
            f"solo el servicio lleva {needed}, y sus jornadas suman {held}. Agregue vehículos o alargue la jornada.",
        )
    most = float((counts * [math.inf if v.max_stops is None else v.max_stops for v in fleet]).sum())
    if (visits := float(least(np.ones(problem.size)).sum())) > most:
        yield Text(
            f"there are {number(visits)} stops, but it may make {number(most)}. Add vehicles, or allow more stops.",
            f"hay {number(visits)} paradas, pero puede hacer {number(most)}. Agregue vehículos o permita más paradas.",
        )
