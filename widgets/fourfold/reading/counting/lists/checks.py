"""Signs that a list is not as it seems: IDs for categories, cells for subjects, headers for data."""

from collections import Counter
from collections.abc import Mapping, Sequence

from fourfold.base.messages import KeywordNeededError, doubt
from fourfold.formatting.text import quoted, quoted_list
from fourfold.guessing.label_lines import ID_HEADING, FirstLine
from fourfold.guessing.labels import is_code, normalised
from fourfold.guessing.list_signs import COUNT_HEADINGS
from fourfold.reading.counting.lists.categories import Categories
from fourfold.reading.counting.lists.records import Records

CategoryCodes = tuple[int | None, ...]  # The number of each variable's category, or None for a gap.
FIRST_LINES = 3  # The lines in which a further header may stand.
ENOUGH = 4  # The lines that must follow them, for a category that never comes again to be a surprise.


def id_column(records: Records) -> int | None:
    return next(
        (place for place in records.unused() if ID_HEADING.fullmatch(normalised(records.header[place]))), None
    )


def refuse_ids(name: str, values: int, lines: int, each_line_is_a_subject: bool = True) -> None:
    named_like_one = bool(ID_HEADING.fullmatch(normalised(name))) and values > 2 and lines <= 2 * values
    if each_line_is_a_subject:
        is_id = named_like_one or values >= lines > 4
    else:
        is_id = named_like_one and lines == values
    if is_id:
        raise ValueError(
            f"Column {quoted(name)} has {values} different values in {lines} rows. "
            "It looks like an ID, not a category."
        )


def check_unused_counts(records: Records, tally: Mapping[CategoryCodes, int]) -> None:
    """Catch a list of cells that is being read as a list of subjects. Each cell then occurs equally often."""
    named = [place for place in records.unused() if normalised(records.header[place]) in COUNT_HEADINGS]
    repeats = set(tally.values())
    balanced = len(repeats) == 1 and len(tally) > 2
    candidates = named or [place for place in records.unused() if balanced and _may_be_counts(records, place)]
    if not candidates:
        return
    names = quoted_list(records.header[place] for place in candidates)
    if repeats == {1}:
        raise ValueError(
            f"Every combination occurs just once, and column {names} was not used. "
            "If each line is a cell, name its count with count=."
        )
    note = f"Column {names} was not used: each line counts as one subject. If it holds counts, use count=."
    records.remarks.append(doubt(note))


def _may_be_counts(records: Records, place: int) -> bool:
    cells = [cell.removesuffix(".0") for cell in records.sample_of(place)]
    heading = records.header[place]
    if not all(cell.replace(",", "").isdigit() for cell in cells) or set(cells) <= {"0", "1"}:
        return False
    return bool(heading) and not FirstLine(heading, cells).signs_of_labels()


def check_first_lines(
    records: Records,
    first_lines: Sequence[tuple[int, CategoryCodes]],
    tally: Counter[CategoryCodes],
    variables: Sequence[Categories],
) -> None:
    """A first line whose words all never come again may be a further header. A question surely is one."""
    later = tally - Counter(cell for _, cell in first_lines)
    recurring = {(variable, k) for cell in later for variable, k in zip(variables, cell, strict=True)}
    for line, cell in first_lines if later.total() >= ENOUGH else ():
        lone = [
            variable.labels[k]
            for variable, k in zip(variables, cell, strict=True)
            if k is not None and (variable, k) not in recurring and not variable.listed
        ]
        if len(lone) < len(variables) or any(map(is_code, lone)):
            return
        warning = (
            f"Line {line} may be part of the header: only the first lines have "
            f"{quoted_list(dict.fromkeys(lone))}. If it is, pass skip=[{line}]. "
            "If it is a subject, list the categories in order=."
        )
        if any(label.endswith("?") for label in lone):
            raise KeywordNeededError(warning)
        records.remarks.append(doubt(warning))
