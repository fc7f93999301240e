"""Solving a case study from its account and its file alone, with pandas, SciPy and statsmodels."""

import io
import re
from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd
import pytest
import scipy.optimize
import scipy.stats
from statsmodels.stats.contingency_tables import StratifiedTable, Table2x2, mcnemar
from statsmodels.stats.proportion import confint_proportions_2indep
from statsmodels.stats.proportion import test_proportions_2indep as proportions_test

from fourfold.exercises import problem_set
from fourfold.exercises.topics.case_study.accounts import Scenario
from fourfold.exercises.topics.case_study.cases import case_for

SEEDS = [str(k) for k in range(60)]
COUNT, ANALYSIS, EFFECT, INTERVAL, PVALUE, CONCLUSION, PARAGRAPH = range(7)
RANDOMISED = re.compile("drew lots to decide|tossed a coin|A coin decided|decided by lot")


@cache
def cases():
    return {seed: case_for(seed) for seed in SEEDS}


def seeds_of(design):
    return [seed for seed, case in cases().items() if case.account.scenario is design]


def study_of(design):
    return problem_set("case_study", seeds_of(design)[0])


def subjects(study, code_as=None, keep_repeat=False, spelling_as="yes"):
    """The file as a careful student cleans it, unless told to slip."""
    code = re.search("`(-?[0-9]+)` means", study[COUNT].prompt)[1]
    frame = pd.read_csv(io.StringIO(study.data), dtype=str).drop(columns="typed_on")
    frame = (frame if keep_repeat else frame.drop_duplicates("id")).drop(columns="id")
    frame = frame.replace(dict.fromkeys(["Y", "yse", "yas"], spelling_as) | {code: code_as})
    return frame[frame.isin(["yes", "no"]).any(axis=1)]


def sides(study):
    """In a case-control study, the cases are the smaller group."""
    if named := re.search("for “(.*?)” against “(.*?)”", study[EFFECT].prompt):
        return list(named.groups())
    return subjects(study).iloc[:, 0].value_counts(ascending=True).index.tolist()


def by_group(frame, groups):
    return pd.crosstab(frame.iloc[:, -2], frame.iloc[:, -1]).loc[groups, ["yes", "no"]].to_numpy()


def as_pairs(frame):
    return by_group(frame, ["yes", "no"])


def totals(frame):
    return np.array([[(frame[column] == x).sum() for x in ("yes", "no")] for column in frame])


def pearson(counts):
    return scipy.stats.chi2_contingency(counts, correction=False).pvalue


def two_proportions(counts, pvalue):
    (a, b), (c, d) = counts
    limits = confint_proportions_2indep(a, a + b, c, c + d, method="newcomb")
    return a / (a + b) - c / (c + d), limits, pvalue


def odds(table, pvalue):
    return table.oddsratio, table.oddsratio_confint(), pvalue


def paired_rates(counts):
    n, b, c = counts.sum(), counts[0, 1], counts[1, 0]
    limits = scipy.stats.norm.interval(0.95, (b - c) / n, np.sqrt(b + c - (b - c) ** 2 / n) / n)
    return (b - c) / n, limits, mcnemar(counts, exact=False, correction=False).pvalue


def solved(design, frame, groups):
    """A valid estimate, interval and p-value."""
    if design.is_paired:
        return paired_rates(as_pairs(frame))
    counts = by_group(frame, groups)
    if design is Scenario.CONFOUNDED:
        strata = StratifiedTable([by_group(part, groups) for _, part in frame.groupby(frame.columns[0])])
        return strata.oddsratio_pooled, strata.oddsratio_pooled_confint(), strata.test_null_odds().pvalue
    if design is Scenario.CASE_CONTROL:
        return odds(Table2x2(counts), pearson(counts))
    exact = design is Scenario.SMALL_SAMPLES
    return two_proportions(counts, scipy.stats.fisher_exact(counts).pvalue if exact else pearson(counts))


def letter(problem, words):
    (found,) = (key for key, text in problem.options.items() if words in text)
    return found


def concluded(study, pvalue):
    claim = " affects " if RANDOMISED.search(study[COUNT].prompt) else "but not that"
    return letter(study[CONCLUSION], claim if pvalue <= 0.05 else "insufficient")


def short(value):
    return [short(x) for x in value] if np.ndim(value) else float(f"{value:.3g}")


def answered(study, count, analysis, results):
    numbers = [short(value) for value in results]
    answers = [count, letter(study[ANALYSIS], analysis), *numbers, concluded(study, results[-1])]
    return [step.check(answer) for step, answer in zip(study, answers, strict=False)]


USUAL = {
    Scenario.SMALL_SAMPLES: "Fisher",
    Scenario.LARGE_SAMPLES: "Pearson",
    Scenario.PAIRS: "McNemar",
    Scenario.PAIRS_WITH_GAPS: "McNemar",
    Scenario.CASE_CONTROL: "Pearson",
    Scenario.CONFOUNDED: "Cochran",
}
each_design = pytest.mark.parametrize("design", Scenario, ids=lambda design: design.name)


class Report(NamedTuple):
    """What one method gives."""

    measure: str
    estimate: float
    limits: tuple[float, float]
    pvalue: float


def wald(measure, estimate, centre, error):
    """For a ratio, `centre` and `error` are on the log scale."""
    limits = scipy.stats.norm.interval(0.95, centre, error)
    pvalue = 2 * scipy.stats.norm.sf(abs(centre) / error)
    return Report(measure, estimate, limits if measure == "difference" else np.exp(limits), pvalue)


