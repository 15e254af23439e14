"""A card as a link or a file, and the link by which its ticks come back. `sheet.js` is the other end of each."""

from __future__ import annotations

import base64
import hashlib
import io
import json
import re
import zipfile
import zlib
from html import escape
from importlib.resources import files
from typing import NamedTuple

from hormiga.formats.routing.exports.phone.cards import VERSION, card, stop_key
from hormiga.routing.problem import RoutingProblem
from hormiga.routing.report import RoutingReport
from hormiga.text import InputError, Json, Text

_TICKS = re.compile(r"#done=(\d{1,4})\.(\d{1,9})\.((?:[0-9a-f]{8}){0,20000})\.z")


def fragment(card: Json) -> str:
    """The JSON under zlib, in URL-safe base64. It ends in a letter, since chat programs drop a final - or _."""
    packed = zlib.compress(json.dumps(card, ensure_ascii=False, separators=(",", ":")).encode(errors="replace"), 9)
    return f"#route={VERSION}.{base64.urlsafe_b64encode(packed).decode().rstrip('=')}.z"


def page(card: Json) -> bytes:
    """A file that needs nothing else, and whose security policy lets it fetch nothing."""
    script, style = (
        files(__package__).joinpath(name).read_text(encoding="utf-8") for name in ("sheet.js", "sheet.css")
    )
    hashes = [base64.b64encode(hashlib.sha256(text.encode()).digest()).decode() for text in (script, style)]
    policy = f"default-src 'none'; script-src 'sha256-{hashes[0]}'; style-src 'sha256-{hashes[1]}'"
    plain = "".join(f"<p>{escape(step['time'])} {escape(step['name'])}</p>" for step in card["steps"])
    return (
        f'<!doctype html>\n<html lang="{escape(card["language"])}"><head><meta charset="utf-8">'
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">'
        f'<meta name="viewport" content="width=device-width, initial-scale=1"><title>{escape(card["title"])}</title>'
        f'<style>{style}</style></head>\n<body data-route="{fragment(card)}"><main>{plain}</main>'
        f'<script type="module">{script}</script></body></html>\n'
    ).encode(errors="replace")


def file_name(card: Json) -> str:
    return re.sub(r"\W+", "-", card["title"]).strip("-")[:60] + ".html"


def write_archive(problem: RoutingProblem, report: RoutingReport, language: str) -> bytes:
    """A zip file with each driver's page."""
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        for position in range(len(report.routes)):
            made = card(problem, report, position, language)
            archive.writestr(file_name(made), page(made))
    return output.getvalue()


class Ticks(NamedTuple):
    sent: int  # minutes since 1970
    stops: list[int]  # in the order in which they were ticked
    unknown: int  # how many are of stops that the problem does not have


def read_ticks(problem: RoutingProblem, text: str) -> Ticks:
    """The stops that a driver's link says are done. It may stand in a longer message, and be wrapped."""
    found = _TICKS.search(re.sub(r"\s|%(?:20|0A|0D)", "", text))
    if not found:
        en = "This is not a driver's whole link. Copy all of it, or ask the driver to send it again."
        raise InputError(Text(en, "Este no es el enlace entero de un conductor. Cópielo todo, o pídalo de nuevo."))
    if int(found[1]) > VERSION:
        en = "This link was made by a newer Hormiga. Reload the page to update it."
        raise InputError(Text(en, "Este enlace es de un Hormiga más reciente. Recargue la página."))
    places = {stop_key(problem, place): place for place in range(problem.size) if place not in problem.depots}
    keys = dict.fromkeys(re.findall(".{8}", found[3]))
    stops = [places[key] for key in keys if key in places]
    return Ticks(int(found[2]), stops, len(keys) - len(stops))
