"""Fetching, against a stand-in on loopback and a catalogue of our own making."""

import csv
import hashlib
import io
import zipfile
from pathlib import Path

import pytest
from sitebuild.server import serving

import hormiga as library
from hormiga import catalogue
from hormiga.catalogue.fingerprint import data_fingerprint, fingerprint
from hormiga.lab import fetch


@pytest.fixture
def mirror(hormiga, monkeypatch):
    """The address of a server with one plain and one zipped benchmark, whose optimum is 22 with rounded legs."""
    data = Path("stops.csv").read_bytes()
    Path("origin").mkdir()
    Path("origin/line.csv").write_bytes(data)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("inner/line.csv", data)
    Path("origin/all.zip").write_bytes(packed.getvalue())
    reference = catalogue.Reference(
        22, "paper", fingerprint(library.read(data, rounding="round")), {"rounding": "round"}
    )
    common = (
        "routing",
        5,
        len(data),
        hashlib.sha256(data).hexdigest(),
        data_fingerprint(library.read(data)),
        (reference,),
    )
    entries = (
        catalogue.Entry("line", "cvrp", "line.csv", *common, f"{fetch.ORIGIN}/line.csv"),
        catalogue.Entry("zipped", "cvrp", "zipped.csv", *common, f"{fetch.ORIGIN}/all.zip", "inner/line.csv"),
    )
    monkeypatch.setattr(catalogue, "entries", lambda: entries)
    monkeypatch.setattr(fetch, "entries", lambda: entries)
    with serving(Path("origin").resolve()) as url:
        yield url


def test_a_set_is_downloaded_and_credited(hormiga, mirror):
    ran = hormiga(f"fetch CVRP --mirror {mirror} -o got")
    assert (ran.code, "Uchoa" in ran.err) == (0, True)
    assert {path.name: path.read_bytes() for path in Path("got/cvrp").iterdir()} == dict.fromkeys(
        ["line.csv", "zipped.csv"], Path("stops.csv").read_bytes()
    )
    Path("origin/line.csv").unlink()
    assert hormiga(f"fetch line --mirror {mirror} -o got").code == 0  # it is here already
    assert "Cannot download" in hormiga(f"fetch line --mirror {mirror} -o again").err


@pytest.mark.parametrize(("name", "file"), [("line", "line.csv"), ("zipped", "all.zip")])
def test_an_altered_download_is_discarded(hormiga, mirror, name, file):
    Path("origin", file).write_text("name,x,y\n")
    ran = hormiga(f"fetch {name} --mirror {mirror}")
    assert (ran.code, "checksum" in ran.err, Path("cvrp").exists()) == (2, True, False)


def test_an_edited_copy_is_left_alone(hormiga, mirror):
    Path("cvrp").mkdir()
    Path("cvrp/line.csv").write_text("mine")
    assert hormiga(f"fetch line --mirror {mirror}").code == 2
    assert Path("cvrp/line.csv").read_text() == "mine"


def test_the_gap_needs_the_rules_of_the_best_known_value(hormiga, mirror):
    solve = "solve stops.csv --method exhaustive"
    assert hormiga(f"{solve} --rounding round --json").json["gap"] == 0
    for flags in ("", "--rounding round --objective fleet", "--rounding round --capacity 4"):
        assert "gap" not in hormiga(f"{solve} {flags} --json").json
    assert "22 with --rounding round" in hormiga(solve).out
    Path("poor.sol").write_text("Route #1: 1\nRoute #2: 2\nRoute #3: 3 4\n")
    assert "Gap: 27.27%" in hormiga("check stops.csv poor.sol --rounding round").out
    hormiga("bench stops.csv --method exhaustive --rounding round")
    (row,) = csv.DictReader(Path("bench.csv").read_text().splitlines())
    assert (row["best_known"], row["gap"]) == ("22", "0.0")


def test_listing_needs_no_connection(hormiga):
    assert "solomon" in hormiga("fetch").out
    assert "827.3" in hormiga("fetch C101 --list").out
    assert 'Did you mean "solomon"' in hormiga("fetch salomon --list").err
