"""Fisher's test on tables larger than 2×2, against R and brute force."""

import itertools
import math
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
from pytest import approx

from fourfold import stats
from fourfold.stats.topics.fisher_exact import network, ragged, work
from tests.drivers.programs import r_array, run_r
from tests.helpers import random_tables


def test_larger_tables_agree_with_r():
    tables = [
        *random_tables(5, (3, 3), 1, 9),
        *random_tables(5, (4, 2), 1, 12),
        *random_tables(3, (4, 4), 1, 4),
        *random_tables(2, (4, 4), 2, 9),
        *random_tables(2, (2, 9), 1, 12),
        *random_tables(2, (5, 3), 0, 9),
    ]
    expected = run_r("".join(f"cat(fisher.test({r_array(t)}, workspace=2e7)$p.value, '')\n" for t in tables))
    results = [stats.fisher_exact(t) for t in tables]
    assert [r.pvalue for r in results] == approx([float(p) for p in expected.split()], rel=1e-5)
    assert all(r.monte_carlo_error is None for r in results)


def every_table(rows, columns):
    if len(rows) == 1:
        yield [columns]
        return
    for row in itertools.product(*(range(total + 1) for total in columns)):
        if sum(row) == rows[0]:
            for rest in every_table(
                rows[1:], [total - count for total, count in zip(columns, row, strict=True)]
            ):
                yield [row, *rest]


@pytest.mark.parametrize(
    "table",
    [
        *random_tables(4, (3, 3), 0, 5, seed=1),
        *random_tables(3, (2, 5), 1, 4),
        *random_tables(3, (4, 4), 0, 2) + np.eye(4, dtype=int),
        *random_tables(3, (2, 3), 1, 30),
        *random_tables(3, (2, 4), 1, 12),
        *random_tables(2, (3, 5), 0, 2) + np.eye(3, 5, dtype=int) + np.eye(3, 5, 2, dtype=int),
        np.array([[7, 1, 2], [2, 7, 1], [1, 2, 7]]),  # Equal margins, so many ties.
        4 * np.eye(3, dtype=int),  # The rarest table, and nothing but ties above it.
        np.array([[3, 0, 3, 0, 2, 1], [0, 3, 0, 3, 1, 2]]),
        2 * np.ones((3, 3), dtype=int),  # The likeliest table, and nothing but ties below it.
        np.array([[60, 0, 1], [0, 45, 30]]),  # Far too rare for one minus the other tables' chances.
    ],
    ids=str,
)
def test_larger_tables_and_their_ties_against_exact_fractions(table, monkeypatch):
    monkeypatch.setattr(ragged, "BATCH", 16)  # Even these tables then take several batches.

    def weight(counts):
        return Fraction(1, math.prod(math.factorial(count) for row in counts for count in row))

    weights = [weight(other) for other in every_table(table.sum(axis=1).tolist(), table.sum(axis=0).tolist())]
    rarer, tied = sum(w for w in weights if w < weight(table)), weight(table) * weights.count(weight(table))
    for method, counted in (("probability", rarer + tied), ("mid-p", rarer + tied / 2)):
        expected = float(counted / sum(weights))
        assert stats.fisher_exact(table, method=method).pvalue == approx(expected, rel=1e-9, abs=0)


def test_monte_carlo_says_so_repeats_and_lands_near_the_exact_value(monkeypatch):
    monkeypatch.setattr(work, "MAX_STEPS", 1)
    table = [[1, 3, 1, 4], [3, 5, 1, 3]]
    result = stats.fisher_exact(table)
    assert result.pvalue == approx(0.793284, abs=4 * result.monte_carlo_error)  # R's fisher.test.
    assert "Monte Carlo" in result.notes[0]
    assert result.pvalue == stats.fisher_exact(table).pvalue != stats.fisher_exact(table, seed=1).pvalue


def test_a_monte_carlo_p_value_at_its_floor_is_printed_as_a_bound(monkeypatch):
    monkeypatch.setattr(work, "MAX_STEPS", 1)
    result = stats.fisher_exact([[68, 61, 5], [64, 13, 26], [37, 62, 24]])  # R's fisher.test gives 1.07e-13.
    assert result.pvalue_text == "< 3.0e-05" and "1.0e-05" not in repr(result)
    assert result.pvalue_bound == approx(1 - 0.05 ** (1 / 100_000), rel=0.01)  # Clopper and Pearson's limit.


