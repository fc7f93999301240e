"""One page on how the class did, and on what to teach again."""

import re
import statistics
from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from fourfold.exercises.judging.feedback import Outcome
from fourfold.exercises.sets.definition import Definition
from fourfold.instructor.homework.marking import Mark, Marked
from fourfold.instructor.pages import render, where_taught

MOST_MISTAKES = 3
MOST_SECTIONS = 3
# A section is worth teaching again if fewer than this share got one of its problems right.
MASTERED = 0.8
_NUMBER = re.compile(r"(\d+(?:\.\d+)?(?:e-\d+)?)")


@dataclass(frozen=True)
class ProblemResults:
    number: int
    definition: Definition
    right: int
    wrong: int
    total: int
    mistakes: list[tuple[int, str]]  # How many made each, commonest first.

    @property
    def share_right(self) -> float:
        return self.right / self.total


@dataclass(frozen=True)
class TopicResults:
    name: str
    handins: int
    median: float  # As a share of full marks.
    score_counts: list[int]  # The hand-ins with each score, from 0 up.
    problems: list[ProblemResults]

    @property
    def to_teach_again(self) -> list[ProblemResults]:
        """The weakest problem of each of the weakest sections."""
        by_section: dict[str, ProblemResults] = {}
        for problem in sorted(self.problems, key=lambda problem: problem.share_right):
            if problem.share_right < MASTERED:
                by_section.setdefault(where_taught(problem.definition) or problem.definition.id, problem)
        return list(by_section.values())[:MOST_SECTIONS]


def report(everyone: list[Marked], lists: Mapping[str, list[str]] | None = None) -> str:
    """`lists` are further things to look at, by their headings."""
    by_topic = {
        topic: [one for one in everyone if one.marks and one.topic == topic and one.is_counted is not False]
        for topic in sorted({one.topic for one in everyone})
    }
    topics = [_topic_results(topic, group) for topic, group in by_topic.items() if group]
    return render(
        "report.html",
        files=len(everyone),
        marked=sum(bool(one.marks) for one in everyone),
        has_paragraphs=any(one.paragraphs for one in everyone),
        lists=lists or {},
        topics=sorted(topics, key=lambda topic: -topic.handins),
        remarked=sorted((one for one in everyone if one.remarks), key=lambda one: bool(one.marks)),
        mastered=MASTERED,
        most_mistakes=MOST_MISTAKES,
    )


def _topic_results(topic: str, group: list[Marked]) -> TopicResults:
    out_of, scores = max(len(one.marks) for one in group), Counter(one.score for one in group)
    by_problem = defaultdict(list)
    for mark in (mark for one in group for mark in one.marks):
        by_problem[mark.number].append(mark)
    return TopicResults(
        name=topic,
        handins=len(group),
        median=statistics.median(one.score / len(one.marks) for one in group),
        score_counts=[scores[score] for score in range(out_of + 1)],
        problems=[_problem_results(number, marks) for number, marks in sorted(by_problem.items())],
    )


def _problem_results(number: int, marks: list[Mark]) -> ProblemResults:
    outcomes = Counter(mark.feedback.outcome for mark in marks)
    right, wrong = outcomes[Outcome.RIGHT], outcomes[Outcome.WRONG]
    return ProblemResults(number, marks[0].definition, right, wrong, len(marks), _mistakes(marks))


def _mistakes(marks: list[Mark]) -> list[tuple[int, str]]:
    """Mistakes that differ only in a student's own numbers count as one."""
    alike = defaultdict(list)
    for mark in marks:
        if mark.feedback.outcome is Outcome.WRONG:
            alike[_NUMBER.sub("", mark.feedback.mistake)].append(mark.feedback.mistake)
    return [(len(group), _in_common(group)) for group in sorted(alike.values(), key=len, reverse=True)]


def _in_common(texts: list[str]) -> str:
    """
    >>> _in_common(["At 5%, p = 0.02.", "At 5%, p = 0.031."])
    'At 5%, p = ….'
    """
    pieces = zip(*map(_NUMBER.split, texts), strict=False)
    return "".join(versions[0] if len(set(versions)) == 1 else "…" for versions in pieces)
