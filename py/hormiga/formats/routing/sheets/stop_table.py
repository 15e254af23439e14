"""Finding the table of stops, and settling by their cells the columns that their headers leave open."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Sequence

from hormiga.doubts import Choice
from hormiga.formats.parsing.source import quoted
from hormiga.formats.routing.sheets.geography import parse_angle
from hormiga.formats.routing.sheets.lexicon import LEXICON, is_harmless
from hormiga.formats.routing.sheets.positions import WAYS, way_of
from hormiga.formats.routing.sheets.roles import pairs_up, priority_in, role_in, says_role, status_column
from hormiga.formats.routing.sheets.vocabulary import HOURS, POSITION, STOP_LABELS, STOPS
from hormiga.formats.routing.sheets.workbooks import role_of
from hormiga.formats.tables.cells import fold, is_blank, parse_flag
from hormiga.formats.tables.columns import KEEP, Columns, Table, field_of, not_read, read_as
from hormiga.formats.tables.headers import EXACT, parse_title
from hormiga.formats.tables.shapes import Shape
from hormiga.formats.tables.sheets import Sheet
from hormiga.formats.tables.table import MOST_COLUMNS, likeliest_header
from hormiga.text import InputError, Text

_ENDS = ("", "pickup_", "drop_")
_COULD_BE: dict[Shape, Sequence[str]] = {
    "range": ("window", "window:2"),
    "time": ("close", "open", "service", "ready"),
    "point": ("coordinates", "drop_coordinates"),
    "degrees": ("lat", "lon", "drop_lat", "drop_lon"),
    "date": (),
    "flag": ("needs", "optional"),
    "quantity": ("demand", "service", "collect", "priority"),
    "label": ("needs", "vehicle", "priority", "status"),
}
# A header with one of these words is questioned whatever its cells hold.
_RULE_WORDS = {
    **{word: word for word in ("window", "service", "needs", "vehicle", "priority", "demand")},
    **{"weight": "demand", "skills": "needs", "fridge": "needs", "driver": "vehicle"},
}
_HALF_DAYS = frozenset(fold("am pm morning afternoon evening mañana tarde noche manhã noite").split())
_LINKS = {"de": "open", "das": "open", "a": "close", "as": "close"}  # "de 9 a 13", in two columns
_NAMING = ("name", "id", "site", "address", "postcode", "town", "house", "type")


def is_located(found: Collection[str]) -> bool:
    return any(way_of(found, end) for end in _ENDS)


def _is_addressed(found: Collection[str]) -> bool:
    return any(f"{end}address" in found for end in _ENDS)


def find_stops(
    sheets: Sequence[Sheet],
    columns: Columns | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    *,
    guess: bool = True,
) -> Table | None:
    """The table of stops: one with coordinates if there is any, and one called Stops before the others.

    With `guess`, columns that look like degrees stand in for coordinates that no header names.
    """
    if sheet is not None:
        known = ", ".join(quoted(each.name) for each in sheets)
        if not (sheets := [each for each in sheets if fold(each.name) == fold(sheet)]):
            en, es = f"There is no sheet {quoted(sheet)}.", f"No hay una hoja {quoted(sheet)}."
            raise InputError(Text(f"{en} Choose one of: {known}.", f"{es} Elija una de: {known}."))
    own = {key: title for key, title in (columns or {}).items() if not key.startswith("fleet.")}
    sheets = sorted(sheets, key=lambda each: {"stops": 0, None: 1}.get(role_of(each), 2))
    likely = [each for each in sheets if role_of(each) in ("stops", None)]
    searches = ((likely, is_located), (likely, _is_addressed), (likely, bool), (sheets, is_located), (sheets, bool))
    table = next(filter(None, (STOPS.find(among, enough, own, decimal) for among, enough in searches)), None)
    if guess and sheets and not (table and is_located(table.columns)):
        other = STOPS.at(first := table.sheet if table else sheets[0], likeliest_header(first), own, decimal)
        table = other if _guess_position(other) else table
    if table:
        for settle in (_settle_ends, _settle_times, _settle_loads, _settle_labels, _settle_names):
            settle(table)
    return table


def _guess_position(table: Table) -> bool:
    """Takes the one column of points, or the first two that could be a town's degrees."""

    def degrees(column: int) -> list[float]:
        known: list[float] = []
        for value in map(parse_angle, filter(None, table.cells(column))):
            if known and value is not None and abs(value - known[0]) >= 5:
                return []
            known += [] if value is None else [value]
        fits = len(known) > max(1, 0.7 * len(table.rows)) and max(known) - min(known) < 5
        return known if fits and 2 * sum(value % 1 > 0 for value in known) > len(known) else []

    if any(parse_angle(cell) is not None and "." in cell for cell in table.header.cells):
        return False
    free = [column for column in table.free() if not is_harmless(table.headers[column])]
    missing = [key for key in ("lat", "lon") if key not in table]
    found = {column: values for column in free if (values := degrees(column))}
    if points := [column for column in free if column < MOST_COLUMNS and "point" in table.shapes(column)]:
        guessed = {"coordinates": points[0]}
    elif len(found) >= len(missing):
        order = sorted(list(found)[: len(missing)], key=lambda column: max(map(abs, found[column])) > 90)
        guessed = dict(zip(missing, order, strict=True))
    else:
        return False
    if any(key in table.chosen for key in guessed):
        return False
    table.columns |= guessed
    titles = {key: table.title(key) for key in guessed}
    en = " and ".join(f'"{title}" was read as {key}' for key, title in titles.items())
    es = " y ".join(f'"{title}" se leyó como {key}' for key, title in titles.items())
    choices = [Choice(KEEP, titles)]
    if len(titles) == 2:
        choices.append(Choice(Text("It is the reverse", "Es al revés"), {"lat": titles["lon"], "lon": titles["lat"]}))
    table.doubt(next(iter(guessed)), Text(f"By their cells, {en}.", f"Por sus celdas, {es}."), choices)
    return True


