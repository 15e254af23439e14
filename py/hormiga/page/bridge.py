"""The worker's only door into Python: JSON in, JSON out.

A request is `{"name": "area.function", "args": {...}, "language": "en"}`. It runs `function(**args)` of the module
`hormiga.page.area`, which lists it in `CALLS`. The reply holds a `value` or an `error`, and in `texts` every sentence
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

# The page has a control for each of these, and no command line.
_FLAG_HINT = re.compile(r" \(--(swap|speed|optional|column|distances|decimal|terms|calendar)\)(?=[.,])")
_UNEXPECTED = Text(
    "Hormiga met a fault of its own. Your work is kept. Try again; if it happens again, please report it.",
    "Hormiga encontró un fallo propio. Su trabajo se conserva. Inténtelo de nuevo; si se repite, infórmelo por favor.",
)


def call(request: str) -> str:
    """Answers one request. A missing package and a lack of memory are raised, since only the worker can mend them."""
    language = "en"
    try:
        asked = json.loads(request)
        language = asked.get("language", "en")
        return _reply("value", _find(asked["name"])(**(asked.get("args") or {})), language)
    except InputError as error:
        return _reply("error", {"kind": "input", "message": error.message, "line": error.line}, language)
    except (ModuleNotFoundError, MemoryError):
        raise
    except Exception:
        return _reply("error", {"kind": "internal", "message": _UNEXPECTED, "detail": traceback.format_exc()}, language)


def _find(name: str) -> Callable[..., Any]:
    """The function behind a call's name. `CALLS` maps names to functions, or lists functions or their names."""
    area, _, function = name.partition(".")
    if re.fullmatch("[a-z][a-z_]*", area) and find_spec(f"hormiga.page.{area}"):
        module = import_module(f"hormiga.page.{area}")
        if isinstance(module.CALLS, Mapping):
            return module.CALLS[function]
        if function in (getattr(entry, "__name__", entry) for entry in module.CALLS):
            return getattr(module, function)
    raise LookupError(f"There is no call named {name!r}.")


def _reply(key: str, value: Any, language: str) -> str:
    value, texts = plain(value, language)
    return json.dumps({key: value, "texts": texts}, separators=(",", ":"), allow_nan=False)


def plain(value: Any, language: str) -> tuple[Any, list[tuple[str, str]]]:
    """`value` as JSON data, and its sentences in both languages.

    A `Text` is put in `language`, bytes become base64, arrays become lists, and infinity and NaN become null.
    """
    texts: dict[str, str] = {}

    def convert(value: Any) -> Any:
        if isinstance(value, float):
            return value if math.isfinite(value) else None
        if isinstance(value, Text):
            en, es = _FLAG_HINT.sub("", value), _FLAG_HINT.sub("", value.es)
            texts[en] = es
            return es if language == "es" else en
        if value is None or isinstance(value, str | int):
            return value
        if isinstance(value, Mapping):
            return {key: convert(item) for key, item in value.items()}
        if isinstance(value, np.ndarray | np.generic):
            finite = value.dtype.kind in "biu" or (value.dtype.kind == "f" and np.isfinite(value).all())
            return value.tolist() if finite else convert(value.tolist())
        if isinstance(value, bytes):
            return base64.b64encode(value).decode("ascii")
        return [convert(item) for item in value]

    return convert(value), list(texts.items())
