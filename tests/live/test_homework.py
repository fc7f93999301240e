"""The kernel's half of the answer boxes, and that the marker reads what it leaves."""

import io
import json
import random
import sys

import pytest
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from fourfold import exercises
from fourfold.exercises.sets.outputs import HOMEWORK
from fourfold.instructor.homework.assignment import Assignment
from fourfold.instructor.homework.handins import HandIn
from fourfold.instructor.homework.marking import mark
from fourfold.jupyter.live import autorun, homework
from fourfold.jupyter.live.cells import CodeCell
from tests.homework.students import saved

METADATA = {"fourfold": {"problems": {"mcnemar": ["statistic"]}}}
# McNemar's X² is (b − c)² / (b + c), and s1234's table has 19 and 9 discordant pairs.
SEED, RIGHT = "s1234", 100 / 28


class Notebook:
    """One problem with a box, and a cell that answers it in code. It plays the extension's part."""

    def __init__(self, shell, replies, check_is_above=False):
        self.shell, self.replies, self.seed, self.code, self.count = shell, replies, SEED, None, 0
        self.box = {"answer": "", "from_code": [], "show_solution": False}
        middle = ["check", "box"] if check_is_above else ["box", "check"]
        self.cells = {name: {"cell_type": "code"} for name in ("id", *middle, "summary")}

    def source(self, name):
        return {
            "id": f'problems = exercises.problem_set("mcnemar", seed="{self.seed}")\nproblems.ask_id()',
            "box": 'problems["statistic"].ask(answer={answer!r}, from_code={from_code})'.format(**self.box),
            "check": f"problems[0].check({self.code})",
            "summary": "problems.summary()",
        }[name]

    def run(self, *names):
        for name in names:
            *first, last = self.source(name).splitlines()
            self.shell.ex("\n".join(first))
            self.count += 1
            self.show(name, self.shell.display_formatter.format(self.shell.ev(last))[0], self.count)

    def show(self, name, data, count=None):
        if self.cells[name].get("outputs") != [{"data": data}] or count:
            self.cells[name] |= {"outputs": [{"data": data}], "execution_count": count}

    def request(self, **changes):
        return {
            "name": "problems",
            "topic": "mcnemar",
            "seed": self.seed,
            "boxes": {"statistic": self.box},
            "saved": [output["data"]["text/plain"] for output in self.cells["check"].get("outputs", [])],
        } | changes

    def refresh(self):
        homework.refresh(json.dumps([self.request()]))
        (reply,) = json.loads(json.dumps(self.replies[-1]))["sets"]
        self.box = reply["boxes"]["statistic"]
        self.show("id", reply["id"])
        self.show("box", reply["problems"]["statistic"])
        self.show("summary", reply["summary"])

    def restart(self):
        self.shell.reset()
        self.shell.user_ns["exercises"], self.count = exercises, 0

    def clear(self):
        self.cells = {name: {"cell_type": "code"} for name in self.cells}

    def shown(self, name):
        return self.cells[name]["outputs"][0]["data"]

    def marked(self):
        content = saved([cell | {"source": self.source(name)} for name, cell in self.cells.items()], METADATA)
        one = mark(HandIn("a.ipynb", lambda: io.BytesIO(content)), Assignment())
        return one.seed, one.marks[0].given, [x for x in one.remarks if "earlier version" not in x]


@pytest.fixture
def shell():
    shell = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))
    yield shell
    shell.reset()


@pytest.fixture
def notebook(shell, monkeypatch):
    replies = []
    monkeypatch.setattr(homework, "reply", replies.append)

    def opened(**options):
        made = Notebook(shell, replies, **options)
        made.restart()
        return made

    return opened


