"""Which of a notebook's problem sets is the homework, and under which seed."""

from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass

from fourfold.exercises.judging.receipt import SUMMARY_HEADING, Receipt, is_placeholder
from fourfold.instructor.homework.contents import Contents
from fourfold.instructor.homework.inference.attempts import Attempt, SavedBox, attempts_in
from fourfold.instructor.homework.notebook import Record

PASSING_TRY = 2  # A set with no more checks than this in its code is hardly the lesson's own.
WORKED_CASE = "worked example"  # The seed of the case study that lesson 9 works through.


@dataclass(frozen=True)
class Work:
    """One topic under one seed: the code for it, and the answers that were recorded for it.

    `seed` is None if it was neither typed nor recorded. `summary_at` is its summary's execution count, or 0.
    """

    code: Attempt
    seed: str | None
    records: list[Record]
    summary_at: int

    @property
    def recorded(self) -> set[str]:
        return {id for record in self.records if (id := record.receipt.id_among(self.code.ids))}

    @property
    def answered(self) -> set[str]:
        return self.recorded | self.code.typed.keys()

    @property
    def checked(self) -> set[str]:
        """Even with a blank answer."""
        return self.answered | self.code.with_own_check

    def box_of(self, id: str) -> SavedBox | None:
        """None for an untouched box. If no code answers its problem, then any earlier answer was its own."""
        if not (saved := self.code.boxes.get(id)) or self.seed != self.code.seed:
            return None
        may_be_emptied = saved.cell.records or saved.cell.execution_count > self.summary_at
        return saved if saved.box.is_used or (may_be_emptied and not self._has_a_check(id, saved)) else None

    def records_of(self, id: str) -> list[Record]:
        """In the order in which they ran. A box is its own record, whatever its output shows."""
        own = self._saved_for(id)
        if saved := self.box_of(id):
            box, cell = saved.box, saved.cell
            earlier = [record.receipt.answer for record in cell.records]
            if not self._has_a_check(id, saved):  # Then every other answer was once in the box.
                earlier = [record.receipt.answer for record in own]
            own = [x for x in own if box.holds(x.receipt.answer) or x.receipt.answer not in earlier]
            receipt = Receipt(self.code.topic, self.code.ids.index(id) + 1, self.seed or "", box.answer)
            own.append(Record(receipt, (cell.execution_count, cell.place), False, None))
        return sorted(own, key=lambda record: record.order)

    def _saved_for(self, id: str) -> list[Record]:
        return [record for record in self.records if record.receipt.id_among(self.code.ids) == id]

    def _has_a_check(self, id: str, saved: SavedBox) -> bool:
        """Beside its box, as the code or an output shows."""
        elsewhere = (x for x in self._saved_for(id) if not x.in_summary and x not in saved.cell.records)
        return id in self.code.checked_in_code or any(elsewhere)


def is_unchanged(seed: str | None) -> bool:
    """Whether this is a seed that a notebook came with, the default, or none at all."""
    return not seed or is_placeholder(seed) or seed in ("1", "0", WORKED_CASE)


def works_in(contents: Contents) -> list[Work]:
    """The sets that the code names, in its order, and then any that ran before their seed was changed."""
    cells, order = contents.notebook.cells, contents.order
    attempts = attempts_in(contents)
    recorded: dict[tuple[str, str | None], list[Record]] = {}
    for record in (record for cell in cells for record in cell.records):
        receipt = record.receipt
        if (ids := order(receipt.topic)) and receipt.id_among(ids) and not _is_outdated(receipt, attempts):
            recorded.setdefault((receipt.topic, receipt.seed), []).append(record)
    summaries = Counter(
        {seed: cell.execution_count for cell in cells for seed in SUMMARY_HEADING.findall(cell.shown)}
    )
    works = [Work(x, x.seed, recorded.pop((x.topic, x.seed), []), summaries[x.seed]) for x in attempts]
    for (topic, seed), records in recorded.items():
        on_topic = sorted(
            (code for code in attempts if code.topic == topic), key=lambda code: code.seed is not None
        )
        works.append(
            Work(next(iter(on_topic), Attempt(topic, None, order(topic))), seed, records, summaries[seed])
        )
    return works


def _is_outdated(receipt: Receipt, attempts: list[Attempt]) -> bool:
    """Whether a box took this answer from code, and has had another answer or another ID since."""
    for code in attempts:
        saved = code.boxes.get(receipt.id_among(code.ids) or "") if code.topic == receipt.topic else None
        if saved and saved.box.has_seen(receipt.answer):
            return not (saved.box.holds(receipt.answer) and code.seed == receipt.seed)
    return False


def homework_among(works: list[Work], own_ids: Collection[str]) -> Work:
    """A notebook may hold other sets and seeds, tried for practice. `own_ids` may be its student's."""
    topic = max(works, key=_claim_to_be_the_lesson).code.topic
    works = [work for work in works if work.code.topic == topic]
    has_a_summary = any(record.in_summary for work in works for record in work.records)
    for is_likelier in (  # Each narrows the choice, unless it would leave none.
        lambda work: work.seed in own_ids and not is_unchanged(work.seed) and work.answered,
        lambda work: not is_unchanged(work.seed) and work.answered,
        lambda work: work.answered,
        lambda work: work.seed is not None,
        lambda work: work.seed != WORKED_CASE,
        lambda work: work.code.has_usual_name,
        lambda work: work.code.checks > PASSING_TRY or not has_a_summary,
    ):
        works = list(filter(is_likelier, works)) or works
    first = works[0]
    if first.seed == first.code.seed and not first.records:  # Or a friend's work would only need a new seed.
        return first
    # The seed may have been changed in its cell, for a little practice.
    same_code = [work for work in works if work.code is first.code]
    return max(reversed(same_code), key=lambda work: len(work.recorded))


def _claim_to_be_the_lesson(work: Work) -> tuple[bool, bool, bool, int]:
    return bool(work.answered), work.code.has_usual_name, not is_unchanged(work.seed), len(work.answered)
