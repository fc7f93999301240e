"""The short page of feedback that goes back to each student."""

import json
import re
from html import escape

from fourfold.exercises.feedback import Outcome
from fourfold.instructor.homework.marking import Mark, Marked, is_unchanged
from fourfold.instructor.pages import bullets, from_markdown, page, table, where_taught

LONGEST_NAME = 50  # Characters, of up to 4 bytes each.


def feedback_pages(everyone: list[Marked]) -> dict[str, str]:
    """Each page by a file name that is safe, and unique even where letter case does not count."""
    pages, taken = {}, set()
    for one in everyone:
        known = one.marks and not is_unchanged(one.seed)
        owner = one.seed if known else one.file.removesuffix(".ipynb")
        stem = re.sub(r"[\W_]+", "_", owner).strip("_")[:LONGEST_NAME] or "student"
        name = first_choice = f"{stem}-{one.topic if one.marks else 'unmarked'}"
        copies = 1
        while name.casefold() in taken:
            copies += 1
            name = f"{first_choice}-{copies}"
        taken.add(name.casefold())
        pages[f"{name}.html"] = _feedback_page(one)
    return pages


def _feedback_page(one: Marked) -> str:
    remarks = bullets([escape(remark) for remark in one.own_remarks])
    if not one.marks:
        return page("Not marked", f"<h1>Not marked</h1><p>File: {escape(one.file)}</p>{remarks}")
    title = f"{one.topic}: {one.score} out of {len(one.marks)}"
    rows = [_row(number, mark) for number, mark in enumerate(one.marks, 1)]
    return page(
        title,
        f"<h1>{title}</h1><p>Seed: {escape(one.seed)}. File: {escape(one.file)}</p>{remarks}"
        + table(["Problem", "Your answer", "Mark", "Comment"], rows, "marks"),
    )


def _row(number: int, mark: Mark) -> list[str]:
    given = mark.given if isinstance(mark.given, str) else json.dumps(mark.given, ensure_ascii=False)
    cells = [f"{number}. {escape(mark.recipe.title)}", "" if mark.given is None else escape(given)]
    if mark.feedback.correct:
        return [*cells, "✓ 1", ""]
    remark = "Not answered." if mark.feedback.outcome is Outcome.BLANK else mark.feedback.remark
    solution = from_markdown(f"*Solution.* {mark.solution}")
    return [
        *cells,
        "✗ 0",
        f"<p>{escape(remark)}</p>{solution}<small>See {where_taught(mark.recipe)}.</small>",
    ]
