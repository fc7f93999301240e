"""Binomial probabilities, for one sample and for every table that two samples can give."""

import numpy as np
from scipy.special import gammaln, log_expit, xlog1py, xlogy

from fourfold.base.counts import Counts
from fourfold.stats.core.results import Floats
from fourfold.stats.core.tails import Numbers

MAX_GROUP = 1000  # Subjects in a sample, or pairs: about a million tables.


def design_grid(n1: int, n2: int) -> tuple[Counts, Counts]:
    """The successes x₁ down and x₂ across, ready to broadcast."""
    return np.arange(n1 + 1)[:, None], np.arange(n2 + 1)[None, :]


def binomial_rows(n: int, p: Numbers) -> Floats:
    """The probabilities of 0, …, n successes, along a new last axis for each p."""
    x, p = np.arange(n + 1), np.asarray(p, dtype=float)[..., None]
    return np.exp(gammaln(n + 1) - gammaln(x + 1) - gammaln(n - x + 1) + xlogy(x, p) + xlog1py(n - x, -p))


def chance_of(event: Numbers, p1: Numbers, p2: Numbers) -> Numbers:
    """The probability of the tables [x₁, x₂] that `event` marks, for each p₁ and p₂ (and event)."""
    first, second = binomial_rows(event.shape[-2] - 1, p1), binomial_rows(event.shape[-1] - 1, p2)
    rows = first @ event if event.ndim == 2 else np.einsum("ki,kij->kj", first, event)
    return np.minimum(np.vecdot(rows, second), 1)


def log_binomial(y: Numbers, n: int, logit: Numbers) -> Floats:
    log_choose = gammaln(n + 1) - gammaln(y + 1) - gammaln(n - y + 1)
    return log_choose + y * log_expit(logit) + (n - y) * log_expit(-logit)
