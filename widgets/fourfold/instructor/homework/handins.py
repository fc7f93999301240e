"""The files that a class handed in, from a folder or a zip. Nothing is unpacked to the disk."""

import io
import lzma
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO

MAX_BYTES = 50_000_000
MAX_INNER_FILES = 200
ENCRYPTED = 0x1  # The flag of a zip entry that needs a password.
# RuntimeError is what zipfile raises for a kind of compression that it lacks.
READ_ERRORS = (OSError, EOFError, RuntimeError, ValueError, zipfile.BadZipFile, zlib.error, lzma.LZMAError)
CLUTTER = {
    "__MACOSX",
    ".ipynb_checkpoints",
    ".virtual_documents",
    ".git",
    ".DS_Store",
    "Thumbs.db",
    "desktop.ini",
}
# How Moodle, Canvas and Blackboard name a student's files. The group is the same for all of one student's.
SENDERS = (
    r"([^/]+_\d+)_assignsubmission_",
    r"(?:^|/)[^/_]+_(?:(?i:late)_)?(\d+)_\d+_[^/]+$",
    r"([^/]+)_attempt_\d{4}-\d\d-\d\d",
)


class UnmarkableError(Exception):
    """Why one file cannot be marked. The other files still can."""


@dataclass(frozen=True)
class HandIn:
    name: str
    opener: Callable[[], IO[bytes]]

    def read(self) -> bytes:
        try:
            with self.opener() as file:
                content = file.read(MAX_BYTES + 1)
        except READ_ERRORS as error:
            raise UnmarkableError(f"Damaged: the file could not be read ({error}).") from error
        if len(content) > MAX_BYTES:
            raise UnmarkableError(f"Too large: the limit is {MAX_BYTES // 10**6} MB.")
        return content


def sender(name: str) -> str | None:
    """Who handed this file in, if a learning platform's way of naming it tells."""
    return next((found[1] for pattern in SENDERS if (found := re.search(pattern, name))), None)


@contextmanager
def opened(source: Path, ignored: Path) -> Iterator[list[HandIn]]:
    """Every file under `source`, in order of name, except those in the folder `ignored`."""
    with ExitStack() as stack:
        if source.is_dir():
            found = list(_in_folder(source, ignored.resolve()))
        elif not source.is_file():
            raise FileNotFoundError(f"There is no folder or file called {source}.")
        elif _is_zip(source.name):
            try:
                archive = stack.enter_context(zipfile.ZipFile(source))
            except READ_ERRORS as error:
                raise ValueError(f"{source} is damaged, or is not a zip file. Download it again.") from error
            found = [HandIn(name, partial(_open_entry, archive, entry)) for name, entry in _entries(archive)]
        else:
            found = [HandIn(source.name, partial(_open_ordinary, source))]
        if not found:
            raise ValueError(f"{source} holds no files to mark.")
        yield sorted((inner for handin in found for inner in _unzipped(handin)), key=lambda one: one.name)


def _in_folder(folder: Path, ignored: Path) -> Iterator[HandIn]:
    def stop(error: OSError) -> None:
        raise error  # Or a folder that cannot be listed would pass for an empty one.

    for parent, folders, files in os.walk(folder, onerror=stop):
        folders[:] = [
            name for name in folders if name not in CLUTTER and Path(parent, name).resolve() != ignored
        ]
        for path in (Path(parent, name) for name in files if not _is_clutter(name)):
            yield HandIn(path.relative_to(folder).as_posix(), partial(_open_ordinary, path))


def _open_ordinary(path: Path) -> IO[bytes]:
    if not path.is_file():
        raise OSError("it is a broken link, or no ordinary file")
    return path.open("rb")


def _open_entry(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> IO[bytes]:
    if entry.flag_bits & ENCRYPTED:
        raise UnmarkableError("Locked: the zip file needs a password.")
    return archive.open(entry)


def _unzipped(handin: HandIn) -> list[HandIn]:
    """The notebooks in a student's own zip. If there are none to be had, the zip stands for itself."""
    if not _is_zip(handin.name):
        return [handin]

    def archive() -> zipfile.ZipFile:
        return zipfile.ZipFile(
            io.BytesIO(handin.read())
        )  # Read anew each time, to hold one in memory at most.

    try:
        notebooks = [(name, entry) for name, entry in _entries(archive()) if name.lower().endswith(".ipynb")]
    except (UnmarkableError, *READ_ERRORS):
        return [handin]
    if not 0 < len(notebooks) <= MAX_INNER_FILES:
        return [handin]
    return [
        HandIn(f"{handin.name}/{name}", partial(lambda entry: _open_entry(archive(), entry), entry))
        for name, entry in notebooks
    ]


def _entries(archive: zipfile.ZipFile) -> list[tuple[str, zipfile.ZipInfo]]:
    named = [(_name_of(entry), entry) for entry in archive.infolist()]
    return [(name, entry) for name, entry in named if not (name.endswith("/") or _is_clutter(name))]


def _name_of(entry: zipfile.ZipInfo) -> str:
    """Some programs write names in UTF-8 without saying so, and some part folders with a backslash."""
    name = entry.filename
    with suppress(UnicodeError):
        name = name.encode("cp437").decode("utf-8")
    return name.replace("\\", "/")


def _is_zip(name: str) -> bool:
    return name.lower().endswith(".zip")


def _is_clutter(name: str) -> bool:
    return any(part in CLUTTER or part.startswith("._") for part in name.split("/"))
