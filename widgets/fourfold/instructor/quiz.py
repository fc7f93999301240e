"""Printable papers in several versions, and answer keys."""

from collections.abc import Sequence
from html import escape
from pathlib import Path

from fourfold.exercises import problem_set
from fourfold.exercises.choice import Choice
from fourfold.exercises.problem import Place, Problem
from fourfold.exercises.sets import problem_at, recipes, seed_text
from fourfold.instructor.output_folder import write_all
from fourfold.instructor.pages import from_markdown, page, table

MAX_VERSIONS = 1000


def chosen_problems(topics: Sequence[str], numbers: Sequence[int] | None) -> list[tuple[str, int]]:
    """Each question's topic and problem number. By default, all that can be done without a computer."""
    chosen = []
    for topic in dict.fromkeys(topics):
        available = dict(enumerate(recipes(topic), 1))
        if missing := [number for number in numbers or () if number not in available]:
            raise ValueError(f"{topic} has problems 1 to {len(available)}, but no problem {missing[0]}.")
        by_hand = [number for number, recipe in available.items() if not recipe.needs_computer]
        chosen += [(topic, number) for number in dict.fromkeys(numbers or by_hand)]
    return chosen


def write_quiz(chosen: list[tuple[str, int]], versions: int, seed: str, output: Path) -> None:
    if not 1 <= versions <= MAX_VERSIONS:
        raise ValueError(f"--versions must be from 1 to {MAX_VERSIONS:,}, not {versions}.")
    quiz = {version: _questions(chosen, f"{seed}-{version}") for version in range(1, versions + 1)}
    papers = {version: _paper(version, problems) for version, problems in quiz.items()}
    files = {
        f"paper-{version:0{len(str(versions))}}.html": page(f"Quiz, version {version}", paper)
        for version, paper in papers.items()
    }
    files |= {"all-papers.html": page("Quiz", "\n".join(papers.values())), "key.html": _key(quiz)}
    write_all(output, files, "quiz")


def _questions(chosen: list[tuple[str, int]], seed: str) -> list[Problem]:
    return [
        problem_at(Place(topic, number, seed_text(seed), recipes(topic)[number - 1]))
        for topic, number in chosen
    ]


def _paper(version: int, problems: list[Problem]) -> str:
    """It names no topic, which would give the test away. Each question has the version, for loose pages."""
    questions = "\n".join(
        f'<section class="question"><h2>Question {number} <small>Version {version}</small></h2>'
        f"{from_markdown(problem.question)}{_room_to_answer(problem)}</section>"
        for number, problem in enumerate(problems, 1)
    )
    return (
        f'<article class="paper"><h1>Quiz <span>Version {version}</span></h1>'
        '<p class="blanks"><span>Name</span> <span>Student ID</span></p>'
        "<p>Each question is worth one point.</p>"
        f"{questions}</article>"
    )


def _room_to_answer(problem: Problem) -> str:
    working = "" if isinstance(problem, Choice) else '<div class="working"></div>'
    return f'{working}<p class="reply"><em>{problem.paper_instruction}</em> <span></span></p>'


def _key(quiz: dict[int, list[Problem]]) -> str:
    parts = []
    for version, problems in quiz.items():
        rows = [
            [
                str(number),
                f"<strong>{_in_brief(problem)}</strong>",
                from_markdown(problem.solution()),
                f"<small>{problem.place.topic} {problem.place.number}</small>",
            ]
            for number, problem in enumerate(problems, 1)
        ]
        parts.append(
            f"<h2>Version {version} <small>seed {escape(problems[0].place.seed)}</small></h2>"
            + table(["Question", "Answer", "Solution", "Problem"], rows, "key")
        )
    return page("Quiz key", f"<h1>Key</h1>{''.join(parts)}")


def _in_brief(problem: Problem) -> str:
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
