"""Builds, serves and tests Hormiga. Needs Python 3.11 or later and nothing else: see `python build.py --help`."""

import sys

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit("Hormiga needs Python 3.11 or later. Get it from https://www.python.org/downloads/")

from sitebuild.command import main

if __name__ == "__main__":
    sys.exit(main())
