"""How an answer is read, recorded and answered."""

import hashlib
import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from fourfold.exercises import BuildTable, Choice, Option, problem_set
from fourfold.exercises.dice import Dice
from fourfold.exercises.helpers import questions
from fourfold.exercises.judging.answers import as_letter, as_rows, plain
from fourfold.exercises.judging.feedback import Outcome, right, unreadable, wrong
from fourfold.exercises.judging.receipt import Receipt, receipts_in

OPTIONS = [Option(f"Claim {'x' * k}", ", with more words", f"Reply {k}.") for k in range(4)]


class Symbolic:
    """Like a SymPy expression, which may have a value."""

    def __init__(self, value):
        self.value = value

    def __float__(self):
        return float(self.value)


@pytest.mark.parametrize(
    ("given", "recorded"),
    [
        (np.int8(7), 7),
        (np.float32(0.357), 0.357),
        (Fraction(1, 8), 0.125),
        (Decimal("1.20"), "1.20"),
        (np.True_, "True"),
        (np.array([[7]]), 7),
        ((1, [2.5, "b"]), [1, [2.5, "b"]]),
        ([[[1, 2]]], [["<list>"]]),
        ([0] * 10, [0] * 10),
        ([0] * 11, "<list>"),
        pytest.param("x" * 301, "x" * 300, id="long text"),
        (10**30 - 1, 10**30 - 1),
        (-(10**30), "<nan, or too large>"),
        (math.nan, "<nan, or too large>"),
        (Symbolic(0.25), 0.25),
        (Symbolic(None), "<Symbolic>"),
        (np.float64, "<type>"),
        (np.datetime64("2020"), "<datetime64>"),
    ],
)
def test_an_answer_is_recorded_as_a_short_plain_value_or_by_its_type(given, recorded):
    assert repr(plain(given)) == repr(recorded)


def test_letters_and_tables_are_read_from_text_alone():
    assert [as_letter(given) for given in ("Answer: **B.**", "“c”", 1, ["a"])] == ["b", "c", "", ""]
    assert repr(as_rows("t = (1, 2.0) / (3, 4)")) == "[[1, 2.0], [3, 4]]"
    assert as_rows("1 2; 3 four") == "1 2; 3 four"


def test_the_last_of_two_letters_or_tables_is_not_taken_for_the_answer():
    forms = ["A: b", "part = choice: b", "c: b", "answer = c, first try = b", "c or answer = b"]
    assert [as_letter(form) == "b" for form in forms] == [True, True, False, False, False]
    two_tables = "observed = [[1, 2], [3, 4]], swapped = [[3, 4], [1, 2]]"
    assert as_rows(two_tables) == two_tables
    assert as_rows("n = 10, so the 2x2 table = 1 2; 3 4") == [[1, 2], [3, 4]]


def test_feedback_is_true_only_if_right_and_a_wrong_answer_names_its_mistake():
    feedbacks = right(), wrong("Too big."), wrong("Too big.", "Doubled."), unreadable("A number, please.")
    assert [bool(feedback) for feedback in feedbacks] == [True, False, False, False]
    assert [feedback.mistake for feedback in feedbacks] == ["", "Too big.", "Doubled.", ""]
    assert repr(feedbacks[0]) == "✓ Right."
    assert repr(feedbacks[1]).startswith("✗ Not yet. Too big. If you are stuck")
    assert repr(feedbacks[3]) == "A number, please."


def test_every_answer_but_a_blank_shows_its_receipt_in_the_feedback_and_the_summary():
    mine = problem_set("mcnemar", "Zoë")
    blank, odd, several = mine[0].check("  "), mine[1].check("<b>"), mine[2].check(None, 1, b="x")
    assert (blank.outcome, blank.receipt) == (Outcome.BLANK, None)
    assert "Recorded" not in blank._repr_html_() and "None" not in blank._repr_html_()
    assert "Recorded for mcnemar problem 2" in odd._repr_html_() and "<b>" not in odd._repr_html_()
    assert several.outcome is Outcome.UNREADABLE
    assert repr(mine.summary()).splitlines()[-2:] == [
        'Recorded for mcnemar problem 2, seed "Zoë": "<b>"',
        'Recorded for mcnemar problem 3, seed "Zoë": "Not one answer: 1, x"',
    ]


def test_once_every_problem_is_checked_the_summary_does_not_ask_for_another_run():
    mine = problem_set("mcnemar", "s1")
    for problem in mine:
        problem.check(problem.answer)
    scored = sum(problem.is_scored for problem in mine)
    assert f"{scored} of {scored} right" in repr(mine.summary())
    assert "still in their cells" not in repr(mine.summary())


