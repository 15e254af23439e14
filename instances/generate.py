"""Writes the routing examples and gallery.json: `python instances/generate.py`. Every place and figure is invented."""

from __future__ import annotations

import json
import math
import random
import runpy
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent / "py"))

from hormiga import documents  # noqa: E402

Point = tuple[float, float]
Place = dict[str, Any]

TOWN = (-25.318, -57.548)  # latitude and longitude of the invented town's depot
KM_PER_DEGREE = 111.2
SHOPS = ("Café", "Hotel", "Bar", "Club", "Hostal", "Buffet", "Deli", "Bistro", "Cantina", "Pizzeria")  # en and es

EXAMPLES: list[tuple[dict[str, Any], Callable[[Dice], str]]] = []


class Dice:
    """Chance built on `random()` alone, whose stream Python keeps the same in every version."""

    def __init__(self, seed: str) -> None:
        self.chance = random.Random(seed).random

    def whole(self, least: int, most: int) -> int:
        return least + int(self.chance() * (most - least + 1))

    def pick(self, choices: Sequence[Any]) -> Any:
        return choices[self.whole(0, len(choices) - 1)]

    def near(self, centre: Point, spread: float) -> Point:
        east, north = (spread * (self.chance() + self.chance() - 1) for _ in centre)
        return centre[0] + east, centre[1] + north

    def districts(self, count: int, districts: int, radius: float) -> list[Point]:
        """Points around (0, 0), two in three of them in districts, and none on top of another."""
        turns = [2 * math.pi * (k + self.chance() / 2) / districts for k in range(districts)]
        centres = [self.near((radius * math.cos(turn), 0.7 * radius * math.sin(turn)), radius / 4) for turn in turns]
        cell, points = radius / math.sqrt(count) / 2, {(0, 0): (0.0, 0.0)}
        while len(points) <= count:
            clustered = self.chance() < 2 / 3
            x, y = self.near(self.pick(centres), radius / 2.2) if clustered else self.near((0, 0), radius * 1.1)
            points.setdefault((round(x / cell), round(y / cell)), (x, y))
        return list(points.values())[1:]

    def grid(self, count: int, districts: int, radius: int) -> list[Point]:
        """A depot and `count` stops, at whole and mostly positive coordinates."""
        points = [(0.0, 0.0), *self.districts(count, districts, radius)]
        return [(round(x + 2 * radius), round(y + 1.5 * radius)) for x, y in points]


def example(file: str, title: str, summary: str, **options: Any) -> Callable[[Callable[[Dice], str]], None]:
    """Lists a file in the gallery. Texts are "English | Spanish"."""
    entry: dict[str, Any] = {"file": file, "kind": "routing"}
    for key, text in (("title", title), ("summary", summary)):
        entry[key] = dict(zip(("en", "es"), text.split(" | "), strict=True))
    return lambda write: EXAMPLES.append((entry | ({"options": options} if options else {}), write))


def on_map(point: Point) -> Place:
    """Kilometres from the depot, as degrees."""
    east = point[0] / KM_PER_DEGREE / math.cos(math.radians(TOWN[0]))
    return {"lat": round(TOWN[0] + point[1] / KM_PER_DEGREE, 4), "lon": round(TOWN[1] + east, 4)}


def town(dice: Dice, count: int, demand: tuple[int, int], districts: int = 5, service: int = 6) -> list[Place]:
    places = [{"name": "Central", "depot": True, **on_map((0, 0)), "open": 7 * 60, "close": 18 * 60}]
    numbers: Counter[str] = Counter()
    for point in dice.districts(count, districts, 4.0):
        numbers[shop := dice.pick(SHOPS)] += 1
        amounts = {"demand": dice.whole(*demand), "service": service}
        places.append({"name": f"{shop} {numbers[shop]}", **on_map(point), **amounts})
    return places


def with_windows(dice: Dice, places: list[Place], hours: Sequence[tuple[float, float]]) -> list[Place]:
    for place in places[1:]:
        place["open"], place["close"] = (60 * hour for hour in dice.pick(hours))
    return places


