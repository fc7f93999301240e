"""`fourfold copy --update`, on folders that the release af015c9 wrote."""

from pathlib import Path

import nbformat
import pytest

from fourfold.cli import main
from fourfold.courses.course import our_course
from fourfold.jupyter.releases import releases
from tests.drivers.course import NOTEBOOK_NAMES, PLANS
from tests.promises.observe import recorded

NAME = "notebooks/00_start_here.ipynb"
# That release's first lesson and its plan, without their outputs.
OLD = Path(__file__).parent / "promises" / "af015c9"


@pytest.fixture
def lesson(tmp_path):
    main(["copy", str(tmp_path)])
    (tmp_path / NAME).write_bytes((OLD / "00_start_here.ipynb.txt").read_bytes())
    return tmp_path / NAME


def update(lesson, capsys, *options):
    capsys.readouterr()
    assert main(["copy", str(lesson.parents[1]), "--update", *options]) == 0
    return capsys.readouterr().out


def change(path, edit):
    notebook = nbformat.read(path, 4)
    edit(notebook.cells)
    nbformat.write(notebook, path)
    return path.read_bytes()


def test_a_lesson_that_was_only_run_is_replaced(lesson, capsys):
    def run(cells):
        cells[1].update(execution_count=7, outputs=[nbformat.v4.new_output("stream", text="hello")])
        cells.append(nbformat.v4.new_code_cell(""))

    change(lesson, run)
    said = update(lesson, capsys)
    assert f"{NAME} was not edited, and is replaced" in said
    assert said.count("is up to date") == len(NOTEBOOK_NAMES) - 1
    assert lesson.read_bytes() == our_course().read(NAME)
    assert len(list(lesson.parent.iterdir())) == len(NOTEBOOK_NAMES)


@pytest.mark.parametrize(
    "edit",
    [
        lambda cells: cells[1].update(source=cells[1].source + " # mine"),
        lambda cells: cells.append(nbformat.v4.new_markdown_cell("My notes")),
        lambda cells: cells.pop(3),
        lambda cells: cells.reverse(),
    ],
)
def test_an_edited_lesson_is_left_whole_with_the_new_one_beside_it(lesson, capsys, edit):
    mine, beside = change(lesson, edit), lesson.with_suffix(".new.ipynb")
    for _ in range(2):  # The second time adds nothing.
        assert "is left whole; the current version is 00_start_here.new.ipynb" in update(lesson, capsys)
        assert (lesson.read_bytes(), beside.read_bytes()) == (mine, our_course().read(NAME))
        assert len(list(lesson.parent.iterdir())) == len(NOTEBOOK_NAMES) + 1
    mine_too = change(beside, edit)
    assert "00_start_here.new2.ipynb" in update(lesson, capsys)
    assert beside.read_bytes() == mine_too


@pytest.mark.parametrize("content", [b"", b"\xff", b"[]", b'{"cells": [1]}'])
def test_a_file_that_is_no_notebook_is_kept(lesson, capsys, content):
    lesson.write_bytes(content)
    assert "is left whole" in update(lesson, capsys)
    assert lesson.read_bytes() == content


def test_plans_are_updated_too_whatever_their_line_ends(lesson, capsys):
    plan = lesson.parents[1] / "lessons" / "00_start_here.md"
    plan.parent.mkdir()
    plan.write_bytes((OLD / "00_start_here.md.txt").read_bytes().replace(b"\n", b"\r\n"))
    assert update(lesson, capsys, "--instructor").count("was missing") == len(PLANS) - 1
    assert plan.read_bytes() == our_course().read("lessons/00_start_here.md")


@pytest.mark.parametrize("options", [[], ["--instructor"]], ids=["student", "instructor"])
def test_a_lesson_that_the_release_lacked_arrives_and_a_students_work_stays(lesson, capsys, options):
    folder = lesson.parents[1]
    main(["copy", str(folder), *options])
    later = [
        name
        for name in (*NOTEBOOK_NAMES, *(PLANS if options else ()))
        if name not in releases()[OLD.name]["files"]
    ]
    assert "notebooks/10_logistic.ipynb" in later
    for name in later:
        (folder / name).unlink()
    mine = change(lesson, lambda cells: cells.append(nbformat.v4.new_markdown_cell("My notes")))
    said = update(lesson, capsys, *options)
    for name in later:
        assert f"{name} was missing, and is now written" in said
        assert (folder / name).read_bytes() == our_course().read(name)
    assert (folder / "lessons" / "10_logistic.md").exists() == bool(options)
    assert lesson.read_bytes() == mine


def test_plain_copy_changes_nothing_but_says_that_there_is_an_update(lesson, capsys):
    old = lesson.read_bytes()
    main(["copy", str(lesson.parents[1])])
    assert "--update" in capsys.readouterr().out
    assert lesson.read_bytes() == old


def test_every_recorded_release_can_be_updated_from():
    known = {(commit, name) for commit, release in releases().items() for name in release["files"]}
    assert {(release, f"notebooks/{name}.ipynb") for release, name, _ in recorded("cells")} <= known
