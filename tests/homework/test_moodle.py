"""The worksheets and the names in the zips that a running Moodle 4.4dev gave. The people are made up."""

import re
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
    marks = ["100", "85,71", "0", "14,29"] if setting == "decimal_comma" else ["100", "85.71", "0", "14.29"]
    assert moodle_marks(output.text()) == dict(zip(numbers.split(), marks, strict=True))
    assert sorted(map(moodle_recipient, output.returned)) == sorted(numbers.split())
    assert "will ignore" not in output.printed


def in_german(sheet):
    headings = "ID,Name,E-Mail-Adresse,Stand,Gruppe,Bewertung,Bestwertung,Änderbar,Abgabe,Geändert,Kommentar"
    return "\n".join([headings, *sheet.splitlines()[1:]]).replace("Participant ", "Teilnehmer/in")


GROUPS = {"1": notebook("s102"), "2": notebook("s104", 6)}
MARKS_OF_GROUPS = {"2": "100", "1": "100", "5": "85.71", "3": "85.71", "4": "85.71"}


@pytest.mark.parametrize(
    ("setting", "members"), [("groups", "2 1 5 3 4"), ("groups_no_collision", "38 40 39 37 36")]
)
def test_each_member_gets_the_groups_mark(mark, setting, members):
    output = mark(handins(setting, GROUPS), worksheet(setting), column=None)
    assert moodle_marks(output.text()) == dict(zip(members.split(), MARKS_OF_GROUPS.values(), strict=True))
    assert list(output.returned) == [
        "Group A_1_assignsubmission_file/feedback.html",
        "Group B_2_assignsubmission_file/feedback.html",
    ]
    assert "Files with remarks: 0." in output.printed and ":\n  " not in output.printed


@pytest.mark.parametrize("names", [("Group A", "Group B"), ("Ann Lee", "Zoë Ng")])
def test_groups_in_another_language(mark, names):
    def renamed(text):
        return text.replace("Group A", names[0]).replace("Group B", names[1])

    files = {renamed(name): x for name, x in handins("groups", GROUPS).items()}
    output = mark(files, renamed(in_german(worksheet("groups"))), column="Bewertung")
    assert moodle_marks(output.text(), ("ID", "Bewertung", "Geändert"), "Teilnehmer/in") == MARKS_OF_GROUPS


@pytest.mark.parametrize(
    ("on_sheet", "on_folder"),
    [("Lee", "Lee"), ("R&D: team_2", "Ramp;D team 2"), ("Équipe 1/2", "E\u0301quipe 12"), ("7", "7")],
)
def test_a_groups_name_is_known_as_a_folder_spells_it(mark, on_sheet, on_folder):
    files = {name.replace("Group B", on_folder): x for name, x in handins("groups", GROUPS).items()}
    output = mark(files, worksheet("groups").replace("Group B", on_sheet), column=None)
    assert moodle_marks(output.text()) == MARKS_OF_GROUPS


@pytest.mark.parametrize(
    ("sheet", "cause"),
    [
        (worksheet("groups").replace("Group ", "Team "), "“Group A” is not the name of one group"),
        (re.sub(r',(Group|"Group .")', "", worksheet("groups")), "participant 1 is not called “Group A”"),
    ],
    ids=["renamed", "column deleted"],
)
def test_a_groups_number_is_never_taken_for_a_participants(mark, sheet, cause):
    output = mark(handins("groups", GROUPS), sheet, column=None, status=1)
    assert cause in output.printed and "column of groups" in output.printed and not output.folder.exists()


def test_another_assignments_worksheet_is_refused_even_beside_a_late_file(mark):
    files = handins("email", dict.fromkeys(["9", "8", "10", "6"], notebook("s101")))
    output = mark(files, worksheet("username"), late={"a.ipynb": notebook("s104")}, column=None, status=1)
    assert "this assignment's own grading worksheet" in output.printed and not output.folder.exists()


def test_a_run_that_enters_no_mark_does_not_say_to_upload(mark):
    printed = mark({"a.ipynb": notebook("x")}, worksheet("username"), column=None).printed
    assert "do not upload anything yet" in printed and "In Moodle, upload" not in printed


def test_an_older_moodles_folder_for_each_member_goes_to_that_member(mark):
    files = {"Group B-Zoë Ng_3_assignsubmission_file_/hw.ipynb": notebook("s105")}
    output = mark(files, worksheet("groups"), column=None)
    assert moodle_marks(output.text()) == {"3": "100"} and "Files with remarks: 0." in output.printed


def test_the_default_group_has_no_number_and_is_pointed_out(mark):
    files = {name.replace("Group B_2", "Default group"): x for name, x in handins("groups", GROUPS).items()}
    output = mark(files, worksheet("groups").replace("Group B", "Default group"), column=None)
    assert moodle_marks(output.text()) == MARKS_OF_GROUPS
    assert "in no group:\n  Ann Lee (s103@example.org)" in output.printed
    assert "Feedback to return by hand:\n  class.zip/Default group" in output.printed


