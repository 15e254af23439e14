"""A race's entrants side by side: the spread of each one's runs, and a paired test against another's."""

from __future__ import annotations

import dataclasses
import math
import re
import statistics
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from hormiga.lab import ledger
from hormiga.lab.statistics import Outcome, Summary, difference, holm, is_complete, measure, signed_rank, summarise
from hormiga.text import Json, Text

LEVEL = 0.05
FEW_ITERATIONS = 20  # for a mechanism that learns, or that waits for a search to stall
ALL_INSTANCES = Text("all instances", "todas las instancias")

_SETTING = ("instance", "method", "parameters", "objective", "rounding", "time_limit", "iteration_limit")
_WITHOUT = re.compile(r" without=\S+")
_VERDICTS = {
    "better": Text("better", "mejor"),
    "worse": Text("worse", "peor"),
    "same": Text("equal every time", "siempre igual"),
    "unclear": Text("no clear difference", "sin diferencia clara"),
    "too-few": Text("too few runs to tell", "faltan ejecuciones"),
    "no-plans": Text("no plans to compare", "sin planes que comparar"),
}
_OF_MECHANISMS = {
    "better": Text("better without it", "mejor sin él"),
    "worse": Text("worse without it", "peor sin él"),
}
_LEFT_OUT = Text(
    "The plan leaves stops out, so it is compared as no plan.",
    "El plan deja paradas sin atender, así que se compara como si no hubiera plan.",
)


@dataclass(frozen=True)
class Comparison:
    against: str
    difference: float | None  # of the means, in per cent, over the pairs in which both have a plan
    won: int
    tied: int
    lost: int
    p: float  # corrected for the number of comparisons
    verdict: str


@dataclass(frozen=True)
class Standing:
    """One entrant on one instance."""

    name: str
    runs: Sequence[Outcome]
    summary: Summary
    comparison: Comparison | None = None

    @property
    def instance(self) -> str:
        return self.runs[0].get("instance", "")

    @property
    def values(self) -> list[float]:
        return [run[measure(run.get("objective"))] for run in self.runs if run.get("cost") is not None]

    @property
    def verdict_words(self) -> str:
        if self.comparison is None:
            return ""
        return (_VERDICTS | _OF_MECHANISMS if self.is_lesser else _VERDICTS)[self.comparison.verdict]

    @property
    def is_lesser(self) -> bool:
        """Whether it is its rival without one mechanism."""
        return self.comparison is not None and _WITHOUT.sub("", self.name) == self.comparison.against

    def row(self) -> Json:
        compared = vars(self.comparison) if self.comparison else dict.fromkeys(Comparison.__dataclass_fields__)
        return {key: self.runs[0].get(key) for key in _SETTING} | vars(self.summary) | compared


def name_of(run: Outcome) -> str:
    return f"{run['method']} {run.get('parameters') or ''}".strip()


def shortfall(result: Json) -> str | None:
    """Why a result document has no plan that can be compared."""
    if result["cost"] is None:
        return next(iter(result.get("messages", ())), None)
    return _LEFT_OUT if result.get("unserved") else None


def standings(runs: Iterable[Outcome]) -> list[Standing]:
    """The entrants of one instance.

    One that lacks a mechanism is compared with its whole method, and any other with the first that found a plan.
    """
    groups: dict[str, list[Outcome]] = {}
    for run in runs:
        groups.setdefault(name_of(run), []).append(run)
    ran = [name for name, own in groups.items() if any(map(_took_place, own))]
    first = next((name for name in ran if any(map(is_complete, groups[name]))), None)
    wholes = {name: _WITHOUT.sub("", name) for name in ran}
    rivals = {name: whole if whole != name and whole in ran else first for name, whole in wholes.items()}
    tests = {
        name: _compared(groups[name], groups[rival], rival) for name, rival in rivals.items() if rival and rival != name
    }
    corrected = holm([test.p for test in tests.values()])
    judged = {name: _judged(test, p, len(tests)) for (name, test), p in zip(tests.items(), corrected, strict=True)}
    return [Standing(name, own, summarise(own), judged.get(name)) for name, own in groups.items()]


