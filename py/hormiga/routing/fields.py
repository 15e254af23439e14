"""The one table of stop and vehicle fields. JSON, sheets, validation, the page's editor and the manual derive from it.

A field whose `name` is an attribute of the problem or of a `VehicleType` is read, written, validated and cut to size
with no more code. The others are ways of writing something that is stored in another shape, such as `lat`.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from hormiga.arrays import Mask
from hormiga.text import Text

LARGEST = 1e15  # beyond it a float no longer holds every whole number, and sums of squares soon overflow

# "time" is a moment of the day and "duration" a length of time. "loads" is a number for each kind of load.
Type = Literal[
    "text", "words", "choice", "switch", "number", "whole", "time", "duration", "loads", "windows", "breaks", "place"
]
Unit = Literal["", "load", "time", "distance", "money", "degrees"]


@dataclass(frozen=True)
class Field:
    name: str  # in JSON and in Python; with spaces for underscores, a header that always works
    type: Type
    label: Text
    meaning: Text
    headers: str = ""  # English, Spanish and Portuguese, the likeliest first
    unit: Unit = ""
    default: float | str | tuple[()] | None = 0.0  # infinity and None mean no limit
    low: float = 0.0
    high: float = LARGEST
    positive: bool = False  # `low` itself is out of range
    choices: tuple[str, ...] = ()
    feature: str = ""  # the key of FEATURES that a value other than the default turns on
    version: int = 1  # of the instance document that first held it
    sheet_only: bool = False

    @property
    def words(self) -> tuple[str, ...]:
        """The headers that mean this field, besides its name."""
        return tuple(self.headers.split(", ")) if self.headers else ()

    def admits(self, values: ArrayLike) -> Mask:
        """Which of some numbers are in range. Infinity is, where the default is no limit."""
        values = np.asarray(values, dtype=np.float64)
        fine = (values > self.low if self.positive else values >= self.low) & (values <= self.high)
        return fine | ((values == math.inf) & (self.default == math.inf))

    @property
    def range(self) -> Text:
        """What `admits` admits, in words."""
        en, es = ("a whole number", "un número entero") if self.type == "whole" else ("a number", "un número")
        if self.positive:
            return Text(f"{en} above {self.low:g}", f"{es} mayor que {self.low:g}")
        high = "1e15" if self.high == LARGEST else f"{self.high:g}"
        return Text(f"{en} from {self.low:g} to {high}", f"{es} de {self.low:g} a {high}")


def _table(*fields: Field) -> dict[str, Field]:
    return {field.name: field for field in fields}


# fmt: off
STOP_FIELDS = _table(
    Field("name", "text", Text("Name", "Nombre"), Text("What people call it.", "Cómo se la llama."),
          "nombre, customer name, client name, stop name, nombre del cliente, nombre cliente, razón social, customer, "
          "client, cliente, stop, parada, place, lugar, site, store, tienda, recipient, destinatario, location, label, "
          "nome, loja", default=""),
    Field("id", "text", Text("Id", "Código"), Text("What plans call it.", "Cómo la nombran los planes."),
          "código, code, stop id, customer id, id cliente, cust no, ref, reference, referencia", default=""),
    Field("lat", "number", Text("Latitude", "Latitud"), Text("Degrees north.", "Grados al norte."),
          "latitud, latitude, gps lat", "degrees", None, -90, 90),
    Field("lon", "number", Text("Longitude", "Longitud"), Text("Degrees east.", "Grados al este."),
          "longitud, longitude, lng, long, gps lon, gps lng", "degrees", None, -180, 180),
    Field("coordinates", "text", Text("Lat, lon together", "Lat y lon juntas"),
          Text("Latitude and longitude in one cell.", "Latitud y longitud en una celda."),
          "coordenadas, lat lon, lat lng, lat long, latitude longitude, latitud longitud, coords, gps, map link, "
          "google maps, ubicación gps", default="", sheet_only=True),
    Field("x", "number", Text("x", "x"), Text("Position on a plane.", "Posición en un plano."),
          "coordenada x, x coord, x coordinate, coord x, easting, este", "distance", None, -LARGEST),
    Field("y", "number", Text("y", "y"), Text("Position on a plane.", "Posición en un plano."),
          "coordenada y, y coord, y coordinate, coord y, northing, norte", "distance", None, -LARGEST),
    Field("address", "text", Text("Address", "Dirección"),
          Text("Placed from the street map.", "Se ubica con el mapa de calles."),
          "dirección, street address, domicilio, endereço, morada", default="", sheet_only=True),
    Field("type", "choice", Text("Depot or stop", "Depósito o parada"),
          Text("With `shipment`: `pickup` or `drop`.", "Con `shipment`: `pickup` o `drop`."),
          "tipo, kind, role, stop type, tipo de parada, is depot, es depósito, depot, depósito",
          default="", choices=("", "pickup", "drop"), version=2),
    Field("demand", "loads", Text("Demand", "Demanda"),
          Text("Brought from the depot; on a shipment, what is carried.",
               "Se trae del depósito; en un envío, lo que se transporta."),
          "demanda, quantity, cantidad, qty, load, carga, weight, peso, units, unidades, parcels, packages, paquetes, "
          "bultos, boxes, cajas, pallets, palés, kg, kilos, volume, volumen, quantidade, caixas", "load"),
    Field("collect", "loads", Text("To collect", "A recoger"),
          Text("Taken back to the depot.", "Se lleva de vuelta al depósito."),
          "recoger, recogida, collection, returns, empties, backhaul, devoluciones, envases, retorno, coleta, recolha",
          "load", version=2),
    Field("open", "time", Text("Opens", "Abre"), Text("Earliest start of service.", "Primera hora de servicio."),
          "abre, opens, apertura, hora de apertura, opening time, open time, opening, ready time, earliest, "
          "window start, time window start, tw start, tw early, from, desde, hora desde, start time, start, inicio, "
          "hora de inicio, hora inicio, abertura", "time"),
    Field("close", "time", Text("Closes", "Cierra"), Text("Latest start of service.", "Última hora para empezar."),
          "cierra, closes, cierre, hora de cierre, closing time, close time, closing, due date, due time, due, latest, "
          "deadline, window end, time window end, tw end, tw late, until, to, hasta, hora hasta, end time, end, fin, "
          "hora de fin, hora fin, hora límite, fecha às, fechamento, até", "time", math.inf),
    Field("window", "windows", Text("Opens–closes", "Abre–cierra"),
          Text("Service starts within one of these windows.", "El servicio empieza en una de estas ventanas."),
          "horario, time window, delivery window, ventana, ventana horaria, franja, franja horaria, windows, janela",
          "time", (), version=2),
    Field("service", "duration", Text("Service time", "Tiempo de servicio"),
          Text("Spent in full on every visit.", "Se emplea entero en cada visita."),
          "servicio, service time, service duration, tiempo de servicio, tiempo servicio, stop time, unloading, "
          "unloading time, descarga, tiempo de descarga, duration, duración, tempo de serviço", "time"),
    Field("setup", "duration", Text("Set-up time", "Tiempo de preparación"),
          Text("Spent before service, once per arrival at a site.", "Antes del servicio, una vez por llegada."),
          "set up, setup time, parking time, preparación, tiempo de preparación, estacionamiento, preparação", "time",
          version=2),
    Field("site", "text", Text("Site", "Sitio"),
          Text("Stops that share it share a set-up. By default, those with the same coordinates do.",
               "Las paradas que lo comparten se preparan una vez. Por omisión, las de iguales coordenadas."),
          default="", version=2),
    Field("ready", "time", Text("Goods ready", "Mercancía lista"),
          Text("When its goods are at the depot.", "Cuándo está su mercancía en el depósito."),
          "release, release time, goods ready, listo, mercancía lista, liberación, pronto, liberação", "time",
          feature="release", version=2),
    Field("needs", "words", Text("Needs", "Requiere"),
          Text("Its vehicle must have all of these.", "Su vehículo debe tener todo esto."),
          "requiere, skills, requires, requirements, necesita, requisitos, habilidades, requer",
          default=(), feature="skills", version=2),
    Field("vehicle", "words", Text("Vehicle", "Vehículo"),
          Text("Only the vehicles so named may serve it.", "Solo la atienden los vehículos así llamados."),
          "vehículo, assigned vehicle, locked to, vehículo asignado, veículo", default=(), feature="locks", version=2),
    Field("usual", "words", Text("Usual vehicle", "Vehículo habitual"),
          Text("It stays with these vehicles unless another saves much.",
               "Sigue con estos vehículos salvo que otro ahorre mucho."),
          "usual driver, usual vehicle, preferred driver, conductor habitual, vehículo habitual, motorista habitual",
          default=(), feature="usual", version=2),
    Field("sequence", "number", Text("Locked order", "Orden fijado"),
          Text("On one route, stops that have this number come in its order.",
               "En una ruta, las paradas con este número van en su orden."),
          "locked order, orden fijado, ordem fixa", feature="sequence", version=2),
    Field("loaded", "switch", Text("On board", "A bordo"),
          Text("Its goods are on its vehicle, so it is served before any reload.",
               "Su mercancía va en su vehículo, así que se atiende antes de recargar."),
          "on board, a bordo", default=False, feature="on-board", version=2),
    Field("shipment", "text", Text("Shipment", "Envío"),
          Text("Shared by a pickup and its drop, which ride one route.",
               "Lo comparten una recogida y su entrega, que van en una ruta."),
          "envío, shipment id, pair, remessa", default="", version=2),
    Field("priority", "number", Text("Priority", "Prioridad"),
          Text("0 to 100. With `serve` most, the greatest sum is served.",
               "De 0 a 100. Con `serve` most se atiende la mayor suma."),
          "prioridad, urgency, urgencia, prioridade", high=100, version=2),
    Field("status", "choice", Text("Status", "Estado"),
          Text("`done` or `cancelled`: not visited, and not missed.", "`done` o `cancelled`: no se visita ni falta."),
          "estado, estatus, situação", default="", choices=("", "done", "cancelled"), feature="status", version=2),
    Field("family", "text", Text("Family", "Familia"),
          Text("Only some stops of a family are visited.", "Solo se visitan algunas paradas de una familia."),
          "familia", default=""),
    Field("visits", "whole", Text("Visits to the family", "Visitas a la familia"),
          Text("How many of its family are visited.", "Cuántas de su familia se visitan."),
          "visitas, required visits, visitas requeridas", default=1, sheet_only=True),
    Field("prize", "number", Text("Prize", "Premio"), Text("Earned when it is served.", "Se gana al atenderla."),
          "premio, reward, recompensa, earnings, ganancia, profit, beneficio, revenue, ingreso", "money"),
    Field("penalty", "number", Text("Penalty", "Penalización"),
          Text("Paid when an optional stop is left out.", "Se paga al omitir una parada opcional."),
          "penalización, multa, penalidad, fine, penalidade", "money"),
    Field("optional", "switch", Text("Optional", "Opcional"),
          Text("Served only when that pays.", "Se atiende solo si conviene."), "opcional", default=False),
)

VEHICLE_FIELDS = _table(
    Field("name", "text", Text("Name", "Nombre"), Text("What people call it.", "Cómo se lo llama."),
          "nombre, vehicle, vehículo, vehicle type, tipo de vehículo, type, tipo, van, truck, id, nome, veículo",
          default=""),
    Field("driver", "text", Text("Driver", "Conductor"), Text("Who drives it.", "Quién lo conduce."),
          "conductor, chofer, driver name, repartidor, motorista", default="", version=2),
    Field("count", "whole", Text("Count", "Cantidad"), Text("How many there are.", "Cuántos hay."),
          "cantidad, number, número, quantity, qty, available, disponibles, vehicles, vehículos, quantidade",
          default=None, feature="vehicle-limit"),
    Field("capacity", "loads", Text("Capacity", "Capacidad"), Text("The most on board.", "Lo máximo a bordo."),
          "capacidad, max load, payload, carga máxima, load, carga, capacidade", "load", math.inf),
    Field("depot", "place", Text("Depot", "Depósito"),
          Text("Where it reloads, and by default starts and ends.", "Donde recarga y, por omisión, empieza y termina."),
          "depósito, almacén, bodega, base, warehouse, start depot, armazém", default=None),
    Field("start", "place", Text("Starts at", "Sale de"),
          Text("Where it starts, loaded; `none`: at its first stop.", "Su inicio, cargado; `none`: su primera parada."),
          "starts at, start location, sale de, salida, origen, partida", default=None, version=2),
    Field("end", "place", Text("Ends at", "Termina en"),
          Text("Where it ends; `none`: at its last stop.", "Donde termina; `none`: su última parada."),
          "ends at, end location, termina en, llegada, destino, chegada", default=None, version=2),
    Field("open", "time", Text("Works from", "Trabaja desde"), Text("Earliest departure.", "Salida más temprana."),
          "shift start, start time, available from, from, desde, hora de inicio, entrada", "time",
          feature="vehicle-hours", version=2),
    Field("close", "time", Text("Works until", "Trabaja hasta"), Text("Latest finish.", "Fin más tardío."),
          "shift end, end time, available until, until, hasta, hora de fin, até", "time", math.inf,
          feature="vehicle-hours", version=2),
    Field("shift", "duration", Text("Working day", "Jornada"),
          Text("Longest time from departure to finish.", "Tiempo máximo de la salida al fin."),
          "jornada, turno, working day, max duration, max time, duración máxima, hours, horas", "time", math.inf,
          positive=True, feature="shift"),
    Field("breaks", "breaks", Text("Breaks", "Descansos"),
          Text("Taken in order; each has a `duration`, a `window` in which it starts, and perhaps a `max_load`.",
               "Se toman en orden; cada uno tiene `duration`, una `window` en la que empieza y quizá `max_load`."),
          default=(), feature="breaks", version=2),
    Field("break", "duration", Text("Break", "Descanso"), Text("How long its break lasts.", "Cuánto dura su descanso."),
          "descanso, lunch, break time, pausa, almuerzo, comida, intervalo, almoço", "time", version=2,
          sheet_only=True),
    Field("break_window", "windows", Text("Break window", "Horario del descanso"),
          Text("When its break may start.", "Cuándo puede empezar su descanso."),
          "lunch window, horario de descanso, ventana de descanso, horario de almuerzo, janela do intervalo", "time",
          (), version=2, sheet_only=True),
    Field("has", "words", Text("Has", "Tiene"), Text("What stops may need.", "Lo que pueden requerir las paradas."),
          "tiene, skills, equipment, equipamiento, habilidades, tem", default=(), version=2),
    Field("sealed", "switch", Text("Locked stops only", "Solo paradas fijadas"),
          Text("It serves only the stops that are locked to it.", "Solo atiende las paradas fijadas a él."),
          default=False, feature="locks", version=2),
    Field("trips", "whole", Text("Most trips", "Viajes máximos"),
          Text("Trips in a day, with a reload between each two.", "Viajes al día, con una recarga entre cada dos."),
          "viajes, max trips, viajes máximos, vueltas, viagens", default=1, low=1, feature="reloads", version=2),
    Field("reload", "duration", Text("Reload time", "Tiempo de recarga"),
          Text("Spent at the depot between trips.", "Se pasa en el depósito entre viajes."),
          "recarga, reload time, tiempo de recarga, turnaround, tempo de recarga", "time", version=2),
    Field("max_stops", "whole", Text("Most stops", "Paradas máximas"), Text("Visits in a day.", "Visitas al día."),
          "max tasks, max drops, max deliveries, paradas máximas, máximo de paradas", default=None,
          feature="max-stops", version=2),
    Field("max_driving", "duration", Text("Most driving", "Conducción máxima"),
          Text("Time at the wheel in a day.", "Tiempo al volante al día."),
          "max driving time, max travel time, conducción máxima, condução máxima", "time", math.inf,
          feature="max-driving", version=2),
    Field("max_distance", "number", Text("Most distance", "Distancia máxima"),
          Text("Distance in a day.", "Distancia al día."),
          "distancia máxima, max km, km máximos, range, autonomía", "distance", math.inf, feature="max-distance"),
    Field("fixed_cost", "number", Text("Fixed cost", "Costo fijo"), Text("Paid if it is used.", "Se paga si se usa."),
          "costo fijo, coste fijo, fixed, fijo, cost per day, daily cost, costo por día, custo fixo", "money",
          feature="vehicle-costs"),
    Field("distance_cost", "number", Text("Cost per distance", "Costo por distancia"),
          Text("Per unit of distance.", "Por unidad de distancia."),
          "costo por km, coste por km, costo por distancia, cost per km, cost/km, costo/km, per km, cost per distance, "
          "per distance cost, unit distance cost, variable cost, costo variable, custo por km", "money", 1.0,
          feature="vehicle-costs"),
    Field("stop_cost", "number", Text("Cost per stop", "Costo por parada"), Text("Per visit.", "Por visita."),
          "costo por parada, coste por parada, cost per stop, cost per delivery, pago por entrega, custo por parada",
          "money", feature="vehicle-costs"),
    Field("hour_cost", "number", Text("Cost per hour", "Costo por hora"),
          Text("Per hour from departure to finish.", "Por hora de la salida al fin."),
          "cost per hour, hourly cost, hourly rate, wage, costo por hora, coste por hora, custo por hora", "money",
          feature="hour-cost", version=2),
    Field("driving_cost", "number", Text("Cost per driving hour", "Costo por hora al volante"),
          Text("Per hour at the wheel.", "Por hora al volante."),
          "cost per driving hour, costo por hora de conducción, custo por hora de condução", "money",
          feature="driving-cost", version=2),
    Field("task_cost", "number", Text("Cost per service hour", "Costo por hora de servicio"),
          Text("Per hour of set-up and service.", "Por hora de preparación y servicio."),
          "cost per service hour, cost per task hour, costo por hora de servicio, custo por hora de serviço", "money",
          feature="task-cost", version=2),
    Field("speed_factor", "number", Text("Speed factor", "Factor de velocidad"),
          Text("Driving times are divided by it.", "Divide los tiempos de viaje."),
          "factor de velocidad, fator de velocidade", default=1.0, low=0.001, high=1000, feature="speed-factor",
          version=2),
    Field("profile", "text", Text("Travels by", "Medio"),
          Text("The one of `profiles` that it travels by, such as `bicycle`.",
               "Con cuál de los `profiles` viaja, como `bicycle`."),
          "perfil, mode, travel mode, medio, modo", default="", version=2),
    Field("category", "text", Text("Category", "Categoría"),
          Text("Selects a stop's `service_by` and `setup_by`.", "Elige el `service_by` y el `setup_by` de una parada."),
          default="", version=2),
)
# fmt: on

FEATURES = {
    "capacity": Text("vehicle capacities", "capacidades de vehículo"),
    "windows": Text("time windows", "ventanas horarias"),
    "asymmetric": Text("asymmetric distances or times", "distancias o tiempos asimétricos"),
    "durations": Text("travel times that differ from distances", "tiempos de viaje distintos de las distancias"),
    "no-road": Text("missing roads", "caminos inexistentes"),
    "families": Text("families of stops", "familias de paradas"),
    "no-depot": Text("a tour without a depot", "un recorrido sin depósito"),
    "split": Text("split deliveries", "entregas divididas"),
    "shared-visits": Text("stops that several routes may pass through", "paradas por las que pasan varias rutas"),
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
BASIC_FEATURES = frozenset(FEATURES)  # those of the classic benchmarks
FEATURES |= {
    "loads": Text("several kinds of load", "varios tipos de carga"),
    "collections": Text("collections", "recogidas"),
    "backhauls": Text("collections only after deliveries", "recogidas solo después de las entregas"),
    "shipments": Text("shipments", "envíos"),
    "several-windows": Text("several windows at a stop", "varias ventanas en una parada"),
    "skills": Text("stops that need a skill", "paradas con requisitos"),
    "locks": Text("stops locked to a vehicle", "paradas fijadas a un vehículo"),
    "release": Text("release times", "horas de mercancía lista"),
    "setup": Text("set-up times", "tiempos de preparación"),
    "service-by-vehicle": Text("service times by vehicle", "tiempos de servicio por vehículo"),
    "status": Text("stops that are done or cancelled", "paradas hechas o canceladas"),
    "vehicle-hours": Text("working hours", "horarios de trabajo"),
    "start-end": Text("a vehicle's own start or end", "inicio o fin propio de un vehículo"),
    "breaks": Text("breaks", "descansos"),
    "reloads": Text("reloading", "recargas"),
    "max-stops": Text("a limit on a route's stops", "un límite de paradas por ruta"),
    "max-driving": Text("a limit on driving time", "un límite de tiempo al volante"),
    "hour-cost": Text("a cost per hour", "un costo por hora"),
    "driving-cost": Text("a cost per driving hour", "un costo por hora al volante"),
    "task-cost": Text("a cost per service hour", "un costo por hora de servicio"),
    "speed-factor": Text("speed factors", "factores de velocidad"),
    "profiles": Text("a matrix per profile", "una matriz por perfil"),
    "serve-most": Text("serving as many as fit", "atender tantas como quepan"),
    "priority": Text("priorities", "prioridades"),
    "on-board": Text("goods already on board", "mercancía que ya va a bordo"),
    "sequence": Text("a locked order of stops", "un orden de paradas fijado"),
    "usual": Text("usual vehicles", "vehículos habituales"),
    "objective-even": Text("even shares of stops", "un reparto parejo de paradas"),
}
