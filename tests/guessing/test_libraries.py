"""The frames of polars and Arrow keep their names and their orders, as those of pandas do."""

import pandas as pd
import pytest

from fourfold import Table, read_pairs, read_table, stats

pl, pa = pytest.importorskip("polars"), pytest.importorskip("pyarrow")

STAGES = ["egg", "larva", "pupa", "adult"]
SEEN = ["adult", "egg", "larva", None] * 3
each_library = pytest.mark.parametrize("frame", [pl.DataFrame, pa.table, pa.record_batch])


@each_library
def test_strata_are_matched_by_their_column_names(frame):
    strata = [frame({"yes": [20, 10], "no": [10, 20]}), frame({"no": [10, 20], "yes": [20, 10]})]
    assert stats.common_odds_ratio(strata).estimate == pytest.approx(20 * 20 / (10 * 10))


@each_library
@pytest.mark.parametrize("door", [Table, read_table])
def test_a_column_of_text_labels_the_rows_and_totals_are_left_out(frame, door):
    table = door(frame({"drug": ["A", "B"], "yes": [14, 38], "no": [7, 4], "Total": [21, 42]}))
    assert (table, table.row_variable) == (Table([[14, 7], [38, 4]], ["A", "B"], ["yes", "no"]), "drug")


@each_library
def test_two_columns_of_text_make_strata(frame):
    data = frame({"site": list("nnss"), "arm": list("ABBA"), "yes": [20, 10, 10, 20], "no": [10, 20, 20, 10]})
    assert stats.common_odds_ratio(data).estimate == pytest.approx(4)


@each_library
def test_subjects_are_counted_by_a_reader_and_refused_elsewhere(frame):
    data = frame({"before": [1.0, 1.0, 0.0, float("nan"), None], "after": [1, 0, 0, 1, 1]})
    pairs = read_pairs(data, "before", "after")
    assert (pairs.pairs.counts.tolist(), pairs.second_only.tolist()) == ([[1, 1], [0, 1]], [2, 0])
    with pytest.raises(ValueError, match="read_table"):
        stats.chi_square(frame({"a": [0, 1, 1, 0] * 5, "b": [1, 1, 0, 0] * 5}))


def in_arrow(ordered):
    codes = [stage and STAGES.index(stage) for stage in SEEN]
    stage = pa.DictionaryArray.from_arrays(codes, STAGES, ordered=ordered)
    return pa.table({"stage": stage, "alive": ["yes"] * 8 + ["no"] * 4})


@pytest.mark.parametrize(
    "data",
    [
        in_arrow(True),
        in_arrow(True).to_batches()[0],
        pa.concat_tables([in_arrow(True)[:5], in_arrow(True)[5:]]),
        in_arrow(True).to_pandas(types_mapper=pd.ArrowDtype),
        pl.DataFrame(in_arrow(True).to_pydict(), schema_overrides={"stage": pl.Enum(STAGES)}),
    ],
    ids=["table", "batch", "chunks", "pandas", "enum"],
)
def test_an_ordered_column_keeps_its_order_and_its_unseen_category(data):
    expected = Table([[2, 1], [2, 1], [0, 0], [2, 1]], STAGES, ["yes", "no"])
    assert read_table(data, "stage", "alive") == expected


def test_an_unordered_one_comes_as_in_the_data():
    as_categorical = pl.DataFrame(in_arrow(False).to_pydict(), schema_overrides={"stage": pl.Categorical})
    for data in (in_arrow(False), in_arrow(False).to_pandas(types_mapper=pd.ArrowDtype), as_categorical):
        assert read_table(data, "stage", "alive").row_labels == ("adult", "egg", "larva")


def test_a_lazy_frame_is_refused_with_the_remedy():
    with pytest.raises(ValueError, match=r"\.collect\(\)"):
        stats.chi_square(pl.LazyFrame({"yes": [20, 10], "no": [10, 20]}))


def test_a_column_of_scores_is_matched_by_its_name_or_else_questioned():  # The slope is from glm in R.
    doses = {"dose": [8, 4, 2, 1], "dead": [18, 11, 6, 2], "alive": [2, 9, 14, 18]}
    table = read_table(pl.DataFrame(doses))
    assert stats.logistic(table, scores=pl.DataFrame(doses)["dose"]).slope == pytest.approx(0.5867372)
    assert "by position" in stats.logistic(table, scores=pa.table(doses)["dose"]).notes[0]
    with pytest.raises(ValueError, match="one of its columns"):
        stats.logistic(table, scores=pl.DataFrame(doses))


def test_value_counts_that_are_a_frame_go_to_a_test_of_fit():  # chisq.test(c(8, 9, 7, 0, 8, 10)) in R.
    rolls = [1] * 8 + [2] * 9 + [3] * 7 + [5] * 8 + [6] * 10
    for counts in (pl.Series("roll", rolls).value_counts(), pd.Series(rolls).value_counts().reset_index()):
        assert "skip “4”" in stats.goodness_of_fit(counts).notes[0]
        assert stats.goodness_of_fit(counts, dict.fromkeys(range(1, 7), 1 / 6)).statistic == pytest.approx(
            9.142857
        )
        assert "by position" in stats.goodness_of_fit(counts, [0.1, 0.1, 0.2, 0.3, 0.3]).notes[0]