def test_a_profiles_field_called_group_makes_no_group_assignment(mark):
    sheet = re.sub(r"s10\d,", "Tuesday,", worksheet("username").replace("Username", "Group"))
    output = mark({"Ann Lee_12_assignsubmission_file/hw.ipynb": notebook("s102")}, sheet, column=None)
    assert moodle_marks(output.text()) == {"12": "100"}


def remarks_by_number(output):
    return {row["platform_id"]: row["remarks"] for row in output.gradebook.values() if row["remarks"]}


@pytest.mark.parametrize(
    ("sheet", "column"),
    [
        (worksheet("username"), None),
        (re.sub(r"(s10\d)", r"\1@example.org", worksheet("username")).replace("Username", "Email"), None),
        (worksheet("username").replace("Username", "Anmeldename").replace("Identifier", "ID"), "Grade"),
    ],
    ids=["username", "email", "translated"],
)
def test_last_years_seed_and_a_borrowed_one_are_remarked_on(mark, sheet, column):
    seeds = {"11": "S101", "12": "102", "14": "s003", "13": "s104"}
    output = mark(handins("username", {k: notebook(x) for k, x in seeds.items()}), sheet, column=column)
    assert moodle_marks(output.text().replace("ID,", "Identifier,", 1)) == dict.fromkeys(seeds, "100")
    assert remarks_by_number(output) == {
        "14": "The seed is not the sender's ID.",
        "13": "The seed is another student's ID.",
    }
    assert re.search(r"not the sender's ID:\n  .*Ann Lee.*: “s003”", output.printed)


def test_a_class_that_uses_other_seeds_gets_one_sentence_but_a_borrowed_id_still_shows(mark):
    seeds = {"11": "2001", "12": "2002", "14": "2003", "13": "s104"}
    files = handins("username", {k: notebook(x) for k, x in seeds.items()})
    output = mark(files, worksheet("username"), column=None)
    assert remarks_by_number(output) == {"13": "The seed is another student's ID."}
    assert "Most seeds are not IDs on the sheet" in output.printed


def test_a_lone_hand_in_is_no_class_and_an_anonymous_sheet_shows_no_ids(mark):
    output = mark(
        {"Ann Lee_12_assignsubmission_file/a.ipynb": notebook("s003")}, worksheet("username"), column=None
    )
    assert remarks_by_number(output) == {"12": "The seed is not the sender's ID."}
    files = {"Participant_47_assignsubmission_file/a.ipynb": notebook("s003")}
    output = mark(files, worksheet("anonymous").replace("Identifier", "ID"), column=None)
    assert "Participant 47,Submitted for grading,100," in output.text() and remarks_by_number(output) == {}


def test_the_command_gives_the_order_of_the_uploads_and_how_to_mark_again(mark):
    files = handins("groups", GROUPS)
    assert "Upload the marks to Moodle before feedback.zip" in mark(files).printed
    printed = mark(files, worksheet("groups"), column=None).printed
    assert re.search("marks first, with upload.csv .* feedback.zip only after", printed)
    assert re.search("To mark again, export a new worksheet .* or tick “Allow updating", printed)


@pytest.mark.parametrize("is_translated", [False, True])
def test_a_locked_mark_is_listed(mark, is_translated):
    sheet = re.sub(r"(s104.*)Yes", r"\1No", worksheet("groups"))
    if is_translated:
        sheet = in_german(sheet).replace(",No,", ",Nein,").replace(",Yes,", ",Ja,")
    output = mark(handins("groups", GROUPS), sheet, column="Bewertung" if is_translated else None)
    assert re.search(r"locked or overridden:\n  .*Zoë Ng: 85.71\nOpen", output.printed)


def test_a_mark_of_0_and_one_above_the_maximum_are_listed(mark):
    files = handins("groups", {"1": notebook("s102", 0), "2": notebook("s104")})
    printed = mark(files, worksheet("groups"), "--maximum", "120", column=None).printed
    assert (
        "check these after the upload:\n  José Müller: 0\n  Ann Lee (s102@example.org): 0\nMoodle" in printed
    )
    assert "above its maximum:\n  Ann Lee (s103@example.org): 120\n" in printed


def test_an_anonymous_student_is_listed_by_the_identifier_alone(mark):
    files = {"Participant_47_assignsubmission_file/a.ipynb": notebook("s003", 0)}
    printed = mark(files, worksheet("anonymous"), column=None).printed
    assert "\n  Participant 47: 0\n" in printed and "\n  Participant 49\n" in printed


def test_a_locked_grade_is_not_said_to_be_replaced(mark):
    sheet = worksheet("graded").replace("80.00,100.00,Yes", "80.00,100.00,No")
    files = {"Łukasz Żak_34_assignsubmission_file/a.ipynb": notebook("s105")}
    printed = mark(files, sheet, column=None).printed
    assert "overridden:\n  Łukasz Żak: 100, so 80.00 stays\n" in printed and "replaced" not in printed
