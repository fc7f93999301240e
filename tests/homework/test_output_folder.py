"""A run that fails, at whatever step, leaves the last run's files and does not block the next."""

import errno
import shutil
from itertools import count
from pathlib import Path

import pytest

from fourfold.instructor.output_folder import write_all

OLD = {"gradebook.csv": b"old", "upload.csv": b"old", "feedback/a.html": b"old", "same.html": b"same"}
NEW = {"gradebook.csv": b"new", "feedback/a.html": b"new", "feedback/b.html": b"new", "same.html": b"same"}
LATER = {"gradebook.csv": b"later", "feedback/b.html": b"later"}


def files_in(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != ".fourfold-mark")
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def before_each_step(monkeypatch, action):
    """Call `action` with the step's number and the file, whenever one is about to be written or moved."""
    steps, write, replace = count(), Path.write_bytes, Path.replace

    def writing(path, content):
        write(path, content[:1])  # A full disk leaves a part of the file.
        action(next(steps), path)
        write(path, content)

    def moving(path, target):
        action(next(steps), path)
        replace(path, target)

    monkeypatch.setattr(Path, "write_bytes", writing)
    monkeypatch.setattr(Path, "replace", moving)


@pytest.mark.parametrize("failure", [OSError(errno.ENOSPC, "No space left on device"), KeyboardInterrupt()])
def test_a_failure_at_any_step_leaves_the_old_files(tmp_path, monkeypatch, failure):
    for failing in count():
        folder = tmp_path / str(failing)
        write_all(folder, OLD, "mark")

        def fail(step, path, failing=failing):
            if step == failing:
                raise failure

        with monkeypatch.context() as patch:
            before_each_step(patch, fail)
            try:
                write_all(folder, NEW, "mark")
                break
            except type(failure) as error:
                message = str(error)
        assert str(failure) in message and files_in(folder) == OLD
        write_all(folder, LATER, "mark")
        assert files_in(folder) == LATER
    assert failing >= 2 * len(NEW) and files_in(folder) == NEW


def test_a_run_that_is_killed_at_any_step_does_not_block_the_next(tmp_path, monkeypatch):
    folder, copies = tmp_path / "marks", tmp_path / "as it was left"
    write_all(folder, OLD, "mark")
    with monkeypatch.context() as patch:
        before_each_step(patch, lambda step, path: shutil.copytree(folder, copies / str(step)))
        assert write_all(folder, NEW, "mark") == ["upload.csv"]
    for left in copies.iterdir():
        write_all(left, LATER, "mark")
        assert files_in(left) == LATER


def test_a_folder_in_place_of_a_file_is_named(tmp_path):
    write_all(tmp_path, OLD, "mark")
    (tmp_path / "gradebook.csv").unlink()
    (tmp_path / "gradebook.csv").mkdir()
    with pytest.raises(FileExistsError, match=r"gradebook\.csv is a folder"):
        write_all(tmp_path, NEW, "mark")
    assert (tmp_path / "feedback" / "a.html").read_bytes() == b"old"


@pytest.mark.parametrize("output", ["feedback", "feedback/x/y", "."])
def test_a_file_in_place_of_a_folder_is_named(tmp_path, output):
    (tmp_path / "feedback").write_bytes(b"mine")
    with pytest.raises(FileExistsError, match="feedback is a file"):
        write_all(tmp_path / output, NEW, "mark")
    assert files_in(tmp_path) == {"feedback": b"mine"}
