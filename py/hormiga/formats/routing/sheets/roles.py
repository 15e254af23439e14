"""What each row of a stops sheet is: a depot, an end of a shipment, done or cancelled, urgent, one of a family."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence

from hormiga.doubts import Choice
from hormiga.formats.parsing.source import quoted
from hormiga.formats.routing.sheets.lexicon import LEXICON, PRIORITIES, ROLES, STATUSES
from hormiga.formats.tables.cells import fold, is_blank, parse_flag, parse_number
from hormiga.formats.tables.columns import KEEP, Table
from hormiga.routing.problem import Family
from hormiga.text import InputError, Text

BASES = ("depot", "start", "end")  # the roles of rows that are no stops

DEPOT_ASSUMED = Text("The first row", "La primera fila")

_QUALIFIERS = frozenset(fold("main central principal our the el la o north south east west norte sur sul").split())


def role_in(cell: str) -> str:
    """The role that a whole cell names. "Main depot" and "Depot 2" name one, and "warehouse club" does not."""
    words = [word for word in fold(cell).split() if word not in _QUALIFIERS and not word.isdigit() and len(word) > 1]
    return ROLES.get(" ".join(words), "")


def _mentions_depot(cell: str, roles: Collection[str] = ("depot", "store")) -> bool:
    return any(ROLES.get(word) in roles for word in fold(cell).split())


def says_role(cell: str) -> bool:
    return bool(role_in(cell)) or _mentions_depot(cell) or fold(cell) == "p"


def read_roles(table: Table, loaded: Sequence[bool]) -> list[str]:
    """By row: one of BASES, "pickup", "drop", "delivery" or blank. `loaded` tells which rows have a demand."""
    cells = table.texts("type")
    if "type" in table and "depot" in LEXICON.of(table.title("type")) and any(map(parse_flag, cells)):
        return ["depot" if parse_flag(cell) else "" for cell in cells]
    letters = {"p": "pickup", "d": "drop"} if {*map(fold, cells)} >= {"p", "d"} else {}
    roles = [letters.get(fold(cell)) or role_in(cell) for cell in cells]
    if "type" in table and any(cell and role in ("", "store") for cell, role in zip(cells, roles, strict=True)):
        table.carried.add(table.columns["type"])
    marked = "depot" in roles or "start" in roles
    exact = marked or any(role == "store" and not load for role, load in zip(roles, loaded, strict=True))
    for at, (row, cell) in enumerate(zip(table.rows, cells, strict=True)):
        if roles[at] == "store" or (not roles[at] and _mentions_depot(cell, ("depot",))):
            is_depot = not loaded[at] and not (marked if roles[at] else exact)
            en, es = ("a depot", "un depósito") if is_depot else ("a stop", "una parada")
            en = f'Line {row.line}, of type {quoted(cell)}, was read as {en}. Only "depot" surely marks a depot.'
            es = f'La línea {row.line}, de tipo {quoted(cell)}, se leyó como {es}. Solo "depósito" marca uno sin duda.'
            if not loaded[at] and (not is_depot or not roles[at] or cells.count(cell) > 1):
                table.doubt("type", Text(en, es), [Choice(KEEP, {"type": table.title("type")})])
            roles[at] = "depot" if is_depot else ""
    return ["" if role == "stop" else role for role in roles]


def choose_depot(table: Table, candidates: Sequence[int], loaded: Sequence[bool]) -> int | None:
    """The depot of a sheet that marks none: the row that is called so, else the first if it is a candidate."""
    labels = [name or key for name, key in zip(table.texts("name"), table.texts("id"), strict=True)]
    named = [at for at in candidates if role_in(labels[at]) in ("depot", "store") and not loaded[at]]
    if 0 in candidates and _mentions_depot(labels[0]) and not (loaded[0] and named):
        at, by_name = 0, True
    elif named and (role_in(labels[named[0]]) == "depot" or loaded[0] or 0 not in candidates):
        at, by_name = named[0], True
    elif 0 in candidates:
        at, by_name = 0, False
    else:
        return None
    who, line = f", {quoted(labels[at])}," if labels[at] else "", table.rows[at].line
    en, es = (f"Line {line}", f"La línea {line}") if at or by_name else (DEPOT_ASSUMED, DEPOT_ASSUMED.es)
    en = f'{en}{who} is the depot. Name another (--depot), or write "depot" beside it in a column called type.'
    es = f'{es}{who} es el depósito. Indique otro (--depot), o escriba "depósito" a su lado en una columna tipo.'
    if at or not by_name or loaded[at] or "type" in table:
        table.note(Text(en, es))
    if (other := next((other for other in named if other != at), None)) is not None and "type" not in table.chosen:
        line, who = table.rows[other].line, quoted(labels[other])
        en = f"Line {line}, {who}, looks like a depot, but was read as a stop. Mark depots in a column called type."
        es = f"La línea {line}, {who}, parece un depósito, pero se leyó como parada. Márquelos en una columna tipo."
        table.ask(None, Text(en, es), [Choice(KEEP, {"type": None})])
    return at


def pairs_up(cells: Sequence[str], roles: Sequence[str]) -> bool:
    """Whether a column's values join most pickups to a drop each."""
    ends: dict[str, list[str]] = {}
    for cell, role in zip(cells, roles, strict=True):
        if cell and role not in BASES:
            ends.setdefault(fold(cell), []).append(role)
    whole = sum(len(each) == 2 and each.count("pickup") == 1 for each in ends.values())
    return 2 * whole >= roles.count("pickup") > 0


