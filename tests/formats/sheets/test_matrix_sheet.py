import math

import pytest

import hormiga
from hormiga import InputError
from hormiga.formats.tables.writing import write_xlsx

STOPS = b"name,demand\nDepot\nCaf\xc3\xa9,1\nSchool,2\n"
GRID = ",School,depot,CAFE\nCAFE,2.5,1.125,0\ndepot,,0,1.5\nSchool,0,3.75,4\n"
EXPECTED = [[0, 1.5, math.inf], [1.125, 0, 2.5], [3.75, 4, 0]]
FORMS = {
    "a grid in another order": GRID,
    "semicolons under a title": "Road km\n\n" + GRID.replace(",", ";").replace(".", ","),
    "no corner cell": GRID[1:],
    "a word for no road": GRID.replace(",,0", ",n/a,0"),
    "spare places": GRID + "Elsewhere,1,1,1\n",
    "no names": "0,1.5,\n1.125,0,2.5\n3.75,4,0\n",
    "metres": "km (m),Depot,Café,School\nDepot,0,1500,\nCafé,1125,0,2500\nSchool,3750,4000,0\n",
    "a list": "from,to,km\nDepot,Café,1.5\nCafé,Depot,1.125\nCafé,School,2.5\nSchool,Depot,3.75\nSchool,Café,4\n",
}


@pytest.mark.parametrize("text", FORMS.values(), ids=FORMS)
def test_a_matrix_is_matched_by_name_asymmetric_and_unrounded(text):
    problem = hormiga.read(STOPS, distances=text.encode())
    assert problem.distance_matrix().tolist() == EXPECTED
    assert any("no road: 1" in note for note in problem.notes)


def test_a_plan_avoids_a_missing_road():
    result = hormiga.solve(hormiga.read(STOPS, distances=GRID.encode()), method="exhaustive", iterations=1)
    assert (result.plan.routes[0].stops, result.cost) == ((1, 2), 7.75)


def test_a_workbook_holds_its_matrices_and_vehicles_as_sheets():
    names = ["Depot", "Shop"]
    problem = hormiga.read(
        write_xlsx(
            {
                "Tiempos": [[None, *names], ["Depot", 0, "1:05"], ["Shop", 12.5, 0]],
                "Paradas": [["nombre"], ["Depot"], ["Shop"]],
                "Distancias": [[None, *names], ["Depot", 0, 1.234], ["Shop", 2, 0]],
                "Flota": [["cantidad", "capacidad"], [3, 40]],
            }
        )
    )
    assert (problem.distances.tolist(), problem.durations.tolist()) == ([[0, 1.234], [2, 0]], [[0, 65], [12.5, 0]])
    assert (problem.fleet[0].count, problem.fleet[0].capacity) == (3, 40)


def test_a_half_filled_matrix_is_mirrored_and_says_so():
    problem = hormiga.read(STOPS, distances=",Depot,Café,School\nDepot,0\nCafé,1,0\nSchool,2,3,0\n".encode())
    assert problem.distances.tolist() == [[0, 1, 2], [1, 0, 3], [2, 3, 0]]
    assert any("same both ways" in note for note in problem.notes)


def test_stops_at_one_address_share_a_row():
    problem = hormiga.read(b"name,demand\nDepot\nMall,1\nMall,2\n", distances=b",Depot,Mall\nDepot,0,4\nMall,5,\n")
    assert problem.distances.tolist() == [[0, 4, 4], [5, 0, 0], [5, 0, 0]]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("School", "Escuela", '"School" needs a row and a column'),
        ("3.75", "-3", "Line 4: .*negative"),
        ("3.75", "far", 'Line 4: .*"far" is not a number'),
        ("3.75,4", "3.75,4,9", "Line 4: there are more cells than names"),
        ("School,0,3.75,4\n", "School,0,3.75,4\nSchool,0,1,1\n", "appears twice"),
    ],
)
def test_a_faulty_matrix_is_refused(old, new, message):
    with pytest.raises(InputError, match=f"Distance matrix: .*{message}"):
        hormiga.read(STOPS, distances=GRID.replace(old, new).encode())


def test_units_that_contradict_the_map_are_doubted():
    stops, matrix = b"name,lat,lon\nDepot,40,-3\nShop,40.1,-3\n", b",Depot,Shop\nDepot,0,14000\nShop,14000,0\n"
    notes = " ".join(hormiga.read(stops, distances=matrix, durations=matrix).notes)
    assert "look like metres" in notes
    assert "look like seconds" in notes


