"""Depots, loads, shipments, skills, bases and addresses, each in the several ways that a sheet may have them."""

import math
from types import SimpleNamespace

import pytest

from hormiga import InputError, documents
from hormiga.doubts import BadRows, doubts_in
from hormiga.formats.tables.writing import write_xlsx
from hormiga.routing.problem import NOWHERE, Break
from hormiga.text import Text


def read(stops, fleet=None, **options):
    """Rows are divided by "/"."""
    files = {"fleet": fleet and fleet.replace(" / ", "\n").encode()}
    return documents.read_problem(stops.replace(" / ", "\n").encode(), **files, **options)


def said(problem):
    return " ".join(problem.notes)


PLACES = "name,lat,lon / Depot,40,-3 / A,40.1,-3 / B,40.2,-3"


@pytest.mark.parametrize("kind", ["warehouse club", "Warehouse", "bodega", "almacén", "depot store", "base militar"])
def test_a_shops_type_never_makes_it_a_depot(kind):
    assert read(f"name,type,x,y / Yard,depot,0,0 / Barn,{kind},1,1").depots == (0,)
    assert read(f"name,type,x,y,demand / Yard,,0,0, / Barn,{kind},1,1,5").depots == (0,)


@pytest.mark.parametrize(
    "marks",
    [
        "type,,Main depot",
        "is_depot,0,1",
        "isDepot,false,true",
        "clase,cliente,almacén",
        "Depot?,no,yes",
        "tipo,cliente,Almacén",
    ],
)
def test_a_marked_row_is_the_depot(marks):
    header, first, second = marks.split(",")
    assert read(f"name,x,y,{header} / A,1,1,{first} / B,0,0,{second}").depots == (1,)


def test_a_first_row_taken_for_the_depot_is_said_to_be_and_another_can_be_given():
    customers = "name,lat,lon,demand / A,40.1,-3,2 / B,40.2,-3,"
    assert "The first row" in said(read("x,y / 0,0 / 1,1"))
    assert "Line 2 is a depot, so its demand of 2" in doubts_in(read(customers).notes)[0]
    assert read(customers, depot="b", capacity=5, strict=True).depots == (1,)
    for depot in ("40, -3.5", {"name": "Depot", "lat": 40, "lon": -3.5}):
        problem = read(customers, depot=depot)
        assert (problem.names, problem.coordinates[0].tolist()) == (("Depot", "A", "B"), [-3.5, 40])
    with pytest.raises(InputError, match='"Z" is no row'):
        read(customers, depot="Z")


@pytest.mark.parametrize("header", ["cluster", "Group", "Zona", "Grupo", "Product family", "Sector", "Route"])
def test_a_grouping_column_drops_no_stop(header):
    assert read(f"id,x,y,{header} / 0,0,0, / 1,1,1,a / 2,2,2,a").required.tolist() == [False, True, True]


def test_a_group_with_a_number_of_visits_is_a_family():
    assert read("name,x,y,cluster,visits / Depot,0,0 / A,1,1,a,1 / B,2,2,a").families[0].members == (1, 2)


@pytest.mark.parametrize(
    ("header", "cell", "capacity", "limit", "share"),
    [
        ("weight (t)", "1.5", "capacity (kg)", "3000", 0.5),
        ("Weight lbs", "1000", "Max kg", "907.18474", 0.5),
        ("Peso (kg)", "500", "Capacidad (toneladas)", "2", 0.25),
        ("Litres", "250", "Capacity m3", "1", 0.25),
        ("weight", "500 g", "capacity", "2 kg", 0.25),
        ("demand:kg", "100", "capacity:t", "1", 0.1),
        ("demand", "5", "Max pallets", "10", 0.5),
        ("Pallets", "5", "capacity", "10", 0.5),
    ],
)
def test_a_capacity_is_converted_to_the_unit_of_the_demand(header, cell, capacity, limit, share):
    problem = read(f"name,x,y,{header} / Depot,0,0 / A,1,1,{cell}", f"van,{capacity} / V,{limit}", strict=True)
    assert problem.demand[1] / problem.fleet[0].capacity == pytest.approx(share)


