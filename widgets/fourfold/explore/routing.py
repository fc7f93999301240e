"""From a student's data, and how they were collected, to the explorers that suit them."""

import re
from dataclasses import dataclass, field, replace
from typing import Literal, get_args

from fourfold.base.counts import MAX_SLIDER_CATEGORIES
from fourfold.base.messages import NoteKind, doubts_among, notes_of_kind
from fourfold.data.arrange import Counted, first_table, swapped
from fourfold.data.pairs import IncompletePairs, Margins
from fourfold.data.table import Table, announced_table, as_grid
from fourfold.guessing.grid import without_gaps
from fourfold.guessing.labels import is_code, normalised
from fourfold.reading.counting.crosstab.pairs import crosstab_pairs
from fourfold.stats.core.approximation import small_expected_counts
from fourfold.stats.topics.chi_square.independence import expected_counts
from fourfold.ui.forms import MAX_SLIDER_STRATA

Design = Literal["separate samples", "one sample", "case-control", "pairs", "pairs with gaps", "margins only"]
DESIGNS = get_args(Design)
TITLES = {
    "fisher_exact": "Fisher's exact test",
    "two_sample_z": "Two-sample z test",
    "chi_square": "χ² test",
    "odds_ratio": "Odds ratio",
    "mcnemar": "McNemar's test",
    "marginal_homogeneity": "Marginal homogeneity",
    "incomplete_pairs": "Incomplete pairs",
    "bivariate_binomial": "Bivariate binomial",
    "simpson": "Stratified analysis",
}
CAPTIONS = {
    "cochran_mantel_haenszel": "The main result is the test of association within the strata.",
    "breslow_day": (
        "The test of homogeneity asks only whether the strata have equal odds ratios. "
        "It does not test for association."
    ),
}
PAIRED_WORDS = [
    ("before", "after"),
    ("pre", "post"),
    ("pretest", "posttest"),
    ("left", "right"),
    ("first", "second"),
    ("baseline", "follow"),
    ("husband", "wife"),
]
LOOKS_PAIRED = (
    "These data look paired: {}. A test for independent samples cannot compare two responses from the same "
    "subjects. If that is your question, choose pairs."
)
NEEDS_PAIRS = (
    "A matched study is analysed by its pairs, and these counts do not show which control goes with which "
    "case. Give a matched-pairs table, with the case's exposure in the rows and the control's in the "
    "columns, or choose a layout of pairs."
)
ONLY_COMPLETE_PAIRS = (
    "This table has only complete pairs. If some subjects gave just one response, choose the layout “pairs "
    "in two columns”, which keeps them."
)
MAY_BE_MATCHED = (
    "The labels speak of cases and controls. Choose case-control, and say whether they were matched."
)


@dataclass(frozen=True)
class Route:
    """`explorers` are names in `explore`, best first. `options` holds keyword arguments for some of them.

    `results` are names in `stats`, to show above the explorer, or in its place if there is none.
    """

    data: Counted | Margins
    explorers: list[str]
    cautions: list[str] = field(default_factory=list)
    options: dict[str, dict[str, str]] = field(default_factory=dict)
    results: list[str] = field(default_factory=list)

    def cautioning(self, *cautions: str) -> "Route":
        return replace(self, cautions=[*self.cautions, *cautions])


def route(data: Counted, design: str, matched: bool | None = None) -> Route:
    """`matched` says, of a case-control study, whether each case had its own control."""
    if design == "case-control" and matched is None:
        raise ValueError("Now say whether each case was matched to a control: the analysis depends on it.")
    if isinstance(data, dict):
        return _stratified(data, design, matched)
    if design == "margins only":
        return _margins(data).cautioning(*doubts_among(data.notes))
    if design == "case-control":
        found = _matched(data) if matched else _unmatched(data)
    elif design in ("separate samples", "one sample"):
        found = _unpaired(data, design)
    else:
        found = _pairs(data, incomplete=design == "pairs with gaps")
    if isinstance(found.data, Table) and max(found.data.shape) > MAX_SLIDER_CATEGORIES:
        limit = f"Sliders go up to {MAX_SLIDER_CATEGORIES} categories a side, so here is the result alone."
        return Route(found.data, [], [*found.cautions, limit], results=found.explorers[:1])
    return found


def _pairs(data: Table | IncompletePairs, incomplete: bool) -> Route:
    pairs = data if isinstance(data, IncompletePairs) else crosstab_pairs(as_grid(data))
    cautions = [note for note in pairs.notes if note not in data.notes]
    if pairs.pairs.shape == (2, 2) and incomplete:
        if isinstance(data, Table) and not _unpaired_left_out(pairs):
            cautions.append(ONLY_COMPLETE_PAIRS)
        return Route(pairs, ["incomplete_pairs"], cautions)
    if incomplete:
        cautions.append(
            "The test for incomplete pairs needs 2 categories, so only the complete pairs are used."
        )
    explorers = ["mcnemar" if pairs.pairs.shape == (2, 2) else "marginal_homogeneity"]
    return Route(pairs.pairs, explorers, cautions + _unpaired_left_out(pairs))


def _unpaired(data: Table | IncompletePairs, design: str) -> Route:
    table, cautions = _independent(data)
    if _has_cases_and_controls(*_labels(table)):
        cautions.append(MAY_BE_MATCHED)
    explorers = ["chi_square"]
    if table.shape == (2, 2):
        explorers = ["chi_square", "odds_ratio"]
        if design == "separate samples":
            explorers.insert(0, "two_sample_z")
        needs_exact_test = bool(small_expected_counts(expected_counts(table.counts)))
        explorers.insert(0 if needs_exact_test else len(explorers), "fisher_exact")
    fixed = {"fixed": "rows" if design == "separate samples" else "total"}
    return Route(table, explorers, cautions, {"chi_square": fixed, "odds_ratio": fixed})


