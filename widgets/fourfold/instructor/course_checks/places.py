"""How a finding says where it is."""

from fourfold.courses.course import SOURCE, Cell, Course, notebook_of, source_of
from fourfold.formatting.text import quoted, shorten


def file_named(course: Course, name: str) -> str:
    is_ours = course.path_of(name) == SOURCE / name
    return f"fourfold's {name}" if is_ours else str(course.path_of(name))


def cell_named(course: Course, lesson: str, place: int, cell: Cell) -> str:
    """JupyterLab's status bar numbers the cells from 1."""
    return (
        f"{file_named(course, notebook_of(lesson))}, cell {place + 1}, {quoted(shorten(source_of(cell), 40))}"
    )
