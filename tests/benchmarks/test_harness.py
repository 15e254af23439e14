import json
from dataclasses import replace

import pytest
from benchmarks.harness import command, generated, measures, report, results, running, vroom_peer
from benchmarks.harness.comparing import compare
from benchmarks.harness.files import Files, MissingError, ortec
from benchmarks.harness.suites import PAIR, Case, Suite, all_suites, spread
from benchmarks.harness.vroom_days import vroom_day
from sitebuild.server import serving
from sitebuild.tools import BuildError

import hormiga
from hormiga.lab.fetch import ORIGIN

SHEET = b"name,x,y\nDepot,0,0\nA,3,0\nB,3,4\nC,0,4\n"
BEST, LONGER, BROKEN = [1, 2, 3], [2, 1, 3], [1]  # 14, 18 and no plan
CASES = [
    Case("t/a", lambda: SHEET, reference=10, half="tuning"),
    Case("t/b", lambda: SHEET, reference=14, half="held-out"),
]
SUITE = Suite("tiny", "Tiny", CASES, ("pyvrp", "vroom"), measures.HALF, seconds=1, seeds=(0, 1))


def row(case, stops, seed=0, seconds=1, improvements=((0.3, 21), (1.02, 14))):
    result = {"cost": 1, "routes": [{"stops": [{"index": stop} for stop in stops]}]}
    outcome = {"result": result, "improvements": improvements, "reached": None, "wall": 1.02}
    return running.judge(running.Trial(case, "", seconds, seed), hormiga.read(SHEET), outcome)


def record(folder, solver, *arguments, **options):
    results.update(folder, solver, add=row(*arguments, **options))


def test_the_checker_costs_a_plan_whatever_the_solver_claims():
    judged = row(CASES[0], BEST)
    assert (judged["cost"], judged["gap"], judged["curve"]) == ("14", "40.0", "- 21 14")
    broken = row(CASES[0], BROKEN)
    assert (broken["status"], broken["cost"]) == ("invalid", "")


def test_a_run_goes_seed_by_seed_resumes_and_can_forget_a_solver(tmp_path):
    trials = command.trials_of([SUITE, SUITE])
    assert [trial.seed for trial in trials] == [0] * 6 + [1] * 4, "VROOM takes no seed"
    for trial in trials[:3]:
        record(tmp_path, trial.solver, trial.case, BEST)
    assert command.pending(trials, tmp_path) == trials[3:]
    results.update(tmp_path, "hormiga", drop=frozenset(trial.key for trial in trials))
    assert command.pending(trials, tmp_path) == [trials[0], *trials[3:]]


def test_two_workers_get_half_the_time():
    trials = command.trials_of([replace(SUITE, own=PAIR, peers=("hormiga",), cases=CASES[:1], seeds=(0,))])
    assert [(trial.solver, trial.seconds) for trial in trials] == [(PAIR, 0.5), ("hormiga", 1)]


def test_the_report_has_the_held_out_runs_that_both_solvers_have(tmp_path):
    for solver in ("hormiga", "pyvrp"):
        record(tmp_path, solver, CASES[0], LONGER)
    record(tmp_path, "hormiga", CASES[1], BEST)
    record(tmp_path, "hormiga", CASES[1], LONGER, seed=1)
    record(tmp_path, "pyvrp", CASES[1], LONGER)
    record(tmp_path, "vroom", CASES[1], BEST)
    page = tmp_path / "page.md"
    page.write_text("".join(f"<!-- results: {kind} tiny -->\nstale\n<!-- end -->\n" for kind in ("targets", "vroom")))
    report.fill(page, {"tiny": SUITE}, tmp_path)
    text = page.read_text()
    assert "| 1 s | 1 on 1 of 1 | 0.00% | 28.57% | 1.0 s, 1.0 s | half the gap | met |" in text
    assert "| 1 s | 2 on 1 of 1 | 14.29% | 0.00% |" in text, "VROOM's one run stands for every seed"
    assert "stale" not in text
    report.fill(page, {"tiny": SUITE}, tmp_path)
    assert page.read_text() == text


def test_a_run_with_no_plan_is_counted_apart_and_misses_the_target(tmp_path):
    assert compare(SUITE, tmp_path, "pyvrp").met is None
    for seed, stops in enumerate((BEST, BROKEN)):
        record(tmp_path, "hormiga", CASES[1], stops, seed)
        record(tmp_path, "pyvrp", CASES[1], LONGER, seed)
    line = report.line(SUITE, tmp_path)
    assert (line["Hormiga"], line["PyVRP"], line["Verdict"]) == ("0.00%; no plan in 1", "28.57%", "**missed**")


def test_an_early_stop_is_judged_by_the_plan_of_that_moment(tmp_path):
    record(tmp_path, "hormiga", CASES[1], BEST, seconds=10, improvements=[(0.1, 21), (2.5, 14)])
    record(tmp_path, "pyvrp", CASES[1], LONGER, seconds=10, improvements=[(0.9, 18)])
    stopped = (replace(SUITE, seconds=10, moment=moment, target=measures.SMALLER) for moment in (1, 3))
    assert [compare(suite, tmp_path, "pyvrp").met for suite in stopped] == [False, True]


