"""The examples in the docs run, and their links lead somewhere."""

import re
from urllib.parse import unquote

import pytest
from tests.examples import BLOCK, ROOT, run_examples

from hormiga import cli
from hormiga.cli import flags

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"), *ROOT.glob("instances/**/*.md")])
LINK = re.compile(r"\]\(([^)\s]+)[^)]*\)|(?:src|href)=\"([^\"]+)\"")

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())


@each_page
def test_examples_run(page, tmp_path, monkeypatch):
    run_examples(page, tmp_path, monkeypatch)


def _prose(page):
    return BLOCK.sub("", page.read_text(encoding="utf-8"))


def _anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", _prose(page))
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@each_page
def test_links_lead_somewhere(page):
    broken = []
    for link in ("".join(found) for found in LINK.findall(re.sub("`[^`\n]*`", "", _prose(page)))):
        path, _, anchor = unquote(link).partition("#")
        target = page.parent / path if path else page
        lost = not target.exists() or (anchor and target.suffix == ".md" and anchor not in _anchors(target))
        broken += [link] * bool(lost and ":" not in path)
    assert not broken


def test_every_command_and_option_is_documented():
    text = (ROOT / "docs/cli.md").read_text(encoding="utf-8")
    words = [f"hormiga {name}" for name in cli.commands()] + [option.flag for option in flags.OPTIONS.values()]
    assert not [word for word in words if f"`{word}" not in text]
