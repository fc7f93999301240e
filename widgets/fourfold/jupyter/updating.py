"""Bring a folder's lessons up to date, without losing anything that a student wrote."""

import hashlib
import itertools
import json
from pathlib import Path

from fourfold.jupyter import course
from fourfold.jupyter.releases import releases


def file_fingerprint(name: str, content: bytes) -> str | None:
    """What a reader can edit: a notebook's cells, or a plan's text. None if it is not that kind of file.

    Running a notebook changes its outputs, and leaves an empty cell at its end. Neither is an edit.
    """
    try:
        if name.endswith(".ipynb"):
            cells = [(cell["cell_type"], "".join(cell["source"])) for cell in json.loads(content)["cells"]]
            parts: list[object] = [cell for cell in cells if cell[1].strip()]
        else:
            parts = list(content.decode("utf-8").splitlines())
    except (ValueError, LookupError, TypeError, RecursionError):
        return None
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:24]


def is_outdated(path: Path) -> bool:
    """Whether this is an earlier release's file, which nobody has edited and the course has since changed."""
    name, found = f"{path.parent.name}/{path.name}", _fingerprint_of(path)
    return (
        any((name, found) in release["files"].items() for release in releases().values())
        and not path.is_symlink()
        and found != file_fingerprint(name, course.original(name))
    )


def update_course(folder: Path, instructor: bool = False) -> dict[str, str]:
    """Says for each file what was found, and what was done."""
    return {name: _update(folder / name, course.original(name)) for name in course.files(instructor)}


def _update(target: Path, new: bytes) -> str:
    current = file_fingerprint(target.name, new)
    if not course.is_taken(target):
        course.write_new(target, new)
        return "was missing, and is now written"
    if _fingerprint_of(target) == current:
        return "is up to date"
    beside = _place_beside(target, current)
    if not course.is_taken(beside):
        course.write_new(beside, new)
    if is_outdated(target):
        beside.replace(target)  # In one step, so that a failure cannot leave half a lesson.
        return "was not edited, and is replaced"
    return f"was edited, and is left whole; the current version is {beside.name}"


def _place_beside(target: Path, current: str | None) -> Path:
    """The first of name.new.ipynb, name.new2.ipynb and so on that is free, or is the current version."""
    endings = itertools.chain([""], map(str, itertools.count(2)))
    places = (target.with_suffix(f".new{ending}{target.suffix}") for ending in endings)
    return next(path for path in places if not course.is_taken(path) or _fingerprint_of(path) == current)


def _fingerprint_of(path: Path) -> str | None:
    return file_fingerprint(path.name, path.read_bytes()) if path.is_file() else None
