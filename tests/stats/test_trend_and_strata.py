"""The trend test, weighted kappa and the Breslow–Day test, against other programs."""

from functools import partial

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from statsmodels.stats.contingency_tables import StratifiedTable
from statsmodels.stats.inter_rater import cohens_kappa

from fourfold import Table, stats
from tests.helpers import random_tables

DOSES = Table([[2, 18], [6, 14], [10, 10]], ["low", "mid", "high"], ["ill", "well"])
trend = partial(stats.chi_square, method="mantel-haenszel")


def test_the_trend_statistic_is_the_subjects_own_correlation():
    rows, columns = np.array([-3, 0, 0.5, 40]), np.array([1e6, 2e6, 7e6])
    for table in random_tables(30, (4, 3), high=6):
        i, j = np.divmod(np.repeat(np.arange(12), table.ravel()), 3)
        expected = (len(i) - 1) * np.corrcoef(rows[i], columns[j])[0, 1] ** 2
        assert trend(table, row_scores=rows, column_scores=columns).statistic == approx(expected)


@pytest.mark.parametrize("kind", [dict, pd.Series])
def test_scores_are_matched_by_label_and_shown(kind):
    result = trend(DOSES, row_scores=kind({"high": 50, "low": 0, "mid": 5}))
    assert result.statistic == trend(DOSES, row_scores=[0, 5, 50]).statistic
    assert "“low” 0, “mid” 5, “high” 50" in repr(result)


@pytest.mark.parametrize(
    ("scores", "message"),
    [
        ([1, 2], "2 scores, but there are 3"),
        ([1, np.nan, 3], "finite"),
        (["1", "2", "3"], "finite"),
        ([4, 4, 4], "same score"),
        ({"low": 1, "high": 3}, "no score for.*mid"),
        (3, "a list of numbers"),
    ],
)
def test_unusable_scores_are_refused(scores, message):
    with pytest.raises(ValueError, match=message):
        trend(DOSES, row_scores=scores)


@pytest.mark.parametrize("weights", ["linear", "quadratic"])
@pytest.mark.parametrize("size", [2, 3, 6])
def test_weighted_kappa_agrees_with_statsmodels(weights, size):
    for table in random_tables(10, (size, size), low=1):
        ours, theirs = stats.kappa(table, weights=weights), cohens_kappa(table, wt=weights)
        assert (ours.estimate, ours.standard_error) == approx((theirs.kappa, theirs.std_kappa))


@pytest.mark.parametrize("method", ["tarone", "uncorrected"])
def test_breslow_day_agrees_with_statsmodels(method):
    for strata in random_tables(30, (4, 2, 2), low=1):
        theirs = StratifiedTable(list(strata)).test_equal_odds(adjust=method == "tarone")
        ours = stats.breslow_day(strata, method=method)
        assert (ours.statistic, ours.pvalue) == approx((theirs.statistic, theirs.pvalue))


def test_breslow_day_at_a_common_odds_ratio_of_one():
    strata = [[[10, 5], [5, 10]], [[5, 10], [10, 5]]]  # Each E is 7.5, so each stratum gives Pearson's 10/3.
    assert stats.breslow_day(strata).statistic == approx(20 / 3)


def test_a_stratum_without_an_odds_ratio_adds_no_degree_of_freedom():
    strata = [[[647, 622], [2, 27]], [[41, 28], [19, 32]], [[0, 9], [0, 4]]]
    result = stats.breslow_day(strata)
    assert (result.df, result.statistic) == (1, approx(5.174646))  # statsmodels, on the first two.
    assert "left out" in result.notes[0]


@pytest.mark.parametrize(
    "strata", [[[[3, 1], [1, 3]]], [[[3, 0], [1, 3]], [[5, 2], [0, 1]]], [[[0, 0], [0, 0]]]]
)
def test_breslow_day_with_nothing_to_compare(strata):
    assert not stats.breslow_day(strata).informative


@pytest.mark.parametrize(
    ("strata", "size", "usable"), [(30, 1, False), (100, 3, False), (4, 10, True), (30, 25, True)]
)
def test_breslow_day_is_usable_only_where_it_keeps_its_level(strata, size, usable):
    dice, results = np.random.RandomState(0), []
    for _ in range(100):
        exposed = dice.binomial(size, [0.5, 0.4], (strata, 2))
        results.append(stats.breslow_day(np.dstack([exposed, size - exposed])))
    assert {result.usable for result in results if result.informative} == {usable}
    assert (np.mean([result.pvalue <= 0.05 for result in results]) < 0.15) == usable
    assert ("not usable" in repr(results[0])) != usable


def test_one_tiny_stratum_does_not_spoil_breslow_day():
    dice, results = np.random.RandomState(0), []
    for _ in range(200):
        exposed = dice.binomial(200, [0.5, 0.4], (2, 2))
        results.append(stats.breslow_day([*np.dstack([exposed, 200 - exposed]), [[1, 0], [0, 1]]]))
    assert all(result.usable for result in results)
    assert np.mean([result.pvalue <= 0.05 for result in results]) < 0.1
