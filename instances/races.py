"""The lab's example races, by the file that each is run on. generate.py lists them in gallery.json."""

from __future__ import annotations

from typing import Any


def race(title: str, *entrants: dict[str, Any], time: float = 1, iterations: int | None = None) -> dict[str, Any]:
    """A title is "English | Spanish"."""
    titles = dict(zip(("en", "es"), title.split(" | "), strict=True))
    return {"title": titles, "version": 1, "entrants": entrants, "seeds": 10, "time": time, "iterations": iterations}


def entrant(method: str, **parameters: object) -> dict[str, Any]:
    return {"method": method, "parameters": parameters}


RACES = {
    "hundred.vrp": [
        race(
            "Four methods | Cuatro métodos",
            *map(entrant, ("auto", "ants", "tabu", "cultural")),
        ),
    ],
    "windows.txt": [
        race(
            "Tuned against published | Ajustado frente a publicado",
            entrant("cultural"),
            entrant("cultural", preset="published"),
            time=2,
        ),
        race(
            "What granularity saves | Lo que ahorra la granularidad",
            entrant("tabu"),
            entrant("tabu", without="granularity"),
        ),
    ],
    "families.tsp": [
        race(
            "Ants with no local search | Hormigas sin búsqueda local",
            entrant("ants", local_search=False),
            entrant("ants", local_search=False, without="trails"),
            entrant("ants", local_search=False, without="heuristic"),
            iterations=60,
        ),
    ],
    "curricula/planted-60.json": [
        race(
            "What ants need for courses | Hormigas para asignaturas",
            entrant("ants"),
            entrant("ants", without="trails"),
            entrant("ants", without="local-search"),
            iterations=60,
        ),
    ],
    "curricula/planted-200.json": [
        race(
            "Annealing against ants | Recocido frente a hormigas",
            entrant("auto"),
            entrant("ants"),
            entrant("ants", preset="published"),
        ),
    ],
}
