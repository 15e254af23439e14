"""Each driver's own sheet, and the ticks that drivers send back."""

from __future__ import annotations

from hormiga.formats.routing.exports.phone import cards, packing
from hormiga.page import Calls, plan_of, routing_of
from hormiga.routing.check import check
from hormiga.text import Json


def sheets(instance: Json, plan: Json, site: str, language: str) -> list[Json]:
    """For each route: its title, its number of stops, its link's fragment, and its file."""
    problem = routing_of(instance)
    report = check(problem, plan_of(problem, plan))
    made = [cards.card(problem, report, position, language, site) for position in range(len(report.routes))]
    return [
        {"title": card["title"], "stops": len(route.visits), "fragment": packing.fragment(card)}
        | {"name": packing.file_name(card), "file": packing.page(card)}
        for card, route in zip(made, report.routes, strict=True)
    ]


def ticks(instance: Json, text: str) -> Json:
    return packing.read_ticks(routing_of(instance), text)._asdict()


CALLS: Calls = (sheets, ticks)
