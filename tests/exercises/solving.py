"""What a problem gives a student to work from: its table, its options and the numbers in its text."""

import re
from functools import cache

import numpy as np

from fourfold.exercises import problem_set
from fourfold.exercises.kinds.problem import Problem
from fourfold.exercises.sets.catalogue import TOPICS
from fourfold.exercises.sets.problem_set import drawn_set

SEPARATE_PROBLEMS = (*TOPICS, "review")  # Every set but the case study, whose steps share one study.
problems = cache(problem_set)


def of_kind(kind, topic, seed=0):
    return [exercise for exercise in problems(topic, seed) if isinstance(exercise.problem, kind)]


def every(kind=Problem, topics=SEPARATE_PROBLEMS):
    """The set and the id of each problem of this kind."""
    return [(topic, problem.id) for topic in topics for problem in of_kind(kind, topic)]


def versions(topic, id, seeds):
    return [problems(topic, seed)[id] for seed in seeds]


@cache
def variants(topic, id):
    """One problem for each question that many seeds give. The rest of its set is not drawn."""
    alone = {id: problems(topic, 0)[id].definition}
    drawn = (drawn_set(alone, str(seed))[id] for seed in range(300))
    return list({(problem.question, problem.table): problem for problem in drawn}.values())


def text_of(problem):
    """The prompt without its heading, table, options and instruction."""
    return f"{problem.table.caption} {problem.question}" if problem.table else problem.question


def is_real(problem):
    return "real study" in text_of(problem).lower()


def table_in(problem):
    return np.array(problem.table.cells, dtype=float)


def numbers_in(problem):
    return [float(x) for x in re.findall(r"(?<![\w.])\d+(?:\.\d+)?", text_of(problem).replace("×", " "))]


def is_paired(problem):
    """A table of pairs names the occasion in each column's label."""
    return ": " in problem.table.column_labels[0]


def right_option(problem):
    return problem.options[problem.answer]


def from_table(solve):
    return lambda problem: solve(table_in(problem))


def from_numbers(solve):
    return lambda problem: solve(*numbers_in(problem))