@pytest.mark.parametrize(("load", "capacity"), [("Litres", "Max kg"), ("Pallets", "Capacity (kg)"), ("Kg", "Max m3")])
def test_measures_that_cannot_be_converted_are_refused_until_they_are_said_to_agree(load, capacity):
    sheets = f"name,x,y,{load} / Depot,0,0 / A,1,1,5", f"van,{capacity} / V,9"
    with pytest.raises(InputError, match=r"Vehicles: .*the capacity is in.*fleet\.capacity="):
        read(*sheets)
    assert read(*sheets, columns={"fleet.capacity": capacity}).fleet[0].capacity == 9


def test_units_may_have_a_row_of_their_own():
    problem = read("name,x,y,weight,service / ,,,t,(h) / Depot,0,0 / A,1,1,2,0.5", "van,max kg / V,3000")
    assert (problem.size, problem.service[1], problem.fleet[0].capacity) == (2, 30, 3)


def test_miles_and_hours_are_converted():
    (van,) = read(PLACES, "van,Max miles,Cost per mile,Shift (hours),Break (h) / V,100,1.609344,7.5,0.5").fleet
    assert (van.max_distance, van.distance_cost, van.shift, van.breaks) == (160.9344, 1, 450, (Break(30),))
    miles = b"miles,Depot,A,B\nDepot,0,10,10\nA,10,0,10\nB,10,10,0\n"
    assert read(PLACES, distances=miles).distances[0, 1] == pytest.approx(16.09344)
    unmapped = read("name / Depot / A / B", "van,max km / V,160.9344", distances=miles)
    assert (unmapped.distances[0, 1], unmapped.fleet[0].max_distance) == (10, 100)


@pytest.mark.parametrize(
    ("stops", "fleet"),
    [
        ("demand:kg,demand:kegs", "capacity:kegs,capacity:kg"),
        ("Peso (kg),Palés", "Palets máx.,Carga máxima (kg)"),
        ("demand1,demand2", "capacity2,capacity1"),
        ("Weight,Sofas", "Max sofas,Payload"),
        ("Peso,Volume (m3)", "Capacidade (m3),Capacidade (kg)"),
    ],
)
def test_several_loads_are_matched_to_their_capacities_in_any_order(stops, fleet):
    problem = read(f"name,x,y,{stops} / Depot,0,0 / A,1,1,100,4", f"van,{fleet} / V,5,900", strict=True)
    assert (problem.demands[:, 1].tolist(), problem.capacities[:, 0].tolist()) == ([100, 4], [900, 5])


@pytest.mark.parametrize(
    ("fleet", "counts"),
    [
        ("number,driver,capacity / 1,Ana,9 / 2,Bo,9", [1, 1]),
        ("Número,Capacidad / 101,9 / 102,9", [1, 1]),
        ("Van no.,capacity / 7,9 / 12,9", [1, 1]),
        ("Nº vehículo,capacidad / 7,9 / 12,9", [1, 1]),
        ("Unit,driver,capacity / 11,Ana,9 / 14,Bo,9", [1, 1]),
        ("vehicles,capacity / 101,9 / 102,9", [1, 1]),
        ("No.,capacity / 1,9 / 2,9", [1, 1]),
        ("vehicle_id,capacity / 3,9 / 4,9", [1, 1]),
        ("type,number,capacity / Van,3,9 / Truck,2,20", [3, 2]),
        ("type,Number of vehicles,capacity / Van,101,9 / Truck,102,20", [101, 102]),
        ("van,available,capacity / A,yes,9 / B,no,9", [1, 0]),
    ],
)
def test_a_number_is_a_count_or_a_label(fleet, counts):
    assert [vehicle.count for vehicle in read(PLACES, fleet).fleet] == counts


