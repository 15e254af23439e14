"""The settings of section 7.2, with the values that the thesis uses on 100 customers."""

from __future__ import annotations

from dataclasses import dataclass

from hormiga.method import parameter
from hormiga.text import InputError, Text

# In the thesis's order, so that its operator numbers work too.
OPERATOR_NAMES = ("relocate", "two-opt-star", "relocate-split", "exchange", "split-client", "merge")
_SPLITTING = ("relocate-split", "split-client")


@dataclass(frozen=True)
class Parameters:
    tenure: int = parameter(
        15,
        Text(
            "Iterations for which a customer may not return to a route that it left.",
            "Iteraciones durante las que un cliente no puede volver a la ruta que dejó.",
        ),
        low=0,
        high=1_000_000,
    )
    aspiration: bool = parameter(
        True, Text("Take a tabu move if it gives a new best.", "Tomar un movimiento tabú si da un nuevo mejor.")
    )
    splitting: bool = parameter(
        True,
        Text(
            "Split deliveries, if the problem allows it. Off, only a demand that no vehicle holds is split.",
            "Dividir entregas, si el problema lo permite. Desactivado, solo se divide lo que no cabe en un vehículo.",
        ),
    )
    operators: str = parameter(
        "relocate,merge,two-opt-star,exchange,split-client,relocate-split",
        Text(
            "The operators in use, by name or by number (1 to 6), separated by commas, in order of priority.",
            "Los operadores en uso, por nombre o por número (1 a 6), separados por comas, en orden de prioridad.",
        ),
    )
    priority: bool = parameter(
        False,
        Text(
            "Take the first operator that improves the current solution, without trying the rest.",
            "Tomar el primer operador que mejora la solución actual, sin probar los demás.",
        ),
    )
    reordering: str = parameter(
        "improving",
        Text(
            "When relocate may move a customer within its own route: only if that is shorter (improving), or always.",
            "Cuándo relocate puede mover un cliente dentro de su ruta: solo si acorta (improving) o siempre (always).",
        ),
        published="always",
        choices=("improving", "always"),
    )
    granularity: str = parameter(
        "count",
        Text(
            "Which customers are neighbours: all (off), those within a radius (distance), the nearest few (count) "
            "or either (mixed).",
            "Qué clientes son vecinos: todos (off), los de cierto radio (distance), los más cercanos (count) o "
            "ambos (mixed).",
        ),
        choices=("off", "distance", "count", "mixed"),
    )
    beta: float = parameter(
        2.0,
        Text(
            "The neighbourhood's radius, as a multiple of the mean leg of the first solution.",
            "El radio del vecindario, como múltiplo del tramo medio de la solución inicial.",
        ),
        low=0,
        high=1000,
    )
    neighbours: int = parameter(
        20,
        Text("How many of the nearest customers are neighbours.", "Cuántos de los clientes más cercanos son vecinos."),
        low=1,
        high=10_000,
    )
    adaptation: str = parameter(
        "off",
        Text(
            "Widen the neighbourhood when the search stalls (diversify), and narrow it while it improves too (both).",
            "Ampliar el vecindario si la búsqueda se estanca (diversify), y además reducirlo mientras mejora (both).",
        ),
        choices=("off", "diversify", "both"),
    )
    streak: int = parameter(
        10,
        Text(
            "Iterations in a row, with or without a new best, after which the neighbourhood adapts.",
            "Iteraciones seguidas, con o sin un nuevo mejor, tras las que se adapta el vecindario.",
        ),
        low=1,
    )
    beta_step: float = parameter(
        0.25, Text("What an adaptation adds to beta.", "Lo que una adaptación suma a beta."), low=0, high=1000
    )
    neighbours_step: int = parameter(
        2,
        Text("What an adaptation adds to the neighbours.", "Lo que una adaptación suma a los vecinos."),
        low=0,
        high=10_000,
    )
    shedding: int = parameter(
        50,
        Text(
            "Ejections in each attempt to empty a route, under the fleet objective or above the vehicle limit. "
            "With 0 there are no attempts, and the limit does not steer the search.",
            "Expulsiones en cada intento de vaciar una ruta, con el objetivo de flota o por encima del límite de "
            "vehículos. Con 0 no hay intentos, y el límite no guía la búsqueda.",
        ),
        published=0,
        low=0,
        high=100_000,
    )
    patience: int = parameter(
        70,
        Text(
            "Stop after this many iterations without improvement; 0 goes on to the time or iteration limit.",
            "Detenerse tras tantas iteraciones sin mejora; 0 continúa hasta el límite de tiempo o de iteraciones.",
        ),
        low=0,
    )
    improvement: float = parameter(
        0.0,
        Text(
            "The percentage by which the best cost must fall to count as improvement for patience.",
            "El porcentaje que debe bajar el mejor costo para contar como mejora en patience.",
        ),
        low=0,
        high=100,
    )

    def __post_init__(self) -> None:
        self.operator_names(split=True)

    def operator_names(self, *, split: bool) -> list[str]:
        """The operators that apply to a problem with or without split deliveries, in order of priority."""
        numbered = {str(number): name for number, name in enumerate(OPERATOR_NAMES, 1)}
        names = [numbered.get(word, word) for word in self.operators.lower().replace(",", " ").split()]
        if not names or not set(names) <= set(OPERATOR_NAMES):
            known = ", ".join(f"{name} ({number})" for number, name in numbered.items())
            raise InputError(
                Text(
                    f'Parameter operators must list some of {known}, not "{self.operators}".',
                    f'El parámetro operators debe enumerar algunos de {known}, no "{self.operators}".',
                )
            )
        split = split and self.splitting
        if usable := [name for name in dict.fromkeys(names) if split or name not in _SPLITTING]:
            return usable
        raise InputError(
            Text(
                f'Operators "{self.operators}" only split deliveries. Allow split deliveries, or add another operator.',
                f'Los operadores "{self.operators}" solo dividen entregas. Permita dividirlas o agregue otro operador.',
            )
        )
