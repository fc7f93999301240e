"""A whole analysis, from an untidy file to a paragraph. Its seven steps share one study."""

from fourfold.exercises.kinds.problem import Recipe
from fourfold.exercises.topics.case_study.cases import case_for
from fourfold.exercises.topics.case_study.choices import AnalysisChoice, ConclusionChoice
from fourfold.exercises.topics.case_study.numbers import CountStep, EstimateStep, IntervalStep, PValueStep
from fourfold.exercises.topics.case_study.report import Paragraph

PROBLEMS = (
    Recipe(lambda dice: CountStep(case_for(dice.seed)), "Counting who can be used", 9, "Clean the file"),
    Recipe(lambda dice: AnalysisChoice(dice, case_for(dice.seed)), "Choosing the analysis", 9, "Analyse it"),
    Recipe(lambda dice: EstimateStep(case_for(dice.seed)), "The effect", 9, "Analyse it"),
    Recipe(lambda dice: IntervalStep(case_for(dice.seed)), "Its confidence interval", 9, "Analyse it"),
    Recipe(lambda dice: PValueStep(case_for(dice.seed)), "The p-value", 9, "Analyse it"),
    Recipe(lambda dice: ConclusionChoice(dice, case_for(dice.seed)), "The conclusion", 9, "Write it up"),
    Recipe(lambda dice: Paragraph(case_for(dice.seed)), "The paragraph", 9, "Write it up", scored=False),
)
