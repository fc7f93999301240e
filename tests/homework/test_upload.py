"""From a platform's zip and sheet to the files that go back into it. The people are made up."""

import io
import re
import zipfile

import nbformat
import pytest

from tests.homework import importers
from tests.homework.importers import rows_of
from tests.homework.sheets import BLACKBOARD, BRIGHTSPACE, CANVAS, MOODLE
from tests.homework.students import notebook, zipped


def but_for(text, column):
    return [{key: cell for key, cell in row.items() if not key.startswith(column)} for row in rows_of(text)]


def test_every_file_in_a_zip_that_lies_in_a_folder_is_accounted_for(mark):
    files = {
        "a_1_11_hw.ipynb": notebook("a"),
        "b_2_12_hw.ipynb.json": notebook("b"),
        "c_3_13_hw.zip": zipped({"hw.ipynb.txt": notebook("c"), "data.csv": b"x"}),
        "d_4_14_hw.pdf": b"%PDF",
    }
    output = mark(files, late={"late.ipynb": notebook("e")})
    rows = list(output.gradebook.values())
    assert [(row["student"], row["platform_id"]) for row in rows] == [
        *zip("abc", "123", strict=True),
        ("", "4"),
        ("e", ""),
    ]
    assert "Marked 4 of 5" in output.printed and "not marked: data.csv" in rows[2]["remarks"]
    assert all((output.folder / row["feedback"]).exists() for row in rows)


def test_canvas(mark):
    files = {
        "wual_7_99_hw.ipynb": notebook("007"),
        "wual_LATE_7_100_hw-1.ipynb": notebook("007", 5),
        "libo_8_101_hw.zip": zipped({"hw.ipynb": notebook("007", 3)}),
    }
    output = mark(files, CANVAS, late={"stray.ipynb": notebook("9.0")})
    assert importers.canvas_marks(output.text(), 51) == {"7": "7.14", "8": "4.29"}
    assert but_for(output.text(), "HW 4") == but_for(CANVAS, "HW 4")
    assert [row["counts"] for row in output.gradebook.values()][:3] == ["yes", "no", "yes"]
    for listed in (
        "Sent nothing:\n  Ng, Cy\n",
        "Matched nobody:\n  stray.ipynb: it has no seed that is one student's ID",
        "another student's ID:\n  Li, Bo",
    ):
        assert listed in output.printed

    returned = {importers.canvas_recipient(name): content for name, content in output.returned.items()}
    assert returned.keys() == {("7", "100"), ("8", "101")}
    nbformat.validate(for_al := nbformat.reads(returned["7", "100"].decode(), 4))
    for_bo = zipfile.ZipFile(io.BytesIO(returned["8", "101"])).read("feedback.html").decode()
    assert "5 out of 7" in for_al.cells[0].source and "libo" not in for_al.cells[0].source
    assert "3 out of 7" in for_bo and "wual" not in for_bo


def test_canvas_with_semicolons_and_marks_already_there(mark):
    sheet = "Student;ID;Section;HW 4 (51)\nPoints Possible;;;2,50\nAl;7;A;1,00\nBo;8;A;EX\nCy;9;A;2,00\n"
    output = mark({"al_7_99_hw.ipynb": notebook("x", 6), "bo_8_100_hw.ipynb": notebook("y")}, sheet)
    assert importers.canvas_marks(output.text(), 51, ";") == {"7": "2,14", "8": "EX", "9": "2,00"}
    assert "Mark replaced:\n  Al: 1,00 by 2,14" in output.printed and "Bo: excused" in output.printed


def test_untouched_and_other_lessons_beside_the_work_take_neither_its_mark_nor_its_feedback(mark):
    course = {f"blank {topic}.ipynb": notebook("your ID", 0, topic) for topic in ("hives", "orchard")}
    course |= {"orchard.ipynb": notebook("a"), "hives.ipynb": notebook("a", 1, "hives")}
    files = {
        "al_7_99_all.zip": zipped(course),
        "bo_8_100_hw.ipynb": notebook("b"),
        "bo_8_101_hw.ipynb": notebook("your ID", 0),
    }
    output = mark(files, CANVAS)
    assert importers.canvas_marks(output.text(), 51) == {"7": "10", "8": "10"}
    assert output.returned.keys() == {"al_7_99_all.zip", "bo_8_100_hw.ipynb"}
    assert b"7 out of 7" in zipfile.ZipFile(io.BytesIO(output.returned["al_7_99_all.zip"])).read(
        "feedback.html"
    )


