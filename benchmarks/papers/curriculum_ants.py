"""The curriculum ants beside tables 6.8 to 6.13 of their paper: 1,000 iterations a run on CSPLib's three instances.

python -m benchmarks.papers.curriculum_ants                      success rates and table 6.8
python -m benchmarks.papers.curriculum_ants --moves --seeds 10   tables 6.9 to 6.13
"""

from __future__ import annotations

import argparse
import math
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
    enough = PAPER[name][0] if options.to_target else -math.inf
    return [outcome.cost for outcome in runs(problem, "ants", options, parameters, enough)]


def success_rates(options: argparse.Namespace) -> None:
    header("Instance", "Peak", "Paper's rate", "Our rate", "Paper's mean", "Our mean", "Our worst", "No valid plan")
    for name in options.only or PAPER:
        target, rate, mean = PAPER[name]
        ours = peaks(name, options)
        share, valid = sum(peak <= target for peak in ours) / len(ours), list(filter(math.isfinite, ours))
        spread = (statistics.fmean(valid), max(valid)) if valid else ("-", "-")
        row(name, target, f"{rate}%", f"{share:.0%}", mean, *spread, len(ours) - len(valid))


def other_moves(options: argparse.Namespace) -> None:
    header("Move", "Instance", "Paper's mean", "Our mean", "No valid plan")
    for move, means in OTHER_MOVES.items():
        for name in options.only or PAPER:
            ours = peaks(name, options, move=move)
            valid = list(filter(math.isfinite, ours))
            theirs = means[list(PAPER).index(name)]
            row(move, name, theirs, statistics.fmean(valid) if valid else "-", len(ours) - len(valid))


def main() -> None:
    arguments = parser(__doc__, seconds=60, seeds=50)
    arguments.set_defaults(iterations=1000)
    arguments.add_argument("--moves", action="store_true", help="compare the mean peaks of moves 1 to 5")
    arguments.add_argument("--to-target", action="store_true", help="end a run once it counts as a success")
    options = arguments.parse_args()
    (other_moves if options.moves else success_rates)(options)


if __name__ == "__main__":
    main()
