"""Headers in many spellings and languages give their field; those that mean something else do not."""

import random
import re

import pytest

import hormiga
from hormiga.doubts import doubts_in

STOPS = "name,lat,lon{}\nDepot,40.40,-3.70{}\nA,40.41,-3.70{}\nB,40.42,-3.71{}\nC,40.43,-3.72{}\n"
NUMBERS, TIMES = ("", "7", "12", "4"), ("08:00", "09:00", "10:30", "09:15")
RANGES, WORDS = ("8-18", "9:00-13:00", "10-12", "14:00-16:00"), ("", "fridge", "", "fridge")
SPELLINGS = {
    ("demand", NUMBERS): "package_weight|PackageWeight|WEIGHT_KG|Peso total (kg)|peso_bruto|Order Qty|qtde|Nº de cajas|"
    "No. of pallets|Quantidade de caixas|Gewicht [kg]|Volume m³|Litros|demandUnits|tbl_demand|Crates|Bultos|"
    "Delivery weight|"
    "delivery|kilos a entregar|Load (t)|num_parcels|Passengers|Poids|Cant.|orderweight|Demanda (unidades)",
    ("collect", NUMBERS): "Pickup|Empties|Returns (kg)|pickup_qty|Envases a recoger|Devoluciones|Peso a recoger|"
    "Coleta (kg)|Vasilhames|collect:kg|Empty crates|Collection weight",
    ("service", NUMBERS): "Unload (min)|service_time|serviceDuration|Tiempo de atención|Tempo de descarga (min)|"
    "svc_mins|Dwell time|Time on site|Stop duration|Minutos de servicio|tempo_atendimento|Service minutes",
    ("setup", NUMBERS): "Set-up|setupTime|Parking (min)|Tiempo de preparación",
    ("priority", ("", "High", "Low", "alta")): "Priority|Prioridade|order_priority|Urgencia|PRIO",
    ("open", TIMES): "availableFrom|Open from|tw_start|TWStart|earliest_arrival|Hora inicio|Horario desde|Abertura|"
    "Início da janela|Deliver after|Not before|time_from|Window opens|Ventana inicio|Entregar desde|Von|opening_hour",
    ("close", TIMES): "availableTo|Deliver by|tw_end|latestDelivery|Hora límite|Entregar antes de|Fim da janela|Até|"
    "No later than|time_to|Delivery deadline|Due by|Horário de fechamento|Bis|closesAt|Prazo de entrega|Hora máxima",
    ("window", RANGES): "Time window|timeWindow|Opening hours|Delivery slot|Horario de entrega|Franja horaria|TW|"
    "Janela de entrega|Horário de funcionamento|Zeitfenster|Öffnungszeiten|Hours|Preferred time|Availability",
    ("ready", TIMES): "ready|Release time|Goods ready at|Mercancía lista",
    ("needs", WORDS): "needs|Skills|required_skills|Requisitos|Equipo requerido|Vehicle requirements",
    ("status", ("", "Entregado", "pendiente", "Cancelled")): "Status|Estado del pedido|deliveryStatus|Situação",
    ("type", ("depot", "customer", "customer", "")): "node_type|Tipo de punto|Category|locationType|Rolle|Art",
    (None, ("", "600 111 222", "555-0101", "0981123456")): "Phone|Teléfono del cliente|Contact number|WhatsApp",
    (None, NUMBERS): "Unit price|Invoice total|Valor do pedido|Floor|Importe (EUR)",
}
FLEET = {
    ("capacity", "900"): "Max kg|MaxWeight|capacity_kg|Payload (kg)|Carga máx.|Capacidade (kg)|Peso máximo|Kg|MAXKG",
    ("count", "3"): "Qty|Number of vans|Cantidad de vehículos|Quantidade|vehicleCount|Anzahl|Nº de vehículos",
    ("open", "8:00"): "Start|Shift start|Hora de salida|Inicio de jornada|Available from|Início do turno|work_start",
    ("close", "17:00"): "End|Shift end|Back by|Fin de jornada|Fim do turno|Hora de regreso|latest_return",
    ("window", "8:00-14:00"): "Shift|Hours|Working hours|Horario|Turno|Jornada de trabalho",
    ("shift", "7:30"): "Shift|Max hours|Jornada máxima|max_route_duration",
    ("break", "30"): "Break|Lunch (min)|Almuerzo (min)|breakDuration|Tempo de almoço",
    ("max_stops", "8"): "Max stops|maxStops|Máx. paradas|Máximo de entregas|Stop limit|max_jobs",
    ("max_driving", "6:00"): "Max driving|Max drive time|Conducción máxima|Driving limit",
    ("max_distance", "120"): "Max km|Range (km)|Autonomía|max_distance_km|Km máximo",
    ("trips", "2"): "Trips|Max trips|Nº de viajes|Viagens",
    ("reload", "20"): "Reload|Reload (min)|Tiempo de recarga",
    ("hour_cost", "20"): "Cost per hour|Cost/hour|€/h|Costo por hora|Custo/hora|hourlyRate",
    ("distance_cost", "0.5"): "Cost per km|€/km|Custo por km|costPerKm|Cost per mile",
    ("fixed_cost", "50"): "Fixed cost|Custo fixo|fixedCost|Daily rate",
    ("speed_factor", "0.8"): "Speed factor|speed_factor|Factor de velocidad",
    ("has", "fridge"): "has|Skills|Equipamiento|Equipment",
}


