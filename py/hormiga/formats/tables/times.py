"""Times of day and opening hours as people write them: 9-13, 0930, 1-3 PM, "before 10", with dates, past midnight."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from hormiga.formats.tables.cells import parse_time

DAY = 1440
NOON = 720

_DATE = r"\d{4}[-/.]\d{1,2}[-/.]\d{1,2}|\d{1,2}[-/.]\d{1,2}[-/.]\d{4}|\d{1,2}/\d{1,2}/\d{2}(?= )"
_WORDS = (
    (r"\b(12 ?)?(noon|midday|medio ?dia|meio[- ]dia)\b", "12:00"),
    (r"\b(12 ?)?(midnight|media ?noche|meia[- ]noite)\b", "00:00"),
    (r"(?<=\d) ?(h |hs )?(de la|da|in the) (tarde|noche|noite|afternoon|evening)", "pm"),
    (r"(?<=\d) ?(h |hs )?(de la|da|in the) (manana|manha|madrugada|morning)", "am"),
    (r"(?<=\d) ?([ap])\.? ?m\b\.?", r"\1m"),
    (r"(?<=\d) ?(uhr|o'?clock|horas?|hours?|hrs?|hs)\b\.?", "h"),
    (r"(?<=\d:\d\d:\d\d)(\.\d+)?(z|\+\d\d:?\d\d)|(?<=t\d\d:\d\d:\d\d)-\d\d:\d\d(?![:\d])|(?<=\d)z\b", ""),
)
_MOMENT = re.compile(
    rf"(?:(?P<date>{_DATE})[ t,]+)?(?P<time>\d{{1,9}}(?:[:h.]\d{{1,9}}){{0,2}}(?:,\d\d(?= ?h|$| ?-)|(?<=^\d),\d+$)?)"
    r"(?: ?(?P<mark>am|pm|min|h|[ap](?![a-z ])))?"
)
_BEFORE = r"<=?|≤|-|before|by|until|till?|to|up to|no later than|latest|antes( de| das?)?|hasta|ate|bis|vor|avant"
_AFTER = r">=?|≥|after|from|not before|earliest|desde|despues( de)?|a partir d(e|as?)|apos|depois das?|ab|nach|apres"
_LEAD = r"(from|between|de|desde|entre|das?|von)?"
_LINK = r"[-~]+|-?>|to|till?|until|through|a|as|hasta|ate|bis"
_AND = r"[,;/|&+]|,? ?(and|or|y|e|o|ou|und|et)|"
_ALWAYS = re.compile(
    r"any ?(time)?|all[- ]day|24 ?(h|/7)|open|none|n/?a|flexible|todo el dia|cualquier hora|libre|sin horario|"
    r"(o )?dia (todo|inteiro)|qualquer hora(rio)?|livre|-+"
)
_HALF_DAYS = {
    r"am|a\.m\.|mornings?|(por |de |pela )?(mananas?|manha)": "-12:00",
    r"pm|p\.m\.|afternoons?|(por |de |a |pela )?tardes?": "12:00-",
}


class Moment(NamedTuple):
    """A time as it was written. What a bare number means depends on the rest of its column."""

    text: str
    minutes: float | None  # None for a bare number
    date: str = ""
    half: str = ""  # "a" or "p", when AM or PM was written

    @property
    def number(self) -> float:
        return float(self.text.replace(",", "."))

    @property
    def twelve_hour(self) -> bool:
        """Whether it could be on a twelve-hour clock without saying so: 5:00 could, and 05:00 could not."""
        return not self.half and not self.text.startswith("0") and 60 <= (self.minutes or 0) < NOON + 60


Span = tuple[Moment | None, Moment | None]


def _plain(cell: str) -> str:
    text = re.sub("[–—−]", "-", cell[:200]).replace("→", "-").strip("()[] ")
    text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c)).lower()
    text = " ".join(re.sub(r"\s*\n\s*", "; ", text).split())
    for pattern, plain in _WORDS:
        text = re.sub(pattern, plain, text)
    return re.sub(r"\b(las?|the) ", "", text)


def _moment(found: re.Match[str]) -> Moment | None:
    time, mark = found["time"], found["mark"] or ""
    if not mark and re.fullmatch(r"[0-9]+([.,][0-9]+)?", time):
        return Moment(time, None, found["date"] or "")
    clock = re.sub(r"^(\d{1,2})[.,]?([0-5]\d)$", r"\1:\2", time) if len(time) > 2 and mark != "min" else time
    if mark in ("am", "pm") and re.match(r"(1[3-9]|2\d|00?)\b", clock) and (mark == "am") == clock.startswith("0"):
        mark = "h"  # 14:00 PM
    minutes = parse_time(clock + ("" if mark == "min" and "h" in clock else mark))
    half = mark[0] if mark.startswith(("a", "p")) else ""
    return None if minutes is None else Moment(time, minutes, found["date"] or "", half)


@lru_cache(maxsize=4096)
def parse_moment(cell: str) -> Moment | None:
    """One time of day, perhaps after its date."""
    found = _MOMENT.fullmatch(_plain(cell))
    if found is None and (minutes := parse_time(cell)) is not None:
        return Moment(cell, minutes)
    return found and _moment(found)


@lru_cache(maxsize=4096)
def parse_spans(cell: str) -> tuple[Span, ...] | None:
    """The (from, until) pairs in a cell, none for "any time". None if the cell is something else, a lone time too."""
    text = _plain(cell)
    if _ALWAYS.fullmatch(text):
        return ()
    text = next((span for words, span in _HALF_DAYS.items() if re.fullmatch(words, text)), text)
    text = re.sub(r"(?<=\d),(?=\d{1,2}([:.h]\d\d)?h? ?-\d+$)(?<=-\d\d,)", ";", text)  # 9-13,16-19
    found = list(_MOMENT.finditer(text))
    moments = [moment for each in found if (moment := _moment(each))]
    if not moments or len(moments) < len(found):
        return None
    edges = [0, *(edge for each in found for edge in each.span()), len(text)]
    # With each time as "@", what is left is a small grammar.
    outline = "@".join(text[start:end].strip(" .") for start, end in zip(edges[::2], edges[1::2], strict=True))
    if re.fullmatch(r"(between|entre|zwischen)@(and|y|e|und)@|@[/,;]?@", outline):
        outline = "@-@"
    spans: list[Span] = []
    while outline:
        if part := re.match(rf"{_LEAD}@({_LINK})@", outline):
            spans.append(_share_half(moments.pop(0), moments.pop(0)))
        elif part := re.match(rf"({_BEFORE})@", outline):
            spans.append((None, moments.pop(0)))
        elif part := re.match(rf"({_AFTER})@( ?onwards?| ?en adelante)?|@([-+]$|onwards?|en adelante)", outline):
            spans.append((moments.pop(0), None))
        else:
            return None
        outline = re.sub(rf"^({_AND}) ?", "", outline[part.end() :], count=1)
    return tuple(spans)


def _share_half(start: Moment, end: Moment) -> Span:
    """In 1-3 PM the PM is for both times, in 11-1 PM for the last alone; and 9 AM-1 ends after noon."""

    def on_dial(moment: Moment) -> float | None:
        hours = re.fullmatch(r"(\d{1,2})(?:[:.]?([0-5]\d))?(:00)?", moment.text)
        return int(hours[1]) % 12 * 60 + int(hours[2] or 0) if hours and 1 <= int(hours[1]) <= 12 else None

    if end.half and not start.half and end.minutes is not None and (dial := on_dial(start)) is not None:
        minutes = (end.minutes - ((end.minutes - dial) % NOON or NOON)) % DAY
        start = start._replace(minutes=minutes, half="ap"[minutes >= NOON])
    elif start.half and not end.half and start.minutes is not None and (dial := on_dial(end)) is not None:
        minutes = (start.minutes + ((dial - start.minutes) % NOON or NOON)) % DAY
        end = end._replace(minutes=minutes, half="ap"[minutes >= NOON])
    return start, end._replace(date=end.date or start.date)


def clock(minutes: float) -> str:
    return "{:02}:{:02}".format(*divmod(round(minutes), 60))
