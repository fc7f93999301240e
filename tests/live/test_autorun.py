"""Which cells run when a lesson opens, and what they leave behind."""

import json
import os
import subprocess
import sys
from unittest.mock import patch

import nbformat
import pytest
from IPython.core.interactiveshell import InteractiveShell
from ipywidgets import IntSlider
from nbformat.v4 import new_code_cell, new_notebook, new_output
from traitlets.config import Config

from fourfold import exercises
from fourfold.courses.course import Course, our_course
from fourfold.jupyter.live import autorun, import_path, offers, shipped
from tests.drivers.course import NOTEBOOK_NAMES
from tests.drivers.lab import plant
from tests.drivers.own_course import files_in, outline
from tests.promises.observe import recorded

IMPORTS = "from fourfold import Table, exercises, explore"
TABLE = "table = Table([[3, 1], [1, 3]])\ndef total():\n    return table.counts.sum()"
SEEDED = 'problems = exercises.problem_set("mcnemar", seed="your ID")'
LESSON = [IMPORTS, TABLE, "explore.mcnemar(table)", "explore.sampling()", SEEDED, "problems[0].check(None)"]
WRITES_A_FILE = "picture = open('picture.png', 'w')"
READ = Course.read
PROSE = "print('Only an example, in the text.')"
# To the kernel this is an explorer, and it is much quicker to build than a real one.
SLIDER = "from ipywidgets import IntSlider as explore\nexplore(7)"


@pytest.fixture
def ship(monkeypatch):
    """Make the course out of these cells, and one that is to be run by hand."""

    def replace_course(sources):
        cells = [{"cell_type": "code", "source": [source], "metadata": {}} for source in sources]
        cells.append(
            {"cell_type": "code", "source": [WRITES_A_FILE], "metadata": {"tags": [shipped.NO_AUTORUN_TAG]}}
        )
        cells.append({"cell_type": "markdown", "source": [PROSE], "metadata": {}})
        ours = json.dumps({"cells": cells})
        monkeypatch.setattr(
            Course, "read", lambda course, name: READ(course, name) if course.folder else ours
        )
        shipped._ours.cache_clear()
        return sources

    yield replace_course
    shipped._ours.cache_clear()


@pytest.fixture
def small_course(ship):
    ship(LESSON)


@pytest.fixture
def shell(small_course, monkeypatch):
    shell = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))
    monkeypatch.setattr(sys, "path", ["", *sys.path])
    monkeypatch.setattr(import_path, "_hidden", [])
    monkeypatch.setitem(shell.events.callbacks, "pre_run_cell", [])
    yield shell
    shell.reset()


@pytest.fixture
def replies(monkeypatch):
    """What the kernel has told the browser."""
    replies = []
    monkeypatch.setattr(autorun, "reply", replies.append)
    monkeypatch.setattr(offers, "reply", replies.append)
    monkeypatch.setattr(autorun, "_runs", {})
    return replies


@pytest.fixture
def open_lesson(shell, replies):
    """Play the browser's part, and give the places of the explorers in the order that they arrive."""

    def play(sources, near=0, steps=100, **saved):
        cells = [{"place": k, "source": source, **saved} for k, source in enumerate(sources)]
        autorun.begin(json.dumps(cells))
        while replies[-1].get("more") and (steps := steps - 1) >= 0:
            autorun.step(json.dumps({"run": replies[-1]["run"], "near": near}))
        return [ready["place"] for reply in replies for ready in reply.get("ready", [])]

    return play


def test_every_cell_of_this_course_and_of_each_release_is_shipped():
    for name in NOTEBOOK_NAMES:
        for cell in json.loads(our_course().read(name))["cells"]:
            if cell["cell_type"] == "code":
                is_tagged = shipped.NO_AUTORUN_TAG in cell["metadata"].get("tags", ())
                source = "".join(cell["source"])
                assert shipped.is_shipped(source) != is_tagged
                assert shipped.is_shipped(source.replace('seed="your ID"', 'seed="s123"')) != is_tagged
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
    "source", [f"{IMPORTS}  # Mine.", f"{IMPORTS}\nx = 1", f"%%sh\n{IMPORTS}", WRITES_A_FILE, PROSE, ""]
)
def test_any_other_change_is_an_edit(small_course, source):
    assert not shipped.is_shipped(source)


