import math

import pytest

import hormiga
from hormiga import InputError
from hormiga.routing.problem import VehicleType

STOPS = b"name,type,x,y,demand\nNorth,depot,0,10\nSouth,depot,0,-10\nA,,0,13,5\nB,,0,-14,20\n"
FLEET = (
    "Vehículo;Cantidad;Capacidad;Depósito;Costo fijo;Costo por km;Jornada\n"
    "Moto;2;7,5;north;1;0,5;7:30\nCamión;;40;South;30;2;\n"
)


def test_types_with_their_depots_costs_and_shifts():
    problem = hormiga.read(STOPS, fleet=FLEET.encode())
    assert problem.fleet == (
        VehicleType("Moto", 2, 7.5, 0, 1, 0.5, shift=450),
        VehicleType("Camión", None, 40, 1, 30, 2, shift=math.inf),
    )
    assert hormiga.solve(problem, method="exhaustive", iterations=1).cost == (1 + 0.5 * 6) + (30 + 2 * 8)


def test_without_a_count_each_row_is_one_vehicle_and_what_is_assumed_is_said():
    problem = hormiga.read(STOPS, fleet=b"van,capacity,shift (h),colour\nOld,10,8,red\nNew,20,6,blue\n")
    assert [(vehicle.count, vehicle.shift) for vehicle in problem.fleet] == [(1, 480), (1, 360)]
    for said in ("each row is one vehicle", 'not used: "colour"', 'Depot "South" has none'):
        assert any(said in note for note in problem.notes)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [("north", "A", '"A" does not name one depot'), (";2;7", ";2,5;7", "not a whole number"), (FLEET, "x", "No veh")],
)
def test_a_faulty_fleet_is_refused(old, new, message):
    with pytest.raises(InputError, match=f"Vehicles: .*{message}"):
        hormiga.read(STOPS, fleet=FLEET.replace(old, new).encode())
