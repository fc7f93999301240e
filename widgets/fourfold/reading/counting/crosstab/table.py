"""A cross-table as a table: without its totals, and in the order that was asked for."""

import re
from dataclasses import replace

from fourfold.base.messages import KeywordNeededError, NoteKind, doubt, notes_of_kind
from fourfold.formatting.text import quoted, quoted_list
from fourfold.guessing.grid import Grid, Side, with_spellings_merged
from fourfold.guessing.heuristics import with_lines_doubted
from fourfold.guessing.labels import GAP, identities, in_order, may_be_gap, normalised
from fourfold.guessing.lists import may_be_a_list
from fourfold.guessing.matching import share_a_label, with_declared_rows
from fourfold.guessing.total_names import may_be_total
from fourfold.guessing.totals import without_totals
from fourfold.reading.counting.choices import Choices
from fourfold.reading.counting.crosstab.cells import check_percentages, counted_cells
from fourfold.reading.sheet import Declared, Sheet
from fourfold.reading.values import says_percent

KINDS = ("rows", "columns")
PREFIXED = re.compile(r"([^:=]+?(?= ?[:=])|\S+)(?: ?[:=] ?| )(.+)")


def read_crosstab(sheet: Sheet, choices: Choices, paired: bool = False) -> Grid:
    """Lines for missing values stay. With `paired`, an order for one side holds for both."""
    whole, asides = counted_cells(sheet, choices)
    whole = _without_prefixes(whole) if paired else whole
    listed = _listed(whole, choices)
    if paired:
        listed = [listed[0] or listed[1], listed[1] or listed[0]]
    sides = whole.rows, whole.columns
    rows, columns = (replace(side, declared=labels) for side, labels in zip(sides, listed, strict=True))
    try:
        grid = without_totals(replace(whole, rows=rows, columns=columns), choices.totals)
    except ValueError as error:  # A total is also wrong if it includes hidden lines.
        if hidden := notes_of_kind(NoteKind.HIDDEN_CELLS, whole.notes):
            raise KeywordNeededError(" ".join([str(error), *hidden])) from None
        raise
    check_percentages(whole, asides, grid)
    for kind in KINDS:
        _check_labels(grid.rows, kind.removesuffix("s"))
        grid = _with_gaps_marked(grid, choices).turned()
    grid = with_spellings_merged(grid)
    for kind in KINDS:
        declared = sheet.declared.get(normalised(grid.rows.variable)) or sheet.declared.get(kind)
        keyword = "columns=" if kind == "columns" and choices.columns_picked else "order"
        grid = (
            _as_listed(grid, kind, keyword) if grid.rows.declared else _as_usual(grid, kind, declared)
        ).turned()
    return with_lines_doubted(grid).noting(*_warnings_about_percentages(grid, sheet))


def _warnings_about_percentages(grid: Grid, sheet: Sheet) -> list[str]:
    """Groups of 100 are common, so they are doubted only if the sheet speaks of percentages."""
    for kind, totals in (("row", grid.counts.sum(axis=1)), ("column", grid.counts.sum(axis=0))):
        if (totals == 100).all() and any(
            says_percent(x) for _, cells in sheet.printout or sheet.head() for x in cells
        ):
            note = (
                f"Every {kind} adds up to 100. If these are percentages, the tests need the counts instead."
            )
            return [doubt(note)]
    return []


def _without_prefixes(grid: Grid) -> Grid:
    """Sides such as “Before: yes” and “After: yes” name their variables before each label."""
    rows, columns = map(_parted, (grid.rows, grid.columns))
    return (
        replace(grid, rows=rows, columns=columns)
        if _share_a_category(rows, columns) and not _share_a_category(grid.rows, grid.columns)
        else grid
    )


def _share_a_category(rows: Side, columns: Side) -> bool:
    shared = set(map(normalised, rows.labels)) & set(map(normalised, columns.labels))
    return any(not may_be_gap(label) and not may_be_total(label) for label in shared)


