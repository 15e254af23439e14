"""The one routing problem. Every variant, from a TSP to a courier's day with breaks, is a choice of its fields."""

from __future__ import annotations

from typing import ClassVar

from hormiga.routing.definition import NOWHERE, Break, Family, Objective, Profile, Shipment, VehicleType, Window
from hormiga.routing.fields import BASIC_FEATURES, FEATURES
from hormiga.routing.validate import validate
from hormiga.routing.views import Views

__all__ = [
    "BASIC_FEATURES",
    "FEATURES",
    "NOWHERE",
    "Break",
    "Family",
    "Objective",
    "Profile",
    "RoutingProblem",
    "Shipment",
    "VehicleType",
    "Window",
]


class RoutingProblem(Views):
    """The fields of a `Definition` that do not contradict each other, with the `Views` that derive from them.

    A plan costs what its vehicles cost, plus the prize and the penalty of each optional stop that it skips.
    With default vehicle costs that is its distance. A TSP is one vehicle with no capacity.
    """

    kind: ClassVar[str] = "routing"

    def __post_init__(self) -> None:
        super().__post_init__()
        validate(self)
