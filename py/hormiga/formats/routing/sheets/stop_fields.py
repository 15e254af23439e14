"""The columns of a stops sheet, and the English and Spanish headers that mean each, the likeliest first."""

from __future__ import annotations

from hormiga.text import Text


def _words(text: str) -> tuple[str, ...]:
    return tuple(text.split(", "))


FIELDS = {
    "name": _words(
        "nombre, customer name, client name, stop name, nombre del cliente, nombre cliente, razón social, customer, "
        "client, cliente, stop, parada, place, lugar, site, store, tienda, recipient, destinatario, location, label"
    ),
    "id": _words("código, code, stop id, customer id, id cliente, cust no, ref, reference, referencia"),
    "lat": _words("latitud, latitude, gps lat"),
    "lon": _words("longitud, longitude, lng, long, gps lon, gps lng"),
    "coordinates": _words(
        "coordenadas, lat lon, lat lng, lat long, latitude longitude, latitud longitud, coords, gps, map link, "
        "google maps, ubicación gps"
    ),
    "x": _words("coordenada x, x coord, x coordinate, coord x, easting, este"),
    "y": _words("coordenada y, y coord, y coordinate, coord y, northing, norte"),
    "type": _words("tipo, kind, role, stop type, tipo de parada, is depot, es depósito, depot, depósito"),
    "demand": _words(
        "demanda, quantity, cantidad, qty, load, carga, weight, peso, units, unidades, parcels, packages, paquetes, "
        "bultos, boxes, cajas, pallets, palés, kg, kilos, volume, volumen"
    ),
    "open": _words(
        "abre, opens, apertura, hora de apertura, opening time, open time, opening, ready time, ready, earliest, "
        "window start, time window start, tw start, tw early, from, desde, hora desde, start time, start, inicio, "
        "hora de inicio, hora inicio"
    ),
    "close": _words(
        "cierra, closes, cierre, hora de cierre, closing time, close time, closing, due date, due time, due, latest, "
        "deadline, window end, time window end, tw end, tw late, until, to, hasta, hora hasta, end time, end, fin, "
        "hora de fin, hora fin, hora límite"
    ),
    "window": _words("horario, time window, delivery window, ventana, ventana horaria, franja, franja horaria"),
    "service": _words(
        "servicio, service time, service duration, tiempo de servicio, tiempo servicio, stop time, unloading, "
        "unloading time, descarga, tiempo de descarga, duration, duración"
    ),
    "family": _words("familia, cluster"),
    "visits": _words("visitas, required visits, visitas requeridas"),
    "prize": _words("premio, reward, recompensa, earnings, ganancia, profit, beneficio, revenue, ingreso"),
    "penalty": _words("penalización, multa, penalidad, fine"),
    "optional": _words("opcional"),
}

LABELS = {
    "name": Text("Name", "Nombre"),
    "id": Text("Id", "Código"),
    "lat": Text("Latitude", "Latitud"),
    "lon": Text("Longitude", "Longitud"),
    "coordinates": Text("Lat, lon together", "Lat y lon juntas"),
    "x": Text("x", "x"),
    "y": Text("y", "y"),
    "type": Text("Depot or stop", "Depósito o parada"),
    "demand": Text("Demand", "Demanda"),
    "open": Text("Opens", "Abre"),
    "close": Text("Closes", "Cierra"),
    "window": Text("Opens–closes", "Abre–cierra"),
    "service": Text("Service time", "Tiempo de servicio"),
    "family": Text("Family", "Familia"),
    "visits": Text("Visits to the family", "Visitas a la familia"),
    "prize": Text("Prize", "Premio"),
    "penalty": Text("Penalty", "Penalización"),
    "optional": Text("Optional", "Opcional"),
}

# These are compared with folded text, so they have no accents.
ADDRESS_HEADERS = frozenset(_words("address, street, street address, direccion, domicilio, calle, city, ciudad"))
DEPOT_WORDS = frozenset(_words("depot, depots, deposito, almacen, bodega, warehouse, hub, base, origin, origen"))
STOP_WORDS = frozenset(_words(", stop, customer, client, delivery, parada, cliente, entrega"))
PICKUP_WORDS = frozenset(_words("pickup, pick up, collection, recogida, retiro, recoleccion"))