def _parted(side: Side) -> Side:
    parts = {x: PREFIXED.fullmatch(x) for x in side.labels if not may_be_gap(x) and not may_be_total(x)}
    prefixes = {found[1] if found else None for found in parts.values()}
    if not side.labelled or len(prefixes) != 1 or None in prefixes:
        return side
    rests = {label: found[2] for label, found in parts.items() if found}
    return Side(tuple(rests.get(x, x) for x in side.labels), side.variable or str(prefixes.pop()))


def _listed(grid: Grid, choices: Choices) -> list[tuple[str, ...]]:
    """The order for each side. A list under an unknown name goes to the unnamed side with its labels."""
    names = [[kind, side.variable] for kind, side in zip(KINDS, (grid.rows, grid.columns), strict=True)]
    for name, labels in choices.order.items():
        if normalised(name) not in map(normalised, names[0] + names[1]):
            fitting = [
                own
                for own, side in zip(names, (grid.rows, grid.columns), strict=True)
                if not side.variable and share_a_label(Side(labels), side)
            ]
            if len(fitting) == 1:
                fitting[0].append(name)
    choices.check_order_names(names[0] + names[1])
    return [choices.order_of(*own) for own in names]


def _check_labels(side: Side, kind: str) -> None:
    for k, label in enumerate(side.labels):
        if not label:
            raise ValueError(f"{kind.title()} {k + 1} of the table has counts but no label.")
        if label in side.labels[:k]:
            raise may_be_a_list(f"The {kind} label {quoted(label)} occurs twice.")


def _with_gaps_marked(grid: Grid, choices: Choices) -> Grid:
    """Give the user's own codes for missing the usual one."""
    side = grid.rows
    codes = [x for x in side.labels if choices.lists_as_missing(x) and not side.declares(x)]
    if not codes:
        return grid
    marked = replace(side, labels=tuple(GAP if label in codes else label for label in side.labels))
    return replace(grid, rows=marked).noting(f"{quoted_list(codes)} counted as missing.")


def _as_listed(grid: Grid, kind: str, keyword: str) -> Grid:
    side = grid.rows
    own, listed = identities(side.labels, side.declared), identities(side.declared, side.labels)
    if not set(own) & set(listed):
        raise ValueError(
            f"{keyword} lists {quoted_list(side.declared)}, but the {kind} are {quoted_list(side.labels)}."
        )
    gaps = [k for k, label in enumerate(side.labels) if own[k] not in listed and may_be_gap(label)]
    if unlisted := [k for k, meaning in enumerate(own) if meaning not in listed and k not in gaps]:
        names, subjects = quoted_list(side.keeping(unlisted).labels), grid.counts[unlisted].sum()
        grid = grid.noting(f"Subjects left out because {keyword} does not list {names}: {subjects:,}.")
    if unseen := [label for label, meaning in zip(side.declared, listed, strict=True) if meaning not in own]:
        grid = grid.noting(f"Listed in {keyword}, but not among the {kind}, and so 0: {quoted_list(unseen)}.")
    kept = [k for k, meaning in enumerate(own) if meaning in listed]
    spelled = {own[k]: side.labels[k] for k in kept}
    labels = [spelled.get(meaning, label) for label, meaning in zip(side.declared, listed, strict=True)]
    places = [listed.index(own[k]) for k in kept] + [len(labels) + place for place in range(len(gaps))]
    ordered = replace(side, labels=(*labels, *side.keeping(gaps).labels))
    return grid.keeping_rows(kept + gaps).spreading_rows(places, ordered)


def _as_usual(grid: Grid, kind: str, declared: Declared | None) -> Grid:
    if declared:
        grid = with_declared_rows(replace(grid, rows=replace(grid.rows, declared=declared.labels)))
    labels = grid.rows.labels
    gaps = [k for k, label in enumerate(labels) if may_be_gap(label)]
    categories = [k for k in range(len(labels)) if k not in gaps]
    order = [categories[k] for k in in_order([labels[k] for k in categories], typed=True)]
    if order == categories or (declared and declared.ordered):
        return grid
    grid = grid.keeping_rows(order + gaps)
    return grid.noting(
        f"The {kind} were put in the order {quoted_list(grid.rows.labels)}. To choose, use order=."
    )
