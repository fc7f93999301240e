"""What the text in one cell means: a count, a percentage, or a caption."""

import re
from decimal import Decimal

from fourfold.base.counts import as_count
from fourfold.formatting.text import quoted
from fourfold.guessing.labels import NUMBER, is_missing, looks_numeric

UNSAVED = "=(no saved value)"  # In place of a formula that no spreadsheet program has worked out yet.
CAPTION = re.compile(r"\s*\"?((sources?|notes?):|table \d+[.:]?(\s+[^\d\s]|\s*$))", re.IGNORECASE)
PERCENT = re.compile(r"%\)?$|^%|(?<![a-z])(per ?cent(age)?s?|pct)(?![a-z])", re.IGNORECASE)
BAND = re.compile(
    r"^\d|\d%|([<>≤≥=–-]|over|under|above|below|than|least) ?[\d.,]+ ?(%|per ?cent)", re.IGNORECASE
)
BRACKETED = re.compile(r"(?P<before>\d[\d.,'’ ]*%?) ?[(\[] *(?P<inside>\d[\d.,]* ?%?) *[)\]]")
GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(?:,\d\d)*([,.'’_\s])\d{3}(?:\1\d{3})*((?!\1)[.,]\d+)?")
DECIMALS = re.compile(r"%$|\.\d+$|,\d\d?$")


def holds_number(text: str) -> bool:
    return looks_numeric(text) or BRACKETED.fullmatch(text) is not None or text == UNSAVED


def has_decimals(text: str) -> bool:
    """Whether a cell is written as a percentage or a fraction, even if its value is whole."""
    return looks_numeric(text) and DECIMALS.search(text) is not None


def is_fraction(text: str) -> bool:
    """Whether a cell is a number that cannot be a count."""
    return has_decimals(text) and not (re.search(r"[.,]0+$", text) or GROUPED.fullmatch(text))


def count_and_aside(text: str) -> tuple[str, str]:
    """Part a count from the percentage, or other number, that is written beside it.

    >>> count_and_aside("15 (75%)"), count_and_aside("75% (15)"), count_and_aside("15")
    (('15', '75%'), ('15', '75%'), ('15', ''))
    """
    found = BRACKETED.fullmatch(text)
    if not found:
        return text, ""
    before, inside = found["before"].strip(), found["inside"].strip()
    return (inside, before) if before.endswith("%") else (before, inside)


def refuse_unsaved(text: str, place: str) -> None:
    if text == UNSAVED:
        raise ValueError(
            f"The cell for {place} is a formula with no saved value. "
            "Open the workbook in a spreadsheet program, and save it again."
        )


def says_percent(heading: str) -> bool:
    """Whether a heading gives per cent as its unit. A band of percentages is a category.

    >>> [says_percent(x) for x in ("Cured (%)", "Day 7 %", "<50%", "PD-L1 ≥ 50 %", "0-49%")]
    [True, True, False, False, False]
    """
    return bool(PERCENT.search(heading)) and not BAND.search(heading)


def refuse_percentages(heading: str) -> None:
    if says_percent(heading):
        raise ValueError(f"Column {quoted(heading)} holds percentages. The tests need the counts themselves.")


class CountParser:
    """Reads the counts of one sheet. `notes` has each assumption that it made, once."""

    def __init__(self, decimal_comma: bool) -> None:
        self._decimal_comma = decimal_comma
        self.notes: dict[str, None] = {}

    def __call__(self, text: str, place: str) -> int:
        if text.isascii() and text.isdigit() and len(text) < 10:
            return int(text)
        refuse_unsaved(text, place)
        if is_missing(text):
            raise ValueError(f"The count for {place} is missing. If it is zero, write 0.")
        count, aside = count_and_aside(text)
        if aside:
            self.notes["The counts were read without the percentages or other numbers beside them."] = None
        if "%" in count:
            raise ValueError(
                f"The count for {place} is {quoted(text)}, a percentage. "
                "The tests need the counts themselves."
            )
        plain = self._ungrouped(count.replace("−", "-"), place).replace(",", ".")
        return as_count(Decimal(plain) if NUMBER.fullmatch(plain) else text[:40], place)

    def _ungrouped(self, text: str, place: str) -> str:
        """A number without the marks between its thousands. 1.234 and 1,234 each have two readings."""
        grouped = GROUPED.fullmatch(text)
        if not grouped:
            return text
        mark, decimals = grouped.groups()
        if text.count(mark) == 1 and not decimals:
            is_decimal_mark = mark == ("," if self._decimal_comma else ".")
            if is_decimal_mark and (mark == "." or text.endswith("000")):
                raise ValueError(
                    f"The count for {place} is {quoted(text)}, which is ambiguous: a decimal fraction, "
                    "or thousands? Write it as a whole number without a separator."
                )
            if mark == " " or (self._decimal_comma and mark in ".,"):
                self.notes[f"In counts, “{mark}” before three digits was read as a thousands separator."] = (
                    None
                )
        return text.replace(mark, "")
