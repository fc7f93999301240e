"""What one hand-in earns."""

import io
import json
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

from fourfold.data.lessons import NOTEBOOKS
from fourfold.exercises import problem_set
from fourfold.exercises.sets import SETS
from fourfold.instructor.homework.assignment import Assignment
from fourfold.instructor.homework.handins import HandIn
from fourfold.instructor.homework.inference.editions import EDITIONS
from fourfold.instructor.homework.marking import mark
from fourfold.jupyter.course import original
from fourfold.jupyter.releases import releases
from tests.drivers.course import notebook_of
from tests.exercises.case_solving import EFFECT, INTERVAL, by_group, for_large_counts, short, sides, subjects
from tests.homework.students import homework, right_answers, run, saved
from tests.promises.observe import gradebook_row, recorded

SEED = 'problems = exercises.problem_set("mcnemar", seed="s1")'
RIGHT = right_answers("mcnemar", "s1")
X2, LETTER = RIGHT[1], RIGHT[3]


def marked(content, name="homework.ipynb", own_ids=(), **assignment):
    return mark(HandIn(name, lambda: io.BytesIO(content)), Assignment(**assignment), own_ids)


def points(one):
    return [each.number for each in one.marks if each.feedback.correct]


def after(*sources):
    return marked(saved(run([SEED, *sources, "problems.summary()"])))


def unrun(*sources):
    return marked(saved([{"cell_type": "code", "source": source} for source in sources]))


def test_full_marks():
    one = marked(saved(run(homework("mcnemar", "s1", RIGHT))))
    assert (one.seed, one.topic, one.score, len(one.marks), one.remarks) == ("s1", "mcnemar", 13, 13, [])


@pytest.mark.parametrize(
    "sources",
    [
        [f"problems[0].check(answer={X2})"],
        [f'problems[0].check("X² = {X2.replace(".", ",")}")'],
        [f"x = float('{X2}')", "problems[0].check(x)"],
        [f"x = 0\nfor _ in range(2):\n    x += {X2} / 2", "problems[0].check(x)"],
        [f"print(problems[0].check(max(0, {X2})))"],
        [f"problems[0].check(max(0, {X2}));"],
        [f"problems[0].check(max(0, {X2}))\nproblems[1].check(None)"],
        ["first = problems[0]", f"first.check({X2})"],
        ["first, *others = problems", f"first.check({X2})"],
        [f"for problem, given in zip(problems, [{X2}]):\n    problem.check(given)"],
        ["problems[0].check(1)", f"problems[0].check({X2})", "problems[0].check(None)"],
        [f"problems[0].check({X2})", "problems[0].hint()", "'problems[0].answer'  # problems[0].answer"],
    ],
)
def test_an_answer_counts_however_it_was_given(sources):
    one = after(*sources)
    assert points(one) == [1]
    assert not any(".answer" in remark for remark in one.remarks)


def test_the_last_answer_counts():
    one = after(f"problems[0].check({X2})", "problems[0].check(1)")
    assert (points(one), one.remarks) == ([], ["The latest try counts, though another was right: problem 1."])


def checks(cells):
    return [cell for cell in cells if ".check(" in cell["source"]]


def in_one_cell(cells):
    return [cells[0], checks(cells)[-1], cells[-1]]


def timed(cells):
    return [cell | {"source": f"%time {cell['source']}"} if cell in checks(cells) else cell for cell in cells]


def one_deleted(cells):
    return [cell for cell in cells if cell is not checks(cells)[2]]


def one_as_markdown(cells):
    return [{"cell_type": "markdown", "source": x["source"]} if x is checks(cells)[2] else x for x in cells]


def older_try_below(cells):
    _, older = run([SEED, "problems[0].check(1)"])
    return [*(cell | {"execution_count": cell["execution_count"] + 2} for cell in cells), older]


def in_if_else(cells):
    code = "if True:\n    print({})\nelse:\n    problems[0].check(1)"
    return run([code.format(x["source"]) if x in checks(cells) else x["source"] for x in cells])


