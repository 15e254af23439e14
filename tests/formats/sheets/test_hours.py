import math

import pytest

import hormiga
from hormiga import InputError
from hormiga.doubts import doubts_in


def read(headers, depot, *stops, place="lat,lon", **options):
    rows = [f"Depot;40;-3;{depot}", *(f"S{at};41;-3;{cells}" for at, cells in enumerate(stops))]
    return hormiga.read("\n".join([f"name;{place.replace(',', ';')};{headers}", *rows]).encode(), **options)


def hours(problem, place=1):
    return [(early / 60, late / 60) for early, late in problem.windows_of(place)]


WINDOWS = {
    ((9, 13),): "9-13|9 - 13|09:00–13:00|0900-1300|900-1300|9h-13h|9-13h|9-1|9am-1pm|9 AM to 1 PM|9-1 pm|9am-1|"
    "de 9 a 13|de 9:00 a 13:00 hs|das 9h às 13h|between 9 and 1|entre las 9 y las 13|9.00-13.00|von 9 bis 13 Uhr|"
    "[9, 13]|9:00-1:00|2025-03-04 09:00 - 2025-03-04 13:00|4/3/2025 9:00-13:00|9:00:00-13:00:00|9 a 13 horas|9a-1p",
    ((13, 15),): "1-3 PM|1:00-3:00 PM|1 - 3 p.m.|1pm-3|de 1 a 3 de la tarde|13h00 à 15h00",
    ((11, 13),): "11-1 PM|11:00-1:00 p. m.",
    ((9.5, 12),): "9:30-noon|9h30-12h|9.30-12|930-1200|9,30-12,00|9:30 a mediodía",
    ((0, 10),): "before 10|by 10am|<10:00|antes de las 10|hasta las 10:00|até 10h|bis 10 Uhr|until 10|-10:00",
    ((14, math.inf),): "after 2pm|from 14:00|después de las 14|a partir das 14h|14:00-|>14|ab 14 Uhr|14:00 onwards",
    ((0, 12),): "morning|AM|por la mañana|manhã",
    ((0, math.inf),): "any time|24h|todo el día|-|N/A",
    ((22, 30),): "22:00-06:00|22-6|10pm-6am|2200-0600|22:00-30:00|2025-03-31 22:00 to 2025-04-01 06:00",
    ((18, 24),): "18:00-00:00|6pm-midnight|18-24",
    ((9, 13), (16, 19)): '"9:00-13:00; 16:00-19:00"|9-13, 16-19|9-13,16-19|9-13 y 16-19|9-13 / 16-19|9-1 & 4-7|'
    'de 9 a 13 y de 16 a 19|9h-13h e 16h-19h|9am-1pm and 4-7pm|"9-13\n16-19"|9-13 16-19|09:00-13:00,16:00-19:00',
    ((0, 10), (16, math.inf)): "before 10 or after 16",
}


@pytest.mark.parametrize("expected", WINDOWS, ids=str)
def test_a_window_as_people_write_it(expected):
    def outcome(cell):
        try:
            return tuple(hours(read("window", "", cell)))
        except InputError as error:
            return error

    assert {cell: found for cell in WINDOWS[expected].split("|") if (found := outcome(cell)) != expected} == {}


@pytest.mark.parametrize(
    "cells",
    [
        "0930;1700",
        "930;1700",
        "9.30;17.00",
        "9:30;5:00",
        "9,5;17",
        "9:30 AM;5 PM",
        "570;1020",
        "34200;61200",
        "9:30-17:00;",
    ],
)
def test_opening_and_closing_in_two_columns(cells):
    assert hours(read("open;close", ";", cells)) == [(9.5, 17)]


def test_bare_numbers_that_could_be_two_things_are_doubted_and_a_unit_settles_them():
    problem = read("open;close", ";", "800;1000")
    (doubt,) = doubts_in(problem.notes)
    assert hours(problem) == [(8, 10)]
    assert read("open;close", ";", "800;1000", columns=doubt.choices[1].columns, strict=True).close[1] == 1000


def test_times_that_lost_their_leading_zero_and_headers_that_only_context_explains():
    assert hours(read("open;close", "750;1400", "745;810")) == [(7.75, 490 / 60)]
    assert hours(read("De;Até", ";", "9:00;13:00")) == [(9, 13)]
    assert hours(read("Horario mañana;Horario tarde", ";", "9-13;16-19")) == [(9, 13), (16, 19)]


def test_times_on_a_plane_keep_their_own_unit():
    problem = read("ready;due", "0;1236", "912;967", "65;146", place="x,y", strict=True)
    assert (problem.open.tolist(), problem.close.tolist(), problem.clock) == ([0, 912, 65], [1236, 967, 146], False)
    assert read("window", "0-200", "10-50", place="x,y").close.tolist() == [200, 50]
    assert read("open;close", "0;20", "5;9", place="x,y").close.tolist() == [20, 9]


def test_a_night_shift_meets_the_small_hours_of_the_next_day():
    problem = read("window", "22:00-06:00", "00:30-02:00", "23:00-01:00", "before 3am", "after 01:00")
    assert [hours(problem, at) for at in (1, 2, 3, 4)] == [[(24.5, 26)], [(23, 25)], [(0, 27)], [(25, math.inf)]]
    assert hours(read("window", "", "00:30-02:00", fleet=b"van,shift\nOwl,22:00-06:00\n")) == [(24.5, 26)]
    assert hours(read("window", "04:00-12:00", "22:00-06:00")) == [(0, 6)]


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (("14:00-09:00",), "closes at 09:00, before it opens"),
        (("Mon-Fri 9-13",), "not understood"),
        (("2025-03-04 9:00-10:00", "2025-03-06 9:00-10:00"), "Line 4: .*another day"),
    ],
)
def test_what_cannot_be_one_days_hours_is_refused(cells, message):
    with pytest.raises(InputError, match=message):
        read("window", "", *cells)


@pytest.mark.parametrize("cell", ["2-4", "before 3", "10:00"])
def test_a_window_that_may_mean_something_else_is_doubted(cell):
    assert [doubt.column for doubt in doubts_in(read("window", "", cell).notes)] == ["window"]
