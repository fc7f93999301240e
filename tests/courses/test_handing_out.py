"""`new`, `take`, `copy` and `lab`, with a lecturer's course."""

import os
import re
import shutil
import zipfile
from pathlib import Path
from urllib.parse import unquote

import nbformat
import pytest
from nbformat.v4 import new_markdown_cell

from fourfold.cli import main
from fourfold.courses.course import course_in, our_course
from fourfold.courses.handout import handout, navigation, without_links_to_dropped
from fourfold.exercises.sets.catalogue import Catalogue
from fourfold.instructor.pages import where_taught
from tests.drivers.course import NOTEBOOKS, ROOT, read
from tests.drivers.own_course import LESSONS, REWORDED, edit, files_in, outline, replace_in

OUT = Path("out")
STUDENTS_FILES = {
    *(f"notebooks/{lesson}.ipynb" for lesson in LESSONS),
    *("course.toml", "problems/sheep.py", "data/sheep.csv", ".fourfold-copy"),
}


def copy(*options):
    assert main(["copy", "out", "--course", "vet204", *options]) == 0


def put(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(name)


def test_a_student_gets_the_lessons_problems_and_data_and_nothing_else(course, capsys):
    data = ["notebooks/flock.csv", "notebooks/pictures/ewe.png", "data/2024/wet.csv"]
    put(
        course,
        *data,
        "marks.csv",
        "notebooks/exam.ipynb",
        "notebooks/exam.ipynb~",
        "data/.secret",
        "data/~$open.xlsx",
    )
    put(course, "notebooks/.ipynb_checkpoints/sheep-checkpoint.ipynb", "problems/__pycache__/sheep.pyc")
    copy()
    assert files_in(OUT).keys() == {*STUDENTS_FILES, *data}
    assert (
        "problems/sheep.py, data/2024/wet.csv, data/sheep.csv, notebooks/flock.csv" in capsys.readouterr().out
    )
    assert REWORDED in (OUT / "notebooks/01_fisher_exact.ipynb").read_text(encoding="utf-8")


def test_the_plans_are_the_lecturers_or_else_ours(course):
    put(course, "lessons/01_fisher_exact.md", "lessons/04_mcnemar.md", "lessons/week 1.pdf")
    copy("--instructor")
    plans = files_in(OUT / "lessons")
    assert plans.keys() == {"01_fisher_exact.md", "06_odds_ratio.md", "README.md", "week 1.pdf"}
    assert plans["01_fisher_exact.md"] == b"lessons/01_fisher_exact.md"
    assert plans["06_odds_ratio.md"] == (ROOT / "lessons/06_odds_ratio.md").read_bytes()
    assert re.findall(rb"\]\((.+?)\)", plans["README.md"]) == [b"01_fisher_exact.md", b"06_odds_ratio.md"]


@pytest.mark.parametrize("lessons", [LESSONS, *([path.stem] for path in NOTEBOOKS[:2]), ["Café 1", "sheep"]])
def test_the_links_follow_the_courses_order_and_none_is_dead(course, lessons):
    shutil.copy(course / "notebooks/sheep.ipynb", course / "notebooks/Cafe\u0301 1.ipynb")  # As a Mac has it.
    outline(course, lessons)
    copy()
    visited = lessons[:1]
    for lesson in visited:
        nbformat.validate(notebook := read(OUT / "notebooks" / f"{lesson}.ipynb"))
        text = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
        assert {unquote(name) for name in re.findall(r"\(([^()]+)\.ipynb", text)} <= set(lessons)
        visited += map(unquote, re.findall(r"Next: \[.*?\]\((.+)\.ipynb\)", text))
    assert visited == lessons


def test_our_own_lessons_end_as_the_same_rule_would_have_them():
    ours = our_course()
    headings = {lesson: ours.heading(lesson) for lesson in ours.lessons}
    for lesson, path in zip(ours.lessons, NOTEBOOKS, strict=True):
        links = (
            re.findall(r"\]\((.+?)\)", x) for x in (read(path).cells[-1].source, navigation(lesson, headings))
        )
        assert next(links) == next(links)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("[a](07.ipynb#Fisher's-(exact)-test) b", "a (not in this course) b"),
        ('[a [1]\nb](./07.ipynb "Title")', "a [1]\nb (not in this course)"),
        ("([a](../notebooks/07.ipynb))", "(a (not in this course))"),
        ("[a](Week%201.ipynb), [b](<Week 1.ipynb>)", "a (not in this course), b (not in this course)"),
        (
            "[a][EM], [em], [b][x]\n\n[em]: 07.ipynb#EM",
            "a (not in this course), em (not in this course), [b][x]\n\n[em]: 07.ipynb#EM",
        ),
        ("<a class='x' href='07.ipynb#EM'>a</a>", "a (not in this course)"),
        ("`[a](07.ipynb)`\n```\n[a](07.ipynb)\n```", None),
        ("[a](https://example.org/07.ipynb) [b](06.ipynb) [c](#07.ipynb)", None),
    ],
)
def test_only_a_link_to_a_dropped_lesson_becomes_text(text, expected):
    assert without_links_to_dropped(text, "notebooks/a.ipynb", ("07", "Week 1"))[0] == (expected or text)


