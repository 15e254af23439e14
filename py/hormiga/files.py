"""Reading and writing the user's files, with errors that say what to do."""

from __future__ import annotations

import dataclasses
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from hormiga import formats
from hormiga.formats.parsing.source import MAX_BYTES, limit_bytes
from hormiga.text import InputError, Text

File = str | os.PathLike[str] | bytes  # a path, or the contents

EXPORTS = {
    "routing": ("json", "sol", "csv", "xlsx", "geojson", "html"),
    "curriculum": ("json", "csv", "xlsx", "curricular-analytics"),
}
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


def is_path(value: Any) -> bool:
    return isinstance(value, str | os.PathLike)


def is_file(value: Any) -> bool:
    return is_path(value) or isinstance(value, bytes | bytearray | memoryview)


def contents(file: Any) -> bytes:
    if not is_file(file):
        raise TypeError(f"Expected a path or bytes, not {type(file).__name__}.")
    return read_bytes(file) if is_path(file) else bytes(file)


def with_contents(options: Mapping[str, Any]) -> dict[str, Any]:
    """`options`, with the contents of each file that they name in place of its path."""
    return {**options, **{name: contents(options[name]) for name in FILE_OPTIONS if options.get(name) is not None}}


def read_problem(file: Any, options: Mapping[str, Any], data: bytes | None = None) -> Any:
    """The problem in a file, or in its `data` if that is at hand. It records further files by name, without folders."""
    _require_well_formed(options)
    data = contents(file) if data is None else data
    problem = formats.read_problem(data, Path(file).name if is_path(file) else "", **with_contents(options))
    names = {name: Path(options[name]).name for name in FILE_OPTIONS if is_path(options.get(name))}
    return dataclasses.replace(problem, options={**problem.options, **names}) if names else problem


def _require_well_formed(options: Mapping[str, Any]) -> None:
    for name in options.keys() & {"data", "filename", "problem"}:  # the readers' own arguments
        raise InputError(Text(f'There is no option "{name}". Leave it out.', f'No existe la opción "{name}". Omítala.'))
    if not isinstance(options.get("sheet"), str | None):
        raise InputError(Text("The option sheet must be a sheet's name.", "La opción sheet debe nombrar una hoja."))
    columns = options.get("columns") or {}
    if not isinstance(columns, Mapping) or not all(isinstance(header, str | None) for header in columns.values()):
        en = 'The option columns must map fields to headers, like {"demand": "Boxes"}.'
        raise InputError(Text(en, 'La opción columns debe asociar campos a encabezados, como {"demand": "Cajas"}.'))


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


def export_format(path: Path, kind: str, format: str | None = None) -> str:
    """`format`, or else the one that the extension of `path` names, if this kind of plan can be written in it."""
    chosen = format or path.suffix.lower().removeprefix(".")
    if chosen in EXPORTS[kind]:
        return chosen
    if format:
        known, en, es = ", ".join(EXPORTS[kind]), "Choose one of", "Elija uno de"
    else:
        known = ", ".join(f".{name}" for name in EXPORTS[kind] if name.isalpha())
        en, es = "End the name with one of", "Termine el nombre con"
    raise InputError(
        Text(
            f'Cannot write this plan as "{format or path.name}". {en}: {known}.',
            f'No se puede escribir este plan como "{format or path.name}". {es}: {known}.',
        )
    )