def test_a_zip_of_late_work_is_not_taken_for_one_students(mark):
    output = mark({"bo.ipynb": notebook("b"), "cy.json": notebook("c"), "dee.pdf": b"%PDF"})
    assert [row["student"] for row in output.gradebook.values()] == ["b", "c", ""]


def test_a_stranger_with_a_students_seed_is_not_that_student(mark):
    output = mark({"al_7_99_hw.ipynb": notebook("a"), "zed_555_100_hw.ipynb": notebook("cy")}, CANVAS)
    assert importers.canvas_marks(output.text(), 51) == {"7": "10"}
    assert "Matched nobody:\n  class.zip/zed_555" in output.printed


def test_a_seed_that_came_under_another_name_is_pointed_out(mark):
    output = mark(
        {"8-5 - Bo Li - Oct 6, 2026 905 AM - a.ipynb": notebook("007")}, BRIGHTSPACE.replace("Li", "Day")
    )
    assert "sent under another name:\n  Wu: class.zip/8-5 - Bo Li" in output.printed


def test_anonymous_canvas_numbers_are_not_the_sheets(mark):
    output = mark({"anon_8_99_hw.ipynb": notebook("007"), "anon_7_100_hw.ipynb": notebook("cy", 0)}, CANVAS)
    assert importers.canvas_marks(output.text(), 51) == {"7": "10", "9": "0"}


@pytest.mark.parametrize("ending", ["/", "_/", "_"])
def test_moodle(mark, ending):
    files = {
        f"Al Wu_7_assignsubmission_file{ending}hw.ipynb": notebook("s1"),
        f"Al Wu_7_assignsubmission_onlinetext{ending}onlinetext.html": b"<p>Sorry it is late.</p>",
        f"Bo_7 Li_8_assignsubmission_file{ending}hw.ipynb": notebook("s1", 3),
        f"Cy Ng_9_assignsubmission_onlinetext{ending}onlinetext.html": b"<p>I will email it.</p>",
    }
    output = mark(files, MOODLE, column="Grade")
    assert importers.moodle_marks(output.text()) == {"7": "10", "8": "4.29"}
    assert but_for(output.text(), "Grade") == but_for(MOODLE[1:], "Grade")
    assert [row["remarks"][:11] for row in output.gradebook.values()] == [
        "Shared seed",
        "Shared seed",
        "No file: th",
    ]
    returned = {importers.moodle_recipient(name): page.decode() for name, page in output.returned.items()}
    assert "7 out of 7" in returned["7"] and "Li_8" not in returned["7"]
    assert "3 out of 7" in returned["8"] and "Al Wu" not in returned["8"]
    assert f"Al Wu_7_assignsubmission_file{ending}feedback.html" in output.returned


def test_moodle_in_another_language_and_a_late_file_by_its_seed(mark):
    headings = "ID,Vollständiger Name,E-Mail-Adresse,Status,Bewertung,Bestwertung,Zuletzt geändert"
    sheet = (
        "\n".join([headings, *MOODLE.splitlines()[1:]])
        .replace("Participant ", "Teilnehmer/in")
        .replace("10.00", '"20,00"')
    )
    late = {"cy.ipynb": notebook("cy@example.invalid"), "copy.ipynb": notebook("al@example.invalid")}
    output = mark(
        {"Al_7_assignsubmission_file/hw.ipynb": notebook("s1", 1)}, sheet, late=late, column="Bewertung"
    )
    marks = importers.moodle_marks(output.text(), ("ID", "Bewertung", "Zuletzt geändert"), "Teilnehmer/in")
    assert marks == {"7": "2,86", "9": "20"}
    assert output.gradebook["copy.ipynb"]["counts"] == "no"
    assert list(map(importers.moodle_recipient, output.returned)) == ["7"]
    assert "Feedback to return by hand:\n  copy.ipynb\n  cy.ipynb" in output.printed


