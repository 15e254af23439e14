import pytest

import hormiga
from hormiga.page import curriculum, instance_of, problem_of

SHEET = b"id,credits,prerequisites,term,degrees\nA,3,,2,X\nB,4,,1,X;Y\nC,2,A or B,1,Y\n"


@pytest.fixture
def instance():
    return instance_of(hormiga.read(SHEET))


def test_the_view_reports_the_rules_that_the_existing_plan_breaks(instance):
    view = curriculum.view(problem_of(instance))
    assert [(fault["rule"], fault["course"]) for fault in view["opening"]["violations"]] == [("prerequisite", 2)]
    assert view["courses"][2]["cells"]["prerequisites"] == "A | B"


@pytest.mark.parametrize(
    ("code", "name", "bare_name", "title"),
    [
        ("LAW", "Law for Engineers", "Law for Engineers", "LAW Law for Engineers"),
        ("ART", "ART-HISTORY", "ART-HISTORY", "ART ART-HISTORY"),
        ("3D", "3D Design", "3D Design", "3D 3D Design"),
        ("CS1", "CS1.5 Bridge", "CS1.5 Bridge", "CS1 CS1.5 Bridge"),
        ("LAW", "LAW: Contracts", "Contracts", "LAW: Contracts"),
        ("MATH101", "Math 101 - Calculus", "Calculus", "Math 101 - Calculus"),
        ("MATH101", "MATH 101", "", "MATH 101"),
    ],
)
def test_a_name_loses_only_what_is_clearly_its_code(code, name, bare_name, title):
    (course,) = curriculum.view(hormiga.read(f"code,name,credits\n{code},{name},3\n".encode()))["courses"]
    assert (course["code"], course["bare_name"], course["title"]) == (code, bare_name, title)


def test_a_curriculum_with_a_cycle_can_still_be_drawn():
    view = curriculum.view(hormiga.read(b"id,credits,prerequisites\nA,3,B\nB,3,A\n"))
    assert sorted(key for term in view["opening"]["terms"] for key in term) == ["A", "B"]


def test_a_new_id_reaches_requisites_and_degrees(instance):
    edited = curriculum.set_cell(instance, 0, "id", " Z ")
    assert (edited["courses"][2]["prerequisites"], edited["degrees"][0]["courses"]) == ([["Z", "B"]], ["Z", "B"])


def test_cells_are_typed_as_in_a_sheet(instance):
    assert curriculum.set_cell(instance, 0, "credits", "4,5")["courses"][0]["credits"] == 4.5
    assert curriculum.set_cell(instance, 0, "offered", "otoño")["courses"][0]["offered"] == ["autumn"]
    assert curriculum.set_cell(instance, 0, "degrees", "New")["degrees"][2] == {"name": "New", "courses": ["A"]}


@pytest.mark.parametrize(("field", "text"), [("credits", "1,234"), ("id", "B"), ("id", ""), ("strict", "Q")])
def test_a_bad_cell_is_refused(instance, field, text):
    with pytest.raises(hormiga.InputError):
        curriculum.set_cell(instance, 0, field, text)


def test_removing_and_adding_courses(instance):
    edited = curriculum.add_course(curriculum.remove_course(instance, 0), degree=0)
    assert (edited["courses"][1]["prerequisites"], edited["degrees"][0]["courses"]) == (["B"], ["B", "3"])
