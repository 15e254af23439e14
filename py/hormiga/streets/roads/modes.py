"""What a map's tags mean to a car, a bicycle and a walker. Speeds and delays follow OSRM's stock profiles."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from hormiga.streets.osm.elements import Tags

# The keys of a way that decide its `Passage`, apart from those that begin with a key of `Mode.access`.
_WAY_KEYS = (
    *("highway", "route", "area", "impassable", "junction", "service", "surface", "tracktype", "smoothness", "tunnel"),
    *("duration", "maxspeed", "source:", "oneway", "cycleway", "motorroad", "lanes", "width"),
)
_OPEN = ("yes", "permissive", "designated", "official", "dismount")
_LOCAL = ("private", "destination", "delivery", "customers", "permit", "residents")
_SHUT = ("no", "agricultural", "forestry", "emergency", "psv", "bus", "taxi", "military", "restricted", "use_sidepath")
_UNBUILT = ("construction", "proposed", "abandoned", "razed", "disused", "planned", "raceway")
_ZONES = {"urban": 50, "rural": 90, "trunk": 110, "motorway": 130, "none": 140, "walk": 7, "living_street": 10}
_ZONES |= {"de:rural": 100, "at:rural": 100, "nsl_single": 96, "nsl_dual": 112}
_CRUISE = 0.8  # of the speed limit
_PUSHING = 4.0  # km/h, beside a bicycle
_FERRY = 5.0  # km/h, with waiting, where the map gives no duration
_GATES = ("gate", "lift_gate", "swing_gate", "sliding_gate")
_NO_BARRIER = (
    "no",
    "entrance",
    "cattle_grid",
    "border_control",
    "toll_booth",
    "sally_port",
    "height_restrictor",
    "arch",
)
_WALLS = ("wall", "fence", "hedge", "retaining_wall", "ditch", "yes")


class Passage(NamedTuple):
    """How a way is travelled."""

    ahead: float  # km/h along the way; 0 if that is not allowed
    back: float
    seconds: float = 0.0  # for the whole way, if a timetable says
    reluctance: float = 0.0  # seconds for each second on it
    is_local: bool = False  # only for those with business there
    handicap: float = 0.0  # metres nearer than any other that it must be for a stop to be put on it


class Obstacle(NamedTuple):
    """What a node does to those who pass it."""

    ahead: float  # seconds, going along its way; infinite if it cannot be passed
    back: float
    is_local: bool = False


CLOSED, CLEAR = Passage(0, 0), Obstacle(0, 0)


@dataclass(frozen=True)
class Mode:
    name: str
    access: tuple[str, ...]  # the keys that allow or forbid it, the most particular first
    speeds: Mapping[str, float]  # km/h on each kind of highway that is open to it unless tagged otherwise
    elsewhere: float  # km/h on other kinds, where a tag allows it
    surfaces: Mapping[str, float]  # the most km/h, by surface, track type or smoothness
    delays: Mapping[str, float]  # seconds at signals and signs
    turning: float  # how long it takes to turn, as a share of a car's time

    @property
    def keys(self) -> tuple[str, ...]:
        """How the keys that matter to `passage` begin."""
        return (*_WAY_KEYS, *self.access)

    def passage(self, tags: Tags) -> Passage:
        highway = tags.get("highway", "")
        if highway in _UNBUILT or "yes" in (tags.get("impassable"), self is CAR and tags.get("area")):
            return CLOSED
        if tags.get("smoothness") == "impassable" and self is not FOOT:
            return CLOSED
        rights = [self._right(tags, side) for side in (":forward", ":backward")]
        ahead, back = (
            self._speed(tags, right, side) if is_allowed else 0.0
            for right, side, is_allowed in zip(rights, (":forward", ":backward"), self._senses(tags), strict=True)
        )
        is_local = any(right in _LOCAL for right in rights)
        if "route" in tags and highway not in self.speeds:
            return Passage(ahead, back, _seconds(tags.get("duration", "")), 0.0, is_local, 1e5)
        is_apart = highway.startswith("motorway") or tags.get("tunnel") == "yes"
        handicap = 200.0 if highway == "service" and "private" in rights else 100.0 if is_apart else 0.0
        return Passage(ahead, back, 0.0, self._reluctance(tags, bool(ahead and back)), is_local, handicap)

    def obstacle(self, tags: Tags) -> Obstacle:
        delay = self.delays.get(tags.get("highway", ""), 0.0)
        barrier, right = tags.get("barrier", "no"), self._right(tags)
        if barrier not in _NO_BARRIER or ("barrier" in tags and right):
            if right in _SHUT or (not right and self._is_stopped_by(barrier, tags)):
                return Obstacle(math.inf, math.inf)
            delay += self.delays.get("gate", 0.0) if barrier in _GATES and not right else 0.0
            return Obstacle(delay, delay, right in _LOCAL)
        facing = tags.get("traffic_signals:direction") or tags.get("direction")
        return Obstacle(delay * (facing != "backward"), delay * (facing != "forward"))

    def rule(self, tags: Tags) -> str:
        """Whether a turn restriction is a "no" or an "only" for this mode; empty if it is neither."""
        kinds = self.access[:-1]
        if self is FOOT or not set(kinds).isdisjoint(map(str.strip, tags.get("except", "").split(";"))):
            return ""
        rule = next((tags[key] for kind in kinds if (key := f"restriction:{kind}") in tags), "")
        if tags["type"].partition(":")[2] in ("", *kinds):
            rule = rule or tags.get("restriction", "")
        word = rule.partition("_")[0]
        return word if word in ("no", "only") and not rule.endswith("_on_red") else ""

    def _right(self, tags: Tags, side: str = "") -> str:
        """The value that decides access. Of several, as in "agricultural;delivery", the most generous."""
        for key in self.access:
            values = [value.strip() for value in (tags.get(key + side) or tags.get(key, "")).split(";")]
            if right := next((right for right in (*_OPEN, *_LOCAL, *_SHUT) if right in values), ""):
                is_general = key == "access" and self is CAR and tags.get("highway", "service") not in self.speeds
                return "" if is_general and right not in _SHUT and "barrier" not in tags else right
        return ""

    def _is_stopped_by(self, barrier: str, tags: Tags) -> bool:
        if tags.get("locked") == "yes" or barrier in _WALLS:
            return True
        if self is not CAR:
            return self is BICYCLE and barrier in ("stile", "turnstile", "full-height_turnstile", "kissing_gate")
        is_low = barrier == "kerb" and (tags.get("kerb") in ("lowered", "flush") or tags.get("highway") == "crossing")
        return not (barrier in _GATES or is_low or tags.get("bollard") == "rising")

    def _senses(self, tags: Tags) -> tuple[bool, bool]:
        """Whether one may go along the way, and against it."""
        sense = next((tags[key] for kind in self.access if (key := f"oneway:{kind}") in tags), None)
        if sense is None and self is not FOOT:
            lanes = (value for key, value in tags.items() if key.startswith("cycleway"))
            if self is BICYCLE and any(lane.startswith("opposite") for lane in lanes):
                return True, True
            is_implied = tags.get("junction") in ("roundabout", "circular") or tags.get("highway") == "motorway"
            sense = tags.get("oneway", "yes" if is_implied else "no")
        return sense not in ("-1", "reverse", "reversible"), sense not in ("yes", "1", "true", "reversible")

    def _speed(self, tags: Tags, right: str, side: str) -> float:
        highway = tags.get("highway", "")
        is_open = highway in self.speeds or "route" in tags
        if self is CAR:
            is_open &= tags.get("service") != "emergency_access" or bool(right)
        elif highway.startswith("motorway") or tags.get("motorroad") == "yes":
            is_open, right = False, right if self.name in tags else ""
        if right in _SHUT or not (is_open or right):
            return 0.0
        if "route" in tags and highway not in self.speeds:
            return _FERRY
        speed = self.speeds.get(highway, self.elsewhere)
        if self is CAR and highway in self.speeds:
            keys = (f"maxspeed{side}", "maxspeed:advisory", "maxspeed", "source:maxspeed", "maxspeed:type")
            speed = next((_CRUISE * limit for key in keys if (limit := _limit(tags.get(key, "")))), speed)
        elif self is BICYCLE and highway in ("footway", "pedestrian") and tags.get("bicycle") in _OPEN[:-1]:
            speed = self.elsewhere
        elif self is BICYCLE and right == "dismount":
            speed = min(speed, _PUSHING)
        return min(
            speed, *(self.surfaces.get(tags.get(key, ""), speed) for key in ("surface", "tracktype", "smoothness"))
        )

    def _reluctance(self, tags: Tags, is_two_way: bool) -> float:
        """Drivers keep off back lanes and narrow roads, even where those would be a little quicker."""
        if self is not CAR:
            return 0.0
        width = _number(tags.get("width", "")) or math.inf
        is_lane = tags.get("service") in ("alley", "driveway", "parking_aisle", "drive-through")
        if is_lane or tags.get("oneway") == "alternating" or (is_two_way and (tags.get("lanes") == "1" or width <= 3)):
            return 1.0
        return 0.0 if not is_two_way or width >= 6 else 0.65 if width < 4 else 0.3


def _number(text: str) -> float:
    match = re.match(r"[0-9]{1,3}(\.[0-9]+)?(?![0-9])", text)
    return float(match[0]) if match else 0.0


def _limit(text: str) -> float:
    """A speed limit in km/h, or 0 if the text gives none."""
    text = text.lower()
    if speed := _number(text):
        return min(max(speed * (1.609 if "mph" in text else 1), 2), 150)
    zone = text.rpartition(":")[2]
    return _ZONES.get(text) or _ZONES.get(zone) or _number(zone.removeprefix("zone"))


def _seconds(duration: str) -> float:
    """Of "20", "1:20", "1:20:00" or "PT1H20M"; 0 for anything else."""
    for form in (r"(?:(\d+):)?(\d+)(?::(\d+))?", r"PT(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?"):
        if match := re.fullmatch(form, duration[:16]):
            return sum(int(part or 0) * unit for part, unit in zip(match.groups(), (3600, 60, 1), strict=True))
    return 0.0


def _table(**kinds: float) -> dict[str, float]:
    return kinds


def _each(value: float, names: str) -> dict[str, float]:
    return dict.fromkeys(names.split(), value)


_STREETS = (
    "trunk trunk_link primary primary_link secondary secondary_link tertiary tertiary_link unclassified residential "
    "living_street service road"
)
CAR = Mode(
    "car",
    ("motorcar", "motor_vehicle", "vehicle", "access"),
    _table(motorway=90, trunk=85, primary=65, secondary=55, tertiary=40, unclassified=25, residential=25, service=15)
    | _table(motorway_link=45, trunk_link=40, primary_link=30, secondary_link=25, tertiary_link=20)
    | _each(10, "living_street road"),
    10,
    _each(80, "compacted fine_gravel intermediate")
    | _each(60, "paving_stones bricks metal grade1")
    | _each(40, "sett gravel pebblestone unpaved ground dirt grass grass_paver wood grade2 bad")
    | _each(30, "cobblestone unhewn_cobblestone clay grade3 grade4")
    | _each(20, "earth sand stone rocky grade5 very_bad")
    | _each(10, "mud horrible very_horrible"),
    _table(traffic_signals=2, stop=2, give_way=1, gate=60),
    1.0,
)
BICYCLE = Mode(
    "bicycle",
    ("bicycle", "vehicle", "access"),
    _each(15, f"{_STREETS} cycleway") | _table(path=13, track=12, footway=_PUSHING, pedestrian=_PUSHING, steps=2),
    12,
    _each(10, "sett compacted fine_gravel ground")
    | _each(6, "cobblestone unhewn_cobblestone gravel pebblestone unpaved dirt earth grass grade4 grade5")
    | _each(3, "sand mud"),
    _table(traffic_signals=2, stop=2, give_way=1, gate=10),
    0.5,
)
FOOT = Mode(
    "foot",
    ("foot", "access"),
    _each(5, f"{_STREETS} cycleway path track footway pedestrian steps platform corridor bridleway"),
    5,
    _each(3.75, "gravel fine_gravel pebblestone") | _each(2.5, "sand mud"),
    _table(traffic_signals=2),
    0.0,
)
MODES = {mode.name: mode for mode in (CAR, BICYCLE, FOOT)}