@pytest.mark.parametrize(
    "sheet", [BLACKBOARD, BLACKBOARD.replace(",", "\t").encode("utf-16")], ids=["csv", "xls"]
)
def test_blackboard(mark, sheet):
    attempts = {
        "st_al_attempt_2026-10-01-09-00-00": 7,
        "st_al_attempt_2026-10-02-09-00-00": 2,
        "st_bo_attempt_2026-10-01-10-00-00": 7,
    }
    files = {f"HW_4_{name}_hw.ipynb": notebook(name[:5], right) for name, right in attempts.items()}
    output = mark(files | {f"HW_4_{name}.txt": b"Name: Somebody" for name in attempts}, sheet)
    assert importers.blackboard_marks(output.text(), 51) == {"st_al": "2.86", "st_bo": "10"}
    assert but_for(output.text(), "HW 4") == but_for(BLACKBOARD, "HW 4")
    assert output.text().splitlines()[3] == '"Ng","Cy","st_cy","009","2.5",""'
    assert "Marked 3 of 3" in output.printed and not (output.folder / "feedback.zip").exists()
    assert "There is no feedback.zip, because Blackboard takes none." in output.printed


def test_brightspace_matches_by_the_seed_and_never_by_a_likeness(mark):
    files = {
        "9-5 - Al Wu - Oct 5, 2026 1105 AM - hw.ipynb": notebook("007"),
        "9-5 - Al Wu - Oct 5, 2026 105 PM - hw.ipynb": notebook("007", 6),
        "72-5 - Bo Li - Oct 5, 2026 905 AM/hw.ipynb": notebook("80"),
        "index.html": b"<html>",
    }
    output = mark(files, BRIGHTSPACE)
    assert importers.brightspace_marks(output.text(), "HW 4") == {"007": "8.57"}
    assert "Marked 3 of 3" in output.printed and "Sent nothing:\n  Li\n  Ng\n" in output.printed
    scores = {name: re.search(rb"\d+ out of 7", page)[0] for name, page in output.returned.items()}
    assert scores == {
        "9-5 - Al Wu - Oct 5, 2026 105 PM - feedback.html": b"6 out of 7",
        "72-5 - Bo Li - Oct 5, 2026 905 AM/feedback.html": b"7 out of 7",
    }


@pytest.mark.parametrize(
    "names",
    [
        ("al.ipynb", "bo.ipynb"),
        ("7-5 - Al - Oct 5, 2026 905 AM - a.ipynb", "8-5 - Bo - Oct 6, 2026 905 AM - a.ipynb"),
    ],
)
def test_a_seed_that_two_people_may_have_used_gives_no_mark(mark, names):
    output = mark(dict(zip(names, (notebook("007", 3), notebook("007")), strict=True)), BRIGHTSPACE)
    assert importers.brightspace_marks(output.text(), "HW 4") == {}
    assert "the seed of several hand-ins" in output.printed
    assert {row["counts"] for row in output.gradebook.values()} == {"unknown"}


def test_a_declared_assignment_and_pattern(mark):
    files = {"hw_007.ipynb": notebook("x", 2), "hw_0080.ipynb": notebook("y", topic="hives")}
    options = ["--names", "hw_{id}.ipynb", "--problems", "1-3", "7"]
    assert "Choose with --topic" in mark(files, BRIGHTSPACE, *options, status=1).printed
    output = mark(files, BRIGHTSPACE, *options, "--topic", "orchard")
    assert importers.brightspace_marks(output.text(), "HW 4") == {"007": "5"}
    assert "Li: class.zip/hw_0080.ipynb could not be marked" in output.printed
    row = output.gradebook["class.zip/hw_007.ipynb"]
    assert [row[f"problem_{k}"] for k in range(1, 8)] == ["1", "1", "0", "", "", "", "0"]


@pytest.mark.parametrize(
    ("sheet", "column", "line"),
    [
        (CANVAS.replace("10.00", "0.00"), "HW 4", ",4.00,4,80"),
        (BLACKBOARD.replace(",", "\t").replace("Pts: 10", "Pts: 1,000"), "HW 4", ',"007","4","571.43"'),
        (
            MOODLE.replace("Identifier", "识别码")
            .replace("Participant ", "参与者")
            .replace("al@example.invalid", "007"),
            "Grade",
            ",5.71,10.00",
        ),
    ],
)
def test_other_maximums_and_languages(mark, sheet, column, line):
    assert line in mark({"a.ipynb": notebook("007", 4)}, sheet, column=column).text()


