"""The tables of columns in docs/sheets.md. `python -m hormiga.formats.routing.sheets.reference` prints them."""

from __future__ import annotations

from collections.abc import Mapping

from hormiga.formats.routing.sheets.vocabulary import FLEET_COLUMNS, STOP_COLUMNS
from hormiga.routing.fields import Field

_EXAMPLES = 4


def _table(fields: Mapping[str, Field]) -> str:
    rows = (
        f"| `{name.replace('_', ' ')}` | {', '.join(field.words[:_EXAMPLES])} | {field.meaning} |"
        for name, field in fields.items()
        if field.meaning
    )
    return "\n".join(("| Header | Others include | Meaning |", "|---|---|---|", *rows))


def tables() -> tuple[str, str]:
    return _table(STOP_COLUMNS), _table(FLEET_COLUMNS)


if __name__ == "__main__":
    print(*tables(), sep="\n\n")
