"""The words of an address, reduced until every usual way of writing one gives the same tokens."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

COMMA = ","


def plain(text: str) -> str:
    """Lower case with no accents, in which ü, ue and u are alike, and a doubled letter counts once."""
    text = unicodedata.normalize("NFKD", text.casefold().replace("º", "°").replace("ª", "°").replace("½", " 1/2"))
    text = "".join(sign for sign in text if not unicodedata.combining(sign) and sign not in "'’`´")
    return re.sub(r"([^\W\d])\1+", r"\1", re.sub(r"(?<=[aou])e+", "", text.replace("ø", "o").replace("⁄", "/")))


def _table(text: str) -> dict[str, str]:
    """Each word of a group, mapped to the group's first."""
    return {word: group.split()[0] for group in plain(text).split(",") for word in group.split()}


_KINDS = _table(
    "street, avenue ave av avda avenida avn, road rd, drive drv, lane ln, boulevard blvd bulevar blv bv bvar, "
    "court ct crt, place pl platz plaza pza plz pca praca, square sq, terrace ter, highway hwy, parkway pkwy, "
    "circle cir, crescent cres, close, way wy, alley aly, trail trl, expressway expy, turnpike tpke, "
    "strasse str, gasse gass, weg, allee, damm, ufer, "
    "calle cl cll, paseo pso, carretera ctra, camino cno, pasaje pje psje, ronda rda, travesia trav, glorieta gta, "
    "carrera cra kr, jiron, diagonal, callejon, ruta, rua"
)
_DIRECTIONS = _table("north n, south s, east e, west w, northeast ne, northwest nw, southeast se, southwest sw")
_TITLES = _table(
    "doctor doktor dra doctora, professor prof profesor, general gral, mariscal mcal, presidente pte pdte president, "
    "coronel cnel, teniente tte, capitan cap, ingeniero ing, sargento sgto, almirante alte, comandante cdte, "
    "monsenor mons, burgermeister bgm, don, dona"
)
_SHORT = _table(
    "saint sankt, santa sta, santo sto, mount mt, fort ft, nuestra ntra, senora sra, francisco fco, heights hts, "
    "center centre ctr, junior jr, 1 first primera, 2 second segunda, 3 third tercera, 4 fourth cuarta, "
    "5 fifth quinta, 6 sixth sexta, 7 seventh, 8 eighth, 9 ninth, 10 tenth, 11 eleventh, 12 twelfth"
)
_FILLERS = frozenset(plain("de del la las los el the of y and und do da dos das").split())
_GLUED_KIND = re.compile(plain("(.{2,}?)(strasse|str|gasse|gass|weg|platz|(?<=...)pl|allee|damm|ufer)"))
_ORDINAL = re.compile(r"(\d+)(?:st|nd|rd|th|ra|da|ta|ro|do|to|°)")

_FLAT = "apt apartment apto apartamento flat unit suite ste room rm floor piso dpto depto departamento oficina ofic "
_FLAT += "local puerta pta esc escalera portal bloque lote top stiege stg tuer whg wohnung etage stock bldg building"
_FLOOR = plain("floor|fl|piso|og|stock|etage|izq|izda|izquierda|dcha|der|derecha")
_ASIDES = re.compile(
    "|".join(
        (
            r"\([^()]*\)",
            rf"(?:\b\d\d?(?:st|nd|rd|th|er|do|°|\.)|(?<=\d )\d|(?<=\d, )\d) ?(?:{_FLOOR})\b",
            rf"\b(?:{'|'.join(plain(_FLAT).split())})(?:\b\.? ?#? ?[a-z]\b|\.? ?#? ?\d\d?\d?\d?(?:-?[a-z])?\b)",
            r"(?<=[\d,] )\d\d?\.?°(?: ?(?:[a-z]|\d°?)(?!\w))?",
            r"\b(?:s/n|sin numero|planta baja|ground flor|erdgescho\w+|hinterhaus|c/o [^,\d]*(?=,))(?!\w)",
        )
    )
)
_REWRITES = tuple(
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"(?:^|(?<=, ))c(?:/|\.) ?(?=\w)", "cale "),
        (r"\bc/", " casi "),
        (r"\be/", " entre "),
        (r"\b(?:n ?\.?°|n(?:o|r|ro|um|umero|umber)\b\.?|n\.(?= ?\d+(?:,|$))) ?(?=\d+[a-z]?\b)", ""),
        (r"\b(\d{5})-\d{4}\b", r"\1"),
        (r"(?<=\d) 1/2\b", "½"),
        (r"(\d ?[a-z]?)(?: ?/ ?\d+[a-z]?\b)+", r"\1"),  # staircase and door, as in Austria
        (r"(?<=\d) ?[-–] ?(?=\d{1,4}\b(?! \w\w\w+$))", "~"),
        (r"(?<=[^\W\d]{2})(?=\d+[a-z]?\b)", " "),
        (r"[;\n|]| [-–] ", COMMA),
        (r"[/@+]", "&"),
    )
)
_TOKEN = re.compile(r"\d+~\d+|[\w°]+|[,&]")
_HOUSE = re.compile(r"(\d{1,6})([a-z½]|bis|~\d{1,6})?")
MOST_CHARACTERS = 300


