"""The courses sheet to fill in."""

from __future__ import annotations

from hormiga.curriculum.fields import FIELD
from hormiga.formats.tables.sheets import Value
from hormiga.text import Text

_COLUMNS = ("id", "name", "credits", "prerequisites", "corequisites")

ROWS: list[list[Value]] = [
    [Text(name, FIELD[name].label.es.lower()) for name in _COLUMNS],
    ["MAT1", Text("Calculus I", "Cálculo I"), 5],
    ["MAT2", Text("Calculus II", "Cálculo II"), 5, "MAT1"],
    ["PHY1", Text("Physics", "Física"), 4, "MAT1"],
    ["LAB1", Text("Physics laboratory", "Laboratorio de física"), 2, None, "PHY1"],
    ["MEC1", Text("Mechanics", "Mecánica"), 4, "MAT2; PHY1"],
]
