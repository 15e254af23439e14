"""Addresses as people type them, placed on a map with a stated quality."""

from __future__ import annotations

from hormiga.streets.addresses.directory import directory_of
from hormiga.streets.addresses.match import Match
from hormiga.streets.addresses.reading import locate
from hormiga.streets.extract import Extract


class Gazetteer:
    def __init__(self, extract: Extract) -> None:
        self._directory = directory_of(extract)

    def locate(self, text: str, postcode: str = "", town: str = "") -> Match:
        return locate(self._directory, text, postcode, town)
