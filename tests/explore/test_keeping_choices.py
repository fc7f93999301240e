"""Which of the user's choices survive each change on the page for one's own data."""

import pytest

from fourfold import explore
from tests.drivers.screen import choose, find, press, text
from tests.explore.test_your_own_data import upload, walk
from tests.reading.test_reading import CELLS, TRIAL, WIDE, workbook

BOX, SKIP, MISSING = "Paste cells here", "Lines to skip (skip=)", "Missing codes (missing=)"
ROW_ORDER = "Order of rows (order=)"
BY_CELL = "a row for each cell, with a count"
STUDY = """site,arm,cured,sick,n
north,New,yes,yes,40
north,New,no,no,25
north,Old,yes,no,30
north,Old,no,yes,31
south,New,yes,no,33
south,New,no,yes,15
south,Old,yes,no,33
south,Old,no,no,30"""
OTHER = ",Pass,Fail\nDay,9,3\nEvening,5,8\nNight,2,6"


def study(pasted=STUDY):
    return walk(pasted, "separate samples", BY_CELL, rows="arm", columns="cured", count="n")


def value(page, name):
    return find(page, name=name)[0].value


@pytest.mark.parametrize(
    ("control", "choice"),
    [
        (MISSING, "-99"),
        (SKIP, "20"),
        ("Sums (totals=)", "categories (False)"),
        (BOX, STUDY + "\nwest,New,no,no,0"),
        ("How were these collected?", "one sample"),
    ],
)
def test_the_arrangement_survives_a_change_that_leaves_its_categories(control, choice):
    page = study()
    choose(page, "First row", "2. Old")
    press(page, "Swap rows and columns")
    choose(page, "First row", "2. no")
    choose(page, control, choice)
    assert page.data.counts.tolist() == [[61, 40], [63, 73]]
    assert "with rows and columns swapped" in text(page)
    assert "You put" not in text(page) and "cleared" not in text(page)


def test_the_first_row_survives_strata_and_a_spell_with_no_table():
    page = study()
    choose(page, "First row", "2. Old")
    choose(page, "Strata", "site")
    assert page.data["north"].counts.tolist() == [[30, 31], [40, 25]]
    choose(page, "Rows", "–")
    choose(page, "Rows", "arm")
    choose(page, "Strata", "–")
    assert page.data.counts.tolist() == [[63, 61], [73, 40]]


def test_a_first_category_stays_with_its_variable():
    page = study()
    choose(page, "First column", "2. no")
    choose(page, "Columns", "sick")
    assert page.data.column_labels == ("yes", "no")
    assert "You put “no” first, but its variable is no longer in the table" in text(page)
    choose(page, MISSING, "-99")
    assert "You put" not in text(page)
    choose(page, "Rows", "cured")
    assert page.data.row_labels == ("no", "yes")


def test_a_first_category_that_is_gone_gets_a_notice_that_outlasts_typing():
    page = walk(",a,b\nx,1,2\n<i>,3,4", "one sample")
    choose(page, "First row", "2. <i>")
    for label in ("<i>s", "<i>st"):
        choose(page, BOX, f",a,b\nx,1,2\n{label},3,4")
        assert "You put “<i>” first, but that category is no longer" in text(page)
    choose(page, BOX, ",a,b\nx,1,2\n<I>,3,4")
    assert page.data.row_labels == ("<I>", "x")
    assert "You put" not in text(page)


def test_the_first_response_survives_an_exchange_of_the_two_columns():
    page = walk(WIDE, "pairs", "pairs in two columns", first="before", second="after")
    choose(page, "First column", "2. no")
    choose(page, "First", "after")
    choose(page, "Second", "before")
    assert page.data.pairs.counts.tolist() == [[1, 2], [0, 1]]


def test_the_later_of_an_order_and_a_first_row_stands():
    page = walk(OTHER, "one sample")
    choose(page, "First row", "3. Night")
    choose(page, ROW_ORDER, "Evening, Day, Night")
    assert page.data.row_labels == ("Evening", "Day", "Night")
    choose(page, "First row", "2. Day")
    choose(page, MISSING, "-99")
    assert page.data.row_labels == ("Day", "Evening", "Night")


def test_an_order_stays_with_its_variable():
    page = study()
    choose(page, ROW_ORDER, "Old, New")
    choose(page, "Rows", "site")
    assert (page.data.row_labels, value(page, ROW_ORDER)) == (("north", "south"), "")
    assert "The order “Old, New” is not used" in text(page)
    choose(page, "Columns", "arm")
    assert page.data.column_labels == ("Old", "New")


