"""pandas objects at the door: they get the checks that the readers make."""

import numpy as np
import pandas as pd
import pytest

from fourfold import Table, explore, read_pairs, read_table, stats
from tests.drivers.screen import verdict
from tests.helpers import subjects

TRIAL = subjects("exposed ill", {(1, 1): 30, (1, 0): 70, (0, 1): 10, (0, 0): 90})
WORDED = TRIAL.replace({"exposed": {0: "control", 1: "drug"}, "ill": {0: "no", 1: "yes"}})
COUNTS = [[90, 10], [70, 30]]


def crosstab(data=TRIAL, **options):
    return pd.crosstab(data.exposed, data.ill, **options)


@pytest.mark.parametrize("name", ["All", "Gesamt", "Razem"])
def test_totals_are_left_out_at_any_level(name):
    data = pd.concat([WORDED.assign(site="north"), WORDED[20:].assign(site="south")], ignore_index=True)
    plain = pd.crosstab([data.site, data.exposed], data.ill)
    grand = pd.crosstab([data.site, data.exposed], data.ill, margins=True, margins_name=name)
    inner = pd.concat(
        {site: crosstab(part, margins=True, margins_name=name) for site, part in data.groupby("site")}
    )
    for frame in (grand, inner):
        assert Table(frame).counts.tolist() == plain.to_numpy().tolist()
        assert Table(frame.T).column_labels[1] == "north, drug"


def test_a_pivot_table_loses_its_constant_level():
    pivot = WORDED.assign(n=1).pivot_table(["n"], "exposed", "ill", "sum", margins=True)
    assert Table(pivot) == Table(COUNTS, ["control", "drug"], ["no", "yes"])


@pytest.mark.parametrize("gap", [np.nan, None, pd.NA, "nan"])
def test_a_missing_label_is_no_category(gap):
    frame = pd.DataFrame([[90, 10, 3], [70, 30, 1], [2, 4, 0]], ["a", "b", gap], ["no", "yes", gap])
    assert Table(frame).counts.tolist() == COUNTS
    assert [note[-3:] for note in stats.chi_square(frame).notes] == [" 6.", " 4."]


@pytest.mark.parametrize("door", [Table, read_table, lambda frame: read_table(frame.to_csv())])
@pytest.mark.parametrize(("label", "notes"), [("Null", 0), ("NA", 1), ("N/A", 1), ("null", 1), ("?", 1)])
def test_a_word_that_may_mean_missing_is_a_category(door, label, notes):
    table = door(pd.DataFrame([[12, 28], [8, 9], [21, 30]], ["u", "v", label], ["yes", "no"]))
    assert table.row_labels == ("u", "v", label)
    assert ["missing=" in note for note in table.notes] == [True] * notes


def test_it_is_missing_if_the_user_says_so_or_r_put_it_on_both_margins():
    assert read_table(",u,v\nEU,1,2\nAS,3,5\nNA,3,4", missing=["NA"]).row_labels == ("EU", "AS")
    assert read_table('"","u","v",NA\n"a",1,2,0\n"b",3,5,1\nNA,3,4,0').counts.tolist() == [[1, 2], [3, 5]]
    assert read_table(",EU,AS,NA\nEU,1,2,0\nAS,3,5,1\nNA,3,4,0").shape == (3, 3)


def test_null_is_a_category_in_lists_pairs_and_strata():
    table = read_table("g,o\nEast,1\nNull,0\nNULL,1", "g", "o")
    assert table.counts.tolist() == [[1, 0], [0, 1]] and "“Null” is a category" in table.notes[-1]
    assert read_pairs(",WT,Null\nWT,5,1\nNull,2,7").pairs.counts.tolist() == [[5, 1], [2, 7]]
    assert stats.breslow_day({"EU": COUNTS, "NA": COUNTS, "Null": [[9, 8], [7, 9]]}).df == 2


@pytest.mark.parametrize(
    "data",
    [
        TRIAL,
        WORDED,
        TRIAL.astype(bool),
        TRIAL.astype(float),
        WORDED.astype("category"),
        WORDED.assign(exposed=TRIAL.exposed),
    ],
)
@pytest.mark.parametrize("margins", [False, True])
def test_a_column_left_by_reset_index_holds_labels(data, margins):
    table = Table(crosstab(data, margins=margins).reset_index())
    assert (table.counts.tolist(), table.row_variable) == (COUNTS, "exposed")


@pytest.mark.parametrize(
    "frame",
    [
        TRIAL,
        TRIAL[::5],
        TRIAL[::5].astype(bool),
        TRIAL[::5].reset_index(),
        WORDED[::5],
        WORDED.assign(ill=TRIAL.ill, old=1)[::5],
        pd.DataFrame({"id": [1, 2, 3], "age": [41, 37, 52], "weight": [70, 81, 64]}),
        WORDED.value_counts().reset_index(),
    ],
)
def test_subjects_and_cells_are_not_taken_for_a_table(frame):
    with pytest.raises(ValueError, match="read_table"):
        stats.chi_square(frame)


