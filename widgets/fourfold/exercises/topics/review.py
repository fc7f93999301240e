"""A mixed set, in which no lesson's title gives the method away."""

from collections.abc import Callable, Iterator, Mapping

from fourfold import stats
from fourfold.exercises import Number, ProblemTable, problem
from fourfold.exercises.dice import Dice
from fourfold.exercises.helpers import estimates
from fourfold.exercises.helpers.designs import HINT, TAUGHT_IN, method_for
from fourfold.exercises.helpers.questions import IGNORES_PAIRS, STATISTIC_FOR_P
from fourfold.exercises.helpers.real_studies import calculations, conclusions, studies
from fourfold.exercises.helpers.stories import PAIRS, PANELS, TWO_GROUPS
from fourfold.exercises.helpers.suitable import independent_tests, p_values, paired_tests, unconditional_tests
from fourfold.exercises.helpers.tables import unpaired
from fourfold.exercises.kinds.problem import Problem
from fourfold.exercises.kinds.screening import LONG
from fourfold.exercises.sets.definition import drawn
from fourfold.stats.core.approximation import FEWEST_DISCORDANT, SMALLEST_EXPECTED
from fourfold.stats.core.results import HypothesisTest
from fourfold.stats.topics.mcnemar.discordant import McNemarTest

LESSON = "00_start_here"  # It has the guide to choosing a test.

# Each group offers the same four methods for each of its studies, so that only the design can decide.
SMALL_OR_STRATIFIED = {
    "fisher": (
        "{few} seedlings are randomised to two composts, and each lives or dies. Does the probability of "
        "survival differ between the composts?"
    ),
    "mcnemar": (
        "{many} patients have one eye treated and the other not, and each eye improves or does not. Does "
        "the treatment change the probability of improvement?"
    ),
    "strata": (
        "{many} applicants to five departments are admitted or not. The departments differ in how many "
        "they admit, and in how many women apply. Within departments, do women and men fare differently?"
    ),
    "kappa": "two dentists each pass or fail the same {many} fillings. How closely do their verdicts agree?",
}
TWO_POLLS = {
    "z": (
        "{many} people are polled in May, and as many other people in June. About half say yes. "
        "Has opinion changed?"
    ),
    "mcnemar": (
        "{many} people are polled in May, and all of them again in June. Each one's two answers, "
        "yes or no, are on file. Has opinion changed?"
    ),
    "gaps": (
        "{many} people are polled in May. A random half of them are asked again in June, "
        "with some newcomers. Every answer, yes or no, is on file. Using everyone: has opinion changed?"
    ),
    "margins": (
        "{many} people are polled in May, and all of them again in June. The forms were unsigned, "
        "so only each month's number of yeses is known. Has opinion changed?"
    ),
}
SEVERAL_CATEGORIES = {
    "independence": (
        "{many} passengers are sampled, and each gives one of three reasons for travelling and one of four "
        "ways of paying. Are the two variables associated?"
    ),
    "homogeneity": (
        "{many} readers are sampled from each of four libraries, and each names one of three kinds of "
        "book. Does the distribution of answers differ between the libraries?"
    ),
    "marginal": (
        "two vets each put the same {many} dogs into one of four breeds. "
        "Does either vet use some breeds more often than the other does?"
    ),
    "kappa": (
        "two vets each put the same {many} dogs into one of four breeds. How much more often do they agree "
        "than would be expected by chance?"
    ),
}
FINER_QUESTIONS = {
    "trend": (
        "{many} workers are grouped by low, middle or high exposure to dust, and each has a cough or not. "
        "Does the proportion with a cough rise with exposure?"
    ),
    "symmetry": (
        "{many} customers each name one of four banks, in two successive years. For every two banks, is a "
        "change from one to the other as likely as the reverse?"
    ),
    "same ratio": (
        "{many} patients in five centres are randomised to a drug or a placebo, and recover or not. "
        "Judged by the odds ratio, does the drug work better in some centres than in others?"
    ),
    "strata": (
        "{many} patients in five centres are randomised to a drug or a placebo, and recover or not. After "
        "adjusting for centre, is there evidence that the drug works?"
    ),
}

DIFFER = "Does the probability of the outcome differ between the two groups or occasions?"
ASK = (
    "Choose a test that is appropriate for the design, and give its two-sided p-value. Use a large-sample "
    "approximation only if every expected count for that test is at least 5."
)
TAIL_AREA = "For a normal or χ² tail area, use the tail-area explorer, `explore.tail_areas()`."
NOT_PAIRED = "That is McNemar's test, but these are independent samples, not matched pairs."
ASSOCIATION = (
    "That tests whether the two responses are associated, not whether their marginal proportions differ."
)
CORRECTED = (
    "That is the χ² approximation with a continuity correction. With counts this small, use an exact or a "
    "mid-p test."
)


