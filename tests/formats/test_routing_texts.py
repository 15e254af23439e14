"""The Solomon, Cordeau and DIMACS readers."""

import math
from pathlib import Path

import pytest

import hormiga
from hormiga.routing.problem import VehicleType

pytestmark = pytest.mark.pyodide

SAMPLES = Path(__file__).with_name("routing_samples")
SOLOMON, CORDEAU, DIMACS = ((SAMPLES / f"{name}.txt").read_text() for name in ("solomon", "cordeau", "dimacs"))


def read(text, **options):
    return hormiga.read(text.encode(), **options)


def test_solomon():
    problem = read(SOLOMON)
    assert (problem.name, problem.fleet) == ("T1", (VehicleType(count=3, capacity=50),))
    assert [values[1] for values in (problem.demand, problem.open, problem.close, problem.service)] == [10, 20, 30, 5]
    assert problem.distance(0, 1) == math.sqrt(2)
    assert read(SOLOMON, rounding="trunc1").travel_time(0, 1) == 1.4


def test_cordeau_puts_its_depots_last():
    problem = read(CORDEAU)
    assert problem.fleet == (VehicleType("", 4, 80, 2), VehicleType("", 4, 60, 3, shift=50))
    assert (problem.demand.tolist(), problem.service[0]) == ([7, 9, 0, 0], 2)


def test_cordeau_with_windows():
    problem = read("4 1 1 1\n0 80\n0 0 0 0 0 0 0 0 99\n1 3 4 2 7 1 1 1 10 20\n")
    assert (problem.depots, problem.open.tolist(), problem.close.tolist()) == ((0,), [0, 10], [99, 20])


@pytest.mark.parametrize("text", [DIMACS, DIMACS.replace("\n", " "), DIMACS.replace(" ", "\n")])
def test_dimacs_is_split_and_rounded_however_it_wraps(text):
    problem = read(text)
    assert (problem.split, problem.demand.tolist(), problem.fleet) == (True, [0, 15, 4], (VehicleType(capacity=10),))
    assert problem.distance(0, [1, 2]).tolist() == [1, 10]


@pytest.mark.parametrize(
    ("text", "line", "says"),
    [
        (SOLOMON.replace("  3  ", ""), 3, "NUMBER and CAPACITY"),
        (SOLOMON.replace(" 50", " 0"), 5, "above 0"),
        (SOLOMON[: SOLOMON.index("    0 ")], 8, "no rows follow"),
        (SOLOMON[:-3], 12, "expected 7 values"),
        (SOLOMON.replace("2.5", "nan"), 12, "finite"),
        (SOLOMON.replace("2.5", "-2"), 12, "negative"),
        (SOLOMON.replace("20      30", "30      20"), 11, "before it opens"),
        (SOLOMON.replace("    2      4", "    1      4"), 12, "already used on line 11"),
        (CORDEAU.replace("2 4 2 2", "1 4 2 2"), 1, "PVRP"),
        (CORDEAU.replace("2 4 2 2", "2 4 3 2"), 1, "Check the counts"),
        (CORDEAU.replace("2 4 2 2", "2 4 2000000000 2"), 1, "the limit is 20000"),
        (CORDEAU.replace("2 6 8 0 9 1 2 1 2", "2 6 8"), 5, "expected 5 values"),
        ("3 10\n1 2 3\n0 0\n1 1\n", 4, "holds 13 numbers"),
        ("3000000000 10\n1 2 3\n", 1, "the limit is 20000"),
        (DIMACS.replace("15", "-15"), 2, "negative"),
        (DIMACS.replace("6 8", "6 x"), 5, '"x"'),
        (DIMACS.replace("2 10", "2 0"), 1, "above 0"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value and len(value) < 40 else "",
)
def test_a_fault_is_named_with_its_line(text, line, says):
    with pytest.raises(hormiga.InputError) as caught:
        read(text)
    assert says in caught.value.message
    assert caught.value.line == line
