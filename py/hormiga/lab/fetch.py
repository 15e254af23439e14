"""Gets catalogued benchmarks, from their origin or from a local copy. A file is kept only if its checksum matches."""

from __future__ import annotations

import difflib
import hashlib
import io
import zipfile
import zlib
from collections.abc import Iterable
from pathlib import Path

from hormiga.catalogue import Entry, entries
from hormiga.files import read_bytes, unwritable, write_bytes
from hormiga.formats.parsing.source import MAX_BYTES
from hormiga.text import InputError, Text

ORIGIN = "https://raw.githubusercontent.com"

_TIMEOUT_SECONDS = 30


def select(names: Iterable[str]) -> list[Entry]:
    """The downloadable entries that `names` mean, each being a set, an instance or its file name, in any case."""
    index: dict[str, list[Entry]] = {}
    for entry in entries():
        for key in {entry.set, entry.name, entry.file, f"{entry.set}/{entry.name}", f"{entry.set}/{entry.file}"}:
            if entry.url:
                index.setdefault(key.lower(), []).append(entry)
    chosen: dict[tuple[str, str], Entry] = {}
    for name in names:
        if name.lower() not in index:
            close = difflib.get_close_matches(name.lower(), index, n=1)
            hint = Text(f' Did you mean "{close[0]}"?', f' ¿Quiso decir "{close[0]}"?') if close else Text("", "")
            raise InputError(
                Text(
                    f'There is no benchmark "{name}" to download.{hint} `hormiga fetch` lists the sets.',
                    f'No hay una instancia "{name}" que descargar.{hint.es} `hormiga fetch` muestra los conjuntos.',
                )
            )
        chosen |= {(entry.set, entry.file): entry for entry in index[name.lower()]}
    return list(chosen.values())


def verified(data: bytes, file: str, sha256: str, member: str | None = None) -> bytes:
    """The benchmark in a download, which is a zip archive when it has a `member`."""
    if member and hashlib.sha256(data).hexdigest() != sha256:
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive, archive.open(member) as packed:
                data = packed.read(MAX_BYTES)
        except (zipfile.BadZipFile, zlib.error, KeyError, EOFError, RuntimeError, ValueError):
            data = b""
    if hashlib.sha256(data).hexdigest() != sha256:
        raise InputError(
            Text(
                f"The download of {file} does not match its checksum, and was discarded. "
                "Try again, or from another network.",
                f"La descarga de {file} no coincide con su suma de verificación y se descartó. "
                "Inténtelo de nuevo, o desde otra red.",
            )
        )
    return data


def fetch(entry: Entry, folder: Path, mirror: str = ORIGIN) -> Path:
    """Downloads to `folder/set/file`, unless it is there already. `mirror` stands in for the origin."""
    assert entry.url is not None
    if not mirror.startswith(("http://", "https://")):
        en, es = f'The mirror "{mirror}" must begin with', f'El espejo "{mirror}" debe empezar con'
        raise InputError(Text(f"{en} http:// or https://.", f"{es} http:// o https://."))
    path = folder / entry.set / entry.file
    if path.exists():
        if hashlib.sha256(read_bytes(path)).hexdigest() == entry.sha256:
            return path
        raise InputError(
            Text(
                f'"{path}" exists, and is not the published file. Move it away, or choose another folder.',
                f'"{path}" ya existe y no es el archivo publicado. Muévalo o elija otra carpeta.',
            )
        )
    url = mirror.rstrip("/") + entry.url.removeprefix(ORIGIN)
    data = _download(url, MAX_BYTES if entry.member else entry.bytes + 1)
    data = verified(data, entry.file, entry.sha256, entry.member)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise unwritable(path, error) from None
    write_bytes(path, data)
    return path


def _download(url: str, limit: int) -> bytes:
    from http.client import HTTPException  # neither is wanted, nor complete, in the browser
    from urllib.request import urlopen

    try:
        with urlopen(url, timeout=_TIMEOUT_SECONDS) as reply:
            return bytes(reply.read(limit))
    except (OSError, HTTPException, ValueError) as error:
        raise InputError(
            Text(
                f"Cannot download {url} ({error}). Check the connection, or give a --mirror.",
                f"No se puede descargar {url} ({error}). Compruebe la conexión o indique un --mirror.",
            )
        ) from None
