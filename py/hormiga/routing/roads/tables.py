"""Gives a problem the tables that were measured on roads, and names the places that the roads do not serve."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from hormiga.arrays import Floats, Indices, Mask
from hormiga.routing.problem import Profile, RoutingProblem
from hormiga.routing.roads import CREDIT, is_about_matrix, note
from hormiga.routing.roads.modes import MODE_NAMES
from hormiga.text import InputError, Text, join

FAR_FROM_ROAD = 300  # metres
_OFF_THE_MAP = 2000  # metres from a road, for a place that is beyond the map's edge
_NOWHERE_NEAR = 5000  # likewise, for any place


class Table(NamedTuple):
    """One mode's measurements between places."""

    metres: Floats  # (from, to); infinite where there is no way
    seconds: Floats
    away: Floats  # metres from each place to the road
    is_beyond: Mask  # the map's edge, as far as that is known
    is_displaced: Mask  # to a further road, since its own is cut off
    mode: str = "car"

    def between(self, places: Indices) -> Table:
        cells = np.ix_(places, places)
        by_place = self.away[places], self.is_beyond[places], self.is_displaced[places]
        return Table(self.metres[cells], self.seconds[cells], *by_place, self.mode)

    @property
    def is_lost(self) -> Mask:
        """Places so far from a road that the nearest one says nothing of the way to them."""
        return self.away > np.where(self.is_beyond, _OFF_THE_MAP, _NOWHERE_NEAR)


def positions(problem: RoutingProblem, most: int) -> tuple[Floats, Indices]:
    """The different positions, and which one each place is at. Refuses a problem that roads would not fit."""
    if problem.metric != "great-circle" or problem.coordinates is None:
        en = "Road distances need latitudes and longitudes. Open a sheet that has lat and lon."
        raise InputError(Text(en, "Las distancias por carretera necesitan latitud y longitud. Use una hoja con ellas."))
    if not (problem.clock or problem.speed or problem.hour != 60) and problem.features & {"windows", "shift"}:
        en = "This instance's times are in a unit of its own, and minutes on the road would not fit them."
        raise InputError(Text(en, "Los tiempos de esta instancia tienen su propia unidad, que no son minutos."))
    if problem.size > most:
        en = f"Road distances are measured for up to {most} places. For more, give a matrix file."
        raise InputError(Text(en, f"Las distancias se miden para hasta {most} lugares. Para más, dé una matriz."))
    points, where = np.unique(problem.coordinates[:, :2], axis=0, return_inverse=True)
    return points, where.reshape(-1).astype(np.intp)


def with_tables(problem: RoutingProblem, tables: Mapping[str, Table], roads: dict[str, object]) -> RoutingProblem:
    """The problem with each profile's table, and that of "" as its own. `roads` says where they came from."""
    notes = [each for each in problem.notes if not is_about_matrix(each)]
    profiles = {}
    for name, table in tables.items():
        _require_covered(problem, table)
        is_closed = (table.is_lost[:, None] | table.is_lost) & ~np.eye(problem.size, dtype=np.bool_)
        metres, seconds = (np.where(is_closed, math.inf, matrix) for matrix in (table.metres, table.seconds))
        profiles[name] = Profile(np.round(metres / 1000, 4), np.round(seconds * (problem.hour / 3600), 4))
        notes += _troubles(problem, table, np.isfinite(metres + seconds))
    own = profiles.pop("")
    if "credit" in problem.roads or not roads.get("invented"):
        roads["credit"] = str(CREDIT)
    roads |= {"speed": problem.speed or problem.roads.get("speed"), "legs": []}
    return dataclasses.replace(
        problem,
        distances=own.distances,
        durations=own.durations,
        profiles=profiles,
        rounding="exact",
        speed=None,
        clock=problem.clock or problem.hour == 60,
        roads=roads,
        notes=tuple(dict.fromkeys(notes)),
    )


def _listed(
    problem: RoutingProblem, places: Sequence[int] | Indices, away: Floats | None = None, most: int = 50
) -> Text:
    names = [
        problem.label(place) if away is None else join("", (problem.label(place), f" ({away[place] / 1000:.1f} km)"))
        for place in map(int, places[:most])
    ]
    more = len(places) - len(names)
    return join("; ", names + [Text(f"and {more} more", f"y {more} más")] * (more > 0))


