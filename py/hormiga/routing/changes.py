"""What a plan changes for the drivers: the stops that leave their usual vehicle, and those that are new."""

from __future__ import annotations

from dataclasses import dataclass

from hormiga.routing.problem import RoutingProblem
from hormiga.routing.report import RoutingReport
from hormiga.text import Text


@dataclass(frozen=True)
class Change:
    index: int
    id: str
    message: Text


def changes(problem: RoutingProblem, report: RoutingReport) -> list[Change]:
    if problem.features.isdisjoint({"usual", "on-board"}):
        return []
    found = []
    for route in report.routes:
        van = problem.vehicle_name(route.vehicle)
        for visit in route.visits:
            stop, time = visit.index, problem.moment(round(visit.start))
            who, before = problem.names[stop] or problem.ids[stop], ", ".join(problem.usual[stop])
            if problem.handover[route.vehicle, stop]:
                message = Text(
                    f"{who}: from {before} to {van}, at {time}.", f"{who}: de {before} a {van}, a las {time}."
                )
            elif not (before or problem.vehicle[stop]):
                message = Text(f"{who}: new on {van}, at {time}.", f"{who}: nueva en {van}, a las {time}.")
            else:
                continue
            found.append(Change(stop, problem.ids[stop], message))
    return found
