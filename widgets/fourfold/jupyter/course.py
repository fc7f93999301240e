"""Where the originals of the course's files are, and how they reach a student's folder."""

from pathlib import Path

from fourfold.data.lessons import NOTEBOOKS, PLANS

PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the course inside the package; a checkout has it at the top.
SOURCE = PACKAGE / "material" if (PACKAGE / "material").is_dir() else PACKAGE.parents[1]


def files(instructor: bool) -> tuple[str, ...]:
    return (*NOTEBOOKS, *PLANS) if instructor else NOTEBOOKS


def is_checkout(folder: Path) -> bool:
    """Whether this is the project itself, whose notebooks are the originals."""
    return (folder / "widgets" / "fourfold" / "__init__.py").is_file()


def copy_course(folder: Path, instructor: bool = False) -> tuple[list[Path], list[Path]]:
    """Write the files that `folder` lacks. Returns those written, and those left as they were."""
    written, kept = [], []
    for name in files(instructor):
        target = folder / name
        if is_taken(target):
            kept.append(target)
        else:
            write_new(target, original(name))
            written.append(target)
    return written, kept


def original(name: str) -> bytes:
    """One of `NOTEBOOKS` or `PLANS`, as the course ships it."""
    if not (SOURCE / name).is_file():
        remedy = f"Run `git restore {name}` there." if is_checkout(SOURCE) else "Install fourfold again."
        raise FileNotFoundError(f"The original of {name} is missing from {SOURCE}. {remedy}")
    return (SOURCE / name).read_bytes()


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
