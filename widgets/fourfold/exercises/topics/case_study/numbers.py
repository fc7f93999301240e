"""The four steps whose answers are numbers: the count, the estimate, the interval and the p-value."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import product

from fourfold import stats
from fourfold.exercises.helpers import suitable
from fourfold.exercises.judging.feedback import Feedback, Outcome, wrong
from fourfold.exercises.judging.quantities import Quantity
from fourfold.exercises.kinds.problem import Checked, Earlier
from fourfold.exercises.topics.case_study.accounts import Scenario
from fourfold.exercises.topics.case_study.analyses import Analysis, TwoGroups
from fourfold.exercises.topics.case_study.cases import Case
from fourfold.exercises.topics.case_study.choices import VERDICTS
from fourfold.exercises.topics.case_study.datafile import CLEANINGS
from fourfold.exercises.topics.case_study.effects import AS_ASKED, REVERSALS, Direction, Effect, Measure
from fourfold.exercises.topics.case_study.following import (
    Numbers,
    NumberStep,
    Target,
    last_of,
    numbers_given,
    paid_in,
    with_remark,
)
from fourfold.exercises.topics.case_study.report import WORDS, effect_in_words
from fourfold.exercises.topics.case_study.slips import NO_SLIPS, WRONG_ANALYSES, Slip, Slips
from fourfold.formatting.numbers import p_value
from fourfold.formatting.text import in_series
from fourfold.stats.core.results import HypothesisTest

ANY_VALID = "Any valid method from the course is accepted."
NO_INTERVAL = "the course has no CI for that estimate in this design"
INSTEAD = "the difference in proportions or the matched-pairs odds ratio here instead"
ANY_PAIRED = "Any of the course's CIs for a paired difference will do, even one built on another estimate."
FOR_SMALL_COUNTS = {
    Measure.DIFFERENCE: "Newcombe's CI for a difference",
    Measure.RELATIVE_RISK: "Koopman's CI for a relative risk",
    Measure.ODDS_RATIO: "the exact CI for an odds ratio",
}
USE_FOR_SMALL_COUNTS = f"With small counts, use {in_series(list(FOR_SMALL_COUNTS.values()))}."
ROUNDED_TOO_FAR = "That may be right, but it is rounded too far. Give each limit to three significant digits."
GOES_WITH_INTERVAL = (
    "That is the large-sample test that goes with your confidence interval. Where an expected count is below "
    "5, an exact test is safer."
)
SLACK = 0.001  # A tenth of a percentage point, which is what the explorers print.


class CountStep(NumberStep):
    instruction, asks_for = "Answer with a whole number.", Quantity.SUBJECTS
    most_new = 3
    unexplained = "Count subjects, not lines or responses. Anyone with at least one response counts, once."

    def __init__(self, case: Case) -> None:
        self._file, self.data = case.file, case.file.text
        account, file = case.account, case.file
        columns = in_series([f"`{name}`" for name in ("id", *account.columns, "typed_on")])
        lost = len(file.lines) - 1 - case.subjects
        super().__init__(
            f"This study is invented. {account.method} **{account.question}**\n\n"
            f"The file has the columns {columns}. A response is yes or no, and `{file.missing_code}` means "
            "that there is none. Some forms were lost, for reasons unrelated to what they said. The rest "
            "were typed in by hand, and nobody has checked the typing.\n\n"
            f"How many {account.subjects} can be used? Count those with at least one response.",
            case.subjects,
            "Tabulate the file as it stands, and read every note. Is each category real, and each ID there "
            "once?",
            f"The file has {len(file.lines)} lines of data. ID {file.repeat.id} is there twice, and {lost} "
            f"{account.subjects} have no response. “{file.spelling}” is a yes. That leaves "
            f"**{case.subjects}**.",
            CLEANINGS,
        )

    def _targets(self, slips: Slips, earlier: Earlier) -> Iterator[Target]:
        yield Target((self._file.cleaned(slips).total(),))


class EstimateStep(NumberStep):
    asks_for = Quantity.EFFECT

    def __init__(self, case: Case) -> None:
        self._case = case
        account, (first, second) = case.account, case.account.sides
        effect = f"the effect, for “{first}” against “{second}”, with yes as the success"
        if account.scenario is Scenario.CASE_CONTROL:
            effect = f"the effect on {account.effect}, for yes against no in `{account.columns[-1]}`"
        super().__init__(
            f"Estimate {effect}. Use a difference in proportions, a relative risk or an odds ratio. Choose "
            "one that this study can estimate, and for which the course has a confidence interval that suits "
            "the design.",
            case.effect.estimate,
            "Which marginal totals did the design fix? Check also which group and which response come first "
            "in your table. A reader's `order=` sets the order of a column's categories, and `read_pairs` "
            "takes two columns in the order in which you name them.",
            f"{ANY_VALID} The {effect_in_words(case)}.",
            _candidates(case, directed=True),
        )

    def _targets(self, slips: Slips, earlier: Earlier) -> Iterator[Target]:
        for direction, analysis in _in_each_direction(self._case, slips):
            for interval in analysis.intervals:
                advice = _advice_on_ci(analysis, interval.measure, has_one=True)
                for target in _in_each_unit(interval.measure, direction, interval.result.estimate):
                    yield replace(target, advice=advice)
            for measure, value in analysis.estimates_without_intervals():
                advice = _advice_on_ci(analysis, measure, has_one=False)
                lacks_ci = not isinstance(analysis, TwoGroups) and measure is not Measure.DIFFERENCE
                for target in _in_each_unit(measure, direction, value):
                    yield replace(target, advice=advice, lacks_ci=lacks_ci)

    def _judge_numbers(self, numbers: Numbers, earlier: Earlier) -> Feedback:
        feedback = super()._judge_numbers(numbers, earlier)
        if not feedback.correct:
            return feedback
        fits = self.fits(numbers, earlier)
        suited = [target for slips, target in fits if not slips & WRONG_ANALYSES]
        return with_remark(feedback, self._what_next(suited or [target for _, target in fits]))

    def _what_next(self, targets: list[Target]) -> str:
        estimate = f"Your estimate is {_named(self._case, _effects_of(targets))}"
        lacking = [target for target in targets if target.lacks_ci]
        if lacking == targets:
            return f"{estimate}. But {NO_INTERVAL}. Give {INSTEAD}."
        if lacking:
            measures = _named(self._case, _effects_of(lacking))
            return (
                f"More than one method gives that number. If yours is {measures}, and it uses both responses "
                f"of each complete pair, then {NO_INTERVAL}. In that case, give {INSTEAD}."
            )
        advice = dict.fromkeys(target.advice for target in targets if target.advice)
        return " ".join([f"{estimate}, so your CI must be for that measure.", *advice])


class IntervalStep(NumberStep):
    """The CI must be for the effect that the student estimated.

    Any effect will do while that is unknown, or if the estimate is wrong and the CI is free of its mistake.
    """

    instruction = (
        "Answer with its two limits in square brackets, such as `[0.123, 0.456]`. Give each to three "
        "significant digits."
    )
    asks_for, entry = Quantity.LIMIT, "limits"

    def __init__(self, case: Case) -> None:
        self._case = case
        super().__init__(
            "Give a 95% confidence interval for the effect, in the same measure and direction as your "
            "estimate.",
            [case.effect.low, case.effect.high],
            "The confidence interval must allow for the design. For independent groups, the Wald, Katz and "
            f"Woolf CIs need large counts. {USE_FOR_SMALL_COUNTS}",
            f"{ANY_VALID} It must be for the measure that you estimated. The {effect_in_words(case)}.",
            _candidates(case, directed=True),
        )

    def _targets(self, slips: Slips, earlier: Earlier) -> Iterator[Target]:
        for direction, analysis in _in_each_direction(self._case, slips):
            for interval in analysis.intervals:
                low, high = interval.result.low, interval.result.high
                for target in _in_each_unit(interval.measure, direction, low, high):
                    # R's fisher.test finds a limit that is very far from 1 only to within a few per cent.
                    is_extreme = interval.measure is not Measure.DIFFERENCE and (low < 1 / 200 or high > 200)
                    yield replace(
                        target,
                        tolerance=0.03 if is_extreme else target.tolerance,
                        method=interval.result.title + analysis.scope,
                        test=interval.test,
                    )

    def _judge_numbers(self, numbers: Numbers, earlier: Earlier) -> Feedback:
        fits, estimate = self.fits(numbers, earlier), last_of(EstimateStep, earlier)
        covered = _effects_of(target for _, target in fits)
        mends = estimate is not None and _is_wrong_unlike(estimate, (slips for slips, _ in fits), earlier)
        estimated = _effects_estimated(estimate, earlier) if estimate and not mends else set()
        wanted = estimated & covered
        is_mismatch = bool(estimated and covered and not wanted)
        is_coarse = any(x.rounds_to(numbers) and not x.is_met_by(numbers) for _, x in self.known(earlier))
        if is_coarse and (is_mismatch or not fits):
            return wrong(ROUNDED_TOO_FAR, "The limits are rounded too far.")
        if is_mismatch:
            return self._mismatch(estimated, covered)

        def is_met(target: Target) -> bool:
            return target.is_met_by(numbers) and (not wanted or target.effect in wanted)

        feedback = self._verdict_on_method(is_met, earlier)
        if Slip.LARGE_SAMPLE in feedback.slips:
            feedback = with_remark(feedback, USE_FOR_SMALL_COUNTS)
        if estimated or not feedback.correct:
            return feedback
        reminder = "It is your estimate that must be corrected, and it" if mends else "Your estimate"
        measures = _named(self._case, covered)
        return with_remark(feedback, f"Your CI is for {measures}. {reminder} must be of the same measure.")

    def _mismatch(self, estimated: set[Effect], covered: set[Effect]) -> Feedback:
        if {effect.measure for effect in estimated} & {effect.measure for effect in covered}:
            mistake = "The CI and the estimate do not make the comparison the same way round."
            advice = "Check the order of the groups, and which response is the success."
            return wrong(f"{mistake} {advice}", mistake)
        has_valid_ci = estimated & _effects_of(self._targets(NO_SLIPS, ()))
        of_ci, of_estimate = (_named(self._case, effects) for effects in (covered, estimated))
        return wrong(
            f"That CI is for {of_ci}, but your estimate is {of_estimate}. Change "
            f"{'one of them' if has_valid_ci else 'the estimate'}, and check this step again.",
            "The CI is not for the measure that was estimated.",
        )


class PValueStep(NumberStep):
    """On small counts, a large-sample test passes only if it goes with the student's own valid CI."""

    asks_for = Quantity.P_VALUE

    def __init__(self, case: Case) -> None:
        self._case = case
        _, test, _, _ = WORDS[case.account.scenario]
        super().__init__(
            "Test the null hypothesis of no effect, and give the two-sided p-value.",
            case.test.pvalue,
            "Use the analysis that you chose, on the cleaned data.",
            f"{ANY_VALID} By {test}, p = **{p_value(case.test.pvalue)}**.",
            _candidates(case, directed=False),
        )

    def _targets(self, slips: Slips, earlier: Earlier) -> Iterator[Target]:
        for target in self._two_sided(slips - {Slip.ONE_SIDED}, slips <= paid_in(earlier), earlier):
            yield replace(target, values=(target.values[0] / 2,)) if Slip.ONE_SIDED in slips else target

    def _two_sided(self, slips: Slips, is_known: bool, earlier: Earlier) -> Iterator[Target]:
        for analysis in self._case.analyses(slips):
            for test in analysis.tests:
                yield from _p_values(test, test.title + analysis.scope)
            if Slip.MISSING_AS_NO in slips and isinstance(analysis, TwoGroups):
                test = _with_the_code_as_a_column(self._case, slips)
                yield Target((test.pvalue,), method=test.title)
            if is_known:
                yield from (Target((x.pvalue,), method=x.title + analysis.scope) for x in analysis.slow_tests)
        for test in _tests_of_the_interval(slips, earlier):
            yield from _p_values(test, "the test that goes with your CI", GOES_WITH_INTERVAL)

    def _judge_numbers(self, numbers: Numbers, earlier: Earlier) -> Feedback:
        return self._verdict_on_method(lambda target: target.is_met_by(numbers), earlier)


