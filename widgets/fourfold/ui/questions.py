"""The questions that a reader could not settle for itself, each with a button for each answer."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from html import escape

import ipywidgets as widgets

from fourfold.base.messages import Question
from fourfold.ui.controls import box, button, close_with_contents


class Questions(widgets.VBox):
    """Calls `on_answer` with the reader's keywords that an answer stands for."""

    def __init__(self, on_answer: Callable[[Mapping[str, object]], None]) -> None:
        super().__init__()
        self._on_answer = on_answer
        self._asked: list[Question] = []
        self._rows: list[widgets.Box] = []

    def ask(self, questions: Iterable[Question | None]) -> None:
        """Put these in place of the questions so far."""
        asked = list(filter(None, questions))
        if asked == self._asked:
            return
        old, self._rows = self._rows, [self._row(question) for question in asked]
        self._asked, self.children = asked, self._rows
        for row in old:
            close_with_contents(row)

    def _row(self, question: Question) -> widgets.Box:
        text = widgets.HTML(f'<b role="status">{escape(question.text)}</b>')
        answers = [button(name, partial(self._on_answer, said)) for name, said in question.answers.items()]
        return box("ff-row-of-controls", text, *answers).add_class("ff-question")
