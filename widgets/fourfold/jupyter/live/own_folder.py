"""Where a lecturer's cells run when nobody has asked: among copies of the course's own files.

Such a cell may import, execute or unpickle a file by its relative path, and the notebook may be a hand-in
with anything beside it. Or the cell may write a file, over a student's.
"""

import atexit
import shutil
import sys
import tempfile
from pathlib import Path

from fourfold.courses.course import Course


def trusted_folder(course: Course) -> tuple[Path, list[str]]:
    """It stands for the notebook's folder, and lasts as long as the kernel.

    A file that the reader has changed is left out, so that a cell fails rather than show other data than
    theirs. The names of those files are returned too.
    """
    if sys.platform == "emscripten":  # The site keeps no second copy, and has no folder of hand-ins.
        return Path.cwd(), []
    top, changed = Path(tempfile.mkdtemp(prefix="fourfold-")), []
    atexit.register(shutil.rmtree, top, ignore_errors=True)
    (top / "notebooks").mkdir()
    for name, original in course.data_paths.items():
        readers = Path(name.removeprefix("notebooks/")) if name.startswith("notebooks/") else Path("..", name)
        if readers.is_file() and readers.read_bytes() != original.read_bytes():
            changed.append(name)
        else:
            (top / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(original, top / name)
    return top / "notebooks", changed