def instance(name: str, places: list[Place], fleet: list[Place], **rules: Any) -> str:
    on_roads = {"clock": True} if "durations" in rules else {"clock": True, "speed": 25}
    document = {"name": f"{name} (synthetic)", "places": places, "fleet": fleet, **on_roads, **rules}
    return documents.write_problem(documents.read_problem(json.dumps(document).encode())).decode()


def lines(rows: Iterable[Iterable[Any]]) -> str:
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def tsplib(name: str, header: dict[str, Any], **sections: Iterable[Iterable[Any]]) -> str:
    keys = {"NAME": f"{name} (synthetic)", **header}
    body = "".join(f"{title.upper()}_SECTION\n{lines(rows)}" for title, rows in sections.items())
    return lines((key, ":", value) for key, value in keys.items()) + body + "EOF\n"


def numbered(rows: Iterable[Iterable[Any]]) -> list[tuple[Any, ...]]:
    return [(number, *row) for number, row in enumerate(rows, 1)]


def plane(points: Sequence[Point], kind: str) -> dict[str, Any]:
    return {"TYPE": kind, "DIMENSION": len(points), "EDGE_WEIGHT_TYPE": "EUC_2D"}


def clusters(dice: Dice, count: int, sizes: tuple[int, int], spread: float) -> tuple[list[Point], list[range]]:
    """A depot and groups of nearby nodes, with the node numbers of each group."""
    depot, *centres = dice.grid(count, count, 300)
    points, groups = [depot], []
    for centre in centres:
        size = dice.whole(*sizes)
        groups.append(range(len(points) + 1, len(points) + 1 + size))
        points += [(round(x), round(y)) for x, y in (dice.near(centre, spread) for _ in range(size))]
    return points, groups


def cvrp(dice: Dice, name: str, stops: int, districts: int, radius: int, capacity: int) -> str:
    points = dice.grid(stops, districts, radius)
    demands = [[0], *([dice.whole(1, 20)] for _ in range(stops))]
    header = plane(points, "CVRP") | {"CAPACITY": capacity}
    return tsplib(name, header, node_coord=numbered(points), demand=numbered(demands), depot=[[1], [-1]])


@example(
    "bakery.json",
    "A bakery's morning | La mañana de una panadería",
    "72 shops with opening hours, and six vans | 72 comercios con horario y seis furgonetas",
)
def bakery(dice: Dice) -> str:
    hours = [(7, 9), (7, 10), (8, 11), (7, 12), (7, 12), (7, 12), (9, 12)]
    places = with_windows(dice, town(dice, 72, (2, 12)), hours)
    return instance("Bakery morning", places, [{"name": "Van", "count": 6, "capacity": 100}])


@example(
    "stops.csv",
    "A dispatcher's sheet | Una hoja de reparto",
    "30 stops in a CSV file, with notes for three drivers | 30 paradas en un CSV, con notas para tres conductores",
    vehicles=3,
    capacity=90,
)
def sheet(dice: Dice) -> str:
    rows = ["name,lat,lon,demand,open,close,service,notes"]
    for place in with_windows(dice, town(dice, 30, (2, 12), 3), [(8, 12), (8, 17), (9, 13)]):
        hours = (f"{place[key] // 60:02}:00" for key in ("open", "close"))
        note = "Synthetic data" if "depot" in place else dice.pick(("", "", "Side door", "Ring first", "Second floor"))
        cells = (place["name"], place["lat"], place["lon"], place.get("demand", ""), *hours, place.get("service", ""))
        rows.append(",".join(map(str, (*cells, note))))
    return "\n".join(rows) + "\n"


@example(
    "mixed-fleet.json",
    "Bikes, vans and a lorry | Bicicletas, furgonetas y un camión",
    "Mixed fleet: each type has its capacity, costs and shift | Flota mixta: cada tipo con capacidad, costos y jornada",
)
def mixed_fleet(dice: Dice) -> str:
    fleet = [
        {"name": "Cargo bike", "count": 4, "capacity": 30, "fixed_cost": 3, "distance_cost": 0.3, "shift": 150},
        {"name": "Van", "count": 3, "capacity": 90, "fixed_cost": 15, "shift": 360},
        {"name": "Lorry", "count": 1, "capacity": 180, "fixed_cost": 25, "distance_cost": 1.4, "shift": 480},
    ]
    fleet[0]["max_distance"] = 20
    return instance("Mixed fleet", town(dice, 60, (2, 12)), fleet)


