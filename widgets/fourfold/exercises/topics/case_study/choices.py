"""The two steps that are choices: of the analysis, and of what may be concluded."""

from dataclasses import replace

from fourfold.exercises import Choice, Option
from fourfold.exercises.helpers.designs import HINT
from fourfold.exercises.judging.answers import Answer, as_letter
from fourfold.exercises.judging.feedback import Feedback, Outcome, right, wrong
from fourfold.exercises.kinds.problem import Earlier
from fourfold.exercises.topics.case_study.accounts import Scenario
from fourfold.exercises.topics.case_study.analyses import is_large
from fourfold.exercises.topics.case_study.cases import Case
from fourfold.exercises.topics.case_study.datafile import CLEANINGS
from fourfold.exercises.topics.case_study.following import (
    NumberStep,
    follows_from,
    last_of,
    numbers_given,
    paid_in,
    with_remark,
    wrong_choice_in,
)
from fourfold.exercises.topics.case_study.report import conclusion, has_evidence
from fourfold.exercises.topics.case_study.slips import Slip, Slips, explained

# Every study is offered the same analyses, so that only its design can decide.
ANALYSES = {
    "large": ("The z test or Pearson's χ² test, on all the responses", ", using the pooled proportion"),
    "exact": ("Fisher's exact test, on all the responses", ", with the marginal totals held fixed"),
    "pairs": ("McNemar's test, on a 2×2 table", ", using the counts of discordant pairs"),
    "gaps": ("The likelihood-ratio test for pairs, fitted by EM", ", to allow for missing values"),
    "strata": ("The Cochran–Mantel–Haenszel test", ", within the categories of a third variable"),
}
NO_CONFOUNDER = (
    "That test is for independent groups within strata, and nothing in this study calls for stratification."
)
EXACT_TOO = "The samples are independent, and an exact test is valid at any sample size."
PAIRS_AS_STRATA = "With each subject's pair of responses as a stratum, this is McNemar's test."
CHECK_THE_CLEANING = "If none of yours is, check how you cleaned the file."
INVENTED = {"pairs": Slip.INVENTS_PAIRS, "gaps": Slip.INVENTS_PAIRS}
IGNORED = {"large": Slip.IGNORES_PAIRS, "exact": Slip.IGNORES_PAIRS}
MERGED = {"large": Slip.IGNORES_CONFOUNDER, "exact": Slip.IGNORES_CONFOUNDER}
# For each design: why each valid analysis is so, the usual one first, and the slip that each other one is.
VERDICTS: dict[Scenario, tuple[dict[str, str], dict[str, Slip]]] = {
    Scenario.SMALL_SAMPLES: (
        {"exact": "The samples are independent, and an expected count is below 5."},
        {"large": Slip.LARGE_SAMPLE, **INVENTED},
    ),
    Scenario.LARGE_SAMPLES: (
        {"large": "The samples are independent, and every expected count is at least 5.", "exact": EXACT_TOO},
        INVENTED,
    ),
    Scenario.PAIRS: (
        {
            "pairs": "Each subject gave both responses, so these are matched pairs.",
            "gaps": "Nobody gave just one response, so this is the likelihood-ratio form of McNemar's test.",
            "strata": PAIRS_AS_STRATA,
        },
        IGNORED,
    ),
    Scenario.PAIRS_WITH_GAPS: (
        {
            "gaps": "Some subjects gave both responses, and some only one. This test uses them all.",
            "pairs": (
                "The responses are missing completely at random, so a complete-case analysis is valid, "
                "although it wastes data."
            ),
            "strata": f"{PAIRS_AS_STRATA} It is valid here, but uses only the complete pairs.",
        },
        IGNORED,
    ),
    Scenario.CASE_CONTROL: (
        {
            "large": (
                "The cases and controls were sampled separately, and every expected count is at least 5."
            ),
            "exact": EXACT_TOO,
        },
        INVENTED,
    ),
    Scenario.CONFOUNDED: (
        {
            "strata": (
                "A third variable is associated with both the group and the outcome, so compare the groups "
                "within its strata."
            )
        },
        MERGED | INVENTED,
    ),
}


