"""A list as pairs: with the two responses side by side, or each on a line of its own."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from fourfold.base.messages import KeywordNeededError
from fourfold.data.pairs import IncompletePairs
from fourfold.data.table import Table
from fourfold.formatting.text import comma_list, quoted, quoted_list
from fourfold.guessing.labels import is_missing, normalised
from fourfold.reading.counting.choices import Choices
from fourfold.reading.counting.lists.categories import Categories
from fourfold.reading.counting.lists.checks import CategoryCodes, refuse_ids
from fourfold.reading.counting.lists.entries import Entry
from fourfold.reading.counting.lists.records import Records
from fourfold.reading.counting.lists.tables import check_two_categories
from fourfold.reading.counting.lists.tally import (
    UNLISTED,
    Tally,
    arranged,
    subject_entries,
    tally_cells,
    tally_subjects,
)
from fourfold.reading.sheet import Sheet

Answers = dict[int, dict[str, int | None]]  # For each occasion, each subject's response.


def wide_pairs(
    sheet: Sheet, choices: Choices, first: str, second: str, subject: str | None, count: str | None
) -> IncompletePairs:
    if subject is not None and count is not None:
        raise ValueError("A line is either one subject or a cell with its count: give subject= or count=.")
    names = [name for name in (first, second, subject, count) if name is not None]
    records = Records(sheet, choices, names, counted=count is not None)
    choices.check_order_names(records.names[:2])
    responses = records.categories(*records.names[:2])
    if count is None:
        entries = subject_entries(records) if subject is None else _each_subject_once(records)
        tally = tally_subjects(records, [responses, responses], entries)
    else:
        tally = tally_cells(records, [responses, responses])
    if not responses.listed:
        _refuse_unshared_codes(tally, records.names)
    return _as_pairs(tally, records.names[:2])


def _each_subject_once(records: Records) -> Iterator[Entry]:
    seen: dict[str, int] = {}
    for line, chosen, _ in records:
        if chosen[2] and (earlier := seen.setdefault(_subject(chosen[2]), line)) != line:
            raise ValueError(f"Subject {quoted(chosen[2])} occurs twice, on lines {earlier} and {line}.")
        yield line, chosen[:2], 1


def _refuse_unshared_codes(tally: Tally, names: Sequence[str]) -> None:
    totals = tally.counts[:-1].sum(axis=1), tally.counts[:, :-1].sum(axis=0)
    first, second = (tally.sides[0].keeping(np.flatnonzero(total)).labels for total in totals)
    if min(len(first), len(second)) > 1 and not set(first) & set(second):
        raise ValueError(
            f"The two responses share no category: {quoted(names[0])} has {quoted_list(first)} and "
            f"{quoted(names[1])} has {quoted_list(second)}. Code them in the same way."
        )


def long_pairs(sheet: Sheet, choices: Choices, subject: str, occasion: str, response: str) -> IncompletePairs:
    records = Records(sheet, choices, [subject, occasion, response])
    choices.check_order_names(records.names[1:])
    occasions, responses = map(records.categories, records.names[1:])
    answers = _answers(records, occasions, responses)
    for variable in (occasions, responses):
        variable.check_listed()
    if len(answers) < 2:
        found = quoted_list(occasions.labels[k] for k in answers) or "no values"
        raise ValueError(f"Pairs need two occasions, but column {quoted(occasions.name)} has only {found}.")
    refuse_ids(responses.name, len(responses.seen()), sum(map(len, answers.values())))

    order = sorted(answers) if occasions.is_fixed else list(answers)
    before, after = (answers[k] for k in order)
    cells = Counter[CategoryCodes](
        (before.get(name), after.get(name)) for name in before.keys() | after.keys()
    )
    labels = [occasions.labels[k] for k in order]
    if not occasions.is_fixed:
        records.remarks.append(
            f"Occasion {quoted(labels[0])} appears first, so it is the first response, and "
            f"{quoted(labels[1])} the second. To choose, use order=."
        )
    if silent := cells.pop((None, None), 0):
        records.remarks.append(f"Subjects left out because they have no response at all: {silent:,}.")
    tally = arranged(records, [responses, responses], cells, others=[occasions])
    return _as_pairs(tally, [x if x[:1].isalpha() else f"{occasions.name} {x}" for x in labels])


def _answers(records: Records, occasions: Categories, responses: Categories) -> Answers:
    """A subject with a response that `order` does not list is left out altogether, as in wide form."""
    answers: Answers = {}
    spellings, merged, unlisted = dict[str, str](), [], set[str]()
    for line, (name, occasion, response), _ in records:
        subject = _subject(name)
        if occasions.is_unlisted(occasion):
            records.leave_out(line, UNLISTED)
            continue
        if is_missing(subject) or (when := occasions.number(occasion, line)) is None:
            records.leave_out(line, "the subject or the occasion is missing")
            continue
        if when not in answers and len(answers) == 2:
            raise KeywordNeededError(
                f"Column {quoted(occasions.name)} has a third occasion, {quoted(occasion)}, on line {line}. "
                "Pairs have two: list them in order=."
            )
        if subject in answers.setdefault(when, {}):
            raise ValueError(
                f"Subject {quoted(name)} occurs twice on occasion {quoted(occasion)}, "
                f"the second time on line {line}."
            )
        if spellings.setdefault(subject, name) != name:
            merged.append(f"{quoted(name)} with {quoted(spellings[subject])}")
        if responses.is_unlisted(response):
            unlisted.add(subject)
        else:
            answers[when][subject] = responses.number(response, line)
    if merged:
        records.remarks.append(f"In {quoted(records.names[0])}, spellings were merged: {comma_list(merged)}.")
    if unlisted:
        records.remarks.append(f"Subjects left out because {UNLISTED}: {len(unlisted):,}.")
    for subject, given in product(unlisted, answers.values()):
        given.pop(subject, None)
    return answers


def _as_pairs(tally: Tally, sides: Sequence[str]) -> IncompletePairs:
    check_two_categories(tally.sides[0])
    labels, counts = tally.sides[0].labels, tally.counts
    pairs = Table(counts[:-1, :-1], labels, labels, row_variable=sides[0], column_variable=sides[1])
    return IncompletePairs(pairs, counts[:-1, -1], counts[-1, :-1], notes=tally.notes)


def _subject(text: str) -> str:
    return text if text.isdigit() else normalised(text).removesuffix(".0")