@example(
    "depots.json",
    "Three depots | Tres depósitos",
    "Each depot has its own vans | Cada depósito tiene sus furgonetas",
)
def depots(dice: Dice) -> str:
    central, *stops = town(dice, 90, (2, 12), 6)
    sites = {"Base A": (-3.0, 0.8), "Base B": (2.6, 1.6), "Base C": (0.8, -2.0)}
    bases = [central | {"name": name, **on_map(point)} for name, point in sites.items()]
    fleet = [{"name": name, "depot": depot, "count": 3, "capacity": 100} for depot, name in enumerate(sites)]
    return instance("Three depots", bases + stops, fleet)


@example(
    "prizes.json",
    "Which orders pay? | ¿Qué pedidos convienen?",
    "Optional stops with prizes, and a short day | Paradas opcionales con premio y una jornada corta",
)
def prizes(dice: Dice) -> str:
    places = town(dice, 70, (0, 0))
    for place in places[1:]:
        place |= {"optional": True, "prize": dice.pick((0.5, 1, 1, 2, 3, 6))}
    return instance("Optional orders", places, [{"name": "Van", "count": 2, "shift": 180}])


@example(
    "balanced.json",
    "A fair day for four drivers | Una jornada pareja para cuatro",
    "Makes the longest route as short as it can be | Acorta todo lo posible la ruta más larga",
)
def balanced(dice: Dice) -> str:
    return instance("Balanced routes", town(dice, 55, (0, 0), 3), [{"name": "Van", "count": 4}], objective="longest")


@example(
    "couriers.json",
    "Couriers who do not return | Mensajeros que no regresan",
    "Open routes, with a two-hour limit | Rutas abiertas, con un límite de dos horas",
)
def couriers(dice: Dice) -> str:
    fleet = [{"name": "Courier", "count": 7, "shift": 120}]
    return instance("Open routes", town(dice, 60, (0, 0)), fleet, open_routes=True)


@example(
    "fewest-vans.json",
    "As few vans as possible | El mínimo de furgonetas",
    "Fewest vehicles first, then distance | Primero menos vehículos, luego menos distancia",
)
def fewest_vans(dice: Dice) -> str:
    places = with_windows(dice, town(dice, 64, (1, 8), service=12), [(hour, hour + 1) for hour in range(8, 15)])
    return instance("Fewest vans", places, [{"name": "Van", "capacity": 120}], objective="fleet")


@example(
    "envelopes.json",
    "Envelope delivery | Reparto de sobres",
    "Pareto front: vehicles, distance, time and profit | Frente de Pareto: flota, distancia, tiempo y ganancia",
)
def envelopes(dice: Dice) -> str:
    points = [(0.0, 0.0), *dice.districts(8, 4, 4.0)]
    places: list[Place] = [{"name": "Central", "depot": True, **on_map(points[0]), "open": 8 * 60}]
    for number, point in enumerate(points[1:], 1):
        places.append({"name": f"Sector {number}", **on_map(point), "service": 10, "prize": 30, "penalty": 20})
    kinds = ((1.1, 14), (1.4, 28), (1.8, 55))  # the detour and the speed of a street, an avenue and a ring road
    roads = [[(math.dist(a, b), *dice.pick(kinds)) for b in points] for a in points]
    distances = [[round(km * detour, 2) for km, detour, _ in row] for row in roads]
    durations = [[round(60 * km * detour / speed, 1) for km, detour, speed in row] for row in roads]
    fleet = [{"name": "Motorbike", "shift": 180, "fixed_cost": 8, "distance_cost": 0.5, "stop_cost": 2}]
    return instance("Envelopes", places, fleet, distances=distances, durations=durations, objective="pareto")


