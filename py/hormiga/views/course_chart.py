"""A curriculum drawn on matplotlib's axes: a column for each term, as high as its load."""

from __future__ import annotations

import textwrap

from matplotlib.axes import Axes
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from hormiga.curriculum.problem import CurriculumProblem
from hormiga.curriculum.report import CurriculumReport
from hormiga.text import InputError, Text, localise
from hormiga.views.view import COLOURS, INK, MUTED, amount, shortened

_KEPT, _MOVED = "#cfe5f3", "#f8d3b8"
_FONT = 8  # points
_LETTER, _LINE = 0.6 * _FONT / 72, 1.25 * _FONT / 72  # inches


def draw_terms(axes: Axes, problem: CurriculumProblem, report: CurriculumReport | None, language: str) -> None:
    if report is None:
        raise InputError(Text("There is no plan to draw. Solve first.", "No hay plan que dibujar. Resuelva antes."))
    if problem.degrees:
        _degrees(axes, problem, report)
    else:
        _courses(axes, problem, report, language)
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set_xticks(range(1, problem.terms + 1))
    axes.set_xlabel(localise(Text("Term", "Período"), language))
    axes.set_ylabel(localise(Text("Credits", "Créditos"), language))


def _courses(axes: Axes, problem: CurriculumProblem, report: CurriculumReport, language: str) -> None:
    top = 1.08 * (max(report.loads) or 1)
    width, height = (side / axes.figure.dpi for side in axes.bbox.size)  # inches
    letters = int(0.92 * width / problem.terms / _LETTER)
    loads = [0.0] * problem.terms
    for index, (course, term) in enumerate(zip(problem.courses, report.plan.terms, strict=True)):
        if course.passed or not 0 <= term < problem.terms:
            continue
        colour = _MOVED if index in report.moved else _KEPT
        axes.bar(term + 1, course.credits, 0.94, loads[term], color=colour, edgecolor="white", linewidth=1.5)
        lines = int(height * course.credits / top / _LINE)
        if lines and letters >= 3:
            words = _fitted(course.title, letters, lines)
            axes.text(term + 1, loads[term] + course.credits / 2, words, ha="center", va="center", fontsize=_FONT)
        loads[term] += course.credits
    for term, load in enumerate(report.loads, 1):
        axes.annotate(amount(load), (term, load), xytext=(0, 3), textcoords="offset points", ha="center", color=INK)
    axes.set(xlim=(0.45, problem.terms + 0.55), ylim=(0, top))
    if report.moved:
        moved = Patch(color=_MOVED, label=localise(Text("Moved", "Movida"), language))
        axes.legend(handles=[moved], loc="lower right", bbox_to_anchor=(1, 0.98), frameon=False, labelcolor=MUTED)


def _fitted(name: str, letters: int, lines: int) -> str:
    wrapped = textwrap.wrap(name, letters, break_long_words=False)
    return "\n".join(
        shortened(line, letters + 1) for line in (*wrapped[: lines - 1], " ".join(wrapped[lines - 1 :])) if line
    )


def _degrees(axes: Axes, problem: CurriculumProblem, report: CurriculumReport) -> None:
    """Degrees share courses, so each is a line of its loads."""
    terms = range(1, problem.terms + 1)
    lines = [
        axes.plot(terms, tally.loads, "o-", color=COLOURS[at % len(COLOURS)], markersize=4)[0]
        for at, tally in enumerate(report.degrees)
    ]
    axes.set_ylim(0, 1.08 * (report.peak or 1))
    if len(lines) <= len(COLOURS):
        names = [shortened(degree.name, 24) for degree in problem.degrees]
        axes.legend(lines, names, loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize=9)
