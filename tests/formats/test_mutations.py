"""Whatever is done to a good file, its reader gives a result or an InputError, and nothing else.

HORMIGA_MUTATIONS sets how many times each sample is damaged.
"""

import base64
import json
import os
import random
import signal
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path

import pytest
from tests.formats import test_curricula, test_osrm
from tests.formats.mutations import mutated
from tests.formats.sheets.test_files import CASES, FILES, GPX
from tests.streets.addresses.test_geocoder import NOMINATIM, photon
from tests.streets.maps import town_of
from tests.streets.test_reader import FORMS, VILLAGE, as_stored

import hormiga
from hormiga import documents
from hormiga.formats.parsing.source import parse_json
from hormiga.formats.routing import address_book, osrm
from hormiga.formats.routing.exports.phone import cards, packing
from hormiga.formats.templates import template
from hormiga.page.importing import inspect
from hormiga.page.projects import open_file
from hormiga.streets import drawing
from hormiga.streets.addresses import geocoder
from hormiga.streets.addresses.book import AddressBook
from hormiga.streets.steps import finish

ROUNDS = int(os.environ.get("HORMIGA_MUTATIONS", 25))
HANG = 10  # seconds of processor time on one small file
HERE = Path(__file__).parent

STOPS, COURSES = template("stops"), test_curricula.SHEET.encode()
VANS = hormiga.read(STOPS, split=True, fleet=b"name,capacity\nVan,40\nBike,9\n")
INSTANCE, CURRICULUM = hormiga.read(HERE / "routing_samples/instance-1.json"), hormiga.read(COURSES)
SHARED_CELLS = """id;name;gps;window;type;family;visits;prize;optional;shift
1;Depot;"-25,29; -57,6";8:00-18:00;depot
2;A;"25°17'S, 57°36'W";9 am - 1 pm;;f;1
3;B;(-25.3, -57.5);;;f;1
4;C;-25.31 -57.52;;;;;1.250,5;si
"""
TIMES = """name,x,y,window,service,ready,setup,weight,needs,priority
Depot,0,0,,,,,,,
A,1,0,9-13 and 16:00 to 19h30,1 h 20 min,8:30 a. m.,0:05,12 kg,,high
B,0,1,before 2024-05-02 11:00,90 s,0750,5,1.5 t,,3
C,1,1,from 10am,1.5 h,noon,,,,
"""
FLEET = """name,count,max kg,start,end,open,close,break,break window,has,trips,reload,max stops,max driving
Van,2,40,Depot,none,7:00,15:00,30,11:00-13:00,fridge; lift,2,15,8,4:30
"""
PHRASES = """code,name,credits,prerequisites,corequisites,offered,term,apart,earliest,options
MA 101,Algebra,3-4,none,,"Fall, even",1
MA 102,Calculus,(4),MA 101 with a grade of C or better,,Spring,2
PH 110,Physics,3,"(MA 101 or 102) and 3 credits earned; or consent of instructor",MA 102 or MA 101,,2
PH 210,Waves,3,"two of MA 101, MA 102, PH 110; junior standing",,odd,3,MA 101,2
EL 1,Elective,3,MA 101-102 (may be taken concurrently),,,3,,,AR 100
AR 100,Art,3
"""
ADDRESSES = """name,address,postcode,town
Home,Calle Ñu 7,01234,Aldea
A,"9 c/ Nu, 2º B",,
B,Real nº 6,,Aldea
C,Pan,,
D,Calle Ñu esq. R1,,
"""
BOOK = b"address,postcode,town,lat,lon\n12 Main St,01234,Ribera,1.5,2.5\nCasa de Ana,,,-25.3,-57.5\n"
POINTS = [(-3, 40.1), (-3, 40.3)]
ROUTE = {"geometry": {"coordinates": [POINTS[0], (-3.01, 40.2), POINTS[1]]}, "legs": [{"distance": 22300}]}


def problem(data, **options):
    """What is read can be saved, and opened again."""
    found = hormiga.read(data, **options)
    saved = documents.write_problem(found)
    assert found.kind == "routing" or test_curricula.exported(found)
    try:
        assert hormiga.read(saved).size == found.size
    except hormiga.InputError as error:
        raise AssertionError("it cannot be opened again") from error


def plan(of):
    return lambda data: hormiga.check(of, data)


def street_map(data):
    town = town_of(data)
    for mode in ("car", "foot"):
        network = finish(town.network(mode))
        anchors = network.snap(VILLAGE.points("acd"))
        finish(network.table(anchors, anchors))
    return drawing.layers(town.extract), drawing.labels(town.extract), town.extract.interpolations


def answer(read):
    return lambda data: read(parse_json(data.decode(errors="replace")))


