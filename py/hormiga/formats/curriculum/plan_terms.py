"""The terms of an existing plan, however a sheet counts them: straight through, by year, or by season and date."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from hormiga.curriculum.course import SEASONS
from hormiga.formats.curriculum.course_cells import Moment
from hormiga.text import Text

DATED = 1900  # a year above this is one of the calendar


@dataclass
class Timeline:
    terms: list[int | None]  # of each row, from 0
    years: list[int | None] = field(default_factory=list)  # from 0, of the rows that have a year and no term
    calendar: tuple[str, ...] = ()  # where the sheet shows it
    note: Text | None = None


def timeline(moments: Sequence[Moment]) -> Timeline:
    """A row with a season and no year is given no term."""
    whole = [moment for moment in moments if moment.year and (moment.season or moment.number)]
    studied = [moment.year if moment.year and moment.year < DATED else None for moment in moments]
    years = [
        year and year - 1 if not (m.season or m.number) else None for m, year in zip(moments, studied, strict=True)
    ]
    if any(moment.season for moment in whole):
        return _by_season(moments, years)
    spans: dict[int, list[int]] = {}
    for moment in whole:
        spans.setdefault(moment.year or 0, []).append(moment.number or 0)
    first = min(spans, default=0)
    ordered = [spans[year] for year in sorted(spans)]
    if first < DATED and all(max(one) < min(other) for one, other in pairwise(ordered)):
        return Timeline([moment.number and moment.number - 1 for moment in moments], years)
    length = max(2, *map(max, ordered))
    start = first * length + min(spans[first]) - 1 if first > DATED else length
    terms = [m.year * length + m.number - 1 - start if m.year and m.number else None for m in moments]
    en = f"Terms are counted straight through the years, {length} to a year."
    note = Text(en, f"Los períodos se cuentan de corrido a través de los años, {length} por año.")
    return Timeline(terms, years, {3: SEASONS[:3], 4: SEASONS}.get(length, ()), note if len(spans) > 1 else None)


def _by_season(moments: Sequence[Moment], years: list[int | None]) -> Timeline:
    used = {moment.season for moment in moments if moment.year} | {"autumn", "spring"}
    dated = any((moment.year or 0) > DATED and not moment.academic for moment in moments)
    order = [season for season in (SEASONS[1:] + SEASONS[:1] if dated else SEASONS) if season in used]
    places = [m.year * len(order) + order.index(m.season) if m.year and m.season else None for m in moments]
    start = min(place for place in places if place is not None)
    start = start if start > DATED else len(order)
    calendar = tuple(order[start % len(order) :] + order[: start % len(order)])
    return Timeline([None if place is None else place - start for place in places], years, calendar)
