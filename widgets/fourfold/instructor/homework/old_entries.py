"""What the column of marks holds already. A number or a platform's status may go, but no person's note."""

import re
from collections import Counter
from collections.abc import Sequence

from fourfold.instructor.homework.importing import NOT_ASSIGNED
from fourfold.instructor.homework.mark_sheet import Student
from fourfold.instructor.homework.platforms import Platform
from fourfold.instructor.homework.scale import is_number

BLANKS = ("", "-")
AWAITING_A_MARK = re.compile(r"(needs (grading|marking)|in progress) ?(\(.*\))?", re.IGNORECASE)
EXCUSED = re.compile(r"ex|.*(excus|exempt).*", re.IGNORECASE)
FEWEST_WITH_A_STATUS = 3


def statuses_of(senders: Sequence[Student], platform: Platform) -> set[str]:
    """The entries that the platform wrote for these students, who have all handed in.

    Blackboard translates "Needs Grading", which then shows as the word that most of them have.
    """
    words = Counter(x.old_mark for x in senders if x.old_mark not in BLANKS and not is_number(x.old_mark))
    statuses = {word for word in words if AWAITING_A_MARK.fullmatch(word)}
    if platform is Platform.CANVAS:
        statuses |= words.keys() & {NOT_ASSIGNED}
    if platform is Platform.BLACKBOARD:
        usual = {word for word, count in words.items() if 2 * count > len(senders) >= FEWEST_WITH_A_STATUS}
        statuses |= {word for word in usual if not EXCUSED.fullmatch(word)}
    return statuses


def is_a_note(entry: str, statuses: set[str]) -> bool:
    """Whether a person wrote something that a mark would wipe out, such as "absent" or "12 (late)"."""
    return entry not in {*BLANKS, *statuses} and not is_number(entry)
