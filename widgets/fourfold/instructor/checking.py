"""Trying each problem on many seeds, to find an author's slips before a student does."""

import inspect
import re
import sys
import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from types import FrameType
from typing import Any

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
MOST_SECONDS = 30.0  # To load one file, or to try one seed.
_MATHS_OR_CODE = re.compile(r"\$[^$]*\$|`[^`]*`")
_PLACEHOLDER = re.compile(r"(?<![\w^}])\{([A-Za-z_]\w*)[^{},]*\}")
IF_MEANT = "If that is intended, give @problem same_for_all=True."


@dataclass(frozen=True)
class Findings:
    """Each finding names its file. A fault must be mended, whereas a warning may be of something intended."""

    problems: int = 0
    faults: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


class Timeout(SystemExit):
    """Not an Exception, which an endless loop might catch."""


@contextmanager
def _time_limit(folder: Path | None) -> Iterator[None]:
    """Stop the code of that folder's files. Unlike a signal, a trace function works on every system."""
    deadline, usual_trace = time.monotonic() + MOST_SECONDS, sys.gettrace()

    def trace(frame: FrameType, *_: object) -> Any:
        if not frame.f_code.co_filename.startswith(prefix):
            return None
        if time.monotonic() > deadline:
            raise Timeout(f"It was still running after {MOST_SECONDS:g} seconds. Can its loop ever end?")
        return trace

    prefix = str(folder)
    sys.settrace(trace if folder else usual_trace)
    try:
        yield
    finally:
        sys.settrace(usual_trace)


def check_sets(catalogue: Catalogue, topics: Sequence[str]) -> Findings:
    """By default, every set of the course."""
    if not topics and catalogue.folder is None:
        raise ValueError("Name the folder of the course to check, with --course.")
    if not topics and not catalogue.files and not catalogue.course.folder:
        raise ValueError(
            f"There is nothing to check: {catalogue.folder} has no set, such as sheep.py. --course names "
            "the folder that holds the folder problems."
        )
    definitions, faults = list[Definition](), []
    for topic in dict.fromkeys(topics or catalogue.files):
        try:
            with _time_limit(catalogue.folder):
                definitions += catalogue.definitions(topic).values()
        except SetError as error:
            faults.append(str(error))
    faults += [fault for x in definitions for fault in faults_of(x, catalogue.folder)]
    return Findings(len(definitions), faults)


def faults_of(definition: Definition, folder: Path | None = None) -> list[str]:
    """Code in a course's `folder` has a time limit."""
    problems: dict[str, Problem] = {}
    found = defaultdict(list)  # Faults that differ only in their numbers go together.
    is_random = is_endless = False
    for tried, seed in enumerate(SEEDS, 1):
        try:
            with _time_limit(folder):
                problem = definition.draw(seed)
                with definition.blamed():
                    causes = [*_faults_in(problem), *_unfilled_text(definition, problem)]
                is_random |= tried <= DRAWN_TWICE and _facts(definition.draw(seed)) != _facts(problem)
            problems[seed] = problem
            faults = [(definition.where(), cause) for cause in causes]
        except ProblemError as error:
            faults, is_endless = [(error.where, error.cause)], isinstance(error.__cause__, Timeout)
        for where, cause in faults:
            found[where, re.sub(r"[-−]?\d[\d.e-]*", "", cause)].append((seed, cause))
        if is_endless or (not problems and tried == MOST_FAILURES_AT_FIRST):
            break
    reports = []
    for (where, _), cases in found.items():
        seed, cause = cases[0]
        reports.append(f"{where}: {cause}\n  That is seed {seed}. Seeds like it: {len(cases)} of {tried}.")
    if is_random:
        cause = "One seed gives different problems. Take every random choice from dice."
        reports.append(f"{definition.where()}: {cause}")
    elif len(problems) > 1 and (cause := _lack_of_variety(definition, problems)):
        reports.append(f"{definition.where()}: {cause}")
    return reports


def _faults_in(problem: Problem) -> Iterator[str]:
    if isinstance(problem, BuildTable):
        ones = np.ones(problem.shape, dtype=int)
        if not problem.fault_in(Table(ones)):
            yield f"The table that the instruction shows, {ones.tolist()}, earns the mark."
    if not problem.is_scored:
        return
    keys = [problem.answer, problem.short_answer] if isinstance(problem, Number) else [problem.answer]
    for key in keys:
        if not (feedback := problem.judge(problem.as_recorded(key))).correct:
            yield f"check refuses the key's own answer, {key}. It says: {feedback.remark}"
            break
    if isinstance(problem, Number):
        for remark, value in problem.main_mistakes.items():
            if passing := [x for x in (value, float(f"{value:.3g}")) if problem.judge(x).correct]:
                yield (
                    f"The mistake {quoted(remark, 80)} cannot be told from the answer: it gives about "
                    f"{written(passing[0])}, which earns the mark, as the answer is "
                    f"{written(problem.answer)}. Correct it or, if only some numbers do this, give Number "
                    "gap=0.01 to draw others."
                )


def _unfilled_text(definition: Definition, problem: Problem) -> Iterator[str]:
    """Braces round one of the function's own variables."""
    code = inspect.unwrap(definition.make).__code__
    remarks = problem.main_mistakes if isinstance(problem, Number) else ()
    for text in (problem.markdown, problem.hint, problem.solution, *remarks):
        for braces in _PLACEHOLDER.finditer(_MATHS_OR_CODE.sub("", text)):
            if braces[1] in code.co_varnames + code.co_cellvars:
                yield f'Students would see {braces[0]}. Is the f missing from f"…"?'
                return


def _facts(problem: Problem) -> tuple[str, str]:
    return problem.markdown, repr(problem.answer)


def _lack_of_variety(definition: Definition, problems: dict[str, Problem]) -> str:
    seed, first = next(iter(problems.items()))
    texts = {
        (x.question, x.table and x.table.caption + x.table.markdown, *sorted(x.options.values()))
        for x in problems.values()
    }
    answers = {x.short_answer for x in problems.values()}
    questions_with_answers = {(x.markdown, x.short_answer) for x in problems.values()}
    if isinstance(first, Number) and len(questions_with_answers) > len(texts):
        cause = "Two seeds give the same question but different answers. Does it show every number it uses?"
        return cause if _throws_dice(definition, seed) else ""  # Otherwise, it shares another's study.
    if definition.same_for_all:
        return ""
    has_numbers = isinstance(first, Number | BuildTable) or first.table or _throws_dice(definition, seed)
    if len(texts) == 1 and has_numbers:
        return f"Its numbers never vary, so every student gets the same. Draw them with dice. {IF_MEANT}"
    if isinstance(first, Number) and len(answers) == 1:
        return f"Its numbers vary, but its answer never does: it is always {first.short_answer}. {IF_MEANT}"
    if isinstance(first, Number) and all(x.judge(first.answer).correct for x in problems.values()):
        return f"One number, {first.short_answer}, earns the mark on every seed. {IF_MEANT}"
    return ""


def _throws_dice(definition: Definition, seed: str) -> bool:
    """Other than to put its options in order."""
    dice = definition.dice(seed)
    drawn(dice, lambda: definition.make(dice))
    return dice.throws > 0