@pytest.mark.parametrize(
    "stops",
    [
        "name,x,y,shipment,type,demand / Depot,0,0,,depot / P,1,1,s,pickup,3 / D,2,2,s,drop,3",
        "nombre,x,y,Pedido,Tipo,Bultos / Depósito,0,0 / P,1,1,77,Recogida,3 / D,2,2,77,Entrega,",
        "name,x,y,Order ID,Action,Qty / Depot,0,0 / D,2,2,a,Drop-off,-3 / P,1,1,a,Pick up,3",
        "name,x,y,job,type,pickup,delivery qty / Depot,0,0 / P,1,1,j,P,3, / D,2,2,j,D,,3",
        "name,From x,From y,To x,To y,Boxes / Depot,0,0 / J,1,1,2,2,3",
        "Pedido,X origem,Y origem,X destino,Y destino,Caixas / J,1,1,2,2,3",
        "name,pickup_x,pickup_y,x,y,demand / Depot,,,0,0 / J,1,1,2,2,3",
        "name,Pickup x,Pickup y,Delivery x,Delivery y,demand / Depot,0,0 / J,1,1,2,2,3",
    ],
)
def test_a_shipment_in_two_rows_or_one(stops):
    problem = read(stops)
    (pair,) = problem.shipments
    assert problem.coordinates[[pair.pickup, pair.drop]].tolist() == [[1, 1], [2, 2]]
    assert problem.shipped[0, [pair.pickup, pair.drop]].tolist() == [3, -3]
    assert not problem.delivered.any()
    assert not problem.collected.any()


def test_each_end_of_a_job_has_its_own_times():
    problem = read(
        "job,from x,from y,to x,to y,Pickup from,Pickup until,Delivery window / J,1,1,2,2,8:00,9:00,10:00-11:00"
    )
    assert (problem.open[1:].tolist(), problem.close[1:].tolist()) == ([480, 600], [540, 660])


def test_a_pickup_with_no_drop_is_a_collection_and_half_a_shipment_is_refused():
    problem = read("name,type,x,y,demand / Depot,depot,0,0 / A,pickup,1,1,4 / B,delivery,2,2,5")
    assert (problem.collect[0].tolist(), problem.demand.tolist()) == ([0, 4, 0], [0, 0, 5])
    with pytest.raises(InputError, match='shipment "b" needs one pickup and one drop'):
        read("name,type,x,y,shipment / Depot,depot,0,0 / A,pickup,1,1,a / B,drop,2,2,a / C,pickup,3,3,b")


@pytest.mark.parametrize(
    ("stops", "fleet"),
    [
        ("needs / Depot,0,0 / A,1,1,fridge; tail lift", "has / V,tail lift / W,Fridge;Tail lift"),
        ("Refrigerado / Depot,0,0 / A,1,1,sí", "Frío / V,no / W,sí"),
        ("Needs crane / Depot,0,0 / A,1,1,x", "Crane / V, / W,x"),
        ("Chilled / Depot,0,0 / A,1,1,yes", "Equipment / V, / W,fridge"),
        ("Skills / Depot,0,0 / A,1,1,chilled", "Reefer / V,FALSE / W,TRUE"),
        ("Vehicle / Depot,0,0 / A,1,1,w", "Max kg / V,9 / W,9"),
        ("Driver / Depot,0,0 / A,1,1,Bo", "Driver / V,Ana / W,Bo"),
    ],
)
def test_only_the_right_van_may_serve_a_stop(stops, fleet):
    problem = read(f"name,x,y,{stops} / B,2,2", f"van,{fleet}")
    assert problem.allowed[:, 1:].tolist() == [[False, True], [True, True]]


