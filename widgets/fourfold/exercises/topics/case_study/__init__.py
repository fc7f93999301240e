"""A whole analysis, from an untidy file to a paragraph. Its seven steps share one study."""

from fourfold.exercises import Paragraph, problem
from fourfold.exercises.dice import Dice
from fourfold.exercises.helpers.designs import TAUGHT_IN
from fourfold.exercises.kinds.problem import Problem
from fourfold.exercises.topics.case_study.accounts import Scenario
from fourfold.exercises.topics.case_study.cases import case_for
from fourfold.exercises.topics.case_study.choices import AnalysisChoice, ConclusionChoice
from fourfold.exercises.topics.case_study.numbers import CountStep, EstimateStep, IntervalStep, PValueStep
from fourfold.exercises.topics.case_study.report import model_answer, rubric

LESSON = "09_your_own_data"
# The lesson of any one of these methods takes a student through that design's analysis.
METHODS = {
    Scenario.SMALL_SAMPLES: ("fisher",),
    Scenario.LARGE_SAMPLES: ("fisher", "z", "homogeneity"),
    Scenario.PAIRS: ("mcnemar",),
    Scenario.PAIRS_WITH_GAPS: ("mcnemar", "gaps"),
    Scenario.CASE_CONTROL: ("odds ratio",),
    Scenario.CONFOUNDED: ("strata",),
}


@problem("Counting who can be used", lesson=LESSON, section="Clean the file")
def subjects(dice: Dice) -> Problem:
    return CountStep(case_for(dice.seed))


@problem("Choosing the analysis", lesson=LESSON, section="Analyse it")
def analysis(dice: Dice) -> Problem:
    case = case_for(dice.seed)
    return AnalysisChoice(case).needing(*(TAUGHT_IN[method] for method in METHODS[case.account.scenario]))


@problem("The effect", lesson=LESSON, section="Analyse it")
def estimate(dice: Dice) -> Problem:
    return EstimateStep(case_for(dice.seed))


@problem("Its confidence interval", lesson=LESSON, section="Analyse it")
def interval(dice: Dice) -> Problem:
    return IntervalStep(case_for(dice.seed))


@problem("The p-value", lesson=LESSON, section="Analyse it")
def p_value(dice: Dice) -> Problem:
    return PValueStep(case_for(dice.seed))


@problem("The conclusion", lesson=LESSON, section="Write it up")
def conclusion(dice: Dice) -> Problem:
    return ConclusionChoice(case_for(dice.seed))


@problem("The paragraph", lesson=LESSON, section="Write it up")
def paragraph(dice: Dice) -> Problem:
    case = case_for(dice.seed)
    return Paragraph(
        "Write the result as one paragraph of a report, for a reader who has not seen the file. The study "
        f"asked: {case.account.question}",
        model_answer(case),
        rubric(case),
        hint="Say who was studied and who was left out. Give the sample proportions, the estimated effect "
        "with its confidence interval, and the test. End with what the result does and does not show.",
    )
