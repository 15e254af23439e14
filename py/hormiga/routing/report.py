"""What the checker says of a routing plan. An amount "by load" follows the order of the problem's `loads`."""

from __future__ import annotations

from dataclasses import dataclass, field

from hormiga.routing.plan import RoutingPlan
from hormiga.text import Text

OMISSIONS = frozenset({"missing", "family-short"})  # rules that a partial plan may break


@dataclass(frozen=True)
class Violation:
    rule: str
    message: Text
    route: int | None = None
    stop: int | None = None


@dataclass(slots=True, unsafe_hash=True)  # a frozen one takes five times as long to make, and a plan has thousands
class Visit:
    """The vehicle arrives, waits until `start`, sets up, serves and leaves. A reload is a visit to the depot."""

    index: int
    quantity: float
    arrival: float  # after any break on the way here
    start: float
    setup: float = 0.0
    service: float = 0.0
    on_board: tuple[float, ...] = ()  # on leaving, by load
    position: int = 0  # in its route's `stops`

    @property
    def wait(self) -> float:
        return self.start - self.arrival

    @property
    def departure(self) -> float:
        return self.start + self.setup + self.service


@dataclass(frozen=True)
class Rest:
    """One of the vehicle's breaks, as it is taken."""

    index: int  # in the vehicle's `breaks`
    position: int  # on the way to this entry of the route's `stops`; one past the last is the way to its end
    start: float
    duration: float
    driven: float = 0.0  # how much of that leg's driving time comes before it
    on_duty: bool = True  # False: before the departure or after the finish


@dataclass(frozen=True)
class RouteReport:
    vehicle: int
    visits: tuple[Visit, ...] = ()  # to stops
    load: float = 0.0  # the most on board of the first load
    distance: float = 0.0
    departure: float = 0.0
    finish: float = 0.0
    cost: float = 0.0
    start: int | None = None  # a place; None if it starts at its first stop
    end: int | None = None
    reloads: tuple[Visit, ...] = ()
    breaks: tuple[Rest, ...] = ()
    on_board: tuple[float, ...] = ()  # at the departure, by load
    peak: tuple[float, ...] = ()  # the most on board, by load
    driving: float = 0.0
    legs: tuple[float, ...] = field(default=(), repr=False)  # the distance to each of `calls`, then to the end
    drives: tuple[float, ...] = field(default=(), repr=False)  # the same, in driving time

    @property
    def duration(self) -> float:
        return self.finish - self.departure

    @property
    def calls(self) -> list[Visit]:
        """Visits and reloads, in order."""
        return sorted((*self.visits, *self.reloads), key=lambda visit: visit.position)

    @property
    def path(self) -> list[int]:
        """Every place on the way, from the start to the end."""
        places = (self.start, *(visit.index for visit in self.calls), self.end)
        return [place for place in places if place is not None]

    @property
    def waiting(self) -> float:
        """The part of the duration that is not driving, work or a break."""
        busy = sum(visit.setup + visit.service for visit in (*self.visits, *self.reloads))
        return max(0.0, self.duration - self.driving - busy - sum(r.duration for r in self.breaks if r.on_duty))


@dataclass(frozen=True)
class RoutingReport:
    """What a plan costs and which rules it breaks. `routes` matches the plan's, empty ones included."""

    plan: RoutingPlan = field(repr=False)
    routes: tuple[RouteReport, ...] = field(repr=False)
    violations: tuple[Violation, ...]
    cost: float
    vehicles: int
    distance: float
    time: float  # the sum of the route durations
    longest: float  # the longest route duration
    profit: float  # prizes earned, less penalties and vehicle costs
    unvisited: tuple[int, ...] = field(repr=False)  # every stop without a visit, rightly or not
    missing: tuple[int, ...] = field(repr=False)  # required stops that are not fully served
    rank: tuple[float, ...] = field(repr=False)  # lower is better under the problem's objective

    @property
    def valid(self) -> bool:
        return not self.violations

    @property
    def partial(self) -> bool:
        """Whether the routes can be driven as they are, and the plan's only fault is to leave stops out."""
        return bool(self.violations) and all(violation.rule in OMISSIONS for violation in self.violations)


@dataclass(frozen=True)
class Unserved:
    index: int
    id: str
    reason: Text


def exceeds(value: float, limit: float) -> bool:
    """Whether a limit is passed by more than floating-point sums can explain."""
    return value > limit + 1e-9 * max(1.0, abs(limit))


def tidy(value: float) -> float:
    """Drops the noise of floating-point sums, so that 827.3 is not reported as 827.3000000000001."""
    return float(f"{value:.13g}")