def test_a_lock_names_a_van_of_the_only_type_or_else_is_doubted():
    stops, fleet = "name,x,y,vehicle / Depot,0,0 / A,1,1,Blue", "van / Red / Green"
    assert [(van.name, van.count) for van in read(stops).fleet] == [("Blue", 1), ("", None)]
    assert [(van.name, van.count) for van in read(stops, vehicles=3).fleet] == [("Blue", 1), ("", 2)]
    (doubt,) = doubts_in(read(stops, fleet).notes)
    assert not any(read(stops, fleet, columns=doubt.choices[0].columns).vehicle)


def test_drivers_name_their_vans_and_keep_their_usual_stops_and_order():
    problem = read("name,x,y,Usual driver,Sequence / Depot,0,0 / A,1,1,ana,2 / B,2,2,,1", "Driver / Ana / Bo")
    assert [(van.name, van.driver) for van in problem.fleet] == [("Ana", "Ana"), ("Bo", "Bo")]
    assert (problem.usual[1], problem.sequence.tolist()) == (("Ana",), [0, 2, 1])
    assert [doubt.column for doubt in doubts_in(problem.notes)] == ["Sequence"]


@pytest.mark.parametrize(
    ("sheets", "names"),
    [
        ({"Cold stores": [["name", "capacity"], ["North", 900]]}, [""]),
        ({"Tuesday": [["name", "x", "y", "capacity"], ["Depot", 0, 0, 9], ["B", 1, 1, 5]]}, [""]),
        ({"Drivers": [["driver", "phone"], ["Ana", "555 0101"]]}, [""]),
        ({"Sheet2": [["name", "capacity"], ["Blue", 9]]}, ["Blue"]),
        ({"Drivers": [["driver", "phone"], ["Ana", "1"]], "Ours": [["van", "max kg"], ["Blue", 9]]}, ["Blue"]),
    ],
)
def test_only_a_sheet_of_vehicles_is_a_workbooks_fleet(sheets, names):
    problem = documents.read_problem(
        write_xlsx({"Monday": [["name", "x", "y"], ["Depot", 0, 0], ["A", 1, 1]], **sheets})
    )
    assert [van.name for van in problem.fleet] == names
    assert all(f'"{name}"' in said(problem) for name in sheets)


def test_statuses_as_words_or_ticks_and_a_state_that_is_no_status():
    assert read("name,x,y,Delivered / Depot,0,0 / A,1,1,yes / B,2,2,no").stops.tolist() == [2]
    problem = read("name,x,y,status / Depot,0,0 / A,1,1,Entregue / B,2,2,On hold / C,3,3,not delivered")
    assert (problem.stops.tolist(), "On hold" in doubts_in(problem.notes)[0]) == ([2, 3], True)
    assert read("name,x,y,Estado / Depot,0,0,SP / A,1,1,SP / B,2,2,RJ").columns["Estado"] == ("SP", "SP", "RJ")


def test_a_fleet_starts_and_ends_where_it_says():
    problem = read(PLACES, "van,start,end / U,Depot,none / V,B,depot / W,,B")
    assert (problem.starts.tolist(), problem.ends.tolist()) == ([0, 2, 0], [NOWHERE, 0, 2])
    assert problem.stops.tolist() == [1]
    own = read(PLACES, "driver,Start lat,Start lon,End coordinates / Ana,41,-3,40.5 -3.5")
    assert own.coordinates[[own.starts[0], own.ends[0]]].tolist() == [[-3, 41], [-3.5, 40.5]]
    with pytest.raises(InputError, match=r'Vehicles: Line 2: column "end": "Z" does not name'):
        read(PLACES, "van,end / V,Z")


@pytest.mark.parametrize(
    ("fleet", "breaks"),
    [
        ("break,break window / V,30,12:00-14:00", [(30, 720, 840)]),
        ("Almuerzo / V,13:00-13:45", [(45, 780, 780)]),
        ("Shift / V,8-12; 14-18", [(120, 720, 720)]),
        ("Break 1,Break 1 window,Break 2,Break 2 window / V,15,10-11,45,13-14", [(15, 600, 660), (45, 780, 840)]),
    ],
)
def test_breaks(fleet, breaks):
    assert [(each.duration, *each.windows[0]) for each in read(PLACES, f"van,{fleet}").fleet[0].breaks] == breaks


