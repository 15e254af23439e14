"""The checker, the explanations and the options."""

import pytest

import hormiga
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
