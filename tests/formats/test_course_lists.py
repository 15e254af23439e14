"""Course lists as they come."""

from pathlib import Path

import pytest

import hormiga
from hormiga import documents
from hormiga.curriculum import fields
from hormiga.doubts import BadRows, doubts_in

SAMPLES = Path(__file__).parent / "course_samples"


def sample(number, **options):
    return hormiga.read(next(SAMPLES.glob(f"{number}-*")), **options)


def sheet(text, **options):
    return hormiga.read(text.replace(" / ", "\n").encode(), **options)


def terms(problem):
    return [None if course.term is None else course.term + 1 for course in problem.courses]


def solved(problem):
    return hormiga.solve(problem, iterations=500).to_dict()


def test_the_default_stays_near_the_plan():
    result = solved(sample(0))
    assert (result["objective"], len(result["moved"]), "WELCOME" in result["terms"][0]) == ("near", 2, True)


def test_the_samples():
    assert solved(sample(1, terms=3))["terms"] == [["Q1"], ["Q2"], ["Q3"]]
    assert solved(sample(2))["loads"] == [6] * 6
    assert solved(sample(3, terms=3))["terms"][2] == ["C"]
    assert "CAPSTONE" in solved(sample(4))["terms"][3]
    assert (sample(5).courses[3].prerequisites, "any one" in sample(5).notes[0]) == (((0, 1, 2),), True)
    assert (sample(6).courses[1].offered, "Fall, even" in sample(6).notes[0]) == (("autumn",), True)
    assert [course.prerequisites for course in sample(8).courses[2:]] == [((0, 1),), ((2,),), ((0,), (2,), (3,))]
    assert sample(9).courses[2].corequisites == ((0, 1),)


def test_courses_without_credits_can_be_counted():
    with pytest.raises(hormiga.InputError, match=r"no credits.*--credits 1"):
        sample(7)
    assert solved(sample(7, credits=1))["loads"] == [1, 1]


@pytest.mark.parametrize(
    "header",
    [
        *("Prerequisito", "Prelación", "Correlativas", "PRE-REQS", "Pré-requisitos", "prereq_ids", "Seriación"),
        *("Prerequisite Course(s)", "Requisitos previos", "Materias correlativas", "dependsOn", "Voraussetzungen"),
    ],
)
def test_headers_of_prerequisites(header):
    assert sheet(f"id,credits,{header} / A,3, / B,3,A").courses[1].prerequisites == ((0,),)


@pytest.mark.parametrize("header", ["Prerequisite for", "Es requisito de", "Antirequisites", "Needs first", "Unlocks"])
def test_a_column_that_names_courses_is_asked_about(header):
    problem = sheet(f"id,credits,{header} / A,3, / B,3,A")
    (doubt,) = doubts_in(problem.notes)
    assert (doubt.column, problem.courses[1].prerequisites) == (header, ())
    assert not doubts_in(sheet(f"id,credits,{header} / A,3, / B,3,A", columns=doubt.choices[0].columns).notes)
    assert sheet(f"id,credits,{header} / A,3, / B,3,A", columns=doubt.choices[1].columns).courses[1].prerequisites