def test_an_edited_receipt_records_nothing_and_hides_no_other():
    line = 'Recorded for review problem 12, seed "s1": '
    text = "\n".join([f"{line}oops", f"{line}[1,", f"Not {line}1", f"{line}[0.5]"])
    assert list(receipts_in(text)) == [Receipt("review", 12, "s1", [0.5])]


def test_a_hint_and_a_solution_render_in_a_notebook_and_print_as_they_read():
    problem = problem_set("mcnemar", "s1")[0]
    for shown in (problem, problem.hint(), problem.solution()):
        assert repr(shown) == shown._repr_markdown_() != ""
    assert repr(problem).startswith("**Problem 1.**") and repr(problem).endswith(problem.instruction)


@pytest.mark.parametrize("seed", [True, None, 7.0])
def test_a_seed_that_only_resembles_a_whole_number_is_refused(seed):
    with pytest.raises(ValueError, match="whole number or a text"):
        problem_set("mcnemar", seed)


def test_the_default_seed_is_0():
    assert problem_set("mcnemar")["statistic"].prompt == problem_set("mcnemar", 0)["statistic"].prompt


def test_a_construction_says_what_is_wrong_with_a_table():
    def fault(table):
        return "The first cell is not 0." if table.counts[0, 0] else None

    problem = BuildTable("Build one.", [[0, 1, 2], [3, 4, 5]], fault)
    assert "[[1, 1, 1], [1, 1, 1]]" in problem.instruction
    assert problem.judge([[0, 9, 9], [9, 9, 9]]).correct
    assert problem.judge([[1, 9, 9], [9, 9, 9]]).mistake == "The first cell is not 0."
    assert problem.judge([[0, 9], [9, 9], [9, 9]]).mistake == "The table should be 2×3."
    assert problem.judge([[0, 9, 9], [9, 9, -9]]).outcome is Outcome.UNREADABLE
    unsolved = BuildTable("Build one.", [[1, 1], [1, 1]], fault)
    assert [questions.if_solved(lambda _, x=x: x)(Dice("")) for x in (problem, unsolved)] == [problem, None]


@pytest.mark.parametrize("case", range(4))
def test_each_option_gets_its_own_reply_and_only_the_studys_case_is_right(case):
    problem = questions.by_case("Which?", OPTIONS, case, hint="", solution="That is why.").dealt(
        Dice(str(case))
    )
    assert list(problem.options) == list("abcd")
    for letter, option in problem.options.items():
        k, feedback = option.count("x"), problem.judge(letter)
        expected = (
            right("That is why.") if k == case else wrong(f"Reply {k}.", f"Chose “{OPTIONS[k].claim}”.")
        )
        assert feedback == expected
    assert problem.judge("e").outcome is Outcome.UNREADABLE


def test_the_right_option_takes_every_rank_by_length_and_never_ties():
    ranks = set()
    for seed in range(60):
        problem = Choice("Which?", OPTIONS[0], [*OPTIONS[1:3], Option("Claim y", ", more")]).dealt(
            Dice(str(seed))
        )
        lengths = {letter: len(option) for letter, option in problem.options.items()}
        own = lengths.pop(problem.answer)
        assert own not in lengths.values()
        ranks.add(sum(length < own for length in lengths.values()))
    assert ranks == {0, 1, 2, 3}


def test_each_throw_of_the_dice_is_the_hash_of_the_key_and_its_number():
    throws = [int(hashlib.sha256(f"key\n{k}".encode()).hexdigest(), 16) for k in range(20)]
    assert Dice("key").counts(2, 3, 5, 14) == (5 + np.reshape([t % 10 for t in throws[:6]], (2, 3))).tolist()
    assert Dice("key").choice(range(1000)) == throws[0] % 1000
    left = list("abcde")
    assert Dice("key").shuffled("abcde") == [left.pop(throw % len(left)) for throw in throws[:5]]
    assert Dice("key").until(iter([1, 3, 4, 6]).__next__, lambda value: value % 2 == 0) == 4


def test_a_conclusion_is_asked_for_only_when_the_p_value_is_well_to_one_side_of_the_level():
    cases = {0.002: None, 0.0021: questions.HIGHER, 0.029: questions.HIGHER, 0.03: None, 0.09: None}
    cases |= {0.091: questions.UNCLEAR, 0.39: questions.UNCLEAR, 0.4: None}
    assert {p: questions.direction(p, 0.1) for p in cases} == cases
    assert questions.direction(0.01, -0.1) == questions.LOWER


def test_a_careful_author_finds_evidence_at_exactly_the_level():
    assert questions.verdict_on(0.05, "it works") == "finds evidence that it works"
    assert questions.verdict_on(0.051, "it works") == "finds insufficient evidence that it works"