def encoded(document):
    return json.dumps(document).encode()


@cache
def samples():
    """By name, a good file and its reader."""
    paths = [*HERE.glob("*_samples/*"), *CASES.glob("days/*.csv"), CASES / "days/wholesaler.xlsx"]
    paths += [CASES / name for name in ("rules/pairs.csv", "stops/14-matrix-alone.csv")]
    problems = {f"{path.parent.name}/{path.name}": path.read_bytes() for path in paths if path.name[0] not in "0137"}
    problems |= {name: FILES[name] for name in ("xls", "ods", "xlsx", "kml", "kmz", "geojson")} | {"gpx": GPX}
    texts = test_curricula.SAMPLES | {"shared cells": SHARED_CELLS, "times": TIMES, "phrases": PHRASES}
    problems |= {name: text.encode() for name, text in texts.items()}
    pairs = b"from,to,km\nDepot,Bakery,1\nBakery,School,2.5\nSchool,Clinic,3\nClinic,Depot,4\n"
    routes = [{"vehicle": 1, "stops": [{"index": 2, "quantity": 1}, 3]}, [4], {"steps": [{"type": "job", "id": "b"}]}]
    table = test_osrm.answer(osrm.table_requests(test_osrm.PROBLEM)[0])
    shape = {"routes": [ROUTE], "waypoints": [{"location": point} for point in POINTS]}
    locate = answer(lambda reply: geocoder.read_reply(reply, "C/ Mayor 12", town="Ribera"))
    ticks = f"#done=1.29000000.{cards.stop_key(VANS, 3)}{cards.stop_key(VANS, 1)}.z".encode()
    return {name: (data, problem) for name, data in problems.items()} | {
        "import screen": (STOPS, lambda data: inspect(base64.b64encode(data).decode())),
        "project on the page": (problems["routing_samples/project-1.json"], lambda d: open_file(base64.b64encode(d))),
        "fleet": (FLEET.encode(), lambda data: problem(STOPS, fleet=data)),
        "grid": (template("distances"), lambda data: problem(STOPS, distances=data, durations=data)),
        "list of roads": (pairs, lambda data: problem(STOPS, distances=data)),
        "plan sheet": (b"route,vehicle,order,name,quantity\n1,Van,1,Bakery,12\n2,Bike,1,School,2\n", plan(VANS)),
        "sol": (b"Route #1: 2 3\nRoute #2: 4\nQuantities #1: 1 2\nType #2: 1\nCost 12\n", plan(INSTANCE)),
        "tour": (b"NAME: t\nTYPE: TOUR\nDIMENSION: 5\nTOUR_SECTION\n1\n3 4\n2\n5\n-1\nEOF\n", plan(INSTANCE)),
        "routes": (encoded({"version": 1, "routes": routes}), plan(INSTANCE)),
        "terms": (encoded({"version": 1, "terms": [["A", "B"], ["C"]]}), plan(CURRICULUM)),
        "term sheet": (b"id,term\nA,1\nB,2\nC,2\n", plan(CURRICULUM)),
        **{f"map: {name}": (FORMS[name](), street_map) for name in ("raw pbf", "xml", "gzipped pbf")},
        "map: stored": (as_stored(), street_map),
        "addresses": (ADDRESSES.encode(), partial(problem, streets=VILLAGE.pbf())),
        "address book": (BOOK, lambda data: AddressBook(address_book.read(data)).find("12 Main Street")),
        "osrm table": (encoded(table), answer(lambda reply: osrm.with_tables(test_osrm.PROBLEM, "", [reply]))),
        "osrm route": (encoded(shape), answer(partial(osrm.read_legs, POINTS))),
        "nominatim": (encoded(NOMINATIM), locate),
        "photon": (encoded(photon(street="Calle Mayor", housenumber="12")), locate),
        "ticks": (ticks, lambda data: packing.read_ticks(VANS, data.decode(errors="replace"))),
    }


@contextmanager
def no_hang():
    if not hasattr(signal, "SIGVTALRM"):
        yield
        return
    before = signal.signal(signal.SIGVTALRM, lambda *_: pytest.fail("the reader hangs"))
    signal.setitimer(signal.ITIMER_VIRTUAL, HANG)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("name", sorted(samples()))
def test_a_damaged_file_is_read_or_refused(name):
    data, read = samples()[name]
    read(data)
    for turn in range(ROUNDS):
        damaged = mutated(data, random.Random(f"{name} {turn}"))
        try:
            with no_hang():
                read(damaged)
        except hormiga.InputError as error:
            assert error.message.es != error.message
        except BaseException as error:
            error.add_note(f"Mutation {turn}: {damaged[:2000]!r}")
            raise
