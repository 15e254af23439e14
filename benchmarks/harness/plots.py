"""Quality over time, as SVG."""

from __future__ import annotations

from pathlib import Path
from statistics import fmean

import matplotlib
from benchmarks.harness.report import Runs, collect, values
from benchmarks.harness.results import MOMENTS
from benchmarks.harness.suites import SOLVERS, Suite
from matplotlib.figure import Figure

# Okabe and Ito's colours, each with a marker of its own.
STYLES = dict(zip(SOLVERS, ["#d55e00 o", "#e69f00 D", "#0072b2 s", "#009e73 ^", "#666666 v"], strict=True))
GAPS = (0, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100)


def _curve(runs: Runs) -> list[tuple[float, float]]:
    """The mean gap at each moment at which every run that ends with a plan already had one."""
    curves = [(case.reference, row["curve"].split()) for case, row in runs if row["curve"] and case.reference]
    return [
        (moment, fmean(100 * (float(costs[at]) / reference - 1) for reference, costs in curves))
        for at, moment in enumerate(MOMENTS)
        if curves and all(at < len(costs) and costs[at] != "-" for _, costs in curves)
    ]


def draw(suite: Suite, folder: Path, target: Path) -> None:
    """With one time limit, the course of the runs; with several, where the runs of each limit ended."""
    lines: dict[str, list[tuple[float, float]]] = {}
    for (solver, seconds), runs in collect(suite, folder).items():
        ends = [(seconds, fmean(gaps))] if (gaps := values(runs, "gap")) else []
        lines.setdefault(solver, []).extend(ends if len(suite.seconds) > 1 else _curve(runs))
    if not any(lines.values()):
        return
    figure = Figure(figsize=(7, 3.4), layout="constrained")
    axes = figure.subplots()
    for solver, points in lines.items():
        colour, marker = STYLES[solver].split()
        times, gaps = [point[0] for point in points], [point[1] for point in points]
        axes.plot(times, gaps, color=colour, marker=marker, markersize=4, label=SOLVERS[solver], clip_on=False)
    axes.set_xscale("log")
    axes.set_yscale("symlog", linthresh=0.1, linscale=0.3)
    axes.minorticks_off()
    moments = sorted({moment for points in lines.values() for moment, _ in points})
    gaps = [gap for points in lines.values() for _, gap in points]
    axes.set_xticks(moments, [f"{moment:g}" for moment in moments])
    axes.set_yticks(GAPS, [f"{gap:g}%" for gap in GAPS])
    axes.set_ylim(min(gaps) / 1.5 if min(gaps) > 0.15 else min(0, *gaps), max(*gaps, 0.1) * 1.5)
    axes.set(xlabel="Time limit (s)" if len(suite.seconds) > 1 else "Seconds", ylabel="Mean gap to best known")
    axes.grid(color="#e5e5e5")
    axes.spines[["top", "right"]].set_visible(False)
    figure.legend(loc="outside right upper", frameon=False)
    target.parent.mkdir(parents=True, exist_ok=True)
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "hormiga"}):
        figure.savefig(target, metadata={"Date": None, "Creator": None})