def _settle_ends(table: Table) -> None:
    """Leaves plain keys for a row's one place, or for its pickup, and drop_ keys for its drop."""

    def move(old: str, new: str, names: Sequence[str]) -> None:
        for name in names:
            if old + name in table and (new + name not in table or new + name not in table.chosen):
                table.columns[new + name] = table.columns.pop(old + name)

    located = [end for end in _ENDS if way_of(table.columns, end)]
    placed = [end for end in _ENDS if end in located or f"{end}address" in table]
    billed = "drop_address" in table and "delivery" in LEXICON.of(table.title("drop_address"))
    two = len(located) > 1 or {"pickup_", "drop_"} <= set(placed)
    two = two or (len(placed) > 1 and not located and ("pickup_" in placed or not billed))
    two = two or "drop_address" in table.chosen or bool(way_of(table.chosen, "drop_"))
    if two and "pickup_" in placed and "drop_" not in placed:
        move("", "drop_", POSITION)
    move("pickup_", "", POSITION)
    if not (two and len(placed) > 1):
        move("drop_", "", POSITION)
        move("pickup_", "", [name for name in (*HOURS, "service") if name not in table])
        table.release(*(key for key in table.columns if key.startswith(("pickup_", "drop_"))))
    for end in ("", "drop_"):
        if way := way_of(table.columns, end):
            needless = [end + name for each in WAYS for name in each if end + name in table and end + name not in way]
            table.settled |= {table.columns[key] for key in needless}
            table.release(*needless)


def has_two_ends(table: Table) -> bool:
    return bool(way_of(table.columns, "drop_")) or "drop_address" in table


def _settle_times(table: Table) -> None:
    def says(key: str, word: str) -> bool:
        return key in table and key not in table.chosen and word in parse_title(table.title(key)).words

    for column in table.free():
        link = _LINKS.get(fold(table.headers[column]))
        if link and link not in table.chosen and "time" in table.shapes(column):
            table.columns.setdefault(link, column)
    for key in [key for key in table.keys("open") if says(key, "ready")]:
        if "ready" not in table and (has_two_ends(table) or len(table.keys("open")) > len(table.keys("close")) > 0):
            table.columns["ready"] = table.columns.pop(key)
    if says("ready", "ready") and says("close", "due") and not table.keys("open") and not has_two_ends(table):
        table.columns["open"] = table.columns.pop("ready")  # Solomon's pair of headers
    for name in HOURS:
        kept: list[str] = []
        for key in table.keys(name):
            column, paired = table.columns[key], len(table.keys("open")) == len(table.keys("close"))
            paired = paired and name not in table.chosen
            parts = parse_title(table.headers[column])
            numbered = parts.number or column in table.settled or _HALF_DAYS & {*parts.words, *parts.aside}
            twin = kept and not (
                numbered or (paired and name != "window") or table.title(key).endswith(f"#{column + 1}")
            )
            vague = name == "window" and not numbered and "range" not in table.shapes(column)
            if name == "window" and not numbered and (table.keys("open") or table.keys("close")):
                beside = [table.texts(each) for each in (*table.keys("open"), *table.keys("close"))]
                twin = twin or any(cell and any(row) for cell, *row in zip(table.texts(key), *beside, strict=True))
            meant = LEXICON.of(table.title(key)) & {"window", "delivery", "appointment", "cita"}
            if twin or (vague and not meant):
                table.release(key, rival=bool(twin))
            else:
                kept.append(key)
        if kept and name not in table and not parse_title(table.title(kept[0])).number:
            table.columns[name] = table.columns.pop(kept[0])
    for name in ("open", "close"):
        if name in table and name not in table.chosen and "date" in table.shapes(table.columns[name]):
            table.release(name)


