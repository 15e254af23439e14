"""The parameters that choose and tune a pheromone rule, and the mechanisms that colonies have in common."""

from __future__ import annotations

from dataclasses import dataclass

from hormiga.colony.rules import AntSystem, BestWorst, ColonySystem, ElitistAntSystem, MaxMin, RankBased
from hormiga.method import Mechanism, parameter
from hormiga.text import Text

RULES = ("best-worst", "ant-system", "elitist", "colony-system", "max-min", "rank-based")

TRAILS = Mechanism("trails", Text("Pheromone trails", "Rastros de feromona"), {"alpha": 0.0})


def heuristic(**off: float) -> Mechanism:
    return Mechanism("heuristic", Text("Heuristic", "Heurística"), off)


def worst_ant(**off: float) -> Mechanism:
    return Mechanism("worst-ant", Text("The worst ant's penalty", "Castigo a la peor hormiga"), off)


def mutation(**off: float) -> Mechanism:
    return Mechanism("mutation", Text("Mutation", "Mutación"), off)


def restarts(**off: float) -> Mechanism:
    return Mechanism("restarts", Text("Restarts", "Reinicios"), off)


def local_search(**off: bool | str) -> Mechanism:
    return Mechanism("local-search", Text("Local search", "Búsqueda local"), off)


def alpha(default: float) -> float:
    return parameter(
        default, Text("Weight of the pheromone in a choice.", "Peso de la feromona en una elección."), low=0, high=10
    )


def beta(default: float) -> float:
    return parameter(
        default, Text("Weight of the heuristic in a choice.", "Peso de la heurística en una elección."), low=0, high=10
    )


def evaporation(default: float) -> float:
    help = Text("Share of a trail that is lost per iteration.", "Fracción del rastro que se pierde por iteración.")
    return parameter(default, help, low=0.001, high=1)


def p_best(default: float) -> float:
    help = Text(
        "Max-min rule: chance that a converged colony repeats its best plan. Lower explores more; 1 sets no floor.",
        "Regla max-min: probabilidad de que una colonia convergida repita su mejor plan. Menos explora más; "
        "con 1 no hay piso.",
    )
    return parameter(default, help, low=0.000001, high=1)


@dataclass(frozen=True)
class RuleSettings:
    """The base of a method's parameters, when its rule can be chosen."""

    rule: str = parameter("best-worst", Text("The pheromone rule.", "La regla de feromona."), choices=RULES)
    elitists: int = parameter(
        6,
        Text(
            "Elitist and rank-based rules: the best plan deposits as this many ants.",
            "Reglas elitist y rank-based: el mejor plan deposita como esta cantidad de hormigas.",
        ),
        low=1,
        high=1000,
    )
    greed: float = parameter(
        0.9,
        Text(
            "Colony-system rule: chance of taking the best step outright.",
            "Regla colony-system: probabilidad de tomar directamente el mejor paso.",
        ),
        low=0,
        high=1,
    )
    wear: float = parameter(
        0.1,
        Text(
            "Colony-system rule: how far a step wears its trail towards the initial level.",
            "Regla colony-system: cuánto desgasta un paso su rastro hacia el nivel inicial.",
        ),
        low=0,
        high=1,
    )
    p_best: float = p_best(0.05)

    def make_rule(self, shape: tuple[int, int], evaporation: float, ants: int) -> AntSystem:
        common = (shape, evaporation, ants)
        match self.rule:
            case "ant-system":
                return AntSystem(*common)
            case "elitist":
                return ElitistAntSystem(*common, self.elitists)
            case "colony-system":
                return ColonySystem(*common, self.greed, self.wear)
            case "max-min":
                return MaxMin(*common, self.p_best)
            case "rank-based":
                return RankBased(*common, self.elitists)
        return BestWorst(*common)
