"""Writes instances/catalogue.json from a folder of benchmarks: `python benchmarks/make_catalogue.py DIR`.

DIR holds routing/, rules/ and curricula/, each with its files, a sources.csv (file, repository, commit, path, sha256)
and a reference.csv (file, best known value, ...). Run it again whenever a reader changes what it makes of a file.
"""

from __future__ import annotations

import csv
import hashlib
import json
import re
import sys
from pathlib import Path
from typing import Any
from urllib.parse import quote

import hormiga
from hormiga.catalogue.fingerprint import data_fingerprint, fingerprint
from hormiga.lab.fetch import ORIGIN
from hormiga.routing.problem import RoutingProblem

CATALOGUE = Path(__file__).parents[1] / "instances" / "catalogue.json"

_NON_COMMERCIAL = {"ortec/euro-neurips-vrp-2022-quickstart"}
_AGPL = {"CurricularAnalytics/CurricularAnalytics.jl", "SheepTester-forks/CurricularAnalytics.py"}
_LICENCES = {
    "csplib/csplib": "CC BY 4.0",
    "MiniZinc/minizinc-benchmarks": "MIT",
    "xcsp3team/PyCSP3-models": "MIT",
    "NeuCurricularAnalytics/NuAnalytics": "MIT",
    "HUST-Smart/Alkaid-SDVRP": "MIT",
    "stephenlsmith/GLNS.jl": "Apache-2.0",
    "ge0ffrey/vrp-dataset-generator": "Apache-2.0",
    "VROOM-Project/vroom": "BSD-2-Clause",
    "VROOM-Project/vroom-express": "BSD-2-Clause",
}
# Folder: English title, Spanish title, credit.
_SETS = {
    "solomon": ("Time windows, 100 customers", "Ventanas horarias, 100 clientes", "Solomon (1987)"),
    "homberger": ("Time windows, large", "Ventanas horarias, grandes", "Gehring and Homberger (1999)"),
    "cvrp": (
        "Capacitated routing",
        "Rutas con capacidad",
        "Uchoa et al. (2017); Augerat (1995); Christofides and Eilon (1969); Christofides, Mingozzi and Toth (1979); "
        "Arnold, Gendreau and Sörensen (2019)",
    ),
    "tsplib": ("Travelling salesman", "Viajante de comercio", "Reinelt (1991)"),
    "ftsp": ("Family TSP", "Viajante con familias", "Morán-Mirabal, González-Velarde and Resende (2014)"),
    "gvrp": (
        "Generalised routing",
        "Rutas generalizadas",
        "Bektaş, Erdoğan and Røpke (2011); Fischetti, Salazar González and Toth (1997)",
    ),
    "sdvrp": (
        "Split deliveries",
        "Entregas divididas",
        "Chen, Golden and Wasil (2007); Belenguer, Martínez and Mota (2000); Archetti, Speranza and Hertz (2006)",
    ),
    "road": (
        "Roads, depots and mixed fleets",
        "Carreteras, depósitos y flotas mixtas",
        "De Smet (OptaPlanner); Vidal et al. (2013); Pessoa et al. (2018); Cordeau (1997); PyVRP; VROOM",
    ),
    "lilim": ("Pickup and delivery", "Recogida y entrega", "Li and Lim (2001)"),
    "sartori": (
        "Pickup and delivery on real streets",
        "Recogida y entrega en calles reales",
        "Sartori and Buriol (2020), from data © OpenStreetMap contributors, OpenAddresses, and Donovan and Work (2016)",
    ),
    "vrpb": ("Backhauls", "Recogidas de vuelta", "Queiroga et al. (2020)"),
    "vrpspd": ("Simultaneous pickup and delivery", "Recogida y entrega simultáneas", "Helsgaun's LKH-3 collection"),
    "mtvrptwr": (
        "Several trips, with release times",
        "Varios viajes, con horas de disponibilidad",
        "Yang (2023), after Cattaruzza, Absi and Feillet (2016)",
    ),
    "sdvrptw": (
        "Stops that only some vehicles may serve",
        "Paradas que solo algunos vehículos pueden atender",
        "Cordeau and Laporte (2001); Vidal et al. (2013)",
    ),
    "mdvrptw": ("Several depots, with time windows", "Varios depósitos, con ventanas horarias", "Vidal et al. (2013)"),
    "hfvrp": ("Mixed fleets", "Flotas mixtas", "Pessoa, Sadykov and Uchoa (2018)"),
    "pcvrptw": ("Optional stops with prizes", "Paradas opcionales con premios", "PyVRP, after Gehring and Homberger"),
    "vrpmtw": ("Several windows a stop", "Varias ventanas por parada", "Belhaiza, Hansen and Laporte (2014)"),
    "csplib": (
        "Balanced curricula, CSPLib",
        "Planes equilibrados, CSPLib",
        "Hnich, Kiziltan and Walsh, after Castro and Manzano (2001)",
    ),
    "minizinc": ("Balanced curricula, MiniZinc", "Planes equilibrados, MiniZinc", "The MiniZinc benchmark suite"),
    "gbacp": (
        "Degrees that share courses",
        "Carreras con asignaturas comunes",
        "Chiarandini, Di Gaspero, Gualandi and Schaerf (2012); converted by the XCSP and MiniZinc teams",
    ),
    "degree-plans": (
        "University degree plans",
        "Planes de estudio universitarios",
        "Curricular Analytics (Heileman, Free and others); SheepTester; NuAnalytics",
    ),
}
# How a table's account of a best-known value begins, and who is credited for it.
_SOURCES = {
    "thesis, table 5.11": "Soifer (2015), table 5.11; later work may be lower",
    "thesis, tables": "Soifer (2015), tables 5.17 to 5.19, the lowest of each row",
    "Moran": "Morán-Mirabal, González-Velarde and Resende (2014)",
    "Gurobi": "A Gurobi log in C-Augus/ftsp-optimizer; later work may be lower",
    "authors' best": "Sartori and Buriol's table (April 2025)",
    "BKS column": "Helsgaun's LKH-3 table (2017)",
    "vroom-scripts": "VROOM's benchmark scripts; later work may be lower",
    "SINTEF solution": "SINTEF's solutions (February 2024)",
    "SINTEF": "SINTEF's tables, at second hand",
    "best of the 12th": "The 12th DIMACS challenge",
    "vroom_example": "VROOM's documentation",
}


