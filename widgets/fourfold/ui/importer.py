"""Paste or upload data, name their columns, and arrange the table that comes out."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from html import escape
from typing import Any

import ipywidgets as widgets

from fourfold.base.messages import KeywordNeededError
from fourfold.data.arrange import Counted, doubts_about, first_table
from fourfold.data.table import strata_html
from fourfold.formatting.text import in_series, quoted, quoted_list, shorten
from fourfold.guessing.lists import ListError
from fourfold.reading.counting.layouts import crosstab_with_gaps, pairs_from, strata_from, table_from
from fourfold.reading.counting.lists.header import likely_header
from fourfold.reading.counting.lists.headerless import place_names
from fourfold.reading.formats.sources import open_book
from fourfold.reading.formats.workbook import Book
from fourfold.reading.sheet import Sheet
from fourfold.ui.arrangement import Arrangement, Variables
from fourfold.ui.controls import box, button, menu
from fourfold.ui.corrections import Corrections
from fourfold.ui.notices import Notices
from fourfold.ui.overrules import Overrules, show
from fourfold.ui.questions import Questions
from fourfold.ui.root import showing_errors
from fourfold.ui.text_changes import is_other_data, renumbers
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
    """Calls `on_change(typed)` whenever `data`, the table understood so far or None, has changed.

    `typed` is true if the cause was a change to the text, of which there is one at every key.
    A choice holds until other data arrive. While it cannot apply it is set aside, with a notice.
    """

    def __init__(self, on_change: Callable[[bool], None]) -> None:
        self._on_change, self._updating = on_change, False
        self._content: str | bytes | None = None
        self._adopted: Counted | None = None
        self._opened: tuple[object, Book] | None = (
            None  # The book, with the settings that it was opened under.
        )
        self._origin = ""
        self._wanted: dict[str, tuple[str, ...]] = {}  # The columns that the user chose for each role.
        self.arrangement = Arrangement()
        self.data: Counted | None = None
        self.text = widgets.Textarea(
            description="Paste cells here", rows=6, placeholder="Copy them from a spreadsheet"
        )
        self.text.observe(lambda change: self.load("", change["new"]), "value")
        self.transfer = Transfer(self.load)
        self._sheet, self._layout = menu("Sheet (sheet=)", []), menu("Layout", list(LAYOUTS))
        self._sheet.observe(lambda change: self._update(self._leave_sheet), "value")
        self._layout.observe(lambda change: self._update(), "value")
        self._columns = {role: _column_menu(role) for role in ROLES}
        for role, control in self._columns.items():
            control.observe(lambda change, role=role: self._update(partial(self._want, role)), "value")
        self._menus = box("ff-row-of-controls", self._sheet, self._layout, *self._columns.values())
        self._notices, self._questions = Notices(), Questions(self._answer)
        self._corrections = Corrections(self.text, self._notices.announce)
        self._overrules = Overrules(self._update, self._yield_to_order, self._corrections)
        self._first = [menu("First row", []), menu("First column", [])]
        for axis, control in enumerate(self._first):
            control.observe(lambda change, axis=axis: self._update(partial(self._move, axis)), "value")
        swap = button("Swap rows and columns", lambda: self._update(self._swap))
        self._arranging, self._preview = box("ff-row-of-controls", swap, *self._first), widgets.HTML()
        source = box("ff-source", self.text, self.transfer)
        super().__init__(
            [
                source,
                self._menus,
                self._notices,
                self._questions,
                self._preview,
                self._arranging,
                self._overrules,
            ]
        )

    def load(self, name: str, content: str | bytes) -> None:
        """Take a file, or the text in the box if there is no name."""

        def take() -> None:
            old = self._content
            if isinstance(old, str) and isinstance(content, str) and not name and not self._origin:
                self._follow_text(old, content)
            else:
                self._leave_data()
            self._content = content if name or content.strip() else None
            self._adopted, self._opened, self._origin = None, None, f"From {quoted(name)}." if name else ""

        self._update(take, typed=not name)

    def adopt(self, data: Counted) -> None:
        """Take data that need no reading."""

        def take() -> None:
            self._leave_data()
            self._adopted, self._content, self._opened, self._origin = data, None, None, ""

        self._update(take)

    def _follow_text(self, old: str, new: str) -> None:
        if is_other_data(old, new):
            self._leave_data()
            return
        with suppress(ValueError):  # If the lines to skip are no numbers, reading will say so.
            if renumbers(old, new, max(self._overrules.skip, default=0)):
                self._say_cleared(self._overrules.clear_skip(), "the lines now have other numbers")

    def _leave_data(self) -> None:
        """Clear the choices that belong to the old data. The layout and columns may suit the new too."""
        if self._content is None and self._adopted is None:
            return
        self._notices.mark_read()
        cleared = [self._sheet.description] if self._sheet.value else []
        cleared += ["First row or column"] if self.arrangement.moves else []
        cleared += ["Swap rows and columns"] if self.arrangement.swap else []
        cleared += self._overrules.clear_all()
        self.arrangement, self._sheet.options = Arrangement(), []
        for role in ROLES:
            self._want(role)
        self._say_cleared(cleared, "the data were replaced")

    def _leave_sheet(self) -> None:
        self._say_cleared(self._overrules.clear_for_sheet(), "the sheet was changed")

    def _say_cleared(self, controls: list[str], reason: str) -> None:
        if controls:
            names = in_series([quoted(name) for name in controls])
            self._notices.announce(f"Because {reason}, what you chose for {names} has been cleared.")

    def _want(self, role: str) -> None:
        self._wanted[role] = _as_names(self._columns[role].value)

    def _answer(self, keywords: Mapping[str, object]) -> None:
        """Set the controls as a reader's keywords would. A column that is None is left to the user."""

        def settle() -> None:
            self._overrules.settle(keywords)
            if "rows" in keywords:
                named = {role: name for role, name in keywords.items() if role in ROLES}
                if isinstance(named["columns"], list):
                    named["outcomes"] = named.pop("columns")
                self._layout.value = next(x for x, its in LAYOUTS.items() if set(its.needed) == named.keys())
                self._wanted |= {role: _as_names(name) for role, name in named.items()}
            self._notices.announce("To change that answer, use the menus above or under “Overrule a guess”.")

        self._update(settle)

    def _move(self, axis: int) -> None:
        label = self._first[axis].value
        self.arrangement = self.arrangement.with_first(self._sides(), axis, label)

    def _swap(self) -> None:
        self.arrangement = self.arrangement.swapped()

    def _yield_to_order(self, variable: str) -> None:
        """An order that is typed replaces an earlier choice of the first category."""
        self.arrangement = self.arrangement.without_moves(variable)

    def _names(self) -> dict[str, Any]:
        """The column that has been chosen for each role of the layout."""
        roles = () if self._adopted is not None else LAYOUTS[self._layout.value].roles
        return {role: name for role in roles if (name := self._columns[role].value)}

    def _ordered_columns(self) -> dict[str, str]:
        """The name by which the reader knows the variable of each order in use."""
        if not LAYOUTS[self._layout.value].roles:
            return {"rows": "rows", "columns": "columns"}
        return {ORDERS[role]: name for role, name in self._names().items() if role in ORDERS}

    def _variables(self) -> dict[str, str]:
        """The same, except that two columns of pairs share their categories, so neither one owns them."""
        return self._ordered_columns() | ({"responses": "responses"} if "first" in self._names() else {})

    def _sides(self) -> Variables:
        variables = self._variables()
        if "responses" in variables:
            return variables["responses"], variables["responses"]
        return variables.get("rows", "rows"), variables.get("columns", "columns")

    def _read(self) -> Counted:
        if self._adopted is not None:
            return self._adopted
        layout, sheet = LAYOUTS[self._layout.value], self._chosen_sheet()
        self._offer_columns(sheet)
        self._overrules.set_variables(self._variables())
        names = self._names()
        if not names.keys() >= set(layout.needed):
            raise ValueError(f"Now choose a column in each menu: {', '.join(layout.needed)}.")
        choices = self._overrules.choices(self._ordered_columns())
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
        _offer_names(self._sheet, filter(None, book.sheets), "as guessed", [self._sheet.value])
        return book.chosen(self._sheet.value or None)

    def _offer_columns(self, sheet: Sheet) -> None:
        try:
            head = sheet.head()
        except ValueError:  # The reader will say what is wrong, unless it can cut the text in another way.
            head = list(sheet.printout)
        names = likely_header(head)
        if self._overrules.header is False and head:
            names = list(place_names(head))
            # A column that was chosen by its first cell stays chosen.
            renamed = dict(zip(head[0][1], names, strict=False))
            self._wanted = {role: tuple(renamed.get(x, x) for x in its) for role, its in self._wanted.items()}
        for role, control in self._columns.items():
            _offer_names(control, names, "–", self._wanted.get(role, ()))

    def _absent_columns(self) -> list[str]:
        """A sentence for each role whose chosen columns are not all in the data."""
        notices = []
        for role in LAYOUTS[self._layout.value].roles if self._content is not None else ():
            offered = [name for _, name in self._columns[role].options]
            if absent := [name for name in self._wanted.get(role, ()) if name not in offered]:
                notices.append(
                    f"You chose {quoted_list(absent)} for {role.title()}, but these data have no such column."
                )
        return notices

    def _update(self, change: Callable[[], None] = lambda: None, typed: bool = False) -> None:
        """Make a change, and then show the table or, in a sentence, why there is none."""
        if self._updating:
            return
        self._updating, self.data = True, None
        if not typed:  # Else the next key would remove a notice before anyone could read it.
            self._notices.mark_read()
        set_aside, questions = [], []
        with showing_errors(self._say):
            try:
                change()
                as_read = self._read()
                self._show(self.arrangement.applied(as_read, self._sides()))
                questions = [note.question for note in doubts_about(as_read) if self._adopted is None]
                set_aside += self.arrangement.unmet(as_read, self._sides())
                set_aside += self._overrules.unused_orders(self._variables().values())
            except ValueError as error:
                self._say(str(error))
                if isinstance(error, KeywordNeededError):
                    questions = [error.question]
                    if not isinstance(error, ListError):  # That is for the menu of layouts.
                        self._overrules.unfold()
        self._questions.ask(questions)
        self._notices.report([*self._absent_columns(), *set_aside])
        self._show_what_applies()
        self._updating = False
        self._on_change(typed)

    def _show_what_applies(self) -> None:
        roles = LAYOUTS[self._layout.value].roles
        for role, control in self._columns.items():
            show(control, role in roles)
        titles = list(filter(None, self._opened[1].sheets)) if self._opened else []
        show(self._sheet, len(titles) > 1)
        show(self._arranging, self.data is not None)
        for reading_controls in (self._menus, self._overrules):
            show(reading_controls, self._adopted is None)
        orders = [ORDERS[role] for role in roles if role in ORDERS] or ["rows", "columns"]
        show(self._corrections, isinstance(self._content, str) and not self._origin)
        self._overrules.offer(
            orders, crosstab=not roles, workbook=bool(titles), file=isinstance(self._content, bytes)
        )

    def _show(self, data: Counted) -> None:
        self.data, table = data, first_table(data)
        for control, labels in zip(self._first, (table.row_labels, table.column_labels), strict=True):
            _offer(control, [(f"{k}. {shorten(x, 30)}", x) for k, x in enumerate(labels, 1)], labels[0])
        swap = ", with rows and columns swapped" if self.arrangement.swap else ""
        if isinstance(data, dict):
            understood = f"These are the tables as understood{swap}:</p>{strata_html(data)}"
        else:
            understood = f"This is the table as understood{swap}:</p>{data._repr_html_()}"
        self._preview.value = f"<p>{escape(self._origin)} {understood}"

    def _say(self, message: str) -> None:
        self._preview.value = (
            f'<p class="ff-caution" role="alert">{escape(self._origin)} {escape(message)}</p>'
        )


def _as_names(chosen: Any) -> tuple[str, ...]:
    return (chosen,) if chosen and isinstance(chosen, str) else tuple(chosen or ())


def _column_menu(role: str) -> widgets.Widget:
    if role == "outcomes":
        return widgets.SelectMultiple(
            description="Outcomes", rows=4, tooltip="Hold Ctrl or ⌘ to choose several"
        )
    return menu(role.title(), [])


def _offer_names(control: widgets.Widget, names: Iterable[str], for_none: str, wanted: Iterable[str]) -> None:
    """Offer these names, and choose those among them that are wanted. A long one loses its middle."""
    choices = [(x if len(x) < 50 else f"{x[:24]}…{x[-24:]}", x) for x in dict.fromkeys(names)]
    values = [name for _, name in choices]
    chosen = tuple(name for name in wanted if name in values)
    if isinstance(control, widgets.SelectMultiple):
        _offer(control, choices, chosen)
    else:
        _offer(control, [(for_none, ""), *choices], next(iter(chosen), ""))


def _offer(control: widgets.Widget, choices: Sequence[tuple[str, object]], value: object) -> None:
    if list(control.options) != list(choices):
        control.index = () if isinstance(control, widgets.SelectMultiple) else None
        control.options = choices
    control.value = value
