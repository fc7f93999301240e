"""The kinds of problem, as an author makes them and as a student answers them."""

import math
from copy import deepcopy
from decimal import Decimal
from fractions import Fraction
from html import unescape

import numpy as np
import pandas as pd
import pytest

from fourfold import Table
from fourfold.exercises import BuildTable, Choice, Number, Option, Paragraph, ProblemTable, problem_set
from fourfold.exercises.dice import Dice
from fourfold.exercises.judging.feedback import Outcome

FLOCK = [[12, 68], [20, 60]]
NOISE = 0.1 + 0.2 - 0.3


def verdict(problem, answer):
    return problem.judge(problem.as_recorded(answer))


def passing(problem, *answers):
    return [answer for answer in answers if verdict(problem, answer).correct]


def unless_ten(table):
    return None if table.counts.sum() == 10 else "The total is not 10."


KINDS = [
    lambda **keywords: Number("How many?", 12, **keywords),
    lambda **keywords: Choice("How many?", "Twelve", ["Twenty"], **keywords),
    lambda **keywords: BuildTable("How many?", [[1, 2], [3, 4]], unless_ten, **keywords),
    lambda **keywords: Paragraph("How many?", **keywords),
]


@pytest.mark.parametrize("make", KINDS)
def test_every_kind_keeps_its_table_and_hint_as_data_and_cannot_be_changed(make):
    counts = [row.copy() for row in FLOCK]
    problem = make(table=counts, hint="Count them.")
    counts[0][0] = 99
    assert (problem.question, problem.hint) == ("How many?", "Count them.")
    assert problem.table.cells == ((12, 68), (20, 60))
    for owner, name in [(problem, "question"), (problem, "answer"), (problem, "x"), (problem.table, "cells")]:
        with pytest.raises(AttributeError):
            setattr(owner, name, 1)
        with pytest.raises(AttributeError):
            delattr(owner, name)


def test_what_goes_into_a_problem_or_comes_out_cannot_change_it():
    mistakes, example = {"The risk.": 0.25}, [[1, 2], [3, 4]]
    number, built = Number("?", 0.5, mistakes), BuildTable("?", example, unless_ten)
    mistakes.clear()
    example[0][0] = built.answer[1][1] = 99
    assert number.mistakes == {"The risk.": 0.25} and built.answer == [[1, 2], [3, 4]]
    for mapping in (number.mistakes, Choice("?", "Yes", ["No"]).options):
        with pytest.raises(TypeError):
            mapping["a"] = 1


def test_an_indented_question_is_not_shown_as_code():
    question = """Of 80 sheep, 20 are lame.

        Find the odds.
        """
    assert Number(question, 1 / 3).markdown == "Of 80 sheep, 20 are lame.\n\nFind the odds."


WHOLE = [np.int8, np.uint8, np.int32, np.int64, np.uint64, np.array, lambda x: pd.Series([x]).sum()]
WHOLE += [lambda x: pd.array([x], dtype="Int64")[0]]
REAL = [np.float16, np.float32, np.float64, np.longdouble, Fraction, Decimal, lambda x: np.array(float(x))]
REAL += [lambda x: pd.Series([float(x)]).mean(), lambda x: np.array(Fraction(x))]


@pytest.mark.parametrize("gap", [None, 0.01])
@pytest.mark.parametrize(
    ("kind", "values"),
    [(kind, (12, 68, 20)) for kind in WHOLE] + [(x, ("0.35", "0.72", "0.1")) for x in REAL],
)
def test_a_number_may_be_of_any_type(kind, values, gap):
    answer, slip, other = map(kind, values)
    python = int if kind in WHOLE else float
    problem = Number("?", answer, {"A slip.": slip}, also_right=[other], gap=gap)
    assert type(problem.answer) is python and problem.answer == python(values[0])
    assert problem.reason_to_draw_again() is None
    assert passing(problem, *values) == [values[0], values[2]]
    assert verdict(problem, answer).correct and verdict(problem, slip).mistake == "A slip."


@pytest.mark.parametrize(
    ("answer", "in_solution", "in_key"),
    [
        (12345, "12345", "12345"),
        (-12345, "−12345", "−12345"),
        (12345.678, "12346", "12346"),
        (999.96, "1000", "1000"),
        (math.comb(80, 40), "107507208733336176461620", "107507208733336176461620"),
        (1.23456e20, "1.235e+20", "1.23e+20"),
        (0.5, "0.5", "0.500"),
        (-0.00123456, "−0.001235", "−0.00123"),
        (1.23456e-25, "1.235e-25", "1.23e-25"),
        (0, "0", "0"),
        (-0.0, "0", "0.00"),
    ],
)
def test_an_answer_of_any_size_is_written_so_that_it_earns_the_mark(answer, in_solution, in_key):
    problem = Number("?", answer)
    assert (problem.solution, problem.short_answer) == (f"The answer is **{in_solution}**.", in_key)
    assert passing(problem, answer, in_solution, in_key, 2 * answer + 1) == [answer, in_solution, in_key]


