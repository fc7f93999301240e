"""Whole HTML pages, from the Jinja templates. They stand alone: no script, and nothing to fetch."""

import jinja2
import mistune
from markupsafe import Markup

from fourfold.exercises.problem import Recipe

_markdown = mistune.create_markdown(escape=True, plugins=["table"])


def where_taught(recipe: Recipe) -> str:
    return f"Lesson {recipe.lesson}, “{recipe.section}”"


_templates = jinja2.Environment(
    loader=jinja2.PackageLoader("fourfold.instructor"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    keep_trailing_newline=True,
    auto_reload=False,
)
_templates.filters |= {
    "markdown": lambda text: Markup(_markdown(text)),
    "percent": "{:.0%}".format,
    "where_taught": where_taught,
}


def render(template: str, **values: object) -> str:
    """Every value is escaped."""
    return _templates.get_template(template).render(values)
