import pytest
from benchmarks.harness import command, generated, peers, report, results, running
from benchmarks.harness.suites import Case, Suite, all_suites, spread
from benchmarks.harness.vroom_days import vroom_day
from sitebuild.tools import BuildError

import hormiga

SHEET = b"name,x,y\nDepot,0,0\nA,3,0\nB,3,4\n"
CASES = [Case("t/a", lambda: SHEET, reference=10), Case("t/b", lambda: SHEET, reference=12, half="held-out")]
SUITE = Suite("tiny", "a target", CASES, (1,), ("hormiga", "pyvrp"))


def row(case, solver, stops):
    result = {"cost": 1, "routes": [{"stops": [{"index": stop} for stop in stops]}]}
    outcome = {"result": result, "improvements": [(0.3, 14), (1.02, 12)], "reached": None, "wall": 1.02}
    return running.judge(running.Trial(case, solver, 1, 0), hormiga.read(SHEET), {}, outcome)


def test_the_checker_costs_a_plan_whatever_the_solver_claims():
    judged = row(CASES[0], "hormiga", [1, 2])
    assert (judged["cost"], judged["gap"], judged["curve"]) == ("12", "20.0", "- 14 12")
    broken = row(CASES[0], "hormiga", [1])
    assert (broken["status"], broken["cost"]) == ("invalid", "")


def test_a_run_resumes_and_one_solver_can_be_forgotten(tmp_path):
    trials = command.trials_of([SUITE, SUITE])
    assert len(trials) == 4
    for trial in trials[:3]:
        results.update(tmp_path, trial.solver, add=row(trial.case, trial.solver, [1, 2]))
    assert command.pending(trials, tmp_path) == trials[3:]
    results.update(tmp_path, "hormiga", drop=frozenset(trial.key for trial in trials))
    assert [trial.solver for trial in command.pending(trials, tmp_path)] == ["hormiga", "hormiga", "pyvrp"]


def test_the_report_shows_both_halves_and_owns_up_to_missing_runs(tmp_path):
    for case, solver, stops in [(0, "hormiga", [1, 2]), (1, "hormiga", [1, 2]), (0, "pyvrp", [1])]:
        results.update(tmp_path, solver, add=row(CASES[case], solver, stops))
    page = report.fill("Before\n<!-- results: tiny -->\nstale\n<!-- end -->\nAfter", {"tiny": SUITE}, tmp_path)
    assert "| Hormiga, browser | 1 s | 2 | - | 10.00% | 20.00% | 0.00% |" in page
    assert "| PyVRP, native | 1 s | 1 of 2 | 1 | - |" in page
    assert "stale" not in page
    assert report.fill(page, {"tiny": SUITE}, tmp_path) == page


def test_peers_get_exactly_our_distances_or_refuse():
    data = generated.deliveries(20, windows=True)
    problem = hormiga.read(data, rounding="trunc1")
    assert peers.Integers(problem).distance / 10 == pytest.approx(problem.distance_matrix())
    with pytest.raises(ValueError, match="rounded"):
        peers.Integers(hormiga.read(data))
    with pytest.raises(ValueError, match="only for"):
        peers.Integers(hormiga.read(data, rounding="round", open_routes=True))


def test_the_suites_hold_the_published_sets(benchmarks):
    suites = all_suites(benchmarks)
    sizes = {"solomon": 56, "x": 12, "homberger": 18, "ortec": 4, "gvrp-small": 148, "ftsp-large": 12, "bacp": 31}
    assert {name: len(suites[name].cases) for name in sizes} == sizes
    for suite in suites.values():
        hormiga.read(suite.cases[0].data(), **suite.cases[0].options)


def test_runs_of_two_machines_are_kept_apart(tmp_path, monkeypatch):
    monkeypatch.setattr(results, "hardware", lambda: "One, 2 cores, Linux.")
    results.describe_machine(tmp_path, "Chromium 1.")
    results.describe_machine(tmp_path)
    monkeypatch.setattr(results, "hardware", lambda: "Other, 2 cores, Linux.")
    with pytest.raises(BuildError, match="another machine: One"):
        results.describe_machine(tmp_path)
    results.describe_machine(tmp_path / "other")
    assert report.block("machine", {}, tmp_path) == "One, 2 cores, Linux. Chromium 1.\n"
    assert report.block("machine", {}, tmp_path / "other") == "Other, 2 cores, Linux.\n"


def test_a_sample_is_spread_over_the_suite():
    assert spread(list("abcdefghijkl"), 4) == list("behk")
    assert spread(CASES, 5) == CASES


def test_a_generated_vroom_day_mixes_its_rules_and_is_judged_by_what_is_served():
    case = Case("vroom/day", lambda: vroom_day(100, 1), {"serve": "most"})
    problem = hormiga.read(case.data(), **case.options)
    assert {"shipments", "breaks", "several-windows", "profiles", "setup", "skills", "loads"} <= problem.features
    outcome = {"result": {"routes": []}, "improvements": [], "reached": None, "wall": 1}
    judged = running.judge(running.Trial(case, "vroom", 1, 0), problem, {}, outcome)
    assert (len(problem.stops), judged["status"], judged["served"]) == (100, "feasible", "0")
