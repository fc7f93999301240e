"""A line goes as totals only if its name says so, both margins bear it out, or the user says so."""

import numpy as np
import pandas as pd
import pytest

from fourfold import Table, read_pairs, read_strata, read_table, stats
from fourfold.data.strata import as_strata

COUNTS = [[90, 10], [70, 30]]
ARMS = pd.DataFrame([[18, 22], [8, 12], [10, 10]], ["Placebo", "Low", "High"], ["Yes", "No"])
DOORS = {
    "stats": Table,
    "frame": read_table,
    "text": lambda frame: read_table(frame.to_csv()),
    "cells": lambda frame: read_table(cells(frame), "row", "column", "k"),
}
each_door = pytest.mark.parametrize("door", DOORS.values(), ids=DOORS)


def cells(frame):
    return frame.rename_axis(index="row", columns="column").stack().reset_index(name="k")


def with_margins(name):
    return pd.DataFrame(
        [[90, 10, 100], [70, 30, 100], [160, 40, 200]], ["u", "v", name], ["ill", "well", name]
    )


@each_door
@pytest.mark.parametrize(
    "name",
    [
        "All",
        "Total",
        "Sum",
        "N",
        "Yhteensä",
        "Итого",
        "合計",
        "Totl",
        "Total responses",
        "**Total**",
        "Gesamtergebnis",
        "Общий итог",
        "All students",
        "Grand toatl",
        "All patients (n=200)",
    ],
)
@pytest.mark.parametrize("part", [np.s_[:-1, :], np.s_[:, :-1], np.s_[[2, 0, 1], [2, 0, 1]]])
def test_a_name_that_says_total_is_enough(door, name, part):
    table = door(with_margins(name).iloc[part])
    assert table.counts.tolist() == COUNTS
    assert "total" in table.notes[0]


@each_door
@pytest.mark.parametrize("order", [[0, 1, 2], [2, 0, 1]])
def test_both_margins_are_enough(door, order):
    assert door(with_margins("Whole").iloc[order, order]).counts.tolist() == COUNTS


@each_door
@pytest.mark.parametrize(
    "frame",
    [
        ARMS,
        ARMS[::-1],
        ARMS.T,
        ARMS.rename({"Placebo": "Patients"}),
        ARMS.set_axis(["Total hip", "Partial hip", "Knee"]),
        ARMS.set_axis(["N", "P", "K"]),
        pd.DataFrame([[10, 20, 30], [20, 40, 60], [30, 60, 90]], list("uvw"), ["low", "mid", "high"]),
    ],
)
def test_any_other_sum_stays_with_a_note(door, frame):
    table = door(frame)
    assert table.counts.tolist() == frame.to_numpy().tolist()
    assert "is the sum of the others" in table.notes[0] and "totals=True" in table.notes[0]


@pytest.mark.parametrize("arms", [ARMS, ARMS[::-1]])
def test_a_column_of_totals_does_not_bear_out_a_row(arms):
    text = arms.assign(Total=arms.sum(axis=1)).to_csv()
    assert read_table(text).counts.tolist() == arms.to_numpy().tolist()


def test_all_beside_some_is_a_category_unless_the_other_margin_has_that_name():
    frame = with_margins("All").set_axis(["None", "Some", "All"], axis=1)
    assert (Table(frame).shape, Table(frame[:2]).shape) == ((2, 2), (2, 3))


def test_a_proportional_table_keeps_its_rows_without_their_labels_too():
    assert Table(pd.DataFrame(np.outer([1, 2, 3], [10, 20, 30]), columns=list("uvw"))).shape == (3, 3)


def test_a_stratum_that_is_the_sum_of_the_others_stays_with_a_note():
    strata = as_strata({"u": [[1, 2], [3, 4]], "v": [[5, 1], [2, 2]], "w": [[6, 3], [5, 6]]})
    assert list(strata) == ["u", "v", "w"] and "“w” is the sum" in strata["u"].notes[0]


def test_totals_true_settles_it():
    bare = "10,20,30\n20,10,30"
    assert read_table(bare).shape == (2, 3) and "totals=True" in read_table(bare).notes[0]
    assert read_table(bare, totals=True).counts.tolist() == [[10, 20], [20, 10]]
    assert read_table(ARMS, totals=True).row_labels == ("Low", "High")
    assert read_table(cells(ARMS), "row", "column", "k", totals=True).row_labels == ("Low", "High")
    assert read_table(ARMS.assign(Both=[40, 20, 20]), totals=True) == Table(ARMS)
    with pytest.raises(ValueError, match="no first or last line is the sum"):
        read_table("10,20,31\n20,10,30", totals=True)
    with pytest.raises(ValueError, match="adds up to 30, not 31"):
        read_table(",u,v,All\na,10,20,31\nb,20,10,30", totals=True)


