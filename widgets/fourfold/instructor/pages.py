"""Whole HTML pages, from the Jinja templates. They stand alone: no script, and nothing to fetch."""

from functools import cache

import jinja2
import mistune
from markupsafe import Markup

from fourfold.courses.course import our_course
from fourfold.courses.handout import NOT_IN_COURSE
from fourfold.exercises.sets.definition import Definition

_markdown = mistune.create_markdown(escape=True, plugins=["table"])


@cache
def title_of(topic: str) -> str:
    """The heading of a topic's lesson, without its number."""
    lesson = next((name for name in our_course().lessons if name.partition("_")[2] == topic), None)
    if lesson is None:
        return topic.replace("_", " ").capitalize()
    return our_course().heading(lesson).partition(". ")[2]


def where_taught(definition: Definition) -> str:
    """Such as Lesson 6, “Study designs”. It is empty if the author named neither."""
    number = definition.lesson.partition("_")[0]
    lesson = f"Lesson {int(number) if number.isdecimal() else definition.lesson}"
    if definition.lesson_is_dropped:
        return f"{lesson} {NOT_IN_COURSE}"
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