def without_the_seed(cells):
    return cells[1:]


@pytest.mark.parametrize(
    "habit", [in_one_cell, timed, one_deleted, one_as_markdown, older_try_below, in_if_else, without_the_seed]
)
def test_untidy_work_earns_what_its_summary_showed(habit):
    cells = habit(run(homework("mcnemar", "s1", RIGHT)))
    assert "13 of 13 right" in str(cells)
    one = marked(saved(cells))
    assert (one.seed, one.score, one.remarks) == ("s1", 13, [])


def test_a_recorded_answer_is_judged_afresh_and_any_other_verdict_is_pointed_out():
    cells = run(homework("mcnemar", "s1", {1: 1}))
    shown = cells[2]["outputs"][0]["data"]["text/plain"]
    shown[0] = "✓ Right.\n"
    one = marked(saved(cells))
    assert (points(one), one.remarks) == (
        [],
        ["Marked wrong though check accepted it, because the marking rules changed afterwards: problem 1."],
    )


@pytest.mark.parametrize(("checked", "typed", "earned"), [(X2, 1, [1]), (1, X2, [])])
def test_an_answer_that_was_typed_over_a_saved_check_is_pointed_out(checked, typed, earned):
    cells = run(homework("mcnemar", "s1", {1: checked}))
    cells[2]["source"] = f"problems[0].check({typed})"
    one = marked(saved(cells))
    assert points(one) == earned
    assert one.remarks == ["Marked as last checked, though the cell was changed afterwards: problem 1."]


def test_an_answer_that_was_never_checked_is_marked_as_typed():
    cells = run(homework("mcnemar", "s1", {1: X2}))
    cells[6]["source"] = f"problems[2].check({LETTER})"
    one = marked(saved(cells))
    assert points(one) == [1, 3]
    assert one.remarks == ["Marked as typed, since no check was saved under this seed: problem 3."]


@pytest.mark.parametrize("in_place", [True, False])
def test_a_correction_in_a_new_kernel_beats_what_the_old_one_left(in_place):
    seed, _, wrong, *rest = run(homework("mcnemar", "s1", {1: 1}))
    _, corrected = run([SEED, f"problems[0].check({X2})"])
    kept = [] if in_place else [wrong, wrong | {"source": "1", "outputs": [], "execution_count": 2}]
    one = marked(saved([seed, *kept, corrected, *rest]))
    assert (points(one), one.remarks) == (
        [1],
        ["Marked right as checked, though the summary has a wrong answer or none: problem 1."],
    )


def test_a_wrong_check_after_the_summary_is_pointed_out():
    one = marked(saved(run([SEED, f"problems[0].check({X2})", "problems.summary()", "problems[0].check(1)"])))
    assert points(one) == []
    assert "Marked wrong as last checked, though the summary has a right answer: problem 1." in one.remarks


def test_a_blank_check_takes_nothing_back_and_a_summary_that_lacks_an_answer_is_pointed_out():
    cells = run([SEED, f"problems[0].check({X2})", "problems[0].check(None)", "problems.summary()"])
    assert "Right: problem 1." in str(cells) and marked(saved(cells)).remarks == []
    one = after(f"problems[0].check({X2})", SEED)
    assert (points(one), one.remarks) == (
        [1],
        ["Marked right as checked, though the summary has a wrong answer or none: problem 1."],
    )


def test_without_receipts_too_the_check_that_ran_last_counts():
    tries = {5: X2, 3: 1}
    cells = [
        {"cell_type": "code", "source": f"problems[0].check({x})", "execution_count": k}
        for k, x in tries.items()
    ]
    assert points(marked(saved([*run([SEED]), *cells]))) == [1]


