"""The checks that turn whatever a user passed into counts."""

import math
from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fourfold.base.messages import NotANumberError

Counts = NDArray[np.int64]

MAX_TOTAL = 10**9
MAX_CATEGORIES = 50
MAX_SLIDER_CATEGORIES = 8


def as_count(value: Any, place: str) -> int:
    """Return `value` as a whole number, or say what is wrong with it and where."""
    if (
        value is None
        or value is np.ma.masked
        or type(value).__name__ == "NAType"
        or (isinstance(value, float | np.floating) and math.isnan(value))
    ):
        raise ValueError(f"The count for {place} is missing.")
    if isinstance(value, bool) or not isinstance(value, Real | Decimal):
        raise NotANumberError(f"The count for {place} is {value!r}, which is not a number.")
    if value < 0:
        raise ValueError(f"The count for {place} is {value}, but a count cannot be negative.")
    if not value <= MAX_TOTAL:
        raise ValueError(f"The count for {place} is {value}, above the limit of {MAX_TOTAL:,}.")
    if value != math.floor(value):
        raise ValueError(f"The count for {place} is {value}, but a count must be a whole number.")
    return round(float(value))


def as_list(values: Any, what: str) -> list[Any]:
    """The items of an ordered collection. Text, sets and dictionaries do not count as one."""
    scalar = not isinstance(values, Iterable) or getattr(values, "ndim", None) == 0
    if scalar or isinstance(values, str | bytes | Mapping | Set):
        raise ValueError(f"Expected {what}, but got {values!r:.60}.")
    return list(values)


def frozen(values: Any) -> Counts:
    """A read-only integer array, whose total is within the limit."""
    counts = np.array(values, dtype=np.int64)
    check_total(int(counts.sum()))
    counts.flags.writeable = False
    return counts.view()  # A view of a read-only array cannot be made writeable again.


def check_total(total: int) -> None:
    if total > MAX_TOTAL:
        raise ValueError(f"The counts add up to {total:,}, above the limit of {MAX_TOTAL:,}.")
