"""`fourfold check` on a whole course."""

import re
import shutil

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from fourfold.cli import main
from fourfold.exercises import problem_set
from fourfold.exercises.helpers.designs import TAUGHT_IN
from fourfold.exercises.sets.catalogue import SETS, Catalogue
from fourfold.instructor.course_checks import running
from tests.drivers.course import NOTEBOOKS, ROOT
from tests.drivers.own_course import edit, files_in, outline, replace_in

OURS = [path.stem for path in NOTEBOOKS]


@pytest.fixture
def check(capsys):
    def run(folder, status):
        capsys.readouterr()
        assert main(["check", "--course", str(folder)]) == status, capsys.readouterr()
        return capsys.readouterr().out

    return run


@pytest.fixture
def without_running(monkeypatch):
    monkeypatch.setattr(running, "faults_of", lambda *_: [])


def lesson(folder, name, *cells):
    (folder / "notebooks").mkdir(parents=True, exist_ok=True)
    nbformat.write(new_notebook(cells=list(cells)), folder / "notebooks" / f"{name}.ipynb")


def html(text):
    return new_output("display_data", {"text/html": text, "text/plain": "<IPython.core.display.HTML object>"})


def printing(source, saved, **metadata):
    return new_code_cell(source, outputs=[new_output("stream", text=saved)], metadata=metadata)


@pytest.mark.slow
def test_a_new_courses_example_is_sound_until_its_data_change(tmp_path, check):
    main(["new", "new"])
    before = files_in(folder := outline(tmp_path / "new", ["sheep"]))
    assert "Problems tried on 200 seeds: 1. Lessons run: 1. Warnings: 1. Faults found: 0." in check(folder, 0)
    assert files_in(folder) == before
    (folder / "data/sheep.csv").write_bytes(before["data/sheep.csv"].replace(b"18", b"19"))
    assert re.findall(r"^  Cell (\d+)", check(folder, 1), re.M) == ["3", "5", "7"]


@pytest.mark.slow
def test_stale_failing_and_endless_cells_are_found_and_honest_ones_pass(tmp_path, check, monkeypatch):
    monkeypatch.setattr(running, "MOST_SECONDS", 3)
    folder = outline(tmp_path / "c", ["stale", "private", "endless"])
    error = new_output("error", ename="ZeroDivisionError", evalue="", traceback=[])
    lesson(
        folder,
        "stale",
        printing("print(6 * 7, flush=True); print(object())", "42\n<object object at 0x7f0000001234>\n"),
        printing("print(id(print))", "1", tags=["nbval-ignore-output"]),
        new_code_cell("import warnings; warnings.warn('Old')"),
        new_code_cell("1 / 0", outputs=[error], metadata={"tags": ["raises-exception"]}),
        printing("print('p =', 0.0324)", "p = 0.0323\n"),
        new_code_cell("6 * 7"),
        printing("pass", "Gone"),
        new_code_cell(
            "from IPython.display import HTML; HTML('<b id=2>7</b>')", outputs=[html("<b id=1>7</b>")]
        ),
        new_code_cell("HTML('<b>8</b>')", outputs=[html("<b>7</b>")]),
        new_code_cell("input()", metadata={"tags": ["skip-execution"]}),
    )
    lesson(
        folder, "private", new_markdown_cell("#"), new_code_cell("open('../course.txt')"), new_code_cell("x")
    )
    lesson(folder, "endless", new_code_cell("while True: pass"))
    (folder / "course.txt").touch()
    said = check(folder, 1)
    assert re.findall(r"^  Cell (\d+)", said, re.M) == ["5", "6", "7", "9"]
    assert "saved with “p = 0.0323”, but now shows “p = 0.0324”" in said
    assert re.search(r"private.ipynb, cell 2, .* FileNotFoundError", said) and "NameError" not in said
    assert "still running after 3 seconds" in said and "Faults found: 3." in said


def test_our_own_course_has_nothing_to_report(check, without_running):
    assert "Warnings: 0. Faults found: 0." in check(ROOT, 0)


def test_a_set_that_no_lesson_asks_is_to_be_removed_and_not_skipped(course, check, without_running):
    said = check(outline(course, ["06_odds_ratio"]), 0)
    assert re.search(r"The set sheep needs sheep, .* or remove .*sheep\.py\.", said)
    assert re.search(r"The set odds_ratio needs 00_start_here, .* with --problems\.", said)