@pytest.mark.parametrize("name", ["problems", "mine"])
@pytest.mark.parametrize("seed", [[SEED], ["me = 's1'", SEED.replace('"s1"', "me")]])
def test_without_outputs_an_answer_above_the_seeds_cell_is_marked_and_pointed_out(name, seed):
    above = [f"problems[0].check({X2})", "problems[1].answer", "problems[2].check('z')"]
    sources = [*above, *seed, "problems[0].check(None)", f"problems[2].check({LETTER})"]
    one = unrun(*(source.replace("problems", name) for source in sources))
    assert (one.seed, points(one)) == ("s1", [1, 3])
    assert one.remarks == [
        "Marked as typed, though the check stands above the seed's cell: problem 1.",
        "Used .answer, which earns nothing: problem 2.",
    ]


def test_a_saved_check_above_the_seeds_cell_needs_no_remark_and_keeps_its_own_seed():
    seed, *others = run(homework("mcnemar", "s1", RIGHT))
    one = marked(saved([*others, seed]))
    assert (one.seed, one.score, one.remarks) == ("s1", 13, [])
    one = marked(saved([*others, *run([SEED.replace("s1", "fun")])]))
    assert (one.seed, one.score) == ("s1", 13)


def test_an_old_lesson_is_marked_on_the_declared_problems_and_those_that_it_lacked_are_named():
    cells = [{"cell_type": "code", "source": source} for source in released_lessons("af015c9")["mcnemar"]]
    one = marked(saved(cells), problems=(5, 6, 7))
    assert [each.number for each in one.marks] == [5, 6, 7]
    assert "which had 6 problems, so its student may never have seen problem 7." in one.remarks[-1]


def practice(name):
    return [
        source.replace("problems", name)
        for source in homework("mcnemar", "fun", right_answers("mcnemar", "fun"))
    ]


@pytest.mark.parametrize(
    "sources",
    [
        [*homework("mcnemar", "s1", {1: X2}), *practice("problems")],
        [*homework("mcnemar", "s1", {1: X2}), *practice("mine")],
        [*practice("mine"), *homework("mcnemar", "s1", {1: X2})],
        [*practice("problems")[:3], *homework("mcnemar", "s1", {1: X2})],
    ],
)
def test_practice_under_a_second_seed_is_not_the_homework(sources):
    one = marked(saved(run(sources)))
    assert (one.seed, points(one)) == ("s1", [1])
    assert one.remarks == [
        "Also answers another problem set (McNemar's test, seed “fun”), which was not marked."
    ]


def test_a_seed_that_was_changed_in_its_cell_for_a_little_practice_is_not_either():
    cells = run(homework("mcnemar", "s1", RIGHT))
    cells[0], cells[1], cells[2], cells[-1] = run([*practice("problems")[:3], "problems.summary()"])
    one = marked(saved(cells))
    assert (one.seed, points(one)) == ("s1", list(range(2, 14)))  # The first answer was written over.
    assert "The seed's cell now says “fun”, which was taken for practice." in one.remarks


def test_a_students_known_id_settles_which_seed_is_theirs():
    content = saved(run([*practice("problems"), *homework("mcnemar", "s1", {1: X2})]))
    assert (marked(content).seed, marked(content, own_ids={"s1"}).seed) == ("fun", "s1")


def test_a_declared_assignment_decides_the_set_and_the_problems():
    content = saved(
        run([*homework("review", "s1", right_answers("review", "s1")), SEED, f"problems[0].check({X2})"])
    )
    one = marked(content, topic="mcnemar", problems=(1, 3, 7))
    assert (one.topic, [each.number for each in one.marks], one.score) == ("mcnemar", [1, 3, 7], 1)
    other = marked(content, topic="odds_ratio")
    assert (other.marks, other.remarks[0].startswith("Another lesson")) == ([], True)
    with pytest.raises(ValueError, match="problems 1 to 13, but no problem 14"):
        Assignment("mcnemar", (14,))


def test_a_friends_answers_are_marked_under_the_typed_seed():
    cells = run(homework("mcnemar", "s1", {1: f"float({X2})", 2: RIGHT[2]}))
    cells[0]["source"] = SEED.replace("s1", "s2")
    one = marked(saved(cells))
    assert (one.seed, one.score) == ("s2", 0)
    assert one.remarks[0] == "Some checks last ran under another seed, “s1”."


