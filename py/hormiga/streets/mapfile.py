"""A user's map file, from which a town is taken: all of a small file, or the wanted part of a large one."""

from __future__ import annotations

from collections.abc import Sequence
from typing import IO

import numpy as np

from hormiga.arrays import Floats
from hormiga.streets import stored
from hormiga.streets.extract import Place
from hormiga.streets.geometry import Box
from hormiga.streets.limits import TooLargeError
from hormiga.streets.osm.file import is_invented, limit_size, size_of
from hormiga.streets.reader import read_extract, read_settlements
from hormiga.streets.steps import Steps, part
from hormiga.streets.town import Town
from hormiga.text import InputError, Text

WHOLE_BYTES = 16_000_000  # a file up to this size is kept whole; XML may be ten times as large
_SLACK = 3000.0  # metres of its margin that an area may lack before the file is read again

Address = tuple[str, str, str]  # text, postcode and town


class MapFile:
    def __init__(self, file: IO[bytes], name: str = "") -> None:
        limit_size(size := size_of(file))
        self._file, self.name = file, name
        is_xml = file.read(64).lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<")
        self.is_stored = stored.recognises(file)
        self.is_large = not self.is_stored and size > WHOLE_BYTES * (10 if is_xml else 1)
        self._settlements: list[Place] | None = None

    def settlements(self) -> Steps[list[Place]]:
        if self._settlements is None:
            is_read = self.is_stored
            found = (
                stored.load(self._file).extract.settlements if is_read else (yield from read_settlements(self._file))
            )
            self._settlements = found
        return self._settlements

    def town(
        self, name: str = "", points: Floats | None = None, addresses: Sequence[Address] = (), held: Town | None = None
    ) -> Steps[Town]:
        """The town of this `name` or "lat,lon". A large file is cut to that, or else to where the `addresses` are,
        and in any case takes in the `points`. A town that is `held` from this file is given back if it will do."""
        if held and (held.cut is None or self.is_stored):
            return held
        if self.is_stored:
            return stored.load(self._file)
        if not (name or self.is_large):
            return (yield from self._read(None))
        start = 0.4 if self._settlements is None and (name or addresses) else 0.0
        cut = yield from part(self._area(name, points, addresses), 0, start)
        if held and held.cut and (cut is None or held.cut.widened(_SLACK).holds(np.reshape(cut, (2, 2))).all()):
            return held
        try:
            return (yield from part(self._read(cut), start, 1))
        except TooLargeError:
            if cut:
                raise
            en = "The street map is too large to hold whole. Say which town the stops are in (--town)."
            es = "El mapa de calles es demasiado grande. Indique en qué ciudad están las paradas (--town)."
            raise InputError(Text(en, es)) from None

    def _area(self, name: str, points: Floats | None, addresses: Sequence[Address]) -> Steps[Box | None]:
        from hormiga.streets import areas

        boxes = [] if points is None or not len(points) else [areas.around(points)]
        if position := areas.around_position(name):
            boxes.append(position)
        elif name or addresses:
            known = yield from self.settlements()
            towns = [areas.named(known, name)] if name else areas.mentioned(known, addresses)
            boxes += [areas.around_towns(towns)] if towns else []
        return Box.joining(boxes) if boxes else None

    def _read(self, cut: Box | None) -> Steps[Town]:
        extract = yield from read_extract(self._file, cut)
        if not len(extract.roads.ids):
            en, es = (" around these places", " cerca de estos lugares") if cut else ("", "")
            raise InputError(
                Text(
                    f"The street map has no roads{en}. Use a map of the stops' area, or check their positions.",
                    f"El mapa de calles no tiene caminos{es}. Use un mapa de la zona o revise las posiciones.",
                )
            )
        return Town(self.name, extract.box, cut, lambda: extract, is_invented(self._file))
