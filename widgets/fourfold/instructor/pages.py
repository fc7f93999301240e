"""Whole HTML pages, from the Jinja templates. They stand alone: no script, and nothing to fetch."""

import json
from functools import cache

import jinja2
import mistune
from markupsafe import Markup

from fourfold.data.lessons import NOTEBOOKS
from fourfold.exercises.sets.definition import Definition
from fourfold.jupyter.course import original

_markdown = mistune.create_markdown(escape=True, plugins=["table"])


@cache
def title_of(topic: str) -> str:
    """The heading of a topic's lesson, without its number."""
    notebook = next((name for name in NOTEBOOKS if name.partition("_")[2] == f"{topic}.ipynb"), None)
    if notebook is None:
        return topic.replace("_", " ").capitalize()
    heading = "".join(json.loads(original(notebook))["cells"][0]["source"]).splitlines()[0]
    return heading.partition(". ")[2]


def where_taught(definition: Definition) -> str:
    """Such as Lesson 6, “Study designs”. It is empty if the author named neither."""
    number = definition.lesson.partition("_")[0]
    lesson = f"Lesson {int(number) if number.isdecimal() else definition.lesson}"
    parts = (definition.lesson and lesson, definition.section and f"“{definition.section}”")
    return ", ".join(filter(None, parts))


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
    "title_of": title_of,
    "where_taught": where_taught,
}


def render(template: str, **values: object) -> str:
    """Every value is escaped."""
    return _templates.get_template(template).render(values)
