"""The explorer in which a student can open a problem's table, and the data that it is given."""

from dataclasses import replace

from fourfold.base.counts import MAX_SLIDER_CATEGORIES
from fourfold.data.link_format import Link
from fourfold.data.pairs import IncompletePairs
from fourfold.data.table import Table
from fourfold.exercises.kinds.table import EXPLORERS, ProblemTable

TWO_BY_TWO = {"fisher_exact", "two_sample_z", "odds_ratio", "mcnemar"}
KNOWS_THE_DESIGN = {"chi_square", "odds_ratio"}  # These take the keyword `fixed`.


def link_to(table: ProblemTable, lesson: str) -> Link | None:
    """None if neither the table nor its lesson names an explorer that can take its cells."""
    link = replace(table.link, explorer=table.link.explorer or lesson.partition("_")[2])
    if isinstance(data := link.data, IncompletePairs):
        pairs = _by_occasion(Table(data.pairs.counts, table.row_labels[:2], table.column_labels[:2]))
        return replace(link, data=IncompletePairs(pairs, data.first_only, data.second_only))
    if link.data is not None:
        return link
    try:
        counts = Table(table.cells, table.row_labels, table.column_labels)  # type: ignore[arg-type]
    except ValueError:
        return None
    if table.link.explorer == "simpson":
        return Link(link.explorer, _strata(counts), {})
    if not _suits(link.explorer, *counts.shape):
        return None
    return Link(
        link.explorer, _by_occasion(counts), link.settings if link.explorer in KNOWS_THE_DESIGN else {}
    )


def _suits(explorer: str, rows: int, columns: int) -> bool:
    if explorer not in EXPLORERS or max(rows, columns) > MAX_SLIDER_CATEGORIES:
        return False
    if explorer in TWO_BY_TWO:
        return rows == columns == 2
    return {"marginal_homogeneity": rows == columns, "logistic": columns == 2}.get(explorer, True)


def _by_occasion(table: Table) -> Table:
    """If the labels are such as "May: for" and "June: for", the occasions become the variables' names."""
    first, second = (labels[0].partition(": ")[0] for labels in (table.row_labels, table.column_labels))
    categories = [label.removeprefix(f"{first}: ") for label in table.row_labels]
    if list(table.column_labels) != [f"{second}: {category}" for category in categories]:
        return table
    return Table(table.counts, categories, categories, row_variable=first, column_variable=second)


def _strata(table: Table) -> dict[str, Table]:
    """Each stratum has two rows, with labels such as "Clinic A: new"."""
    strata, groups = zip(*(label.split(": ") for label in table.row_labels), strict=True)
    return {
        strata[k]: Table(table.counts[k : k + 2], groups[k : k + 2], table.column_labels)
        for k in range(0, len(strata), 2)
    }
