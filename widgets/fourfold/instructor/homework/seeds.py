"""Whether each hand-in's seed is its sender's ID. Last year's notebook, or a friend's, has another."""

import re
from collections.abc import Collection, Sequence
from enum import Enum

from fourfold.instructor.homework.mark_sheet import MarkSheet
from fourfold.instructor.homework.marking import Marked
from fourfold.instructor.homework.matching import named_by
from fourfold.instructor.homework.work import is_unchanged


class Seed(Enum):
    """Each value ends a sentence that starts "The seed"."""

    OWN = "is the sender's ID"
    BORROWED = "is another student's ID"
    UNKNOWN = "is not the sender's ID"


def whose_seeds(everyone: Sequence[Marked], sheet: MarkSheet) -> dict[Marked, Seed]:
    """For each marked file whose sender's IDs the sheet shows. A group may use any member's."""
    everyones = {alias for student in sheet.students for alias in student.aliases_in_lower_case}
    seeds = {}
    for one in everyone:
        named = named_by(one.sender, sheet)
        groups = {student.group for student in named} - {""}
        members = [student for student in sheet.students if student.group in groups]
        own = {alias for student in members or named for alias in student.aliases_in_lower_case}
        if not own or not one.marks or is_unchanged(one.seed):  # An unchanged seed has its own remark.
            continue
        seed = one.seed.casefold()
        if seed in everyones - own:
            seeds[one] = Seed.BORROWED
        else:
            seeds[one] = Seed.OWN if _is_a_spelling_of(seed, own) else Seed.UNKNOWN
    return seeds


def class_uses_other_seeds(seeds: dict[Marked, Seed]) -> bool:
    """Whether over two thirds of the senders do, as when they were told an ID that the sheet lacks."""
    senders = {one.sender.who for one in seeds if one.sender}
    with_ids = {one.sender.who for one, seed in seeds.items() if one.sender and seed is not Seed.UNKNOWN}
    others = len(senders - with_ids)
    return others > 1 and 3 * others > 2 * len(senders)


def _is_a_spelling_of(seed: str, ids: Collection[str]) -> bool:
    """A student may leave out an ID's letters or its zeros, or add something to it.

    >>> [_is_a_spelling_of(seed, {"s0101"}) for seed in ("101", "s0101-hw4", "t0101", "s0102")]
    [True, True, False, False]
    """
    for spelling in (seed, *re.findall(r"[^\W_]+", seed)):
        for own in ids:
            is_a_number = spelling.isdigit() or own.isdigit()
            if spelling == own or (is_a_number and _number_in(spelling) == _number_in(own)):
                return True
    return False


def _number_in(text: str) -> str:
    return re.sub(r"^[a-z]{0,3}0*", "", text)
