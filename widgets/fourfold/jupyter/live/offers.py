"""Says why an explorer is only a picture or a name is missing, and which cells would mend that."""

import builtins
import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import PurePosixPath
from types import ModuleType
from typing import Any

from fourfold.courses.naming import in_environment
from fourfold.formatting.text import shorten
from fourfold.jupyter.live.cells import CodeCell
from fourfold.jupyter.live.requests import reply, shell
from fourfold.jupyter.live.shipped import is_run_by_hand, named_course

PICTURE = "This explorer is only a picture"
EDITED = "is not as the course has it, and edited code never runs by itself. Run it only if you trust it."
NAME_THE_COURSE = "If this is a lesson of your lecturer's course, start fourfold lab with --course."


def for_missing_name(request: bytes) -> None:
    """For a cell that has just failed with a NameError. There is no offer if no cell above sets the name."""
    asked = json.loads(request)
    cells, name = [CodeCell(**cell) for cell in asked["cells"]], asked["name"]
    offers = Offers(cells, shell().user_ns)
    failed = next(cell for cell in cells if cell.place == asked["place"])
    reply({"offer": offers.for_name(failed, name)})


@dataclass(frozen=True)
class Offers:
    """An offer has the `place` of a cell, the `reason` to show there, and the places of the cells to `run`.

    `names` are the kernel's, and `failures` has the error of each cell that failed as it ran unasked.
    """

    cells: Sequence[CodeCell]
    names: Mapping[str, Any]
    failures: Mapping[int, str] = field(default_factory=dict)
    changed_files: Sequence[str] = ()  # The course's, which the reader has edited.

    def for_picture(self, cell: CodeCell) -> dict[str, Any]:
        before = self._to_run_before(cell, cell.needs)
        if not cell.shipped or not (culprit := self._first_obstacle(before)):
            return self._offer(cell, before, f"{PICTURE}, because its cell {self._obstacle_in(cell)}")
        reason = f"{PICTURE}, because it depends on a cell above. That cell {self._obstacle_in(culprit)}"
        return self._offer(cell, before, reason)

    def for_name(self, cell: CodeCell, name: str) -> dict[str, Any] | None:
        if not (for_name := self._to_run_before(cell, [name])):
            return None
        culprit = self._first_obstacle(for_name) or for_name[-1]
        reason = f"The name “{name}” depends on a cell above. That cell {self._obstacle_in(culprit)}"
        return self._offer(cell, self._to_run_before(cell, {name, *cell.needs}), reason)

    def _offer(self, cell: CodeCell, before: list[CodeCell], reason: str) -> dict[str, Any]:
        advice = self._advice() if reason.endswith(EDITED) else ""
        places = [other.place for other in (*before, cell)]
        return {"place": cell.place, "reason": f"{reason} {advice}".rstrip(), "run": places}

    def _to_run_before(self, cell: CodeCell, names: Iterable[str]) -> list[CodeCell]:
        """The cells that would give these names the values that they have at this point of the lesson."""
        found: dict[int, CodeCell] = {}
        waiting = [(cell, name) for name in names]
        while waiting:
            reader, name = waiting.pop()
            setters = [other for other in self.cells if name in other.changes | other.imports]
            has_value = name in self.names or hasattr(builtins, name)
            if not (setters or has_value):
                setters = [other for other in self.cells if other.may_set_any_name]
            above = [other for other in setters if other.place < reader.place]
            is_settled = has_value and (len(setters) == 1 or isinstance(self.names.get(name), ModuleType))
            if above and not is_settled and above[-1].place not in found:
                found[above[-1].place] = above[-1]
                waiting += [(above[-1], needed) for needed in above[-1].needs]
        return [found[place] for place in sorted(found)]

    def _first_obstacle(self, cells: list[CodeCell]) -> CodeCell | None:
        return next((x for x in cells if not x.shipped or x.place in self.failures), None)

    def _obstacle_in(self, cell: CodeCell) -> str:
        if is_run_by_hand(cell.source):
            return "is one that the course leaves for you to run."
        if not cell.shipped:
            return EDITED
        if changed := [
            x for x in self.changed_files if PurePosixPath(x).stem in self.failures.get(cell.place, "")
        ]:
            return f"uses {changed[0]}, which is not as the course has it, and so did not run by itself."
        if cell.place in self.failures:
            return f"failed when the lesson opened, with {shorten(self.failures[cell.place], 200)}"
        return "has not been run, or has not worked."

    def _advice(self) -> str:
        """An unnamed or a damaged course makes its lessons look edited."""
        try:
            course = named_course()
        except (OSError, ValueError) as error:
            return f"The course could not be used. {error}"
        is_foreign = not any(cell.shipped and cell.opens_explorer for cell in self.cells)
        return NAME_THE_COURSE if is_foreign and not (course.folder or in_environment()) else ""
