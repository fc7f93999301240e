"""How much the readers take on, and which formats need a library that may not be installed."""

import sys
from importlib import import_module
from typing import Any

MAX_BYTES = 50_000_000
MAX_COLUMNS = 16_384  # As many as a worksheet has.


class TooLarge(ValueError):
    """A source is past one of these limits."""


def check_bytes(size: int, what: str = "The file is") -> None:
    if size > MAX_BYTES:
        raise TooLarge(
            f"{what} larger than the limit of {MAX_BYTES // 10**6} MB. Count the rows first, "
            "and bring the table."
        )


def check_width(columns: int, what: str) -> None:
    if columns > MAX_COLUMNS:
        raise TooLarge(
            f"{what} has more than the limit of {MAX_COLUMNS:,} columns. "
            "Give each subject a line, and keep only the columns that you need."
        )


def library(name: str, kind: str) -> Any:
    try:
        return import_module(name)
    except ImportError:
        if sys.platform == "emscripten":
            raise ValueError(f"This site cannot read {kind}. Save the data as CSV or xlsx.") from None
        raise ValueError(
            f'Reading {kind} needs an optional library: pip install "fourfold[formats]". '
            "Or save the data as CSV or xlsx."
        ) from None
