import os
import re
from pathlib import Path

import pytest
from jupyterlab.labapp import LabApp

from fourfold.cli import main
from fourfold.exercises import problem_set
from tests.drivers.course import NOTEBOOKS, PLANS, ROOT
from tests.homework.students import in_course


@pytest.fixture(autouse=True)
def course():
    with in_course():
        yield


def test_copy_writes_what_is_missing_and_touches_nothing_else(tmp_path, capsys):
    folder = tmp_path / "my course"
    assert main(["copy", str(folder)]) == 0
    assert [path.read_bytes() for path in sorted(folder.glob("*/*"))] == [
        path.read_bytes() for path in NOTEBOOKS
    ]
    work, lost = folder / "notebooks" / NOTEBOOKS[1].name, folder / "notebooks" / NOTEBOOKS[2].name
    work.write_text("my answers")
    lost.unlink()
    assert main(["copy", str(folder), "--instructor"]) == 0
    assert work.read_text() == "my answers"
    assert lost.read_bytes() == NOTEBOOKS[2].read_bytes()
    assert (folder / "lessons" / "README.md").exists()
    assert f"{len(PLANS) + 1} files written, {len(NOTEBOOKS) - 1} already there" in capsys.readouterr().out


def test_copy_onto_a_file_says_what_is_wrong(tmp_path, capsys):
    (tmp_path / "notebooks").write_text("not a folder")
    assert main(["copy", str(tmp_path)]) == 1
    assert "notebooks" in capsys.readouterr().err


@pytest.mark.parametrize("seed", [42, "s1234"])
def test_the_key_has_the_students_own_problems(seed, capsys):
    assert main(["key", "hives", "--seed", str(seed)]) == 0
    key = capsys.readouterr().out
    assert all(problem.prompt in key and problem.solution() in key for problem in problem_set("hives", seed))


@pytest.mark.parametrize(
    ("words", "seeds"),
    [
        ("orchard", ["0"]),
        ("orchard --seed a --seed b", ["a", "b"]),
        ("orchard --seed a b -1", ["a", "b", "-1"]),
        ("--seed a orchard", ["a"]),
        ("--seed=a orchard --seed b", ["a", "b"]),
    ],
)
def test_the_key_takes_several_seeds(words, seeds, capsys):
    assert main(["key", *words.split()]) == 0
    keys = capsys.readouterr().out.split("# Answer key")[1:]
    assert all(problem_set("orchard", seed)[0].prompt in key for seed, key in zip(seeds, keys, strict=True))


def test_the_key_goes_to_a_file_in_utf_8_and_a_wrong_request_leaves_that_file(tmp_path):
    output = ["--output", str(tmp_path / "key.md")]
    assert main(["key", "orchard", "--seed", "Zoë", *output]) == 0
    assert main(["key", "fisher", *output]) == 1
    key = (tmp_path / "key.md").read_text(encoding="utf-8")
    assert "'Zoë'" in key and all(problem.solution() in key for problem in problem_set("orchard", "Zoë"))


def test_a_key_replaces_only_a_key_that_nobody_has_edited(tmp_path, capsys):
    path = tmp_path / "new folder" / "key.md"
    command = ["key", "orchard", "--output", str(path)]
    assert main(command) == main([*command, "--seed", "s2"]) == 0
    key = path.read_bytes()
    assert b"'s2'" in key and capsys.readouterr().out.count("in place of the earlier key") == 1
    for own in (NOTEBOOKS[1].read_bytes(), key + b"My note.", key.replace(b"Solution", b"Working"), b""):
        path.write_bytes(own)
        assert main(command) == 1 and path.read_bytes() == own
        assert "was not written by fourfold key" in capsys.readouterr().err


def test_the_file_is_what_would_be_printed_and_leaves_another_key_alone(tmp_path, capsys):
    for topic in ("orchard", "hives"):
        assert main(["key", topic, "--output", str(tmp_path / f"{topic}.md")]) == 0
    capsys.readouterr()
    main(["key", "orchard"])
    assert (tmp_path / "orchard.md").read_text(encoding="utf-8") == capsys.readouterr().out


def test_a_full_disk_leaves_the_old_key_whole(tmp_path, monkeypatch, capsys):
    command = ["key", "orchard", "--output", str(tmp_path / "key.md")]
    assert main(command) == 0
    old, write = (tmp_path / "key.md").read_bytes(), Path.write_bytes

    def cut_short(path, content):
        write(path, content[:100])
        raise OSError("No space left on device")

    monkeypatch.setattr(Path, "write_bytes", cut_short)
    assert main([*command, "--seed", "s2"]) == 1 and "No space left" in capsys.readouterr().err
    assert [path.read_bytes() for path in tmp_path.glob("[!.]*")] == [old]


def test_the_key_needs_a_topic(capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["key", "--seed", "a"])
    assert "needs a topic" in capsys.readouterr().err


