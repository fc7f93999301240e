"""Open whatever a user hands over."""

import os
import re
from collections.abc import Iterable, Mapping, Set
from dataclasses import replace
from numbers import Integral
from pathlib import Path
from typing import Any

from fourfold.base.counts import as_list
from fourfold.formatting.text import quoted
from fourfold.guessing.libraries import as_frame
from fourfold.reading.formats.encoding import decoded
from fourfold.reading.formats.frame import frame_sheet
from fourfold.reading.formats.limits import MAX_BYTES, check_bytes
from fourfold.reading.formats.statistics_files import is_statistics_file, statistics_sheet
from fourfold.reading.formats.text import text_sheet
from fourfold.reading.formats.workbook import Book, is_workbook, workbook
from fourfold.reading.sheet import Sheet, line_numbers

FILE_NAME = re.compile(r"[a-z]:\\.{1,260}|[^|]{1,260}\.(csv|tsv|txt|dat|xlsx?|ods|sav|dta)", re.IGNORECASE)


def open_book(
    source: Any, skip: Iterable[int] = (), hidden: bool = False, encoding: str | None = None
) -> Book:
    """The sheets of a source, without the lines in `skip`. `hidden` keeps a workbook's hidden lines."""
    lines = _line_numbers(skip)
    book = _book(source, lines, hidden, encoding)
    return replace(book, sheets={name: _skipping(sheet, lines) for name, sheet in book.sheets.items()})


def _book(source: Any, skip: Set[int], hidden: bool, encoding: str | None) -> Book:
    if (frame := as_frame(source)) is not None:
        return Book({"": frame_sheet(frame)})
    content = _content(source)
    check_bytes(len(content))
    notes: list[str] = []
    if isinstance(content, bytes):
        if is_workbook(content):
            return workbook(content, hidden)
        if is_statistics_file(content):
            return Book({"": statistics_sheet(content)})
        content, notes = decoded(content, encoding)
    return Book({"": text_sheet(content, skip).noting(*notes)})


def _line_numbers(skip: Any) -> set[int]:
    numbers = (
        skip if isinstance(skip, Set) else as_list(skip, "a list of line numbers for skip, such as [2, 3]")
    )
    for number in numbers:
        if not isinstance(number, Integral) or int(number) < 1:
            raise ValueError(f"skip takes line numbers, which start at 1, but holds {number!r:.40}.")
    return set(map(int, numbers))


def _skipping(sheet: Sheet, skip: Set[int]) -> Sheet:
    if not skip:
        return sheet
    kept = replace(sheet, rows=lambda: (row for row in sheet.rows() if row[0] not in skip))
    return kept.noting(f"Skipped {line_numbers(sorted(skip))}, as requested.")


def _content(source: Any) -> str | bytes:
    if hasattr(source, "accept") and hasattr(source, "value"):  # An ipywidgets FileUpload.
        source = source.value
    if isinstance(source, tuple) and all(isinstance(item, Mapping) for item in source):
        if len(source) != 1:
            raise ValueError(f"Upload exactly one file: there are {len(source)}.")
        (source,) = source
    if isinstance(source, Mapping) and "content" in source:
        source = source["content"]
    if isinstance(source, str):
        _refuse_escaped_path(source)
    if isinstance(source, os.PathLike) or (isinstance(source, str) and _is_one_line(source)):
        return _file_content(Path(os.path.expanduser(source)))
    if hasattr(source, "read"):
        source = source.read(MAX_BYTES + 1)
    if isinstance(source, str):
        return source
    if isinstance(source, bytes | bytearray | memoryview):
        return bytes(source)
    raise ValueError(f"Expected a path, text, an upload or a DataFrame, but got {type(source).__name__}.")


def _refuse_escaped_path(text: str) -> None:
    """In a Windows path, Python turns the start of \\temp into a tab, and of \\new into a line break."""
    if not FILE_NAME.fullmatch(text):
        return
    escape = re.search(r"[\x00-\x1f]", text)
    may_be_data = re.match(r".*[\t,;].*\n", text) and not re.search(r"^[A-Za-z]:|\\", text)
    if escape and not may_be_data:
        raise FileNotFoundError(
            f"This looks like a path in which Python has turned a backslash into the character "
            f'{escape[0]!r}. Write it as r"…", or with forward slashes.'
        )


def _is_one_line(text: str) -> bool:
    return bool(text.strip()) and not re.search(r"[\x00-\x1f]", text)


def _file_content(path: Path) -> bytes:
    if not os.path.exists(path):  # Unlike Path.exists, this takes a name of any length.
        advice = "" if path.suffix[1:].isalpha() else " Pasted text needs more than one line."
        raise FileNotFoundError(
            f"There is no file {quoted(path.name)} in {os.path.abspath(path.parent)}.{advice}"
        )
    if path.is_dir():
        raise ValueError(f"{path} is a folder, not a file.")
    check_bytes(path.stat().st_size)
    with path.open("rb") as file:
        return file.read(MAX_BYTES + 1)
