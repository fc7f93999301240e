"""From the last iterate of a fit to the maximum itself, which may lie on the boundary.

An iteration only approaches an estimate of 0, and the size of what it leaves does not tell it from a small
estimate. The Karush–Kuhn–Tucker conditions do. Because the log-likelihood is concave, a fit is its maximum
if the derivative per subject is 1 for each positive parameter, and at most 1 for each parameter that is 0.
"""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from fourfold.stats.core.results import Floats
from fourfold.stats.topics.incomplete_pairs.likelihood import SOURCES, SYMMETRIC

SMALL_SHARE = 0.01  # A cell that takes more than this of an observed count is seldom on its way to 0.
ROUNDING = 1e-14  # In a derivative per subject.
NEWTON_STEPS = 20


def exact_maximum(counts: Floats, last: Floats, symmetric: bool) -> Floats:
    """The four cell probabilities that an iteration was approaching when it stopped at `last`.

    They are right to rounding error, and exactly 0 on the boundary. A cell that is 0 already stays there.
    """
    cells = SYMMETRIC if symmetric else np.eye(4)
    design, observed = (SOURCES @ cells)[counts > 0], counts[counts > 0] / counts.sum()
    parameters = last @ (cells > 0)
    # Without pairs, many tables fit equally well, so a tie is no reason to leave the one that was found.
    steepest = ROUNDING if counts[:4].any() else -ROUNDING
    for zeros in _possible_zeros(design, parameters):
        start = parameters.copy()
        start[zeros] = 0
        if not (design @ start).all():  # Something that was observed would be impossible.
            continue
        fit = _stationary_point(design, observed, start)
        if fit is not None and (_gradient(design, observed, fit)[zeros] <= steepest).all():
            return cells @ fit / fit.sum()
    return last


def _possible_zeros(design: Floats, parameters: Floats) -> Iterator[list[int]]:
    """Sets of parameters that may be on their way to 0, with the likeliest first.

    Those are the sets of small parameters, from the largest set to the empty one. The others are needed only
    where the likelihood is so flat that the iteration stopped far from its maximum.
    """
    shares = design * parameters / (design @ parameters)[:, None]
    positive, small = parameters > 0, shares.max(axis=0) < SMALL_SHARE
    for candidates in (np.flatnonzero(positive & small), np.flatnonzero(positive)):
        for size in range(len(candidates), -1, -1):
            yield from map(list, combinations(candidates.tolist(), size))


def _gradient(design: Floats, observed: Floats, parameters: Floats) -> Floats:
    """The log-likelihood's derivative per subject, less 1."""
    return observed / (design @ parameters) @ design - 1


def _stationary_point(design: Floats, observed: Floats, start: Floats) -> Floats | None:
    """Newton's method in the positive parameters, or None if it finds no maximum at which they stay so."""
    fit = start * (1 + _gradient(design, observed, start))  # An EM step, which gives each count its due.
    free = fit > 0
    for _ in range(NEWTON_STEPS):
        gradient = _gradient(design, observed, fit)[free]
        if np.abs(gradient).max() < ROUNDING / 4:
            return fit
        root = design[:, free] * (np.sqrt(observed) / (design @ fit))[:, None]
        scale = np.linalg.norm(root, axis=0)  # The information of a rare cell dwarfs that of the others.
        information = (root / scale).T @ (root / scale)
        # Least squares takes no step in a direction that the data leave open.
        fit[free] += np.linalg.lstsq(information, gradient / scale, rcond=1e-12)[0] / scale
        if fit[free].min() <= 0:
            break
    return None
