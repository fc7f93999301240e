"""Writing a command's files to a folder, without ever losing what a person or the last run put there."""

import hashlib
import json
import shutil
from collections.abc import Collection, Mapping
from pathlib import Path


def write_all(folder: Path, files: Mapping[str, str | bytes], command: str, job: str = "") -> list[str]:
    """Replace what `command` wrote here before, and return the names of its old files that are now gone.

    If a file in the way is somebody's own, or any file cannot be written, the folder stays as it was.
    A hidden record of digests tells the command's files from a person's. Each `job` of one command in
    one folder has a record of its own, and leaves the files of the others alone.
    """
    record = folder / "-".join(filter(None, (".fourfold", command, job)))
    aside = folder / f"{record.name}-aside"
    contents = {
        name: x.encode("utf-8", errors="replace") if isinstance(x, str) else x for name, x in files.items()
    }
    old = _untouched(folder, record)
    for name, content in contents.items():
        path = folder / name
        _check_place(path)
        if path.exists() and name not in old and path.read_bytes() != content:
            raise FileExistsError(
                f"{path} has been edited, or was not written by fourfold {command}, so nothing was written. "
                "Move it, or choose another --output."
            )
    new = {name: _digest(content) for name, content in contents.items()}
    # If the swap is cut short, as by a power cut, the next run must know the files of both runs.
    either = {name: [old.get(name), new.get(name)] for name in old | new}
    shutil.rmtree(aside, ignore_errors=True)
    try:
        for name, content in (contents | {record.name: json.dumps(new).encode()}).items():
            (aside / "new" / name).parent.mkdir(parents=True, exist_ok=True)
            (aside / "new" / name).write_bytes(content)
        (aside / "either").write_bytes(json.dumps(either).encode())
        (aside / "either").replace(record)
        _swap(folder, aside, old, new, record.name)
    except OSError as error:
        raise OSError(
            f"The new files could not be written, so {folder} keeps the old ones. Check that the disk has "
            f"room, and that none of them is open in another program. The cause was: {error}"
        ) from error
    finally:
        shutil.rmtree(aside, ignore_errors=True)
    return sorted(old.keys() - new.keys())


def _check_place(path: Path) -> None:
    """Refuse a path at which no file can be written, however much room the disk has."""
    if path.is_dir():
        cause = f"{path} is a folder, where a file must go"
    elif files := [parent for parent in path.parents if parent.exists() and not parent.is_dir()]:
        cause = f"{files[0]} is a file, where a folder must go"
    else:
        return
    raise FileExistsError(f"{cause}, so nothing was written. Move it, or choose another --output.")


def _swap(folder: Path, aside: Path, old: Collection[str], new: Collection[str], record: str) -> None:
    """Move the old files out, and the new ones and their record in. If a move fails, undo the others.

    On Windows, a file cannot be moved while Excel has it open.
    """
    in_the_way = [name for name in sorted({*old, *new}) if (folder / name).exists()]
    moves = [(folder / name, aside / "old" / name) for name in in_the_way]
    moves += [(aside / "new" / name, folder / name) for name in (*new, record)]
    done = []
    try:
        for source, target in moves:
            target.parent.mkdir(parents=True, exist_ok=True)
            source.replace(target)
            done.append((source, target))
    except BaseException:  # An interrupt too.
        for source, target in reversed(done):
            target.replace(source)
        raise


def _untouched(folder: Path, record: Path) -> dict[str, str]:
    """The digests of the recorded files that are still as they were written."""
    try:
        recorded = dict(json.loads(record.read_bytes()))
    except (OSError, ValueError, TypeError):
        return {}
    accepted = {name: x if isinstance(x, list) else [x] for name, x in recorded.items()}
    paths = (path for pattern in ("*", "*/*") for path in folder.glob(pattern))
    present = {path.relative_to(folder).as_posix() for path in paths if path.is_file()}
    digests = {name: _digest((folder / name).read_bytes()) for name in present & accepted.keys()}
    return {name: digest for name, digest in digests.items() if digest in accepted[name]}


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
