"""Problems and plans as a person reads them in a terminal."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from hormiga import catalogue
from hormiga.cli.console import Console
from hormiga.library import Result
from hormiga.text import Text, join, number

_LONGEST_LIST = 20

_STATUSES = {
    "optimal": Text("Optimal", "Óptimo"),
    "feasible": Text("Feasible", "Factible"),
    "infeasible": Text(
        "Infeasible: no plan can keep every rule", "No factible: ningún plan puede cumplir todas las reglas"
    ),
    "unknown": Text("No plan found", "No se encontró un plan"),
}
_ROUNDINGS = {
    "exact": Text("distances are not rounded", "las distancias no se redondean"),
    "round": Text("each leg to the nearest whole number", "cada tramo al entero más cercano"),
    "trunc1": Text("each leg cut to one decimal", "cada tramo truncado a un decimal"),
    "ceil": Text("each leg up to a whole number", "cada tramo al entero superior"),
}
_DISTANCE, _TIME = Text("Distance", "Distancia"), Text("Time", "Tiempo")


def amount(value: float) -> str:
    """Two decimals, or more for a small number."""
    return number(round(value, 2 if abs(value) >= 1 else 6) + 0.0)


def counted(count: int, one: Text, many: Text) -> Text:
    return join(" ", (str(count), one if count == 1 else many))


def noted(note: str) -> Text:
    return join(": ", (Text("Note", "Nota"), note))


def show_list(messages: Sequence[str], console: Console) -> None:
    for message in messages[:_LONGEST_LIST]:
        console.say(join("", ("- ", message)))
    if (more := len(messages) - _LONGEST_LIST) > 0:
        console.say(
            Text(f"... and {more} more; --json lists them all.", f"... y {more} más; --json los muestra todos.")
        )


def show_problem(problem: Any, console: Console) -> None:
    if problem.kind == "routing":
        size = counted(len(problem.stops), Text("stop", "parada"), Text("stops", "paradas"))
        rule = _ROUNDINGS[problem.rounding]
        rules = Text(
            f"objective {problem.objective}, rounding {problem.rounding} ({rule})",
            f"objetivo {problem.objective}, redondeo {problem.rounding} ({rule.es})",
        )
    else:
        size = counted(problem.size, Text("course", "asignatura"), Text("courses", "asignaturas"))
        rules = counted(problem.terms, Text("term", "período"), Text("terms", "períodos"))
    console.say(join("", (f"{problem.name}: " if problem.name else "", size, ", ", rules)))
    for note in problem.notes:
        console.say(noted(note))


def totals(problem: Any, report: Any) -> Text:
    cost = amount(report.cost)
    parts = [Text(f"cost {cost}", f"costo {cost}")]
    if problem.kind == "curriculum":
        return parts[0] if problem.degrees else Text(f"peak load {cost}", f"carga máxima {cost}")
    parts.append(counted(report.vehicles, Text("vehicle", "vehículo"), Text("vehicles", "vehículos")))
    distance = amount(report.distance) + (" km" if problem.metric == "great-circle" else "")
    if distance != cost:
        parts.append(Text(f"distance {distance}", f"distancia {distance}"))
    if problem.objective == "longest":
        longest = _moment(problem, report.longest)
        parts.append(Text(f"longest route {longest}", f"ruta más larga {longest}"))
    return join(", ", parts)


def show_result(result: Result, console: Console) -> None:
    problem, report = result.problem, result.report
    show_problem(problem, console)
    if report is not None:
        console.say()
        (_show_routes if problem.kind == "routing" else _show_terms)(result, console)
    if result.front:
        console.say()
        _show_front(result, console)
    console.say()
    console.say(_verdict(result))
    show_list(result.messages, console)
    if comparison := catalogue.comparison(problem, report):
        console.say(comparison)
    effort = counted(result.iterations, Text("iteration", "iteración"), Text("iterations", "iteraciones"))
    console.say(
        Text(
            f"Method {result.method}, seed {result.seed}: {effort} in {result.seconds:.1f} s.",
            f"Método {result.method}, semilla {result.seed}: {effort.es} en {result.seconds:.1f} s.",
        )
    )


def saving(earlier: Any, result: Result) -> Text:
    """How a result compares with the report on a start plan, or on the plan in its file."""
    before = totals(result.problem, earlier)
    if broken := len(earlier.violations):
        rules = counted(broken, Text("rule", "regla"), Text("rules", "reglas"))
        return Text(
            f"Before: {before}, breaking {rules}, which `hormiga check` lists.",
            f"Antes: {before.es}, incumpliendo {rules.es}; vea `hormiga check`.",
        )
    saved = earlier.cost - (earlier.cost if result.cost is None else result.cost)
    share = f"{amount(saved)} ({100 * saved / (earlier.cost or 1):.1f}%)"
    return Text(f"Before: {before}. Saving: {share}.", f"Antes: {before.es}. Ahorro: {share}.")


def _verdict(result: Result) -> Text:
    parts: list[str] = [_STATUSES[result.status]]
    if result.cost is not None:
        parts += [": ", totals(result.problem, result.report)]
    elif result.report is not None:
        parts.append(Text("; the one above is partial", "; el de arriba es parcial"))
    if result.bound is not None and result.status != "infeasible":
        parts += [Text(", lower bound ", ", cota inferior "), amount(result.bound)]
    return join("", (*parts, "."))


def _moment(problem: Any, time: float) -> str:
    return str(problem.moment(round(time) if problem.clock else time))


def _show_routes(result: Result, console: Console) -> None:
    problem, report = result.problem, result.report
    routes = [route for route in report.routes if route.visits]
    separator = ", " if any(problem.names) else " "

    def name(place: int) -> str:
        return str(problem.names[place] or problem.ids[place])

    def visit(stop: Any) -> str:
        whole = stop.quantity == problem.demand[stop.index]
        return name(stop.index) if whole else f"{name(stop.index)}({amount(stop.quantity)})"

    columns: dict[str, list[str]] = {Text("Route", "Ruta"): [str(at) for at, _ in enumerate(routes, 1)]}
    if len(problem.fleet) > 1:
        types = [vehicle.name or str(at) for at, vehicle in enumerate(problem.fleet, 1)]
        columns[Text("Vehicle", "Vehículo")] = [types[route.vehicle] for route in routes]
    if problem.demand.any():
        columns[Text("Load", "Carga")] = [amount(route.load) for route in routes]
    columns[_DISTANCE] = [amount(route.distance) for route in routes]
    if problem.features & {"windows", "durations", "shift", "objective-longest"}:
        columns[Text("Leaves", "Sale")] = [_moment(problem, route.departure) for route in routes]
        columns[Text("Ends", "Termina")] = [_moment(problem, route.finish) for route in routes]
    columns[Text("Stops", "Paradas")] = [separator.join(map(visit, route.visits)) for route in routes]
    console.table(list(columns), zip(*columns.values(), strict=True), left=[len(columns) - 1])
    if skipped := [stop for stop in report.unvisited if problem.family_of[stop] < 0]:
        console.say(join(": ", (Text("Left out", "Sin visitar"), separator.join(map(name, skipped)))))


def _show_front(result: Result, console: Console) -> None:
    header = [Text("Front", "Frente"), Text("Vehicles", "Vehículos"), _DISTANCE, _TIME, Text("Profit", "Ganancia")]
    rows = [
        [str(at), str(plan.vehicles), amount(plan.distance), _moment(result.problem, plan.time), amount(plan.profit)]
        for at, plan in enumerate(result.front, 1)
    ]
    console.table(header, rows, left=())


def _show_terms(result: Result, console: Console) -> None:
    problem, report = result.problem, result.report
    names: list[list[str]] = [[] for _ in range(problem.terms)]
    for index, (course, term) in enumerate(zip(problem.courses, report.plan.terms, strict=True)):
        if term >= 0 and not course.passed:
            names[term].append((course.name or course.id) + "*" * (index in report.moved))
    rows = [[str(term + 1), amount(load), ", ".join(names[term])] for term, load in enumerate(report.loads)]
    header = [Text("Term", "Período"), Text("Credits", "Créditos"), Text("Courses", "Asignaturas")]
    console.table(header, rows, left=[2])
    if moved := len(report.moved):
        console.say(Text(f"* moved from the existing plan: {moved}", f"* movidas respecto del plan existente: {moved}"))
    if problem.degrees:
        titles = [Text("Credits by term", "Créditos por período"), *(str(term + 1) for term in range(problem.terms))]
        degrees = zip(problem.degrees, report.degrees, strict=True)
        console.say()
        console.table(titles, [[degree.name, *map(amount, tally.loads)] for degree, tally in degrees])
