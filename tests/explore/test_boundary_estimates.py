"""An iteration only approaches an estimate of 0, and what it leaves must not be shown as the estimate."""

import re

import pytest

from fourfold import IncompletePairs, explore
from tests.drivers.screen import picture, tab, text, verdict
from tests.helpers import random_tables

RESIDUE = re.compile(r"\de-(0[7-9]|1\d)|\.0{5}|\.9{5}")  # A few subjects give no honest number like these.
NO_PAIRS = [[0, 0], [0, 0]]


def residues(explorer):
    shown = [
        verdict(explorer),
        picture(explorer),
        *(text(tab(explorer, name)) for name in ("Steps", "Compare")),
    ]
    return [words for words in shown if RESIDUE.search(words)]


def test_no_successes_are_zero_percent():
    explorer = explore.incomplete_pairs(IncompletePairs(NO_PAIRS, [0, 24], [33, 17]))
    assert "is 0.0% in the first response and 66.0% in the second" in verdict(explorer)


def test_one_success_in_a_billion_is_not():
    explorer = explore.incomplete_pairs(IncompletePairs(NO_PAIRS, [1, 10**9 - 51], [33, 17]))
    assert "is 0.00000010% in the first response" in verdict(explorer)


def test_sparse_incomplete_pairs_show_no_residue():
    explorer = explore.incomplete_pairs()
    for rows in random_tables(15, (4, 2), high=4) * random_tables(15, (4, 2), high=2, seed=1):
        explorer.data = IncompletePairs(rows[:2], rows[2], rows[3])
        assert not residues(explorer)


@pytest.mark.parametrize("margins", [(1, 0, 0), (1, 0, 1), (5, 5, 5), (5, 0, 5)])
def test_bivariate_counts_at_the_ends_show_no_residue(margins):
    assert not residues(explore.bivariate_binomial(*margins))