def _require_covered(problem: RoutingProblem, table: Table) -> None:
    """A map of the wrong region puts every place on the same far road, and every trip would seem free."""
    lost = np.flatnonzero(table.is_lost)
    is_one_spot = problem.size > 1 and not table.metres.any() and table.away.min() > FAR_FROM_ROAD
    if is_one_spot or 2 * len(lost) > problem.size:
        lost = np.arange(problem.size) if is_one_spot else lost
    elif len(lost := lost[np.isin(lost, [*problem.starts, *problem.ends])]) == 0:
        return
    who = _listed(problem, lost, table.away, 5 if len(lost) == problem.size else 50)
    raise InputError(
        Text(
            f"The map does not cover these places, which are this far from its nearest road: {who}. "
            "Use a map of their area, or check their latitude and longitude.",
            f"El mapa no cubre estos lugares, que están a esta distancia de su camino más cercano: {who.es}. "
            "Use un mapa de su zona, o revise su latitud y su longitud.",
        )
    )


def _troubles(problem: RoutingProblem, table: Table, has_way: Mask) -> Iterator[Text]:
    how = MODE_NAMES[table.mode]
    is_far = (table.away > FAR_FROM_ROAD) & ~table.is_lost & ~table.is_displaced
    if table.is_lost.any():
        who = _listed(problem, np.flatnonzero(table.is_lost), table.away)
        yield note(
            f"outside the map, this far from its nearest road, and so out of reach: {who}. "
            "Check the position, or use a larger map.",
            f"fuera del mapa, a esta distancia de su camino más cercano, y por eso sin acceso: {who.es}. "
            "Revise la posición o use un mapa mayor.",
        )
    for is_beyond, en, es in ((True, "outside the map and ", "fuera del mapa y "), (False, "", "")):
        if len(far := np.flatnonzero(is_far & (table.is_beyond == is_beyond))):
            who = _listed(problem, far, table.away)
            yield note(
                f"{en}far from the nearest road {how}: {who}. That last stretch is not counted. Check the position.",
                f"{es}lejos del camino más cercano {how.es}: {who.es}. Ese tramo no se cuenta. Revise la posición.",
            )
    if len(displaced := np.flatnonzero(table.is_displaced & ~table.is_lost)):
        who = _listed(problem, displaced, table.away)
        yield note(
            f"on a street that is cut off {how}, and so served from another road, this far away: {who}.",
            f"en una calle sin conexión {how.es}, y por eso con acceso por otro camino, a esta distancia: {who.es}.",
        )
    is_cut_off = _cut_off(problem, table, has_way)
    if is_cut_off.any():
        who = _listed(problem, np.flatnonzero(is_cut_off))
        yield note(
            f"cut off from the other places {how}: {who}. Check the position, or use a larger map.",
            f"sin conexión {how.es} con los demás lugares: {who.es}. Revise la posición o use un mapa mayor.",
        )
    rest = np.flatnonzero(~is_cut_off & ~table.is_lost)
    blocked = ~has_way[np.ix_(rest, rest)]
    if count := int(blocked.sum()):
        who = problem.label(int(rest[(blocked.sum(axis=0) + blocked.sum(axis=1)).argmax()]))
        yield note(
            f"there is none for {count} trips between places, most often for {who}.",
            f"no hay para {count} trayectos entre lugares, sobre todo para {who.es}.",
        )


def _cut_off(problem: RoutingProblem, table: Table, has_way: Mask) -> Mask:
    """The places that have no way to and from a place of the other sort: stops from depots, and depots from stops."""
    both_ways, is_depot = has_way & has_way.T, np.isin(np.arange(problem.size), problem.depots)
    if is_depot.all() or not is_depot.any():
        return ~both_ways[both_ways.sum(axis=1).argmax()] & ~table.is_lost
    is_alone = ~(both_ways & (is_depot[:, None] != is_depot)).any(axis=1) & ~table.is_lost
    is_usable = has_way[np.ix_(is_depot, ~is_depot)].any() and (problem.ends < 0).any()
    if is_alone[is_depot].all() and not is_usable and (~is_depot & ~table.is_lost).any():
        who, how = _listed(problem, problem.depots), MODE_NAMES[table.mode]
        raise InputError(
            Text(
                f"{who}: its road is cut off {how} from {_stops(problem, is_depot)}. Move it to a street that "
                "joins the rest, or use a larger map.",
                f"{who.es}: su camino no tiene conexión {how.es} con {_stops(problem, is_depot).es}. Muévalo a una "
                "calle unida a las demás o use un mapa mayor.",
            )
        )
    return is_alone


def _stops(problem: RoutingProblem, is_depot: Mask) -> Text:
    """With one stop there is no telling which end is at fault, so it is named too."""
    stops = np.flatnonzero(~is_depot)
    return problem.label(int(stops[0])) if len(stops) == 1 else Text("all the stops", "ninguna parada")
