"""Who sent each file, by the way that a learning platform names them. One platform names a whole batch."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from functools import partial

from fourfold.instructor.homework.handins import NOTEBOOK
from fourfold.instructor.homework.personal_names import is_made_of

MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()
DEFAULT_GROUP = "0"  # Moodle's group for the students who are in none. Its folder has no number.


class Platform(Enum):
    MOODLE = "Moodle"
    BLACKBOARD = "Blackboard"
    BRIGHTSPACE = "Brightspace"
    CANVAS = "Canvas"
    OTHER = "your pattern"


# Each is matched at the start of a file's name, or of a folder or zip that holds it.
NAMES = {
    Platform.MOODLE: r"(?P<name>.+?)(_(?P<id>\d+))?_assignsubmission_(?P<kind>[a-z]+)_?",
    Platform.BLACKBOARD: r"(?P<name>.+?)_attempt_(?P<time>\d{4}(-\d\d){2}[-\d]*)",
    Platform.BRIGHTSPACE: r"(?P<id>\d+)-\d+ - (?P<name>.+?) ?- (?P<time>.*?\d{4}.*?)( - |$)",
}
# Canvas's names are looser. One may end in numbers, as "group_1" does, so each count of them is a reading.
CANVAS_READINGS = [
    r"((?i:late)_)?"
    rf"(?P<name>((?!_\d+_\d+_).)*?[^_\d]\d*(_\d+){{{numbers}}})_((?i:late)_)?"
    r"(?!20\d\d_\d\d?_)(?P<id>[1-9]\d*|(?<=anon_)[^_]+)_"  # A year and a month are no user and upload.
    r"((?P<time>[1-9]\d*)_(?!attempt_\d).|(text|link)\.html$)"
    for numbers in range(3)
]
NameReader = Callable[[str], re.Match[str] | None]


@dataclass(frozen=True)
class Sender:
    """`entry` is the file, folder or zip that the platform named. A later attempt has a greater `time`.

    `time` is empty where the name does not tell.
    """

    platform: Platform
    id: str
    name: str
    entry: str
    time: tuple[int, ...] = ()
    is_own_file: bool = False  # The platform wrote it, as it does a receipt.
    prefix: str = ""  # On Brightspace, the part of `entry` that is not the student's own.
    is_anonymous: bool = False  # Every sender has this name, such as "Participant".

    @property
    def who(self) -> tuple[Platform, str]:
        """A platform's number may happen to be another student's ID in the instructor's pattern."""
        return self.platform, self.id


def senders(files: Sequence[str], canvas_users: Mapping[str, str] | None = None) -> dict[str, Sender]:
    """The sender of each file that a platform named. `canvas_users` are students' names by their numbers."""
    batches = [_batch(platform, re.compile(pattern).match, files) for platform, pattern in NAMES.items()]
    read_canvas = partial(_canvas_reading, users=canvas_users or {})
    # The zip or folder that holds a whole class may happen to be named like a Canvas file.
    canvas = [_batch(Platform.CANVAS, read_canvas, files, outer_parts) for outer_parts in (0, 1)]
    from_canvas = [batch for batch in canvas if _is_from_canvas(batch, files)][:1]
    return max([*batches, *from_canvas], key=len)


def is_index(file: str, found: dict[str, Sender]) -> bool:
    """Whether this is the list of submissions that Brightspace puts beside them."""
    is_brightspace = any(sender.platform is Platform.BRIGHTSPACE for sender in found.values())
    return is_brightspace and file not in found and file.rpartition("/")[2] == "index.html"


def _canvas_reading(entry: str, users: Mapping[str, str]) -> re.Match[str] | None:
    """The reading whose user is on the sheet, or else the first. None if it could be either of two users."""
    matches = (re.match(pattern, entry) for pattern in CANVAS_READINGS)
    readings = {x["id"]: x for x in matches if x and not _is_a_persons_own(x, users)}
    known = [x for user, x in readings.items() if user in users]
    if len(known) > 1:
        named = [x for x in known if is_made_of(x["name"], users[x["id"]])]
        return named[0] if len(named) == 1 else None
    return next(iter(known or readings.values()), None)


def _is_a_persons_own(reading: re.Match[str], users: Mapping[str, str]) -> bool:
    """People join words and numbers by underscores too, as in Al_Wu_20417759_4_mcnemar.ipynb."""
    is_odd_user = reading["id"] not in users and re.fullmatch(r"\d\d?", reading["id"])
    is_odd_upload = re.fullmatch(r"\d\d?|20\d\d", reading["time"] or "")
    return "_" in reading["name"] and bool(is_odd_user or is_odd_upload)


