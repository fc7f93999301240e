"""A course's files as students get them, with links that follow the course's own list of lessons."""

import json
import posixpath
import re
from typing import Any
from urllib.parse import quote, unquote

from fourfold.courses.course import Cell, Course, notebook_of, plan_of, source_of, tags_of
from fourfold.courses.outline import OUTLINE, composed

# The cells with these tags are written afresh for each course.
CONTENTS, NAVIGATION = "contents", "navigation"
NOT_IN_COURSE = "(not in this course)"
# Code is matched only so that a link inside it is passed over.
CODE_OR_LINK = re.compile(
    r"(?s:```.*?```)|`[^`\n]*`"
    r"|(?<![!\\])\[(?P<label>(?:[^\[\]]|\[[^\[\]]*\])*)\]"
    r"\(<?(?P<file>[^()<>#\"\n]+?)(?:#(?:[^()\n]|\([^()\n]*\))*)?>?(?: +\"[^\"\n]*\")?\)"
)


def handout(course: Course, instructor: bool = False) -> dict[str, bytes]:
    """Each file by its name, lessons first. With a lecturer's files, the handout is itself a course."""
    plans = course.plans if instructor else ()
    if course.folder is None:
        return {name: course.read(name) for name in (*course.notebooks, *plans)}
    headings = {lesson: course.heading(lesson) for lesson in course.lessons}
    files = {notebook_of(lesson): _notebook(course, lesson, headings) for lesson in course.lessons}
    files |= {
        name: course.read(name) for name in (OUTLINE, *course.own_files("problems"), *course.data_files)
    }
    return files | {name: _plan(course, name) for name in plans}


def without_links_to_dropped(text: str, page: str, dropped: tuple[str, ...]) -> tuple[str, list[str]]:
    """The Markdown of the file `page`, and the lesson of each link that has become plain text.

    >>> without_links_to_dropped("See [lesson 7](07.ipynb#EM).", "notebooks/04.ipynb", ("07",))
    ('See lesson 7 (not in this course).', ['07'])
    """
    lessons = {file(lesson): lesson for lesson in dropped for file in (notebook_of, plan_of)}
    found = []

    def unlinked(link: re.Match[str]) -> str:
        if not (lesson := link["file"] and lessons.get(target_of(link["file"], page))):
            return link[0]
        found.append(lesson)
        return f"{link['label']} {NOT_IN_COURSE}"

    return CODE_OR_LINK.sub(unlinked, text), found


def target_of(address: str, page: str) -> str:
    """The name within the course of the file that a relative address on `page` leads to."""
    return composed(posixpath.normpath(posixpath.join(posixpath.dirname(page), unquote(address))))


def is_generated(cell: Cell) -> bool:
    return cell["cell_type"] == "markdown" and not {CONTENTS, NAVIGATION}.isdisjoint(tags_of(cell))


def navigation(lesson: str, headings: dict[str, str]) -> str:
    """The links at the foot of a lesson. `headings` has the course's lessons in order."""
    lessons = list(headings)
    following = lessons[lessons.index(lesson) + 1 :]
    start = [] if lesson == lessons[0] else [_link("Start", lessons[0])]
    return " · ".join([*start, *(f"Next: {_link(headings[name], name)}" for name in following[:1])])


def _notebook(course: Course, lesson: str, headings: dict[str, str]) -> bytes:
    notebook, dropped = course.notebook(lesson), course.dropped
    cells = [cell for cell in notebook["cells"] if not is_generated(cell)]
    for cell in cells:
        if cell["cell_type"] == "markdown":
            text, _ = without_links_to_dropped(source_of(cell), notebook_of(lesson), dropped)
            cell["source"] = text.splitlines(keepends=True)
    if len(headings) > 1:
        cells.append(_cell(notebook, NAVIGATION, navigation(lesson, headings)))
        if lesson == course.lessons[0]:
            links = " · ".join(_link(heading, name) for name, heading in headings.items())
            contents = f"**{_as_markdown(course.title)}** has these lessons, in this order: {links}"
            cells.insert(0, _cell(notebook, CONTENTS, contents))
    return (json.dumps(notebook | {"cells": cells}, indent=1, ensure_ascii=False) + "\n").encode()


def _cell(notebook: dict[str, Any], tag: str, text: str) -> Cell:
    has_ids = notebook.get("nbformat_minor", 0) >= 5
    metadata = {"slideshow": {"slide_type": "skip"}, "tags": [tag]}
    return {
        "cell_type": "markdown",
        **({"id": tag} if has_ids else {}),
        "metadata": metadata,
        "source": [text],
    }


def _plan(course: Course, name: str) -> bytes:
    if not name.endswith(".md"):
        return course.read(name)
    text = course.read(name).decode(errors="surrogateescape")
    return without_links_to_dropped(text, name, course.dropped)[0].encode(errors="surrogateescape")


def _link(label: str, lesson: str) -> str:
    return f"[{label}]({quote(lesson)}.ipynb)"


def _as_markdown(text: str) -> str:
    """JupyterLab would take dollar signs for mathematics, even as entities, unless an element parts them."""
    escaped = re.sub(r"[\\`*_\[\]<>&~]", r"\\\g<0>", " ".join(text.split()))
    return escaped.replace("$", "<span>&#36;</span>")