def overall(by_instance: Sequence[Sequence[Standing]]) -> list[Standing]:
    """Standings whose pairs are instances. An entrant's run on each is its mean, with the lowest mean as 100."""
    runs = []
    for entrants in by_instance:
        complete = [one for one in entrants if all(map(is_complete, one.runs))]
        lowest = min((one.summary.mean or 0 for one in complete), default=0) or 1
        for one in entrants:
            run = {key: one.runs[0].get(key) for key in ("method", "parameters", "time_limit", "iteration_limit")}
            run |= {"instance": ALL_INSTANCES, "seed": one.instance, "vehicles": one.summary.vehicles}
            run["objective"] = "fleet" if one.runs[0].get("objective") == "fleet" else None
            run["cost"] = 100 * (one.summary.mean or 0) / lowest if one in complete else None
            runs += [run] * any(map(_took_place, one.runs))
    return standings(runs)


def pairs_needed(comparisons: int) -> int:
    """The fewest pairs in which winning every one is significant."""
    return math.floor(math.log2(2 * comparisons / LEVEL)) + 1


def explanation(entrants: Sequence[Standing]) -> str:
    """What the verdicts rest on; empty if there are none."""
    if not (count := sum(one.comparison is not None for one in entrants)):
        return ""
    unit = Text("instances", "instancias") if entrants[0].instance is ALL_INSTANCES else Text("seeds", "semillas")
    return Text(
        f"Wilcoxon signed-rank test, paired by {unit}, at 5% with Holm's correction. "
        f"A verdict needs at least {pairs_needed(count)} {unit}.",
        f"Prueba de rangos con signo de Wilcoxon, pareada por {unit.es}, al 5% con la corrección de Holm. "
        f"Un veredicto necesita al menos {pairs_needed(count)} {unit.es}.",
    )


def caution(entrants: Sequence[Standing]) -> str:
    """Says if an experiment on mechanisms was too short to show most of them; else empty."""
    wholes = {one.comparison.against for one in entrants if one.comparison and one.is_lesser}
    counts = [
        int(run["iterations"])
        for one in entrants
        if one.name in wholes
        for run in one.runs
        if run.get("iterations") not in (None, "")
    ]
    if not counts or max(counts) >= FEW_ITERATIONS:
        return ""
    return Text(
        f"The whole method never passed iteration {max(counts)}: a mechanism may need longer runs to act.",
        f"El método completo no pasó de la iteración {max(counts)}: un mecanismo puede necesitar más para actuar.",
    )


def as_csv(entrants: Sequence[Standing]) -> bytes:
    columns = (*_SETTING, *Summary.__dataclass_fields__, *Comparison.__dataclass_fields__)
    return ledger.as_csv(columns, [one.row() for one in entrants])


def _took_place(run: Outcome) -> bool:
    return run.get("status") not in ("refused", "error")


def _compared(runs: Sequence[Outcome], rivals: Sequence[Outcome], against: str) -> Comparison:
    """Before the correction, with the way in which it leans as its verdict."""
    by_seed = {rival["seed"]: rival for rival in rivals if _took_place(rival)}
    pairs = [(run, by_seed[run["seed"]]) for run in runs if _took_place(run) and run["seed"] in by_seed]
    differences = [difference(*pair) for pair in pairs if any(map(is_complete, pair))]
    values = [[run[measure(run.get("objective"))] for run in pair] for pair in pairs if all(map(is_complete, pair))]
    own, other = map(statistics.fmean, zip(*values, strict=True)) if values else (0, 0)
    won, lost = (sum(sign * amount > 0 for _, amount in differences) for sign in (-1, 1))
    p, is_better = signed_rank(differences)
    share = 100 * (own - other) / abs(other) if other else None
    return Comparison(against, share, won, len(differences) - won - lost, lost, p, "better" if is_better else "worse")


def _judged(test: Comparison, p: float, comparisons: int) -> Comparison:
    pairs = test.won + test.tied + test.lost
    if p < LEVEL:
        verdict = test.verdict
    elif pairs < pairs_needed(comparisons):
        verdict = "too-few" if pairs else "no-plans"
    else:
        verdict = "same" if test.tied == pairs else "unclear"
    return dataclasses.replace(test, p=p, verdict=verdict)
