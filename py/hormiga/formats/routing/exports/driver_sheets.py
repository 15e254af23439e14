"""One printable page for each driver, as a single HTML file that needs nothing else."""

from __future__ import annotations

import math
from dataclasses import dataclass
from html import escape
from urllib.parse import urlencode

from hormiga.routing.check import RouteReport, RoutingReport, Visit
from hormiga.routing.problem import RoutingProblem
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
.depot { background: #f2f2f2; }
.box { display: block; width: 14px; height: 14px; border: 1.5px solid #111; }
.warning { border: 2px solid #a11; padding: 6px 10px; }
@media (min-width: 600px) { td:nth-child(4) { white-space: nowrap; } }
@media screen and (max-width: 599px) { .sheet { padding: 12px 6px; } th, td { padding: 5px 3px; }
  tr > :last-child { display: none; } th { font-size: 10px; } td a { display: block; margin: 0; white-space: normal; } }
@media print { .sheet { padding: 0; font-size: 11px; line-height: 1.2; } .sheet + .sheet { border: 0; }
  small, th { font-size: 9.5px; } th, td { padding: 2px 6px; } nav a { padding: 1px 6px; } }
"""


def route_path(problem: RoutingProblem, route: RouteReport) -> list[int]:
    """The places that a route passes, from where it starts to where it ends."""
    stops, depot = [visit.index for visit in route.visits], problem.fleet[route.vehicle].depot
    home = stops[0] if depot is None else depot
    return [home, *stops] if problem.open_routes else [home, *stops, home]


def clock_time(problem: RoutingProblem, time: float) -> str:
    """A time as a driver reads it: to the minute."""
    return problem.moment(round(time) if problem.clock else time)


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

    @property
    def mapped(self) -> bool:
        return self.problem.metric == "great-circle" and self.problem.coordinates is not None

    def say(self, en: str, es: str) -> str:
        return escape(es if self.language == "es" else en)

    def name(self, place: int) -> str:
        label = self.problem.label(place)
        return escape(self.problem.names[place] or localise(label, self.language))

    def details(self, place: int) -> str:
        problem = self.problem
        lines = [f"{escape(title)}: {escape(cells[place])}" for title, cells in problem.columns.items() if cells[place]]
        link = ""
        if self.mapped:
            position = _position(problem, place)
            link = _link(_directions(destination=position), position.replace(",", ", "))
        return f"<b>{self.name(place)}</b> {link}<small>{' · '.join(lines)}</small>"

    def visit(self, order: int, visit: Visit) -> str:
        problem, place = self.problem, visit.index
        when = f"<b>{clock_time(problem, visit.arrival)}</b>"
        if (start := clock_time(problem, visit.start)) != clock_time(problem, visit.arrival):
            when += f"<small>{self.say(f'wait until {start}', f'espere hasta {start}')}</small>"
        early, late = float(problem.open[place]), float(problem.close[place])
        window = f"{clock_time(problem, early) if early else ''}–{clock_time(problem, late) if late < math.inf else ''}"
        amount = number(visit.quantity) if visit.quantity else ""
        if not math.isclose(visit.quantity, problem.demand[place]):
            amount += f"<small>{self.say('of', 'de')} {number(problem.demand[place])}</small>"
        cells = [str(order), when, self.details(place), "" if window == "–" else window, amount]
        return _row([*cells, '<span class="box"></span>'])

    def depot(self, place: int, time: float) -> str:
        return _row(["", f"<b>{clock_time(self.problem, time)}</b>", self.details(place), "", "", ""], kind="depot")

    def navigation(self, route: RouteReport) -> str:
        if not self.mapped:
            return ""
        links, count = [], len(route.visits)
        for piece, address in enumerate(navigation_links(self.problem, route_path(self.problem, route))):
            first = piece * (LINK_WAYPOINTS + 1) + 1
            last = min(first + LINK_WAYPOINTS, count)
            label = (
                self.say("Return", "Regreso") if first > count else f"{first}–{last}" if last > first else str(first)
            )
            links.append(_link(address, label))
        return f"<nav>{self.say('Navigate with Google Maps:', 'Navegar con Google Maps:')} {' '.join(links)}</nav>"

    def summary(self, route: RouteReport) -> str:
        problem, count = self.problem, len(route.visits)
        parts = [escape(problem.name), self.say(f"Stops: {count}", f"Paradas: {count}")]
        if route.load:
            parts.append(f"{self.say('Load', 'Carga')}: {number(route.load)}")
        in_km = self.mapped and problem.clock
        parts.append(
            f"{route.distance:.1f} km" if in_km else f"{self.say('Distance', 'Distancia')}: {route.distance:.2f}"
        )
        parts.append(f"{clock_time(problem, route.departure)}–{clock_time(problem, route.finish)}")
        return " · ".join(filter(None, parts))

    def sheet(self, position: int, route: RouteReport) -> str:
        problem, say = self.problem, self.say
        vehicle = problem.fleet[route.vehicle]
        title = f"{say('Route', 'Ruta')} {position + 1}" + (f" · {escape(vehicle.name)}" if vehicle.name else "")
        broken = (violation.message for violation in self.report.violations if violation.route == position)
        warnings = "".join(f'<p class="warning">{say(message, message.es)}</p>' for message in broken)
        heads = ["#", say("Arrive", "Llegada"), say("Stop", "Parada"), say("Window", "Horario")]
        heads += [say("Quantity", "Cantidad"), say("Done", "Hecho")]
        rows = [self.visit(order, visit) for order, visit in enumerate(route.visits, 1)]
        if vehicle.depot is not None:
            rows.insert(0, self.depot(vehicle.depot, route.departure))
            rows += [] if problem.open_routes else [self.depot(vehicle.depot, route.finish)]
        caveat = ""
        if self.mapped and problem.distances is None and problem.durations is None and problem.speed:
            speed = f"{number(problem.speed)} km/h"
            caveat = say(f"Times assume straight lines at {speed}.", f"Las horas suponen líneas rectas a {speed}.")
        return (
            f'<section class="sheet"><h1>{title}</h1><p>{self.summary(route)}</p>{warnings}{self.navigation(route)}\n'
            f"<table><thead>{_row(heads, 'th')}</thead><tbody>\n{''.join(rows)}</tbody></table>"
            f"<p><small>{caveat}</small></p></section>\n"
        )

    def left_out(self) -> str:
        """A last page, for the dispatcher: the stops that no driver serves, and the faults of no one route."""
        stops = sorted({*self.report.missing, *(s for s in self.report.unvisited if self.problem.family_of[s] < 0)})
        faults = [v.message for v in self.report.violations if v.route is None and v.rule != "missing"]
        if not stops and not faults:
            return ""
        title = Text("Not served", "Sin atender") if stops else Text("Broken rules", "Reglas incumplidas")
        body = "".join(f'<p class="warning">{self.say(fault, fault.es)}</p>' for fault in faults)
        body += "".join(f"<p>{self.details(stop)}</p>" for stop in stops)
        return f'<section class="sheet"><h1>{self.say(title, title.es)}</h1>{body}</section>\n'


def write_driver_sheets(problem: RoutingProblem, report: RoutingReport, language: str = "en") -> bytes:
    writer = _Writer(problem, report, language)
    sheets = "".join(writer.sheet(position, route) for position, route in enumerate(report.routes) if route.visits)
    title = " · ".join(filter(None, (writer.say("Drivers' sheets", "Hojas de ruta"), escape(problem.name))))
    return (
        f'<!doctype html>\n<html lang="{writer.say("en", "es")}"><head><meta charset="utf-8">'
        f'<meta name="viewport" content="width=device-width, initial-scale=1"><title>{title}</title>'
        f"<style>{_STYLE}</style></head>\n<body>{sheets}{writer.left_out()}</body></html>\n"
    ).encode()