@pytest.mark.parametrize(
    ("answer", "rough", "shown"),
    [(12345.678, 12300, "12346"), (-0.0012345678, -0.00124, "−0.001235"), (0.0, 0.001, "0")],
)
def test_feedback_on_a_rough_answer_gives_the_precise_one(answer, rough, shown):
    assert verdict(Number("?", answer), rough).message == f"✓ Right. Our own working gives {shown}."


@pytest.mark.parametrize(
    ("working", "whole"),
    [
        ("20 / 60 =", "20 / 60 = **0.3333**."),
        ("So it is", "So it is **0.3333**."),
        ("Divide.", "Divide.\n\nThe answer is **0.3333**."),
    ],
)
def test_the_answer_completes_the_solution(working, whole):
    assert Number("?", 1 / 3, solution=working).solution == whole


@pytest.mark.parametrize(
    ("problem", "right", "wrong"),
    [
        (Number("The difference?", NOISE), [0, "0.000", NOISE], [0.001]),
        (Number("The difference?", NOISE, tolerance=0), [0], [0.001]),
        (Number("?", 1e-20, asks_for="p-value"), [1e-20], [0, 2e-20]),
        (Number("?", 0.0, {"A slip.": 0.004}), [0, "0.00", NOISE], [0.004]),
        (Number("?", 0.0004, {"A slip.": 0.0}), [0.000401], [0]),
        (Number("?", 0.04, also_right=[0.0]), [0, 0.04], [0.004]),
        (Number("The sample size?", np.ceil(139.55)), [140, "140.0"], [139, 141]),
        (Number("The sample size?", np.ceil(1233.2)), [1234, 1230], [1233, 1235, 1240]),
        (Number("?", 3), [3.0, 0.1 * 3 * 10, "3.0"], [3.01, 2]),
        (Number("?", 2**70), [2**70], [2**70 + 1]),
        (Number("?", 12345.678), ["12,346", "12 346", "12,345.7"], ["12,3"]),
        (Number("?", 1.234), ["1,234"], [1234]),
        (Number("What percentage are lame?", 25.0), [25], ["0.25%", "30%"]),
        (Number("The odds?", 1.5), [1.5], ["1.5%"]),
        (Number("The mean?", 12346.0), [12346, 12350, 12300], [12360, 12400]),
        (Number("25% are lame. What proportion is that?", 0.25), ["25%"], ["0.25%"]),
        (Number("?", 0.254), [0.25], [0.3]),
        (Number("?", 0.254, {"A slip.": 0.25}), [0.254], [0.25, "1/4", "0.250"]),
        (Number("?", 0.254, {"A slip.": 0.246}), [0.254, 0.25], [0.246]),
        (Number("?", 0.254, extra_mistakes={"A slip.": 0.25}), [0.25], ["0.250"]),
        (Number("?", 0.5, {"Undefined.": math.nan, "Infinite.": math.inf}), [0.5], [1]),
        (Number("?", 0.3, tolerance=0.1), [0.2, 0.4, 0.1 + 0.3], [0.19999, 0.40001]),
        (Number("?", -300, tolerance=2), [-302, -298, -299.5], [-302.01, -297.99, 300]),
        (Number("?", 0.3333, tolerance=0.001), [0.333], [0.33]),
        (Number("?", 12345.678, tolerance=0.001), [12345.677, 12345.679], [12345.68]),
        (Number("?", 1 / 3, tolerance=0), [1 / 3, "1/3"], [0.333333]),
        (Number("?", 0.1 + 0.2, tolerance=0), [0.3], [0.300001]),
    ],
)
def test_what_earns_the_mark(problem, right, wrong):
    assert passing(problem, *right, *wrong) == right
    assert verdict(problem, problem.short_answer).correct


@pytest.mark.parametrize(
    ("answer", "tolerance", "instruction"),
    [
        (3, None, "a whole number"),
        (3.0, None, "a number, to three significant digits"),
        (3, 0, "the exact number"),
        (3, 0.3, "a number, to within 0.3"),
        (3, 1e-7, "a number, to within 0.0000001"),
        (3, np.int64(1500), "a number, to within 1500"),
        (3, np.float32(0.7), "a number, to within 0.7"),
        (3, Fraction(2, 3), "a number, to within 0.666"),
    ],
)
def test_the_instruction_promises_no_more_than_is_accepted(answer, tolerance, instruction):
    assert Number("?", answer, tolerance=tolerance).instruction == f"Answer with {instruction}."


