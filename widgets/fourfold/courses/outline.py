"""Reads course.toml. Every error names the line or the key."""

import difflib
import re
import tomllib
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from fourfold.formatting.text import comma_list, in_series, quoted

OUTLINE = "course.toml"
EXAMPLES = {
    "title": 'title = "VET 204"',
    "lessons": 'lessons = ["00_start_here", "06_odds_ratio"]',
    "description": 'description = "Statistics for veterinary students."',
    "cover": 'cover = "06_odds_ratio"',
}


@dataclass(frozen=True)
class Outline:
    """The site's front page shows the `description`, and the first explorer of the lesson `cover`."""

    title: str
    lessons: tuple[str, ...]
    description: str = ""
    cover: str = ""


class _Mistake(Exception):
    """It lies in the value of `key`, or in that value's `occurrence` of `item`."""

    def __init__(self, cause: str, key: str, item: str = "", occurrence: int = 0) -> None:
        super().__init__(cause)
        self.key, self.item, self.occurrence = key, item, occurrence

    def line_in(self, text: str) -> int | None:
        text = re.sub(r"(?m)#[^\"'\n]*$|^[ \t]*#.*", "", text)  # A comment may name a lesson too.
        if not (key := re.search(rf"(?m)^[ \t\[\"']*{re.escape(self.key)}[\"']?[ \t]*[=\].]", text)):
            return None
        items = list(re.compile(rf"[\"']{re.escape(self.item)}[\"']").finditer(text, key.end()))
        found = items[self.occurrence] if self.item and len(items) > self.occurrence else key
        return text.count("\n", 0, found.start()) + 1


def read_outline(file: Path, available: Collection[str] | None = None) -> Outline:
    """Each lesson must be one of those `available`, if they are given."""
    text = _text_of(file)
    try:
        values = tomllib.loads(text)
        _check_keys(values)
        _check_lessons(values["lessons"], available)
        if "cover" in values and values["cover"] not in values["lessons"]:
            raise _Mistake(f"cover must be one of the lessons, but is {quoted(values['cover'])}.", "cover")
    except tomllib.TOMLDecodeError as error:
        raise ValueError(_syntax_error(file, text, error)) from None
    except _Mistake as mistake:
        line = mistake.line_in(text)
        raise ValueError(f"{file}, line {line}: {mistake}" if line else f"{file}: {mistake}") from None
    return Outline(lessons=tuple(values.pop("lessons")), **values)


def composed(name: str) -> str:
    """Some file systems keep an accent apart from its letter."""
    return unicodedata.normalize("NFC", name)


def suggestion(word: str, words: Collection[str]) -> str:
    """A sentence to follow another, or nothing.

    >>> suggestion("mcnemar", ["03_chi_square", "04_mcnemar"])
    ' Did you mean 04_mcnemar?'
    """
    close = difflib.get_close_matches(word.lower().removesuffix(".ipynb"), words, n=1)
    return f" Did you mean {close[0]}?" if close else ""


def _text_of(file: Path) -> str:
    content = file.read_bytes()
    try:
        return composed(content.decode("utf-8-sig"))
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise ValueError(f"{file}, line {line}: This is not UTF-8 text. Save the file as UTF-8.") from None


def _syntax_error(file: Path, text: str, error: tomllib.TOMLDecodeError) -> str:
    cause, _, place = str(error).rpartition(" (at ")
    found = re.search(r"\d+", place)
    line = int(found[0]) if found else text.rstrip().count("\n") + 1
    if re.search("[“”‘’]", text.split("\n")[line - 1]):
        advice = 'Use straight quotes ("), not curly ones.'
    elif "\xa0" in text.split("\n")[line - 1]:
        advice = "The line has a non-breaking space, as pasted text may. Type it again."
    else:
        advice = (
            "Give each key once, put each text in double quotes, and put the lessons in square brackets "
            "with commas between them. The slip may be at the end of the line before."
        )
    return f"{file}, line {line}: {cause}. {advice}"


def _check_keys(values: dict[str, Any]) -> None:
    keys = [field.name for field in fields(Outline)]
    for key, value in values.items():
        if key not in keys:
            known = f"The keys are {in_series(keys)}."
            raise _Mistake(f"There is no key {quoted(key)}.{suggestion(key, keys)} {known}", key)
        if key != "lessons" and not isinstance(value, str):
            raise _Mistake(f"{key} must be a text in quotes, as in {EXAMPLES[key]}", key)
    for key in ("title", "lessons"):
        if key not in values:
            raise _Mistake(f"The key {key} is missing. Add a line such as {EXAMPLES[key]}", key)
    if not values["title"].strip():
        raise _Mistake("title is empty.", "title")


def _check_lessons(lessons: object, available: Collection[str] | None) -> None:
    if not (isinstance(lessons, list) and lessons and all(isinstance(name, str) for name in lessons)):
        raise _Mistake(
            f"lessons must list one or more names in quotes, as in {EXAMPLES['lessons']}", "lessons"
        )
    for place, name in enumerate(lessons):
        if name in lessons[:place]:
            raise _Mistake(f"lessons has {quoted(name)} twice.", "lessons", name, occurrence=1)
        if available is not None and name not in available:
            raise _Mistake(
                f"lessons has {quoted(name)}, which is neither a notebook in this course's folder notebooks "
                f"nor one of fourfold's lessons.{suggestion(name, available)} Write the name without .ipynb. "
                f"There are: {comma_list(list(available), most=None)}.",
                "lessons",
                name,
            )