def read_pairs(table: Table, roles: Sequence[str]) -> list[tuple[int, int, str]]:
    """(pickup's row, drop's row, name) of each shipment that is written in two rows."""
    groups: dict[str, list[int]] = {}
    cells = table.texts("shipment")
    for at, cell in enumerate(cells):
        if not is_blank(cell) and roles[at] not in BASES:
            groups.setdefault(fold(cell) or cell, []).append(at)
    pairs = []
    for rows in groups.values():
        name, kinds = str(cells[rows[0]]), [roles[at] for at in rows]
        if len(rows) == 2 and (kinds.count("pickup") == 1 or not any(kinds)):
            first, second = rows[::-1] if kinds[1] == "pickup" else rows
            pairs.append((first, second, name))
            if not any(kinds):
                en = 'The first row of each shipment was taken for its pickup. To be sure, write "pickup" under type.'
                es = 'La primera fila de cada envío se tomó como su recogida. Para asegurarlo, escríbalo en "tipo".'
                table.doubt("shipment", Text(en, es), [Choice(KEEP, {"shipment": table.title("shipment")})])
        elif kinds not in ([""], ["delivery"]):
            lines = ", ".join(str(table.rows[at].line) for at in rows[:10])
            en = f"shipment {quoted(name)} needs one pickup and one drop, and is on lines {lines}. Mend them."
            es = f"el envío {quoted(name)} necesita una recogida y una entrega, y ocupa las líneas {lines}. Revíselas."
            table.fault(table.rows[rows[-1]], "shipment", Text(en, es))
    return pairs


def status_column(table: Table, column: int) -> list[str | None]:
    """Each cell's status, None where it is not known. Under a header such as Delivered, a yes will do."""
    ticked = STATUSES.get(fold(table.headers[column]))
    known = {"": "", **STATUSES}
    return [
        (ticked if flag else "") if ticked and (flag := parse_flag(cell)) is not None else known.get(fold(cell))
        for cell in table.cells(column)
    ]


def read_statuses(table: Table, depots: Collection[int]) -> list[str]:
    if "status" not in table:
        return [""] * len(table.rows)
    found, title = status_column(table, table.columns["status"]), table.title("status")
    if strange := {cell: None for cell, status in zip(table.texts("status"), found, strict=True) if status is None}:
        words = ", ".join(map(quoted, list(strange)[:10]))
        en = f'Column "{title}": stops marked {words} are visited. To leave them out, write done or cancelled.'
        es = f'Columna "{title}": se visitan las paradas con {words}. Para omitirlas, escriba hecho o cancelado.'
        table.doubt("status", Text(en, es), [Choice(KEEP, {"status": title})])
    statuses = ["" if at in depots else status or "" for at, status in enumerate(found)]
    if any(statuses):
        done, cancelled = statuses.count("done"), statuses.count("cancelled")
        en = f'Not visited, by column "{title}": {done} done, {cancelled} cancelled.'
        table.note(Text(en, f'No se visitan, según la columna "{title}": {done} hechas, {cancelled} canceladas.'))
    return statuses


