"""The short cuts that keep calls at the limits quick, against SciPy and brute force, and the progress bar."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.stats import binom, chi2_contingency, chisquare, hypergeom, multinomial, norm

from fourfold import stats
from fourfold.stats.core import progress, streams
from fourfold.stats.studies.power_ceiling import EXACT_TESTS, least_size
from fourfold.stats.topics.fisher_exact.corner_tails import relative_tails


@pytest.mark.parametrize(("good", "bad", "left_out"), [(4 * 10**8, 6 * 10**8, 5), (30_000, 20_000, 4)])
def test_a_sample_of_nearly_everyone_has_its_distribution(good, bad, left_out):
    drawn = streams.stream(0).hypergeometric(good, bad, good + bad - left_out, 20_000)
    ways = [math.comb(good, k) * math.comb(bad, left_out - k) for k in range(left_out + 1)]
    expected = [20_000 * count / sum(ways) for count in ways]
    assert chisquare(np.bincount((good - drawn).astype(np.intp)), expected).pvalue > 0.001
    assert streams.stream(0).hypergeometric(good, bad, good + bad, 3).tolist() == [good] * 3


def test_fishers_test_on_the_largest_total_is_near_pearsons():
    table = 166_650_000 + np.array([[20_000, 0, 5_000], [0, 15_000, 0]], dtype=np.int64)
    result = stats.fisher_exact(table)
    assert result.pvalue == approx(chi2_contingency(table * 1.0).pvalue, abs=4 * result.monte_carlo_error)


def test_long_and_short_tails_match_the_sum_of_their_terms():
    margins = [(4000, 4000, 4000), (3000, 10**6, 400_000), (10**5, 3 * 10**5, 10**5), (5 * 10**8,) * 3]
    tables, expected = [], []
    for own, other, wanted in [*margins, (40, 50, 30)]:
        total = own + other
        spread = math.sqrt(own * other * wanted * (total - wanted) / total**3)
        for z in (0, 0.5, 2, 6, 30 if own > 40 else 1):
            x = (own + 1) * (wanted + 1) // (total + 2) + int(z * spread)
            k = np.arange(x, min(x + int(12 * spread), own, wanted), dtype=float)
            ratios = (own - k) * (wanted - k) / ((k + 1) * (other - wanted + k + 1))
            tables.append([own - x, wanted - x, x, other - wanted + x])
            expected.append(1 + ratios.cumprod().sum())
    assert relative_tails(np.array(tables, dtype=float).T) == approx(expected, rel=1e-9)


def test_a_table_with_long_tails_is_exact():
    table, columns = [[9, 20_300, 20_000], [3, 19_700, 20_100]], (12, 40_000, 40_100)
    first, second = np.arange(13)[:, None], np.arange(19_000, 21_300)
    row, total = sum(table[0]), sum(columns)
    chances = hypergeom.logpmf(first, total, 12, row) + hypergeom.logpmf(
        second, total - 12, 40_000, row - first
    )
    expected = np.exp(chances[chances <= chances[9, 20_300 - 19_000] + 1e-7]).sum()
    assert stats.fisher_exact(table).pvalue == approx(expected, rel=1e-7)


@pytest.mark.parametrize(("p1", "p2"), [(0.6, 0.5), (0.2, 0.8)])  # The second power is below 1e-50.
def test_power_from_the_likely_tables_is_that_from_all(p1, p2):
    n, x1, x2 = 300, np.arange(301)[:, None], np.arange(301)
    pooled = (x1 + x2) / (2 * n)
    rejected = (x1 - x2) / n > norm.isf(0.05) * np.sqrt(2 * pooled * (1 - pooled) / n)
    expected = (binom.pmf(x1, n, p1) * binom.pmf(x2, n, p2))[rejected].sum()
    power = stats.two_sample_power("pearson", n1=n, n2=n, p1=p1, p2=p2, alternative="greater")
    assert power == approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize(("p12", "p21"), [(0.55, 0.45), (0.05, 0.6)])
def test_paired_power_from_the_likely_tables_is_that_from_all(p12, p21):
    n = 300
    b, c = np.nonzero(np.add.outer(np.arange(n + 1), np.arange(n + 1)) <= n)
    rejected = binom.sf(b - 1, b + c, 0.5) <= 0.05
    chances = multinomial.pmf(np.transpose([b, c, n - b - c]), n, [p12, p21, max(1 - p12 - p21, 0)])
    power = stats.paired_power("exact", n=n, p12=p12, p21=p21, alternative="greater")
    assert power == approx(chances[rejected].sum(), rel=1e-9, abs=0)


@pytest.mark.parametrize("alternative", ["two-sided", "greater"])
@pytest.mark.parametrize(("p1", "p2", "power"), [(0.8, 0.3, 0.8), (0.3, 0.0, 0.5), (0.6, 0.4, 0.2)])
def test_no_exact_test_has_the_power_below_the_least_size(p1, p2, power, alternative):
    least = least_size(p1, p2, power, 0.05, alternative)
    powers = [
        stats.two_sample_power(test, n1=n, n2=n, p1=p1, p2=p2, alternative=alternative)
        for test in EXACT_TESTS
        for n in range(1, least)
    ]
    assert power / 2 < max(powers) < power


def test_the_least_size_of_a_large_study_is_near_the_normal_approximation():
    formula = 2 * 0.4675 * 0.5325 * (norm.isf(0.025) + norm.isf(0.2)) ** 2 / 0.065**2
    assert least_size(0.5, 0.435, 0.8, 0.05, "two-sided") == approx(formula, rel=0.005)


def test_the_worst_p_gives_the_p_value():
    result, x1, x2 = stats.unconditional_exact([[7, 0], [0, 12]]), np.array([7, 0]), np.array([0, 12])
    chances = binom.pmf(x1, 7, result.worst_p) * binom.pmf(x2, 12, result.worst_p)
    assert result.pvalue == approx(chances.sum(), rel=1e-9)  # Only the two corners are as extreme.


LONG_CALLS = {
    "Fisher's exact test": lambda: stats.fisher_exact([[9, 3, 5], [2, 8, 4]]).pvalue,
    "Trying smaller samples": lambda: stats.paired_size("mid-p", p12=0.4, p21=0.1),
    "Simulating": lambda: stats.incomplete_pairs_power([[0.25] * 2] * 2, n=30, m1=5, m2=5, draws=50).rates,
}


@pytest.mark.parametrize("description", LONG_CALLS)
def test_only_a_long_call_shows_progress_and_its_result_is_the_same(description, monkeypatch, capsys):
    monkeypatch.setattr(progress, "PATIENCE", math.inf)
    result = LONG_CALLS[description]()
    assert capsys.readouterr() == ("", "")
    monkeypatch.setattr(progress, "PATIENCE", 0)
    assert LONG_CALLS[description]() == result
    printed = capsys.readouterr()
    assert description in printed.err and not printed.out


def test_a_bar_that_starts_midway_loses_and_repeats_no_step(monkeypatch):
    steps = []
    for step in progress.with_progress(range(5), "Counting"):
        steps.append(step)
        monkeypatch.setattr(progress, "PATIENCE", 0 if step >= 2 else math.inf)
    assert steps == [0, 1, 2, 3, 4]
