import csv
from xml.etree import ElementTree

import pytest

import hormiga
from hormiga.lab.standings import pairs_needed

STOPS = b"name,x,y,demand\nDepot,0,0,0\nA,3,0,4\nB,5,0,4\nC,-2,0,4\nD,-6,0,4\n"


def runs(name, costs, instance="day", **more):
    method, _, parameters = name.partition(" ")
    who = {"instance": instance, "method": method, "parameters": parameters, "time_limit": 1}
    return [who | {"seed": seed, "cost": cost} | more for seed, cost in enumerate(costs)]


def judged(*entrants, fields=("verdict",)):
    rows = hormiga.Race(tuple(run for entrant in entrants for run in entrant)).rows()
    return [row[field] for row in rows if row["against"] for field in fields]


@pytest.mark.parametrize(
    ("costs", "verdict"),
    [
        ([11] * 6, "worse"),
        ([9] * 6, "better"),
        ([9] * 5, "too-few"),
        ([10] * 2, "too-few"),
        ([10] * 6, "same"),
        ([9, 11] * 3, "unclear"),
        ([None] * 6, "worse"),
    ],
)
def test_verdicts(costs, verdict):
    assert judged(runs("a", [10] * 6), runs("b", costs)) == [verdict]


def test_more_comparisons_need_more_seeds():
    assert [pairs_needed(count) for count in (1, 2, 3, 4, 6, 7, 12, 13)] == [6, 7, 7, 8, 8, 9, 9, 10]
    for seeds, verdict in ((6, "too-few"), (7, "worse")):
        assert judged(runs("a", [10] * seeds), runs("b", [11] * seeds), runs("c", [12] * seeds)) == [verdict] * 2


def test_runs_are_paired_by_seed():
    late = runs("b", [11, 21, 31, 41, 51, 61])[::-1]
    fields = ("lost", "p", "difference")
    assert judged(runs("a", [10, 20, 30, 40, 50, 60]), late, fields=fields) == pytest.approx([6, 1 / 32, 100 / 35])


def test_vehicles_outweigh_cost_and_a_partial_plan_never_wins():
    fleet = [
        runs(name, [cost] * 6, objective="fleet", vehicles=vans) for name, cost, vans in (("a", 9, 3), ("b", 12, 2))
    ]
    assert judged(*fleet) == ["better"]
    assert judged(runs("a", [10] * 6), runs("b", [1] * 6, message="It leaves stops out.")) == ["worse"]


def test_a_refused_entrant_is_no_rival_and_a_lesser_one_meets_its_whole():
    entrants = [runs(name, [10]) for name in ("b", "c x=1", "c without=y x=1")]
    assert judged(runs("a", [None], status="refused"), *entrants, fields=["against"]) == ["b", "c x=1"]


def test_several_instances_are_pairs_too_whatever_their_scale():
    entrants = [runs(name, [10**at * cost], f"day {at}") for at in range(6) for name, cost in (("a", 10), ("b", 11))]
    assert judged(*entrants, fields=("instance", "difference", "verdict"))[-3:] == [
        "all instances",
        pytest.approx(10),
        "worse",
    ]


def pairs(problem, joined=True):
    yield [[1, 2], [3, 4]] if joined else [[1], [2], [3], [4]]


@pytest.fixture(scope="module")
def race():
    entrants = [pairs, ("exhaustive", {"preset": "published"})]
    return hormiga.race(hormiga.read(STOPS, capacity=8), entrants, seeds=7, iterations=99, mechanisms=True)


def test_ones_own_method_races_ours_and_itself(race):
    assert [(row["method"], row["parameters"], row["mean"], row["verdict"]) for row in race.rows()] == [
        ("pairs", "", 22, None),
        ("pairs", "without=joined", 32, "worse"),
        ("exhaustive", "", 22, "same"),
    ]
    assert len(race.runs) == 21
    assert "worse without it" in str(race)
    assert "exhaustive has no published preset" in race.messages[0]


def test_a_race_is_saved_as_a_table_or_a_figure(race, tmp_path):
    for ending in ("csv", "svg", "png"):
        race.save(tmp_path / f"race.{ending}", language="es")
    assert [row["lost"] for row in csv.DictReader((tmp_path / "race.csv").read_text().splitlines())] == ["", "7", "0"]
    figure = ElementTree.parse(tmp_path / "race.svg")
    assert len(figure.findall("{*}circle")) == 21 + 3  # and a key for each entrant
    assert "+45.45%, peor sin él, p = 0.031" in [text.text for text in figure.findall("{*}text")]
    assert (tmp_path / "race.png").read_bytes().startswith(b"\x89PNG")
    with pytest.raises(hormiga.InputError, match=r"\.svg"):
        race.save(tmp_path / "race.pdf")


def test_a_name_stays_text_in_a_figure(tmp_path):
    hormiga.Race(tuple(runs("<b>&", [None, None], "<script>\0"))).save(tmp_path / "race.svg")
    assert "<b>&" in [text.text for text in ElementTree.parse(tmp_path / "race.svg").findall("{*}text")]


@pytest.mark.parametrize(
    ("entrants", "settings", "words"),
    [
        ([], {}, "at least one"),
        (["auto"], {"seeds": 0}, "seeds"),
        (["auto"], {"time": -1}, "time limit"),
        (["auto"], {"mechanisms": True}, "mechanism"),
        ([("ants", {"without": "magic"})], {}, "no mechanism"),
        ([lambda problem: 1, lambda problem: 2], {}, "Two methods"),
    ],
)
def test_bad_input_is_found_before_any_run(entrants, settings, words):
    with pytest.raises(hormiga.InputError, match=words):
        hormiga.race(STOPS, entrants, **settings)
