"""Questions on meaning, conclusions and flaws, and remarks on mistakes, that several topics share."""

from collections.abc import Callable, Sequence
from functools import wraps

from fourfold import stats
from fourfold.data.table import Table
from fourfold.exercises import Choice, Option, ProblemTable
from fourfold.exercises.dice import Dice
from fourfold.exercises.kinds.problem import Problem

# The cases of `which_way`.
HIGHER, LOWER, UNCLEAR = range(3)
# The case of `any_flaw` that follows its three flaws.
SOUND = 3
WRONG_CRITICAL_VALUE = (
    "The critical value 1.645 leaves 5% in each tail. A 95% CI leaves 2.5% in each, so use 1.96."
)
ONE_DF_TAIL = (
    "For the p-value, use the tail-area explorer, `explore.tail_areas()`. On 1 df you can also take the "
    "square root of the test statistic, and double its tail area in a normal table."
)
P_FOR_STATISTIC = "That is the p-value. The question asks for the test statistic."
STATISTIC_FOR_P = "That is the test statistic. The question asks for its p-value."
# Mistakes with pairs.
CORRECTED = "That has the continuity correction, which R's mcnemar.test applies by default."
IGNORES_PAIRS = "That ignores the pairing, and treats the marginal totals as two independent samples."

ACCEPTS_NULL = Option(
    "A large p-value is taken as proof of the null hypothesis",
    ", which it can never be",
    "That would be a flaw, but the author makes no such claim.",
)


def by_case(
    question: str,
    options: Sequence[Option],
    case: int,
    *,
    table: ProblemTable | None = None,
    hint: str,
    solution: str,
) -> Choice:
    """A choice in which the study decides: `options[case]` is right, for the reason in `solution`.

    Each option's own reply says when it would be right, and so suits any study for which it is not.
    """
    others = [option for k, option in enumerate(options) if k != case]
    return Choice(question, options[case], others, table=table, hint=hint, solution=solution)


def if_solved(make: Callable[[Dice], Problem | None]) -> Callable[[Dice], Problem | None]:
    """For a table to build: draw again unless the problem's own example has the property."""

    @wraps(make)
    def screened(dice: Dice) -> Problem | None:
        problem = make(dice)
        return problem if problem and problem.judge(problem.answer).correct else None

    return screened


def margins_fault(table: Table, n: int, y1: int, y2: int) -> str | None:
    if (table.counts.sum(), table.counts[0].sum(), table.counts[:, 0].sum()) == (n, y1, y2):
        return None
    return (
        f"The table should contain {n} pairs, with a first row total of {y1} and a first column total of "
        f"{y2}."
    )


def p_values_for_mcnemar(counts: list[list[int]]) -> dict[str, float]:
    """The mistakes of a student who gives a p-value in place of McNemar's statistic."""
    return {
        P_FOR_STATISTIC: stats.mcnemar(counts).pvalue,
        (
            "That is the p-value with a continuity correction, R's default. The question asks for the test "
            "statistic."
        ): stats.mcnemar(counts, method="corrected").pvalue,
        "That is the exact p-value. The question asks for the test statistic.": (
            stats.mcnemar(counts, method="exact").pvalue
        ),
    }


def meaning_of_p(dice: Dice, test: str, null: str, conditional: bool = False) -> Choice:
    """`null` is the null hypothesis as a clause. A `conditional` test holds the marginal totals fixed."""
    if conditional:
        given, ending = "given H₀ and the marginal totals", ", which Fisher's test holds fixed"
    else:
        given, ending = "if H₀ is true", ", over many repeats of the study"
    small = dice.choice((True, False))
    p = f"{dice.between(4, 39) / 1000:.3f}" if small else f"{dice.between(12, 60) / 100:.2f}"
    if small:
        overreach = Option(
            "The effect is large, and so it is of practical importance",
            f", since a small effect could hardly have given a p-value as low as {p} in this study",
            "A p-value depends on the sample size as well as on the size of the effect, so it does not "
            "measure the effect.",
        )
    else:
        overreach = Option(
            "The study shows that H₀ is true, and so there is no effect",
            ", since any real effect would probably have given a p-value below 0.05",
            "Failing to reject a null hypothesis does not show that it is true.",
        )
    return Choice(
        f"In an invented study, the null hypothesis H₀ is that {null}, and {test} gives p = {p}. Which "
        "statement is correct?",
        Option(
            f"Data at least this extreme have probability about {p} {given}",
            ending,
            "A p-value is calculated on the assumption that the null hypothesis is true.",
        ),
        [
            Option(
                f"The probability that the null hypothesis is true is about {p}",
                ", once the results of this study have been taken into account",
                "The p-value is calculated by assuming H₀, so it cannot be the probability that H₀ is true.",
            ),
            Option(
                f"A repeat of the study would reverse the decision with probability {p}",
                ", if it had the same sample size and the same population",
                "That probability would depend on the true effect, which is unknown.",
            ),
            overreach,
        ],
        hint="What is assumed in order to calculate a p-value?",
    )


def which_way(
    study: str, test: str, case: int, *, table: ProblemTable | None = None, hint: str, solution: str
) -> Choice:
    """What a two-sided `test` says of p₁ and p₂, which `study` defines."""
    one_way = "That conclusion requires a p-value of at most 0.05, and a sample difference in that direction."
    options = [
        Option(
            "There is evidence that p₁ is greater than p₂",
            ", although the difference between them may be small",
            one_way,
        ),
        Option(
            "There is evidence that p₁ is less than p₂",
            ", although the difference between them may be small",
            one_way,
        ),
        Option(
            "There is insufficient evidence that p₁ and p₂ differ",
            ", although they may still do so",
            "That is the conclusion when the p-value is above 0.05. Check your calculation.",
        ),
        Option(
            "There is evidence that p₁ is equal to p₂",
            ", since chance could explain the sample difference",
            "A test can fail to reject the null hypothesis, but it never shows that the hypothesis is true.",
        ),
    ]
    return by_case(
        f"{study} Test H₀: p₁ = p₂ against a two-sided alternative at the 5% significance level, using "
        f"{test}. What do you conclude?",
        options,
        case,
        table=table,
        hint=hint,
        solution=solution,
    )


def direction(pvalue: float, difference: float) -> int | None:
    """The case of `which_way`, or None if the p-value is too near the level, or too far above it, to ask."""
    if 0.002 < pvalue < 0.03:
        return HIGHER if difference > 0 else LOWER
    return UNCLEAR if 0.09 < pvalue < 0.4 else None


def any_flaw(
    report: str,
    flaws: Sequence[Option],
    case: int,
    *,
    table: ProblemTable | None = None,
    hint: str,
    solution: str,
) -> Choice:
    """`report` has the flaw `flaws[case]`, or none if the case is SOUND."""
    no_flaw = Option(
        "There is no flaw in the analysis or in its conclusion",
        ", as far as one can judge",
        "The report does have a flaw. Check the calculations first, and then the conclusion drawn from them.",
    )
    question = f"{report} What is the flaw, if there is one?"
    return by_case(question, [*flaws, no_flaw], case, table=table, hint=hint, solution=solution)


def verdict_on(pvalue: float, claim: str) -> str:
    """What a careful author says of a p-value, at the 5% significance level."""
    return f"finds {'evidence' if pvalue <= 0.05 else 'insufficient evidence'} that {claim}"
