"""The public benchmarks: where each comes from, and the best cost known for it under which rules.

Only reports on finished plans are compared here. No solver imports this module.
"""

from __future__ import annotations

import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from hormiga.outcome import Problem, Report
from hormiga.text import Json, Options, Text, join, number


@dataclass(frozen=True)
class Reference:
    """A best-known cost, which holds for the file read with `options`."""

    cost: float
    source: str
    fingerprint: str
    options: Options
    optimal: bool = False
    rounding: str | None = None  # of routing problems
    decimals: int | None = None  # to which an unrounded cost was published
    vehicles: int | None = None  # under the fleet objective, where distance only breaks ties

    def gap(self, cost: float | None, vehicles: int | None = None) -> float | None:
        """Per cent above this cost. None without a cost, or for another fleet size when that comes first."""
        if cost is None or (self.vehicles and vehicles != self.vehicles):
            return None
        cost = cost if self.decimals is None else round(cost, self.decimals)
        return round(100 * (cost - self.cost) / self.cost, 6) + 0.0

    def gap_of(self, report: Report | None) -> float | None:
        """The gap of the plan in a checker's report, if it is valid."""
        return self.gap(report.cost, getattr(report, "vehicles", None)) if report and report.valid else None


@dataclass(frozen=True)
class Entry:
    name: str
    set: str
    file: str
    kind: str
    size: int  # places or courses
    bytes: int
    sha256: str
    fingerprint: str  # of the data alone
    references: tuple[Reference, ...]
    url: str | None = None  # None: recognised, but not published as a file
    member: str | None = None  # when `url` is a zip archive
    licence: str | None = None  # None: its origin states none for the data


@cache
def _document() -> Json:
    here = Path(__file__)
    packaged = here.with_name("catalogue.json")
    path = packaged if packaged.exists() else here.parents[3] / "instances" / "catalogue.json"
    return json.loads(path.read_bytes())


def sets() -> dict[str, Json]:
    """Each set's title and credit."""
    return _document()["sets"]


@cache
def entries() -> tuple[Entry, ...]:
    return tuple(
        Entry(**item | {"references": tuple(Reference(**reference) for reference in item["references"])})
        for item in _document()["instances"]
    )


def recognise(problem: Problem) -> list[Entry]:
    """The benchmarks that hold this problem's data; one instance may be published in several formats."""
    from hormiga.catalogue.fingerprint import data_fingerprint  # needs numpy, which listing and fetching do not

    alike = [entry for entry in entries() if (entry.kind, entry.size) == (problem.kind, problem.size)]
    mark = data_fingerprint(problem) if alike else None
    return [entry for entry in alike if entry.fingerprint == mark]


def entry_for(problem: Problem) -> Entry | None:
    """The benchmark with this problem's data and a best-known cost, for choice under this problem's rules."""
    reference = reference_for(problem)
    valued = [entry for entry in recognise(problem) if entry.references]
    return next((entry for entry in valued if reference is None or reference in entry.references), None)


def marked(fingerprint: str) -> Reference:
    return next(value for entry in entries() for value in entry.references if value.fingerprint == fingerprint)


def reference_for(problem: Problem) -> Reference | None:
    """The best-known cost of exactly this problem: the same data, rounding, objective and limits."""
    from hormiga.catalogue.fingerprint import fingerprint

    references = [reference for entry in recognise(problem) for reference in entry.references]
    mark = fingerprint(problem) if references else None
    return next((reference for reference in references if reference.fingerprint == mark), None)


def result_fields(problem: Problem, report: Report | None) -> Json:
    """What a result document says of a benchmark; nothing for any other problem."""
    reference = reference_for(problem)
    return {} if reference is None else {"best_known": reference.cost, "gap": reference.gap_of(report)}


def comparison(problem: Problem, report: Report | None) -> Text | None:
    """A sentence on how a plan stands against the best known, or on why the two cannot be compared."""
    if reference := reference_for(problem):
        best, gap = describe(reference), reference.gap_of(report)
        if gap is None:
            return Text(f"Best known: {best}.", f"Mejor conocido: {best.es}.")
        return Text(f"Best known: {best}. Gap: {gap:.2f}%.", f"Mejor conocido: {best.es}. Brecha: {gap:.2f}%.")
    entry = entry_for(problem)
    if entry is None:
        return None
    known = join("; ", (join(" ", (describe(reference), _under(reference))) for reference in entry.references))
    return Text(
        f"No gap: this is {entry.name}, but under other rules than its best known, {known}.",
        f"Sin brecha: es {entry.name}, pero con reglas distintas de las de su mejor conocido, {known.es}.",
    )


def describe(reference: Reference) -> Text:
    en = es = number(reference.cost)
    if reference.vehicles:
        en, es = f"{reference.vehicles} vehicles and {en}", f"{reference.vehicles} vehículos y {es}"
    return Text(f"{en} (optimal)", f"{es} (óptimo)") if reference.optimal else Text(en, es)


def _under(reference: Reference) -> Text:
    if not reference.options:
        return Text("with no options", "sin opciones")
    flags = " ".join(f"--{key.replace('_', '-')} {value}" for key, value in reference.options.items())
    return Text(f"with {flags}", f"con {flags}")
