"""What each kind of problem says about itself, and the words and tables that it says it with."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Protocol, TypeVar

from hormiga.doubts import Doubt
from hormiga.text import Text, join, number

if TYPE_CHECKING:
    from matplotlib.axes import Axes

ProblemT = TypeVar("ProblemT", contravariant=True)
ReportT = TypeVar("ReportT", contravariant=True)

Row = dict[str, str | float | bool | None]

# The page's series, after Okabe and Ito's and Paul Tol's palettes for colour-blind readers.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#e6a700", "#332288", "#d98cb8", "#56b4e9", "#6e1f3c")
INK, MUTED, FAINT, BAD = "#1f1d1a", "#625d55", "#c9c3b8", "#b0202e"


@dataclass(frozen=True)
class Table:
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    left: Sequence[int] = (0,)  # the columns of words; the others hold numbers


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]


Block = str | Table | Bullets  # an empty string parts paragraphs


class View(Protocol[ProblemT, ReportT]):
    """A module of this package."""

    FRONT: Text  # what the plans of a front are
    LEADS_WITH_FRONT: bool  # whether a picture of them says more than one of the plan

    def headline(self, problem: ProblemT) -> Text:
        """The problem's size and conventions."""

    def totals(self, problem: ProblemT, report: ReportT) -> Text:
        """The plan's cost, with the few figures that explain it."""

    def blocks(self, problem: ProblemT, report: ReportT, front: Sequence[ReportT]) -> list[Block]:
        """The plan itself, and the others that it was chosen from."""

    def omissions(self, problem: ProblemT, report: ReportT) -> list[Block]:
        """The work that the plan leaves out, and why."""

    def credit(self, problem: ProblemT) -> Text | None:
        """What must be said of the source of its data."""

    def rules(self, problem: ProblemT) -> list[Text]:
        """What the checker holds a plan to."""

    def measures(self, problem: ProblemT, report: ReportT) -> dict[Text, float]:
        """The figures that the plans of a front trade against each other."""

    def rows(self, problem: ProblemT, report: ReportT) -> list[Row]:
        """The plan with a row for each stop or course, all with the same keys."""

    def draw(self, axes: Axes, problem: ProblemT, report: ReportT | None, language: str) -> None: ...


def amount(value: float) -> str:
    """Two decimals, or more for a small number."""
    return number(round(value, 2 if abs(value) >= 1 else 6) + 0.0)


def counted(count: int, one: Text, many: Text) -> Text:
    return join(" ", (str(count), one if count == 1 else many))


def noted(note: str) -> Text:
    return join(": ", (Text("Warning", "Aviso") if isinstance(note, Doubt) else Text("Note", "Nota"), note))


def shortened(name: str, most: int) -> str:
    name = " ".join(name.split())
    return name if len(name) <= most else name[: most - 1].rstrip() + "…"
