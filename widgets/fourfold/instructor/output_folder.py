"""Writing a command's files to a folder, without ever losing what a person has put there."""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path


def write_all(folder: Path, files: Mapping[str, str | bytes], command: str) -> None:
    """Replace what `command` wrote here before. If any file in the way is somebody's own, write nothing.

    A hidden record of digests tells the two apart.
    """
    record = folder / f".fourfold-{command}"
    contents = {
        name: x.encode("utf-8", errors="replace") if isinstance(x, str) else x for name, x in files.items()
    }
    replaceable = _untouched(folder, record)
    for name, content in contents.items():
        path = folder / name
        if path.exists() and name not in replaceable and path.read_bytes() != content:
            raise FileExistsError(
                f"{path} has been edited, or was not written by fourfold {command}, so nothing was written. "
                "Move it, or choose another --output."
            )
    for name in replaceable - contents.keys():
        (folder / name).unlink()
    folder.mkdir(parents=True, exist_ok=True)
    written = {name: _digest((folder / name).read_bytes()) for name in replaceable & contents.keys()}
    try:
        for name, content in contents.items():
            (folder / name).parent.mkdir(exist_ok=True)
            (folder / name).write_bytes(content)
            written[name] = _digest(content)
    finally:  # A file may be locked, as the gradebook is while Excel has it open.
        record.write_text(json.dumps(written), encoding="utf-8")


def _untouched(folder: Path, record: Path) -> set[str]:
    """The files of the last run that are still as they were written."""
    try:
        digests = dict(json.loads(record.read_bytes()))
    except (OSError, ValueError, TypeError):
        return set()
    present = {
        path.relative_to(folder).as_posix() for pattern in ("*", "*/*") for path in folder.glob(pattern)
    }
    return {
        name for name in present & digests.keys() if _digest((folder / name).read_bytes()) == digests[name]
    }


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
