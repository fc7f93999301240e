"""The review accepts a score CI for a relative risk, as it does for the other measures."""

from tests.exercises.case_solving import by_score
from tests.exercises.solving import problems, table_in


def test_a_score_limit_is_right_only_where_the_study_gives_risks():
    verdicts = set()
    for seed in range(8):
        problem = problems("review", seed)["ratio_limit"]
        counts, gives_risks = table_in(problem), "without it" not in problem.prompt
        for inflation in (1, counts.sum() / (counts.sum() - 1)):
            _, high = by_score("relative risk", counts, inflation).limits
            verdicts.add((gives_risks, problem.judge(float(f"{high:.4g}")).correct))
    assert verdicts == {(True, True), (False, False)}
