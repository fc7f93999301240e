"""A seed's problems, and the summary of how the student stands with them."""

import unicodedata
from dataclasses import dataclass
from html import escape
from importlib import import_module
from numbers import Integral
from pathlib import Path
from typing import Literal, get_args

from fourfold.exercises.dice import Dice
from fourfold.exercises.judging.feedback import Outcome
from fourfold.exercises.judging.receipt import SEED_BANNER, SEED_REMINDER, is_placeholder
from fourfold.exercises.kinds.problem import Place, Problem, Recipe, drawn
from fourfold.exercises.topics.case_study.cases import case_for
from fourfold.formatting.html import without_maths
from fourfold.formatting.text import by_number
from fourfold.stats.core.options import check_choice

LessonTopic = Literal[
    "fisher_exact",
    "two_sample_z",
    "chi_square",
    "mcnemar",
    "marginal_homogeneity",
    "odds_ratio",
    "incomplete_pairs",
    "bivariate_binomial",
    "logistic",
]
Topic = Literal[LessonTopic, "review", "case_study"]
TOPICS: tuple[LessonTopic, ...] = get_args(LessonTopic)
SETS: tuple[Topic, ...] = get_args(Topic)
CASE_STUDY: Topic = "case_study"

STANDINGS = {
    Outcome.RIGHT: "Right",
    Outcome.WRONG: "Not right yet",
    Outcome.UNREADABLE: "Could not be read",
    Outcome.BLANK: "Not answered",
    Outcome.RECORDED: "Recorded, but not scored",
    None: "Not checked since the seed's cell last ran",
}
RUN_AGAIN = (
    "Any answers that you typed are still in their cells. To count them here, choose Run ▸ Run All Cells."
)
HANDING_IN = (
    "To hand in: keep each answer in its check cell, choose Run ▸ Run All Cells, and save. Then send the "
    ".ipynb file as your instructor asks. If the course runs on a website, get the file with "
    "File ▸ Download. A problem earns nothing if your code reads its .answer."
)


@dataclass(frozen=True, repr=False)
class Summary:
    """Its text ends with a receipt for each answer, in case a check's own output was not shown."""

    seed_is_unchanged: bool
    heading: str
    standings: tuple[str, ...]
    advice: tuple[str, ...]
    receipts: tuple[str, ...]

    def __repr__(self) -> str:
        warning = SEED_REMINDER if self.seed_is_unchanged else ""
        lines = (warning, self.heading, *self.standings, *self.advice, *self.receipts)
        return "\n".join(filter(None, lines))

    def _repr_html_(self) -> str:
        warning = SEED_BANNER if self.seed_is_unchanged else ""
        standings = "".join(f"<li>{escape(line)}</li>" for line in self.standings)
        advice = "".join(f"<p>{escape(line)}</p>" for line in self.advice)
        heading = f"<p><strong>{escape(self.heading)}</strong></p>"
        return without_maths(f"{warning}{heading}<ul>{standings}</ul>{advice}")


class ProblemSet(tuple[Problem, ...]):
    def summary(self) -> Summary:
        """What is right and what is left, by each problem's latest check, and how to hand in.

        Returns
        -------
        Summary
            A report, which shows when it ends a cell. `heading` gives the score once every problem is
            checked, and `standings` says how each stands.

        Examples
        --------
        >>> from fourfold import exercises
        >>> exercises.problem_set("mcnemar", seed="s1234").summary().heading
        'Seed “s1234”: not all checked yet.'
        """
        seed = self[0].place.seed
        for problem in self:  # A step's verdict may depend on earlier ones, which may have changed since.
            if problem.latest is not None and problem.latest.receipt:
                problem.check(problem.latest.receipt.answer)
        numbers: dict[Outcome | None, list[int]] = {outcome: [] for outcome in STANDINGS}
        for problem in self:
            numbers[None if problem.latest is None else problem.latest.outcome].append(problem.place.number)
        unchecked = bool(numbers[None])
        scored = sum(problem.place.recipe.scored for problem in self)
        count = "not all checked yet" if unchecked else f"{len(numbers[Outcome.RIGHT])} of {scored} right"
        checks = [problem.latest for problem in self if problem.latest is not None]
        return Summary(
            seed_is_unchanged=is_placeholder(seed),
            heading=f"Seed “{seed}”: {count}.",
            standings=tuple(
                f"{STANDINGS[key]}: {by_number('problem', found)}." for key, found in numbers.items() if found
            ),
            advice=(RUN_AGAIN, HANDING_IN) if unchecked else (HANDING_IN,),
            receipts=tuple(str(check.receipt) for check in checks if check.receipt),
        )


