"""Put a course in a student's folder, or bring it up to date, without losing anything that they wrote."""

import hashlib
import itertools
import json
from pathlib import Path

from fourfold.courses.course import Course, our_course
from fourfold.courses.handout import handout
from fourfold.jupyter.releases import releases

# A lecturer's course has no list of releases, so the folder keeps the fingerprints of what it was given.
RECORD = ".fourfold-copy"
PARTS = ("notebooks", "data", "problems", "lessons")


def file_fingerprint(name: str, content: bytes) -> str | None:
    """What a reader can edit: a notebook's cells, a plan's text, or any other file's bytes.

    It is None for a damaged notebook. Running a notebook changes its outputs, and leaves an empty cell at its
    end. Neither is an edit.
    """
    try:
        if name.endswith(".ipynb"):
            cells = [(cell["cell_type"], "".join(cell["source"])) for cell in json.loads(content)["cells"]]
            parts: list[object] = [cell for cell in cells if cell[1].strip()]
        elif name.endswith(".md"):
            parts = list(content.decode("utf-8", errors="surrogateescape").splitlines())
        else:
            parts = [hashlib.sha256(content).hexdigest()]
    except (ValueError, LookupError, TypeError, RecursionError):
        return None
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:24]


class Copy:
    """A `folder` that is to hold a course's files."""

    def __init__(self, course: Course, folder: Path, instructor: bool = False) -> None:
        if course.folder and _would_join(folder.resolve(), course.folder):
            raise ValueError(
                f"{folder} is the course's own folder, or a part of it. Name another for the copy."
            )
        self.course, self.folder, self.files = course, folder, handout(course, instructor)
        self._given = self._read_record()

    def write_missing(self) -> list[str]:
        """Returns the names of the files that it wrote."""
        self._record()
        missing = [name for name in self.files if not is_taken(self.folder / name)]
        for name in missing:
            write_new(self.folder / name, self.files[name])
        return missing

    def update(self) -> dict[str, str]:
        """Says for each file what was found, and what was done."""
        self._record()
        outcomes = {name: self._update(name) for name in self.files}
        return outcomes | {name: self._withdraw(name) for name in self.withdrawn()}

    def withdrawn(self) -> list[str]:
        """The files that the folder was given, and has, but that are no longer in the course."""
        current = {*self.files, *self.course.plans}
        present = {
            path.relative_to(self.folder).as_posix()
            for part in PARTS
            for path in (self.folder / part).rglob("*")
        }
        return [name for name in self._given if name in present and name not in current]

    def is_outdated(self, name: str) -> bool:
        """Whether the course has changed this file since it was handed out, and nobody has edited it."""
        found = _fingerprint_of(self.folder / name)
        if found in (None, file_fingerprint(name, self.files[name])) or (self.folder / name).is_symlink():
            return False
        unedited = [*self._given.get(name, ()), *(x["files"].get(name) for x in releases().values())]
        if name in (*our_course().notebooks, *our_course().plans):
            unedited.append(file_fingerprint(name, our_course().read(name)))
        return found in unedited

    def _update(self, name: str) -> str:
        target, new = self.folder / name, self.files[name]
        current = file_fingerprint(name, new)
        if not is_taken(target):
            write_new(target, new)
            return "was missing, and is now written"
        if _fingerprint_of(target) == current:
            return "is up to date"
        beside = _place_beside(target, current)
        if not is_taken(beside):
            write_new(beside, new)
        if self.is_outdated(name):
            beside.replace(target)  # In one step, so that a failure cannot leave half a lesson.
            return "was not edited, and is replaced"
        return f"was edited, and is left whole; the current version is {beside.name}"

    def _withdraw(self, name: str) -> str:
        found = _fingerprint_of(self.folder / name)
        if found is None or found not in self._given[name]:
            return "is no longer in the course, but was edited, and is left whole"
        (self.folder / name).unlink()
        return "is no longer in the course, and was not edited, so it is removed"

    def _read_record(self) -> dict[str, list[str | None]]:
        """Without it, a lecturer's file that has changed is taken to hold the student's work."""
        try:
            record = json.loads((self.folder / RECORD).read_bytes()) if self.course.folder else {}
            return {name: list(fingerprints) for name, fingerprints in record.items()}
        except (OSError, ValueError, TypeError, AttributeError):
            return {}

    def _record(self) -> None:
        if not self.course.folder:
            return
        for name, content in self.files.items():
            self._given[name] = list(
                dict.fromkeys([*self._given.get(name, ()), file_fingerprint(name, content)])
            )
        self.folder.mkdir(parents=True, exist_ok=True)
        (self.folder / RECORD).unlink(missing_ok=True)  # If it were a link, writing would go elsewhere.
        write_new(self.folder / RECORD, json.dumps(self._given).encode())


def is_taken(path: Path) -> bool:
    return path.exists() or path.is_symlink()


def write_new(target: Path, content: bytes) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    file = target.open("xb")  # Fails, rather than overwrite, if the file is there.
    try:
        with file:
            file.write(content)
    except OSError:
        target.unlink()  # Or the next run would keep half a notebook as a student's work.
        raise


def _would_join(folder: Path, course: Path) -> bool:
    """Whether files that were written to `folder` would count as the course's own."""
    return folder == course or any(folder.is_relative_to(course / part) for part in PARTS)


def _place_beside(target: Path, current: str | None) -> Path:
    """The first of name.new.ipynb, name.new2.ipynb and so on that is free, or is the current version."""
    endings = itertools.chain([""], map(str, itertools.count(2)))
    places = (target.with_suffix(f".new{ending}{target.suffix}") for ending in endings)
    return next(path for path in places if not is_taken(path) or _fingerprint_of(path) == current)


def _fingerprint_of(path: Path) -> str | None:
    return file_fingerprint(path.name, path.read_bytes()) if path.is_file() else None
