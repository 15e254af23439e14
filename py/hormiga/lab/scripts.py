"""A user's method in a file, which the command line names as FILE.py:FUNCTION. Nothing else may load one."""

from __future__ import annotations

import functools
import hashlib
import inspect
import sys
from dataclasses import dataclass, field
from pathlib import Path
from types import ModuleType

from hormiga.files import read_bytes
from hormiga.method import Method
from hormiga.own import declared, failure
from hormiga.text import InputError, Text


@dataclass(frozen=True)
class Script:
    """The source travels with each run, so that every worker runs the same version of it."""

    file: str  # as it was typed
    function: str
    folder: str
    source: bytes = field(repr=False)

    @property
    def digest(self) -> str:
        return hashlib.sha256(self.source).hexdigest()

    def declared(self, kind: str) -> Method:
        module = _module(self)
        if callable(function := getattr(module, self.function, None)):
            return declared(function, kind, f"{self.file}:{self.function}")
        functions = inspect.getmembers(module, inspect.isfunction)
        known = ", ".join(f"{self.file}:{name}" for name, one in functions if one.__module__ == module.__name__) or "-"
        raise InputError(
            Text(
                f'Name a function of "{self.file}" as the method. It has: {known}.',
                f'Indique una función de "{self.file}" como método. Tiene: {known}.',
            )
        )


def script_or_name(word: str) -> Script | str:
    """What `--method` means by a word."""
    file, _, function = (word, "", "") if word.endswith(".py") else word.rpartition(":")
    if not file.endswith(".py"):
        return word
    return Script(file, function, str(Path(file).resolve().parent), read_bytes(file))


@functools.cache
def _module(script: Script) -> ModuleType:
    """Runs the file as an import would. As under `python FILE`, it can import the files beside it."""
    module = ModuleType(f"_hormiga_script_{script.digest}")
    module.__file__ = str(Path(script.folder, Path(script.file).name))
    sys.modules[module.__name__] = module  # where dataclasses look for it
    if script.folder not in sys.path:
        sys.path.append(script.folder)
    try:
        exec(compile(script.source, module.__file__, "exec", dont_inherit=True), vars(module))
    except (Exception, SystemExit) as error:
        raise failure(Text(f'Cannot load "{script.file}"', f'No se puede cargar "{script.file}"'), error) from error
    return module
