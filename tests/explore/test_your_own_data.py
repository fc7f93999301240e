import html
import re

import ipywidgets as widgets
import pytest
import scipy.stats
from ipywidgets.widgets.widget import _instances
from statsmodels.stats.contingency_tables import StratifiedTable

from fourfold import Table, datasets, explore
from fourfold.ui.data_panel import DataPanel
from fourfold.ui.importer import Importer
from tests.drivers.screen import choose, find, press, text, verdict
from tests.reading.test_reading import CELLS, LONG, SUBJECTS, TRIAL, WIDE, workbook

DESIGN = "How were these collected?"
POLL = ",Yes,No\nDemocrats,58,42\nRepublicans,90,110"
FIRE = ",Yes,No\nBefore,80,20\nAfter,72,28"


def walk(pasted, design, layout="a cross-table", **columns):
    page = explore.your_own_data()
    choose(page, "Paste cells here", pasted)
    choose(page, "Layout", layout)
    for role, name in columns.items():
        choose(page, role.title(), name)
    choose(page, DESIGN, design and design.replace("gaps", "missing values"))
    return page


def repeated(page):
    """Run the code on offer, and give what its last line shows."""
    program = html.unescape(re.search("<pre>(.*)</pre>", page.children[-2].value, re.S)[1])
    setup, last = program.rsplit("\n", 1)
    exec(setup, names := {})
    return eval(last, names)


@pytest.mark.parametrize(
    ("arguments", "columns", "title", "shown"),
    [
        ((TRIAL, "separate samples"), {}, "Fisher", "p = 0.0323"),
        ((POLL, "separate samples"), {}, "Two-sample z", "higher in the “Democrats” group"),
        ((POLL, "one sample"), {}, "Pearson", "associated"),
        ((",no,yes\nyes,10,70\nno,18,2", "pairs"), {}, "McNemar", "X² = 5.33"),
        (("70 10\n2 18", "pairs"), {}, "McNemar", "X² = 5.33"),
        (
            (repr(datasets.campbell_panel).replace("Earlier ╲ Now", " " * 13), "pairs with gaps"),
            {},
            "Incomplete",
            "p = 0.0478",
        ),
        ((",yes,no\nFollow-up,14,16\nDeath,5,25", "margins only"), {}, "Bivariate", "p = 0.0112"),
        (
            (SUBJECTS, "separate samples", "a row for each subject"),
            {"rows": "group", "columns": "passed"},
            "Fisher",
            "1 row was left out",
        ),
        (
            (WIDE, "pairs", "pairs in two columns"),
            {"first": "before", "second": "after"},
            "McNemar",
            "left out of this test: 3",
        ),
        (
            (LONG, "pairs with gaps", "pairs in long form"),
            {"subject": "person", "occasion": "purchase", "response": "y"},
            "Marginal",
            "needs 2 categories",
        ),
        ((",<b>x</b>,$5-$10\nit's,9,20\n\\,30,14", "one sample"), {}, "Pearson", "<b>x</b>"),
    ],
)
def test_each_design_lands_in_its_explorer_with_code_that_repeats_it(arguments, columns, title, shown):
    page = walk(*arguments, **columns)
    assert page.result.title.startswith(title)
    assert shown in text(page)
    assert repr(repeated(page).result) == repr(page.result)
    assert page.figure.axes


@pytest.mark.parametrize(
    ("arguments", "columns", "paired"),
    [
        ((FIRE, "separate samples"), {}, True),
        ((",yes,no\nyes,70,10\nno,2,18", "one sample"), {}, True),
        ((LONG, "separate samples", "a row for each subject"), {"rows": "purchase", "columns": "y"}, True),
        ((WIDE, "one sample", "pairs in two columns"), {"first": "before", "second": "after"}, True),
        ((POLL, "separate samples"), {}, False),
    ],
)
def test_data_that_look_paired_get_a_caution(arguments, columns, paired):
    assert ("look paired" in text(walk(*arguments, **columns))) == paired


TRIAL_OF_237 = ",Cured,Not cured\nNew,73,40\nOld,63,61"
COUNTS_OF_237 = [[73, 40], [63, 61]]


def one_sided_fisher(pasted=TRIAL_OF_237, *layout, **columns):
    page = walk(pasted, "separate samples", *layout, **columns)
    choose(page, "Explorer", "Fisher's exact test")
    choose(page, "Alternative", ">")
    choose(page, "α", "0.01")
    return page


def greater_p(counts):
    return scipy.stats.fisher_exact(counts, alternative="greater").pvalue


