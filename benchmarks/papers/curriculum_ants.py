"""Sets the curriculum ants beside their thesis, and writes the tables of docs/methods/curriculum-ants.md.

python -m benchmarks.papers.curriculum_ants           the results, other readings of the text, and the mechanisms
python -m benchmarks.papers.curriculum_ants --moves   prints tables 6.9 to 6.13 instead, on moves 1 to 5
"""

from __future__ import annotations

from collections.abc import Mapping

from benchmarks.papers.common import PRESETS, Case, Run, Study, arguments, load, spread, table

from hormiga.curriculum.methods.ants import METHOD

ITERATIONS = 1000
FEWER_SEEDS = 8  # for all but the first table
# The peak that counts as a success, the share of 50 runs that reach it (6.2.1), and the peak in table 6.8.
THESIS = {"bacp8": (17, 68, "17.1 ± 0.3"), "bacp10": (14, 70, "14.1 ± 0.3"), "bacp12": (18, 48, "18.5 ± 0.7")}
OTHER_MOVES = {
    "worst-course": (17.9, 15.0, 19.7),
    "swap-courses": (17.7, 14.9, 24.0),
    "move-course": (17.7, 15.1, 20.1),
    "swap-terms": (18.2, 14.9, 21.4),
    "shift-terms": (17.8, 15.0, 20.6),
}
READINGS: Mapping[str, Mapping[str, object]] = {
    "Section 5.4: `published`": {},
    "Trails start at the quality (figure 5.8)": {"first_level": "quality"},
    "Every ant searches (5.1) while it improves (4.4)": {"search_all": True, "repeats": 50},
    "Only the best deposits (4.3.6.5), and the search repeats (4.4)": {"all_deposit": False, "repeats": 50},
}


def peak(runs: list[Run]) -> str:
    return spread(run.cost for run in runs)


def successes(case: Case, runs: list[Run]) -> str:
    return f"{sum(run.cost <= case.enough for run in runs)} of {len(runs)}, {peak(runs)}"


def results(study: Study, cases: list[Case]) -> str:
    def cells(case: Case) -> list[object]:
        target, share, mean = THESIS[case.name]
        ours = (successes(case, study.runs(case, preset)) for preset in PRESETS)
        return [case.name, target, f"{share // 2} of 50, {mean}", *ours]

    return table(["Instance", "Success", "Thesis", "`published`", "`tuned`"], map(cells, cases))


def readings(study: Study, cases: list[Case]) -> str:
    rows = (
        [title, *(successes(case, study.runs(case, "published", settings, FEWER_SEEDS)) for case in cases)]
        for title, settings in READINGS.items()
    )
    return table(["Reading", *(case.name for case in cases)], rows)


def mechanisms(study: Study, cases: list[Case]) -> str:
    """`published` seldom succeeds but on the first instance, and `tuned` seldom fails but on the last."""
    columns = list(zip((cases[0], cases[-1]), PRESETS, strict=True))
    return study.switched_off(
        [f"{case.name}, `{preset}`" for case, preset in columns],
        lambda off: [successes(case, study.runs(case, preset, off, FEWER_SEEDS)) for case, preset in columns],
    )


def other_moves(study: Study, cases: list[Case]) -> str:
    rows = (
        [move, case.name, means[list(THESIS).index(case.name)]]
        + [peak(study.runs(case, preset, {"move": move}, FEWER_SEEDS)) for preset in PRESETS]
        for move, means in OTHER_MOVES.items()
        for case in cases
    )
    return table(["Move", "Instance", "Thesis", "`published`", "`tuned`"], rows)


def main() -> None:
    parser = arguments(__doc__, seeds=20)
    parser.add_argument("--moves", action="store_true", help="compare the mean peaks of moves 1 to 5")
    options = parser.parse_args()
    study, folder = Study(METHOD, "curriculum-ants", options), options.benchmarks / "curricula" / "csplib"
    cases = [
        Case(name, load(folder / f"{name}.dat"), ITERATIONS, enough=target)
        for name, (target, *_) in THESIS.items()
        if name in (options.only or THESIS)
    ]
    if options.moves:
        print(other_moves(study, cases))
        return
    study.write("results", results(study, cases))
    study.write("readings", readings(study, cases))
    study.write("mechanisms", mechanisms(study, cases))


if __name__ == "__main__":
    main()
