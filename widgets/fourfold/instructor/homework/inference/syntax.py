"""A saved cell's code as syntax trees, even where it is not valid Python. No code is ever run."""

import ast
import re
import warnings
from functools import lru_cache

from fourfold.instructor.homework.notebook import SavedCell

_TIMED = re.compile(r"%time(?:it)? ")
_MAGIC = re.compile(r"^([ \t]*)(?:[%!?].*|[\w.\[\]]+\?+[ \t]*)$", re.M)
_BROKEN_CHECK = re.compile(r"""(\w{1,60}\[(?:\d{1,3}|["']\w{1,100}["'])\])\.(?:check|ask)\(""")


def statements_of(cell: SavedCell) -> tuple[ast.stmt, ...]:
    return _statements(cell.source) if cell.is_code else ()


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
