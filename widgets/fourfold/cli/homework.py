"""The commands that work on problems and hand-ins."""

import argparse
from typing import TYPE_CHECKING

from fourfold.formatting.text import by_number, comma_list

if TYPE_CHECKING:
    from fourfold.exercises.sets.catalogue import Catalogue


def _catalogue(arguments: argparse.Namespace) -> "Catalogue":
    from fourfold.exercises.sets.catalogue import Catalogue

    return Catalogue.named(arguments.course)


def check(arguments: argparse.Namespace) -> int:
    from fourfold.instructor.checking import SEEDS, check_sets

    catalogue = _catalogue(arguments)
    findings = check_sets(catalogue, arguments.sets)
    totals = [f"Problems tried on {len(SEEDS)} seeds: {findings.problems}."]
    if catalogue.course.folder and not arguments.sets:
        from fourfold.instructor.course_checks import check_course

        check_course(catalogue, findings, on_running=lambda lesson: print(f"Running {lesson}", flush=True))
        print()
        findings.faults[:] = [f"Fault: {fault}" for fault in findings.faults]
        totals.append(f"Lessons run: {len(catalogue.course.lessons)}. Warnings: {len(findings.warnings)}.")
    for finding in (*(f"Warning: {warning}" for warning in findings.warnings), *findings.faults):
        print(finding, end="\n\n")
    print(*totals, f"Faults found: {len(findings.faults)}.")
    return 1 if findings.faults else 0


def key(arguments: argparse.Namespace, parser: argparse.ArgumentParser) -> None:
    from fourfold.instructor.output_folder import write_all
    from fourfold.instructor.quiz import answer_key

    topic, seeds, output = arguments.topic, arguments.seed or [], arguments.output
    if topic is None and len(seeds) < 2:
        parser.error("key needs a topic, such as mcnemar")
    topic = seeds.pop() if topic is None else topic  # In `key --seed 7 mcnemar`, --seed has taken the topic.
    catalogue = _catalogue(arguments)
    text = "\n\n".join(answer_key(catalogue, topic, seed) for seed in seeds or ["0"])
    if output is None:
        print(text)
    else:
        path = output.expanduser()
        replaces = path.exists()
        write_all(path.parent, {path.name: f"{text}\n"}, "key", job=path.name)
        print(f"The key is in {output}{', in place of the earlier key' if replaces else ''}.")


def mark(arguments: argparse.Namespace) -> None:
    from fourfold.instructor.homework.assignment import Assignment
    from fourfold.instructor.homework.command import mark_class

    numbers = tuple(sorted(set[int]().union(*arguments.problems)))
    assignment = Assignment(arguments.topic, numbers, _catalogue(arguments))
    results = mark_class(
        arguments.handins.expanduser(),
        arguments.output.expanduser(),
        assignment,
        arguments.names,
        arguments.gradebook and arguments.gradebook.expanduser(),
        arguments.column,
        arguments.maximum,
    )
    marked = results.everyone
    scored, remarked = sum(bool(one.marks) for one in marked), sum(bool(one.remarks) for one in marked)
    on = f", on {by_number('problem', assignment.problems)}" if assignment.problems else ""
    print(
        f"Marked {scored} of {len(marked)} files{on}. Files with remarks: {remarked}.",
        *results.sentences,
        sep="\n",
    )
    if marked and not scored:
        print(f"{marked[0].file}: {' '.join(marked[0].remarks)}")
    for heading, items in results.lists.items():
        print(f"{heading}:", *items, sep="\n  ")
    print(f"Open {arguments.output / 'report.html'}. Beside it are gradebook.csv and the folder of feedback.")
    for step in results.steps:
        print(f"\n{step}")


def quiz(arguments: argparse.Namespace) -> None:
    from fourfold.instructor.quiz import chosen_problems, write_quiz

    numbers = [number for part in arguments.problems for number in part]
    chosen = chosen_problems(_catalogue(arguments), arguments.topics, numbers)
    removed = write_quiz(chosen, arguments.versions, arguments.seed, arguments.output.expanduser())
    print(f"Versions: {arguments.versions}. Questions on each: {len(chosen)}.")
    if removed:
        print(f"The last run's other papers were removed: {comma_list(removed)}")
    print(f"Print {arguments.output / 'all-papers.html'} from a browser. The answers are in key.html.")
