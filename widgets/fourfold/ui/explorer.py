"""The frame of a topic's explorer: a data panel over the Steps, Compare, Simulate and Code tabs."""

from collections.abc import Sequence
from functools import partial
from html import escape
from typing import Any

import ipywidgets as widgets

from fourfold.explanations.comparison import comparison_html
from fourfold.explanations.programs import Code
from fourfold.explanations.steps import steps_html
from fourfold.stats.core.results import Result
from fourfold.stats.studies.null_samples import NullModel
from fourfold.ui.batching import BatchedHTML
from fourfold.ui.data_panel import DataPanel
from fourfold.ui.forms import Data
from fourfold.ui.panel import Analysis
from fourfold.ui.root import showing_errors
from fourfold.ui.simulate import SimulateTab

TITLES = ("Steps", "Compare", "Simulate", "Code")


class Explorer(DataPanel[Data, Analysis]):
    """A topic fills in the four methods below. Only the open tab's method is called."""

    def steps(self) -> list[str]:
        """The hand calculation, as a piece of HTML for each step."""
        raise NotImplementedError

    def compare(self) -> Sequence[Result | str]:
        """Every method's result, and any remarks to go under them."""
        raise NotImplementedError

    def null_model(self) -> NullModel | None:
        """How to draw data under the null hypothesis, or None if these data leave nothing to draw."""
        raise NotImplementedError

    def code(self) -> Code:
        raise NotImplementedError

    def interval_options(self) -> dict[str, Any]:
        """The level and the side of the intervals that go with the test."""
        side = self.options("alternative") if "alternative" in self._controls else {}
        return {"confidence_level": 1 - self.option("alpha"), **side}

    def _below(self) -> list[widgets.Widget]:
        self._simulate = SimulateTab()
        self._steps, self._compare, self._code = map(BatchedHTML, ("steps", "compare", "code"))
        pages = [self._steps, self._compare, self._simulate, self._code]
        self._tabs = widgets.Tab(pages, titles=TITLES).add_class("ff-tabs")
        self._tabs.observe(lambda change: self._fill_tab(), "selected_index")
        return [self._tabs]

    def _after_refresh(self) -> None:
        self._filled: set[int] = set()
        self._fill_tab()

    def _fill_tab(self) -> None:
        index = self._tabs.selected_index
        if index is None or index in self._filled:
            return
        self._filled.add(index)
        page = self._tabs.children[index]

        def say(message: str) -> None:
            if page is self._simulate:
                page.close_down(message)
            else:
                page.value = f"<p>{escape(message)}</p>"

        if self._problem:
            say(self._problem)
            return
        with showing_errors(say):
            if page is self._steps:
                page.value = steps_html(self.steps(), getattr(self.data, "source", ""))
            elif page is self._compare:
                page.value = comparison_html(self.compare(), self.option("alpha"))
            elif page is self._code:
                page.value = self.code().html(self.data)
            elif getattr(self.result, "informative", True) and (model := self.null_model()):
                page.start(model, self.option("alpha"), partial(self.form.labelled_counts, self.data))
            else:
                say("These data hold nothing to compare, so there is nothing to simulate.")