def _independent(data: Table | IncompletePairs) -> tuple[Table, list[str]]:
    """The table for a test of independent subjects, and what speaks against one."""
    cautions = [LOOKS_PAIRED.format(sign)] if (sign := _sign_of_pairing(data)) else []
    table = first_table(data)
    complete = without_gaps(replace(as_grid(table), notes=()))
    if complete.notes:
        table = announced_table(complete.noting(*doubts_among(table.notes)))
    return table, [*cautions, *complete.notes, *_unpaired_left_out(data)]


def _unmatched(data: Table | IncompletePairs) -> Route:
    """The cases and controls go in the columns, where the explorers expect the totals that were fixed."""
    table, cautions = _independent(data)
    if _has_cases_and_controls(*table.row_labels):
        table = first_table(swapped(table))
        cautions.append("The table was transposed, so that the cases and the controls are its columns.")
    elif not _has_cases_and_controls(*table.column_labels):
        cautions.append("The columns are taken for the cases and the controls. If the rows are, swap them.")
    explorers = ["odds_ratio", "fisher_exact", "chi_square"] if table.shape == (2, 2) else ["chi_square"]
    fixed = {"fixed": "columns"}
    return Route(table, explorers, cautions, {"chi_square": fixed, "odds_ratio": fixed})


def _matched(data: Table | IncompletePairs) -> Route:
    table = first_table(data)
    if _has_cases_and_controls(*table.row_labels) or _has_cases_and_controls(*table.column_labels):
        raise ValueError(NEEDS_PAIRS)
    found = _pairs(data, incomplete=False)
    if "control" in _words(table.row_variable, *table.row_labels):
        found = found.cautioning(
            "The controls are in the rows, so the odds ratio compares them with the cases. Swap the rows and "
            "columns to compare the cases with the controls."
        )
    return replace(found, results=["paired_odds_ratio"]) if found.explorers == ["mcnemar"] else found


def _stratified(strata: dict[str, Table], design: str, matched: bool | None) -> Route:
    if design not in ("separate samples", "one sample", "case-control"):
        raise ValueError("Strata are for independent subjects. Choose no strata, or another design.")
    if design == "case-control" and matched:  # Each matched set is a stratum, too small to judge alone.
        caution = "Each stratum is taken for one matched set, of a case and its controls."
        fourfold = first_table(strata).shape == (2, 2)
        results = (
            ["cochran_mantel_haenszel", "common_odds_ratio"] if fourfold else ["cochran_mantel_haenszel"]
        )
        return Route(strata, [], [caution], results=results)
    limit = f"Sliders go up to {MAX_SLIDER_STRATA} strata of 2×2, so here are the results alone."
    if first_table(strata).shape != (2, 2):
        return Route(strata, [], [limit], results=["cochran_mantel_haenszel"])
    if len(strata) > MAX_SLIDER_STRATA:
        return Route(
            strata, [], [limit], results=["cochran_mantel_haenszel", "common_odds_ratio", "breslow_day"]
        )
    return Route(strata, ["simpson"])


def _margins(data: Table | IncompletePairs) -> Route:
    table = first_table(data)
    rows = table.counts.sum(axis=1)
    if table.shape != (2, 2) or (isinstance(data, Table) and rows[0] != rows[1]):
        raise ValueError(
            "For margins only, give a 2×2 table with a row for each outcome and columns for yes and no. "
            "Both rows "
            "describe the same subjects, so they must have the same total."
        )
    if isinstance(data, Table):
        return Route(
            Margins((rows[0], *table.counts[:, 0]), (table.row_labels[0], table.row_labels[1])),
            ["bivariate_binomial"],
        )
    margins = Margins(
        (rows.sum(), rows[0], table.counts[:, 0].sum()), (table.row_variable, table.column_variable)
    )
    caution = "You have the pairs themselves. McNemar's test uses them, and is the better choice."
    return Route(margins, ["bivariate_binomial"], [caution, *_unpaired_left_out(data)])


def _unpaired_left_out(data: Table | IncompletePairs) -> list[str]:
    unpaired = 0 if isinstance(data, Table) else data.first_only.sum() + data.second_only.sum()
    return [f"Subjects with only one response, left out of this test: {unpaired:,}."] if unpaired else []


def _sign_of_pairing(data: Table | IncompletePairs) -> str | None:
    if isinstance(data, IncompletePairs):
        return "each subject has two responses"
    if notes_of_kind(NoteKind.REPEATED_IDS, data.notes):
        return "some IDs occur more than once"
    named_codes = data.row_variable and all(map(is_code, data.row_labels))  # Any two yes/no variables match.
    if set(map(normalised, data.row_labels)) == set(map(normalised, data.column_labels)) and not named_codes:
        return "the rows and the columns have the same categories"
    words = _words(*_labels(data))
    return next((f"the labels say “{a}” and “{b}”" for a, b in PAIRED_WORDS if {a, b} <= words), None)


def _labels(table: Table) -> list[str]:
    return [*table.row_labels, *table.column_labels, table.row_variable, table.column_variable]


def _words(*labels: str) -> set[str]:
    return set(re.findall("[a-z]+", " ".join(labels).lower()))


def _has_cases_and_controls(*labels: str) -> bool:
    return {"case", "control"} <= {word.removesuffix("s") for word in _words(*labels)}