def _effects_estimated(estimate: Checked[EstimateStep], earlier: Earlier) -> set[Effect]:
    """What the student's estimate may be an estimate of. It is empty if that is unknown.

    A miscalculation often lands near what some slip would give, so a wrong answer must fit to the digit.
    """
    if (numbers := numbers_given(estimate)) is None:
        return set()
    targets = [target for _, target in estimate.problem.fits(numbers, earlier)]
    if not estimate.feedback.correct:
        targets = [x for x in targets if replace(x, slack=0, tolerance=0).is_met_by(numbers)]
    return _effects_of(targets)


def _is_wrong_unlike(
    estimate: Checked[EstimateStep], explanations: Iterable[Slips], earlier: Earlier
) -> bool:
    """Whether the estimate is wrong, while a later answer can be explained without its mistake."""
    paid_before_it = paid_in(earlier[: earlier.index(estimate)])
    return estimate.feedback.outcome is Outcome.WRONG and any(x <= paid_before_it for x in explanations)


def _tests_of_the_interval(slips: Slips, earlier: Earlier) -> list[HypothesisTest]:
    """The tests that go with the student's CI, if it comes of these slips of cleaning and method."""
    interval = last_of(IntervalStep, earlier)
    if interval is None or not (numbers := numbers_given(interval)):
        return []
    fits, of_effect_only = interval.problem.fits(numbers, earlier), {Slip.REVERSED, Slip.COMPARES_PROPORTIONS}
    return [target.test for made, target in fits if target.test and made - of_effect_only == slips]


