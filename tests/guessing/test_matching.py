"""Where two labelled things meet: the sides of a pair, singles, and strata."""

import io

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from fourfold import IncompletePairs, Table, read_pairs, stats
from fourfold.data.strata import as_strata
from fourfold.data.table import square
from tests.helpers import subjects

NORTH = pd.DataFrame([[10, 5], [4, 11]], ["A", "B"], ["yes", "no"])
SOUTH = pd.DataFrame([[8, 6], [3, 12]], ["A", "B"], ["yes", "no"])
BOTH = pd.concat({"north": NORTH, "south": SOUTH}, names=["site", "arm"])
CELLS = BOTH.reset_index().melt(["site", "arm"], var_name="cured", value_name="n")
PEOPLE = CELLS.loc[CELLS.index.repeat(CELLS.n)].reset_index()


@pytest.mark.parametrize(
    ("rows", "columns", "doubt"),
    [
        (["pass", "fail"], ["Fail", "Pass"], None),
        (["1", "2"], ["2.0", "1.0"], None),
        (["18-24", "25 +"], ["25+", " 18 - 24"], None),
        (["A: relief", "A: no relief"], ["B: no relief", "B: relief"], "by their common part"),
        (["good before", "bad before"], ["bad after", "good after"], "by their common part"),
        (["yes", "no"], [0, 1], "as yes and no"),
        ([True, False], ["N", "Y"], "as yes and no"),
    ],
)
def test_the_sides_of_a_pair_are_matched(rows, columns, doubt):
    table = square(pd.DataFrame([[3, 20], [5, 12]], rows, columns))
    assert table.counts.tolist() == [[20, 3], [12, 5]]
    assert doubt in table.cautions[0] if doubt else not table.cautions
    assert square(table) == table


def test_sides_with_nothing_in_common_say_how_they_were_paired_only_if_in_doubt():
    counts = [[20, 3], [12, 5]]
    assert not stats.mcnemar(Table(counts, ["A: relief", "A: none"], ["B: relief", "B: none"])).notes
    result = stats.mcnemar(Table(counts, ["well", "ill"], ["fit", "sick"]))
    assert result.statistic == approx(81 / 15)
    assert "by position: “fit” with “well”, “sick” with “ill”" in result.notes[0]


def test_a_category_that_one_side_lacks_counts_0():
    text = "a,b\n" + "1,2\n" * 4 + "2,2\n" * 10 + "2,3\n" * 2 + "3,3\n" * 9 + "3,4\n" * 3 + "2,\n"
    data = pd.read_csv(io.StringIO(text))
    assert stats.kappa(pd.crosstab(data.a, data.b)).estimate == approx(0.479339, abs=1e-6)  # R's vcd.


@pytest.mark.parametrize(
    ("cells", "counts"),
    [
        ({(0, 0): 6, (0, 1): 9}, [[6, 9], [0, 0]]),
        ({(1, 0): 6, (1, 1): 9}, [[0, 0], [6, 9]]),
        ({(0, 1): 6, (1, 1): 9}, [[0, 6], [0, 9]]),
        ({(0, 1): 6}, [[0, 6], [0, 0]]),
        ({(1, 2): 6, (3, 3): 9}, [[0, 6, 0], [0, 0, 0], [0, 0, 9]]),
    ],
)
def test_a_side_may_be_constant_or_skip_a_number(cells, counts):
    data = subjects("pre post", cells)
    assert square(pd.crosstab(data.pre, data.post)).counts.tolist() == counts


def test_a_side_that_lacks_an_allele_still_meets_its_own():
    assert square(pd.DataFrame([[4], [9]], ["a", "A"], ["A"])).counts.tolist() == [[0, 4], [0, 9]]
    genotypes = pd.DataFrame([[1, 2], [3, 4], [5, 6]], ["AA", "Aa", "aa"], ["aa", "AA"])
    assert square(genotypes).counts.tolist() == [[2, 0, 1], [4, 0, 3], [6, 0, 5]]


def test_weights_follow_the_declared_scale_with_its_unseen_category():
    cells = {("poor", "poor"): 5, ("poor", "good"): 2, ("good", "best"): 3, ("best", "best"): 6}
    scale = pd.CategoricalDtype(["poor", "fair", "good", "best"], ordered=True)
    data = subjects("a b", cells).astype(scale)
    x, y = data.a.cat.codes.to_numpy(), data.b.cat.codes.to_numpy()
    by_definition = 1 - abs(x - y).mean() / abs(np.subtract.outer(x, y)).mean()
    assert stats.kappa(pd.crosstab(data.a, data.b), weights="linear").estimate == approx(by_definition)


