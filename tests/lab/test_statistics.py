from hormiga.lab.statistics import Summary, summarise


def test_unsolved_runs_are_counted_but_not_averaged():
    runs = [{"cost": 10, "gap": 0}, {"cost": None}, {"cost": 14, "gap": 40}, {"cost": 12, "gap": 20}]
    assert summarise(runs) == Summary(runs=4, solved=3, best=10, mean=12, deviation=2, gap=20)
    assert summarise(runs[1:2]) == Summary(runs=1, solved=0)
    assert summarise(runs[:1]).deviation is None


def test_the_best_run_follows_the_objective():
    runs = [{"cost": 10, "vehicles": 3, "longest": 7}, {"cost": 14, "vehicles": 2, "longest": 8}]
    best = {
        goal: summarise([run | {"objective": goal} for run in runs]).best for goal in ("distance", "fleet", "longest")
    }
    assert best == {"distance": 10, "fleet": 14, "longest": 7}
