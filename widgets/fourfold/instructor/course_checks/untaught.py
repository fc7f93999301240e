"""Problems that need a lesson which the course leaves out, or that name a heading which is not there."""

from collections import defaultdict
from collections.abc import Collection, Iterator

from fourfold.courses.course import Course, notebook_of
from fourfold.courses.outline import suggestion
from fourfold.exercises.sets.catalogue import Catalogue, SetError
from fourfold.exercises.sets.definition import Definition
from fourfold.formatting.text import by_number, quoted
from fourfold.instructor.checking import SEEDS, Findings
from fourfold.instructor.course_checks.links import Page, anchor_of, texts_of


def check(catalogue: Catalogue, asked: Collection[str], findings: Findings) -> None:
    """For the course's own sets, and for those of ours that its lessons ask."""
    course = catalogue.course
    anchors = {x: Page(texts_of(notebook_of(x), course.read(notebook_of(x)))).anchors for x in course.lessons}
    for topic in dict.fromkeys((*asked, *catalogue.files)):
        try:
            definitions = list(catalogue.definitions(topic).values())
        except SetError:  # It has been reported.
            continue
        remedy = (
            "Add the lesson, or tell students what to skip and mark the rest with --problems."
            if topic in asked
            else f"No lesson asks this set, so add the lesson, or remove {catalogue.files[topic]}."
        )
        needs = _needing_dropped(course, topic, definitions, is_ours=topic not in catalogue.files)
        findings.warnings.extend(f"{need} {remedy}" for need in needs)
        for x in definitions:
            where = x.where() if topic in catalogue.files else f"The problem {x.id} of fourfold's set {topic}"
            if x.lesson and x.lesson not in (known := (*course.lessons, *course.dropped)):
                findings.faults.append(
                    f"{where}: There is no lesson {quoted(x.lesson)}.{suggestion(x.lesson, known)}"
                )
            elif x.section and x.lesson in anchors and not _has_heading(anchors[x.lesson], x.section):
                findings.warnings.append(
                    f"{where}: Its feedback refers to {quoted(x.section, width=None)}, but {x.lesson} has no "
                    "such heading."
                )


def _has_heading(anchors: set[str], section: str) -> bool:
    """A section may be named by the part of its heading before a colon."""
    return any(anchor_of(section) in (anchor, anchor.partition(":")[0]) for anchor in anchors)


def _needing_dropped(
    course: Course, topic: str, definitions: list[Definition], is_ours: bool
) -> Iterator[str]:
    numbers, seeds = defaultdict(set), defaultdict(set)
    for number, definition in enumerate(definitions, 1):
        for seed, lessons in _needs(definition, draws=is_ours and bool(course.dropped)):
            if set(lessons) <= set(course.dropped):
                numbers[lessons].add(number)
                seeds[lessons].add(seed)
    for lessons in sorted(numbers):
        problems = sorted(numbers[lessons])
        ids = ", ".join(definitions[number - 1].id for number in problems)
        yield (
            f"The set {topic} needs {' or '.join(lessons)}, which the course leaves out. "
            f"For {len(seeds[lessons])} of {len(SEEDS)} seeds, it is needed in "
            f"{by_number('problem', problems)} ({ids})."
        )


def _needs(definition: Definition, draws: bool) -> Iterator[tuple[str, tuple[str, ...]]]:
    """Each seed, with lessons of which it needs one. Only our problems say which method a draw calls for."""
    if definition.lesson:
        yield from ((seed, (definition.lesson,)) for seed in SEEDS)
    if draws and definition.draw(SEEDS[0]).taught_in:
        yield from ((seed, definition.draw(seed).taught_in) for seed in SEEDS)
