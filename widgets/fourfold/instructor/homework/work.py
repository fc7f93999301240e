"""Which of a notebook's problem sets is the homework, and under which seed."""

from collections.abc import Collection
from dataclasses import dataclass

from fourfold.exercises.receipt import is_placeholder
from fourfold.exercises.sets import SETS
from fourfold.instructor.homework.attempts import Attempt, attempts_in
from fourfold.instructor.homework.notebook import Record, SavedCell


@dataclass(frozen=True)
class Work:
    """One topic under one seed: the code for it, and the answers that were recorded for it.

    `seed` is None if it was neither typed nor recorded.
    """

    code: Attempt
    seed: str | None
    records: list[Record]

    @property
    def answered(self) -> set[int]:
        return {record.receipt.number for record in self.records} | self.code.typed.keys()


def is_unchanged(seed: str | None) -> bool:
    """Whether this is a seed that a notebook came with, the default, or none at all."""
    return not seed or is_placeholder(seed) or seed in ("1", "0")


def works_in(cells: list[SavedCell]) -> list[Work]:
    """The sets that the code names, in its order, and then any that ran before their seed was changed."""
    attempts = attempts_in(cells)
    recorded: dict[tuple[str, str | None], list[Record]] = {}
    for record in (record for cell in cells for record in cell.records):
        receipt = record.receipt
        if receipt.topic in SETS and receipt.number in Attempt(receipt.topic, None).numbers:
            recorded.setdefault((receipt.topic, receipt.seed), []).append(record)
    works = [Work(code, code.seed, recorded.pop((code.topic, code.seed), [])) for code in attempts]
    for (topic, seed), records in recorded.items():
        on_topic = sorted(
            (code for code in attempts if code.topic == topic), key=lambda code: code.seed is not None
        )
        works.append(Work(next(iter(on_topic), Attempt(topic, None)), seed, records))
    return works


def homework_among(works: list[Work], own_ids: Collection[str]) -> Work:
    """A notebook may hold other sets and seeds, tried for practice. `own_ids` may be its student's."""
    topic = max(works, key=_claim_to_be_the_lesson).code.topic
    works = [work for work in works if work.code.topic == topic]
    for is_likelier in (
        lambda work: work.seed in own_ids and not is_unchanged(work.seed) and work.answered,
        lambda work: not is_unchanged(work.seed) and work.answered,
        lambda work: work.answered,
        lambda work: work.seed is not None,
        lambda work: work.code.has_usual_name,
    ):
        works = list(filter(is_likelier, works)) or works
    return _as_last_worked_on(works[0], works)


def _claim_to_be_the_lesson(work: Work) -> tuple[bool, bool, bool, int]:
    return bool(work.answered), work.code.has_usual_name, not is_unchanged(work.seed), len(work.answered)


def _as_last_worked_on(first: Work, works: list[Work]) -> Work:
    """Where the seed was changed in its cell, the typed one stands unless it was only tried on a few checks.

    It stands if nothing ran under it too, or a friend's notebook would only need its seed changed.
    """
    is_typed = first.seed == first.code.seed
    if is_typed and (not first.records or any(record.in_summary for record in first.records)):
        return first
    same_code = [work for work in works if work.code is first.code]
    return max(reversed(same_code), key=lambda work: len({record.receipt.number for record in work.records}))
