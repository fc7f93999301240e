"""A notebook of the student's own is dated by what it recorded, before any sentence in it."""

import io
import json

import pytest

from fourfold.exercises import problem_set
from fourfold.instructor.homework.assignment import Assignment
from fourfold.instructor.homework.handins import HandIn
from fourfold.instructor.homework.inference.editions import EDITIONS
from fourfold.instructor.homework.marking import mark as mark_one
from tests.drivers.course import ROOT
from tests.homework.students import homework, notebook, right_answers, run, saved
from tests.promises.observe import recorded

RELEASED = json.loads((ROOT / "tests/promises/6e00027/handins.json").read_text(encoding="utf-8"))
TODAY = len(problem_set("mcnemar"))


def out_of(cells):
    return len(mark_one(HandIn("homework.ipynb", lambda: io.BytesIO(saved(cells))), Assignment()).marks)


def checked(number):
    answer = right_answers("mcnemar", "s123")[number]
    seed = "problems = exercises.problem_set('mcnemar', seed='s123')"
    return run([seed, f"problems[{number - 1}].check({answer})", "problems.summary()"])


def test_an_old_summary_gives_the_old_number_of_problems():
    assert out_of(RELEASED["mcnemar"]["cells"]) == 11 < TODAY


def test_the_command_lists_a_notebook_that_had_fewer_problems_than_were_set(mark):
    files = {"old.ipynb": saved(RELEASED["mcnemar"]["cells"]), "new.ipynb": notebook("s1")}
    listed = "with fewer problems:\n  class.zip/old.ipynb: it had 11, and is marked out of {}\nOpen"
    assert listed.format(11) in mark(files).printed
    assert listed.format(12) in mark(files, None, "--problems", "1-12").printed
    assert "fewer problems" not in mark(files, None, "--problems", "1-11").printed


def test_an_answer_to_a_later_problem_outweighs_an_old_summary():
    assert out_of([*RELEASED["mcnemar"]["cells"], checked(TODAY)[1]]) == TODAY


def test_stopping_at_an_old_last_problem_dates_nothing():
    assert out_of(checked(11)) == out_of(checked(11)[:-1]) == TODAY


@pytest.mark.parametrize("commit", EDITIONS)
def test_an_old_lessons_sentence_outranks_nothing_that_the_notebook_shows(commit):
    sentence = {"cell_type": "markdown", "source": f"{EDITIONS[commit].phrase}."}
    answered = run(homework("mcnemar", "s123", right_answers("mcnemar", "s123")))
    notebooks = {
        "every answer": answered,
        "only the outputs": [cell | {"source": "pass"} for cell in answered],
        "cleared outputs": [cell | {"outputs": []} for cell in answered],
        "blank checks": run(homework("mcnemar", "s123", {})[:-1]),
        "one answer and the summary": checked(1),
    }
    sizes = {name: out_of([sentence, *cells]) for name, cells in notebooks.items()}
    assert sizes == dict.fromkeys(notebooks, TODAY)


@pytest.mark.parametrize(
    ("commit", "lesson", "topic", "had"),
    [("af015c9", "04_mcnemar", "mcnemar", 6), ("6e00027", "09_your_own_data", "review", 7)],
)
def test_an_old_lesson_keeps_its_size_under_a_newer_package_until_it_answers_more(commit, lesson, topic, had):
    (sources,) = (x for release, name, x in recorded("cells") if (release, name) == (commit, lesson))
    old = [{"cell_type": "markdown", "source": EDITIONS[commit].phrase}]
    old += [{"cell_type": "code", "source": x} for x in sources if not x.startswith("problems")]
    seed = f"problems = exercises.problem_set({topic!r}, seed='s123')"
    assert out_of([*old, *run([seed, "problems[0].check(1)", "problems.summary()"])]) == had
    assert out_of([*old, *run([seed, f"problems[{had}].check(1)"])]) == len(problem_set(topic))
