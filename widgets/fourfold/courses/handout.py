"""A course's files as students get them, with links that follow the course's own list of lessons."""

import json
import posixpath
import re
from collections.abc import Iterator
from typing import Any
from urllib.parse import quote, unquote

from fourfold.courses.course import Cell, Course, notebook_of, plan_of, source_of, tags_of
from fourfold.courses.outline import OUTLINE, composed

# In a cell with one of these tags, the lines that we wrote are written afresh for each course.
CONTENTS, NAVIGATION = "contents", "navigation"
IN_ORDER = "has these lessons, in this order:"
OUR_LINE = re.compile(rf"(?m)^(?:\[Start\]\(|Next: \[|\*\*.*\*\* {IN_ORDER} \[).*\.ipynb\)[ \t]*$")
NOT_IN_COURSE = "(not in this course)"
TASK_WITH_ANSWER = re.compile(r"(?s)\btasks\s*=.*\bAnswer:")
LABEL = r"(?<![!\\])\[(?P<label>(?:[^\[\]]|\[[^\[\]]*\])*)\]"
CODE = r"(?s:```.*?```)|`[^`\n]*`"  # It is matched only so that a link inside it is passed over.
LINK = re.compile(
    rf"{CODE}|{LABEL}\(<?(?P<file>[^()<>#\"\n]+?)(?:#(?:[^()\n]|\([^()\n]*\))*)?>?(?: +\"[^\"\n]*\")?\)"
)
HTML_LINK = re.compile(rf"{CODE}|<a\s[^>]*?href=[\"'](?P<file>[^\"'#]+)[^>]*>(?P<label>(?s:.*?))</a>")
# Such as [lesson 7][em], with [em]: 07.ipynb on a line of its own.
REFERENCE = re.compile(rf"{CODE}|{LABEL}(?:\[(?P<key>[^\[\]]*)\])?(?![:(\[])")
DEFINITION = re.compile(r"(?m)^ {0,3}\[([^\[\]]+)\]: *<?([^\s#>]+)")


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
    defined = {key.lower(): file for key, file in DEFINITION.findall(text)}

    def unlinked(link: re.Match[str]) -> str:
        if link["label"] is None:
            return link[0]
        file = defined.get((link["key"] or link["label"]).lower()) if link.re is REFERENCE else link["file"]
        if not (lesson := file and lessons.get(target_of(file, page))):
            return link[0]
        found.append(lesson)
        return f"{link['label']} {NOT_IN_COURSE}"

    for form in (LINK, HTML_LINK, REFERENCE):
        text = form.sub(unlinked, text)
    return text, found


def target_of(address: str, page: str) -> str:
    """The name within the course of the file that a relative address on `page` leads to."""
    return composed(posixpath.normpath(posixpath.join(posixpath.dirname(page), unquote(address))))


def authors_cells(notebook: dict[str, Any]) -> Iterator[Cell]:
    """Without our list of lessons and our links at the foot. Anything that was typed beside those stays."""
    for cell in notebook["cells"]:
        if cell["cell_type"] != "markdown" or {CONTENTS, NAVIGATION}.isdisjoint(tags_of(cell)):
            yield cell
        elif text := OUR_LINE.sub("", source_of(cell)).strip():
            tags = [tag for tag in tags_of(cell) if tag not in (CONTENTS, NAVIGATION)]
            new_id = {"id": f"{cell['id'][:50]}-text"} if "id" in cell else {}
            yield cell | new_id | {"source": [text], "metadata": cell["metadata"] | {"tags": tags}}


def navigation(lesson: str, headings: dict[str, str]) -> str:
    """The links at the foot of a lesson. `headings` has the course's lessons in order."""
    lessons = list(headings)
    following = lessons[lessons.index(lesson) + 1 :]
    start = [] if lesson == lessons[0] else [_link("Start", lessons[0])]
    return " · ".join([*start, *(f"Next: {_link(headings[name], name)}" for name in following[:1])])


def _notebook(course: Course, lesson: str, headings: dict[str, str]) -> bytes:
    notebook, dropped = course.notebook(lesson), course.dropped
    cells = list(authors_cells(notebook))
    for cell in cells:
        if cell["cell_type"] == "markdown":
            text, _ = without_links_to_dropped(source_of(cell), notebook_of(lesson), dropped)
            cell["source"] = text.splitlines(keepends=True)
        elif TASK_WITH_ANSWER.search(source_of(cell)):  # The lecturer may have unfolded it, to edit it.
            cell["metadata"].setdefault("jupyter", {})["source_hidden"] = True
    if len(headings) > 1:
        cells.append(_cell(notebook, NAVIGATION, navigation(lesson, headings)))
        if lesson == course.lessons[0]:
            links = " · ".join(_link(heading, name) for name, heading in headings.items())
            contents = f"**{_as_markdown(course.title)}** {IN_ORDER} {links}"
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
