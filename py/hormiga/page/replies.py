"""Python's values as the JSON data that the page is sent."""

from __future__ import annotations

import base64
import math
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from hormiga.text import Text

# The page has controls in place of flags.
_FLAG_HINT = re.compile(r" \(--[a-z][^()]*\)")


def plain(value: object, language: str) -> tuple[Any, list[tuple[str, str]]]:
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
