import io
import zipfile

import pytest

import hormiga
from hormiga import InputError
from hormiga.formats.routing.exports.phone import cards, packing

STOPS = (
    b"name,lat,lon,boxes,Tel,Order no\nDepot,1,1,,,\nA,1,1.1,2,555 0101,555 0102\nB,1.1,1,3,ask Ana,\nC,1.1,1.1,5,,\n"
)


@pytest.fixture(scope="module")
def problem():
    return hormiga.read(STOPS, capacity=5, speed=30)


def test_a_card_holds_its_own_route_with_a_loading_list_in_reverse(problem):
    start, first, second, _ = cards.card(problem, hormiga.check(problem, [[1, 2], [3]]), 0, "en")["steps"]
    assert [line[:4] for line in start["load"]] == ["2. B", "1. A"]
    assert (first["phones"], first["notes"]) == (["555 0101"], [["Order no", "555 0102"]])
    assert "phones" not in second and second["notes"] == [["Tel", "ask Ana"]]


def test_an_archive_has_a_file_for_each_driver(problem, tmp_path):
    hormiga.write(tmp_path / "drivers.zip", problem, [[1, 2], [3]], language="es")
    with zipfile.ZipFile(io.BytesIO((tmp_path / "drivers.zip").read_bytes())) as archive:
        assert archive.namelist() == ["Ruta-1.html", "Ruta-2.html"]
        assert b" C</p>" in archive.read("Ruta-2.html") and b" C</p>" not in archive.read("Ruta-1.html")


def test_ticks_are_found_in_a_message_and_damage_is_refused(problem):
    link = f"#done=1.29000000.{cards.stop_key(problem, 3)}00000000{cards.stop_key(problem, 1)}.z"
    assert packing.read_ticks(problem, f"Route 1 https://example.org/{link[:20]}\n{link[20:]} bye") == (
        29000000,
        [3, 1],
        1,
    )
    for damaged in (link[:-2], link[:20] + link[21:], link.replace("=1", "=2")):
        with pytest.raises(InputError):
            packing.read_ticks(problem, damaged)