def a_sitting(notebook, dice):
    """Acts at random, and gives after each act the answer that the student last meant, and the act."""
    meant, values = None, iter([*dice.sample([RIGHT, *range(10, 16)], 7), *range(20, 40)])
    notebook.refresh()
    for _ in range(10):
        act = dice.choice(
            ["type", "compute", "edit, run all", "empty", "run all", "restart", "clear", "new ID"]
        )
        if act == "type":
            meant = notebook.box["answer"] = dice.choice([str(next(values)), *notebook.box["from_code"]])
        elif act == "empty":
            meant, notebook.box["answer"] = None, ""
        elif act in ("compute", "edit, run all"):
            meant = dice.choice([str, float])(next(values))
            notebook.code = repr(meant)
        elif act == "new ID":
            notebook.seed = "s1" if notebook.seed == SEED else SEED
        elif act == "restart":
            notebook.restart()
        if act == "clear":
            notebook.clear()
        else:
            notebook.run(*(["check"] if act == "compute" else notebook.cells if "run all" in act else []))
            notebook.refresh()
        yield meant, act


@pytest.mark.parametrize("check_is_above", [False, True])
def test_the_box_the_summary_and_the_marker_all_keep_the_last_answer_that_was_given(notebook, check_is_above):
    for sitting in range(15):
        open_one, acts = notebook(check_is_above=check_is_above), []
        for meant, act in a_sitting(open_one, random.Random(sitting)):
            acts.append(act)
            seed, given, remarks = open_one.marked()
            assert (seed, given, open_one.box["answer"] or None) == (open_one.seed, meant, meant), acts
            assert [x for x in remarks if not x.startswith("No answers")] == [], acts
            if act != "clear":
                is_right = seed == SEED and meant in (RIGHT, str(RIGHT))
                assert ("Right: problem 1." in open_one.shown("summary")["text/plain"]) == is_right, acts


def test_a_check_that_the_box_has_replaced_says_so_and_records_nothing(notebook):
    one = notebook()
    one.code = RIGHT
    one.refresh()
    one.run("check")
    one.refresh()
    one.box["answer"] = "7"
    one.refresh()
    one.run("check")
    text = one.shown("check")["text/plain"]
    assert text.startswith("Not counted.") and "Recorded" not in text


@pytest.mark.parametrize(("order", "last"), [(("box", "check"), 7), (("check", "box"), "3.57")])
def test_without_the_extension_the_cell_that_ran_last_counts(notebook, order, last):
    one = notebook()
    one.code, one.box["answer"] = 7, "3.57"
    one.run("id", *order, "summary")
    assert one.marked()[1] == last
    assert one.shown("summary")["text/plain"].endswith(f": {json.dumps(last)}")


def test_an_answer_that_was_saved_before_it_was_judged_counts_with_a_remark(notebook):
    one = notebook()
    one.box["answer"] = "3.57"
    one.refresh()
    one.box["answer"] = "7"
    remark = "Marked as typed, since its box was changed after the last check: problem 1."
    assert one.marked() == (SEED, "7", [remark])


def test_an_answer_that_is_typed_stands_even_if_code_once_gave_it_too(notebook):
    one = notebook()
    one.refresh()
    for one.code in ("'7'", "'8'"):
        one.run("check")
        one.refresh()
    one.box["answer"] = "7"
    one.run(*one.cells)
    one.refresh()
    assert (one.box["answer"], one.marked()) == ("7", (SEED, "7", []))


def test_two_checks_that_are_both_run_again_leave_the_later_answer(notebook, shell):
    one = notebook()
    one.refresh()
    for batch in ([5], [3.57], [3.57, 5]):
        for answer in batch:
            shell.ex(f"problems[0].check({answer})")
        one.refresh()
    assert one.box["answer"] == 3.57
    shell.ex("problems[0].check(5)")
    one.refresh()
    assert one.box["answer"] == 5


def test_an_empty_box_takes_back_no_check_even_one_that_the_code_does_not_show(notebook):
    one = notebook(check_is_above=True)
    one.source = lambda name, usual=one.source: usual(name).replace("problems[0]", "globals()['problems'][0]")
    one.code = 3.57
    one.run("id", "check", "box")
    assert one.marked()[1] == 3.57


def test_an_old_summary_does_not_outrank_the_box(notebook):
    one = notebook()
    del one.cells["check"]
    one.box["answer"] = "3.57"
    one.run(*one.cells)
    one.restart()
    one.box["answer"] = "7"
    one.run("id", "box")
    assert one.marked()[1] == "7"


