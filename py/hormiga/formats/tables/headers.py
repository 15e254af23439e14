"""What a header says, whatever its casing, joiners, word order, language or unit, and which field that is."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from hormiga.formats.tables.cells import fold
from hormiga.formats.tables.units import UNITS, Unit

Fields = Mapping[str, Sequence[str]]  # a field, and the other headers that mean it, the likeliest first

# How a header matches: letter for letter; by its words, with others that add nothing; with words that are unknown.
EXACT, WORDS, LOOSE = range(3)

_BRACKETS = re.compile(r"[(\[][^()\[\]]*[)\]]")
_JOINS = re.compile(r"(?<=[a-zà-ÿ])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})|(?<=[^\W\d_])(?=\d)")
_RATE = re.compile(r"(?:[$€£]|EUR|USD) ?/")
_COMPOUNDS = (
    (r"\b(m|ft|cm|dm) 3\b", r"\g<1>3"),
    (r"\b(cubic met(re|er)s?|metros? cubicos?)\b", "m3"),
    (r"\b(cubic f(ee|oo)t|cu ft)\b", "ft3"),
    (r"\bkm h\b", "kmh"),
    (r"\bh ?h mm( ss)?\b", "hhmm"),
    (r"\b(pick|drop|set) (up|off)", r"\1\2"),
    (r"\b(wgs|epsg) \d+", ""),
)
_ARTICLES = frozenset(fold("the of in at for de del la el los las en da do das dos em para der des du le").split())
_NEUTRAL = frozenset(fold("deg degrees grados graus decimal dd eur usd").split())
_ORDINALS = {
    word: number
    for number, words in enumerate(("1st first primer primera primeira", "2nd second segunda", "3rd third tercera"), 1)
    for word in words.split()
}


class Title(NamedTuple):
    """A header taken apart."""

    words: tuple[str, ...]  # outside brackets, units included
    aside: tuple[str, ...]  # in brackets
    unit: Unit | None
    number: int  # the 2 of "Opens 2"; 0 without one


class Match(NamedTuple):
    """Sorts the best first."""

    level: int
    spare: int  # words of the header that the field does not explain
    rank: int
    field: str


def _split(text: str) -> list[str]:
    text = fold(_JOINS.sub(" ", _RATE.sub(" cost per ", text)))
    for pattern, whole in _COMPOUNDS:
        text = re.sub(pattern, whole, text)
    return text.split()


@lru_cache(maxsize=4096)
def parse_title(header: str) -> Title:
    header = header[:200]
    words, aside = _split(_BRACKETS.sub(" ", header)), _split(" ".join(_BRACKETS.findall(header)))
    counted = [word for word in (*words[:1], *words[-1:], *aside) if word in _ORDINALS and len(words) > 1]
    counted += [word for word in (*words[1:], *aside) if re.fullmatch("[0-9]{1,2}", word)]
    words = [word for word in words if word not in counted]
    # A lone letter, or "min", is a unit only in brackets or at the end: "t_open" and "min weight" name none.
    named = [*aside, *words[1:][-1:], *(word for word in words if len(word) > 1 and word != "min")]
    unit = next((UNITS[word] for word in named if word in UNITS), None)
    number = (_ORDINALS.get(counted[0]) or int(counted[0])) if counted else 0
    return Title(tuple(words), tuple(aside), unit, number)


def _singular(word: str) -> str:
    """The same stem for a word and its plural. It need not be a word."""
    stem = re.sub("(ies|y)$", "i", word).removesuffix("s") if len(word) > 3 else word
    return stem.removesuffix("e") if len(stem) > 4 else stem  # "late" is not "lat"


class Lexicon:
    """What the words of one kind of sheet mean.

    `synonyms` gives a word the others that stand for it. `fillers` add nothing to a header that has a meaning without
    them, like "customer" in "customer latitude". `vetoes` make it another thing, like "price" in "unit price".
    `vague` words say too little to match beside an unknown one, like "time" in "return time".
    """

    def __init__(
        self, synonyms: Mapping[str, str] | None = None, fillers: str = "", vetoes: str = "", vague: str = ""
    ) -> None:
        amounts = {word: unit for word, unit in UNITS.items() if len(word) > 2 and unit.measure != "time"}
        self._units = {_singular(word): unit.symbol for word, unit in amounts.items()}
        self._meanings = {
            _singular(word): meaning
            for meaning, words in (synonyms or {}).items()
            for word in fold(f"{words} {meaning}").split()
        }
        self.fillers, self.vetoes = self.meanings(fold(fillers).split()), self.meanings(fold(vetoes).split())
        self.vague = self.meanings(fold(vague).split())
        self.known = frozenset(self._meanings.values()) | self.vetoes

    def meanings(self, words: Sequence[str]) -> frozenset[str]:
        stems = (_singular(word) for word in words if word not in _ARTICLES and word not in _NEUTRAL)
        return frozenset(self._meanings.get(stem) or self._units.get(stem, stem) for stem in stems)

    def of(self, header: str) -> frozenset[str]:
        """The meanings of a header's words, outside brackets. "dropofflat" and "MAXKG" are taken apart."""
        return self.meanings([part for word in parse_title(header).words for part in self._parts(word)])

    def _parts(self, word: str) -> tuple[str, ...]:
        def is_known(part: str) -> bool:
            return _singular(part) in self._meanings or _singular(part) in self.fillers or part in UNITS

        cuts = () if is_known(word) else range(len(word) - 2, 1, -1)
        return next(((word[:at], word[at:]) for at in cuts if is_known(word[:at]) and is_known(word[at:])), (word,))


