"""Addresses as people type them, on an invented map whose positions are given in metres."""

import random

import numpy as np
import pytest

from hormiga.streets.addresses.book import AddressBook, Entry
from hormiga.streets.addresses.directory import Directory, _interpolated
from hormiga.streets.addresses.locality import Settlement
from hormiga.streets.addresses.match import metres
from hormiga.streets.addresses.reading import locate
from hormiga.streets.addresses.street import Door
from hormiga.streets.extract import Address, Interpolation

pytestmark = pytest.mark.pyodide


def at(east, north):
    return east / 111_195, north / 111_195


def line(*points):
    return np.array([at(*point) for point in points])


ROWS = {
    "Main Street": 0,
    "North High Street": 200,
    "South High Street": 400,
    "Palma": 600,
    "Avenida Mariscal Francisco Solano López": 800,
    "Calle Mayor": 1000,
    "14 de Mayo": 1200,
    "Mühlbachstraße": 1400,
    "Dr.-Karl-Renner-Platz": 1600,
    "Saint Paul Street": 1800,
    "Calle de Ortega y Gasset": 2000,
    "Hauptstraße": 2200,
}
COLUMNS = {"3rd Avenue": 300, "4th Avenue": 500, "Chile": 700}


@pytest.fixture(scope="module")
def town():
    lines = [([name], line(*((east, north) for east in range(-100, 1000, 200)))) for name, north in ROWS.items()]
    lines += [([name], line(*((east, north) for north in ROWS.values()))) for name, east in COLUMNS.items()]
    lines += [
        (["Hauptstraße"], line((9000, 0), (9400, 0))),
        (["Elm Lane", "Old Mill Way"], line((0, -300), (600, -300))),
    ]
    numbers = {"12": 0, "16": 60, "16a": 150, "40": 400, "50-54": 600}
    doors = [
        (name, Door(at(east, y), number, "01234", "Ribera"))
        for name, y in ROWS.items()
        for number, east in numbers.items()
    ]
    doors.append(("Hauptstraße", Door(at(9100, 0), "12", "05678", "Oberdorf")))
    places = [(["Hotel Guaraní"], Door(at(800, 610))), (["Ribera"], Door(at(0, 900)))]
    places += [(["Biggie"], Door(at(east, north))) for east, north in ((800, 10), (800, 1010))]
    towns = [Settlement("Ribera", "town", at(300, 1000)), Settlement("Oberdorf", "village", at(9200, 0))]
    return Directory(doors, lines, places, towns)


SURE = [
    ("12 Main Street", 0, 0, "house"),
    ("main st. 12", 0, 0, "house"),
    ("12 MAIN", 0, 0, "house"),
    ("12 Main St Apt 40", 0, 0, "house"),
    ("12 Main St #40, Ribera, MD 01234-5678, USA", 0, 0, "house"),
    ("Flat 16, 12 Main Street", 0, 0, "house"),
    ("Joe's Diner, 12 Main Street (ring twice)", 0, 0, "house"),
    ("12 Mian Stret", 0, 0, "house"),
    ("16 A Main Street", 150, 0, "house"),
    ("52 Main Street", 600, 0, "house"),
    ("Main Street 50 - 54", 600, 0, "house"),
    ("14 Main Street", 30, 0, "interpolated"),
    ("12b Main Street", 0, 0, "nearby"),
    ("12 N High St", 0, 200, "house"),
    ("12 S. High St.", 0, 400, "house"),
    ("12 High Street South", 0, 400, "house"),
    ("12 St Paul St", 0, 1800, "house"),
    ("Main St & 3rd", 300, 0, "crossing"),
    ("corner of Fourth Ave and Main", 500, 0, "crossing"),
    ("Main / 3rd Ave, Ribera", 300, 0, "crossing"),
    ("Palma y Chile", 700, 600, "crossing"),
    ("Palma esq. Chile", 700, 600, "crossing"),
    ("Palma 777 c/ Chile", 700, 600, "crossing"),
    ("Palma 12 casi Chile", 0, 600, "house"),
    ("Palma e/ Chile y 4th Avenue", 600, 600, "crossing"),
    ("Mcal. Lopez 40", 400, 800, "house"),
    ("Avda. Mcal. López N° 40", 400, 800, "house"),
    ("C/ Mayor, 12, 3º B, 01234 Ribera", 0, 1000, "house"),
    ("c. mayor nº 12 piso 4 dpto. B", 0, 1000, "house"),
    ("Mayor 12, 2º izda", 0, 1000, "house"),
    ("14 de Mayo 40", 400, 1200, "house"),
    ("Ortega y Gasset 16", 60, 2000, "house"),
    ("Muehlbachstr. 16a", 150, 1400, "house"),
    ("Muhlbach Strasse 16 a", 150, 1400, "house"),
    ("Mühlbachstr.12/3/40", 0, 1400, "house"),
    ("A-1234 Ribera, Mühlbachstraße 12, 2. OG", 0, 1400, "house"),
    ("Karl Renner Pl. 12 Top 40", 0, 1600, "house"),
    ("Hauptstr. 12, Oberdorf", 9100, 0, "house"),
    ("Hauptstr. 12, 05678", 9100, 0, "house"),
    ("Hauptstrasse 12 Ribera", 0, 2200, "house"),
    ("hotel guarani", 800, 610, "place"),
    ("Biggie, Calle Mayor", 800, 1010, "place"),
]


