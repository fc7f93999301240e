"""What a saved notebook records: the problems that it has, and the answers in its outputs."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import PurePosixPath
from typing import Any

from fourfold.exercises.judging.receipt import SUMMARY_HEADING, VERDICT, Receipt, contents_in, receipts_in
from fourfold.instructor.homework.handins import UnmarkableError

# A whole lesson has about a twentieth of this. Parsing takes far more memory than the text does.
MAX_CODE = 500_000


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
    is_code: bool = False
    execution_count: int = 0
    shown: str = ""
    records: tuple[Record, ...] = ()
    place: int = 0


@dataclass(frozen=True)
class SavedNotebook:
    """Each mapping gives a set's ids, in order.

    `declared` is what the notebook's metadata say that it has. `listed` is what the set had when the
    notebook last ran, as its outputs show.
    """

    cells: list[SavedCell]
    declared: Mapping[str, tuple[str, ...]]
    listed: Mapping[str, tuple[str, ...]]


def saved_notebook(name: str, content: bytes) -> SavedNotebook:
    notebook = _notebook(name, content)
    entries = [cell for cell in notebook["cells"] if isinstance(cell, dict)]
    if sum(len(_text(cell.get("source"))) for cell in entries if cell.get("cell_type") == "code") > MAX_CODE:
        raise UnmarkableError(f"Too large: the limit is {MAX_CODE:,} characters of code.")
    cells = [_saved_cell(cell, place) for place, cell in enumerate(entries)]
    listed: dict[str, tuple[str, ...]] = {}
    for cell in sorted(cells, key=lambda cell: cell.execution_count):
        listed |= contents_in(cell.shown)
    return SavedNotebook(cells, _declared(notebook), listed)


def _declared(notebook: dict[str, Any]) -> dict[str, tuple[str, ...]]:
    match notebook:
        case {"metadata": {"fourfold": {"problems": dict(sets)}}}:
            return {topic: tuple(ids) for topic, ids in sets.items() if _is_list_of_ids(ids)}
    return {}


def _is_list_of_ids(ids: Any) -> bool:
    are_names = isinstance(ids, list) and all(isinstance(id, str) and id.isidentifier() for id in ids)
    return are_names and 0 < len(ids) == len(set(ids))


def _saved_cell(cell: dict[str, Any], place: int) -> SavedCell:
    source, count = _text(cell.get("source")), cell.get("execution_count")
    if cell.get("cell_type") != "code":
        return SavedCell(source)
    count, outputs = count if isinstance(count, int) else 0, _shown(cell.get("outputs"))
    records = tuple(record for text in outputs for record in _records(text, (count, place)))
    return SavedCell(source, True, count, "\n".join(outputs), records, place)


def _records(output: str, order: tuple[int, int]) -> Iterator[Record]:
    in_summary, shown_right, contents = False, None, contents_in(output)
    for line in output.split("\n"):
        in_summary = (in_summary or bool(SUMMARY_HEADING.match(line))) and not VERDICT.match(line)
        shown_right = line.startswith("✓") if VERDICT.match(line) else shown_right
        for receipt in receipts_in(line):
            yield Record(
                replace(receipt, ids=contents.get(receipt.topic, ())), order, in_summary, shown_right
            )
            shown_right = None


def _notebook(name: str, content: bytes) -> dict[str, Any]:
    """The content decides, since browsers and mail programs add endings such as .json and .txt."""
    suffix = PurePosixPath(name).suffix.lower()
    if not content.strip():
        raise UnmarkableError("Damaged: the file is empty.")
    try:
        notebook = json.loads(content)
    except (ValueError, RecursionError):
        notebook = None
    if isinstance(notebook, dict) and isinstance(notebook.get("cells"), list):
        return notebook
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
