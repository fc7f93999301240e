"""The controls that overrule a reader's guesses. Each bears the name of its keyword, as the notes do."""

import csv
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

import ipywidgets as widgets

from fourfold.formatting.text import quoted
from fourfold.reading.counting.choices import Choices
from fourfold.reading.formats.code_pages import CODE_PAGES
from fourfold.ui.controls import menu

GUESSED = ""  # A menu whose value is None shows no choice at all.
ORDERS = ("rows", "columns", "strata", "responses", "occasions")
ENCODINGS = {"UTF-8": "utf-8"} | {f"{script} ({name})": name for name, script in CODE_PAGES.items()}


class Overrules(widgets.Accordion):
    """Calls `on_change()` when any of them is changed, and before that `on_order(variable)` for an order.

    `corrections` are folded away with them.
    """

    def __init__(
        self, on_change: Callable[[], None], on_order: Callable[[str], None], corrections: widgets.Widget
    ) -> None:
        self._on_order = on_order
        self._variables: dict[str, str] = {}  # The variable that each box for an order is for.
        self._typed: dict[str, str] = {}  # The order that was typed for each variable.
        self._orders = {name: _entry(f"Order of {name} (order=)", "first, second, …") for name in ORDERS}
        for name, control in self._orders.items():
            control.observe(partial(self._note_order, name), "value")
        self._missing = _entry("Missing codes (missing=)", "such as -99")
        self._skip = _entry("Lines to skip (skip=)", "such as 2, 3")
        self._header = menu(
            "First line (header=)", {"as guessed": GUESSED, "headings (True)": True, "data (False)": False}
        )
        self._labels = menu(
            "Left column (labels=)", {"as guessed": GUESSED, "labels (True)": True, "counts (False)": False}
        )
        self._totals = menu(
            "Sums (totals=)", {"as guessed": GUESSED, "totals (True)": True, "categories (False)": False}
        )
        self._encoding = menu("Letters (encoding=)", {"as guessed": GUESSED} | ENCODINGS)
        self._hidden = menu("Hidden cells (hidden=)", {"left out": False, "counted (True)": True})
        self._controls = [
            *self._orders.values(),
            self._missing,
            self._skip,
            self._header,
            self._labels,
            self._totals,
            self._hidden,
            self._encoding,
        ]
        for control in self._controls:
            control.style.description_width = "initial"
            control.observe(lambda change: on_change(), "value")
        grid = widgets.Box(
            [*self._controls, corrections], layout={"flex_flow": "row wrap", "grid_gap": "2px 14px"}
        )
        super().__init__([grid], titles=["Overrule a guess"])

    @property
    def header(self) -> bool | None:
        return _choice(self._header)

    @property
    def hidden(self) -> bool:
        return self._hidden.value

    @property
    def encoding(self) -> str | None:
        return _choice(self._encoding)

    @property
    def skip(self) -> tuple[int, ...]:
        numbers = self._skip.value.replace(",", " ").split()
        if not all(number.isdecimal() for number in numbers):
            raise ValueError(
                f"The lines to skip are numbers, such as 2, 3, but not {quoted(self._skip.value)}."
            )
        return tuple(map(int, numbers))

    def set_variables(self, variables: Mapping[str, str]) -> None:
        """Say which variable each box for an order is now for. An order stays with its variable."""
        for name, variable in variables.items():
            control = self._orders[name]
            if name not in self._variables and control.value:  # It was typed before the column was chosen.
                self._typed[variable] = control.value
            self._variables[name] = variable
            control.value = self._typed.get(variable, "")

    def unused_orders(self, variables: Iterable[str]) -> list[str]:
        """A sentence for each order that was typed for a variable other than these."""
        return [
            f"The order {quoted(text)} is not used, because its variable is no longer in the table."
            for variable, text in self._typed.items()
            if text.strip() and variable not in variables
        ]

    def _note_order(self, name: str, change: dict[str, str]) -> None:
        variable, text = self._variables.get(name), change["new"]
        if variable is not None and text != self._typed.get(variable, ""):
            self._typed[variable] = text
            if text.strip():
                self._on_order(variable)

    def choices(self, columns: Mapping[str, str]) -> Choices:
        """`columns` has the name of the column that each order in use is for."""
        lists = {column: _items(self._orders[name].value) for name, column in columns.items()}
        order = {column: labels for column, labels in lists.items() if labels}
        return Choices.checked(
            order,
            _items(self._missing.value),
            header=self.header,
            labels=_choice(self._labels),
            totals=_choice(self._totals),
        )

    def offer(self, orders: Iterable[str], crosstab: bool, workbook: bool, file: bool) -> None:
        """Show only the controls that apply."""
        for name, control in self._orders.items():
            show(control, name in orders)
        show(self._labels, crosstab)
        show(self._hidden, workbook)
        show(self._encoding, file and not workbook)

    def settle(self, keywords: Mapping[str, object]) -> None:
        """Set the menus that these keywords name."""
        for keyword, control in (
            ("header", self._header),
            ("labels", self._labels),
            ("totals", self._totals),
        ):
            if keyword in keywords:
                control.value = keywords[keyword]

    def unfold(self) -> None:
        self.selected_index = 0

    def clear_all(self) -> list[str]:
        """This and the next two return the names of the controls that held a choice."""
        self._variables, self._typed = {}, {}
        return _clear(*self._controls)

    def clear_for_sheet(self) -> list[str]:
        """Clear those that describe where things are on one sheet."""
        return _clear(self._skip, self._header, self._labels, self._totals)

    def clear_skip(self) -> list[str]:
        return _clear(self._skip)


def _choice(control: widgets.Dropdown) -> Any:
    return None if control.value == GUESSED else control.value


def _clear(*controls: widgets.Widget) -> list[str]:
    names = []
    for control in controls:
        trait, blank = ("value", "") if isinstance(control, widgets.Text) else ("index", 0)
        if getattr(control, trait) != blank:
            names.append(control.description)
            setattr(control, trait, blank)
    return names


def show(widget: widgets.Widget, visible: bool) -> None:
    widget.layout.display = None if visible else "none"


def _entry(name: str, example: str) -> widgets.Text:
    return widgets.Text(
        description=name, placeholder=example, continuous_update=False, layout={"width": "24em"}
    )


def _items(text: str) -> list[str]:
    """Commas part the items. One that holds a comma goes in quotation marks."""
    return [item.strip() for item in next(csv.reader([text], skipinitialspace=True), []) if item.strip()]
