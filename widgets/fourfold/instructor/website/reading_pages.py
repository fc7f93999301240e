"""Each lesson as a plain page, which needs no script. nbconvert makes it, and the formulas become MathML."""

import shutil
from collections.abc import Mapping
from html import escape
from pathlib import Path
from urllib.parse import quote, unquote

import nbformat
from bs4 import BeautifulSoup
from markupsafe import Markup
from math_core import LatexError, LatexToMathML
from nbconvert import HTMLExporter
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from pygments.formatters import HtmlFormatter

from fourfold.courses.course import Course, notebook_of
from fourfold.courses.handout import CONTENTS, target_of
from fourfold.exercises.sets.outputs import HOMEWORK
from fourfold.instructor.pages import render
from fourfold.instructor.website.addresses import APP, READING, address_of, reading_page_of

HERE = Path(__file__).parent
CONVERTER = LatexToMathML(macros={"colon": r"{:}\;"})  # Its own has no space after it.


class MathMLRenderer(IPythonRenderer):
    """A formula that cannot be converted is shown as it was typed, and is added to `failures`."""

    def __init__(self) -> None:
        super().__init__(escape=False)
        self.failures: list[str] = []

    def block_math(self, body: str) -> str:
        return f'<span class="formula">{self._mathml(body, display=True)}</span>'

    def inline_math(self, body: str) -> str:
        return self._mathml(body, display=False)

    def _mathml(self, latex: str, *, display: bool) -> str:
        try:
            return CONVERTER.convert_with_local_state(latex, displaystyle=display)
        except LatexError:
            self.failures.append(latex)
            return f"<code>{escape(latex)}</code>"


def write_reading_pages(site: Path, course: Course, files: Mapping[str, bytes]) -> list[str]:
    """`files` are the course's handout. Returns any warnings."""
    # Few phones have a font that can stretch a bracket or a root.
    shutil.copytree(HERE / "fonts", site / READING / "fonts")
    renderer, warnings = MathMLRenderer(), []
    exporter = HTMLExporter(
        template_file=str(HERE.with_name("templates") / "notebook_cells.html"),
        filters={"markdown2html": MarkdownWithMath(renderer).render},
    )
    for lesson in course.lessons:
        name = notebook_of(lesson)
        notebook = nbformat.reads(files[name].decode(), as_version=4)
        notebook.cells = [_with_attachments_inside(cell) for cell in notebook.cells if _is_for_readers(cell)]
        resources = {"live": f"../{address_of(name)}", "homework": HOMEWORK}
        page = _page(course, lesson, exporter.from_notebook_node(notebook, resources)[0])
        (site / unquote(reading_page_of(name))).write_text(page, encoding="utf-8")
        warnings += [
            f"The reading page of {lesson} shows a formula as it was typed: {x}" for x in renderer.failures
        ]
        renderer.failures.clear()
    return warnings


def _is_for_readers(cell: nbformat.NotebookNode) -> bool:
    """The front page has the contents, and a summary is of no use where nothing can be typed."""
    shown = (output.get("data", {}).get(HOMEWORK, {}) for output in cell.get("outputs", []))
    return CONTENTS not in cell.metadata.get("tags", ()) and all(x.get("kind") != "summary" for x in shown)


def _with_attachments_inside(cell: nbformat.NotebookNode) -> nbformat.NotebookNode:
    """A picture that was pasted into a text cell is kept beside its text."""
    for name, forms in cell.get("attachments", {}).items():
        for kind, content in forms.items():
            for spelling in (name, quote(name)):
                address = f"data:{kind};base64,{''.join(content.split())}"
                cell.source = cell.source.replace(f"attachment:{spelling}", address)
    return cell


def _page(course: Course, lesson: str, cells: str) -> str:
    body = BeautifulSoup(cells, "html.parser")
    for extra in body.select(".anchor-link"):
        extra.decompose()
    for attribute in ("href", "src"):
        for element in body.select(f"[{attribute}]"):
            element[attribute] = _address_on_site(str(element[attribute]), course, lesson)
    heading = body.select_one("h1")
    return render(
        "reading_page.html",
        title=heading.extract().get_text() if heading else lesson,
        live=f"../{address_of(notebook_of(lesson))}",
        sections=[(section["id"], Markup(section.decode_contents())) for section in body.select("h2[id]")],
        body=Markup(body),
        code_style=Markup(HtmlFormatter(style="xcode").get_style_defs(".highlight")),
    )


def _address_on_site(address: str, course: Course, lesson: str) -> str:
    """A link to a lesson leads to its reading page, and one to a data file to the live lessons' copy."""
    path, mark, anchor = address.partition("#")
    target = target_of(path, notebook_of(lesson))
    if target in course.notebooks:
        return f"../{reading_page_of(target)}{mark}{anchor}"
    return (
        f"../{APP}/files/{quote(target)}{mark}{anchor}" if path and target in course.data_files else address
    )
