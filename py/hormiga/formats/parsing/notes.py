"""A reader's notes and doubts as an instance document holds them."""

from __future__ import annotations

from typing import Any

from hormiga.doubts import Choice, Doubt
from hormiga.formats.parsing.records import Record, as_text
from hormiga.text import Text, spanish


def read_note(note: Any, path: str) -> Text:
    if not isinstance(note, dict):
        return Text(as_text(note, path), as_text(note, path))
    record = Record(note, path)
    if "doubt" not in record:
        return _sentence(record)
    doubt = record.record("doubt")
    choices = [
        Choice(
            _sentence(choice), {as_text(key, path): header and as_text(header, path) for key, header in _pairs(choice)}
        )
        for choice in doubt.records("choices")
    ]
    return Doubt(_sentence(doubt), doubt.text("column"), choices)


def _pairs(choice: Record) -> list[tuple[Any, Any]]:
    choice.record("columns")  # an object, in which null has a meaning
    return list(choice.get("columns", {}).items())


def _sentence(record: Record) -> Text:
    return Text(record.text("en"), record.text("es", record.text("en")))


def note_fields(note: str) -> dict[str, object]:
    fields: dict[str, object] = {"en": str(note), "es": spanish(note)}
    if isinstance(note, Doubt):
        choices = [note_fields(choice.label) | {"columns": dict(choice.columns)} for choice in note.choices]
        fields["doubt"] = note_fields(note.question) | {"column": note.column, "choices": choices}
    return fields