def test_totals_false_settles_it():
    whole = with_margins("Total")
    assert not read_table(ARMS, totals=False).notes
    assert read_table(whole, totals=False).counts.tolist() == whole.to_numpy().tolist()
    assert read_table(cells(whole), "row", "column", "k", totals=False).shape == (3, 3)
    assert read_pairs(whole.set_axis(whole.columns), totals=False).pairs.shape == (3, 3)
    assert read_table("g,o\nA,1\nB,0\nTotal,1", "g", "o", totals=False).counts.sum() == 3
    sites = cells(whole).assign(site="north")
    assert read_strata(sites, "row", "column", "site", "k", totals=False)["north"].shape == (3, 3)
    with pytest.raises(ValueError, match=r"column Total .* is missing"):
        read_table(",u,v,Total\na,1,2,\nb,3,4,7", totals=False)


@each_door
@pytest.mark.parametrize("total", [[1, 2], [16, 40], [30, 40]])
def test_total_beside_partial_is_a_degree_and_is_questioned_only_if_it_could_be_a_slip(door, total):
    frame = pd.DataFrame([[9, 8], [7, 9], total], ["None", "Partial", "Total"], ["u", "v"])
    assert door(frame).counts.tolist() == frame.to_numpy().tolist()
    assert len(door(frame).notes) == (total != [1, 2])


def test_a_total_too_small_to_be_one_is_a_category_but_any_other_wrong_one_is_refused():
    assert Table(pd.DataFrame(COUNTS, ["Total", "Subtotal"])).counts.tolist() == COUNTS
    assert "read as a category" in read_table(",u,v\nMild,9,8\nSevere,7,9\nTotal,1,2").notes[0]
    with pytest.raises(ValueError, match="row Total, column v is missing"):
        read_table(",u,v\nMild,9,8\nSevere,7,9\nTotal,1,")
    with pytest.raises(ValueError, match="column v adds up to 17, not 71"):
        read_table(",u,v\nComplete,9,8\nPartial,7,9\nTotal,16,71")
    with pytest.raises(ValueError, match="row b adds up to 7, not 8"):
        Table(pd.DataFrame([[1, 2, 3], [3, 4, 8]], ["a", "b"], ["yes", "no", "Total"]))
    with pytest.raises(ValueError, match="the events and the non-events"):
        read_table(",Cured,Total\na,5,40\nb,12,41")


@pytest.mark.parametrize("outcomes", [["events", "total"], ["events", "others", "total"]])
def test_a_total_that_is_listed_as_an_outcome_is_counted_with_a_note(outcomes):
    table = read_table("arm,events,others,total\nA,12,108,120\nB,25,105,130", "arm", outcomes)
    assert table.shape[1] == len(outcomes) and "“total” may count all the subjects" in table.notes[0]


def test_a_sorted_list_may_end_in_a_category_that_is_named_like_a_summary():
    text = "grade,passed\nGood,1\nGood,0\nAverage,1\nAverage,0\nAverage,0"
    assert read_table(text, "grade", "passed").counts.tolist() == [[1, 1], [1, 2]]


def beside(first, second):
    return pd.DataFrame([[5, 40], [12, 41]], ["Drug", "Sugar"], [first, second])


@pytest.mark.parametrize("door", [stats.chi_square, read_table, lambda frame: read_table(frame.T.to_csv())])
@pytest.mark.parametrize(
    "names",
    [
        ("successes", "trials"),
        ("Events", "Patients"),
        ("conversions", "visitors"),
        ("sum", "count"),
        ("x", "n"),
    ],
)
def test_events_beside_everyone_are_refused(door, names):
    with pytest.raises(ValueError, match="the events and the non-events"):
        door(beside(*names))


@pytest.mark.parametrize(
    "names",
    [
        ("Relapsed", "Patients"),
        ("Cured", "N"),
        ("Opened", "Emails sent"),
        ("Deaths", "Total births"),
        ("Deaths", "No. at risk"),
    ],
)
def test_anything_else_beside_everyone_gets_a_note(names):
    listed = beside(*names).rename_axis("arm")
    for table in (Table(beside(*names)), read_table(listed, "arm", list(names))):
        assert table.counts.tolist() == [[5, 40], [12, 41]]
        assert "may count all the subjects" in table.notes[0]


@pytest.mark.parametrize(
    "names",
    [
        ("J", "N"),
        ("Ja", "N"),
        ("T", "N"),
        ("New users", "Old users"),
        ("Controls", "Patients"),
        ("Non-users", "Users"),
        ("At risk", "No risk"),
    ],
)
def test_two_outcomes_that_only_sound_like_that_get_none(names):
    assert not Table(beside(*names)).notes