def test_a_tolerance_holds_for_other_right_answers_and_for_mistakes():
    problem = Number("?", 10, {"Doubled.": 20}, tolerance=1, also_right=[11, 15])
    assert np.array(problem.accepted_ranges) == pytest.approx(np.array([(9, 12), (14, 16)]))
    assert [verdict(problem, x).mistake == "Doubled." for x in (19, 21, 21.1)] == [True, True, False]


def test_slow_arithmetic_waits_for_an_answer():
    calls = []
    problem = Number(
        "?",
        0.5,
        also_right=lambda: calls.append("right") or [0.6],
        extra_mistakes=lambda: calls.append("wrong") or {"A slip.": 0.7, "By chance the answer.": 0.5},
        gap=0.01,
    )
    assert problem.reason_to_draw_again() is None and not calls
    assert passing(problem, 0.5, 0.6, 0.7) == [0.5, 0.6] and verdict(problem, 0.7).mistake == "A slip."
    assert sorted(calls) == ["right", "wrong"]


@pytest.mark.parametrize(
    ("typed", "asks_for", "outcome"),
    [
        ("odds = 20/80 = 0.25", "", Outcome.RIGHT),
        ("a = 20, odds = 0.25", "", Outcome.RIGHT),
        ("odds = 0.25, df = 1", "", Outcome.RIGHT),
        ("answer = 0.25, p = 0.3", "", Outcome.RIGHT),
        ("answer = 0.3, p = 0.25", "", Outcome.WRONG),
        ("0.25 or 0.3", "", Outcome.UNREADABLE),
        ("0.3 or 0.25", "", Outcome.UNREADABLE),
        ("a = 20, odds = 0.3", "", Outcome.UNREADABLE),
        ("z = 1.2, p = 0.25", "", Outcome.UNREADABLE),
        ("z = 1.2, p = 0.25", "p-value", Outcome.RIGHT),
        ("z = 1.2, p = 0.25", "z", Outcome.WRONG),
        ("OR = 0.25 (95% CI 0.1 to 0.5)", "", Outcome.UNREADABLE),
        ("OR = 0.25 (95% CI 0.1 to 0.5)", "relative risk or odds ratio", Outcome.RIGHT),
    ],
)
def test_one_of_several_numbers_is_judged_only_if_it_is_clear_which(typed, asks_for, outcome):
    assert verdict(Number("?", 0.25, asks_for=asks_for), typed).outcome is outcome


@pytest.mark.parametrize("texts", [("Yes", "Nay"), ("1", "2", "3", "4"), ("ab", "cd", "longer")])
def test_options_of_equal_length_take_every_place(texts):
    choice = Choice("?", texts[0], texts[1:])
    dealt = [choice.dealt(Dice(str(seed))) for seed in range(60)]
    assert {x.answer for x in dealt} == set("abcd"[: len(texts)])
    assert all(x.options[x.answer] == texts[0] and passing(x, *x.options) == [x.answer] for x in dealt)
    assert tuple(choice.options.values()) == texts


def test_a_choice_has_feedback_a_solution_and_other_right_options():
    others = {"Pearson's": "Not paired.", "The sign test": "It is equivalent."}
    choice = Choice("?", "McNemar's", others, solution="They are pairs.", also_right=["The sign test"])
    assert [verdict(choice, x).remark for x in "abc"] == ["They are pairs.", *others.values()]
    assert passing(choice, "a", "b", "(C)") == ["a", "(C)"] and choice.right_letters == ("a", "c")
    assert choice.solution == "**a.** McNemar's. They are pairs. **c** counts too. It is equivalent."
    assert verdict(choice, "b").mistake == "Chose “Pearson's”."
    assert {verdict(choice, x).outcome for x in ("d", 1, "McNemar's")} == {Outcome.UNREADABLE}


def test_endings_keep_the_length_of_an_option_from_giving_it_away():
    choice = Choice("?", Option("Yes", ", by far", "Good."), [Option("No", ", not at all", "Look again.")])
    dealt = [choice.dealt(Dice(str(seed))) for seed in range(40)]
    assert {max(x.options.values(), key=len) == x.options[x.answer] for x in dealt} == {True, False}
    assert {x.options[x.answer] for x in dealt} == {"Yes.", "Yes, by far."}
    assert choice.replies == {"a": "Good.", "b": "Look again."}