@pytest.mark.parametrize(
    ("header", "cells", "meant"),
    [
        ("Nivel", "1 / 2 / 3", [1, 2, 3]),
        ("Ciclo", "I / II / IV", [1, 2, 4]),
        ("Semestre_Ideal", "1 / 2 / 3", [1, 2, 3]),
        ("Semestre", "Primer semestre / 2do / 3°", [1, 2, 3]),
        ("Recommended Term", "Term 1 / 2nd / T3", [1, 2, 3]),
        ("Term", "Fall 2026 / Spring 2027 / Fall 2027", [1, 2, 3]),
        ("Term", "Spring 2027 / Fall 2027 / Spring 2028", [1, 2, 3]),
        ("Term", "Y1S1 / Year 1 Term 2 / 2nd year 2nd semester", [1, 2, 4]),
        ("Term", "Freshman Fall / Sophomore Spring / Senior Fall", [1, 4, 7]),
        ("Período", "2026-2 / 2027-1 / 2027-2", [1, 2, 3]),
        ("Year,Term", "1,Fall / 1,Spring / 2,Fall", [1, 2, 3]),
        ("Year,Term", "2026-27,Fall / 2026-27,Spring / 2027-28,Fall", [1, 2, 3]),
        ("Year,Quarter", "1,1 / 1,3 / 2,1", [1, 3, 4]),
        ("Year,Semester", "1,1 / 1,2 / 2,3", [1, 2, 3]),
        ("Year,Semester", "1,1 / 2,1 / 3,2", [1, 3, 6]),
        ("Año,Cuatrimestre", "Primero,1C / Primero,2C / Segundo,1C", [1, 2, 3]),
        ("Curso,Semestre", "1º,1 / 1º,2 / 2º,1", [1, 2, 3]),
        ("Nivel,Semestre", "1,1 / 1,2 / 2,1", [1, 2, 3]),
        ("Semester", "1 /  / 2 / ", [1, 1, 2, 2]),
    ],
)
def test_terms_however_they_are_counted(header, cells, meant):
    rows = "".join(f"C{at},Course {at},3,{cell}\n" for at, cell in enumerate(cells.split(" / ")))
    problem = sheet(f"id,name,credits,{header}\n{rows}")
    assert terms(problem) == meant
    result = hormiga.solve(hormiga.read(documents.write_problem(problem)), iterations=100)
    assert hormiga.read(documents.write(result, "csv")).existing_plan == result.plan


def test_a_year_alone_keeps_a_course_within_it():
    problem = sheet("id,credits,year / A,3,1 / B,3,3")
    assert (problem.terms, [(c.earliest, c.latest) for c in problem.courses]) == (6, [(None, 1), (4, 5)])


def test_a_season_alone_is_an_offering():
    assert [course.offered for course in sheet("id,credits,semester / A,3,Fall / B,3,").courses] == [("autumn",), ()]


def test_summers_stay_light():
    problem = sheet(
        "id,credits,term / A,5,Fall 2026 / B,5,Fall 2026 / C,5,Spring 2027 / D,2,Summer 2027 / E,1,Fall 2027"
    )
    assert (problem.calendar, problem.bounds(2).max_credits) == (("autumn", "spring", "summer"), 2)


def test_headings_and_totals_between_the_courses():
    text = "Code,Title,Credits / Year 1,, / Fall,, / A,Art,3 / ,Total credits,3 / Spring,, / B,Bio,4 / Total,,4"
    assert terms(sheet(f"{text} / Year 2,, / Fall,, / C,Chem,3")) == [1, 2, 3]


@pytest.mark.parametrize(("cell", "meant"), [("(3)", 3), ("3-4", 3), ("1 to 6", 1), ("3 cr.", 3), ("4 (3+1)", 4)])
def test_credits(cell, meant):
    assert sheet(f"Sigla,SCT / A,{cell} / B,2").courses[0].credits == meant


@pytest.mark.parametrize(
    "text",
    [
        "Subject,Number,Title,Hours,Prerequisites / CS,101,Intro,3, / CS,201,Data,4,CS 101",
        "Course,Title,Units,Prereqs / CS 101,Intro,3, / CS 201,Data,4,cs101",
        "ID,Code,Name,Credits,Requires / 1,CS 101,Intro,3, / 2,CS 201,Data,4,CS 101",
        "Course,Credits,Prerequisites / CS 101 Intro,3,NULL / CS 201 Data,4,CS 101",
    ],
)
def test_codes_wherever_they_stand(text):
    problem = sheet(text)
    assert [(c.title, c.prerequisites) for c in problem.courses] == [("CS 101 Intro", ()), ("CS 201 Data", ((0,),))]
    assert not doubts_in(problem.notes)
    again = hormiga.read(documents.write(hormiga.solve(problem, iterations=50), "csv"))
    assert [(c.title, c.prerequisites) for c in again.courses] == [(c.title, c.prerequisites) for c in problem.courses]


def test_slots_need_no_id_of_their_own():
    problem = sheet("id,name,credits,slots / ELEC,Elective,3, / ELEC,Elective,3, / ,Humanities,3,2")
    assert [course.id for course in problem.courses] == ["ELEC 1", "ELEC 2", "Humanities 1", "Humanities 2"]


