"""A saved notebook's code cells, as syntax trees and receipts. No code is ever run."""

import ast
import json
import re
import warnings
from dataclasses import dataclass
from functools import lru_cache
from pathlib import PurePosixPath
from typing import Any

from fourfold.exercises.receipt import Receipt, receipts_in
from fourfold.instructor.homework.handins import UnmarkableError

# A whole lesson has about a twentieth of this. Parsing takes far more memory than the text does.
MAX_CODE = 500_000
_MAGIC = re.compile(r"^([ \t]*)(?:[%!?].*|[\w.\[\]]+\?+[ \t]*)$", re.M)
_BROKEN_CHECK = re.compile(r"(\w{1,60}\[\d{1,3}\])\.check\(")


@dataclass(frozen=True)
class SavedCell:
    statements: tuple[ast.stmt, ...]
    receipts: tuple[Receipt, ...]


def saved_cells(name: str, content: bytes) -> list[SavedCell]:
    cells = [
        cell for cell in _cells(name, content) if isinstance(cell, dict) and cell.get("cell_type") == "code"
    ]
    sources = [_text(cell.get("source")) for cell in cells]
    if sum(map(len, sources)) > MAX_CODE:
        raise UnmarkableError(f"Too large: the limit is {MAX_CODE:,} characters of code.")
    return [
        SavedCell(_statements(source), tuple(receipts_in(_shown(cell.get("outputs")))))
        for source, cell in zip(sources, cells, strict=True)
    ]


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


def _shown(outputs: Any) -> str:
    texts = []
    for output in outputs if isinstance(outputs, list) else ():
        if isinstance(output, dict):
            data = output.get("data")
            texts.append(_text(data.get("text/plain") if isinstance(data, dict) else output.get("text")))
    return "\n".join(texts)


@lru_cache(maxsize=256)  # Most cells are the same in every hand-in.
def _statements(source: str) -> tuple[ast.stmt, ...]:
    """If the cell is not valid Python, each of its lines is read by itself."""
    for text in (source, _MAGIC.sub(r"\1pass", source)):
        if (statements := _parsed(text)) is not None:
            return tuple(statements)
    return tuple(statement for line in source.splitlines() for statement in _salvaged(line.strip()))


def _salvaged(line: str) -> list[ast.stmt]:
    """A check that is not valid Python, such as check(0,05), becomes one of something that has no value."""
    if (statements := _parsed(line)) is not None:
        return statements
    broken = _BROKEN_CHECK.match(line)
    return _parsed(f"{broken[1]}.check(not_python())") or [] if broken else []


def _parsed(source: str) -> list[ast.stmt] | None:
    try:
        with warnings.catch_warnings(action="ignore"):  # Such as of a stray backslash in a student's text.
            return ast.parse(source).body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None
