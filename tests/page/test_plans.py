import base64

import pytest

from hormiga.page import plans
from hormiga.text import InputError

INSTANCE = {
    "places": [{"x": 0, "y": 0}, {"x": 3, "y": 4, "demand": 6}, {"x": -3, "y": 4, "demand": 6}],
    "fleet": [{"capacity": 10}],
}


def plan(*routes, **fields):
    return {"routes": [{"stops": [{"index": stop} for stop in stops]} for stops in routes], **fields}


def test_the_cost_is_the_checkers_whatever_the_plan_claims():
    result = plans.check(INSTANCE, plan([1], [2], cost=1, status="optimal"), trusted=True)
    assert (result["status"], result["cost"], result["violations"]) == ("feasible", 20, [])


@pytest.mark.parametrize(("trusted", "status"), [(True, "optimal"), (False, "feasible")])
def test_only_a_trusted_plan_keeps_its_proof(trusted, status):
    assert plans.check(INSTANCE, plan([1], [2], cost=20, status="optimal"), trusted)["status"] == status


def test_a_broken_rule_is_named_with_its_route_in_both_languages():
    result = plans.check(INSTANCE, plan([1, 2]))
    (violation,) = result["violations"]
    assert (result["status"], result["cost"], violation["rule"], violation["route"]) == ("unknown", None, "capacity", 0)
    assert "capacidad" in result["messages"][0].es


def test_a_violation_counts_routes_as_the_result_does_without_empty_ones():
    result = plans.check(INSTANCE, plan([], [1, 2]))
    assert len(result["routes"]) == 1
    assert result["violations"][0]["route"] == 0
    assert result["messages"][0].startswith("Route 1")


def test_a_plan_for_another_instance_is_refused():
    with pytest.raises(InputError):
        plans.check(INSTANCE, plan([7]))


def test_invalid_plans_are_dropped_from_a_front():
    result = plans.check({**INSTANCE, "objective": "pareto"}, plan([1], [2], front=[plan([1], [2]), plan([1, 2])]))
    assert [point["vehicles"] for point in result["front"]] == [2]


def test_an_exported_solution_opens_again():
    solution = plans.export(INSTANCE, plan([1], [2]), "sol")
    assert plans.open_file(INSTANCE, base64.b64encode(solution).decode())["cost"] == 20


def test_a_private_instance_has_no_gap():
    assert plans.gap(INSTANCE, plan([1], [2])).get("gap") is None
