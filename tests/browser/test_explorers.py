"""Each explorer in JupyterLab under Chromium."""

import pytest
from playwright.sync_api import expect
from scipy.stats import binom, hypergeom

from fourfold.exercises import TOPICS
from tests.drivers.lab import command, drag, problems, rerun
from tests.drivers.page import FLAWS, IMPORT, barriers, headline, show
from tests.drivers.screen import TABS

# As long as a lesson's longest: 200 characters of question, and 220 of answer.
TASKS = f"{'Predict it, then move it. ' * 8}\nAnswer: {'Because of that. ' * 13}\n\nBack again."


@pytest.fixture(scope="module")
def page(lab, window):
    with lab.open_in(window, [""]) as opened:
        yield opened


@pytest.mark.parametrize("topic", TOPICS)
def test_drag_type_switch_reset_and_open_each_tab(page, topic):
    explorer = show(page, f"explore.{topic}(tasks={TASKS!r})")
    verdict, picture = headline(explorer), explorer.locator(".ff-picture").get_by_role("img").first
    start, place, described = (
        verdict.inner_text(),
        explorer.locator(".ff-tasks").bounding_box(),
        picture.get_attribute("aria-label"),
    )
    assert place["y"] + place["height"] - explorer.bounding_box()["y"] < 590  # What JupyterLab leaves of 720.
    handle, typed = (
        explorer.locator(".ff-cell .noUi-handle").nth(1),
        explorer.locator(".ff-cell input").nth(1),
    )
    expect(
        explorer.get_by_role("spinbutton", name=handle.get_attribute("aria-label"), exact=True)
    ).to_be_visible()

    def layout():
        top = explorer.bounding_box()["y"]
        return [
            round(part.bounding_box()["y"] - top) for part in (picture, verdict, explorer.locator(".ff-tabs"))
        ]

    before = layout()
    for name, words in (("Show answer", "Because"), ("Next", "Back again")):
        explorer.get_by_role("button", name=name).click()
        expect(explorer.get_by_text(words)).to_be_visible()
        assert layout() == before
    drag(page, handle, 14)
    value = int(float(handle.get_attribute("aria-valuenow")))
    expect(typed).to_have_value(str(value))
    expect(verdict).not_to_have_text(start, use_inner_text=True)
    expect(picture).not_to_have_attribute("aria-label", described)
    assert layout() == before
    handle.press("ArrowLeft")
    expect(typed).to_have_value(str(value - 1))

    beyond = int(float(handle.get_attribute("aria-valuemax"))) + 7
    typed.fill(str(beyond))
    typed.press("Enter")
    expect(handle).to_have_attribute("aria-valuenow", f"{beyond}.0")
    explorer.get_by_role("button", name="Reset").click()
    expect(verdict).to_have_text(start, use_inner_text=True)

    for title, words in zip(
        TABS, ("Data:", "p-value", "If the null hypothesis", "from fourfold"), strict=True
    ):
        explorer.get_by_role("tab", name=title).click()
        expect(explorer.get_by_text(words).locator("visible=true").last).to_be_visible()
        if title == "Simulate":
            explorer.get_by_role("button", name="Draw 10,000").click()
            expect(explorer).to_contain_text("of 10,000")
        assert explorer.evaluate(FLAWS) == [], title
        assert barriers(page, ".fourfold") == [], title
    explorer.get_by_label("Example").select_option(index=1)
    expect(verdict).not_to_have_text(start, use_inner_text=True)
    assert problems(page) == []


@pytest.mark.parametrize("theme", ["JupyterLab Dark", "JupyterLab Light"])
def test_the_other_explorers_are_accessible_in_both_themes(page, theme):
    command(page, "apputils:change-theme", theme=theme)
    page.wait_for_selector(f'body[data-jp-theme-name="{theme}"]', state="attached")
    page.wait_for_selector("#jupyterlab-splash", state="detached")
    for name in ("fisher_exact", "simpson", "study_plan", "singles_share", "goodness_of_fit", "fit_by_hand"):
        show(page, f"explore.{name}(tasks={TASKS!r})")
        assert barriers(page, ".fourfold") == [], name


@pytest.mark.parametrize("topic", [*TOPICS, "fit_by_hand"])
def test_a_step_is_one_message_and_replaces_no_picture(page, topic):
    explorer = show(page, f"explore.{topic}()")
    handle, box = explorer.locator(".ff-cell .noUi-handle").nth(1), explorer.locator(".ff-cell input").nth(1)
    start, svg = int(box.input_value()), explorer.locator(".ff-picture svg").first.element_handle()
    page.evaluate(
        """() => { const sent = window.sent = [];
        const { iopubMessage } = jupyterapp.shell.currentWidget.sessionContext;
        iopubMessage.connect((_, message) => sent.push(message)); }"""
    )
    handle.press("ArrowRight")
    page.wait_for_function("sent.at(-1)?.content.execution_state === 'idle'")
    assert page.evaluate("sent.filter(message => message.header.msg_type === 'comm_msg').length") == 1
    expect(box).to_have_value(str(start + 1))
    assert svg.evaluate("svg => svg.isConnected")
    box.fill(str(start))  # The box's own model kept up, or it would see no change here.
    box.press("Enter")
    expect(handle).to_have_attribute("aria-valuenow", f"{start}.0")