def test_an_unknown_topic_lists_the_known_ones(capsys):
    assert main(["key", "fisher"]) == 1
    assert "'fisher_exact'" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("command", "option"),
    [
        *(
            ("mark in", option)
            for option in "--topic --output --names --gradebook --column --maximum".split()
        ),
        *(("quiz orchard", option) for option in ("--versions", "--seed", "--output")),
        ("site public", "--pyodide"),
    ],
)
def test_a_second_value_never_replaces_the_first(command, option, capsys):
    with pytest.raises(SystemExit, match="2"):
        main([*command.split(), option, "1", option, "2"])
    assert f"{option}: takes one value, but was given 1 and 2" in capsys.readouterr().err


@pytest.fixture
def launched(monkeypatch, tmp_path):
    """The options that JupyterLab would be started with."""
    options = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(LabApp, "launch_instance", options.extend)
    return options


def test_lab_passes_on_the_course_by_its_full_path(launched, monkeypatch, tmp_path):
    """A kernel starts beside its notebook, where "." would name whatever lies beside a hand-in."""
    monkeypatch.setenv("FOURFOLD_COURSE", ".")
    assert main(["lab"]) == 0
    assert os.environ["FOURFOLD_COURSE"] == str(tmp_path.resolve())


@pytest.mark.parametrize(
    ("words", "folder", "passed_on"),
    [
        ("--port 8890", "fourfold-course", ["--port=8890"]),
        ("--port=8890 mine", "mine", ["--port=8890"]),
        ("mine --ip 127.0.0.1 --no-browser", "mine", ["--ip=127.0.0.1", "--no-browser"]),
        (
            "--no-browser mine --ServerApp.port_retries 0",
            "mine",
            ["--no-browser", "--ServerApp.port_retries=0"],
        ),
        ("-y 8890", "8890", ["-y"]),
    ],
)
def test_lab_tells_an_options_value_from_the_folder(launched, tmp_path, words, folder, passed_on):
    assert main(["lab", *words.split()]) == 0
    assert [path.name for path in tmp_path.iterdir()] == [folder]
    assert launched[-len(passed_on) :] == passed_on


def test_lab_finds_the_first_lesson_under_a_root_that_the_user_names(launched, tmp_path):
    assert main(["lab", "my course", "--notebook-dir", str(tmp_path)]) == 0
    assert "--LabApp.default_url=/lab/tree/my%20course/notebooks/00_start_here.ipynb" in launched
    assert not any("root_dir" in option for option in launched)


def test_lab_leaves_a_relative_path_leading_where_the_user_meant(launched, tmp_path):
    assert main(["lab", "mine", "--config", "my.py", "--notebook-dir", "."]) == 0
    assert "--config=my.py" in launched and Path.cwd() == tmp_path
    assert "--LabApp.default_url=/lab/tree/mine/notebooks/00_start_here.ipynb" in launched


def test_lab_in_a_checkout_works_on_copies_and_replaces_a_renamed_one(launched, tmp_path, monkeypatch):
    for name in ("widgets/fourfold/__init__.py", "notebooks/00_start_here.ipynb"):
        (tmp_path / name).parent.mkdir(parents=True)
        (tmp_path / name).touch()
    assert main(["lab"]) == 0
    assert f"--ServerApp.root_dir={tmp_path / 'fourfold-course'}" in launched
    monkeypatch.chdir("fourfold-course")
    first = Path("notebooks/00_start_here.ipynb")
    first.rename("notebooks/mine.ipynb")
    assert main(["lab"]) == 0  # From inside the folder, this time.
    assert first.read_bytes() == NOTEBOOKS[0].read_bytes()
    assert not Path("fourfold-course").exists()


def test_copy_hands_out_the_course_alone_and_names_a_lost_original(tmp_path, monkeypatch, capsys):
    source = tmp_path / "source"
    main(["copy", str(source)])
    monkeypatch.setattr("fourfold.courses.course.SOURCE", source)
    (source / "notebooks" / "homework.ipynb").write_text("my answers")
    assert main(["copy", str(tmp_path / "out")]) == 0
    assert sorted(path.name for path in tmp_path.glob("out/*/*")) == [path.name for path in NOTEBOOKS]
    (source / "notebooks" / NOTEBOOKS[4].name).unlink()
    assert main(["copy", str(source)]) == 1
    assert "The original of notebooks/04_mcnemar.ipynb is missing" in capsys.readouterr().err


@pytest.mark.parametrize("page", ["teaching.md", "deployment.md", "course.md"])
def test_an_instructors_commands_need_no_unix_shell(page):
    """cmd and PowerShell 5.1 differ from it in comments, stars, redirection, chains, quotes and variables."""
    blocks = re.findall(r"```sh\n(.*?)```", (ROOT / "docs" / page).read_text(encoding="utf-8"), re.S)
    unquoted = [re.sub(r'"[^"]*"', "", line) for block in blocks for line in block.splitlines()]
    assert unquoted and [line for line in unquoted if re.search(r"[#*<>|&;'$\\]|^\w+=", line)] == []
