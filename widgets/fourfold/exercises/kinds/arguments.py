"""Checks on what an author passes, so that a slip is reported where it was made."""

import inspect
import re
from typing import Any

from fourfold.formatting.text import shorten

# What Python makes of LaTeX such as \alpha, \beta, \frac, \times and \rho in a string that is not raw.
_LOST_BACKSLASH = re.compile(r"[\a\b\f\v]|\t(imes|ext|heta|ilde|frac)|\r(ho|ight)")


def refused(name: str, expected: str, value: object) -> ValueError:
    return ValueError(f"{name} must be {expected}, not {shorten(repr(value), 60)}.")


def checked_text(name: str, value: Any, may_be_empty: bool = True) -> str:
    if not isinstance(value, str) or not (may_be_empty or value.strip()):
        raise refused(name, "a text" if may_be_empty else "a text that is not empty", value)
    if _LOST_BACKSLASH.search(value):
        raise refused(name, 'a raw string, r"…" or rf"…", to keep its backslashes', value)
    return inspect.cleandoc(value).strip()  # Markdown would show indented lines as code.


def checked_list(name: str, value: Any, expected: str) -> tuple[Any, ...]:
    """A text would pass for a list of its letters, and a set has no fixed order."""
    if isinstance(value, str | set | frozenset | dict) or not hasattr(value, "__iter__"):
        raise refused(name, expected, value)
    return tuple(value)
