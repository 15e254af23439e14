"""What the command line says of a real day: columns, doubts, unserved stops, breaks, maps and changes."""

import json
import shutil
from pathlib import Path

import pytest

INSTANCES = Path(__file__).parents[2] / "instances"
EXACT = "--method exhaustive"
SHEET = "name,type,x,y,Boxes,phone\nHub,depot,0,0,,\nA,,3,0,4,555-0101\nB,,5,0,4,555-0102\n"


def test_a_day_that_does_not_fit_exits_0_and_says_what_is_left_out_and_why(hormiga):
    line = f"solve stops.csv --vehicles 1 --capacity 12 --serve most {EXACT}"
    ran, result = hormiga(f"{line} -o plan.json"), hormiga(f"{line} --json").json
    assert (ran.code, result["status"], [stop["id"] for stop in result["unserved"]]) == (0, "feasible", ["D"])
    assert f"- D: {result['unserved'][0]['reason']}" in ran.out
    checked = hormiga("check stops.csv plan.json")
    assert (checked.code, "1 stop unserved" in checked.out, "- D: " in checked.out) == (0, True, True)
    assert hormiga("check stops.csv plan.json --serve all").code == 1


def test_vrooms_answer_leaves_out_what_does_not_fit_and_is_checked_so(hormiga):
    jobs = [{"id": id, "location_index": id, "delivery": [1]} for id in (1, 2)]
    vehicles = [{"id": 7, "start_index": 0, "end_index": 0, "capacity": [1]}]
    matrices = {"car": {"durations": [[0, 60, 90], [60, 0, 60], [90, 60, 0]]}}
    Path("in.json").write_text(json.dumps({"jobs": jobs, "vehicles": vehicles, "matrices": matrices}))
    printed = hormiga(f"solve in.json --format vroom {EXACT}")
    assert (printed.code, [job["id"] for job in printed.json["unassigned"]]) == (0, [2])
    assert hormiga(f"solve in.json --format vroom {EXACT} -o answer.json").code == 0
    assert "driving 120 s" in hormiga("check in.json answer.json").out


def test_the_verdict_names_the_rules_checked_and_the_columns_that_were_not(hormiga):
    Path("day.csv").write_text(SHEET)
    out = hormiga(f"solve day.csv --capacity 4 {EXACT}").out
    assert '"Boxes" as demand' in out
    assert "Checked: every required stop served, vehicle capacities." in out
    assert 'not checked: "phone".' in out
    assert {"header": "phone", "field": None} in hormiga(f"solve day.csv {EXACT} --json").json["columns"]


def test_a_doubt_is_a_warning_or_with_strict_an_error(hormiga):
    Path("day.csv").write_text(SHEET)
    assert "Warning: " in hormiga(f"solve day.csv {EXACT}").out
    assert [hormiga(f"solve day.csv --strict {EXACT} {flags}").code for flags in ("", "--capacity 9")] == [2, 0]


def test_a_mapping_is_taken_from_its_file_or_from_a_result(hormiga):
    Path("day.csv").write_text(SHEET.replace("Boxes", "Q7"))
    Path("saved.json").write_text('{"demand": "Q7"}')
    line = f"solve day.csv --capacity 4 {EXACT} --json"
    assert hormiga(f"{line} --columns saved.json -o plan.json").json["vehicles"] == 2
    assert hormiga(f"{line} --columns plan.json").json["vehicles"] == 2
    assert hormiga(f"{line} --columns saved.json --column demand=").json["vehicles"] == 1


@pytest.mark.parametrize("flag", ["--fleet", "--distances", "--durations", "--columns", "--address-book"])
def test_an_error_in_a_further_file_names_that_file(hormiga, flag):
    Path("other.csv").write_text("name,count,capacity\nVan,two,5\n")
    ran = hormiga(f"solve stops.csv {flag} other.csv")
    assert (ran.code, ran.err.startswith("other.csv: "), "stops.csv" in ran.err) == (2, True, False)


