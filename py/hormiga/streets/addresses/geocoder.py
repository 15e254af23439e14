"""A geocoding server that the user names, speaking Nominatim's or Photon's protocol.

Such a server always offers something, so its answers are treated as a tiny map and judged as any map is.
"""

from __future__ import annotations

import json
import time
from dataclasses import replace
from typing import Any
from urllib.parse import urlencode, urlsplit

from hormiga.streets.addresses.directory import Directory
from hormiga.streets.addresses.locality import Settlement
from hormiga.streets.addresses.match import Match
from hormiga.streets.addresses.reading import MOST_CANDIDATES, locate
from hormiga.streets.addresses.street import Door
from hormiga.text import InputError, Text

SECONDS_BETWEEN_REQUESTS = 1.0  # the most that public servers allow
_MOST_BYTES = 1_000_000
_TOWN_KEYS = ("city", "town", "village", "hamlet", "suburb", "district", "county", "state", "country")


def request(server: str, text: str, postcode: str = "", town: str = "") -> str:
    """The URL to fetch. A server whose address ends in /api is Photon; any other is Nominatim."""
    try:
        parts = urlsplit(server.strip())
    except ValueError:
        parts = urlsplit("")
    if parts.scheme not in ("http", "https") or not parts.hostname:
        en = f'"{server}" is not the address of a geocoder. Give one that starts with https://.'
        raise InputError(Text(en, f'"{server}" no es la dirección de un geocodificador. Debe empezar con https://.'))
    path = parts.path.rstrip("/")
    asked = {"q": ", ".join(filter(None, (text, f"{postcode} {town}".strip()))), "limit": MOST_CANDIDATES}
    if not path.endswith("/api"):
        path = path if path.endswith(("/search", "/search.php")) else f"{path}/search"
        asked |= {"format": "jsonv2", "addressdetails": 1}
    return parts._replace(
        path=path, query="&".join(filter(None, (parts.query, urlencode(asked)))), fragment=""
    ).geturl()


def read_reply(reply: Any, text: str, postcode: str = "", town: str = "") -> Match:
    """What the JSON that a request brought says of its address."""
    doors, places, settlements, offers = [], [], [], []
    try:
        for found in reply if isinstance(reply, list) else reply["features"]:
            if "geometry" in found:
                (lon, lat), said = found["geometry"]["coordinates"][:2], found["properties"]
            else:
                lon, lat, said = found["lon"], found["lat"], {**found, **found.get("address", {})}
            point, said = (float(lon), float(lat)), {key: str(value) for key, value in said.items() if value}
            if not (abs(point[0]) <= 180 and abs(point[1]) <= 90):
                raise ValueError
            towns = [said[key] for key in _TOWN_KEYS if key in said]
            number, name = said.get("house_number") or said.get("housenumber", ""), said.get("name", "")
            is_street = "highway" in (said.get("category"), said.get("osm_key"))
            street = name if is_street else said.get("road") or said.get("street", "")
            door = Door(point, number, said.get("postcode", ""), towns[0] if towns else "")
            doors.append((street, door))
            places += [([name], door)] if name and not is_street and name not in towns else []
            settlements += [Settlement(each, "suburb", point) for each in towns]
            label = ", ".join(filter(None, dict.fromkeys((name, f"{street} {number}".strip(), door.town))))
            offers.append(Match(point, "house" if number else "street", label))
    except (AttributeError, KeyError, TypeError, ValueError, OverflowError):
        raise _failure(Text("its answer is not a geocoder's", "su respuesta no es la de un geocodificador")) from None
    match = locate(Directory(doors, (), places, settlements), text, postcode, town)
    if match.point is None and offers:
        doubt = Text("the geocoder found only another name", "el geocodificador solo encontró otro nombre")
        return replace(offers[0], doubt=doubt, candidates=tuple(offers[1:]))
    return match


class Geocoder:
    """Asks a server from outside the browser: each address once, and no faster than the limit."""

    def __init__(self, server: str) -> None:
        request(server, "")
        self._server, self._next = server, 0.0
        self._replies: dict[str, Any] = {}

    def locate(self, text: str, postcode: str = "", town: str = "") -> Match:
        url = request(self._server, text, postcode, town)
        if url not in self._replies:
            time.sleep(max(self._next - time.monotonic(), 0))
            self._replies[url] = _fetch(url)
            self._next = time.monotonic() + SECONDS_BETWEEN_REQUESTS
        return read_reply(self._replies[url], text, postcode, town)


def _fetch(url: str) -> Any:
    from http.client import HTTPException
    from urllib.request import Request, urlopen

    try:
        with urlopen(Request(url, headers={"User-Agent": "Hormiga route planner"}), timeout=30) as reply:
            return json.loads(reply.read(_MOST_BYTES))
    except (OSError, HTTPException) as error:
        raise _failure(Text(str(error), str(error))) from None
    except (ValueError, RecursionError):
        raise _failure(Text("its answer is not JSON", "su respuesta no es JSON")) from None


def _failure(cause: Text) -> InputError:
    return InputError(
        Text(
            f"The geocoder could not be used: {cause}. Check its address (Photon's ends in /api), or use a street map.",
            f"No se pudo usar el geocodificador: {cause.es}. Compruebe su dirección (la de Photon termina en /api) o "
            "use un mapa de calles.",
        )
    )
