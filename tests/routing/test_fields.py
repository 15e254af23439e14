"""The table of fields agrees with the model and the manual. Run as a module, this rewrites the manual's tables."""

import dataclasses
import math
import re
from pathlib import Path

from hormiga.routing import fields
from hormiga.routing.problem import FEATURES, VehicleType

MANUAL = Path(__file__).parents[2] / "docs/instance-json.md"


def table(name):
    lines = [f"<!-- {name} -->", "| Field | Type | Default | Meaning |", "|---|---|---|---|"]
    for row in (row for row in getattr(fields, name).values() if not row.sheet_only):
        unlimited = row.default == math.inf or (row.type == "whole" and row.default is None)
        default = "no limit" if unlimited else f"{row.default:g}" if type(row.default) in (int, float) else ""
        lines.append(f"| `{row.name}`{'²' * (row.version > 1)} | {row.type} | {default} | {row.meaning} |")
    return "\n".join(lines) + "\n"


def manual():
    return re.sub(r"<!-- (\w+_FIELDS) -->\n(\|.*\n)*", lambda found: table(found[1]), MANUAL.read_text("utf-8"))


def test_the_manual_is_up_to_date():
    assert MANUAL.read_text("utf-8") == manual()


def test_a_vehicle_has_the_fields_and_defaults_of_the_table():
    stored = {field.name: field.default for field in dataclasses.fields(VehicleType)} | {"depot": None}
    del stored["more_capacity"]
    assert stored == {name: row.default for name, row in fields.VEHICLE_FIELDS.items() if not row.sheet_only}


def test_every_row_names_a_known_feature():
    rows = (*fields.STOP_FIELDS.values(), *fields.VEHICLE_FIELDS.values())
    assert {row.feature for row in rows} <= {"", *FEATURES}


if __name__ == "__main__":
    MANUAL.write_text(manual(), "utf-8")