def test_the_code_has_the_settings_on_screen():
    again = repeated(one_sided_fisher())
    assert again.result.pvalue == pytest.approx(greater_p(COUNTS_OF_237))
    assert "At the 1% significance level there is not enough evidence" in verdict(again)


@pytest.mark.parametrize(
    ("pasted", "design", "title"),
    [
        (TRIAL_OF_237, "separate samples", "Fisher's exact test"),
        (TRIAL_OF_237, "separate samples", "Two-sample z test"),
        (TRIAL, "one sample", "χ² test"),
        (TRIAL_OF_237, "one sample", "Odds ratio"),
        (",yes,no\nyes,70,10\nno,2,18", "pairs", "McNemar's test"),
        ("20 5 3\n9 30 4\n1 8 25", "pairs", "Marginal homogeneity"),
        (",yes,no,NA\nyes,30,20,26\nno,30,20,24\nNA,33,17,0", "pairs with gaps", "Incomplete pairs"),
        (",yes,no\nit's,7,8\nDeath,2,13", "margins only", "Bivariate binomial"),
    ],
)
def test_the_code_follows_every_setting_of_every_explorer(pasted, design, title):
    page = walk(pasted, design)
    choose(page, "Explorer", title)
    (explorer,) = find(page, DataPanel)
    for control in find(explorer, (widgets.Dropdown, widgets.SelectionSlider)):
        if control.description != "Example":
            control.index = (control.index + 1) % len(control.options)
    for slider in find(explorer, widgets.FloatSlider):
        slider.value = 0.07
    again = repeated(page)
    if design == "margins only":  # Three plain counts have no labels, so the sentences differ.
        assert (again.data, again.result.pvalue) == (explorer.data, explorer.result.pvalue)
    else:
        assert text(again) == text(explorer)
    assert again.settings == explorer.settings


def test_the_code_follows_moved_counts_and_says_that_they_are_not_the_data():
    page = one_sided_fisher()
    assert "counts differ" not in text(page)
    choose(page, "New, Cured", 80)
    assert repeated(page).result.pvalue == pytest.approx(greater_p([[80, 40], [63, 61]]))
    assert "counts differ from your data" in text(page)
    press(page, "Reset")
    assert "counts differ" not in text(page)
    choose(page, "Example", "Tea tasting")
    assert repeated(page).data == datasets.tea_tasting
    assert "counts differ" in text(page)


def test_swapping_and_reordering_reach_the_verdict():
    page = walk(TRIAL, "separate samples")
    choose(page, "First row", "2. PVCR")
    assert "higher in the “PVCR” group" in verdict(page)
    choose(page, "First column", "2. Failure")
    press(page, "Swap rows and columns")
    assert page.data.counts.tolist() == [[4, 7], [38, 14]]
    choose(page, "Explorer", "Odds ratio")
    assert page.result.estimate == pytest.approx(4 * 14 / (7 * 38))


def test_pairs_are_reordered_on_both_sides_with_their_singles():
    page = walk(WIDE, "pairs with gaps", "pairs in two columns", first="before", second="after")
    choose(page, "First row", "2. no")
    press(page, "Swap rows and columns")
    assert (page.data.pairs.counts.tolist(), page.data.second_only.tolist()) == ([[1, 2], [0, 1]], [0, 1])


@pytest.mark.parametrize(
    ("pasted", "design", "sentence"),
    [
        (",S,F,Total\nPred,14,7,21\nPVCR,38,4,44", "one sample", "adds up to 42, not 44"),
        ("pyproject.toml", "one sample", "No contingency table"),
        (TRIAL, "margins only", "same total"),
        ("1 2 4\n4 5 6", "pairs", "must be square"),
        (FIRE, "pairs", "margins only"),
    ],
)
def test_a_problem_is_a_sentence_and_the_entry_stays(pasted, design, sentence):
    page = walk(POLL, design)
    choose(page, "Paste cells here", pasted)
    assert sentence in text(page)
    assert (page.result, find(page, widgets.Textarea)[0].value, find(page, name=DESIGN)[0].value) == (
        None,
        pasted,
        design,
    )


def test_long_headings_stay_apart_and_codes_get_their_variables_names():
    old, new = (f"How satisfied were you with the course as a whole? ({when})" for when in ("old", "new"))
    assert len(find(walk(f"{old},{new}\n1,0", "pairs"), name="First")[0].options) == 3
    page = walk(
        "smoker,ill\n1,1\n1,0\n0,0\n0,0", "one sample", "a row for each subject", rows="smoker", columns="ill"
    )
    assert "“ill = 1” is 50.0% in the “smoker = 1” group" in verdict(page)
    assert "look paired" not in text(page)