def tokens(text: str) -> list[str]:
    """The words, numbers, commas and ampersands of an address, without its flat, floor and remarks."""
    text = _ASIDES.sub(COMMA, " ".join(plain(text[:MOST_CHARACTERS].replace("\n", COMMA)).split()))
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    return _TOKEN.findall(text)


@dataclass(frozen=True)
class House:
    """A house number: 12, 12a or 12-14."""

    number: int
    suffix: str = ""

    def __str__(self) -> str:
        return f"{self.number}{self.suffix.replace('~', '-')}"


def house(token: str) -> House | None:
    match = _HOUSE.fullmatch(token)
    return House(int(match[1]), match[2] or "") if match else None


def houses(text: str) -> list[House]:
    """The numbers that a map's door answers to: "5-9" is itself, 5, 7 and 9; "3;3a" is both."""
    if text.isascii() and text.isdigit() and len(text) < 7:
        return [House(int(text))]
    found = []
    for part in re.split("[;,]", text):
        words = tokens(part) or [""]
        if door := house("".join(words[:2])) or house(words[0]):
            found.append(door)
            if door.suffix.startswith("~") and 0 < (last := int(door.suffix[1:])) - door.number <= 20:
                found += map(House, range(door.number, last + 1, 1 if (last - door.number) % 2 else 2))
    return found


@dataclass(frozen=True)
class Name:
    """The name of a street, a place or a town, in the parts that people keep, drop or change."""

    words: tuple[str, ...]  # what tells it from others: "pratt" in East Pratt Street
    kinds: frozenset[str]
    directions: frozenset[str]
    titles: frozenset[str]
    whole: str  # every part, in full and in order, with no spaces

    @property
    def core(self) -> str:
        return "".join(self.words)

    @property
    def brief(self) -> str:
        """With the German abbreviation, which a typo can hide, since it is joined to the name."""
        return self.whole.replace("strase", "str")


def name_of(words: Sequence[str]) -> Name:
    words = [word for word in words if word not in (COMMA, "&")]
    parts: list[str] = []
    for at, word in enumerate(words):
        ends = at > 0 and all(later in _DIRECTIONS for later in words[at + 1 :])
        if word in ("st", "dr"):
            parts.append({"st": ("saint", "stret"), "dr": ("doctor", "drive")}[word][ends])
        elif ordinal := _ORDINAL.fullmatch(word):
            parts.append(ordinal[1])
        elif word not in _KINDS and (glued := _GLUED_KIND.fullmatch(word)):
            parts += [glued[1], _KINDS[glued[2]]]
        elif word in _DIRECTIONS and (at == 0 or ends):
            parts.append(_DIRECTIONS[word])
        else:
            parts.append(_KINDS.get(word) or _TITLES.get(word) or _SHORT.get(word, word))
    parts = [part for part in parts if part not in _FILLERS] or parts
    kinds = frozenset(part for part in parts if part in _KINDS)
    directions = frozenset(part for part in parts if len(part) > 2 and part in _DIRECTIONS)
    titles = frozenset(part for part in parts if part in _TITLES)
    own = [part for part in parts if part not in kinds | directions | titles]
    if not own:  # North Avenue, Court Street
        own, directions, titles = [part for part in parts if part not in kinds] or parts, frozenset(), frozenset()
    return Name(tuple(own), kinds, directions, titles, re.sub(r"([^\W\d])\1+", r"\1", "".join(parts)))