def _rows(path: Path) -> dict[str, dict[str, str]]:
    if not path.exists():
        return {}
    with path.open(encoding="utf-8", newline="") as file:
        return {row["file"]: _uniform(row) for row in csv.DictReader(file)}


def _uniform(row: dict[str, str]) -> dict[str, str]:
    """A row of rules/ under the titles that routing/ uses."""
    titles = {"repo": "repository", "best": "best_known", "rounding": "distance_rule"}
    optimal = "yes" if "marked optimal" in row.get("source", "") else ""
    return {"proven_optimal": optimal} | {titles.get(title, title): cell for title, cell in row.items()}


def _credit(source: str) -> str:
    known = (credit for start, credit in _SOURCES.items() if source.startswith(start))
    return next(known, re.split(r";| \(| \.sol", source)[0])


def _reference(path: Path, plain: Any, row: dict[str, str], objective: str | None) -> dict[str, Any]:
    """A best-known value, and the options under which the file becomes the problem that it was published for."""
    options: dict[str, Any] = {"objective": objective} if objective else {}
    if plain.kind == "routing" and row["distance_rule"] not in ("tsplib", plain.rounding):
        options["rounding"] = row["distance_rule"]
    if plain.kind == "curriculum" and plain.terms != int(row["periods"]):
        options["terms"] = int(row["periods"])
    problem = hormiga.read(path, **options) if options else plain
    reference = {
        "cost": json.loads(row["best_known"]),
        "optimal": row["proven_optimal"] in ("yes", "true"),
        "source": _credit(row["source"]),
        "options": options,
        "fingerprint": fingerprint(problem),
    }
    if isinstance(problem, RoutingProblem):
        reference["rounding"] = problem.rounding
    if row.get("distance_rule") == "exact":
        reference["decimals"] = max(2, len(row["best_known"].partition(".")[2]))
    if isinstance(problem, RoutingProblem) and problem.objective == "fleet":
        reference["vehicles"] = int(row["vehicles"])
    return reference


def _origin(source: dict[str, str], sha256: str) -> dict[str, Any]:
    if sha256 != source["sha256"]:
        raise SystemExit(f"{source['file']} does not match its checksum in sources.csv.")
    path, _, member = source["path"].partition("!")
    origin = {"url": f"{ORIGIN}/{source['repository']}/{source['commit']}/{quote(path)}", "member": member}
    return {key: value for key, value in (origin | {"licence": _LICENCES.get(source["repository"])}).items() if value}


def _entries(folder: Path) -> list[dict[str, Any]]:
    sources, fleet_first = _rows(folder / "sources.csv"), _rows(folder / "reference_hierarchical.csv")
    entries = []
    for name, row in _rows(folder / "reference.csv").items():
        source, path = sources.get(name), folder / name
        if name.split("/")[0] not in _SETS or (source and source["repository"] in _NON_COMMERCIAL | _AGPL):
            continue
        data, problem = path.read_bytes(), hormiga.read(path)
        sha256 = hashlib.sha256(data).hexdigest()
        values = [(row, None), (fleet_first.get(name), "fleet")]
        if row.get("problem") == "MDVRPTW":  # published for legs rounded to thousandths, and near enough for exact ones
            values.insert(0, (row | {"distance_rule": "round3"}, None))
        entries.append(
            {
                "name": path.stem,
                "set": name.split("/")[0],
                "file": path.name,
                "kind": problem.kind,
                "size": problem.size,
                "bytes": len(data),
                "sha256": sha256,
                **(_origin(source, sha256) if source else {}),
                "fingerprint": data_fingerprint(problem),
                "references": [_reference(path, problem, r, goal) for r, goal in values if r and r["best_known"]],
            }
        )
    return entries


def catalogue(folder: Path) -> str:
    """The catalogue's text, with a line per instance."""

    def line(value: Any) -> str:
        return json.dumps(value, ensure_ascii=False, separators=(",", ":"))

    def order(entry: dict[str, Any]) -> tuple[Any, ...]:
        words = [word.zfill(9) if word.isdigit() else word.lower() for word in re.split(r"(\d+)", entry["file"])]
        return list(_SETS).index(entry["set"]), words

    sets = [f"{line(key)}:{line({'title': {'en': en, 'es': es}, 'credit': by})}" for key, (en, es, by) in _SETS.items()]
    entries, rich = _entries(folder / "routing") + _entries(folder / "curricula"), _entries(folder / "rules")
    taken = {entry["name"].lower() for entry in entries}
    for entry in rich:  # so that `hormiga fetch C101` stays one file
        entry["name"] += f"-{entry['set']}" * (entry["name"].lower() in taken)
    entries = sorted(entries + rich, key=order)
    parts = (",\n".join(sets), ",\n".join(map(line, entries)))
    return '{{"version":1,"sets":{{\n{}\n}},"instances":[\n{}\n]}}\n'.format(*parts)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        raise SystemExit(__doc__)
    CATALOGUE.write_text(catalogue(Path(sys.argv[1])), encoding="utf-8", newline="\n")
