"""The marks as a CSV file that a spreadsheet opens without changing anything."""

import csv
import io
import re
from collections.abc import Mapping, Sequence

from fourfold.instructor.homework.marking import Marked

_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
# What a spreadsheet takes for a formula, or for a number, a date, a time or a truth value.
_CONVERTED = re.compile(
    rf"\s*[=+\-@].*|[(£$€]?[\d\s.,:/-]+(e[+-]?\d+|[%)]|[ap]m)?|[\d\s/-]*{_MONTH}[\s/-]*\d[\d\s,/-]*"
    rf"|\d+[\s/-]*{_MONTH}|true|false",
    re.I | re.S,
)
# A whole number that comes through as it is. From 12 digits, Excel shows and saves it as 1.23457E+11.
_HARMLESS = re.compile(r"0|[1-9][0-9]{0,10}")


def gradebook(everyone: Sequence[Marked], pages: Mapping[Marked, str]) -> str:
    """It starts with a byte order mark, without which Excel does not read it as UTF-8."""
    numbers = range(1, max((mark.number for one in everyone for mark in one.marks), default=0) + 1)
    text = io.StringIO()
    writer = csv.writer(text)
    problems = [f"problem_{number}" for number in numbers]
    writer.writerow(
        [
            "file",
            "student",
            "topic",
            "score",
            "out_of",
            *problems,
            "remarks",
            "platform_id",
            "counts",
            "feedback",
        ]
    )
    for one in everyone:
        totals = [one.score, len(one.marks)] if one.marks else ["", ""]
        points = {mark.number: int(mark.feedback.correct) for mark in one.marks}
        row = [
            as_text(one.file),
            as_text(one.seed),
            as_text(one.topic),
            *totals,
            *(points.get(k, "") for k in numbers),
        ]
        counts = {True: "yes", False: "no", None: "unknown" if one.marks else "no"}[one.is_counted]
        writer.writerow(
            [*row, " ".join(one.remarks), as_text(one.sender.id if one.sender else ""), counts, pages[one]]
        )
    return f"\ufeff{text.getvalue()}"


def as_text(cell: str) -> str:
    """An apostrophe keeps a spreadsheet from reading anything into the cell.

    >>> [as_text(cell) for cell in ("=1+1", "007", "3-4", "s123", "20417759")]
    ["'=1+1", "'007", "'3-4", 's123', '20417759']
    """
    return f"'{cell}" if _CONVERTED.fullmatch(cell[:100]) and not _HARMLESS.fullmatch(cell) else cell