@pytest.mark.parametrize(
    "source",
    [
        "stats.fisher_exact(table, seed=1)",
        "problem_set('mcnemar'); stats.fisher_exact(table, seed=1)",
        "exercises.problem_set('mcnemar', other=1)  # Or seed=1, say.",
        "print('(seed=1)'); exercises.problem_set('mcnemar', seed=1)",
        "exercises.problem_set('mcnemar', seed=1) +",
    ],
)
def test_a_seed_of_anything_but_the_problem_set_is_part_of_the_cell(ship, source):
    ship([source])
    assert shipped.is_shipped(source)
    assert not shipped.is_shipped(source.replace("=1", "=0", 1))
    assert not shipped.is_shipped(source.replace("=1", "=2"))


def test_blank_space_at_the_end_is_no_edit_and_broken_text_is_no_error(small_course):
    assert shipped.is_shipped(f"{IMPORTS} \n\n")
    assert not shipped.is_shipped(f"{IMPORTS}\ud800")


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


@pytest.mark.parametrize(
    ("trusted", "is_alive", "runs"),
    [(True, True, False), (False, True, True), (True, False, True), (False, False, True)],
)
def test_an_explorer_is_left_alone_only_if_its_widget_lives_and_the_browser_will_show_it(
    ship, open_lesson, replies, trusted, is_alive, runs
):
    widget = IntSlider().model_id if is_alive else "from-another-kernel"
    assert open_lesson(ship([SLIDER]), widget=widget, trusted=trusted) == ([0] if runs else [])
    assert replies[0]["dead"] == ([] if is_alive else [0])
    assert ("run" in replies[0]) == runs


def test_a_cell_is_untrusted_unless_the_browser_says_otherwise(ship, open_lesson):
    assert open_lesson(ship([SLIDER]), widget=IntSlider().model_id) == [0]


def test_trust_does_not_make_an_edited_cell_run(open_lesson, shell, replies):
    assert open_lesson(["mine = 1", f"{SLIDER}  # Mine."], trusted=True) == []
    assert replies == [{"dead": []}]
    assert "mine" not in shell.user_ns and "" in sys.path


def test_a_lesson_without_explorers_still_gets_its_names(ship, open_lesson, shell):
    assert open_lesson([*ship(["a = 1", "b = a + 1\nb"]), "c = 3"]) == []
    assert (shell.user_ns["b"], "c" in shell.user_ns) == (2, False)


def test_a_cell_that_only_shows_something_is_not_run(ship, open_lesson, shell):
    open_lesson(ship(["seen = []", "seen.append('shown')", SLIDER]))
    assert shell.user_ns["seen"] == []


def test_only_explorers_show_anything_and_what_they_print_comes_first(ship, open_lesson, replies, capsys):
    unseen = "from ipywidgets import IntSlider\nprint('Unseen')\ndisplay(IntSlider())"
    no_widget = "explore = str\nexplore(7)"
    displayed = "slider = explore(7)\ndisplay(slider)"
    assert open_lesson(ship([unseen, no_widget, SLIDER, f"print('Drag')\n{SLIDER}", displayed])) == [2, 3, 4]
    quiet, printing, by_display = (ready["outputs"] for reply in replies for ready in reply.get("ready", []))
    assert [output["output_type"] for output in quiet + by_display] == ["display_data"] * 2
    assert printing[0] == {"output_type": "stream", "name": "stdout", "text": "Drag\n"}
    assert autorun.WIDGET in printing[1]["data"]
    assert capsys.readouterr().out == ""


