"""The worker's only door into Python: JSON in, JSON out.

A request is `{"name": "area.function", "args": {...}, "language": "en"}`. It runs `function(**args)` of the module
`hormiga.page.area`, which lists it in `CALLS`. The reply holds a `value` or an `error`, and in `texts` every sentence
of it in both languages, so that the page can switch language without asking again.
"""

from __future__ import annotations

import json
import traceback
from collections.abc import Callable, Mapping

from hormiga.page import Calls
from hormiga.page.replies import plain
from hormiga.text import InputError, Text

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


def _find(name: str) -> Callable[..., object]:
    """The function behind a call's name. `CALLS` lists an area's functions, or maps names to them."""
    area, _, function = name.partition(".")
    calls = _calls(area)
    return (calls if isinstance(calls, Mapping) else {call.__name__: call for call in calls})[function]


def _calls(area: str) -> Calls:
    """An area is imported when the page first calls it."""
    match area:
        case "board":
            from hormiga.page import board

            return board.CALLS
        case "curriculum":
            from hormiga.page import curriculum

            return curriculum.CALLS
        case "day":
            from hormiga.page import day

            return day.CALLS
        case "dispatch":
            from hormiga.page import dispatch

            return dispatch.CALLS
        case "drivers":
            from hormiga.page import drivers

            return drivers.CALLS
        case "lab":
            from hormiga.page import lab

            return lab.CALLS
        case "morning":
            from hormiga.page import morning

            return morning.CALLS
        case "plans":
            from hormiga.page import plans

            return plans.CALLS
        case "problems":
            from hormiga.page import problems

            return problems.CALLS
        case "projects":
            from hormiga.page import projects

            return projects.CALLS
        case "roads":
            from hormiga.page import roads

            return roads.CALLS
        case "streets":
            from hormiga.page import streets

            return streets.CALLS
        case "solving":
            from hormiga.page import solving

            return solving.CALLS
    raise LookupError(f"There is no area named {area!r}.")


def _reply(key: str, value: object, language: str) -> str:
    value, texts = plain(value, language)
    return json.dumps({key: value, "texts": texts}, separators=(",", ":"), allow_nan=False)
