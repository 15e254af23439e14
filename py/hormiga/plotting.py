"""Pictures of a result: its plan, its front, or how its cost fell. They need matplotlib, which is an extra."""

from __future__ import annotations

import io
import warnings
from collections.abc import Callable
from importlib.util import find_spec
from typing import TYPE_CHECKING, Literal, get_args

from hormiga import summary
from hormiga.kinds import kind_of
from hormiga.outcome import AnyOutcome
from hormiga.text import InputError, Text, join, localise
from hormiga.views.view import COLOURS, FAINT, MUTED, shortened

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Subject = Literal["plan", "front", "convergence"]

_SIZE = (9, 6)  # inches
_MOST_NUMBERED = 30  # plans of a front


def require_matplotlib() -> None:
    if find_spec("matplotlib") is None:
        raise InputError(
            Text(
                "Pictures need matplotlib. Install Hormiga with its `plot` extra, or `pip install matplotlib`.",
                "Las imágenes necesitan matplotlib. Instale Hormiga con el extra `plot`, o `pip install matplotlib`.",
            )
        )


def plot(outcome: AnyOutcome, what: Subject | None, axes: Axes | None, language: str) -> Figure:
    """Draws on `axes`, or on a new figure that pyplot can show."""
    require_matplotlib()
    draw = _drawing(outcome, what)
    if axes is None:
        from matplotlib import pyplot

        _, axes = pyplot.subplots(figsize=_SIZE, layout="constrained")
    _styled(draw, axes, outcome, language)
    return axes.figure.figure  # the whole of it, where the axes belong to a sub-figure


def picture(outcome: AnyOutcome, format: str, language: str) -> bytes:
    """A PNG or SVG file, made without a display."""
    require_matplotlib()
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    figure, file = Figure(figsize=_SIZE, layout="constrained"), io.BytesIO()
    _styled(_drawing(outcome, None), figure.subplots(), outcome, language)
    with warnings.catch_warnings(), rc_context({"svg.fonttype": "none"}):  # an SVG's words stay words
        warnings.filterwarnings("ignore" if format == "svg" else "once", "Glyph .* missing")
        figure.savefig(file, format=format, dpi=150)
    return file.getvalue()


def _drawing(outcome: AnyOutcome, what: Subject | None) -> Callable[[Axes, AnyOutcome, str], None]:
    what = what or ("front" if len(outcome.front) > 1 and kind_of(outcome.problem).view().LEADS_WITH_FRONT else "plan")
    if what not in get_args(Subject):
        known = ", ".join(get_args(Subject))
        raise InputError(
            Text(f'There is no plot "{what}". Choose one of: {known}.', f'No hay un gráfico "{what}". Elija: {known}.')
        )
    if what == "front" and not outcome.front:
        en = "This result has no front. Solve routes with the objective pareto, or courses with near."
        raise InputError(
            Text(en, "Este resultado no tiene frente. Use el objetivo pareto en rutas, o near en asignaturas.")
        )
    if what == "convergence" and not outcome.history:
        en = "This result has no history, since no search found it a valid plan."
        raise InputError(Text(en, "Este resultado no tiene historial: ninguna búsqueda le halló un plan válido."))
    return {"plan": _plan, "front": _front, "convergence": _convergence}[what]


def _styled(draw: Callable[[Axes, AnyOutcome, str], None], axes: Axes, outcome: AnyOutcome, language: str) -> None:
    from matplotlib import rc_context

    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[:].set_color(FAINT)
    axes.tick_params(color=FAINT, labelcolor=MUTED)
    axes.ticklabel_format(useOffset=False)
    with rc_context({"text.parse_math": False}):  # a name with dollar signs is not a formula
        draw(axes, outcome, language)


def _title(axes: Axes, outcome: AnyOutcome, words: str, language: str) -> None:
    title = join(": ", filter(None, (shortened(outcome.problem.name, 40), words)))
    axes.set_title(localise(title, language), loc="left", fontsize=11, parse_math=False)


def _plan(axes: Axes, outcome: AnyOutcome, language: str) -> None:
    problem, report, view = outcome.problem, outcome.report, kind_of(outcome.problem).view()
    view.draw(axes, problem, report, language)
    if credit := view.credit(problem):
        axes.annotate(
            localise(credit, language),
            (1, 0.005),
            fontsize=8,
            color=MUTED,
            xycoords="axes fraction",
            ha="right",
            va="bottom",
        )
    words = summary.totals(problem, report) if report else ""
    if report and not report.valid:
        words = join(" ", (words, Text("(not a valid plan)", "(no es un plan válido)")))
    _title(axes, outcome, words, language)


def _front(axes: Axes, outcome: AnyOutcome, language: str) -> None:
    """The two measures that vary most often are the axes, and a third is the colour."""
    from matplotlib.ticker import MaxNLocator

    view = kind_of(outcome.problem).view()
    plans = [view.measures(outcome.problem, report) for report in outcome.front]
    measures = {name: [plan[name] for plan in plans] for name in plans[0]}
    distinct = {tuple(map(abs, values)): name for name, values in reversed(measures.items())}  # a profit may be a cost
    varied = sorted(measures, key=lambda name: -len(set(measures[name])) * (name in distinct.values()))
    across, up = (name for name in measures if name in varied[:2])
    shade = next((name for name in varied[2:] if len(set(measures[name])) > 1 and name in distinct.values()), None)
    dots = axes.scatter(measures[across], measures[up], s=50, c=measures[shade] if shade else COLOURS[0], zorder=3)
    if shade:
        whole = MaxNLocator(integer=True) if all(isinstance(value, int) for value in measures[shade]) else None
        axes.figure.colorbar(dots, ax=axes, label=localise(shade, language), ticks=whole, shrink=0.6)
    if len(plans) <= _MOST_NUMBERED:
        for at, point in enumerate(zip(measures[across], measures[up], strict=True), 1):
            axes.annotate(str(at), point, xytext=(7, 0), textcoords="offset points", va="center", color=MUTED)
    if all(float(value).is_integer() for value in measures[across]):
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.set(xlabel=localise(across, language), ylabel=localise(up, language))
    axes.margins(0.08)
    _title(axes, outcome, view.FRONT, language)


def _convergence(axes: Axes, outcome: AnyOutcome, language: str) -> None:
    seconds, costs = zip(*outcome.history, strict=True)
    label = localise(
        Text(f"{outcome.method}, seed {outcome.seed}", f"{outcome.method}, semilla {outcome.seed}"), language
    )
    colour = COLOURS[sum(line.get_drawstyle() == "steps-post" for line in axes.lines) % len(COLOURS)]
    ends = (*seconds, max(outcome.seconds, seconds[-1])), (*costs, costs[-1])
    axes.step(*ends, where="post", color=colour, marker="o", markevery=[len(costs) - 1], label=label)
    if outcome.bound is not None:
        bound = localise(Text("lower bound", "cota inferior"), language)
        axes.axhline(outcome.bound, color=MUTED, linestyle="--", linewidth=1, label=bound)
    axes.set_xlabel(localise(Text("Seconds", "Segundos"), language))
    axes.set_ylabel(localise(Text("Cost", "Costo"), language))
    axes.legend(frameon=False)
    _title(axes, outcome, Text("the best plan over time", "el mejor plan en cada momento"), language)
