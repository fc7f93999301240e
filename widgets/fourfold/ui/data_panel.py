"""A panel driven by a table of sliders, with a menu of examples."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, ClassVar, Generic, cast

import ipywidgets as widgets

from fourfold.data.arrange import doubts_about
from fourfold.data.link_format import Link
from fourfold.explanations.verdicts import Verdict
from fourfold.ui.controls import box, button, menu
from fourfold.ui.forms import Data, Form
from fourfold.ui.grid import CountGrid, Position
from fourfold.ui.panel import Analysis, Panel

OWN = "Your data"


class DataPanel(Panel[Analysis], Generic[Data, Analysis]):
    """`examples` are the data on the menu, and `presets` the settings that go with some of them.

    The controls named in `under_counts` sit there, and the others beside the examples. So do the buttons,
    if `buttons_on_top`.
    """

    form: Form[Data]
    examples: ClassVar[Mapping[str, Any]]
    presets: ClassVar[Mapping[str, Mapping[str, Any]]] = {}
    under_counts: ClassVar[tuple[str, ...]] = ()
    buttons_on_top = False

    def __init__(self, data: Any = None, tasks: str = "", **settings: Any) -> None:
        own = None if data is None else self.form.accept(data)
        super().__init__(tasks)
        self._defaults = self.settings
        self._given = {name: value for name, value in settings.items() if value is not None}
        self._examples = {name: self.form.accept(example) for name, example in self.examples.items()}
        self._grid = CountGrid(self._edit)
        self._menu = menu("Example", list(self._examples))
        self._menu.observe(lambda change: None if self._holding else self._reset(), "value")
        top = [self._menu, button("Reset", self._reset, "Back to the example")]
        top += [control for name, control in self._controls.items() if name not in self.under_counts]
        top += self._link_buttons()
        lower = [self._controls[name] for name in self.under_counts]
        if self.buttons_on_top:
            top += self.buttons()
        else:
            lower = [*self.buttons(), *lower]
        inputs = [self._grid, self._people, box("ff-row-of-controls", *lower) if lower else None]
        self._lay_out(top, [widget for widget in inputs if widget], *self._below())
        with self._one_refresh():
            self._choose(next(iter(self._examples.values())) if own is None else own)
            self.check(self._given)
            self._set(self._given)
        self._first_example = self._menu.value

    def buttons(self) -> list[widgets.Widget]:
        return []

    def adapt(self) -> None:
        """Fit the controls to data of a new shape."""

    @property
    def data(self) -> Data:
        """What the sliders hold. Assign to it to load other data."""
        return self._data

    @data.setter
    def data(self, data: Any) -> None:
        accepted = self.form.accept(data)
        with self._one_refresh():
            self._choose(accepted)

    def link(self) -> Link:
        return Link(self.name, cast(Any, self._data), self.settings)

    def change(self, transform: Callable[[Data], Any]) -> None:
        """Apply a button's change to the data, or say why it cannot be made."""
        try:
            data = self.form.accept(transform(self._data))
        except ValueError as error:
            self._refuse(error)
        else:
            with self._one_refresh():
                self._load(data)

    def _below(self) -> list[widgets.Widget]:
        return []

    def _choose(self, data: Data) -> None:
        """Load data and name them on the menu, so that Reset comes back to them."""
        name = next((name for name, example in self._examples.items() if example == data), OWN)
        self._examples[name] = data
        if list(self._menu.options) != list(self._examples):
            self._menu.options = list(self._examples)
        self._menu.value = name
        self._load(data)
        self._set(self.presets.get(name, {}))

    def _reset(self) -> None:
        name = self._menu.value
        with self._one_refresh():
            self._load(self._examples[name])
            self._set(self._settings_for(name))

    def _settings_for(self, example: str) -> dict[str, Any]:
        """Keywords hold for every example, except those, such as the design, that describe the data."""
        of_the_data = {name for preset in self.presets.values() for name in preset}
        given = {
            name: value
            for name, value in self._given.items()
            if example == self._first_example or name not in of_the_data
        }
        return {**self._defaults, **self.presets.get(example, {}), **given}

    def _load(self, data: Data) -> None:
        self._data = data
        self._grid.load(self.form.grid_content(data))
        self.adapt()

    def _edit(self, place: Position, count: int) -> None:
        with self._verdict.hold_updates():
            try:
                self._data = self.form.edited(self._data, place, count)
            except ValueError as error:
                self._refuse(error)
            else:
                self._refresh()
            self._grid.show(self.form.grid_content(self._data))

    def _shown_verdict(self) -> Verdict:
        """Doubts about the data come first, whether or not the verdict repeats its result's notes."""
        verdict = self.verdict()
        cautions = dict.fromkeys([*doubts_about(self._data), *verdict.cautions])
        return replace(verdict, cautions=tuple(cautions))

    def _refuse(self, error: ValueError, outcome: str = "The table stays as it was.") -> None:
        self._verdict.value = Verdict("Not changed", f"{error} {outcome}").html()

    def _inputs_text(self) -> str:
        return self.form.text(self._data)
