"""A routing problem as uniform arrays, whichever fields it was given. `vehicle` is an index into the fleet."""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Mapping
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from hormiga.arrays import Floats, Indices, Mask
from hormiga.routing.definition import NOWHERE, PLACE_COLUMNS, Definition, Profile, Shipment, Window
from hormiga.routing.fields import STOP_FIELDS, VEHICLE_FIELDS
from hormiga.routing.metric import METRICS, ROUNDINGS
from hormiga.text import Text, number

_PLAIN = Profile()
HANDOVER = 0.5  # of the median leg between two stops


def folded(word: str) -> str:
    """Skills and vehicle names match whatever their case, spacing and way of storing accents."""
    return " ".join(unicodedata.normalize("NFKC", word).casefold().split())


class Views(Definition):
    @property
    def size(self) -> int:
        """The number of places, depots included."""
        return len(self.ids)

    @cached_property
    def stops(self) -> Indices:
        """Indices of the places to visit: no depot, and nothing done or cancelled."""
        return np.flatnonzero(self.is_stop)

    @cached_property
    def is_stop(self) -> Mask:
        """By place. Cancelling either end of a shipment cancels both, and so does finishing its drop."""
        pending = np.array([not status for status in self.status], dtype=np.bool_)
        pending[list(self.depots)] = False
        for shipment in self.shipments:
            if self.status[shipment.drop] or self.status[shipment.pickup] == "cancelled":
                pending[[shipment.pickup, shipment.drop]] = False
        return pending

    @cached_property
    def family_of(self) -> Indices:
        """Each place's index in `families`, or -1."""
        family_of = np.full(self.size, -1, dtype=np.intp)
        for index, family in enumerate(self.families):
            family_of[list(family.members)] = index
        return family_of

    @cached_property
    def quotas(self) -> tuple[tuple[tuple[int, ...], int], ...]:
        """For each family, its members that are still to visit, and how many of them must be."""
        return tuple(
            (
                tuple(member for member in family.members if self.is_stop[member]),
                max(family.visits - sum(self.status[member] == "done" for member in family.members), 0),
            )
            for family in self.families
        )

    @cached_property
    def required(self) -> Mask:
        """Stops that are neither optional nor in a family. A shipment is optional if either end is."""
        optional = self.optional | (self.optional[self.partner] & (self.partner >= 0))
        return self.is_stop & ~optional & (self.family_of < 0)

    @cached_property
    def pairs(self) -> tuple[Shipment, ...]:
        """The shipments with both ends still to visit."""
        return tuple(shipment for shipment in self.shipments if self.is_stop[shipment.pickup])

    @cached_property
    def partner(self) -> Indices:
        """By place, the other end of its pair, or -1."""
        partner = np.full(self.size, -1, dtype=np.intp)
        for pair in self.pairs:
            partner[pair.pickup], partner[pair.drop] = pair.drop, pair.pickup
        return partner

    @cached_property
    def is_pickup(self) -> Mask:
        return np.isin(np.arange(self.size), [pair.pickup for pair in self.pairs])

    @cached_property
    def demands(self) -> Floats:
        """(loads, places), as written."""
        return np.vstack((self.demand, self.more_demand))

    @cached_property
    def delivered(self) -> Floats:
        """(loads, places): on board from the start of the trip. So is a shipment whose pickup is done."""
        amounts = self.demands.copy()
        for shipment in self.shipments:
            amounts[:, shipment.drop] = self._carried(shipment)
        return np.where(self.is_stop & (self.partner < 0), amounts, 0.0)

    @cached_property
    def collected(self) -> Floats:
        """(loads, places): on board until the end of the trip."""
        return np.where(self.is_stop, self.collect, 0.0)

    @cached_property
    def shipped(self) -> Floats:
        """(loads, places): what a pair adds at its pickup, and the same, negative, at its drop."""
        amounts = np.zeros_like(self.demands)
        for pair in self.pairs:
            amounts[:, pair.pickup], amounts[:, pair.drop] = self._carried(pair), -self._carried(pair)
        return amounts

    def _carried(self, shipment: Shipment) -> Floats:
        return np.maximum(self.demands[:, shipment.pickup], self.demands[:, shipment.drop])

    @cached_property
    def splittable(self) -> Mask:
        """Stops that several visits may share. A visit's share of `demand` is its share of every load there."""
        whole = [end for shipment in self.shipments for end in (shipment.pickup, shipment.drop)]
        return self.is_stop & self.split & (self.demand > 0) & ~np.isin(np.arange(self.size), whole)

    @cached_property
    def capacities(self) -> Floats:
        """(loads, vehicles)."""
        count = len(self.loads)
        return np.array([(v.capacity, *v.more_capacity, *[math.inf] * count)[:count] for v in self.fleet], float).T

    def vehicle_name(self, vehicle: int) -> str:
        return self.fleet[vehicle].name or str(vehicle + 1)

    def route_name(self, vehicle: int, position: int) -> Text:
        """How a message names a route: by its vehicle, where that is one of a kind."""
        name = self.fleet[vehicle].name
        return (
            Text(name, name)
            if name and self.fleet[vehicle].count == 1
            else Text(f"Route {position + 1}", f"Ruta {position + 1}")
        )

    @cached_property
    def equipped(self) -> Mask:
        """(vehicles, places): it has all that the place needs."""
        equipped = np.ones((len(self.fleet), self.size), dtype=np.bool_)
        has = [set(map(folded, vehicle.has)) for vehicle in self.fleet]
        for needs, places in _grouped(self.needs).items():
            equipped[:, places] = np.array([needs <= skills for skills in has])[:, None]
        return equipped

    @cached_property
    def locks(self) -> tuple[tuple[str, ...], ...]:
        """By place, the vehicles that it is locked to. A parcel stays on the vehicle that has picked it up."""
        locks = list(self.vehicle)
        for shipment in self.shipments:
            if self.status[shipment.pickup] and (carriers := locks[shipment.pickup]):
                named = set(map(folded, locks[shipment.drop]))
                locks[shipment.drop] = tuple(name for name in carriers if folded(name) in named) or carriers
        return tuple(locks)

    @cached_property
    def unlocked(self) -> Mask:
        """(vehicles, places): the place is not locked to other vehicles, nor the vehicle to other places."""
        sealed = np.array([vehicle.sealed for vehicle in self.fleet])
        return self._named_in(self.locks, otherwise=~sealed[:, None])

    def _named_in(self, lists: tuple[tuple[str, ...], ...], otherwise: Mask | bool) -> Mask:
        """(vehicles, places): the place's list names the vehicle; `otherwise` where it is empty."""
        named = np.full((len(self.fleet), self.size), otherwise)
        names = [folded(self.vehicle_name(index)) for index in range(len(self.fleet))]
        for listed, places in _grouped(lists).items():
            named[:, places] = np.array([name in listed for name in names])[:, None]
        return named

    @cached_property
    def handover(self) -> Floats:
        """(vehicles, places): what taking a stop from its usual vehicle counts as, in rank though not in cost.

        It is a share of the typical leg between two stops, so that it suits any unit and size of town.
        """
        sample = self.stops[:: len(self.stops) // 40 + 1]
        legs = self.leg_cost(sample[:, None], sample, 0)
        legs = legs[(legs > 0) & (legs < math.inf)]
        return ~self._named_in(self.usual, otherwise=True) * HANDOVER * (np.median(legs) if len(legs) else 1.0)

    @cached_property
    def under_way(self) -> Mask:
        """By vehicle: it goes on from a stop, so it cannot load before its first trip."""
        return (self.starts != NOWHERE) & ~np.isin(self.starts, self.depots)

    @cached_property
    def aboard(self) -> Mask:
        """Stops whose goods are on their vehicle, which serves them before it reloads. The rest are at the depot."""
        drops = [shipment.drop for shipment in self.shipments]
        return self.is_stop & (self.partner < 0) & (self.loaded | np.isin(np.arange(self.size), drops))

    @cached_property
    def at_depot(self) -> Mask:
        """Stops with goods to load, which a vehicle that is under way serves only after a reload."""
        return self.delivered.any(axis=0) & ~self.aboard

    @cached_property
    def carrying(self) -> Floats:
        """(loads, vehicles): what done stops gave and cancelled ones did not take, on board until the first reload."""
        status = np.array(self.status)
        left = self.collect * (status == "done") + self.demands * (status == "cancelled")
        return (left * self.loaded) @ self._named_in(self.vehicle, otherwise=False).T

    @cached_property
    def allowed(self) -> Mask:
        """(vehicles, places): skills and locks let it serve the place, and the other end of its pair."""
        allowed = self.equipped & self.unlocked
        for pair in self.pairs:
            ends = [pair.pickup, pair.drop]
            allowed[:, ends] = allowed[:, ends].all(axis=1, keepdims=True)
        return allowed

    def windows_of(self, place: int) -> tuple[Window, ...]:
        """At least one, in order and apart."""
        return self.window[place] or ((float(self.open[place]), float(self.close[place])),)

    @cached_property
    def window_table(self) -> tuple[Floats, Floats]:
        """Opening and closing times as (windows, places). A place with fewer repeats its last."""
        most = max(1, *map(len, self.window))
        table = np.array([(each + each[-1:] * most)[:most] for each in map(self.windows_of, range(self.size))])
        return np.ascontiguousarray(table[..., 0].T), np.ascontiguousarray(table[..., 1].T)

    @cached_property
    def sites(self) -> Indices:
        """By place, the first place of its site. Set-up is due on coming from another site, or from nowhere."""
        points = range(self.size) if self.coordinates is None else map(tuple, self.coordinates.tolist())
        first: dict[object, int] = {}
        keys = (site or point for site, point in zip(self.site, points, strict=True))
        return np.array([first.setdefault(key, place) for place, key in enumerate(keys)], dtype=np.intp)

    def service_of(self, vehicle: int) -> Floats:
        """By place."""
        return self._by_category(self.service, self.service_by, vehicle)

    def setup_of(self, vehicle: int) -> Floats:
        """By place."""
        return self._by_category(self.setup, self.setup_by, vehicle)

    def _by_category(self, usual: Floats, special: Mapping[str, Floats], vehicle: int) -> Floats:
        times = special.get(self.fleet[vehicle].category)
        return usual if times is None else np.where(np.isnan(times), usual, times)

    @cached_property
    def starts(self) -> Indices:
        """By vehicle: a place, or NOWHERE."""
        places = (v.depot if v.start is None else v.start for v in self.fleet)
        return np.array([NOWHERE if place is None else place for place in places], dtype=np.intp)

    @cached_property
    def ends(self) -> Indices:
        """By vehicle: a place, or NOWHERE."""
        places = (v.depot if v.end is None and not self.open_routes else v.end for v in self.fleet)
        return np.array([NOWHERE if place is None else place for place in places], dtype=np.intp)

    @cached_property
    def hours(self) -> tuple[Floats, Floats]:
        """By vehicle, the earliest departure and the latest finish: its own hours, within those of its depots."""
        opens = np.where(np.isin(self.starts, self.depots), self.open[self.starts], 0.0)
        closes = np.where(np.isin(self.ends, self.depots), self.close[self.ends], math.inf)
        return np.maximum(opens, [v.open for v in self.fleet]), np.minimum(closes, [v.close for v in self.fleet])

    def profile_of(self, vehicle: int | None) -> Profile:
        return _PLAIN if vehicle is None else self.profiles.get(self.fleet[vehicle].profile, _PLAIN)

    def distance(self, origin: ArrayLike, target: ArrayLike, vehicle: int | None = None) -> Floats:
        """Rounded distances between places, whose indices broadcast. No matrix is built."""
        origin, target = np.asarray(origin, dtype=np.intp), np.asarray(target, dtype=np.intp)
        matrix = _first(self.profile_of(vehicle).distances, self.distances)
        if matrix is not None:
            raw = matrix[origin, target]
        else:
            assert self.coordinates is not None
            raw = METRICS[self.metric](self.coordinates[origin], self.coordinates[target])
        return np.where(origin == target, 0.0, ROUNDINGS[self.rounding](raw))

    def travel_time(
        self, origin: ArrayLike, target: ArrayLike, vehicle: int | None = None, distance: Floats | None = None
    ) -> Floats:
        """Driving times between places, whose indices broadcast. Their `distance`, if known, saves work."""
        matrix = _first(self.profile_of(vehicle).durations, self.durations)
        if matrix is None:
            distance = self.distance(origin, target, vehicle) if distance is None else distance
            times = distance * (self.hour / self.speed if self.speed else 1)
        else:
            times = _off_diagonal(matrix, origin, target)
        return times if vehicle is None else times / self.fleet[vehicle].speed_factor

    def leg_cost(self, origin: ArrayLike, target: ArrayLike, vehicle: int) -> Floats:
        """What a vehicle pays for legs: for distance, for driving time and by its profile. No road costs infinity."""
        rates, costs = self.fleet[vehicle], self.profile_of(vehicle).costs
        distance = self.distance(origin, target, vehicle)
        time = self.travel_time(origin, target, vehicle, distance)
        toll = 0.0 if costs is None else _off_diagonal(costs, origin, target)
        with np.errstate(invalid="ignore"):
            cost = rates.distance_cost * distance + rates.driving_cost / self.hour * time + toll
        return np.where(np.isinf(distance + time), math.inf, cost)

    @property
    def direct_is_shortest(self) -> bool:
        """Whether it is known that calling somewhere on the way never shortens a leg."""
        by_metric = self.distances is None and self.durations is None and not self.profiles
        return by_metric and self.rounding == "exact"

    def distance_matrix(self, vehicle: int | None = None) -> Floats:
        places = np.arange(self.size)
        return self.distance(places[:, None], places, vehicle)

    def time_matrix(self, vehicle: int | None = None) -> Floats:
        places = np.arange(self.size)
        return self.travel_time(places[:, None], places, vehicle)

    @cached_property
    def features(self) -> frozenset[str]:
        """The keys of FEATURES that this problem uses."""
        fleet, stops = self.fleet, self.stops
        profiles = [self.profiles[name] for name in {v.profile for v in fleet} & self.profiles.keys()]
        given = [self.distances, self.durations, *(m for profile in profiles for m in vars(profile).values())]
        matrices = [matrix for matrix in given if matrix is not None]
        carried = (self.delivered + self.collected + np.abs(self.shipped)).any(axis=1) | self.carrying.any(axis=1)
        limited = np.asarray(carried & np.isfinite(self.capacities).any(axis=1))
        timed = self.durations is not None or any(profile.durations is not None for profile in profiles)
        by_category = {v.category for v in fleet} & {*self.service_by, *self.setup_by}
        used = {
            "capacity": limited.any(),
            "windows": np.isfinite(self.close).any() or self.open[stops].any(),
            "asymmetric": any(not np.array_equal(matrix, matrix.T) for matrix in matrices),
            "durations": timed or self.speed is not None,
            "no-road": any(np.isinf(m).sum() > np.isinf(m.diagonal()).sum() for m in matrices),
            "families": self.families,
            "no-depot": not self.depots,
            "optional": (~self.required & (self.family_of < 0))[stops].any(),
            "open-routes": self.open_routes,
            "mixed-fleet": len(fleet) > 1,
            f"objective-{self.objective}": self.objective != "distance",
            "loads": limited[1:].any(),
            "collections": self.collected.any(),
            "backhauls": self.collected.any() and self.collections != "mixed",
            "shipments": self.shipments,
            "several-windows": any(self.window),
            "setup": self.setup[stops].any() or by_category & self.setup_by.keys(),
            "service-by-vehicle": by_category,
            "start-end": any(v.start not in (None, v.depot) or v.end is not None for v in fleet),
            "profiles": profiles,
            "on-board": self.under_way.any() or self.aboard.any() or self.carrying.any(),
            "serve-most": self.serve == "most",
            "priority": self.serve == "most" and self.priority[stops].any(),
        }
        features = {feature for feature, present in used.items() if present}
        for row in VEHICLE_FIELDS.values():
            if row.feature and any(getattr(vehicle, row.name) != row.default for vehicle in fleet):
                features.add(row.feature)
        for name in PLACE_COLUMNS:
            if (row := STOP_FIELDS[name]).feature and any(value != row.default for value in getattr(self, name)):
                features.add(row.feature)
        if self.splittable.any():
            if features & {"capacity", "backhauls", "breaks"}:  # the amounts matter
                features.add("split")
            elif "setup" in features or not self.direct_is_shortest:  # a second visit may still be a short cut
                features.add("split" if (self.family_of[self.splittable] >= 0).any() else "shared-visits")
        return frozenset(features)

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
        minutes, seconds = divmod(round(time * (3600 / self.hour)), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")

    def periods(self, windows: tuple[Window, ...]) -> str:
        """How a message writes windows: `09:00-13:00; 16:00-19:00`."""
        spans = ((self.moment(early), self.moment(late) if late < math.inf else "") for early, late in windows)
        return "; ".join(map("-".join, spans))

    def amount(self, value: float, load: int) -> str:
        """How a message writes an amount of a load: `4 pallets`."""
        return f"{number(value)} {self.loads[load]}".rstrip()


def _first(special: Floats | None, usual: Floats | None) -> Floats | None:
    return usual if special is None else special


def _off_diagonal(matrix: Floats, origin: ArrayLike, target: ArrayLike) -> Floats:
    origin, target = np.asarray(origin, dtype=np.intp), np.asarray(target, dtype=np.intp)
    return np.where(origin == target, 0.0, matrix[origin, target])


def _grouped(words: tuple[tuple[str, ...], ...]) -> dict[frozenset[str], list[int]]:
    """The places that list each set of words, leaving out those that list none."""
    groups: dict[frozenset[str], list[int]] = {}
    for place, listed in enumerate(words):
        if listed:
            groups.setdefault(frozenset(map(folded, listed)), []).append(place)
    return groups
