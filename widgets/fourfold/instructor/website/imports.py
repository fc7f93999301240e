"""What a lecturer's code imports. In the browser it must be loaded before a lesson goes live."""

import sys
from pathlib import PurePosixPath

from fourfold.courses.course import Course, source_of
from fourfold.jupyter.live.cells import CodeCell


def libraries_of(course: Course) -> set[str]:
    """The top-level names, without the standard library's, fourfold's and those of the course's own files."""
    files = [name for name in (*course.own_files("problems"), *course.data_files) if name.endswith(".py")]
    cells = [cell for lesson in course.own_lessons for cell in course.notebook(lesson)["cells"]]
    sources = [source_of(cell) for cell in cells if cell["cell_type"] == "code"]
    sources += [course.read(name).decode("utf-8-sig", errors="replace") for name in files]
    own = {part for name in files for part in PurePosixPath(name).with_suffix("").parts}
    imported = {module for source in sources for module in CodeCell(0, source).imported_modules}
    return imported - {*sys.stdlib_module_names, "fourfold", *own}
