"""Reading and writing the user's files, with errors that say what to do."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

from hormiga.formats.source import MAX_BYTES, limit_bytes
from hormiga.text import InputError, Text

EXPORTS = {"routing": ("json", "sol", "csv", "xlsx", "geojson", "html"), "curriculum": ("json", "csv", "xlsx")}
FILE_OPTIONS = ("distances", "durations", "fleet")  # the options of `read` whose value is a file

_CAUSES = {
    FileNotFoundError: Text("there is no such file. Check the path", "no existe. Compruebe la ruta"),
    IsADirectoryError: Text("it is a folder. Name a file", "es una carpeta. Indique un archivo"),
    NotADirectoryError: Text("its folder is a file. Check the path", "su carpeta es un archivo. Compruebe la ruta"),
    PermissionError: Text(
        "permission was denied. Check its permissions, and that no other program has it open",
        "se denegó el permiso. Compruebe sus permisos y que ningún otro programa lo tenga abierto",
    ),
}


def _cause(error: OSError) -> Text:
    said = error.strerror or str(error)
    return _CAUSES.get(type(error)) or Text(said, said)


def unwritable(path: Path, error: OSError) -> InputError:
    cause = _cause(error)
    return InputError(Text(f'Cannot write "{path}": {cause}.', f'No se puede escribir "{path}": {cause.es}.'))


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    try:
        with open(path, "rb") as file:
            limit_bytes(os.fstat(file.fileno()).st_size)
            return file.read(MAX_BYTES + 1)  # a pipe has no size
    except OSError as error:
        cause = _cause(error)
        raise InputError(Text(f'Cannot read "{path}": {cause}.', f'No se puede leer "{path}": {cause.es}.')) from None


def with_contents(options: dict[str, Any]) -> dict[str, Any]:
    """`options`, with the contents of each file that they name in place of its path."""
    paths = {name: options[name] for name in FILE_OPTIONS if isinstance(options.get(name), str | os.PathLike)}
    return options | {name: read_bytes(path) for name, path in paths.items()}


def write_bytes(path: Path, data: bytes) -> None:
    """Replaces the file as a whole, so that a failure leaves the old one as it was."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".hormiga-{os.getpid()}.part")
    try:
        if path.exists() and not path.is_file():  # a pipe or a device
            path.write_bytes(data)
            return
        try:
            draft.write_bytes(data)
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise unwritable(path, error) from None


def require_writable(path: Path, *inputs: str | os.PathLike[str]) -> None:
    """Finds, before any work is done, that `path` cannot be written or is one of the `inputs`."""
    if not os.path.isdir(path.parent):
        raise InputError(
            Text(
                f'Cannot write "{path}": there is no folder "{path.parent}". Create it, or choose another.',
                f'No se puede escribir "{path}": no existe la carpeta "{path.parent}". Créela o elija otra.',
            )
        )
    try:
        if any(path.exists() and os.path.exists(source) and path.samefile(source) for source in inputs):
            raise InputError(
                Text(
                    f'Writing "{path}" would overwrite the file being read. Choose another name.',
                    f'Escribir "{path}" borraría el archivo que se lee. Elija otro nombre.',
                )
            )
        if path.is_dir():
            raise IsADirectoryError
        if not os.access(path.parent, os.W_OK) or (path.exists() and not os.access(path, os.W_OK)):
            raise PermissionError
    except OSError as error:
        raise unwritable(path, error) from None


def export_format(path: Path, kind: str) -> str:
    """The format that the extension of `path` names."""
    format = path.suffix.lower().removeprefix(".")
    if format not in EXPORTS[kind]:
        known = ", ".join(f".{name}" for name in EXPORTS[kind])
        raise InputError(
            Text(
                f'Cannot write this plan as "{path.name}". End the name with one of: {known}.',
                f'No se puede escribir este plan como "{path.name}". Termine el nombre con: {known}.',
            )
        )
    return format
