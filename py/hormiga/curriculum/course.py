"""The parts of a curriculum: courses, degrees and the bounds on a term."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

Need = tuple[tuple[int, int], ...]  # (course, gap) options, of which one comes at least `gap` terms earlier

SEASONS = ("autumn", "winter", "spring", "summer")
SEASON_WORDS = {  # in lower case, without accents
    **dict.fromkeys(("autumn", "fall", "otono", "outono", "fa"), "autumn"),
    **dict.fromkeys(("winter", "invierno", "inverno", "wi"), "winter"),
    **dict.fromkeys(("spring", "primavera", "sp", "spr"), "spring"),
    **dict.fromkeys(("summer", "verano", "verao", "su"), "summer"),
}

PREFIX_HEADERS = ("prefix", "subject", "subject code", "dept", "department")
NUMBER_HEADERS = ("number", "course number", "catalog number", "catalogue number", "course no", "num")
CODE_HEADERS = ("code", "course code", "código", "codigo", "sigla", "clave")


@dataclass(frozen=True)
class Course:
    """Requisites are indices of courses, and terms count from 0. A passed course meets every requisite on it."""

    id: str
    credits: float
    name: str = ""
    prerequisites: tuple[tuple[int, ...], ...] = ()  # of each group, at least one course comes strictly earlier
    corequisites: tuple[int | tuple[int, ...], ...] = ()  # in the same term or earlier; of a group, one of them
    strict: tuple[int, ...] = ()  # in the same term
    offered: tuple[int | str, ...] = ()  # terms, seasons, "odd" or "even"; empty: every term
    undesired: tuple[int, ...] = ()  # terms that cost `undesired_weight`; only with degrees
    term: int | None = None  # in the existing plan
    pinned: int | None = None  # the term that it must take
    passed: bool = False
    columns: Mapping[str, str] = field(default_factory=dict, repr=False)  # the file's other cells, for exports
    concurrent: tuple[int, ...] = ()  # those of the prerequisites that may share its term
    apart: tuple[int, ...] = ()  # never in the same term
    earliest: int | None = None
    latest: int | None = None
    earned: float | None = None  # the credits that must be passed before its term
    second_load: float | None = None  # such as hours or a failure rate
    options: tuple[int, ...] = ()  # of an elective slot: the electives that may fill it, as indices of `listed`
    note: str = ""  # what the catalogue asks for that is no rule

    @cached_property
    def needs(self) -> tuple[Need, ...]:
        """The prerequisites and the co-requisites, in one form."""
        before = ([(other, int(other not in self.concurrent)) for other in group] for group in self.prerequisites)
        beside = ([(other, 0) for other in members(entry)] for entry in self.corequisites)
        return tuple(tuple(dict.fromkeys(options)) for options in (*before, *beside))

    @cached_property
    def requisites(self) -> tuple[int, ...]:
        """Every course that a requisite of any kind names."""
        return tuple(dict.fromkeys([*(other for need in self.needs for other, _ in need), *self.strict]))

    @cached_property
    def code(self) -> str:
        """What a catalogue calls it, such as MATH 101. Empty if the file gives just a number beside its name."""
        cells = {title.lower().replace("_", " "): cell for title, cell in self.columns.items()}
        prefix, number, code = (
            next(filter(None, map(cells.get, keys)), "") for keys in (PREFIX_HEADERS, NUMBER_HEADERS, CODE_HEADERS)
        )
        if prefix and number:
            return f"{prefix} {number.removesuffix('.0')}"
        return code or ("" if self.name and (self.id.isdigit() or self.id.startswith(self.name)) else self.id)

    @cached_property
    def bare_name(self) -> str:
        """Its name without its code, where the name clearly repeats it. LAW is only a word of "Law for Engineers"."""
        spaced = "[ ._-]?".join(re.findall(r"[^\W_]", self.code))
        is_no_word = len(self.code) > 2 and any(map(str.isdigit, self.code))
        parting = r"(?:[ :.–—-]*$|\.? +[:–—-]? *|: *|[.–—-](?=\D))" if is_no_word else r"(?:$| *: *| +[–—-] +)"
        repeated = re.match(spaced + parting, self.name, re.IGNORECASE) if spaced else None
        return self.name[repeated.end() :] if repeated else self.name

    @cached_property
    def title(self) -> str:
        """Its code and its name, with neither said twice."""
        if not self.code or self.bare_name != self.name:
            return self.name or self.id
        return f"{self.code} {self.name}".strip()


def members(entry: int | tuple[int, ...]) -> tuple[int, ...]:
    """The courses of an entry that is one course or a choice among several."""
    return tuple(entry) if isinstance(entry, tuple | list) else (entry,)


@dataclass(frozen=True)
class Limits:
    """Bounds on one term. None sets no bound or, among `term_limits`, keeps the overall one."""

    min_credits: float | None = None
    max_credits: float | None = None
    min_courses: int | None = None
    max_courses: int | None = None


@dataclass(frozen=True)
class Bounds:
    """The bounds in force in one term."""

    min_credits: float = 0
    max_credits: float = math.inf
    min_courses: float = 0
    max_courses: float = math.inf


@dataclass(frozen=True)
class Degree:
    name: str
    courses: tuple[int, ...]
