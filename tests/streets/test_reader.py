import bz2
import gzip
import io
import zipfile
from pathlib import Path

import numpy as np
import pytest
from benchmarks import street_maps
from benchmarks.street_maps import Grid, Writer, field
from tests.streets.maps import STEP, Sketch, restriction, town_of

from hormiga import InputError
from hormiga.streets import drawing, mapfile, reader, stored
from hormiga.streets.geometry import Box
from hormiga.streets.steps import finish

VILLAGE = Sketch(
    """
a  b  c
 pq  h   v
 sr i j k
   d    tu
        wx
""",
    [
        restriction("no_left_turn", "ab", "b", "bd"),
        ("type=multipolygon,natural=water", ("outer", "tux"), ("outer", "twx")),
        ("type=associatedStreet,name=Calle Ñu", ("house", "h")),
    ],
    ab="name=Calle Ñu,old_name=Vieja;Antigua,name:de=Gnustraße,ref=R1",
    bc="oneway=yes",
    bd="",
    dZcv="",
    pqrsp="!building=yes,addr:street=Calle Ñu,addr:housenumber=7,addr:postcode=01234,name=Pan,shop=bakery",
    ijk="!addr:interpolation=even",
    tux="!",
    twx="!",
    h="addr:housenumber=9",
    i="addr:housenumber=2,addr:street=Real",
    k="addr:housenumber=10,addr:place=Real,addr:city=Aldea",
    v="place=village,name=Aldea",
)
FORMS = {
    "pbf": VILLAGE.pbf,
    "raw pbf": lambda: VILLAGE.pbf(is_packed=False),
    "pbf, backwards": lambda: VILLAGE.pbf("rwn"),
    "pbf, relations first": lambda: VILLAGE.pbf("nrw"),
    "pbf, twice over": lambda: VILLAGE.pbf("nwnwr"),
    "gzipped pbf": lambda: gzip.compress(VILLAGE.pbf()),
    "xml": VILLAGE.xml,
    "xml, backwards": lambda: VILLAGE.xml("rwn"),
    "xml in UTF-16": lambda: VILLAGE.xml().decode().encode("utf-16"),
    "gzipped xml": lambda: gzip.compress(VILLAGE.xml()),
    "xml in bzip2": lambda: bz2.compress(VILLAGE.xml()),
    "stored, version 1": (Path(__file__).parent / "village-1.town").read_bytes,
}


@pytest.mark.pyodide
@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_map_gives_the_same(form):
    town = town_of(FORMS[form]())
    extract = town.extract
    assert [len(nodes) for _, nodes in extract.roads] == [2, 2, 2, 2]  # the way through the absent Z keeps its end
    assert [street.names for street in extract.streets] == [("Calle Ñu", "Vieja", "Antigua", "Gnustraße", "R1")]
    houses = {address.number: address for address in extract.addresses}
    assert {number: house.street for number, house in houses.items()} == {
        "7": "Calle Ñu",
        "9": "Calle Ñu",
        "2": "Real",
        "10": "Real",
    }
    assert houses["7"][2:] == ("01234", "", pytest.approx(1.5 * STEP, abs=1e-6), pytest.approx(-1.5 * STEP, abs=1e-6))
    assert [(at, house.number) for at, house in extract.interpolations[0].known] == [(0, "2"), (2, "10")]
    assert [place[:2] for place in (*extract.places, *extract.settlements)] == [
        (("Pan",), "shop=bakery"),
        (("Aldea",), "village"),
    ]
    assert [(len(ring), ring[0] == ring[-1]) for _, ring in extract.lakes] == [(5, True)]
    network = finish(town.network("car"))
    anchors = network.snap(VILLAGE.points("ad"))
    assert (len(extract.restrictions), finish(network.table(anchors, anchors))[1][1, 0]) == (1, 600)


def test_plain_nodes_offsets_and_positions_on_ways_are_read():
    writer = Writer(file := io.BytesIO())
    words = field(1, b"".join(field(1, word) for word in (b"", b"highway", b"service", b"name", b"shop")))
    node = field(1, 14) + field(2, b"\3\4") + field(3, b"\2\2") + field(8, 20) + field(9, 40)
    way = field(1, 5) + field(2, b"\1") + field(3, b"\2") + field(8, b"\2\2") + field(9, b"\0\2") + field(10, b"\0\0")
    settings = field(17, 1_000_000) + field(19, 10**9)
    writer.blob(b"OSMData", words + field(2, field(1, node)) + field(2, field(3, way)) + settings)
    extract = town_of(file.getvalue()).extract
    assert (extract.points.tolist(), extract.spots.tolist()) == ([[0, 1], [0, 1.001]], [[0.02, 1.01]])


def test_an_editors_deleted_ways_and_overpasss_inline_positions():
    road = '<nd ref="-1" lat="1" lon="2"/><nd ref="-2" lat="1.001" lon="2"/><tag k="highway" v="service"/>'
    data = f'<osm><way id="-1">{road}</way><way id="2" action="delete">{road}</way></osm>'
    assert town_of(data.encode()).extract.roads.ids.tolist() == [-1]


def test_the_drawing_has_roads_by_class_water_and_names():
    extract = VILLAGE.town().extract
    assert [(layer.name, len(layer.starts) - 1) for layer in drawing.layers(extract)] == [("water", 1), ("street", 4)]
    assert [(each.text, each.kind, each.length) for each in drawing.labels(extract)] == [
        ("Aldea", "village", 0),
        ("Calle Ñu", "street", 300),
    ]


