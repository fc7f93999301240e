"""Seeded problems that answer back."""

from fourfold.exercises.sets import TOPICS as TOPICS
from fourfold.exercises.sets import problem_set

__all__ = ["problem_set"]


def __dir__() -> list[str]:
    return __all__
