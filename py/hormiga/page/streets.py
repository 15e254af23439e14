"""The page's street map. The worker that answers these calls holds one file, one town and one job at a time.

A call that is marked *job* only starts the work. `step` does it a slice at a time and gives the call's value at the
end; `cancel`, or the next job, drops it and leaves the town as it was. docs/streets.md shows the calls in order.
"""

from __future__ import annotations

import base64
import dataclasses
import io
import tempfile
import time
from collections.abc import Mapping, Sequence
from contextlib import ExitStack, suppress
from typing import IO, Any

import numpy as np

from hormiga.formats.routing import address_book
from hormiga.maps import Placed, best_match
from hormiga.page import importing, instance_of, plan_of, routing_of
from hormiga.routing.check import check
from hormiga.routing.roads import CREDIT, CREDIT_URL
from hormiga.routing.roads.shapes import known_shapes, legs_of
from hormiga.streets import areas, drawing, measure, stored
from hormiga.streets.addresses import geocoder
from hormiga.streets.addresses.book import AddressBook, Entry
from hormiga.streets.addresses.match import QUALITIES, Match
from hormiga.streets.geometry import UNITS
from hormiga.streets.mapfile import Address, MapFile
from hormiga.streets.osm.file import limit_size
from hormiga.streets.steps import Steps, part
from hormiga.streets.town import Town
from hormiga.text import InputError, Json, Text

GIVEN = "/given/file"  # where the worker puts a Blob that comes with a call
_MOST_TOWNS = 30


@dataclasses.dataclass
class _Held:
    open_files: ExitStack = dataclasses.field(default_factory=ExitStack)
    fed: IO[bytes] | None = None
    map: MapFile | None = None
    town: Town | None = None
    job: Steps[object] | None = None
    saved: IO[bytes] | None = None


_held = _Held()


def _missing() -> InputError:
    return InputError(Text("No street map is open. Add it again.", "No hay un mapa de calles abierto. Agréguelo."))


def _map() -> MapFile:
    if _held.map is None:
        raise _missing()
    return _held.map


def _town() -> Town:
    if _held.town is None:
        raise _missing()
    return _held.town


def _release_file() -> None:
    _held.job = _held.map = _held.fed = None
    _held.open_files.close()


def begin(size: int) -> None:
    """Makes room for a file that will come through `feed`. One that is too large is refused at once."""
    limit_size(size)
    _release_file()
    _held.fed = _held.open_files.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    _held.fed.truncate(size)


def feed(data: str) -> None:
    """The next chunk, as base64."""
    if _held.fed is None:
        raise _missing()
    _held.fed.write(base64.b64decode(data))


def choose(name: str, given: bool = False) -> Json:
    """Takes a map or a stored town: the file that was fed, or the Blob `given` with this call.

    If it is `large`, `read` should be told which part is wanted.
    """
    if given:
        _release_file()
        _held.fed = _held.open_files.enter_context(open(GIVEN, "rb"))  # noqa: SIM115
    if _held.fed is None:
        raise _missing()
    _held.map = MapFile(_held.fed, name)
    return {"large": _held.map.is_large, "stored": _held.map.is_stored}


def towns(query: str = "") -> None:
    """*Job*: the file's largest towns, or those that begin with `query`. Only the first time is slow.

    Each one's `town` is what `read` takes.
    """

    def job(file: MapFile) -> Steps[object]:
        found = areas.search((yield from file.settlements()), query)[:_MOST_TOWNS]
        return [
            {"name": each.names[0], "kind": each.kind, "population": areas.population(each) or None}
            | {"lon": each.lon, "lat": each.lat, "town": areas.reference(each)}
            for each in found
        ]

    _held.job = job(_map())


def read(town: str = "", points: Sequence[Sequence[float]] = (), addresses: Sequence[Address] = ()) -> None:
    """*Job*: makes the chosen file the town, ready for cars, lets the file go, and gives `about`.

    A large file is cut to `town`, or else to the [lon, lat] `points` and the towns that `addresses` name.
    """

    def job(file: MapFile) -> Steps[object]:
        share = 0.8 if file.is_large else 0.5
        taken = yield from part(file.town(town, np.array(points, float).reshape(-1, 2), addresses), 0, share)
        with suppress(InputError):  # it may yet serve walkers; `tables` will say what is wrong
            yield from part(taken.network("car"), share, 1)
        _held.town = taken
        _release_file()
        return about()

    _held.job = job(_map())


def step(seconds: float = 0.1) -> Json:
    """Works on the job. Gives `progress` from 0 to 1 and `done`; when done, also its `value`."""
    job, _held.job, deadline = _held.job, None, time.monotonic() + seconds
    if job is None:
        raise _missing()
    try:
        share = next(job)
        while time.monotonic() < deadline:
            share = next(job)
    except StopIteration as end:
        return {"done": True, "progress": 1, "value": end.value}
    _held.job = job
    return {"done": False, "progress": share}


def cancel() -> None:
    _held.job = None


def forget() -> None:
    """Drops the file and the town."""
    _release_file()
    _held.town = _held.saved = None


def about() -> Json | None:
    """The town that is held, if any. Boxes are [west, south, east, north]; `modes` are those prepared so far."""
    if (town := _held.town) is None:
        return None
    credit = {"invented": True} if town.is_invented else {"credit": CREDIT, "credit_url": CREDIT_URL}
    return {"name": town.name, "box": town.box, "cut": town.cut, "modes": list(town.networks), **credit}


def save() -> int:
    """Gives the size of the town's stored form, which `saved` then hands over. Save again when `modes` has grown."""
    _held.saved = file = io.BytesIO()
    stored.dump(_town(), file)
    size = file.tell()
    file.seek(0)
    return size


