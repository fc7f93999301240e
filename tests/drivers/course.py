"""The notebooks and their lecture plans, as files."""

import ast
import re
from pathlib import Path

import nbformat

from fourfold.courses.course import our_course

ROOT = Path(__file__).parents[2]
NOTEBOOK_NAMES, PLANS = our_course().notebooks, our_course().plans
NOTEBOOKS = [ROOT / name for name in NOTEBOOK_NAMES]
PROGRAM = re.compile("```.*?```", re.S)


def notebook_of(topic):
    """The lesson that holds a set of problems."""
    name = "your_own_data" if topic in ("review", "case_study") else topic
    return next(path for path in NOTEBOOKS if path.stem[3:] == name)


def read(path):
    return nbformat.read(path, as_version=4)


def plan_of(notebook):
    return (ROOT / "lessons" / f"{notebook.stem}.md").read_text(encoding="utf-8")


def call_in(cell):
    """The (name, arguments, keywords) of a cell that opens an explorer."""
    call = ast.parse(cell.source, mode="eval").body
    keywords = {keyword.arg: ast.literal_eval(keyword.value) for keyword in call.keywords}
    return call.func.attr, list(map(ast.literal_eval, call.args)), keywords


def explorer_calls(notebook):
    return [call_in(cell) for cell in read(notebook).cells if cell.source.startswith("explore.")]


def prose_of(notebook):
    """What a student reads: the text cells without their programs, and the explorers' tasks."""
    texts = [cell.source for cell in read(notebook).cells if cell.cell_type == "markdown"]
    texts += [keywords.get("tasks", "") for _, _, keywords in explorer_calls(notebook)]
    return PROGRAM.sub("", "\n".join(texts))
