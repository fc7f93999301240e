"""Pieces of HTML for a notebook."""

from collections.abc import Iterable, Sequence
from html import escape as _escape


def escape(text: object) -> str:
    """Make text safe for HTML, and keep Jupyter from reading a pair of dollar signs as maths."""
    escaped = _escape(str(text))
    return (
        f'<span class="tex2jax_ignore mathjax_ignore">{escaped}</span>' if _is_mathlike(escaped) else escaped
    )


def _is_mathlike(text: str) -> bool:
    return "$" in text or "\\" in text


def html_table(header: Sequence[object], rows: Iterable[Sequence[object]], caption: str = "") -> str:
    """A table whose first column heads its rows. Every cell is escaped."""
    head = "".join(f'<th scope="col">{escape(cell)}</th>' for cell in header)
    body = "".join(
        f'<tr><th scope="row">{escape(label)}</th>{"".join(f"<td>{escape(c)}</td>" for c in rest)}</tr>'
        for label, *rest in rows
    )
    title = f"<caption>{escape(caption)}</caption>" if caption else ""
    return f"<table>{title}<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"


def html_notes(notes: Iterable[str]) -> str:
    return "".join(f"<p><small>{escape(note)}</small></p>" for note in notes)