@pytest.fixture
def country(monkeypatch):
    monkeypatch.setattr(mapfile, "WHOLE_BYTES", 10)
    towns = {(0, 40): "San Pedro", (1, 40): "Ávila del Río", (2, 40): "San Pedro", (2.1, 40): "Lugo"}
    street_maps.write(
        file := io.BytesIO(), [Grid(name, at, 5, 1, k + 1 << 33) for k, (at, name) in enumerate(towns.items())]
    )
    return file.getvalue()


@pytest.mark.parametrize(
    ("area", "west"),
    [
        ({"name": "avila del rio"}, 1),
        ({"name": "Avila"}, 1),
        ({"name": "40.001, 0.001"}, 0),
        ({"name": "40,2.1,1"}, 2.1),
        ({"points": np.array([[1.001, 40.001], [1.002, 40.0], [40.0, 1.001]])}, 1),
        ({"addresses": [("Street 1 4", "", "AVILA DEL RIO")]}, 1),
        ({"addresses": [("Street 1 4, 05001 Ávila del Río", "", "")]}, 1),
        ({"addresses": [("Street 1 4 San Pedro", "", "")] * 2 + [("Street 2", "", "Lugo")]}, 2),
    ],
)
def test_a_large_file_is_cut_to_a_town_or_to_the_stops(country, area, west):
    box = town_of(country, **area).box
    assert (box.west, box.east) == (pytest.approx(west, abs=0.01), pytest.approx(west, abs=0.11))


def test_an_unknown_or_ambiguous_town_is_refused_with_the_choices(country):
    with pytest.raises(InputError, match=r'no town called "Lug".*Lugo'):
        town_of(country, name="Lug")
    with pytest.raises(InputError, match=r"several places.*40.002\d,0.00\d+,12; San Pedro 40.002"):
        town_of(country, name="San Pedro")


def test_a_large_file_is_read_again_only_for_stops_beyond_what_is_held(country):
    file = mapfile.MapFile(io.BytesIO(country))
    held = finish(file.town(addresses=[("Street 1", "", "Lugo")]))
    assert finish(file.town(points=np.array([[2.11, 40.01]]), held=held)) is held
    assert finish(file.town(points=np.array([[2.11, 40.01], [1, 40]]), held=held)).box.west < 1.1


def test_what_is_held_is_bounded(country, monkeypatch):
    monkeypatch.setattr(reader, "MAX_NODES", 200)
    with pytest.raises(InputError, match="Say which town"):
        town_of(country)
    assert len(town_of(country, name="Avila").extract.points) == 25


def test_progress_only_grows(country):
    for data in (country, VILLAGE.pbf("nwnwr")):
        finish(reader.read_extract(io.BytesIO(data), Box(-1, -1, 3, 41)), (shares := []).append)
        assert len(shares) > 3
        assert shares == sorted(shares)
        assert 0 <= shares[0] < shares[-1] <= 1


def with_block(kind, data):
    Writer(file := io.BytesIO()).blob(kind, data)
    return file.getvalue()


def zipped(name, text):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr(name, text)
    return file.getvalue()


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (lambda: b"", "not a street map"),
        (lambda: b"name,lat,lon\n", "not a street map"),
        (lambda: b"<html><body>404</body></html>", "not a street map"),
        (lambda: b'<!DOCTYPE osm [<!ENTITY a "aaaa">]><osm>&a;</osm>', "not a street map"),
        (lambda: zipped("roads.shp", ""), "not a street map"),
        (lambda: zipped("town.json", '{"format": "hormiga-town", "version": 2}'), "newer Hormiga"),
        (lambda: b"<osm/>", "has no roads"),
        (lambda: VILLAGE.pbf()[:-9], "ends too soon"),
        (lambda: VILLAGE.xml()[:-9], "ends too soon"),
        (lambda: gzip.compress(VILLAGE.xml())[:-30], "ends too soon"),
        (lambda: VILLAGE.pbf()[:-9] + bytes(9), "block 4 cannot be read"),
        (lambda: b'<osm>\n<node id="1" lat="north" lon="2"/></osm>', "line 2"),
        (lambda: with_block(b"OSMData", bytes(33 << 20)), "far more than a map"),
        (lambda: gzip.compress(b"<osm>" + b" " * (20 << 20), 1), "far more than a map"),
        (lambda: with_block(b"OSMHeader", field(4, b"HistoricalInformation")), 'uses "HistoricalInformation"'),
    ],
)
def test_a_bad_file_is_refused(data, message):
    with pytest.raises(InputError, match=message):
        town_of(data())


def test_a_huge_file_and_an_unfinished_download_are_refused_before_any_work(tmp_path, country):
    with open(tmp_path / "planet.osm.pbf", "w+b") as file, pytest.raises(InputError, match=r"501 MB.*500 MB"):
        file.truncate(500_000_001)
        mapfile.MapFile(file)
    with pytest.raises(InputError, match="ends too soon"):
        next(reader.read_extract(io.BytesIO(country[:-1])))


def as_stored():
    finish((town := VILLAGE.town()).network("car"))
    stored.dump(town, file := io.BytesIO())
    return file.getvalue()
