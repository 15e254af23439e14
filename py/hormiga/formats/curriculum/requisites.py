"""What a cell of requisites means. What is no rule is left for a note, and doubt takes the stricter reading."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import combinations, product
from typing import NamedTuple

from hormiga.formats.curriculum.course_index import CourseIndex
from hormiga.formats.curriculum.phrases import MODES, OPERANDS, Kind, Token, tokens
from hormiga.formats.parsing.source import quoted
from hormiga.formats.tables.cells import fold
from hormiga.text import InputError, Text

MOST_GROUPS = 256
MOST_DEPTH = 8
LONGEST = 30_000  # characters

Clause = tuple[Token, ...]  # operands, of which one must hold

_NOTHING = re.compile(
    r"|none|n a|na|no|nil|null|nan|0|0 0|false|nothing|ningun[oa]?|nenhuma?|keine|aucun|s r|no (tiene|aplica|hay|posee)"
    r"|nao (ha|tem|possui)|(no|sin|sem) (pre ?r?e?)?(req|requisit[eo]|quisit[eo]|correlativa)s?|none required"
)
_JOINERS = ("and", "or", "comma", "stop")


@dataclass
class Requisites:
    clauses: list[Clause] = field(default_factory=list)  # all must hold
    remarks: list[str] = field(default_factory=list)  # the parts that are no rule
    readings: list[Text] = field(default_factory=list)  # how it was read, where that is not plain
    doubts: list[Text] = field(default_factory=list)


class _Rule(NamedTuple):
    clauses: list[Clause]
    unknown: tuple[str, ...] = ()  # what it needs that is not in the list


def parse_requisites(cell: str, index: CourseIndex, outside: bool = False) -> Requisites:
    """With `outside`, a course that is not in the list is a remark instead of a fault."""
    cell = cell.strip()
    listed = [index.find(cell)]
    if None in listed and cell and len(cell) <= LONGEST:
        listed = [index.find(part.strip()) for part in cell.split(";")]
    if None not in listed:
        return Requisites([(Token("course", "", course or 0),) for course in dict.fromkeys(listed)])
    if _NOTHING.fullmatch(fold(cell[:60])):
        return Requisites()
    if len(cell) > LONGEST:
        raise _too_intricate(cell)
    parser = _Parser(cell, index)
    raw = list(tokens(cell, index))
    found = _with_modes(parser.operands(raw, outside))
    rule = parser.expression(_with_ranges(found), 0)
    if rule and rule.unknown:
        raise InputError(index.not_found(rule.unknown[0]))
    parser.found.clauses = rule.clauses if rule else []
    if any(token.kind == "advice" for token in raw):
        parser.found.remarks = [cell]
    return parser.found


def _too_intricate(cell: str) -> InputError:
    en, es = f"{quoted(cell)} is not understood.", f"No se entiende {quoted(cell)}."
    return InputError(Text(f'{en} Write requisites like "A; B or C".', f'{es} Escriba los requisitos como "A; B o C".'))


def _with_ranges(found: list[Token]) -> list[Token]:
    """ "3 to 6" is those courses and all that are listed between them."""
    spread: list[Token] = []
    for before, token, after in zip([None, *found], found, [*found[1:], None], strict=False):
        if token.kind != "range":
            spread.append(token)
        elif before and after and before.kind == after.kind == "course":
            spread += [before._replace(value=course) for course in range(int(before.value) + 1, int(after.value))]
    return spread


def _with_modes(found: list[Token]) -> list[Token]:
    """The tokens without the modes, each of which has marked the operands that it is about."""
    found, gone = list(found), set()
    for at, marker in enumerate(found):
        if marker.kind not in MODES:
            continue
        item = next((t for t in found[at + 1 :] if t.kind in (*_JOINERS, "close", "course", "unknown", "some")), marker)
        forwards = marker.text.endswith(":") or (item.kind in ("course", "unknown", "some") and marker.text != "*")
        scope = _ahead(found, at) if forwards else [] if marker.kind == "usual" else _behind(found, at)
        for place in scope:
            if found[place].kind in OPERANDS:
                advice = marker.kind == "advice" or (marker.kind == "usual" and found[place].mode == "advice")
                found[place] = (
                    found[place]._replace(kind="condition", mode="advice")
                    if advice
                    else found[place]._replace(mode=marker.kind)
                )
        gone |= {at, at - 1} if not forwards and at and found[at - 1].kind == "or" else {at}
    return [token for at, token in enumerate(found) if at not in gone]


def _ahead(found: Sequence[Token], at: int) -> list[int]:
    """To the end of the clause or the bracket. A label such as "Corequisites:" runs on to the next, or a full stop."""
    scope, depth, label = [], 0, found[at].text.endswith(":")
    for place, token in enumerate(found[at + 1 :], at + 1):
        depth += (token.kind == "open") - (token.kind == "close")
        ends = token.kind == "stop" and not depth and (token.text == "." or not label)
        if depth < 0 or ends or (token.kind in MODES and token.text.endswith(":")):
            break
        scope.append(place)
    return scope


def _behind(found: Sequence[Token], at: int) -> list[int]:
    """The operand or the bracket just before; the whole clause after "both", or after a clause's end."""
    whole = bool(re.match(r"(both|either|all|each|any|are|pueden)\b", found[at].text.lower()))
    scope: list[int] = []
    depth = 0
    for place in reversed(range(at)):
        kind = found[place].kind
        if kind == "stop" and not depth:
            if scope:
                break
            whole = found[at].kind != "advice"
        depth = max(depth + (kind == "close") - (kind == "open"), 0)
        scope += [place] if kind in OPERANDS else []
        if scope and not depth and not whole:
            break
    named = {found[place].value for place in scope if found[place].kind == "course" and found[at].kind != "advice"}
    return [*scope, *(place for place in range(at) if found[place].kind == "course" and found[place].value in named)]


