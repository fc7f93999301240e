"""Reading an answer in the forms that students give it."""

import re
from contextlib import suppress
from decimal import Decimal
from numbers import Integral, Rational, Real
from typing import Any, SupportsFloat, TypeAlias

import numpy as np

# An answer is judged in the form in which it is recorded, so marking it afresh gives the same verdict.
Answer: TypeAlias = "int | float | str | list[Answer] | None"

LONGEST_TEXT = 300
MOST_ITEMS = 10
SEVERAL = "Not one answer: "
_OPTION = re.compile(r"^\W*[a-j]\W*($|[,;(]| or\b)", re.I)
_ROW = re.compile(r"\b\d+[ ,]+\d")


def plain(answer: Any, depth: int = 0) -> Answer:
    """A number, a text or short lists of them. Anything else becomes the name of its type."""
    if answer is None or answer is ... or (isinstance(answer, str) and not answer.strip()):
        return None
    if isinstance(answer, str | bool | np.bool_ | Decimal):
        return str(answer)[:LONGEST_TEXT]
    if isinstance(answer, Real):
        return _plain_number(answer)
    if hasattr(answer, "__array__") and not isinstance(answer, np.generic | type):
        array = np.asarray(answer)
        if array.size == 1:
            return plain(array.flat[0], depth)
        answer = list(array)
    if isinstance(answer, list | tuple) and len(answer) <= MOST_ITEMS and depth < 2:
        return [plain(item, depth + 1) for item in answer]
    if isinstance(answer, SupportsFloat) and not isinstance(answer, type):
        with suppress(TypeError):  # Such as a SymPy expression, if it has a value.
            return _plain_number(float(answer))
    return f"<{type(answer).__name__}>"


def _plain_number(value: Any) -> Answer:
    if not isinstance(value, Rational):
        value = float(str(value))  # By way of text, a 32-bit 0.357 does not become 0.3569999933.
    if not abs(value) < 10**30:
        return "<nan, or too large>"
    return int(value) if isinstance(value, Integral) else float(value)


def several_answers(parts: list[str]) -> str:
    """How a check that was given more than one answer is recorded."""
    return f"{SEVERAL}{', '.join(parts)}"[:LONGEST_TEXT]


def _without_name(text: str, is_an_answer: re.Pattern[str]) -> str:
    """What follows "Answer:" or "table =". Nothing is cut from an inequality, or from two answers."""
    *names, last = re.split("[=≈:]", text)
    return text if re.search("[<>!]", text) or any(map(is_an_answer.search, names)) else last.strip()


def as_letter(answer: Answer) -> str:
    """
    >>> [as_letter(text) for text in ("B", "(b)", "'b.'", "a or b")]
    ['b', 'b', 'b', 'a or b']
    """
    if not isinstance(answer, str):
        return ""
    text = answer.removeprefix("A:")  # That one is short for "Answer:".
    return _without_name(text, _OPTION).strip(" ().*'\"“”‘’").lower()


def as_rows(answer: Answer) -> Answer:
    """A table in quotes, or with its counts in quotes, as a list of rows. Any other answer is left as it is.

    >>> as_rows("[[40, 27], [17, 16]]"), as_rows("40 27; 17 16")
    ([[40, 27], [17, 16]], [[40, 27], [17, 16]])
    >>> as_rows([["40", " 27"], ["many", None]])
    [[40, 27], ['many', None]]
    """
    if isinstance(answer, list):
        return [list(map(_cell, row)) if isinstance(row, list) else row for row in answer]
    if not isinstance(answer, str):
        return answer
    lines = re.split(r"[\]);/\n]", _without_name(answer, _ROW))
    rows = [re.findall(r"[^\s,\[(]+", line) for line in lines]
    try:
        return [[_count(word) for word in row] for row in rows if row]
    except ValueError:
        return answer


def _cell(cell: Answer) -> Answer:
    try:
        return _count(cell.strip()) if isinstance(cell, str) else cell
    except ValueError:
        return cell


def _count(word: str) -> int | float:
    return int(word) if word.isdecimal() else float(word)
