"""A prepared town as bytes: an unpacked zip of `town.json` and little-endian arrays. It holds no code."""

from __future__ import annotations

import json
import math
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from typing import IO

import numpy as np
from numpy.typing import NDArray

from hormiga.arrays import Indices
from hormiga.routing.roads import CREDIT
from hormiga.streets.extract import Extract, Lines, Restriction
from hormiga.streets.geometry import UNITS, Box
from hormiga.streets.osm.elements import damaged, not_a_map
from hormiga.streets.roads.hierarchy import Fronts
from hormiga.streets.roads.network import Network
from hormiga.streets.roads.turns import Turns
from hormiga.streets.town import Town
from hormiga.text import InputError, Text

FORMAT, VERSION = "hormiga-town", 1

_LAYERS = ("roads", "number_lines", "waterways", "lakes")
# How each sort of array is stored: indices, costs or ids, positions in `geometry.UNITS`, and metres.
_INDEX, _LONG, _POINT, _REAL = "index", "long", "point", "real"
_TYPES = {_INDEX: "<i4", _LONG: "<i8", _POINT: "<i4", _REAL: "<f8"}
_LINES = {"ids": _LONG, "starts": _INDEX, "nodes": _INDEX}
_NETWORK = {"starts": _INDEX, "points": _POINT, "handicap": _REAL, "cost": _LONG, "tail": _INDEX, "segments": _INDEX}
_TURNS = {"links": _INDEX, "starts": _INDEX, "into": _INDEX, "cost": _LONG}
_FRONTS = {"rows": _INDEX, "columns": _INDEX, "upper": _LONG, "lower": _LONG}


def recognises(file: IO[bytes]) -> bool:
    file.seek(0)
    return file.read(4) == b"PK\x03\x04"


def dump(town: Town, file: IO[bytes]) -> None:
    """Writes the town, with the networks that have been prepared so far."""
    extract = town.extract
    with zipfile.ZipFile(file, "w") as archive:

        def write(folder: str, sorts: dict[str, str], *holders: object) -> None:
            for name, sort in sorts.items():
                with archive.open(zipfile.ZipInfo(f"{folder}/{name}"), "w") as member:
                    for array in (getattr(holder, name) for holder in holders):
                        member.write(
                            (np.rint(array * UNITS) if sort == _POINT else array).astype(_TYPES[sort]).tobytes()
                        )

        fronts = {
            mode: [[*each.upper.shape, each.lower.shape[1]] for each in network.fronts]
            for mode, network in town.networks.items()
        }
        credit = None if town.is_invented else CREDIT
        about = {"name": town.name, "box": town.box, "cut": town.cut, "credit": credit, "fronts": fronts}
        tags = {name: getattr(extract, name).tags for name in _LAYERS}
        tags |= {"spots": extract.spot_tags, "nodes": list(extract.node_tags.items()), "turns": extract.restrictions}
        for name, value in (("town", {"format": FORMAT, "version": VERSION, **about}), ("tags", tags)):
            archive.writestr(zipfile.ZipInfo(f"{name}.json"), json.dumps(value, separators=(",", ":")))
        write("map", {"points": _POINT, "spots": _POINT}, extract)
        for name in _LAYERS:
            write(name, _LINES, getattr(extract, name))
        for mode, network in town.networks.items():
            write(mode, _NETWORK, network)
            write(f"{mode}/turns", _TURNS, network.turns)
            write(f"{mode}/fronts", _FRONTS, *network.fronts)


def load(file: IO[bytes]) -> Town:
    with _understanding(), zipfile.ZipFile(file) as archive:
        if "town.json" not in archive.namelist() or any(member.compress_type for member in archive.infolist()):
            raise not_a_map()
        return _Loader(archive).town()


@contextmanager
def _understanding() -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:  # zipfile, json and numpy each fail in many ways of their own
        raise damaged("its stored form cannot be read", "no se puede leer su forma guardada") from error


def _require(*conditions: object) -> None:
    if not all(conditions):
        raise ValueError


def _are_below(indices: NDArray, count: int, least: int = 0) -> bool:
    return not indices.size or bool(least <= indices.min() and indices.max() < count)


def _divide(starts: Indices, count: int, fewest: int) -> bool:
    """Whether these are the offsets of lists that have `count` items in all, and at least `fewest` each."""
    return bool(starts[0] == 0 and starts[-1] == count and (np.diff(starts) >= fewest).all())


def _box(edges: list[float]) -> Box:
    _require(all(abs(edge) <= 360 for edge in edges))
    return Box(*edges)


