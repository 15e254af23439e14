import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def benchmarks():
    """The folder of public benchmark files, which are not part of this repository."""
    folder = os.environ.get("HORMIGA_BENCHMARKS")
    if not folder:
        pytest.skip("set HORMIGA_BENCHMARKS to the folder of public benchmark files")
    assert Path(folder).is_dir(), f"HORMIGA_BENCHMARKS names {folder}, which is not a folder"
    return Path(folder)
