"""Workbooks and map files give the same problem as a CSV file."""

import io
import json
import re
import zipfile
from pathlib import Path

import pytest

import hormiga
from hormiga import InputError
from hormiga.formats.tables import stored
from hormiga.formats.tables.workbook import read_workbook
from hormiga.formats.tables.writing import Clock, write_xlsx

CASES = Path(__file__).parent / "cases"
BOOK = write_xlsx(
    {
        "Stops": [
            ["name", "lat", "lon", "demand", "close"],
            ["Depot", 40.4, -3.7, None, "18:00"],
            ["Café", 40.41, -3.7, 1.125, "9:30"],
        ]
    }
)
KML = """<?xml version="1.0" encoding="UTF-8"?>
<kml xmlns="http://www.opengis.net/kml/2.2"><Document><Folder>
<Placemark><name>Depot</name><ExtendedData><SchemaData><SimpleData name="close">18:00</SimpleData></SchemaData>
</ExtendedData><Point><coordinates> -3.7,40.4,0 </coordinates></Point></Placemark>
<Placemark><name>Ring road</name><LineString><coordinates>0,0 1,1</coordinates></LineString></Placemark>
<Placemark><name><![CDATA[Café]]></name><ExtendedData><Data name="demand"><value>1.125</value></Data>
<Data name="close"><value>9:30</value></Data></ExtendedData><Point><coordinates>-3.7,40.41</coordinates></Point>
</Placemark></Folder></Document></kml>""".encode()
GPX = b'<gpx xmlns="http://www.topografix.com/GPX/1/1"><wpt lat="40.4" lon="-3.7"><name>Depot</name><ele>9</ele></wpt>'
GPX += b'<wpt lat="40.41" lon="-3.7"><name>Shop</name><desc>Back door</desc></wpt></gpx>'


def geojson(*features, **members):
    features = [{"type": "Feature", "geometry": geometry, "properties": cells} for geometry, cells in features]
    return json.dumps({"type": "FeatureCollection", "features": features, **members}).encode()


def point(*coordinates):
    return {"type": "Point", "coordinates": coordinates}


def zipped(parts):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return output.getvalue()


def rewritten(change, data=BOOK, where="worksheets/"):
    with zipfile.ZipFile(io.BytesIO(data)) as old:
        return zipped({name: change(old.read(name)) if where in name else old.read(name) for name in old.namelist()})


FILES = {
    "xls": (CASES / "day.xls").read_bytes(),
    "ods": (CASES / "day.ods").read_bytes(),
    "xlsx": BOOK,
    "xlsx with prefixed tags": rewritten(
        lambda xml: re.sub(rb"<(/?)(?=[a-z])", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x=")
    ),
    "xlsx with other quotes and lines": rewritten(lambda xml: xml.replace(b'"', b"'").replace(b"><", b">\n<")),
    "kml": KML,
    "kmz": zipped({"doc.kml": KML}),
    "geojson": geojson(
        (point(-3.7, 40.4, 650), {"name": "Depot", "close": "18:00", "marker-color": "#fff", "lat": 0}),
        (point(-3.7, 40.41), {"name": "Café", "demand": 1.125, "close": "9:30"}),
    ),
}


@pytest.mark.pyodide
@pytest.mark.parametrize("data", FILES.values(), ids=FILES)
def test_each_kind_of_file_gives_the_same_stops(data):
    problem = hormiga.read(data)
    assert (problem.names, problem.coordinates.tolist()) == (("Depot", "Café"), [[-3.7, 40.4], [-3.7, 40.41]])
    assert (problem.demand.tolist(), problem.close.tolist(), problem.columns) == ([0, 1.125], [1080, 570], {})


def test_waypoints_lines_and_projected_points():
    assert hormiga.read(GPX).columns == {"description": ("", "Back door")}
    assert "left out: 1" in hormiga.read(KML).notes[0]
    projected = geojson((point(440000, 4470000), {}), (point(440300, 4470400), {}), crs={"name": "EPSG:25830"})
    assert hormiga.read(projected).distance(0, 1) == 500
    with pytest.raises(InputError, match="no points"):
        hormiga.read(geojson(({"type": "LineString", "coordinates": []}, {})))
    with pytest.raises(InputError, match=r"Line 2: .*coordinate is missing"):
        hormiga.read(geojson((point(1, 2), {"name": "Depot"}), (None, {"name": "Lost"})))


def test_an_error_in_an_ods_cell_is_no_blank():
    error = b'office:value-type="string" table:formula="of:=NA()"><text:p>#N/A'
    data = rewritten(lambda xml: re.sub(rb"office:value[^<>]*><text:p>1,125", error, xml), FILES["ods"], "content")
    with pytest.raises(InputError, match='"#N/A" is not a number'):
        hormiga.read(data)


def test_blank_formatted_rows_do_not_count_against_the_limit(monkeypatch):
    monkeypatch.setattr(stored, "MAX_BYTES", 2**22)
    blank = b'<row s="1"><c s="1"/><c s="1"/><c s="1"></c></row>' * 200_000
    last = b"<row><c t='inlineStr'><is><t>Far</t></is></c><c><v>1</v></c></row></sheetData>"
    with pytest.raises(InputError, match=r"Line 200004: .*coordinate is missing"):
        hormiga.read(rewritten(lambda xml: xml.replace(b"</sheetData>", blank + last)))


def test_a_wide_row_of_numbers_keeps_its_gaps_texts_and_times():
    row = [at / 4 for at in range(700)]
    row[0], row[150], row[300], row[450], row[600] = "Depot", None, "x", Clock("01:30"), 0.125
    book = rewritten(lambda xml: xml.replace(b"<v>25</v>", b"<v>25.0</v>"), write_xlsx({"km": [["km"], row]}))
    wanted = [f"{cell:g}" if isinstance(cell, float) else cell or "" for cell in row]
    assert list(read_workbook(book)[0].rows[1].cells) == wanted
