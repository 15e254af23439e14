"""The checker, the explanations and the options."""

import pytest

import hormiga
from hormiga import documents
from hormiga.curriculum.check import check
from hormiga.curriculum.explain import explain
from hormiga.curriculum.plan import CurriculumPlan

HEADER = "id,credits,prerequisites,corequisites,strict,offered,pinned\n"


def sheet(rows, **options):
    return hormiga.read((HEADER + rows.replace(" / ", "\n")).encode(), **options)


@pytest.mark.parametrize(
    ("rows", "options", "kept", "broken", "rule"),
    [
        ("A,3 / B,3,A", {}, (0, 1), (1, 1), "prerequisite"),
        ("A,3 / B,3 / C,3,A or B", {}, (2, 0, 1), (2, 1, 1), "prerequisite"),
        ("A,3 / B,3,,A", {}, (1, 1), (2, 1), "corequisite"),
        ("A,3 / B,3,,,A", {}, (1, 1), (0, 1), "strict"),
        ("A,3,,,,autumn", {}, (2,), (1,), "offered"),
        ("A,3,,,,autumn", {"calendar": "spring,autumn"}, (1,), (2,), "offered"),
        ("A,3,,,,,2", {}, (1,), (0,), "pinned"),
        ("A,3", {}, (2,), (3,), "term"),
        ("A,3", {}, (0,), (-1,), "missing"),
        ("A,0.1 / B,0.2 / C,0.1", {"max_credits": 0.3}, (0, 0, 1), (0, 0, 0), "max-credits"),
        ("A,3 / B,0", {"term_limits": "1:min_credits=1"}, (0, 1), (1, 0), "min-credits"),
        ("A,3 / B,0", {"max_courses": 1}, (0, 1), (0, 0), "max-courses"),
        ("A,3 / B,0", {"term_limits": "3:min_courses=1"}, (0, 2), (0, 1), "min-courses"),
    ],
)
def test_each_rule_on_both_sides(rows, options, kept, broken, rule):
    problem = sheet(rows, terms=3, **options)
    assert check(problem, CurriculumPlan(kept)).valid
    assert [violation.rule for violation in check(problem, CurriculumPlan(broken)).violations] == [rule]


def test_a_passed_course_meets_requisites_and_weighs_nothing():
    report = check(sheet("A,9 / B,3,A / C,1,,,A", terms=1, passed="A"), CurriculumPlan((-1, 0, 0)))
    assert (report.valid, report.loads) == (True, (4,))


@pytest.mark.parametrize(
    ("rows", "options", "said"),
    [
        ("A,3,B / B,3,A / C,3", {}, '"A" comes before "B"; "B" comes before "A"'),
        ("A,3 / B,3,A,,A", {}, '"B" shares a term with "A"'),
        ("A,3,B or C / B,3,A / C,3,A", {}, "whichever alternative"),
        ("A,3 / B,3,A / C,3,B", {"terms": 2}, 'needs at least 3 terms, but there are only 2: "A" → "B" → "C"'),
        ("A,3,,,,autumn / B,3,A,,,autumn", {"terms": 2}, "not offered every term"),
        ("A,3 / B,3,A,,,,1", {}, "pinned to term 1"),
        ("A,3,,,,spring,1", {}, "not offered then"),
        ("A,3,,,,autumn / B,3,,,A,spring", {}, "must share a term"),
        ("A,9", {"max_credits": 8}, "above the maximum of 8"),
        ("A,3 / B,3 / C,3", {"terms": 2, "max_credits": 4}, "must take 9 credits, but the maximum allows 8"),
        ("A,3", {"terms": 2, "min_courses": 1}, "the minimum asks for 2"),
    ],
)
def test_an_impossible_curriculum_is_explained(rows, options, said):
    (reason,) = explain(sheet(rows, **options))
    assert said in reason
    assert reason.es != reason


