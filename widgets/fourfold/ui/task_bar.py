"""The task in hand, under the verdict."""

from collections.abc import Sequence

import ipywidgets as widgets

from fourfold.explanations.tasks import Task, one_in_view
from fourfold.ui.controls import box, button


class TaskBar(widgets.Box):
    def __init__(self, tasks: Sequence[Task]) -> None:
        self._tasks, self._text = tasks, widgets.HTML().add_class("ff-task-text")
        self._previous = button("Previous", lambda: self._show(self._current - 1), "The previous task")
        self._next = button("Next", lambda: self._show(self._current + 1), "The next task")
        self._answer = button("Show answer", lambda: self._show(self._current, not self._answered))
        super().__init__([self._text, box("ff-task-buttons", self._answer, self._previous, self._next)])
        self.add_class("ff-tasks")
        self._show(0)

    def _show(self, index: int, answered: bool = False) -> None:
        # The ends wrap round: a button that became disabled would drop the keyboard's focus.
        self._current, self._answered = index % len(self._tasks), answered
        self._text.value = one_in_view(self._tasks, self._current, answered)
        self._answer.description = self._answer.tooltip = "Hide answer" if answered else "Show answer"
        self._answer.disabled = not self._tasks[self._current].answer
        self._previous.disabled = self._next.disabled = len(self._tasks) == 1