def _settle_loads(table: Table) -> None:
    """Of several amounts only one is a load, until a header, the user or a capacity says that another is."""
    for key in [*table.keys("demand"), *table.keys("collect")]:
        column, title = table.columns[key], table.title(key)
        spelled = (
            bool(re.match(r"(demand|collect) ?\w", fold(title).replace("demanda", "demand")))
            and field_of(key) not in table.chosen
        )
        named = ":" in title or column in table.settled or spelled
        vague = (
            not named
            and LEXICON.of(title) - LEXICON.fillers <= {"amount", "size"}
            and not LEXICON.of(title) & {"parcels"}
            and not table.unit(key)
        )
        if vague and key == "demand" and "number" in table.shapes(column):
            if LEXICON.of(title) != {"delivery"}:
                en, es = f'Column "{title}" was read as the demand.', f'La columna "{title}" se leyó como la demanda.'
                table.doubt(key, Text(en, es), [Choice(KEEP, {key: title}), table.carry(column)])
        elif vague and field_of(key) == "demand":
            table.release(key)
        elif field_of(key) == "collect" and not named and any(table.cells(column)):
            if "number" not in table.shapes(column):
                table.release(key, rival=True)
        elif key not in ("demand", "collect") and field_of(key) == "demand" and not named:
            table.release(key, rival=True)
    if "count" in table and "count" not in table.chosen:
        column = table.columns["count"]
        if "vehicle" not in LEXICON.of(table.title("count")) and fold(table.title("count")) != "fleet size":
            table.release("count")
        elif "text" in table.shapes(column) and "vehicle" not in table:
            table.columns["vehicle"] = table.columns.pop("count")


def _settle_labels(table: Table) -> None:
    """A column of types, statuses or priorities is one only if its cells are, whatever its header."""

    def understood(values: Sequence[object], column: int) -> bool:
        known = [value is not None for value, cell in zip(values, table.cells(column), strict=True) if cell]
        return 2 * sum(known) >= len(known)

    def tells_roles(column: int, roles: Collection[str]) -> bool:
        return any(role_in(cell) in roles for cell in set(table.cells(column)))

    def is_open(key: str) -> bool:
        return key in table and key not in table.chosen

    if "type" not in table.chosen and not ("type" in table and tells_roles(table.columns["type"], ("depot", "pickup"))):
        rivals = [column for column in table.free() if table.rivals.get(column) == "type"]
        few = [c for c in table.free() if len({*table.cells(c)}) <= 4 and not is_harmless(table.headers[c])]
        telling = (
            c
            for c in (*rivals, *few)
            if tells_roles(c, ("depot", "pickup")) or (tells_roles(c, ("store",)) and tells_roles(c, ("stop",)))
        )
        found = next(telling, None)
        if found is not None and (found in rivals or "name" in table or len({*table.cells(found)}) < len(table.rows)):
            table.columns["type"] = found
            table.guessed.add(found)
    if is_open("type") and not any(says_role(cell) or parse_flag(cell) for cell in set(table.texts("type"))):
        table.release(*["type"] * any(table.texts("type")))  # kinds of shop, or of goods
    if is_open("status") and not understood(status_column(table, table.columns["status"]), table.columns["status"]):
        statuses = status_column(table, table.columns["status"])
        table.release(*["status"] * (not any(statuses)))
    priorities = [priority_in(cell) for cell in table.texts("priority")]
    if is_open("priority") and not understood(priorities, table.columns["priority"]):
        table.release("priority", rival=True)
    if is_open("family") and "visits" not in table and fold(table.title("family")) not in ("family", "familia"):
        table.release("family")
    table.release(*["visits"] * ("family" not in table))
    _settle_shipments(table)


