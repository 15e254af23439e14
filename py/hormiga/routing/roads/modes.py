"""Which mode of travel a vehicle's profile means."""

from __future__ import annotations

import re
import unicodedata

from hormiga.text import Text

MODE_NAMES = {
    "car": Text("by car", "en automóvil"),
    "bicycle": Text("by bicycle", "en bicicleta"),
    "foot": Text("on foot", "a pie"),
}
_WORDS = {  # in the order in which they are tried: a motorbike is no bicycle
    "car": r"^$|motor|moto\b|scooter|\bcar\b|driv|\bvan\b|truck|lorry|hgv|auto|coche|furgon|camion|pkw|lkw|wagen",
    "bicycle": r"bike|bici|cycl|cicl|velo|rad\b|trike",
    "foot": r"foot|walk|hik|pedestrian|\bpie\b|camin|peaton|andando|fuss",
}


def mode_of(profile: str) -> str | None:
    """A key of `MODE_NAMES`, or None if the word is not known."""
    word = unicodedata.normalize("NFKD", profile.strip().casefold()).encode("ascii", "ignore").decode()
    return next((mode for mode, words in _WORDS.items() if re.search(words, word or profile.strip())), None)