@pytest.mark.parametrize(
    "frame", [TRIAL[::40], pd.DataFrame({"a": [1, 2, 5, 4, 3] * 4, "b": [2, 2, 3, 4] * 5})]
)
def test_rows_that_may_be_subjects_or_small_groups_are_counted_with_a_note(frame):
    for table in (
        Table(frame),
        Table([frame[name] for name in frame]),
        read_table(frame.to_csv(index=False)),
    ):
        assert table.counts.sum() == frame.to_numpy().sum()
        assert "one subject's answer" in " ".join(table.notes)


def test_counts_by_two_variables_are_a_table():
    assert Table(WORDED.groupby(["exposed", "ill"]).size()) == Table(crosstab(WORDED))


def test_spellings_are_merged():
    table = Table(pd.DataFrame([[5, 9], [3, 1], [7, 2]], ["Yes", "no", "yes "], ["a", "b"]))
    assert (table.counts.tolist(), table.cautions) == ([[12, 11], [3, 1]], ("“yes ” was merged with “Yes”.",))
    assert Table(pd.DataFrame([[5, 9], [3, 1], [7, 2]], ["M", "F", "m"])).counts.tolist() == [
        [12, 11],
        [3, 1],
    ]


@pytest.mark.parametrize("labels", ["A a", "AA aa", "AA Aa aa", "AB Ab aB ab", "Rh rh", "AA Aa aa unknown"])
def test_case_tells_alleles_apart_at_every_door(labels):
    labels = labels.split()
    counts = [[5, 9], [3, 1], [7, 2], [4, 6]][: len(labels)]
    frame = pd.DataFrame(counts, pd.Index(labels, name="gene"), ["ill", "well"])
    people = subjects("gene state", frame.stack().to_dict())
    for table in (Table(frame), read_table(frame.to_csv()), read_table(people, "gene", "state")):
        assert (table, table.notes) == (Table(counts, labels, ["ill", "well"]), ())


def test_a_letter_in_both_cases_among_others_is_kept_apart_in_a_table_and_merged_in_a_list():
    table = Table(pd.DataFrame([[5, 9], [3, 1], [7, 2]], ["A", "a", "B"]))
    assert table.shape == (3, 2) and "Case tells “A”, “a” apart" in table.cautions[0]
    assert read_table("g,o\nA,1\na,0\nB,1", "g", "o").counts.tolist() == [[1, 1], [1, 0]]


def test_a_declared_category_that_was_not_seen_counts_0():
    data = TRIAL.assign(ill=pd.Categorical(["no"] * 200, ["yes", "no"]))
    assert Table(crosstab(data)).counts.tolist() == [[0, 100], [0, 100]]


def test_an_unseen_third_category_does_not_stop_a_2_by_2_analysis():
    result = stats.odds_ratio(Table([[14, 7], [0, 0], [38, 4]], ["A", "B", "C"]))
    assert result.estimate == pytest.approx(14 * 4 / (7 * 38))
    assert result.notes[0] == "Left out because empty: “B”."


@pytest.mark.parametrize(
    ("first", "second", "counts"),
    [
        (["yes"] * 3 + ["no"], ["No"] * 5 + ["YES"], [[3, 1], [1, 5]]),
        ([1] * 3 + [0], [0.0] * 5 + [1.0], [[3, 1], [1, 5]]),
        ([0] * 3 + [1], [1] * 5 + [0], [[3, 1], [1, 5]]),
        (["yes"] * 3, ["no"] * 2, [[3, 0], [0, 2]]),
        (["b", "b", "a"], ["c", "c", "c", "a", "a"], [[2, 0, 1], [0, 3, 2]]),
        (["yes"] * 3 + ["no"] * 2 + [None], ["no"] * 5 + ["yes"], [[3, 2], [1, 5]]),
    ],
)
def test_a_list_of_series_is_matched_by_label(first, second, counts):
    rows = [pd.Series(values).value_counts(dropna=False) for values in (first, second)]
    assert Table(rows).counts.tolist() == counts


def test_series_among_lists_are_matched_too_and_series_of_subjects_are_refused():
    rows = [[5, 6], pd.Series({"a": 1, "b": 9}), pd.Series({"b": 3, "a": 4})]
    assert Table(rows).counts.tolist() == [[5, 6], [1, 9], [4, 3]]
    for size in (20, 200):
        with pytest.raises(ValueError, match="value_counts"):
            Table([TRIAL.ill[:size], TRIAL.exposed[:size]])


def test_a_second_header_line_is_questioned_even_after_a_crosstab():
    data = pd.concat(
        [subjects("exposed ill", {("Which arm?", "Were you ill?"): 1}), WORDED], ignore_index=True
    )
    assert "line of the header" in stats.chi_square(crosstab(data)).notes[0]


def test_an_explorer_shows_what_the_door_did():
    explorer = explore.odds_ratio(crosstab(margins=True, margins_name="Sum"))
    assert explorer.data.counts.tolist() == COUNTS
    assert "“Sum” holds totals" in verdict(explorer)
    assert "“ill = 0” comes first" in verdict(explorer)


def test_an_empty_frame_is_refused_even_if_it_declares_its_categories():
    with pytest.raises(ValueError, match="empty"):
        Table(crosstab(WORDED.astype("category"))[:0])
