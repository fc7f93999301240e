"""What `check` says about an answer."""

import re
from dataclasses import dataclass, field
from enum import Enum, auto
from html import escape

from fourfold.exercises.judging.receipt import (
    SEED_BANNER,
    SEED_REMINDER,
    Receipt,
    contents_line,
    is_placeholder,
)
from fourfold.formatting.html import without_maths

# Code, or mathematics by Pandoc's rule for telling it from prices, or else a plain dollar sign.
_DOLLARS = re.compile(r"(?P<kept>`[^`]*`|\\[^$]|\$\$.+?\$\$|\$(?![\s$])[^$]+(?<![\s\\])\$(?!\d))|\\?\$", re.S)


def with_plain_dollars(markdown: str) -> str:
    """Jupyter typesets whatever lies between two dollar signs, unless each is in an element of its own.

    >>> with_plain_dollars("From $8 to $67, find $x$.")
    'From <span>&#36;</span>8 to <span>&#36;</span>67, find $x$.'
    """
    return _DOLLARS.sub(lambda found: found["kept"] or "<span>&#36;</span>", markdown)


class Markdown(str):
    """Text that a notebook renders, and that prints as itself."""

    def __repr__(self) -> str:
        return str(self)

    def _repr_markdown_(self) -> str:
        return with_plain_dollars(self)


class Outcome(Enum):
    RIGHT = auto()
    WRONG = auto()
    UNREADABLE = auto()
    BLANK = auto()
    RECORDED = auto()  # Kept for a person to read, and not judged.


@dataclass(frozen=True, repr=False)
class Feedback:
    """`remark` explains the outcome. For a wrong answer, `mistake` names what the student did.

    In a case study, `slips` are the usual mistakes that the answer shows, which later steps allow for.
    """

    outcome: Outcome
    remark: str = ""
    mistake: str = ""
    slips: frozenset[Enum] = frozenset()
    receipt: Receipt | None = field(default=None, compare=False)

    @property
    def correct(self) -> bool:
        return self.outcome is Outcome.RIGHT

    @property
    def verdict(self) -> str:
        opening = {Outcome.RIGHT: "✓ Right.", Outcome.WRONG: "✗ Not yet."}.get(self.outcome, "")
        return f"{opening} {self.remark}".strip()

    @property
    def message(self) -> str:
        """The verdict, for a student who answers in code."""
        advice = " If you are stuck, try .hint(), and then .solution()."
        return self.verdict + advice if self.outcome is Outcome.WRONG else self.verdict

    @property
    def record(self) -> str:
        """The lines from which the answer is marked."""
        receipt = self.receipt
        return f"{contents_line(receipt.topic, receipt.ids)}\n{receipt}" if receipt else ""

    def __bool__(self) -> bool:
        return self.correct

    def __repr__(self) -> str:
        return "\n".join(filter(None, (self.message, self._reminder(), self.record)))

    def _repr_html_(self) -> str:
        return self.html(self.message)

    def html(self, message: str) -> str:
        parts = [f"<p>{escape(message)}</p>"]
        if self._reminder():
            parts.append(SEED_BANNER)
        if self.receipt:
            parts.append(f"<p><small>{escape(str(self.receipt))}</small></p>")
        return without_maths("".join(parts))

    def _reminder(self) -> str:
        return SEED_REMINDER if self.receipt and is_placeholder(self.receipt.seed) else ""


BLANK = Feedback(Outcome.BLANK, "Not answered yet. Put your answer between the brackets when you are ready.")


def right(remark: str = "") -> Feedback:
    return Feedback(Outcome.RIGHT, remark)


def wrong(remark: str, mistake: str = "") -> Feedback:
    return Feedback(Outcome.WRONG, remark, mistake or remark)


def unreadable(advice: str) -> Feedback:
    return Feedback(Outcome.UNREADABLE, advice)
