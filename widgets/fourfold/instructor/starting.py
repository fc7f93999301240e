"""A lecturer's first files: a course that works at once, copies of our lessons, and what a host needs."""

import json
from pathlib import Path

from fourfold.courses.course import Course, course_in, notebook_of, our_course, plan_of
from fourfold.courses.outline import OUTLINE, suggestion
from fourfold.formatting.text import comma_list
from fourfold.instructor.packing import repacked
from fourfold.jupyter.copying import is_taken, write_new

STARTER = Path(__file__).with_name("starter")
FIRST_LESSONS = ("00_start_here", "06_odds_ratio")
WHEEL_FOLDER = "wheel"
SCRIPTS = (".binder/postBuild", ".binder/start")


def start_course(folder: Path, binder: bool = False, pages: bool = False) -> dict[str, str]:
    """Says for each file what was done. A folder that is a course already gets only the hosts' files."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file, not a folder.")
    if course_in(folder).folder and not (binder or pages):
        raise ValueError(f"{folder} is a course already, so nothing was written.")
    files = {} if course_in(folder).folder else _first_files(folder)
    if binder:
        files |= _starter_files("binder", into=".binder/")
    if pages:
        files |= _starter_files("pages", into=".github/workflows/")
    wheel = repacked() if binder or pages else None
    outcomes = {name: _write(folder, name, content) for name, content in files.items()}
    return outcomes | (_replace_wheel(folder, *wheel) if wheel else {})


def take_lesson(course: Course, lesson: str) -> list[Path]:
    """Copy one of our lessons into the course's folder, with its plan unless there is one."""
    ours = our_course()
    if course.folder is None:
        raise ValueError("Name the course that is to have the copy, with --course.")
    if lesson not in ours.lessons:
        raise ValueError(
            f"fourfold has no lesson {lesson}.{suggestion(lesson, ours.lessons)} "
            f"There are: {comma_list(ours.lessons, most=None)}."
        )
    if is_taken(notebook := course.folder / notebook_of(lesson)):
        raise ValueError(f"{notebook} is there already, so nothing was written. For a fresh copy, move it.")
    names = [name for name in (notebook_of(lesson), plan_of(lesson)) if not is_taken(course.folder / name)]
    for name in names:
        write_new(course.folder / name, ours.read(name))
    return [course.folder / name for name in names]


def _first_files(folder: Path) -> dict[str, bytes]:
    """The example's files depend on each other, so it is left out if the folder has one of their names."""
    example = _starter_files("course")
    if any(is_taken(folder / name) for name in example):
        example = {}
    own = sorted(path.stem for path in folder.glob(notebook_of("[!.]*")))
    lessons = own or FIRST_LESSONS
    return {OUTLINE: _outline(folder.resolve().name, [*lessons, *(["sheep"] if example else [])])} | example


def _outline(title: str, lessons: list[str]) -> bytes:
    ours = "".join(f"#   {name:<25} {our_course().heading(name)}\n" for name in our_course().lessons)
    return (
        f"title = {json.dumps(title, ensure_ascii=False)}\n\n"
        "# In the order of teaching. A name is notebooks/NAME.ipynb here, or else one of fourfold's:\n"
        f"{ours}lessons = {json.dumps(lessons, ensure_ascii=False)}\n"
    ).encode()


def _starter_files(part: str, into: str = "") -> dict[str, bytes]:
    paths = sorted(path for path in (STARTER / part).rglob("*") if path.is_file() and path.suffix != ".pyc")
    return {into + path.relative_to(STARTER / part).as_posix(): path.read_bytes() for path in paths}


def _write(folder: Path, name: str, content: bytes) -> str:
    if is_taken(folder / name):
        return "is there already, and is left as it is"
    write_new(folder / name, content)
    if name in SCRIPTS:
        (folder / name).chmod(0o755)
    return "is written"


def _replace_wheel(folder: Path, name: str, content: bytes) -> dict[str, str]:
    """fourfold is in no public index, so the repository carries it. The hosts expect exactly one wheel."""
    earlier = sorted((folder / WHEEL_FOLDER).glob("fourfold-*.whl"))
    for path in earlier:
        path.unlink()
    write_new(folder / WHEEL_FOLDER / name, content)
    outcome = f"takes the place of {comma_list([path.name for path in earlier])}" if earlier else "is written"
    return {f"{WHEEL_FOLDER}/{name}": outcome}
