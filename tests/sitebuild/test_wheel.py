"""The wheel, installed and used away from the checkout."""

import json
import os
import subprocess
import sys

from sitebuild import runtime, tools

LIBRARY = """
import hormiga
from hormiga import catalogue
problem = hormiga.read("round.csv")
report = hormiga.check(problem, hormiga.solve(problem, iterations=2))
print(hormiga.__file__, report.cost, len(catalogue.entries()), sep="|")
"""


def test_the_installed_wheel_solves_and_checks(tmp_path):
    wheel, target = runtime.build_wheel(tmp_path / "wheel"), tmp_path / "installed"
    tools.run(
        sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--no-compile", "--target", target, wheel
    )
    (tmp_path / "round.csv").write_text("name,x,y\nDepot,0,0\nA,3,0\nB,3,4\n")

    def run(*command):
        environment = os.environ | {"PYTHONPATH": str(target)}
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout

    (script,) = target.glob("bin/hormiga*")
    (tmp_path / "plan.json").write_text(run(script, "solve", "round.csv", "--iterations", "2", "--json"))
    assert json.loads((tmp_path / "plan.json").read_bytes())["cost"] == 12
    assert "12" in run(script, "check", "round.csv", "plan.json")
    file, cost, catalogued = run(sys.executable, "-c", LIBRARY).split("|")
    assert file.startswith(str(target))
    assert float(cost) == 12
    assert int(catalogued) > 0
