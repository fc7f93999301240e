"""Printable papers in several versions, and answer keys."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from fourfold.exercises import problem_set
from fourfold.exercises.kinds.choice import Choice
from fourfold.exercises.kinds.problem import Place, Problem
from fourfold.exercises.sets import CASE_STUDY, problem_at, recipes, seed_text
from fourfold.instructor.output_folder import write_all
from fourfold.instructor.pages import render
from fourfold.instructor.printed_tables import chi_square_table, normal_table

MAX_VERSIONS = 1000


def chosen_problems(topics: Sequence[str], numbers: Sequence[int] | None) -> list[tuple[str, int]]:
    """Each question's topic and problem number. By default, all that can be done without a computer."""
    chosen = []
    for topic in dict.fromkeys(topics):
        if topic == CASE_STUDY:
            raise ValueError("A case study needs its file and a computer, so it cannot be set on paper.")
        available = dict(enumerate(recipes(topic), 1))
        if missing := [number for number in numbers or () if number not in available]:
            raise ValueError(f"{topic} has problems 1 to {len(available)}, but no problem {missing[0]}.")
        need_no_computer = [number for number, recipe in available.items() if not recipe.needs_computer]
        chosen += [(topic, number) for number in dict.fromkeys(numbers or need_no_computer)]
    return chosen


def write_quiz(chosen: list[tuple[str, int]], versions: int, seed: str, output: Path) -> list[str]:
    """Returns the names of an earlier quiz's papers that this one has removed."""
    if not 1 <= versions <= MAX_VERSIONS:
        raise ValueError(f"--versions must be from 1 to {MAX_VERSIONS:,}, not {versions}.")
    quiz = {version: _questions(chosen, f"{seed}-{version}") for version in range(1, versions + 1)}
    papers = partial(
        render,
        "papers.html",
        needs_working=lambda problem: not isinstance(problem, Choice),
        tables=[normal_table(), chi_square_table()],
    )
    files = {
        f"paper-{version:0{len(str(versions))}}.html": papers(
            title=f"Quiz, version {version}", quiz={version: problems}
        )
        for version, problems in quiz.items()
    }
    files["all-papers.html"] = papers(title="Quiz", quiz=quiz)
    files["key.html"] = render("key.html", quiz=quiz, short_answer=_short_answer)
    return write_all(output, files, "quiz")


def _questions(chosen: list[tuple[str, int]], seed: str) -> list[Problem]:
    return [
        problem_at(Place(topic, number, seed_text(seed), recipes(topic)[number - 1]))
        for topic, number in chosen
    ]


def _short_answer(problem: Problem) -> str:
    if isinstance(problem.answer, list):
        return "Any table that fits"
    return (
        f"{problem.answer:#.3g}".rstrip(".").replace("-", "−")
        if isinstance(problem.answer, float)
        else str(problem.answer)
    )


def answer_key(topic: str, seed: str) -> str:
    """One seed's problems with their solutions, as Markdown."""
    parts = [f"{problem.prompt}\n\n*Solution.* {problem.solution()}" for problem in problem_set(topic, seed)]
    return f"# Answer key: `{topic}`\n\n    seed: {seed!r}\n\n" + "\n\n---\n\n".join(parts)
