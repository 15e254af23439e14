"""The page's lab: the methods on offer, a race's statistics, and the public benchmarks."""

from __future__ import annotations

import base64
from collections.abc import Mapping, Sequence

from hormiga import catalogue
from hormiga.lab import ledger
from hormiga.lab.figure import Curve, drawing
from hormiga.lab.reference import refused
from hormiga.lab.standings import as_csv, caution, explanation, name_of, shortfall, standings
from hormiga.lab.statistics import Outcome, measure, rank
from hormiga.page import instance_of, problem_of
from hormiga.registry import all_methods, find_method
from hormiga.text import Json, Options


def methods(kind: str, features: Sequence[str]) -> list[Json]:
    """Each method's declaration, with those of `features` that it `refuses`, in words, and whether it `races`."""
    raced = set(features) - {"serve-most", "priority"}  # see `terms`
    return [
        method.describe() | {"refuses": refused(method, features) or None, "races": raced <= method.features}
        for method in all_methods(kind)
    ]


def validate(kind: str, method: str, parameters: Options) -> None:
    """Raises the error that a solve with these parameters would."""
    find_method(kind, method).configure(parameters)


def listed(kind: str, size: int) -> bool:
    """Whether any benchmark has this size, which spares sending most instances over."""
    return any((entry.kind, entry.size) == (kind, size) for entry in catalogue.entries())


def benchmark(instance: Json) -> Json | None:
    """An instance's name in the catalogue and its best-known values, of which at most one `applies` to its rules."""
    problem = problem_of(instance)
    entry = catalogue.entry_for(problem)
    if entry is None:
        return None
    applicable = catalogue.reference_for(problem)
    references = [
        {
            "mark": reference.fingerprint,
            "text": catalogue.describe(reference),
            "source": reference.source,
            "options": reference.options,
            "applies": reference == applicable,
        }
        for reference in entry.references
    ]
    return {"name": entry.name, "references": references}


def gap(mark: str, cost: float | None, vehicles: int | None = None) -> float | None:
    """Per cent by which a checked plan's cost is above the best-known value with this mark."""
    return catalogue.marked(mark).gap(cost, vehicles)


def verify(data: str, file: str, sha256: str, member: str | None = None) -> bytes:
    """The benchmark in a download, if it has the catalogue's checksum."""
    from hormiga.lab.fetch import verified

    return verified(base64.b64decode(data), file, sha256, member)


def terms(instance: Json) -> Json:
    """What a race is run on and judged by: the instance, a field of its results, and its best-known value's mark.

    Plans that serve different stops cannot be compared, so a race serves them all.
    """
    problem = problem_of(instance)
    if "serve-most" in problem.features:
        problem = problem_of(instance, serve="all")
        instance = instance_of(problem)
    reference = catalogue.reference_for(problem)
    return {"instance": instance, "measure": measure(problem.objective), "mark": reference and reference.fingerprint}


def ablations(kind: str, method: str, parameters: Options) -> list[Json]:
    """The entrants of the experiment on a method's mechanisms."""
    return [{"method": method, "parameters": one} for one in find_method(kind, method).ablations(parameters)]


def score(earlier: Sequence[Outcome], result: Outcome, mark: str | None = None) -> Json:
    """A run's outcome, whether it `leads` its entrant's runs, and the `standings` of the race with it."""
    outcome = {key: result[key] for key in ledger.COLUMNS if key in result} | {"message": shortfall(result)}
    if mark:
        outcome |= {"best_known": catalogue.marked(mark).cost, "gap": gap(mark, result["cost"], result.get("vehicles"))}
    rivals = [rank(other) for other in earlier if name_of(other) == name_of(outcome) and other["cost"] is not None]
    leads = outcome["cost"] is not None and all(rank(outcome) < rival for rival in rivals)
    all_standings = standings([*earlier, outcome])
    rows = [one.row() | {"name": one.name, "values": one.values, "words": one.verdict_words} for one in all_standings]
    notes = filter(None, (caution(all_standings), explanation(all_standings)))
    return {"outcome": outcome, "leads": leads, "standings": rows, "notes": list(notes)}


def table(runs: Sequence[Outcome], every_run: bool = False) -> bytes:
    """A race as CSV: the standing of each entrant, or every run in the columns of `hormiga bench`."""
    return ledger.as_csv(ledger.RUN_COLUMNS, runs) if every_run else as_csv(standings(runs))


def figure(runs: Sequence[Outcome], names: Mapping[str, str], curves: Mapping[str, Curve], language: str) -> bytes:
    """A race as SVG, with the page's `names` for its entrants and their mean curves."""
    return drawing([standings(runs)], language, names, curves).svg()


CALLS = (methods, validate, listed, benchmark, gap, verify, terms, ablations, score, table, figure)