def _settle_shipments(table: Table) -> None:
    if "shipment" in table.chosen:
        return
    roles = [{"p": "pickup"}.get(fold(cell)) or role_in(cell) for cell in table.texts("type")]
    if "shipment" in table:
        column, cells = table.columns["shipment"], [cell for cell in table.texts("shipment") if not is_blank(cell)]
        literal = "shipment" in parse_title(table.title("shipment")).words or fold(table.title("shipment")) == "envio"
        doubled = literal and (2 in Counter(cells).values() or "drop" in roles)
        if not has_two_ends(table) and (doubled or pairs_up(table.cells(column), roles)):
            return
        table.release("shipment")
        if "id" not in table and "id" not in table.chosen and len(set(cells)) == len(cells):
            table.columns["id"] = column
            table.carried |= {column} if "name" in table else set()
    named = [table.columns[key] for key in ("id", "name") if key in table]
    referring = [c for c in table.free() if LEXICON.of(table.headers[c]) & {"id", "number", "order", "pedido"}]
    if "drop" in roles:
        referring += [*named, *(column for column in table.free() if "number" not in table.shapes(column))]
    if (joining := next((column for column in referring if pairs_up(table.cells(column), roles)), None)) is not None:
        table.columns["shipment"], title = joining, table.headers[joining]
        en = f'Column "{title}" was read as what joins each pickup to its drop.'
        es = f'La columna "{title}" se leyó como lo que une cada recogida con su entrega.'
        apart = Choice(Text("They are unrelated", "No tienen relación"), {"shipment": None})
        table.doubt(joining, Text(en, es), [Choice(KEEP, {"shipment": title}), apart])


def _settle_names(table: Table) -> None:
    """Addresses are carried to the drivers too, and name the stops when nothing else does."""
    nameless = "name" not in table and "name" not in table.chosen
    if "site" in table and "site" not in table.chosen and (nameless or "setup" not in table):
        column = table.columns.pop("site")
        table.columns |= {"name": column} if nameless else {}
    if "address" in table and "house" not in table and "house" not in table.chosen:
        beside = table.columns["address"] + 1  # Street, Number
        numbered = beside < len(table.headers) and LEXICON.of(table.headers[beside]) == {"number"}
        if numbered and beside not in table.settled:
            table.release(*(key for key, column in table.columns.items() if column == beside))
            table.columns["house"] = beside
    if "id" in table and "name" in table and "id" not in table.chosen:
        keys = table.texts("id")
        if LEXICON.of(table.title("id")) - LEXICON.fillers != {"id"} and (not all(keys) or len({*keys}) < len(keys)):
            table.release("id")
    table.carried |= {column for key, column in table.columns.items() if key.endswith((*POSITION[-3:], "house"))}
    if "name" in table or not nameless or has_two_ends(table):
        return
    strange = (c for c in table.free() if "id" not in table and not LEXICON.of(table.headers[c]) & LEXICON.known)
    texts = [column for column in strange if table.shapes(column) == {"text"} and all(table.cells(column))]
    for column in [*(table.columns[key] for key in ("address", "town") if key in table), *texts][:1]:
        table.release(*["town"] * ("address" not in table))
        table.columns["name"] = column
        table.carried -= set() if "house" in table else {column}


def question_columns(table: Table) -> None:
    """A doubt for each unread column that may be a rule."""
    table.guessed -= {column for key, column in table.columns.items() if key in _NAMING[:-1]}
    table.rivals = {column: name for column, name in table.rivals.items() if name.rpartition("_")[2] not in _NAMING}
    for column in table.free():
        title, shapes = table.headers[column], table.shapes(column)
        words = LEXICON.of(title)
        if "note" in words and shapes & {"range", "time"}:
            table.rivals[column] = "window"
        elif not is_harmless(title) and (word := next((word for word in _RULE_WORDS if word in words), None)):
            table.rivals.setdefault(column, _RULE_WORDS[word])
        if table.rivals.get(column) == "demand" and "demand" in table and "number" in shapes:
            lead, used = not_read(title), table.title("demand")
            en = f'{lead} "{used}" and "{title}" could both be demand; "{used}" is used.'
            es = f'{lead.es} "{used}" y "{title}" podrían ser la demanda; se usa "{used}".'
            both = Choice(Text("Read both", "Leer ambas"), {"demand": used, f"demand:{fold(title)}": title})
            table.doubt(column, Text(en, es), [table.carry(column), read_as("demand", title, STOP_LABELS), both])
    table.question_unread(_COULD_BE, STOP_LABELS, is_harmless)


def is_known(table: Table) -> bool:
    """Whether a table is surely about stops, so that what is wrong with it is worth saying."""
    exact = [
        c for c in table.columns.values() if any(m.level == EXACT for m in STOPS.matcher.matches(table.headers[c]))
    ]
    return is_located(table.columns) or "address" in table or len(set(exact)) >= 2
