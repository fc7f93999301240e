"""Trying each problem on many seeds, to find an author's slips before a student does."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from fourfold.data.table import Table
from fourfold.exercises import BuildTable, Number
from fourfold.exercises.judging.closeness import written
from fourfold.exercises.kinds.problem import Problem
from fourfold.exercises.sets.catalogue import Catalogue, SetError
from fourfold.exercises.sets.definition import Definition, ProblemError, drawn
from fourfold.formatting.text import quoted

SEEDS = tuple(map(str, range(1, 201)))
DRAWN_TWICE = 10  # The seeds that are drawn again, to see that they give the same.
# A draw that cannot succeed takes thousands of tries, so a problem that never works is given up early.
MOST_FAILURES_AT_FIRST = 3
IF_MEANT = "If that is intended, give @problem fixed=True."


@dataclass(frozen=True)
class Findings:
    """Each of the `faults` names its file and its function."""

    problems: int
    faults: list[str]


def check_sets(catalogue: Catalogue, topics: Sequence[str]) -> Findings:
    """By default, every set of the course."""
    if not topics and catalogue.folder is None:
        raise ValueError("Name the folder of the course to check, with --course.")
    if not topics and not catalogue.files:
        raise ValueError(f"There is nothing to check: {catalogue.folder} has no set, such as sheep.py.")
    definitions, faults = list[Definition](), []
    for topic in dict.fromkeys(topics or catalogue.files):
        try:
            definitions += catalogue.definitions(topic).values()
        except SetError as error:
            faults.append(str(error))
    return Findings(len(definitions), faults + [fault for x in definitions for fault in faults_of(x)])


def faults_of(definition: Definition) -> list[str]:
    problems: dict[str, Problem] = {}
    found = defaultdict(list)  # Faults that differ only in their numbers go together.
    for tried, seed in enumerate(SEEDS, 1):
        try:
            problem = definition.draw(seed)
            with definition.blamed():
                faults = [(definition.where(), cause) for cause in _faults_in(problem)]
            problems[seed] = problem
            if tried <= DRAWN_TWICE and _facts(definition.draw(seed)) != _facts(problem):
                cause = "One seed gives different problems. Take every random choice from dice."
                faults.append((definition.where(), cause))
        except ProblemError as error:
            faults = [(error.where, error.cause)]
        for where, cause in faults:
            found[where, re.sub(r"[-−]?\d[\d.e-]*", "", cause)].append((seed, cause))
        if not problems and tried == MOST_FAILURES_AT_FIRST:
            break
    reports = []
    for (where, _), cases in found.items():
        seed, cause = cases[0]
        reports.append(f"{where}: {cause}\n  That is seed {seed}. Seeds like it: {len(cases)} of {tried}.")
    if len(problems) > 1 and (cause := _lack_of_variety(definition, problems)):
        reports.append(f"{definition.where()}: {cause}")
    return reports


def _faults_in(problem: Problem) -> Iterator[str]:
    if isinstance(problem, BuildTable):
        problem.fault_in(Table(np.ones(problem.shape, dtype=int)))  # The instruction shows this table.
    if not problem.is_scored:
        return
    keys = [problem.answer, problem.short_answer] if isinstance(problem, Number) else [problem.answer]
    for key in keys:
        if not (feedback := problem.judge(problem.as_recorded(key))).correct:
            yield f"check refuses the key's own answer, {key}. It says: {feedback.remark}"
            break
    if isinstance(problem, Number):
        for remark, value in problem.main_mistakes.items():
            if any(problem.judge(given).correct for given in (value, float(f"{value:.3g}"))):
                yield (
                    f"The mistake {quoted(remark, 80)} cannot be told from the answer: it gives "
                    f"{written(value)}, which earns the mark, as the answer is {written(problem.answer)}. "
                    "Correct it or, if only some numbers do this, give Number gap=0.01 to draw others."
                )


def _facts(problem: Problem) -> tuple[str, str]:
    return problem.markdown, repr(problem.answer)


def _lack_of_variety(definition: Definition, problems: dict[str, Problem]) -> str:
    seed, first = next(iter(problems.items()))
    texts = {
        (x.question, x.table and x.table.caption + x.table.markdown, *sorted(x.options.values()))
        for x in problems.values()
    }
    answers = {repr(x.answer) for x in problems.values()}
    if isinstance(first, Number) and len(texts) == 1 < len(answers):
        return 'Its answer varies, but its question never does. Is the f missing from f"…"?'
    if definition.fixed:
        return ""
    has_numbers = isinstance(first, Number | BuildTable) or first.table or _throws_dice(definition, seed)
    if len(texts) == 1 and has_numbers:
        return f"Its numbers never vary, so every student gets the same. Draw them with dice. {IF_MEANT}"
    if isinstance(first, Number) and len(answers) == 1:
        return f"Its numbers vary, but its answer never does: it is always {first.short_answer}. {IF_MEANT}"
    return ""


def _throws_dice(definition: Definition, seed: str) -> bool:
    """Other than to put its options in order."""
    dice = definition.dice(seed)
    drawn(dice, lambda: definition.make(dice))
    return dice.throws > 0