def test_the_published_impossible_curriculum_names_its_cycle(benchmarks):
    result = hormiga.solve(benchmarks / "curricula/degree-plans/big_unsatisfiable_curric.csv")
    assert result.status == "infeasible"
    assert all(word in result.messages[0] for word in ("cycle", "(40)", "(42)", "(44)"))


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"terms": 0}, "from 1 to 60"),
        ({"passed": "Z"}, 'no course with the id "Z"'),
        ({"pinned": "A"}, "no term to be pinned to"),
        ({"objective": "moves"}, "no course has a term"),
        ({"term_limits": "9:max_credits=3"}, "terms run from 1 to 8"),
        ({"max_credits": "nan"}, "must be a number"),
        ({"vehicles": 2}, "does not apply"),
    ],
)
def test_a_bad_option_is_refused(options, said):
    with pytest.raises(hormiga.InputError, match=said):
        sheet("A,3", **options)


def catalogue(columns, rows, **options):
    return hormiga.read(f"id,credits,{columns} / {rows}".replace(" / ", "\n").encode(), terms=3, **options)


@pytest.mark.parametrize(
    ("columns", "rows", "kept", "broken", "rule"),
    [
        ("earliest", "A,3,2", (1,), (0,), "earliest"),
        ("latest", "A,3,2", (1,), (2,), "latest"),
        ("earned", "A,3 / B,2 / C,3,5", (0, 1, 2), (0, 2, 2), "earned"),
        ("earned,passed", "A,3,,yes / B,2 / C,3,5", (-1, 0, 1), (-1, 0, 0), "earned"),
        ("apart", "A,3,B / B,3,A", (0, 1), (1, 1), "apart"),
        ("corequisites", "A,3 / B,3 / C,3,A or B", (2, 1, 1), (2, 2, 1), "corequisite"),
        ("prerequisites,concurrent", "A,3 / B,3 / C,3,A or B,A", (1, 2, 1), (2, 1, 1), "prerequisite"),
        ("prerequisites,options", "A,3 / S,3,,X; Y / T,3,,X; Y / X,3,A / Y,3", (0, 0, 1), (1, 0, 1), "slot"),
    ],
)
def test_each_catalogue_rule_on_both_sides(columns, rows, kept, broken, rule):
    problem = catalogue(columns, rows)
    assert check(problem, CurriculumPlan(kept)).valid
    assert [violation.rule for violation in check(problem, CurriculumPlan(broken)).violations] == [rule]
    with pytest.raises(hormiga.InputError, match="cannot handle"):
        hormiga.solve(problem, method="ants", iterations=1)


@pytest.mark.parametrize(
    ("columns", "rows", "said"),
    [
        ("earliest,latest", "A,3,3,2", "cannot come before term 3 or after term 2"),
        ("earliest,prerequisites", "A,3,3 / B,3,,A", "not before term 3"),
        ("earned", "A,3 / B,3,4", "needs 4 credits earned, but at most 3"),
        ("apart,strict", "A,3,B,B / B,3", "must be kept apart"),
        ("prerequisites,corequisites", "A,3,,B or C / B,3,A / C,3,A", "whichever alternative"),
        ("options,slots", "S,3,X; Y,3 / X,3 / Y,3", "Too few electives"),
    ],
)
def test_an_impossible_catalogue_rule_is_explained(columns, rows, said):
    (reason,) = explain(catalogue(columns, rows))
    assert (said in reason, reason.es != reason) == (True, True)


def test_a_published_method_takes_a_sheet_with_terms_unless_near_is_asked_for():
    assert hormiga.solve(catalogue("term", "A,3,1 / B,3,1"), method="ants", iterations=3).cost == 3
    with pytest.raises(hormiga.InputError, match="staying near"):
        hormiga.solve(catalogue("term", "A,3,1", objective="near"), method="ants", iterations=1)


def test_passing_an_elective_passes_one_slot():
    problem = catalogue("options,slots", "S,3,X; Y,2 / X,3 / Y,3", passed="X")
    assert hormiga.solve(problem, iterations=50).to_dict()["electives"] == {"S 2": "Y"}
    again = hormiga.read(documents.write_problem(problem))
    assert [course.passed for course in again.courses] == [True, False]
