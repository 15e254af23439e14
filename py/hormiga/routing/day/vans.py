"""Gives vehicles their own names, since a lock or a position belongs to one van and not to its type."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable, Mapping, Sequence
from itertools import count

from hormiga.routing.plan import RoutingPlan
from hormiga.routing.problem import RoutingProblem, VehicleType
from hormiga.routing.views import folded
from hormiga.text import InputError, Text

Day = tuple[RoutingProblem, RoutingPlan]

_MOST_SPARES = 10


def changed(problem: RoutingProblem, **columns: Mapping[int, object]) -> RoutingProblem:
    """A copy with some entries of some columns replaced, as in `status={3: "done"}` or `fleet={0: van}`."""
    new = {
        name: [entries.get(index, old) for index, old in enumerate(getattr(problem, name))]
        for name, entries in columns.items()
    }
    return dataclasses.replace(problem, **new)  # type: ignore[arg-type]


def noting(problem: RoutingProblem, notes: Iterable[Text]) -> RoutingProblem:
    return dataclasses.replace(problem, notes=tuple(dict.fromkeys((*problem.notes, *notes))))


def named(problem: RoutingProblem, plan: RoutingPlan, word: str = "Van") -> Day:
    """Each route gets a vehicle type of its own. Those whose type has no name are called `word` and a number."""
    taken = {folded(vehicle.name) for vehicle in problem.fleet}
    singles: dict[int, list[str]] = {}

    def christen(index: int) -> str:
        name = next(new for n in count(1) if folded(new := f"{problem.fleet[index].name or word} {n}") not in taken)
        taken.add(folded(name))
        singles.setdefault(index, []).append(name)
        return name

    names: list[str] = []
    for route in plan.routes:
        vehicle = problem.fleet[route.vehicle]
        is_named = vehicle.count == 1 and vehicle.name and vehicle.name not in names
        names.append(vehicle.name if is_named else christen(route.vehicle))
    for index, used in singles.items():  # the idle ones too, so that they have a name when they are needed
        for _ in range(min((problem.fleet[index].count or 0) - len(used), _MOST_SPARES)):
            christen(index)
    problem = _separated(problem, singles, keep_locks=True)
    routes = (dataclasses.replace(r, vehicle=find(problem, name)) for r, name in zip(plan.routes, names, strict=True))
    return problem, RoutingPlan(tuple(routes))


def named_by_stops(problem: RoutingProblem) -> RoutingProblem:
    """Takes the vans that stops name, such as "Van 2", out of the only type, or of the type whose name they extend."""
    known = {folded(vehicle.name) for vehicle in problem.fleet}
    known |= {problem.vehicle_name(index) for index, vehicle in enumerate(problem.fleet) if vehicle.count == 1}
    asked = {folded(name): name for names in (*problem.vehicle, *problem.usual) for name in names}
    singles: dict[int, list[str]] = {}
    for key, name in asked.items():
        kin = [index for index, v in enumerate(problem.fleet) if v.name and key.startswith(f"{folded(v.name)} ")]
        if key not in known and (kin := kin or [0] * (len(problem.fleet) == 1 and problem.fleet[0].count != 1)):
            singles.setdefault(kin[0], []).append(name)
    for index, names in singles.items():
        if (limit := problem.fleet[index].count) is not None and len(names) > limit:
            listed = ", ".join(names[:20])
            en = (
                f"The stops name {len(names)} vehicles ({listed}), but there are {limit}. Correct a name, or the count."
            )
            es = f"Se nombran {len(names)} vehículos ({listed}), pero hay {limit}. Corrija un nombre o la cantidad."
            raise InputError(Text(en, es))
    return _separated(problem, singles, keep_locks=False)


def _separated(problem: RoutingProblem, singles: Mapping[int, Sequence[str]], keep_locks: bool) -> RoutingProblem:
    """Takes named vehicles out of their types. A lock to a type then names all that came of it."""
    if not singles:
        return problem
    fleet: list[VehicleType] = []
    heirs: dict[str, list[str]] = {}
    for index, vehicle in enumerate(problem.fleet):
        own = [dataclasses.replace(vehicle, name=name, count=1) for name in singles.get(index, ())]
        left = None if vehicle.count is None else vehicle.count - len(own)
        if not own or left is None or left > 0:
            own.append(dataclasses.replace(vehicle, count=left))
        if vehicle.name or keep_locks or index not in singles:
            names = [each.name or str(len(fleet) + at + 1) for at, each in enumerate(own)]
            heirs.setdefault(folded(problem.vehicle_name(index)), []).extend(names)
        fleet += own

    def renamed(lists: Sequence[Sequence[str]]) -> tuple[tuple[str, ...], ...]:
        return tuple(tuple(heir for name in names for heir in heirs.get(folded(name), (name,))) for names in lists)

    locks, usual = renamed(problem.vehicle), renamed(problem.usual)
    return dataclasses.replace(problem, fleet=tuple(fleet), vehicle=locks, usual=usual, start_plan=None)


def find(problem: RoutingProblem, name: str) -> int:
    names = [problem.vehicle_name(index) for index in range(len(problem.fleet))]
    for index, known in enumerate(names):
        if folded(known) == folded(name):
            return index
    listed = ", ".join(names[:20])
    en = f'There is no vehicle "{name}". Choose one of: {listed}.'
    raise InputError(Text(en, f'No hay un vehículo "{name}". Elija uno de: {listed}.'))
