"""The parameters of the routing ants. The published values are those of sections 5.3 and 5.4.3."""

from __future__ import annotations

from dataclasses import dataclass

from hormiga.colony import settings
from hormiga.colony.rules import AntSystem, ScaledBestWorst
from hormiga.method import ValueT, parameter
from hormiga.text import Text


def _share(default: float, en: str, es: str) -> float:
    return parameter(default, Text(en, es), low=0, high=1)


def _amount(default: ValueT, low: float, high: float, en: str, es: str, published: ValueT | None = None) -> ValueT:
    return parameter(default, Text(en, es), low=low, high=high, published=published)


def _move(en: str, es: str, default: bool = True, published: bool | None = None) -> bool:
    return parameter(default, Text(f"Local search: {en}.", f"Búsqueda local: {es}."), published=published)


@dataclass(frozen=True)
class _ColonySettings:
    ants: int = _amount(
        0, 0, 1000, "Ants per iteration; 0 goes by ant_share.", "Hormigas por iteración; con 0 se usa ant_share."
    )
    alpha: float = settings.alpha(1.0)
    beta: float = settings.beta(3.0)
    evaporation: float = settings.evaporation(0.4)


@dataclass(frozen=True)
class Parameters(settings.RuleSettings, _ColonySettings):
    reward: float = _amount(
        1.5, 0, 100, "Best-worst rule: deposit on the best plan.", "Regla best-worst: depósito en el mejor plan."
    )
    punishment: float = _amount(
        0.5, 0, 100, "Best-worst rule: removal from the worst plan.", "Regla best-worst: retiro en el peor plan."
    )
    mutation: float = _share(
        0.1,
        "Best-worst rule: chance that one of a place's trails mutates.",
        "Regla best-worst: probabilidad de que mute un rastro de cada lugar.",
    )
    strong_mutation: float = _share(
        0.2, "That chance once half the patience is gone.", "Esa probabilidad al agotarse la mitad de la paciencia."
    )
    neighbour_share: float = _share(
        0.25,
        "Share of the places, nearest first, among which an ant chooses.",
        "Fracción de los lugares, los más cercanos, entre los que elige una hormiga.",
    )
    early_return: float = _share(
        0.85,
        "Chance of returning to a nearby depot when no neighbour can be served.",
        "Probabilidad de volver a un depósito cercano cuando no se puede atender a ningún vecino.",
    )
    ant_share: float = _amount(0.3, 0, 100, "Ants per place.", "Hormigas por lugar.")
    min_ants: int = _amount(20, 1, 1000, "Fewest ants.", "Mínimo de hormigas.")
    max_ants: int = _amount(100, 1, 1000, "Most ants.", "Máximo de hormigas.")

    patience: float = _amount(
        2.0,
        0,
        1000,
        "Iterations per place without improvement before a restart.",
        "Iteraciones por lugar sin mejora antes de un reinicio.",
    )
    min_patience: int = _amount(600, 1, 10**9, "Fewest such iterations.", "Mínimo de esas iteraciones.")
    max_patience: int = _amount(1000, 1, 10**9, "Most such iterations.", "Máximo de esas iteraciones.")
    restarts: int = _amount(5, 0, 10**9, "Restarts before the search ends.", "Reinicios antes de terminar.")
    restart_seconds: float = _amount(
        420.0,
        0.001,
        10**9,
        "Under a time limit: seconds without improvement before a restart.",
        "Con límite de tiempo: segundos sin mejora antes de un reinicio.",
    )
    stop_seconds: float = _amount(
        800.0,
        0.001,
        10**9,
        "Under a time limit: seconds without improvement before the search ends.",
        "Con límite de tiempo: segundos sin mejora antes de terminar.",
    )

    local_search: bool = parameter(
        True, Text("The best ants get a local search.", "Las mejores hormigas reciben una búsqueda local.")
    )
    search_share: float = _share(
        0.5,
        "Share of the ants, best first, that get a local search.",
        "Fracción de las hormigas, las mejores, que reciben búsqueda local.",
    )
    max_searched: int = _amount(20, 0, 1000, "Most ants that get one.", "Máximo de hormigas que la reciben.")
    tour_rounds: int = _amount(
        4, 0, 100, "Rounds of local search on a single tour.", "Rondas de búsqueda local en un solo recorrido."
    )
    fleet_rounds: int = _amount(
        2, 0, 100, "Rounds of local search with capacities.", "Rondas de búsqueda local con capacidades."
    )
    reach: int = _amount(
        10,
        0,
        1000,
        "A move puts a stop next to one of about this many nearest visited stops; 0 tries them all.",
        "Un movimiento pone una parada junto a una de aproximadamente tantas paradas visitadas más cercanas; "
        "con 0 se prueban todas.",
        published=0,
    )
    random_tries: int = _amount(
        0,
        0,
        100,
        "Swaps of stops, paths and family members are random, and end after this many tries per stop in vain; "
        "with 0 they are scanned like the other moves.",
        "Los intercambios de paradas, tramos y miembros de una familia son al azar, y terminan tras tantos intentos "
        "en vano por parada; con 0 se recorren como los demás movimientos.",
        published=2,
    )
    path_stops: int = _amount(
        3,
        0,
        100,
        "Most stops in a path that is moved; 0 sets no limit.",
        "Máximo de paradas de un tramo que se mueve; con 0 no hay límite.",
        published=0,
    )
    exact_stops: int = _amount(
        6,
        0,
        7,
        "Routes of up to this many stops are ordered exactly.",
        "Las rutas de hasta tantas paradas se ordenan de forma exacta.",
    )
    first_improvement: bool = _move(
        "take a stop's first improving move, and not its best",
        "tomar el primer movimiento que mejora de cada parada, y no el mejor",
        default=False,
        published=True,
    )
    rescan: bool = _move(
        "each round tries every stop of a changed plan, and not only those near a change",
        "cada ronda prueba todas las paradas de un plan que cambió, y no solo las cercanas a un cambio",
        default=False,
        published=True,
    )
    relocate: bool = _move("move a stop within its route", "mover una parada dentro de su ruta")
    swap: bool = _move("swap two stops of a route", "intercambiar dos paradas de una ruta")
    or_opt: bool = _move("move a path within its route", "mover un tramo dentro de su ruta", default=False)
    swap_paths: bool = _move("swap two paths of a route", "intercambiar dos tramos de una ruta")
    two_opt: bool = _move("reverse a path", "invertir un tramo")
    swap_members: bool = _move(
        "replace a stop by an unvisited member of its family", "cambiar una parada por otra no visitada de su familia"
    )
    relocate_between: bool = _move("move a stop to another route", "mover una parada a otra ruta")
    swap_between: bool = _move("swap stops of two routes", "intercambiar paradas de dos rutas")
    swap_paths_between: bool = _move("swap paths of two routes", "intercambiar tramos de dos rutas")
    swap_tails: bool = _move("swap the tails of two routes", "intercambiar las colas de dos rutas")

    def colony_size(self, places: int) -> int:
        return self.ants or min(max(round(self.ant_share * places), self.min_ants), self.max_ants)

    def idle_limit(self, places: int) -> int:
        """Iterations without improvement before a restart."""
        return min(max(round(self.patience * places), self.min_patience), self.max_patience)

    def make_rule(self, shape: tuple[int, int], evaporation: float, ants: int) -> AntSystem:
        if self.rule == "best-worst":
            return ScaledBestWorst(shape, evaporation, ants, self.reward, self.punishment)
        return super().make_rule(shape, evaporation, ants)
