"""The numbers that the usual mistakes give, found again from what the problem shows."""

import numpy as np
import pytest
from scipy.special import expit, logit
from scipy.stats import binom, chi2, chi2_contingency, norm, sem
from statsmodels.stats.contingency_tables import StratifiedTable, Table2x2, mcnemar
from statsmodels.stats.proportion import confint_proportions_2indep

from tests.exercises.solving import from_numbers, from_table, is_paired, numbers_in, problems, table_in


def margins(t):
    return np.array([t.sum(1), t.sum(0)])


def mcnemar_statistic(t):
    return {
        "ignores the pairing": chi2_contingency(margins(t), correction=False).statistic,
        "associated": chi2_contingency(t, correction=False).statistic,
        "Yates": chi2_contingency(t).statistic,
        "That is z": norm.isf(mcnemar(t, exact=False, correction=False).pvalue / 2),
        "exact p-value": mcnemar(t).pvalue,
    }


def splits(t):
    """The probability of the observed split of the changes, and of the more extreme ones on its side."""
    null, fewer = binom(t[0, 1] + t[1, 0], 0.5), min(t[0, 1], t[1, 0])
    return null.pmf(fewer), null.cdf(fewer - 1)


def exact_p(t):
    observed, beyond = splits(t)
    return {"one tail": observed + beyond, "more extreme": 2 * observed, "mid-p": observed + 2 * beyond}


def mid_p(t):
    observed, beyond = splits(t)
    return {
        "exact p-value": mcnemar(t).pvalue,
        "one tail": observed / 2 + beyond,
        "mirror image": 1.5 * observed + 2 * beyond,
        "leaves the observed outcome out": 2 * beyond,
    }


def wald(t, alpha=0.05):
    return confint_proportions_2indep(t[0, 0], t[0].sum(), t[1, 0], t[1].sum(), method="wald", alpha=alpha)


def half_width(t):
    low, high = wald(t)
    return {
        "1.645": np.ptp(wald(t, 0.1)) / 2,
        "That is the standard error": (high - low) / 2 / 1.96,
        "whole width": high - low,
        "upper limit": high,
    }


def paired_half_width(t):
    changes = np.repeat([0, 1, -1, 0], t.ravel().astype(int))
    error = changes.std() / np.sqrt(t.sum())
    return {
        "ignores the pairing": np.ptp(wald(margins(t))) / 2,
        "1.645": 1.645 * error,
        "That is the standard error": error,
        "upper limit": changes.mean() + 1.96 * error,
    }


def woolf_limit(t):
    table = Table2x2(t)
    return {
        "log scale": table.log_oddsratio_confint()[1],
        "1.645": table.oddsratio_confint(0.1)[1],
        "lower limit": table.oddsratio_confint()[0],
        "reciprocal": Table2x2(t[::-1]).oddsratio_confint()[1],
        "odds ratio itself": table.oddsratio,
    }


def paired_wald(t, alpha=0.05):
    changes = np.repeat([0, 1, -1, 0], t.ravel().astype(int))
    return norm.interval(1 - alpha, changes.mean(), sem(changes, ddof=0))


def difference_limit(p):
    t, side = table_in(p), int("upper limit" in p.prompt)
    if is_paired(p):
        interval, unsuitable = paired_wald, {"ignores the pairing": wald(margins(t)), "two rows": wald(t)}
    else:
        interval, unsuitable = wald, {"for matched pairs": paired_wald(t)}
    slips = {"other limit": interval(t)[::-1], "1.645": interval(t, 0.1), **unsuitable}
    return {words: limits[side] for words, limits in slips.items()}


