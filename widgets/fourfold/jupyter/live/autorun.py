"""Runs the shipped cells of a lesson that has just opened, a step for each request from the browser."""

import ast
import contextlib
import json
import logging
import sys
import uuid
from collections.abc import Iterator, Sequence
from pathlib import Path
from types import ModuleType
from typing import Any

import comm
from IPython.display import display
from IPython.utils.capture import capture_output

import fourfold
from fourfold.jupyter.live import import_path
from fourfold.jupyter.live.cells import CodeCell
from fourfold.jupyter.live.offers import Offers
from fourfold.jupyter.live.own_folder import trusted_folder
from fourfold.jupyter.live.requests import reply, shell
from fourfold.jupyter.live.shipped import WIDGET, is_lecturers, named_course, reread_course

logger = logging.getLogger("fourfold")
_runs: dict[str, "AutoRun"] = {}


def begin(request: bytes) -> None:
    """Take a notebook's code cells, and say which of their saved widgets this kernel does not have."""
    reread_course()
    cells = [CodeCell(**cell) for cell in json.loads(request)]
    living = comm.get_comm_manager().comms
    dead = [cell.place for cell in cells if cell.widget and cell.widget not in living]
    explorers = [cell for cell in cells if cell.shipped and cell.opens_explorer]
    pictures = [
        cell for cell in cells if cell.shows_explorer and not (cell.trusted and cell.widget in living)
    ]
    wanted = [cell for cell in explorers if not (cell.trusted and cell.widget in living)]
    answer: dict[str, Any] = {"dead": dead}
    if wanted or (not explorers and any(cell.shipped for cell in cells)):
        name = uuid.uuid4().hex
        _runs[name] = AutoRun(shell(), cells, wanted, pictures)
        answer |= {"run": name, "more": True}
    elif pictures:
        answer["offers"] = list(map(Offers(cells, shell().user_ns).for_picture, pictures))
    reply(answer)


def step(request: bytes) -> None:
    """Do a little more, and send any explorers that are ready."""
    asked = json.loads(request)
    run = _runs[asked["run"]]
    run.advance(asked["near"])
    answer = {"run": asked["run"], "ready": run.take_ready(), "more": run.unfinished}
    if not run.unfinished:
        run.shell.events.unregister("pre_run_cell", run.finish)
        del _runs[asked["run"]]
        answer["offers"] = run.offers()
    reply(answer)


def define(name: str, value: object) -> None:
    """Set a name for the user, so that a cell which is still to run unasked does not change it."""
    shell().user_ns[name] = value
    for run in _runs.values():
        run.users_names[name] = value