class _Parser:
    def __init__(self, cell: str, index: CourseIndex) -> None:
        self.cell, self.index, self.found = cell, index, Requisites()

    def operands(self, raw: list[Token], outside: bool) -> list[Token]:
        """Joins each run of words into one operand, judges what it is, and sets the remarks aside."""
        runs: list[list[Token]] = []
        for at, token in enumerate(raw):
            loose = token.kind in ("words", "condition")
            prose = bool(runs) and runs[-1][0].kind in ("words", "condition")
            following = raw[at + 1].kind if at + 1 < len(raw) else ""
            article = token.text == "a" and token.kind == "course" and following in ("words", "condition")
            if prose and (
                loose or token.kind in ("filler", "range") or (token.text.isdigit() and runs[-1][-1].kind != "filler")
            ):
                runs[-1].append(token)
            elif not article:
                runs.append([token])
        found: list[Token] = []
        for run in runs:
            token = self._words(run, found) if run[0].kind in ("words", "condition") else run[0]
            if token.kind == "unknown" and outside:
                token = token._replace(kind="condition")
            if token.kind in ("remark", "condition"):
                self.found.remarks.append(token.text)
            if token.kind not in ("remark", "filler"):
                found.append(token)
        return found

    def _words(self, run: list[Token], before: Sequence[Token]) -> Token:
        """Words are a condition, the title after a code, a misspelt course, or else something to ask about."""
        pattern = r"\s*".join(re.escape(token.text) for token in run[:40])
        text = (found[0] if (found := re.search(pattern, " ".join(self.cell.split()))) else run[0].text).strip(" .:-")
        words = [token.text for token in run if token.kind != "filler"]
        if any(token.kind == "condition" for token in run):
            return Token("condition", text)
        titled = [token.kind for token in before if token.kind != "open"][-1:] in (["course"], ["unknown"], ["remark"])
        alone = len(words) == 1 and (
            words[0].isupper() or not re.search(r"[^\W\d]{2} [^\W\d]{2}", re.sub(r"(?i) (and|or|y|o) ", ";", self.cell))
        )
        if not titled and (alone or self.index.nearest(text, 0.8)):
            return Token("unknown", text)
        if not titled:
            en = f"{quoted(text)} names no course, so it binds nothing. If it should, write the courses' ids."
            es = f"{quoted(text)} no nombra ninguna asignatura, así que no obliga a nada. Si debe, escriba sus id."
            self.found.doubts.append(Text(en, es))
        return Token("condition" if not titled else "remark", text)

    def expression(self, found: list[Token], depth: int) -> _Rule | None:
        """None where there is no operand at all."""
        if depth > MOST_DEPTH:
            raise _too_intricate(self.cell)
        items: list[Token | _Rule] = []
        at = 0
        while at < len(found):
            token, end = found[at], at + 1
            if token.kind == "open":
                end = _closing(found, at) + 1
                items += filter(None, [self.expression(found[at + 1 : end - 1], depth + 1)])
            elif token.kind == "some":
                end, options = self._options(found, at, depth)
                items += [self._some(int(token.value), options)] if options else []
            elif token.kind == "unknown":
                items.append(_Rule([], (token.text,)))
            elif token.kind in OPERANDS:
                items.append(_Rule([] if token.kind == "condition" else [(token,)]))
            elif token.kind != "close":
                items.append(token)
            at = end
        return self._list(items, "stop", lambda part: self._list(part, "comma", self._phrase))

    def _options(self, found: list[Token], at: int, depth: int) -> tuple[int, list[_Rule]]:
        """Where the list after "one of" ends, and its members."""
        start, end = at + 1, len(found)
        options: list[_Rule] = []
        bracketed = start < end and found[start].kind == "open"
        bracketed = bracketed and all(t.kind in ("and", "stop") for t in found[_closing(found, start) + 1 :][:1])
        if bracketed:
            start, end = start + 1, _closing(found, start)
        place, first, seen = start, start, set[Kind]()
        while place <= end:
            kind = found[place].kind if place < end else "close"
            if kind == "open":
                place = min(_closing(found, place), end - 1)
            elif kind in (*_JOINERS, "close"):
                options += filter(None, [self.expression(found[first:place], depth + 1)])
                following = found[place + 1].kind if place + 1 < end else ""
                listing = (
                    found[at].text.endswith(":") and seen <= {"stop"} and kind == "stop" and found[place].text != "."
                )
                over = (kind == "stop" and not listing) or (
                    kind == "and" and (seen & {"or", "stop"} or following == "some")
                )
                if over and not bracketed:
                    return place, options
                first = place + 1
                seen.add(kind)
            place += 1
        return end + bracketed, options

    def _list(
        self, items: list[Token | _Rule], separator: Kind, read: Callable[[list[Token | _Rule]], _Rule | None]
    ) -> _Rule | None:
        """Parts between commas or semicolons. A separator without a word takes that of the next one, or "and"."""
        parts: list[list[Token | _Rule]] = [[]]
        for item in items:
            parts.append([]) if isinstance(item, Token) and item.kind == separator else parts[-1].append(item)
        parts = [part for part in parts if any(isinstance(item, _Rule) for item in part)]
        rules = [rule for rule in map(read, parts) if rule]
        words = [part[0].kind if isinstance(part[0], Token) and part[0].kind in ("and", "or") else "" for part in parts]
        pending = "and"
        if separator == "comma" and _ends_a_choice(parts):
            pending = "or"
            en = f'{quoted(self.cell)} was read as any one of them. For "all but the last two", use ";" for the comma.'
            es = f'{quoted(self.cell)} se leyó como cualquiera de ellas. Si las primeras son obligatorias, use ";".'
            self.found.readings.append(Text(en, es))
        for at in reversed(range(1, len(parts))):
            own = words[at]
            words[at] = own or pending
            if own:  # "A, B, or consent" asks for both A and B
                pending = own if rules[at].clauses or rules[at].unknown else "and"
        return self._joined(rules, words)

    def _phrase(self, items: list[Token | _Rule]) -> _Rule | None:
        """Operands that stand side by side are all needed."""
        rules: list[_Rule] = []
        words: list[str] = []
        word = ""
        for item in items:
            if isinstance(item, Token):
                word = item.kind if word != "and" else word
            elif rules and not word:
                rules[-1] = self._all([rules[-1], item])
            else:
                rules, words, word = [*rules, item], [*words, word], ""
        return self._joined(rules, words)

    def _joined(self, rules: Sequence[_Rule], words: Sequence[str]) -> _Rule | None:
        """Each rule comes after its word. Where "and" meets "or", "or" binds first, which is the stricter reading."""

        def runs(joiner: str) -> list[list[_Rule]]:
            starts = [at for at, word in enumerate(words) if not at or word != joiner]
            return [list(rules[start:end]) for start, end in zip(starts, [*starts[1:], len(rules)], strict=True)]

        if not rules:
            return None
        strict = self._all([self._some(1, run) for run in runs("or")])
        if {"and", "or"} <= set(words[1:]):
            looser = self._some(1, [self._all(run) for run in runs("and")], quietly=True)
            if not looser.unknown and {*map(frozenset, looser.clauses)} != {*map(frozenset, strict.clauses)}:
                en = f'{quoted(self.cell)} mixes "and" with "or", and was read in the stricter way: A and (B or C).'
                es = f'{quoted(self.cell)} mezcla "y" con "o", y se leyó del modo más estricto: A y (B o C).'
                self.found.doubts.append(Text(f"{en} Add brackets to settle it.", f"{es} Agregue paréntesis."))
        return strict

    def _all(self, rules: Sequence[_Rule]) -> _Rule:
        clauses = _simplest([clause for rule in rules for clause in rule.clauses])
        return _Rule(clauses, tuple(code for rule in rules for code in rule.unknown))

    def _some(self, count: int, rules: Sequence[_Rule], quietly: bool = False) -> _Rule:
        """`count` of the rules hold. Only alternatives that a plan can rely on are kept, and courses before others."""
        known = [rule for rule in rules if not rule.unknown]
        if len(rules) == 1 or len(known) < count:
            return self._all(rules)
        binding = [rule for rule in known if rule.clauses]
        courses = [rule for rule in binding if any(clause[0].kind == "course" for clause in rule.clauses)]
        kept = courses or binding
        if not quietly:
            self.found.remarks += [c[0].text for rule in binding if rule not in kept for c in rule.clauses]
            for code in (code for rule in rules for code in rule.unknown):
                self.found.remarks.append(code)
                en = f"{quoted(code)} is not in the list, so only its alternatives count. If it is a slip, correct it."
                es = f"{quoted(code)} no está en la lista: solo cuentan sus alternativas. Si es un error, corríjalo."
                self.found.doubts.append(Text(en, es))
        size = max(len(kept) - count + 1, 1)  # of any so many, one holds
        if math.comb(len(kept), size) > MOST_GROUPS:
            raise _too_intricate(self.cell)
        clauses: list[Clause] = []
        for chosen in combinations(kept, size):
            merged: list[Clause] = [()]
            for rule in chosen:
                if len(merged) * len(rule.clauses) > 4 * MOST_GROUPS:
                    raise _too_intricate(self.cell)
                merged = _simplest([one + other for one, other in product(merged, rule.clauses)])
            clauses += merged
        if len(clauses) > MOST_GROUPS:
            raise _too_intricate(self.cell)
        return _Rule(_simplest(clauses))


