"""Requisites as catalogues word them. The wordings are invented."""

import csv
import io
import random

import pytest

import hormiga
from hormiga.doubts import doubts_in

NAMED = {
    "MATH 101": "Calculus I",
    "MATH 102": "Calculus II",
    "MATH 101H": "Honors Calculus",
    "STAT 200": "Probability and Statistics",
    "CS 110": "Senior Design",
    "PHYS 150": "Física, ondas",
}
LETTERS = dict(zip(NAMED, "abhscp", strict=True))


def read(cell, column="prerequisites", named=NAMED, **options):
    text = io.StringIO()
    rows = [[key, name, 20, ""] for key, name in named.items()]
    csv.writer(text).writerows([["id", "name", "credits", column], *rows, ["LAST", "", 0, cell]])
    return hormiga.read(text.getvalue().encode(), **options)


def rule(problem):
    """Groups apart by spaces; a capital may share the term; then @ credits earned, > earliest term, = strict."""
    course = problem.courses[-1]
    letter = [LETTERS.get(other.id, other.id) for other in problem.courses]
    groups = ["".join(sorted(letter[o] if gap else letter[o].upper() for o, gap in need)) for need in course.needs]
    more = [f"@{course.earned}"] * bool(course.earned) + [f">{(course.earliest or 0) + 1}"] * bool(course.earliest)
    return " ".join([*sorted(groups), *more, *(f"={letter[other]}" for other in course.strict)])


PLAIN = {
    "MATH 101": "a",
    "math101": "a",
    "MATH-101.": "a",
    "Calculus 2": "b",
    "MATH 101H": "h",
    "Probability and Statistics": "s",
    "Senior Design and fisica, ondas": "c p",
    "Calculus I and II": "a b",
    "MATH 101 - Calculus I": "a",
    "MATH 101 (Calculus I) or STAT 200 (Probability and Statistics)": "as",
    "MATH 101 MATH 102": "a b",
    "MATH 101\nCS 110": "a c",
    "MATH 101, 102": "a b",
    "MATH 101/101H": "ah",
    "MATH 101 or 101H; CS 110": "ah c",
    "MATH 101 & CS 110 + STAT 200": "a c s",
    "MATH 101, MATH 102, and CS 110": "a b c",
    "MATH 101, MATH 102 and CS 110": "a b c",
    "MATH 101, MATH 102, or CS 110": "abc",
    "MATH 101, 102 or 101H": "abh",
    "MATH 101 or 101H, and CS 110": "ah c",
    "MATH 101 or 101H, CS 110 or STAT 200": "ah cs",
    "MATH 101 and 102, or MATH 101H": "ah bh",
    "MATH 101 and 102; or CS 110 and STAT 200": "ac as bc bs",
    "MATH 101 and/or CS 110": "ac",
    "[(MATH 101 AND MATH 102) OR MATH 101H] AND (CS 110 OR (STAT 200 AND PHYS 150))": "ah bh cp cs",
    "(MATH 101 or MATH 101H": "ah",
    "Either MATH 101 or MATH 101H": "ah",
    "both MATH 101 and CS 110": "a c",
    "One of MATH 101, MATH 101H, STAT 200": "ahs",
    "CS 110 and one of MATH 101, 102, or 101H": "abh c",
    "one of the following: MATH 101; MATH 102; STAT 200": "abs",
    "One of MATH 101, 101H and one of CS 110, STAT 200": "ah cs",
    "one of (MATH 101, MATH 101H) and CS 110": "ah c",
    "any of MATH 101, MATH 102; CS 110": "ab c",
    "Two of MATH 101, CS 110 and STAT 200": "ac as cs",
    "Prerequisite(s): MATH 101.": "a",
    "Successful completion of MATH 101": "a",
    "CS/ECE 110": "c",
    "ECE/CS 110": "c",
    "MATH 101 (may be taken concurrently)": "A",
    "MATH 101, may be taken concurrently": "A",
    "CS 110 and MATH 101 (can be taken concurrently)": "A c",
    "CS 110 and MATH 101 (both may be taken concurrently)": "A C",
    "CS 110 and MATH 101; MATH 101 may be taken concurrently": "A c",
    "MATH 101 (concurrent enrollment allowed) or MATH 101H": "Ah",
    "(MATH 101 or MATH 101H) (may be concurrent), CS 110": "AH c",
    "MATH 101 or concurrent enrollment, and CS 110": "A c",
    "MATH 101 or concurrent enrollment in MATH 101": "A",
    "MATH 101 or concurrent registration in MATH 102": "Ba",
    "CS 110; credit or concurrent registration in MATH 101 or 101H": "AH c",
    "Completion of or concurrent enrollment in MATH 101": "A",
    "Prior or concurrent enrollment in MATH 101 and completion of CS 110": "A c",
    "MATH 101* and CS 110": "A c",
    "Prereq: MATH 101. Coreq: PHYS 150; CS 110": "C P a",
    "Prerequisite or corequisite: MATH 101": "A",
    "MATH 101 (co-requisite)": "A",
    "Must be taken concurrently with PHYS 150": "=p",
    "MATH 101 y CS 110": "a c",
    "MATH 101 ó MATH 101H": "ah",
    "MATH 101 ou MATH 101H; CS 110 e STAT 200": "ah c s",
    "Haber aprobado MATH 101": "a",
    "MATH 101 (regular), CS 110 (aprobada)": "a c",
    "MATH 101 (puede cursarse simultáneamente)": "A",
    "Una de las siguientes: MATH 101, MATH 102": "ab",
    "Junior standing": "@60",
    "junior or senior standing": "@60",
    "Sophomore standing or higher": "@30",
    "Senior": "@90",
    "Upper-division standing and MATH 101": "a @60",
    "third-year standing": "@60",
    "Completion of 45 credit hours": "@45",
    "MATH 101; at least 72 ECTS": "a @72",
    "80 créditos aprobados": "@80",
    "MATH 101 + 50 UC": "a @50",
    "75% de los créditos": "@90",
    "Primer año aprobado": "@30",
    "5to semestre": ">5",
    "Cuarto semestre aprobado": ">5",
    **dict.fromkeys(["NULL", "None.", "N/A", "--", "Ninguno", "No tiene", "nan", "Sin requisitos", "0", "[]"], ""),
    "['MATH 101', 'CS 110']": "a c",
}
NOTED = {
    "MATH 101 with a grade of C or better": "a",
    "A grade of C- or higher in MATH 101 and CS 110": "a c",
    "C or better in MATH 101 or 101H": "ah",
    "MATH 101 (C or better) or MATH 101H (B- or better)": "ah",
    "MATH 101 [Min Grade: C] and CS 110 [Min Grade: D]": "a c",
    "MATH 101 or 102, minimum grade C": "ab",
    "minimum grade of 2.0 in MATH 101": "a",
    "Undergraduate level MATH 101 Minimum Grade of C or Undergraduate level MATH 102 Minimum Grade of C": "ab",
    "MATH 101 or equivalent": "a",
    "MATH 101 or higher": "a",
    "MATH 101, CS 110 or consent of instructor": "a c",
    "MATH 101, CS 110, or permission of the department": "a c",
    "MATH 101 and CS 110 or instructor approval": "a c",
    "MATH 101, MATH 102, or MATH 101H, or equivalent": "abh",
    "MATH 101 or a math placement score of 80 or higher": "a",
    "MATH 099 or ACT 25": "",
    "Consent of instructor": "",
    "Admission to the major; 2.5 GPA": "",
    "Two years of high school algebra": "",
    "MATH 101; CS 110 recommended": "a",
    "MATH 101 (CS 110 is strongly recommended)": "a",
    "MATH 101. Recommended: CS 110, STAT 200": "a",
    "MATH 101. Not open to students with credit in MATH 101H": "a",
    "MATH 101 or junior standing": "a",
    "Junior standing or permission of instructor": "@60",
    "6 credits of biology": "",
    "MATH 101 Differential calculus": "a",
    "MATH 101 o autorización del director": "a",
    "MATH 101 con nota mínima 4": "a",
}


