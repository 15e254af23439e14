"""What release 1 wrote, and what its manual taught, still works. Release 1 made these files: never make them anew.

Its links and browser storage are in tests/browser/stored/, where the page's own tests open them too.
"""

import base64
import json
import shutil
import zlib
from pathlib import Path

import pytest
from tests.examples import run_examples

import hormiga
from hormiga import cli, documents
from hormiga.page import problems, projects, replies

HERE = Path(__file__).parent
STORED = HERE.parent / "browser" / "stored"
OF_THE_SEARCH = {"status", "seconds", "iterations", "bound", "method", "messages"}


def each(pattern):
    return pytest.mark.parametrize("file", sorted(HERE.glob(pattern)), ids=lambda file: file.name)


def lost(old, new, path=""):
    """The paths at which `new` lacks or changes what `old` holds. It may have further fields."""
    if isinstance(old, dict) and isinstance(new, dict):
        return [at for key in old for at in lost(old[key], new.get(key, "absent"), f"{path}.{key}")]
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [at for index, pair in enumerate(zip(old, new, strict=True)) for at in lost(*pair, f"{path}[{index}]")]
    same = new == pytest.approx(old) if isinstance(old, float) else new == old
    return [] if same else [f"{path}: {old} became {new}"]


def assert_opens_whole(project):
    work, _ = replies.plain(projects.open_file(base64.b64encode(json.dumps(project).encode()).decode()), "en")
    result = {key: value for key, value in project["result"].items() if key not in OF_THE_SEARCH}
    settings = {key: value for key, value in project["settings"].items() if value is not None}
    assert not lost({"instance": project["instance"], "settings": settings, "result": result}, work)
    assert work["instance"]["version"] == 1


@pytest.fixture
def work(tmp_path, monkeypatch):
    shutil.copytree(HERE / "work", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HORMIGA_DEBUG", "1")


@each("manual/*.md")
def test_the_manuals_examples_run(file, tmp_path, monkeypatch):
    run_examples(file, tmp_path, monkeypatch)


@each("work/*.hormiga.json")
def test_a_project_opens_whole_on_the_page_and_in_the_library(file):
    project = json.loads(file.read_bytes())
    assert_opens_whole(project)
    report = hormiga.check(file, file)
    assert (report.valid, report.cost) == (True, pytest.approx(project["result"]["cost"]))


def test_a_link_opens_whole():
    letters = (STORED / "link-1.txt").read_text().split(".")[1]
    assert_opens_whole(json.loads(zlib.decompress(base64.urlsafe_b64decode(letters + "=="))))


def test_stored_work_opens_whole_and_its_view_keeps_its_shape():
    records = json.loads((STORED / "work-1.json").read_bytes())
    stored = {field: value for key in records if not key.startswith("summary") for field, value in records[key].items()}
    assert_opens_whole(stored | {"format": documents.PROJECT, "version": 1})
    assert not lost(stored["preview"]["view"], replies.plain(problems.describe(stored["instance"]), "en")[0]["view"])


@pytest.mark.usefixtures("work")
@pytest.mark.parametrize(("sheet", "result"), [("stops.csv", "day.json"), ("courses.csv", "terms.json")])
def test_a_result_is_checked_to_the_same_fields(sheet, result, capsys):
    old = {key: value for key, value in json.loads(Path(result).read_bytes()).items() if key not in OF_THE_SEARCH}
    assert cli.main(["check", sheet, result, "--json"]) == 0
    assert not lost(old, json.loads(capsys.readouterr().out) | {"format": old["format"], "seed": 0})


@pytest.mark.usefixtures("work")
@pytest.mark.parametrize("plan", ["day.sol", "day.csv", "day.xlsx"])
def test_an_exported_plan_is_read_back(plan):
    report = hormiga.check(hormiga.read("stops.csv", fleet="vans.csv", distances="km.csv"), plan)
    assert (report.valid, report.cost) == (True, json.loads(Path("day.json").read_bytes())["cost"])


@pytest.mark.usefixtures("work")
def test_a_bench_goes_on_from_its_table(capsys):
    before = Path("bench.csv").read_text().splitlines()
    assert cli.main(["bench", "stops.csv", "--iterations", "5", "--seeds", "3", "--jobs", "1"]) == 0
    assert "Runs already done: 2." in capsys.readouterr().err
    assert Path("bench.csv").read_text().splitlines()[:-1] == before
