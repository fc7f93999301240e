"""The files that a class handed in, from a folder or a zip. Nothing is unpacked to the disk."""

import io
import lzma
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import lru_cache, partial
from pathlib import Path
from typing import IO

MAX_BYTES = 50_000_000
MAX_INNER_FILES = 200  # In a zip inside another.
MAX_DEPTH = 3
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
NOTEBOOK = re.compile(r"\.ipynb(\.\w+)?$", re.IGNORECASE)  # Browsers and mail programs add endings.
Archive = Callable[[], zipfile.ZipFile]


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


@contextmanager
def opened(source: Path, ignored: Collection[Path]) -> Iterator[list[HandIn]]:
    """Every file under `source` and in its zips, in order of name, except the `ignored` files and folders."""
    archive_at = lru_cache(maxsize=1)(zipfile.ZipFile)  # A class may have more zips than can be open at once.
    if source.is_dir():
        found = []
        for path in _in_folder(source, {path.resolve() for path in ignored}):
            name, inner = path.relative_to(source).as_posix(), []
            if _is_zip(name) and path.is_file():
                with suppress(*READ_ERRORS):
                    inner = _in_zip(partial(archive_at, path), f"{name}/")
            found += inner or [HandIn(name, partial(_open_ordinary, path))]
    elif not source.is_file():
        raise FileNotFoundError(f"There is no folder or file called {source}.")
    elif _is_zip(source.name):
        try:
            found = _in_zip(partial(archive_at, source), "")
        except READ_ERRORS as error:
            raise ValueError(f"{source} is damaged, or is not a zip file. Download it again.") from error
    else:
        found = [HandIn(source.name, partial(_open_ordinary, source))]
    if not found:
        raise ValueError(f"{source} holds no files to mark.")
    try:
        yield sorted(found, key=lambda one: one.name)
    finally:
        archive_at.cache_clear()  # A zip closes when it is dropped.


def _in_folder(folder: Path, ignored: set[Path]) -> Iterator[Path]:
    def stop(error: OSError) -> None:
        raise error  # Or a folder that cannot be listed would pass for an empty one.

    for parent, folders, files in os.walk(folder, onerror=stop):
        folders[:] = [x for x in folders if x not in CLUTTER and Path(parent, x).resolve() not in ignored]
        paths = (Path(parent, name) for name in files if not _is_clutter(name))
        yield from (path for path in paths if path.resolve() not in ignored)


def _in_zip(archive: Archive, prefix: str) -> list[HandIn]:
    return [inner for file in _members(archive, prefix) for inner in _unzipped(file, depth=1)]


def _members(archive: Archive, prefix: str) -> list[HandIn]:
    entries = _entries(archive())
    return [HandIn(prefix + name, partial(_open_entry, archive, entry)) for name, entry in entries]


def _open_ordinary(path: Path) -> IO[bytes]:
    if not path.is_file():
        raise OSError("it is a broken link, or no ordinary file")
    return path.open("rb")


def _open_entry(archive: Archive, entry: zipfile.ZipInfo) -> IO[bytes]:
    if entry.flag_bits & ENCRYPTED:
        raise UnmarkableError("Locked: the zip file needs a password.")
    return archive().open(entry)


def _unzipped(handin: HandIn, depth: int) -> list[HandIn]:
    """The files in a zip inside another. If no notebook is to be had, the zip stands for itself."""
    if not _is_zip(handin.name) or depth == MAX_DEPTH:
        return [handin]

    def archive() -> zipfile.ZipFile:
        return zipfile.ZipFile(io.BytesIO(handin.read()))  # Read anew each time, to hold few in memory.

    try:
        files = _members(archive, f"{handin.name}/")
    except (UnmarkableError, *READ_ERRORS):
        return [handin]
    if len(files) > MAX_INNER_FILES:  # Such as a whole Python environment.
        files = [file for file in files if NOTEBOOK.search(file.name)]
    if len(files) <= MAX_INNER_FILES:
        files = [inner for file in files for inner in _unzipped(file, depth + 1)]
    return (
        files if 0 < sum(bool(NOTEBOOK.search(file.name)) for file in files) <= MAX_INNER_FILES else [handin]
    )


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
