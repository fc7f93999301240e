"""From a sheet to a grid of counts, by way of its outline."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fourfold.base.counts import MAX_CATEGORIES
from fourfold.base.messages import KeywordNeededError, NotANumberError, Note, NoteKind, doubt
from fourfold.formatting.text import quoted, quoted_list
from fourfold.guessing.first_column import (
    doubts_about_frame_header,
    doubts_about_second_column,
    notes_on_first_column,
)
from fourfold.guessing.grid import Grid, Side, check_category_limit
from fourfold.guessing.heuristics import explaining_expected_counts
from fourfold.guessing.label_lines import FirstLine
from fourfold.guessing.labels import as_number, is_total, may_be_gap
from fourfold.guessing.lists import NAME_COLUMNS, checked_for_a_list, may_be_a_list, too_many_rows
from fourfold.guessing.totals import BLANK
from fourfold.reading.counting.choices import Choices
from fourfold.reading.counting.crosstab.columns import (
    label_columns,
    with_header_over_counts,
    with_one_label_column,
    with_percentages_attached,
    without_remarks,
    without_side_remarks,
)
from fourfold.reading.counting.crosstab.extent import words
from fourfold.reading.counting.crosstab.outline import (
    Outline,
    headings_or_counts,
    labelled_first_line,
    outline_of,
)
from fourfold.reading.sheet import HEAD, Row, Sheet, filled
from fourfold.reading.values import UNSAVED, CountParser, count_and_aside, refuse_percentages, refuse_unsaved

R_POSITION = re.compile(r"\[\d+,\]|\[,\d+\]")
LEGEND = re.compile(r"(col|row) pct|percent|frequency|count|row labels|unnamed: 0", re.IGNORECASE)


def counted_cells(sheet: Sheet, choices: Choices) -> tuple[Grid, list[list[str]]]:
    """The counts, totals and all, and what was written in brackets beside each."""
    if choices.header is False and sheet.has_header and sheet.header_may_be_data:
        sheet = _with_names_as_counts(sheet)
    outline = without_remarks(with_header_over_counts(without_side_remarks(_outline(sheet, choices))))
    size = label_columns(outline, sheet.label_columns if choices.labels is None else int(choices.labels))
    outline, first = with_one_label_column(outline, size), min(size, 1)
    outline = with_percentages_attached(outline, first)
    outline = outline.noting(
        *_doubts_about_labels(outline, first, sheet, choices),
        *_doubts_about_header(outline, first, sheet, choices),
    )
    rows, columns = _sides(outline, first, sheet.column_variable)
    for heading in columns.labels:
        refuse_percentages(heading)
    body: list[Row] = [(number, cells[first:]) for number, cells in outline.body]
    empty = Grid(
        np.zeros((len(rows.labels), len(columns.labels)), dtype=np.int64), rows, columns, outline.notes
    )
    with explaining_expected_counts(rows.labels, columns.labels):
        grid = _filled(empty, body, CountParser(sheet.decimal_comma), choices.totals is not False)
    if choices.labels is None:
        grid = checked_for_a_list(grid).noting(*doubts_about_second_column(grid))
    if choices.header is None and sheet.has_header:
        grid = grid.noting(*doubts_about_frame_header(grid))
    if len(grid.counts) > MAX_CATEGORIES + 2:  # A total and a gap may yet go.
        raise too_many_rows(len(grid.counts))
    return grid, [[count_and_aside(cell)[1] for cell in cells] for _, cells in body]


def _with_names_as_counts(sheet: Sheet) -> Sheet:
    """pandas takes a file's first line for its header, even if that line holds counts."""
    _, (_, *names) = sheet.head()[0]
    if not words(names):
        return sheet.without_header()
    return sheet.noting(
        f"Despite header=False, {quoted_list(names)} are headings, since they are not numbers."
    )


def _outline(sheet: Sheet, choices: Choices) -> Outline:
    rows, notes = _visible(list(sheet.printout) or sheet.head(), sheet.hidden_columns)
    if len(rows) == HEAD:
        raise may_be_a_list(
            f"There are too many lines for a cross-table, whose limit is {MAX_CATEGORIES} categories."
        )
    if not rows:
        raise ValueError("There are no data: every line is empty, hidden or skipped.")
    check_category_limit(len(rows), max(filled(cells) for _, cells in rows), spare=HEAD)
    if any("..." in cells and filled(cells) > 1 for _, cells in rows):
        raise ValueError(
            "The table was printed with “...” for some of its lines. Print it in full, or save it."
        )
    if sheet.has_header is None:
        outline = outline_of(rows, choices.header, sheet.underlined)
    else:
        (_, names), *body = rows
        if choices.header and not sheet.has_header and body:
            (_, names), *body = body
        outline = Outline(names if sheet.has_header or choices.header else (), body)
    if len(outline.body) < (1 if outline.header else 2):
        raise ValueError(f"A table needs at least 2 rows of counts, but there are {len(outline.body)}.")
    return replace(outline, notes=(*sheet.notes, *notes, *outline.notes))


def _visible(rows: list[Row], hidden: frozenset[int]) -> tuple[list[Row], list[str]]:
    tops = {j: cell for _, cells in reversed(rows) for j, cell in enumerate(cells) if cell and j in hidden}
    if not tops:
        return rows, []
    visible_rows = [
        (number, [cell for j, cell in enumerate(cells) if j not in hidden]) for number, cells in rows
    ]
    note = f"Hidden columns were left out: {quoted_list(tops.values())}. To count them, pass hidden=True."
    return [row for row in visible_rows if any(row[1])], [Note(note, NoteKind.HIDDEN_CELLS)]


