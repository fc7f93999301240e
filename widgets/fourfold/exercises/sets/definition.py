"""A problem as its author writes it: a function from dice to a problem, with a title."""

import inspect
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from types import ModuleType
from typing import Any

from typing_extensions import TypeAliasType

from fourfold.exercises.dice import MOST_DRAWS, Dice
from fourfold.exercises.kinds.arguments import checked_text, refused
from fourfold.exercises.kinds.problem import Problem
from fourfold.exercises.sets.released import released_number

Make = TypeAliasType("Make", Callable[[Dice], Problem | None])
Decorator = TypeAliasType("Decorator", Callable[[Make], Make])
REGISTER = "__fourfold_problems__"  # Where a file's definitions gather, among its own names.


class ProblemError(ValueError):
    """An author's code failed. `cause` says how, and the whole message says where."""

    def __init__(self, where: str, cause: str) -> None:
        super().__init__(f"{where}: {cause}")
        self.where, self.cause = where, cause


@dataclass(frozen=True)
class Definition:
    """The arguments of `problem`, and its function. The catalogue supplies the last two fields."""

    make: Make
    id: str
    file: str
    line: int
    title: str
    lesson: str = ""
    section: str = ""
    needs_computer: bool = False
    same_for_all: bool = False
    topic: str = ""  # The name of the set.
    lesson_is_dropped: bool = False

    def draw(self, seed: str) -> Problem:
        dice = self.dice(seed)
        with self.blamed():
            return drawn(dice, lambda: self.make(dice)).dealt(dice)

    def dice(self, seed: str) -> Dice:
        return Dice(f"{self.topic}\n{released_number(self.topic, self.id) or self.id}\n{seed}", seed)

    def where(self, line: int | None = None) -> str:
        return f"{self.file}, line {line or self.line}, in {self.id}"

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Put any failure down to this problem, and to the last line of its file that ran."""
        try:
            yield
        except (Exception, SystemExit) as error:
            raise ProblemError(self.where(last_line_in(self.file, error)), described(error)) from error


def problem(
    title: str,
    *,
    lesson: str = "",
    section: str = "",
    needs_computer: bool = False,
    same_for_all: bool = False,
) -> Decorator:
    """Make the function below a problem of its file's set. The function's name is the problem's id.

    The function takes `dice`, and returns a `Number`, a `Choice`, a `BuildTable` or a `Paragraph`, or None to
    be called again for other numbers. The dice depend only on the set's name, the id and the seed. They offer
    `between(low, high)`, `choice(items)`, `shuffled(items)`, `counts(rows, columns, low, high)` and
    `until(draw, suits)`.

    Parameters
    ----------
    title : str
        For the report and the feedback pages. Students do not see it while they work.
    lesson : str, optional
        The notebook that teaches it, such as "06_odds_ratio".
    section : str, optional
        The heading in that notebook.
    needs_computer : bool, default False
        Whether a calculator and printed tables are not enough. If so, a paper leaves it out by default.
    same_for_all : bool, default False
        Whether every student is meant to get the same numbers, so that `fourfold check` need not say so.

    Returns
    -------
    decorator
        It leaves the function as it is.

    Examples
    --------
    >>> from fourfold import exercises
    >>> @exercises.problem("Odds from a risk")
    ... def lame(dice):
    ...     a = dice.between(11, 49)
    ...     return exercises.Number(f"Of 80 sheep, {a} are lame. Find the odds.", a / (80 - a))
    """
    if callable(title):
        raise ValueError('@problem needs a title, as in @problem("Odds from a risk").')
    title = checked_text("title", title, may_be_empty=False)
    lesson, section = checked_text("lesson", lesson), checked_text("section", section)

    def register(make: Make) -> Make:
        function = inspect.unwrap(make)
        if not inspect.isfunction(function) or not function.__name__.isidentifier():
            raise refused("What follows @problem", "a function made with def", make)
        file, line = function.__code__.co_filename, function.__code__.co_firstlineno
        definition = Definition(
            make, function.__name__, file, line, title, lesson, section, needs_computer, same_for_all
        )
        _names_of_the_running_file().setdefault(REGISTER, []).append(definition)
        return make

    return register


def _names_of_the_running_file() -> dict[str, Any]:
    """A problem belongs to the file that is being loaded, even if its function was written in another."""
    frames = (frame for frame, _ in traceback.walk_stack(inspect.currentframe()))
    return next((frame.f_globals for frame in frames if frame.f_code.co_name == "<module>"), {})


def definitions_in(module: ModuleType) -> list[Definition]:
    return vars(module).get(REGISTER, [])


def drawn(dice: Dice, draw: Callable[[], Problem | None]) -> Problem:
    """Draw again until the numbers suit the question."""
    for _ in range(MOST_DRAWS):
        throws, made = dice.throws, draw()
        if made is None:
            reason = "it returned None. Does it end with return, and can its conditions be met?"
        elif not isinstance(made, Problem):
            raise refused("What it returns", "a Number, a Choice, a BuildTable or a Paragraph", made)
        elif (unsuitable := made.reason_to_draw_again()) is None:
            return made
        else:
            reason = f"{unsuitable}."
        if dice.throws == throws:
            raise ValueError(f"It threw no dice, so drawing again cannot help, but {reason}")
    raise ValueError(f"None of {MOST_DRAWS:,} draws gave a problem. On the last, {reason}")


def last_line_in(file: str, error: BaseException) -> int | None:
    if isinstance(error, SyntaxError) and error.filename == file:
        return error.lineno
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file]
    return lines[-1] if lines else None


def described(error: BaseException) -> str:
    """A plain ValueError is most often one of our own, whose message needs no heading."""
    if isinstance(error, ModuleNotFoundError) and str(error.name).startswith("_"):
        return f"{error}. Import a helper file with a dot, as in: from ._helpers import flock"
    return str(error) if type(error) is ValueError else f"{type(error).__name__}: {error}"