def test_degrees_under_x_and_y_are_doubted_however_few_their_decimals():
    (doubt,) = doubts_in(read("name,X,Y / Depot,13.4,52.5 / A,13.48,52.55").notes)
    assert read("name,X,Y / Depot,13.4,52.5 / A,13.48,52.55", columns=doubt.choices[1].columns).metric == "great-circle"


def test_clocking_in_and_out():
    (van,) = read(PLACES, "Camión,Hora de entrada,Hora de salida / T,7:00,15:00", strict=True).fleet
    assert (van.open, van.close) == (420, 900)


def test_trips_and_reloading():
    fleet = read(PLACES, "van,trips,reload / U,3,20 / V,,15 / W,,").fleet
    assert [(van.trips, van.reload) for van in fleet] == [(3, 20), (None, 15), (1, 0)]


def test_a_sheet_with_a_capacity_column_need_not_be_a_fleet():
    shops = "name,x,y,demand,capacity / Depot,0,0,,90 / A,1,1,5,30 / B,2,2,6,40"
    assert (read(shops).fleet[0].capacity, doubts_in(read(shops).notes)[0].column) == (math.inf, "capacity")
    with pytest.raises(InputError, match="lists vehicles, not stops"):
        read("Van,Max kg / Big,1500")


def test_all_bad_rows_are_named_at_once_and_a_fleets_are_its_own():
    with pytest.raises(BadRows) as caught:
        read("name,lat,lon,demand,close / Depot,40,-3 / A,,-3,some / B,40,-3,1,soon / C,40,-3,1 / D,40,400,-2")
    found = [(fault.line, fault.column) for fault in caught.value.faults]
    assert sorted(found) == [(3, "demand"), (3, "lat"), (4, "close"), (6, "demand"), (6, "lon")]
    assert caught.value.option is None
    with pytest.raises(BadRows) as caught:
        read(PLACES, "van,count / V,two / W,1.5")
    assert (caught.value.option, len(caught.value.faults)) == ("fleet", 2)


def locate(addresses):
    """Knows Main St, and doubts its number 9."""
    why = Text("the number is not on the map", "el número no está en el mapa")
    return [
        SimpleNamespace(lon=-3, lat=40 + int(text[-1]) / 10, sure=text[-1] != "9", label=f"{town} {code}", doubt=why)
        if text.startswith("Main St")
        else None
        for text, code, town in addresses
    ]


def test_addresses_are_placed_where_coordinates_lack():
    stops = "Cliente,Calle,Número,CP,Ciudad,lat,lon / Depot,Main St,1,28001,Ur / A,Main St,9,28002,Ur / B,Elm,2,,,41,-3"
    problem = read(stops, "van,End address / V,Main St 5", locate=locate)
    assert problem.coordinates[:, 1].tolist() == [40.1, 40.9, 41, 40.5]
    assert 'Line 3: "Main St 9" was placed at "Ur 28002"' in doubts_in(problem.notes)[0]
    jobs = read("Pickup address,Delivery address / Main St 1,Main St 2", locate=locate)
    assert jobs.coordinates[1:, 1].tolist() == [40.1, 40.2]


def test_every_unplaced_address_is_named_and_without_a_map_the_way_to_one_is():
    stops = "name,address / Depot,Main St 1 / A,Elm 2 / B,Main St 3 / C,Oak 4 / D,"
    with pytest.raises(BadRows) as caught:
        read(stops, locate=locate)
    assert [fault.line for fault in caught.value.faults] == [3, 5, 6]
    with pytest.raises(InputError, match=r"geofabrik.*--streets"):
        read(stops)
