"""A problem whose answer is one of four lettered options."""

import itertools
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from string import ascii_lowercase

from fourfold.exercises.dice import Dice
from fourfold.exercises.judging.answers import Answer, as_letter
from fourfold.exercises.judging.feedback import Feedback, right, unreadable, wrong
from fourfold.exercises.kinds.problem import Problem


@dataclass(frozen=True)
class Option:
    """`claim` can stand alone, and `ending` can follow it. `reply` is for the student who chooses it."""

    claim: str
    ending: str
    reply: str

    def wordings(self) -> tuple[str, str]:
        return f"{self.claim}.", f"{self.claim}{self.ending}."


class Choice(Problem):
    """The order of `others` decides their letters, which saved answers rely on.

    Those of them that are `also_right` earn the mark too.
    """

    instruction = 'Answer with a letter in quotes, such as `"a"`.'
    paper_instruction = "Answer with one letter."

    def __init__(
        self,
        dice: Dice,
        question: str,
        correct: Option,
        others: Sequence[Option],
        hint: str,
        also_right: Sequence[Option] = (),
    ) -> None:
        self._options = dict(zip(ascii_lowercase, dice.shuffled([correct, *others]), strict=False))
        answer = next(letter for letter, option in self._options.items() if option is correct)
        wordings = _worded_fairly(dice, self._options, answer)
        listing = "\n".join(f"- **{letter}.** {text}" for letter, text in wordings.items())
        self._also_right = [letter for letter, option in self._options.items() if option in also_right]
        solution = f"**{answer}.** {wordings[answer]} {correct.reply}"
        solution += "".join(f" **{x}** counts too. {self._options[x].reply}" for x in self._also_right)
        super().__init__(f"{question}\n\n{listing}", answer, hint, solution)

    def _judge(self, answer: Answer) -> Feedback:
        letter = as_letter(answer)
        if letter not in self._options:
            return unreadable(f"Please answer with one of the letters {', '.join(self._options)}, in quotes.")
        option = self._options[letter]
        if letter in (self.answer, *self._also_right):
            return right(option.reply)
        return wrong(option.reply, f"Chose “{option.claim}”.")


def _worded_fairly(dice: Dice, options: Mapping[str, Option], answer: str) -> dict[str, str]:
    """Add or omit endings so that the right option is as likely to be the longest as any other is."""
    by_rank = defaultdict(list)
    for texts in itertools.product(*(option.wordings() for option in options.values())):
        wordings = dict(zip(options, texts, strict=True))
        lengths = sorted(map(len, texts))
        if lengths.count(len(wordings[answer])) == 1:
            by_rank[lengths.index(len(wordings[answer]))].append(wordings)
    return dice.choice(by_rank[dice.choice(sorted(by_rank))])


def by_case(dice: Dice, question: str, options: Sequence[Option], case: int, why: str, hint: str) -> Choice:
    """A choice in which the study decides: `options[case]` is right, for the reason `why`.

    Each option's own reply says when it would be right, and so suits any study for which it is not.
    """
    correct = Option(options[case].claim, options[case].ending, why)
    return Choice(dice, question, correct, [option for k, option in enumerate(options) if k != case], hint)
