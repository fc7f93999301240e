"""Paste or upload data, name their columns, and arrange the table that comes out."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from html import escape
from typing import Any

import ipywidgets as widgets

from fourfold.data.arrange import Counted, first_table, moved_first, swapped
from fourfold.data.messages import KeywordNeededError
from fourfold.data.table import strata_html
from fourfold.formatting.text import quoted, shorten
from fourfold.reading.counting.layouts import crosstab_with_gaps, pairs_from, strata_from, table_from
from fourfold.reading.counting.lists.header import likely_header
from fourfold.reading.formats.sources import open_book
from fourfold.reading.formats.workbook import Book
from fourfold.reading.sheet import Sheet
from fourfold.ui.controls import box, button, menu
from fourfold.ui.overrules import Overrules, show
from fourfold.ui.root import showing_errors
from fourfold.ui.transfer import Transfer


@dataclass(frozen=True)
class DataLayout:
    """A layout's reader, the roles that it needs a column for, and those for which it can take one."""

    read: Callable[..., Counted]
    needed: tuple[str, ...] = ()
    optional: tuple[str, ...] = ()

    @property
    def roles(self) -> tuple[str, ...]:
        return self.needed + self.optional


LAYOUTS = {
    "a cross-table": DataLayout(crosstab_with_gaps),
    "a row for each subject": DataLayout(table_from, ("rows", "columns"), ("strata",)),
    "a row for each cell, with a count": DataLayout(table_from, ("rows", "columns", "count"), ("strata",)),
    "a count column for each outcome": DataLayout(table_from, ("rows", "outcomes"), ("strata",)),
    "pairs in two columns": DataLayout(pairs_from, ("first", "second"), ("count",)),
    "pairs in long form": DataLayout(pairs_from, ("subject", "occasion", "response")),
}
ROLES = (
    "rows",
    "columns",
    "outcomes",
    "first",
    "second",
    "count",
    "strata",
    "subject",
    "occasion",
    "response",
)
# For each role whose categories can be put in order, the control that does so.
ORDERS = {"rows": "rows", "columns": "columns", "strata": "strata"}
ORDERS |= {"first": "responses", "response": "responses", "occasion": "occasions"}


