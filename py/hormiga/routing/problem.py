"""The one routing problem. Every variant, from a TSP to a mixed fleet with families, is a choice of its fields."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hormiga.routing.metric import METRICS, ROUNDINGS, Floats
from hormiga.routing.validate import validate
from hormiga.text import Text, number

Objective = Literal["distance", "fleet", "longest", "pareto"]

FEATURES = {
    "capacity": Text("vehicle capacities", "capacidades de vehículo"),
    "windows": Text("time windows", "ventanas horarias"),
    "asymmetric": Text("asymmetric distances or times", "distancias o tiempos asimétricos"),
    "durations": Text("travel times that differ from distances", "tiempos de viaje distintos de las distancias"),
    "no-road": Text("missing roads", "caminos inexistentes"),
    "families": Text("families of stops", "familias de paradas"),
    "no-depot": Text("a tour without a depot", "un recorrido sin depósito"),
    "split": Text("split deliveries", "entregas divididas"),
    "optional": Text("optional stops", "paradas opcionales"),
    "vehicle-limit": Text("a limit on vehicles", "un límite de vehículos"),
    "shift": Text("a working-day limit", "un límite de jornada"),
    "max-distance": Text("a limit on a route's distance", "un límite de distancia por ruta"),
    "open-routes": Text("open routes", "rutas abiertas"),
    "mixed-fleet": Text("several vehicle types or depots", "varios tipos de vehículo o depósitos"),
    "vehicle-costs": Text("vehicle costs", "costos de vehículo"),
    "objective-fleet": Text("the fleet objective", "el objetivo de flota"),
    "objective-longest": Text("the longest-route objective", "el objetivo de ruta más larga"),
    "objective-pareto": Text("the pareto objective", "el objetivo de Pareto"),
}

_FILLED: Any = None  # an array with a value per place, which the constructor fills in when it is not given


@dataclass(frozen=True)
class VehicleType:
    """Identical vehicles. A used one costs `fixed_cost + distance_cost * distance + stop_cost * visits`."""

    name: str = ""
    count: int | None = None  # None: as many as needed
    capacity: float = math.inf
    depot: int | None = 0  # index of the place; None for a closed tour with no depot (GTSPLIB)
    fixed_cost: float = 0.0
    distance_cost: float = 1.0
    stop_cost: float = 0.0
    shift: float = math.inf  # longest route duration, from leaving the depot, waiting and service included
    max_distance: float = math.inf


@dataclass(frozen=True)
class Family:
    """Exactly `visits` of the places in `members` are visited."""

    members: tuple[int, ...]
    visits: int = 1
    name: str = ""


@dataclass(frozen=True, eq=False)
class RoutingProblem:
    """Places in file order, depots included, and the fleet that serves them.

    A plan costs what its vehicles cost, plus the prize and the penalty of each optional stop that it skips.
    With default vehicle costs that is its distance. A TSP is one vehicle with no capacity.
    """

    kind: ClassVar[str] = "routing"

    name: str = ""
    coordinates: Floats | None = field(default=None, repr=False)  # (places, 2 or 3); (lon, lat) for great-circle
    metric: str = "euclidean"  # a key of METRICS; with `distances` it only says how to draw the coordinates
    rounding: str = "exact"  # a key of ROUNDINGS, applied to each leg's distance
    distances: Floats | None = field(default=None, repr=False)  # (from, to); inf where there is no road
    durations: Floats | None = field(default=None, repr=False)  # (from, to); never rounded
    speed: float | None = None  # distance per hour, giving minutes; with neither this nor durations, time = distance
    clock: bool = False  # times are minutes after midnight, and shown as hh:mm

    ids: tuple[str, ...] = field(default=(), repr=False)  # default "0", "1", ...
    names: tuple[str, ...] = field(default=(), repr=False)  # default blank
    depots: tuple[int, ...] = (0,)
    demand: Floats = field(default=_FILLED, repr=False)
    open: Floats = field(default=_FILLED, repr=False)  # service starts between open and close
    close: Floats = field(default=_FILLED, repr=False)
    service: Floats = field(default=_FILLED, repr=False)  # spent in full on every visit; ignored at depots
    prize: Floats = field(default=_FILLED, repr=False)  # earned when the stop is served
    penalty: Floats = field(default=_FILLED, repr=False)  # paid when an optional stop is not
    optional: NDArray[np.bool_] = field(default=_FILLED, repr=False)  # ignored for family members
    families: tuple[Family, ...] = field(default=(), repr=False)

    fleet: tuple[VehicleType, ...] = (VehicleType(),)
    split: bool = False  # several routes may share a stop's demand
    open_routes: bool = False  # routes end at their last stop
    objective: Objective = "distance"

    columns: Mapping[str, tuple[str, ...]] = field(default_factory=dict, repr=False)  # unused columns, for exports
    roads: Mapping[str, Any] = field(default_factory=dict, repr=False)  # JSON from a road service, for drawing
    options: Mapping[str, Any] = field(default_factory=dict, repr=False)  # those that it was read with, for results
    notes: tuple[Text, ...] = field(default=(), repr=False)  # what the reader assumed or noticed

    def __post_init__(self) -> None:
        def put(name: str, value: Any) -> None:
            object.__setattr__(self, name, value)

        for name in ("coordinates", "distances", "durations"):
            if getattr(self, name) is not None:
                put(name, np.asarray(getattr(self, name), dtype=np.float64))
        source = self.distances if self.distances is not None else self.coordinates
        size = 0 if source is None else len(source)
        put("ids", tuple(self.ids) or tuple(map(str, range(size))))
        put("names", tuple(self.names) or ("",) * size)
        for name in ("depots", "families", "fleet", "notes"):
            put(name, tuple(getattr(self, name)))
        for name in ("demand", "open", "close", "service", "prize", "penalty", "optional"):
            given = getattr(self, name)
            if given is None:
                given = np.full(size, math.inf if name == "close" else 0)
            put(name, np.asarray(given, dtype=np.bool_ if name == "optional" else np.float64))
        validate(self)

    @property
    def size(self) -> int:
        """The number of places, depots included."""
        return len(self.ids)

    @cached_property
    def stops(self) -> NDArray[np.intp]:
        """Indices of the places that are not depots."""
        return np.delete(np.arange(self.size), np.array(self.depots, dtype=np.intp))

    @cached_property
    def family_of(self) -> NDArray[np.intp]:
        """Each place's index in `families`, or -1."""
        family_of = np.full(self.size, -1, dtype=np.intp)
        for index, family in enumerate(self.families):
            family_of[list(family.members)] = index
        return family_of

    def distance(self, origin: ArrayLike, target: ArrayLike) -> Floats:
        """Rounded distances between places, whose indices broadcast. No matrix is built."""
        origin, target = np.asarray(origin, dtype=np.intp), np.asarray(target, dtype=np.intp)
        if self.distances is not None:
            raw = self.distances[origin, target]
        else:
            assert self.coordinates is not None
            raw = METRICS[self.metric](self.coordinates[origin], self.coordinates[target])
        return np.where(origin == target, 0.0, ROUNDINGS[self.rounding](raw))

    def travel_time(self, origin: ArrayLike, target: ArrayLike) -> Floats:
        """Driving times between places, whose indices broadcast."""
        if self.durations is None:
            return self.distance(origin, target) * (60 / self.speed if self.speed else 1)
        origin, target = np.asarray(origin, dtype=np.intp), np.asarray(target, dtype=np.intp)
        return np.where(origin == target, 0.0, self.durations[origin, target])

    def distance_matrix(self) -> Floats:
        places = np.arange(self.size)
        return self.distance(places[:, None], places)

    def time_matrix(self) -> Floats:
        places = np.arange(self.size)
        return self.travel_time(places[:, None], places)

    @cached_property
    def features(self) -> frozenset[str]:
        """The keys of FEATURES that this problem uses."""
        fleet = self.fleet
        matrices = [matrix for matrix in (self.distances, self.durations) if matrix is not None]
        loaded = bool(self.demand[self.stops].any()) and any(math.isfinite(v.capacity) for v in fleet)
        used = {
            "capacity": loaded,
            "windows": np.isfinite(self.close).any() or self.open[self.stops].any(),
            "asymmetric": any(not np.array_equal(matrix, matrix.T) for matrix in matrices),
            "durations": self.durations is not None or self.speed is not None,
            "no-road": any(np.isinf(m).sum() > np.isinf(m.diagonal()).sum() for m in matrices),
            "families": self.families,
            "no-depot": not self.depots,
            "split": self.split and loaded,
            "optional": (self.optional & (self.family_of < 0))[self.stops].any(),
            "vehicle-limit": any(v.count is not None for v in fleet),
            "shift": any(math.isfinite(v.shift) for v in fleet),
            "max-distance": any(math.isfinite(v.max_distance) for v in fleet),
            "open-routes": self.open_routes,
            "mixed-fleet": len(fleet) > 1,
            "vehicle-costs": any((v.fixed_cost, v.distance_cost, v.stop_cost) != (0, 1, 0) for v in fleet),
            f"objective-{self.objective}": self.objective != "distance",
        }
        return frozenset(feature for feature, present in used.items() if present)

    def label(self, place: int) -> Text:
        """How a message names a place: `Stop 14, "Bakery North"`."""
        name, key = self.names[place], self.ids[place]
        tail = key if not name else f'"{name}"' if name == key else f'{key}, "{name}"'
        en, es = ("Depot", "Depósito") if place in self.depots else ("Stop", "Parada")
        return Text(f"{en} {tail}", f"{es} {tail}")

    def moment(self, time: float) -> str:
        """How a message writes a time or a duration."""
        if not self.clock or not math.isfinite(time):
            return number(round(time, 2))
        minutes, seconds = divmod(round(time * 60), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
