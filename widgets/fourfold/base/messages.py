"""The notes and errors that code acts on. Each has a kind, so that its wording is free to change."""

from collections.abc import Iterable
from enum import Enum, auto
from typing import Self


class NoteKind(Enum):
    NO_INFORMATION = auto()  # The data hold nothing to compare, so p is 1.
    NOT_USABLE = auto()  # The statistic does not follow the distribution that gave its p-value.
    UNKNOWN_SPLIT = auto()  # EM cannot tell how a category of singles divides among the pairs.
    HIDDEN_CELLS = auto()  # A worksheet's hidden rows or columns were left out.
    REPEATED_IDS = auto()  # A list of subjects names some of them twice.


class Note(str):
    """To its user it is a string, which prints and compares as the other notes do."""

    kind: NoteKind

    def __new__(cls, text: str, kind: NoteKind) -> Self:
        note = super().__new__(cls, text)
        note.kind = kind
        return note

    def __reduce__(self) -> tuple[type[Self], tuple[str, NoteKind]]:
        return type(self), (str(self), self.kind)


def no_information(text: str) -> str:
    return Note(text, NoteKind.NO_INFORMATION)


def notes_of_kind(kind: NoteKind, notes: Iterable[str]) -> list[str]:
    return [note for note in notes if isinstance(note, Note) and note.kind is kind]


class NotANumberError(ValueError):
    """A cell holds something else where a count should be."""


class KeywordNeededError(ValueError):
    """A reader's keyword, such as order= or header=, may settle what stopped it."""