def test_each_dead_link_is_listed_and_no_live_one(course, check, without_running):
    live = [
        "[a](06_odds_ratio.ipynb#Woolf's-interval)",
        "[a](#Risk-and-odds)",
        "[a](#The-$p$-value-of-code)\n\n## The $p$-value of `code`",
        "[a](#mine) <a id='mine'></a>",
        "[a](../data/sheep.csv) [b](../data)",
        "[a](https://example.org/x.ipynb) [b](mailto:x@example.org) ![c](attachment:x.png)",
        "`[a](code.ipynb)` $f[a](b)$ [dropped](07_incomplete_pairs.ipynb)",
    ]
    dead = {
        "goats.ipynb": "[a]({})",
        "06_odds_ratio.ipynb#Woolf": "[a]({})",
        "#risk-and-odds": "[a]({})",
        "ewe.png": "![a]({})",
        "../lessons/06_odds_ratio.md": "[a]({})",
        "cows.ipynb": "<a href='{}'>a</a>",
        "file:///C:/sheep.pdf": "[a][1]\n\n[1]: {}",
    }
    texts = [*live, *(form.format(address) for address, form in dead.items())]
    edit(course / "notebooks/sheep.ipynb", lambda x: x.cells.extend(map(new_markdown_cell, texts)))
    said = check(course, 1)
    assert re.findall("The link to (.*) is dead", said) == list(dead)
    assert "sheep.ipynb has links to lessons that the course leaves out: 07_incomplete_pairs (1)." in said


def test_without_lesson_7_the_seeds_whose_answer_is_em_are_counted(tmp_path, check, without_running):
    def asks_for_em(seed):
        drawn = (
            Catalogue().definitions("review")[id].draw(str(seed)) for id in ("two_polls", "real_analysis")
        )
        return any("using EM" in problem.options[problem.answer] for problem in drawn)

    seeds = sum(map(asks_for_em, range(1, 201)))
    said = check(outline(tmp_path / "c", [x for x in OURS if x != "07_incomplete_pairs"]), 0)
    in_lesson_8, warning = re.findall("The set .*", said)
    assert "bivariate_binomial needs 07_incomplete_pairs" in in_lesson_8
    assert (
        f"review needs 07_incomplete_pairs, which the course leaves out. For {seeds} of 200 seeds" in warning
    )
    assert "problems 2, 13 (two_polls, real_analysis)" in warning and 70 < seeds < 130


def test_a_problem_says_for_every_seed_or_for_none_which_lessons_teach_it():
    """`check` looks at one seed to tell which kind it is."""
    assert set(TAUGHT_IN.values()) <= set(OURS)
    for topic in SETS:
        assert (
            len({tuple(bool(x.problem.taught_in) for x in problem_set(topic, seed)) for seed in range(6)})
            == 1
        )


@pytest.mark.parametrize(
    ("file", "old", "new", "status", "message"),
    [
        ("problems/sheep.py", '"sheep", s', '"04_mcnemar", s', 0, "sheep needs 04_mcnemar"),
        ("problems/sheep.py", '"sheep", s', '"shep", s', 1, "no lesson “shep”. Did you mean sheep?"),
        ("problems/sheep.py", "def flock", "def herd", 0, 'Add the cell problems["herd"].ask(answer="")'),
        ("problems/sheep.py", "def flock", "def (", 1, "Faults found: 1."),
        ("notebooks/sheep.ipynb", "## Risk and odds", "## Odds", 0, "sheep has no such heading"),
        ("notebooks/sheep.ipynb", '"your ID"', '"me"', 1, "Students would get this ID"),
        ("notebooks/sheep.ipynb", 'answer=""', 'answer="0.2"', 1, "Students would get this answer"),
        ("notebooks/sheep.ipynb", 'answer=""', 'answer="", show_solution=True', 1, "or this solution"),
    ],
)
def test_a_slip_in_the_homework_is_found(course, check, without_running, file, old, new, status, message):
    outline(course, ["sheep"])
    assert message not in check(course, 0)
    if file.endswith(".py"):
        (course / file).write_text((course / file).read_text().replace(old, new))
    else:
        replace_in(course / file, old, new)
    assert message in check(course, status)


def test_a_notebook_that_is_not_listed_is_pointed_out(course, check, without_running):
    shutil.copy(course / "notebooks/sheep.ipynb", course / "notebooks/goats.ipynb")
    assert "goats.ipynb is not listed" in check(outline(course, ["sheep"]), 0)


def test_a_full_path_is_a_fault_and_a_slash_is_not(course, check, without_running):
    path = str(course / "data" / "sheep.csv")
    lesson(course, "paths", new_code_cell(f"print('/', '~', '/100'); open({path!r})"))
    assert re.findall("Students will not have (.*?). Put", check(outline(course, ["paths"]), 1)) == [path]
