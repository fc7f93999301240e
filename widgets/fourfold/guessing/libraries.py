"""pandas objects and their labels, which are recognised without importing pandas."""

import re
from collections.abc import Mapping
from typing import Any

from fourfold.guessing.grid import Side
from fourfold.guessing.labels import GAP

Levels = tuple[str, ...]  # A line's label at each level of its index.


def is_frame(source: Any) -> bool:
    return hasattr(source, "itertuples")


def is_series(source: Any) -> bool:
    return hasattr(source, "value_counts") and hasattr(source, "index") and not is_frame(source)


def as_frame(source: Any) -> Any:
    """A DataFrame, also from a Series of counts by several variables, as `value_counts` gives. Else None."""
    if is_series(source) and source.index.nlevels > 1:
        return source.unstack(fill_value=0)
    return source if is_frame(source) else None


def is_numbering(index: Any) -> bool:
    """Whether an index is only the 0, 1, 2, … that pandas supplies."""
    return type(index).__name__ == "RangeIndex" and index.name is None and (index.start, index.step) == (0, 1)


def is_by_label(values: Any) -> bool:
    """Whether these are a dictionary, or a Series with labels of its own."""
    return isinstance(values, Mapping) or (is_series(values) and not is_numbering(values.index))


def variable_name(name: object) -> str:
    """The name of an index, unless pandas made it up."""
    return (
        "" if name is None or re.fullmatch(r"(row|col|level)_\d|index|Unnamed: \d+", str(name)) else str(name)
    )


def declared_categories(values: Any) -> tuple[str, ...]:
    return tuple(map(str, getattr(values.dtype, "categories", ())))


def index_levels(index: Any) -> list[Levels]:
    levels = [index.get_level_values(k) for k in range(index.nlevels)]
    texts = [[GAP if gap else str(x) for x, gap in zip(level, level.isna(), strict=True)] for level in levels]
    return list(zip(*texts, strict=True))


def joined(levels: Levels) -> str:
    return GAP if GAP in levels else ", ".join(filter(None, levels))


def index_side(index: Any, kind: str) -> Side:
    if is_numbering(index):
        return Side.numbered(kind, len(index))
    variable = ", ".join(filter(None, map(variable_name, index.names)))
    return Side(tuple(map(joined, index_levels(index))), variable, declared_categories(index))


def without_constant_levels(index: Any) -> Any:
    """An index without the outer levels that say the same of every line, as `pivot_table` leaves one."""
    while index.nlevels > 1 and index.get_level_values(0).nunique(dropna=False) == 1:
        index = index.droplevel(0)
    return index
