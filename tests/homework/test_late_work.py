"""Files that came by email, beside a platform's zip. 4 of 7 is 57.14 of 100, and 6 of 7 is 85.71."""

import pytest

from tests.homework.importers import moodle_marks, moodle_recipient, rows_of
from tests.homework.sheets import BRIGHTSPACE
from tests.homework.students import notebook
from tests.homework.test_moodle import worksheet

SHEET = worksheet("username")
JOSE, ANN = "José Müller_11_assignsubmission_file/", "Ann Lee_12_assignsubmission_file/"


def test_a_pattern_leaves_the_platforms_names_to_the_other_files(mark):
    files = {f"{JOSE}hw4_s105_a.ipynb": notebook("s101"), f"{ANN}a.ipynb": notebook("s103", 4)}
    late = {"hw4_s104_a.ipynb": notebook("x", 6)}
    output = mark(files, SHEET, "--names", "hw4_{id}_*", late=late, column=None)
    assert moodle_marks(output.text()) == {"11": "100", "12": "57.14", "15": "85.71"}
    assert sorted(map(moodle_recipient, output.returned)) == ["11", "12"]


def test_a_pattern_counts_inside_a_folder_whose_number_the_sheet_lacks(mark):
    files = {"8-5 - Bo Li - Oct 6, 2026 905 AM/hw_0080.ipynb": notebook("x")}
    output = mark(files, BRIGHTSPACE, "--names", "hw_{id}.ipynb")
    assert "#0080,Li,10,#" in output.text()
    assert list(output.returned) == ["8-5 - Bo Li - Oct 6, 2026 905 AM/feedback.html"]


def test_an_id_in_a_pattern_is_not_the_participant_with_that_number(mark):
    late = {"late_11.ipynb": notebook("y", 4)}
    output = mark({f"{JOSE}a.ipynb": notebook("x")}, None, "--names", "late_{id}.ipynb", late=late)
    assert [(row["counts"], row["remarks"]) for row in output.gradebook.values()] == [("yes", "")] * 2


@pytest.mark.parametrize("seed", ["s105", "S105", "s105@example.org"])
def test_a_late_file_goes_to_one_member_of_a_group_by_the_start_of_an_address(mark, seed):
    files = {"Group A_1_assignsubmission_file/a.ipynb": notebook("s101")}
    output = mark(files, worksheet("groups"), late={"late.ipynb": notebook(seed, 6)}, column=None)
    assert moodle_marks(output.text()) == {"2": "100", "1": "100", "4": "85.71"}
    assert "not for the rest of their group:\n  Łukasz Żak: late.ipynb\n" in output.printed


def test_the_start_of_two_students_addresses_is_neithers(mark):
    output = mark({"a.ipynb": notebook("al")}, "Email,HW 4\nal@a.invalid,\nal@b.invalid,\n")
    assert [row["HW 4"] for row in rows_of(output.text())] == ["", ""]


@pytest.mark.parametrize(
    "name",
    [
        "Zoë Ng.ipynb",
        "Zoe\u0308 Ng/02_orchard.ipynb",
        "Ng, Zoë.ipynb",
        "zoe_ng.ipynb",
        "zoeng4.ipynb",
        "ZoeNgHomework.ipynb",
        "Zoe.ipynb",
        "s104.ipynb",
        "hw4_S104.ipynb",
        "Zoë Ng/hw4_s105.ipynb",
    ],
)
def test_a_file_with_a_classmates_name_or_id_gives_the_seeds_owner_no_mark(mark, name):
    output = mark({name: notebook("s105")}, SHEET, column=None)
    assert moodle_marks(output.text()) == {}
    assert "its seed is the ID of Łukasz Żak, but its name points to Zoë Ng" in output.printed


