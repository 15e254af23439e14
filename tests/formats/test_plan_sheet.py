import pytest

import hormiga
from hormiga import InputError

STOPS = b"name,x,y,demand\nDepot,0,0\nMall,3,4,6\nMall,3,4,1\nCaf\xc3\xa9,0,5,9\n"
FLEET = b"name,count,capacity\nBike,1,7\nVan,1,9\n"


def routes(text, **options):
    report = hormiga.check(hormiga.read(STOPS, **options), text.encode())
    return [(route.stops, route.vehicle) for route in report.plan.routes]


def test_any_list_of_stops_by_driver_is_a_plan():
    assert routes("Chofer;Cliente\nA;Depot\nA;mall\nB;CAFE\nA;Mall\nA;Depot\n") == [((1, 2), 0), ((3,), 0)]


def test_an_order_column_outranks_the_order_of_the_rows_and_a_blank_route_leaves_a_stop_out():
    assert routes("route,order,name\n1,2,Mall\n,,Mall\n1,1,Café\n") == [((3, 1), 0)]


def test_vehicles_are_taken_by_name_or_else_chosen_to_fit():
    assert routes("route,name\n1,Café\n2,Mall\n2,Mall\n", fleet=FLEET) == [((3,), 1), ((1, 2), 0)]
    assert routes("vehicle,name\nbike,Café\n", fleet=FLEET) == [((3,), 0)]


def test_an_unknown_stop_is_named():
    with pytest.raises(InputError, match='Line 3: "Bank" is not among the stops'):
        routes("route,name\n1,Mall\n1,Bank\n")


def test_a_route_is_named_in_any_case_and_a_plan_needs_one():
    assert routes("route,name\nVan 1,Mall\n#N/A,Mall\nvan 1,Café\n") == [((1, 3), 0)]
    with pytest.raises(InputError, match="no row has a route"):
        routes("route,name\n,Mall\n")