def test_a_cell_that_fails_leaves_no_stale_value_and_stops_no_other(ship, open_lesson, shell, caplog):
    caplog.set_level("DEBUG", "fourfold")
    assert open_lesson(ship(["n = 1", "n = 1 / 0", "twice = 2 * n", SLIDER])) == [3]
    assert not {"n", "twice"} & set(shell.user_ns)
    assert "Cell 1 was left as saved" in caplog.text and "ZeroDivisionError" in caplog.text


def test_an_edit_withholds_only_the_values_that_a_later_shipped_cell_reads(ship, open_lesson, shell):
    first, last = ship(["import math\nn = 1\nm = n", "root = math.sqrt(4)"])
    open_lesson([first, "math.tau = n = m = 0", last, "print(m)"])
    assert [shell.user_ns[name] for name in ("n", "m", "root")] == [1, 1, 2]


def test_the_lesson_keeps_its_own_value_for_a_name_that_the_user_has_too(ship, open_lesson, shell):
    shell.run_cell("n = other = 'mine'")
    open_lesson(ship(["n = 2", "twice = 2 * n", "borrowed = other"]))
    assert [shell.user_ns.get(name) for name in ("n", "twice", "borrowed")] == ["mine", 4, None]


def test_ipythons_own_names_are_not_taken_for_the_users(ship, open_lesson, shell):
    shell.user_ns["__warningregistry__"] = {}
    open_lesson(ship(["history = In", "registry = __warningregistry__"]))
    assert {"history", "registry"} <= set(shell.user_ns)


def test_a_finished_run_leaves_nothing_behind(ship, open_lesson, shell, replies):
    open_lesson(ship(["a = 1", "b = 2"]))
    assert [reply["more"] for reply in replies] == [True, True, False]
    assert not autorun._runs
    assert shell.events.callbacks["pre_run_cell"] == [import_path._restore]


def test_after_an_interrupt_the_rest_never_runs_over_the_users_work(ship, open_lesson, shell, replies):
    open_lesson(ship(["stop = 1\nraise KeyboardInterrupt", "n = 'the lesson'"]), steps=0)
    shell.run_cell("n = 'mine'")
    shell.run_cell("pass")
    autorun.step(json.dumps({"run": replies[0]["run"], "near": 0}))
    assert (shell.user_ns["n"], replies[-1]["more"]) == ("mine", False)


def test_the_lessons_figures_are_closed_and_the_users_stay_open(ship, open_lesson, shell):
    from matplotlib import pyplot

    mine, before = pyplot.figure(), pyplot.get_fignums()
    open_lesson(ship(["from matplotlib import pyplot\nfigure = pyplot.figure()"]))
    after = pyplot.get_fignums()
    pyplot.close(mine)
    assert "figure" in shell.user_ns and after == before


def test_the_folder_stays_off_the_path_while_the_users_first_cell_waits_for_the_lesson(
    ship, open_lesson, shell
):
    import_path.load_ipython_extension(shell)
    open_lesson(ship(["import sys\npath = list(sys.path)"]), steps=0)
    assert shell.run_cell("'' in path, '' in sys.path").result == (False, True)


