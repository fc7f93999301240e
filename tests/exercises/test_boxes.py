"""What a problem's cell shows, the answers that its boxes give, and the explorer for its table."""

import pytest
from scipy.stats import chisquare

from fourfold import Table, exercises
from fourfold.exercises import ProblemTable, problem_set
from fourfold.exercises.kinds.explorers import link_to
from fourfold.exercises.kinds.table import as_problem_table
from fourfold.exercises.sets.catalogue import SETS
from fourfold.explore.links import opened
from tests.exercises.solving import problems

SEEDS = range(12)
# Percentages, expected counts, and the miners' nine age groups.
NO_SLIDERS = {"chi_square:flaw", "incomplete_pairs:m_step", "logistic:real_conclusion"}


def as_typed(answer):
    if isinstance(answer, list):
        return list(map(as_typed, answer))
    return f"{answer:.4g}" if isinstance(answer, float) else str(answer)


@pytest.mark.parametrize("topic", SETS)
def test_every_right_answer_is_right_as_its_boxes_give_it(topic):
    whole = problem_set(topic, "s1")
    for problem in whole:
        shown = repr(problem.ask(as_typed(problem.answer)))
        assert ("\n✓ Right." if problem.is_scored else "\nYour paragraph is recorded") in shown
    scored = sum(problem.is_scored for problem in whole)
    assert whole.summary().heading == f"Seed “s1”: {scored} of {scored} right."


@pytest.mark.parametrize(
    ("topic", "id", "answer", "advice"),
    [
        ("mcnemar", "same_margins", [["1", ""], ["2", "3"]], "row 1, column 2 is missing"),
        ("mcnemar", "same_margins", [["1", "2"], ["x", "3"]], "row 2, column 1 is 'x'"),
        ("case_study", "interval", ["0.1", ""], "Give both limits"),
    ],
)
def test_advice_on_boxes_names_the_one_at_fault(topic, id, answer, advice):
    assert advice in repr(problem_set(topic, "s1")[id].ask(answer))


def test_without_the_extension_there_is_nothing_to_type_into_but_the_cell():
    whole = problem_set("mcnemar", "your ID")
    outputs = [whole.ask_id(), *(problem.ask() for problem in whole)]
    for output in outputs:
        bundle = output._repr_mimebundle_()
        assert "in this cell" in bundle["text/markdown"] and "<input" not in bundle["text/markdown"]
        assert not any("widget" in kind for kind in bundle)
    assert "&lt;img" in whole[0].ask("<img src=x>")._repr_mimebundle_()["text/markdown"]
    assert "<img" not in whole[0].ask("<img src=x>")._repr_mimebundle_()["text/markdown"]


def links_of(topic):
    shown = (problem for seed in SEEDS for problem in problems(topic, seed) if problem.table)
    return [(problem, link_to(problem.table, problem.lesson)) for problem in shown]


@pytest.mark.parametrize("topic", SETS[:-1])
def test_every_table_of_counts_opens_in_an_explorer_that_suits_its_design(topic):
    tried = set()
    for problem, link in links_of(topic):
        assert link or f"{topic}:{problem.id}" in NO_SLIDERS
        if link is None:
            continue
        rows, columns = problem.table.row_labels, problem.table.column_labels
        is_paired = ": " in columns[0] or columns[0].startswith("Control")
        is_of_pairs = link.explorer in ("mcnemar", "marginal_homogeneity", "incomplete_pairs")
        assert is_of_pairs == (is_paired and "related to the first" not in problem.question)
        assert (link.explorer == "simpson") == (": " in rows[0] and not is_paired)
        if isinstance(link.data, Table):
            assert link.data.counts.tolist() == list(map(list, problem.table.cells))
        if (kind := (link.explorer, str(link.settings))) not in tried:
            tried.add(kind)
            opened(link).close()


def test_an_explorer_has_what_the_question_adds_to_its_table():
    for problem, link in links_of("incomplete_pairs"):
        if problem.id == "e_step":
            pairs = link.data.pairs
            assert (pairs.row_variable, pairs.column_variable, *pairs.row_labels) == (
                "May",
                "June",
                "for",
                "against",
            )
            may, june = link.data.first_only, link.data.second_only
            assert f"May only: {may[0]} for and {may[1]} against" in problem.question
            assert f"June only: {june[0]} for and {june[1]} against" in problem.question
    fit, link = next(pair for pair in links_of("chi_square") if pair[0].id == "real_fit")
    ratio, (counts,) = list(map(int, link.settings["model"].split(":"))), fit.table.cells
    expected = [sum(counts) * part / sum(ratio) for part in ratio]
    assert opened(link).result.statistic == pytest.approx(chisquare(counts, expected).statistic)
    assert f"ratio {link.settings['model']}." in fit.question
    for problem, link in links_of("review"):
        if problem.id == "ratio_limit":
            assert (link.settings == {"fixed": "columns"}) == ("a separate sample without" in problem.prompt)


def test_a_lecturers_table_opens_only_if_its_explorer_is_known():
    counts, labels = [[1, 2], [3, 4]], (["A", "B"], ["Yes", "No"])
    assert link_to(as_problem_table(counts), "") is None
    assert link_to(as_problem_table(counts), "07_incomplete_pairs") is None
    assert link_to(as_problem_table([[1, 2, 3], [4, 5, 6]]), "06_odds_ratio") is None
    assert link_to(as_problem_table(counts), "06_odds_ratio").explorer == "odds_ratio"
    assert link_to(ProblemTable(counts, *labels, explorer="mcnemar"), "06_odds_ratio").explorer == "mcnemar"
    with pytest.raises(ValueError, match="explorer must be one of 'fisher_exact'"):
        exercises.ProblemTable(counts, *labels, explorer="sign_test")
