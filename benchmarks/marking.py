"""How long `fourfold mark` takes on a class, and on one ten times as large.

python -m benchmarks.marking
"""

import json
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from benchmarks.common import describe_machine, met, report, seconds
from fourfold.exercises.sets.catalogue import SETS
from tests.drivers.course import notebook_of
from tests.homework.students import homework, ordinary_answers, run, saved

CLASS, LARGE_CLASS = 120, 1200
MARK = [sys.executable, "-c", "import sys; from fourfold.cli import main; sys.exit(main())", "mark"]


def write_class(archive, topic, students):
    """Each student hands in the whole lesson, with its pictures and metadata, named as by Moodle."""
    lesson = json.loads(notebook_of(topic).read_bytes())
    shipped, metadata = lesson["cells"], lesson["metadata"]
    before = [cell for cell in shipped if not "".join(cell["source"]).startswith(("problems", "study"))]
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as file:
        for k in range(students):
            seed = f"s{20417000 + k}"
            cells = [*before, *run(homework(topic, seed, ordinary_answers(topic, seed)))]
            file.writestr(f"Student {k}_{k}_assignsubmission_file_/{topic}.ipynb", saved(cells, metadata))


def time_to_mark(topic, students):
    """The whole command, from Python's start."""
    with tempfile.TemporaryDirectory() as folder:
        archive = Path(folder, "class.zip")
        write_class(archive, topic, students)
        command = [*MARK, archive, "--output", Path(folder, "marks")]
        return seconds(lambda: subprocess.run(command, check=True, capture_output=True), repeats=2)


if __name__ == "__main__":
    describe_machine()
    times = {topic: time_to_mark(topic, CLASS) for topic in SETS}
    report(
        [f"{CLASS} notebooks", "seconds", "under 10"],
        [[topic, f"{time:.1f}", met(time < 10)] for topic, time in times.items()],
    )
    slowest = max(times, key=times.get)
    large = time_to_mark(slowest, LARGE_CLASS)
    ratio = large / times[slowest]
    report(
        [f"{LARGE_CLASS:,} notebooks", "seconds", "times as long", "at most 12"],
        [[slowest, f"{large:.1f}", f"{ratio:.1f}", met(ratio <= 12)]],
    )
