"""A published method refuses, by name, every rule that its paper does not have."""

import math

import numpy as np
import pytest

from hormiga.routing.problem import FEATURES, NOWHERE, Break, Family, Profile, RoutingProblem, Shipment, VehicleType
from hormiga.run import Run
from hormiga.text import InputError

ROADS = np.array([[0, 1, 2], [1, 0, 1], [2, 1, 0]], dtype=float)


def van(**fields):
    return {"fleet": [VehicleType(**fields)]}


EXAMPLES = {
    "capacity": {"demand": [0, 1, 1], **van(capacity=1)},
    "windows": {"close": [99, 50, 50]},
    "asymmetric": {"distances": ROADS + np.triu(ROADS)},
    "durations": {"durations": 2 * ROADS},
    "no-road": {"distances": np.where(ROADS == 2, math.inf, ROADS)},
    "families": {"families": [Family((1, 2))]},
    "no-depot": {"depots": (), **van(depot=None, count=1)},
    "split": {"split": True, "demand": [0, 3, 1], **van(capacity=2)},
    "optional": {"optional": [False, True, False]},
    "vehicle-limit": van(count=1),
    "shift": van(shift=50),
    "shared-visits": {"split": True, "demand": [0, 1, 1]},
    "on-board": {"loaded": [False, True, False], **van(count=1)},
    "sequence": {"sequence": [0, 2, 1]},
    "usual": {"usual": [(), ("1",), ()]},
    "objective-even": {"objective": "even"},
    "max-distance": van(max_distance=50),
    "open-routes": {"open_routes": True},
    "mixed-fleet": {"fleet": [VehicleType("van"), VehicleType("bike")]},
    "vehicle-costs": van(fixed_cost=5),
    "objective-fleet": {"objective": "fleet"},
    "objective-longest": {"objective": "longest"},
    "objective-pareto": {"objective": "pareto"},
    "loads": {"loads": ("kg", "boxes"), "more_demand": [[0, 1, 1]], **van(more_capacity=(1,))},
    "collections": {"collect": [0, 1, 0]},
    "backhauls": {"collect": [0, 1, 0], "collections": "after"},
    "shipments": {"shipments": [Shipment(2, 1)]},
    "several-windows": {"window": [(), ((0, 5), (10, 15)), ()]},
    "skills": {"needs": [(), ("fridge",), ()], **van(has=("fridge",))},
    "locks": {"vehicle": [(), ("van",), ()], **van(name="van")},
    "release": {"ready": [0, 5, 0]},
    "setup": {"setup": [0, 5, 0]},
    "service-by-vehicle": {"service_by": {"lorry": [0, 5, 5]}, **van(category="lorry")},
    "status": {"status": ["", "cancelled", ""]},
    "vehicle-hours": van(open=5, close=50),
    "start-end": van(end=NOWHERE),
    "breaks": van(breaks=(Break(5),)),
    "reloads": van(trips=2),
    "max-stops": van(max_stops=1),
    "max-driving": van(max_driving=50),
    "hour-cost": van(hour_cost=5),
    "driving-cost": van(driving_cost=5),
    "task-cost": van(task_cost=5),
    "speed-factor": van(speed_factor=2),
    "profiles": {"profiles": {"bike": Profile(2 * ROADS)}, **van(profile="bike")},
    "serve-most": {"serve": "most"},
    "priority": {"serve": "most", "priority": [0, 5, 0]},
}
COMMON = {"capacity", "asymmetric", "durations", "vehicle-limit", "open-routes", "shared-visits"}
HONOURED = {
    "ants": COMMON | {"families"},
    "cultural": COMMON | {"windows"},
    "tabu": COMMON | {"windows", "split", "objective-fleet"},
    "pareto-ants": COMMON
    | {"optional", "shift", "max-distance", "vehicle-costs"}
    | {"objective-fleet", "objective-longest", "objective-pareto"},
}


@pytest.mark.parametrize("method", HONOURED)
@pytest.mark.parametrize("feature", FEATURES)
def test_a_feature_is_honoured_or_refused_by_name(method, feature):
    problem = RoutingProblem(**{"distances": ROADS} | EXAMPLES[feature])
    assert feature in problem.features
    if feature in HONOURED[method]:
        run = Run(problem, method=method, iterations=1)
        run.advance(math.inf)
        assert run.result().status == "feasible"
    else:
        with pytest.raises(InputError, match=f"Method {method} cannot handle .*{FEATURES[feature]}") as refusal:
            Run(problem, method=method)
        assert FEATURES[feature].es in refusal.value.args[0].es