@pytest.mark.parametrize(
    ("topic", "observed", "beside", "probability"),
    [
        ("fisher_exact", [14, 7, 38, 4], [15, 6, 37, 5], hypergeom.pmf(15, 63, 21, 52)),
        ("mcnemar", [70, 10, 2, 18], [70, 11, 1, 18], binom.pmf(11, 12, 0.5)),
    ],
)
def test_a_bar_shows_its_table_by_keyboard_and_by_pointer(page, topic, observed, beside, probability):
    picture = show(page, f"explore.{topic}()").locator(".ff-picture")
    tip, cells = picture.get_by_role("status"), picture.locator("th + td, th + td + td")
    picture.focus()
    expect(cells).to_have_text([str(count) for count in observed])
    page.keyboard.press("ArrowRight")
    expect(cells).to_have_text([str(count) for count in beside])
    expect(tip).to_contain_text(f"Probability {probability:.4f}")
    assert barriers(page, ".fourfold") == []
    band = picture.locator(".ff-band").bounding_box()
    page.keyboard.press("Escape")
    expect(tip).to_be_empty()
    page.mouse.move(band["x"] + band["width"] / 2, band["y"] + band["height"] / 2)
    expect(cells).to_have_text([str(count) for count in beside])
    page.mouse.move(0, 0)
    expect(tip).to_be_empty()


@pytest.mark.parametrize(
    ("motion", "played"), [("reduce", set()), ("no-preference", {"ff-travel", "ff-appear", "ff-fall"})]
)
def test_draw_1_is_played_out_unless_the_reader_wants_less_motion(page, motion, played):
    page.emulate_media(reduced_motion=motion)
    explorer = show(page, "explore.fisher_exact()")
    explorer.get_by_role("tab", name="Simulate").click()
    for draws in (1, 2):
        explorer.get_by_role("button", name="Draw 1", exact=True).click()
        expect(explorer).to_contain_text(f"of {draws} were")
        expect(explorer.locator(".ff-stage circle")).to_have_count(63)
        names = explorer.evaluate(
            "root => root.getAnimations({ subtree: true }).map(each => each.animationName)"
        )
        assert set(names) - {None} == played
        explorer.evaluate("root => root.getAnimations({ subtree: true }).forEach(each => each.finish())")
    assert explorer.evaluate(FLAWS) == []


def awkward(topic):
    """Calls on no data, on large counts, and on long labels that look like markup."""
    if topic == "bivariate_binomial":
        return ["0, 0, 0", "1000, 1000, 3"]
    labels = ["<b>Strongly</b> agreed with the $5-$10 proposal", "Wholeheartedly_and_unreservedly_disagreed"]
    tables = [
        "[[0, 0], [0, 0]]",
        "[[240_000_000, 7], [123_456_789, 240_000_000]]",
        f"Table([[9, 4], [2, 7]], {labels}, {labels})",
    ]
    if topic in ("logistic", "fit_by_hand"):  # The most rows, separated, with scores that crowd together.
        tables.append("[[0, 9]] * 4 + [[9, 0]] * 4, scores=[0, 0.01, 0.02, 1, 2, 3, 4, 1000]")
    return [
        f"IncompletePairs({table}, [0, 0], [0, 0])" if topic == "incomplete_pairs" else table
        for table in tables
    ]


SIMPSONS = [
    "simpson()",
    "simpson(datasets.berkeley)",
    "simpson([[[0, 0], [0, 0]]] * 2)",
    "simpson([[[24_000_000, 7], [12_345_678, 24_000_000]]] * 4)",
]


def resize(page, width):
    page.set_viewport_size({"width": width, "height": 720})
    page.wait_for_function(
        "width => Math.abs(jupyterapp.shell.currentWidget.node.getBoundingClientRect().right - width) < 60",
        arg=width,
    )


@pytest.mark.tour
def test_awkward_data_stay_tidy_in_a_wide_and_a_narrow_window(page):
    calls = [f"{topic}({data})" for topic in (*TOPICS, "fit_by_hand") for data in ("", *awkward(topic))]
    flaws, widths = {}, [1280, 800]
    calls += ["goodness_of_fit()", "goodness_of_fit([0] * 8)", "sensitivity()", *SIMPSONS]
    for call in [*calls, "sampling()", "fisher_power()", "study_plan(n=300)", "bivariate_size()"]:
        explorer = show(page, f"explore.{call}")
        for width in widths:
            resize(page, width)
            markup = explorer.locator("mjx-container, .ff-grid b").all_inner_texts()
            flaws[call, width] = explorer.evaluate(FLAWS) + markup
        widths.reverse()  # The next is first drawn at the width that this one ended on.
    resize(page, 1280)
    assert {call: found for call, found in flaws.items() if found} == {}
    assert problems(page) == []


def test_a_printed_table_keeps_its_dollar_signs(page):
    rerun(
        page,
        f"{IMPORT}\ndisplay(Table([[1, 2], [3, 4]], ['$5-$10', "
        "'b']))\nimport IPython\nIPython.display.Math('x')",
    )
    expect(page.locator("mjx-container")).to_have_count(1)
    expect(page.get_by_role("rowheader", name="$5-$10")).to_be_visible()
