"""Proofs that a routing problem has no plan, each naming the stop and the rule."""

from __future__ import annotations

from collections.abc import Mapping
from weakref import WeakKeyDictionary

import numpy as np

from hormiga.routing.problem import RoutingProblem
from hormiga.routing.rules import in_force
from hormiga.routing.rules.alone import survey
from hormiga.routing.rules.families import oversized_quotas, short_of_members
from hormiga.routing.rules.fleet_size import too_small
from hormiga.text import Text

MOST_REASONS = 8
NO_VEHICLE = Text("The fleet has no vehicle. Add one.", "La flota no tiene vehículos. Agregue uno.")

_known: WeakKeyDictionary[RoutingProblem, Mapping[int, Text]] = WeakKeyDictionary()


def explain(problem: RoutingProblem) -> list[Text]:
    """The reasons why no plan can exist. An empty list proves nothing."""
    if problem.serve == "most":
        return []
    reasons = oversized_quotas(problem)
    if reasons or not (problem.required.any() or any(quota for _, quota in problem.quotas)):
        return reasons[:MOST_REASONS]
    if all(vehicle.count == 0 for vehicle in problem.fleet):
        return [NO_VEHICLE]
    lost = hopeless(problem)
    named = ((problem.label(stop), why) for stop, why in lost.items() if problem.required[stop])
    reasons = [Text(f"{who}: {why}", f"{who.es}: {why.es}") for who, why in named]
    reasons = [*reasons, *short_of_members(problem, lost)] or too_small(problem)
    if (more := len(reasons) - MOST_REASONS) > 0:
        reasons[MOST_REASONS:] = [Text(f"And {more} more.", f"Y {more} más.")]
    return reasons


def hopeless(problem: RoutingProblem) -> Mapping[int, Text]:
    """The stops that no vehicle can serve on any route, each with the words that follow its name."""
    if problem not in _known:
        found = _hopeless(problem, direct=True) if problem.depots else {}
        _known[problem] = _hopeless(problem, direct=False) if found and not problem.direct_is_shortest else found
    return _known[problem]


def _hopeless(problem: RoutingProblem, direct: bool) -> dict[int, Text]:
    proofs = [proof for rule in in_force(problem) for proof in rule.proofs]
    fleet = survey(problem, direct) if proofs else []
    if not fleet:
        return {}
    own = np.array([[proof.hopeless(alone) for proof in proofs] for alone in fleet])  # (vehicles, proofs, places)
    other_end = np.where(problem.partner < 0, np.arange(problem.size), problem.partner)
    faults = own | own[:, :, other_end]
    reasons = {}
    for stop in np.flatnonzero(faults.any(axis=1).all(axis=0) & problem.is_stop).tolist():
        # The vehicle that fails on the latest rule came closest; among equals, the largest.
        first = faults[:, :, stop].argmax(axis=1).tolist()
        closest = max(range(len(fleet)), key=lambda index: (first[index], fleet[index].vehicle.capacity))
        culprit = stop if own[closest, first[closest], stop] else int(other_end[stop])
        why, who = proofs[first[closest]].why(fleet[closest], culprit), problem.label(culprit)
        if culprit != stop:
            why = Text(f"its shipment cannot be made. {who}: {why}", f"su envío no es posible. {who.es}: {why.es}")
        reasons[stop] = why
    return reasons
