"""Bounds on McNemar's test respect the condition b + c ≥ 10 at both extreme tables."""

import re

import pytest
from scipy.stats import binom, chi2

from fourfold import explore
from fourfold.exercises.dice import Dice
from fourfold.exercises.topics.bivariate_binomial import conclusion
from tests.drivers.screen import tab, text


def rejects(b, c):
    return (2 * binom.cdf(c, b + c, 0.5) if b + c < 10 else chi2.sf((b - c) ** 2 / (b + c), 1)) <= 0.05


def test_the_solution_says_that_the_pairing_decides_only_if_it_does():
    seen = set()
    for seed in range(60):
        problem = conclusion(Dice(str(seed)))
        _, y1, y2 = map(int, re.findall(r"\d+", problem.question)[:3])
        decisions = {bool(rejects(y1 - a, y2 - a)) for a in range(y2 + 1)}
        solution = problem.solution
        assert ("does depend on the pairing" in solution) == (len(decisions) == 2)
        assert ("none of the tables rejects" in solution) == (decisions == {False})
        seen.add(y1 - y2)
    assert {5, 6} <= seen  # The exact test first rejects with 6 discordant pairs.


@pytest.mark.parametrize(
    ("margins", "ending"),
    [
        ((30, 14, 5), "the largest overlap has b + c = 9."),
        ((30, 15, 5), "(exact)."),
        ((30, 7, 2), "so use the exact range."),
        ((30, 28, 23), "so use the exact range."),
    ],
)
def test_compare_says_where_the_exact_test_is_needed(margins, ending):
    assert text(tab(explore.bivariate_binomial(*margins), "Compare")).rstrip().endswith(ending)