def test_the_answers_to_a_task_are_folded_away_again(course):
    edit(course / "notebooks/sheep.ipynb", lambda x: [cell.metadata.clear() for cell in x.cells])
    copy()
    folded = [x.source for x in read(OUT / "notebooks/sheep.ipynb").cells if "jupyter" in x.metadata]
    assert len(folded) == 1 and "Answer: It is 1" in folded[0]


def test_a_set_that_cannot_be_loaded_stops_the_site(course, capsys):
    put(course, "problems/goats.py")
    assert main(["site", "out", "--course", "vet204"]) == 1
    assert "goats.py, line 1" in capsys.readouterr().err and not OUT.exists()


def test_a_handout_is_the_same_course_again(course):
    copy()
    assert handout(course_in(OUT.resolve())) == handout(course_in(course))


def test_feedback_does_not_send_a_student_to_a_dropped_lesson(course):
    ours = Catalogue(course).definitions("odds_ratio")
    assert where_taught(ours["design"]) == "Lesson 0 (not in this course)"
    assert where_taught(ours["woolf"]).startswith("Lesson 6, “")


def test_an_update_replaces_only_what_the_student_has_not_edited(course, capsys):
    copy()
    edit(OUT / "notebooks/sheep.ipynb", lambda x: x.cells.append(new_markdown_cell("My notes")))
    edit(OUT / "notebooks/01_fisher_exact.ipynb", lambda x: x.cells[1].update(execution_count=99))
    before = files_in(OUT)
    outline(course, ["01_fisher_exact", "sheep", "04_mcnemar"])
    replace_in(course / "notebooks/01_fisher_exact.ipynb", REWORDED, "Think of a herd.")
    put(course, "data/sheep.csv", "problems/sheep.py")
    copy()  # This sees the new versions, but must not forget the old.
    assert "From an earlier version: 5." in capsys.readouterr().out
    copy("--update")
    said, after = capsys.readouterr().out, files_in(OUT)
    assert b"Think of a herd." in after["notebooks/01_fisher_exact.ipynb"]
    assert all(
        after[x] == (course / x).read_bytes() for x in ("data/sheep.csv", "problems/sheep.py", "course.toml")
    )
    assert after["notebooks/sheep.ipynb"] == before["notebooks/sheep.ipynb"]
    assert "the current version is sheep.new.ipynb" in said


