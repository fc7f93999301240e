"""The line in which `check` records what it was given, so that a saved notebook can be marked unrun.

It is plain text, which every notebook program saves and `print` keeps. Saved notebooks hold these lines, so
`receipts_in` must go on reading them. So too for the marks by which a summary and a verdict are known.
"""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass

from fourfold.exercises.judging.answers import Answer

PLACEHOLDER = "your ID"
LONGEST_PARAGRAPH = 5000  # In the line, each of its characters may take up to six.
SEED_REMINDER = (
    f'The seed is still "{PLACEHOLDER}", so these are not your own numbers. Put your student ID in its '
    "place, at the start of the exercises, and run the cells again."
)
# JupyterLab's own colour for the words is too faint on its yellow.
SEED_BANNER = f'<div class="alert alert-warning" style="color: black">{SEED_REMINDER}</div>'
SUMMARY_HEADING = re.compile(r"^Seed “(.*)”: ", re.M)
VERDICT = re.compile(r"^[✓✗]", re.M)
_LINE = re.compile(
    r'^Recorded for (\w{1,40}) problem ([0-9]{1,3}), seed ("(?:[^"\\\n]|\\.){0,400}"): (.{1,32000})$', re.M
)


def is_placeholder(seed: str) -> bool:
    return seed.casefold() == PLACEHOLDER.casefold()


@dataclass(frozen=True)
class Receipt:
    topic: str
    number: int
    seed: str
    answer: Answer

    def __str__(self) -> str:
        seed, answer = (json.dumps(value, ensure_ascii=False) for value in (self.seed, self.answer))
        return f"Recorded for {self.topic} problem {self.number}, seed {seed}: {answer}"


def receipts_in(text: str) -> Iterator[Receipt]:
    for topic, number, seed, answer in _LINE.findall(text):
        try:
            yield Receipt(topic, int(number), json.loads(seed), json.loads(answer))
        except (ValueError, RecursionError):
            continue  # An edited line records nothing.