def _doubts_about_labels(outline: Outline, first: int, sheet: Sheet, choices: Choices) -> list[str]:
    """A note on a first column of numbers that may have been read the wrong way."""
    column = outline.first_column()
    if choices.labels is not None or sheet.label_columns or outline.width < 3 or words(column.cells):
        return []
    # Merely to rise is a sign in a file, or after a crosstab, but not in any other DataFrame.
    rising_is_a_sign = len(column.cells) > 2 if sheet.has_header is None else bool(sheet.column_variable)
    return notes_on_first_column(column, bool(first), rising_is_a_sign)


def _doubts_about_header(outline: Outline, first: int, sheet: Sheet, choices: Choices) -> list[str]:
    if choices.header is not None or sheet.has_header is not None:
        return []
    if outline.header:
        line = labelled_first_line([(0, outline.header), *outline.body])
        note = (
            f"The numbers beside {quoted(line.name)} were read as headings. "
            "If they are counts, pass header=False."
        )
        was_judged = (
            first and line.name and len(line.cells) == outline.width - 1 and line.are_likely_headings()
        )
        return [note] if was_judged and not line.is_an_index() else []
    if len(outline.body) < 3:
        return []
    (number, cells), *below = outline.body
    if first:
        is_doubtful = bool(labelled_first_line(outline.body).signs_of_labels())
    else:
        line = FirstLine("", cells, (), [cell for _, its in below for cell in its])
        is_doubtful = line.are_years() or line.counts_up()
    note = f"Line {number} was counted, but may be years or codes. If it is the header, pass header=True."
    return [doubt(note, headings_or_counts(number))] if is_doubtful else []


def _sides(outline: Outline, first: int, known_variable: str) -> tuple[Side, Side]:
    corner = outline.heading(0) if first and not LEGEND.fullmatch(outline.heading(0)) else ""
    row_variable, _, column_variable = (part.strip() for part in corner.replace("╲", "\\").partition("\\"))
    headings = [outline.heading(j) for j in range(first, outline.width)]
    rows = _side(outline.column(0), "Row", bool(first), outline.row_variable or row_variable)
    columns = _side(
        headings, "Column", bool(outline.header), known_variable or outline.column_variable or column_variable
    )
    return rows, columns


def _side(labels: Sequence[str], kind: str, has_labels: bool, variable: str) -> Side:
    if not has_labels or all(map(R_POSITION.fullmatch, labels)):
        return Side.numbered(kind, len(labels))
    for k, label in enumerate(labels, 1):
        refuse_unsaved(label, f"the label of {kind.lower()} {k}")
    return Side(tuple(" ".join(label.split()) for label in labels), variable)


def _filled(grid: Grid, body: list[Row], parse: CountParser, may_have_totals: bool) -> Grid:
    counts, notes = grid.counts.copy(), []
    totals = {x for x in (*grid.rows.labels, *grid.columns.labels) if may_have_totals and is_total(x)}
    for i, (number, texts) in enumerate(body):
        has_total = any(
            text.isdigit() and x in totals for text, x in zip(texts, grid.columns.labels, strict=True)
        )
        for j, text in enumerate(texts):
            labels = grid.rows.labels[i], grid.columns.labels[j]
            place = f"{grid.rows.name('row', i)}, {grid.columns.name('column', j)} (line {number})"
            if text in ("", UNSAVED) and totals.intersection(labels):
                counts[i, j] = BLANK
                if text:
                    notes.append("A total is a formula with no saved value, so it was not checked.")
            elif not text and has_total:  # As in a pivot table. The total will bear it out.
                notes.append(f"The empty cell at {place} was read as 0.")
            elif text or not all(map(may_be_gap, labels)):
                counts[i, j] = _count(
                    parse, text, place, number, may_be_header=not i and not grid.columns.labelled
                )
    return replace(grid, counts=counts).noting(*notes, *parse.notes)


def _count(parse: CountParser, text: str, place: str, number: int, may_be_header: bool) -> int:
    try:
        return parse(text, place)
    except NotANumberError as error:
        advice = (
            "If the line is the header, pass header=True."
            if may_be_header
            else f"To pass over the line, use skip=[{number}]."
        )
        raise KeywordNeededError(f"{error} {advice} {NAME_COLUMNS}") from None


def check_percentages(whole: Grid, asides: list[list[str]], inner: Grid) -> None:
    """Percentages of some other total show that the counts are not the whole table. `inner` lacks totals."""
    by_row = dict(zip(inner.rows.labels, inner.counts.sum(axis=1), strict=True))
    by_column = dict(zip(inner.columns.labels, inner.counts.sum(axis=0), strict=True))
    fits = np.ones(3, dtype=bool)  # As percentages of the rows, of the columns, and of all.
    for (i, j), count in np.ndenumerate(whole.counts):
        row, column, aside = whole.rows.labels[i], whole.columns.labels[j], asides[i][j]
        share = as_number(aside[:-1].strip()) if aside.endswith("%") else None
        if share is None or row not in by_row or column not in by_column:
            continue
        totals = np.array([by_row[row], by_column[column], inner.counts.sum()])
        fits &= abs(100 * count - float(share) * totals) <= totals  # To within one point.
        if not fits.any():
            raise ValueError(
                f"The percentages, such as {aside} for {whole.rows.name('row', i)}, "
                f"{whole.columns.name('column', j)}, are not of the table's rows, columns or total. "
                "Each subject must be counted in just one cell: give the non-events as well as the events."
            )