class CaseStudy(ProblemSet):
    """The steps of one whole analysis. `data` is the text of its file."""

    @property
    def data(self) -> str:
        return case_for(self[0].place.seed).file.text

    def save(self, path: str | Path = "case_study.csv") -> Path:
        """Write the file, for R or a spreadsheet. Another file of that name is never replaced.

        Parameters
        ----------
        path : str or Path, default "case_study.csv"
            Where to write it. By default, that is beside the notebook.

        Returns
        -------
        Path
            The file that holds the data.

        Examples
        --------
        >>> from fourfold import exercises
        >>> exercises.problem_set("case_study", seed="s1234").save("mine.csv")  # doctest: +SKIP
        PosixPath('mine.csv')
        """
        file, content = Path(path).expanduser(), self.data.encode()
        if file.exists() and file.read_bytes() != content:
            raise FileExistsError(
                f"{file} holds something else, such as your edits or another seed's data, so it was left as "
                'it is. Give another name, as in save("fresh.csv").'
            )
        file.write_bytes(content)
        return file


def problem_set(topic: Topic | str, seed: int | str = 0) -> ProblemSet:
    """The problems on `topic`, with numbers that depend on `seed` alone.

    Parameters
    ----------
    topic : str
        The name of a lesson: "fisher_exact", "two_sample_z", "chi_square", "mcnemar",
        "marginal_homogeneity", "odds_ratio", "incomplete_pairs", "bivariate_binomial" or "logistic". Or
        "review", for a mixed set, or "case_study", for the steps of one whole analysis.
    seed : int or str, default 0
        A whole number or a text, such as a student ID. 7 and "7" are the same seed.

    Returns
    -------
    ProblemSet
        A tuple of problems, with a `summary()`. Each problem has `prompt`, `check(answer)`, `hint()`,
        `solution()`, `answer`, `lesson` and `section`. A case study also has `data`, the text of its CSV
        file, and `save(path)`.

    Examples
    --------
    >>> from fourfold import exercises
    >>> problems = exercises.problem_set("mcnemar", seed="s1234")
    >>> problems[0].lesson
    '04_mcnemar'
    """
    problems = first_problems(topic, seed_text(seed), len(recipes(topic)))
    return CaseStudy(problems) if topic == CASE_STUDY else ProblemSet(problems)


def first_problems(topic: str, seed: str, count: int) -> list[Problem]:
    problems: list[Problem] = []
    for number, recipe in enumerate(recipes(topic)[:count], 1):
        problem = problem_at(Place(topic, number, seed, recipe))
        problem.earlier = tuple(problems)
        problems.append(problem)
    return problems


def recipes(topic: str) -> tuple[Recipe, ...]:
    check_choice("topic", topic, SETS)
    return import_module(f"fourfold.exercises.topics.{topic}").PROBLEMS


def seed_text(seed: object) -> str:
    if isinstance(seed, bool) or not isinstance(seed, Integral | str):
        raise ValueError(f"seed must be a whole number or a text, not {seed!r}.")
    return unicodedata.normalize("NFC", str(seed).strip())


def problem_at(place: Place) -> Problem:
    dice = Dice(f"{place.topic}\n{place.number}\n{place.seed}", place.seed)
    problem = drawn(lambda: place.recipe.make(dice), screened=not place.recipe.real)
    problem.put_at(place)
    return problem
