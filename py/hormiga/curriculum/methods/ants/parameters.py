"""The parameters of the curriculum ants. Defaults are those of the paper, table 6.1 and section 5.4."""

from __future__ import annotations

from dataclasses import dataclass

from hormiga.colony import settings
from hormiga.curriculum.methods.ants.moves import MOVES
from hormiga.method import parameter
from hormiga.text import Text


@dataclass(frozen=True)
class _ColonySettings:
    ants: int = parameter(8, Text("Ants per iteration.", "Hormigas por iteración."), low=1, high=1000)
    alpha: float = settings.alpha(1.0)
    beta: float = settings.beta(2.0)
    evaporation: float = settings.evaporation(0.2)


@dataclass(frozen=True)
class Parameters(settings.RuleSettings, _ColonySettings):
    mutation: float = parameter(
        0.3,
        Text(
            "Best-worst rule: chance that one of a course's trails mutates.",
            "Regla best-worst: probabilidad de que mute un rastro de cada asignatura.",
        ),
        low=0,
        high=1,
    )
    mutation_strength: float = parameter(
        0.5,
        Text(
            "Best-worst rule: the largest mutation, in mean trails of the best plan.",
            "Regla best-worst: la mayor mutación, en rastros medios del mejor plan.",
        ),
        low=0,
        high=100,
    )
    penalty: float = parameter(
        8.0,
        Text("Credits that a broken bound adds to a plan's cost.", "Créditos que suma al costo un límite incumplido."),
        low=0,
        high=10**6,
    )
    move: str = parameter(
        "heaviest-to-lightest",
        Text("The move tried on each iteration's best ant.", "El movimiento que se prueba en la mejor hormiga."),
        choices=(*MOVES, "none"),
    )
    tries: int = parameter(
        1,
        Text("Draws of a random move, of which the best counts.", "Sorteos de un movimiento al azar; vale el mejor."),
        low=1,
        high=1000,
    )
    horizon: int = parameter(
        1000,
        Text(
            "Under a time limit: iterations that a colony lives before a new one starts.",
            "Con límite de tiempo: iteraciones que vive una colonia antes de que empiece otra.",
        ),
        low=1,
        high=10**9,
    )
    patience: float = parameter(
        0.2,
        Text(
            "Share of a colony's iterations without improvement before its trails are restored.",
            "Fracción de las iteraciones de una colonia sin mejora antes de restaurar sus rastros.",
        ),
        low=0.001,
        high=1,
    )
