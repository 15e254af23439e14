"""The units that headers and cells name, and how one turns into another."""

from __future__ import annotations

from typing import NamedTuple


class Unit(NamedTuple):
    symbol: str
    measure: str  # "mass", "volume", "length", "time", "speed", or "clock" for times written as 0930
    size: float  # in kilograms, cubic metres, kilometres, minutes or kilometres an hour


_SPELLINGS = {
    Unit("kg", "mass", 1): "kg kgs kilo kilos kilogram kilograms kilogramo kilogramos quilo quilos quilogramas",
    Unit("g", "mass", 0.001): "g gr grs gram grams gramos gramas",
    Unit("t", "mass", 1000): "t tn ton tons tonne tonnes tonnen tonelada toneladas",
    Unit("lb", "mass", 0.45359237): "lb lbs pound pounds libra libras",
    Unit("oz", "mass", 0.028349523125): "oz ounces onzas",
    Unit("m3", "volume", 1): "m3 cbm",
    Unit("l", "volume", 0.001): "l lt lts ltr litre litres liter liters litro litros dm3",
    Unit("ml", "volume", 1e-6): "ml cm3",
    Unit("hl", "volume", 0.1): "hl hectolitres hectolitros",
    Unit("ft3", "volume", 0.028316846592): "ft3 cuft cft",
    Unit("gal", "volume", 0.003785411784): "gal gallon gallons galon galones galoes",
    Unit("km", "length", 1): "km kms kilometre kilometres kilometer kilometers kilometro kilometros quilometros",
    Unit("m", "length", 0.001): "m metre metres meter meters metro metros mts",
    Unit("mi", "length", 1.609344): "mi mile miles milla millas milha milhas",
    Unit("ft", "length", 0.0003048): "ft feet pies",
    Unit("min", "time", 1): "min mins minute minutes minuto minutos minuten",
    Unit("h", "time", 60): "h hr hrs hs hours horas stunden heures",
    Unit("s", "time", 1 / 60): "s sec secs second seconds seg segs segundos sekunden",
    Unit("km/h", "speed", 1): "kmh kph",
    Unit("mph", "speed", 1.609344): "mph",
    Unit("hhmm", "clock", 1): "hhmm",
}
UNITS = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}


def convert(value: float, unit: Unit, into: Unit) -> float:
    """Twelve digits are kept, so that 1.1 t is 1100 kg and not a hair more."""
    return value if unit == into else float(f"{value * unit.size / into.size:.12g}")