def test_a_target_for_each_instance_is_not_met_on_average(tmp_path):
    for case, own, peer in ((CASES[0], BEST, LONGER), (CASES[1], LONGER, BEST)):
        record(tmp_path, "hormiga", case, own)
        record(tmp_path, "pyvrp", case, peer)
    targets = (measures.NO_DEARER_OVERALL, measures.NO_DEARER)
    suites = (replace(SUITE, measure=measures.COST, target=target) for target in targets)
    assert [compare(suite, tmp_path, "pyvrp").met for suite in suites] == [True, False]


def test_an_instance_is_found_by_its_checksum_or_fetched_or_named(tmp_path, monkeypatch):
    monkeypatch.setenv("HORMIGA_CACHE", str(tmp_path / "cache"))
    (own := tmp_path / "own").mkdir()
    (own / "renamed").write_bytes(b"abc")
    sha256 = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"
    entry = replace(ortec()[0], bytes=3, sha256=sha256)
    assert Files(own).read(entry) == b"abc"
    with serving(own) as mirror:
        files = Files(mirror=mirror)
        with pytest.raises(MissingError, match=r"n259-k15\.txt is not fetched.*github\.com/ortec"):
            files.read(entry)
        with pytest.raises(MissingError, match=r"n259-k15\.txt: Cannot download"):
            files.read(replace(entry, url=f"{ORIGIN}/absent"))
        assert files.read(replace(entry, url=f"{ORIGIN}/renamed")) == b"abc"


def test_the_suites_need_no_files_and_the_manual_has_a_table_for_each():
    suites = all_suites(Files())
    sizes = {"solomon": 56, "x": 12, "homberger": 18, "ortec": 4, "long-routes": 2, "lilim-100": 6, "bacp": 31}
    assert {name: len(suites[name].cases) for name in sizes} == sizes
    assert all(suite.cases for suite in suites.values())
    blocks = " ".join(line for line in command.PAGES[0].read_text("utf-8").splitlines() if "<!-- results" in line)
    assert set(suites) - set(blocks.split()) == {"before-after"}


def test_the_published_files_open_under_their_references_rules(benchmarks):
    suites = all_suites(Files(benchmarks, mirror="nothing is fetched"))
    firsts = {suite.cases[0].name: suite.cases[0] for suite in suites.values()}
    for case in firsts.values():
        problem = hormiga.read(case.data(), **case.options)
        assert (getattr(problem, "objective", "") == "fleet") == bool(case.vehicles), case.name


def test_vroom_gets_our_costs_in_proportion_or_refuses():
    problem = hormiga.read(generated.unequal("two-types", 1))
    request = vroom_peer.Request(problem)
    given = json.loads(request.data())
    assert given["matrices"]["car"]["durations"] == problem.distance_matrix().tolist()
    costs = [given["vehicles"][at]["costs"] for at in (0, -1)]
    assert costs == [{"fixed": 150, "per_hour": 1800}, {"fixed": 2000, "per_hour": 3600}]
    answer = {"routes": [{"vehicle": 21, "steps": [{}, {"id": 7}, {}]}], "unassigned": []}
    assert request.plan(answer) == {"routes": [{"vehicle": 1, "stops": [7]}]}
    assert request.plan(answer | {"unassigned": [{"id": 1}]}) is None
    with pytest.raises(ValueError, match="open-routes"):
        vroom_peer.Request(replace(problem, open_routes=True))


def test_runs_of_two_machines_are_kept_apart(tmp_path, monkeypatch):
    monkeypatch.setattr(results, "hardware", lambda: "One, 2 cores, Linux.")
    results.describe_machine(tmp_path, "Chromium 1.")
    results.describe_machine(tmp_path)
    monkeypatch.setattr(results, "hardware", lambda: "Other, 2 cores, Linux.")
    with pytest.raises(BuildError, match="another machine: One"):
        results.describe_machine(tmp_path)
    results.describe_machine(tmp_path / "other")
    assert report.block("machine", {}, tmp_path, tmp_path) == "One, 2 cores, Linux. Chromium 1.\n"
    assert report.block("machine", {}, tmp_path, tmp_path / "other") == "Other, 2 cores, Linux.\n"


def test_a_sample_is_spread_over_the_suite():
    assert spread(list("abcdefghijkl"), 4) == list("behk")
    assert spread(CASES, 5) == CASES


def test_a_generated_vroom_day_mixes_its_rules_and_is_judged_by_what_is_served():
    case = Case("vroom/day", lambda: vroom_day(100, 1), {"serve": "most"})
    problem = hormiga.read(case.data(), **case.options)
    assert {"shipments", "breaks", "several-windows", "profiles", "setup", "skills", "loads"} <= problem.features
    outcome = {"result": {"routes": []}, "improvements": [], "reached": None, "wall": 1}
    judged = running.judge(running.Trial(case, "vroom", 1, 0), problem, outcome)
    assert (len(problem.stops), judged["status"], judged["served"]) == (100, "feasible", "0")