@pytest.mark.parametrize(
    ("sheet", "column", "cause"),
    [
        (
            CANVAS,
            "HW",
            "no column for marks called “HW”. Choose among “Section”, “Quiz on ID (50)”, “HW 4 (51)”",
        ),
        ("ID,Name,Family name,HW 4\n007,Al,Wu,\n", "Name", "Choose among “HW 4”."),
        (CANVAS, "SIS User ID", "no column for marks"),
        (CANVAS, "Current Score", "does not take points"),
        (CANVAS.replace("Quiz on ID", "HW 4"), "HW 4", "several columns"),
        (MOODLE, "Status", "only from the column “Grade”"),
        (
            MOODLE.replace("Maximum Grade", "Scale").replace("10.00", "Fail or pass"),
            "Grade",
            "does not take points",
        ),
        (BLACKBOARD.replace("10 Score", "10 Letter"), "HW 4", "does not take points"),
        ("Name,HW 4\nAl,\n", "HW 4", "no students with an ID"),
        ("", "HW 4", "is empty"),
        (b"PK\x03\x04", "HW 4", "is a workbook"),
    ],
)
def test_a_sheet_that_cannot_take_the_marks_is_explained_and_nothing_is_written(mark, sheet, column, cause):
    output = mark({"a.ipynb": notebook("007")}, sheet, column=column, status=1)
    assert cause in output.printed and not output.folder.exists()


def test_a_run_without_the_sheet_says_what_became_of_the_last_upload(mark):
    files = {"wual_7_99_hw.ipynb": notebook("007")}
    assert "upload.csv" not in mark(files).printed
    upload = mark(files, CANVAS).folder / "upload.csv"
    (upload.parent.parent / "in" / "export.csv").unlink()
    assert "upload.csv was removed, because this run has no --gradebook" in mark(files).printed
    assert not upload.exists()
    upload.write_text("my changes")
    assert "upload.csv was left as it is, and may be out of date" in mark(files).printed
    assert upload.read_text() == "my changes"


def test_a_list_of_ones_own_with_usernames_is_matched_to_blackboards_files(mark):
    files = {"HW_al_attempt_2026-10-01-09-00-00_hw.ipynb": notebook("bo", 4)}
    assert mark(files, "Username,HW 4\nal,\nbo,\n").text() == "Username,HW 4\r\nal,4\r\nbo,\r\n"


def test_a_list_of_ones_own_is_not_moodles_for_having_ids_that_start_alike(mark):
    sheet = "Username,Name,HW 1,HW 2,HW 3,HW 4,Tutorial\nuser1,Al,,,,,2\nuser2,Bo,,,,,\n"
    assert "user1,Al,,,,4,2" in mark({"a.ipynb": notebook("user1", 4)}, sheet).text()


def test_canvas_with_the_longer_headings_that_its_importer_takes(mark):
    sheet = CANVAS.replace("Student,ID,", "Student Name,Student ID,")
    assert '"Wu, Al",7,007,al,A,4.00,10,80' in mark({"wual_7_99_hw.ipynb": notebook("009")}, sheet).text()


@pytest.mark.parametrize(
    ("student", "in_file", "is_group"),
    [
        ("Wu, Al", "wual", False),
        ("O'Neil-Żak, Zoë J. R.", "oneilżakzoëjr", False),
        ("Żak, Łukasz", "zaklukasz", False),
        ("Sæther, Bjørn", "saetherbjorn", False),
        ("Đặng, Işık", "dangisik", False),
        ("Li, Alice", "lialice", False),
        ("王, 小明", "王小明", False),
        ("Wu, Al", "group3", True),
        ("Wu, Al", "teamwu", True),
    ],
)
def test_canvas_gives_a_groups_mark_to_one_member_and_the_command_says_so(mark, student, in_file, is_group):
    output = mark({f"{in_file}_7_99_hw.ipynb": notebook("007")}, CANVAS.replace("Wu, Al", student))
    assert importers.canvas_marks(output.text(), 51) == {"7": "10"}
    assert ("Canvas's sheet shows no groups" in output.printed) == is_group


@pytest.mark.parametrize(
    "template",
    [
        "{k}-5 - {first} {last} - Oct 6, 2026 905 AM - a.ipynb",
        "{first} {last}_{k}_assignsubmission_file/a.ipynb",
        "{last}{first}_{k}_9{k}_a.ipynb",
    ],
)
def test_where_seeds_make_the_match_a_borrowed_one_gives_its_owner_no_mark(mark, template):
    sheet = (
        "Student ID,Last Name,First Name,HW 4\ns1,Wu,Al,\ns2,Li,Bo,\ns3,Ng,Cy,\ns4,Day,Robert,\ns5,Ng,Cy,\n"
    )
    sent = [("Bo", "Li", "s1"), ("Cy", "Ng", "s5"), ("Bob", "Day", "s4")]
    files = {
        template.format(k=k, first=first, last=last): notebook(seed)
        for k, (first, last, seed) in enumerate(sent, 1)
    }
    output = mark(files, sheet)
    assert [row["HW 4"] for row in rows_of(output.text())] == ["", "", "", "7", "7"]
    assert output.text("gradebook.csv").count("Wu, Al, but its name points to Li, Bo") == 1


