"""A result as the library hands it out: an outcome that can save and show itself."""

from __future__ import annotations

import os
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from hormiga import documents
from hormiga.files import PICTURES, export_format, write_bytes
from hormiga.kinds import kind_of
from hormiga.outcome import Outcome, Plan, PlanT, Problem, ProblemT, Report, ReportT
from hormiga.text import Json

if TYPE_CHECKING:
    from hormiga.views.view import Row


class Result(Outcome[ProblemT, PlanT, ReportT]):
    """The outcome of a solve: `status`, `cost`, `plan`, the checker's `report`, `bound`, `front` and `messages`."""

    @property
    def best_known(self) -> float | None:
        """The best published cost, when the problem is a public benchmark under the rules of that cost."""
        from hormiga import catalogue

        return catalogue.result_fields(self.problem, self.report).get("best_known")

    @property
    def gap(self) -> float | None:
        """How far `cost` is above `best_known`, in per cent."""
        from hormiga import catalogue

        return catalogue.result_fields(self.problem, self.report).get("gap")

    def to_dict(self, language: str = "en") -> Json:
        """The `hormiga-result` document."""
        return documents.published(self, language)

    def rows(self) -> list[Row]:
        """A dict for each visit, stop left out, or course, ready for `pandas.DataFrame`. Empty without a plan."""
        return [] if self.report is None else kind_of(self.problem).view().rows(self.problem, self.report)

    def save(self, path: str | os.PathLike[str], *, format: str | None = None, language: str = "en") -> None:
        """Writes the result in `format`, or in the one that the path's extension names."""
        path = Path(path)
        format = export_format(path, kind_of(self.problem), format)
        if format in PICTURES:
            from hormiga.plotting import picture

            write_bytes(path, picture(self, format, language))
        else:
            write_bytes(path, documents.write(self, format, language))

    def _repr_html_(self) -> str:
        from hormiga import summary
        from hormiga.views.notebook import as_html

        return as_html(summary.of_result(self))


AnyResult: TypeAlias = Result["Problem", "Plan", "Report"]


def checked_result(problem: Problem, report: Report) -> AnyResult:
    """The result of a plan that no search made."""
    faults = tuple(violation.message for violation in report.violations)
    return Result(problem, "feasible" if report.valid else "unknown", report, method="manual", messages=faults)
