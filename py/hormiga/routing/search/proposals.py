"""What the two kinds of lane have in common: how they are rebuilt, and what they propose."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from hormiga.arrays import Floats, Indices, Mask


@dataclass(frozen=True)
class Proposals:
    """What each lane would do. `stop` to `offset` are (lanes, slots), with `edge` 0 in a slot that places nothing."""

    removed: Indices  # (lanes, any) positions, with zeros
    crossed: Indices  # (lanes, 4): the tails and heads of two edges that swap heads, or zeros
    stop: Indices
    amount: Floats
    edge: Indices  # the position after which the stop goes
    offset: Floats  # its order among the stops that go there, between 0 and 1
    change: Floats  # in cost; infinite for a lane that broke a rule
    more_vehicles: Callable[[], Mask]


class Lanes(Protocol):
    """Ruined routes, being rebuilt one stop a lane at a time. A *place* has the lanes on its last axis."""

    def price(self, stop: Indices, amount: Floats, reluctance: Floats | None = None) -> tuple[Indices, Floats]:
        """Each lane's best place, and its cost. With a `reluctance`, a route may take a part of the amount, and seems
        dearer by that much if it takes next to nothing."""

    def fitting(self, stop: Indices, amount: Floats, place: Indices) -> Floats:
        """The part of each amount for which its place has room."""

    def place(self, stop: Indices, amount: Floats, place: Indices, cost: Floats, taken: Mask) -> Mask:
        """Puts the stops that are `taken` in their places, and returns those that did fit."""

    def proposals(self) -> Proposals:
        """With the change in the routes' cost, penalties included."""