def test_a_mark_that_canvas_will_drop_is_listed(mark):
    files = {"wual_7_99_hw.ipynb": notebook("007"), "libo_8_100_hw.ipynb": notebook("0080", 0)}
    printed = mark(files, CANVAS.replace("4.00,,80", "4.00,N/A,80")).printed
    assert "shows N/A for the student:\n  Wu, Al: 10\n" in printed and "Li, Bo" not in printed
    assert "took the place" not in printed
    assert "Import upload.csv into Canvas's gradebook. To mark again" in printed


NOTES = ["EX", "Excused", "Exempt", "absent", "MC", "A-", "see email", "12 (late)", "8/10", "N/A", "krank"]


def marked_beside(mark, entries, heading):
    """The column after a run in which every student, whatever their old entry, has 4 of 7."""
    sheet = f"Username,{heading}\n" + "".join(f"u{k},{entry}\n" for k, entry in enumerate(entries))
    names = (f"HW_u{k}_attempt_2026-10-01-09-00-00_hw.ipynb" for k in range(len(entries)))
    output = mark(dict.fromkeys(names, notebook("x", 4)), sheet)
    return [row[heading] for row in rows_of(output.text())], output.printed


@pytest.mark.parametrize("heading", ["HW 4 (out of 20)", "HW 4 [Total Pts: 20 Score] |51"])
def test_a_note_in_the_column_stays_and_no_entry_goes_in_silence(mark, heading):
    others = ["", "-", "3", "Needs Grading", "Needs Marking(5.00)"]
    column, printed = marked_beside(mark, NOTES + others, heading)
    assert column == NOTES + ["11.43"] * len(others)
    assert all(f"“{entry}”" in printed for entry in NOTES + others[3:])
    assert "3 by 11.43" in printed and "“absent” was kept. To enter 11.43, clear that cell" in printed


@pytest.mark.parametrize(("usual", "after"), [("Necesita calificación", "11.43"), ("Exempt", "Exempt")])
def test_blackboards_status_is_known_in_another_language(mark, usual, after):
    column, printed = marked_beside(mark, [usual, usual, "ausente"], "HW 4 [Total Pts: 20 Score] |51")
    assert column == [after, after, "ausente"] and f"“{usual}”" in printed


@pytest.mark.parametrize("late", ["", "LATE_"])
@pytest.mark.parametrize("name", ["li_bo", "de_la_cruz_bo", "group_1", "lab_group_2", "team_1_3", "lab_2_b"])
def test_a_canvas_name_may_hold_underscores_and_numbers(mark, name, late):
    files = {f"{name}_{late}8_9007_04_orchard.ipynb": notebook("009", 4)}
    output = mark(files | {"wu_al_7_9001_hw_9_9002_a.ipynb": notebook("007")}, CANVAS)
    assert importers.canvas_marks(output.text(), 51) == {"7": "10", "8": "5.71"}
    assert set(map(importers.canvas_recipient, output.returned)) == {("7", "9001"), ("8", "9007")}


def test_a_page_is_named_for_its_sender_and_not_for_a_borrowed_seed(mark):
    attempts = ["st_al_attempt_2026-10-01", "st_al_attempt_2026-10-02", "st_bo_attempt_2026-10-01"]
    files = {f"HW_{name}-09-00-00_hw.ipynb": notebook("007") for name in attempts}
    output = mark(files, BLACKBOARD, late={"Bo Li.ipynb": notebook("009")})
    pages = ["Bo_Li-orchard", "HW_st_al-orchard-2", "HW_st_al-orchard", "HW_st_bo-orchard"]
    assert [row["feedback"] for row in output.gradebook.values()] == [f"feedback/{x}.html" for x in pages]


def test_with_its_senders_own_seed_a_page_is_named_by_that_seed(mark):
    output = mark({"wu_al_7_9001_hw.ipynb": notebook("007")}, CANVAS)
    assert [row["feedback"] for row in output.gradebook.values()] == ["feedback/007-orchard.html"]
