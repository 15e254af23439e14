"""The option `streets`, as the library and the command line offer it."""

import gzip
import io
import json
import math
import pickle
import runpy
from pathlib import Path

import pytest
from tests.streets.maps import STEP, Sketch

import hormiga
from hormiga import InputError
from hormiga.cli import main
from hormiga.formats.routing import address_book
from hormiga.routing.roads import straight
from hormiga.streets import mapfile, stored
from hormiga.streets.mapfile import MapFile
from hormiga.streets.steps import finish

INSTANCES = Path(__file__).parents[2] / "instances"
TOWN, BAKERY = INSTANCES / "town.osm.gz", INSTANCES / "town-bakery.csv"
ISLE = Sketch(
    "a   b\n\n\n\n\nd e c     f\n\n\n\n\n  g" + "\n" * 12 + "p q" + " " * 40 + "z",
    ab="oneway=yes",
    bc="",
    ced="",
    da="",
    ac="highway=cycleway",
    pq="",
)
MAP = ISLE.pbf()


def instance(names, **fields):
    places = [{"name": name, "lon": ISLE.at[name][0], "lat": ISLE.at[name][1]} for name in names]
    return {"places": places, **fields}


def roads_notes(problem):
    return [note for note in problem.notes if note.startswith("Roads: ")]


def test_distances_are_kilometres_and_minutes_on_the_streets():
    problem = hormiga.read(ISLE.sheet("abc"), streets=MAP)
    assert problem.distances.tolist() == [[0, 0.4, 0.9], [1.4, 0, 0.5], [0.9, 0.5, 0]]
    assert problem.durations[0, 1] == pytest.approx(0.96)
    assert (problem.speed, roads_notes(problem)) == (None, [])


def test_each_vehicle_type_travels_in_its_own_way():
    fleet = [{"profile": word} for word in ("van", "Bici de carga", "a pie", "motorbike", "hovercraft")]
    problem = hormiga.read(instance("ac", fleet=fleet), streets=MAP)
    assert [float(problem.distance(0, 1, vehicle)) for vehicle in range(5)] == [0.9, 0.64, 0.64, 0.9, 0.9]
    assert problem.travel_time(0, 1, 2) == pytest.approx(3 * problem.travel_time(0, 1, 1), rel=0.01)
    assert '"hovercraft" is not a known way to travel' in problem.notes[-1]


def test_places_that_the_roads_do_not_serve_are_named():
    problem = hormiga.read(instance("abcfgpz"), streets=MAP)
    outside, beyond, far, cut_off = roads_notes(problem)
    assert "out of reach" in outside and '"z" (4.3 km)' in outside
    assert "outside the map and far" in beyond and '"f" (0.6 km)' in beyond
    assert "far from the nearest road" in far and '"g" (0.5 km)' in far
    assert "cut off" in cut_off and '"p"' in cut_off and '"a"' not in cut_off
    assert problem.distances[0, 5:].tolist() == [math.inf, math.inf]
    result = hormiga.solve(hormiga.read(instance("abcfgpz"), streets=MAP, serve="most"), iterations=20)
    assert [stop["index"] for stop in result.to_dict()["unserved"]] == [5, 6]


@pytest.mark.parametrize(
    ("problem", "message"),
    [
        (instance("pabc"), 'Depot.*"p": its road is cut off by car from all the stops'),
        (instance("zabc"), 'does not cover.*Depot.*"z"'),
        ({"places": [{"lat": 40, "lon": 3}, {"lat": 40.1, "lon": 3}]}, "does not cover"),
        (b"x,y\n0,0\n1,1\n", "need latitudes and longitudes"),
    ],
)
def test_a_problem_that_the_map_cannot_serve_is_refused(problem, message):
    with pytest.raises(InputError, match=message):
        hormiga.read(problem, streets=MAP)


def test_a_stop_on_a_cut_off_street_near_another_is_served_from_that_and_named():
    sketch = Sketch("a b c d\n\n  p q", abc="", cd="", pq="")
    problem = hormiga.read(sketch.sheet("adp"), streets=sketch.pbf())
    assert problem.distances[0, 2] == 0.2
    assert roads_notes(problem)[0].endswith(
        'cut off by car, and so served from another road, this far away: Stop "p" (0.2 km).'
    )


def test_the_users_own_matrix_is_kept_and_an_unused_speed_is_said_to_be():
    own = hormiga.read(instance("ab", distances=[[0, 7], [7, 0]]), streets=MAP)
    assert (own.distances[0, 1], "those of your matrix" in own.notes[-1]) == (7, True)
    assert "speed was not used" in hormiga.read(instance("ab"), streets=MAP, speed=30).notes[-1]


def test_times_keep_the_problems_unit():
    assert hormiga.read(instance("ab", hour=3600, speed=30), streets=MAP).durations[0, 1] == pytest.approx(57.6)


