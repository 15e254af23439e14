"""What a routing problem stores. `fields.py` gives the meaning, range and default of each stop and vehicle field."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from hormiga.arrays import Floats, Mask
from hormiga.doubts import Fate
from hormiga.routing.fields import STOP_FIELDS
from hormiga.routing.plan import RoutingPlan
from hormiga.text import Text

Objective = Literal["distance", "fleet", "longest", "even", "pareto"]
Window = tuple[float, float]

NOWHERE = -1  # as a vehicle's start or end: its route starts at its first stop, or ends at its last
ALWAYS: tuple[Window, ...] = ((0.0, math.inf),)


@dataclass(frozen=True)
class Break:
    """A rest that starts within one of its windows: on any leg, even part of the way, or before or after the route."""

    duration: float
    windows: tuple[Window, ...] = ALWAYS
    max_load: tuple[float, ...] = ()  # the most on board meanwhile, by load; empty for no limit
    name: str = ""


@dataclass(frozen=True)
class VehicleType:
    """Identical vehicles. A used one costs its fixed cost, plus each of its rates times what its route takes."""

    name: str = ""
    count: int | None = None  # None: as many as needed
    capacity: float = math.inf  # for the first load
    depot: int | None = 0  # index of the place; None for a closed tour with no depot (GTSPLIB)
    fixed_cost: float = 0.0
    distance_cost: float = 1.0
    stop_cost: float = 0.0
    shift: float = math.inf  # longest route duration, from leaving the depot, waiting and service included
    max_distance: float = math.inf
    more_capacity: tuple[float, ...] = ()  # for the loads after the first; those not listed have no limit
    start: int | None = None  # a place that is no stop, or NOWHERE; None: its depot
    end: int | None = None
    open: float = 0.0
    close: float = math.inf
    breaks: tuple[Break, ...] = ()
    has: tuple[str, ...] = ()
    trips: int | None = 1  # None: as many as needed
    reload: float = 0.0
    max_stops: int | None = None
    max_driving: float = math.inf
    hour_cost: float = 0.0
    driving_cost: float = 0.0
    task_cost: float = 0.0
    speed_factor: float = 1.0
    profile: str = ""  # one that the problem lacks travels by the problem's own distances and times
    category: str = ""
    sealed: bool = False
    driver: str = ""


@dataclass(frozen=True)
class Family:
    """Exactly `visits` of the places in `members` are visited."""

    members: tuple[int, ...]
    visits: int = 1
    name: str = ""


@dataclass(frozen=True)
class Shipment:
    """One vehicle carries the pickup's demand to the drop. The drop's demand is blank, or the same."""

    pickup: int
    drop: int
    name: str = ""


@dataclass(frozen=True, eq=False)
class Profile:
    """A way of travelling, as (from, to) matrices. The problem's own stand in for absent distances and durations."""

    distances: Floats | None = None
    durations: Floats | None = None
    costs: Floats | None = None  # paid for each leg, on top of the vehicle's rates


_FILLED: Any = None  # a value for each place, which the constructor fills with the field's default


