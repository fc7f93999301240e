"""What one hand-in earns."""

import io
import json
import sys

import nbformat
import pytest
from nbclient import NotebookClient

from fourfold.exercises import problem_set
from fourfold.exercises.sets.catalogue import Catalogue
from fourfold.instructor.homework.assignment import Assignment
from fourfold.instructor.homework.handins import HandIn
from fourfold.instructor.homework.marking import mark
from tests.homework.students import handed_in, homework, in_course, notebook, right_answers, run

pytestmark = pytest.mark.usefixtures("course")
SEED = 'problems = exercises.problem_set("orchard", seed="s1")'
with in_course():
    RIGHT = right_answers("orchard", "s1")
    ONE_RIGHT = homework("orchard", "s1", {1: RIGHT[1]})
    PRACTICE = homework("orchard", "fun", right_answers("orchard", "fun"))
X2, LETTER = RIGHT[1], RIGHT[3]


def marked(content, name="homework.ipynb", own_ids=(), **assignment):
    return mark(
        HandIn(name, lambda: io.BytesIO(content)),
        Assignment(catalogue=Catalogue.named(), **assignment),
        own_ids,
    )


def points(one):
    return [each.number for each in one.marks if each.feedback.correct]


def after(*sources):
    return marked(handed_in(run([SEED, *sources, "problems.summary()"])))


def unrun(*sources):
    return marked(handed_in([{"cell_type": "code", "source": source} for source in sources]))


def test_full_marks():
    one = marked(handed_in(run(homework("orchard", "s1", RIGHT))))
    assert (one.seed, one.topic, one.score, len(one.marks), one.remarks) == ("s1", "orchard", 7, 7, [])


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
    cells = habit(run(homework("orchard", "s1", RIGHT)))
    assert "7 of 7 right" in str(cells)
    one = marked(handed_in(cells))
    assert (one.seed, one.score, one.remarks) == ("s1", 7, [])


def test_a_recorded_answer_is_judged_afresh_and_any_other_verdict_is_pointed_out():
    cells = run(homework("orchard", "s1", {1: 1}))
    shown = cells[2]["outputs"][0]["data"]["text/plain"]
    shown[0] = "✓ Right.\n"
    one = marked(handed_in(cells))
    assert (points(one), one.remarks) == (
        [],
        ["Marked wrong though check accepted it, because the marking rules changed afterwards: problem 1."],
    )


@pytest.mark.parametrize(("checked", "typed", "earned"), [(X2, 1, [1]), (1, X2, [])])
def test_an_answer_that_was_typed_over_a_saved_check_is_pointed_out(checked, typed, earned):
    cells = run(homework("orchard", "s1", {1: checked}))
    cells[2]["source"] = f"problems[0].check({typed})"
    one = marked(handed_in(cells))
    assert points(one) == earned
    assert one.remarks == ["Marked as last checked, though the cell was changed afterwards: problem 1."]


def test_an_answer_that_was_never_checked_is_marked_as_typed():
    cells = run(ONE_RIGHT)
    cells[6]["source"] = f"problems[2].check({LETTER})"
    one = marked(handed_in(cells))
    assert points(one) == [1, 3]
    assert one.remarks == ["Marked as typed, since no check was saved under this seed: problem 3."]


@pytest.mark.parametrize("in_place", [True, False])
def test_a_correction_in_a_new_kernel_beats_what_the_old_one_left(in_place):
    seed, _, wrong, *rest = run(homework("orchard", "s1", {1: 1}))
    _, corrected = run([SEED, f"problems[0].check({X2})"])
    kept = [] if in_place else [wrong, wrong | {"source": "1", "outputs": [], "execution_count": 2}]
    one = marked(handed_in([seed, *kept, corrected, *rest]))
    assert (points(one), one.remarks) == (
        [1],
        ["Marked right as checked, though the summary has a wrong answer or none: problem 1."],
    )


def test_a_wrong_check_after_the_summary_is_pointed_out():
    one = marked(
        handed_in(run([SEED, f"problems[0].check({X2})", "problems.summary()", "problems[0].check(1)"]))
    )
    assert points(one) == []
    assert "Marked wrong as last checked, though the summary has a right answer: problem 1." in one.remarks


def test_a_blank_check_takes_nothing_back_and_a_summary_that_lacks_an_answer_is_pointed_out():
    cells = run([SEED, f"problems[0].check({X2})", "problems[0].check(None)", "problems.summary()"])
    assert "Right: problem 1." in str(cells) and marked(handed_in(cells)).remarks == []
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
    assert points(marked(handed_in([*run([SEED]), *cells]))) == [1]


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
    seed, *others = run(homework("orchard", "s1", RIGHT))
    one = marked(handed_in([*others, seed]))
    assert (one.seed, one.score, one.remarks) == ("s1", 7, [])
    one = marked(handed_in([*others, *run([SEED.replace("s1", "fun")])]))
    assert (one.seed, one.score) == ("s1", 7)


def practice(name):
    return [source.replace("problems", name) for source in PRACTICE]


