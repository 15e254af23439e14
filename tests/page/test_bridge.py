import json
import math

import numpy as np
import pytest

from hormiga.page import bridge, problems, replies
from hormiga.text import Text


def ask(name, language="en", **args):
    return json.loads(bridge.call(json.dumps({"name": name, "args": args, "language": language})))


def test_values_become_plain_json():
    value = {"a": np.array([[1.5, math.inf]]), "b": (np.int32(3), math.nan), "c": b"hi", "d": np.array([True])}
    assert replies.plain(value, "en") == ({"a": [[1.5, None]], "b": [3, None], "c": "aGk=", "d": [True]}, [])


def test_sentences_come_in_the_language_asked_and_in_both():
    assert replies.plain([Text("Stop", "Parada"), "Stop 2"], "es") == (["Parada", "Stop 2"], [("Stop", "Parada")])


def test_sentences_lose_their_command_line_flags_and_users_text_stays():
    value = [Text("Swap “(--x)” (--swap).", "Cambie “(--x)” (--swap)."), "Shop (--swap)."]
    assert replies.plain(value, "en") == (["Swap “(--x)”.", value[1]], [("Swap “(--x)”.", "Cambie “(--x)”.")])


def test_bad_input_is_an_error_without_a_traceback():
    reply = ask("problems.open", "es", data="")
    assert reply["error"] == {"kind": "input", "message": "El archivo está vacío. Elija otro.", "line": None}
    assert reply["texts"] == [["The file is empty. Choose another.", reply["error"]["message"]]]


@pytest.mark.parametrize("name", ["problems.showcase", "nothing.open", "problems", "__init__.plan_of", "a/b.c"])
def test_only_listed_calls_can_be_made(name):
    error = ask(name)["error"]
    assert error["kind"] == "internal"
    assert "Traceback" in error["detail"]
    assert "Traceback" not in error["message"]


def test_a_lack_of_memory_is_left_to_the_worker(monkeypatch):
    def exhaust(instance):
        raise MemoryError

    monkeypatch.setitem(problems.CALLS, "describe", exhaust)
    with pytest.raises(MemoryError):
        ask("problems.describe", instance={})
