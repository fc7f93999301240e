"""Brings a notebook's homework up to date for the extension, which sends the ID and the answers as data.

The cells hold all that there is to keep, so any kernel can answer, and no cell is run.
"""

import json
from dataclasses import asdict
from typing import Any

from fourfold.exercises.judging.box import Box
from fourfold.exercises.kinds.explorers import link_to
from fourfold.exercises.sets.outputs import IdOutput, ProblemOutput
from fourfold.exercises.sets.problem_set import ProblemSet, problem_set, seed_text
from fourfold.jupyter.live import autorun, import_path
from fourfold.jupyter.live.requests import reply, shell

GONE = "This set has no problem {}, so any answer in this cell does not count."
_explorers: dict[tuple[str, str], Any] = {}  # The one that was last opened for each problem.


def refresh(request: bytes) -> None:
    """Give the outputs of each set's cells, and the boxes as they are after any answers from code."""
    with import_path.hidden():
        reply({"sets": [_refreshed_or_refused(asked) for asked in json.loads(request)]})


def open_explorer(request: bytes) -> None:
    """Make the explorer for a problem's table or file, and give the widget's id."""
    asked = json.loads(request)
    with import_path.hidden():
        import_path.import_matplotlib()
        from fourfold import explore
        from fourfold.explore.links import opened

        exercise = _set_for(asked)[asked["id"]]
        if exercise.problem.data:
            explorer: Any = explore.your_own_data(exercise.problem.data)
        elif link := exercise.problem.table and link_to(exercise.problem.table, exercise.lesson):
            explorer = opened(link)
        else:
            raise ValueError("This problem has no table that an explorer can take.")
    if earlier := _explorers.get(key := (asked["name"], asked["id"])):
        earlier.close()
    _explorers[key] = explorer
    reply({"widget": explorer.model_id})


def _refreshed_or_refused(asked: dict[str, Any]) -> dict[str, Any]:
    try:
        return _refreshed(_set_for(asked), asked["boxes"])
    except ValueError as error:  # Such as of a lecturer's set whose course is not named.
        return {"error": str(error)}


def _refreshed(problems: ProblemSet, written: dict[str, dict[str, Any]]) -> dict[str, Any]:
    sheet, shown = problems[0].sheet, [exercise for exercise in problems if exercise.id in written]
    for exercise in shown:
        fields, checked = written[exercise.id], sheet.checked_in_code.pop(exercise.id, [])
        box = Box(fields["answer"], tuple(fields["from_code"]), fields["show_solution"]).after(checked)
        sheet.boxes[exercise.id] = box
        exercise.record(exercise.problem.as_recorded(box.answer))
    summary = problems.summary()
    outputs = {id: {"text/plain": GONE.format(id)} for id in written}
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
