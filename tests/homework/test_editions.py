"""Our own lessons, released and current. A notebook is dated by what it recorded, before any sentence."""

import io
import json
from pathlib import Path

import pytest

from fourfold.exercises import problem_set
from fourfold.exercises.sets.catalogue import SETS
from fourfold.instructor.homework.assignment import Assignment
from fourfold.instructor.homework.handins import HandIn
from fourfold.instructor.homework.inference.editions import EDITIONS
from fourfold.instructor.homework.marking import mark as mark_one
from fourfold.jupyter.releases import releases
from tests.drivers.course import ROOT, notebook_of
from tests.homework.students import homework, notebook, right_answers, run, saved
from tests.promises.observe import recorded

RELEASED = json.loads((ROOT / "tests/promises/6e00027/handins.json").read_text(encoding="utf-8"))
TODAY = len(problem_set("mcnemar"))


def marked(content, **assignment):
    return mark_one(HandIn("homework.ipynb", lambda: io.BytesIO(content)), Assignment(**assignment))


def out_of(cells):
    return len(marked(saved(cells)).marks)


def checked(number):
    answer = right_answers("mcnemar", "s123")[number]
    seed = "problems = exercises.problem_set('mcnemar', seed='s123')"
    return run([seed, f"problems[{number - 1}].check({answer})", "problems.summary()"])


def test_an_old_summary_gives_the_old_number_of_problems():
    assert out_of(RELEASED["mcnemar"]["cells"]) == 11 < TODAY


def test_the_command_lists_a_notebook_that_had_fewer_problems_than_were_set(mark):
    files = {"old.ipynb": saved(RELEASED["mcnemar"]["cells"]), "new.ipynb": notebook("s1", topic="mcnemar")}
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
    # An answer to a later problem rules out that release, though a later one may have much the same code.
    sizes = {EDITIONS["f84ccf5"].problems[topic], len(problem_set(topic))}
    assert out_of([*old, *run([seed, f"problems[{had}].check(1)"])]) in sizes
    assert out_of([*old, *run([seed, "problems[-1].check(1)"])]) == len(problem_set(topic))


def released_lessons(commit):
    lessons = {name[3:]: sources for release, name, sources in recorded("cells") if release == commit}
    return {
        name.replace("your_own_data", "review"): x for name, x in lessons.items() if ".check(" in "".join(x)
    }


def test_an_old_lesson_is_marked_on_the_declared_problems_and_those_that_it_lacked_are_named():
    cells = [{"cell_type": "code", "source": source} for source in released_lessons("af015c9")["mcnemar"]]
    one = marked(saved(cells), problems=(5, 6, 7))
    assert [each.number for each in one.marks] == [5, 6, 7]
    assert "which had 6 problems, so its student may never have seen problem 7." in one.remarks[-1]


@pytest.mark.parametrize("commit", releases())
def test_each_released_lesson_is_marked_out_of_the_problems_that_it_had(commit):
    for topic, sources in released_lessons(commit).items():
        exercises = [source for source in sources if source.startswith("problems")]
        opening = {"cell_type": "markdown", "source": f"## Exercises\n\n{EDITIONS[commit].phrase}"}
        cut_down = marked(saved([opening, *({"cell_type": "code", "source": x} for x in exercises)]))
        had = sum(".check(" in source for source in exercises)
        assert (topic, len(cut_down.marks)) == (topic, had)
        if (commit, topic) != ("6e00027", "review"):  # Its code is today's, so only its text can date it.
            assert (topic, out_of([{"cell_type": "code", "source": x} for x in sources])) == (topic, had)


def test_deleting_problems_does_not_make_a_lesson_an_old_one():
    lesson = json.loads(notebook_of("mcnemar").read_bytes())
    cells, metadata = lesson["cells"], lesson["metadata"]
    end = next(k for k, cell in enumerate(cells) if "".join(cell["source"]).startswith('problems["mid_p"]'))
    had = sum("".join(cell["source"]).endswith('.ask(answer="")') for cell in cells)
    assert len(marked(saved(cells[:end], metadata)).marks) == had
    assert out_of(run(homework("mcnemar", "s1", right_answers("mcnemar", "s1"))[:13])) == TODAY


@pytest.mark.parametrize("topic", SETS)
def test_a_lesson_that_is_handed_in_untouched_is_read_in_full(topic):
    lesson, problems = notebook_of(topic).read_bytes(), problem_set(topic)
    one = marked(lesson, topic=topic if topic == "case_study" else None)
    declared = json.loads(lesson)["metadata"]["fourfold"]["problems"][topic]
    scored = sum(problems[id].is_scored for id in declared)
    assert (one.topic, one.score, len(one.marks)) == (topic, 0, scored)
    remarks = ["Unchanged seed", "No answers"]
    if len(declared) < len(problems):
        remarks.append(f"A notebook of an earlier version, which had {scored} problems.")
    assert [remark.split(":")[0] for remark in one.remarks] == remarks


@pytest.mark.parametrize(
    ("name", "earned"),
    [("released_notebook_released_package", [1, 3, 6]), ("released_notebook_newer_package", [1, 2, 3, 6])],
)
def test_saved_notebooks_keep_their_marks(name, earned):
    """Problem 2 was computed, and the released package made no record of that.

    The files end in .json so that nbval does not run them.
    """
    cells = json.loads((Path(__file__).parent / "handins" / f"{name}.ipynb.json").read_bytes())["cells"]
    if name.endswith(
        "newer_package"
    ):  # These are only the lesson's exercises, which show nothing of its age.
        cells += [
            {"cell_type": "code", "source": source}
            for source in released_lessons("af015c9")["odds_ratio"][:8]
        ]
    one = marked(saved(cells))
    points = [each.number for each in one.marks if each.feedback.correct]
    assert (one.seed, points, len(one.marks)) == ("s20417759", earned, 6)
