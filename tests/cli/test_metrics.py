def test_metrics_per_course_and_in_total(hormiga):
    assert hormiga("metrics courses.csv --json").json["total"] == {
        "blocking": 1,
        "delay": 6,
        "centrality": 0,
        "complexity": 7,
    }
    assert hormiga("metrics courses.csv").out.splitlines()[1].split() == ["A", "1", "2", "0", "3"]


def test_routes_have_no_metrics(hormiga):
    assert hormiga("metrics stops.csv").code == 2
