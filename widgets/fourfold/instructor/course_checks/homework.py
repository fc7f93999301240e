"""Whether a lesson's homework is fit to hand out: its boxes are empty, and each problem has one."""

import ast
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from fourfold.courses.course import notebook_of, source_of
from fourfold.exercises.judging.receipt import is_placeholder
from fourfold.exercises.sets.catalogue import Catalogue, SetError
from fourfold.instructor.checking import Findings
from fourfold.instructor.course_checks.places import cell_named, file_named
from fourfold.jupyter.live.cells import CodeCell


@dataclass
class Homework:
    """A set that a lesson keeps in the variable `name`. `asked` has the ids or places that have a cell."""

    name: str
    topic: str
    asked: set[object] = field(default_factory=set)

    def empty_box(self, id: object) -> str:
        return f'{self.name}["{id}"].ask(answer="")'


def check(catalogue: Catalogue, lesson: str, findings: Findings) -> list[str]:
    """Returns the names of the sets that the lesson asks."""
    course, sets = catalogue.course, list[Homework]()
    notebook = course.notebook(lesson)
    for place, cell in enumerate(notebook["cells"]):
        if cell["cell_type"] == "code":
            where = cell_named(course, lesson, place, cell)
            findings.faults.extend(f"{where}: {fault}" for fault in _read(source_of(cell), sets))
    # Running the lesson shows up a set that does not exist.
    sets = [homework for homework in sets if homework.asked and homework.topic in catalogue.names]
    declared = notebook.get("metadata", {}).get("fourfold", {}).get("problems", {})
    for homework in sets:
        findings.warnings.extend(
            f"{file_named(course, notebook_of(lesson))} has no box for the problem {id} of {homework.topic}, "
            f"so it would earn no mark. Add the cell {homework.empty_box(id)}, or mark only the others, "
            "with --problems."
            for id in _without_a_cell(catalogue, homework)
            if id in declared.get(homework.topic, [id])
        )
    return [homework.topic for homework in sets]


def _read(source: str, sets: list[Homework]) -> Iterator[str]:
    """Add what the cell makes or asks to `sets`, and describe anything that was left in its box."""
    for node in ast.walk(CodeCell(0, source).tree):
        match node:
            case ast.Assign(
                [ast.Name(name)],
                ast.Call(ast.Attribute(attr="problem_set"), [ast.Constant(str(topic)), *_], keywords),
            ):
                sets.append(Homework(name, topic))
                if ".ask_id(" in source and not all(is_placeholder(str(x)) for x in _constants(keywords)):
                    yield "Students would get this ID. Empty its box, press Enter, and save."
            case ast.Call(
                ast.Attribute(ast.Subscript(ast.Name(name), ast.Constant(key)), "ask" | "check" as method)
            ) if homework := next((x for x in reversed(sets) if x.name == name), None):
                homework.asked.add(key)
                if method == "ask" and any(_constants([*node.args, *node.keywords])):
                    yield (
                        "Students would get this answer or this solution. Clear the cell's output to see "
                        f"its code, change that to {homework.empty_box(key)}, run it and save."
                    )


def _without_a_cell(catalogue: Catalogue, homework: Homework) -> list[str]:
    try:
        ids = catalogue.definitions(homework.topic)
    except SetError:  # It has been reported.
        return []
    return [id for place, id in enumerate(ids) if not {id, place} & homework.asked]


def _constants(arguments: Sequence[ast.AST]) -> Iterator[object]:
    nodes = (node for argument in arguments for node in ast.walk(argument))
    return (node.value for node in nodes if isinstance(node, ast.Constant))