def _batch(
    platform: Platform, read: NameReader, files: Sequence[str], outer_parts: int = 0
) -> dict[str, Sender]:
    """The outermost name counts, since a student chooses the inner ones, but `outer_parts` are skipped."""
    matches = {}
    for file in files:
        parts = file.split("/")[outer_parts:] or [file]
        if found := next(filter(None, map(read, parts)), None):
            matches[file] = found
    title = _shared_title([found["name"] for found in matches.values()])
    batch = {file: _sender(platform, file, found, title) for file, found in matches.items()}
    is_anonymous = len({x.name for x in batch.values()}) == 1 < len({x.id for x in batch.values()})
    return {file: replace(sender, is_anonymous=is_anonymous) for file, sender in batch.items()}


def _sender(platform: Platform, file: str, found: re.Match[str], title: str) -> Sender:
    groups, entry = found.groupdict(""), found.string
    if platform is Platform.MOODLE:
        is_text = groups["kind"] != "file" or file.endswith("onlinetext.html")
        is_own_file = is_text and not NOTEBOOK.search(file)
        return Sender(platform, groups["id"] or DEFAULT_GROUP, groups["name"], entry, (), is_own_file)
    if platform is Platform.BLACKBOARD:
        user, is_receipt = groups["name"].removeprefix(title), entry == f"{found[0]}.txt"
        return Sender(platform, user, groups["name"], entry, _numbers(groups["time"]), is_receipt)
    time = _date(groups["time"]) if platform is Platform.BRIGHTSPACE else _numbers(groups["time"])
    return Sender(
        platform, groups["id"], groups["name"], entry, time, is_own_file=not groups["time"], prefix=found[0]
    )


def _shared_title(names: list[str]) -> str:
    """Blackboard joins the assignment's title and the username by an underscore, and either may hold more."""
    title = names[0].rpartition("_")[0] if names else ""
    while title and not all(name.startswith(f"{title}_") for name in names):
        title = title.rpartition("_")[0]
    return f"{title}_" if title else ""


def _is_from_canvas(batch: dict[str, Sender], files: Sequence[str]) -> bool:
    """Many names hold two numbers. But in Canvas's, a user has one name, and each upload its own number."""
    uploads = set(batch.values())
    users, names = {x.id for x in uploads}, {(x.id, x.name) for x in uploads}
    are_distinct = len(users) == len(names) and len({x.time or x.id for x in uploads}) == len(uploads)
    is_a_class = len(users) > 1 or len(batch) <= 2
    folders = tuple({file[: file.index(sender.entry)] for file, sender in batch.items()})
    return are_distinct and is_a_class and 2 * len(batch) >= sum(file.startswith(folders) for file in files)


def senders_by_pattern(files: Sequence[str], names: str) -> dict[str, Sender]:
    """The sender of each file that fits the instructor's pattern, such as "hw4_{id}_*"."""
    if names.count("{id}") != 1 or names.count("{time}") > 1:
        raise ValueError('--names needs {id} once, and may have {time} and *, as in "hw4_{id}_*.ipynb".')
    fields = {"{id}": "(?P<id>[^/]+?)", "{time}": "(?P<time>[^/]+?)", "*": "[^/]*?"}
    # Before a star, a field would stop at its first character, so there it runs to the end of a word.
    fields |= {f"{x}*": rf"{fields[x]}(?![^\W_]){fields['*']}" for x in ("{id}", "{time}")}
    parts = re.split(r"(\{id\}\*?|\{time\}\*?|\*)", names)
    pattern = "".join(fields.get(part, re.escape(part)) for part in parts)
    batch = {
        file: Sender(
            Platform.OTHER, found["id"], found["id"], file, _numbers(found.groupdict().get("time", ""))
        )
        for file in files
        if (found := re.search(f"(?:^|/){pattern}(?:$|/)", file))
    }
    if not batch:
        raise ValueError(f"--names {names} fits none of the files, such as {files[0]}.")
    return batch


def _numbers(text: str) -> tuple[int, ...]:
    return tuple(map(int, re.findall(r"\d+", text)))


def _date(text: str) -> tuple[int, ...]:
    """A time such as "Oct 5, 2026 905 PM" or "5 October 2026 21:05". Empty in any other language."""
    text = re.sub(r"([ap])\.?m\.?$", lambda half: f"{half[1].upper()}M", text)
    found = re.fullmatch(
        r"(?P<day>.*?)(?P<year>\d{4}),? (?P<hour>\d\d?)\D?(?P<minute>\d\d)\s?(?P<half>[AP]M)?", text
    )
    months = [k for k, month in enumerate(MONTHS) if found and month in found["day"].lower()]
    if not found or not months:
        return _numbers(text) if re.match(r"\d{4}-", text) else ()
    hour = int(found["hour"]) % 12 + 12 * (found["half"] == "PM") if found["half"] else int(found["hour"])
    return int(found["year"]), months[0], *_numbers(found["day"]), hour, int(found["minute"])
