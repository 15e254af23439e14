"""What a watcher sees of the search: its costs, its last moves and the operator statistics of chapter 8."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from hormiga.method import TraceTable
from hormiga.text import Text

RECENT_MOVES = 15

LABELS = {
    "best": Text("Best distance", "Mejor distancia"),
    "current": Text("Current distance", "Distancia actual"),
    "neighbourhood": Text("Neighbourhood size", "Tamaño del vecindario"),
}


@dataclass
class Statistics:
    """One operator's totals."""

    moves: int = 0  # feasible ones that it generated
    wins: int = 0  # iterations in which its move was taken
    gain: float = 0.0  # distance saved by its improving moves
    seconds: float = 0.0


@dataclass(frozen=True)
class Step:
    iteration: int
    operator: str
    departures: list[tuple[int, int]]
    change: float
    aspired: bool


def moves_table(steps: Iterable[Step], ids: Sequence[str], tenure: int, iteration: int) -> TraceTable:
    return {
        "title": Text("Tabu moves", "Movimientos tabú"),
        "columns": [
            Text("Iteration", "Iteración"),
            Text("Operator", "Operador"),
            Text("Stop ↛ route", "Parada ↛ ruta"),
            Text("Change", "Cambio"),
            Text("Tabu for", "Tabú por"),
            Text("Aspiration", "Aspiración"),
        ],
        "rows": [
            [
                step.iteration,
                step.operator,
                ", ".join(f"{ids[customer]} ↛ {route + 1}" for route, customer in step.departures),
                round(step.change, 2),
                max(0, step.iteration + tenure - iteration),
                Text("yes", "sí") if step.aspired else "",
            ]
            for step in steps
        ],
    }


def operators_table(statistics: dict[str, Statistics]) -> TraceTable:
    def share(one: Statistics, field: str) -> float:
        total = sum(getattr(other, field) for other in statistics.values())
        return round(100 * getattr(one, field) / total, 1) if total else 0.0

    return {
        "title": Text("Operators", "Operadores"),
        "columns": [
            Text("Operator", "Operador"),
            Text("Feasible moves", "Movimientos factibles"),
            Text("Iterations won (%)", "Iteraciones ganadas (%)"),
            Text("Improvement (%)", "Mejora (%)"),
            Text("Time (%)", "Tiempo (%)"),
        ],
        "rows": [
            [name, one.moves, share(one, "wins"), share(one, "gain"), share(one, "seconds")]
            for name, one in statistics.items()
        ],
    }