def test_an_order_can_be_typed_before_there_are_data():
    page = explore.your_own_data()
    choose(page, ROW_ORDER, "Night, Day")
    upload(page, "shifts.csv", OTHER.encode())
    assert page.data.row_labels == ("Night", "Day")


def test_a_column_is_missed_while_its_heading_is_mistyped_and_then_comes_back():
    page = study()
    choose(page, "Strata", "site")
    choose(page, BOX, STUDY.replace("site", "sit"))
    assert "You chose “site” for Strata, but these data have no such column" in text(page)
    choose(page, BOX, STUDY)
    assert list(page.data) == ["north", "south"]
    assert "You chose" not in text(page)


ARRIVALS = {
    "paste": lambda page: choose(page, BOX, OTHER),
    "empty and paste": lambda page: [choose(page, BOX, pasted) for pasted in ("", OTHER)],
    "type over": lambda page: [choose(page, BOX, OTHER[:k]) for k in (1, 2, 12, 19, len(OTHER) - 10, None)],
    "upload": lambda page: upload(page, "shifts.csv", OTHER.encode()),
    "assign": lambda page: setattr(page, "data", [[9, 3], [5, 8], [2, 6]]),
}


@pytest.mark.parametrize("arrival", ARRIVALS)
@pytest.mark.parametrize("uploaded", [False, True])
def test_the_choices_that_belong_to_data_go_with_them(uploaded, arrival):
    old = ",Pass,Fail\nPilot,1,1\nDay,4,5\nNight,6,7"
    page = walk(old, "one sample")
    if uploaded:
        upload(page, "old.csv", old.encode())
    choose(page, SKIP, "2")
    choose(page, MISSING, "Evening")
    choose(page, "First row", "2. Night")
    press(page, "Swap rows and columns")
    ARRIVALS[arrival](page)
    assert page.data.counts.tolist() == [[9, 3], [5, 8], [2, 6]]
    assert (value(page, SKIP), value(page, MISSING)) == ("", "")
    assert f"“{SKIP}” has been cleared" in text(page)


def test_a_new_file_keeps_the_layout_and_those_columns_that_it_has():
    page = study()
    choose(page, "Strata", "site")
    upload(page, "next.csv", STUDY.replace("site", "town").encode())
    assert page.data.counts.tolist() == [[73, 40], [63, 61]]
    assert "You chose “site” for Strata" in text(page)


@pytest.mark.parametrize(
    ("edited", "skip"),
    [
        (OTHER.replace("9,3", "9,30"), "3"),
        (OTHER.replace("Evening", "Evenings"), "3"),
        (OTHER + "\nDawn,1,1", "3"),
        (OTHER.replace("Day", "Dawn,1,1\nDay"), ""),
        (OTHER.replace("Evening,5,8\n", ""), ""),
        (OTHER.replace("3\nEve", "3Eve"), ""),
    ],
)
def test_an_edit_keeps_the_lines_to_skip_unless_it_renumbers_them(edited, skip):
    page = walk(OTHER, "one sample")
    choose(page, SKIP, "3")
    choose(page, MISSING, "-99")
    choose(page, BOX, edited)
    assert (value(page, SKIP), value(page, MISSING)) == (skip, "-99")
    assert ("the lines now have other numbers" in text(page)) == (not skip)


def test_lines_to_skip_belong_to_a_sheet_and_a_sheet_to_its_file():
    book = workbook(CELLS, [[None, "u", "v"], ["a", 1, 2], ["b", 3, 4]])
    page = walk(TRIAL, "one sample")
    upload(page, "two.xlsx", book)
    choose(page, "Sheet (sheet=)", "Sheet1")
    choose(page, SKIP, "2")
    choose(page, "Sheet (sheet=)", "Sheet2")
    assert page.data.counts.tolist() == [[1, 2], [3, 4]]
    assert "Because the sheet was changed" in text(page)
    upload(page, "another.xlsx", book)
    assert page.data is None and "several sheets" in text(page)


def test_assigned_data_can_be_arranged_and_do_not_give_way_to_the_old_text():
    page = study()
    page.data = [[3, 1], [2, 5]]
    choose(page, "First row", "2. Row 2")
    choose(page, MISSING, "-99")
    assert page.data.counts.tolist() == [[2, 5], [3, 1]]