def test_a_table_too_large_for_sliders_still_gets_its_test():
    page = walk(",a,b\n" + "".join(f"r{k},{k + 5},9\n" for k in range(12)), "one sample")
    assert "result alone" in text(page)
    assert repeated(page).df == 11


def test_assigning_data_leaves_no_old_explorer_behind():
    page = explore.your_own_data(TRIAL, design="separate samples")
    before = len(_instances)
    page.data = [[3, 1], [1, 3]]
    assert "p = 0.4857" in verdict(page)
    assert len(_instances) == before


SITES = "site,arm,yes,no\nnorth,A,10,5\nnorth,B,4,11\nsouth,B,3,12\nsouth,A,8,6\n"
MATCHED = "Case \\ Control,exposed,unexposed\nexposed,26,15\nunexposed,7,37"


def stratified(pasted, design="separate samples"):
    page = walk(pasted, design, "a count column for each outcome", rows="arm", strata="site")
    find(page, name="Outcomes")[0].value = ("yes", "no")
    return page


def upload(page, name, content):
    find(page, Importer)[0].load(name, content)


def test_a_third_column_leads_to_the_stratified_analysis():
    page = stratified(SITES)
    assert list(page.data) == ["north", "south"]
    assert "5.42" in text(page)  # R's mantelhaen.test.
    assert repr(repeated(page).result) == repr(page.result)
    choose(page, "First row", "2. B")
    assert page.data["south"].counts.tolist() == [[3, 12], [8, 6]]
    choose(page, DESIGN, "pairs")
    assert "Strata are for independent subjects" in text(page)


def test_more_strata_than_sliders_can_hold_get_their_results():
    page = stratified(SITES + "".join(f"{site},A,1,0\n" for site in ("east", "west", "far", "near", "mid")))
    assert page.result.statistic == pytest.approx(8.756835)
    assert all(title in text(page) for title in ("Common odds ratio", "Breslow–Day"))
    assert repeated(page).title.startswith("Breslow")


@pytest.mark.parametrize("number", [1, 2, 3, 4, 5, 6, 7, 8, 50])
def test_any_number_of_strata_get_the_cmh_test_first_and_breslow_day_as_homogeneity(number):
    strata = [[[20 + k % 5, 19], [20, 21 + k % 3]] for k in range(number)]
    lines = [
        f"s{k},{arm},{a},{b}\n"
        for k, rows in enumerate(strata)
        for arm, (a, b) in zip("AB", rows, strict=True)
    ]
    shown = text(stratified("site,arm,yes,no\n" + "".join(lines)))
    reference = StratifiedTable(strata)
    first_p = re.search(r"(CMH test: p =|Cochran–Mantel–Haenszel test .*? p-value) (\S+)", shown)
    assert float(first_p[2]) == pytest.approx(reference.test_null_odds().pvalue, abs=1e-4)
    assert "Breslow" not in shown[: first_p.end()]
    if number > 1:
        homogeneity = shown[shown.index("test of homogeneity") :]
        assert f"{reference.test_equal_odds(adjust=True).pvalue:.4f}" in homogeneity


def test_a_case_control_study_is_asked_whether_it_was_matched():
    page = walk(MATCHED, "case-control")
    assert page.result is None
    assert "whether each case was matched" in text(page)
    choose(page, "Matched in pairs?", "yes")
    assert page.result.title.startswith("McNemar")
    assert f"estimate {15 / 7:.4f}" in text(page)
    choose(page, "exposed, unexposed", 20)
    assert f"estimate {20 / 7:.4f}" in text(page)
    assert repr(repeated(page).result) == repr(page.result)


@pytest.mark.parametrize(
    "pasted", [",Case,Control\nSmoker,41,33\nNever,44,52", ",Smoker,Never\nCases,41,44\nControls,33,52"]
)
def test_an_unmatched_study_gets_the_odds_ratio_and_its_table_will_not_do_for_a_matched_one(pasted):
    page = explore.your_own_data(pasted, design="case-control", matched=False)
    assert page.result.estimate == pytest.approx(41 * 52 / (33 * 44))
    assert repeated(page).data.row_labels == ("Smoker", "Never")
    choose(page, "Matched in pairs?", "yes")
    assert page.result is None
    assert "analysed by its pairs" in text(page)
    choose(page, DESIGN, "separate samples")
    assert "whether they were matched" in text(page)


