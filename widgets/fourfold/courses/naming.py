"""Which course the user has named. No course is ever used because of where it lies."""

import atexit
import os
import shutil
import tempfile
import zipfile
import zlib
from functools import cache
from pathlib import Path

from fourfold.courses.outline import OUTLINE

COURSE_VARIABLE = "FOURFOLD_COURSE"


def in_environment() -> Path | None:
    named = os.environ.get(COURSE_VARIABLE, "").strip()
    return Path(named).expanduser() if named else None


def named_folder(given: Path | None = None) -> Path | None:
    """The full path of the course that was given, or else of any that the environment names."""
    if (named := given or in_environment()) is None:
        return None
    path = named.expanduser().resolve()
    if path.is_file() and path.suffix.lower() == ".zip":
        return _unpacked(path, path.stat().st_mtime_ns)
    if not path.is_dir():
        advice = " Name the folder that holds it." if path.name == OUTLINE else ""
        named_by = "" if given else f" It is named by {COURSE_VARIABLE}."
        raise ValueError(f"The course {path} is not a folder.{advice}{named_by}")
    return path


@cache
def _unpacked(archive: Path, _modified: int) -> Path:
    """The course's folder in a temporary copy, which lasts as long as this program."""
    temporary = Path(tempfile.mkdtemp(prefix="fourfold-")).resolve()
    atexit.register(shutil.rmtree, temporary, ignore_errors=True)
    top = temporary / archive.name
    try:
        with _opened(archive) as file:
            file.extractall(top)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:  # The last is for a password.
        raise ValueError(f"{archive} cannot be unpacked, so get it again. The cause: {error}") from None
    outlines = list(top.glob(OUTLINE)) or list(top.glob(f"*/{OUTLINE}"))
    if len(outlines) != 1:
        raise ValueError(f"{archive} should hold one course, with its {OUTLINE}, but has {len(outlines)}.")
    return outlines[0].parent


def _opened(archive: Path) -> zipfile.ZipFile:
    """The zip programs of macOS and Linux write names in UTF-8 without saying so."""
    try:
        return zipfile.ZipFile(archive, metadata_encoding="utf-8")
    except UnicodeDecodeError:
        return zipfile.ZipFile(archive)