@example(
    "river.json",
    "A town with a river | Una ciudad con río",
    "Own distance and time matrices, with missing roads | Matrices propias de distancia y tiempo, con caminos ausentes",
)
def river(dice: Dice) -> str:
    banks = [(x + math.copysign(0.5, x), y) for x, y in dice.districts(26, 4, 3.5)]
    points = [(0.0, 0.0), (0.0, 2.5), *banks]  # the depot and the first stop are on the two bridges
    places = [{"name": f"Sector {n}", **on_map(point), "demand": dice.whole(2, 9)} for n, point in enumerate(points)]
    places[0] |= {"name": "Central", "demand": 0, "open": 8 * 60}
    distances = [
        [None if a[0] * b[0] < 0 else round(math.dist(a, b) * (1.2 + 0.2 * dice.chance()), 2) for b in points]
        for a in points
    ]
    durations = [[km and round(2.4 * km, 1) for km in row] for row in distances]
    return instance("River town", places, [{"name": "Van", "capacity": 50}], distances=distances, durations=durations)


@example(
    "split-windows.json",
    "Loads larger than a lorry | Cargas mayores que un camión",
    "Split deliveries with time windows | Entregas divididas con ventanas horarias",
)
def split_windows(dice: Dice) -> str:
    places = with_windows(dice, town(dice, 22, (3, 14), service=15), [(8, 10), (8, 12), (10, 14), (8, 16)])
    places[1]["demand"], places[2]["demand"] = 41, 33
    return instance("Split loads", places, [{"name": "Lorry", "count": 12, "capacity": 30}], split=True)


@example(
    "split.txt",
    "Split deliveries | Entregas divididas",
    "Sharing customers saves distance (DIMACS format) | Compartir clientes ahorra distancia (formato DIMACS)",
)
def split(dice: Dice) -> str:
    return lines([(24, 100), [dice.whole(35, 70) for _ in range(24)], *dice.grid(24, 4, 100)])


@example(
    "capacity.vrp",
    "Capacitated routing | Rutas con capacidad",
    "150 customers (CVRPLIB format) | 150 clientes (formato CVRPLIB)",
)
def capacity(dice: Dice) -> str:
    return cvrp(dice, "Capacitated routing", 150, 6, 300, 200)


@example(
    "hundred.vrp",
    "A hundred customers | Cien clientes",
    "Small enough for every method, too hard for a tie | Al alcance de todos los métodos, y sin empates",
)
def hundred(dice: Dice) -> str:
    return cvrp(dice, "100 customers", 100, 7, 300, 90)


@example(
    "windows.txt",
    "Time windows | Ventanas horarias",
    "100 customers (Solomon format) | 100 clientes (formato Solomon)",
)
def windows(dice: Dice) -> str:
    depot, *points = dice.grid(100, 6, 35)
    rows = [(0, *depot, 0, 0, 400, 0)]
    for number, point in enumerate(points, 1):
        away = math.ceil(math.dist(depot, point))
        closes = dice.whole(away + 60, 390 - away)
        rows.append((number, *point, dice.whole(3, 30), closes - 60, closes, 10))
    head = "Time windows (synthetic)\n\nVEHICLE\nNUMBER CAPACITY\n25 200\n\nCUSTOMER\n"
    return f"{head}CUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME\n\n{lines(rows)}"


@example(
    "circuit-board.tsp",
    "Drilling a circuit board | Taladrar una placa",
    "One long tour: the travelling salesman (TSPLIB format) | Un solo recorrido: el viajante (formato TSPLIB)",
)
def circuit_board(dice: Dice) -> str:
    holes: list[Point] = [(0, 0)]
    for left, top in ((x, y) for x in range(100, 2000, 330) for y in range(100, 1200, 290)):
        pins, upright, x, y = dice.whole(4, 8), dice.chance() < 0.5, left + dice.whole(0, 80), top + dice.whole(0, 60)
        offsets = [(25 * pin, side) for pin in range(pins) for side in (0, 75)]
        holes += [(x + b, y + a) if upright else (x + a, y + b) for a, b in offsets]
    return tsplib("Circuit board", plane(holes, "TSP"), node_coord=numbered(holes))


