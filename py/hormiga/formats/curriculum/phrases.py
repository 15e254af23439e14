"""The words of a catalogue's requisites, in English, Spanish and Portuguese, cut into tokens."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache
from typing import Literal, NamedTuple

from hormiga.formats.curriculum.course_index import ROMAN, CourseIndex, Key, key_of, plain

# Operands: a course; a code that is none; a year of standing; credits earned; a share of all the credits; a first
# term; a condition that is no rule of terms, such as consent; other words.
Operand = Literal["course", "unknown", "standing", "earned", "share", "earliest", "condition", "words"]
# A "remark", such as a grade, qualifies a course and is no operand. A mode says how the courses beside it bind.
Mode = Literal["before", "concurrent", "together", "advice", "usual"]
Kind = Operand | Mode | Literal["and", "or", "comma", "stop", "open", "close", "some", "range", "remark", "filler"]

OPERANDS = ("course", "unknown", "standing", "earned", "share", "earliest", "condition", "words")
MODES = ("before", "concurrent", "together", "advice", "usual")


class Token(NamedTuple):
    kind: Kind
    text: str
    value: float = 0
    mode: Kind = "usual"  # of a course


_ORDINALS = (
    "first primer primero primera primeiro",
    "second segundo segunda",
    "third tercer tercero tercera terceiro",
    "fourth cuarto cuarta quarto",
    "fifth quinto quinta",
    "sixth sexto sexta",
    "seventh septimo setimo septima",
    "eighth octavo oitavo octava",
    "ninth noveno nono novena",
    "tenth decimo decima",
    "eleventh undecimo",
    "twelfth duodecimo",
)
_CARDINALS = ("one any uno una um uma alguna cualquiera", "two dos dois duas", "three tres", "four cuatro quatro")
ORDINALS = {word: at for at, words in enumerate(_ORDINALS, 1) for word in words.split()}
CARDINALS = {word: at for at, words in enumerate(_CARDINALS, 1) for word in words.split()}
CLASSES = {"freshman": 1, "freshmen": 1, "sophomore": 2, "junior": 3, "senior": 4}
_NUMBERS = {**ROMAN, **ORDINALS, **CARDINALS, **CLASSES, "upper": 3, "final": -1, "last": -1, "ultimo": -1}

ORDINAL_ENDING = r"(?:st|nd|rd|th|er|ro|do|to|mo|vo|no|\.?[oa°])"
_NTH = rf"(?P<n>\d\d?(?={ORDINAL_ENDING})|{'|'.join(ORDINALS)}|final|last|ultimo){ORDINAL_ENDING}?\.?[ -]?"
_YEAR, _TERM = "(?:year|ano|curso)", "(?:semester|term|quarter|semestre|cuatrimestre|trimestre|ciclo|nivel|periodo)"
_DONE = r"(?:completed?|passed|approved|earned|ap?ro[bv]ad[oa]s?|complet[oa]s?|concluid[oa]s?|cursad[oa]s?)"
_HAVING = (
    r"(?:completion of|completed|passed|haber (?:aprobado|cursado|completado)|tener aprobad[oa]s?|todo|all(?: of)?)"
)
_UP = r"(?:or|and|o|ou|y) (?:better|higher|above|greater|more|superior|mayor|mas|mejor|mais)"
_GRADE = r"(?:[\"']?[a-dps][+-]?[\"']?(?![a-z0-9])|\d{1,3}(?:[.,]\d+)?%?)"
_LEAST = r"(?:(?:a |an )?(?:minimum(?: of)?|min\.?|at least|minimo(?: de)?|al menos|por lo menos|pelo menos) )"
_CREDITS = (
    r"(?:(?:semester|quarter|earned|completed|total) )*"
    r"(?:credit hours?|credits?|hours|hrs|units|ects|creditos|cr|uc|sct|ch)"
)
_ENROLMENT = r"(?:enroll?ment|enroll?ed|registration|registered)"
_TAKEN = r"(?:be )?(?:taken|completed|satisfied|take|enroll?(?:ed)?)"
_AT_ONCE = (
    r"(?:concurrently|concurrent|simultaneously|at the same time|in the same (?:term|semester)|as "
    r"(?:a )?co-?requisites?)"
)
_A_LA_VEZ = (
    r"(?:simultaneamente|simultane[oa]s?|en simultaneo|en paralelo|a la vez|al mismo tiempo|concomitante(?:mente)?)"
)
_PRE, _CO = r"pre-?r?-?req(?:uisit[eo])?(?:s|\(s\))?", r"co-?r?-?req(?:uisit[eo])?(?:s|\(s\))?"

# The longest match wins, and then the first.
_PHRASES: tuple[tuple[Kind, str], ...] = (
    ("and", r"and|&|\+|y|e|plus|as well as|ademas de|und|et"),
    ("or", r"or|o|u|ou|oder|o bien|and ?/ ?or|y ?/ ?o|e ?/ ?ou|\|\|?|/"),
    ("comma", ","),
    ("stop", r"[;\n•]|\.(?= |$)"),
    ("open", r"[(\[{]"),
    ("close", r"[)\]}]"),
    ("range", r"through|thru|to|al|a|hasta|\.\.\.?"),
    (
        "some",
        rf"(?:{_LEAST}|any |either |choose |select )?(?P<n>{'|'.join(CARDINALS)}|[1-4])"
        r"(?: courses?| asignaturas?| materias?)? "
        r"(?:of|from|among|de|entre|das|dos)(?: the| las| los)?(?: following| these| siguientes| seguintes)?"
        r"(?: courses)?:?",
    ),
    (
        "remark",
        rf"(?:(?:each |all |both )?with )?(?:an? )?{_LEAST}?(?:passing )?grades?(?: of|:)? {_LEAST}?{_GRADE}"
        rf"(?: \([\d.]+\))?(?: {_UP})?",
    ),
    (
        "remark",
        rf"(?:with )?(?:an? )?{_GRADE} (?:grade )?(?:{_UP}|minimum|min)(?: grade)?|(?:with )?"
        rf"(?:an? )?{_LEAST}[a-d][+-]?(?: grade)?|{_UP}",
    ),
    (
        "remark",
        rf"(?:con )?(?:nota|calificacion)(?: minima)?(?: de|:)? {_GRADE}(?: {_UP})?|\([a-d][+-]\)|(?:with )?"
        r"(?:a )?passing grade",
    ),
    (
        "condition",
        rf"(?:an? )?{_LEAST}?(?:(?:cumulative|overall|major) )?(?:gpa|promedio)(?: of| de|:| >=?)? {_LEAST}?{_GRADE}"
        r"|\d[.,]\d+ (?:\w+ )?gpa",
    ),
    (
        "condition",
        r"(?:act|sat|aleks|ap|toefl|ielts|score|scores|puntaje)(?: math| english)?(?: score)?"
        rf"(?: of| de|:| >=?)? {_LEAST}?\d+\+?",
    ),
    ("condition", r"\d+ (?:years?|anos?)|(?:any |one |a )?\d00[- ]level|graduate (?:standing|status)"),
    (
        "condition",
        rf"{_LEAST}?\d+ {_CREDITS} (?:of|in|from|de|en|del) "
        r"(?!course ?work|credit|college|la carrera|the degree|the program|plan)\w+(?:-level)?",
    ),
    (
        "condition",
        r"consent|permission|approval|equivalents?|equivalency|placement|admission|admitted|acceptance|majors?|audition"
        r"|portfolio|exam|test|experience|instructor|department|gpa|high school|proficiency|interview|application"
        r"|permiso|autorizacion|consentimiento|equivalentes?|examen|admision|ingreso|bachillerato|bachiller"
        r"|autorizacao|ninguna otra",
    ),
    (
        "standing",
        rf"{_LEAST}?(?P<n>{'|'.join(CLASSES)})s?"
        r"(?:[ -](?:class )?(?:standing|status|level|year|classification|only)(?: standing)?"
        r"|(?= *(?:$|[,;./)]|or |and )))",
    ),
    ("standing", r"(?P<n>upper)[ -]?(?:division|level|class) (?:standing|status)"),
    ("standing", rf"{_LEAST}?{_NTH}{_YEAR}(?: standing| status)?|{_YEAR} (?P<m>\d)(?: standing)?"),
    ("standing", rf"(?P<done>{_HAVING} (?:the |el )?)?{_NTH}{_YEAR}(?(done)(?: courses| {_DONE})?| (?P<over>{_DONE}))"),
    ("earliest", rf"{_NTH}{_TERM}(?: standing)?|{_TERM} (?P<m>\d\d?)"),
    (
        "earliest",
        rf"(?P<done>(?:{_HAVING}|hasta) (?:hasta )?(?:the |el )?)?{_NTH}{_TERM}"
        rf"(?(done)(?: {_DONE})?| (?P<over>{_DONE}))",
    ),
    (
        "share",
        rf"{_LEAST}?(?P<n>\d\d?) ?%(?: (?:of|de|del|dos) (?:the |los |all )?(?:total )?(?:de )?"
        rf"(?:credits|creditos|avance|la carrera|degree))?(?: {_DONE})?",
    ),
    (
        "earned",
        rf"{_LEAST}?(?P<n>\d{{1,4}}(?:[.,]\d)?)\+?(?: {_UP})? ?{_CREDITS}\.?(?: {_DONE})?"
        r"(?: (?:of|de|del) (?:course ?work|credit|college \w+|la carrera|the degree|the program|plan))?",
    ),
    ("before", rf"(?:{_PRE}|requisitos?|correlativas?) ?:"),
    (
        "concurrent",
        rf"(?:{_PRE}|pre-?) ?(?:or|o|ou|/) ?{_CO}(?: of| in)? ?:?|(?:{_CO}) ?:?|\*"
        r"|(?:(?:both|either|all|each|any|which|the latter)(?: of which| of these| of them)? )?"
        rf"(?:(?:may|can) (?:also )?(?:{_TAKEN} |be )?|{_TAKEN} )?"
        rf"(?:(?:previous(?:ly)?|prior|before|earlier)(?: to)? or )?{_AT_ONCE}(?: {_ENROLMENT})?"
        r"(?: (?:is )?(?:allowed|permitted|acceptable|ok|required))?(?: in| with)?:?"
        r"|(?:(?:prior |previous )?(?:credit|completion)(?: in| for| of)?,? or )"
        rf"(?:concurrent |simultaneous |current )?{_ENROLMENT}(?: in| for)?"
        r"|(?:(?:prior |previous )?(?:credit|completion)(?: in| for| of)?,? or )concurrent|with concurrency"
        rf"|co-?{_ENROLMENT}(?: in)?"
        rf"|(?:(?:se )?pueden? (?:cursarse|cursar|llevarse|ser cursad[oa]s?) )?{_A_LA_VEZ}(?: con)?"
        r"|(?:aprobad[oa] o )?(?:cursando|en curso)",
    ),
    (
        "together",
        rf"must {_TAKEN} (?:{_AT_ONCE}|together)(?: with)?|must {_TAKEN} with|together with"
        r"|(?:debe cursarse )?junto con",
    ),
    (
        "advice",
        r"(?:(?:is |are )?(?:strongly |highly )?"
        r"(?:recommended|suggested|preferred|helpful|advised|desirable|encouraged)"
        rf"(?: preparation| background| {_PRE})?(?:,? but not required)?|advisory|se recomienda|se sugiere"
        r"|recomendad[oa]s?|recomendable|sugerid[oa]s?"
        r"|not open to|not for|no credit|not|cannot|excludes?|excluding|except|anti-?requisites?|exclusions?"
        r"|same as|formerly"
        r"|cross-?listed (?:as|with)|equivalent to|incompatible con|excepto|no haber|no puede) ?:?",
    ),
    ("usual", rf"(?:successful |satisfactory |prior )?{_HAVING}|credit (?:in|for)"),
    (
        "filler",
        r"either|both|in|of|the|with|following|courses?|required|requires?|must have|must|have|students?|only|each"
        rf"|also|{_PRE}|{_DONE}"
        r"|(?:undergraduate|graduate)(?: semester)? level|none|n/a|null|nan|nil|ningun[oa]?|nenhuma?|regular"
        r"(?:izad[oa]s?)?|tener"
        r"|ambas|ambos|de|el|la|las|los|asignaturas?|materias?|para (?:cursar|rendir)|[^\w]",
    ),
)
_CODE = re.compile(r"(?:[A-Z]{2,8}|[A-Z][a-z]{1,4}(?=.\d\d))[ -]?\d{1,5}[A-Z]{0,2}\b|[^\W\d]*\d\w*")
_SEQUEL = re.compile(rf"(?:\d+[a-z]{{0,2}}|{'|'.join(ROMAN)})\b")
_SHARED = re.compile(r"([^\W\d_]{2,8})(?= ?/ ?[^\W\d_]{2,8} ?(\d\w*))")
_NO_OPERAND = re.compile(r" ?(?:$|[,;.)|/&]|(?:or|and|o|y) )")
_WORD = re.compile(r"\w+(?:['’]\w+)?|.", re.DOTALL)


@cache
def _compiled() -> list[tuple[Kind, re.Pattern[str]]]:
    """Most sheets need none of these, and compiling them takes a while."""
    return [(kind, re.compile(rf"(?:{pattern})(?:(?<!\w)|(?!\w))")) for kind, pattern in _PHRASES]


def tokens(cell: str, index: CourseIndex) -> Iterator[Token]:
    """A number alone takes the subject of the course before it, as in "BIO 10 or 11"."""
    text = re.sub(r"[^\S\n]+", " ", cell)
    folded, at = plain(text), 0
    subject: Key = ()
    while at < len(text):
        if text[at] == " ":
            at += 1
            continue
        token = _token(text, folded, at, index, subject)
        at += len(token.text)
        if token.kind in ("course", "unknown") and not _SEQUEL.fullmatch(plain(token.text)):
            key = key_of(token.text)
            subject = key[: max((place for place, piece in enumerate(key) if piece.isdigit()), default=0)]
        yield token


def _token(text: str, folded: str, at: int, index: CourseIndex, subject: Key) -> Token:
    offers = []
    if subject and (sequel := _SEQUEL.match(folded, at)):
        course = index.by_key(subject + key_of(f"x {sequel[0]}")[1:])
        offers += [] if course is None else [Token("course", text[at : sequel.end()], course)]
    if (shared := _SHARED.match(text, at)) and index.find(shared[0]) is None:  # the CS of "CS/MATH 240"
        course = index.find(shared[1] + shared[2])
        offers += (
            [Token("filler", shared[0])] if course is None else [Token("course", text[at : shared.end(2)], course)]
        )
    named = []
    if found := index.match(text, folded, at):
        end = found[1] + 2 * bool(re.match(r"\.0\b", text[found[1] : found[1] + 3]))
        named.append(Token("course", text[at:end], found[0]))
    phrases = [
        Token(kind, text[at : match.end()], _value(match))
        for kind, pattern in _compiled()
        if (match := pattern.match(folded, at)) and match.end() > at
    ]
    # Among courses A to Z, "y" is a word unless it is written as the id is, or has nothing after it to join.
    joining = any(token.kind in ("and", "or") for token in phrases)
    literal = named and (
        index.is_id(named[0].text) or not joining or _NO_OPERAND.match(folded, at + len(named[0].text))
    )
    phrases = [token for token in phrases if (token.kind, token.text) != ("range", "A")]
    offers += [*named, *phrases] if literal else [*phrases, *named]
    worded = any(token.text.isalpha() for token in phrases)  # "or 11" is no code
    if (code := _CODE.match(text, at)) and (not worded or code[0].isupper()):
        offers.append(Token("unknown", code[0]))
    word = _WORD.match(text, at)
    assert word is not None
    return max([*offers, Token("words", word[0])], key=lambda token: len(token.text))


def _value(match: re.Match[str]) -> float:
    """The number in a phrase. A year or a term that must be over counts as the next one."""
    groups = match.groupdict()
    word = groups.get("n") or groups.get("m") or "0"
    return (_NUMBERS.get(word) or float(word.replace(",", "."))) + bool(groups.get("done") or groups.get("over"))