def test_no_code_is_run(tmp_path):
    target = tmp_path / "ran"
    one = unrun(SEED, f"open({str(target)!r}, 'w')", f"problems[0].check(open({str(target)!r}, 'w'))")
    assert not target.exists()
    assert "Answer could not be read: problem 1." in one.remarks


@pytest.mark.parametrize(
    "sources",
    [
        ["problems[0].check(problems[0].answer)"],
        ["x = problems[0].answer", "problems[0].check(x)"],
        ["p = problems[0]", "p.answer", f"problems[0].check({X2})"],
        ["problems[0].check(getattr(problems[0], 'answer'))"],
        ["problems[0].check(exercises.problem_set('mcnemar', 's1')[0].answer)"],
    ],
)
def test_reading_the_answer_earns_nothing(sources):
    one = after(*sources, f"problems[2].check({LETTER})")
    assert (points(one), one.remarks) == ([3], ["Used .answer, which earns nothing: problem 1."])


@pytest.mark.parametrize(
    "source",
    [
        "for p in problems:\n    print(p.check(p.answer))",
        "k = 0\nfor k in range(13):\n    print(problems[k].check(problems[k].answer))",
        "[p.check(p.answer) for p in problems]",
    ],
)
def test_reading_every_answer_in_a_loop_earns_nothing(source):
    one = after(source)
    assert one.score == 0
    assert "Used .answer" in one.remarks[0]


def test_reading_the_answer_is_seen_behind_a_magic_and_without_the_seeds_cell():
    _, *cells = run([SEED, "x = problems[0].answer", "problems[0].check(x)"])
    cells[0]["source"] = "%time " + cells[0]["source"]
    assert marked(saved(cells)).remarks == ["Used .answer, which earns nothing: problem 1."]


def test_another_seeds_answers_and_a_solution_cost_nothing():
    one = after(
        "exercises.problem_set('mcnemar', 5)[0].answer", "problems[0].solution()", f"problems[0].check({X2})"
    )
    assert (one.seed, points(one)) == ("s1", [1])
    assert one.remarks == ["Opened the solution, which cost no marks: problem 1."]


@pytest.mark.parametrize(
    "given", ["5, 12", "0,05", "35%", "b", "'many'", "1 / 0", "9 ** 9 ** 9", "'a' * 10**12"]
)
def test_an_unreadable_answer_is_named_and_spoils_no_other(given):
    one = unrun(SEED, f"problems[0].check({given})\nproblems[2].check({LETTER})", "problems.summary()")
    assert (points(one), one.remarks) == ([3], ["Answer could not be read: problem 1."])


@pytest.mark.parametrize(
    "change", ["x += 1", "for k in range(3):\n    x = k", "if False:\n    x = 1", "x, y = divmod(7, 2)"]
)
def test_a_name_that_may_have_changed_is_not_guessed_at(change):
    assert points(unrun(SEED, f"x = {X2}", "problems[0].check(x)")) == [1]
    assert unrun(SEED, f"x = {X2}", change, "problems[0].check(x)").marks[0].given is None


@pytest.mark.parametrize(
    "sources",
    [
        ["me = 's1'", "problems = exercises.problem_set('mcnemar', me)"],
        ["problems = exercises.problem_set('mcnemar', seed='S1'.lower())"],
        ["problems = exercises.problem_set(seed=' s1 ', topic='mcnemar')"],
    ],
)
def test_the_seed_is_found_however_it_was_given(sources):
    cells = run([*sources, f"problems[0].check({X2})"])
    assert marked(saved(cells)).seed == marked(saved(cells[-1:])).seed == "s1"
    assert marked(saved(cells)).score == 1


def test_a_seed_without_quotes_is_not_guessed_at():
    one = unrun("problems = exercises.problem_set('mcnemar', seed=s1)", f"problems[0].check({X2})")
    assert (one.marks, "seed could not be read" in one.remarks[0]) == ([], True)