@pytest.mark.parametrize(("text", "east", "north", "quality"), SURE)
def test_an_ordinary_address_is_placed_without_a_doubt(town, text, east, north, quality):
    match = locate(town, text)
    assert (match.quality, match.doubt) == (quality, None)
    assert metres(match.point, at(east, north)) < 1


@pytest.mark.parametrize(
    ("text", "why"),
    [
        ("12 High Street", "may also be"),
        ("Hauptstraße 12", "may also be"),
        ("Biggie", "may also be"),
        ("12 Main Avenue", "similar name"),
        ("12 Old Main Street", "only part"),
        ("30 Main Street", "lacks number 30"),
        ("900 Main Street", "lacks number 900"),
        ("7 Old Mill Way", "lacks number 7"),
        ("Calle Mayor s/n", "no house number"),
        ("Palma y Brasil", "no house number"),
        ("12 Main Street, Springfield", "not on this map"),
        ("12 Main Street, Oberdorf", "outside Oberdorf"),
        ("12 Main Street, 90210", "outside 90210"),
        ("Ribera", "only its town"),
    ],
)
def test_a_guess_says_why_it_is_one(town, text, why):
    match = locate(town, text)
    assert match.point and why in match.doubt


@pytest.mark.parametrize("text", ["12 Nowhere Road, Ribera", "12 5th Avenue", "", "12", "&, /"])
def test_what_the_map_lacks_is_not_placed(town, text):
    match = locate(town, text)
    assert match.point is None and match.doubtful


def test_other_columns_choose_between_namesakes_and_the_others_are_offered(town):
    assert metres(locate(town, "Hauptstr. 12", postcode="5678").point, at(9100, 0)) < 1
    assert metres(locate(town, "Hauptstr. 12", town="oberdrof").point, at(9100, 0)) < 1
    match = locate(town, "Hauptstr. 12")
    assert {match.label, match.candidates[0].label} == {"Hauptstraße 12, Ribera", "Hauptstraße 12, Oberdorf"}


def test_an_interpolation_line_numbers_its_side_of_the_street():
    ends = [(0, Address("Elm Lane", "9", "", "", *at(0, 0))), (2, Address("Elm Lane", "1", "", "", *at(300, 100)))]
    doors = _interpolated(Interpolation("odd", np.arange(3), ends), line((0, 0), (300, 0), (300, 100)))
    found = {door.number: door.point for _, door in doors}
    assert list(found) == ["3", "5", "7"] and metres(found["3"], at(300, 0)) < 1 and metres(found["7"], at(100, 0)) < 1


def test_any_text_gives_a_match_with_a_point_or_a_doubt(town):
    rng = random.Random(0)
    pieces = [*" ".join(text for text, *_ in SURE).split(), "½", "²", "\ud800", "٣", "9" * 400, "~", "((", "\n", "°"]
    for _ in range(150):
        match = locate(
            town, *(rng.choice(" ,/-").join(rng.choices(pieces, k=rng.randrange(most))) for most in (12, 2, 3))
        )
        assert match.point or match.doubt


def test_the_address_book_answers_to_other_spellings_but_not_to_other_towns():
    book = AddressBook([Entry("12 Main St", "", "Ribera", 1, 1), Entry("12 Main Street", "", "Ribera", 5, 6)])
    assert book.find("MAIN STREET 12, Apt 3").point == (6, 5) and len(book.entries) == 1
    assert book.find("12 Main St", town="Oberdorf") is None and book.find("14 Main St") is None
