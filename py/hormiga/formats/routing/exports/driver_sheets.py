"""One printable page for each driver, as a single HTML file that needs nothing else."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from urllib.parse import urlencode

from hormiga.formats.routing.exports.itinerary import (
    Step,
    clock_time,
    credit,
    has_distances,
    is_mapped,
    left_out,
    loading_lists,
    metres_per_unit,
    route_title,
    steps,
)
from hormiga.routing.problem import RoutingProblem
from hormiga.routing.report import RouteReport, RoutingReport, Visit
from hormiga.text import Text, localise, number

LINK_WAYPOINTS = 3  # the most that Google Maps takes in a phone's browser

_STYLE = """
@page { margin: 12mm; }
body { margin: 0; background: #fff; }
.sheet { font: 14px/1.35 system-ui, sans-serif; color: #111; background: #fff; max-width: 60em; margin: 0 auto;
  padding: 20px 16px; overflow-wrap: break-word; }
.sheet + .sheet { break-before: page; border-top: 2px dashed #bbb; }
h1 { font-size: 22px; margin: 0; }
p { margin: 4px 0 10px; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { text-align: left; vertical-align: top; padding: 5px 6px; border-bottom: 1px solid #ccc; }
th { font-size: 12px; border-bottom: 2px solid #111; }
tr { break-inside: avoid; }
small { display: block; color: #444; font-size: 12px; }
a { color: #0b4f9e; }
td a { font-size: .85em; margin-left: 4px; white-space: nowrap; }
td:nth-child(3) { width: 100%; overflow-wrap: anywhere; }
nav { display: flex; flex-wrap: wrap; gap: 6px; align-items: center; margin-bottom: 10px; }
nav a { border: 1px solid; border-radius: 6px; padding: 5px 9px; text-decoration: none; }
td span, .loading span { white-space: nowrap; }
.loading { margin: 10px 0 0; font-size: .9em; }
.depot { background: #f2f2f2; }
.box { display: block; width: 14px; height: 14px; border: 1.5px solid #111; }
.warning { border: 2px solid #a11; padding: 6px 10px; }
@media (min-width: 600px) { td:nth-child(2), td:nth-child(4), td:nth-child(5) { white-space: nowrap; } }
@media screen and (max-width: 599px) { .sheet { padding: 12px 6px; } th, td { padding: 5px 3px; }
  tr > :last-child { display: none; } th { font-size: 10px; } td a { display: block; margin: 0; white-space: normal; } }
@media print { .sheet { padding: 0; font-size: 11px; line-height: 1.2; } .sheet + .sheet { border: 0; }
  small, th { font-size: 9.5px; } th, td { padding: 2px 6px; } nav a { padding: 1px 6px; } }
"""


def navigation_links(problem: RoutingProblem, path: list[int]) -> list[str]:
    """Google Maps directions along a path, in pieces that each begin where the last one ended."""
    links = []
    for start in range(0, len(path) - 1, LINK_WAYPOINTS + 1):
        origin, *between, destination = (_position(problem, p) for p in path[start : start + LINK_WAYPOINTS + 2])
        waypoints = {"waypoints": "|".join(between)} if between else {}
        links.append(_directions(origin=origin, destination=destination, **waypoints))
    return links


def _position(problem: RoutingProblem, place: int) -> str:
    assert problem.coordinates is not None
    return f"{number(problem.coordinates[place, 1])},{number(problem.coordinates[place, 0])}"


def _directions(**query: str) -> str:
    return "https://www.google.com/maps/dir/?" + urlencode({"api": 1, **query, "travelmode": "driving"}, safe=",")


def _link(address: str, label: str) -> str:
    return f'<a href="{escape(address)}" target="_blank" rel="noopener noreferrer">{label}</a>'


def _row(cells: list[str], tag: str = "td", kind: str = "") -> str:
    return (f'<tr class="{kind}">' if kind else "<tr>") + "".join(f"<{tag}>{c}</{tag}>" for c in cells) + "</tr>\n"


@dataclass(frozen=True)
class _Writer:
    """Every method returns HTML, in which the user's text is already escaped."""

    problem: RoutingProblem
    report: RoutingReport
    language: str

    def say(self, en: str, es: str) -> str:
        return escape(es if self.language == "es" else en)

    def name(self, place: int) -> str:
        label = self.problem.label(place)
        return escape(self.problem.names[place] or localise(label, self.language))

    def details(self, place: int, *remarks: str) -> str:
        problem = self.problem
        lines = [f"{escape(title)}: {escape(cells[place])}" for title, cells in problem.columns.items() if cells[place]]
        if problem.needs[place]:
            lines.insert(0, f"{self.say('Needs', 'Requiere')}: {escape(', '.join(problem.needs[place]))}")
        link = ""
        if is_mapped(problem):
            position = _position(problem, place)
            link = _link(_directions(destination=position), position.replace(",", ", "))
        return f"<b>{self.name(place)}</b> {link}<small>{' · '.join(filter(None, (*remarks, *lines)))}</small>"

    def amounts(self, amounts: Sequence[float]) -> str:
        named = (self.problem.amount(amount, load) for load, amount in enumerate(amounts) if amount)
        return ", ".join(f"<span>{escape(text)}</span>" for text in named)

    def goods(self, step: Step, visit: Visit) -> str:
        lines, demand = [self.amounts(step.unloaded)], self.problem.demand[visit.index]
        if self.problem.splittable[visit.index] and not math.isclose(visit.quantity, demand):
            lines[0] += f"<small>{self.say('of', 'de')} {number(demand)}</small>"
        if any(step.collected):
            lines.append(f"<b>{self.say('Collect', 'Recoger')}</b> {self.amounts(step.collected)}")
        return "<br>".join(filter(None, lines))

    def when(self, step: Step) -> str:
        arrival, start = clock_time(self.problem, step.arrival), clock_time(self.problem, step.start)
        wait = f"<small>{self.say(f'wait until {start}', f'espere hasta {start}')}</small>" if start != arrival else ""
        return f"<b>{arrival}</b>{wait}"

    def stop(self, step: Step, visit: Visit) -> str:
        problem, place = self.problem, visit.index
        windows = (
            f"{clock_time(problem, early) if early else ''}–{clock_time(problem, late) if late < math.inf else ''}"
            for early, late in problem.windows_of(place)
        )
        remark = ""
        if (other := int(problem.partner[place])) >= 0:
            words = ("Pick up for", "Recoger para") if step.kind == "pickup" else ("Drop, from", "Entregar, de")
            remark = f"{self.say(*words)} {self.name(other)}"
        cells = [str(step.order), self.when(step), self.details(place, remark)]
        cells += ["<br>".join(window for window in windows if window != "–"), self.goods(step, visit)]
        return _row([*cells, '<span class="box"></span>'])

    def step(self, route: RouteReport, step: Step) -> str:
        if step.order and step.visit:
            return self.stop(step, step.visit)
        leaves = clock_time(self.problem, step.departure)
        if step.rest is not None:
            name = escape(self.problem.fleet[route.vehicle].breaks[step.rest].name) or self.say("Break", "Descanso")
            what = f"<b>{name}</b> {self.say(f'until {leaves}', f'hasta {leaves}')}"
        elif step.place is None:
            return ""
        else:
            reload = self.say(f"Reload, and leave at {leaves}", f"Recargue y salga a las {leaves}")
            what = self.details(step.place, reload * (step.kind == "reload"))
        return _row(["", self.when(step), what, "", "", ""], kind="depot")

    def navigation(self, route: RouteReport, itinerary: list[Step]) -> str:
        if not is_mapped(self.problem):
            return ""
        links, orders = [], [step.order for step in itinerary if step.place is not None]
        for piece, address in enumerate(navigation_links(self.problem, route.path)):
            reached = orders[piece * (LINK_WAYPOINTS + 1) + 1 :][: LINK_WAYPOINTS + 1]
            stops = [str(order) for order in reached if order]
            label = "–".join(dict.fromkeys(stops[:1] + stops[-1:])) or self.say("Return", "Regreso")
            links.append(_link(address, label))
        title = self.say("Navigate with Google Maps:", "Navegar con Google Maps:")
        return f"<nav>{title} {' '.join(links)}</nav>" if links else ""

    def summary(self, route: RouteReport) -> str:
        problem, count = self.problem, len(route.visits)
        parts = [escape(problem.name), self.say(f"Stops: {count}", f"Paradas: {count}")]
        if any(route.peak):
            parts.append(f"{self.say('Load', 'Carga')}: {self.amounts(route.peak)}")
        if metres := metres_per_unit(problem):
            parts.append(f"{route.distance * metres / 1000:.1f} km")
        elif has_distances(problem):
            parts.append(f"{self.say('Distance', 'Distancia')}: {route.distance:.2f}")
        parts.append(f"{clock_time(problem, route.departure)}–{clock_time(problem, route.finish)}")
        return " · ".join(filter(None, parts))

    def loading(self, itinerary: list[Step]) -> str:
        """What to put in the vehicle for each trip, so that the next delivery is always by the door."""
        trips, paragraphs = loading_lists(self.problem, itinerary), []
        for trip, listed in enumerate(trips, 1):
            items = [f"#{s.order} {self.name(s.visit.index)} ({self.amounts(s.unloaded)})" for s in listed if s.visit]
            en, es = (f" for trip {trip}", f" para el viaje {trip}") if len(trips) > 1 else ("", "")
            title = self.say(f"Load in this order{en}:", f"Cargue en este orden{es}:")
            paragraphs += [f'<p class="loading"><b>{title}</b> {" · ".join(items)}</p>'] * bool(items)
        return "".join(paragraphs)

    def small_print(self) -> str:
        problem, caveat = self.problem, ""
        if is_mapped(problem) and problem.distances is None and problem.durations is None and problem.speed:
            speed = f"{number(problem.speed)} km/h"
            caveat = self.say(f"Times assume straight lines at {speed}.", f"Las horas suponen líneas rectas a {speed}.")
        return f"<p><small>{f'{caveat} {escape(credit(problem, self.language))}'.strip()}</small></p>"

    def sheet(self, position: int, route: RouteReport) -> str:
        say, itinerary = self.say, steps(self.problem, route)
        title = escape(route_title(self.problem, route, position, self.language))
        broken = (violation.message for violation in self.report.violations if violation.route == position)
        warnings = "".join(f'<p class="warning">{say(message, message.es)}</p>' for message in broken)
        heads = ["#", say("Arrive", "Llegada"), say("Stop", "Parada"), say("Window", "Horario")]
        heads += [say("Quantity", "Cantidad"), say("Done", "Hecho")]
        rows = "".join(self.step(route, step) for step in itinerary)
        return (
            f'<section class="sheet"><h1>{title}</h1><p>{self.summary(route)}</p>{warnings}'
            f"{self.navigation(route, itinerary)}\n<table><thead>{_row(heads, 'th')}</thead><tbody>\n{rows}</tbody>"
            f"</table>{self.loading(itinerary)}{self.small_print()}</section>\n"
        )

    def left_out(self) -> str:
        """A last page, for the dispatcher: the stops that no driver serves, and the faults of no one route."""
        reasons = left_out(self.problem, self.report)
        faults = [v.message for v in self.report.violations if v.route is None and v.rule != "missing"]
        if not reasons and not faults:
            return ""
        title = Text("Not served", "Sin atender") if reasons else Text("Broken rules", "Reglas incumplidas")
        body = "".join(f'<p class="warning">{self.say(fault, fault.es)}</p>' for fault in faults)
        body += "".join(f"<p>{self.details(stop)}{self.say(why, why.es)}</p>" for stop, why in reasons.items())
        return f'<section class="sheet"><h1>{self.say(title, title.es)}</h1>{body}{self.small_print()}</section>\n'


def write_driver_sheets(problem: RoutingProblem, report: RoutingReport, language: str = "en") -> bytes:
    writer = _Writer(problem, report, language)
    sheets = "".join(writer.sheet(position, route) for position, route in enumerate(report.routes) if route.visits)
    title = " · ".join(filter(None, (writer.say("Drivers' sheets", "Hojas de ruta"), escape(problem.name))))
    return (
        f'<!doctype html>\n<html lang="{writer.say("en", "es")}"><head><meta charset="utf-8">'
        f'<meta name="viewport" content="width=device-width, initial-scale=1"><title>{title}</title>'
        f"<style>{_STYLE}</style></head>\n<body>{sheets}{writer.left_out()}</body></html>\n"
    ).encode()
