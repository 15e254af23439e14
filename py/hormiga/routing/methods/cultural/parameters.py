"""The settings of section 7.4, with the values that table 8.3 has most often."""

from __future__ import annotations

from dataclasses import dataclass

from hormiga.method import parameter
from hormiga.text import Text


@dataclass(frozen=True)
class Parameters:
    population: int = parameter(
        200, Text("Individuals in each generation.", "Individuos en cada generación."), low=2, high=2000
    )
    tournament: float = parameter(
        0.7,
        Text(
            "The probability that the better of two individuals wins their tournament.",
            "La probabilidad de que el mejor de dos individuos gane su torneo.",
        ),
        low=0,
        high=1,
    )
    crossover: str = parameter(
        "heuristic",
        Text("How two parents make a child.", "Cómo dos padres generan un hijo."),
        choices=("heuristic", "pmx", "order"),
    )
    assignment: str = parameter(
        "insertion",
        Text(
            "A displaced customer goes where it adds least distance (insertion), or joins the route of the gene "
            "on which it lands (position).",
            "Un cliente desplazado va donde suma menos distancia (insertion), o se une a la ruta del gen en el "
            "que cae (position).",
        ),
        published="position",
        choices=("insertion", "position"),
    )
    mutation: float = parameter(
        0.05,
        Text("The probability that a child mutates at random.", "La probabilidad de que un hijo mute al azar."),
        low=0,
        high=1,
    )
    mutation_kind: str = parameter(
        "both",
        Text(
            "A mutation swaps two customers, moves a few to a new route, or does either with equal chance (both).",
            "Una mutación intercambia dos clientes, pasa algunos a una ruta nueva o hace una de las dos cosas (both).",
        ),
        choices=("both", "swap", "route"),
    )
    route_genes: int = parameter(
        3,
        Text(
            "The most customers that a mutation moves to a new route.",
            "El máximo de clientes que una mutación pasa a una ruta nueva.",
        ),
        low=1,
        high=1000,
    )
    culture: bool = parameter(
        True,
        Text(
            "Let the leaders influence the population. Off, this is the plain genetic algorithm.",
            "Dejar que los líderes influyan en la población. Desactivado, es el algoritmo genético simple.",
        ),
    )
    leader_crossover: float = parameter(
        0.3,
        Text("The probability that a parent mates with a leader.", "La probabilidad de cruzarse con un líder."),
        low=0,
        high=1,
    )
    leader_mutation: float = parameter(
        0.3,
        Text(
            "The probability that a child receives one of a leader's routes.",
            "La probabilidad de que un hijo reciba una de las rutas de un líder.",
        ),
        low=0,
        high=1,
    )