def _in_each_direction(case: Case, slips: Slips) -> Iterator[tuple[Direction, Analysis]]:
    directions: tuple[Direction, ...] = REVERSALS if Slip.REVERSED in slips else (AS_ASKED,)
    if Slip.COMPARES_PROPORTIONS in slips:  # No order of them is right, so none is a further slip.
        directions = (AS_ASKED, *REVERSALS)
    return ((direction, x) for direction in directions for x in case.analyses(slips, direction))


def _candidates(case: Case, directed: bool) -> list[Slips]:
    """Each way of cleaning the file, with each slip of method or none, and of direction or none."""
    scenario = case.account.scenario
    methods = [None, *dict.fromkeys(VERDICTS[scenario][1].values())]
    if directed and scenario is Scenario.CASE_CONTROL:
        methods.append(Slip.COMPARES_PROPORTIONS)
    directions = [None, Slip.REVERSED if directed else Slip.ONE_SIDED]
    return [cleaning.union(filter(None, rest)) for *rest, cleaning in product(directions, methods, CLEANINGS)]


def _advice_on_ci(analysis: Analysis, measure: Measure, has_one: bool) -> str:
    if isinstance(analysis, TwoGroups):
        advice = f"An expected count is below 5, so in the next step give {FOR_SMALL_COUNTS[measure]}."
        return "" if analysis.large else advice
    return ANY_PAIRED if measure is Measure.DIFFERENCE and not has_one else ""


