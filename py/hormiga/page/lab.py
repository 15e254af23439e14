"""The page's lab: the methods on offer, a race's statistics, and the public benchmarks."""

from __future__ import annotations

import base64
import dataclasses
from collections.abc import Sequence

from hormiga import catalogue
from hormiga.lab import ledger
from hormiga.lab.reference import refused
from hormiga.lab.statistics import Outcome, Summary, measure, rank, summarise
from hormiga.page import problem_of
from hormiga.registry import all_methods, find_method
from hormiga.text import Json, Options

_SETTING = ("instance", "method", "parameters", "objective", "rounding", "time_limit", "iteration_limit")


def methods(kind: str, features: Sequence[str]) -> list[Json]:
    """Each method's declaration, with those of `features` that it `refuses`, in words."""
    return [method.describe() | {"refuses": refused(method, features) or None} for method in all_methods(kind)]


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
    """What a race on this instance is judged by: a field of its results, and the mark of its best-known value."""
    problem = problem_of(instance)
    reference = catalogue.reference_for(problem)
    return {"measure": measure(problem.objective), "mark": reference and reference.fingerprint}


def score(earlier: Sequence[Outcome], result: Outcome, mark: str | None = None) -> Json:
    """A run's outcome, the entrant's summary with it, and whether it `leads` the entrant's runs."""
    outcome = {key: result[key] for key in ledger.COLUMNS if key in result}
    if mark:
        outcome |= {"best_known": catalogue.marked(mark).cost, "gap": gap(mark, result["cost"], result.get("vehicles"))}
    rivals = [rank(other) for other in earlier if other["cost"] is not None]
    leads = outcome["cost"] is not None and all(rank(outcome) < rival for rival in rivals)
    return {"outcome": outcome, "summary": dataclasses.asdict(summarise([*earlier, outcome])), "leads": leads}


def table(entrants: Sequence[Sequence[Outcome]], every_run: bool = False) -> bytes:
    """A race as CSV: a summary of each entrant's runs, or every run in the columns of `hormiga bench`."""
    if every_run:
        return ledger.as_csv(ledger.RUN_COLUMNS, [run for runs in entrants for run in runs])
    columns = (*_SETTING, *(field.name for field in dataclasses.fields(Summary)))
    return ledger.as_csv(columns, [{**runs[0], **dataclasses.asdict(summarise(runs))} for runs in entrants])


CALLS = (methods, validate, listed, benchmark, gap, verify, terms, score, table)
