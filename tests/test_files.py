from pathlib import Path

import pytest

from hormiga import InputError, files, read


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    path = tmp_path / "plan.json"
    path.write_bytes(b"old")
    monkeypatch.setattr(Path, "replace", full)
    with pytest.raises(InputError, match="No space left"):
        files.write_bytes(path, b"new")
    assert [(file, file.read_bytes()) for file in tmp_path.iterdir()] == [(path, b"old")]


def test_a_file_that_is_too_large_is_refused_unread(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(files.MAX_BYTES + 1)
    with pytest.raises(InputError, match="100 MB"):
        files.read_bytes(tmp_path / "huge.csv")


def test_a_result_names_further_files_without_their_folders(tmp_path):
    (tmp_path / "vans.csv").write_text("name,count,capacity\nVan,2,5\n")
    problem = read(b"name,x,y\nDepot,0,0\nA,1,1\n", fleet=tmp_path / "vans.csv")
    assert (problem.options, problem.fleet[0].count) == ({"fleet": "vans.csv"}, 2)
