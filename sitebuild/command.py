"""The command line of build.py."""

from __future__ import annotations

import argparse
from pathlib import Path

from sitebuild import site
from sitebuild.tools import ROOT, BuildError, say


def main() -> int:
    parser = argparse.ArgumentParser()
    parser.add_argument("--out", type=Path, default=ROOT / "dist")
    options = parser.parse_args()
    try:
        site.build(options.out)
    except BuildError as error:
        say(str(error))
        return 1
    return 0
