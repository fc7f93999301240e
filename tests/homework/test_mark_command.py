"""A class's hand-ins, from the folder or the zip to the gradebook, the report and the feedback."""

import csv
import re
import zipfile
from html import unescape

import pytest

from fourfold.cli import main
from fourfold.exercises import problem_set
from fourfold.instructor.homework.gradebook import as_text
from tests.homework.students import handed_in, homework, notebook, right_answers, run, saved, zipped

pytestmark = pytest.mark.usefixtures("course")
ADDED = ["platform_id", "counts", "feedback"]


def answering(seed, answers):
    return handed_in(run(homework("orchard", seed, answers)))


@pytest.fixture
def gradebook(tmp_path):
    """Mark some files, from a folder or from a zip, and give each one's row."""

    def mark(files, as_zip=False):
        source = tmp_path / ("class.zip" if as_zip else "class")
        for path, content in (
            {source: zipped(files)} if as_zip else {source / n: c for n, c in files.items()}
        ).items():
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
        assert main(["mark", str(source), "--output", str(tmp_path / "marks")]) == 0
        with (tmp_path / "marks" / "gradebook.csv").open(encoding="utf-8-sig", newline="") as file:
            return {row["file"]: row for row in csv.DictReader(file)}

    return mark


@pytest.mark.parametrize("as_zip", [False, True])
def test_every_file_gets_a_row_and_a_bad_one_stops_no_other(gradebook, as_zip, monkeypatch, capsys, tmp_path):
    monkeypatch.setattr("fourfold.instructor.homework.handins.MAX_BYTES", 10**6)
    good = notebook("s1")
    bad = {
        "cut.ipynb": (good[:900], "Damaged"),
        "empty.ipynb": (b"", "empty"),
        "deep.ipynb": (b"[" * 10**5, "Damaged"),
        "essay.pdf": (b"%PDF\xff", "Not a notebook"),
        "huge.ipynb": (good + b" " * 10**6, "Too large"),
        "other.ipynb": (saved(run(["1 + 1"])), "Unrelated"),
        "broken.zip": (b"PK", "zip is damaged"),
    }
    files = {"Zoë/a.ipynb": good, "own.zip": zipped({"b.ipynb": notebook("s2", topic="hives")})}
    clutter = {"Zoë/.ipynb_checkpoints/a.ipynb": good, "__MACOSX/._a.ipynb": b"", ".DS_Store": b""}
    rows = gradebook(files | clutter | {name: content for name, (content, _) in bad.items()}, as_zip)
    assert rows.keys() == {"Zoë/a.ipynb", "own.zip/b.ipynb", *bad}
    columns = [f"problem_{k}" for k in range(1, 8)]
    assert list(rows["Zoë/a.ipynb"]) == [
        "file",
        "student",
        "topic",
        "score",
        "out_of",
        *columns,
        "remarks",
        *ADDED,
    ]
    assert list(rows["Zoë/a.ipynb"].values())[1:-3] == ["s1", "orchard", "7", "7", *"1" * 7, ""]
    assert list(rows["own.zip/b.ipynb"].values())[1:-3] == ["s2", "hives", "3", "3", *"111", *[""] * 4, ""]
    assert all(
        rows[name]["score"] == "" and cause in rows[name]["remarks"] for name, (_, cause) in bad.items()
    )
    assert len(list(tmp_path.glob("marks/feedback/*.html"))) == len(rows)
    assert "9/9" in capsys.readouterr().err  # The progress bar.


def test_an_entry_that_needs_a_password_is_called_locked(tmp_path):
    with zipfile.ZipFile(tmp_path / "class.zip", "w") as archive:
        archive.writestr("al.ipynb", "{}")
        archive.getinfo("al.ipynb").flag_bits |= 1  # The format's flag for encryption.
    assert main(["mark", str(tmp_path / "class.zip"), "--output", str(tmp_path / "out")]) == 0
    assert "Locked: the zip file needs a password" in (tmp_path / "out" / "gradebook.csv").read_text("utf-8")


def test_a_corrupt_entry_of_a_zip_stops_no_other(tmp_path):
    content = zipped({"a.ipynb": notebook("s1"), "b.ipynb": notebook("s2")})
    (tmp_path / "class.zip").write_bytes(content.replace(b"cell_type", b"cell-type", 1))
    assert main(["mark", str(tmp_path / "class.zip"), "--output", str(tmp_path / "marks")]) == 0
    _, first, second = (tmp_path / "marks" / "gradebook.csv").read_text(encoding="utf-8").splitlines()
    assert "Damaged" in first and second.startswith("b.ipynb,s2,orchard,7,7")


@pytest.mark.parametrize(
    "names",
    [
        [
            "Al Wu_7_assignsubmission_file_/a.ipynb",
            "Al Wu_7_assignsubmission_file_/b.ipynb",
            "Bo_8_assignsubmission_file_/a.ipynb",
        ],
        ["wual_7_100_04_orchard.ipynb", "wual_LATE_7_101_04_orchard-1.ipynb", "libo_8_102_04_orchard.ipynb"],
        [f"HW 4_{who}_attempt_2026-10-0{k}-09-00-00_a.ipynb" for k, who in enumerate(("al", "al", "bo"), 1)],
    ],
)
def test_a_second_hand_in_is_told_from_a_shared_seed(gradebook, names):
    rows = gradebook(dict.fromkeys(names, notebook("s1")), as_zip=True)
    assert f"Second hand-in: the same student also sent {names[1]}." in rows[names[0]]["remarks"]
    assert f"Shared seed: it is also the seed of {names[2]}." in rows[names[0]]["remarks"]
    assert "hand-in" not in rows[names[2]]["remarks"]


