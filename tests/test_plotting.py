import matplotlib
import pytest
from matplotlib import pyplot

import hormiga

matplotlib.use("agg")

STOPS = b"name,x,y,demand\nDepot,0,0,0\n$A_$,3,0,4\nB,5,1,4\nC,-2,0,4\n"
COURSES = b"id,credits,prerequisites,term\nA,4,,1\nB,4,A,1\nC,2,,1\nD,2,,2\n"


@pytest.fixture(autouse=True)
def closed():
    yield
    pyplot.close("all")


@pytest.fixture(scope="module")
def result():
    return hormiga.solve(hormiga.read(STOPS, capacity=8), method="exhaustive")


def test_each_route_is_a_line_through_its_stops(result):
    (axes,) = hormiga.plot(result).axes
    lines = [line.get_xydata().tolist() for line in axes.lines if line.get_label().startswith("Route")]
    assert lines == [result.problem.coordinates[[0, *route.stops, 0]].tolist() for route in result.plan.routes]


def test_a_curriculum_is_a_column_of_courses_for_each_term():
    degree = hormiga.solve(hormiga.read(COURSES, terms=2), iterations=20)
    (axes,) = hormiga.plot(degree, language="es").axes
    assert sorted(bar.get_y() + bar.get_height() for bar in axes.patches)[-2:] == [6, 6]
    assert (len(axes.patches), axes.get_xlabel()) == (4, "Período")


def test_a_front_is_a_point_for_each_plan():
    front = hormiga.solve(hormiga.read(STOPS, objective="pareto", open_routes=True), method="exhaustive")
    points = hormiga.plot(front).axes[0].collections[0].get_offsets().tolist()
    assert len(points) > 1
    assert points == [[report.vehicles, report.distance] for report in front.front]


def test_convergence_is_drawn_on_the_axes_given(result):
    figure, axes = pyplot.subplots()
    assert hormiga.plot(result, "convergence", ax=axes) is figure
    assert axes.lines[0].get_ydata()[-1] == result.cost


def test_a_problem_with_only_a_matrix_is_sketched():
    assert "not a map" in hormiga.plot(hormiga.read([[0, 1, 2], [1, 0, 1], [2, 1, 0]])).axes[0].get_xlabel()


@pytest.mark.parametrize(("what", "words"), [("front", "pareto"), ("pie", "convergence")])
def test_what_cannot_be_drawn_is_refused(result, what, words):
    with pytest.raises(hormiga.InputError, match=words):
        hormiga.plot(result, what)
    assert not pyplot.get_fignums()


def test_pictures_are_saved_with_names_as_text(result, tmp_path):
    result.save(tmp_path / "plan.png")
    result.save(tmp_path / "plan.svg")
    assert (tmp_path / "plan.png").read_bytes().startswith(b"\x89PNG")
    assert ">$A_$<" in (tmp_path / "plan.svg").read_text(encoding="utf-8")


def test_without_matplotlib_the_extra_is_named(result, monkeypatch):
    monkeypatch.setattr("hormiga.plotting.find_spec", lambda _: None)
    with pytest.raises(hormiga.InputError, match="`plot` extra"):
        hormiga.plot(result)
