"""How well typed addresses are placed: `python benchmarks/addresses.py STREETS_FOLDER [SEED] [--misses]`.

Each reference address is retyped five times with ordinary variations. Then a tenth of each map's house numbers is
removed and asked for, which measures interpolation and whether its errors come with a warning.
Run it through `python -m sitebuild.wasm` to measure inside Pyodide.
"""

from __future__ import annotations

import dataclasses
import json
import random
import re
import sys
import time
import unicodedata
from collections.abc import Iterator
from pathlib import Path

from hormiga.streets.addresses import Gazetteer
from hormiga.streets.addresses.match import metres
from hormiga.streets.extract import Extract
from hormiga.streets.geometry import Point
from hormiga.streets.reader import read_extract
from hormiga.streets.steps import finish

RIGHT_WITHIN = 50  # metres
SHORT = {"Street": "St", "Avenue": "Ave.", "Drive": "Dr", "Road": "Rd", "South ": "S ", "North ": "N. ", "East ": "E "}
SHORT |= {"traße": "tr.", "trasse": "tr", "Boulevard": "Blvd", "Court": "Ct", "Place": "Pl", "Sankt": "St."}
FLATS = (" Apt 4", ", Suite 200", " #3B", ", Top 7", ", 2. OG", ", 3º B", " (rear door)")

Trial = tuple[tuple[str, str, str], Point]  # text, postcode and town; the right point


def retyped(rng: random.Random, street: str, number: str, postcode: str, town: str) -> tuple[str, str, str]:
    if rng.random() < 0.5:
        for long, short in SHORT.items():
            street = street.replace(long, short)
    if rng.random() < 0.3:
        spelled = street.translate({ord(a): b for a, b in zip("äöüß", ("ae", "oe", "ue", "ss"), strict=True)})
        bare = unicodedata.normalize("NFKD", street.replace("ß", "ss")).encode("ascii", "ignore").decode()
        street = rng.choice((spelled, bare))
    if rng.random() < 0.25 and (inner := [found.start() for found in re.finditer(r"(?<=\w)\w(?=\w\w)", street)]):
        at = rng.choice(inner)
        slip = rng.choice(("", street[at] * 2, rng.choice("aeionrst")))
        street = street[:at] + rng.choice((slip + street[at + 1], street[at + 1] + street[at])) + street[at + 2 :]
    text = rng.choice((f"{street} {number}", f"{number} {street}", f"{street}, {number}"))
    text = rng.choice((str, str, str.lower, str.upper))(text + (rng.choice(FLATS) if rng.random() < 0.25 else ""))
    ways = (text, "", ""), (text, postcode, town), (f"{text}, {postcode} {town}", "", ""), (f"{text} {town}", "", "")
    return rng.choice(ways)


def references(rng: random.Random, extract: Extract, reference: Path) -> Iterator[Trial]:
    known = json.loads(reference.read_bytes())
    for text, (lon, lat) in zip(known["addresses"], known["points"], strict=True):
        namesakes = (door for door in extract.addresses if f"{door.street} {door.number}" == text)
        door = min(namesakes, key=lambda door: metres((door.lon, door.lat), (lon, lat)))
        for _ in range(5):
            yield retyped(rng, door.street, door.number, door.postcode, door.city), (lon, lat)


def held_out(rng: random.Random, extract: Extract) -> tuple[Extract, list[Trial]]:
    doors = sorted({(door.street, door.number) for door in extract.addresses if door.street})
    gone = set(rng.sample(doors, len(doors) // 10))
    tags = [{} if (t.get("addr:street"), t.get("addr:housenumber")) in gone else t for t in extract.spot_tags]
    asked = [door for door in extract.addresses if (door.street, door.number) in gone]
    trials = [((f"{door.street} {door.number}", door.postcode, door.city), (door.lon, door.lat)) for door in asked]
    return dataclasses.replace(extract, spot_tags=tags), trials


def row(name: str, extract: Extract, trials: list[Trial]) -> str:
    gazetteer, started = Gazetteer(extract), time.process_time()
    right = silent = doubted = 0
    for typed, point in trials:
        match = gazetteer.locate(*typed)
        away = metres(match.point, point) if match.point else float("inf")
        right, doubted = right + (away <= RIGHT_WITHIN), doubted + match.doubtful
        silent += away > RIGHT_WITHIN and not match.doubtful
        if "--misses" in sys.argv and (away > RIGHT_WITHIN or match.doubtful):
            print(f"{typed}: {away:.0f} m, {match.quality}, {match.label}, {match.doubt}")
    shares = " | ".join(f"{100 * count / len(trials):.1f}%" for count in (right, silent, doubted))
    return f"| {name} | {len(trials)} | {shares} | {1000 * (time.process_time() - started) / len(trials):.1f} |"


def main() -> None:
    folder, seed, *_ = [*(word for word in sys.argv[1:] if word != "--misses"), "0"]
    rows = ["| Town | Addresses | Within 50 m | Wrong, no warning | Sent to review | ms each |", "|---" * 6 + "|"]
    for reference in sorted(Path(folder).glob("*.reference.json")):
        town, rng = reference.name.partition(".")[0], random.Random(seed)
        with reference.with_name(f"{town}.osm.pbf").open("rb") as file:
            extract = finish(read_extract(file))
        rows.append(row(town, extract, list(references(rng, extract, reference))))
        rows.append(row(f"{town}, numbers removed", *held_out(rng, extract)))
    print("\n".join(rows))


if __name__ == "__main__":
    main()