def test_a_list_of_electives_that_are_all_planned_is_asked_about():
    (doubt,) = doubts_in(sheet("id,credits,tipo / A,3,Obligatoria / B,3,Optativa / C,3,Optativa").notes)
    assert "2 courses are marked as electives" in doubt


@pytest.mark.parametrize("opening", ["Courses", "Courses,,,,7", "Courses,note"])
@pytest.mark.parametrize("header", [True, False])
def test_curricular_analytics_blocks_as_they_come(opening, header):
    titles = "Course ID,Course Name,Prefix,Number,Prerequisites,Corequisites,Strict-Corequisites,Credit Hours,"
    titles = f"{titles}Institution,Canonical Name,Term / " * header
    rows = "1,Intro,CS,101,NULL,,,(3),,,1 / Additional Courses / 2,Data,CS,201,1,,,3-4,,,2"
    problem = sheet(f"Curriculum,Toy / {opening} / {titles}{rows}")
    assert [(c.title, c.term, c.prerequisites) for c in problem.courses] == [
        ("CS 101 Intro", 0, ()),
        ("CS 201 Data", 1, ((0,),)),
    ]


def test_every_column_has_a_fate_and_every_bad_row_is_named():
    problem = sheet("Código,Créditos,Aula / A,3,N4")
    assert [fate[:2] for fate in problem.fates] == [("Código", "id"), ("Créditos", "credits"), ("Aula", None)]
    with pytest.raises(BadRows) as error:
        sheet("id,credits,prerequisites / A,x, / B,3,Z / C,3,A / C,3,")
    assert [fault.line for fault in error.value.faults] == [2, 3, 5]


@pytest.mark.parametrize("text", ["name,x,y,units / D,0,0,0 / A,1,1,3", "name,lat,lon,period / D,1,1,1 / A,2,2,1"])
def test_a_sheet_of_stops_is_no_course_list(text):
    assert sheet(text).kind == "routing"


def test_every_field_survives_json_and_sheets():
    problem = sheet(
        "id,credits,prerequisites,corequisites,apart,standing,earliest,latest,second load,options,term / "
        "A,3,,,B,,,2,1.5,,1 / B,3,,,,,2,,,,2 / C,3,A (concurrent) or B; consent,A or B,,5,,,4,,3 / "
        "X,3,A,,,,,,,, / S,3,,,,,,,,X,3"
    )
    assert {f.name for f in fields.STORED if f.version > 1} <= {
        k for c in problem.courses for k, v in vars(c).items() if v
    }
    data = documents.write_problem(problem)
    assert b'"version": 2' in data
    result = hormiga.Result(problem, "unknown", None)
    for again in map(hormiga.read, (data, documents.write(result, "csv"), documents.write(result, "xlsx"))):
        assert again.listed == problem.listed


def test_stored_work_keeps_its_objective_and_its_version():
    stored = b'{"format": "hormiga-instance", "version": 1, "courses": [{"id": "A", "credits": 3, "term": 1}]}'
    problem = hormiga.read(stored)
    assert (problem.objective, b'"version": 1' in documents.write_problem(problem)) == ("balance", True)


def test_the_manual_lists_every_field():
    assert fields.manual() in (Path(__file__).parents[2] / "docs/curricula.md").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("header", "cell"), [("Slots", "30"), ("Options", "online"), ("Credits earned", "3"), ("Standing", "Good")]
)
def test_a_header_with_an_everyday_meaning_is_not_taken_for_a_rule(header, cell):
    problem = sheet(f"id,credits,{header} / A,3,{cell} / B,3,{cell}")
    assert (problem.size, problem.features, doubts_in(problem.notes)[0].column) == (2, frozenset(), header)


def test_requisites_by_row_number_and_a_year_long_course():
    problem = sheet("N°,Materia,Horas,Correlativas,Año,Cuatrimestre / 1,Arte,4,,1,1 / 2,Taller,8,1,2,Anual")
    assert (problem.courses[1].prerequisites, problem.courses[1].earliest) == (((0,),), 2)
    assert "year-long" in doubts_in(problem.notes)[0]


def test_version_2_of_the_instance_document():
    result = solved(hormiga.read(SAMPLES / "instance-2.json"))
    assert (result["terms"], result["electives"]) == ([["A"], ["B", "Slot"], ["C"]], {"Slot": "X"})
