"""Runs a lesson, and compares what it shows with what was saved. Pictures are not compared."""

import itertools
import logging
import os
import re
import subprocess
from collections.abc import Iterator
from pathlib import Path

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellTimeoutError, DeadKernelError

from fourfold.courses.course import Cell, Course, notebook_of, tags_of
from fourfold.courses.naming import COURSE_VARIABLE
from fourfold.formatting.text import quoted, shorten
from fourfold.instructor.course_checks.places import cell_named, file_named

MOST_SECONDS = 120  # For one cell.
# The tags that Jupyter and nbval use for a cell that is meant to fail, and for one whose output varies.
MAY_FAIL, MAY_VARY = "raises-exception", "nbval-ignore-output"
MARKUP = re.compile(r"(?s)<(style|script)\b.*?</\1>|<[^>]*>")
ADDRESS = re.compile(r"\b0x[0-9a-fA-F]{6,}\b")  # Of an object in memory.


def faults_of(course: Course, lesson: str, folder: Path) -> Iterator[str]:
    """The first cell that fails, since the others may only follow from it, or else all the stale ones."""
    saved, fresh = (nbformat.v4.to_notebook(course.notebook(lesson)) for _ in range(2))
    if stopped := _run(fresh, course, folder):
        place, cause = stopped[0], stopped[1].replace(f"{folder.resolve().parent}{os.sep}", "")
        yield f"{cell_named(course, lesson, place, saved.cells[place])}: {cause}"
        return
    stale = [
        (place, difference)
        for place, (old, new) in enumerate(zip(saved.cells, fresh.cells, strict=True))
        if MAY_VARY not in tags_of(old) and (difference := _difference(old, new))
    ]
    if not stale:
        return
    remedy = "Open the lesson, choose Kernel ▸ Restart Kernel and Run All Cells, and save."
    if lesson not in course.own_lessons:
        remedy = f"Get a copy with `fourfold take {lesson}`. {remedy}"
    details = [f"  Cell {k + 1}, {quoted(shorten(saved.cells[k].source, 40))}: {text}" for k, text in stale]
    yield "\n".join(
        [f"{file_named(course, notebook_of(lesson))} has stale saved outputs. {remedy}", *details]
    )


def _run(notebook: nbformat.NotebookNode, course: Course, folder: Path) -> tuple[int, str] | None:
    """The place of the cell at which it stopped, and why. It uses this Python, whatever kernel is named."""
    manager = AsyncKernelManager(kernel_name="python3", kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    client = NotebookClient(
        notebook, manager, timeout=MOST_SECONDS, allow_errors=True, store_widget_state=False
    )
    client.log = logging.Logger(__name__, logging.CRITICAL)  # The findings say what went wrong.
    environment = os.environ | {COURSE_VARIABLE: str(course.folder)}
    with client.setup_kernel(cleanup_kc=True, cwd=str(folder), env=environment, stderr=subprocess.DEVNULL):
        for place, cell in enumerate(notebook.cells):
            try:
                client.execute_cell(cell, place)
            except CellTimeoutError:
                return place, f"It was still running after {MOST_SECONDS} seconds."
            except DeadKernelError:
                return place, "It ended the kernel."
            errors = [output for output in cell.get("outputs", []) if output.output_type == "error"]
            if errors and MAY_FAIL not in tags_of(cell):
                return place, f"It fails in a student's copy, with {errors[0].ename}: {errors[0].evalue}"
    return None


def _difference(old: Cell, new: Cell) -> str:
    before, now = _lines_of(old), _lines_of(new)
    if now and not before:
        return "It has no saved output."
    pairs = itertools.zip_longest(before, now, fillvalue="")
    first = next((pair for pair in pairs if pair[0] != pair[1]), None)
    if first is None:
        return ""
    alike = sum(1 for _ in itertools.takewhile(lambda pair: pair[0] == pair[1], zip(*first, strict=False)))
    start = max(0, alike - 30)
    was, is_now = (quoted(("…" if start else "") + line[start:], 70) if line else "nothing" for line in first)
    return f"It was saved with {was}, but now shows {is_now}."


def _lines_of(cell: Cell) -> list[str]:
    """What it prints comes first, because going live keeps the two kinds of output apart. Warnings vary."""
    printed, shown = "", []
    for output in cell.get("outputs", []):
        data = output.get("data", {})
        printed += output["text"] if output.get("name") == "stdout" else ""
        shown += [output.get("ename") or _text_of(data)]
    lines = ADDRESS.sub("0x…", "\n".join([printed, *shown])).splitlines()
    return [line.strip() for line in lines if line.strip()]


def _text_of(data: dict[str, str]) -> str:
    """A plain form such as <IPython.core.display.HTML object> says nothing. Markup may hold random ids."""
    plain = data.get("text/plain", "")
    words_in_html = MARKUP.sub(" ", data.get("text/html", ""))
    if plain and not plain.startswith("<"):
        return data.get("text/markdown", plain)
    return data.get("text/markdown") or data.get("text/latex") or words_in_html or plain