class AnalysisChoice(Choice):
    """A wrong choice is a slip, which the later steps allow for.

    A slip in cleaning can lift small samples' expected counts to 5, and a large-sample test then follows.
    """

    def __init__(self, case: Case) -> None:
        self._case = case
        valid, slips = VERDICTS[case.account.scenario]
        replies = (
            dict.fromkeys(ANALYSES, NO_CONFOUNDER) | {x: slip.value for x, slip in slips.items()} | valid
        )
        options = {name: Option(*words, replies[name]) for name, words in ANALYSES.items()}
        self._slips = {options[name]: slip for name, slip in slips.items()}
        usual, *also_right = (options[name] for name in valid)
        others = [option for option in options.values() if option is not usual]
        question = (
            "Which analysis suits these data? Consider how they were collected, and whether the counts in "
            "the cleaned file are large enough for the method. More than one analysis may suit them."
        )
        super().__init__(question, usual, others, hint=HINT, also_right=also_right)

    def _judge(self, answer: Answer, earlier: Earlier) -> Feedback:
        chosen = self._lettered.get(as_letter(answer))
        slips = frozenset([self._slips[chosen]] if chosen in self._slips else [])
        feedback = super()._judge(answer, earlier)
        if Slip.LARGE_SAMPLE in slips:
            paid = paid_in(earlier)
            for cleaning in sorted(CLEANINGS, key=len):
                if cleaning <= paid and self._looks_large(cleaning):
                    return follows_from(cleaning)
            # A slip in cleaning may show here first, and must not be charged again at the estimate.
            if lifting := [x for x in CLEANINGS if len(x) == 1 and self._looks_large(paid | x)]:
                feedback, slips = with_remark(feedback, CHECK_THE_CLEANING), slips.union(*lifting)
        return replace(feedback, slips=slips)

    def _looks_large(self, cleaning: Slips) -> bool:
        return is_large(self._case.analyses(cleaning)[0].totals)


class ConclusionChoice(Choice):
    """The conclusion must follow from the student's p-value, if that earned its mark in the step before.

    If it did not, the conclusion may follow either from it or from the usual p-value.
    """

    def __init__(self, case: Case) -> None:
        causal, associated, unclear, _ = options = _conclusions(case)
        self._by_evidence = {True: associated if case.account.doubt else causal, False: unclear}
        self._is_clear = has_evidence(case.test.pvalue)
        usual = self._by_evidence[self._is_clear]
        super().__init__(
            "What may be concluded from your p-value, at the 5% significance level?",
            usual,
            [option for option in options if option is not usual],
            hint="Is the difference statistically significant? And was the treatment randomly assigned?",
            solution=f"A report could say: “{conclusion(case)}”",
        )

    def _judge(self, answer: Answer, earlier: Earlier) -> Feedback:
        feedback, step = super()._judge(answer, earlier), last_of(NumberStep, earlier)
        if step is None or not (given := numbers_given(step)) or not 0 <= given[0] <= 1:
            return feedback
        is_clear, chosen = has_evidence(float(given[0])), self._lettered.get(as_letter(answer))
        follows = chosen is not None and chosen.claim == self._by_evidence[is_clear].claim
        if follows and (choice := wrong_choice_in(earlier) & step.feedback.slips):
            ours = "the same" if is_clear == self._is_clear else "a different"
            remark = (
                "That follows from your p-value, so it earns the mark. But that p-value fits the analysis "
                f"that you chose, which is still wrong: {explained(choice)} Our test leads to {ours} "
                "conclusion."
            )
            return replace(right(remark), slips=choice)
        if is_clear == self._is_clear:
            return feedback
        if follows:
            return right("That follows from your own p-value, which is on the other side of 0.05 from ours.")
        if step.feedback.correct and feedback.outcome is not Outcome.UNREADABLE:
            return wrong(
                "That does not follow from the design and your own p-value, which is on the other side of "
                "0.05 from ours."
            )
        return feedback


def _conclusions(case: Case) -> tuple[Option, Option, Option, Option]:
    account, is_clear = case.account, has_evidence(case.test.pvalue)
    unclear = "That conclusion requires a p-value of at most 0.05."
    return (
        Option(
            f"There is evidence that {account.cause} affects {account.effect}",
            ", and not merely that the two are associated",
            f"That claims a cause, but {account.doubt}." if account.doubt else unclear,
        ),
        Option(
            f"There is evidence of a difference, but not that {account.cause} causes it",
            ", as something else may well do",
            "The assignment was random, so a causal conclusion is justified." if is_clear else unclear,
        ),
        Option(
            "There is insufficient evidence of any difference",
            ", though there may be one that the study was too small to find",
            "That is the conclusion when the p-value is above 0.05.",
        ),
        Option(
            f"There is evidence that {account.cause} has no effect at all",
            f" on {account.effect}",
            "A test can fail to reject the null hypothesis, but it never shows that the hypothesis is true.",
        ),
    )