def test_every_way_to_the_folder_is_hidden_and_comes_back_in_its_place(shell, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    others = list(filter(os.path.isabs, sys.path))
    sys.path[:] = path = ["", others[0], str(tmp_path), "lib", *others[1:], f"{tmp_path}{os.sep}."]
    import_path.hide(shell)
    assert sys.path == others
    shell.run_cell("pass")
    assert sys.path == path


@pytest.mark.parametrize(
    ("names", "place"), [(["lib", "site-packages", "dist-packages"], 1), (["lib", "other"], 0)]
)
def test_a_guarded_kernel_gains_its_folder_just_ahead_of_the_installed_packages(
    shell, tmp_path, names, place
):
    sys.path[:] = path = [str(tmp_path / name) for name in names]
    import_path.load_ipython_extension(shell)
    assert sys.path == path
    shell.run_cell("pass")
    assert sys.path == [*path[:place], "", *path[place:]]


def test_a_matplotlibrc_beside_the_notebook_is_not_read(tmp_path):
    (tmp_path / "matplotlibrc").write_text("lines.linewidth: 17")
    kernel = """
from IPython.core.interactiveshell import InteractiveShell
from fourfold.jupyter.live.autorun import AutoRun

AutoRun(InteractiveShell.instance(), [], [])
import matplotlib, os
print(matplotlib.rcParams["lines.linewidth"] == 17, os.path.exists("matplotlibrc"))
"""
    environment = os.environ | {"IPYTHONDIR": str(tmp_path / "ipython")}
    printed = subprocess.check_output([sys.executable, "-c", kernel], cwd=tmp_path, env=environment)
    assert printed.split() == [b"False", b"True"]


@pytest.fixture
def lecture(tmp_path, monkeypatch):
    """Name a course whose one lesson has these cells. The kernel's folder is that course's too."""

    def write(*cells):
        (outline(tmp_path, ["sheep"]) / "notebooks").mkdir(exist_ok=True)
        cells = [new_code_cell(cell) if isinstance(cell, str) else cell for cell in cells]
        for cell in cells:
            if "IntSlider" in cell.source:
                cell.outputs = [new_output("display_data", {autorun.WIDGET: {}})]
        nbformat.write(new_notebook(cells=cells), tmp_path / "notebooks" / "sheep.ipynb")
        return [cell.source for cell in cells]

    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("FOURFOLD_COURSE", str(tmp_path))
    yield write
    shipped.reread_course()


def offered(replies):
    return {offer["place"]: (offer["run"], offer["reason"]) for offer in replies[-1].get("offers", [])}


@pytest.mark.parametrize(("variable", "advice"), [("", "with --course"), (".", "must be a full path")])
def test_a_course_that_only_lies_beside_a_notebook_is_not_trusted(
    lecture, open_lesson, shell, replies, monkeypatch, variable, advice
):
    sources = lecture("mine = 1", "explore.sampling(mine)")
    monkeypatch.setenv("FOURFOLD_COURSE", variable)
    assert open_lesson(sources, has_picture=True) == [] and "mine" not in shell.user_ns
    assert advice in offered(replies)[1][1]


def test_a_lecturers_cells_all_take_effect_but_for_answers_and_tagged_ones(lecture, open_lesson, shell):
    by_hand = new_code_cell("rows.__iadd__([3])", metadata={"tags": ["run-by-hand"]})
    own_widget = "ipywidgets.IntSlider(rows[0])"
    first = "%pwd\nimport ipywidgets\nrows = [2, 1]"
    assert open_lesson(
        lecture(first, "rows.sort()", by_hand, "rows.clear() or rows.check(1)", own_widget)
    ) == [4]
    assert shell.user_ns["rows"] == [1, 2]


def test_a_lecturers_edit_counts_in_the_same_kernel_and_a_students_does_not(lecture, open_lesson, shell):
    open_lesson(lecture("first = 1"))
    open_lesson([*lecture("second = 2"), "third = 3"])
    assert {"first", "second", "third"} & set(shell.user_ns) == {"first", "second"}


def test_a_damaged_course_leaves_our_lessons_live_and_is_named(lecture, open_lesson, replies, tmp_path):
    sources = lecture("explore.sampling()", "explore.mcnemar(alpha=0.1)")
    (tmp_path / "course.toml").write_text("title = 1")
    assert open_lesson(sources, has_picture=True) == [0]
    assert "course.toml, line 1" in offered(replies)[1][1]


@pytest.mark.parametrize(
    ("original", "now", "cause"),
    [
        ("n = 7", "n = 8", "is not as the course has it"),
        ("n = 7 / 0", None, "failed when the lesson opened, with ZeroDivisionError"),
        ("import beside\nn = 7", None, "No module named 'beside'"),
        ("n = 7", "%run beside.py", "is not as the course has it"),
        (new_code_cell("n = 7", metadata={"tags": ["run-by-hand"]}), None, "leaves for you to run"),
    ],
)
def test_a_picture_gets_its_cause_and_just_the_cells_that_it_needs(
    lecture, open_lesson, replies, tmp_path, original, now, cause
):
    (tmp_path / "beside.py").write_text("open('ran', 'w')")
    explorer = "from ipywidgets import IntSlider as explore\nexplore(twice + sum(k for k in [one]))"
    sources = lecture("one = 1", original, "for k in [1]: pass", "twice = 2 * n", explorer, "twice = 0")
    sources[1:3] = now or sources[1], "for k in [2]: pass"
    assert open_lesson(sources) == [] and not (tmp_path / "ran").exists()
    ((run, reason),) = offered(replies).values()
    assert run == [1, 3, 4] and cause in reason


def test_no_offer_is_made_for_a_live_explorer_or_for_a_name_that_no_cell_above_sets(open_lesson, replies):
    open_lesson([*LESSON, "help(explore)", "explore.mcnemar().figure"], has_picture=True)
    assert offered(replies) == {}
    cells = [{"place": k, "source": x} for k, x in enumerate(["a = 1", "b = a", "b + c", "c = 1"])]
    for name in "bcd":
        offers.for_missing_name(json.dumps({"name": name, "place": 2, "cells": cells}))
    assert [reply["offer"] and reply["offer"]["run"] for reply in replies[-3:]] == [[0, 1, 2], None, None]


@pytest.mark.parametrize(
    "source",
    [
        "import helper\nn = helper.n",
        "%run helper.py",
        "exec(open('helper.py').read())",
        "import sys; sys.path.insert(0, '../data')\nfrom shared import n",
    ],
)
def test_a_lecturers_cell_gets_the_courses_files_and_never_a_hand_ins(
    lecture, open_lesson, shell, tmp_path, monkeypatch, source
):
    sources = lecture(
        source, "import sys; sys.path.append('.')", "import beside", "open('mine', 'w').close()"
    )
    (tmp_path / "data").mkdir()
    for name in ("notebooks/helper.py", "data/shared.py"):
        (tmp_path / name).write_text("n = 7")
    plant(hand_ins := tmp_path / "marking" / "in", ["beside"])
    (hand_ins / "mine").write_text("My work")
    monkeypatch.chdir(hand_ins)
    with patch.dict(sys.modules):
        open_lesson(sources)
    assert shell.user_ns["n"] == 7 and all(map(os.path.isabs, sys.path))
    assert files_in(hand_ins).keys() == {"beside.py", "mine"} and (hand_ins / "mine").read_text() == "My work"


def test_a_file_that_the_reader_has_changed_is_neither_run_nor_passed_over(
    lecture, open_lesson, replies, tmp_path, monkeypatch
):
    sources = lecture("import helper", f"{SLIDER}.value and explore(helper.value)")
    (tmp_path / "notebooks/helper.py").write_text("value = 7")
    plant(tmp_path / "in", ["helper"])
    monkeypatch.chdir(tmp_path / "in")
    assert open_lesson(sources) == [] and not list(tmp_path.rglob("ran-*"))
    assert offered(replies)[1][0] == [0, 1] and "uses notebooks/helper.py" in offered(replies)[1][1]


@pytest.mark.parametrize("edited", [0, 1])
def test_an_explorer_waits_for_an_edited_cell_that_alters_its_data(lecture, open_lesson, replies, edited):
    sources = lecture("rows = [1, 2]", "rows.reverse()", SLIDER.replace("7", "rows[0]"))
    sources[edited] += "  # Mine"
    assert open_lesson(sources) == []
    assert offered(replies)[2][0] == [0, 1, 2]


def test_a_relative_path_loads_no_set_unasked(lecture, open_lesson, tmp_path, monkeypatch):
    plant(tmp_path / "problems", ["mcnemar"])
    monkeypatch.setenv("FOURFOLD_COURSE", ".")
    assert open_lesson(LESSON) == [3, 2] and not list(tmp_path.rglob("ran-*"))