def saved(size: int = 4 << 20) -> bytes:
    """The next chunk of the stored form; empty at the end."""
    chunk = _held.saved.read(size) if _held.saved else b""
    _held.saved = _held.saved if chunk else None
    return chunk


def draw() -> Json:
    return drawn(_town())


def drawn(town: Town) -> Json:
    """The town's `layers`, from the bottom up, and its `labels`: see `hormiga.streets.drawing`.

    A layer's `points` are an Int32Array of lon and lat by turns, in `units` to the degree. Its `starts` are an
    Int32Array of the point at which each line begins, and last of how many there are.
    """
    extract = town.extract
    layers = [
        {
            "name": name,
            "starts": starts.astype("<i4").tobytes(),
            "points": np.rint(points * UNITS).astype("<i4").tobytes(),
        }
        for name, starts, points in drawing.layers(extract)
    ]
    return {"units": UNITS, "layers": layers, "labels": [label._asdict() for label in drawing.labels(extract)]}


def tables(instance: Json) -> None:
    """*Job*: the instance with the town's distances and times, and notes on the places that its roads do not serve."""

    def job(town: Town) -> Steps[object]:
        return instance_of((yield from measure.on_streets(routing_of(instance), town)))

    _held.job = job(_town())


def is_stale(instance: Json) -> bool:
    """Whether an edit, such as a new stop or a bicycle, calls for `tables` again. It needs no town."""
    return measure.is_stale(routing_of(instance))


def shapes(instance: Json, plan: Json) -> None:
    """*Job*: the plan's legs, to become the instance's `roads.legs`. Those that it has are not traced again."""

    def job(town: Town) -> Steps[object]:
        problem = routing_of(instance)
        routes, known = check(problem, plan_of(problem, plan)).routes, known_shapes(problem)
        legs = dict.fromkeys(leg for route in routes for leg in legs_of(problem, route))
        known |= yield from measure.trace(town, [leg for leg in legs if leg not in known])
        return [leg.record(known[leg]) for leg in legs if leg in known]

    _held.job = job(_town())


def addresses(
    data: str, filename: str = "", options: Json | None = None, instance: Json | None = None
) -> list[Address]:
    """The distinct [text, postcode, town] that a sheet gives with no position. It takes what `inspect` does."""
    asked: list[Address] = []

    def overhear(wanted: Sequence[Address]) -> list[Placed]:
        asked.extend(wanted)
        return [Placed(0, 0)] * len(wanted)

    importing.inspect(data, filename, options, instance, overhear)
    return list(dict.fromkeys(asked))


def locate(addresses: Sequence[Address], book: Sequence[Json] = ()) -> None:
    """*Job*: a match for each address, from the `book` and then the town, if there is one.

    A match has `lon` and `lat` (null if it was not found), `quality` and its wording `how`, `label`, a `doubt` (null
    if there is none) and `candidates`, which are matches too.
    """

    def job(own: AddressBook, town: Town | None) -> Steps[object]:
        matches: list[Json] = []
        for text, postcode, locality in addresses:
            yield len(matches) / len(addresses)
            matches.append(_match(best_match((text, postcode, locality), own, town)))
        return matches

    _held.job = job(_book(book), _held.town)


def _match(match: Match) -> Json:
    lon, lat = match.point or (None, None)
    said = {"quality": match.quality, "how": QUALITIES[match.quality], "label": match.label, "doubt": match.doubt}
    return {"lon": lon, "lat": lat, **said, "candidates": [_match(other) for other in match.candidates]}


def geocoder_request(server: str, address: Address) -> Json:
    """The `url` to fetch, and the `pause` in seconds to keep between requests."""
    return {"url": geocoder.request(server, *address), "pause": geocoder.SECONDS_BETWEEN_REQUESTS}


def geocoder_match(reply: Any, address: Address) -> Json:
    """The match, as `locate` gives it, in the JSON that a request brought."""
    return _match(geocoder.read_reply(reply, *address))


def inspect(
    data: str, placed: Sequence[Json], filename: str = "", options: Json | None = None, instance: Json | None = None
) -> Json | None:
    """`importing.inspect` for a sheet whose addresses are `placed`: each has its `address`, `lon` and `lat`.

    OpenStreetMap is credited unless each is marked `invented`.
    """
    points = {tuple(each["address"]): Placed(each["lon"], each["lat"]) for each in placed if each["lon"] is not None}
    answer = importing.inspect(data, filename, options, instance, lambda wanted: [points.get(each) for each in wanted])
    is_owed = any(each["lon"] is not None and not each.get("invented") for each in placed)
    if is_owed and answer and (opened := answer.get("instance")):
        opened["roads"] = {**opened.get("roads", {}), "credit": str(CREDIT)}
    return answer


def _book(entries: Sequence[Mapping[str, Any]]) -> AddressBook:
    return AddressBook(Entry._make(entry.get(name, "") for name in Entry._fields) for entry in entries)


def merge_book(book: Sequence[Json], data: str = "") -> list[Json]:
    """The entries (`address`, `postcode`, `town`, `lat`, `lon`) and then those of a file, each address once."""
    more = address_book.read(base64.b64decode(data)) if data else []
    return [entry._asdict() for entry in AddressBook([*_book(book).entries, *more]).entries]


def export_book(book: Sequence[Json]) -> bytes:
    """As CSV, which `merge_book` and `--address-book` read."""
    return address_book.write(_book(book).entries)


CALLS = (
    *(begin, feed, choose, towns, read, step, cancel, forget, about, save, saved, draw, tables, is_stale, shapes),
    *(addresses, locate, geocoder_request, geocoder_match, inspect, merge_book, export_book),
)
