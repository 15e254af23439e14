"""How much of a map is held at once."""

from __future__ import annotations

from hormiga.text import InputError, Text


class TooLargeError(InputError):
    """The area has more in it than can be held."""

    def __init__(self) -> None:
        en = "This much of the street map is too large to hold. Name one town in it, or download a smaller area."
        es = "Esta parte del mapa de calles es demasiado grande. Indique una ciudad o descargue una zona menor."
        super().__init__(Text(en, es))


def limit(count: int, most: int) -> None:
    if count > most:
        raise TooLargeError
