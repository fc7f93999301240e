"""Which cells run when a lesson opens, and what they leave behind."""

import json
import sys

import pytest
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from fourfold import exercises
from fourfold.data.lessons import NOTEBOOKS
from fourfold.jupyter import course
from fourfold.jupyter.live import autorun, import_path, shipped
from tests.promises.observe import recorded

IMPORTS = "from fourfold import Table, exercises, explore"
TABLE = "table = Table([[3, 1], [1, 3]])\ndef total():\n    return table.counts.sum()"
SEEDED = 'problems = exercises.problem_set("mcnemar", seed="your ID")'
LESSON = [IMPORTS, TABLE, "explore.mcnemar(table)", "explore.sampling()", SEEDED, "problems[0].check(None)"]
BY_HAND = "picture = open('picture.png', 'w')"


@pytest.fixture
def small_course(monkeypatch):
    cells = [{"cell_type": "code", "source": [source], "metadata": {}} for source in LESSON]
    cells.append({"cell_type": "code", "source": [BY_HAND], "metadata": {"tags": [shipped.BY_HAND]}})
    monkeypatch.setattr(course, "original", lambda name: json.dumps({"cells": cells}))
    shipped._fingerprints.cache_clear()
    yield
    shipped._fingerprints.cache_clear()


@pytest.fixture
def shell(small_course, monkeypatch):
    shell = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))
    monkeypatch.setattr(sys, "path", ["", *sys.path])
    monkeypatch.setattr(import_path, "_hidden", [])
    monkeypatch.setitem(shell.events.callbacks, "pre_run_cell", [])
    yield shell
    shell.reset()


@pytest.fixture
def open_lesson(shell, monkeypatch):
    """Play the browser's part, and give the places of the explorers in the order that they arrive."""
    replies, display = [], autorun.display

    def catch(value, **options):
        if isinstance(value, dict):
            replies.append(value[autorun.REPLY])
        else:
            display(value, **options)

    def play(sources, near=0, steps=100):
        autorun.begin(json.dumps([{"place": k, "source": source} for k, source in enumerate(sources)]))
        while replies[-1].get("more") and (steps := steps - 1) >= 0:
            autorun.step(json.dumps({"run": replies[-1]["run"], "near": near}))
        return [ready["place"] for reply in replies for ready in reply.get("ready", [])]

    monkeypatch.setattr(autorun, "display", catch)
    return play


def test_every_cell_of_this_course_and_of_each_release_is_shipped():
    for name in NOTEBOOKS:
        for cell in json.loads(course.original(name))["cells"]:
            if cell["cell_type"] == "code":
                by_hand = shipped.BY_HAND in cell["metadata"].get("tags", ())
                source = "".join(cell["source"])
                assert shipped.is_shipped(source) != by_hand
                assert shipped.is_shipped(source.replace('seed="your ID"', 'seed="s123"')) != by_hand
    assert all(shipped.is_shipped(source) for *_, cells in recorded("cells") for source in cells)


@pytest.mark.parametrize(
    ("seed", "allowed"),
    [
        ('"s12, é)"', True),
        ("'s12'", True),
        ("20240117", True),
        ("my_id", False),
        ('f"{print(1)}"', False),
        ('"a" + input()', False),
        ('"a", x=print(1)', False),
        ('"a"); print("b"', False),
        ('"a\\"); print(1) #"', False),
        ('"a\rprint(1)#"', False),
        ('"""a"""', False),
        ('"\0"', False),
    ],
)
def test_only_a_plain_literal_may_replace_the_seed(small_course, seed, allowed):
    assert shipped.is_shipped(SEEDED.replace('"your ID"', seed)) == allowed


@pytest.mark.parametrize(
    "source", [f"{IMPORTS}  # Mine.", f"{IMPORTS}\nx = 1", f"%%sh\n{IMPORTS}", BY_HAND, ""]
)
def test_any_other_change_is_an_edit(small_course, source):
    assert not shipped.is_shipped(source)


def test_explorers_that_stand_alone_come_first_and_the_nearest_of_them(open_lesson, shell):
    assert open_lesson([*LESSON, "explore.sampling()"], near=6) == [6, 3, 2]
    assert shell.user_ns["total"]() == 8
    assert shell.user_ns["problems"][0].prompt == exercises.problem_set("mcnemar", seed="your ID")[0].prompt


def test_an_explorer_that_depends_on_an_edited_cell_stays_as_saved(open_lesson, shell):
    edited = "table = Table([[5, 5], [5, 5]])"
    assert open_lesson([*LESSON[:2], edited, *LESSON[2:], "total = 3", "%%sh\n(("]) == [4]
    assert "table" not in shell.user_ns
    assert callable(shell.user_ns["total"])  # No later cell needed it, so it stays the lesson's.


def test_what_the_user_has_defined_is_neither_used_nor_changed(open_lesson, shell):
    shell.run_cell("table = 'mine'\ndef Table(counts): raise SystemExit")
    assert open_lesson(LESSON) == [3, 2]
    assert shell.user_ns["table"] == "mine"
    assert "problems" in shell.user_ns


def test_a_cell_run_at_once_finds_the_lessons_names_and_its_own_folder(open_lesson, shell):
    open_lesson(LESSON, steps=0)
    shell.run_cell(f"{import_path.MARK}pass")
    assert "" not in sys.path and "total" not in shell.user_ns
    assert shell.run_cell("table = Table([[1, 1], [1, 1]]); total()").result == 4
    assert sys.path[0] == ""