@example(
    "hills.atsp",
    "Uphill and down | Cuesta arriba y cuesta abajo",
    "An asymmetric travelling salesman | Un viajante con distancias asimétricas",
)
def hills(dice: Dice) -> str:
    points = dice.grid(39, 5, 100)
    matrix = [[round(math.dist(a, b) * (1 + dice.chance() / 3) + max(b[1] - a[1], 0)) for b in points] for a in points]
    header = plane(points, "ATSP") | {"EDGE_WEIGHT_TYPE": "EXPLICIT", "EDGE_WEIGHT_FORMAT": "FULL_MATRIX"}
    return tsplib("Hills", header, edge_weight=matrix, display_data=numbered(points))


def family_tsp(dice: Dice, name: str) -> str:
    points, groups = clusters(dice, 7, (7, 12), 190)
    quotas = [(len(group), dice.whole(2, 4)) for group in groups]
    totals = (len(quotas), sum(visits for _, visits in quotas))
    return tsplib(name, plane(points, "TSP"), node_coord=numbered(points), family=[totals, *quotas])


@example(
    "families.tsp",
    "Picking in a warehouse | Recogida en un almacén",
    "Family TSP: visit a set number of each family | TSP por familias: visitar un número fijo de cada familia",
)
def families(dice: Dice) -> str:
    return family_tsp(dice, "Family TSP")


@example(
    "family-vrp.json",
    "Families with loads | Familias con carga",
    "Family VRP, from Soifer's generator | VRP por familias, del generador de Soifer",
)
def family_vrp(dice: Dice) -> str:
    return documents.write_problem(
        documents.read_problem(family_tsp(dice, "Family VRP").encode(), family_vrp=1)
    ).decode()


@example(
    "villages.gvrp",
    "One drop per village | Una entrega por aldea",
    "Generalised VRP: choose one stop of each group | VRP generalizado: elegir una parada de cada grupo",
)
def villages(dice: Dice) -> str:
    points, groups = clusters(dice, 18, (3, 5), 70)
    header = plane(points, "GVRP") | {"GVRP_SETS": len(groups), "CAPACITY": 100}
    sets, demands = numbered((*group, -1) for group in groups), numbered([dice.whole(10, 30)] for _ in groups)
    return tsplib("Villages", header, node_coord=numbered(points), gvrp_set=sets, demand=demands)


@example(
    "islands.gtsp",
    "One port per island | Un puerto por isla",
    "Generalised TSP, with no depot (GTSPLIB format) | TSP generalizado, sin depósito (formato GTSPLIB)",
)
def islands(dice: Dice) -> str:
    points, groups = clusters(dice, 16, (4, 6), 60)
    header = plane(points, "GTSP") | {"GTSP_SETS": len(groups) + 1}
    sets = numbered((*group, -1) for group in ([1], *groups))
    return tsplib("Islands", header, node_coord=numbered(points), gtsp_set=sets)


@example(
    "city.vrp",
    "A whole city | Una ciudad entera",
    "2,000 stops: give it a minute | 2000 paradas: dele un minuto",
)
def city(dice: Dice) -> str:
    return cvrp(dice, "City", 2000, 11, 3000, 500)


# town.py writes its files.
IN_THE_TOWN = {
    "file": "town-bakery.csv",
    "kind": "routing",
    "title": {"en": "A bakery on its streets", "es": "Una panadería en sus calles"},
    "summary": {
        "en": "Addresses alone, placed and driven in an invented town",
        "es": "Solo direcciones, ubicadas y recorridas en una ciudad inventada",
    },
    "options": {"capacity": 60},
    "name": "Bakery in Villa Hormiga",
    "streets": "town.osm.gz",
    "map_name": "Villa Hormiga",
}


def files() -> dict[str, str]:
    """The text of each file that this script owns."""
    texts = {entry["file"]: write(Dice(entry["file"])) for entry, write in EXAMPLES}
    curricula = HERE / "curricula" / "gallery.json"
    entries = [IN_THE_TOWN, *(entry for entry, _ in EXAMPLES)]
    entries += json.loads(curricula.read_bytes()) if curricula.exists() else []
    races = runpy.run_path(str(HERE / "races.py"))["RACES"]
    entries = [entry | ({"races": races[entry["file"]]} if entry["file"] in races else {}) for entry in entries]
    return texts | {"gallery.json": json.dumps(entries, ensure_ascii=False, indent=1) + "\n"}


if __name__ == "__main__":
    for file, text in files().items():
        (HERE / file).write_bytes(text.encode())
