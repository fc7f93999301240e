"""Numbers that head a table are labels if they cannot be counts. If they can, they are counted."""

import pandas as pd
import pytest

from fourfold import Table, read_table

OTHERS = [[14, 7], [38, 4], [9, 23], [31, 6], [17, 2], [8, 8], [5, 11], [13, 3]]
each_door = pytest.mark.parametrize(
    "door",
    [
        Table,
        read_table,
        lambda frame: read_table(frame.to_csv(index=False)),
        lambda frame: read_table(frame.T.to_csv(header=False)),
    ],
    ids=["stats", "frame", "column", "line"],
)


def framed(names, first):
    return pd.DataFrame(
        [[x, *others] for x, others in zip(first, OTHERS, strict=False)], columns=names.split(",")
    )


@each_door
@pytest.mark.parametrize(
    ("names", "first"),
    [
        ("Dose (mg),cured,ill", [7, 19]),
        ("day,dead,alive", [7, 14]),
        ("group,Cured,Not cured", [3, 7]),
        ("Litter ID,dead,alive", [1, 2, 3]),
        ("band,low,high", [1, 2, 3]),
        ("year,men,women", [2019, 2023]),
    ],
)
def test_numbers_that_cannot_be_counts_are_labels(door, names, first):
    table = door(framed(names, first))
    assert table.counts.sum() == sum(map(sum, OTHERS[: len(first)]))
    assert tuple(map(str, first)) in (table.row_labels, table.column_labels)
    assert "was read as the labels" in table.notes[0] or "were read as headings" in table.notes[0]


@each_door
@pytest.mark.parametrize(
    ("names", "first"),
    [
        ("Men,Women,Children", [10, 20, 30]),
        ("Day,Evening,Night", [1, 2]),
        ("Severe,Mild,None", [0, 1, 2, 3, 4]),
        ("heat,dead,alive", [12, 25]),
        ("week,mild,severe", [4, 12]),
        ("season,won,lost", [2022, 2023]),
    ],
)
def test_numbers_that_may_be_labels_are_counted_with_a_note(door, names, first):
    table = door(framed(names, first))
    assert table.counts.sum() == framed(names, first).to_numpy().sum()
    assert any(advice in table.notes[0] for advice in ("set_index", "labels=True", "header=True"))


@each_door
@pytest.mark.parametrize(
    ("names", "first"),
    [
        ("Group A,Group B,Group C", [12, 5]),
        ("Day 1,Day 2,Day 3", [5, 12]),
        ("red,green,blue", [7, 19]),
        ("Low dose,High dose,None", [7, 19]),
        ("Unsure,Against,For", [25, 10, 40]),
    ],
)
def test_other_numbers_are_counted_without_one(door, names, first):
    table = door(framed(names, first))
    assert (table.counts.sum(), table.notes) == (framed(names, first).to_numpy().sum(), ())


@pytest.mark.parametrize(
    ("text", "keyword"),
    [
        ("2022,2023\n24,6\n10,20", "header"),
        ("0,1\n24,6\n10,20", "header"),
        ("2022,24,6\n2023,10,20", "labels"),
        ("heat,sprouted,dormant\n12,24,6\n17,10,20\n26,3,9", "labels"),
    ],
)
def test_a_file_is_doubted_until_a_keyword_settles_it(text, keyword):
    assert f"{keyword}=True" in read_table(text).notes[0]
    assert not read_table(text, **{keyword: False}).notes
    assert read_table(text, **{keyword: True}).counts.size < read_table(text).counts.size


@each_door
def test_a_long_numbering_needs_no_note(door):
    table = door(framed("brood,dead,alive", range(1, 9)))
    assert (table.counts.sum(), table.notes) == (sum(map(sum, OTHERS)), ())


def test_counts_near_2000_are_no_years_and_groups_of_100_no_percentages():
    assert not read_table("1990,2010\n2004,1996\n1200,2800").notes
    assert not read_table(",yes,no\nDrug,67,33\nPlacebo,90,10").notes


def test_a_crosstab_without_its_index_keeps_its_first_column():
    frame = framed("Day,Evening,Night", [12, 5]).rename_axis(columns="shift")
    assert Table(frame).shape == read_table(frame).shape == (2, 3)


@pytest.mark.parametrize("door", [Table, read_table])
def test_a_reset_crosstab_gets_its_index_back_on_two_signs_and_a_note_on_one(door):
    for names, first in (("Pclass,female,male", [1, 2, 3]), ("warmth,died,hatched", [20, 30])):
        assert door(framed(names, first).rename_axis(columns="outcome")).row_labels == tuple(map(str, first))
    assert "read as counts" in door(framed("cyl,fast,slow", [3, 4, 6]).rename_axis(columns="pace")).notes[0]


def test_percentages_over_or_beside_plain_counts_are_labels():
    assert read_table("Discount,Bought,Left\n0%,12,5\n10%,3,8").row_labels == ("0%", "10%")
    assert read_table("Cover,0-25%,26-99%,100%\nA,12,5,1\nB,3,8,2").shape == (2, 3)


@pytest.mark.parametrize("headings", ["<50%,>50%", "PD-L1 <1%,PD-L1 ≥1%", "under 5 %,5 % or more"])
def test_bands_of_percentages_are_categories(headings):
    text = f"arm,{headings}\nA,12,20\nB,38,30"
    assert read_table(text) == read_table(text, "arm", headings.split(","))
    assert read_table(text) == Table([[12, 20], [38, 30]], ["A", "B"], headings.split(","))
