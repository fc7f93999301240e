"""The site's front page. Its titles, questions and picture come from the lessons themselves."""

import base64
import json
import re
from html import escape
from pathlib import Path
from typing import Any

from fourfold.data.lessons import NOTEBOOKS
from fourfold.jupyter import course

APP = "course"  # The folder that holds JupyterLite.
PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>fourfold: comparing proportions and two-way tables</title>
<link rel="icon" href="data:,">
<style>{style}</style>
</head>
<body>
<main>
<h1>fourfold</h1>
<p class="lead">A course on comparing proportions and two-way tables.
Drag a count, and watch the evidence move.</p>
<a href="{first}"><img src="explorer.png" alt="Start the course. The picture shows Fisher's exact test on a
small trial: its table, and a bar for each table with the same totals."></a>
<h2>Lessons</h2>
<ul>
{lessons}
</ul>
<h2>Before you start</h2>
<p>There is nothing to install, and no account. You can read a lesson at once. Python loads in your browser
meanwhile, and then the sliders come to life. The first visit downloads about 55 MB.</p>
<p><strong>Your answers are kept in this browser only.</strong> They are not sent anywhere, and they are lost
if you clear its data or use a private window. To keep a lesson or hand it in, press <strong>Download</strong>
at its top right. To start one afresh, rename it in the list of files.</p>
</main>
</body>
</html>
"""


def write_front_page(site: Path) -> None:
    notebooks = {name: json.loads(course.original(name))["cells"] for name in NOTEBOOKS}
    page = PAGE.format(
        style=Path(__file__).with_suffix(".css").read_text(encoding="utf-8"),
        first=escape(address_of(NOTEBOOKS[0])),
        lessons="\n".join(_entry(name, "".join(cells[0]["source"])) for name, cells in notebooks.items()),
    )
    (site / "index.html").write_text(page, encoding="utf-8")
    (site / "explorer.png").write_bytes(_first_still(notebooks[NOTEBOOKS[1]]))


def address_of(notebook: str) -> str:
    """In a shared workspace, JupyterLab would reopen earlier lessons too, each with its own Python."""
    return f"{APP}/lab/index.html?path={notebook}&workspace={Path(notebook).stem}"


def _entry(notebook: str, first_cell: str) -> str:
    """A lesson's heading, and the question that its first cell asks in bold."""
    title = first_cell.splitlines()[0].removeprefix("# ").replace("fourfold: s", "0. S")
    asked = re.search(r"\*\*([^*]+\?)\*\*", first_cell)
    question = " ".join(asked[1].split()) if asked else ""
    question = question[:1].upper() + question[1:]
    link = f'<a href="{escape(address_of(notebook))}">{escape(title)}</a>'
    return f"<li>{link} <span>{escape(question)}</span></li>"


def _first_still(cells: list[dict[str, Any]]) -> bytes:
    bundles = (output.get("data", {}) for cell in cells for output in cell.get("outputs", []))
    return base64.b64decode("".join(next(data["image/png"] for data in bundles if "image/png" in data)))
