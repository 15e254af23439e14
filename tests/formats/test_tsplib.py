"""TSPLIB and its descendants."""

import math

import numpy as np
import pytest

import hormiga
from hormiga.documents import write_problem
from hormiga.routing.problem import Family, VehicleType

pytestmark = pytest.mark.pyodide

CVRP = """NAME : tiny
TYPE : CVRP
DIMENSION : 4
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 10
NODE_COORD_SECTION
1 0 0
2 3 4
3 1.5 2
4 -6 8
DEMAND_SECTION
1 0
2 4
3 5.5
4 6
DEPOT_SECTION
1
-1
EOF
"""
MATRIX = np.array([[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]])


def read(text, **options):
    return hormiga.read(text.encode(), **options)


def adding(lines, to=CVRP):
    return to.replace("EOF", f"{lines}\nEOF")


def tour(kind, *points):
    rows = "\n".join(f"{number} {point}" for number, point in enumerate(points, 1))
    return f"TYPE: TSP\nDIMENSION: {len(points)}\nEDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n{rows}\nEOF"


def explicit(layout, numbers):
    return f"DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION\n{numbers}"


def test_a_cvrp():
    problem = read(CVRP)
    assert (problem.name, problem.ids, problem.fleet) == ("tiny", ("1", "2", "3", "4"), (VehicleType(capacity=10),))
    assert problem.demand.tolist() == [0, 4, 5.5, 6]
    assert problem.distance(0, [1, 2, 3]).tolist() == [5, 3, 10]  # 2.5 rounds up


@pytest.mark.parametrize(
    ("kind", "other", "expected"),
    [
        ("EUC_2D", "1 1", 1),
        ("CEIL_2D", "1 1", 2),
        ("EXACT_2D", "1 1", math.sqrt(2)),
        ("MAN_2D", "3.2 -4", 7),
        ("MAX_2D", "3.2 -4", 4),
        ("ATT", "30 40", 16),
        ("GEO", "0 1.30", 167),
        ("EUC_3D", "2 3 6", 7),
        ("MAN_3D", "2 3 6", 11),
        ("MAX_3D", "2 3 6", 6),
    ],
)
def test_distance_types(kind, other, expected):
    problem = read(tour(kind, "0 0 0" if "3D" in kind else "0 0", other))
    assert problem.distance(0, 1) == pytest.approx(expected)
    assert problem.fleet == (VehicleType(count=1),)


