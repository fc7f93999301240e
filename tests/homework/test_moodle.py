"""The worksheets and the names in the zips that a running Moodle 4.4dev gave. The people are made up."""

from pathlib import Path

import pytest

from tests.homework.importers import moodle_marks, moodle_recipient
from tests.homework.students import notebook

SAMPLES = Path(__file__).parent / "moodle"


def worksheet(setting):
    return (SAMPLES / f"worksheet_{setting}.csv").read_text(encoding="utf-8")


def handins(setting, notebooks):
    """`notebooks` are by the number in each file's name."""
    names = (SAMPLES / f"zip_{setting}.txt").read_text(encoding="utf-8").splitlines()
    return {name: notebooks[name.split("_")[1]] for name in names}


@pytest.mark.parametrize(
    ("setting", "numbers"),
    [
        ("email", "9 8 10 6"),
        ("username", "11 12 14 13"),
        ("anonymous", "48 47 50 46"),
        ("flat", "42 41 45 43"),
        ("graded", "35 33 32 34"),
        ("decimal_comma", "64 62 61 63"),
    ],
)
def test_each_mark_reaches_its_sender_on_the_worksheets_scale(mark, setting, numbers):
    borrowed_seed = notebook("s104", 1)
    work = [notebook("s101"), notebook("s102", 6), notebook("s103", 0), borrowed_seed]
    output = mark(
        handins(setting, dict(zip(numbers.split(), work, strict=True))), worksheet(setting), column=None
    )
    marks = ["100", "46,15", "0", "7,69"] if setting == "decimal_comma" else ["100", "46.15", "0", "7.69"]
    assert moodle_marks(output.text()) == dict(zip(numbers.split(), marks, strict=True))
    assert sorted(map(moodle_recipient, output.returned)) == sorted(numbers.split())
