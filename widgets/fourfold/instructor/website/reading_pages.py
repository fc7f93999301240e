"""Each lesson as a plain page, which needs no script. nbconvert makes it, and the formulas become MathML."""

import re
import shutil
from pathlib import Path
from typing import Any

import nbformat
from bs4 import BeautifulSoup
from markupsafe import Markup
from math_core import LatexError, LatexToMathML
from nbconvert import HTMLExporter
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from nbconvert.preprocessors import RegexRemovePreprocessor
from pygments.formatters import HtmlFormatter

from fourfold.data.lessons import NOTEBOOKS
from fourfold.exercises.sets.outputs import HOMEWORK
from fourfold.instructor.pages import render
from fourfold.instructor.website.addresses import READING, address_of, reading_page_of
from fourfold.jupyter import course

HERE = Path(__file__).parent
SUMMARY_CELL = r"\w+\.summary\("  # Of no use where nothing can be typed.
LESSON_LINK = re.compile(r"^(\w+)\.ipynb(?=#|$)")
CONVERTER = LatexToMathML(macros={"colon": r"{:}\;"})  # Its own has no space after it.


class MathMLRenderer(IPythonRenderer):
    def block_math(self, body: str) -> str:
        return f'<span class="formula">{_mathml(body, display=True)}</span>'

    def inline_math(self, body: str) -> str:
        return _mathml(body, display=False)

    def link(self, text: str, url: str, title: str | None = None) -> str:
        return super().link(text, LESSON_LINK.sub(r"\1.html", url), title)


def write_reading_pages(site: Path) -> None:
    # Few phones have a font that can stretch a bracket or a root.
    shutil.copytree(HERE / "fonts", site / READING / "fonts")
    exporter = HTMLExporter(
        template_file=str(HERE.with_name("templates") / "notebook_cells.html"),
        filters={"markdown2html": MarkdownWithMath(MathMLRenderer(escape=False)).render},
        preprocessors=[RegexRemovePreprocessor(patterns=[SUMMARY_CELL])],
    )
    for name in NOTEBOOKS:
        (site / reading_page_of(name)).write_text(_page(name, exporter), encoding="utf-8")


def _page(name: str, exporter: Any) -> str:
    notebook, live = nbformat.reads(course.original(name).decode(), as_version=4), f"../{address_of(name)}"
    body = BeautifulSoup(
        exporter.from_notebook_node(notebook, {"live": live, "homework": HOMEWORK})[0], "html.parser"
    )
    for extra in body.select(".anchor-link"):
        extra.decompose()
    title = body.select("h1")[0].extract().get_text()
    return render(
        "reading_page.html",
        title=title,
        live=live,
        sections=[(heading["id"], Markup(heading.decode_contents())) for heading in body.select("h2")],
        body=Markup(body),
        code_style=Markup(HtmlFormatter(style="xcode").get_style_defs(".highlight")),
    )


def _mathml(latex: str, *, display: bool) -> str:
    try:
        return CONVERTER.convert_with_local_state(latex, displaystyle=display)
    except LatexError as error:
        raise ValueError(f"A lesson has a formula that cannot be put on a reading page. {error}") from None
