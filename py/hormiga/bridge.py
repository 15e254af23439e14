"""The worker's only door into Python: JSON in, JSON out.

A request is `{"name": "area.function", "args": {...}, "language": "en"}`. It runs `function(**args)` of the module
`hormiga.calls.area`, which lists it in `CALLS`. The reply holds a `value` or an `error`, and in `texts` every sentence
of it in both languages, so that the page can switch language without asking again.
"""

from __future__ import annotations

import base64
import json
import math
import re
import traceback
from collections.abc import Callable, Mapping
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import numpy as np

from hormiga.text import InputError, Text

_UNEXPECTED = Text(
    "Hormiga met a fault of its own. Your work is kept. Try again; if it happens again, please report it.",
    "Hormiga encontró un fallo propio. Su trabajo se conserva. Inténtelo de nuevo; si se repite, infórmelo por favor.",
)


def call(request: str) -> str:
    """Answers one request. A missing package and a lack of memory are raised, since only the worker can mend them."""
    encoder = _Encoder("en")
    try:
        asked = json.loads(request)
        encoder = _Encoder(asked.get("language", "en"))
        return encoder.reply("value", _find(asked["name"])(**(asked.get("args") or {})))
    except InputError as error:
        return encoder.reply("error", {"kind": "input", "message": error.message, "line": error.line})
    except (ModuleNotFoundError, MemoryError):
        raise
    except Exception:
        return encoder.reply("error", {"kind": "internal", "message": _UNEXPECTED, "detail": traceback.format_exc()})


def _find(name: str) -> Callable[..., Any]:
    """The function behind a call's name. `CALLS` maps names to functions, or lists functions or their names."""
    area, _, function = name.partition(".")
    if re.fullmatch("[a-z][a-z_]*", area) and find_spec(f"hormiga.calls.{area}"):
        module = import_module(f"hormiga.calls.{area}")
        if isinstance(module.CALLS, Mapping):
            return module.CALLS[function]
        if function in (getattr(entry, "__name__", entry) for entry in module.CALLS):
            return getattr(module, function)
    raise LookupError(f"There is no call named {name!r}.")


class _Encoder:
    """Writes a reply: a `Text` in one language, bytes as base64, arrays as lists, infinity and NaN as null."""

    def __init__(self, language: str) -> None:
        self._spanish = language == "es"
        self._texts: dict[str, str] = {}

    def reply(self, key: str, value: Any) -> str:
        plain = self._plain(value)
        return json.dumps({key: plain, "texts": list(self._texts.items())}, separators=(",", ":"), allow_nan=False)

    def _plain(self, value: Any) -> Any:
        if isinstance(value, float):
            return value if math.isfinite(value) else None
        if isinstance(value, Text):
            self._texts[str(value)] = value.es
            return value.es if self._spanish else str(value)
        if value is None or isinstance(value, str | int):
            return value
        if isinstance(value, Mapping):
            return {key: self._plain(item) for key, item in value.items()}
        if isinstance(value, np.ndarray | np.generic):
            finite = value.dtype.kind in "biu" or (value.dtype.kind == "f" and np.isfinite(value).all())
            return value.tolist() if finite else self._plain(value.tolist())
        if isinstance(value, bytes):
            return base64.b64encode(value).decode("ascii")
        return [self._plain(item) for item in value]
