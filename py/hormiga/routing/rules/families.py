"""Exactly so many stops of each family are visited, those already done included."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from hormiga.routing.problem import RoutingProblem
from hormiga.routing.report import Violation
from hormiga.text import Text


def check_families(problem: RoutingProblem, delivered: dict[int, list[float]], violations: list[Violation]) -> int:
    """Checks each family's quota, and returns the number of visits that are lacking."""
    short = 0
    for position, (family, (members, quota)) in enumerate(zip(problem.families, problem.quotas, strict=True), 1):
        visited = sum(member in delivered for member in members)
        short += max(quota - visited, 0)
        if visited > quota or (visited < quota and problem.serve == "all"):
            name = family.name or position
            en = f"Family {name}: {visited} of its members are visited, but exactly {quota} must be."
            es = f"Familia {name}: se visitan {visited} de sus miembros, pero deben ser exactamente {quota}."
            violations.append(Violation("family-short" if visited < quota else "family", Text(en, es)))
    return short


def oversized_quotas(problem: RoutingProblem) -> list[Text]:
    return [
        Text(
            f"Family {family.name or position} needs {quota} visits, but has {len(members)} members. "
            "Lower its visits, or add members.",
            f"La familia {family.name or position} requiere {quota} visitas, pero tiene {len(members)} "
            "miembros. Reduzca las visitas o agregue miembros.",
        )
        for position, (family, (members, quota)) in enumerate(zip(problem.families, problem.quotas, strict=True), 1)
        if quota > len(members)
    ]


def short_of_members(problem: RoutingProblem, hopeless: Mapping[int, Text]) -> Iterator[Text]:
    """Families with too few members that a vehicle can serve."""
    for position, (family, (members, quota)) in enumerate(zip(problem.families, problem.quotas, strict=True), 1):
        lost = [member for member in members if member in hopeless]
        if (able := len(members) - len(lost)) < quota:
            name, who, why = family.name or position, problem.label(lost[0]), hopeless[lost[0]]
            yield Text(
                f"Family {name} needs {quota} visits, but only {able} of its members can be served. {who}: {why}",
                f"La familia {name} requiere {quota} visitas, pero solo se puede atender a {able}. {who.es}: {why.es}",
            )
