"""The line in which `check` records what it was given, so that a saved notebook can be marked unrun.

It is plain text, which every notebook program saves and `print` keeps. A line before it lists the ids of the
set's problems, which say what its number stood for. Saved notebooks hold these lines, so `receipts_in` must
go on reading them. So too for the marks by which a summary and a verdict are known.
"""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from fourfold.exercises.judging.answers import Answer

PLACEHOLDER = "your ID"
LONGEST_PARAGRAPH = 5000  # In the line, each of its characters may take up to six.
SEED_REMINDER = (
    f'The seed is still "{PLACEHOLDER}", so these are not your own numbers. Give your student ID '
    "at the start of the exercises, and run the cells again."
)
# JupyterLab's own colour for the words is too faint on its yellow.
SEED_BANNER = f'<div class="alert alert-warning" style="color: black">{SEED_REMINDER}</div>'
SUMMARY_HEADING = re.compile(r"^Seed “(.*)”: ", re.M)
VERDICT = re.compile(r"^[✓✗]", re.M)
_LINE = re.compile(
    r'Recorded for (.{1,255}?) problem ([0-9]{1,3}), seed ("(?:[^"\\\n]|\\.){0,400}"): (.{1,32000})'
)
_CONTENTS = re.compile(r"Problems in (.{1,255}): ([^:]{1,32000})")


def is_placeholder(seed: str) -> bool:
    return seed.casefold() == PLACEHOLDER.casefold()


@dataclass(frozen=True)
class Receipt:
    """`ids` are those of the whole set, in order. A released package did not record them."""

    topic: str
    number: int
    seed: str
    answer: Answer
    ids: tuple[str, ...] = field(default=(), compare=False)

    def id_among(self, usual: Sequence[str]) -> str | None:
        """Which problem it is for. Without `ids` of its own, its number is a place in the `usual` order."""
        return dict(enumerate(self.ids or usual, 1)).get(self.number)

    def __str__(self) -> str:
        seed, answer = (json.dumps(value, ensure_ascii=False) for value in (self.seed, self.answer))
        return f"Recorded for {self.topic} problem {self.number}, seed {seed}: {answer}"


def contents_line(topic: str, ids: Iterable[str]) -> str:
    return f"Problems in {topic}: {', '.join(ids)}"


def contents_in(text: str) -> dict[str, tuple[str, ...]]:
    """The ids of each set that `text` lists.

    >>> contents_in("Problems in week-3: lame, design")
    {'week-3': ('lame', 'design')}
    """
    found = filter(None, map(_CONTENTS.fullmatch, text.split("\n")))
    listed = {line[1]: tuple(line[2].split(", ")) for line in found}
    return {topic: ids for topic, ids in listed.items() if all(map(str.isidentifier, ids))}


def receipts_in(text: str) -> Iterator[Receipt]:
    for line in filter(None, map(_LINE.fullmatch, text.split("\n"))):
        topic, number, seed, answer = line.groups()
        try:
            yield Receipt(topic, int(number), json.loads(seed), json.loads(answer))
        except (ValueError, RecursionError):
            continue  # An edited line records nothing.