def test_order_missing_and_skip_can_be_overruled():
    pasted = "dose,ill\ntest,test\nmid,no\nhigh,yes\nlow,no\nlow,yes\n-99,yes\nnil,no"
    page = walk(pasted, "one sample", "a row for each subject", rows="dose", columns="ill")
    choose(page, "Lines to skip (skip=)", "2")
    choose(page, "Missing codes (missing=)", "-99")
    assert page.data.row_labels == ("mid", "high", "low", "nil")
    choose(page, "Order of rows (order=)", "low, mid, high")
    assert page.data == Table([[1, 1], [0, 1], [1, 0]], ["low", "mid", "high"], ["yes", "no"])
    choose(page, "Lines to skip (skip=)", "two")
    assert "are numbers" in text(page)


def test_an_ambiguity_unfolds_the_control_that_settles_it():
    page = walk("Egg,20,40,80\nCracked,2,7,15\nWhole,28,23,15", "one sample")
    assert (page.data, find(page, widgets.Accordion)[0].selected_index) == (None, 0)
    choose(page, "First line (header=)", "headings (True)")
    assert page.data.column_labels == ("20", "40", "80")
    choose(page, "First line (header=)", "as guessed")
    assert page.data is None


def test_a_label_that_looks_like_advice_unfolds_nothing():
    page = walk(",a,b\nskip=,1,-2\ny,3,4", "one sample")
    assert "cannot be negative" in text(page)
    assert find(page, widgets.Accordion)[0].selected_index is None


def test_two_of_three_occasions_and_counts_of_pairs():
    page = walk(
        LONG + "  4 2 1", "pairs", "pairs in long form", subject="person", occasion="purchase", response="y"
    )
    choose(page, "Order of occasions (order=)", "0, 1")
    assert page.data.pairs.row_variable == "purchase 0"
    cells = "a,b,k\nyes,yes,70\nyes,no,10\nno,yes,2\nno,no,18"
    assert "X² = 5.33" in text(walk(cells, "pairs", "pairs in two columns", first="a", second="b", count="k"))


def test_a_sheet_can_be_chosen_and_a_new_file_forgets_the_overrules():
    page = walk(TRIAL, "one sample")
    choose(page, "Lines to skip (skip=)", "2")
    upload(page, "two.xlsx", workbook(CELLS, [[None, "u", "v"], ["a", 1, 2], ["b", 3, 4]]))
    assert "several sheets" in text(page)
    choose(page, "Sheet (sheet=)", "Sheet2")
    assert page.data.counts.tolist() == [[1, 2], [3, 4]]


def test_the_encoding_and_the_totals_can_be_overruled():
    page = walk(TRIAL, "one sample")
    upload(page, "trial.csv", ",Áno,Nie,Dokopy\nFajčiar,14,7,21\nIný,9,21,30".encode("cp1250"))
    choose(page, "Letters (encoding=)", "Cyrillic (cp1251)")
    assert (page.data.row_labels[0], page.data.shape) == ("Fajиiar", (2, 3))
    choose(page, "Letters (encoding=)", "Central European (cp1250)")
    choose(page, "Sums (totals=)", "totals (True)")
    assert page.data == Table([[14, 7], [9, 21]], ["Fajčiar", "Iný"], ["Áno", "Nie"])


def test_a_line_for_missing_values_is_singles_for_pairs_and_left_out_otherwise():
    page = walk(",yes,no,NA\nyes,30,20,26\nno,30,20,24\nNA,33,17,0", "pairs with gaps")
    assert "p = 0.0478" in text(page)
    choose(page, DESIGN, "one sample")
    assert page.result.df == 1


GAPS = "id,may,june\n1,yes,no\n2,Y,yes\n3,no,no\n4,no,Y\n5,yes,\nY6,,no"


def test_a_misspelling_is_corrected_in_whole_cells_and_the_choices_stay():
    page = walk(GAPS, "pairs with gaps", "pairs in two columns", first="may", second="june")
    for old, said in (("y", "No cell is “y”"), ("Y", "from “Y” to “yes”: 2.")):
        choose(page, "Change every", old)
        choose(page, "to", "yes")
        press(page, "Change the text")
        assert said in text(page)
    assert find(page, widgets.Textarea)[0].value.splitlines()[-3:] == ["4,no,yes", "5,yes,", "Y6,,no"]
    assert page.data.pairs.counts.tolist() == [[1, 1], [1, 1]]


@pytest.mark.parametrize(
    ("layout", "roles", "is_cautioned"),
    [
        ("a row for each subject", ("rows", "columns"), True),
        ("pairs in two columns", ("first", "second"), False),
    ],
)
def test_a_layout_that_drops_the_unpaired_subjects_is_named(layout, roles, is_cautioned):
    columns = dict(zip(roles, ("may", "june"), strict=True))
    page = walk(GAPS.replace(",Y", ",yes"), "pairs with gaps", layout, **columns)
    assert ("has only complete pairs" in text(page)) == is_cautioned
