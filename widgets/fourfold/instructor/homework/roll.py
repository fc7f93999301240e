"""The class as a whole: which files are hand-ins, whose they are, and which of a student's counts."""

from collections import defaultdict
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
    """For each notebook that is alone in its student's own zip, the data and such that came with it."""
    by_zip = defaultdict(list)
    for file in files:
        if ".zip/" in file.lower():
            by_zip[file[: file.lower().rindex(".zip/")]].append(file)
    found = {}
    for members in by_zip.values():
        notebooks = list(filter(NOTEBOOK.search, members))
        if len(notebooks) == 1 and len({senders[x].id if x in senders else None for x in members}) == 1:
            found[notebooks[0]] = [file for file in members if file not in notebooks]
    return found


def choose_attempts(everyone: Sequence[Marked]) -> None:
    """Set `counts` on each marked file. Without a sender, files on one topic go together by their seed."""
    groups: dict[Hashable, list[Marked]] = defaultdict(list)
    for one in everyone:
        who = one.sender.id if one.sender else None
        if one.marks:
            groups[one.topic, who, None if who else one.file if is_unchanged(one.seed) else one.seed].append(
                one
            )
    for group in groups.values():
        counted = _latest(group)
        for one in group:
            one.counts = None if counted is None else one is counted


def _latest(group: list[Marked]) -> Marked | None:
    """Where the names do not tell, a student's best. But plain names may not be one student's."""
    if group[0].sender is None and len({share(one) for one in group}) > 1:
        return None
    are_dated = all(one.sender and one.sender.time for one in group)
    return max(group, key=lambda one: (one.sender.time if one.sender and are_dated else (), share(one)))


def share(one: Marked) -> float:
    return one.score / len(one.marks)


def remark_on_repeats(everyone: Sequence[Marked]) -> None:
    """Name the files on one topic that share a seed or a sender."""
    by_seed, by_sender = defaultdict(list), defaultdict(list)
    for one in everyone:
        if not is_unchanged(one.seed):
            by_seed[one.topic, one.seed].append(one.file)
        if one.marks and one.sender:
            by_sender[one.topic, one.sender.id].append(one.file)
    for one in everyone:
        own = by_sender[one.topic, one.sender.id] if one.sender else []
        if one.marks and (same_sender := [file for file in own if file != one.file]):
            one.class_remarks.append(f"Second hand-in: the same student also sent {some(same_sender)}.")
        if same_seed := [file for file in by_seed[one.topic, one.seed] if file not in (one.file, *own)]:
            kind = "Shared seed" if one.sender else "Shared seed, or a second hand-in"
            one.class_remarks.append(f"{kind}: it is also the seed of {some(same_seed)}.")


def some(files: Sequence[str]) -> str:
    more = f" and {len(files) - MOST_NAMED} more" if len(files) > MOST_NAMED else ""
    return ", ".join(files[:MOST_NAMED]) + more
