"""Marking a class, from the hand-ins to the folder of results."""

from pathlib import Path

from tqdm import tqdm

from fourfold.instructor.homework.feedback_pages import feedback_pages
from fourfold.instructor.homework.gradebook import gradebook
from fourfold.instructor.homework.handins import opened
from fourfold.instructor.homework.marking import Marked, mark, remark_on_repeats
from fourfold.instructor.homework.report import report
from fourfold.instructor.output_folder import write_all


def mark_class(source: Path, output: Path) -> list[Marked]:
    if output.resolve() == source.resolve():
        raise ValueError(
            "--output must be another folder than the hand-ins', or its files would be marked too."
        )
    with opened(source, ignored=output) as handins:
        everyone = [mark(handin) for handin in tqdm(handins, desc="Marking", unit=" files")]
    remark_on_repeats(everyone)
    feedback = {f"feedback/{name}": text for name, text in feedback_pages(everyone).items()}
    write_all(
        output, {"gradebook.csv": gradebook(everyone), "report.html": report(everyone), **feedback}, "mark"
    )
    return everyone
