import pytest

from hormiga.views.layout import table_lines, width

NAMES = [f"{name} {number}" for number in range(9) for name in ("Café del Sol", "東京", "Bar")]


@pytest.mark.parametrize("room", [30, 45, 80, 400])
def test_a_table_keeps_to_its_room_and_names_stay_whole(room):
    lines = table_lines([["Route", "Distance", "Stops"], ["1", "12.5", ", ".join(NAMES)], ["2", "3", ""]], [2], room)
    assert max(map(width, lines)) <= room
    assert all(any(name in line for line in lines) for name in NAMES)
    assert lines[1].startswith("    1      12.5")


def test_wide_letters_and_loose_accents_keep_columns_aligned():
    lines = table_lines([["Name", "N"], ["東京", "1"], ["Cafe\u0301", "2"]], [0], 80)
    assert {width(line) for line in lines} == {7}
