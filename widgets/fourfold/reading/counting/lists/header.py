"""Find the header of a list, and the further header lines that survey programs put under it."""

import re
from collections.abc import Sequence
from itertools import pairwise

from fourfold.formatting.text import quoted, quoted_list
from fourfold.guessing.labels import looks_numeric, normalised
from fourfold.reading.sheet import Row, filled

SURVEY_WORDS = {"response", "open-ended response"}  # SurveyMonkey's second line.
NAME_BY_PLACE = 'name the columns by place, as "Column 1", "Column 2" and so on'


def likely_header(head: Sequence[Row]) -> list[str]:
    """The column names to offer: those of the first line that is about as full as the fullest."""
    for place, (_, cells) in enumerate(head[:5]):
        if spread_answers(cells, head[place + 1 :]):
            return [name for name in cells if name]
    width = max((filled(cells) for _, cells in head), default=0)
    full = [cells for _, cells in head if filled(cells) >= max(2, width - 1)]
    # A title can be one cell short of the header; a header whose first column has no name is too.
    if (
        len(full) > 1
        and filled(full[0]) < filled(full[1])
        and full[0][0]
        and len(full[0]) >= len(full[1]) - 1
    ):
        is_numbered = full[1][0].isdigit()
        full = full if is_numbered else full[1:]
    return [name for name in full[0] if name] if full else []


def find_header(head: Sequence[Row], names: Sequence[str]) -> tuple[int, list[int]]:
    """The place of the first line that has all these names, each just once, and their places in it."""
    for place, (_, cells) in enumerate(head):
        matches = [_places_of(name, cells) for name in names]
        if all(matches):
            for name, own in zip(names, matches, strict=True):
                if len(own) > 1:
                    raise ValueError(f"The header is ambiguous: two columns are called {quoted(name)}.")
                if matches.count(own) > 1:
                    raise ValueError(f"Column {quoted(name)} was chosen twice. Choose different columns.")
            return place, [own[0] for own in matches]
    known = likely_header(head)
    unknown = next((name for name in names if normalised(name) not in map(normalised, known)), "")
    raise ValueError(
        f"There is no column {quoted(unknown)}. The columns are {quoted_list(known, 20)}. "
        f"If the list has no header, pass header=False and {NAME_BY_PLACE}."
    )


def _places_of(name: str, cells: Sequence[str]) -> list[int]:
    """Case is ignored, unless it tells headings apart."""
    wanted = normalised(name)
    alike = [j for j, cell in enumerate(cells) if normalised(cell) == wanted]
    return [j for j in alike if cells[j] == name] or alike


def extra_header_lines(header: Sequence[str], below: Sequence[Row]) -> int:
    """How many lines under the header describe the columns, as in exports from Qualtrics and SurveyMonkey."""
    lines = [cells for _, cells in below]
    for place, cells in enumerate(lines[:2]):
        if any(cell.startswith('{"ImportId"') for cell in cells):
            return place + 1
    if len(lines) < 2:
        return 0
    unique = [
        (name, cell)
        for j, (name, cell) in enumerate(zip(header, lines[0], strict=False))
        if cell and not looks_numeric(cell) and not any(cell in later[j : j + 1] for later in lines[1:])
    ]
    respelled = [
        name for name, cell in unique if _alphanumerics(name) and _alphanumerics(name) == _alphanumerics(cell)
    ]
    generic = [cell for _, cell in unique if normalised(cell) in SURVEY_WORDS]
    has_id_heading = "responseid" in map(_alphanumerics, respelled)
    return int(len(respelled) > 1 or has_id_heading or len(generic) > 1 or bool(generic and not lines[0][0]))


def spread_answers(header: Sequence[str], below: Sequence[Row]) -> dict[int, dict[int, str]]:
    """For the place of each question that has a column for each answer, the answers by their places.

    SurveyMonkey puts the question over the first such column, and the answers on the next line. Below that, a
    column is empty or holds its one mark.
    """
    if len(below) < 3:
        return {}
    (_, answers), *lines = below
    starts = [j for j, name in enumerate(header) if not re.fullmatch(r"(Unnamed: \d+)?", name)]
    questions = {}
    for start, end in pairwise([*starts, len(answers)]):
        own = {j: answer for j, answer in enumerate(answers[start:end], start) if answer}
        if len(own) > 1 and start in own and normalised(own[start]) not in SURVEY_WORDS:
            marks = [{"".join(cells[j : j + 1]) for _, cells in lines} for j in list(own)[:2]]
            if all("" in column and len(column) <= 2 for column in marks):
                questions[start] = own
    return questions


def _alphanumerics(text: str) -> str:
    return re.sub(r"[\W_]", "", normalised(text))
