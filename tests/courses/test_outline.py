"""Mistakes in course.toml."""

import pytest

from fourfold.cli import main
from fourfold.courses.course import course_in
from tests.drivers.own_course import files_in

GOOD = 'title = "VET 204"\nlessons = [\n  "06_odds_ratio",\n  "sheep",\n]\n'


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"VET 204"', "VET 204", "line 1: Invalid value"),
        ('"VET 204"', "“VET 204”", "line 1: Invalid value. Use straight quotes"),
        ("title =", "title\xa0=", "non-breaking space"),
        ('"VET 204"', "204", "line 1: title must be a text"),
        ('"VET 204"', '" "', "line 1: title is empty"),
        ('title = "VET 204"\n', "", "The key title is missing"),
        ("lessons", "Lesson", "line 2: There is no key “Lesson”. Did you mean lessons?"),
        ("title", "[course]\ntitle", "line 1: There is no key “course”"),
        ('ratio",', 'ratio"', "line 4: Unclosed array"),
        ("]", "", "line 4: Invalid value"),
        ("]", ']\ntitle = "Again"', "line 6: Cannot overwrite a value"),
        ("]", ']\ncover = "04_mcnemar"', "line 6: cover must be one of the lessons"),
        ('"sheep"', "4", "line 2: lessons must list"),
        ('"06_odds_ratio",\n  "sheep",', "", "line 2: lessons must list"),
        ('"sheep"', '"06_odds_ratio"', "line 4: lessons has “06_odds_ratio” twice"),
        ('"sheep"', '# "mcnemar",\n"mcnemar"', "line 5: lessons has “mcnemar”, which is neither"),
        ('"sheep"', '"mcnemar"', "Did you mean 04_mcnemar?"),
        ('"sheep"', '"sheep.ipynb"', "Did you mean sheep?"),
        ('"sheep"', '"Sheep"', "Did you mean sheep?"),
        ('"sheep"', '"../notebooks/sheep"', "line 4: lessons has “../notebooks/sheep”"),
    ],
)
def test_a_mistake_is_placed(course, capsys, old, new, message):
    (course / "course.toml").write_text(GOOD.replace(old, new), encoding="utf-8")
    assert main(["copy", "out", "--course", str(course)]) == 1
    error = capsys.readouterr().err
    assert message in error and str(course / "course.toml") in error


@pytest.mark.parametrize(
    "command",
    [
        "lab out",
        "copy out",
        "copy out --update",
        "site out",
        "take 04_mcnemar",
        "check",
        "key sheep --output out",
        "quiz sheep --output out",
        "mark vet204 --output out",
    ],
)
def test_no_command_writes_anything_after_one(course, tmp_path, capsys, launched, command):
    (course / "course.toml").write_text(GOOD.replace("sheep", "goats"))
    before = files_in(tmp_path)
    assert main([*command.split(), "--course", "vet204"]) == 1
    assert "course.toml, line 4" in capsys.readouterr().err
    assert files_in(tmp_path) == before and not (tmp_path / "out").exists() and not launched


def test_notepads_usual_forms_are_read_and_its_others_are_refused(course):
    text = GOOD.replace("VET", "Vét").replace("\n", "\r\n")
    (course / "course.toml").write_bytes(text.encode("utf-8-sig"))
    assert (course_in(course).title, course_in(course).lessons) == ("Vét 204", ("06_odds_ratio", "sheep"))
    for encoding in ("utf-16", "cp1252"):
        (course / "course.toml").write_bytes(text.encode(encoding))
        with pytest.raises(ValueError, match="line 1: This is not UTF-8"):
            course_in(course)


@pytest.mark.parametrize("content", [b"", b"[]", b'{"cells": [1]}', b'<<<<<<< HEAD\n{"cells": []}'])
def test_a_damaged_notebook_is_named_before_anything_is_written(course, tmp_path, capsys, content):
    (course / "notebooks" / "01_fisher_exact.ipynb").write_bytes(content)
    assert main(["copy", "out", "--course", "vet204"]) == 1
    assert "01_fisher_exact.ipynb is damaged" in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("named", "message"),
    [
        ("vet204/course.toml", "Name the folder that holds it"),
        ("vet204/notebooks", "has no course.toml"),
        ("missing", "is not a folder"),
        ("empty.zip", "cannot be unpacked"),
    ],
)
def test_what_is_not_a_course_is_refused(course, tmp_path, capsys, named, message):
    (tmp_path / "empty.zip").touch()
    assert main(["copy", "out", "--course", named]) == 1
    assert message in capsys.readouterr().err