def by_score(measure, counts, inflation=1):
    """The values that the score test does not reject. The restricted fit is found by a search."""
    (successes, _), sizes = counts.T, counts.sum(axis=1)
    (p1, p2), is_ratio = successes / sizes, measure == "relative risk"

    def z(value):
        def fitted(p):
            return np.array([p * value if is_ratio else p + value, p])

        def slope(p):
            return (successes - sizes * fitted(p)) / (fitted(p) * (1 - fitted(p))) @ weights

        weights = np.array([value if is_ratio else 1, 1])
        low, high = (0, min(1, 1 / value)) if is_ratio else (max(0, -value), min(1, 1 - value))
        fit = fitted(scipy.optimize.brentq(slope, low + 1e-9, high - 1e-9))
        return (p1 - fitted(p2)[0]) / np.sqrt(inflation * weights[::-1] ** 2 @ (fit * (1 - fit) / sizes))

    estimate, null, ends = (p1 / p2, 1, (0.01, 100)) if is_ratio else (p1 - p2, 0, (-0.99, 0.99))
    limits = [scipy.optimize.brentq(lambda x: abs(z(x)) - 1.959964, estimate, end) for end in ends]
    return Report(measure, estimate, limits, 2 * scipy.stats.norm.sf(abs(z(null))))


def for_any_counts(counts):
    (a, b), (c, d) = counts
    samples, inflation = (a, a + b, c, c + d), counts.sum() / (counts.sum() - 1)
    newcombe = Report("difference", *two_proportions(counts, scipy.stats.fisher_exact(counts).pvalue))
    exact, halves = scipy.stats.contingency.odds_ratio(counts), Table2x2(counts + 0.5)
    tail = min(scipy.stats.fisher_exact(counts, side).pvalue for side in ("less", "greater"))
    return {
        "Newcombe": newcombe,
        "Agresti–Caffo": newcombe._replace(
            limits=confint_proportions_2indep(*samples, method="agresti-caffo"),
            pvalue=proportions_test(*samples, method="agresti-caffo").pvalue,
        ),
        "Miettinen–Nurminen": by_score("difference", counts, inflation),
        "Koopman": by_score("relative risk", counts),
        "Miettinen–Nurminen ratio": by_score("relative risk", counts, inflation),
        "Haldane": Report("odds ratio", *odds(halves, halves.oddsratio_pvalue())),
        "exact": Report("odds ratio", exact.statistic, tuple(exact.confidence_interval()), min(1, 2 * tail)),
    }


def for_large_counts(counts):
    table, sizes = Table2x2(counts), counts.sum(axis=1)
    p = counts[:, 0] / sizes
    return {
        "Wald": wald("difference", p[0] - p[1], p[0] - p[1], np.sqrt(sum(p * (1 - p) / sizes))),
        "Katz": Report("relative risk", table.riskratio, table.riskratio_confint(), table.riskratio_pvalue()),
        "Woolf": Report("odds ratio", *odds(table, table.oddsratio_pvalue())),
    }


def for_pairs(counts):
    n, b, c = counts.sum(), counts[0, 1], counts[1, 0]

    def difference(added):
        size = n + 2 * added
        error = np.sqrt(b + c + 2 * added - (b - c) ** 2 / size) / size
        return wald("difference", (b - c) / n, (b - c) / size, error)

    exact = scipy.stats.binomtest(b, b + c)
    limits = [p / (1 - p) for p in exact.proportion_ci()]
    return {
        "Wald": difference(0),
        "Bonett–Price": difference(1),
        "matched Wald": wald("matched-pairs odds ratio", b / c, np.log(b / c), np.sqrt(1 / b + 1 / c)),
        "matched exact": Report("matched-pairs odds ratio", b / c, limits, exact.pvalue),
    }


def for_strata(tables):
    pooled, measure = StratifiedTable(tables), "adjusted odds ratio"
    observed = sum(table[0, 0] for table in tables)

    def tails(odds_ratio):
        first, second = (
            scipy.stats.nchypergeom_fisher.pmf(np.arange(x[0].sum() + 1), x.sum(), *margins, odds_ratio)
            for x in tables
            for margins in [(x[0].sum(), x[:, 0].sum())]
        )
        summed = np.convolve(first, second)
        return summed[observed:].sum(), summed[: observed + 1].sum()

    limits = [scipy.optimize.brentq(lambda x, k=k: tails(x)[k] - 0.025, 0.05, 20, rtol=1e-5) for k in (0, 1)]
    return {
        "Mantel–Haenszel": wald(
            measure, pooled.oddsratio_pooled, pooled.logodds_pooled, pooled.logodds_pooled_se
        ),
        "exact": Report(measure, pooled.oddsratio_pooled, limits, 2 * min(tails(1))),
    }


def valid_reports(design, frame, groups):
    """By the name of each method's CI."""
    if design.is_paired:
        return for_pairs(as_pairs(frame))
    if design is Scenario.CONFOUNDED:
        return for_strata([by_group(part, groups) for _, part in frame.groupby(frame.columns[0])])
    counts = by_group(frame, groups)
    reports = for_any_counts(counts) | ({} if design is Scenario.SMALL_SAMPLES else for_large_counts(counts))
    if design is Scenario.CASE_CONTROL:
        return {name: report for name, report in reports.items() if report.measure == "odds ratio"}
    return reports
