"""What `fourfold check` tries beyond a course's problems: its links, its homework and its notebooks."""

import tempfile
from collections.abc import Callable
from pathlib import Path

from fourfold.courses.course import notebook_of
from fourfold.courses.handout import handout
from fourfold.courses.outline import OUTLINE
from fourfold.exercises.sets.catalogue import Catalogue
from fourfold.instructor.checking import Findings
from fourfold.instructor.course_checks import homework, links, running, untaught
from fourfold.jupyter.copying import write_new


def check_course(catalogue: Catalogue, findings: Findings, on_running: Callable[[str], None]) -> None:
    """Add to the `findings`. The lessons run in a student's copy, so they find only what a student would."""
    course = catalogue.course
    files = handout(course, instructor=True)
    findings.warnings.extend(links.to_dropped_lessons(course))
    findings.faults.extend(links.dead(course, files))
    findings.faults.extend(links.to_this_computer(course))
    sets = [topic for lesson in course.lessons for topic in homework.check(catalogue, lesson, findings)]
    untaught.check(catalogue, sets, findings)
    unlisted = filter(None, (course.own_files("notebooks").get(notebook_of(x)) for x in course.dropped))
    findings.warnings.extend(
        f"{path} is not listed in {OUTLINE}, so students do not get it." for path in unlisted
    )
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        for name in (*course.notebooks, *course.data_files):
            write_new(Path(folder, name), files[name])
        for lesson in course.lessons:
            on_running(lesson)
            findings.faults.extend(running.faults_of(course, lesson, Path(folder, "notebooks")))
