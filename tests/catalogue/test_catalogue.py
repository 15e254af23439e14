import re

import pytest

import hormiga
from hormiga import catalogue, documents
from hormiga.catalogue import Reference


def test_every_entry_has_an_origin_a_checksum_and_a_credit():
    entries = catalogue.entries()
    assert len({(entry.set, entry.file) for entry in entries}) == len(entries) > 300
    for entry in entries:
        assert re.fullmatch("[0-9a-f]{64}", entry.sha256)
        assert catalogue.sets()[entry.set]["credit"]
        assert re.search("/[0-9a-f]{40}/", entry.url) if entry.url else entry.set == "ftsp"
        assert all(value.cost > 0 and value.source for value in entry.references)
        assert all(bool(value.rounding) == (entry.kind == "routing") for value in entry.references)


def test_non_commercial_and_agpl_files_are_left_out():
    barred = re.compile(r"ortec|CurricularAnalytics\.(jl|py)", re.IGNORECASE)
    assert not [entry.file for entry in catalogue.entries() if barred.search(entry.url or "")]


def test_one_problem_has_one_best_known_value():
    costs = {}
    for entry in catalogue.entries():
        for value in entry.references:
            assert costs.setdefault(value.fingerprint, value.cost) == value.cost, entry.file


def test_a_gap_is_taken_at_the_published_precision_and_fleet_size():
    reference = Reference(828.94, "", "", {}, decimals=2, vehicles=10)
    assert reference.gap(828.936867, 10) == 0
    assert reference.gap(837.2294, 10) == pytest.approx(1, abs=1e-3)
    assert reference.gap(800, 11) is None
    assert reference.gap(None, 10) is None


def test_the_smallest_of_each_set_is_recognised_also_as_instance_json(benchmarks):
    for name in {entry.set for entry in catalogue.entries() if entry.references}:
        entry = min((e for e in catalogue.entries() if e.set == name and e.references), key=lambda e: e.bytes)
        path = next(benchmarks.glob(f"*/{name}/**/{entry.file}"))
        for reference in entry.references:
            problem = hormiga.read(path, **reference.options)
            for same in (problem, hormiga.read(documents.write_problem(problem))):
                assert catalogue.reference_for(same).cost == reference.cost, "run benchmarks/make_catalogue.py again"


@pytest.mark.parametrize("file", ["solomon/R101.txt", "cvrp/X-n101-k25.vrp", "road/X115-HVRP.vrp", "road/PR11A.vrp"])
def test_a_published_solution_has_no_gap(benchmarks, file):
    path = benchmarks / "routing" / file
    reference = catalogue.entry_for(hormiga.read(path)).references[0]
    report = hormiga.check(hormiga.read(path, **reference.options), path.with_suffix(".sol"))
    assert reference.gap_of(report) == pytest.approx(0, abs=0.001)