def _in_each_unit(measure: Measure, direction: Direction, *values: float) -> Iterator[Target]:
    """A difference may be a fraction, or in percentage points. Limits may be rounded as in a report."""
    effect = Effect(measure, direction.for_measure(measure))
    is_difference = measure is Measure.DIFFERENCE
    for scale in (1, 100) if is_difference else (1,):
        unit = Decimal(scale) / 100 if len(values) == 2 else None
        slack = scale * SLACK if is_difference else 0
        yield Target(tuple(scale * value for value in values), slack, effect=effect, unit=unit)


def _effects_of(targets: Iterable[Target]) -> set[Effect]:
    return {target.effect for target in targets if target.effect}


def _named(case: Case, effects: set[Effect]) -> str:
    names = {measure: measure.value for measure in Measure}
    if case.account.scenario.is_paired or case.account.scenario is Scenario.CONFOUNDED:
        names[Measure.ODDS_RATIO] = "marginal odds ratio"
    measures = {effect.measure for effect in effects}
    return " or ".join(f"the {name}" for measure, name in names.items() if measure in measures)


def _p_values(test: HypothesisTest, method: str, remark: str = "") -> Iterator[Target]:
    return (Target((p,), remark=remark, method=method) for p in suitable.p_values([test]))


def _with_the_code_as_a_column(case: Case, slips: Slips) -> HypothesisTest:
    """The χ² test of a table in which the code for a missing value is a third category."""
    slips -= {Slip.LARGE_SAMPLE}
    with_code, without = (case.analyses(x)[0].totals for x in (slips, slips - {Slip.MISSING_AS_NO}))
    rows = [[*row, sum(whole) - sum(row)] for whole, row in zip(with_code, without, strict=True)]
    return stats.chi_square(rows)
