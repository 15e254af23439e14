from pathlib import Path

from hormiga.kinds import KINDS
from hormiga.lab.reference import default, page
from hormiga.registry import all_methods


def test_the_reference_page_is_that_of_the_declarations():
    written = (Path(__file__).parents[2] / "docs/methods/reference.md").read_text(encoding="utf-8")
    assert written == page(), "run: python -m hormiga.lab.reference > docs/methods/reference.md"


def test_every_default_can_be_typed_as_shown_and_has_help_in_spanish():
    for method in (method for kind in KINDS for method in all_methods(kind)):
        parameters = method.describe()["parameters"]
        assert method.configure({one["name"]: default(one) for one in parameters}) == method.parameters()
        assert all(one["help"].es != one["help"] for one in parameters)
