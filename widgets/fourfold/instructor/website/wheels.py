"""The wheels that Python loads in the browser."""

import json
from collections.abc import Mapping
from pathlib import Path

from fourfold.courses.course import Course, notebook_of, our_course
from fourfold.courses.outline import OUTLINE
from fourfold.instructor.packing import installed_files, packed
from fourfold.jupyter.copying import write_new
from fourfold.jupyter.live.shipped import pared_down

# What the course imports that Pyodide does not ship. Each is pure Python, or has pure Python to fall back on.
PURE = (
    "anywidget",
    "chardet",
    "comm",
    "et_xmlfile",
    "ipython_pygments_lexers",
    "ipywidgets",
    "openpyxl",
    "psygnal",
    "tqdm",
)
NAMED_COURSE = "fourfold/named-course"  # Where the site's wheel has a lecturer's course.


def write_course_wheels(folder: Path, course: Course) -> list[Path]:
    return [
        *(write_wheel(name, installed_files(name), folder) for name in PURE),
        _write_fourfold(folder, course),
    ]


def write_wheel(name: str, files: Mapping[str, bytes], folder: Path) -> Path:
    file, content = packed(name, files)
    write_new(folder / file, content)
    return folder / file


def _write_fourfold(folder: Path, course: Course) -> Path:
    """The package, with the lessons' cells but not their pictures: it needs them to tell what is shipped."""
    files = {
        name: content
        for name, content in installed_files("fourfold").items()
        if name.endswith((".py", ".js", ".css", "/releases.json"))
        and not name.startswith("fourfold/instructor/")
    }
    ours = _for_the_kernel(our_course(), our_course().lessons)
    files |= {f"fourfold/material/{name}": content for name, content in ours.items()}
    if course.folder:
        theirs = _for_the_kernel(course, course.own_lessons)
        files |= {f"{NAMED_COURSE}/{name}": content for name, content in theirs.items()}
    return write_wheel("fourfold", files, folder)


def _for_the_kernel(course: Course, lessons: tuple[str, ...]) -> dict[str, bytes]:
    files = {name: course.read(name) for name in (OUTLINE, *course.own_files("problems"))}
    if any(b"__file__" in content for content in files.values()):  # A problem may read the course's data.
        files |= {name: course.read(name) for name in course.data_files}
    for lesson in lessons:
        cells = [pared_down(cell) for cell in course.notebook(lesson)["cells"] if cell["cell_type"] == "code"]
        files[notebook_of(lesson)] = json.dumps({"cells": cells}).encode()
    return files