def test_plain_names_leave_both_open_and_no_feedback_names_another_student(gradebook, tmp_path):
    files = {
        "al.ipynb": notebook("s1"),
        "bo.ipynb": notebook("s1"),
        "week2.ipynb": notebook("s1", topic="hives"),
    }
    rows = gradebook(files | {"cy.ipynb": notebook("S1")})
    assert rows["al.ipynb"]["remarks"] == "Shared seed, or a second hand-in: it is also the seed of bo.ipynb."
    assert rows["week2.ipynb"]["remarks"] == rows["cy.ipynb"]["remarks"] == ""
    pages = {
        path.name.lower(): path.read_text(encoding="utf-8") for path in tmp_path.glob("marks/feedback/*")
    }
    assert len(pages) == 4
    assert "bo.ipynb" not in pages["al-orchard.html"]


def test_a_seed_stays_text_everywhere(gradebook, tmp_path):
    rows = gradebook(
        {"=a.ipynb": notebook("=1+1"), "b.ipynb": answering("../<img src=x>", {1: "'<img src=y>'"})}
    )
    assert rows["'=a.ipynb"]["student"] == "'=1+1"
    assert (tmp_path / "marks" / "gradebook.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    pages = list(tmp_path.rglob("*.html"))
    assert {page.parent.name for page in pages} == {"marks", "feedback"}
    assert not any("<img" in page.read_text(encoding="utf-8") for page in pages)


def test_what_a_spreadsheet_would_change_is_kept_as_text():
    changed = [
        "=1+1",
        "+44",
        "-1",
        "@a",
        "007",
        "123456789012",
        "1e5",
        "3-4",
        "1/2",
        "12:30",
        "MAR1",
        "true",
        "1.50",
    ]
    kept = ["s123", "20417759", "Zoë Ng", "may", "mark1x", "04_orchard.ipynb", ""]
    assert [as_text(cell) for cell in changed + kept] == [f"'{cell}" for cell in changed] + kept


def test_the_report_counts_mistakes_and_names_the_section(gradebook, tmp_path):
    def corrected(seed):
        (_, b), (c, _) = problem_set("orchard", seed)[0].table.cells
        return right_answers("orchard", seed) | {1: (abs(b - c) - 1) ** 2 / (b + c)}

    gradebook(
        {f"{seed}.ipynb": answering(seed, corrected(seed)) for seed in "abc"} | {"d.ipynb": notebook("d")}
    )
    report = unescape((tmp_path / "marks" / "report.html").read_text(encoding="utf-8"))
    assert "<b>3</b>That has the continuity correction" in report
    assert "Lesson 2, “Discordant pairs”: 25% got problem 1 right." in report
    assert "1 right, 3 wrong" in report and "3 scored 6; 1 scored 7" in report
    assert not re.search(r"<script|src=|href=", report)
    letter = (tmp_path / "marks" / "feedback" / "a-orchard.html").read_text(encoding="utf-8")
    assert "6 out of 7" in letter and "continuity correction" in letter and letter.count("Solution.") == 1


def test_marking_again_replaces_its_own_files_but_never_an_edited_one(gradebook, tmp_path, capsys):
    gradebook({"a.ipynb": notebook("s1")})
    (tmp_path / "marks" / "feedback" / "notes.txt").write_text("mine")
    assert gradebook({"a.ipynb": notebook("s2")})["a.ipynb"]["student"] == "s2"
    assert {path.name for path in tmp_path.glob("marks/feedback/*")} == {"notes.txt", "s2-orchard.html"}
    (tmp_path / "marks" / "gradebook.csv").write_text("my changes")
    assert main(["mark", str(tmp_path / "class"), "--output", str(tmp_path / "marks")]) == 1
    assert "gradebook.csv has been edited" in capsys.readouterr().err
    assert (tmp_path / "marks" / "gradebook.csv").read_text() == "my changes"


def test_results_kept_among_the_hand_ins_are_not_marked(tmp_path, capsys):
    (tmp_path / "a.ipynb").write_bytes(notebook("s1"))
    for _ in range(2):
        assert main(["mark", str(tmp_path), "--output", str(tmp_path / "marks")]) == 0
        assert "Marked 1 of 1 files" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("missing", "no folder or file"),
        ("empty", "no files"),
        ("bad.zip", "damaged"),
        ("marks", "another folder"),
    ],
)
def test_a_wrong_source_is_explained(tmp_path, capsys, source, cause):
    (tmp_path / "empty").mkdir()
    (tmp_path / "bad.zip").write_text("no")
    assert main(["mark", str(tmp_path / source), "--output", str(tmp_path / "marks")]) == 1
    assert cause in capsys.readouterr().err
    assert not (tmp_path / "marks").exists()


def test_a_second_list_of_problems_adds_to_the_first(tmp_path, capsys):
    (tmp_path / "a.ipynb").write_bytes(notebook("s1"))
    options = "--topic orchard --problems 1-2 --topic orchard --problems 7".split()
    assert main(["mark", str(tmp_path / "a.ipynb"), "--output", str(tmp_path / "marks"), *options]) == 0
    assert "on problems 1, 2, 7." in capsys.readouterr().out
