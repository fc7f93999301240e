"""The short page of feedback that goes back to each student."""

import json
import re

from fourfold.exercises.feedback import Outcome
from fourfold.instructor.homework.marking import Mark, Marked, is_unchanged
from fourfold.instructor.pages import render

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
        pages[f"{name}.html"] = render("feedback.html", one=one, answer_text=_answer_text, comment=_comment)
    return pages


def _answer_text(mark: Mark) -> str:
    if mark.given is None:
        return ""
    return mark.given if isinstance(mark.given, str) else json.dumps(mark.given, ensure_ascii=False)


def _comment(mark: Mark) -> str:
    return "Not answered." if mark.feedback.outcome is Outcome.BLANK else mark.feedback.remark
