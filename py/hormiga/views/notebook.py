"""Sentences and tables as HTML, for notebooks."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape

from hormiga.views.view import Block, Bullets, Table

_MOST_ROWS = 50


def as_html(blocks: Iterable[Block]) -> str:
    # The classes keep Jupyter from reading a user's dollar signs as mathematics.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(map(_block, filter(None, blocks)))}</div>'


def _block(block: Block) -> str:
    if isinstance(block, Bullets):
        items = "".join(f"<li>{escape(item)}</li>" for item in block.items[:_MOST_ROWS])
        return f"<ul>{items}</ul>{_more(block.items)}" if items else ""
    if isinstance(block, Table):
        rows = "".join(_row("td", row, block.left) for row in block.rows[:_MOST_ROWS])
        head = _row("th", block.header, block.left)
        return f"<table><thead>{head}</thead><tbody>{rows}</tbody></table>{_more(block.rows)}"
    return f"<p>{escape(block)}</p>"


def _row(tag: str, cells: Sequence[str], left: Sequence[int]) -> str:
    sides = ("left" if at in left else "right" for at in range(len(cells)))
    parts = (
        f'<{tag} style="text-align:{side}">{escape(cell)}</{tag}>' for side, cell in zip(sides, cells, strict=True)
    )
    return f"<tr>{''.join(parts)}</tr>"


def _more(items: Sequence[object]) -> str:
    return f"<p>… and {len(items) - _MOST_ROWS} more.</p>" if len(items) > _MOST_ROWS else ""
