import itertools
import re

import numpy as np
import pytest
import scipy.stats

from fourfold.exercises import BuildTable, Choice, Number, problem_set
from fourfold.exercises.sets.catalogue import SETS
from tests.exercises.solving import SEPARATE_PROBLEMS, is_real, problems, text_of

SEEDS = [*range(200), "Zoë Ng", "", -1]


@pytest.mark.slow
@pytest.mark.parametrize("topic", SEPARATE_PROBLEMS)
def test_every_seed_gives_sound_problems(topic):
    prompts = set()
    for seed in SEEDS:
        prompts.add(tuple(problem.prompt for problem in problems(topic, seed)))
        for problem in problems(topic, seed):
            assert problem.check(problem.answer).correct or not problem.is_scored
            says = "real study" if is_real(problems(topic, 0)[problem.id]) else "invent"
            assert says in problem.prompt.lower(), f"{problem.id} must say if its study is invented or real."
            assert not re.search(
                r"\b(nan|inf|None|undefined)\b|\d{12}|\| -\d",
                problem.prompt + problem.hint() + problem.solution(),
            )
            if isinstance(problem.problem, Number):
                if isinstance(problem.answer, float) and problem.tolerance is None:
                    # 130 cannot say that it has two digits.
                    precisions = range(3 if problem.answer > 99 else 2, 5)
                    assert all(problem.check(float(f"{problem.answer:.{digits}g}")) for digits in precisions)
            elif isinstance(problem.problem, Choice):
                right = {letter for letter in problem.options if problem.check(letter.upper())}
                assert right == set(problem.right_letters)
                assert all(
                    f"**{letter}** counts too" in problem.solution() for letter in right - {problem.answer}
                )
            elif isinstance(problem.problem, BuildTable):
                assert not problem.check(np.ones_like(problem.answer))
                assert not problem.check(np.zeros_like(problem.answer))
    assert len(prompts) == len(SEEDS)


@pytest.mark.parametrize("topic", SETS)
def test_the_prompt_shows_exactly_the_problems_text_table_and_options(topic):
    for problem in (*problems(topic, 0), *problems(topic, 1)):
        lines, table = problem.prompt.splitlines(), problem.table
        shown = [line[2:-2].split(" | ") for line in lines if line.startswith("|")]
        expected = []
        if table:
            rows = ([label, *map(str, row)] for label, row in zip(table.row_labels, table.cells, strict=True))
            expected = [[table.corner, *table.column_labels], *rows]
        assert shown[:1] + shown[2:] == expected, problem.id
        assert re.findall(r"^- \*\*(\w)\.\*\* (.*)$", problem.prompt, re.M) == list(problem.options.items())
        prose = " ".join(line for line in lines if not line.startswith(("|", "- **")))
        assert (
            prose.split() == f"**Problem {problem.number}.** {text_of(problem)} {problem.instruction}".split()
        )


def test_a_construction_is_judged_by_its_property():
    problem = problem_set("fisher_exact", 3)["disagreement"]
    n1, n2 = np.sum(problem.answer, axis=1)
    accepted = 0
    for table in ([[a, n1 - a], [c, n2 - c]] for a in range(1, n1) for c in range(1, n2)):
        pearson = scipy.stats.chi2_contingency(table, correction=False).pvalue
        assert problem.check(table).correct == (
            (scipy.stats.fisher_exact(table).pvalue <= 0.05) != (pearson <= 0.05)
        )
        accepted += problem.check(table).correct
    assert accepted > 1


def test_only_the_two_separated_tables_with_the_given_totals_are_right():
    problem = problems("logistic", 0)["separated"]
    totals, successes = np.sum(problem.answer, axis=1), np.sum(problem.answer, axis=0)[0]
    # Line everyone up by score, and give the successes to those at one end.
    scores = np.repeat(range(4), totals)
    for chosen in (scores[:successes], scores[-successes:]):
        first = np.bincount(chosen, minlength=4)
        assert problem.check(np.column_stack([first, totals - first]))
        assert not problem.check(np.column_stack([first, totals - first + 1]))
        for giver, taker in itertools.permutations(range(4), 2):
            moved = first - np.eye(4, dtype=int)[giver] + np.eye(4, dtype=int)[taker]
            if first[giver] and first[taker] < totals[taker]:
                assert "overlap" in problem.check(np.column_stack([moved, totals - moved])).message


@pytest.mark.parametrize(
    "answer",
    [None, ..., "", "?", "1/0", "1e999999", True, [], [[1]], {}, float("nan"), object(), np.ones(3), 10**400],
)
def test_no_answer_or_a_strange_one_raises_nothing(answer):
    for problem in problem_set("mcnemar"):
        feedback = problem.check(answer)
        assert feedback.correct is False
        assert "Not answered yet" in feedback.message or not (answer is None or answer is ...)


def test_a_kappa_halfway_between_two_roundings_is_printed_as_the_release_printed_it():
    assert "kappa is 0.52." in problem_set("mcnemar", "s20417413")["meaning"].prompt


def test_seeds():
    def prompts(seed):
        return [problem.prompt for problem in problem_set("mcnemar", seed=seed)]

    assert prompts(7) == prompts("7") == prompts(" 7 ") == prompts(np.int64(7)) != prompts("007")
    assert prompts("Zoë") == prompts("Zoe\u0308")
    with pytest.raises(ValueError, match="whole number or a text"):
        prompts(1.5)
    with pytest.raises(ValueError, match="topic must be one of"):
        problem_set("fisher")
