"""The rules beside requisites and bounds: courses kept apart, credits earned, slots and a cap on the second load."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import accumulate

from hormiga.curriculum.model import Model


class Sides:
    def __init__(self, model: Model, typical: float) -> None:
        self._model = model
        self._apart, self._earned, self._typical = model.apart, list(model.earned.items()), typical
        self._typical_second = sum(model.seconds) / max(sum(map(bool, model.seconds)), 1)
        self.present = bool(model.apart or model.earned or model.slots or self._typical_second)

    def breach(
        self, terms: Sequence[int], loads: Sequence[float], seconds: Sequence[float] = (), cap: float = math.inf
    ) -> float:
        """About how many courses would have to move to keep them all; 0 only if they are kept."""
        breach = float(sum(terms[one] == terms[other] for one, other in self._apart))
        if self._earned:
            passed = [0.0, *accumulate(loads)]
            for unit, wanted in self._earned:
                if (lack := wanted - passed[terms[unit]]) > 0:
                    breach += 0.5 + math.sqrt(lack / self._typical)
        if self._model.slots:
            breach += self._model.unfilled([1 << term for term in terms], loads)
        for second in seconds:
            if second > cap:
                breach += 0.1 + (second - cap) / self._typical_second
        return breach
