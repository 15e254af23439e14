"""Imports point downwards and never form a circle. Those inside functions, and those only for types, count too."""

import ast
import graphlib
import re
from pathlib import Path

import pytest

PACKAGE = Path(__file__).parents[1] / "py" / "hormiga"

# From the bottom. A part may import those of lower rows, and none beside it.
LAYERS = [
    "text",
    "arrays doubts",
    "method",
    "pacing",
    "colony",
    "routing curriculum",
    "outcome datatypes",
    "catalogue streets",
    "formats",
    "views maps",
    "kinds",
    "documents registry summary",
    "files plotting",
    "reading result",
    "replay",
    "run",
    "team own",
    "library",
    "lab",
    "cli page",
    "__init__ __main__",
]
HEIGHT = {part: height for height, row in enumerate(LAYERS) for part in row.split()}

FILES = {
    ".".join(path.relative_to(PACKAGE).with_suffix("").parts).removesuffix(".__init__"): path
    for path in sorted(PACKAGE.rglob("*.py"))
}


def _imports(path):
    statements = re.findall(
        r"(?m)^ *(import [\w.].*|from [\w.]+ import (?:\([^)]*\)|.*))", path.read_text(encoding="utf-8")
    )
    for node in ast.parse("\n".join(statements)).body:
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        else:
            assert not node.level, f"{path} has a relative import"
            names = [f"{node.module}.{alias.name}" for alias in node.names]
        for package, _, name in (name.partition(".") for name in names):
            if package == "hormiga":
                yield name if name in FILES else name.rpartition(".")[0] or "__init__"


@pytest.fixture(scope="module")
def imports():
    return {module: set(_imports(path)) for module, path in FILES.items()}


def _part(module):
    return module.partition(".")[0]


def test_every_part_has_its_layer():
    assert set(map(_part, FILES)) == set(HEIGHT)


def test_imports_point_downwards(imports):
    pairs = [(user, used) for user in imports for used in imports[user] if _part(user) != _part(used)]
    assert not sorted((user, used) for user, used in pairs if HEIGHT[_part(user)] <= HEIGHT[_part(used)])


def test_no_imports_form_a_circle(imports):
    graphlib.TopologicalSorter(imports).prepare()


def test_the_checkers_share_no_code_with_the_solvers(imports):
    reached, waiting = set(), ["routing.check", "curriculum.check"]
    while waiting:
        waiting += imports[waiting.pop()] - reached
        reached.update(waiting)
    assert not [module for module in reached if re.search(r"\.(search|methods|segments)\b|^colony", module)]


def test_nothing_is_imported_by_a_string():
    assert not [name for name, path in FILES.items() if re.search(rb"import_module|__import__", path.read_bytes())]


def test_only_kinds_tells_routes_from_curricula():
    branch = re.compile(rb'kind [=!]= "(routing|curriculum)"|isinstance\(\w+, (Routing|Curriculum)Problem')
    assert not [name for name, path in FILES.items() if name != "kinds" and branch.search(path.read_bytes())]