@pytest.mark.parametrize(
    ("table", "expected"),  # From fisher.test in R 4.2.2.
    [
        ([[68, 61, 5], [64, 13, 26], [37, 62, 24]], 1.068866892e-13),
        ([[60, 19, 35], [16, 199, 28], [67, 19, 57]], 1.730535054e-54),
        ([[6, 613, 4], [7, 22, 72], [61, 8, 78]], 4.191253906e-166),
        ([[28, 4, 7, 11], [20, 27, 29, 4], [3, 15, 5, 47]], 1.454264314e-21),
        ([[0, 4, 45, 2], [4, 5, 1, 8], [4, 6, 6, 0], [6, 6, 1, 2]], 1.175034037e-14),
        (
            [[3, 2, 0, 1, 3], [0, 0, 8, 4, 3], [2, 5, 0, 1, 0], [1, 2, 4, 4, 1], [1, 1, 2, 2, 0]],
            3.621374197e-03,
        ),
        ([[1107, 1167, 1442], [1069, 2195, 1660]], 9.243149028e-37),
        ([[274, 477, 272, 151], [1302, 884, 803, 375]], 1.978839864e-26),
        (
            [
                [1, 23, 0, 0, 0, 1, 1, 17, 31, 7, 1, 16, 3, 18, 1, 6],
                [0, 1, 3, 20, 2, 13, 6, 0, 2, 0, 3, 0, 0, 0, 0, 3],
            ],
            2.309973650e-30,
        ),
    ],
)
def test_strongly_associated_tables_are_exact(table, expected):
    result = stats.fisher_exact(table)
    assert result.monte_carlo_error is None
    assert result.pvalue == approx(expected, rel=1e-7, abs=0)


def two_rows_in_whole_numbers(table):
    """The p-value, by counting the first rows with each total and each product of binomial coefficients."""
    columns, total = np.sum(table, axis=0).tolist(), sum(table[0])
    rows = Counter({(0, 1): 1})
    for column in columns:
        shorter, rows = rows, Counter()
        for (used, ways), count in shorter.items():
            for x in range(min(column, total - used) + 1):
                rows[used + x, ways * math.comb(column, x)] += count
    observed = math.prod(map(math.comb, columns, table[0]))
    counted = sum(ways * count for (used, ways), count in rows.items() if used == total and ways <= observed)
    return counted / math.comb(sum(columns), total)


@pytest.mark.parametrize(
    "table",
    [
        [[4, 0, 3, 0, 5, 1, 0, 4, 0, 3] * 2, [0, 4, 0, 3, 0, 3, 5, 1, 2, 0] * 2],
        [[5, 0, 9], [10**5, 3 * 10**5, 2 * 10**5]],
    ],
)
def test_two_rows_against_whole_numbers(table):
    assert stats.fisher_exact(table).pvalue == approx(two_rows_in_whole_numbers(table), rel=1e-7, abs=0)


def test_a_rare_outcome_among_very_many_subjects_is_exact():
    table = [[15, 3, 9], [3 * 10**8] * 3]
    result = stats.fisher_exact(table)
    assert result.monte_carlo_error is None
    assert result.pvalue == approx(two_rows_in_whole_numbers(table), rel=1e-4)


def test_a_p_value_below_every_float_needs_no_random_tables():
    result = stats.fisher_exact(2000 * np.eye(4, dtype=int) + 300)
    assert result.monte_carlo_error is None and result.pvalue_text == "< 1e-300"


@pytest.mark.parametrize(("size", "count"), [(3, 10_000), (5, 40), (8, 3)])
def test_a_hopeless_table_is_given_up_before_much_work(size, count):
    table = count + int(3 * math.sqrt(count)) * np.eye(size, dtype=np.int64)
    observed, budget = sum(math.lgamma(cell + 1) for cell in table.flat), work.Budget()
    with pytest.raises(work.TooMuchWork):
        network.Network(table, observed, observed, budget)
    assert budget.steps > 0.8 * work.MAX_STEPS
