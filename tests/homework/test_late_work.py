"""Files that came by email, beside a platform's zip. 4 of 13 is 30.77 of 100, and 6 of 13 is 46.15."""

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
    assert moodle_marks(output.text()) == {"11": "100", "12": "30.77", "15": "46.15"}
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
    assert moodle_marks(output.text()) == {"2": "100", "1": "100", "4": "46.15"}
    assert "not for the rest of their group:\n  Łukasz Żak: late.ipynb\n" in output.printed


def test_the_start_of_two_students_addresses_is_neithers(mark):
    output = mark({"a.ipynb": notebook("al")}, "Email,HW 4\nal@a.invalid,\nal@b.invalid,\n")
    assert [row["HW 4"] for row in rows_of(output.text())] == ["", ""]