def _closing(found: Sequence[Token], at: int) -> int:
    """Where a bracket closes; one that never does runs to the end."""
    depth = 0
    for place in range(at, len(found)):
        if not (depth := depth + (found[place].kind == "open") - (found[place].kind == "close")):
            return place
    return len(found)


def _ends_a_choice(parts: Sequence[list[Token | _Rule]]) -> bool:
    """Whether a list is like "A, B or C": single courses, and a spelt "or" before the last."""
    *first, last = parts or [[]]
    joiners = [item for item in last if isinstance(item, Token)]
    if not first or len(joiners) != 1 or joiners[0].kind != "or" or not joiners[0].text.isalpha() or last[0] in joiners:
        return False
    ends = [part[-1] for part in parts]
    courses = all(
        isinstance(end, _Rule) and (end.unknown or (end.clauses and end.clauses[0][0].kind == "course")) for end in ends
    )
    return courses and not any(isinstance(item, Token) for part in first for item in part)


def _simplest(clauses: Sequence[Clause]) -> list[Clause]:
    """Without repeats, and without the clauses that a shorter one implies."""
    unique: dict[frozenset[Token], Clause] = {}
    for clause in clauses:
        own = tuple(dict.fromkeys(token._replace(text="") if token.kind == "course" else token for token in clause))
        unique.setdefault(frozenset(own), own)
    longer = [members for members in unique if len(members) > 1]
    implied = {members for members in longer if any(other < members for other in unique)}
    return [clause for members, clause in unique.items() if members not in implied]
