import csv
import io
import runpy
from pathlib import Path

import pytest

import hormiga
from hormiga import documents
from hormiga.run import Result

EXAMPLES = Path(__file__).parents[2] / "instances/curricula"

OPL = """% two terms
p=2; a=1; b=9; c=1; d=3; /* never closed
courses = { alg, bio, cal };
credit = [ 3, 4, 2 ];
prereq = { <cal, alg> <cal , alg> };
"""
MINIZINC = """include "curriculum.mzn.model";
n_courses = 3; n_periods = 2;
load_per_period_lb = 1; load_per_period_ub = 9; courses_per_period_lb = 1; courses_per_period_ub = 3;
course_load = [3, 4, 2, ];
constraint prerequisite(3, 1);
"""
DZN = """n_periods = 2; n_courses = 3; n_curricula = 2; min_courses = 0; max_courses = 3;
n_precedences = 1; n_undesirables = 1; w1 = 1; w2 = 1;
course_load = [3, 4, 2]; courses_of = [{1, 2}, 2..3];
precedes = array2d(precedences, 1..2, [1, 3]);
undesirable = array2d(undesirables, 1..2, [2, 2]);
"""
PYCSP = """{"nYears": 1, "nPeriodsPerYear": 2, "loadBounds": {"min": 0, "max": 3}, "courseLoads": [3, 4, 2],
"curricula": [[0, 1], [1, 2]], "precedences": [[0, 2]], "undesiredPeriods": [[1, 1]]}"""
GBAC = """DESCRIPTION: toy\nYEARS: 1\nPERIODS_PER_YEAR: 2\nNUM_COURSES: 3\nNUM_CURRICULA: 2
MIN_MAX_COURSE_LOAD_PER_PERIOD: 0 3\nNUM_PRECEDENCES: 1\nNUM_UNDESIRED_PERIODS: 1\n
COURSES:\na 3\nb 4\nc 2\n\nCURRICULA:\nq 2 a b\nr 2 b c\n\nPRECEDENCES:\na c\n\nUNDESIRED_PERIODS:\nb 1
"""
SHEET = "id,name,credits,prerequisites,term,room\nA,Álgebra,3,,1,12\nB,=1+1,4,,1,\nC,Calculus,2,A,2,7\n"
COLUMNS = "Course ID,Course Name,Prefix,Number,Prerequisites,Corequisites,Strict-Corequisites,Credit Hours,Term,Own\n"
ANALYTICS = f"""Curriculum,Toy\nDegree Plan,Two terms\nInstitution,Nowhere\nSystem Type,Quarter\nCIP,11.07\nCourses
{COLUMNS}1,"Algebra, linear",MA,007,,,,3,1,x\n2,Biology,BI,1,,,,4,1,\nAdditional Courses
{COLUMNS}4000000000,Calculus,MA,2,1,,,2,2,y
Course Learning Outcomes\nCourse ID,Learning Outcome ID,Description\n1,1,Solve systems
"""
SAMPLES = {"opl": OPL, "minizinc": MINIZINC, "dzn": DZN, "pycsp": PYCSP, "gbac": GBAC, "sheet": SHEET, "ca": ANALYTICS}


def exported(problem, format="csv"):
    return documents.write(Result(problem, "unknown", None), format)


def cells(data):
    rows = csv.reader(io.StringIO(data.decode("utf-8-sig")))
    return [kept for row in rows if (kept := "|".join(cell.strip() for cell in row).rstrip("|"))]


@pytest.mark.parametrize("text", SAMPLES.values(), ids=SAMPLES)
def test_every_format_gives_the_same_courses_and_survives_json(text):
    problem = hormiga.read(text.encode())
    assert [(course.credits, course.prerequisites) for course in problem.courses] == [(3, ()), (4, ()), (2, ((0,),))]
    assert problem.terms == 2
    again = hormiga.read(documents.write_problem(problem))
    assert (again.courses, again.degrees, again.limits) == (problem.courses, problem.degrees, problem.limits)
    assert exported(again) == exported(problem)


@pytest.mark.parametrize("text", [DZN, PYCSP, GBAC])
def test_generalised_formats(text):
    problem = hormiga.read(text.encode())
    assert [degree.courses for degree in problem.degrees] == [(0, 1), (1, 2)]
    assert [course.undesired for course in problem.courses] == [(), (1,), ()]


def test_curricular_analytics_keeps_every_column_and_block():
    assert cells(exported(hormiga.read(ANALYTICS.encode()))) == cells(ANALYTICS.encode())


