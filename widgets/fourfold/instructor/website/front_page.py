"""The site's front page. Its titles, questions and picture come from the lessons themselves."""

import base64
import re
from collections.abc import Iterator
from pathlib import Path

from fourfold.courses.course import Course, notebook_of, source_of
from fourfold.courses.handout import authors_cells
from fourfold.instructor.pages import render
from fourfold.instructor.website.addresses import address_of, reading_page_of
from fourfold.jupyter.live.shipped import WIDGET


def write_front_page(site: Path, course: Course) -> None:
    candidates = filter(None, (course.cover, *course.own_lessons, *course.lessons))
    pictured, still = next(((x, still) for x in candidates for still in _stills(course, x)), ("", b""))
    if still:
        (site / "explorer.png").write_bytes(still)
    page = render(
        "front_page.html",
        course=course,
        lessons=[_entry(course, lesson) for lesson in course.lessons],
        pictured=pictured and course.heading(pictured),
    )
    (site / "index.html").write_text(page, encoding="utf-8")


def _entry(course: Course, lesson: str) -> dict[str, str]:
    """A lesson's addresses and heading, and any question that its first text asks in bold."""
    cells = authors_cells(course.notebook(lesson))
    opening = next((source_of(cell) for cell in cells if cell["cell_type"] == "markdown"), "")
    asked = re.search(r"\*\*([^*]+\?)\*\*", opening)
    question = " ".join(asked[1].split()) if asked else ""
    return {
        "live": address_of(notebook_of(lesson)),
        "plain": reading_page_of(notebook_of(lesson)),
        "title": course.heading(lesson),
        "question": question[:1].upper() + question[1:],
    }


def _stills(course: Course, lesson: str) -> Iterator[bytes]:
    for cell in course.notebook(lesson)["cells"]:
        for data in (output.get("data", {}) for output in cell.get("outputs", [])):
            if WIDGET in data and "image/png" in data:
                yield base64.b64decode("".join(data["image/png"]))
