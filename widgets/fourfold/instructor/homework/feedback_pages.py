"""The short page of feedback that goes back to each student."""

import re
from collections.abc import Sequence

from fourfold.exercises.judging.answers import Answer
from fourfold.exercises.judging.feedback import Outcome
from fourfold.instructor.homework.marking import Mark, Marked
from fourfold.instructor.homework.platforms import Platform
from fourfold.instructor.homework.work import is_unchanged
from fourfold.instructor.pages import render

LONGEST_NAME = 50  # Characters, of up to 4 bytes each.
MOST_TYPED_DIGITS = 6  # A number with more was computed.


def page_names(everyone: Sequence[Marked]) -> dict[Marked, str]:
    """File names that are safe, and unique even where letter case does not count."""
    names, taken = {}, set()
    for one in sorted(everyone, key=lambda one: not one.is_counted):  # The one that counts needs no number.
        owner = _owner(one)
        stem = re.sub(r"[\W_]+", "_", owner).strip("_")[:LONGEST_NAME] or "student"
        topic = re.sub(r"[^\w-]+", "_", one.topic)[:LONGEST_NAME] if one.marks else "unmarked"
        name = first_choice = f"{stem}-{topic}"
        copies = 1
        while name.casefold() in taken:
            copies += 1
            name = f"{first_choice}-{copies}"
        taken.add(name.casefold())
        names[one] = f"feedback/{name}.html"
    return names


def _owner(one: Marked) -> str:
    """Whom a page is for. A seed may be borrowed, so it serves only where nothing speaks against it."""
    if one.marks and not (one.class_remarks or is_unchanged(one.seed)):
        return one.seed
    if one.sender is None:
        return one.file.removesuffix(".ipynb")
    # On Blackboard the name is the title and then the username, which cannot always be told apart.
    is_id_in_name = one.sender.platform in (Platform.BLACKBOARD, Platform.OTHER)
    return (one.sender.name if is_id_in_name else f"{one.sender.name} {one.sender.id}")[-LONGEST_NAME:]


def feedback_page(one: Marked, template: str = "feedback.html") -> str:
    return render(template, one=one, answer_text=_answer_text, comment=_comment)


def _answer_text(answer: Answer) -> str:
    """
    >>> _answer_text([["12", 7], [None, 2 / 3]])
    '[[12, 7], [, 0.6667]]'
    """
    if isinstance(answer, list):
        return f"[{', '.join(map(_answer_text, answer))}]"
    if isinstance(answer, float) and answer != float(f"{answer:.{MOST_TYPED_DIGITS}g}"):
        return str(float(f"{answer:.4g}"))
    return "" if answer is None else str(answer)


def _comment(mark: Mark) -> str:
    return "Not answered." if mark.feedback.outcome is Outcome.BLANK else mark.feedback.remark
