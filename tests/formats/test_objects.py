"""A program's own data gives the problem that the same sheet or document would."""

import datetime
import io
import math
from collections import namedtuple

import numpy as np
import pandas as pd
import pytest

import hormiga
from hormiga.catalogue.fingerprint import fingerprint

SHEET = "name,x,y,demand\nDepot,0,0,\nŁódź,1.234,0,4\nB; C,5,2,4\n"
ROWS = [
    {"name": "Depot", "x": 0, "y": 0},
    {"name": "Łódź", "x": 1.234, "y": np.int64(0), "demand": 4},
    {"name": "B; C", "x": np.float32(5), "y": 2, "demand": 4.0},
]
FRAME = pd.DataFrame(ROWS)
MATRIX = np.array([[0, 1, 9, 9], [9, 0, 2, 9], [9, 9, 0, 3], [4, 9, 9, 0]])
NAMES = ["Hub", "A", "B", "C"]


class Polars:
    columns = tuple(FRAME)

    def to_dicts(self):
        return ROWS


TABLES = {
    "rows": lambda: ROWS,
    "frame": lambda: FRAME,
    "nullable": FRAME.convert_dtypes,
    "indexed": lambda: FRAME.set_index("name"),
    "filtered": lambda: FRAME.set_axis([7, 3, 20]),
    "columns": lambda: {name: FRAME[name].to_numpy() for name in FRAME},
    "records": lambda: FRAME.to_records(index=False),
    "tuples": lambda: [namedtuple("Stop", FRAME.columns)(*row) for row in FRAME.values],
    "lists": lambda: [list(FRAME), *FRAME.values.tolist()],
    "polars": Polars,
    "iterator": lambda: iter(ROWS),
    "to_dict": FRAME.to_dict,
    "text": lambda: io.StringIO(SHEET),
    "binary": lambda: io.BytesIO(SHEET.encode()),
}


def cost(problem):
    return hormiga.solve(problem, method="exhaustive").cost


@pytest.mark.parametrize("shape", TABLES)
def test_a_table_in_any_shape_is_the_same_problem(shape):
    problem, wanted = hormiga.read(TABLES[shape](), capacity=4), hormiga.read(SHEET.encode(), capacity=4, decimal=".")
    assert (fingerprint(problem), problem.names) == (fingerprint(wanted), wanted.names)
    assert not problem.columns


def test_times_and_lengths_of_time_keep_their_meaning():
    frame = FRAME.assign(open=datetime.time(8, 30), close="17:00", service=pd.to_timedelta([None, 90, 5], "min"))
    problem = hormiga.read(frame, speed=30)
    assert (problem.open[1], problem.close[1], problem.service.tolist()) == (510, 1020, [0, 90, 5])


def test_a_frame_of_courses():
    frame = pd.DataFrame({"id": ["A", "B", "C"], "credits": [3, 4, 5], "prerequisites": [[], None, ["A", "B"]]})
    assert hormiga.read(frame, terms=2).courses[2].prerequisites == ((0,), (1,))


@pytest.mark.parametrize(
    "matrix",
    [
        MATRIX,
        MATRIX.tolist(),
        {"distances": MATRIX},
        pd.DataFrame(MATRIX),
        pd.DataFrame(MATRIX, NAMES, NAMES)[NAMES[::-1]],
    ],
)
def test_a_matrix_alone_is_a_problem(matrix):
    problem = hormiga.read(matrix)
    assert problem.distances.tolist() == MATRIX.tolist()
    assert cost(problem) == 10
    assert "depot" in problem.notes[0]


@pytest.mark.parametrize("gap", [math.inf, None])
def test_a_gap_in_a_matrix_is_no_road(gap):
    assert hormiga.read([[0, gap, 1], [1, 0, 1], [1, 1, 0]]).distances[0, 1] == math.inf


def test_a_blank_in_a_frame_or_a_masked_cell_is_no_road():
    for matrix in (pd.DataFrame(MATRIX, NAMES).replace(9, math.nan), np.ma.masked_equal(MATRIX, 9)):
        assert hormiga.read(matrix).distances.tolist() == np.where(MATRIX == 9, math.inf, MATRIX).tolist()


def test_a_buffer_that_has_just_been_written_is_read_from_its_start():
    FRAME.to_excel(buffer := io.BytesIO(), index=False)
    assert hormiga.read(buffer).size == 3


def test_a_dict_has_the_fields_of_instance_json():
    places = pd.DataFrame({"id": NAMES, "demand": [0, 1, 1, 1], "close": math.inf})
    shuffled = pd.DataFrame(MATRIX, NAMES, NAMES).iloc[::-1, ::-1]
    for matrix in (MATRIX, shuffled):
        problem = hormiga.read({"places": places, "distances": matrix, "fleet": [{"capacity": np.int64(2)}]})
        assert (problem.distances.tolist(), problem.fleet[0].capacity) == (MATRIX.tolist(), 2)


def test_further_files_may_be_data_too():
    places = [{"name": name, "x": at, "y": 0} for at, name in enumerate(NAMES)]
    vans = pd.DataFrame({"name": ["Van"], "count": [1], "capacity": [9]})
    for matrix in (MATRIX, pd.DataFrame(MATRIX, NAMES, NAMES).iloc[::-1]):
        problem = hormiga.read(places, distances=matrix, fleet=vans)
        assert (cost(problem), problem.fleet[0].count) == (10, 1)


def test_an_open_file_gives_its_name_and_stays_open(tmp_path):
    (tmp_path / "monday.csv").write_text(SHEET, encoding="utf-16")
    with open(tmp_path / "monday.csv", encoding="utf-16") as file:
        assert (hormiga.read(file).name, file.closed) == ("monday", False)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (np.ones((5, 2)), "5 x 2.*coordinates"),
        (-MATRIX, "row 1, column 2"),
        (MATRIX * math.nan, "nan"),
        ({"places": [{}, {}], "distances": MATRIX}, "2 rows of 2"),
        ({"places": [{"id": "X"}], "distances": pd.DataFrame(MATRIX, NAMES, NAMES)}, "labels"),
        ({"places": [{"x": 0, "y": 0}, {"x": 1, "y": 1, "demand": math.inf}]}, "demand"),
        ({"coordinates": np.ones((5, 2))}, "Name their columns"),
        ({"x": [1, 2], "y": [1]}, "differ in length"),
        (FRAME.assign(demand=[0, math.inf, 1]), "Line 3"),
        (FRAME.assign(x=[0, 1, "far"]), "Line 4"),
        ([], "empty"),
    ],
)
def test_bad_data_is_named(data, words):
    with pytest.raises(hormiga.InputError, match=words):
        hormiga.read(data)
