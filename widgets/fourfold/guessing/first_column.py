"""What to say of a first column or line of numbers, which may be counts or the labels of the others."""

from fourfold.base.messages import Question, doubt
from fourfold.formatting.text import quoted, quoted_list
from fourfold.guessing.grid import Grid
from fourfold.guessing.label_lines import FirstLine
from fourfold.guessing.labels import looks_numeric


def notes_on_first_column(column: FirstLine, as_labels: bool, rising_is_a_sign: bool) -> list[str]:
    """A report if it was read `as_labels`, and a doubt if it was counted but shows signs of being labels."""
    if as_labels:
        note = (
            f"{_name(column)} was read as the labels of the rows. "
            "If it holds counts, pass labels=False to a reader."
        )
        return [note] if column.name and column.cannot_be_counts() and not column.is_an_index() else []
    if column.name or column.other_names:
        is_doubtful = bool(column.signs_of_labels()) or (rising_is_a_sign and column.rises())
    else:
        is_doubtful = column.are_years() or column.counts_up()
    note = f"{_name(column)} was read as counts. If it holds labels, pass labels=True to a reader."
    return [doubt(note, labels_or_counts(column))] if is_doubtful else []


def labels_or_counts(column: FirstLine) -> Question:
    place = f"column {quoted(column.name)}" if column.name else "the first column"
    answers = {"Labels of the rows": {"labels": True}, "Counts": {"labels": False}}
    return Question(f"Are the numbers in {place} labels or counts?", answers)


def _name(column: FirstLine) -> str:
    return f"Column {quoted(column.name)}" if column.name else "The first column"


def doubts_about_second_column(grid: Grid) -> list[str]:
    """Where the rows have only a DataFrame's numbers, the first column of counts may hold their labels."""
    if grid.rows.variable or not all(map(str.isdigit, grid.rows.labels)) or len(grid.columns.labels) < 3:
        return []
    name, *other_names = grid.columns.labels
    cells, *others = grid.counts.T.astype(str).tolist()
    column = FirstLine(name, cells, other_names, [cell for other in others for cell in other])
    if not grid.columns.labelled or grid.columns.variable or not column.signs_of_labels():
        return []
    note = (
        f"{_name(column)} was read as counts. If it holds labels, pass rows={name!r} and "
        f"columns={other_names} to a reader. If the rows' numbers are their labels, pass labels=True."
    )
    answers: dict[str, dict[str, object]] = {
        "Labels of the rows": {"rows": name, "columns": other_names},
        "Counts": {"labels": True},
    }
    return [doubt(note, Question(labels_or_counts(column).text, answers))]


def doubts_about_frame_header(grid: Grid) -> list[str]:
    """pandas takes a file's first line for its header, even if that line holds counts."""
    rows, names = grid.rows, grid.columns.labels
    line = FirstLine(rows.variable, names)
    was_typed = rows.labelled and (line.rises() or not rows.variable)
    if grid.columns.variable or was_typed or line.signs_of_labels() or not all(map(looks_numeric, names)):
        return []
    note = (
        f"The column names {quoted_list(names)} look like counts. If they are the first line of the data, "
        "pass header=False to a reader, and if not, header=True."
    )
    return [doubt(note)]
