"""A saved notebook's cells, as syntax trees and the answers in their outputs. No code is ever run."""

import ast
import json
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import PurePosixPath
from typing import Any

from fourfold.exercises.judging.receipt import SUMMARY_HEADING, VERDICT, Receipt, receipts_in
from fourfold.instructor.homework.handins import UnmarkableError

# A whole lesson has about a twentieth of this. Parsing takes far more memory than the text does.
MAX_CODE = 500_000
_TIMED = re.compile(r"%time(?:it)? ")
_MAGIC = re.compile(r"^([ \t]*)(?:[%!?].*|[\w.\[\]]+\?+[ \t]*)$", re.M)
_BROKEN_CHECK = re.compile(r"(\w{1,60}\[\d{1,3}\])\.check\(")


@dataclass(frozen=True)
class Record:
    """A receipt, with its cell's execution count and place. `shown_right` is None without a verdict."""

    receipt: Receipt
    order: tuple[int, int]
    in_summary: bool
    shown_right: bool | None


@dataclass(frozen=True)
class SavedCell:
    """`shown` is the text of a code cell's outputs. Any other cell has only its `source`."""

    source: str
    statements: tuple[ast.stmt, ...] = ()
    execution_count: int = 0
    shown: str = ""
    records: tuple[Record, ...] = ()


def saved_cells(name: str, content: bytes) -> list[SavedCell]:
    cells = [cell for cell in _cells(name, content) if isinstance(cell, dict)]
    if sum(len(_text(cell.get("source"))) for cell in cells if cell.get("cell_type") == "code") > MAX_CODE:
        raise UnmarkableError(f"Too large: the limit is {MAX_CODE:,} characters of code.")
    return [_saved_cell(cell, place) for place, cell in enumerate(cells)]


def _saved_cell(cell: dict[str, Any], place: int) -> SavedCell:
    source, count = _text(cell.get("source")), cell.get("execution_count")
    if cell.get("cell_type") != "code":
        return SavedCell(source)
    count, outputs = count if isinstance(count, int) else 0, _shown(cell.get("outputs"))
    records = tuple(record for text in outputs for record in _records(text, (count, place)))
    return SavedCell(source, _statements(source), count, "\n".join(outputs), records)


def _records(output: str, order: tuple[int, int]) -> Iterator[Record]:
    in_summary, shown_right = False, None
    for line in output.split("\n"):
        in_summary = (in_summary or bool(SUMMARY_HEADING.match(line))) and not VERDICT.match(line)
        shown_right = line.startswith("✓") if VERDICT.match(line) else shown_right
        for receipt in receipts_in(line):
            yield Record(receipt, order, in_summary, shown_right)
            shown_right = None


def _cells(name: str, content: bytes) -> list[Any]:
    """The content decides, since browsers and mail programs add endings such as .json and .txt."""
    suffix = PurePosixPath(name).suffix.lower()
    if not content.strip():
        raise UnmarkableError("Damaged: the file is empty.")
    try:
        notebook = json.loads(content)
    except (ValueError, RecursionError):
        notebook = None
    if isinstance(notebook, dict) and isinstance(notebook.get("cells"), list):
        return notebook["cells"]
    if suffix == ".ipynb":
        raise UnmarkableError("Damaged: the file is cut short, or is not in the notebook format.")
    if suffix == ".zip":
        raise UnmarkableError("Not a notebook: this zip is damaged, or holds no notebooks, or too many.")
    raise UnmarkableError("Not a notebook: only the .ipynb file can be marked.")


def _text(value: Any) -> str:
    """The notebook format allows one text, or a list of lines."""
    parts = value if isinstance(value, list) else [value]
    return "".join(part for part in parts if isinstance(part, str)).replace("\r\n", "\n")


def _shown(outputs: Any) -> list[str]:
    texts = []
    for output in outputs if isinstance(outputs, list) else ():
        if isinstance(output, dict):
            data = output.get("data")
            texts.append(_text(data.get("text/plain") if isinstance(data, dict) else output.get("text")))
    return texts


@lru_cache(maxsize=256)  # Most cells are the same in every hand-in.
def _statements(source: str) -> tuple[ast.stmt, ...]:
    """If the cell is not valid Python, each of its lines is read by itself."""
    for text in (source, _MAGIC.sub(r"\1pass", _TIMED.sub("", source))):
        if (statements := _parsed(text)) is not None:
            return tuple(statements)
    return tuple(statement for line in source.splitlines() for statement in _salvaged(line.strip()))


def _salvaged(line: str) -> list[ast.stmt]:
    """A check that is not valid Python, such as check(0,05), becomes one of something that has no value."""
    if (statements := _parsed(line)) is not None:
        return statements
    if not (broken := _BROKEN_CHECK.match(line)):
        return []
    return _parsed(f"{broken[1]}.check(not_python())") or []


def _parsed(source: str) -> list[ast.stmt] | None:
    try:
        with warnings.catch_warnings(action="ignore"):  # Such as of a stray backslash in a student's text.
            return ast.parse(source).body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None
