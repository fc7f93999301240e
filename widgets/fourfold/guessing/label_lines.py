"""A first line or column of numbers may hold counts, or the doses, years or codes that label the others."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from fourfold.guessing.labels import (
    NO,
    YES,
    as_number,
    identity,
    is_control,
    is_total,
    looks_numeric,
    normalised,
    reads_as_no,
)
from fourfold.guessing.scales import is_step_of_a_scale

ID_HEADING = re.compile(r"(.*[ _.])?id|(subject|person|patient|participant|respondent|student)(id)?")
NEVER_CATEGORIES = {"dose", "mg", "conc", "concentration", "id"}
VARIABLES = NEVER_CATEGORIES | set(
    """
    age arm band class code day gender grade group index level litter month score sex site stage subject temp
    temperature time week year
    """.split()
)
FELLOWS = {"night", "leg", "individual", "weekend"}  # Beside these, Day, Arm, Group and Week are categories.
OPPOSITES = [{"dead", "alive"}, {"died", "survived"}, {"pass", "fail"}, {"successes", "failures"}]
THIRD_ANSWERS = {
    "maybe",
    "unsure",
    "not sure",
    "don't know",
    "unknown",
    "undecided",
    "neutral",
    "abstain",
    "other",
}
YEARS = range(1950, 2051)
OUTWEIGHS = 10  # The times by which the average line must exceed the first.


@dataclass(frozen=True)
class FirstLine:
    """The `name` and the `cells` of a table's first line or column, and those of all the others."""

    name: str
    cells: Sequence[str]
    other_names: Sequence[str] = ()
    other_cells: Sequence[str] = ()

    def cannot_be_counts(self) -> bool:
        """Whether there is no ordinary reading of the numbers as counts.

        >>> FirstLine("Dose (mg)", ["7", "19"]).cannot_be_counts()
        True
        >>> FirstLine("Group A", ["1", "2", "3"]).cannot_be_counts()
        False
        """
        size = len(self.cells)
        if len(set(self.cells)) < size:
            return False
        are_percentages = bool(self.cells) and all(cell.endswith("%") for cell in self.cells)
        if self.is_an_index() or (are_percentages and all(map(str.isdigit, self.other_cells))):
            return True
        if self._stands_among_numbers() and self._are_shuffled_numbering():  # As in “smoker, 0, 1”.
            return True
        is_a_series = self.are_years() or self._is_numbering() or (self.rises() and size > 8)
        is_a_measure = not NEVER_CATEGORIES.isdisjoint(_words(self.name))
        return self._names_a_variable() and (is_a_measure or is_a_series or self._is_beside_yes_and_no())

    def are_likely_headings(self) -> bool:
        """Whether a first line is far likelier to be the header of coded outcomes than a row of counts.

        >>> below = ["81", "33", "68", "19"]
        >>> FirstLine("Diet", ["0", "1"], ["lean", "rich"], below).are_likely_headings()
        True
        >>> FirstLine("Diet A", ["0", "1"], ["Diet B", "Diet C"], below).are_likely_headings()
        False
        """
        is_out_of_place = self._is_beside_yes_and_no() or self._is_outweighed()
        are_codes = self.counts_up() and is_out_of_place and not self._is_one_of_the_categories()
        return are_codes or self.cannot_be_counts()

    def counts_up(self) -> bool:
        """Whether these are 0, 1, … or 1, 2, …, in the order in which programs put codes."""
        return self._is_numbering() and self.rises()

    def is_an_index(self) -> bool:
        """Whether these are so plainly labels that it needs no note: a long numbering, or a saved index."""
        return bool(re.fullmatch(r"Unnamed: \d+", self.name)) or (
            self._is_numbering() and len(self.cells) > 7
        )

    def are_codes(self) -> bool:
        """Whether these are 0 and 1, or the like, beside yes and no. They are seldom counts."""
        return self._is_numbering() and self._is_beside_yes_and_no()

    def signs_of_labels(self) -> int:
        """How many things suggest labels: the name, the numbers, and outcomes that need no third."""
        is_regular = self.are_years() or self._is_numbering() or self._is_progression()
        is_named = self._names_a_variable() or (self._stands_among_numbers() and self.rises())
        return sum([is_named, is_regular, self._is_beside_yes_and_no() and self.rises()])

    def rises(self) -> bool:
        return bool(self._steps()) and min(self._steps()) > 0

    def are_years(self) -> bool:
        values, others = _whole_numbers(self.cells), _whole_numbers(self.other_cells)
        are_distinct = bool(self._steps()) and len(set(values)) == len(values)
        return are_distinct and all(x in YEARS for x in values) and not any(x in YEARS for x in others)

    def are_dilutions(self) -> bool:
        """Whether these are round numbers that double, such as 20, 40, 80, where the others are not round."""
        values = _whole_numbers(self.cells)
        return self._is_progression() and _are_round(values) and all(b == 2 * a for a, b in pairwise(values))

    def _names_a_variable(self) -> bool:
        """Whether the whole name is that of a variable, as "age group" is and "Group A" is not."""
        words = _words(self.name)
        if not words or FELLOWS.intersection(map(normalised, self.other_names)):
            return False
        return VARIABLES.issuperset(words) or bool(ID_HEADING.fullmatch(normalised(self.name)))

    def _stands_among_numbers(self) -> bool:
        """Whether the name is the one word in its line, and is not the first step of a scale."""
        others = [name for name in self.other_names if not is_total(name)]
        is_a_word = bool(self.name) and not looks_numeric(self.name) and not self._is_one_of_the_categories()
        return is_a_word and len(others) > 1 and all(map(looks_numeric, others))

    def _is_one_of_the_categories(self) -> bool:
        """Whether the name is an answer or a control, or has a word of another name, as Aa has beside AA."""
        name, other_words = normalised(self.name), {word for x in self.other_names for word in _words(x)}
        is_an_answer = (
            name in THIRD_ANSWERS or is_step_of_a_scale(name) or (name in YES | NO and len(name) > 1)
        )
        return is_an_answer or is_control(name) or not other_words.isdisjoint(_words(name))

    def _is_outweighed(self) -> bool:
        """Whether the other lines, which are in `other_cells` one after another, hold far more subjects.

        Not if the numbers complete columns of one size, since they then belong to the design.
        """
        own, others = _whole_numbers(self.cells), _whole_numbers(self.other_cells)
        if len(others) != len(own) * len(self.other_names):
            return False
        column_totals = {value + sum(others[j :: len(own)]) for j, value in enumerate(own)}
        return sum(others) >= OUTWEIGHS * (sum(own) + 1) * len(self.other_names) and len(column_totals) > 1

    def _are_shuffled_numbering(self) -> bool:
        return replace(self, cells=sorted(self.cells, key=lambda cell: as_number(cell) or 0)).counts_up()

    def _steps(self) -> set[int]:
        values = _whole_numbers(self.cells)
        return {b - a for a, b in pairwise(values)} if len(values) == len(self.cells) else set()

    def _is_numbering(self) -> bool:
        return self._steps() in ({1}, {-1}) and min(_whole_numbers(self.cells)) <= 1

    def _is_progression(self) -> bool:
        """Whether three or more numbers rise evenly, or double, or alone are round. Or many simply rise."""
        values = _whole_numbers(self.cells)
        if len(values) < 3 or not self.rises() or _are_round(_whole_numbers(self.other_cells)):
            return False
        doubles = all(b == 2 * a for a, b in pairwise(values))
        return len(self._steps()) == 1 or doubles or _are_round(values) or len(values) > 4

    def _is_beside_yes_and_no(self) -> bool:
        return are_yes_and_no(self.other_names) and normalised(self.name) not in THIRD_ANSWERS


def are_yes_and_no(labels: Sequence[str]) -> bool:
    """Whether these are two outcomes that leave no room for a third, apart from any total."""
    names = [normalised(label) for label in labels if not is_total(label)]
    if len(names) != 2:
        return False
    meanings = set(map(identity, names))
    denies = any(a in b and reads_as_no(b, a) for a, b in (names, names[::-1]))
    return bool(meanings & YES and meanings & NO) or denies or set(names) in OPPOSITES


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", re.sub(r"\(.*\)", "", normalised(name)))


def _whole_numbers(cells: Sequence[str]) -> list[int]:
    return [int(x) for x in map(as_number, cells) if x is not None and x == int(x)]


def _are_round(values: Sequence[int]) -> bool:
    return bool(values) and all(value % 5 == 0 for value in values)
