"""The public instance files: found by checksum in a folder of one's own, or else fetched through the catalogue."""

from __future__ import annotations

import hashlib
from functools import cached_property
from pathlib import Path

from sitebuild import tools

from hormiga.catalogue import Entry, Reference
from hormiga.lab.fetch import ORIGIN, fetch
from hormiga.text import InputError

ORTEC_FOLDER = "https://github.com/ortec/euro-neurips-vrp-2022-quickstart/tree/77a1a24e6b30baf3aab8931c020302c3975ca77e/instances/final"
# Name, bytes, SHA-256, and the driving seconds of the solution that is published beside it.
_ORTEC = (
    ("0797fbc1-d1-n259-k15", 319122, "e71e5c4e96403b24010d10613395e39c87f79304abe4c62286d919d0bebb7269", 75185),
    ("87ed4acf-d1-n314-k19", 495771, "8faf146b924ce7a1743183bb3f2c91043e0f0f0e125a0855398e00bcd3432951", 162463),
    ("a9f1170f-d1-n441-k30", 974693, "8b98cab2f96952d60be2185841a4936dfa1d3c6ac99750dcbe41bacbf146fe3c", 223610),
    ("cc05bba4-d1-n200-k15", 205468, "ab3855c22b51e28938ecdbf49c4f9de3ef6c91558f2aa768b19b9d7fd5c3a91b", 121959),
)


class MissingError(tools.BuildError):
    """An instance that is not at hand, and where to get it."""


def ortec() -> list[Entry]:
    """These are for non-commercial use only, so the catalogue lacks them and they are never fetched unasked."""
    entries = []
    for tag, size, sha256, cost in _ORTEC:
        name, value = f"ORTEC-VRPTW-ASYM-{tag}", Reference(cost, "EURO Meets NeurIPS 2022", "", {})
        entries.append(Entry(name, "ortec", f"{name}.txt", "routing", 0, size, sha256, "", (value,)))
    return entries


class Files:
    def __init__(self, folder: Path | None = None, mirror: str = ORIGIN) -> None:
        if folder and not folder.is_dir():
            raise tools.BuildError(f"{folder} is not a folder. Check --benchmarks and HORMIGA_BENCHMARKS.")
        self._folder, self._mirror = folder, mirror

    @cached_property
    def _sizes(self) -> dict[Path, int]:
        return {path: path.stat().st_size for path in self._folder.rglob("*") if path.is_file()} if self._folder else {}

    def read(self, entry: Entry) -> bytes:
        for data in (path.read_bytes() for path, size in self._sizes.items() if size == entry.bytes):
            if hashlib.sha256(data).hexdigest() == entry.sha256:
                return data
        if entry.url is None:
            raise MissingError(
                f"{entry.file} is not fetched, since its licence is CC BY-NC 4.0. "
                f"Download it from {ORTEC_FOLDER}, and give its folder as --benchmarks."
            )
        try:
            return fetch(entry, tools.cache_folder() / "instances", self._mirror).read_bytes()
        except InputError as error:
            raise MissingError(f"{entry.file}: {error}") from None
