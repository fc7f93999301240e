"""What real studies allow one to report. A seed picks by place, so each list keeps its length and order."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from fourfold import stats
from fourfold.data.table import Table
from fourfold.exercises import Option, ProblemTable
from fourfold.exercises.dice import Dice
from fourfold.exercises.helpers.designs import best_method
from fourfold.exercises.helpers.questions import HIGHER, LOWER, UNCLEAR, by_case
from fourfold.exercises.helpers.real_studies import studies
from fourfold.exercises.helpers.real_studies.studies import RealStudy, Selection
from fourfold.exercises.helpers.tables import extreme_tables
from fourfold.exercises.kinds.problem import Problem
from fourfold.formatting.numbers import number, p_equals, percent
from fourfold.stats.core.approximation import FEWEST_DISCORDANT, SMALLEST_EXPECTED
from fourfold.stats.topics.marginal_homogeneity.equal_margins import one_against_rest

ASK = "At the 5% significance level, what is the strongest conclusion that is justified?"


@dataclass(frozen=True)
class Variant:
    """`options[case]` is right, for the reason `why`."""

    question: str
    options: Sequence[Option]
    case: int
    why: str
    hint: str
    table: ProblemTable | None = None


def each_case_alike(variants: Callable[[], Iterable[Variant]]) -> Callable[[Dice], Problem]:
    """Draw the right option first, and then a study for it, so that no option is a better guess."""

    @cache
    def grouped() -> list[list[Variant]]:
        groups = defaultdict(list)
        for variant in variants():
            groups[variant.case].append(variant)
        return list(groups.values())

    def make(dice: Dice) -> Problem:
        variant = dice.choice(dice.choice(grouped()))
        return by_case(
            variant.question,
            variant.options,
            variant.case,
            table=variant.table,
            hint=variant.hint,
            solution=variant.why,
        )

    return make


# These open every list of options in which the design decides between them.
CAUSE = Option(
    "There is evidence of cause and effect, beyond mere association",
    ", for subjects like these",
    "A causal conclusion requires both a statistically significant result and random assignment to the "
    "groups.",
)
ASSOCIATION = Option(
    "There is evidence of an association, but not of its cause",
    ", as the groups may differ otherwise",
    "That is the conclusion when the result is statistically significant, but the groups were not randomly "
    "assigned.",
)
TOO_LITTLE = Option(
    "There is insufficient evidence of an association",
    ", although there may be one in the population",
    "That is the conclusion when a valid test gives a p-value above 0.05.",
)
TWO_QUESTIONS = (
    "Ask two questions: is the result statistically significant, and were the groups randomly assigned?"
)


def _cause_or_association(study: RealStudy) -> tuple[int, str]:
    if study.selection is Selection.RANDOMISED:
        return (
            0,
            "The groups were randomly assigned, so only chance or the treatment can explain a difference "
            "between them.",
        )
    return (
        1,
        "The groups were not randomly assigned, so the table alone cannot show what causes the difference "
        "between them.",
    )


@each_case_alike
def after_exact_test() -> Iterator[Variant]:
    no_association = Option(
        "There is evidence that there is no association",
        ", since chance could explain the sample difference",
        "A test can fail to reject the null hypothesis, but it never shows that the hypothesis is true.",
    )
    trials = (studies.MIGRAINE, studies.ADRENALINE, *studies.PROMOTIONS, studies.YAWNS)
    for study in (*trials, studies.TWINS, studies.AMPUTATIONS):
        rejects = stats.fisher_exact(study.counts).pvalue <= 0.05
        case, why = (
            _cause_or_association(study)
            if rejects
            else (
                2,
                "We fail to reject H₀, but so small a study has little power, and could miss even a large "
                "difference.",
            )
        )
        # The p-value itself could be the answer to the problem before.
        yield Variant(
            "Suppose that Fisher's exact test was chosen in advance. Its two-sided p-value is "
            f"{'below' if rejects else 'above'} 0.05. {ASK}",
            (CAUSE, ASSOCIATION, TOO_LITTLE, no_association),
            case,
            why,
            TWO_QUESTIONS,
            table=study.table,
        )


@each_case_alike
def after_interval() -> Iterator[Variant]:
    options = (
        CAUSE,
        ASSOCIATION,
        Option(
            "The difference is not significant, and an important one is ruled out",
            ", whichever group it might favour",
            "That conclusion requires a CI that contains 0, but no difference large enough to be important.",
        ),
        Option(
            "The difference is not significant, but could be important",
            ", so a larger study may be needed",
            "That conclusion requires a CI that contains both 0 and a difference large enough to be "
            "important.",
        ),
    )
    for study, matters in (
        (studies.VITAMIN_C, 5),
        (studies.STREPTOMYCIN, 10),
        (studies.PANCREATITIS, 5),
        (studies.SORE_THROATS, 10),
        (studies.CORONARY, 2),
        (studies.SMALLPOX, 2),
        (studies.SCREENING, 0.3),
        (studies.SCREENING, 0.1),
        (studies.PRETERM, 8),
        (studies.PRETERM, 3),
        (studies.SMOKING_MOTHERS, 5),
    ):
        interval = stats.difference(study.counts, method="newcombe")
        low, high = 100 * interval.low, 100 * interval.high
        if low > 0 or high < 0:
            case, why = _cause_or_association(study)
            why = f"The CI excludes 0. {why}"
        elif max(-low, high) < matters:
            case, why = 2, f"The CI contains 0, and lies between −{matters} and {matters}."
        else:
            case, why = 3, f"The CI contains 0, and also differences of more than {matters} points."
        digits = 2 if matters < 1 else 1
        yield Variant(
            "The 95% Newcombe confidence interval for the difference in proportions, first row "
            f"minus second, runs from {number(low, digits)} to {number(high, digits)} percentage points. "
            f"Suppose that a difference of {matters} points or more would be of practical importance. {ASK}",
            options,
            case,
            why,
            "First see whether the CI contains 0. If it does, see whether it also contains an important "
            "difference. If it does not, ask whether the groups were randomly assigned.",
            table=study.table,
        )


@each_case_alike
def after_chi_square() -> Iterator[Variant]:
    too_small = Option(
        "No conclusion yet, as an exact test is needed",
        ": the χ² approximation may be poor",
        "That is the conclusion when the expected counts are too small. A small observed count does not "
        "matter.",
    )
    surveys = (studies.MENTAL_HEALTH, studies.VISITORS, studies.ALCOHOL, studies.JOB_SATISFACTION)
    for study in (*studies.COUGHS, *studies.RESPONSES, *surveys):
        test = stats.chi_square(study.counts)
        if test.expected.min() < SMALLEST_EXPECTED:
            case, why = (
                3,
                "Both the expected-count condition and Cochran's rule fail, so the χ² approximation is "
                "doubtful.",
            )
        elif test.pvalue > 0.05:
            case, why = 2, "The χ² approximation is therefore adequate, and its p-value is above 0.05."
        else:
            case, why = _cause_or_association(study)
        yield Variant(
            f"A program gives X² = {test.statistic:.2f} on {test.df} df, "
            f"{p_equals(test.pvalue)}. Check the expected counts before you rely on this result. {ASK}",
            (CAUSE, ASSOCIATION, TOO_LITTLE, too_small),
            case,
            f"The smallest expected count is {test.expected.min():.1f}. {why}",
            f"First calculate the expected counts. {TWO_QUESTIONS.replace('Ask', 'Then ask')}",
            table=study.table,
        )


def _which_way(pvalue: float, difference: float) -> int:
    return UNCLEAR if pvalue > 0.05 else HIGHER if difference > 0 else LOWER


def _directions(caveat: str, overreach: Option) -> tuple[Option, ...]:
    """Options in the order of `_which_way`, and one that is never right."""
    one_way = "That conclusion requires a p-value of at most 0.05, and a sample difference in that direction."
    return (
        Option(
            f"There is evidence that p₁ is greater than p₂, {caveat}",
            "; the difference may be small",
            one_way,
        ),
        Option(
            f"There is evidence that p₁ is less than p₂, {caveat}", "; the difference may be small", one_way
        ),
        Option(
            "There is insufficient evidence that p₁ and p₂ are different",
            ", although they may still differ",
            "That is the conclusion when the p-value is above 0.05.",
        ),
        overreach,
    )


@each_case_alike
def after_mcnemar() -> Iterator[Variant]:
    for study in (studies.REARRESTS, *studies.WHEEZE, *studies.TREATED, *studies.UNTREATED):
        test = stats.mcnemar(study.counts)
        cause = Option(
            f"There is evidence that {study.overreach}",
            ", since pairing removes other causes",
            "The two conditions were not randomly assigned within each pair, so other causes remain "
            "possible.",
        )
        yield Variant(
            f"{study.two_proportions} The 5% critical value of χ² on 1 df is 3.84. {ASK}",
            _directions("but not of the cause", cause),
            _which_way(test.pvalue, test.b - test.c),
            f"The discordant counts are {test.b} and {test.c}, so X² = {test.statistic:.2f} and "
            f"{p_equals(test.pvalue)}.",
            "Compare McNemar's X² with the critical value. Then ask what else differs between the two "
            "responses of a pair.",
            table=study.table,
        )


@each_case_alike
def after_equal_margins() -> Iterator[Variant]:
    both_tests = (
        "That conclusion requires an overall p-value of at most 0.05, and a p-value for the category that "
        "is {} 0.05/J."
    )
    options = (
        Option(
            "The margins differ significantly, and so does this category's proportion",
            ", even after the Bonferroni correction",
            both_tests.format("at most"),
        ),
        Option(
            "The margins differ significantly, but this category's proportion does not",
            ", once the Bonferroni correction is made",
            both_tests.format("above"),
        ),
        Option(
            "There is insufficient evidence that any marginal proportion differs",
            ", although some of them may do so",
            "That is the conclusion when a valid overall test gives a p-value above 0.05.",
        ),
        Option(
            "No conclusion yet, as one category has too few discordant pairs",
            " for the χ² approximation to be adequate",
            "That is the conclusion when the off-diagonal counts in some category's row and column add up "
            "to fewer than 10.",
        ),
    )
    for study in (studies.MENS_EYES, studies.DIAGNOSES, studies.OCCUPATIONS, studies.PROGRESS):
        overall, size = stats.marginal_homogeneity(study.counts).pvalue, len(study.counts)
        tests = [stats.mcnemar(one_against_rest(Table(study.counts).counts, k)) for k in range(size)]
        fewest = min(test.b + test.c for test in tests)
        for k, test in enumerate(tests):
            if fewest < FEWEST_DISCORDANT:
                case, why = 3, "That is fewer than 10, so the χ² approximation is doubtful."
            elif overall > 0.05:
                case, why = (
                    2,
                    "The χ² approximation is therefore adequate, and the overall p-value is above 0.05.",
                )
            else:
                case = 0 if test.pvalue <= 0.05 / size else 1
                why = (
                    "The overall test rejects H₀, and the category's p-value must be compared with "
                    f"0.05/{size} = {0.05 / size:.4f}."
                )
            yield Variant(
                f"The Stuart–Maxwell test gives {p_equals(overall)}. Each category is also "
                f"tested against the rest, and “{study.category(k)}” gives {p_equals(test.pvalue)}. Rely on "
                "the χ² approximation only if every category has at least 10 discordant pairs (the "
                "off-diagonal counts in its row and column together). With the Bonferroni correction and an "
                "overall significance level of 5%, what may be concluded about the marginal proportions?",
                options,
                case,
                f"The smallest number of discordant pairs for any category is {fewest}. {why}",
                "First count each category's discordant pairs. Then look at the overall test, and only "
                "after that at the test of this category.",
                table=study.table,
            )


@each_case_alike
def which_ratios() -> Iterator[Variant]:
    options = (
        Option(
            "Both risks and the odds ratio, with a causal interpretation",
            ", for subjects like these",
            "A causal conclusion requires random assignment to the groups.",
        ),
        Option(
            "Both risks and the odds ratio, with no causal interpretation",
            ", as the groups may differ otherwise",
            "That is the conclusion when the groups were not randomly assigned, and the subjects were not "
            "sampled by their outcome.",
        ),
        Option(
            "The odds ratio but not the risks, with no causal interpretation",
            ", as there may be confounding",
            "That is the conclusion for a case-control study, in which subjects are sampled by their "
            "outcome.",
        ),
        Option(
            "The relative risk but no odds ratio, with no causal interpretation",
            ", since there are no controls",
            "Every design that gives a relative risk gives an odds ratio too.",
        ),
    )
    trials = (studies.VITAMIN_C, studies.STREPTOMYCIN, studies.PANCREATITIS, studies.SORE_THROATS)
    chosen_by_outcome = (studies.DOGS, *studies.DRINKERS, studies.SMOKERS)
    for study in (*trials, studies.AMPUTATIONS, studies.SMALLPOX, *chosen_by_outcome):
        if study.selection is Selection.CASE_CONTROL:
            case, why = (
                2,
                "In a case-control study the researchers fix the number of cases, so a row's proportion "
                "does not estimate a risk.",
            )
        else:
            case, why = _cause_or_association(study)
            why = (
                "The subjects were not sampled by their outcome, so each row's proportion estimates a risk. "
                f"{why}"
            )
        yield Variant(
            "The 95% confidence interval for the odds ratio excludes 1. What is the most that "
            "may be reported from this table?",
            options,
            case,
            why,
            "Which marginal totals did the researchers fix? And were the subjects randomly assigned to the "
            "rows?",
            table=study.table,
        )


@each_case_alike
def after_em() -> Iterator[Variant]:
    regardless = Option(
        "There is evidence that p₁ and p₂ differ, whatever the missing-data mechanism",
        ", since EM allows for it",
        "This analysis assumes that whether a response is missing does not depend on its value, once the "
        "observed response is known. The counts cannot check that.",
    )
    for study in (studies.CRIME, *studies.OBESITY):
        test = stats.incomplete_pairs(studies.with_gaps(study))
        yield Variant(
            f"{study.two_proportions} Their maximum likelihood estimates by EM are "
            f"{percent(test.p1)} and {percent(test.p2)}, and the likelihood-ratio test gives G² = "
            f"{test.statistic:.2f}. The 5% critical values of χ² on 1, 2 and 3 df are 3.84, 5.99 and 7.81. "
            f"{ASK}",
            _directions("if the data are MAR", regardless),
            _which_way(test.pvalue, test.p1 - test.p2),
            f"On 1 df, {p_equals(test.pvalue)}. The estimates and the test assume that the responses are "
            "missing at random (MAR), which the counts cannot check.",
            "How many parameters does the null hypothesis remove? And what does the analysis assume about "
            "the missing values?",
            table=study.table,
        )


@each_case_alike
def from_margins() -> Iterator[Variant]:
    reply = (
        "Calculate X² for the tables with the fewest and the most discordant pairs, and compare both with "
        "3.84."
    )
    options = (
        Option(
            "There is evidence that the proportions differ", ", whichever table lies behind the totals", reply
        ),
        Option(
            "There is insufficient evidence of a difference",
            ", whichever table lies behind the totals",
            reply,
        ),
        Option(
            "The decision depends on the matched-pairs table",
            ", since the possible tables may disagree",
            reply,
        ),
        Option(
            "A two-sample test on the totals is appropriate",
            ", since the record of the pairs is lost",
            "Losing the record of the pairs does not make the two responses independent.",
        ),
    )
    # For each of these, McNemar's exact test leads to the same option as the uncorrected one.
    wheeze, treated = studies.WHEEZE, studies.TREATED
    others = (studies.CONSOLIDATION, studies.REARRESTS, wheeze[0], *wheeze[2:], treated[0], treated[2])
    for study in (*others, studies.UNTREATED[0], *studies.MINERS[5:]):
        strongest, weakest = map(stats.mcnemar, extreme_tables(*study.margins))
        yield Variant(
            f"{study.told_by_margins} Assume nothing about the association between a pair's two responses. "
            f"The 5% critical value of χ² on 1 df is 3.84. {ASK}",
            options,
            0 if weakest.pvalue <= 0.05 else 1 if strongest.pvalue > 0.05 else 2,
            f"Over the possible tables, McNemar's X² runs from {weakest.statistic:.2f} to "
            f"{strongest.statistic:.2f}. The exact test, which is needed where there are few discordant "
            f"pairs, leads to the same conclusion. The study's own table, `{study.counts}`, gives "
            f"{stats.mcnemar(study.counts).statistic:.2f}.",
            "Only the two extreme tables need to be tested.",
        )


@each_case_alike
def after_line() -> Iterator[Variant]:
    options = (
        Option(
            "There is no evidence of lack of fit, and the model estimates the probabilities",
            ", for subjects like these",
            "That conclusion requires a p-value above 0.05 for the residual deviance, and subjects who were "
            "not sampled by their outcome.",
        ),
        Option(
            "There is no evidence of lack of fit, but the design cannot estimate probabilities",
            ", so the intercept says little",
            "That conclusion requires a p-value above 0.05 for the residual deviance, and subjects who were "
            "sampled by their outcome.",
        ),
        Option(
            "There is evidence that the log odds are not linear in the predictor",
            ", at least with this coding",
            "That conclusion requires a small p-value for the residual deviance.",
        ),
        Option(
            "There is evidence of cause and effect, as the slope is far from 0",
            ", for subjects like the ones in this study",
            "The subjects were not randomly assigned to the rows, and a model does not turn association "
            "into causation.",
        ),
    )
    surveys = (studies.WHEEZING_MINERS, studies.BREATHLESS_MINERS, studies.IMPAIRED, studies.TITANIC)
    for study in (*surveys, studies.ALCOHOL, studies.TOBACCO):
        fit = stats.logistic(study.counts)
        drop = fit.likelihood_ratio
        if fit.lack_of_fit.pvalue <= 0.05:
            case, why = (
                2,
                "The residual deviance is evidence of lack of fit, however significant the slope is.",
            )
        elif study.selection is Selection.CASE_CONTROL:
            case, why = (
                1,
                "The residual deviance is not significant, but in a case-control study the intercept depends "
                "on the proportion of cases sampled.",
            )
        else:
            case, why = (
                0,
                "The residual deviance is not significant, and the subjects were not sampled by outcome.",
            )
        yield Variant(
            "The predictor x codes the rows as 1, 2, 3 and so on, and a logistic regression of "
            f"“{study.story.columns[0]}” on x is fitted. The predictor reduces the deviance by "
            f"{drop.statistic:.1f} ({p_equals(drop.pvalue)}), and leaves a residual deviance of "
            f"{fit.deviance:.1f} on {fit.df} df ({p_equals(fit.lack_of_fit.pvalue)}). Every fitted count is "
            f"above 5. {ASK}",
            options,
            case,
            why,
            "Check the goodness of fit first. Then ask whether the subjects were sampled by their outcome.",
            table=study.table,
        )


BY_METHOD = {
    "fisher": (studies.MALARIA, studies.ADRENALINE, studies.YAWNS, studies.TWINS),
    "mcnemar": (studies.CONSOLIDATION, studies.REARRESTS, studies.WHEEZE[1], studies.TREATED[1]),
    "gaps": (studies.CRIME, studies.OBESITY[0], studies.OBESITY[6]),
    "strata": (studies.DRINKERS_IN_STRATA, studies.PROMOTIONS_IN_STRATA),
}


def which_analysis(dice: Dice) -> Problem:
    method = dice.choice(list(BY_METHOD))
    ask = (
        "Does the proportion differ between the two groups or occasions? Use a single test, without "
        "combining groups or discarding responses."
    )
    others = [other for other in BY_METHOD if other != method]
    table = dice.choice(BY_METHOD[method]).table
    if method == "fisher":
        table = table.opening_in("fisher_exact")
    return best_method(ask, method, others, table=table)
