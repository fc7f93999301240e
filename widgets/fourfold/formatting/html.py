"""Pieces of HTML for a notebook."""

from collections.abc import Iterable, Sequence
from html import escape


def without_maths(html: str) -> str:
    """Keep Jupyter from typesetting a user's dollar signs and backslashes. Explorers need none of this."""
    return f'<div class="tex2jax_ignore mathjax_ignore">{html}</div>' if "$" in html or "\\" in html else html


def html_table(header: Sequence[object], rows: Iterable[Sequence[object]], caption: str = "") -> str:
    """A table whose first column heads its rows. Every cell is escaped."""
    head = "".join(f'<th scope="col">{escape(str(cell))}</th>' for cell in header)
    body = "".join(_html_row(*map(str, row)) for row in rows)
    title = f"<caption>{escape(caption)}</caption>" if caption else ""
    return without_maths(f"<table>{title}<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>")


def _html_row(label: str, *cells: str) -> str:
    data = "".join(f"<td>{escape(cell)}</td>" for cell in cells)
    return f'<tr><th scope="row">{escape(label)}</th>{data}</tr>'


def html_notes(notes: Iterable[object]) -> str:
    return without_maths("".join(f"<p><small>{escape(str(note))}</small></p>" for note in notes))