@pytest.mark.parametrize("is_run", [False, True])
def test_an_emptied_box_takes_its_answer_back(notebook, is_run):
    one = notebook()
    del one.cells["check"]
    one.box["answer"] = "3.57"
    one.run(*one.cells)
    one.box["answer"] = ""
    one.run(*["box"] * is_run)
    assert one.marked()[1] is None and ("✓" in one.shown("box")["text/plain"]) != is_run


def test_an_answer_from_code_in_another_program_reaches_the_box_and_the_summary(notebook):
    one = notebook()
    one.code = "round(100 / 28, 2)"
    one.run(*one.cells)
    one.restart()
    one.refresh()
    assert one.box["answer"] == 3.57 and "Right: problem 1." in one.shown("summary")["text/plain"]
    one.box["answer"] = ""
    one.restart()
    one.refresh()
    assert one.marked()[1:] == (None, ["No answers: the notebook may not have been saved."])


def test_a_long_text_or_an_edited_check_brings_no_false_remark(notebook):
    one = notebook()
    one.refresh()
    one.code = 7
    one.run("check")
    one.refresh()
    one.code = 8
    for one.box["answer"], remarks in (("3.57", []), ("x" * 400, ["Answer could not be read: problem 1."])):
        one.refresh()
        assert one.marked()[2] == remarks


def test_a_box_keeps_to_its_set_when_the_student_takes_the_sets_name():
    sources = [
        f'problems = exercises.problem_set("mcnemar", seed="{SEED}")\nproblems.ask_id()',
        "problems = [1, 2]",
        'problems["statistic"].ask(answer="3.57", show_solution=True)',
    ]
    content = saved([{"cell_type": "code", "source": source} for source in sources], METADATA)
    one = mark(HandIn("a.ipynb", lambda: io.BytesIO(content)), Assignment())
    assert one.score == 1 and "Opened the solution, which cost no marks: problem 1." in one.remarks


def test_a_solution_is_in_the_file_only_once_it_is_opened(notebook):
    one = notebook()
    one.refresh()
    assert "3.571" not in json.dumps(one.cells)
    one.box["show_solution"] = True
    one.refresh()
    assert all("3.571" in str(form) for form in one.shown("box").values())


def test_the_sets_name_follows_the_id_unless_the_student_has_taken_it(notebook, shell):
    one = notebook()
    one.run("id")
    one.seed = "s1"
    one.refresh()
    assert shell.user_ns["problems"][0].prompt == exercises.problem_set("mcnemar", "s1")[0].prompt
    for own in (exercises.problem_set("mcnemar", "practice"), [1, 2]):
        shell.user_ns["problems"] = own
        one.refresh()
        assert shell.user_ns["problems"] is own and one.shown("box")[HOMEWORK]["seed"] == "s1"


def test_an_id_that_is_entered_while_the_lesson_goes_live_is_not_undone(notebook, shell, monkeypatch):
    one = notebook()
    one.seed = "your ID"
    cells = [CodeCell(0, "from fourfold import exercises"), CodeCell(1, one.source("id"))]
    assert cells[1].shipped
    monkeypatch.setattr(sys, "path", sys.path[:])
    monkeypatch.setitem(shell.events.callbacks, "pre_run_cell", [])
    monkeypatch.setattr(autorun, "_runs", {"opening": (run := autorun.AutoRun(shell, cells, []))})
    one.seed = SEED
    one.refresh()
    while run.unfinished:
        run.advance(near=0)
    assert shell.user_ns["problems"][0].answer == pytest.approx(RIGHT)


def test_a_set_or_a_problem_that_is_unknown_is_named_and_stops_no_other(notebook):
    one = notebook()
    requests = [one.request(topic="../sheep"), one.request(boxes={"gone": one.box, "statistic": one.box})]
    homework.refresh(json.dumps(requests))
    unknown, known = one.replies[-1]["sets"]
    assert "'../sheep'" in unknown["error"] and "FOURFOLD_COURSE" in unknown["error"]
    assert "no problem gone" in known["problems"]["gone"]["text/plain"]
    assert list(known["boxes"]) == ["statistic"]