@pytest.mark.parametrize("form", [list, np.array, Table])
def test_any_table_with_the_property_is_right(form):
    problem = BuildTable("?", form([[1, 2], [3, 4]]), unless_ten, solution="It adds up.")
    assert problem.solution == "One answer is `[[1, 2], [3, 4]]`. It adds up."
    assert verdict(problem, [[7, 1], [1, 1]]).correct
    assert verdict(problem, FLOCK).mistake == "The total is not 10."
    assert verdict(problem, [[1, 1, 1], [1, 1, 5]]).mistake == "The table should be 2×2."
    assert verdict(problem, [[11, -1], [0, 0]]).outcome is Outcome.UNREADABLE


@pytest.mark.parametrize("fault", [lambda table: False, lambda table: True, lambda table: 1 / 0])
def test_a_fault_function_that_fails_gives_no_verdict(fault):
    feedback = verdict(BuildTable("?", FLOCK, fault), FLOCK)
    assert feedback.outcome is Outcome.UNREADABLE and "tell your instructor" in feedback.remark


def test_a_paragraph_is_recorded_whole_and_never_scored():
    problem, text = Paragraph("?", "Ewes limp.\nRams do not.", ["Is short."]), "Sheep. " * 100 + "End."
    assert problem.solution == (
        "One way to put it:\n\n> Ewes limp.\n> Rams do not.\n\nA good paragraph:\n\n- Is short."
    )
    assert problem.as_recorded(text) == text and not problem.is_scored
    outcomes = [verdict(problem, answer).outcome for answer in (text, 3, text * 10, " ")]
    assert outcomes == [Outcome.RECORDED, Outcome.UNREADABLE, Outcome.UNREADABLE, Outcome.BLANK]


def test_a_caption_brings_the_table_before_the_question():
    labels = [[12, "?"]], ["Ewes"], ["Lame", "Sound"]
    shown = "| Sex | Lame | Sound |\n| --- | --: | --: |\n| Ewes | 12 | ? |"
    plain, captioned = (
        ProblemTable(*labels, corner="Sex"),
        ProblemTable(*labels, corner="Sex", caption="See:"),
    )
    assert Number("How many?", 1, table=plain).markdown == f"How many?\n\n{shown}"
    assert Number("How many?", 1, table=captioned).markdown == f"See:\n\n{shown}\n\nHow many?"


@pytest.mark.parametrize("make", [Table, pd.DataFrame])
def test_a_table_keeps_its_labels(make):
    table = Number("?", 1, table=make(FLOCK, ["Ewes", "Rams"], ["Lame", "Sound"])).table
    assert (table.row_labels, table.column_labels) == (("Ewes", "Rams"), ("Lame", "Sound"))


@pytest.mark.parametrize(
    "text",
    ["a | b", "*a* _b_", "<b>a</b>", "<5", "$1 to $5", "`a`", "![a](b)", "&amp;", "~~a~~", "a\\", "a\n\nb"],
)
def test_labels_and_cells_stay_text(text):
    mistune = pytest.importorskip("mistune")
    render = mistune.create_markdown(escape=False, plugins=["table", "strikethrough", "math"])
    html = render(ProblemTable([[text]], [text], [text], corner=text).markdown)
    cells = [line.split(">", 1)[1][:-5] for line in html.splitlines() if line.endswith(("</th>", "</td>"))]
    assert not any("<" in cell for cell in cells)
    assert list(map(unescape, cells)) == [" ".join(text.split())] * 4


def test_a_percentage_on_the_wrong_scale_gets_advice():
    problem = Number("What percentage are lame?", 25.7)
    assert all("give 25 for 25%" in verdict(problem, given).remark for given in (0.257, "25.7%"))


@pytest.mark.parametrize(
    ("question", "plain_dollars"),
    [
        ("From $8 to $67.", 2),
        ("$20k-$50k", 2),
        (r"\$8 or \$ 9", 2),
        ("$x^2$, $$y$$ and `a$b`", 0),
        ("$p$ at $5", 1),
    ],
)
def test_a_notebook_takes_no_price_for_mathematics(question, plain_dollars):
    assert Number(question, 1)._repr_markdown_().count("<span>&#36;</span>") == plain_dollars


def test_a_set_can_be_copied_with_its_answers():
    problems = problem_set("mcnemar", "s1")
    copied = deepcopy(problems)
    copied[0].check(1)
    assert copied[0].prompt == problems[0].prompt and problems[0].latest is None