def ratio_limit(p):
    table = Table2x2(table_in(p))
    odds = table.oddsratio, table.log_oddsratio_se, table.oddsratio_confint()
    risks = table.riskratio, table.log_riskratio_se, table.riskratio_confint()
    by_outcome = "without it" in p.prompt
    (estimate, error, (low, high)), (*_, unsuitable) = (odds, risks) if by_outcome else (risks, odds)
    return {
        "proportions as risks" if by_outcome else "for the odds ratio": unsuitable[1],
        "other limit": low,
        "log scale": np.log(high),
        "belongs to the logarithm": estimate + 1.96 * error,
    }


def whole_effect(p):
    t = table_in(p)
    if "randomised" in p.prompt:
        return {"adjusts": StratifiedTable([t[:2], t[2:]]).oddsratio_pooled}
    return {"crude": Table2x2(t[:2] + t[2:]).oddsratio, "first stratum": Table2x2(t[:2]).oddsratio}


def fitted_probability(intercept, slope, score, *_):
    log_odds = slope * score - intercept
    return {
        "are the log odds": log_odds,
        "are the odds": np.exp(log_odds),
        "no cure": expit(-log_odds),
        "leaves out the intercept": expit(slope * score),
        "at x = 1": expit(slope - intercept),
    }


def slope_of_two_rows(t):
    table, rates = Table2x2(t), t[:, 0] / t.sum(1)
    return {
        "is the odds ratio": table.oddsratio,
        "is the intercept": logit(rates[1]),
        "That is the log odds at x = 1": logit(rates[0]),
        "difference in proportions": rates[0] - rates[1],
        "relative risk": table.log_riskratio,
        "base 10": np.log10(table.oddsratio),
    }


def limit_for_units(p):
    (slope, error, _, units), side = numbers_in(p), int("upper limit" in p.prompt)
    one_unit = np.exp(norm.interval(0.95, slope, error))[side]
    return {
        "for one unit": one_unit,
        "ratios multiply": units * one_unit,
        "standard error by": np.exp(norm.interval(0.95, units * slope, error))[side],
        "log scale": units * np.log(one_unit),
    }


def drop_in_deviance(doses, flat, best, *_):
    return {
        "lack of fit": chi2.sf(best, doses - 2),
        "probability for each dose": chi2.sf(flat, doses - 1),
        "one parameter": chi2.sf(flat - best, doses - 2),
        "one tail": norm.sf(np.sqrt(flat - best)),
        "the test statistic": flat - best,
    }


@pytest.mark.parametrize(
    ("topic", "id", "mistakes"),
    [
        ("mcnemar", "statistic", from_table(mcnemar_statistic)),
        ("mcnemar", "exact", from_table(exact_p)),
        ("mcnemar", "mid_p", from_table(mid_p)),
        ("mcnemar", "margin_of_error", from_table(paired_half_width)),
        ("two_sample_z", "margin_of_error", from_table(half_width)),
        ("odds_ratio", "woolf", from_table(woolf_limit)),
        ("logistic", "fitted_probability", from_numbers(fitted_probability)),
        ("logistic", "two_rows", from_table(slope_of_two_rows)),
        ("logistic", "several_units", limit_for_units),
        ("logistic", "drop_in_deviance", from_numbers(drop_in_deviance)),
        ("review", "difference_limit", difference_limit),
        ("review", "ratio_limit", ratio_limit),
        ("review", "whole_effect", whole_effect),
    ],
)
def test_each_mistake_is_known_by_the_number_that_it_gives(topic, id, mistakes):
    for seed in range(10):
        problem = problems(topic, seed)[id]
        for words, value in mistakes(problem).items():
            named = [slip for remark, slip in problem.mistakes.items() if words in remark]
            assert pytest.approx(value, rel=1e-4, abs=2e-5) in named, (seed, words)


@pytest.mark.parametrize("id", ["difference_limit", "ratio_limit", "whole_effect"])
def test_where_several_methods_are_right_no_mistake_earns_the_mark(id):
    for seed in range(30):
        problem = problems("review", seed)[id]
        assert not [remark for remark, slip in problem.mistakes.items() if problem.judge(f"{slip:#.3g}")], (
            seed
        )