def with_column(header, cells, **options):
    return hormiga.read(STOPS.format(*(f',"{cell}"' for cell in (header, *cells))).encode(), **options)


def field_of(problem, header):
    return [fate.field for fate in problem.fates if fate.header == header][-1]


@pytest.mark.parametrize(("field", "cells"), SPELLINGS)
def test_a_stops_header_gives_its_field(field, cells):
    headers = SPELLINGS[field, cells].split("|")
    problems = {header: with_column(header, cells, capacity="unlimited") for header in headers}
    assert {header: field_of(problem, header) for header, problem in problems.items()} == dict.fromkeys(headers, field)
    assert [header for header, problem in problems.items() if doubts_in(problem.notes)] == []


@pytest.mark.parametrize(("field", "cell"), FLEET)
def test_a_fleets_header_gives_its_field(field, cell):
    headers = FLEET[field, cell].split("|")
    fleets = {header: f"Van,{header}\nBlue,{cell}\n".encode() for header in headers}
    found = {
        header: field_of(with_column("Weight (kg)", NUMBERS, fleet=fleet), header) for header, fleet in fleets.items()
    }
    assert found == dict.fromkeys(headers, field)


@pytest.mark.parametrize(
    "headers",
    [
        *("customer_latitude,customer_longitude", "GeoLat,GeoLng", "LATITUD_WGS84,LONGITUD_WGS84", "Breite,Länge"),
        *("Delivery lat,Delivery lon", "Latitudine,Longitudine", "Широта,Долгота", "lat_dd,long_dd", "Y (lat),X (lon)"),
        *("location.lat,location.lng", "Leveysaste,Pituusaste"),
    ],
)
def test_latitude_and_longitude_under_any_name(headers):
    problem = hormiga.read(STOPS.format(*[""] * 5).replace("lat,lon", headers).encode())
    assert (problem.metric, problem.coordinates[2].tolist()) == ("great-circle", [-3.71, 40.42])
    assert bool(doubts_in(problem.notes)) == headers.startswith("Levey")


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        *(("Paino", NUMBERS), ("Aukeaa", TIMES), ("Aukiolo", RANGES), ("Zone", ("", "north", "north", "south"))),
        *(("Kylmä", ("", "yes", "no", "yes")), ("Määrä", ("0", "1", "2", "3")), ("Notes", RANGES)),
        *(("Day", ("", "2025-03-03", "2025-03-04", "2025-03-04")), ("Max height", NUMBERS), ("Min weight", NUMBERS)),
        *(("Type", ("", "cold", "cold", "dry")), ("Tilaus", ("", "3 boxes", "1 box", "12 boxes"))),
        *(("Driver", ("", "Ana", "Bo", "Cy")), ("Priority", ("", "Gold", "Silver", "Tin")), ("Grupo", NUMBERS)),
        *(("Weight class", ("", "heavy", "light", "bulky")), ("Kello", ("0800", "0930", "1015", "1200"))),
    ],
)
def test_an_unread_column_that_looks_like_a_rule_is_doubted_until_it_is_settled(header, cells):
    problem = with_column(header, cells)
    (doubt,) = doubts_in(problem.notes)
    assert (doubt.column, field_of(problem, header), problem.columns[header]) == (header, None, cells)
    assert doubt.choices[0].flag in doubt
    with pytest.raises(hormiga.InputError, match=re.escape(header)):
        with_column(header, cells, strict=True)
    assert with_column(header, cells, strict=True, columns=doubt.choices[0].columns).columns[header] == cells


