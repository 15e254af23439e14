"""A map made ready for use. Each part is prepared when it is first needed."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

from hormiga.routing.roads.modes import MODE_NAMES
from hormiga.streets.extract import Extract
from hormiga.streets.geometry import Box
from hormiga.streets.roads.modes import MODES
from hormiga.streets.roads.network import Network, prepare
from hormiga.streets.steps import Steps
from hormiga.text import InputError, Text

if TYPE_CHECKING:
    from hormiga.streets.addresses import Gazetteer


class Town:
    def __init__(self, name: str, box: Box, cut: Box | None, extract: Callable[[], Extract], is_invented: bool) -> None:
        self.name = name
        self.box = box  # of its roads
        self.cut = cut  # the area that was taken from the file, unless that was all of it
        self.is_invented = is_invented  # and so owes OpenStreetMap no credit
        self.networks: dict[str, Network] = {}  # by mode
        self._extract = extract

    @cached_property
    def extract(self) -> Extract:
        return self._extract()

    @cached_property
    def gazetteer(self) -> Gazetteer:
        from hormiga.streets.addresses import Gazetteer

        return Gazetteer(self.extract)

    def network(self, mode: str) -> Steps[Network]:
        if mode not in self.networks:
            network = yield from prepare(self.extract, MODES[mode])
            if network is None:
                how = MODE_NAMES[mode]
                en = f"The street map has no roads that can be travelled {how}. Use a map of the stops' area."
                es = f"El mapa de calles no tiene caminos para ir {how.es}. Use un mapa de la zona de las paradas."
                raise InputError(Text(en, es))
            self.networks[mode] = network
        return self.networks[mode]
