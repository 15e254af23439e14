"""What a director and a student are told: the changes, the ladder, the reason for the peak, and the terms left."""

import pytest

import hormiga
from hormiga import documents
from hormiga.curriculum.changes import changes
from hormiga.curriculum.check import check
from hormiga.curriculum.plan import CurriculumPlan
from hormiga.curriculum.student import graduation

LOPSIDED = "id,credits,term / " + " / ".join(f"C{at},3,{term}" for at, term in enumerate([1, 1, 1, 1, 1, 2, 3, 4]))
STUDENT = "id,credits,prerequisites,offered / A,4,, / B,4,A, / C,4,B,autumn / D,4,, / E,4,,"


def sheet(text, **options):
    return hormiga.read(text.replace(" / ", "\n").encode(), **options)


def solve(text, **options):
    return hormiga.solve(sheet(text, **options), iterations=2000)


def test_nothing_moves_where_the_peak_cannot_fall():
    assert solve("id,credits,term / A,9,1 / B,2,2 / C,2,2 / D,2,2 / E,1,3").report.moved == ()


def test_the_ladder_prices_each_peak_and_max_moves_stops_at_a_rung():
    ladder = [(rung["moves"], rung["peak"]) for rung in solve(LOPSIDED).to_dict()["ladder"]]
    assert ladder == [(0, 15), (1, 12), (2, 9), (3, 6)]
    for moves, peak in ladder:
        result = solve(LOPSIDED, max_moves=moves)
        assert (result.status, result.cost, len(result.report.moved)) == ("optimal", peak, moves)


def test_too_few_moves_to_mend_the_plan_is_explained():
    result = solve("id,credits,term,offered / A,3,2,autumn / B,3,1,", max_moves=0)
    assert (result.status, '"A" must move' in result.messages[0]) == ("infeasible", True)


def test_levels_break_ties_without_a_plan():
    codes = [f"{subject} {level}01" for level in (4, 1, 3, 2) for subject in ("ART", "BIO", "CHE")]
    result = solve("id,credits / " + " / ".join(f"{code},3" for code in codes), terms=4).to_dict()
    assert (result["objective"], [{key[4] for key in term} for term in result["terms"]]) == (
        "balance",
        [{"1"}, {"2"}, {"3"}, {"4"}],
    )


def test_a_second_load_is_balanced_only_when_asked_for():
    text = "id,credits,term,Failure rate / A,3,1,40% / B,3,1,35% / C,3,2,5% / D,3,2,10%"
    assert "--second-load" in sheet(text).notes[0]
    assert solve(text).report.moved == ()
    assert solve(text, second_load="failure rate").report.second_loads == (45, 45)


def test_light_terms_are_noticed_and_kept_light():
    text = "id,credits,term / " + " / ".join(f"C{t}{n},3,{t}" for t in range(1, 8) for n in range(5 if t % 3 else 1))
    assert "--light-terms 3,6" in sheet(text).notes[0]
    assert max(solve(text).report.loads[2::3]) > 3
    assert solve(text, light_terms="3,6").report.loads[2::3] == (3, 3)
    assert sheet(text, calendar="autumn,spring,summer", term_limits="summer:max_credits=4").bounds(5).max_credits == 4


@pytest.mark.parametrize(
    ("text", "plan", "said"),
    [
        ("A,3,1, / B,3,1, / C,3,1, / D,1,2,", (0, 0, 1, 1), ["Lightens term 1, from 9 credits to 6."]),
        ("A,3,1, / B,3,1, / C,3,2, / D,0,3,", (0, 1, 2, 2), ["Lightens term 1", "Makes room for B in term 2"]),
        ("A,3,1, / B,3,1, / C,0,2,B / D,0,3,", (0, 1, 2, 2), ["Lightens term 1", "Follows B, which it requires."]),
        ("A,0,2, / B,3,3,A / C,3,3,", (0, 1, 2), ["Keeps ahead of B, which requires it.", "Lightens term 3"]),
        ("A,3,1, / B,0,1,A / C,3,2,", (0, 1, 1), ['Mends a rule: "B" is in term 1, but its prerequisite "A"']),
        ("A,9,1, / B,1,2, / C,1,3,", (0, 2, 2), ["it could go back"]),
    ],
)
def test_each_change_has_its_reason(text, plan, said):
    problem = sheet(f"id,credits,term,prerequisites / {text}")
    reasons = [change.reason for change in changes(problem, check(problem, CurriculumPlan(plan)))]
    assert all(words in reason and reason.es != reason for words, reason in zip(said, reasons, strict=True))


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("A,9, / B,1,", 'below 9: one term must take "A"'),
        ("A,2, / B,2, / C,1, / D,2,", "there are 7 credits, and 2 terms of 3 hold only 6"),
        ("A,4, / B,4, / C,1,A;B", 'confine 8 credits to term 1 ("A", "B")'),
        ("A,4, / B,4, / C,4, / D,1,", "cannot be added up into lighter terms"),
    ],
)
def test_the_peak_has_its_reason(text, said):
    assert said in solve(f"id,credits,prerequisites / {text}", terms=2).messages[0]


def test_the_report_tells_the_changes_and_keeps_names_as_text():
    result = solve(LOPSIDED.replace(",term", ",term,name") + ",<b>Art</b>")
    report = documents.write(result, "html").decode()
    assert all(
        words in report for words in ("from 15 credits to 6", "Lightens term 1", "each improvement", "cannot go")
    )
    assert "&lt;b&gt;Art" in report
    assert "Alivia el período 1" in documents.write(result, "html", "es").decode()


def test_a_students_fewest_terms():
    found = graduation(sheet(STUDENT, max_credits=8))
    assert (found.terms, found.proved, "chain" in found.messages[1]) == (3, True, True)
    assert graduation(sheet(STUDENT, max_credits=4)).terms == 5
    assert graduation(sheet(STUDENT, max_credits=8, passed="A,B,D")).to_dict()["terms"] == [["C", "E"]]
    assert graduation(sheet(STUDENT, passed="A,B,C,D,E")).terms == 0
    assert "above the maximum" in graduation(sheet(STUDENT, max_credits=3)).messages[0]


@pytest.mark.parametrize(
    ("failing", "passed", "delay"), [("A", None, 2), ("C", None, 2), ("D", "A,B,C", 1), ("D", "D", 0), ("A", "A,B", 0)]
)
def test_the_cost_of_failing_a_course(failing, passed, delay):
    found = graduation(sheet(STUDENT, max_credits=16, passed=passed), failing)
    assert (found.delay, check(found.problem, found.plan).valid) == (delay, True)
