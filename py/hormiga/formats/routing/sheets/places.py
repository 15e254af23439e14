"""Finding a problem's places by the words that another sheet uses for them."""

from __future__ import annotations

from collections.abc import Sequence

from hormiga.formats.tables.cells import fold


class Directory:
    """Looks a word up among ids and names: as written first, then in any case and without accents."""

    def __init__(self, *labels: Sequence[str]) -> None:
        self._exact = [_index(each) for each in labels]
        self._folded = [_index([fold(label) for label in each]) for each in labels]

    def find(self, word: str) -> list[int]:
        """The positions that bear this label; several stops may share a name."""
        exact = next((index[word] for index in self._exact if word in index), None)
        return exact or next((index[key] for index in self._folded if (key := fold(word)) in index), [])


def _index(labels: Sequence[str]) -> dict[str, list[int]]:
    index: dict[str, list[int]] = {}
    for position, label in enumerate(labels):
        if label:
            index.setdefault(label, []).append(position)
    return index
