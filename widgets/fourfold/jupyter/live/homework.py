"""Brings a notebook's homework up to date for the extension, which sends the ID and the answers as data.

The cells hold all that there is to keep, so any kernel can answer, and no cell is run.
"""

import json
from dataclasses import asdict
from typing import Any

from fourfold.exercises.judging.answers import Answer
from fourfold.exercises.judging.box import Box
from fourfold.exercises.judging.receipt import SUMMARY_HEADING, contents_in, receipts_in
from fourfold.exercises.kinds.explorers import link_to
from fourfold.exercises.sets.exercise import Exercise
from fourfold.exercises.sets.outputs import IdOutput, ProblemOutput
from fourfold.exercises.sets.problem_set import ProblemSet, problem_set, seed_text
from fourfold.jupyter.live import autorun, import_path
from fourfold.jupyter.live.requests import reply, shell
from fourfold.jupyter.live.shipped import named_course

GONE = "This set has no problem {}, so any answer in this cell does not count."
_explorers: dict[tuple[str, str, str], Any] = {}  # By topic, seed and problem. Each keeps its changes.


def refresh(request: bytes) -> None:
    """Give the outputs of each set's cells, and the boxes as they are after any answers from code."""
    with import_path.hidden():
        reply({"sets": [_refreshed_or_refused(asked) for asked in json.loads(request)]})


def open_explorer(request: bytes) -> None:
    """Give the id of the widget that explores a problem's table or file."""
    asked = json.loads(request)
    key = asked["topic"], asked["seed"], asked["id"]
    if key not in _explorers:
        with import_path.hidden():
            _explorers[key] = _explorer_for(_set_for(asked)[asked["id"]])
    reply({"widget": _explorers[key].model_id})


def _explorer_for(exercise: Exercise) -> Any:
    import_path.import_matplotlib()
    from fourfold import explore  # Only now, since it loads matplotlib.
    from fourfold.explore.links import opened

    problem = exercise.problem
    if problem.data:
        return explore.your_own_data(problem.data)
    if link := problem.table and link_to(problem.table, exercise.lesson):
        return opened(link)
    raise ValueError("This problem has no table that an explorer can take.")


def _refreshed_or_refused(asked: dict[str, Any]) -> dict[str, Any]:
    try:
        problems = _set_for(asked)
        boxes = {id: Box(**fields) for id, fields in asked["boxes"].items()}
        _recall(problems, boxes, asked["saved"])
        return _refreshed(problems, boxes)
    except ValueError as error:  # Such as of a lecturer's set whose course is not named.
        return {"error": str(error)}


def _recall(problems: ProblemSet, boxes: dict[str, Box], outputs: list[str]) -> None:
    """Take up the answers that code gave in another kernel, unless their boxes have answers of their own."""
    sheet = problems[0].sheet
    answers: dict[str | None, Answer] = {}
    for output in (text for text in outputs if not SUMMARY_HEADING.search(text)):
        order = contents_in(output).get(sheet.topic, tuple(sheet.problems))
        own = (x for x in receipts_in(output) if (x.topic, x.seed) == (sheet.topic, sheet.seed))
        answers |= {receipt.id_among(order): receipt.answer for receipt in own}
    for exercise in problems:
        is_open = exercise.latest is None and not boxes.get(exercise.id, Box()).is_used
        if is_open and exercise.id in answers:
            exercise.check(answers[exercise.id])


def _refreshed(problems: ProblemSet, boxes: dict[str, Box]) -> dict[str, Any]:
    sheet, shown = problems[0].sheet, [exercise for exercise in problems if exercise.id in boxes]
    for exercise in shown:
        box = boxes[exercise.id].after(sheet.checked_in_code.pop(exercise.id, []))
        sheet.boxes[exercise.id] = box
        exercise.record(exercise.problem.as_recorded(box.answer))
    summary = problems.summary()
    outputs = {id: {"text/plain": GONE.format(id)} for id in boxes}
    outputs |= {exercise.id: _bundle(ProblemOutput(exercise)) for exercise in shown}
    return {
        "id": _bundle(IdOutput(sheet)),
        "problems": outputs,
        "summary": _bundle(summary),
        "boxes": {exercise.id: asdict(sheet.boxes[exercise.id]) for exercise in shown},
    }


def _set_for(asked: dict[str, Any]) -> ProblemSet:
    """The set that the ID's cell stands for. It takes that cell's name, unless the student has taken it."""
    name, topic, seed = asked["name"], asked["topic"], seed_text(asked["seed"])
    named_course()  # It refuses a relative path, by which a set would be loaded from this folder.
    names = shell().user_ns
    named = names.get(name)
    sheet = named[0].sheet if isinstance(named, ProblemSet) else None
    is_current = sheet is not None and (sheet.topic, sheet.seed) == (topic, seed)
    problems = named if is_current else problem_set(topic, seed)
    if name not in names or (sheet and sheet.has_id_box):
        autorun.define(name, problems)
    problems.ask_id()
    return problems


def _bundle(output: Any) -> dict[str, Any]:
    """As a cell that ended with it would show it."""
    return shell().display_formatter.format(output)[0]