@pytest.mark.parametrize(
    "sources",
    [
        [*ONE_RIGHT, *practice("problems")],
        [*ONE_RIGHT, *practice("mine")],
        [*practice("mine"), *ONE_RIGHT],
        [*practice("problems")[:3], *ONE_RIGHT],
    ],
)
def test_practice_under_a_second_seed_is_not_the_homework(sources):
    one = marked(handed_in(run(sources)))
    assert (one.seed, points(one)) == ("s1", [1])
    assert one.remarks == ["Also answers another problem set (Orchard, seed “fun”), which was not marked."]


def test_a_seed_that_was_changed_in_its_cell_for_a_little_practice_is_not_either():
    cells = run(homework("orchard", "s1", RIGHT))
    cells[0], cells[1], cells[2], cells[-1] = run([*practice("problems")[:3], "problems.summary()"])
    one = marked(handed_in(cells))
    assert (one.seed, points(one)) == ("s1", list(range(2, 8)))  # The first answer was written over.
    assert "The seed's cell now says “fun”, which was taken for practice." in one.remarks


def test_a_students_known_id_settles_which_seed_is_theirs():
    content = handed_in(run([*practice("problems"), *ONE_RIGHT]))
    assert (marked(content).seed, marked(content, own_ids={"s1"}).seed) == ("fun", "s1")


def test_a_declared_assignment_decides_the_set_and_the_problems():
    content = handed_in(
        run([*homework("hives", "s1", right_answers("hives", "s1")), SEED, f"problems[0].check({X2})"])
    )
    one = marked(content, topic="orchard", problems=(1, 3, 7))
    assert (one.topic, [each.number for each in one.marks], one.score) == ("orchard", [1, 3, 7], 1)
    other = marked(notebook("s1"), topic="hives")
    assert (other.marks, other.remarks[0].startswith("Another lesson")) == ([], True)
    with pytest.raises(ValueError, match="problems 1 to 7, but no problem 8"):
        Assignment("orchard", (8,), Catalogue.named())


def test_a_friends_answers_are_marked_under_the_typed_seed():
    assert not problem_set("orchard", "s2")[1].check(RIGHT[2]).correct, "The two seeds must differ."
    cells = run(homework("orchard", "s1", {1: f"float({X2})", 2: RIGHT[2]}))
    cells[0]["source"] = SEED.replace("s1", "s2")
    one = marked(handed_in(cells))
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
        ["problems[0].check(exercises.problem_set('orchard', 's1')[0].answer)"],
    ],
)
def test_reading_the_answer_earns_nothing(sources):
    one = after(*sources, f"problems[2].check({LETTER})")
    assert (points(one), one.remarks) == ([3], ["Used .answer, which earns nothing: problem 1."])


