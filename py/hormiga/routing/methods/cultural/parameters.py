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
    rotation: bool = parameter(
        False,
        Text(
            "A heuristic child's genes are rotated to begin at the cut. Off, they stay in line with its parents'.",
            "Los genes de un hijo heurístico se rotan para empezar en el corte. Desactivado, quedan alineados con los "
            "de sus padres.",
        ),
    )
    assignment: str = parameter(
        "insertion",
        Text(
            "A displaced customer is taken out and inserted again (insertion), or joins the route of the gene on "
            "which it lands (position). With rebuild, a child's routes are built anew, like the first generation's.",
            "Un cliente desplazado se quita y se vuelve a insertar (insertion), o se une a la ruta del gen en el que "
            "cae (position). Con rebuild, las rutas de un hijo se arman de nuevo, como las de la primera generación.",
        ),
        published="position",
        choices=("insertion", "position", "rebuild"),
    )
    placement: str = parameter(
        "cheapest",
        Text(
            "A customer is inserted where it adds least distance (cheapest), or in the first place that fits (first).",
            "Un cliente se inserta donde suma menos distancia (cheapest), o en el primer lugar donde cabe (first).",
        ),
        published="first",
        choices=("cheapest", "first"),
    )
    fleet_penalty: bool = parameter(
        True,
        Text(
            "An individual above the vehicle limit is less fit than any within it. Off, fitness is distance alone.",
            "Un individuo que excede el límite de vehículos es menos apto que los que lo cumplen. Desactivado, solo "
            "cuenta la distancia.",
        ),
        published=False,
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
