"""A first line or column of numbers may hold counts, or the doses, years or codes that label the others."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from fourfold.guessing.labels import NO, YES, as_number, identity, is_total, normalised, reads_as_no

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
        is_a_series = self.are_years() or (self._is_numbering() and size > 2) or (self.rises() and size > 8)
        is_a_measure = not NEVER_CATEGORIES.isdisjoint(_words(self.name))
        return self._names_a_variable() and (is_a_measure or is_a_series or self._is_beside_yes_and_no())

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
        return sum([self._names_a_variable(), is_regular, self._is_beside_yes_and_no() and self.rises()])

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
        names = [normalised(name) for name in self.other_names if not is_total(name)]
        if len(names) != 2 or normalised(self.name) in THIRD_ANSWERS:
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