def _sound_extract(extract: Extract) -> Extract:
    layers: list[Lines] = [getattr(extract, name) for name in _LAYERS]
    for lines in layers:
        _require(len(lines.ids) == len(lines.tags) == len(lines.starts) - 1, _divide(lines.starts, len(lines.nodes), 2))
        _require(_are_below(lines.nodes, len(extract.points)))
    turns, nodes = extract.restrictions, extract.node_tags
    tags = chain(*(lines.tags for lines in layers), extract.spot_tags, nodes.values(), (turn.tags for turn in turns))
    numbers = [*nodes, *(number for turn in turns for number in (turn.via, *turn.ways))]
    _require({*map(type, chain.from_iterable(map(dict.values, tags)))} <= {str}, {*map(type, numbers)} <= {int})
    _require(_are_below(np.array([*nodes, *(turn.via for turn in turns)]), len(extract.points), -1))
    _require(len(extract.spots) == len(extract.spot_tags), all(len(turn.ways) > 1 for turn in turns))
    _require(all("addr:interpolation" in each for each in extract.number_lines.tags))
    return extract


def _sound_network(network: Network) -> Network:
    turns, links, states = network.turns, len(network.cost), len(network.turns.links)
    _require(links == len(network.tail) == 2 * len(network.handicap) == 2 * len(network.starts) - 2)
    _require(_divide(network.starts, len(network.points), 2), np.isfinite(network.handicap).all())
    _require(len(network.segments), _are_below(network.segments, len(network.points) - 1))
    _require(links <= states == len(turns.starts) - 1, len(turns.into) == len(turns.cost))
    _require(_divide(turns.starts, len(turns.into), 0), _are_below(turns.into, states), _are_below(turns.links, links))
    _require(*(_are_below(side, states, -1) for each in network.fronts for side in (each.rows, each.columns)))
    _require(all(each.upper.size and each.upper.shape[1] <= each.upper.shape[2] for each in network.fronts))
    return network


class _Loader:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive

    def _arrays(self, folder: str, sorts: dict[str, str]) -> dict[str, NDArray]:
        arrays: dict[str, NDArray] = {}
        for name, sort in sorts.items():
            array = np.frombuffer(self._archive.read(f"{folder}/{name}"), _TYPES[sort])
            if sort == _POINT:
                array = array.reshape(-1, 2) / UNITS
            arrays[name] = array.astype(np.intp, copy=False) if sort == _INDEX else array
        return arrays

    def town(self) -> Town:
        about = json.loads(self._archive.read("town.json"))
        if about["format"] != FORMAT:
            raise not_a_map()
        if about["version"] != VERSION:
            en = "This town was stored by a newer Hormiga. Update Hormiga, or open the street map again."
            raise InputError(Text(en, "Un Hormiga más nuevo guardó esta ciudad. Actualícelo o abra de nuevo el mapa."))
        layers = {name: self._arrays(name, _LINES) for name in _LAYERS}
        points, spots = self._arrays("map", {"points": _POINT, "spots": _POINT}).values()
        text = self._archive.read("tags.json")

        @_understanding()
        def extract() -> Extract:
            tags = json.loads(text)
            found = Extract(
                points=points,
                node_tags=dict(tags["nodes"]),
                restrictions=[Restriction(*each) for each in tags["turns"]],
                spots=spots,
                spot_tags=tags["spots"],
                **{name: Lines(**arrays, tags=tags[name]) for name, arrays in layers.items()},
            )
            return _sound_extract(found)

        cut = _box(about["cut"]) if about["cut"] else None
        town = Town(str(about["name"]), _box(about["box"]), cut, extract, about.get("credit", CREDIT) is None)
        town.networks = {mode: self._network(mode, shapes) for mode, shapes in about["fronts"].items()}
        return town

    def _network(self, mode: str, shapes: list[list[int]]) -> Network:
        rest, fronts = list(self._arrays(f"{mode}/fronts", _FRONTS).values()), []
        for count, inner, width, entries in shapes:
            sizes = (count, inner + entries), (count, width), (count, inner, width), (count, entries, inner)
            fronts.append(
                Fronts(*(flat[: math.prod(size)].reshape(size) for flat, size in zip(rest, sizes, strict=True)))
            )
            rest = [flat[part.size :] for flat, part in zip(rest, fronts[-1], strict=True)]
        turns = Turns(**self._arrays(f"{mode}/turns", _TURNS))
        return _sound_network(Network(**self._arrays(mode, _NETWORK), turns=turns, fronts=fronts))
