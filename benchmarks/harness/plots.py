"""Quality over time, as SVG."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import matplotlib
from benchmarks.harness.comparing import compare
from benchmarks.harness.results import MOMENTS
from benchmarks.harness.suites import SOLVERS, Suite
from matplotlib.figure import Figure

STYLES = (("#d55e00", "o"), ("#0072b2", "s"))  # Okabe and Ito's colours, each with a marker of its own


def _curve(suite: Suite, folder: Path, side: int) -> dict[float, float]:
    """One side's mean gap at each moment at which it had a plan in every run that both sides have."""
    curve = {}
    for moment in MOMENTS:
        runs = [sides[side] for _, sides in compare(replace(suite, moment=moment), folder, suite.peers[0]).runs]
        if runs and all(runs):
            curve[moment] = suite.measure.totals([run for run in runs if run])["gap"]
    return curve


def draw(suites: Sequence[Suite], folder: Path, target: Path) -> bool:
    """A panel for each suite that has runs. Says whether there was any."""
    panels = [(suite, [_curve(suite, folder, side) for side in (0, 1)]) for suite in suites]
    if not (panels := [(suite, curves) for suite, curves in panels if any(curves)]):
        return False
    figure = Figure(figsize=(3 * len(panels), 3), layout="constrained")
    for axes, (suite, curves) in zip(figure.subplots(1, len(panels), squeeze=False)[0], panels, strict=True):
        for solver, curve, (colour, marker) in zip(suite.solvers, curves, STYLES, strict=False):
            axes.plot(list(curve), list(curve.values()), color=colour, marker=marker, ms=4, label=SOLVERS[solver])
        axes.set(xscale="log", xlabel="Seconds", title=suite.title.partition(",")[0], ylim=(0, None))
        axes.minorticks_off()
        moments = [moment for moment in MOMENTS if moment <= suite.seconds]
        axes.set_xticks(moments, [f"{moment:g}" for moment in moments])
        axes.grid(color="#e5e5e5")
        axes.spines[["top", "right"]].set_visible(False)
    figure.axes[0].set_ylabel("Mean gap, %")
    figure.axes[-1].legend(frameon=False)
    target.parent.mkdir(parents=True, exist_ok=True)
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "hormiga"}):
        figure.savefig(target, metadata={"Date": None, "Creator": None})
    return True
