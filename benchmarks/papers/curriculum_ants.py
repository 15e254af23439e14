"""The curriculum ants beside tables 6.8 to 6.13 of their paper: 1,000 iterations a run on CSPLib's three instances.

python -m benchmarks.papers.curriculum_ants                      success rates and table 6.8
python -m benchmarks.papers.curriculum_ants --moves --seeds 10   tables 6.9 to 6.13
"""

from __future__ import annotations

import argparse
import statistics

from benchmarks.papers.common import header, load, parser, row, runs

# The peak that counts as a success, the paper's success rate, and its mean peak with move 6.
PAPER = {"bacp8": (17, 68, 17.1), "bacp10": (14, 70, 14.1), "bacp12": (18, 48, 18.5)}
OTHER_MOVES = {
    "worst-course": (17.9, 15.0, 19.7),
    "swap-courses": (17.7, 14.9, 24.0),
    "move-course": (17.7, 15.1, 20.1),
    "swap-terms": (18.2, 14.9, 21.4),
    "shift-terms": (17.8, 15.0, 20.6),
}


def peaks(name: str, options: argparse.Namespace, **parameters: str) -> list[float]:
    problem = load(next((options.benchmarks / "curricula" / "csplib").glob(f"{name}.*")))
    return [outcome.cost for outcome in runs(problem, "ants", options, parameters)]


def success_rates(options: argparse.Namespace) -> None:
    header("Instance", "Peak", "Paper's rate", "Our rate", "Paper's mean", "Our mean", "Our best", "Our worst")
    for name in options.only or PAPER:
        target, rate, mean = PAPER[name]
        ours = peaks(name, options)
        share = sum(peak <= target for peak in ours) / len(ours)
        row(name, target, f"{rate}%", f"{share:.0%}", mean, statistics.fmean(ours), min(ours), max(ours))


def other_moves(options: argparse.Namespace) -> None:
    header("Move", *(f"{name}: paper, ours" for name in PAPER))
    for move, means in OTHER_MOVES.items():
        ours = (statistics.fmean(peaks(name, options, move=move)) for name in PAPER)
        row(move, *(f"{theirs:.1f}, {mean:.1f}" for theirs, mean in zip(means, ours, strict=True)))


def main() -> None:
    arguments = parser(__doc__, seconds=60, seeds=50)
    arguments.set_defaults(iterations=1000)
    arguments.add_argument("--moves", action="store_true", help="compare the mean peaks of moves 1 to 5")
    options = arguments.parse_args()
    (other_moves if options.moves else success_rates)(options)


if __name__ == "__main__":
    main()
