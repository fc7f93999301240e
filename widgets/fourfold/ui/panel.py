"""Controls beside a picture, over a verdict: what every explorer has in common."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, ClassVar, Generic, TypeVar

import ipywidgets as widgets
from IPython.display import display
from matplotlib.figure import Figure, FigureBase

from fourfold.data.link_format import Link
from fourfold.explanations.tasks import folded_list, read_tasks
from fourfold.explanations.verdicts import Verdict
from fourfold.plots.people import STRIP
from fourfold.plots.style import HEIGHT, WIDTH
from fourfold.ui.batching import BatchedHTML
from fourfold.ui.controls import box
from fourfold.ui.link_button import LinkButton, on_site
from fourfold.ui.live_figure import LiveFigure, Size
from fourfold.ui.root import RootBox, showing_errors
from fourfold.ui.settings import assign, check_settings
from fourfold.ui.snapshot import snapshot
from fourfold.ui.task_bar import TaskBar

Analysis = TypeVar("Analysis")


class Panel(RootBox, Generic[Analysis]):
    """A subclass says what its controls are, and how to `analyse`, `draw` and give a `verdict`.

    Any change runs `analyse` once. The views then read `result`, and compute no statistic themselves.
    """

    name: ClassVar[str]  # Its function in `explore`.
    picture_size: ClassVar[Size] = (WIDTH, HEIGHT)

    def __init__(self, tasks: str = "") -> None:
        super().__init__()
        self._tasks = read_tasks(tasks)
        self._picture = LiveFigure("picture", self.picture_size)
        if self.picture_size[0] > WIDTH:
            self.add_class("ff-wide")
        overridden = type(self).draw_people is not Panel.draw_people
        self._people = LiveFigure("people", STRIP) if overridden else None
        self._verdict = BatchedHTML("verdict")
        self._controls = self.controls()
        self._holding = False
        self._problem = ""
        self._followers: list[Callable[[], None]] = []
        for control in self._controls.values():
            control.observe(lambda change: self._refresh(), "value")

    def controls(self) -> dict[str, widgets.Widget]:
        return {}

    def analyse(self) -> Analysis:
        raise NotImplementedError

    def draw(self, figure: FigureBase) -> str:
        """Draw the result, and return the picture's text equivalent."""
        raise NotImplementedError

    def draw_people(self, figure: FigureBase) -> str:
        """If a subclass has this, it draws the subjects in a strip under the counts."""
        raise NotImplementedError

    def verdict(self) -> Verdict:
        raise NotImplementedError

    def option(self, name: str) -> Any:
        value = self._controls[name].value
        # A slider's 0.3 can be 0.30000000000000004.
        return round(value, 9) if isinstance(value, float) else value

    def options(self, *names: str) -> dict[str, Any]:
        return {name: self.option(name) for name in names}

    def setting_text(self, name: str) -> str:
        """A setting in the words on screen, such as “Mid-p” for Method."""
        control = self._controls[name]
        return f"“{getattr(control, 'label', self.option(name))}” for {control.description}"

    def offer(self, name: str, choices: Mapping[str, Any]) -> None:
        """Change a menu's choices, keeping the chosen one if it is still there."""
        control, chosen = self._controls[name], self.option(name)
        if dict(control.options) != choices:
            control.options = list(choices.items())
            control.value = chosen if chosen in choices.values() else next(iter(choices.values()))

    def check(self, settings: Mapping[str, Any]) -> None:
        """Refuse settings that the controls do not offer. A subclass adds those that do not go together."""
        check_settings(settings, self._controls)

    @property
    def settings(self) -> dict[str, Any]:
        """The menus and sliders, other than the counts, by keyword. Assign a dictionary to change some."""
        return self.options(*self._controls)

    @settings.setter
    def settings(self, settings: Mapping[str, Any]) -> None:
        self.check(settings)
        with self._one_refresh():
            self._set(settings)

    @property
    def result(self) -> Analysis:
        if self._problem:
            raise RuntimeError(self._problem)
        return self._result

    @property
    def figure(self) -> Figure:
        """The picture on show, ready for `savefig`."""
        return self._picture.figure

    def link(self) -> Link:
        """What `explore.from_link` needs to open this explorer as it stands."""
        return Link(self.name, None, self.settings)

    def on_refresh(self, follower: Callable[[], None]) -> None:
        """Call this after each change to the counts or the settings."""
        self._followers.append(follower)

    def _link_buttons(self) -> list[widgets.Widget]:
        return [LinkButton(lambda: self.link().text())] if on_site() else []

    def _lay_out(
        self, top: list[widgets.Widget], inputs: list[widgets.Widget], *below: widgets.Widget
    ) -> None:
        main = box("ff-main", box("ff-inputs", *inputs), self._picture)
        above = [box("ff-row-of-controls", *top)] if top else []
        tasks = [TaskBar(self._tasks)] if self._tasks else []
        self.set_content(*above, main, self._verdict, *tasks, *below)

    def _set(self, settings: Mapping[str, Any]) -> None:
        for name, control in self._controls.items():
            if name in settings:
                assign(control, settings[name])

    @contextmanager
    def _one_refresh(self) -> Iterator[None]:
        """Make several changes, and show only where they end."""
        with self._verdict.hold_updates():
            self._holding = True
            try:
                yield
            finally:
                self._holding = False
            self._refresh()

    def _refresh(self) -> None:
        if self._holding:
            return
        self._problem = ""
        with self._verdict.hold_updates():
            with showing_errors(self._fail):
                self._result = self.analyse()
                self._picture.show(self.draw)
                if self._people:
                    self._people.show(self.draw_people)
                self._verdict.value = self._shown_verdict().html()
            self._after_refresh()
        for follower in self._followers:
            follower()

    def _shown_verdict(self) -> Verdict:
        return self.verdict()

    def _after_refresh(self) -> None:
        pass

    def _fail(self, message: str) -> None:
        self._problem = message
        self._verdict.value = Verdict("No result", message).html()
        for picture in filter(None, (self._picture, self._people)):
            picture.blank()

    def _inputs_text(self) -> str:
        raise NotImplementedError

    def __repr__(self) -> str:
        outcome = [self._problem] if self._problem else [repr(self.result), self.verdict().sentence]
        return "\n\n".join([self._inputs_text(), *outcome])

    def _repr_mimebundle_(self, **kwargs: Any) -> dict[str, Any]:
        """The live widget, a still for readers without a kernel, and the numbers as text for tests."""
        bundle = super()._repr_mimebundle_(**kwargs) | {"text/plain": repr(self)}
        if not self._problem:
            people = (self.draw_people, STRIP) if self._people else None
            bundle["image/png"] = snapshot(
                (self.draw, self.picture_size), people, self._inputs_text(), self._shown_verdict().lines()
            )
        return bundle

    def _ipython_display_(self) -> None:
        """The tasks follow as an output of their own, which the style sheet hides beside a live explorer."""
        display(self._repr_mimebundle_(), raw=True)
        if self._tasks:
            display({"text/html": folded_list(self._tasks)}, raw=True)
