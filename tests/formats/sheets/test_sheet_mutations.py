"""Whatever is done to a valid sheet, its reader gives a result or an InputError, and nothing else."""

import base64
import io
import random
import re
import zipfile

import pytest

import hormiga
from hormiga import documents
from hormiga.formats.templates import template
from hormiga.page.importing import inspect

ROUNDS = 80
STOPS = template("stops")
PROBLEM = hormiga.read(STOPS, split=True, fleet=b"name,capacity\nVan,40\nBike,9\n")
RICH = b"""id;name;gps;window;type;family;visits;prize;optional;shift
1;Depot;-25,29; -57,6;8:00-18:00;depot
2;A;"25\xc2\xb017'S, 57\xc2\xb036'W";9 am - 1 pm;;f;1
3;B;(-25.3, -57.5);;;f;1
4;C;-25.31 -57.52;;;;;1.250,5;si
""".replace(b"-25,29; -57,6", b'"-25,29; -57,6"')
WORDS = [
    *("", " ", "nan", "inf", "-1", "0", "1e999", "1e15", "9" * 400, "1,234", "1.234", "٣", "²", "-", "#", "# x"),
    *('"', "'", "=1+1", "\0", "\n", "\t", ";", ",", "|", "99:99", "24:00", "1/2/2024 8:00", "(m)", "(h)", "\ufeff"),
    *("Total", "depot", "Depot", "name", "lat", "x", "y", "from", "to", "route", "capacity", "ñ", "{", "["),
]
READERS = {
    "stops": (STOPS, hormiga.read),
    "stops in shared cells": (RICH, hormiga.read),
    "import screen": (STOPS, lambda data: inspect(base64.b64encode(data).decode())),
    "fleet": (template("fleet"), lambda data: hormiga.read(STOPS, fleet=data)),
    "grid": (template("distances"), lambda data: hormiga.read(STOPS, distances=data, durations=data)),
    "list": (
        b"from,to,km\nDepot,Bakery,1\nBakery,School,2.5\nSchool,Clinic,3\nClinic,Depot,4\n",
        lambda data: hormiga.read(STOPS, distances=data),
    ),
    "plan": (
        b"route,vehicle,order,name,quantity\n1,Van,1,Bakery,12\n1,Van,2,School,28\n2,Bike,1,School,2\n",
        lambda data: hormiga.check(PROBLEM, documents.read_plan(PROBLEM, data)),
    ),
}


def mutated(data, rng, pattern=rb"([,;\n])"):
    for _ in range(rng.randint(1, 3)):
        parts = re.split(pattern, data)
        at, other, kind = rng.randrange(len(parts)), rng.randrange(len(parts)), rng.random()
        if kind < 0.6:
            parts[at] = rng.choice(WORDS).encode()
        elif kind < 0.75:
            parts[at], parts[other] = parts[other], parts[at]
        elif kind < 0.85:
            parts[at:other] = []
        elif kind < 0.95:
            parts[at:at] = parts[at:other]
        else:
            parts[at] = rng.randbytes(3)
        data = b"".join(parts)
    return data


def outcomes(reader, files):
    seen = set()
    for data in files:
        try:
            reader(data)
            seen.add("read")
        except hormiga.InputError as error:
            assert error.message.es != error.message
            seen.add("refused")
    return seen


@pytest.mark.parametrize("name", READERS)
def test_mutated_text(name):
    (data, reader), rng = READERS[name], random.Random(name)
    reader(data)
    assert outcomes(reader, (mutated(data, rng) for _ in range(ROUNDS))) == {
        "read",
        "refused" if name != "import screen" else "read",
    }


def test_mutated_workbooks():
    rng = random.Random(0)
    with zipfile.ZipFile(io.BytesIO(template("workbook"))) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}

    def book():
        output = io.BytesIO()
        chosen = rng.choice([name for name in parts if re.search("sheet|Strings|workbook", name)])
        with zipfile.ZipFile(output, "w") as archive:
            for name, part in parts.items():
                archive.writestr(name, mutated(part, rng, rb'(?<=[>"])([^<>"= ]+)(?=[<"])') if name == chosen else part)
        return output.getvalue()

    assert outcomes(hormiga.read, (book() for _ in range(ROUNDS // 4))) == {"read", "refused"}