def test_singles_follow_their_labels():
    pairs = pd.DataFrame([[20, 30], [25, 35]], ["oppose", "favour"], ["Favour", "Oppose"])
    data = IncompletePairs(pairs, pd.Series({"FAVOUR": 24}), [17, 33])
    assert data.pairs.counts.tolist() == [[30, 20], [35, 25]]
    assert (data.first_only.tolist(), data.second_only.tolist()) == ([0, 24], [33, 17])
    with pytest.raises(ValueError, match="first_only has “favour”, “unsure”"):
        IncompletePairs(pairs, pd.Series({"favour": 24, "unsure": 1}), [17, 33])


def test_pairs_without_gaps_go_straight_in():
    data = subjects("a b", {("p", "p"): 20, ("p", "f"): 3, ("f", "p"): 12, ("f", "f"): 5})
    assert stats.mcnemar(read_pairs(data, "a", "b")).statistic == approx(81 / 15)


@pytest.mark.parametrize(
    "strata",
    [
        [NORTH, SOUTH.iloc[::-1].rename(str.lower)],
        [NORTH, Table(SOUTH.iloc[:, ::-1].rename(columns=str.upper))],
        [NORTH, SOUTH.T],
        [NORTH, SOUTH.to_numpy()],
        [NORTH, SOUTH, pd.DataFrame([[3], [2]], ["A", "B"], ["no"])],
        [pd.DataFrame([[3, 1]], ["A"], ["yes", "no"]), NORTH, SOUTH],
        {"north": NORTH, "south": SOUTH, "All": NORTH + SOUTH},
        {"north": Table(NORTH), "south": Table(SOUTH), "Total": Table(NORTH + SOUTH)},
        {"north": NORTH, "south": SOUTH, np.nan: NORTH},
        BOTH,
        BOTH.reset_index(),
        pd.crosstab([PEOPLE.site, PEOPLE.arm], PEOPLE.cured, margins=True, margins_name="Alle").iloc[
            :, [1, 0, 2]
        ],
        pd.crosstab(PEOPLE.arm, [PEOPLE.site, PEOPLE.cured]).iloc[:, ::-1],
        BOTH.stack(),
    ],
    ids=lambda strata: "",
)
def test_strata_are_matched_by_label(strata):
    # R's mantelhaen.test, without its correction.
    assert stats.cochran_mantel_haenszel(strata).statistic == approx(8.756835)
    assert stats.common_odds_ratio(strata).estimate in (approx(5.419643), approx(1 / 5.419643))
    assert stats.breslow_day(strata).statistic == approx(stats.breslow_day([NORTH, SOUTH]).statistic)


def test_strata_keep_the_order_of_the_first_and_say_if_they_were_paired_by_position():
    strata = as_strata([NORTH, SOUTH.iloc[:, ::-1].set_axis(["C", "D"])])
    assert strata["Stratum 2"] == Table(SOUTH)
    assert "by position" in strata["Stratum 1"].cautions[0]


def test_strata_that_differ_in_one_label_are_still_2_by_2():
    strata = [NORTH.set_axis(["Aspirin", "Placebo"]), SOUTH.set_axis(["Aspirin", "Control"])]
    result = stats.cochran_mantel_haenszel(strata)
    assert (result.statistic, result.df) == (approx(8.756835), 1)
    assert all(words in result.notes[0] for words in ("“Control”", "“Placebo”", "paired by position"))
    assert stats.common_odds_ratio(strata).estimate == approx(5.419643)
    assert stats.cochran_mantel_haenszel(pd.concat(strata, keys=["north", "south"])).df == 2


@pytest.mark.parametrize(
    "labels",
    [(["Drug", "Placebo"], ["Control", "Drug"]), (["mild", "grave"], ["grave", "dire"]), ([1, 2], [1, 3])],
)
def test_any_other_labels_that_never_meet_stay_apart_with_a_note(labels):
    result = stats.cochran_mantel_haenszel([NORTH.set_axis(labels[0]), SOUTH.set_axis(labels[1])])
    assert result.df == 2 and "No stratum has all of" in result.notes[0]


def test_a_stratum_that_only_lacks_a_category_needs_no_note():
    assert not stats.cochran_mantel_haenszel([NORTH, SOUTH, NORTH[["no"]]]).notes


def test_an_array_that_may_be_in_rs_order_of_axes_gets_a_note():
    layers = [NORTH, SOUTH, [[20, 9], [7, 15]]]
    assert "moveaxis" in stats.cochran_mantel_haenszel(np.dstack(layers)).notes[0]
    assert "moveaxis" in stats.common_odds_ratio(np.dstack(layers[:2])).notes[0]
    assert not stats.cochran_mantel_haenszel(np.stack(layers)).notes
    with pytest.raises(ValueError, match="moveaxis"):
        stats.common_odds_ratio(np.dstack(layers))


def test_a_flat_data_frame_is_not_strata():
    with pytest.raises(ValueError, match="read_strata"):
        stats.cochran_mantel_haenszel(NORTH)
