"""What a person types into the tables of stops and vehicles, applied to an instance document and to its plan."""

from __future__ import annotations

import dataclasses
import math
from typing import Any

import numpy as np

from hormiga.formats import instance
from hormiga.formats.parsing.source import quoted
from hormiga.formats.routing import osrm
from hormiga.formats.routing.sheets.geography import doubts, parse_angle
from hormiga.formats.tables.cells import decimal_mark, is_ambiguous, parse_number, parse_time
from hormiga.routing.plan import Route, RoutingPlan
from hormiga.routing.problem import RoutingProblem
from hormiga.text import InputError, Text

_AXES = ("x", "y", "lat", "lon")
_TIMES = ("open", "close", "service", "shift")
_MATRICES = ("distances", "durations")


class Draft:
    """A problem and its routes, being changed. `finish` validates the outcome."""

    def __init__(self, problem: RoutingProblem, plan: RoutingPlan) -> None:
        self.before = problem
        self.document = instance.to_dict(problem)
        self.places: list[dict[str, Any]] = self.document["places"]
        self.fleet: list[dict[str, Any]] = self.document["fleet"]
        self.routes = list(plan.routes)
        self.remarks: list[Text] = []  # what else had to change
        self._displaced: list[int] = []
        for place, key in zip(self.places, problem.ids, strict=True):
            place["id"] = key

    def finish(self) -> tuple[RoutingProblem, RoutingPlan]:
        self._settle_families()
        problem = instance.from_dict(self.document)
        if self._displaced and osrm.server_of(problem):
            problem = osrm.with_estimates(self.before, problem, self._displaced)
        elif self._displaced and problem.distances is not None:
            en = "Only the drawing changed: the distances still come from your matrix."
            self.remarks.append(Text(en, "Solo cambió el dibujo: las distancias siguen viniendo de su matriz."))
        stale = doubts(self.before)
        notes = dict.fromkeys((*(note for note in problem.notes if note not in stale), *doubts(problem)))
        routes = [route for route in self.routes if route.stops]
        if not problem.split:
            routes = [dataclasses.replace(route, quantities=None) for route in routes]
        return dataclasses.replace(problem, notes=tuple(notes)), RoutingPlan(tuple(routes))

    def set_stop(self, index: int, field: str, value: str | bool) -> None:
        place = self.places[index]
        if field == "depot":
            (self._make_depot if value else self._unmake_depot)(index)
        elif field == "optional":
            place[field] = bool(value)
        elif field == "name":
            name = str(value).strip()
            if name and place["id"] == place.get("name") and name not in self.before.ids:
                place["id"] = name
            place[field] = name
        elif field == "family":
            place[field] = str(value).strip()
        else:
            _put(place, field, self._amount(field, str(value)))
            self._displaced += [index] * (field in _AXES)
            if field == "demand":
                self._rescale(index, place.get("demand", 0.0))

    def set_column(self, index: int, title: str, value: str) -> None:
        self.places[index].setdefault("columns", {})[title] = value.strip()

    def place_stop(self, index: int, x: float, y: float) -> None:
        """Puts a place at a point of the drawing."""
        place = self.places[index]
        if self.before.coordinates is None:
            en = "This instance has only a matrix, so its places have no position to change."
            raise InputError(Text(en, "Esta instancia solo tiene una matriz: sus lugares no tienen posición."))
        if "lat" in self.places[0]:
            place |= {"lat": round(y, 6), "lon": round((x + 180) % 360 - 180, 6)}
        else:
            span = float(np.ptp(self.before.coordinates, axis=0).max()) or 100.0
            digits = max(0, 3 - math.floor(math.log10(span)))  # finer than a pointer can aim
            x, y = (y, x) if self.before.metric == "geo" else (x, y)  # TSPLIB writes the latitude first
            place |= {"x": round(x, digits), "y": round(y, digits)} | (
                {"z": place.get("z", 0)} if "z" in self.places[0] else {}
            )
        self._displaced.append(index)

    def add_stop(self, x: float, y: float, name: str) -> None:
        if any(key in self.document for key in _MATRICES) and not osrm.server_of(self.before):
            raise InputError(
                Text(
                    "Your matrix has no distances to a new stop. Add the stop to the sheet and to the matrix, and open "
                    "them again; or go back to straight lines first.",
                    "Su matriz no tiene distancias a una parada nueva. Agréguela a la hoja y a la matriz y ábralas de "
                    "nuevo, o vuelva antes a las líneas rectas.",
                )
            )
        taken, count = {*self.before.ids, *self.before.names}, len(self.places)
        while f"{name} {count}" in taken:
            count += 1
        self.places.append({"id": f"{name} {count}", "name": f"{name} {count}"})
        for matrix in (self.document[key] for key in _MATRICES if key in self.document):
            matrix[:] = [*([*row, 0] for row in matrix), [0] * len(self.places)]
        self.place_stop(len(self.places) - 1, x, y)

    def remove_stop(self, index: int) -> None:
        if index in self.before.depots:
            self._unmake_depot(index)
        self._unvisit(index)
        del self.places[index]
        for matrix in (self.document[key] for key in _MATRICES if key in self.document):
            del matrix[index]
            for row in matrix:
                del row[index]
        for vehicle in self.fleet:
            if vehicle["depot"] is not None:
                vehicle["depot"] -= vehicle["depot"] > index
        self.routes = [dataclasses.replace(r, stops=tuple(s - (s > index) for s in r.stops)) for r in self.routes]

    def swap_axes(self) -> None:
        if osrm.server_of(self.before):
            self.drop_matrices()
        for place in self.places:
            place["lat"], place["lon"] = place["lon"], place["lat"]

    def drop_matrices(self) -> None:
        """Back to straight lines."""
        for key in (*_MATRICES, "roads"):
            self.document.pop(key, None)
        if self.before.metric == "great-circle" and self.before.clock:
            self.document.setdefault("speed", self.before.roads.get("speed") or osrm.DEFAULT_SPEED)
        self.document["notes"] = [n for n in self.document.get("notes", ()) if not osrm.is_about_matrix(n["en"])]

    def set_vehicle(self, index: int, field: str, value: str | int) -> None:
        if field in ("name", "depot"):
            self.fleet[index][field] = value.strip() if isinstance(value, str) else value
            return
        amount = self._amount(field, str(value))
        if field == "count" and amount is not None and not amount.is_integer():
            raise InputError(Text(f"{value} is not a whole number.", f"{value} no es un número entero."))
        _put(self.fleet[index], field, amount)

    def add_vehicle(self) -> None:
        self.fleet.append({**self.fleet[-1], "name": "", "count": 1})

    def remove_vehicle(self, index: int) -> None:
        """The stops of its routes are left out."""
        del self.fleet[index]
        kept = (route for route in self.routes if route.vehicle != index)
        self.routes = [dataclasses.replace(route, vehicle=route.vehicle - (route.vehicle > index)) for route in kept]

    def _make_depot(self, index: int) -> None:
        self._unvisit(index)
        for key in ("demand", "service", "family", "optional", "prize", "penalty"):
            self.places[index].pop(key, None)
        self.places[index]["depot"] = True
        if not self.before.depots:
            self.fleet[0]["depot"] = index
            return
        first = self.fleet[0]["depot"]
        self.fleet += [{**vehicle, "depot": index} for vehicle in self.fleet if vehicle["depot"] == first]
        en = "The new depot was given vehicles like those of the first. Change them under Fleet."
        self.remarks.append(Text(en, "El nuevo depósito recibió vehículos como los del primero. Cámbielos en Flota."))

    def _unmake_depot(self, index: int) -> None:
        others = [depot for depot in self.before.depots if depot != index]
        if not others:
            en = "This is the only depot. Mark another place as a depot first."
            raise InputError(Text(en, "Este es el único depósito. Marque antes otro lugar como depósito."))
        del self.places[index]["depot"]
        based = [kind for kind, vehicle in enumerate(self.fleet) if vehicle["depot"] == index]
        if len(based) == len(self.fleet):
            for vehicle in self.fleet:
                vehicle["depot"] = others[0]
        elif based:
            for kind in reversed(based):
                self.remove_vehicle(kind)
            self.remarks.append(Text("That depot's vehicles went with it.", "Se quitaron también sus vehículos."))

    def _unvisit(self, index: int) -> None:
        for position, route in enumerate(self.routes):
            kept = [at for at, stop in enumerate(route.stops) if stop != index]
            quantities = route.quantities and tuple(route.quantities[at] for at in kept)
            self.routes[position] = Route(tuple(route.stops[at] for at in kept), quantities, route.vehicle)

    def _rescale(self, index: int, demand: float) -> None:
        """A stop with one visit gets its new demand there; shares of a split one are for the solver to redo."""
        visiting = [position for position, route in enumerate(self.routes) if index in route.stops]
        if len(visiting) == 1 and (route := self.routes[visiting[0]]).quantities:
            pairs = zip(route.stops, route.quantities, strict=True)
            quantities = tuple(demand if stop == index else amount for stop, amount in pairs)
            self.routes[visiting[0]] = dataclasses.replace(route, quantities=quantities)

    def _settle_families(self) -> None:
        keys = {place.get("family") for place in self.places}
        families = self.document.get("families", ())
        self.document["families"] = [family for family in families if family.get("id", family["name"]) in keys]

    def _amount(self, field: str, text: str) -> float | None:
        """A typed number or time; None for a blank. Beside clock times, a bare 8 is eight o'clock or eight hours."""
        text = text.strip()
        if field not in _AXES and text in ("", "-", "∞"):
            return None
        if field in _TIMES and (minutes := parse_time(text)) is not None:
            if field in ("open", "close") and "windows" not in self.before.features:
                self.document["clock"] = True
            return minutes
        if is_ambiguous(text) and "," in text and field not in ("lat", "lon"):
            small, large = text.replace(",", "."), text.replace(",", "")
            en, es = f"{text} could be {small} or {large}.", f"{text} puede ser {small} o {large}."
            raise InputError(Text(f"{en} Type one of those.", f"{es} Escriba uno de los dos."))
        value = parse_number(text, decimal_mark(text) or ("," if "," in text else "."))
        if value is None and field in ("lat", "lon"):
            value = parse_angle(text)
        if value is None or (value < 0 and field not in _AXES):
            en, es = ("a time such as 8:30", "una hora como 8:30") if field in _TIMES else _A_NUMBER[field in _AXES]
            raise InputError(Text(f"{quoted(text)} is not {en}.", f"{quoted(text)} no es {es}."))
        return 60 * value if self.before.clock and field in ("open", "close", "shift") and value <= 24 else value


_A_NUMBER = (("a number from 0, such as 12.5", "un número desde 0, como 12.5"), ("a coordinate", "una coordenada"))


def _put(record: dict[str, Any], key: str, value: float | None) -> None:
    if value is None:
        record.pop(key, None)
    else:
        record[key] = int(value) if value.is_integer() else value
