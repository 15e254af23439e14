"""Run inside Pyodide: pytest on the tests marked `pyodide`, without the plugins that need a real system."""

import sys

import pytest

OPTIONS = ["-q", "-m", "pyodide", "--capture=sys", "-p", "no:cacheprovider", "-p", "no:faulthandler"]

if __name__ == "__main__":
    sys.exit(pytest.main([*OPTIONS, *sys.argv[1:]]))