@pytest.mark.parametrize("seed", ["your ID", 1])
def test_an_unchanged_seed_is_named(seed):
    assert "Unchanged seed" in marked(saved(run(homework("mcnemar", seed, {1: 1})))).remarks[0]


def test_a_notebook_as_a_browser_may_save_it():
    sources = [
        "%pip install -q fourfold\nawait asyncio.sleep(0)\nproblems[0]?\n" + SEED,
        f"problems[0].check(\r\n{X2})",
    ]
    cells = [{"cell_type": "code", "source": source, "outputs": None} for source in sources]
    text = json.dumps({"cells": [None, *cells]})
    for encoding in ("utf-8", "utf-8-sig", "utf-16"):
        assert points(marked(text.encode(encoding), "homework.ipynb.json")) == [1]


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
    assert (one.seed, points(one), len(one.marks)) == ("s20417759", earned, 6)


def released_lessons(commit):
    lessons = {name[3:]: sources for release, name, sources in recorded("cells") if release == commit}
    return {
        name.replace("your_own_data", "review"): x for name, x in lessons.items() if ".check(" in "".join(x)
    }


@pytest.mark.parametrize("commit", releases())
def test_each_released_lesson_is_marked_out_of_the_problems_that_it_had(commit):
    for topic, sources in released_lessons(commit).items():
        exercises = [source for source in sources if source.startswith("problems")]
        opening = {"cell_type": "markdown", "source": f"## Exercises\n\n{EDITIONS[commit].phrase}"}
        cut_down = marked(saved([opening, *({"cell_type": "code", "source": x} for x in exercises)]))
        had = sum(".check(" in source for source in exercises)
        assert (topic, len(cut_down.marks)) == (topic, had)
        if (commit, topic) != ("6e00027", "review"):  # Its code is today's, so only its text can date it.
            assert (topic, len(unrun(*sources).marks)) == (topic, had)


def test_deleting_problems_does_not_make_a_lesson_an_old_one():
    cells = json.loads(original(NOTEBOOKS[4]))["cells"]
    end = next(k for k, cell in enumerate(cells) if "".join(cell["source"]) == "problems[6]")
    for kept in (cells[:end], run(homework("mcnemar", "s1", RIGHT)[:13])):
        assert len(marked(saved(kept)).marks) == len(problem_set("mcnemar"))


@pytest.mark.parametrize("topic", SETS)
def test_a_lesson_that_is_handed_in_untouched_is_read_in_full(topic):
    one = marked(notebook_of(topic).read_bytes(), topic=topic if topic == "case_study" else None)
    scored = sum(problem.place.recipe.scored for problem in problem_set(topic))
    assert (one.topic, one.score, len(one.marks)) == (topic, 0, scored)
    assert [remark.split(":")[0] for remark in one.remarks] == ["Unchanged seed", "No answers"]


def test_taking_answer_for_a_method_costs_nothing():
    one = unrun(SEED, f"problems[0].answer({X2})", f"problems[0].answer = {X2}", f"problems[0].check({X2})")
    assert points(one) == [1]


def test_a_fault_in_the_marking_is_reported_for_that_file(monkeypatch):
    monkeypatch.setattr("fourfold.instructor.homework.marking.works_in", lambda cells: 1 / 0)
    assert "ZeroDivisionError" in unrun(SEED).remarks[0]


