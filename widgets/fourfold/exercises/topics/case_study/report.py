"""A case's result in words: the model answer and the rubric, beside which a person reads the paragraph."""

from fourfold.exercises.topics.case_study.accounts import Account, Scenario
from fourfold.exercises.topics.case_study.analyses import Rows, Strata
from fourfold.exercises.topics.case_study.cases import Case
from fourfold.formatting.numbers import number, p_equals, percent

LEVEL = 0.05
# For each design: what it is, its test, its measure of the effect, and that measure's interval.
WORDS = {
    Scenario.SMALL_SAMPLES: (
        "two small independent samples",
        "Fisher's exact test",
        "difference",
        "Newcombe",
    ),
    Scenario.LARGE_SAMPLES: ("two large independent samples", "Pearson's χ² test", "difference", "Newcombe"),
    Scenario.PAIRS: ("matched pairs", "McNemar's test", "difference", "Tango"),
    Scenario.PAIRS_WITH_GAPS: (
        "matched pairs with missing values",
        "the likelihood-ratio test for incomplete pairs",
        "difference",
        "profile-likelihood",
    ),
    Scenario.CASE_CONTROL: ("a case-control study", "Pearson's χ² test", "odds ratio", "Woolf"),
    Scenario.CONFOUNDED: (
        "two groups within strata",
        "the Cochran–Mantel–Haenszel test",
        "Mantel–Haenszel odds ratio",
        "Robins–Breslow–Greenland",
    ),
}


def has_evidence(pvalue: float) -> bool:
    return pvalue <= LEVEL


def effect_in_words(case: Case) -> str:
    effect, (_, _, measure, method) = case.effect, WORDS[case.account.scenario]
    account, (first, second) = case.account, case.account.sides
    if _is_difference(case):
        measure += " in proportions"
    if account.scenario is not Scenario.CASE_CONTROL:
        measure += f", “{first}” {'minus' if _is_difference(case) else 'against'} “{second}”,"
    if account.scenario is Scenario.PAIRS_WITH_GAPS:
        measure += " estimated from all the responses by EM,"
    if account.strata:
        measure += f" adjusted for {account.columns[0]},"
    values = effect.estimate, effect.low, effect.high
    if _is_difference(case):
        (estimate, low, high), unit = (number(100 * value, 1) for value in values), " percentage points"
    else:
        (estimate, low, high), unit = (number(value, 2) for value in values), ""
    return f"{measure} was {estimate}{unit} (95% {method} CI {low} to {high})"


def conclusion(case: Case) -> str:
    account = case.account
    if not has_evidence(case.test.pvalue):
        return (
            "That is insufficient evidence of a difference. It does not show that there is none, since the "
            "confidence interval includes differences in both directions."
        )
    finding = f"That is evidence that {_direction(case)}."
    if account.doubt:
        return f"{finding} It does not show that {account.cause} is the cause, because {account.doubt}."
    return (
        f"{finding} The assignment was random, so we may conclude that {account.cause} affects "
        f"{account.effect}, for {account.subjects} like these."
    )


def _direction(case: Case) -> str:
    account, (first, second) = case.account, case.account.where
    higher = "higher" if case.effect.estimate > (0 if _is_difference(case) else 1) else "lower"
    if account.scenario is Scenario.CASE_CONTROL:
        return f"{account.cause} is associated with a {higher} {account.effect.removeprefix('the ')}"
    return (
        f"the population proportion is {higher} {first} than "
        f"{second}{', within a stratum' if account.strata else ''}"
    )


def _is_difference(case: Case) -> bool:
    _, _, measure, _ = WORDS[case.account.scenario]
    return measure == "difference"


def _proportions(account: Account, counts: Rows) -> str:
    return ", and ".join(
        f"{percent(yeses / (yeses + noes))} ({yeses} of {yeses + noes}) {where}"
        for (yeses, noes), where in zip(counts, account.where, strict=True)
    )


def model_answer(case: Case) -> str:
    account, analysis, (design, test, _, _) = case.account, case.analysis, WORDS[case.account.scenario]
    on_file = len({line.id for line in case.file.lines})
    proportions = f"The proportion of {account.finding} was {_proportions(account, analysis.totals)}."
    if isinstance(analysis, Strata):
        for stratum, counts in zip(account.strata, analysis.tables, strict=True):
            proportions += (
                f" Where the {account.columns[0]} was “{stratum}”, it was {_proportions(account, counts)}."
            )
    return (
        f"The file held {on_file} {account.subjects}, once a repeated line was removed. We left out "
        f"{on_file - case.subjects} whose forms were lost for unrelated reasons, and analysed "
        f"{case.subjects}, as {design}. {proportions} "
        f"The {effect_in_words(case)}, and {test} gave {p_equals(case.test.pvalue)}. {conclusion(case)}"
    )


def rubric(case: Case) -> tuple[str, ...]:
    account, (design, _, _, _) = case.account, WORDS[case.account.scenario]
    if not has_evidence(case.test.pvalue):
        claim = "Reports insufficient evidence, and does not say that there is no difference."
    elif account.doubt:
        claim = "Claims a difference but not its cause, and gives a reason."
    else:
        claim = "Claims a cause, and justifies that by the random assignment."
    return (
        f"Says how many {account.subjects} were analysed, and why others were not.",
        f"Names a method that suits {design}.",
        "Gives the counts or proportions, and the size and direction of the effect.",
        "Gives the confidence interval and the p-value.",
        claim,
    )
