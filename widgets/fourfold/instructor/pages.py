"""HTML pages that stand alone: no script, and nothing to fetch."""

from functools import cache
from html import escape
from importlib.resources import files

import mistune

from fourfold.exercises.problem import Recipe

_markdown = mistune.create_markdown(plugins=["table"])


def page(title: str, body: str) -> str:
    return (
        '<!DOCTYPE html>\n<html lang="en-GB"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title><style>{_style()}</style></head>\n<body><main>{body}</main></body></html>\n"
    )


def from_markdown(text: str) -> str:
    return str(_markdown(text))


def table(header: list[str], rows: list[list[str]], kind: str) -> str:
    """The cells are HTML already. The first of each row heads it."""
    head = "".join(f'<th scope="col">{cell}</th>' for cell in header)
    body = "\n".join(
        f'<tr><th scope="row">{first}</th>{"".join(f"<td>{cell}</td>" for cell in rest)}</tr>'
        for first, *rest in rows
    )
    return f'<table class="{kind}"><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>'


def bullets(items: list[str]) -> str:
    """The items are HTML already."""
    return f"<ul>{''.join(f'<li>{item}</li>' for item in items)}</ul>" if items else ""


def where_taught(recipe: Recipe) -> str:
    return f"Lesson {recipe.lesson}, “{escape(recipe.section, quote=False)}”"


@cache
def _style() -> str:
    return files("fourfold.instructor").joinpath("pages.css").read_text(encoding="utf-8")
