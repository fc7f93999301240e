"""Printable papers in several versions, and answer keys."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from fourfold.exercises.sets.catalogue import Catalogue
from fourfold.exercises.sets.definition import Definition
from fourfold.exercises.sets.problem_set import drawn_set, seed_text
from fourfold.instructor.output_folder import write_all
from fourfold.instructor.pages import render
from fourfold.instructor.printed_tables import chi_square_table, normal_table

MAX_VERSIONS = 1000


def chosen_problems(
    catalogue: Catalogue, topics: Sequence[str], numbers: Sequence[int]
) -> dict[Definition, int]:
    """Each question, with its number in its set. By default, all that can be done without a computer."""
    chosen: dict[Definition, int] = {}
    for topic in topics:
        available = dict(enumerate(catalogue.definitions(topic).values(), 1))
        if topic == "case_study":
            raise ValueError("A case study needs its file and a computer, so it cannot be set on paper.")
        if missing := [number for number in numbers if number not in available]:
            raise ValueError(f"{topic} has problems 1 to {len(available)}, but no problem {missing[0]}.")
        need_no_computer = [number for number, x in available.items() if not x.needs_computer]
        chosen |= {available[number]: number for number in numbers or need_no_computer}
    if not chosen:
        raise ValueError("Every one of those problems needs a computer. To set some anyway, use --problems.")
    return chosen


def write_quiz(chosen: dict[Definition, int], versions: int, seed: str, output: Path) -> list[str]:
    """Returns the names of an earlier quiz's papers that this one has removed."""
    if not 1 <= versions <= MAX_VERSIONS:
        raise ValueError(f"--versions must be from 1 to {MAX_VERSIONS:,}, not {versions}.")
    seeds = {version: seed_text(f"{seed}-{version}") for version in range(1, versions + 1)}
    quiz = {version: {x: x.draw(seed) for x in chosen} for version, seed in seeds.items()}
    papers = partial(render, "papers.html", tables=[normal_table(), chi_square_table()])
    files = {
        f"paper-{version:0{len(str(versions))}}.html": papers(
            title=f"Quiz, version {version}", quiz={version: problems}
        )
        for version, problems in quiz.items()
    }
    files["all-papers.html"] = papers(title="Quiz", quiz=quiz)
    files["key.html"] = render("key.html", quiz=quiz, seeds=seeds, numbers=chosen)
    return write_all(output, files, "quiz")


def answer_key(catalogue: Catalogue, topic: str, seed: str) -> str:
    """One seed's problems with their solutions, as Markdown."""
    exercises = drawn_set(catalogue.definitions(topic), seed_text(seed))
    parts = [f"{exercise.prompt}\n\n*Solution.* {exercise.solution()}" for exercise in exercises]
    return f"# Answer key: `{topic}`\n\n    seed: {seed!r}\n\n" + "\n\n---\n\n".join(parts)
