"""Seeded problems that answer back, and the means to write more of them."""

from fourfold.exercises.kinds.build_table import BuildTable
from fourfold.exercises.kinds.choice import Choice, Option
from fourfold.exercises.kinds.number import Number
from fourfold.exercises.kinds.paragraph import Paragraph
from fourfold.exercises.kinds.table import ProblemTable
from fourfold.exercises.sets.catalogue import TOPICS as TOPICS
from fourfold.exercises.sets.definition import problem
from fourfold.exercises.sets.problem_set import problem_set

__all__ = ["BuildTable", "Choice", "Number", "Option", "Paragraph", "ProblemTable", "problem", "problem_set"]


def __dir__() -> list[str]:
    return __all__
