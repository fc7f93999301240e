import itertools

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import minimize
from scipy.special import logit, logsumexp
from scipy.stats import binom, chi2

from fourfold import stats
from fourfold.stats.topics.bivariate_binomial import model
from fourfold.stats.topics.bivariate_binomial.likelihood_ratio import many_statistics, profiles


def log_joint(n, p1, p2, alpha):
    """Koroto's equation 2, normalised by adding up every outcome."""
    y = np.arange(n + 1)
    kernel = np.add.outer(binom.logpmf(y, n, p1), binom.logpmf(y, n, p2)) + np.minimum.outer(y, y) * np.log(
        alpha
    )
    return kernel - logsumexp(kernel)


@pytest.mark.parametrize(
    ("n", "p1", "p2", "alpha"),
    [(7, 0.3, 0.6, 2), (30, 0.5, 0.01, 1e4), (1000, 0.2, 0.3, 3), (9, 0.9, 0.8, 0.4)],
)
def test_linear_time_moments_match_the_double_sum(n, p1, p2, alpha):
    theta = np.array([[logit(p1), logit(p2), np.log(alpha)]])
    i, j = np.indices((n + 1, n + 1)).reshape(2, -1)
    weights, values = np.exp(log_joint(n, p1, p2, alpha)).ravel(), [i, j, np.minimum(i, j)]
    _, mean, covariance = model.moments(n, theta)
    assert np.abs(model.joint_distribution(n, i, j, theta[0]) - weights).max() < 1e-10
    assert mean[0] == approx(np.dot(values, weights))
    assert covariance[0] == approx(np.cov(values, aweights=weights, ddof=0), rel=1e-6)


@pytest.mark.parametrize("alpha_range", [(1, 3), (0.5, 20)])
@pytest.mark.parametrize(
    "counts", [(12, 7, 3), (12, 5, 6), (12, 4, 6), (12, 12, 9), (12, 0, 12), (1, 0, 1), (25, 3, 3)]
)
def test_both_maxima_match_a_general_optimiser(counts, alpha_range):
    n, y1, y2 = counts
    result = stats.bivariate_binomial(*counts, alpha_range=alpha_range)
    for fit, which in ((result.free, [0, 1, 2]), (result.restricted, [0, 0, 2])):
        best = minimize(
            lambda x, which=which: -log_joint(n, *x[which])[y1, y2],
            [0.4, 0.4, 2],
            bounds=[(1e-9, 1 - 1e-9)] * 2 + [alpha_range],
            tol=1e-14,
        )
        assert fit.log_likelihood == approx(-best.fun, abs=1e-4)


@pytest.mark.parametrize("alpha_range", [(1, 3), (1, 10_000), (0.01, 1)])
@pytest.mark.parametrize("n", [2, 30, 1000])
def test_the_fit_converges_in_every_corner(n, alpha_range):
    values = sorted({0, 1, n // 3, n // 2, n // 2 + 1, n - 1, n})
    y = np.array(list(itertools.product(values, values)))
    alone = [stats.bivariate_binomial(n, *pair, alpha_range=alpha_range).statistic for pair in y]
    assert many_statistics(n, y, alpha_range) == approx(alone, abs=1e-6)


def test_the_papers_grid():
    result = stats.bivariate_binomial(30, 14, 5, method="grid")
    assert (result.free.p1, result.free.p2, result.free.alpha) == approx((0.47, 0.09, 2.02))
    assert (result.restricted.p1, result.restricted.alpha) == approx((0.31, 1))


def test_the_grid_on_other_data_matches_a_full_scan():
    steps, alphas = np.arange(1, 100, 2) / 100, 1 + 0.02 * np.arange(11)
    best = max(log_joint(8, p, p, alpha)[5, 3] for p in steps for alpha in alphas)
    result = stats.bivariate_binomial(8, 5, 3, method="grid", alpha_range=(1, 1.2))
    assert result.restricted.log_likelihood == approx(best)


def test_the_profile_is_almost_flat():
    free, _ = profiles(30, 14, 5, np.array([1, 1e4]))
    assert free == approx([-3.5822, -3.5792], abs=1e-4)


@pytest.mark.parametrize(("n", "disagreements"), [(15, 0), (20, 4), (30, 0)])
def test_the_verdict_is_nearly_always_that_of_two_independent_samples(n, disagreements):
    y = np.indices((n + 1, n + 1)).reshape(2, -1).T
    separate = binom.logpmf(y, n, y / n).sum(axis=1)
    common = binom.logpmf(y, n, y.mean(axis=1, keepdims=True) / n).sum(axis=1)
    unpaired, koroto = 2 * (separate - common), many_statistics(n, y, (1, 3))
    differ = (unpaired > chi2.isf(0.05, 1)) != (koroto > chi2.isf(0.05, 1))
    assert differ.sum() == disagreements
    assert koroto[differ] == approx(unpaired[differ], abs=0.05)


@pytest.mark.parametrize(
    ("counts", "warned"),
    [
        ((30, 8, 2), False),
        ((30, 8, 1), True),
        ((30, 22, 28), False),
        ((30, 22, 29), True),
        ((30, 0, 0), False),
    ],
)
def test_fewer_than_five_expected_with_or_without_an_outcome_earn_a_note(counts, warned):
    assert any("below 5" in note for note in stats.bivariate_binomial(*counts).notes) == warned


@pytest.mark.parametrize(
    ("b", "c", "method", "warned"),
    [
        (9, 0, "asymptotic", True),
        (10, 0, "asymptotic", False),
        (5, 4, "corrected", True),
        (1, 7, "exact", False),
    ],
)
def test_mcnemars_test_follows_the_same_rule(b, c, method, warned):
    assert bool(stats.mcnemar([[1, b], [c, 1]], method=method).notes) == warned


@pytest.mark.parametrize("n", [1, 30, 1000])
def test_counts_at_the_ends_are_fitted_with_certainty(n):
    result = stats.bivariate_binomial(n, 0, n)
    assert (result.free.p1, result.free.p2) == (0, 1)
    assert (result.free.log_likelihood, result.free.log_k) == pytest.approx((0, 0), abs=1e-20)
    assert (result.restricted.alpha, result.restricted.log_k) == (1, 0)  # Two independent binomials.
