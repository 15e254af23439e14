"""What each sheet of a dispatcher's workbook holds."""

from __future__ import annotations

import re

from hormiga.formats.tables.cells import fold
from hormiga.formats.tables.sheets import Sheet

_NAMES = {
    "stops": r"stops?|paradas?|paragens|customers|clientes|deliveries|entregas|orders|pedidos|jobs|shipments|envios",
    "fleet": r"vehicles?|vehiculos?|veiculos?|fleet|flota|frota|vans|trucks|lorries|camiones|caminhoes|furgonetas|"
    r"drivers|couriers|riders|volunteers|conductores|choferes|repartidores|voluntarios|motoristas|fahrzeuge",
    "durations": r"durations?|duracion(es)?|duracoes|times?|tiempos?|tempos?|minutes|minutos",
    "distances": r"distances?|distancias?|km|matrix|matriz",
}


def role_of(sheet: Sheet) -> str | None:
    """Going by its name: "stops", "fleet", "durations" or "distances"."""
    return next((role for role, names in _NAMES.items() if re.search(rf"\b({names})\b", fold(sheet.name))), None)
