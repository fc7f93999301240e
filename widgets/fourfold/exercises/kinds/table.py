"""The table that a problem shows."""

import re
from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass, field
from numbers import Integral
from typing import Any, Literal, Self, get_args

from typing_extensions import TypeAliasType

from fourfold.data.link_format import Link, LinkData
from fourfold.data.table import Labels, Table, TableLike, corner
from fourfold.exercises.kinds.arguments import checked_list, checked_text
from fourfold.stats.core.options import check_choice

Cells = TypeAliasType("Cells", Iterable[Iterable[object]])
ExplorerName = Literal[
    "fisher_exact", "two_sample_z", "chi_square", "mcnemar", "marginal_homogeneity", "odds_ratio", "logistic"
]
EXPLORERS = get_args(ExplorerName)
# What Markdown, HTML or MathJax would act on. A "<" before a digit or a space is safe as it stands.
_MARKUP = re.compile(r"[\\`*_|$\[\]&~]|<(?![\d =])")


@dataclass(frozen=True, init=False)
class ProblemTable:
    """A problem's table, with the sentence that introduces it.

    Unlike a `Table`, it may have just one row, and cells that are not counts. Each parameter but `explorer`
    is kept as an attribute of the same name.

    Parameters
    ----------
    cells : nested lists or array
        Row by row. They are shown as they are, with no totals.
    row_labels : list of str
        One for each row. Labels and cells are plain text.
    column_labels : list of str
        One for each column.
    caption : str, optional
        Markdown that opens the problem. The table then comes before the question, and otherwise after it.
    corner : str, optional
        The heading of the column of row labels.
    explorer : str, optional
        Where a student who has solved the problem can open the table: "fisher_exact", "two_sample_z",
        "chi_square", "mcnemar", "marginal_homogeneity", "odds_ratio" or "logistic". By default, that is the
        explorer of the problem's `lesson`, if it is one of these.

    Examples
    --------
    >>> from fourfold import exercises
    >>> exercises.ProblemTable([[12, "?"]], ["Ewes"], ["Lame", "Sound"]).cells
    ((12, '?'),)
    """

    cells: tuple[tuple[object, ...], ...]
    row_labels: tuple[str, ...]
    column_labels: tuple[str, ...]
    caption: str
    corner: str
    link: Link = field(init=False, repr=False, compare=False)  # Without data, it stands for the cells.

    def __init__(
        self,
        cells: Cells,
        row_labels: Labels,
        column_labels: Labels,
        *,
        caption: str = "",
        corner: str = "",
        explorer: ExplorerName | None = None,
    ) -> None:
        if explorer is not None:
            check_choice("explorer", explorer, EXPLORERS)
        lines = checked_list("cells", cells, "a list of rows")
        rows = [checked_list("Each row of cells", line, "a list") for line in lines]
        down = tuple(map(str, checked_list("row_labels", row_labels, "a list of texts")))
        across = tuple(map(str, checked_list("column_labels", column_labels, "a list of texts")))
        if not rows or len(rows) != len(down) or any(len(row) != len(across) for row in rows):
            raise ValueError(
                f"The labels call for {len(down)} rows of {len(across)} cells, but the rows have "
                f"{[len(row) for row in rows]}."
            )
        vars(self).update(
            cells=tuple(tuple(int(x) if isinstance(x, Integral) else x for x in row) for row in rows),
            row_labels=down,
            column_labels=across,
            caption=checked_text("caption", caption),
            corner=checked_text("corner", corner),
            link=Link(explorer or "", None, {}),
        )

    def opening_in(self, explorer: str, data: LinkData = None, **settings: Any) -> Self:
        """The same table, for an explorer that needs settings, or other data than the cells."""
        table = copy(self)
        vars(table).update(link=Link(explorer, data, settings))
        return table

    @property
    def markdown(self) -> str:
        """The table without its caption."""
        header = map(_as_text, (self.corner, *self.column_labels))
        body = (map(_as_text, (label, *row)) for label, row in zip(self.row_labels, self.cells, strict=True))
        lines = [header, ["---", *["--:"] * len(self.column_labels)], *body]
        return "\n".join(f"| {' | '.join(line)} |" for line in lines)


ShownTable = TypeAliasType("ShownTable", "ProblemTable | TableLike")


def as_problem_table(table: Any) -> ProblemTable:
    """Anything else passes the same checks as any other contingency table."""
    if isinstance(table, ProblemTable):
        return table
    counts = Table(table)
    return ProblemTable(counts.counts, counts.row_labels, counts.column_labels, corner=corner(counts))


def _as_text(cell: object) -> str:
    r"""
    >>> print(_as_text("<5 or *none* | $1"))
    <5 or \*none\* \| \$1
    """
    return _MARKUP.sub(r"\\\g<0>", " ".join(str(cell).split()))
