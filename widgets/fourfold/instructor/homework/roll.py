"""The class as a whole: which files are hand-ins, whose they are, and which of a student's counts."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence

from fourfold.instructor.homework.handins import NOTEBOOK
from fourfold.instructor.homework.marking import Marked
from fourfold.instructor.homework.platforms import Sender, is_index
from fourfold.instructor.homework.work import is_unchanged

MOST_NAMED = 3


def platforms_own(files: Sequence[str], senders: dict[str, Sender]) -> set[str]:
    """Receipts, lists and online text. They are no hand-ins, unless a student sent nothing else."""
    with_files = {sender.id for sender in senders.values() if not sender.is_own_file}
    beside_files = {file for file, x in senders.items() if x.is_own_file and x.id in with_files}
    return beside_files | {file for file in files if is_index(file, senders)}


def enclosures(files: Sequence[str], senders: dict[str, Sender]) -> dict[str, list[str]]:
    """For each notebook that is alone in a known sender's own zip, the data and such that came with it."""
    by_zip = defaultdict(list)
    for file in files:
        if ".zip/" in file.lower():
            by_zip[file[: file.lower().rindex(".zip/")]].append(file)
    found = {}
    for members in by_zip.values():
        notebooks = list(filter(NOTEBOOK.search, members))
        sent_by = {senders[file].who if file in senders else None for file in members}
        if len(notebooks) == len(sent_by) == 1 and None not in sent_by:
            found[notebooks[0]] = [x for x in members if x not in notebooks and not x.endswith(".json")]
    return found


def choose_attempts(everyone: Sequence[Marked]) -> None:
    """Set each marked file's `is_counted`. Without a sender, files on one topic go together by seed."""
    groups: dict[Hashable, list[Marked]] = defaultdict(list)
    with_answers = {one.sender.who for one in everyone if one.sender and one.has_answers}
    for one in everyone:
        who = one.sender.who if one.sender else None
        if who in with_answers and not one.has_answers:  # Such as an untouched lesson beside the work.
            one.is_counted = False
        elif one.marks:
            seed_or_file = one.file if is_unchanged(one.seed) else one.seed
            groups[one.topic, who, None if who else seed_or_file].append(one)
    for group in groups.values():
        counted = _latest(group)
        for one in group:
            one.is_counted = None if counted is None else one is counted


def usual_topic(everyone: Sequence[Marked]) -> str | None:
    """That of two thirds of the hand-ins. Those without answers have a say only if there are no others."""
    voters = [one for one in everyone if one.has_answers] or [one for one in everyone if one.marks]
    topics = Counter(one.topic for one in voters)
    return next((topic for topic, count in topics.items() if 3 * count >= 2 * topics.total()), None)


def _latest(group: list[Marked]) -> Marked | None:
    """Where the names do not tell, a student's best. But plain names may not be one student's."""
    if group[0].sender is None and len({_share(one) for one in group}) > 1:
        return None
    are_dated = all(one.sender and one.sender.time for one in group)
    return max(group, key=lambda one: (one.sender.time if one.sender and are_dated else (), _share(one)))


def _share(one: Marked) -> float:
    return one.score / len(one.marks)


def remark_on_repeats(everyone: Sequence[Marked]) -> None:
    """Name the files on one topic that share a seed or a sender."""
    by_seed, by_sender = defaultdict(list), defaultdict(list)
    for one in everyone:
        if not is_unchanged(one.seed):
            by_seed[one.topic, one.seed].append(one.file)
        if one.marks and one.sender:
            by_sender[one.topic, one.sender.who].append(one.file)
    for one in everyone:
        own = by_sender[one.topic, one.sender.who] if one.sender else []
        if one.marks and (same_sender := [file for file in own if file != one.file]):
            one.class_remarks.append(f"Second hand-in: the same student also sent {some(same_sender)}.")
        if same_seed := [file for file in by_seed[one.topic, one.seed] if file not in (one.file, *own)]:
            kind = "Shared seed" if one.sender else "Shared seed, or a second hand-in"
            one.class_remarks.append(f"{kind}: it is also the seed of {some(same_seed)}.")


def some(files: Sequence[str]) -> str:
    more = f" and {len(files) - MOST_NAMED} more" if len(files) > MOST_NAMED else ""
    return ", ".join(files[:MOST_NAMED]) + more
