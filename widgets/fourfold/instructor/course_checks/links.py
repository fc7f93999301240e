"""Links and paths in a course's files. One to another site is not tried, since nothing uses the network."""

import ast
import json
import os
from collections import Counter
from collections.abc import Iterator, Mapping
from html.parser import HTMLParser
from pathlib import PurePosixPath
from urllib.parse import unquote

import mistune
from mistune.plugins.math import math
from mistune.plugins.table import table

from fourfold.courses.course import Course, source_of
from fourfold.courses.handout import NOT_IN_COURSE, authors_cells, target_of, without_links_to_dropped
from fourfold.courses.outline import suggestion
from fourfold.formatting.text import comma_list
from fourfold.instructor.course_checks.places import cell_named, file_named
from fourfold.jupyter.live.cells import CodeCell

HEADINGS = {f"h{level}" for level in range(1, 7)}
_html = mistune.Markdown(
    mistune.HTMLRenderer(escape=False, allow_harmful_protocols=True), plugins=[table, math]
)


class Page(HTMLParser):
    """The `addresses` in a notebook's or a plan's text, and the `anchors` that a link may end with."""

    def __init__(self, texts: list[str]) -> None:
        super().__init__()
        self.addresses: list[str] = []
        self.anchors: set[str] = set()
        self._heading = ""
        for text in texts:
            self.feed(str(_html(text)))

    def handle_starttag(self, tag: str, attributes: list[tuple[str, str | None]]) -> None:
        self.addresses += [value for name, value in attributes if value and name in ("href", "src")]
        self.anchors |= {value for name, value in attributes if value and name in ("id", "name")}
        if tag in HEADINGS:
            self._heading = ""

    def handle_data(self, data: str) -> None:
        self._heading += data

    def handle_endtag(self, tag: str) -> None:
        if tag in HEADINGS:
            self.anchors.add(anchor_of(self._heading))


def anchor_of(heading: str) -> str:
    """As JupyterLab makes it. It keeps a formula's dollar signs, which mistune has turned into brackets."""
    return heading.strip().replace("\\(", "$").replace("\\)", "$").replace(" ", "-")


def texts_of(name: str, content: bytes) -> list[str]:
    if not name.endswith(".ipynb"):
        return [content.decode(errors="replace")]
    cells = authors_cells(json.loads(content))
    return [source_of(cell) for cell in cells if cell["cell_type"] == "markdown"]


def to_dropped_lessons(course: Course) -> Iterator[str]:
    dropped = course.dropped
    for name in course.notebooks:
        texts = texts_of(name, course.read(name))
        found = Counter(
            lesson for text in texts for lesson in without_links_to_dropped(text, name, dropped)[1]
        )
        if found:
            counts = comma_list([f"{lesson} ({count})" for lesson, count in sorted(found.items())], most=None)
            yield (
                f"{file_named(course, name)} has links to lessons that the course leaves out: {counts}. "
                f"Students see each as plain text, followed by {NOT_IN_COURSE}."
            )


def dead(course: Course, files: Mapping[str, bytes]) -> Iterator[str]:
    """`files` are the handout, with the plans. A student's lesson cannot lead to a plan."""
    names = (*course.notebooks, *(name for name in course.plans if name.endswith(".md")))
    pages = {name: Page(texts_of(name, files[name])) for name in names}
    for name, page in pages.items():
        reachable = (*course.notebooks, *course.data_files) if name in course.notebooks else tuple(files)
        for address in dict.fromkeys(filter(_is_within_course, page.addresses)):
            path, _, anchor = address.partition("#")
            target, anchor = target_of(path.partition("?")[0], name) if path else name, unquote(anchor)
            if target not in reachable and not any(
                PurePosixPath(x).is_relative_to(target) for x in reachable
            ):
                cause = f"{target} is not among the lessons and data files that are handed out."
            elif anchor and target in course.notebooks and anchor not in pages[target].anchors:
                cause = f"{target} has no such heading.{suggestion(anchor, pages[target].anchors)}"
            else:
                continue
            yield f"{file_named(course, name)}: The link to {unquote(address)} is dead, because {cause}"


def to_this_computer(course: Course) -> Iterator[str]:
    """A full path works in the trial copy, but not for a student."""
    sources = {
        str(path): path.read_text(errors="replace")
        for path in course.own_files("problems").values()
        if path.suffix == ".py"
    }
    for lesson in course.own_lessons:
        cells = enumerate(course.notebook(lesson)["cells"])
        sources |= {
            cell_named(course, lesson, k, x): source_of(x) for k, x in cells if x["cell_type"] == "code"
        }
    for where, source in sources.items():
        for node in ast.walk(CodeCell(0, source).tree):
            if (
                isinstance(node, ast.Constant)
                and isinstance(node.value, str)
                and _is_on_this_computer(node.value)
            ):
                yield (
                    f"{where}: Students will not have {node.value}. Put the file in the folder data, "
                    'and use a path such as "../data/sheep.csv".'
                )


def _is_on_this_computer(text: str) -> bool:
    """A lone / or ~ is far more likely to be a symbol."""
    path = os.path.expanduser(text)
    return any(map(str.isalnum, text)) and os.path.isabs(path) and os.path.exists(path)


def _is_within_course(address: str) -> bool:
    """A scheme, such as https: or attachment:, comes before any slash. file: and a drive are dead ends."""
    scheme, colon, _ = address.partition("#")[0].partition("/")[0].partition(":")
    return not (address.startswith("//") or (colon and len(scheme) > 1 and scheme != "file"))
