"""Changes to the tables of stops and vehicles, applied to an instance document and to its plan."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Iterator, Mapping

import numpy as np

from hormiga.formats.parsing.records import Record
from hormiga.formats.parsing.source import quoted
from hormiga.formats.routing import routing_json
from hormiga.formats.routing.json_values import NONE, Values, plain
from hormiga.formats.routing.sheets.geography import doubts
from hormiga.formats.routing.typed import Typist
from hormiga.routing import roads
from hormiga.routing.editing.reassign import without
from hormiga.routing.fields import STOP_FIELDS, VEHICLE_FIELDS, Field
from hormiga.routing.plan import RoutingPlan
from hormiga.routing.problem import RoutingProblem
from hormiga.routing.roads.straight import with_caveat, with_estimates
from hormiga.routing.views import folded
from hormiga.text import InputError, Json, Text

_AXES = ("x", "y", "lat", "lon")
_MATRICES = ("distances", "durations")
_ENDS = ("depot", "start", "end")
_KEPT_BY_A_DEPOT = ("id", "name", "site", *_AXES, "z", "open", "close", "columns")


class Draft:
    """A problem and its routes, being changed. `finish` validates the outcome.

    A field is named as in `routing.fields`, and one of several loads or breaks like `demand:kg` or `break:1`.
    """

    def __init__(self, problem: RoutingProblem, plan: RoutingPlan) -> None:
        self.before = problem
        self.document = routing_json.to_dict(problem)
        self.places: list[Json] = self.document["places"]
        self.fleet: list[Json] = self.document["fleet"]
        self.routes = list(plan.routes)
        self.remarks: list[Text] = []  # what else had to change
        self._displaced: list[int] = []
        self._typist = Typist(problem)
        for place, key in zip(self.places, problem.ids, strict=True):
            place["id"] = key

    def finish(self) -> tuple[RoutingProblem, RoutingPlan]:
        self._settle_families()
        if self._typist.saw_clock and not self.before.features & {"windows", "vehicle-hours", "release", "breaks"}:
            self.document["clock"] = True
        problem = routing_json.from_dict(self.document)
        if self._displaced and roads.source_of(problem):
            problem = with_estimates(self.before, problem, self._displaced)
        elif self._displaced and problem.distances is not None:
            en = "Only the drawing changed: the distances still come from your matrix."
            self.remarks.append(Text(en, "Solo cambió el dibujo: las distancias siguen viniendo de su matriz."))
        if problem.distances is None and not (self.before.distances is None and self.before.durations is None):
            problem = with_caveat(problem)
        stale = doubts(self.before)
        notes = dict.fromkeys((*(note for note in problem.notes if note not in stale), *doubts(problem)))
        over = set(np.flatnonzero(~problem.is_stop).tolist()) - set(problem.depots)  # done or cancelled
        routes = (without(problem, route, over) for route in self.routes)
        plan = RoutingPlan(tuple(route for route in routes if route.stops))
        return dataclasses.replace(problem, notes=tuple(notes), options=self.before.options), plan

    def set_stop(self, index: int, field: str, value: str | bool) -> None:
        """For `shipment`, the value names the stop at which this one's load is dropped. `type` swaps the two ends."""
        place = self.places[index]
        if field == "depot":
            (self._make_depot if value else self._unmake_depot)(index)
        elif field == "name":
            name = str(value).strip()
            if name and place["id"] == place.get("name") and name not in self.before.ids:
                place["id"] = name
            place[field] = name
        elif field == "shipment":
            self._pair(index, str(value).strip())
        elif field == "type":
            if (other := self._other_end(index)) is not None and value != place["type"]:
                place["type"], self.places[other]["type"] = self.places[other]["type"], place["type"]
        else:
            self._set(place, STOP_FIELDS, field, value)
            self._displaced += [index] * (field in _AXES)
            if field == "window":
                place |= {"open": None, "close": None}
            elif field in ("open", "close") and place.get("window"):  # moves the outer edge of its windows
                edge = 0 if field == "open" else -1
                place["window"][edge][edge] = place.pop(field)
            elif field.partition(":")[0] == "demand":
                self._demand_changed(index)

    def set_status(self, stops: list[int], status: str) -> None:
        for index in stops:
            self.set_stop(index, "status", status)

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

    def add_stop(self, x: float, y: float, name: str, fields: Json | None = None, columns: Json | None = None) -> None:
        """It is called `name` and a number, unless its typed `fields` say otherwise."""
        if any(self._matrices()) and not roads.source_of(self.before):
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
        for matrix in self._matrices():
            matrix[:] = [*([*row, 0] for row in matrix), [0] * len(self.places)]
        self.place_stop(index := len(self.places) - 1, x, y)
        for field, value in (fields or {}).items():
            self.set_stop(index, field, value)
        for title, value in (columns or {}).items():
            self.set_column(index, title, value)

    def remove_stop(self, index: int) -> None:
        """The other end of a shipment goes with it."""
        if index in self.before.depots:
            self._unmake_depot(index)
        gone = [index]
        if (other := self._other_end(index)) is not None:
            gone.append(other)
            who = self.before.label(other)
            en, es = "the other end of the shipment, went with it.", "el otro extremo del envío, se quitó también."
            self.remarks.append(Text(f"{who}, {en}", f"{who.es}, {es}"))
        for place in sorted(gone, reverse=True):
            self._delete(place)

    def swap_axes(self) -> None:
        if roads.source_of(self.before):
            self.drop_matrices()
        for place in self.places:
            place["lat"], place["lon"] = place["lon"], place["lat"]

    def drop_matrices(self) -> None:
        """Back to straight lines."""
        for key in (*_MATRICES, "profiles", "roads"):
            self.document.pop(key, None)
        if "credit" in self.before.roads:  # the positions may still be a map's
            self.document["roads"] = {"credit": self.before.roads["credit"]}
        if self.before.metric == "great-circle" and self.before.clock:
            self.document.setdefault("speed", self.before.roads.get("speed") or roads.DEFAULT_SPEED)
        self.document["notes"] = [n for n in self.document.get("notes", ()) if not roads.is_about_matrix(n["en"])]

    def add_load(self, name: str) -> None:
        """One more kind of load, which nothing has or limits yet."""
        if not name.strip() or folded(name) in map(folded, self.before.loads):
            en = "Give the load a name that no other has, such as pallets."
            raise InputError(Text(en, "Dé a la carga un nombre que no tenga otra, como palés."))
        self.document["loads"] = [*self.before.loads, name.strip()]

    def set_vehicle(self, index: int, field: str, value: str | int) -> None:
        """A place is given by its index, or as "none"; a blank start or end is the depot."""
        vehicle = self.fleet[index]
        if field == "name":
            vehicle[field] = str(value).strip()
            self._relock({self.before.vehicle_name(index): vehicle[field] or str(index + 1)}, index)
        elif field in _ENDS:
            vehicle[field] = None if value == "" else int(value) if str(value).isdecimal() else value
        elif field.partition(":")[0] in ("break", "break_window"):
            name, _, turn = field.partition(":")
            typed, breaks = self._typist.value(VEHICLE_FIELDS[name], value), vehicle.get("breaks", [])
            if int(turn or 0) >= len(breaks):
                breaks.append({"duration": typed and 30 * self._typist.minute})
            breaks[min(int(turn or 0), len(breaks) - 1)]["duration" if name == "break" else "window"] = typed
            vehicle["breaks"] = [each for each in breaks if each["duration"]]
        else:
            self._set(vehicle, VEHICLE_FIELDS, field, value)

    def add_vehicle(self) -> None:
        """Like the last one, but for what is its own: its driver, its lock, and ends that the others do not share."""
        last = self.fleet[-1]
        own = [key for key in ("start", "end") if any(each.get(key) != last.get(key) for each in self.fleet)]
        own += ["driver", "sealed", *["start"] * bool(self.before.under_way[-1])]
        self.fleet.append({key: value for key, value in last.items() if key not in own} | {"name": "", "count": 1})

    def remove_vehicle(self, index: int) -> None:
        """The stops of its routes are left out, and those locked to it are freed."""
        numbers = {str(at + 1): str(at) for at in range(index + 1, len(self.fleet)) if not self.fleet[at].get("name")}
        self._relock({self.fleet[index].get("name") or str(index + 1): "", **numbers}, index)
        del self.fleet[index]
        self.document.pop("start_plan", None)
        kept = (route for route in self.routes if route.vehicle != index)
        self.routes = [dataclasses.replace(route, vehicle=route.vehicle - (route.vehicle > index)) for route in kept]

    def _set(self, record: Json, table: Mapping[str, Field], field: str, typed: str | int) -> None:
        name, _, load = field.partition(":")
        value = self._typist.value(row := table[name], typed)
        if row.type == "loads":
            loads = self.before.loads
            amounts: list[object] = list(map(plain, Values((), loads, self.before.hour).read(Record(record), row)))
            amounts[loads.index(load) if load in loads else int(load or 0)] = value
            value = amounts
        record[name] = value

    def _relock(self, names: dict[str, str], vehicle: int) -> None:
        """Locks follow a vehicle to its new name, unless another vehicle goes by the old one. A blank frees them."""
        shared = {folded(each.get("name", "")) for at, each in enumerate(self.fleet) if at != vehicle}
        new = {folded(old): name for old, name in names.items() if folded(old) not in shared}
        for place in self.places:
            if locks := place.get("vehicle"):
                place["vehicle"] = list(filter(None, (new.get(folded(lock), lock) for lock in locks)))
                if not place["vehicle"] and _FREED not in self.remarks:
                    self.remarks.append(_FREED)

    def _other_end(self, index: int) -> int | None:
        name = self.places[index].get("shipment")
        ends = (at for at, place in enumerate(self.places) if name and place.get("shipment") == name and at != index)
        return next(ends, None)

    def _pair(self, pickup: int, name: str) -> None:
        known = zip(self.before.ids, self.before.names, strict=True)
        drops = [at for at, words in enumerate(known) if name and folded(name) in map(folded, words) and at != pickup]
        if name and len(drops) != 1:
            en, es = "does not name one other stop. Type the name or id", "no identifica otra parada. Escriba el nombre"
            raise InputError(Text(f"{quoted(name)} {en} of the drop.", f"{quoted(name)} {es} o código de la entrega."))
        for end in (pickup, *drops):
            for at in (self._other_end(end), end):
                if at is not None:
                    self.places[at] |= {"shipment": None, "type": None}
        taken = {place.get("shipment") for place in self.places}
        key = next(str(number) for number in range(1, len(self.places) + 2) if str(number) not in taken)
        for drop in drops:
            self.places[pickup] |= {"shipment": key, "type": "pickup"}
            self.places[drop] |= {"shipment": key, "type": "drop"}
            self._unvisit(pickup)
            self._unvisit(drop)

    def _matrices(self) -> Iterator[list[list[float | None]]]:
        yield from (self.document[key] for key in _MATRICES if key in self.document)
        yield from (matrix for profile in self.document.get("profiles", {}).values() for matrix in profile.values())

    def _delete(self, index: int) -> None:
        self._unvisit(index)
        del self.places[index]
        self.document.pop("start_plan", None)
        for matrix in self._matrices():
            del matrix[index]
            for row in matrix:
                del row[index]
        for vehicle in self.fleet:
            for key in (key for key in _ENDS if vehicle.get(key) not in (None, NONE)):
                vehicle[key] = None if vehicle[key] == index else vehicle[key] - (vehicle[key] > index)
        self.routes = [dataclasses.replace(r, stops=tuple(s - (s > index) for s in r.stops)) for r in self.routes]

    def _make_depot(self, index: int) -> None:
        self._unvisit(index)
        self._pair(index, "")
        kept = {key: value for key, value in self.places[index].items() if key in _KEPT_BY_A_DEPOT}
        self.places[index] = kept | {"depot": True}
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
        self._unvisit(index)
        for vehicle in self.fleet:
            vehicle |= {key: None for key in ("start", "end") if vehicle.get(key) == index}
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
            self.routes[position] = dataclasses.replace(
                route, stops=tuple(route.stops[at] for at in kept), quantities=quantities
            )

    def _demand_changed(self, index: int) -> None:
        """A stop with one visit gets its new demand there; shares of a split one are for the solver to redo."""
        if (other := self._other_end(index)) is not None and "demand" in self.places[other]:
            self.places[other]["demand"] = self.places[index]["demand"]
        demand = self.places[index]["demand"][0] or 0.0
        visiting = [position for position, route in enumerate(self.routes) for stop in route.stops if stop == index]
        if len(visiting) == 1 and (route := self.routes[visiting[0]]).quantities:
            pairs = zip(route.stops, route.quantities, strict=True)
            quantities = tuple(demand if stop == index else amount for stop, amount in pairs)
            self.routes[visiting[0]] = dataclasses.replace(route, quantities=quantities)

    def _settle_families(self) -> None:
        keys = {place.get("family") for place in self.places}
        families = self.document.get("families", ())
        self.document["families"] = [family for family in families if family.get("id", family["name"]) in keys]


_FREED = Text("Its stops are no longer locked to a vehicle.", "Sus paradas ya no están fijadas a un vehículo.")
