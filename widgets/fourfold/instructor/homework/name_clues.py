"""Whom a file's name points to, when no platform vouches for it and its seed must make the match."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import permutations

from fourfold.instructor.homework.mark_sheet import Student
from fourfold.instructor.homework.marking import Marked
from fourfold.instructor.homework.personal_names import words_of
from fourfold.instructor.homework.platforms import Platform
from fourfold.instructor.pages import title_of

# Each may be a part of somebody's name, but alone in a file's name it points to nobody.
ORDINARY_WORDS = set("test student mark late new final week jan april may june de la van von der".split())
MOST_WORDS = 5  # Of a name that is looked for with its words run together.
SHORTEST_ID = 3  # A shorter one could be the week's number.
FEWEST_WITH_A_SHARED_WORD = 3


@dataclass(frozen=True)
class Clue:
    """What a file's name holds of one student: their `ids`, and the `words` of their name."""

    ids: frozenset[str]
    words: frozenset[str]
    is_whole_name: bool


NO_CLUE = Clue(frozenset(), frozenset(), False)


def clues_in(files: Sequence[Marked], students: Sequence[Student]) -> dict[Marked, dict[Student, Clue]]:
    """For each file, the students to whom something in its name points."""
    shared = _shared_tokens(files)
    telltales = {student: _telltales(student) for student in students}
    clues = {}
    for one in files:
        text = " ".join(token for token in _tokens(_label(one)) if token.casefold() not in shared)
        words = words_of(text) | words_of(re.sub(r"(?<=[^\W\dA-Z])(?=[A-Z])", " ", text))  # As in ZoeNgHW4.
        lesson = words_of(f"{one.topic} {title_of(one.topic)}") if one.topic else frozenset()
        telling = words - lesson - ORDINARY_WORDS
        present = words.union(text.casefold().split())
        candidates = (student for student, theirs in telltales.items() if not present.isdisjoint(theirs))
        found = {student: _clue(student, f" {text.casefold()} ", words, telling) for student in candidates}
        clues[one] = {student: clue for student, clue in found.items() if clue.ids or clue.words}
    return clues


def rivals_of(owner: Student, clues: Mapping[Student, Clue]) -> list[Student]:
    """The classmates whose file it may be, although it has the owner's seed."""
    own = clues.get(owner, NO_CLUE)

    def is_a_rival(clue: Clue) -> bool:
        # One student's username may be a part of another's name.
        has_other_id = any(not set(x.split()) <= own.words for x in clue.ids - own.ids)
        has_other_name = clue.is_whole_name and not clue.words <= own.words
        fits_better = not own.ids and len(clue.words) > len(own.words)
        return has_other_id or has_other_name or fits_better

    return [student for student, clue in clues.items() if is_a_rival(clue)]


def confirms(owner: Student, clues: Mapping[Student, Clue]) -> bool:
    """Whether the name has the owner's ID, or their whole name where they have no namesake."""
    own = clues.get(owner, NO_CLUE)
    bearers = [student for student, clue in clues.items() if clue.is_whole_name and clue.words >= own.words]
    return bool(own.ids) or bearers == [owner]


def _telltales(student: Student) -> set[str]:
    """A file's name needs one of these to point to the student, which spares a large class most searches."""
    name = words_of(student.name)
    return {*name, *_run_together(name), *" ".join(map(_spaced, student.aliases)).split()}


def _clue(student: Student, text: str, words: frozenset[str], telling: frozenset[str]) -> Clue:
    name = words_of(student.name)
    is_whole_name = len(name) > 1 and (name <= words or not words.isdisjoint(_run_together(name)))
    ids = frozenset(x for x in map(_spaced, student.aliases) if len(x) >= SHORTEST_ID and f" {x} " in text)
    return Clue(ids, name if is_whole_name else name & telling, is_whole_name)


def _run_together(name: frozenset[str]) -> set[str]:
    """Its words with no spaces, as Canvas writes them, in any order."""
    return {"".join(order) for order in permutations(name)} if len(name) <= MOST_WORDS else set()


def _shared_tokens(files: Collection[Marked]) -> set[str]:
    """Those in most students' files, such as the course's number or its lecturer's name."""
    seeds = defaultdict(set)
    for one in files:
        for token in _tokens(_label(one)):
            seeds[token.casefold()].add(one.seed)
    most = max(len({one.seed for one in files}) // 2 + 1, FEWEST_WITH_A_SHARED_WORD)
    return {token for token, found in seeds.items() if len(found) >= most}


def _label(one: Marked) -> str:
    """The name that a platform gave, or else the file's own, with its folders."""
    return one.sender.name if one.sender and one.sender.platform is not Platform.OTHER else one.file


def _tokens(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", re.sub("['’]", "", unicodedata.normalize("NFC", text)))


def _spaced(alias: str) -> str:
    return " ".join(_tokens(alias)).casefold()