@pytest.mark.parametrize("cell", [*PLAIN, *NOTED])
def test_a_wording(cell):
    problem = read(cell)
    assert rule(problem) == (PLAIN | NOTED)[cell]
    assert problem.courses[-1].note == (cell if cell in NOTED or cell.endswith("standing or higher") else "")
    assert not doubts_in(problem.notes) or "099" in cell


@pytest.mark.parametrize(
    ("cell", "meant", "said"),
    [
        ("MATH 101 and CS 110 or STAT 200", "a cs", "Add brackets"),
        ("MATH 101 or MATH 999", "a", '"MATH 999" is not in the list'),
        ("all the earlier ones", "", "names no course"),
    ],
)
def test_an_ambiguous_wording_is_asked_about(cell, meant, said):
    problem = read(cell)
    (doubt,) = doubts_in(problem.notes)
    assert (rule(problem), said in doubt, "Line 8" in doubt) == (meant, True, True)


@pytest.mark.parametrize(
    "cell", ["MATH 999", "MATH 101 and 999", "CS 110; ZZ", "Ghost", "Calculus III", "BIO 1 or BIO 2"]
)
def test_a_needed_course_that_is_not_listed_is_refused_unless_told(cell):
    with pytest.raises(hormiga.InputError, match=r"Line 8.*no course has the id.*--outside"):
        read(cell)
    assert read(cell, outside=True).courses[-1].note == cell


@pytest.mark.parametrize(
    ("cell", "meant"),
    [
        ("1;2", "1 2"),
        ("1 2", "1 2"),
        ("1-3", "1 3"),
        ("1.2", "1 2"),
        ("12.0", "12"),
        ("1 a 3", "1 2 3"),
        ("2 o 3", "23"),
    ],
)
def test_courses_that_are_numbered(cell, meant):
    assert rule(read(cell, named=dict.fromkeys(["1", "2", "3", "12"], ""))) == meant


def test_courses_that_are_letters_are_not_grades_or_words():
    letters = dict.fromkeys("ABCY", "")
    assert rule(read("A with a grade of C or better, or a placement test", named=letters)) == "A"
    assert rule(read("a y Y", named=letters)) == "A Y"
    assert rule(read("y or b, c and y", named=letters)) == "C Y"


def test_co_requisites_nest_too():
    assert rule(read("(MATH 101 and 102) or MATH 101H", "corequisites")) == "AH BH"


def test_any_jumble_of_words_is_read_or_refused():
    words = [word for cell in (*PLAIN, *NOTED) for word in cell.split()] + list("()[];,:*") * 12 + ["CS 110"] * 60
    rng, outcomes = random.Random(0), set()
    for _ in range(100):
        try:
            outcomes.add(bool(read(" ".join(rng.choices(words, k=rng.randint(1, 9))), outside=rng.random() < 0.7)))
        except hormiga.InputError:
            outcomes.add(False)
    assert outcomes == {True, False}