def priority_in(cell: str) -> float | None:
    number = parse_number(cell.replace(",", "."))
    return PRIORITIES.get(fold(cell)) if number is None else number if 0 <= number <= 100 else None


def read_priorities(table: Table, depots: Collection[int]) -> list[float]:
    def parse(cell: str) -> float:
        if (value := priority_in(cell)) is None:
            en = f"{quoted(cell)} is not a priority. Write 0 to 100, or urgent, high, normal or low."
            raise InputError(
                Text(en, f"{quoted(cell)} no es una prioridad. Escriba de 0 a 100, o alta, normal o baja.")
            )
        return value

    words = {fold(cell): cell for cell in table.texts("priority") if fold(cell) in PRIORITIES}
    values = table.parsed("priority", parse, PRIORITIES["normal"] if words else 0.0)
    values = [0.0 if at in depots else value for at, value in enumerate(values)]
    if words:
        scale = ", ".join(f"{words[word]} {PRIORITIES[word]:g}" for word in sorted(words, key=PRIORITIES.__getitem__))
        table.note(Text(f"Priorities were read as: {scale}.", f"Las prioridades se leyeron así: {scale}."))
    elif 1 in values and 1 < max(values) <= 5:
        title, top = table.title("priority"), f"{max(values):g}"
        en = f'Column "{title}": {top} was taken to come before 1. If 1 comes first, write high, normal and low.'
        es = f'Columna "{title}": se tomó {top} como más urgente que 1. Si es al revés, escriba alta, normal y baja.'
        table.doubt("priority", Text(en, es), [Choice(KEEP, {"priority": title})])
    return values


def read_sequence(table: Table, depots: Collection[int]) -> list[float]:
    """A column called just "sequence" may be no more than yesterday's plan."""
    values = [0.0 if at in depots else value for at, value in enumerate(table.numbers("sequence", 0.0))]
    if any(values) and len(fold(title := table.title("sequence")).split()) == 1:
        en = f'Column "{title}" was read as an order that each route must keep.'
        es = f'La columna "{title}" se leyó como un orden que cada ruta debe respetar.'
        choices = [Choice(KEEP, {"sequence": title}), table.carry(table.columns["sequence"])]
        table.doubt("sequence", Text(en, es), choices)
    return values


def read_families(table: Table, rows: Sequence[int], depots: Collection[int]) -> tuple[Family, ...]:
    """`rows` gives the row of each place."""
    members: dict[str, list[int]] = {}
    quotas: dict[str, int] = {}
    spellings: dict[str, str] = {}
    cells, visits = table.texts("family"), table.integers("visits", None)
    for place, at in enumerate(rows):
        if not cells[at] or place in depots:
            continue
        name, wanted = spellings.setdefault(cells[at].casefold(), str(cells[at])), visits[at]
        members.setdefault(name, []).append(place)
        if wanted is not None and quotas.setdefault(name, wanted) != wanted:
            en = f"family {quoted(name)} asks for {wanted} visits here and {quotas[name]} above. Give one number."
            es = f"la familia {quoted(name)} pide {wanted} visitas aquí y {quotas[name]} arriba. Indique un número."
            table.fault(table.rows[at], "visits", Text(en, es))
    if len(quotas) < len(members):
        title = table.title("family")
        en = f'Column "{title}": where a family has no number of visits, only one of its stops is visited.'
        es = f'Columna "{title}": si una familia no indica su número de visitas, se visita solo una de sus paradas.'
        every = Choice(Text("Visit them all", "Visitarlas todas"), {"family": None})
        table.doubt("family", Text(en, es), [Choice(KEEP, {"family": title}), every])
    return tuple(Family(tuple(stops), quotas.get(name, 1), name) for name, stops in members.items())


def distinct_ids(labels: Sequence[str]) -> tuple[str, ...]:
    """A repeated label is numbered."""
    ids: dict[str, None] = {}
    uses: Counter[str] = Counter()
    for label in labels:
        candidate = label
        while candidate in ids:
            uses[label] += 1
            candidate = f"{label} ({uses[label] + 1})"
        ids[candidate] = None
    return tuple(ids)