def test_a_withdrawn_file_is_removed_unless_it_was_edited(course):
    put(course, "data/marks.csv", "problems/exam.py", "data/kept.csv")
    copy("--instructor")
    for name in ("data/marks.csv", "problems/exam.py", "data/kept.csv"):
        (course / name).unlink()
    (OUT / "data/kept.csv").write_text("Mine")
    replace_in(OUT / "notebooks/06_odds_ratio.ipynb", "your ID", "s1")
    outline(course, ["sheep"])
    before = files_in(OUT).keys()
    copy("--update")
    lesson_1 = {"notebooks/01_fisher_exact.ipynb", "lessons/01_fisher_exact.md"}
    assert before - files_in(OUT).keys() == {
        "data/marks.csv",
        "problems/exam.py",
        *lesson_1,
        "lessons/06_odds_ratio.md",
    }


def test_what_a_lecturer_types_beside_our_links_is_kept(course):
    replace_in(course / "notebooks/01_fisher_exact.ipynb", "[Start](", "Due on Friday.\n\n[Start](")
    copy()
    nbformat.validate(notebook := read(OUT / "notebooks/01_fisher_exact.ipynb"))
    assert [cell.source for cell in notebook.cells[-2:]] == ["Due on Friday.", "[Start](sheep.ipynb)"]


@pytest.mark.parametrize("record", [None, b"", b"[1]", b'{"data/sheep.csv": 1}'])
def test_an_edited_data_file_is_kept_with_or_without_the_record(course, record):
    copy()
    (OUT / "data/sheep.csv").write_bytes(b"\xffmine")
    if record is not None:
        (OUT / ".fourfold-copy").write_bytes(record)
    copy("--update")
    assert files_in(OUT / "data") == {
        "sheep.csv": b"\xffmine",
        "sheep.new.csv": (course / "data/sheep.csv").read_bytes(),
    }


def test_an_unedited_copy_of_ours_gives_way_to_the_lecturers(course):
    main(["copy", "out"])
    copy("--update")
    assert REWORDED in (OUT / "notebooks/01_fisher_exact.ipynb").read_text(encoding="utf-8")
    assert not list(OUT.glob("notebooks/*.new.*"))


@pytest.mark.parametrize("target", ["vet204", "vet204/notebooks/students", "vet204/data"])
def test_a_copy_never_goes_among_the_originals(course, capsys, target):
    before = files_in(course)
    assert main(["copy", target, "--update", "--course", "vet204"]) == 1
    assert "the course's own folder" in capsys.readouterr().err and files_in(course) == before


def test_lab_opens_the_first_lesson_among_copies_and_names_the_course(course, launched):
    outline(course, ["06_odds_ratio", "sheep"])
    assert main(["lab", "--course", "vet204"]) == 0
    assert f"--ServerApp.root_dir={Path('vet-204-course').resolve()}" in launched
    assert "--LabApp.default_url=/lab/tree/notebooks/06_odds_ratio.ipynb" in launched
    assert os.environ["FOURFOLD_COURSE"] == str(course)
    assert sorted(os.listdir("vet-204-course/notebooks")) == ["06_odds_ratio.ipynb", "sheep.ipynb"]


def test_lab_on_the_course_itself_writes_nothing(course, launched):
    before = files_in(outline(course, ["06_odds_ratio", "sheep"]))
    assert main(["lab", "vet204", "--course", "vet204"]) == 0
    assert "--LabApp.default_url=/lab/tree/notebooks/sheep.ipynb" in launched
    assert files_in(course) == before


@pytest.mark.parametrize("inside", [".", "vet204"])
def test_a_zip_serves_as_its_folder(course, inside):
    shutil.make_archive("vet", "zip", course if inside == "." else course.parent, inside)
    copy()
    assert main(["copy", "from zip", "--course", "vet.zip"]) == 0
    assert files_in(Path("from zip")) == files_in(OUT)


def test_a_course_is_not_used_for_lying_there_but_is_pointed_out(course, launched, monkeypatch, capsys):
    monkeypatch.chdir(course)
    assert main(["lab", "../out"]) == 0
    assert not os.environ["FOURFOLD_COURSE"]
    assert sorted(files_in(course.parent / "out").values()) == sorted(path.read_bytes() for path in NOTEBOOKS)
    assert "course.toml is not used" in capsys.readouterr().out