class AutoRun:
    """Explorers that stand alone come first, nearest to the reader first. The other cells follow in order.

    Only explorers show anything. Whatever the user has already defined is neither used nor changed.
    """

    def __init__(
        self,
        shell: Any,
        cells: Sequence[CodeCell],
        wanted: Sequence[CodeCell],
        pictures: Sequence[CodeCell] = (),
    ) -> None:
        self.shell, self._cells, self._wanted = shell, cells, wanted
        self._pictures = {cell.place: cell for cell in pictures}  # Those that have not come to life.
        self._failures: dict[int, str] = {}
        self._shipped = [cell for cell in cells if cell.shipped]
        # If the notebook has a `stats` or a `Table` of its own, an explorer that uses it must wait its turn.
        assigned = {name for cell in cells for name in cell.assigns}
        self._alone = [cell for cell in wanted if cell.stands_alone and not cell.reads & assigned]
        self._in_order = [
            c
            for c in cells
            if (c in wanted or c.affects_later_cells or (c.changes and not c.shipped))
            and c not in self._alone
        ]
        self._ready: list[dict[str, Any]] = []
        self.users_names = {
            k: v for k, v in shell.user_ns.items() if not (k in shell.user_ns_hidden or k[:1] == "_")
        }
        self._shadowed: dict[str, Any] = {}  # The lesson's values for names that the user has too.
        # This goes before the hook that puts the folder back on the path.
        shell.events.callbacks["pre_run_cell"].insert(0, self.finish)
        import_path.hide(shell)
        import_path.import_matplotlib()
        self._folder: Path | None = None
        self._changed_files: list[str] = []
        if any(is_lecturers(cell.source) for cell in self._shipped):
            self._folder, self._changed_files = trusted_folder(named_course())

    @property
    def unfinished(self) -> bool:
        return bool(self._alone or self._in_order)

    def take_ready(self) -> list[dict[str, Any]]:
        ready, self._ready = self._ready, []
        return ready

    def offers(self) -> list[dict[str, Any]]:
        offers = Offers(self._cells, self.shell.user_ns, self._failures, self._changed_files)
        return [offers.for_picture(cell) for cell in self._pictures.values()]

    def advance(self, near: int) -> None:
        if self._alone:
            cell = min(self._alone, key=lambda cell: abs(cell.place - near))
            self._alone.remove(cell)
            self._run(cell, {name: getattr(fourfold, name) for name in cell.reads & {*fourfold.__all__}})
        elif self._in_order:
            cell = self._in_order.pop(0)
            with self._lessons_names() as names:
                if not (cell.shipped and self._run(cell, names)):
                    self._forget(cell, names)

    def _forget(self, skipped: CodeCell, names: dict[str, Any]) -> None:
        """A later cell must fail, rather than go on with a value that a skipped one would have replaced."""
        later = {name for cell in self._shipped if cell.place > skipped.place for name in cell.reads}
        for name in skipped.changes & later:
            if not isinstance(names.get(name), ModuleType):
                names.pop(name, None)

    def finish(self, info: Any) -> None:
        """Before the user's first cell, do all that is left, so that it finds the names that it needs."""
        if import_path.is_the_users(info):
            try:
                while self.unfinished:
                    self.advance(near=0)
            finally:  # If the user interrupts, the rest must not run later, over their own work.
                self._alone, self._in_order = [], []

    @contextlib.contextmanager
    def _lessons_names(self) -> Iterator[dict[str, Any]]:
        """The user's namespace, so that functions get the right globals, less the user's own names."""
        names = self.shell.user_ns
        for name in self.users_names:
            names.pop(name, None)
        names.update(self._shadowed)
        try:
            yield names
        finally:
            self._shadowed = {name: names[name] for name in self.users_names if name in names}
            names.update(self.users_names)

    def _run(self, cell: CodeCell, names: dict[str, Any]) -> bool:
        """Run a shipped cell, and say whether it worked. If it did not, its saved output stays."""
        place = import_path.working_in(self._folder, self.shell) if self._folder else contextlib.nullcontext()
        try:
            if "exercises" in cell.reads:
                named_course()  # It refuses a relative path, by which a set would be loaded from this folder.
            with place, capture_output() as captured, _figures_closed():
                value = _execute(cell.tree, names)
                if cell in self._wanted and value is not None:
                    display(value)
        except (Exception, SystemExit) as error:
            self._failures[cell.place] = f"{type(error).__name__}: {error}"
            logger.debug("Cell %d was left as saved", cell.place, exc_info=True)
            return False
        if cell in self._wanted and any(WIDGET in output.data for output in captured.outputs):
            self._pictures.pop(cell.place, None)
            printed = [{"output_type": "stream", "name": "stdout", "text": captured.stdout}]
            displayed = [
                {"output_type": "display_data", "data": output.data, "metadata": output.metadata}
                for output in captured.outputs
            ]
            self._ready.append(
                {"place": cell.place, "outputs": printed + displayed if captured.stdout else displayed}
            )
        return True


def _execute(tree: ast.Module, names: dict[str, Any]) -> Any:
    """Run a cell as a notebook does, and give the value of its last line."""
    *statements, last = tree.body or [ast.Pass()]
    if not isinstance(last, ast.Expr):
        exec(compile(tree, "<lesson>", "exec"), names)
        return None
    exec(compile(ast.Module(statements, []), "<lesson>", "exec"), names)
    return eval(compile(ast.Expression(last.value), "<lesson>", "eval"), names)


@contextlib.contextmanager
def _figures_closed() -> Iterator[None]:
    """Close the pyplot figures that a cell opens, or they would turn up under the user's next one."""

    def open_figures() -> set[int]:
        pyplot = sys.modules.get("matplotlib.pyplot")
        return set(pyplot.get_fignums()) if pyplot else set()

    before = open_figures()
    try:
        yield
    finally:
        for number in open_figures() - before:
            sys.modules["matplotlib.pyplot"].close(number)
