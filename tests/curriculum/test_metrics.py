from dataclasses import astuple

import pytest

import hormiga
from hormiga.curriculum.metrics import metrics


def test_the_published_graph():
    sheet = b"id,credits,prerequisites\nA,3\nB,3,A\nC,3,A\nD,3,B;C\nE,3,C\nF,3,D;G\nG,3,D\n"
    assert astuple(metrics(hormiga.read(sheet)).total) == (16, 33, 49, 49)


def test_mutual_requisites_count_once():
    assert astuple(metrics(hormiga.read(b"id,credits,corequisites\nA,3,B\nB,3,A\n")).total) == (1, 4, 0, 5)


@pytest.mark.parametrize(
    ("name", "published"),
    [
        ("Ga_Tech-EE", (111, 176, 287)),
        ("Michigan_Ann_Arbor_CS_w_metrics", (60, 113, 115.6)),
        ("Kennesaw_State_University_CS_w_metrics", (117, 163, 280)),
    ],
)
def test_published_degree_plans(benchmarks, name, published):
    problem = hormiga.read(benchmarks / f"curricula/degree-plans/{name}.csv")
    scores = metrics(problem)
    assert (scores.total.blocking, scores.total.delay, scores.total.complexity) == published
    for course, own in zip(problem.courses, scores.courses, strict=True):
        if "Centrality" in course.columns:
            titles = ("Blocking", "Delay", "Centrality", "Complexity")
            assert astuple(own) == tuple(float(course.columns[title]) for title in titles)
