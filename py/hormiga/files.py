"""Reading and writing the user's files, with errors that say what to do."""

from __future__ import annotations

import io
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, Protocol, TypeAlias

from hormiga.formats.parsing.source import MAX_BYTES, limit_bytes
from hormiga.kinds import AnyKind
from hormiga.text import InputError, Text

if TYPE_CHECKING:
    import numpy as np


class Frame(Protocol):
    """A data frame of pandas, Polars or Arrow."""

    @property
    def columns(self) -> object: ...

    @property
    def shape(self) -> object: ...


File: TypeAlias = str | os.PathLike[str] | bytes | IO[bytes] | IO[str]  # a path, the contents, or an open file
Data: TypeAlias = "File | Frame | Mapping[str, Any] | Sequence[object] | np.ndarray"

PICTURES = ("png", "svg")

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


def _unreadable(path: object, error: OSError) -> InputError:
    cause = _cause(IsADirectoryError() if os.path.isdir(str(path)) else error)  # Windows says "permission denied"
    return InputError(Text(f'Cannot read "{path}": {cause}.', f'No se puede leer "{path}": {cause.es}.'))


def read_bytes(path: str | os.PathLike[str]) -> bytes:
    try:
        with open(path, "rb") as file:
            limit_bytes(os.fstat(file.fileno()).st_size)
            return file.read(MAX_BYTES + 1)  # a pipe has no size
    except OSError as error:
        raise _unreadable(path, error) from None


def is_file(value: object) -> bool:
    return isinstance(value, str | os.PathLike | bytes | bytearray | memoryview) or callable(
        getattr(value, "read", None)
    )


def path_of(file: object) -> Path | None:
    """Where a file is, if that is known."""
    path = getattr(file, "name", None) if is_file(file) and not isinstance(file, str | os.PathLike) else file
    return Path(os.fsdecode(path)) if isinstance(path, str | os.PathLike) else None


def contents(value: object) -> bytes:
    """The bytes of a file, or of a table as a sheet."""
    if isinstance(value, str | os.PathLike):
        return read_bytes(value)
    if isinstance(value, bytes | bytearray | memoryview):
        return bytes(value)
    if is_file(value) and hasattr(value, "read"):
        try:
            data = value.read(MAX_BYTES + 1)
            if not data and hasattr(value, "seekable") and value.seekable() and hasattr(value, "seek"):
                value.seek(0)  # it has just been written, or read
                data = value.read(MAX_BYTES + 1)
        except (OSError, ValueError) as error:
            en = f'Cannot read the open file ({error}). Give its path, or open it with "rb".'
            es = f'No se puede leer el archivo abierto ({error}). Dé su ruta, o ábralo con "rb".'
            raise InputError(Text(en, es)) from None
        return data.encode(errors="replace") if isinstance(data, str) else bytes(data)
    from hormiga.formats.objects import as_sheet

    if (sheet := as_sheet(value)) is None:
        wanted = "a path, bytes, an open file, a DataFrame, a list of rows, a dict or a matrix"
        raise TypeError(f"Expected {wanted}, not {type(value).__name__}.")
    return sheet


@contextmanager
def seekable(file: object) -> Iterator[IO[bytes]]:
    """A file that may be too large to hold, open to be gone through more than once."""
    with ExitStack() as stack:
        if isinstance(file, str | os.PathLike):
            try:
                file = stack.enter_context(open(file, "rb"))
            except OSError as error:
                raise _unreadable(file, error) from None
        yield file if isinstance(file, io.BufferedReader) and file.seekable() else io.BytesIO(contents(file))


def named(error: InputError, path: object) -> InputError:
    """The error, saying which file it is about."""
    if f'"{path}"' in error.message or f'"{Path(str(path))}"' in error.message:
        return error
    renamed = InputError(Text(f"{path}: {error.message}", f"{path}: {error.message.es}"))
    renamed.line, renamed.option = error.line, error.option
    return renamed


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
        if path.is_file():
            open(path, "ab").close()  # on Windows, only this finds that a spreadsheet has it open
        if not os.access(path if path.exists() and not path.is_file() else path.parent, os.W_OK):
            raise PermissionError
    except OSError as error:
        raise unwritable(path, error) from None


def export_format(path: Path, kind: AnyKind, format: str | None = None) -> str:
    """`format`, or else the one that the extension of `path` names, if this kind of plan can be written in it."""
    chosen = format or path.suffix.lower().removeprefix(".")
    formats = ("json", *kind.exports, *PICTURES)
    if chosen in formats:
        return chosen
    if format:
        known, en, es = ", ".join(formats), "Choose one of", "Elija uno de"
    else:
        known = ", ".join(f".{name}" for name in formats if name.isalpha() and name != "vroom")
        en, es = "End the name with one of", "Termine el nombre con"
    raise InputError(
        Text(
            f'Cannot write this plan as "{format or path.name}". {en}: {known}.',
            f'No se puede escribir este plan como "{format or path.name}". {es}: {known}.',
        )
    )