def _one_of(dice: Dice, studies: Mapping[str, str]) -> Problem:
    design = dice.choice(list(studies))
    return method_for(dice, studies[design], design, [other for other in studies if other != design])


@problem("Choosing for a binary response", lesson=LESSON, section="Which test")
def binary_response(dice: Dice) -> Problem:
    return _one_of(dice, SMALL_OR_STRATIFIED)


@problem("Choosing for two polls", lesson=LESSON, section="Which test")
def two_polls(dice: Dice) -> Problem:
    return _one_of(dice, TWO_POLLS)


@problem("Choosing for several categories", lesson=LESSON, section="Which test")
def several_categories(dice: Dice) -> Problem:
    return _one_of(dice, SEVERAL_CATEGORIES)


@problem("Choosing for a more specific question", lesson=LESSON, section="Which test")
def specific_question(dice: Dice) -> Problem:
    return _one_of(dice, FINER_QUESTIONS)


def _choose_and_test(
    table: ProblemTable,
    question: str,
    usual: HypothesisTest,
    suitable: Callable[[], list[HypothesisTest]],
    mistakes: Mapping[str, float],
    why: str,
    extra_mistakes: Callable[[], Mapping[str, float]] = dict,
    gap: float | None = LONG,
) -> Problem:
    return Number(
        question,
        usual.pvalue,
        mistakes,
        table=table,
        hint=f"{HINT} {TAIL_AREA}",
        solution=f"{why} Any test that is appropriate here is accepted. By {usual.title}, p =",
        also_right=lambda: p_values(suitable()),
        gap=gap,
        extra_mistakes=lambda: (
            {**extra_mistakes(), STATISTIC_FOR_P: usual.statistic} if usual.df else extra_mistakes()
        ),
        asks_for="p-value",
    )


def _two_by_two(dice: Dice, large: bool) -> Problem:
    """Pairs or two groups, with equal chances."""
    draw = _pairs if dice.choice((True, False)) else _groups
    return drawn(dice, lambda: draw(dice, large))


def _pairs(dice: Dice, large: bool) -> Problem | None:
    (a, d), (b, c) = dice.counts(1, 2, 20, 60)[0], dice.counts(1, 2, *((10, 35) if large else (0, 8)))[0]
    if not large and b + c >= FEWEST_DISCORDANT:
        return None
    counts = [[a, b], [c, d]]
    usual = stats.mcnemar(counts, method="asymptotic" if large else "exact")
    if not 0.01 < usual.pvalue < 0.2:
        return None
    return _test_pairs(dice.choice(PAIRS).table(counts), counts, usual, large)


def _test_pairs(
    table: ProblemTable, counts: list[list[int]], usual: McNemarTest, large: bool, gap: float | None = LONG
) -> Problem:
    mistakes = {
        IGNORES_PAIRS: stats.chi_square(unpaired(counts)).pvalue,
        ASSOCIATION: stats.chi_square(counts).pvalue,
    }
    if not large:
        mistakes[
            (
                "That is the χ² approximation, but with fewer than 10 discordant pairs the expected "
                "off-diagonal counts are below 5. Use the exact or the mid-p test."
            )
        ] = stats.mcnemar(counts).pvalue
    return _choose_and_test(
        table,
        f"{DIFFER} {ASK}",
        usual,
        lambda: paired_tests(counts, large),
        mistakes,
        f"These are matched pairs, of which {usual.b + usual.c} are discordant.",
        lambda: {
            f"{ASSOCIATION} It is what chisq.test and chi2_contingency give.": (
                stats.chi_square(counts, method="yates").pvalue
            ),
            f"{ASSOCIATION} It is Fisher's exact test.": stats.fisher_exact(counts).pvalue,
            **({} if large else {CORRECTED: stats.mcnemar(counts, method="corrected").pvalue}),
        },
        gap,
    ).needing(TAUGHT_IN["mcnemar"])


def _groups(dice: Dice, large: bool) -> Problem | None:
    counts = dice.counts(2, 2, *((20, 60) if large else (1, 7)))
    usual = stats.chi_square(counts) if large else stats.fisher_exact(counts)
    if not (0.01 < usual.pvalue < 0.2 and (large or stats.chi_square(counts).expected.min() < 4)):
        return None
    return _test_groups(dice.choice(TWO_GROUPS).table(counts), counts, usual, large)