@pytest.mark.parametrize(
    ("layout", "numbers"),
    [
        ("FULL_MATRIX", "9999 1 2 3 1 9999\n4 5 2 4 9999 6 3\n5 6 9999"),
        ("UPPER_ROW", "1 2 3 4 5 6"),
        ("LOWER_ROW", "1 2 4 3 5 6"),
        ("UPPER_COL", "1 2 4 3 5 6"),
        ("LOWER_COL", "1 2 3 4 5 6"),
        ("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
        ("UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
        ("LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
    ],
)
def test_matrix_layouts(layout, numbers):
    assert read(explicit(layout, numbers)).distance_matrix().tolist() == MATRIX.tolist()


def test_a_matrix_is_never_rounded():
    assert read(explicit("UPPER_ROW", "1.25 2 3 4 5 6")).distance(1, 0) == 1.25


@pytest.mark.parametrize(
    "text",
    [
        CVRP.replace("_SECTION", "_SECTION :"),
        CVRP.replace("_SECTION", "_SECTION:"),
        adding("CAPACITY: 10", CVRP.replace("CAPACITY : 10\n", "")),
        adding("DIMENSION: 4", CVRP.replace("DIMENSION : 4\n", "")),
        CVRP.replace("CAPACITY : 10\n", "") + "CAPACITY : 10",
        CVRP.replace("-1\nEOF\n", ""),
        CVRP.replace(" ", " \t").replace("\n", " \r\n\r\n"),
        CVRP.lower(),
        CVRP.replace(".5", ",5"),
        CVRP.replace("2 3 4", "0002 3e0 0.4E+01"),
        CVRP.replace("2 4\n3 5.5", "3 5.5\n2 4"),
        "COMMENT : one, 1,234\nCOMMENT: two\n" + CVRP.replace("CVRP", "CVRP (by someone)"),
    ],
)
def test_ways_of_writing_the_same_file(text):
    assert write_problem(read(text)) == write_problem(read(CVRP))


def test_an_unknown_header_key_is_named():
    assert "COLOUR" in read("COLOUR : red\n" + CVRP).notes[0]


def test_families_are_consecutive_blocks_with_plain_distances():
    problem = read(adding("FAMILY_SECTION\n2 2\n1 1\n2 1", tour("GEO", "0 0", "1 1", "2 2", "3 3")))
    assert problem.families == (Family((1,), 1, "1"), Family((2, 3), 1, "2"))
    assert problem.distance(0, 1) == math.sqrt(2)


SETS = CVRP[: CVRP.index("DEMAND")] + "VEHICLES: 1\nGVRP_SET_SECTION\n1 2 4 -1\n2 3 -1\nDEMAND_SECTION\n1 7\n2 8\nEOF"


def test_generalised_sets_share_a_demand_and_leave_the_fleet_free():
    problem = read(SETS)
    assert [family.members for family in problem.families] == [(1, 3), (2,)]
    assert (problem.demand.tolist(), problem.fleet[0].count) == ([0, 7, 8, 7], None)
    assert "VEHICLES 1" in problem.notes[0]
    assert read(SETS, vehicles=1).fleet[0].count == 1


def test_exclusive_groups():
    assert read(adding("MUTUALLY_EXCLUSIVE_GROUP_SECTION\n1 2 4")).families == (Family((1, 3), 1, "1"),)


def test_a_generalised_tour_has_no_depot():
    problem = read(adding("GTSP_SET_SECTION:\n1 1\n3 -1\n2 2 -1", tour("EUC_2D", "0 0", "0 5", "0 9")))
    assert problem.depots == ()
    assert hormiga.check(problem, {"routes": [[2, 1]]}).cost == 8


def test_mixed_fleets_depots_windows_and_prizes():
    extras = (
        "VEHICLES: 3\nVEHICLES_MAX_DURATION: 90\nSERVICE_TIME: 2\nCAPACITY_SECTION\n1 5\n2 5\n3 20\n"
        "VEHICLES_DEPOT_SECTION\n1 1\n2 1\n3 4\nVEHICLES_FIXED_COST_SECTION\n1 0\n2 0\n3 7\n"
        "TIME_WINDOW_SECTION\n1 0 99\n2 5 9\n3 0 50\n4 0 99\nPRIZE_SECTION\n1 0\n2 0\n3 12\n4 0"
    )
    problem = read(adding(extras, CVRP.replace("1\n-1", "1\n4")))
    small, large = problem.fleet
    assert small == VehicleType(count=2, capacity=5, shift=90)
    assert large == VehicleType(count=1, capacity=20, depot=3, fixed_cost=7, shift=90)
    assert (problem.open[1], problem.close[1], problem.service[1]) == (5, 9, 2)
    assert problem.optional.tolist() == [False, False, True, False]


def test_distance_limits_count_service_when_there_is_any():
    assert read(adding("DISTANCE: 30")).fleet[0].max_distance == 30
    assert read(adding("DISTANCE: 30\nSERVICE_TIME: 1")).fleet[0].shift == 30


@pytest.mark.parametrize(
    ("text", "line", "says"),
    [
        (CVRP.replace("CVRP", "SOP"), 2, "TYPE SOP is not supported"),
        (CVRP.replace("EUC_2D", "XRAY1"), 4, "XRAY1 is not supported"),
        (explicit("DIAGONAL", "1"), 3, "DIAGONAL is not supported"),
        (adding("DRAFT_LIMIT_SECTION\n1 0"), 19, "DRAFT_LIMIT_SECTION is not supported"),
        (adding("FIXED_EDGES_SECTION:\n1 2"), 19, "FIXED_EDGES_SECTION is not supported"),
        (adding("VEHICLES_MAX_OVERTIME: 2"), 19, "VEHICLES_MAX_OVERTIME is not supported"),
        (adding("CAPACITY: 11"), 19, "already given on line 5"),
        (adding("DEPOT_SECTION\n1"), 19, "already given on line 16"),
        (CVRP.replace(": 4", ": 999999999999"), 3, "the limit is 20000"),
        (CVRP.replace(": 4", ": 5"), 6, "has 4 rows, but there are 5"),
        (CVRP.replace(": 4", ": -4"), 3, "whole number"),
        (CVRP.replace(": 10", ": 0"), 5, "above 0"),
        (CVRP.replace("2 3 4", "2 NaN 4"), 8, '"NaN"'),
        (CVRP.replace("2 3 4", "2 1e999 4"), 8, "finite"),
        (CVRP.replace("2 3 4", "2 3"), 8, "expected 3 values"),
        (CVRP.replace("2 3 4", "2 3 4 5"), 8, "expected 3 values"),
        (CVRP.replace("2 3 4", "1 3 4"), 8, "already used on line 7"),
        (CVRP.replace("2 3 4", "2 1,234 4"), 8, "decimals or thousands"),
        (CVRP.replace("2 3 4", "two 3 4"), 8, '"two 3 4"'),
        (CVRP.replace("4 6\n", "4 -6\n"), 15, "negative"),
        (CVRP.replace("4 6\n", "9 6\n"), 15, "no node 9"),
        (CVRP.replace("1\n-1", "-1"), 16, "names no depot"),
        (CVRP[: CVRP.index("DEMAND")], None, "no DEMAND_SECTION"),
        (CVRP.replace("CAPACITY : 10\n", ""), None, "no CAPACITY"),
        (CVRP.replace("EDGE_WEIGHT_TYPE : EUC_2D\n", ""), None, "no EDGE_WEIGHT_TYPE"),
        (CVRP.replace("CVRP", "CVRPTW"), None, "no TIME_WINDOW_SECTION"),
        (adding("EDGE_WEIGHT_SECTION\n1"), 19, "Write EXPLICIT"),
        (adding("TIME_WINDOW_SECTION\n1 0 9\n2 8 3\n3 0 9\n4 0 9"), 21, "before it opens"),
        (explicit("UPPER_ROW", "1 2 3 4 5"), 4, "needs 6 numbers"),
        (explicit("UPPER_ROW", "1 2 3\n4 -5 6"), 6, "negative"),
        (explicit("UPPER_ROW", "1 2 3\n4 inf 6"), 6, "finite"),
        (explicit("FULL_MATRIX", "1").replace(": 4", ": 20000"), 4, "needs 400000000 numbers"),
        (adding("FAMILY_SECTION\n1 1\n2 1"), 20, "Make them agree"),
        (SETS.replace("2 3 -1", "2 3 4 -1"), 14, "already in a set"),
        (SETS.replace("1 2 4 -1", "1 2 -1"), 12, "node 4 is in no set"),
        (SETS.replace("2 8", "5 8"), 17, "no set 5"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 40 else "",
)
def test_a_fault_is_named_with_its_line(text, line, says):
    with pytest.raises(hormiga.InputError) as caught:
        read(text)
    assert says in caught.value.message
    assert caught.value.line == line
    assert caught.value.message.es != caught.value.message