@dataclass(frozen=True, eq=False)
class Definition:
    """Places in file order, depots included, and the fleet that serves them."""

    name: str = ""
    coordinates: Floats | None = field(default=None, repr=False)  # (places, 2 or 3); (lon, lat) for great-circle
    metric: str = "euclidean"  # a key of METRICS; with `distances` it only says how to draw the coordinates
    rounding: str = "exact"  # a key of ROUNDINGS, applied to each leg's distance
    distances: Floats | None = field(default=None, repr=False)  # (from, to); inf where there is no road
    durations: Floats | None = field(default=None, repr=False)  # (from, to); never rounded
    speed: float | None = None  # distance per hour; with neither this nor durations, time = distance
    clock: bool = False  # times count from midnight, and are shown as hh:mm

    ids: tuple[str, ...] = field(default=(), repr=False)  # default "0", "1", ...
    names: tuple[str, ...] = field(default=(), repr=False)  # default blank
    depots: tuple[int, ...] = (0,)  # also homes and other places where vehicles only start or end
    demand: Floats = field(default=_FILLED, repr=False)  # of the first load
    open: Floats = field(default=_FILLED, repr=False)  # service, with its set-up, starts between open and close
    close: Floats = field(default=_FILLED, repr=False)
    service: Floats = field(default=_FILLED, repr=False)  # ignored at depots
    prize: Floats = field(default=_FILLED, repr=False)
    penalty: Floats = field(default=_FILLED, repr=False)
    optional: Mask = field(default=_FILLED, repr=False)  # ignored for family members
    families: tuple[Family, ...] = field(default=(), repr=False)

    fleet: tuple[VehicleType, ...] = (VehicleType(),)
    split: bool = False  # several routes or trips may share a stop's demand
    open_routes: bool = False  # routes end at their last stop, unless their vehicle has an `end`
    objective: Objective = "distance"

    columns: Mapping[str, tuple[str, ...]] = field(default_factory=dict, repr=False)  # unused columns, for exports
    roads: Mapping[str, Any] = field(default_factory=dict, repr=False)  # JSON from a road service, for drawing
    options: Mapping[str, Any] = field(default_factory=dict, repr=False)  # those that it was read with, for results
    notes: tuple[Text, ...] = field(default=(), repr=False)  # what the reader assumed or noticed

    loads: tuple[str, ...] = ("",)  # the name of each kind of load
    more_demand: Floats = field(default=_FILLED, repr=False)  # (loads after the first, places)
    collect: Floats = field(default=_FILLED, repr=False)  # (loads, places); with one load, (places,) will do
    # "after": on each trip no delivery follows a collection. "backhaul": nor does a trip only collect.
    collections: Literal["mixed", "after", "backhaul"] = "mixed"
    shipments: tuple[Shipment, ...] = field(default=(), repr=False)
    window: tuple[tuple[Window, ...], ...] = field(default=_FILLED, repr=False)  # empty unless it has several
    setup: Floats = field(default=_FILLED, repr=False)
    site: tuple[str, ...] = field(default=_FILLED, repr=False)
    ready: Floats = field(default=_FILLED, repr=False)
    needs: tuple[tuple[str, ...], ...] = field(default=_FILLED, repr=False)
    vehicle: tuple[tuple[str, ...], ...] = field(default=_FILLED, repr=False)  # as `vehicle_name` gives
    usual: tuple[tuple[str, ...], ...] = field(default=_FILLED, repr=False)
    sequence: Floats = field(default=_FILLED, repr=False)  # 0 where the order is free
    loaded: Mask = field(default=_FILLED, repr=False)  # of a done or cancelled stop: what it left on board
    priority: Floats = field(default=_FILLED, repr=False)
    status: tuple[str, ...] = field(default=_FILLED, repr=False)
    service_by: Mapping[str, Floats] = field(
        default_factory=dict, repr=False
    )  # by vehicle category; nan where `service` holds
    setup_by: Mapping[str, Floats] = field(default_factory=dict, repr=False)
    profiles: Mapping[str, Profile] = field(default_factory=dict, repr=False)
    serve: Literal["all", "most"] = "all"  # "most": priority served, then stops served, then the objective
    hour: float = 60.0  # units of time in an hour

    start_plan: RoutingPlan | None = field(default=None, repr=False)  # carried by the file
    source: Mapping[str, Any] = field(default_factory=dict, repr=False)  # JSON, to answer in the file's format
    fates: tuple[Fate, ...] = field(default=(), repr=False)  # of a sheet's columns

    def __post_init__(self) -> None:
        for name in ("coordinates", "distances", "durations"):
            self._put(name, _floats(getattr(self, name)))
        source = self.distances if self.distances is not None else self.coordinates
        size = 0 if source is None else len(source)
        self._put("ids", tuple(self.ids) or tuple(map(str, range(size))))
        self._put("names", tuple(self.names) or ("",) * size)
        for name in ("depots", "families", "fleet", "notes", "shipments", "fates"):
            self._put(name, tuple(getattr(self, name)))
        self._put("loads", tuple(self.loads) or ("",))
        self._fill_places(size)
        for name, rows in (("more_demand", len(self.loads) - 1), ("collect", len(self.loads))):
            given = _floats(getattr(self, name))
            self._put(name, np.zeros((rows, size)) if given is None or not given.any() else np.atleast_2d(given))
        for name in ("service_by", "setup_by"):
            self._put(name, {key: _floats(times) for key, times in getattr(self, name).items()})
        profiles = {key: Profile(*map(_floats, vars(profile).values())) for key, profile in self.profiles.items()}
        self._put("profiles", profiles)
        if any(self.window) and self.open.shape == self.close.shape == (len(self.window),):
            self._settle_windows()

    def _put(self, name: str, value: object) -> None:
        object.__setattr__(self, name, value)

    def _fill_places(self, size: int) -> None:
        for name in PLACE_COLUMNS:
            row, given = STOP_FIELDS[name], getattr(self, name)
            if row.type in ("text", "choice"):
                self._put(name, (row.default,) * size if given is None or not any(given) else tuple(given))
            elif row.type in ("words", "windows"):
                blank = given is None or not any(map(len, given))
                self._put(name, ((),) * size if blank else tuple(map(_as_tuple, given)))
            else:
                given = np.full(size, row.default) if given is None else given
                self._put(name, np.asarray(given, dtype=np.bool_ if row.type == "switch" else np.float64))

    def _settle_windows(self) -> None:
        """Sorts each place's windows, joins those that overlap, and makes `open` and `close` enclose them."""
        opens, closes, settled = self.open.copy(), self.close.copy(), list(self.window)
        for place, windows in enumerate(self.window):
            if not all(0 <= early <= late for early, late in windows):
                continue  # validation names it
            cut = [(max(float(early), opens[place]), min(float(late), closes[place])) for early, late in windows]
            joined: list[Window] = []
            for early, late in sorted(window for window in cut if window[0] <= window[1]):
                if joined and early <= joined[-1][1]:
                    early, late = joined[-1][0], max(late, joined.pop()[1])
                joined.append((float(early), float(late)))
            if joined:
                opens[place], closes[place] = joined[0][0], joined[-1][1]
                settled[place] = tuple(joined) if len(joined) > 1 else ()
        for name, value in (("open", opens), ("close", closes), ("window", tuple(settled))):
            self._put(name, value)


# The stop fields that are stored as they are written, one value for each place.
PLACE_COLUMNS = tuple(
    name
    for name, row in STOP_FIELDS.items()
    if name in Definition.__dataclass_fields__ and name not in ("name", "collect") and not row.sheet_only
)


def _floats(values: Any) -> Floats | None:
    return None if values is None else np.asarray(values, dtype=np.float64)


def _as_tuple(values: Any) -> tuple[Any, ...]:
    return ((values,) if values else ()) if isinstance(values, str) else tuple(values)
