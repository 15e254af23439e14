"""Measures Hormiga and its peers: `python benchmarks/compare.py --help`. Sets up its own tools on first use."""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from sitebuild import tools  # noqa: E402

if __name__ == "__main__":
    try:
        python = tools.python_with(
            "benchmark", [*tools.project()["project"]["dependencies"], *tools.group("benchmark")]
        )
    except tools.BuildError as error:
        sys.exit(str(error))
    command = [str(python), "-m", "benchmarks.harness.command", *sys.argv[1:]]
    os.environ["PYTHONPATH"] = os.pathsep.join(map(str, (ROOT, ROOT / "py")))
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    if os.name == "posix":
        os.execv(python, command)
    sys.exit(subprocess.call(command))