def test_forgetting_to_name_the_course_adds_nothing_to_it_or_to_a_copy(course, launched, capsys):
    copy()
    before = files_in(Path())
    for folder in ("vet204", "out"):
        assert (main(["lab", folder]), main(["copy", folder])) == (0, 1)
        assert all("--course" in said for said in capsys.readouterr())
    assert files_in(Path()) == before


def test_lab_stays_in_a_students_folder_only_for_the_same_course(course, launched, monkeypatch):
    copy()
    monkeypatch.chdir(OUT)
    main(["lab", "--course", str(course)])
    assert f"--ServerApp.root_dir={Path.cwd()}" in launched
    main(["lab", "--course", str(outline(course, LESSONS, "VET 305"))])
    assert f"--ServerApp.root_dir={Path.cwd() / 'vet-305-course'}" in launched


def test_a_zip_keeps_its_accents_and_takes_no_copy(course, monkeypatch, capsys):
    put(course, "data/donnXXes.csv")
    archive = Path(shutil.make_archive("vet", "zip", course))
    archive.write_bytes(
        archive.read_bytes().replace(b"donnXXes", "données".encode())
    )  # With no flag for UTF-8.
    monkeypatch.setenv("FOURFOLD_COURSE", str(archive))
    assert main(["copy", "out"]) == 0 and (OUT / "data/données.csv").is_file()
    assert main(["take", "04_mcnemar"]) == 1 and "Unpack it" in capsys.readouterr().err


def test_the_variable_stands_in_for_the_option(course, monkeypatch):
    monkeypatch.setenv("FOURFOLD_COURSE", str(course))
    assert main(["copy", "out"]) == 0
    assert files_in(OUT).keys() == STUDENTS_FILES


def test_new_and_take_overwrite_nothing(course, capsys):
    before = files_in(course)
    assert main(["new", "vet204"]) == main(["take", "01_fisher_exact", "--course", "vet204"]) == 1
    assert main(["take", "mcnemar", "--course", "vet204"]) == main(["take", "04_mcnemar"]) == 1
    assert "Did you mean 04_mcnemar?" in capsys.readouterr().err and files_in(course) == before
    assert main(["take", "04_mcnemar", "--course", "vet204"]) == 0
    assert 'Add "04_mcnemar" to the lessons' in capsys.readouterr().out
    assert (course / "notebooks/04_mcnemar.ipynb").read_bytes() == NOTEBOOKS[4].read_bytes()


def test_new_lists_the_notebooks_that_a_folder_has_already():
    main(["copy", "mine"])
    for path in sorted(Path("mine/notebooks").iterdir())[2:]:
        path.unlink()
    put(Path("mine"), "problems/sheep.py")
    assert main(["new", "mine"]) == 0
    assert course_in(Path("mine").resolve()).lessons == ("00_start_here", "01_fisher_exact")
    assert Path("mine/problems/sheep.py").read_text() == "problems/sheep.py"


def test_the_hosts_files_follow_ours_and_come_with_one_whole_wheel(course):
    put(course, "wheel/fourfold-0.1.0-py3-none-any.whl", ".binder/runtime.txt")
    assert main(["new", "vet204", "--binder", "--pages"]) == 0
    assert (course / ".binder/runtime.txt").read_text() == ".binder/runtime.txt"
    main(["new", "other", "--binder"])
    for name in ("runtime.txt", "requirements.txt", "jupyter_server_config.json"):
        assert (ROOT / ".binder" / name).read_text().startswith(Path("other/.binder", name).read_text())
    workflows = ((x / ".github/workflows/pages.yml").read_text(encoding="utf-8") for x in (course, ROOT))
    assert len({re.sub("run: .*", "", text) for text in workflows}) == 1
    (wheel,) = course.glob("wheel/*")
    with zipfile.ZipFile(wheel) as archive:
        assert archive.read("fourfold/material/notebooks/04_mcnemar.ipynb") == NOTEBOOKS[4].read_bytes()