@pytest.mark.parametrize("format", ["csv", "xlsx", "curricular-analytics"])
@pytest.mark.parametrize("text", [SHEET, ANALYTICS])
def test_an_export_holds_the_new_plan(text, format):
    result = hormiga.solve(text.encode(), iterations=200)
    again = hormiga.read(documents.write(result, format))
    assert again.existing_plan == result.plan != result.problem.existing_plan
    assert again.courses[0].columns.items() >= result.problem.courses[0].columns.items()


def test_ids_saved_with_a_decimal_point_are_whole_numbers():
    first, second = hormiga.read(b"id,credits,prerequisites\n7.0,3.0,\n8.0,3.0,7.0\n").courses
    assert (first.id, second.prerequisites) == ("7", ((0,),))


def test_a_name_like_a_formula_stays_text():
    data = exported(hormiga.read(SHEET.encode()))
    assert b",=1+1" not in data
    assert hormiga.read(data).courses[1].name == "=1+1"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_sheet_as_people_save_it(encoding):
    text = "Plan 2030\r\n\r\n CÓDIGO ;Asignatura;Créditos;Correlativas;Se dicta\r\n"
    text += "A;Álgebra;4,5;;otoño\r\n\r\nB;Física;0;a;\r\n"
    first, second = hormiga.read(text.encode(encoding)).courses
    assert (first.name, first.credits, first.offered, second.prerequisites) == ("Álgebra", 4.5, ("autumn",), ((0,),))


@pytest.mark.parametrize(
    ("cell", "groups"),
    [("A; B or C", ((0,), (1, 2))), ("(A and B) or C", ((0, 2), (1, 2))), ("a y b", ((0,), (1,))), ("none", ())],
)
def test_prerequisites_as_people_write_them(cell, groups):
    problem = hormiga.read(f'id,credits,prerequisites\nA,1,\nB,1,\nC,1,\nD,1,"{cell}"\n'.encode())
    assert problem.courses[3].prerequisites == groups


@pytest.mark.parametrize(
    ("text", "line", "said"),
    [
        (SHEET.replace("2,A,2", "2,Z,2"), 4, 'no course has the id "Z"'),
        (SHEET.replace("B,=", "A,="), 3, "also the id on line 2"),
        (SHEET.replace(",4,", ",four,"), 3, "four"),
        (SHEET.replace("A,2,7", "A,99,7"), 4, "not a term"),
        (ANALYTICS.replace("Quarter", "Weekly"), 4, "semester or quarter"),
        (OPL.replace("<cal, alg>", "<cal, geo>"), 5, "not among the courses"),
        (MINIZINC.replace("(3, 1)", "(4, 1)"), 5, "from 1 to 3"),
        (MINIZINC.replace("n_courses = 3", "n_courses = 999999999"), 2, "limit"),
    ],
)
def test_a_fault_is_named_with_its_line(text, line, said):
    with pytest.raises(hormiga.InputError, match=said) as error:
        hormiga.read(text.encode())
    assert error.value.line == line


def test_two_thousand_courses_are_the_limit():
    rows = "id,credits,prerequisites\n0,1,\n" + "".join(f"{n},1,{n - 1}\n" for n in range(1, 2000))
    assert hormiga.solve(rows.encode()).status == "infeasible"
    with pytest.raises(hormiga.InputError, match=r"2,?000"):
        hormiga.read(f"{rows}x,1,\n".encode())


@pytest.mark.parametrize("cells", ["1800,1", "3,99"])
def test_a_term_far_beyond_any_plan_is_refused_on_its_line(cells):
    with pytest.raises(hormiga.InputError, match=r"Line 4.*from 1 to 60"):
        hormiga.read(f"id,credits,year,semester\nA,6,1,1\nB,6,1,2\nC,6,{cells}\n".encode())


def test_a_plan_needs_only_ids_and_terms():
    assert hormiga.check(SHEET.encode(), b"id,term\nA,1\nB,2\nC,2\n").loads == (3, 6)


def test_public_degree_plans_are_written_back_with_the_same_courses(benchmarks):
    paths = sorted((benchmarks / "curricula/degree-plans").glob("*.csv"))
    assert paths
    for path in paths:
        problem = hormiga.read(path)
        again = hormiga.read(exported(problem))
        assert (again.courses, again.layout) == (problem.courses, problem.layout | {"head": again.layout["head"]})


def test_the_examples_are_what_their_generator_writes():
    for name, content in runpy.run_path(str(EXAMPLES / "generate.py"))["files"]().items():
        assert (EXAMPLES / name).read_bytes().replace(b"\r\n", b"\n") == content