def _test_groups(
    table: ProblemTable, counts: list[list[int]], usual: HypothesisTest, large: bool, gap: float | None = LONG
) -> Problem:
    pearson = stats.chi_square(counts)
    mistakes = {NOT_PAIRED: stats.mcnemar(counts).pvalue}
    if not large:
        mistakes[
            "That is the χ² approximation, but an expected count is below 5. Use an exact or a mid-p test."
        ] = pearson.pvalue
    methods = ("fisher", "z", "homogeneity") if large else ("fisher",)
    return _choose_and_test(
        table.opening_in("chi_square" if large else "fisher_exact"),
        f"{DIFFER} {ASK}",
        usual,
        lambda: [*independent_tests(counts, large), *unconditional_tests(counts)],
        mistakes,
        f"These are independent samples, and the smallest expected count is {pearson.expected.min():.1f}.",
        lambda: {} if large else {CORRECTED: stats.chi_square(counts, method="yates").pvalue},
        gap,
    ).needing(*(TAUGHT_IN[method] for method in methods))


@problem("Testing a large table", lesson=LESSON, section="Which test")
def large_table(dice: Dice) -> Problem:
    return _two_by_two(dice, large=True)


@problem("Testing a small table", lesson=LESSON, section="Which test")
def small_table(dice: Dice) -> Problem:
    return _two_by_two(dice, large=False)


@calculations.made_once
def _real_tables() -> Iterator[Problem]:
    for study in (studies.CONSOLIDATION, *studies.WHEEZE[1:], studies.TREATED[1], studies.UNTREATED[1]):
        yield _test_pairs(study.table, study.counts, stats.mcnemar(study.counts), large=True, gap=None)
    groups = (studies.MALARIA, studies.MIGRAINE, studies.ADRENALINE, *studies.PROMOTIONS, studies.AMPUTATIONS)
    for study in groups:
        pearson = stats.chi_square(study.counts)
        large = pearson.expected.min() >= SMALLEST_EXPECTED
        usual = pearson if large else stats.fisher_exact(study.counts)
        yield _test_groups(study.table, study.counts, usual, large, gap=None)


# What can be asked of a square table: the question, what it is about, and the tests that answer it.
SQUARE: tuple[tuple[str, str, Callable[[list[list[int]]], list[HypothesisTest]]], ...] = (
    (
        "Have the three marginal proportions changed?",
        "marginal homogeneity",
        lambda counts: [stats.marginal_homogeneity(counts, method=method) for method in ("score", "wald")],
    ),
    (
        "Is every change of category as likely as its reverse?",
        "symmetry",
        lambda counts: [stats.symmetry(counts)],
    ),
    (
        "Is a person's second response related to the first?",
        "independence",
        lambda counts: [
            stats.chi_square(counts),
            stats.chi_square(counts, method="likelihood-ratio"),
            *(stats.fisher_exact(counts, method=method) for method in ("probability", "mid-p")),
        ],
    ),
)


@problem(
    "Testing a square table",
    lesson="05_marginal_homogeneity",
    section="Symmetry asks for more",
    needs_computer=True,
)
def square_table(dice: Dice) -> Problem:
    case = dice.between(0, 2)
    question, hypothesis, suitable = SQUARE[case]
    tests = (stats.marginal_homogeneity, stats.symmetry, stats.chi_square)

    def draw() -> Problem | None:
        counts = dice.counts(3, 3, 7, 22)
        usual = tests[case](counts)
        if not 0.01 < usual.pvalue < 0.3:
            return None
        table = dice.choice(PANELS).table(counts)
        return _choose_and_test(
            table.opening_in("chi_square") if hypothesis == "independence" else table,
            f"{question} Choose a test that answers this question, and give its p-value.",
            usual,
            lambda: suitable(counts),
            {
                f"That tests {SQUARE[k][1]}, which is a different hypothesis.": test(counts).pvalue
                for k, test in enumerate(tests)
                if k != case
            },
            f"The null hypothesis is {hypothesis}.",
        ).needing(TAUGHT_IN["independence" if hypothesis == "independence" else "marginal"])

    return drawn(dice, draw)


@problem("Choosing a CI for a difference", lesson=LESSON, section="Which test")
def difference_limit(dice: Dice) -> Problem:
    return estimates.difference_limit(dice)


@problem("Choosing a ratio and its CI", lesson="06_odds_ratio", section="Study designs")
def ratio_limit(dice: Dice) -> Problem:
    return estimates.ratio_limit(dice)


@problem("Adjusting or not", lesson="06_odds_ratio", section="A second study: admissions at Berkeley")
def whole_effect(dice: Dice) -> Problem:
    return estimates.whole_effect(dice)


@problem("Interpreting a CI for a ratio", lesson="06_odds_ratio", section="The answer")
def reading_an_interval(dice: Dice) -> Problem:
    return estimates.reading_an_interval(dice)


@problem("Real study: choosing and running a test", lesson=LESSON, section="Which test")
def real_table(dice: Dice) -> Problem:
    return dice.choice(_real_tables())


@problem("Real study: choosing the analysis", lesson=LESSON, section="Which test")
def real_analysis(dice: Dice) -> Problem:
    return conclusions.which_analysis(dice)
