"""A course's lessons, and where the original of each of its files is."""

import json
import re
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path, PurePosixPath
from typing import Any

from fourfold.courses.outline import OUTLINE, Outline, composed, read_outline

PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries our course inside the package; a checkout has it at the top.
SOURCE = PACKAGE / "material" if (PACKAGE / "material").is_dir() else PACKAGE.parents[1]
PLANS_INDEX = "lessons/README.md"
SYSTEM_FILES = {"__pycache__", "Thumbs.db", "desktop.ini"}
Cell = dict[str, Any]


def notebook_of(lesson: str) -> str:
    return f"notebooks/{lesson}.ipynb"


def plan_of(lesson: str) -> str:
    return f"lessons/{lesson}.md"


def source_of(cell: Cell) -> str:
    return "".join(cell["source"])


def tags_of(cell: Cell) -> list[str]:
    return cell["metadata"].get("tags", [])


@dataclass(frozen=True)
class Course(Outline):
    """A file is the one in `folder`, or else ours of that name. Our own course has no `folder`.

    Files are named by their paths within a course, such as notebooks/04_mcnemar.ipynb.
    """

    folder: Path | None = None

    @property
    def notebooks(self) -> tuple[str, ...]:
        return tuple(map(notebook_of, self.lessons))

    @property
    def own_lessons(self) -> tuple[str, ...]:
        """Those that the lecturer has added or edited."""
        own = self.own_files("notebooks")
        return tuple(lesson for lesson in self.lessons if notebook_of(lesson) in own)

    @property
    def dropped(self) -> tuple[str, ...]:
        """The lessons that it could list, but does not."""
        return tuple(lesson for lesson in _available(self.folder) if lesson not in self.lessons)

    @property
    def plans(self) -> tuple[str, ...]:
        """A lecturer's lesson need not have one."""
        ours = [plan_of(lesson) for lesson in self.lessons if lesson in our_course().lessons]
        own = [name for name in self.own_files("lessons") if name not in map(plan_of, self.dropped)]
        return tuple(dict.fromkeys((*ours, PLANS_INDEX, *own)))

    @property
    def data_paths(self) -> dict[str, Path]:
        """An editor's backup of a notebook, such as exam.ipynb.bak, is no data."""
        beside_lessons = {
            name: path for name, path in self.own_files("notebooks").items() if ".ipynb" not in name
        }
        return self.own_files("data") | beside_lessons

    @property
    def data_files(self) -> tuple[str, ...]:
        return tuple(self.data_paths)

    def own_files(self, subfolder: str) -> dict[str, Path]:
        """All but hidden files, at any depth."""
        paths = sorted((self.folder / subfolder).rglob("*")) if self.folder else []
        names = {composed(path.relative_to(str(self.folder)).as_posix()): path for path in paths}
        return {name: path for name, path in names.items() if path.is_file() and not _is_hidden(name)}

    def path_of(self, name: str) -> Path:
        if self.folder and name == OUTLINE:
            return self.folder / name
        return self.own_files(name.partition("/")[0]).get(name, SOURCE / name)

    def read(self, name: str) -> bytes:
        if not (path := self.path_of(name)).is_file():
            remedy = f"Run `git restore {name}` there." if is_checkout(SOURCE) else "Install fourfold again."
            raise FileNotFoundError(f"The original of {name} is missing from {SOURCE}. {remedy}")
        return path.read_bytes()

    def notebook(self, lesson: str) -> dict[str, Any]:
        name = notebook_of(lesson)
        try:
            notebook = json.loads(self.read(name))
            for cell in notebook["cells"]:
                source_of(cell), tags_of(cell), cell["cell_type"]
        except (ValueError, LookupError, TypeError, AttributeError) as error:
            raise ValueError(
                f"{self.path_of(name)} is damaged, or is not a Jupyter notebook. "
                f"Reading it gave {type(error).__name__}: {error}"
            ) from None
        return notebook

    def heading(self, lesson: str) -> str:
        """The lesson's first top-level heading, as Markdown, or else its name."""
        texts = (
            source_of(cell) for cell in self.notebook(lesson)["cells"] if cell["cell_type"] == "markdown"
        )
        prose = re.sub(r"(?s)```.*?```", "", "\n".join(texts))
        heading = found[1].strip() if (found := re.search(r"(?m)^# +(\S.*)", prose)) else lesson
        # Our opening lesson's heading has the project's name where the others have their numbers.
        name, _, title = heading.partition(": ")
        return f"0. {title.capitalize()}" if name == "fourfold" else heading


@cache
def our_course() -> Course:
    return Course(**vars(read_outline(SOURCE / OUTLINE)))


def course_in(folder: Path | None) -> Course:
    """A folder without a course.toml only adds its problems to our course."""
    if folder is None or not (folder / OUTLINE).is_file():
        return our_course()
    return Course(**vars(read_outline(folder / OUTLINE, _available(folder))), folder=folder)


def is_checkout(folder: Path) -> bool:
    """Whether this is the project itself, whose notebooks are the originals."""
    return (folder / "widgets" / "fourfold" / "__init__.py").is_file()


def _available(folder: Path | None) -> tuple[str, ...]:
    files = map(PurePosixPath, replace(our_course(), folder=folder).own_files("notebooks"))
    own = [file.stem for file in files if str(file) == notebook_of(file.stem)]
    return tuple(dict.fromkeys((*our_course().lessons, *own)))


def _is_hidden(name: str) -> bool:
    """Office programs keep a file that starts with ~$ beside each one that is open."""
    return any(part.startswith((".", "~$")) or part in SYSTEM_FILES for part in name.split("/"))