@pytest.mark.parametrize(
    "source",
    [
        "for p in problems:\n    print(p.check(p.answer))",
        "k = 0\nfor k in range(7):\n    print(problems[k].check(problems[k].answer))",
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
    assert marked(handed_in(cells)).remarks == ["Used .answer, which earns nothing: problem 1."]


def test_another_seeds_answers_and_a_solution_cost_nothing():
    one = after(
        "exercises.problem_set('orchard', 5)[0].answer", "problems[0].solution()", f"problems[0].check({X2})"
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
        ["me = 's1'", "problems = exercises.problem_set('orchard', me)"],
        ["problems = exercises.problem_set('orchard', seed='S1'.lower())"],
        ["problems = exercises.problem_set(seed=' s1 ', topic='orchard')"],
    ],
)
def test_the_seed_is_found_however_it_was_given(sources):
    cells = run([*sources, f"problems[0].check({X2})"])
    assert marked(handed_in(cells)).seed == marked(handed_in(cells[-1:])).seed == "s1"
    assert marked(handed_in(cells)).score == 1


def test_a_seed_without_quotes_is_not_guessed_at():
    one = unrun("problems = exercises.problem_set('orchard', seed=s1)", f"problems[0].check({X2})")
    assert (one.marks, "seed could not be read" in one.remarks[0]) == ([], True)


@pytest.mark.parametrize("seed", ["your ID", 1])
def test_an_unchanged_seed_is_named(seed):
    assert "Unchanged seed" in marked(handed_in(run(homework("orchard", seed, {1: 1})))).remarks[0]


def test_a_notebook_as_a_browser_may_save_it():
    sources = [
        "%pip install -q fourfold\nawait asyncio.sleep(0)\nproblems[0]?\n" + SEED,
        f"problems[0].check(\r\n{X2})",
    ]
    cells = [{"cell_type": "code", "source": source, "outputs": None} for source in sources]
    text = json.dumps({"cells": [None, *cells]})
    for encoding in ("utf-8", "utf-8-sig", "utf-16"):
        assert points(marked(text.encode(encoding), "homework.ipynb.json")) == [1]


def test_taking_answer_for_a_method_costs_nothing():
    one = unrun(SEED, f"problems[0].answer({X2})", f"problems[0].answer = {X2}", f"problems[0].check({X2})")
    assert points(one) == [1]


def test_a_fault_in_the_marking_is_reported_for_that_file(monkeypatch):
    monkeypatch.setattr("fourfold.instructor.homework.marking.works_in", lambda *_: 1 / 0)
    assert "ZeroDivisionError" in unrun(SEED).remarks[0]


@pytest.mark.parametrize(
    ("sources", "given"),
    [
        (["x = y = 3", "z = y + 1", "problems[0].check(z)"], 4),
        (["k = -7", "problems[k].check(4)"], 4),
        (["x = 3", "if a:\n    print(x)", "x.hex()", "problems[0].check(x)"], 3),
        (["x = 3", "t = [1]", "t[0] = 2", "problems[0].check(x)"], 3),
        (["x = 3", "t = [1]", "x.hex()", "print(t[0], np.sum(t))", "problems[0].check(t)"], [1]),
        (["if a:\n    pass\nelse:\n    problems[0].check(4)"], 4),
        (["for k in a:\n    pass\nelse:\n    problems[0].check(4)"], 4),
        (
            [
                "problems[0].check(4)",
                "problems[0].check()",
                "problems[7].check(5)",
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


UNKNOWN_SET = "Unknown set, which was not marked: “logic”. It is not in the course's problems folder."


@pytest.mark.parametrize(("what", "remarks"), [("logic problem 1", [UNKNOWN_SET]), ("orchard problem 8", [])])
def test_a_receipt_for_an_unknown_set_or_for_no_such_problem_earns_nothing(what, remarks):
    receipt = {"text": f'Recorded for {what}, seed "s2": {X2}'}
    cell = {"cell_type": "code", "source": "problems[0].check(f())", "outputs": [receipt]}
    one = marked(handed_in([*run([SEED]), cell, *run(["problems.summary()"])]))
    assert (one.score, one.remarks) == (0, ["Answer could not be read: problem 1.", *remarks])


def test_a_notebook_with_only_an_unknown_set_is_told_so():
    cell = {"cell_type": "code", "outputs": [{"text": f'Recorded for logic problem 1, seed "s2": {X2}'}]}
    assert marked(handed_in([cell])).remarks == [UNKNOWN_SET]
    assert unrun("problems = problem_set('logic')").remarks == [UNKNOWN_SET]


def test_a_loop_whose_output_was_not_saved_leaves_only_the_unanswered_problems_unread():
    loop = "for p, given in zip(problems, mine):\n    p.check(given)"
    one = unrun(SEED, f"problems[0].check({X2})", loop, f"problems[2].check({LETTER})", "problems.summary()")
    assert points(one) == [1, 3]
    assert one.remarks == ["Answer could not be read: problems 2, 4, 5, 6, 7."]


@pytest.mark.parametrize(
    "source", ["other.check(1)", "for p in problems:\n    print(p.check(None if p.number > 1 else 1))"]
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
        for topic, (seed, work) in (("orchard", homework_set), ("hives", practice_set))
    ]
    for one in (unrun(*cells), unrun(*reversed(cells))):
        assert one.topic == "orchard"
        assert ("Also answers another problem set (Hives" in str(one.remarks)) == ("check" in cells[1])


@pytest.mark.parametrize(("arguments", "seed"), [("", "0"), (", 7", "7"), (", 7.0", ""), (", **mine", "0")])
def test_a_seed_is_read_as_problem_set_reads_it(arguments, seed):
    one = unrun(f"problems = problem_set('orchard'{arguments})")
    assert (one.topic, one.seed) == ("orchard", seed)


@pytest.mark.parametrize("call", ["problem_set(topic)", "other_set('orchard')"])
def test_a_set_whose_topic_cannot_be_read_is_unrelated(call):
    assert unrun(f"problems = {call}").remarks[0].startswith("Unrelated")


def test_if_the_typed_seed_is_unchanged_the_last_that_the_checks_ran_under_counts():
    cells = run([SEED.replace("s1", "s2"), "problems[1].check(1)", SEED, f"problems[0].check({X2})"])
    cells[0]["source"] = cells[2]["source"] = SEED.replace("s1", "your ID")
    one = marked(handed_in(cells))
    assert (one.seed, points(one)) == ("s1", [1])


def test_remarks_name_only_problems_that_were_marked():
    one = marked(handed_in(run([SEED, "for p in problems:\n    p.solution()"])), problems=(1, 2, 3, 4, 5, 6))
    assert one.remarks[0] == "Opened the solution, which cost no marks: problems 1, 2, 3, 4, 5, 6."


def test_code_that_is_nested_too_deeply_is_called_damaged():
    assert "nested too deeply" in unrun(SEED, "x = " + "+".join("1" * sys.getrecursionlimit())).remarks[0]


@pytest.mark.slow
def test_a_notebook_run_by_a_real_kernel():
    answers = {
        **right_answers("orchard", "Zoë"),
        2: f"np.float64({right_answers('orchard', 'Zoë')[2]})",
        6: "5, 12",
    }
    sources = ["import numpy as np\nfrom fourfold import exercises", *homework("orchard", "Zoë", answers)]
    fresh = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source) for source in sources])
    one = marked(nbformat.writes(NotebookClient(fresh).execute()).encode())
    assert (one.seed, points(one)) == ("Zoë", [1, 2, 3, 4, 5, 7])
