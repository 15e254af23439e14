import hashlib
import json
import socket
import urllib.error
import urllib.request
import zipfile

import pytest
from sitebuild import command, gallery, page, runtime, site, tools
from sitebuild.server import serving
from sitebuild.tools import BuildError

SHEET = "name,x,y\nDepot,0,0\nA,3,0\nB,3,4\n"


def test_a_folder_that_is_not_a_site_is_never_replaced(tmp_path):
    (tmp_path / "thesis.txt").write_text("years of work")
    with pytest.raises(BuildError, match="left alone"):
        site.build(tmp_path)
    assert (tmp_path / "thesis.txt").exists()


@pytest.mark.parametrize(("folder", "message"), [("absent", "not a folder"), (".", "one inside the other")])
def test_an_unusable_folder_of_instances_is_refused(tmp_path, folder, message):
    with pytest.raises(BuildError, match=message):
        site.build(tmp_path / "site", instances=tmp_path / folder)


def test_an_interrupted_cache_entry_is_made_afresh_and_then_kept(tmp_path, monkeypatch):
    monkeypatch.setenv("HORMIGA_CACHE", str(tmp_path))

    def interrupted(folder):
        (folder / "half").touch()
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        tools.cached("entry", interrupted)
    folder = tools.cached("entry", lambda folder: (folder / "whole").touch())
    assert tools.cached("entry", interrupted) == folder
    assert {path.name for path in folder.iterdir()} == {"whole", ".finished"}


def test_a_wheel_with_another_hash_is_refused(tmp_path, monkeypatch):
    def download(folder, *_):
        with zipfile.ZipFile(folder / "carrier.whl", "w") as carrier:
            carrier.writestr(f"{runtime.CARRIER_FOLDER}/numpy.whl", b"something else")

    monkeypatch.setenv("HORMIGA_CACHE", str(tmp_path))
    monkeypatch.setenv("HORMIGA_WHEELS_FROM", "pip")
    monkeypatch.setattr(tools, "pip_download", download)
    package = {"file_name": "numpy.whl", "sha256": hashlib.sha256(b"numpy").hexdigest()}
    monkeypatch.setattr(runtime, "_lock", lambda: {"packages": {"numpy": package}})
    with pytest.raises(BuildError, match="do not match"):
        runtime.stock_wheels()


def test_the_policy_comes_before_any_script_and_allows_nothing_unsafe():
    served = page.finish((tools.ROOT / "index.html").read_text(encoding="utf-8"), {}, None)
    assert served.index("Content-Security-Policy") < served.index("<script")
    assert "'unsafe-" not in served


def test_only_catalogued_benchmarks_are_hosted_whatever_their_names(tmp_path, monkeypatch):
    entry = {"set": "tours", "file": "a.tsp", "bytes": 4, "sha256": hashlib.sha256(b"good").hexdigest()}
    (tmp_path / "catalogue.json").write_text(json.dumps({"instances": [entry]}))
    monkeypatch.setattr(site, "CATALOGUE", tmp_path / "catalogue.json")
    (source := tmp_path / "source").mkdir()
    (source / "a.tsp").write_bytes(b"evil")
    with pytest.raises(BuildError, match="no file of the benchmark catalogue"):
        site.add_benchmarks(tmp_path / "empty", source)
    (source / "renamed").write_bytes(b"good")
    site.add_benchmarks(tmp_path / "hosted", source)
    assert json.loads((tmp_path / "hosted" / "index.json").read_bytes()) == ["tours/a.tsp"]
    assert (tmp_path / "hosted" / "tours" / "a.tsp").read_bytes() == b"good"


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({}, "holds no instance"),
        ({"a.csv": SHEET, "b.csv": SHEET + "C,x,4\n"}, r"b\.csv: .*5"),
        ({"gallery.json": "{"}, "must be a list"),
        ({"gallery.json": '["a.csv"]', "a.csv": SHEET}, "must be a list"),
        ({"gallery.json": '[{"file": "a.csv", "options": 3}]', "a.csv": SHEET}, "must be a list"),
        ({"gallery.json": '[{"file": "a.csv"}]'}, "not in its folder"),
    ],
)
def test_a_gallery_that_the_page_could_not_open_fails_the_build(tmp_path, files, message):
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    with pytest.raises(SystemExit, match=message):
        gallery.main(tmp_path)


def test_a_gallery_list_sets_order_titles_and_options(tmp_path):
    for name in ("a.csv", "b.csv"):
        (tmp_path / name).write_text(SHEET)
    listed = [{"file": "b.csv", "title": "North", "options": {"open_routes": True}}, {"file": "a.csv"}]
    (tmp_path / "gallery.json").write_text(json.dumps(listed))
    gallery.main(tmp_path)
    assert [entry["title"] for entry in json.loads((tmp_path / "gallery.json").read_bytes())] == ["North", "a"]
    assert json.loads((tmp_path / "first.json").read_bytes())["view"]["open_routes"]


def test_the_server_keeps_to_its_sub_path(tmp_path):
    (tmp_path / "a.wasm").write_bytes(b"")
    with serving(tmp_path, prefix="/sub/") as url:
        with urllib.request.urlopen(f"{url}a.wasm") as response:
            assert response.headers["Content-Type"] == "application/wasm"
        with pytest.raises(urllib.error.HTTPError, match="404"):
            urllib.request.urlopen(url.replace("sub/", "a.wasm"))


def test_a_port_in_use_is_reported(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(BuildError, match="another --port"):
        command.serve(tmp_path, taken.getsockname()[1])
