"""Menus, sliders and buttons, in the course's one style."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import ipywidgets as widgets

from fourfold.stats.core.options import Alternative

SIDES: dict[str, Alternative] = {"≠": "two-sided", "<": "less", ">": "greater"}


def box(css_class: str, *children: widgets.Widget) -> widgets.Box:
    return widgets.Box(children).add_class(css_class)


def menu(name: str, options: Mapping[str, Any] | Iterable[str], **settings: Any) -> widgets.Dropdown:
    """A menu of {label: value}, or of values that are their own labels."""
    choices = list(options.items() if isinstance(options, Mapping) else options)
    return widgets.Dropdown(description=name, options=choices, **settings)


def slider(name: str, low: float, high: float, step: float = 1) -> widgets.Widget:
    """A slider that starts at 0, or at the end nearest to it."""
    kind = widgets.IntSlider if isinstance(step, int) else widgets.FloatSlider
    return kind(description=name, value=min(max(0, low), high), min=low, max=high, step=step)


def slider_with_stops(name: str, stops: Mapping[str, Any], start: Any) -> widgets.SelectionSlider:
    """A slider over {label: value}. Its class lets the page move it to a label that is typed."""
    widget = widgets.SelectionSlider(description=name, options=list(stops.items()), value=start)
    return widget.add_class("ff-stops")


def button(name: str, action: Callable[[], object], tooltip: str = "") -> widgets.Button:
    widget = widgets.Button(description=name, tooltip=tooltip or name)
    widget.on_click(lambda _: action())
    return widget


def alternative_menu() -> widgets.Dropdown:
    return menu("Alternative", SIDES)


class LevelMenu(widgets.Dropdown):
    """The usual significance levels, and any other that is given by keyword."""

    def __init__(self, name: str = "α") -> None:
        self._levels = {0.1, 0.05, 0.01, 0.001}
        super().__init__(description=name, options=self._labelled(), value=0.05)

    def include(self, alpha: float) -> None:
        if alpha not in self._levels:
            self._levels.add(alpha)
            self.options = self._labelled()

    def _labelled(self) -> list[tuple[str, float]]:
        return [(f"{alpha:g}", alpha) for alpha in sorted(self._levels, reverse=True)]


def close_with_contents(widget: widgets.Widget) -> None:
    widget.close()
    close_contents(widget)


def close_contents(widget: widgets.Widget) -> None:
    """Close a widget's children, layout and style, which ipywidgets would otherwise keep for ever."""
    for child in getattr(widget, "children", ()):
        close_with_contents(child)
    for name in ("layout", "style"):
        if hasattr(widget, name):
            getattr(widget, name).close()
