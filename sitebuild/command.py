"""The command line of build.py."""

from __future__ import annotations

import argparse
import time
from contextlib import ExitStack
from pathlib import Path

from sitebuild import checks, site
from sitebuild.server import serving
from sitebuild.tools import ROOT, BuildError, say

USUAL_PORT = 8000


def parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description="Builds Hormiga's static site, setting up whatever that needs.")
    action = parser.add_mutually_exclusive_group()
    action.add_argument("--serve", action="store_true", help="then serve it on localhost")
    action.add_argument("--test", action="store_true", help="lint, type-check and run every test, browser included")
    add = parser.add_argument
    add("--out", type=Path, default=ROOT / "dist", metavar="DIR", help="where the site goes (default: dist)")
    add("--port", type=int, help=f"for --serve (default: {USUAL_PORT}, or a free one if that is taken)")
    add("--instances", type=Path, metavar="DIR", help="your own files as the gallery")
    add("--title", metavar="TEXT", help="the site's name")
    add("--streets", type=Path, metavar="MAP", help="an OpenStreetMap file, whose town the site then carries")
    add("--town", default="", metavar="NAME", help="the part of a large --streets file to keep")
    add("--benchmarks", type=Path, metavar="DIR", help="host the public benchmarks found in this folder")
    return parser


def serve(folder: Path, port: int | None) -> None:
    with ExitStack() as stack:
        try:
            url = stack.enter_context(serving(folder, USUAL_PORT if port is None else port))
        except (OSError, OverflowError) as error:
            if port is not None:
                raise BuildError(f"Port {port} cannot be used ({error}). Choose another --port.") from error
            url = stack.enter_context(serving(folder))
        print(f"Hormiga is at {url} (Ctrl-C stops it)", flush=True)
        while True:
            time.sleep(3600)


def main() -> int:
    options = parser().parse_args()
    try:
        if options.test:
            return checks.run_all()
        site.build(options.out, options.instances, options.title, options.benchmarks, options.streets, options.town)
        say(f"The site is in {options.out}")
        if options.serve:
            serve(options.out.resolve(), options.port)
    except (BuildError, OSError) as error:
        say(str(error))
        return 1
    except KeyboardInterrupt:
        return 0 if options.serve else 130
    return 0
