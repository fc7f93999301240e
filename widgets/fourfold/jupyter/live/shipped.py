"""Which cells may run unasked: ours, and those of a course that the user has named."""

import ast
import hashlib
import json
import re
from contextlib import suppress
from functools import cache

from fourfold.courses.course import Cell, Course, course_in, our_course, source_of, tags_of
from fourfold.courses.naming import COURSE_VARIABLE, in_environment, named_folder
from fourfold.jupyter.releases import releases

WIDGET = "application/vnd.jupyter.widget-view+json"
NO_AUTORUN_TAG = "run-by-hand"  # A cell with this tag in the course's notebook never runs unasked.
# A whole number, or text in quotes that holds no quote, backslash or line break of its own.
SEED = re.compile(r"""(?<=[(, ]seed=)(?:-?[0-9]+|"[^"\\\r\n]*"|'[^'\\\r\n]*')(?=[,)])""")


def is_shipped(source: str) -> bool:
    known = cell_fingerprint(source)
    return (known in _ours() or known in _lecturers() or known in _released()) and not is_run_by_hand(source)


def is_run_by_hand(source: str) -> bool:
    known = cell_fingerprint(source)
    return any(NO_AUTORUN_TAG in tags_of(cells[known]) for cells in (_ours(), _lecturers()) if known in cells)


def is_lecturers(source: str) -> bool:
    known = cell_fingerprint(source)
    return known in _lecturers() and known not in _ours()


def shows_lecturers_widget(source: str) -> bool:
    """By the course's own notebook, since a hand-in can claim any output."""
    outputs = _lecturers().get(cell_fingerprint(source), {}).get("outputs", [])
    return any(WIDGET in output.get("data", {}) for output in outputs)


def named_course() -> Course:
    if (named := in_environment()) and not named.is_absolute():
        raise ValueError(
            f"{COURSE_VARIABLE} must be a full path, or it names whatever lies beside a notebook."
        )
    return course_in(named_folder())


def reread_course() -> None:
    """Its lecturer may have edited it since this kernel started."""
    _lecturers.cache_clear()


def cell_fingerprint(source: str) -> str:
    """The same for two cells only if they are the same text, but for the seed of a problem set."""
    return hashlib.sha256(_without_seed(source.rstrip()).encode(errors="surrogatepass")).hexdigest()


def _without_seed(source: str) -> str:
    """Blank the seed, if Python too sees it as nothing but a literal argument of `problem_set`."""
    if "problem_set(" not in source or not (found := SEED.search(source)):
        return source
    try:
        calls = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call)]
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return source
    seeds = [
        ast.get_source_segment(source, keyword.value)
        for call in calls
        for keyword in call.keywords
        if keyword.arg == "seed" and getattr(call.func, "attr", None) == "problem_set"
    ]
    is_the_seed = seeds == [found[0]] and source.count("seed=") == 1
    return f"{source[: found.start()]}0{source[found.end() :]}" if is_the_seed else source


def code_cells(notebook: bytes) -> list[tuple[str, bool]]:
    """The source of each code cell, and whether it is tagged never to run unasked."""
    return [
        (source_of(cell), NO_AUTORUN_TAG in tags_of(cell))
        for cell in json.loads(notebook)["cells"]
        if cell["cell_type"] == "code"
    ]


@cache
def _ours() -> dict[str, Cell]:
    return _by_fingerprint(our_course(), our_course().lessons)


@cache
def _lecturers() -> dict[str, Cell]:
    with suppress(OSError, ValueError):  # Our lessons still go live, and the others say what is wrong.
        course = named_course()
        return _by_fingerprint(course, course.own_lessons)
    return {}


@cache
def _released() -> frozenset[str]:
    return frozenset(known for release in releases().values() for known in release["cells"])


def _by_fingerprint(course: Course, lessons: tuple[str, ...]) -> dict[str, Cell]:
    """Of two cells that are alike, one that is tagged counts."""
    cells = [cell for x in lessons for cell in course.notebook(x)["cells"] if cell["cell_type"] == "code"]
    cells.sort(key=lambda cell: NO_AUTORUN_TAG in tags_of(cell))
    return {cell_fingerprint(source_of(cell)): pared_down(cell) for cell in cells}


def pared_down(cell: Cell) -> Cell:
    """All that this module reads of a cell, which is a small part of a lesson's size."""
    widgets: list[Cell] = [
        {"data": {WIDGET: {}}} for x in cell.get("outputs", []) if WIDGET in x.get("data", {})
    ]
    return {
        "cell_type": cell["cell_type"],
        "source": cell["source"],
        "metadata": cell["metadata"],
        "outputs": widgets,
    }
