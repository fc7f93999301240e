"""A problem whose answer is one of several lettered options."""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Mapping
from copy import copy
from dataclasses import dataclass, replace
from string import ascii_lowercase
from types import MappingProxyType
from typing import Any, Self

from typing_extensions import TypeAliasType

from fourfold.exercises.dice import Dice
from fourfold.exercises.judging.answers import Answer, as_letter
from fourfold.exercises.judging.feedback import Feedback, right, unreadable, wrong
from fourfold.exercises.kinds.arguments import checked_list, checked_text, refused
from fourfold.exercises.kinds.problem import Earlier, Problem
from fourfold.exercises.kinds.table import ShownTable

MOST_OPTIONS = 10


@dataclass(frozen=True)
class Option:
    """An option with a short and a long wording, so that its length does not give the answer away.

    Parameters
    ----------
    claim : str
        Words that can stand alone.
    ending : str, optional
        Words that can follow them. If there are any, either wording is given a full stop.
    reply : str, optional
        The feedback for a student who chooses it, in plain text.

    Examples
    --------
    >>> from fourfold import exercises
    >>> exercises.Option("McNemar's test", ", on the discordant pairs").wordings
    ("McNemar's test.", "McNemar's test, on the discordant pairs.")
    """

    claim: str
    ending: str = ""
    reply: str = ""

    def __post_init__(self) -> None:
        checked_text("An option", self.claim, may_be_empty=False)
        checked_text(f"The ending of {self.claim!r}", self.ending)
        checked_text(f"The feedback on {self.claim!r}", self.reply)

    @property
    def wordings(self) -> tuple[str, ...]:
        claim = " ".join(self.claim.split())  # A line break would end the list of options.
        return (f"{claim}.", f"{claim}{self.ending}.") if self.ending else (claim,)


Options = TypeAliasType("Options", Mapping[str, str] | Iterable[str | Option])


class Choice(Problem):
    """A problem whose answer is one of several options. Each seed puts them in its own order.

    Parameters
    ----------
    question : str
        In Markdown, as are the options and `hint`.
    answer : str or Option
        The right option.
    others : dict, or list of str or Option
        The other options. A dict maps each to its feedback, in plain text. Their order decides their letters.
    table : Table, ProblemTable or nested lists, optional
        Shown with the question.
    hint : str, optional
        A nudge towards the method.
    solution : str, optional
        Why the answer is right. By default that is the `reply` of its `Option`.
    also_right : list of str or Option, optional
        Those of `others` that earn the mark too.

    Attributes
    ----------
    question, table, hint, solution
        The problem as data. `table` is a `ProblemTable`, or None.
    options : mapping
        Each option's text, by its letter.
    replies : mapping
        Each option's feedback, by its letter.
    answer : str
        The right letter.
    right_letters : tuple of str
        That letter, and any others that earn the mark.

    Examples
    --------
    >>> from fourfold import exercises
    >>> choice = exercises.Choice("Which test suits paired data?", "McNemar's", ["Pearson's"])
    >>> dict(choice.options)
    {'a': "McNemar's", 'b': "Pearson's"}
    """

    instruction = 'Answer with a letter in quotes, such as `"a"`.'
    paper_instruction = "Answer with one letter."
    entry = "choice"
    replies: Mapping[str, str]
    right_letters: tuple[str, ...]
    _lettered: Mapping[str, Option]

    def __init__(
        self,
        question: str,
        answer: str | Option,
        others: Options,
        *,
        table: ShownTable | None = None,
        hint: str = "",
        solution: str = "",
        also_right: Options = (),
    ) -> None:
        self._correct, self._reason = _option(answer), checked_text("solution", solution)
        self._written = (self._correct, *_options("others", others))
        claims = [option.claim for option in self._written]
        if not 2 <= len(claims) <= MOST_OPTIONS:
            raise ValueError(f"A choice needs from 2 to {MOST_OPTIONS} options, not {len(claims)}.")
        shown = [option.wordings[0] for option in self._written]
        if repeated := [text for text in shown if shown.count(text) > 1]:
            raise ValueError(f"Two options are the same: {repeated[0]!r}.")
        self._also_right = {option.claim for option in _options("also_right", also_right)}
        if strangers := self._also_right.difference(claims[1:]):
            raise ValueError(f"also_right must name options that are in others, but has {min(strangers)!r}.")
        super().__init__(question, None, table=table, hint=hint, solution="")
        self._letter(self._written, shown)

    def dealt(self, dice: Dice) -> Self:
        order, dealt = dice.shuffled(self._written), copy(self)
        Choice._letter(dealt, order, _worded_fairly(dice, order, order.index(self._correct)))
        return dealt

    def _letter(self, order: Iterable[Option], wordings: Iterable[str]) -> None:
        """Set all that depends on the order. This is only for a choice that is still being made."""
        lettered = dict(zip(ascii_lowercase, order, strict=False))
        options = dict(zip(lettered, wordings, strict=True))
        answer = next(letter for letter, option in lettered.items() if option is self._correct)
        replies = {letter: option.reply for letter, option in lettered.items()}
        replies[answer] = self._reason or replies[answer]
        also_right = [letter for letter, option in lettered.items() if option.claim in self._also_right]
        stop = "" if options[answer].endswith((".", "?", "!")) else "."
        sentences = [f"**{answer}.** {options[answer]}{stop} {replies[answer]}"]
        sentences += [f"**{letter}** counts too. {replies[letter]}" for letter in also_right]
        vars(self).update(
            _lettered=lettered,
            _answer=answer,
            options=MappingProxyType(options),
            replies=MappingProxyType(replies),
            right_letters=(answer, *also_right),
            solution=" ".join(map(str.strip, sentences)),
        )

    def _judge(self, answer: Answer, earlier: Earlier) -> Feedback:
        letter = as_letter(answer)
        if letter not in self.options:
            return unreadable(f"Please answer with one of the letters {', '.join(self.options)}, in quotes.")
        if letter in self.right_letters:
            return right(self.replies[letter])
        return wrong(self.replies[letter], f"Chose “{self._lettered[letter].claim}”.")


def _option(given: Any) -> Option:
    if not isinstance(given, str | Option):
        raise refused("An option", "a text", given)
    return Option(given) if isinstance(given, str) else given


def _options(name: str, given: Any) -> list[Option]:
    if isinstance(given, Mapping):
        return [replace(_option(option), reply=reply) for option, reply in given.items()]
    return list(map(_option, checked_list(name, given, "a dict from each option to its feedback, or a list")))


def _worded_fairly(dice: Dice, options: list[Option], answer: int) -> tuple[str, ...]:
    """Add or omit endings so that the right option is as likely to be the longest as any other is."""
    by_rank = defaultdict(list)
    for texts in itertools.product(*(option.wordings for option in options)):
        lengths = sorted(map(len, texts))
        if lengths.count(len(texts[answer])) == 1:
            by_rank[lengths.index(len(texts[answer]))].append(texts)
    if not by_rank:  # However they are worded, another option is as long as the right one.
        return tuple(option.wordings[0] for option in options)
    return dice.choice(by_rank[dice.choice(sorted(by_rank))])