class Importer(widgets.VBox):
    """Calls `on_change()` whenever `data`, the table understood so far or None, has changed."""

    def __init__(self, on_change: Callable[[], None]) -> None:
        self._on_change, self._updating = on_change, False
        self._content: str | bytes | None = None
        self._opened: tuple[object, Book] | None = (
            None  # The book, with the settings that it was opened under.
        )
        self._origin = ""
        self.data: Counted | None = None
        self.text = widgets.Textarea(
            description="Paste cells here", rows=6, placeholder="Copy them from a spreadsheet"
        )
        self.text.observe(lambda change: self.load("", change["new"]), "value")
        self.transfer = Transfer(self.load)
        self._sheet, self._layout = menu("Sheet (sheet=)", []), menu("Layout", list(LAYOUTS))
        self._columns = {role: _column_menu(role) for role in ROLES}
        menus = [self._sheet, self._layout, *self._columns.values()]
        for control in menus:
            control.observe(lambda change: self._reread(), "value")
        self._overrules = Overrules(self._reread)
        self._first = [menu("First row", []), menu("First column", [])]
        for axis, control in enumerate(self._first):
            control.observe(partial(self._move, axis), "value")
        swap = button("Swap rows and columns", lambda: self._arrange(swapped))
        self._arranging, self._preview = box("ff-row-of-controls", swap, *self._first), widgets.HTML()
        source = box("ff-source", self.text, self.transfer)
        super().__init__(
            [source, box("ff-row-of-controls", *menus), self._preview, self._arranging, self._overrules]
        )

    def load(self, name: str, content: str | bytes) -> None:
        """A new file starts afresh. Text keeps the overrules, since it changes at every key."""

        def loaded() -> Counted:
            self._opened, self._origin = None, f"From {quoted(name)}." if name else ""
            self._content = content if name or content.strip() else None
            if name:
                self._overrules.reset()
            return self._read()

        self._guarded(loaded)

    def adopt(self, data: Counted) -> None:
        """Take data that need no reading."""
        self._origin = ""
        self._guarded(lambda: data)

    def _reread(self) -> None:
        if not self._updating:
            self._guarded(self._read)

    def _read(self) -> Counted:
        layout, sheet = LAYOUTS[self._layout.value], self._chosen_sheet()
        self._offer_columns(sheet)
        names: dict[str, Any] = {role: self._columns[role].value for role in layout.roles}
        names = {role: name for role, name in names.items() if name}
        if not names.keys() >= set(layout.needed):
            raise ValueError(f"Now choose a column in each menu: {', '.join(layout.needed)}.")
        variables = {ORDERS[role]: name for role, name in names.items() if role in ORDERS}
        choices = self._overrules.choices(variables or {"rows": "rows", "columns": "columns"})
        if "outcomes" in names:
            names["columns"] = list(names.pop("outcomes"))
        return (strata_from if "strata" in names else layout.read)(sheet, choices, **names)

    def _chosen_sheet(self) -> Sheet:
        if self._content is None:
            raise ValueError("Paste some cells, or upload a file.")
        settings = self._overrules.skip, self._overrules.hidden, self._overrules.encoding
        if self._opened is None or self._opened[0] != settings:
            # A final line break keeps one line of text from being taken for a path.
            content = self._content + "\n" if isinstance(self._content, str) else self._content
            self._opened = settings, open_book(content, *settings)
        book = self._opened[1]
        _offer_names(self._sheet, filter(None, book.sheets), "as guessed")
        return book.chosen(self._sheet.value or None)

    def _offer_columns(self, sheet: Sheet) -> None:
        try:
            names = likely_header(sheet.head())
        except ValueError:  # The reader will say what is wrong, unless it can cut the text in another way.
            names = likely_header(sheet.printout)
        for control in self._columns.values():
            _offer_names(control, names, "–")

    def _move(self, axis: int, change: dict[str, int]) -> None:
        if not self._updating:
            self._arrange(lambda data: moved_first(data, axis, change["new"]))

    def _arrange(self, change: Callable[[Counted], Counted]) -> None:
        if self.data is not None:
            self._guarded(partial(change, self.data))

    def _guarded(self, produce: Callable[[], Counted]) -> None:
        """Show the table or, in a sentence, why there is none. What the student entered is never touched."""
        self._updating, self.data = True, None
        with showing_errors(self._say):
            try:
                self._show(produce())
            except ValueError as error:
                self._say(str(error))
                if isinstance(error, KeywordNeededError):
                    self._overrules.unfold()
        self._show_what_applies()
        self._updating = False
        self._on_change()

    def _show_what_applies(self) -> None:
        roles = LAYOUTS[self._layout.value].roles
        for role, control in self._columns.items():
            show(control, role in roles)
        titles = list(filter(None, self._opened[1].sheets)) if self._opened else []
        show(self._sheet, len(titles) > 1)
        show(self._arranging, self.data is not None)
        orders = [ORDERS[role] for role in roles if role in ORDERS] or ["rows", "columns"]
        self._overrules.offer(
            orders, crosstab=not roles, workbook=bool(titles), file=isinstance(self._content, bytes)
        )

    def _show(self, data: Counted) -> None:
        self.data, table = data, first_table(data)
        for control, labels in zip(self._first, (table.row_labels, table.column_labels), strict=True):
            _offer(control, [(f"{k + 1}. {shorten(label, 30)}", k) for k, label in enumerate(labels)], 0)
        if isinstance(data, dict):
            understood = f"These are the tables as understood:</p>{strata_html(data)}"
        else:
            understood = f"This is the table as understood:</p>{data._repr_html_()}"
        self._preview.value = f"<p>{escape(self._origin)} {understood}"

    def _say(self, message: str) -> None:
        self._preview.value = (
            f'<p class="ff-caution" role="alert">{escape(self._origin)} {escape(message)}</p>'
        )


def _column_menu(role: str) -> widgets.Widget:
    if role == "outcomes":
        return widgets.SelectMultiple(
            description="Outcomes", rows=4, tooltip="Hold Ctrl or ⌘ to choose several"
        )
    return menu(role.title(), [])


def _offer_names(control: widgets.Widget, names: Iterable[str], for_none: str) -> None:
    """Offer these names, and keep the choice if it is still among them. A long one loses its middle."""
    choices = [(x if len(x) < 50 else f"{x[:24]}…{x[-24:]}", x) for x in dict.fromkeys(names)]
    values = [name for _, name in choices]
    if isinstance(control, widgets.SelectMultiple):
        _offer(control, choices, tuple(name for name in control.value if name in values))
    else:
        _offer(control, [(for_none, ""), *choices], control.value if control.value in values else "")


def _offer(control: widgets.Widget, choices: Sequence[tuple[str, object]], value: object) -> None:
    if list(control.options) != list(choices):
        control.index = () if isinstance(control, widgets.SelectMultiple) else None
        control.options = choices
    control.value = value