@pytest.mark.parametrize(
    ("sources", "given"),
    [
        (["x = y = 3", "z = y + 1", "problems[0].check(z)"], 4),
        (["k = -13", "problems[k].check(4)"], 4),
        (["x = 3", "if a:\n    print(x)", "x.hex()", "problems[0].check(x)"], 3),
        (["x = 3", "t = [1]", "t[0] = 2", "problems[0].check(x)"], 3),
        (["x = 3", "t = [1]", "x.hex()", "print(t[0], np.sum(t))", "problems[0].check(t)"], [1]),
        (["if a:\n    pass\nelse:\n    problems[0].check(4)"], 4),
        (["for k in a:\n    pass\nelse:\n    problems[0].check(4)"], 4),
        (
            [
                "problems[0].check(4)",
                "problems[0].check()",
                "problems[13].check(5)",
                "problems['a'].check(5)",
            ],
            4,
        ),
        (["problems[0].check(4)", "problems[0].check(f())"], None),
        (["t = [1]", "u = t", "u.append(2)", "problems[0].check(t)"], None),
        (["t = [[1]]", "t[0][0] = 2", "problems[0].check(t)"], None),
        (["x = 3", "del x", "problems[0].check(x)"], None),
        (["x = 3", "x = f()", "problems[0].check(x)"], None),
        (["x = 3", "for x in a:\n    pass", "problems[0].check(x)"], None),
        (["x = 3", "while a:\n    problems[0].check(x)\n    x = 4"], None),
        (["x = 3", "try:\n    x = 4\nexcept E:\n    pass", "problems[0].check(x)"], None),
        (["x = 3", "def f():\n    x = 4", "problems[0].check(x)"], None),
        (["p = problems[0]", "p = 3", "p.check(4)"], None),
        (["problems = []", "problems[0].check(4)"], None),
        (["problems[0].check(p=4)"], "Not one answer: p=4"),
    ],
)
def test_without_saved_output_an_answer_is_read_only_if_the_code_leaves_no_doubt(sources, given):
    assert unrun(SEED, *sources).marks[0].given == given


def test_a_receipt_for_another_topic_or_for_no_such_problem_is_passed_over():
    lines = [f'Recorded for {what}, seed "s2": {X2}' for what in ("logic problem 1", "mcnemar problem 14")]
    cell = {"cell_type": "code", "source": "problems[0].check(f())", "outputs": [{"text": "\n".join(lines)}]}
    one = marked(saved([*run([SEED]), cell, *run(["problems.summary()"])]))
    assert (one.score, one.remarks) == (0, ["Answer could not be read: problem 1."])
    assert "Unrelated" in marked(saved([cell | {"outputs": [{"text": lines[0]}]}])).remarks[0]


def test_a_loop_whose_output_was_not_saved_leaves_only_the_unanswered_problems_unread():
    loop = "for p, given in zip(problems, mine):\n    p.check(given)"
    one = unrun(SEED, f"problems[0].check({X2})", loop, f"problems[2].check({LETTER})", "problems.summary()")
    assert points(one) == [1, 3]
    assert one.remarks == ["Answer could not be read: problems 2, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13."]


@pytest.mark.parametrize(
    "source", ["other.check(1)", "for p in problems:\n    print(p.check(None if p.place.number > 1 else 1))"]
)
def test_a_check_of_something_else_or_a_loop_with_saved_output_leaves_nothing_unread(source):
    assert after(source, f"problems[0].check({X2})").remarks == []


@pytest.mark.parametrize(
    "source",
    [
        "[1 for p in problems if p.answer]",
        "{k: p.answer for k, p in enumerate(problems)}",
        "for x in [problems[0].answer]:\n    pass",
        "if problems[0].answer:\n    pass",
        "peek = lambda: problems[0].answer",
        "mine[problems[0].answer] = 1",
        "problems[0].answer.hex()",
    ],
)
def test_reading_the_answer_is_seen_wherever_it_stands(source):
    one = unrun(SEED, source, f"problems[0].check({X2})")
    assert (one.score, one.marks[0].feedback.mistake) == (0, "Used .answer.")


def test_an_answer_that_cannot_be_traced_is_remarked_on_but_costs_nothing():
    one = unrun("a.answer, a.check(1)", SEED, "b.answer", f"problems[0].check({X2})", "problems.summary()")
    assert points(one) == [1]
    assert one.remarks == ["Has an .answer that could not be traced to a problem, and cost no marks."]


