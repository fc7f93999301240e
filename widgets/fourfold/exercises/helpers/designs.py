"""Which analysis suits which study."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from fourfold.exercises import Choice, Option, ProblemTable
from fourfold.exercises.dice import Dice


def _method(name: str, ending: str, purpose: str) -> Option:
    return Option(name, ending, f"That method is for {purpose}.")


METHODS = {
    "fisher": _method(
        "Fisher's exact test",
        ", with the marginal totals held fixed",
        "two independent samples with a binary response, however small the samples are",
    ),
    "z": _method(
        "The two-sample z test",
        ", with the pooled standard error",
        "two independent samples with a binary response, when the expected counts are large enough for the "
        "normal approximation",
    ),
    "independence": _method(
        "The χ² test of independence",
        ", with Pearson's X² as test statistic",
        "testing for association in one sample that is classified by two variables",
    ),
    "homogeneity": _method(
        "The χ² test of homogeneity",
        ", with Pearson's X² as test statistic",
        "comparing the distribution of one categorical response across independent samples",
    ),
    "mcnemar": _method(
        "McNemar's test",
        ", based on the counts of discordant pairs",
        "matched pairs with a binary response and no missing values",
    ),
    "marginal": _method(
        "The Stuart–Maxwell test",
        ", comparing the marginal totals",
        "matched pairs with any number of categories and no missing values",
    ),
    "gaps": _method(
        "A likelihood-ratio test using EM",
        ", to allow for missing values",
        "matched pairs in which some responses are missing",
    ),
    "margins": _method(
        "McNemar's test on all possible tables",
        ", to bound the p-value",
        "matched pairs of which only the marginal totals are known",
    ),
    "strata": _method(
        "The Cochran–Mantel–Haenszel test",
        ", on one degree of freedom",
        "comparing independent groups within each of several strata",
    ),
    "trend": _method(
        "The χ² test for trend",
        ", with scores for the categories",
        "detecting a steady rise or fall in a proportion across ordered categories",
    ),
    "symmetry": _method(
        "Bowker's test",
        ", based on the off-diagonal counts",
        "testing the symmetry of a matched-pairs table, that is, whether each change is as likely as its "
        "reverse",
    ),
    "kappa": _method(
        "Cohen's kappa",
        ", with its confidence interval",
        "measuring how well the two responses of matched pairs agree",
    ),
    "same ratio": _method(
        "The Breslow–Day test",
        ", with Tarone's correction",
        "testing whether the odds ratio is the same in several strata",
    ),
}
TAUGHT_IN = {
    "fisher": "01_fisher_exact",
    "z": "02_two_sample_z",
    "independence": "03_chi_square",
    "homogeneity": "03_chi_square",
    "trend": "03_chi_square",
    "mcnemar": "04_mcnemar",
    "kappa": "04_mcnemar",
    "marginal": "05_marginal_homogeneity",
    "symmetry": "05_marginal_homogeneity",
    "odds ratio": "06_odds_ratio",
    "strata": "06_odds_ratio",
    "same ratio": "06_odds_ratio",
    "gaps": "07_incomplete_pairs",
    "margins": "08_bivariate_binomial",
}
GUIDE = "00_start_here"
# The number of the lesson that teaches a method. Before then, an option describes it in the guide's terms.
PREVIEWS = {
    "z": (2, "A z test for two proportions", ", using a large-sample approximation"),
    "independence": (3, "A χ² test of independence", ", to look for an association in the table"),
    "mcnemar": (4, "McNemar's test for matched pairs", ", with two response categories"),
    "marginal": (5, "A test of marginal homogeneity", ", for pairs with several categories"),
    "gaps": (7, "A test for incomplete pairs", ", in which some responses are missing"),
}
# A second method that suits a design, and why.
ALSO_SUITABLE = {("mcnemar", "strata"): "With each pair as a stratum, that test is the same as McNemar's."}
# A method that comes near to suiting a design, and why it does not.
_CORRELATED = (
    "That treats the two sets of responses as independent samples, but {} in both. Its standard error "
    "is correct only if a subject's two responses are uncorrelated, which they seldom are."
)
_SAME_ARITHMETIC = (
    "The two tests have the same calculation, but the name depends on which totals the design fixed."
)
NEAR_MISSES = {
    ("mcnemar", "z"): _CORRELATED.format("every subject is"),
    ("margins", "z"): _CORRELATED.format("every subject is"),
    ("gaps", "z"): _CORRELATED.format("many subjects are"),
    (
        "independence",
        "homogeneity",
    ): f"That test is for independent samples from several populations. {_SAME_ARITHMETIC}",
    ("homogeneity", "independence"): f"That test is for a single sample. {_SAME_ARITHMETIC}",
}
HINT = (
    "Ask whether the data are independent samples or matched pairs, how many categories the response has, "
    "how large the samples are, and which totals were fixed by the design."
)
STRATA_HINT = f"{HINT} Ask too whether the subjects fall into strata that could confound the comparison."

# A study that calls for each method, and three methods that do not suit it.
DESIGNS = {
    "fisher": (
        "{few} mice are randomised to two diets, and each does or does not develop a rash. Does the "
        "probability of a rash differ between the diets?",
        ("z", "mcnemar", "marginal"),
    ),
    "z": (
        "{many} visitors are randomised to two web pages, and about a third of them buy something. Does "
        "the proportion who buy differ between the pages?",
        ("mcnemar", "marginal", "gaps"),
    ),
    "independence": (
        "{many} adults are sampled, and each is classified by blood group and by eye colour. Are the two "
        "variables associated?",
        ("homogeneity", "mcnemar", "marginal"),
    ),
    "homogeneity": (
        "{many} pupils are sampled from each of three schools, and each picks one of four sports. Does the "
        "distribution of choices differ between the schools?",
        ("independence", "z", "marginal"),
    ),
    "mcnemar": (
        "{many} drivers each take an eye test by day and by night, and pass or fail each time. Does the "
        "proportion who pass differ between day and night?",
        ("z", "fisher", "independence"),
    ),
    "marginal": (
        "{many} viewers each name one of four channels as their favourite, in January and again in June. "
        "Has the distribution of favourites changed?",
        ("homogeneity", "independence", "mcnemar"),
    ),
    "gaps": (
        "{many} people answer a question with yes or no. A random third of them are then replaced by "
        "newcomers, and the question is put again. Using all the responses, has the proportion who say yes "
        "changed?",
        ("z", "mcnemar", "fisher"),
    ),
    "margins": (
        "a report says how many of {many} patients had pain before treatment and how many after, but not "
        "which patients they were. Has the proportion with pain changed?",
        ("z", "mcnemar", "gaps"),
    ),
    "strata": (
        "{many} patients in four hospitals have one of two operations, and recover or not. The hospitals "
        "differ both in which operation they prefer and in their results. Does recovery differ between the "
        "operations?",
        ("z", "fisher", "mcnemar"),
    ),
}


def which_test(dice: Dice, candidates: Sequence[str], lesson: int) -> Choice:
    """`lesson` is the last one that the student has read."""
    design = dice.choice(candidates)
    study, unsuitable = DESIGNS[design]
    hint = STRATA_HINT if "strata" in candidates else HINT
    return method_for(dice, study, design, unsuitable, _methods_after(lesson), hint)


def _methods_after(lesson: int) -> dict[str, Option]:
    return METHODS | {
        name: replace(METHODS[name], claim=claim, ending=ending)
        for name, (taught_in, claim, ending) in PREVIEWS.items()
        if taught_in > lesson
    }


def method_for(
    dice: Dice,
    study: str,
    suitable: str,
    others: Sequence[str],
    methods: Mapping[str, Option] = METHODS,
    hint: str = HINT,
) -> Choice:
    study = study.format(few=2 * dice.between(5, 8), many=30 * dice.between(8, 20))
    return best_method(f"In an invented study, {study}", suitable, others, methods, hint)


def best_method(
    study: str,
    suitable: str,
    others: Sequence[str],
    methods: Mapping[str, Option] = METHODS,
    hint: str = HINT,
    table: ProblemTable | None = None,
) -> Choice:
    question = f"{study} Which analysis is the most appropriate?"
    replies = ALSO_SUITABLE | NEAR_MISSES
    options = {
        other: replace(methods[other], reply=replies.get((suitable, other), methods[other].reply))
        for other in others
    }
    also_right = [option for other, option in options.items() if (suitable, other) in ALSO_SUITABLE]
    choice = Choice(
        question, methods[suitable], options.values(), table=table, hint=hint, also_right=also_right
    )
    is_preview = methods[suitable] != METHODS[suitable]
    return choice.needing(TAUGHT_IN[suitable], *([GUIDE] if is_preview else []))
