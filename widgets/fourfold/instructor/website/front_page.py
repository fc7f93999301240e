"""The site's front page. Its titles, questions and picture come from the lessons themselves."""

import base64
import json
import re
from pathlib import Path
from typing import Any

from fourfold.data.lessons import NOTEBOOKS
from fourfold.instructor.pages import render
from fourfold.instructor.website.addresses import address_of, reading_page_of
from fourfold.jupyter import course


def write_front_page(site: Path) -> None:
    notebooks = {name: json.loads(course.original(name))["cells"] for name in NOTEBOOKS}
    lessons = [_entry(name, "".join(cells[0]["source"])) for name, cells in notebooks.items()]
    (site / "index.html").write_text(render("front_page.html", lessons=lessons), encoding="utf-8")
    (site / "explorer.png").write_bytes(_first_still(notebooks[NOTEBOOKS[1]]))


def _entry(notebook: str, first_cell: str) -> dict[str, str]:
    """A lesson's addresses and heading, and the question that its first cell asks in bold."""
    asked = re.search(r"\*\*([^*]+\?)\*\*", first_cell)
    question = " ".join(asked[1].split()) if asked else ""
    return {
        "live": address_of(notebook),
        "plain": reading_page_of(notebook),
        "title": _numbered(first_cell.splitlines()[0].removeprefix("# ")),
        "question": question[:1].upper() + question[1:],
    }


def _numbered(heading: str) -> str:
    """The opening lesson's heading has the course's name where the others have their numbers.

    >>> _numbered("fourfold: start here"), _numbered("4. McNemar's test")
    ('0. Start here', "4. McNemar's test")
    """
    name, _, title = heading.partition(": ")
    return f"0. {title.capitalize()}" if name == "fourfold" else heading


def _first_still(cells: list[dict[str, Any]]) -> bytes:
    bundles = (output.get("data", {}) for cell in cells for output in cell.get("outputs", []))
    return base64.b64decode("".join(next(data["image/png"] for data in bundles if "image/png" in data)))
