"""A seed's problems."""

import unicodedata
from collections.abc import Mapping
from numbers import Integral
from pathlib import Path
from typing import Any

from fourfold.exercises.sets.catalogue import Catalogue, Topic
from fourfold.exercises.sets.definition import Definition
from fourfold.exercises.sets.exercise import AnswerSheet, Exercise
from fourfold.exercises.sets.outputs import IdOutput
from fourfold.exercises.sets.summary import Summary, summary_of


class ProblemSet(tuple[Exercise, ...]):
    """A tuple of problems. One can also be taken by its id, which stays the same if the set is reordered."""

    def __getitem__(self, key: Any) -> Any:
        if not isinstance(key, str):
            return super().__getitem__(key)
        by_id = {exercise.id: exercise for exercise in self}
        if key not in by_id:
            raise KeyError(f"This set has no problem {key}. Its ids are {', '.join(by_id)}.")
        return by_id[key]

    def ask_id(self) -> IdOutput:
        """Show a box for the student's ID. JupyterLab writes what is typed into this cell, as the seed.

        Returns
        -------
        IdOutput
            It shows when it ends the cell that makes the set.

        Examples
        --------
        >>> from fourfold import exercises
        >>> problems = exercises.problem_set("mcnemar", seed="s1234")
        >>> problems.ask_id()  # doctest: +ELLIPSIS
        These problems are for the ID in this cell...
        """
        self[0].sheet.has_id_box = True
        return IdOutput(self[0].sheet)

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
        return summary_of(self)


class CaseStudy(ProblemSet):
    """The steps of one whole analysis. `data` is the text of its file."""

    @property
    def data(self) -> str:
        return self[0].problem.data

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
        "review", for a mixed set, or "case_study", for the steps of one whole analysis. Or the name of a
        file in the `problems` folder of the course that the environment variable FOURFOLD_COURSE names.
    seed : int or str, default 0
        A whole number or a text, such as a student ID. 7 and "7" are the same seed.

    Returns
    -------
    ProblemSet
        A tuple of problems, with `ask_id()` and `summary()`. Take one by its place or by its id. Each has
        `prompt`, `ask()`, `check(answer)`, `hint()`, `solution()`, `answer`, `id`, `title`, `lesson` and
        `section`, and the attributes of its kind, such as `Number`. A case study also has `data`, the text of
        its CSV file, and `save(path)`.

    Examples
    --------
    >>> from fourfold import exercises
    >>> problems = exercises.problem_set("mcnemar", seed="s1234")
    >>> problems[0].lesson
    '04_mcnemar'
    """
    return drawn_set(Catalogue.named().definitions(topic), seed_text(seed))


def drawn_set(definitions: Mapping[str, Definition], seed: str) -> ProblemSet:
    first, *_ = definitions.values()
    sheet = AnswerSheet(first.topic, seed, {id: x.draw(seed) for id, x in definitions.items()})
    exercises = [Exercise(x, number, sheet) for number, x in enumerate(definitions.values(), 1)]
    return CaseStudy(exercises) if exercises[0].problem.data else ProblemSet(exercises)


def seed_text(seed: object) -> str:
    if isinstance(seed, bool) or not isinstance(seed, Integral | str):
        raise ValueError(f"seed must be a whole number or a text, not {seed!r}.")
    return unicodedata.normalize("NFC", str(seed).strip())
