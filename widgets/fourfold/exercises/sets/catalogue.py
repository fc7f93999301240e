"""Which sets there are: our own, and those in the `problems` folder of a course that the user has named.

A course's code runs only if the course was named. A set's name, which may come from a hand-in, is only ever
looked up among that folder's files.
"""

import hashlib
import sys
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from importlib import import_module
from importlib.machinery import FileFinder, SourceFileLoader
from pathlib import Path
from types import ModuleType
from typing import Literal, get_args

from fourfold.courses.course import course_in
from fourfold.courses.naming import COURSE_VARIABLE, named_folder
from fourfold.courses.outline import composed
from fourfold.exercises.sets.definition import (
    Definition,
    ProblemError,
    definitions_in,
    described,
    last_line_in,
)
from fourfold.stats.core.options import check_choice

LessonTopic = Literal[
    "fisher_exact",
    "two_sample_z",
    "chi_square",
    "mcnemar",
    "marginal_homogeneity",
    "odds_ratio",
    "incomplete_pairs",
    "bivariate_binomial",
    "logistic",
]
Topic = Literal[LessonTopic, "review", "case_study"]
TOPICS: tuple[LessonTopic, ...] = get_args(LessonTopic)
SETS: tuple[Topic, ...] = get_args(Topic)
HOW_TO_NAME = f"For a lecturer's set, name the course's folder with --course or {COURSE_VARIABLE}."


class SetError(ProblemError):
    """A set's file could not be loaded, so none of its problems can be used."""


class _FreshLoader(SourceFileLoader):
    """Python's cache of bytecode would miss an edit that keeps a file's size, made within the same second."""

    def path_stats(self, path: str) -> Mapping[str, float]:
        raise OSError


class Catalogue:
    """Our sets, and those of `course`. A file with the name of one of ours takes its place."""

    def __init__(self, course: Path | None = None) -> None:
        self.folder = course and course.expanduser().resolve() / "problems"
        self.course = course_in(self.folder and self.folder.parent)
        files = sorted(self.folder.glob("*.py")) if self.folder else []
        self._sources = {file: file.read_bytes() for file in files if not file.name.startswith(".")}
        self.files = {composed(file.stem): file for file in self._sources if not file.name.startswith("_")}
        self.names = tuple(dict.fromkeys((*SETS, *self.files)))
        self._loaded: dict[str, Mapping[str, Definition]] = {}
        self._failures: dict[str, SetError] = {}  # A file that has failed, perhaps slowly, is not run again.

    @classmethod
    def named(cls, course: Path | None = None) -> "Catalogue":
        """For the course that was given, or else for any that the environment names."""
        return cls(named_folder(course))

    def definitions(self, topic: str) -> Mapping[str, Definition]:
        """A set's problems by their ids, in the order of its file."""
        try:
            check_choice("topic", composed(topic) if isinstance(topic, str) else topic, self.names)
        except ValueError as error:
            advice = f"A set of this course is a .py file in {self.folder}." if self.folder else HOW_TO_NAME
            raise ValueError(f"{error} {advice}") from None
        topic = composed(topic)
        if topic not in self._loaded:
            found = self._course_set(topic) if topic in self.files else _own_set(topic)
            dropped = self.course.dropped
            self._loaded[topic] = {
                id: replace(x, lesson_is_dropped=x.lesson in dropped) for id, x in found.items()
            }
        return self._loaded[topic]

    def _course_set(self, topic: str) -> Mapping[str, Definition]:
        """The folder becomes a package that is named for its contents, so that an edit takes effect."""
        if topic in self._failures:
            raise self._failures[topic]
        file, digest = self.files[topic], hashlib.sha256(repr(self._sources).encode()).hexdigest()[:16]
        package = sys.modules.setdefault(f"_course_{digest}", ModuleType(f"_course_{digest}"))
        package.__path__ = [str(self.folder)]
        name = f"{package.__name__}.{topic}"
        if name not in sys.modules:
            sys.path_importer_cache[str(self.folder)] = FileFinder(str(self.folder), (_FreshLoader, [".py"]))
            module = sys.modules[name] = ModuleType(name)
            module.__file__, module.__package__ = str(file), package.__name__
            try:
                exec(compile(self._sources[file], str(file), "exec"), vars(module))
            except (Exception, SystemExit) as error:
                del sys.modules[name]
                line = last_line_in(str(file), error)
                self._failures[topic] = SetError(
                    f"{file}, line {line}" if line else str(file), described(error)
                )
                raise self._failures[topic] from error
        return _by_id(topic, sys.modules[name])


@cache
def _own_set(topic: str) -> Mapping[str, Definition]:
    return _by_id(topic, import_module(f"fourfold.exercises.topics.{topic}"))


def _by_id(topic: str, module: ModuleType) -> dict[str, Definition]:
    found: dict[str, Definition] = {}
    for definition in definitions_in(module):
        if first := found.get(definition.id):
            raise SetError(
                definition.where(), f"The problem on line {first.line} has the same name. Rename one."
            )
        found[definition.id] = replace(definition, topic=topic)
    if not found:
        raise SetError(
            str(module.__file__),
            'It has no problems. Put @problem("A title") above each. If the file only helps other files, '
            "start its name with an underscore.",
        )
    return found
