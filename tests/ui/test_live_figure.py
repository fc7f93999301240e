import logging

import pytest
from matplotlib.patches import Circle
from matplotlib.patheffects import withStroke
from matplotlib.text import Annotation

from fourfold import explore
from fourfold.plots import style
from fourfold.ui.live_figure import LiveFigure
from fourfold.ui.svg import NotShownError
from tests.drivers.screen import choose, picture, verdict

XY = [1, 2], [3, 4]
NOT_SHOWN = [
    ("Line2D", lambda ax: ax.plot(*XY)),
    ("Rectangle", lambda ax: ax.bar(*XY)),
    ("PathCollection", lambda ax: ax.scatter(*XY)),
    ("AxesImage", lambda ax: ax.imshow(XY)),
    ("Legend", lambda ax: ax.legend([], [])),
    ("Text 'words'", lambda ax: ax.text(0, 0, "words")),
    ("Text 'title'", lambda ax: ax.set_title("title", loc="left")),
    ("Annotation", lambda ax: ax.annotate("", (0, 0), (1, 1), arrowprops={})),
    ("Axes", lambda ax: ax.inset_axes((0, 0, 0.5, 0.5))),
    ("Text 'heading'", lambda ax: ax.figure.suptitle("heading")),
    ("Legend", lambda ax: ax.figure.legend([], [])),
    ("FigureImage", lambda ax: ax.figure.figimage(XY)),
    ("Circle", lambda ax: ax.figure.add_artist(Circle((0, 0)))),
    ("SubFigure", lambda ax: ax.figure.subfigures(1, 2)),
    ("log scale on the y axis", lambda ax: ax.set_yscale("log")),
    ("polar axes", lambda ax: ax.figure.add_subplot(projection="polar")),
    ("right spine", lambda ax: ax.twinx()),
    ("background", lambda ax: ax.set_facecolor("red")),
    ("grid lines on the x axis", lambda ax: ax.grid(axis="x")),
    ("minor ticks", lambda ax: ax.minorticks_on()),
    ("Circle", lambda ax: style.pooled(ax, Circle, xy=(0, 0))),
    ("Annotation", lambda ax: style.pooled(ax, lambda transform: Annotation("", (0, 0), arrowprops={}))),
    ("hatching of PathPatch", lambda ax: style.boxes(ax, 0, 0, 1, 1, hatch="/")),
    ("box of Text", lambda ax: style.label(ax, 0, 0, "words", backgroundcolor="red")),
    ("path effects of Line2D", lambda ax: style.line(ax, *XY, path_effects=(withStroke(),))),
    ("steps of Line2D", lambda ax: style.line(ax, *XY, drawstyle="steps")),
    ("marker 'x'", lambda ax: style.marks(ax, *XY, "x")),
    ("line between the markers", lambda ax: style.line(ax, *XY, marker="o")),
]


def drawing(extra):
    def draw(figure):
        (ax,) = style.panels(figure, (40, 40, 200, 150))
        style.label(ax, 0.5, 0.5, "shown")
        extra(ax)
        return "A picture."

    return draw


@pytest.mark.parametrize(("name", "extra"), NOT_SHOWN, ids=[name for name, _ in NOT_SHOWN])
def test_what_would_not_be_shown_is_named_every_time_and_spoils_no_later_drawing(name, extra):
    live = LiveFigure("picture")
    for _ in range(2):
        with pytest.raises(NotShownError, match=name):
            live.show(drawing(extra))
    live.show(drawing(lambda ax: None))
    assert ">shown</text>" in live.value


def test_an_invisible_artist_is_not_missed():
    live = LiveFigure("picture")
    live.show(drawing(lambda ax: ax.plot(*XY, visible=False)))
    assert ">shown</text>" in live.value


def test_an_explorer_says_what_its_drawing_cannot_show(monkeypatch, caplog):
    explorer = explore.fisher_exact()
    monkeypatch.setattr(explorer, "draw", lambda figure: str(figure.axes[0].scatter(*XY)))
    choose(explorer, "Pred, Success", 15)
    assert "cannot show PathCollection" in verdict(explorer)
    assert [record.levelno for record in caplog.records] == [logging.ERROR]
    caplog.clear()


def test_a_user_may_add_to_an_explorers_figure_for_saving():
    explorer = explore.fisher_exact()
    explorer.figure.suptitle("Mine")
    explorer.figure.axes[0].plot(*XY)
    choose(explorer, "Pred, Success", 11)
    assert "observed: 11" in picture(explorer)
    assert explorer.figure.get_suptitle() == "Mine"