@pytest.mark.parametrize(
    ("name", "seed", "participant", "is_listed"),
    [
        ("lukasz_zak.ipynb", "s105", "13", False),
        ("hw4_s105.ipynb", "s105", "13", False),
        ("Łukasz.ipynb", "s105", "13", True),
        ("02_orchard.ipynb", "s105", "13", True),
        ("late test.ipynb", "s105", "13", True),
        ("Ann Lee.ipynb", "s103", "14", True),
    ],
)
def test_a_mark_that_only_the_seed_vouches_for_is_listed(mark, name, seed, participant, is_listed):
    sheet = SHEET.replace("José Müller", "Test Student").replace("Zoë Ng", "Quinn Orchard")
    output = mark({name: notebook(seed)}, sheet, column=None)
    assert moodle_marks(output.text()) == {participant: "100"}
    assert ("Matched by the seed alone" in output.printed) == is_listed


def test_a_word_in_most_files_points_to_nobody(mark):
    files = {f"for Dr Ng/{k}.ipynb": notebook(f"s10{k}") for k in (1, 2, 5)}
    assert moodle_marks(mark(files, SHEET, column=None).text()) == dict.fromkeys(["11", "12", "13"], "100")


def test_a_borrowers_better_file_does_not_displace_the_lenders(mark):
    files = {"Zoë Ng.ipynb": notebook("s105"), "Łukasz Żak.ipynb": notebook("s105", 4)}
    assert moodle_marks(mark(files, SHEET, column=None).text()) == {"13": "57.14"}


def test_a_correction_is_refused_with_advice_that_works(mark):
    files, late = {f"{JOSE}a.ipynb": notebook("s101")}, {"late_s101.ipynb": notebook("s101", 4)}
    output = mark(files, SHEET, late=late, column=None)
    assert moodle_marks(output.text()) == {"11": "100"}
    assert "José Müller, who already has a hand-in" in output.printed
    assert 'add --names "late_{id}.ipynb"' in output.printed
    output = mark(files, SHEET, "--names", "late_{id}.ipynb", late=late, column=None)
    assert moodle_marks(output.text()) == {"11": "57.14"}
    assert "fits --names:\n  José Müller: late_s101.ipynb\n" in output.printed
    assert [row["counts"] for row in output.gradebook.values()] == ["no", "yes"]


def test_a_members_correction_leaves_the_rest_of_the_group_their_mark(mark):
    files = {"Group A_1_assignsubmission_file/a.ipynb": notebook("s101", 4)}
    late = {"late_s101.ipynb": notebook("s101")}
    output = mark(files, worksheet("groups"), "--names", "late_{id}.ipynb", late=late, column=None)
    assert moodle_marks(output.text()) == {"2": "100", "1": "57.14"}


def test_a_correction_without_answers_gives_no_mark_of_0(mark):
    files, late = {f"{JOSE}a.ipynb": notebook("s101")}, {"late_s101.ipynb": notebook("s101", 0)}
    output = mark(files, SHEET, "--names", "late_{id}.ipynb", late=late, column=None)
    assert moodle_marks(output.text()) == {} and "No mark entered:\n  José Müller" in output.printed


def test_a_pattern_gives_no_mark_to_an_id_in_a_classmates_folder(mark):
    files = {"Zoë Ng/hw_s105.ipynb": notebook("s105"), "José Müller/hw_s101.ipynb": notebook("s101")}
    output = mark(files, SHEET, "--names", "hw_{id}.ipynb", column=None)
    assert moodle_marks(output.text()) == {"11": "100"}
    assert "its name points to Łukasz Żak, Zoë Ng" in output.printed


def test_two_late_files_of_a_member_are_not_blamed_on_the_group(mark):
    late = {"a.ipynb": notebook("s105"), "b.ipynb": notebook("s105", 4)}
    files = {"Group A_1_assignsubmission_file/a.ipynb": notebook("s101")}
    printed = mark(files, worksheet("groups"), late=late, column=None).printed
    assert "Łukasz Żak: their ID is in the name or the seed of several hand-ins" in printed
