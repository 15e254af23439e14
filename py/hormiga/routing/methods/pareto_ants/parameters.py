"""The parameters of the Pareto ants. The published values are those of sections 4 and 5."""

from __future__ import annotations

from dataclasses import dataclass

from hormiga.colony import settings
from hormiga.method import parameter
from hormiga.text import Text


@dataclass(frozen=True)
class Parameters:
    ants: int = parameter(
        32,
        Text("Ants per fleet size and iteration.", "Hormigas por tamaño de flota e iteración."),
        published=1,
        low=1,
        high=200,
    )
    alpha: float = settings.alpha(1.0)
    beta_distance: float = parameter(
        1.0, Text("Weight of closeness in distance.", "Peso de la cercanía en distancia."), low=0, high=10
    )
    beta_time: float = parameter(
        1.0, Text("Weight of closeness in time.", "Peso de la cercanía en tiempo."), low=0, high=10
    )
    persistence: float = parameter(
        0.9,
        Text("Share of a trail that survives an update.", "Fracción del rastro que sobrevive a una actualización."),
        low=0,
        high=0.999,
    )
    p_best: float = settings.p_best(0.05)
    trails: str = parameter(
        "time",
        Text("The objective that the trails reward.", "El objetivo que premian los rastros."),
        choices=("time", "distance", "profit"),
    )
    depositor: str = parameter(
        "iteration-best",
        Text(
            "The plan that deposits: the best just built with each fleet size, or the best so far.",
            "El plan que deposita: el mejor recién construido con cada tamaño de flota, o el mejor hasta el momento.",
        ),
        choices=("iteration-best", "best-so-far"),
    )
    patience: int = parameter(
        25,
        Text(
            "Iterations without a new plan on the front before the trails are levelled; 0 never levels them.",
            "Iteraciones sin un plan nuevo en el frente antes de nivelar los rastros; con 0 nunca se nivelan.",
        ),
        published=0,
        low=0,
        high=10**9,
    )
    careful: float = parameter(
        0.5,
        Text(
            "Share of the ants that mind the vehicles' limits at each step. The others are judged afterwards.",
            "Fracción de las hormigas que respetan los límites a cada paso. Las demás se juzgan después.",
        ),
        published=0.0,
        low=0,
        high=1,
    )
    overrun: float = parameter(
        0.5,
        Text(
            "For the trails, each 1% by which a vehicle passes a limit adds this percentage to the plan's cost.",
            "Para los rastros, cada 1% en que un vehículo excede un límite suma este porcentaje al costo del plan.",
        ),
        published=0.0,
        low=0,
        high=1000,
    )
    uneven: float = parameter(
        0.5,
        Text(
            "Share of the ants whose vehicles take turns at random paces, and not one stop each.",
            "Fracción de las hormigas cuyos vehículos se turnan a ritmos al azar, y no de a una parada.",
        ),
        published=0.0,
        low=0,
        high=1,
    )
    skipping: float = parameter(
        0.5,
        Text(
            "Share of the ants that leave out some optional stops at random.",
            "Fracción de las hormigas que omiten al azar algunas paradas opcionales.",
        ),
        published=0.0,
        low=0,
        high=1,
    )
    fleet_sizes: int = parameter(
        6,
        Text("Most fleet sizes tried in one iteration.", "Máximo de tamaños de flota probados en una iteración."),
        published=100,
        low=2,
        high=100,
    )