@pytest.mark.parametrize("is_marked", [True, False])
def test_only_a_map_marked_as_invented_goes_without_credit(tmp_path, is_marked):
    data = TOWN.read_bytes() if is_marked else gzip.decompress(TOWN.read_bytes()).replace(b"hormiga-invented", b"other")
    stored.dump(finish(MapFile(io.BytesIO(data)).town()), kept := io.BytesIO())
    for streets in (data, kept.getvalue()):
        problem = hormiga.read(b"address\nCalle Horno 625\nCalle Almendro 1072\n", streets=streets)
        hormiga.solve(problem, iterations=1).save(tmp_path / "plan.geojson")
        assert (b"OpenStreetMap" in (tmp_path / "plan.geojson").read_bytes()) != is_marked


def test_an_export_follows_the_streets_and_gives_credit(tmp_path):
    result = hormiga.solve(hormiga.read(instance("ab"), streets=MAP), iterations=5)
    result.save(tmp_path / "plan.geojson")
    text = (tmp_path / "plan.geojson").read_text(encoding="utf-8")
    line = [
        [round(axis / STEP) for axis in point] for point in json.loads(text)["features"][0]["geometry"]["coordinates"]
    ]
    assert [4, -5] in line and [0, -5] in line
    assert "OpenStreetMap" in text
    assert pickle.loads(pickle.dumps(result.problem)).roads == result.problem.roads


def test_the_commands_solve_check_and_convert(tmp_path, capsys):
    stops, streets, plan, whole = (
        str(tmp_path / name) for name in ("stops.csv", "isle.osm.pbf", "plan.json", "all.json")
    )
    Path(stops).write_bytes(ISLE.sheet("abc"))
    Path(streets).write_bytes(MAP)
    assert main(["solve", stops, "--streets", streets, "--iterations", "5", "-o", plan]) == 0
    assert json.loads(Path(plan).read_bytes())["cost"] == pytest.approx(1.8)
    assert main(["check", stops, plan]) == main(["convert", stops, "--streets", streets, "-o", whole]) == 0
    Path(streets).unlink()
    assert main(["check", whole, plan]) == 0
    assert main(["solve", stops, "--streets", stops]) == 2
    assert "not a street map" in capsys.readouterr().err


def test_the_invented_town_is_what_its_script_writes():
    files = runpy.run_path(str(INSTANCES / "town.py"))["files"]()
    assert files == {TOWN.name: gzip.decompress(TOWN.read_bytes()).decode(), BAKERY.name: BAKERY.read_bytes().decode()}


def test_a_sheet_of_addresses_is_placed_and_solved():
    problem = hormiga.read(BAKERY, streets=TOWN, capacity=60)
    assert (problem.size, [note for note in problem.notes if "doubt" in note]) == (48, [])
    assert hormiga.solve(problem, iterations=50).status == "feasible"


def test_a_large_map_is_cut_to_the_town_that_the_addresses_name(monkeypatch):
    monkeypatch.setattr(mapfile, "WHOLE_BYTES", 10)
    sheet = b"name,address,town\nA,Calle Horno 625,Villa Hormiga\nB,Calle Horno 825,Villa Hormiga\n"
    assert hormiga.read(sheet, streets=TOWN).distances[0, 1] == pytest.approx(0.35, abs=0.02)


def test_the_address_book_outranks_the_map_and_is_enough_alone():
    sheet = b"name,address\nA,Calle Horno 625\nB,Casa de Ana\n"
    book = b"address;lat;lon\nCasa de Ana;-25,3190;-57,5450\n625 calle horno;-25,3180;-57,5500\n"
    assert address_book.read(book + b"Total;-50,637;-115,095\n") == address_book.read(book)
    for options in ({}, {"streets": TOWN}):
        assert hormiga.read(sheet, address_book=book, **options).coordinates.tolist() == [
            [-57.55, -25.318],
            [-57.545, -25.319],
        ]
    with pytest.raises(InputError, match="Casa de Ana"):
        hormiga.read(sheet, streets=TOWN)
    with pytest.raises(InputError, match="Line 2: Give an address, a lat"):
        hormiga.read(sheet, address_book=b"address,lat,lon\nCasa de Ana,95,0\n")


def test_without_a_map_distances_are_said_to_be_straight_and_a_pace_may_be_chosen():
    problem = hormiga.read(ISLE.sheet("abc"))
    assert ["straight lines, so times are rough" in note for note in roads_notes(problem)] == [True]
    assert (problem.speed, straight.pace_of(problem), straight.suited_pace(problem)) == (40, None, "town")
    paced = straight.with_pace(problem, "country")
    assert (straight.pace_of(paced), paced.notes) == ("country", problem.notes)
    assert straight.suited_pace(hormiga.read(b"lat,lon\n40,3\n40.3,3\n40,3.3\n")) == "country"
    assert straight.with_pace(measured := hormiga.read(ISLE.sheet("abc"), streets=MAP), "town") is measured