def test_a_capacity_without_a_demand_is_doubted_and_so_is_the_reverse():
    bare = STOPS.format(*[""] * 5).encode()
    assert "no column was read as the demand" in doubts_in(hormiga.read(bare, capacity=9).notes)[0]
    assert "No vehicle has a capacity" in doubts_in(with_column("demand", NUMBERS).notes)[0]
    assert hormiga.read(bare, capacity=9, columns={"demand": None}, strict=True).fleet[0].capacity == 9


def test_a_doubt_about_one_column_stays_when_another_is_remapped():
    sheet = STOPS.format(",boxes,weight,Paino", ",,,", ",1,5,7", ",2,6,9", ",1,9,4").encode()
    assert [each.column for each in doubts_in(hormiga.read(sheet, capacity=9, columns={"service": "Paino"}).notes)] == [
        "boxes"
    ]


CLEAN = {
    "name|customer name|nombre|nome do cliente|kunde|nimi": ["Depot", "Mill", "Forge", "Dairy"],
    "lat|latitude|latitud|gps lat|breitengrad": ["52.5012", "52.5512", "52.5533", "52.5044"],
    "lon|longitude|longitud|lng|längengrad": ["13.4011", "13.4022", "13.4833", "13.4844"],
    "demand|weight|peso|order quantity|quantidade|paino": ["", "5", "12", "7"],
    "open|available from|hora de inicio|abertura|window start|aukeaa": ["08:00", "09:30", "13:00", "10:00"],
    "close|deliver by|hora límite|fim da janela|latest time|sulkeutuu": ["18:00", "12:00", "15:30", "17:00"],
    "service|unloading time|tiempo de servicio|tempo de atendimento|kesto": ["", "10", "15", "5"],
}
JOINS = (" ".join, "_".join, "-".join, ".".join, lambda words: words[0] + "".join(map(str.title, words[1:])))
CLOCKS = (
    lambda h, m: f"{h:02}:{m:02}",
    lambda h, m: f"{h:02}{m:02}",
    lambda h, m: f"{h}h{m:02}",
    lambda h, m: f"{h}.{m:02}",
    lambda h, m: f"{(h - 1) % 12 + 1}:{m:02} {'AM' if h < 12 else 'p.m.'}",
    lambda h, m: f"2025-03-04T{h:02}:{m:02}:00",
    lambda h, m: f"4/3/2025 {h}:{m:02}",
)


def facts(problem):
    arrays = (problem.coordinates, problem.demand, problem.open, problem.close, problem.service)
    return problem.depots, [array.tolist() for array in arrays]


@pytest.mark.parametrize("seed", range(40))
def test_a_sheet_respelled_at_random_is_the_same_problem_or_names_the_column(seed):
    rng, columns = random.Random(seed), []
    delimiter, written = rng.choice(",;\t"), rng.choice(CLOCKS)
    for spellings, cells in CLEAN.items():
        words = [*rng.choice([[], [], ["stop"], ["crm"]]), *rng.choice(spellings.split("|")).split()]
        header = rng.choice([str, str.upper, str.title])(rng.choice(JOINS)(words))
        cells = [written(int(cell[:2]), int(cell[3:])) if ":" in cell else cell for cell in cells]
        columns.append(
            [
                header,
                *(
                    cell.replace(".", ",") if delimiter == ";" and spellings.startswith("lat") else cell
                    for cell in cells
                ),
            ]
        )
    rng.shuffle(columns)
    clean = "\n".join(map(",".join, zip(*([key.split("|")[0], *cells] for key, cells in CLEAN.items()), strict=True)))
    problem = hormiga.read("\n".join(map(delimiter.join, zip(*columns, strict=True))).encode(), capacity=20)
    unread = {fate.header for fate in problem.fates if not fate.field and "Mill" not in problem.columns[fate.header]}
    assert unread <= {doubt.column for doubt in doubts_in(problem.notes)}, (columns, problem.notes)
    assert unread or facts(problem) == facts(hormiga.read(clean.encode()))
    assert all(
        re.search("paino|aukeaa|sulkeutuu|kesto", header.lower()) or header.isupper() or header.istitle()
        for header in unread
    )
