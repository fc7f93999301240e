"""`fourfold check` finds an author's slips, and says where each is."""

import pytest

from fourfold.cli import main
from fourfold.instructor import checking
from tests.exercises.test_courses import SHEEP


def one_problem(body):
    """The body starts on line 5."""
    head = "import random, numpy as np\nfrom fourfold.exercises import *\n@problem('Title')\ndef lame(dice):"
    return "\n    ".join([head, *body.split("\n")])


@pytest.fixture
def check(tmp_path, capsys):
    def command(source, *sets, status=1, **other_files):
        (tmp_path / "problems").mkdir(exist_ok=True)
        for name, text in {"sheep": source, **other_files}.items():
            (tmp_path / "problems" / f"{name}.py").write_text(text, encoding="utf-8")
        assert main(["check", *sets, "--course", str(tmp_path)]) == status
        return capsys.readouterr().out

    return command


A = "a = dice.between(11, 49)\n"
RARELY = "dice.seed in ('7', '150')"
SLIPS = {
    "always raises": ("return odds", "line 5, in lame: NameError"),
    "exits": ("raise SystemExit", "line 5, in lame: SystemExit"),
    "no return": ("Number('Legs?', 4)", "it returned None"),
    "a key that is refused": (
        A + "return BuildTable(f'{a}', [[a, 1], [1, 1]], lambda t: 'No.' if t.counts.sum() != a else None)",
        "check refuses the key's own answer",
    ),
    "any table will do": (
        A + "return BuildTable(f'{a}', [[a, 1], [1, 1]], lambda t: None)",
        "[[1, 1], [1, 1]], earns the mark",
    ),
    "a mistake is the answer": (
        A + "return Number(f'{a}', a / (80 - a), {'Risk.': (a / 80) / (1 - a / 80)})",
        "“Risk.” cannot be told from the answer",
    ),
    "a mistake is tolerated": (
        A + "return Number(f'{a}', a, {'Near.': a + 1}, tolerance=2)",
        "“Near.” cannot be told from the answer",
    ),
    "every seed's answer is tolerated": (
        A + "return Number(f'{a}', a / 80, tolerance=5)",
        "earns the mark on every seed",
    ),
    "fixed numbers": ("return Number('20 of 80', 0.25)", "Its numbers never vary"),
    "a fixed answer": (A + "return Number(f'{a} of 80', a // 80)", "its answer never does"),
    "a number is not shown": (A + "return Number(f'{a}', a + dice.between(1, 9))", "different answers"),
    "no f": (A + "return Number(f'{a}', a, solution='{a / 80:.2f} × 80 =')", "{a / 80:.2f}"),
    "random": ("a = random.random()\nreturn Number(f'{a}', a)", "Take every random choice from dice"),
    "np.random": ("a = np.random.rand()\nreturn Number(f'{a}', a)", "Take every random choice from dice"),
    "no draw suits": (A + "return None", "None of 10,000 draws"),
    "until never holds": ("dice.until(lambda: 1, lambda a: a > 1)", "None of 10,000 draws"),
    "a fixed gap fails": ("return Number('Odds?', 0.5, {'Risk.': 0.5}, gap=0.01)", "It threw no dice"),
}


@pytest.mark.parametrize(("body", "cause"), SLIPS.values(), ids=SLIPS)
def test_a_slip_is_reported_once_with_its_file_and_function(check, body, cause):
    printed = check(one_problem(body))
    assert "sheep.py, line " in printed and ", in lame: " in printed and cause in printed
    assert printed.endswith("Faults found: 1.\n")


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (f"return Number(f'{{a}}', a / (not {RARELY}))", "line 6, in lame: ZeroDivisionError"),
        (
            f"return Number(f'{{a}}', a, {{'Twice.': a if {RARELY} else 2 * a}})",
            "in lame: The mistake “Twice",
        ),
    ],
)
def test_a_rare_slip_is_reported_with_a_seed_that_shows_it(check, body, cause):
    printed = check(one_problem(A + body))
    assert cause in printed and "That is seed 7. Seeds like it: 2 of 200." in printed


def test_the_sheep_are_clean(check):
    assert check(SHEEP, status=0) == "Problems tried on 200 seeds: 2. Faults found: 0.\n"


@pytest.mark.parametrize(
    "body",
    [
        A + r"return Number(f'{a}', np.int64(a), hint=r'$\frac{a}{a}$, x_{a}, `{a}` or {lame, sound}')",
        A + "return Number(f'{a}', a / 7, {'Same.': a / 7 if a == 20 else a}, gap=0.01)",
        "return Number('Use the table of problem 1.', int(dice.seed) + 0.5)",
        "return Choice('Which?', 'Yes', ['Nay'])",
        "return Paragraph('Explain.')",
    ],
)
def test_a_sound_problem_is_clean(check, body):
    assert "Faults found: 0." in check(one_problem(body), status=0)


def test_a_file_that_cannot_load_does_not_hide_the_others(check):
    printed = check(SHEEP, goats="\nimport no_such_module", pigs="def (", _helper="")
    assert "goats.py, line 2: ModuleNotFoundError" in printed and "pigs.py, line 1: SyntaxError" in printed
    assert printed.endswith("seeds: 2. Faults found: 2.\n")
    assert "Faults found: 0." in check(SHEEP, "sheep", status=0)


@pytest.mark.parametrize(
    ("source", "where"),
    [
        ("while True: a = 1", "sheep.py, line 1: "),
        (one_problem("while True: a = 1"), "sheep.py, line 5, in lame: "),
        (
            one_problem("def fault(t):\n  while t: a = 1\nreturn BuildTable('?', [[1, 2]] * 2, fault)"),
            "line 6",
        ),
    ],
)
def test_an_endless_loop_is_stopped(check, monkeypatch, source, where):
    monkeypatch.setattr(checking, "MOST_SECONDS", 0.2)
    printed = check(source)
    assert where in printed and "Can its loop ever end?" in printed