def test_a_belgian_pair_gives_distances_and_times(benchmarks):
    km, time = (benchmarks / f"routing/road/belgium-road-{unit}-n50-k10.vrp" for unit in ("km", "time"))
    problem = hormiga.read(km, durations=time)
    assert "asymmetric" in problem.features
    assert (problem.distances % 1).any()
    assert problem.durations * 60 == pytest.approx(hormiga.read(time).distance_matrix())


FULL = [[0, 10, 2, 30], [10, 0, 9, 13], [2, 9, 0, 25], [30, 13, 25, 0]]
NAMES = ["Depot", "Mill", "Forge", "Dairy"]


def grid(header, label, keep=lambda row, column: True, hole="", last=False):
    rows = [[value if keep(r, c) else hole for c, value in enumerate(row)] for r, row in enumerate(FULL)]
    rows = [[*row, name] if last else [name, *row] for name, row in zip(label, rows, strict=True)] if label else rows
    return "\n".join(",".join(map(str, row)) for row in [header] * bool(header) + rows).encode()


GRIDS = {
    "both edges": grid(["", *NAMES], NAMES),
    "a title": b"Road distances\n" + grid(["from / to", *NAMES], NAMES),
    "names above": grid(NAMES, None),
    "names at the left": grid(None, NAMES),
    "names in the last column": grid([*NAMES, "name"], NAMES, last=True),
    "names in the last column alone": grid(None, NAMES, last=True),
    "numbers above": grid(range(4), None),
    "numbers above, names at the left": grid(["", *range(4)], NAMES),
    "names above, numbers at the left": grid(["", *NAMES], range(4)),
    "numbers from 1": grid(["", *range(1, 5)], range(1, 5)),
    "no labels": grid(None, None),
    "zeros below": grid(["", *NAMES], NAMES, lambda row, column: row < column, 0),
    "zeros above, no labels": grid(None, None, lambda row, column: row > column, 0),
    "a lower triangle": grid(["", *NAMES], NAMES, lambda row, column: row >= column),
    "a lower triangle, names at the left": grid(None, NAMES, lambda row, column: row >= column),
    "dashes above and on the diagonal": grid(["", *NAMES], NAMES, lambda row, column: row > column, "-"),
    "each pair once": b"Origem,Destino,Km\nDepot,Mill,10\nForge,Depot,2\nDepot,Dairy,30\nMill,Forge,9\nDairy,Mill,13\n"
    b"Forge,Dairy,25\n",
}


@pytest.mark.parametrize("data", GRIDS.values(), ids=GRIDS)
def test_a_matrix_in_any_layout_is_read_beside_its_stops_or_alone(data):
    assert hormiga.read("\n".join(["name", *NAMES]).encode(), distances=data).distances.tolist() == FULL
    assert hormiga.read(data).distances.tolist() == FULL


@pytest.mark.parametrize("header", ["node", "Location ID", "Solmu"])
def test_rows_are_matched_by_their_ids_whatever_the_header(header):
    problem = hormiga.read(f"{header},x,y\n0,0,0\n3,1,1\n1,2,2\n".encode(), distances=grid(["", *range(4)], range(4)))
    assert (problem.ids, problem.distances[0].tolist()) == (("0", "3", "1"), [0, 30, 10])


def test_matching_by_position_and_free_roads_are_never_silent():
    assert "order of the stops" in " ".join(
        hormiga.read(b"x,y\n0,0\n1,1\n2,2\n3,3\n", distances=GRIDS["numbers from 1"]).notes
    )
    with pytest.raises(InputError, match="4 rows with no names, and there are 3 places"):
        hormiga.read(b"x,y\n0,0\n1,1\n2,2\n", distances=GRIDS["numbers above"])
    assert "Zeros between two places" in " ".join(hormiga.read(GRIDS["both edges"].replace(b"9", b"0", 1)).notes)


@pytest.mark.parametrize("header", ["from,to,km", "node1,node2,weight"])
def test_a_list_that_repeats_a_pair_is_still_mirrored(header):
    roads = f"{header}\nYard,A,6\nA,Yard,6\nYard,B,20\nB,A,5\n".encode()
    assert hormiga.read(b"name\nYard\nA\nB", distances=roads).distances.tolist() == [[0, 6, 20], [6, 0, 5], [20, 5, 0]]


@pytest.mark.parametrize("spelling", ["YARD", "Yard.", "Yárd"])
def test_a_list_keeps_a_road_whose_place_is_spelled_another_way(spelling):
    roads = f"from,to,distance\n{spelling},A,6\nYard,a,7\nA,a,2\n".encode()
    problem = hormiga.read(b"name\nYard\nA\na\n", distances=roads)
    assert problem.distances.tolist() == [[0, 6, 7], [6, 0, 2], [7, 2, 0]]
