"""A short visit to the site in Firefox, and in WebKit, which is Safari's engine."""

import pytest
from scipy.stats import fisher_exact

from fourfold.instructor.website.addresses import address_of
from tests.drivers.course import NOTEBOOK_NAMES, ROOT, read
from tests.drivers.lab import MODEL, wait_for
from tests.drivers.other_browsers import ENTER, RIGHT_ARROW, firefox, keys, webkit
from tests.drivers.page import place_of

pytestmark = pytest.mark.slow
NOTEBOOK = "jupyterapp.shell.currentWidget.content"


@pytest.mark.parametrize("launch", [firefox, webkit])
def test_a_lesson_goes_live_answers_a_key_and_keeps_an_answer(launch, url, tmp_path):
    lesson = read(ROOT / NOTEBOOK_NAMES[1])
    answer, typed = place_of(lesson, ".ask("), 'problems["table_probability"].ask(answer="0.25")'
    cell = f"{MODEL}.cells.get({answer})"
    with launch(tmp_path) as browser:

        def until(expression):
            wait_for(lambda: browser.evaluate(f"Boolean({expression})"), expression, seconds=180)

        def open_lesson():
            browser.goto(f"{url}/{address_of(NOTEBOOK_NAMES[1])}")
            until("document.querySelector('[data-fourfold=settled]')")

        open_lesson()
        browser.evaluate(
            f"void {NOTEBOOK}.scrollToItem({place_of(lesson, 'explore.fisher_exact(')}, 'start')"
        )
        slider = """document.querySelector('.noUi-handle[aria-label="Pred, Success"]')"""
        until(f"({slider}?.focus(), document.activeElement === {slider})")
        browser.perform(keys(RIGHT_ARROW))
        expected = f"p = {fisher_exact([[15, 7], [38, 4]]).pvalue:.4f}"
        until(f"document.querySelector('.ff-verdict').textContent.includes('{expected}')")

        browser.evaluate(f"void {NOTEBOOK}.scrollToItem({answer}, 'start')")
        box = """document.querySelector('form[aria-label="Problem 1"] input')"""
        until(f"({box}?.focus(), document.activeElement === {box})")
        browser.perform(keys("0.25" + ENTER))
        until(f"{box}.form.querySelector('.ff-feedback').textContent.includes('Not yet')")
        feedback = browser.evaluate(f"JSON.stringify({cell}.outputs.toJSON()[0].data)")
        assert "Recorded for" in feedback
        until(f"!{MODEL}.dirty")
        browser.goto("about:blank")
        open_lesson()
        assert browser.evaluate(f"{cell}.sharedModel.getSource()") == typed
        assert browser.evaluate(f"JSON.stringify({cell}.outputs.toJSON()[0].data)") == feedback
