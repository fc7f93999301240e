"""How many subjects each line of a list stands for, and in which categories."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache

from fourfold.base.counts import check_total
from fourfold.base.messages import KeywordNeededError, doubt
from fourfold.formatting.text import comma_list
from fourfold.guessing.labels import Identity, identity, is_total
from fourfold.guessing.total_names import are_degrees
from fourfold.reading.counting.lists.categories import Categories
from fourfold.reading.counting.lists.records import Records
from fourfold.reading.sheet import line_numbers
from fourfold.reading.values import CountParser, count_and_aside, refuse_percentages

Texts = tuple[str, ...]  # A line's cell for each variable.
Entry = tuple[int, Texts, int]  # A line's number, its texts, and its subjects.
MARGIN = re.compile(r"(grand )?totals?|all|sum|overall", re.IGNORECASE)
AGREES = "a total that agrees with the counts"


def counted_entries(records: Records, variables: Sequence[Categories], outcomes: int) -> Iterator[Entry]:
    """The entries of a list whose last named column is a count, or whose last `outcomes` columns are.

    The outcome is then the last variable. Lines of totals are held back, checked at the end, and left out.
    """

    may_have_totals = records.choices.totals is not False
    of_degrees = [are_degrees(records.sample_of(place)) for place in records.places]

    @cache
    def says_total(texts: Texts) -> bool:
        """Beside Partial, Total is a category, unless it proves to be a margin once all are counted."""
        return any(
            is_total(text) and not variable.lists(text) and not (is_degree and all(texts))
            for text, variable, is_degree in zip(texts, variables, of_degrees, strict=False)
        )

    sums, pooled, totals = Counter[Texts](), list[Entry](), list[Entry]()
    for (line, texts, weight), in_margin in _weighed(records, outcomes):
        if may_have_totals and says_total(texts):
            totals.append((line, texts, weight))
        elif may_have_totals and in_margin:
            pooled.append((line, texts, weight))
        else:
            sums[texts] += weight
            yield line, texts, weight
    for line, texts, weight in _unless_pooled(records, pooled, sums):
        sums[texts] += weight
        yield line, texts, weight
    check_total(sums.total())
    _check_totals(records, totals, _by_cell(sums))


def _weighed(records: Records, outcomes: int) -> Iterator[tuple[Entry, bool]]:
    """Each entry, and whether its line says All, or the like, in a column that is not in use."""
    unused, parse = records.unused(), CountParser(records.sheet.decimal_comma)
    size = len(records.names) - max(outcomes, 1)
    for place in records.places[size:]:
        if not any(count_and_aside(cell)[1] for cell in records.sample_of(place)):
            refuse_percentages(records.header[place])
    for line, chosen, cells in records:
        texts, in_margin = chosen[:size], any(MARGIN.fullmatch(cells[place]) for place in unused)
        for name, count in zip(records.names[size:], chosen[size:], strict=True):
            weight = parse(count, f"line {line}") if count or all(texts) else 0
            yield (line, (*texts, name) if outcomes else texts, weight), in_margin
    records.remarks += parse.notes


def _by_cell(sums: Counter[Texts]) -> Counter[tuple[Identity, ...]]:
    cells = Counter[tuple[Identity, ...]]()
    for texts, weight in sums.items():
        cells[tuple(map(identity, texts))] += weight
    return cells


def _unless_pooled(records: Records, entries: list[Entry], others: Counter[Texts]) -> list[Entry]:
    """None of these entries if they only repeat the others, since everybody would be counted twice."""
    if not others or not any(all(texts) for _, texts, _ in entries):
        return entries
    sums, lines = Counter[Texts](), sorted({line for line, _, _ in entries})
    for _, texts, weight in entries:
        sums[texts] += weight
    if _by_cell(sums) != _by_cell(others):
        note = (
            f"Lines {comma_list(lines)} are named like totals, but are not the sums of the others, "
            "and were counted. To pass over them, use skip=."
        )
        records.remarks.append(doubt(note))
        return entries
    for line in lines:
        records.leave_out(line, AGREES)
    return []


def _check_totals(records: Records, totals: list[Entry], cells: Counter[tuple[Identity, ...]]) -> None:
    """Totals for the same categories, such as one for each site, are checked together."""
    stated, lines = Counter[Texts](), dict[Texts, list[int]]()
    for line, texts, weight in totals:
        stated[texts] += weight
        lines.setdefault(texts, []).append(line)
        records.leave_out(line, AGREES)
    for texts, total in stated.items():
        fixed = {k: identity(text) for k, text in enumerate(texts) if text and not is_total(text)}
        found = sum(n for cell, n in cells.items() if all(cell[k] == value for k, value in fixed.items()))
        with_grand_total = len(lines[texts]) > 1 and total == 2 * found
        if total not in (0, found) and not with_grand_total:
            raise KeywordNeededError(
                f"The total on {line_numbers(lines[texts])} is wrong: its cells add up to {found}, "
                f"not {total}. If Total is a category, pass totals=False."
            )
