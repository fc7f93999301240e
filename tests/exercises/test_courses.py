"""A lecturer's folder of problems, from its files to a student's receipts."""

import os
import sys
import unicodedata

import pytest

from fourfold.exercises import Number, problem_set
from fourfold.exercises.judging.receipt import contents_in, receipts_in

SHEEP = """\
from fourfold.exercises import Choice, Number, problem

@problem("Odds from a risk")
def lame(dice):
    a = dice.between(11, 49)
    return Number(f"Of 80 sheep, {a} are lame. Find the odds.", a / (80 - a), mistakes={"That is the risk.": a / 80})

@problem("Paired data")
def design(dice):
    return Choice("Which test suits paired data?", "McNemar's", {"Pearson's": "That is for independent samples."})
"""  # noqa: E501
IMPORTS = "from fourfold.exercises import *\n"
ANY_NUMBER = 'return Number("?", dice.between(1, 10**9))'


def function(body=ANY_NUMBER, name="lame", arguments='"A title"'):
    return f"@problem({arguments})\ndef {name}(dice):\n    {body}\n"


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Writes a file of the course that the environment names."""
    (tmp_path / "problems").mkdir()
    monkeypatch.setenv("FOURFOLD_COURSE", str(tmp_path))

    def write(*parts, name="sheep", start=IMPORTS):
        file = tmp_path / "problems" / f"{name}.py"
        file.write_text(start + "".join(parts), encoding="utf-8")
        return file.resolve()

    return write


def failure():
    with pytest.raises(ValueError, match=r"sheep\.py") as caught:
        problem_set("sheep", 1)
    return str(caught.value)


def test_the_sheep(write):
    write(SHEEP, start="")
    counts, letters = set(), set()
    for seed in range(60):
        problems = lame, design = problem_set("sheep", seed)
        a = int(lame.question.split()[3])
        assert lame.check(a / 80).mistake == "That is the risk."
        assert lame.check(f"{a / (80 - a):.3g}").correct
        letter = {text: letter for letter, text in design.options.items()}
        assert design.check(letter["Pearson's"]).remark == "That is for independent samples."
        assert design.check(letter["McNemar's"]).correct
        assert problems.summary().heading == f"Seed “{seed}”: 2 of 2 right."
        counts.add(a)
        letters.add(letter["McNemar's"])
    assert len(counts) > 20 and counts <= set(range(11, 50)) and letters == {"a", "b"}


def test_a_problem_is_found_by_its_id_and_has_what_its_author_gave(write):
    arguments = '"Odds", lesson="06_odds_ratio", section="Odds", needs_computer=True, same_for_all=True'
    write(function(name="first"), function('return Number("?", 2, hint="Count.")', arguments=arguments))
    first, lame = problems = problem_set("sheep")
    assert problems["lame"] is lame and problems[:1] == (first,)
    assert (lame.id, lame.title, lame.lesson, lame.section) == ("lame", "Odds", "06_odds_ratio", "Odds")
    assert lame.definition.needs_computer and lame.definition.same_for_all
    assert not first.definition.needs_computer and not first.definition.same_for_all
    assert (lame.hint(), lame.solution()) == ("Count.", "The answer is **2**.")
    assert first.hint() == "This problem has no hint."
    with pytest.raises(KeyError, match=r"no problem lamb\. Its ids are first, lame"):
        problems["lamb"]


def test_numbers_depend_on_the_set_the_id_and_the_seed_alone(write):
    def answers(name="sheep", seed=7):
        return {x.id: x.answer for x in problem_set(name, seed)}

    write(function(name="a"), function(name="b"))
    write(function(name="a"), name="goats")
    before = answers()
    write(function(name="new"), function(name="b", arguments='"Retitled"'), function(name="a"))
    assert list(answers()) == ["new", "b", "a"]
    assert before.items() < answers().items() and answers(seed=" 7 ") == answers()
    assert len({before["a"], before["b"], answers("goats")["a"], answers(seed=8)["a"]}) == 4


@pytest.mark.parametrize("topic", ["sheep", "mcnemar"])
def test_students_never_share_an_answer_even_if_they_share_a_problem(write, topic):
    write('SHARED = Number("?", 2.5)\n', function("return SHARED"))
    mine, yours = problem_set(topic, 1), problem_set(topic, 1)
    for exercise in mine:
        assert exercise.check(exercise.answer).correct
    for other in (yours, problem_set(topic, 1)):
        assert all(exercise.latest is None for exercise in other) and not other.summary().receipts
    with pytest.raises(AttributeError):
        mine[0].answer = 1


def test_a_gap_and_none_draw_again_until_the_numbers_suit(write):
    write(
        function('a = dice.between(0, 3); return Number("?", a * 2, {"Squared.": a * a}, gap=0.01)', "whole"),
        function(
            'a = dice.between(1, 3); return Number("?", a / 4, {"Other.": 1 - a / 4}, gap=0.01)', "real"
        ),
        function('a = dice.between(1, 4); return Number("?", a, {"0": 0}, tolerance=1, gap=0.01)', "wide"),
        function('return Number("?", dice.choice([1.5, float("nan"), float("inf")]), gap=0.01)', "finite"),
        function('a = dice.between(1, 4); return Number("?", a) if a % 2 else None', "odd"),
        function('return Number("?", dice.until(lambda: dice.between(1, 4), lambda a: a > 2))', "until"),
    )
    answers = [[x.answer for x in problem_set("sheep", seed)] for seed in range(30)]
    assert list(map(set, zip(*answers, strict=True))) == [{2, 6}, {0.25, 0.75}, {3, 4}, {1.5}, {1, 3}, {3, 4}]


def test_fixed_numbers_are_used_unless_they_fail_a_gap(write):
    write(
        function('return Number("?", 0.5, {"A slip.": 0.501})', "close"),
        function('return Number("?", 0.5, {"A slip.": 0.72}, gap=0.01)'),
    )
    assert [x.answer for x in problem_set("sheep")] == [0.5, 0.5]
    file = write(function('return Number("?", 0.5, {"A slip.": 0.501}, gap=0.01)'))
    assert failure().startswith(f"{file}, line 2, in lame: It threw no dice, so drawing again cannot help")


@pytest.mark.parametrize(
    ("answer", "slip", "is_kept"),
    [
        (0.35, 0.7, True),
        (134.2, 150.0, True),
        (2e-5, 4e-5, True),
        (0.254, 0.246, False),
        (2.25, 2.301, False),
    ],
)
def test_a_gap_refuses_only_a_mistake_that_could_pass_for_the_answer(answer, slip, is_kept):
    problem = Number("?", answer, {"A slip.": slip}, gap=0.01)
    assert (problem.reason_to_draw_again() is None) == is_kept


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("1 / 0", "ZeroDivisionError"),
        ("raise SystemExit", "SystemExit"),
        ("lame(dice)", "RecursionError"),
        ('Number("", 1)', "question must be a text that is not empty"),
        ('Number(1, "?")', "answer must be one number"),
        (r'Number("Find $\frac{a}{b}$.", 1)', "question must be a raw string"),
        (r'Number("?", 1, solution="$2 \times 3$")', "solution must be a raw string"),
        ('Number("?", "0.5")', "answer must be one number"),
        ('Number("?", True)', "answer must be one number"),
        ('Number("?", (0.5, 0.03))', "answer must be one number"),
        ('Number("?", (-1) ** 0.5)', "answer must be one number"),
        ('import numpy; Number("?", numpy.ma.masked)', "answer must be one number"),
        ('Number("?", float("nan"))', "answer must be finite"),
        ('Number("?", 10**400)', "below 1e30"),
        ('Number("?", 1, {2: "A slip."})', "a dict from feedback to a number"),
        ('Number("?", 1, [2, 3])', "a dict from feedback to a number"),
        ('Number("?", 1, {"": 2})', "feedback in mistakes must be a text that is not empty"),
        ('Number("?", 1, {"A slip.": None})', "The mistake 'A slip.' must be one number"),
        ('Number("?", 1, tolerance=-1)', "tolerance must be a number that is not negative"),
        ('Number("?", 1, gap="1%")', "gap must be one number"),
        ('Number("?", 1, also_right=2)', "also_right must be a list"),
        ('Number("?", 1, asks_for="odds")', "asks_for must be one of"),
        ('Number("?", 1, hint=("One.", "Two."))', "hint must be a text"),
        ('Number("?", 1, hints="One.")', "unexpected keyword argument 'hints'"),
        ('Number("?", 1, table=[[1, -2], [3, 4]])', "negative"),
        ('Choice("?", "Yes", "No")', "others must be a dict"),
        ('Choice("?", "Yes", {"No", "Maybe"})', "others must be a dict"),
        ('Choice("?", "Yes", [])', "from 2 to 10 options"),
        ('Choice("?", "Yes", list("0123456789"))', "from 2 to 10 options"),
        ('Choice("?", "Yes", ["No", "Yes "])', "Two options are the same"),
        ('Choice("?", 1, [2, 3])', "An option must be a text"),
        ('Choice("?", "Yes", {"No": False})', "The feedback on 'No' must be a text"),
        ('Choice("?", "Yes", ["No"], also_right=["Maybe"])', "also_right must name options"),
        ('BuildTable("?", [1, 2], print)', "example must be a list of equal rows"),
        ('BuildTable("?", [[1, 2], [3]], print)', "row"),
        ('BuildTable("?", [[1, 2], [3, 4]], "Wrong.")', "fault must be a function"),
        ('Paragraph("?", rubric="Is short.")', "rubric must be a list"),
        ('ProblemTable([[1, 2]], ["a"], ["b"])', "The labels call for 1 rows of 1 cells"),
        ('ProblemTable([1, 2], ["a"], ["b", "c"])', "Each row of cells must be a list"),
        ("dice.between(0.1, 0.9)", "takes whole numbers"),
        ("dice.between(9, 1)", "lower limit first"),
        ("dice.choice([])", "nothing to choose from"),
        ('dice.shuffled({"a", "b"})', "not a set"),
        ("dice.until(lambda: 1, lambda a: a > 1)", "met the condition of dice.until"),
        ("while dice.between(1, 6) < 7: pass", "Can its condition ever be met?"),
    ],
)
def test_a_slip_is_reported_at_its_line(write, body, words):
    file = write(function(body))
    where, cause = failure().split(", in lame: ")
    assert where == f"{file}, line 4" and words in cause


@pytest.mark.parametrize(
    ("source", "where", "words"),
    [
        (function('Number("?", 1)'), ", line 2, in lame", "Does it end with return"),
        (function('Number("?", dice.between(1, 6))'), ", line 2, in lame", "None of 10,000 draws"),
        (function('return Number("?", 1),'), ", line 2, in lame", "What it returns must be a Number"),
        (function().replace("(dice)", "()"), ", line 2, in lame", "takes 0 positional arguments"),
        (function().replace('("A title")', ""), ", line 2", "@problem needs a title"),
        (function(arguments='"A title", lesson=6'), ", line 2", "lesson must be a text"),
        (function() * 2, ", line 5, in lame", "The problem on line 2 has the same name"),
        (function("return ("), ", line 4", "SyntaxError"),
        ('problem("A title")(lambda dice: None)', ", line 2", "a function made with def"),
        ("import _flock", ", line 2", "Import a helper file with a dot"),
        ("def lame(dice): pass", "", "It has no problems"),
    ],
)
def test_a_slip_in_the_shape_of_a_file_is_reported(write, source, where, words):
    file = write(source)
    message = failure()
    assert message.startswith(f"{file}{where}: ") and words in message


def test_a_slip_that_waits_for_an_answer_is_reported_too(write):
    write(function('return Number("?", 1.5, extra_mistakes=lambda: {"A slip.": 1 / 0})'))
    with pytest.raises(ValueError, match=r"sheep\.py, line 4, in lame: ZeroDivisionError"):
        problem_set("sheep")[0].check(2)


@pytest.mark.parametrize("name", ["week-3", "week 3.1", "3", "problem 2, seed", "épreuve", "e\u0301preuve"])
def test_any_name_of_a_set_survives_the_receipt(write, name):
    write(function(name="first"), function(name="brebis_âgée"), name=name)
    problems, composed = problem_set(name, "s1"), unicodedata.normalize("NFC", name)
    for printed in (repr(problems[1].check(5)), repr(problems.summary())):
        (receipt,) = receipts_in(printed)
        assert (receipt.topic, receipt.number, receipt.seed, receipt.answer) == (composed, 2, "s1", 5)
        assert contents_in(printed) == {composed: ("first", "brebis_âgée")}


def test_an_edit_takes_effect_on_the_next_call(write):
    write(function("return ("))
    assert "SyntaxError" in failure()
    for answer in (1, 2, 1):
        write(function(f'return Number("?", {answer})'))
        assert problem_set("sheep")[0].answer == answer


def test_a_helper_file_is_no_set_and_an_edit_to_it_takes_effect(write, monkeypatch):
    monkeypatch.setattr(sys, "dont_write_bytecode", False)
    write("from ._flock import SIZE\n", function('return Number("?", SIZE)'))
    for size in (80, 90):
        os.utime(write(f"SIZE = {size}", name="_flock"), (10**9, 10**9))  # Two edits in one second.
        assert problem_set("sheep")[0].answer == size
    with pytest.raises(ValueError, match=r"'sheep', not '_flock'"):
        problem_set("_flock")


def test_a_file_takes_the_place_of_our_set_only_while_its_course_is_named(write, monkeypatch):
    write(function(), name="mcnemar")
    write("1 / 0")
    assert [x.id for x in problem_set("mcnemar")] == ["lame"]
    assert problem_set("fisher_exact")[0].id == "table_probability"
    monkeypatch.delenv("FOURFOLD_COURSE")
    assert problem_set("mcnemar")[0].id == "statistic"


@pytest.mark.parametrize("value", [None, "", " "])
@pytest.mark.parametrize("folder", [".", "problems"])
def test_nothing_is_loaded_from_the_current_folder(write, tmp_path, monkeypatch, value, folder):
    write(function())
    write(function(), name="mcnemar")
    monkeypatch.chdir(tmp_path / folder)
    monkeypatch.delenv("FOURFOLD_COURSE")
    if value is not None:
        monkeypatch.setenv("FOURFOLD_COURSE", value)
    assert problem_set("mcnemar")[0].id == "statistic"
    with pytest.raises(ValueError, match="name the course's folder with --course or FOURFOLD_COURSE"):
        problem_set("sheep")


def test_a_missing_course_or_set_is_explained(write, tmp_path, monkeypatch):
    write(function(), name="../outside")
    for name in ("sheep", "../outside"):
        with pytest.raises(ValueError, match=r"A set of this course is a \.py file in .*problems"):
            problem_set(name)
    monkeypatch.setenv("FOURFOLD_COURSE", str(tmp_path / "missing"))
    with pytest.raises(ValueError, match=r"missing is not a folder\. It is named by FOURFOLD_COURSE"):
        problem_set("mcnemar")
