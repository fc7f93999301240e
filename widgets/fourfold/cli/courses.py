"""The commands that start a course, and hand it out."""

import os
import re
import shlex
import sys
from importlib.util import find_spec
from pathlib import Path

from fourfold.courses.course import Course, course_in, is_checkout, notebook_of
from fourfold.courses.naming import COURSE_VARIABLE, in_environment, named_folder
from fourfold.courses.outline import OUTLINE, read_outline
from fourfold.formatting.text import comma_list
from fourfold.jupyter.copying import RECORD, Copy

HOW_TO_NAME = "To use a lecturer's course, give its folder or zip file as --course."


def new(folder: Path, binder: bool, pages: bool) -> None:
    from fourfold.instructor.starting import start_course

    is_new = not (folder.expanduser() / OUTLINE).exists()
    for name, outcome in start_course(folder.expanduser(), binder=binder, pages=pages).items():
        print(f"{name} {outcome}.")
    if is_new:
        print(f"\nList your lessons in {folder / OUTLINE}. To edit your own in JupyterLab:")
        print(f"fourfold lab {_quoted(folder)} --course {_quoted(folder)}")


def take(lesson: str, given: Path | None) -> None:
    from fourfold.instructor.starting import take_lesson

    course = _named_course(given)
    if (named := given or in_environment()) and named.expanduser().is_file():
        raise ValueError(f"A copy cannot be put into {named}. Unpack it, and name its folder.")
    for path in take_lesson(course, lesson):
        print(f"Wrote {path}")
    print("Your copy takes the place of ours, and an upgrade will not change it. To undo this, delete it.")
    if lesson not in course.lessons:
        print(f'It is not in the course yet. Add "{lesson}" to the lessons in {course.path_of(OUTLINE)}.')


def copy(folder: Path, given: Path | None, instructor: bool, update: bool) -> None:
    course = _named_course(given)
    if not course.folder and _is_a_course(folder):
        raise ValueError(
            f"{folder} holds another course, so fourfold's lessons were not added to it. {HOW_TO_NAME}"
        )
    _remark_on_unnamed(course)
    if not update:
        _write_missing(course, folder, given, instructor)
        _list_what_is_shared(course)
        return
    outcomes = Copy(course, folder.expanduser(), instructor).update()
    for name, outcome in outcomes.items():
        print(f"{name} {outcome}.")
    if course.folder:
        print("Any answers are still in the notebooks that were left whole, and those can be handed in.")


def site(folder: Path, given: Path | None, pyodide: Path | None) -> None:
    course = _named_course(given)
    if not all(map(find_spec, ("jupyterlite_core", "jupyterlite_pyodide_kernel", "math_core"))):
        raise ValueError(
            'This needs the extra named site. In the project\'s folder: pip install ".[site]". With a wheel, '
            "put [site] after the file's name, and both in quotes."
        )
    from fourfold.exercises.sets.catalogue import Catalogue
    from fourfold.instructor.website.build import build_site

    catalogue = Catalogue(course.folder)
    for topic in catalogue.files:
        catalogue.definitions(topic)  # A set that cannot be loaded stops the build.
    _remark_on_unnamed(course)
    warnings = build_site(folder.expanduser(), pyodide and pyodide.expanduser(), course)
    _list_what_is_shared(course)
    for warning in warnings:
        print(f"Warning: {warning}")
    if course.folder:
        print("The lessons were not run. Before you publish them, use `fourfold check` with this course.")
    print(f"The site is in {folder}. Copy that folder to any web host that uses https.")
    print(f"To try it first: python -m http.server --bind 127.0.0.1 --directory {_quoted(folder)}")


def lab(folder: Path | None, given: Path | None, options: list[str]) -> None:
    from fourfold.jupyter.launch import launch

    course, named = _named_course(given, problems_will_do=True), named_folder(given)
    folder = folder or _usual_folder(course)
    # In a course's folder, our lessons would undo the lecturer's choice, and hide their own later versions.
    if folder.expanduser().resolve() == course.folder:
        print(f"These notebooks are the originals. For a student's copies, leave out the first {folder}.")
    elif not course.folder and _is_a_course(folder):
        print(f"{folder} holds a course that is not named, so its own cells will not run. {HOW_TO_NAME}")
    else:
        _remark_on_unnamed(course)
        _write_missing(course, folder, given)
        if is_checkout(folder.expanduser()):
            print("These notebooks are the originals. For homework, run `fourfold lab` with no folder.")
        elif course.folder:
            print(f"Your work is kept in {folder}. Editing it does not change the course itself.")
    sys.stdout.flush()
    if named:  # A kernel starts in its notebook's folder, where a relative path would name another course.
        os.environ[COURSE_VARIABLE] = str(named)
    present = [x for x in course.lessons if (folder.expanduser() / notebook_of(x)).exists()]
    launch(folder.expanduser(), present[0] if present else None, options)


def _named_course(given: Path | None, problems_will_do: bool = False) -> Course:
    folder = named_folder(given)
    course = course_in(folder)
    if given and folder and not course.folder:
        if not (problems_will_do and (folder / "problems").is_dir()):
            raise ValueError(f"{folder} has no {OUTLINE} to list its lessons. `fourfold new` writes one.")
        print(f"{given} has no {OUTLINE}, so its problems are added to all of fourfold's lessons.")
    return course


def _usual_folder(course: Course) -> Path:
    """Each course has its own, such as vet-204-course, unless the current folder holds its copies."""
    holds_originals = is_checkout(Path()) or Path().resolve() == course.folder
    if not holds_originals and _holds_copies(course):
        return Path()
    words = [*re.findall(r"\w+", course.title.lower())[:6], "course"]
    folder = Path("-".join(words))
    return Path(f"{folder}-work") if folder.resolve() == course.folder else folder


def _holds_copies(course: Course) -> bool:
    """Of the current folder. Two lecturers' courses may have lessons in common."""
    if course.folder:
        is_a_copy = Path(RECORD).is_file() and Path(OUTLINE).is_file()
        return is_a_copy and read_outline(Path(OUTLINE)).title == course.title
    return any(Path(name).exists() for name in course.notebooks)


def _is_a_course(folder: Path) -> bool:
    """Other than ours. It may be a student's copy of one."""
    return (folder.expanduser() / OUTLINE).is_file() and not is_checkout(folder.expanduser())


def _write_missing(course: Course, folder: Path, given: Path | None, instructor: bool = False) -> None:
    copies = Copy(course, folder.expanduser(), instructor)
    written = copies.write_missing()
    kept = [name for name in copies.files if name not in written]
    print(f"{folder}: {len(written)} files written, {len(kept)} already there and left as they were.")
    if outdated := sum(map(copies.is_outdated, kept)) + len(copies.withdrawn()):
        option = f" --course {_quoted(given)}" if given else ""
        command = f"fourfold copy {_quoted(folder)} --update{option}"
        print(f"From an earlier version: {outdated}. To replace them, run `{command}`.")


def _remark_on_unnamed(course: Course) -> None:
    if not course.folder and _is_a_course(Path()):
        print(f"This folder's {OUTLINE} is not used, so these are fourfold's own lessons. {HOW_TO_NAME}")


def _list_what_is_shared(course: Course) -> None:
    if shared := (*course.own_files("problems"), *course.data_files):
        print(f"With the lessons, students get: {comma_list(shared, most=None)}")


def _quoted(path: Path) -> str:
    """The Windows command prompt would take single quotes for a part of the name."""
    return f'"{path}"' if sys.platform == "win32" else shlex.quote(str(path))