class Matcher:
    """The fields that a header could be."""

    def __init__(self, fields: Fields, lexicon: Lexicon) -> None:
        self._lexicon = lexicon
        self._exact: dict[str, list[Match]] = {}
        self._by_word: dict[str, list[tuple[frozenset[str], int, str]]] = {}
        self._known: dict[str, list[Match]] = {}
        for name, aliases in fields.items():
            for rank, alias in enumerate((name, *aliases)):
                words = fold(alias).split()
                self._exact.setdefault("".join(words), []).append(Match(EXACT, 0, rank, name))
                meanings = lexicon.meanings(words)
                if meanings and (len(words) == 1 or len(meanings) > 1):  # "hora de" is not "hora"
                    self._by_word.setdefault(min(meanings), []).append((meanings, rank, name))

    def matches(self, header: str) -> list[Match]:
        """The best match with each field, the best first."""
        if not any(map(str.isalpha, header[:200])):
            return []
        if header not in self._known:
            best = {match.field: match for match in sorted(self._find(header), reverse=True)}
            self._known[header] = sorted(best.values())
        return self._known[header]

    def _find(self, header: str) -> list[Match]:
        lexicon, title = self._lexicon, parse_title(header)
        plain = [word for word in title.words if word not in _NEUTRAL]
        aside = lexicon.meanings(title.aside)
        found = [*self._exact.get(fold(header[:200]).replace(" ", ""), ())]
        if title.unit or not (aside & lexicon.known) - lexicon.fillers:
            bare = [word for word in plain if UNITS.get(word) is not title.unit or not title.unit]
            form = next((form for form in map("".join, (plain, bare)) if form in self._exact), "")
            found += self._exact.get(form, ())
        outside = lexicon.of(header)
        units = lexicon.meanings([w for w in (*title.words, *title.aside) if title.unit and UNITS.get(w) is title.unit])
        for meanings, rank, name in (each for word in outside | aside for each in self._by_word.get(word, ())):
            if not meanings <= outside | aside:
                continue
            spare = (outside | (aside & lexicon.known)) - meanings - units
            unknown = spare - lexicon.fillers
            if not unknown & lexicon.known and len(unknown) <= (0 if meanings <= lexicon.vague else 2):
                found.append(Match(LOOSE if unknown else WORDS, len(spare), rank, name))
        return found