def test_the_table_shows_each_load_and_breaks_and_reloads_in_their_places(hormiga):
    Path("day.csv").write_text("name,type,x,y,demand:kg,demand:pallets\nHub,depot,0,0,,\nA,,60,0,9,2\nB,,0,60,7,2\n")
    header = "name,count,capacity:kg,capacity:pallets,trips,reload,open,break,break window"
    Path("van.csv").write_text(f"{header}\nVan,1,50,2,2,10,08:00,30,08:30-08:30\n")
    Path("plan.sol").write_text("Route #1: 1 0 2\n")
    out = hormiga("solve day.csv --fleet van.csv --speed 60 --start plan.sol --iterations 1").out
    assert "Load kg  Load pallets" in out
    assert out.index("08:30 [break") < out.index(" A,") < out.index("[reload]") < out.index(" B\n")


def test_a_map_goes_with_solve_check_and_convert(hormiga):
    shutil.copy(INSTANCES / "town.osm.gz", "town.osm.gz")
    Path("day.csv").write_bytes(b"\n".join((INSTANCES / "town-bakery.csv").read_bytes().split(b"\n")[:5]))
    solved = hormiga(f"solve day.csv --streets town.osm.gz {EXACT} -o plan.json")
    assert (solved.code, "OpenStreetMap" in solved.out) == (0, False)
    assert "--streets town.osm.gz" in hormiga("check day.csv plan.json").out
    instance = hormiga("convert day.csv --streets town.osm.gz").json
    assert {"lat", "lon"} <= instance["places"][1].keys()
    assert len(instance["distances"]) == len(instance["durations"]) == 4


def test_a_result_cannot_have_addresses_sent_to_a_geocoder(hormiga):
    Path("plan.json").write_text('{"routes": [[1, 2, 3, 4]], "options": {"geocoder": "not a server"}}')
    ran = hormiga("check stops.csv plan.json")
    assert (ran.code, "geocoder" in ran.out) == (0, False)


def test_a_curriculums_changes_come_with_reasons_and_a_limit(hormiga):
    Path("degree.csv").write_text("id,credits,term\nA,3,1\nB,3,1\nC,3,1\nD,3,1\nE,3,2\nF,3,3\n")
    out = hormiga("solve degree.csv --iterations 300").out
    assert "Lightens term 1" in out
    assert "1 move: 9 credits; 2 moves: 6 credits" in out
    assert hormiga("solve degree.csv --max-moves 1 --iterations 300 --json").json["peak"] == 9


def test_a_student_learns_the_fewest_terms_and_the_cost_of_failing(hormiga):
    assert hormiga("student courses.csv --max-credits 6 --json").json["fewest_terms"] == 2
    assert hormiga("student courses.csv --max-credits 6 --fail A --json").json["delay"] == 1
    assert [hormiga(line).code for line in ("student courses.csv --max-credits 1", "student stops.csv")] == [1, 2]


def test_the_rest_of_a_day_lists_its_changes_and_is_checked_as_it_was_solved(hormiga):
    rows = "Hub,depot,0,0,08:00,,\nA,,5,0,,Red,done\nB,,9,0,,Red,\nC,,0,7,,Blue,\nUrgent,,0,9,,,\n"
    Path("day.csv").write_text("name,type,x,y,open,vehicle,status\n" + rows)
    Path("vans.csv").write_text("name,count,driver\nRed,1,Ana\nBlue,1,Ben\n")
    ran = hormiga(
        "solve day.csv --fleet vans.csv --speed 60 --now 11:00 --vehicle-out Blue --iterations 5 -o plan.json"
    )
    assert (ran.code, "Red (Ana)" in ran.out, "- Urgent: new on Red, at 11:" in ran.out) == (0, True, True)
    checked = hormiga("check day.csv plan.json")
    assert (checked.code, "--now 11:00 --vehicle-out Blue" in checked.out) == (0, True)
