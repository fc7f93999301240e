import base64
import io
import logging

import matplotlib
import matplotlib.style
import pytest
from ipywidgets.widgets.widget import _instances

from fourfold import Table, explore, stats
from fourfold.plots import picture as pictures
from tests.drivers.screen import EXPLORERS, choose, picture, press, tab, text, verdict


def fail(*args, **kwargs):
    raise ZeroDivisionError("a planted fault")


def test_a_fault_in_a_callback_is_logged_and_shown_and_the_old_picture_goes(monkeypatch, caplog):
    explorer = explore.fisher_exact()
    with monkeypatch.context() as patch:
        patch.setattr(stats, "fisher_exact", fail)
        choose(explorer, "Pred, Success", 15)
    assert "a planted fault" in verdict(explorer)
    assert "observed" not in picture(explorer)
    assert [record.levelno for record in caplog.records] == [logging.ERROR]
    with pytest.raises(RuntimeError, match="planted"):
        explorer.result  # noqa: B018
    caplog.clear()
    choose(explorer, "Pred, Success", 14)
    assert "p = 0.0323" in verdict(explorer)


def test_only_the_open_tab_is_computed(monkeypatch, caplog):
    explorer = explore.fisher_exact()
    monkeypatch.setattr(stats, "unconditional_exact", fail)
    choose(explorer, "Pred, Success", 15)
    assert not caplog.records
    assert "a planted fault" in text(tab(explorer, "Compare"))
    assert verdict(explorer).startswith("p = ")
    caplog.clear()


def test_the_bundle_serves_a_live_page_a_reader_and_a_test():
    bundle = explore.fisher_exact()._repr_mimebundle_()
    assert "application/vnd.jupyter.widget-view+json" in bundle
    assert base64.b64decode(bundle["image/png"]).startswith(b"\x89PNG")
    assert "0.0323" in bundle["text/plain"]


def test_the_figure_is_the_current_picture():
    explorer, saved = explore.fisher_exact(), io.StringIO()
    choose(explorer, "Pred, Success", 11)
    explorer.figure.savefig(saved, format="svg")
    assert "observed: 11" in saved.getvalue()
    assert "observed: 14" not in saved.getvalue()


@pytest.mark.parametrize("name", EXPLORERS)
def test_a_kept_figure_draws_what_a_new_one_draws(name):
    kept = getattr(explore, name)()
    before = picture(kept)
    kept.figure.savefig(io.BytesIO(), dpi=200)
    for example in getattr(kept, "examples", {}).values():
        kept.data = example
        assert picture(kept) == picture(getattr(explore, name)(example))
    press(kept, "Reset")
    kept.data = next(iter(getattr(kept, "examples", {0: {}}).values()))
    assert picture(kept) == before


def test_reshaping_the_grid_leaves_no_widgets_behind():
    explorer = explore.chi_square()
    before = len(_instances)
    press(explorer, "+ Row")
    press(explorer, "− Row")
    assert len(_instances) == before


@pytest.mark.parametrize("name", EXPLORERS)
def test_closing_an_explorer_leaves_no_widgets_behind(name):
    before = set(_instances)
    explorer = getattr(explore, name)(tasks="Move it.")
    explorer.close()
    explorer.close()
    assert _instances.keys() <= before


def test_closing_the_page_for_ones_own_data_closes_the_explorer_that_it_led_to():
    before = set(_instances)
    page = explore.your_own_data("a,x,y\nb,14,7\nc,38,4", design="one sample")
    choose(page, "Explorer", "Odds ratio")
    page.close()
    assert _instances.keys() <= before


def saved(explorer, kind="png"):
    file = io.BytesIO()
    explorer.figure.savefig(file, format=kind)
    return file.getvalue()


@pytest.mark.parametrize("name", ["mcnemar", "fisher_size"])
def test_the_users_rc_params_spoil_nothing_and_are_left_as_they_were(name):
    def everything():
        explorer = getattr(explore, name)()
        return picture(explorer), explorer._repr_mimebundle_()["image/png"], saved(explorer)

    expected = everything()
    theirs = {"text.usetex": True, "font.size": 30, "axes.grid": True, "lines.marker": "x"}
    with matplotlib.style.context(["dark_background", theirs]):
        before = dict(matplotlib.rcParams.copy())
        assert everything() == expected
        assert dict(matplotlib.rcParams.copy()) == before


def test_letters_without_a_font_are_explained_in_a_png_and_kept_in_an_svg(monkeypatch):
    monkeypatch.setattr(pictures, "_font_with", lambda letter: None if letter == "薬" else pictures.FONT)
    drawn, draw = [], pictures.Picture.draw

    def recording(figure, renderer):
        drawn.extend(text.get_text() for text in figure.texts)
        draw(figure, renderer)

    monkeypatch.setattr(pictures.Picture, "draw", recording)
    explorer = explore.chi_square(Table([[9, 4], [2, 7]], ["薬", "b"]))
    assert ">薬</text>" in saved(explorer, "svg").decode()
    saved(explore.chi_square())
    assert pictures.NO_FONT not in drawn
    saved(explorer)
    assert pictures.NO_FONT in drawn


def test_a_letter_that_the_default_font_lacks_is_looked_for_in_the_others():
    assert pictures._font_with("é") == pictures.FONT
    assert pictures._font_with("\N{MATHEMATICAL BOLD SCRIPT CAPITAL A}") not in (
        None,
        pictures.FONT,
    )  # In STIX.
    assert pictures._font_with("\U0010fffd") is None