@pytest.mark.parametrize(
    ("homework_set", "practice_set"),
    [
        (("'your ID'", "[0].check(1)"), ("'s2'", "[0]")),
        (("'s1'", "[0].check(1)"), ("1", "[0].check(1); p[1].check(1)")),
        (("'s1'", "[0].check(1); p[1].check(1)"), ("'s2'", "[0].check(1); p[1]; p[2]")),
    ],
    ids=["has answers", "has its own seed", "has more answers"],
)
def test_of_two_sets_the_one_that_looks_like_the_homework_is_marked(homework_set, practice_set):
    cells = [
        f"p = exercises.problem_set({topic!r}, {seed}); p{work}"
        for topic, (seed, work) in (("mcnemar", homework_set), ("review", practice_set))
    ]
    for one in (unrun(*cells), unrun(*reversed(cells))):
        assert one.topic == "mcnemar"
        assert ("Also answers another problem set (Review" in str(one.remarks)) == ("check" in cells[1])


@pytest.mark.parametrize(("arguments", "seed"), [("", "0"), (", 7", "7"), (", 7.0", ""), (", **mine", "0")])
def test_a_seed_is_read_as_problem_set_reads_it(arguments, seed):
    one = unrun(f"problems = problem_set('mcnemar'{arguments})")
    assert (one.topic, one.seed) == ("mcnemar", seed)


@pytest.mark.parametrize("call", ["problem_set('logic')", "problem_set(topic)", "other_set('mcnemar')"])
def test_a_set_whose_topic_cannot_be_read_is_unrelated(call):
    assert unrun(f"problems = {call}").remarks[0].startswith("Unrelated")


def test_if_the_typed_seed_is_unchanged_the_last_that_the_checks_ran_under_counts():
    cells = run([SEED.replace("s1", "s2"), "problems[1].check(1)", SEED, f"problems[0].check({X2})"])
    cells[0]["source"] = cells[2]["source"] = SEED.replace("s1", "your ID")
    one = marked(saved(cells))
    assert (one.seed, points(one)) == ("s1", [1])


def test_remarks_name_only_problems_that_were_marked():
    one = marked(saved(run([SEED, "for p in problems:\n    p.solution()"])), problems=(1, 2, 3, 4, 5, 6))
    assert one.remarks[0] == "Opened the solution, which cost no marks: problems 1, 2, 3, 4, 5, 6."


def test_code_that_is_nested_too_deeply_is_called_damaged():
    assert "nested too deeply" in unrun(SEED, "x = " + "+".join("1" * sys.getrecursionlimit())).remarks[0]


@pytest.mark.slow
def test_a_notebook_run_by_a_real_kernel():
    answers = {
        **right_answers("review", "Zoë"),
        5: f"np.float64({right_answers('review', 'Zoë')[5]})",
        6: "5, 12",
    }
    sources = ["import numpy as np\nfrom fourfold import exercises", *homework("review", "Zoë", answers)]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source) for source in sources])
    one = marked(nbformat.writes(NotebookClient(notebook).execute()).encode())
    assert (one.seed, points(one)) == ("Zoë", [1, 2, 3, 4, 5, 7, 8, 9, 10, 11, 12, 13])


@pytest.mark.parametrize(("order", "is_remarked"), [((EFFECT, INTERVAL), False), ((INTERVAL, EFFECT), True)])
def test_a_ci_for_another_measure_is_refused_with_a_remark_if_check_had_accepted_it(order, is_remarked):
    study = problem_set("case_study", "s9007")
    wald, _, woolf = for_large_counts(by_group(subjects(study), sides(study))).values()
    answers = {EFFECT: short(woolf.estimate), INTERVAL: short(wald.limits)}
    opening = "from fourfold import exercises\nstudy = exercises.problem_set('case_study', 's9007')"
    row = gradebook_row(run([opening, *(f"study[{step}].check({answers[step]})" for step in order)]))
    assert (row["problem_3"], row["problem_4"]) == ("1", "0")
    assert ("though check accepted it" in row["remarks"]) == is_remarked
