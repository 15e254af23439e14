"""The parameters of the curriculum ants. The published values are those of table 6.1 and section 5.4."""

from __future__ import annotations

from dataclasses import dataclass

from hormiga.colony import settings
from hormiga.colony.rules import AntSystem, BestWorst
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
    all_deposit: bool = parameter(
        False,
        Text(
            "Best-worst rule: every ant deposits pheromone, and not only the best so far.",
            "Regla best-worst: toda hormiga deposita feromona, y no solo la mejor hasta el momento.",
        ),
        published=True,
    )
    punish: bool = parameter(
        True,
        Text(
            "Best-worst rule: the trails of the iteration's worst plan evaporate twice.",
            "Regla best-worst: los rastros del peor plan de la iteración se evaporan dos veces.",
        ),
    )
    first_level: str = parameter(
        "quality",
        Text(
            "Best-worst rule: trails start at a first plan's quality, or at its cost, which is 1 over that.",
            "Regla best-worst: los rastros empiezan en la calidad de un primer plan, o en su costo, que es su inversa.",
        ),
        published="cost",
        choices=("quality", "cost"),
    )
    penalty: float = parameter(
        8.0,
        Text("Credits that a broken bound adds to a plan's cost.", "Créditos que suma al costo un límite incumplido."),
        low=0,
        high=10**6,
    )
    move: str = parameter(
        "heaviest-to-lightest",
        Text("The move of the local search.", "El movimiento de la búsqueda local."),
        choices=(*MOVES, "none"),
    )
    search_all: bool = parameter(
        True,
        Text(
            "Every ant gets the local search, and not only the iteration's best.",
            "Toda hormiga recibe la búsqueda local, y no solo la mejor de la iteración.",
        ),
        published=False,
    )
    repeats: int = parameter(
        50,
        Text(
            "Most times in a row that the move improves one ant.",
            "Máximo de veces seguidas que el movimiento mejora a una hormiga.",
        ),
        published=1,
        low=1,
        high=1000,
    )
    evenness: bool = parameter(
        True,
        Text(
            "Also accept a move that keeps the cost and evens out the loads.",
            "Aceptar también un movimiento que mantiene el costo y empareja las cargas.",
        ),
        published=False,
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

    def make_rule(self, shape: tuple[int, int], evaporation: float, ants: int) -> AntSystem:
        if self.rule == "best-worst":
            return BestWorst(shape, evaporation, ants, all_deposit=self.all_deposit, punish=self.punish)
        return super().make_rule(shape, evaporation, ants)
