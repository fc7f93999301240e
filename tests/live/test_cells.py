"""What can be told about a cell without running it."""

import pytest

from fourfold.jupyter.live.cells import CodeCell


@pytest.mark.parametrize(
    ("source", "assigns", "reads"),
    [
        ("a, *b = c", "a b", "c"),
        ("n += 1", "n", ""),
        ("for k in rows: print(k)", "k", "rows print k"),
        ("def total(): return n", "total", "n"),
        ("class Study: pass", "Study", ""),
        ("table.counts[k][0] = 5", "table", "table k"),
        ("load().counts = 5", "", "load"),
        ("print(table.counts[0])", "", "print table"),
        ("import numpy as np", "", ""),
        ("%time x = y", "", "get_ipython"),
        ("%who\nx = y", "x", "get_ipython y"),
        ("squares = [k * k for k in rows]", "squares", "k rows"),
        ("def total():\n    n = 1", "total", ""),
        ("x = y\0", "", ""),
    ],
)
def test_the_names_that_a_cell_sets_and_reads(source, assigns, reads):
    cell = CodeCell(0, source)
    assert (cell.assigns, cell.reads) == (set(assigns.split()), set(reads.split()))


def test_reading_a_cell_gives_none_of_its_warnings(recwarn):
    assert CodeCell(0, r"pattern = '\d'").assigns == {"pattern"}
    assert not recwarn


@pytest.mark.parametrize(
    ("source", "defines_names", "opens_explorer", "stands_alone"),
    [
        ("explore.mcnemar(datasets.debate, alpha=min(0.1, 0.2))", False, True, True),
        ("explore.mcnemar(table)", False, True, False),
        ("mine = explore.mcnemar()", True, True, False),
        ("import math\nexplore.mcnemar()", True, True, False),
        ("from fourfold import explore", True, False, False),
        ("print('explore')  # explore", False, False, True),
    ],
)
def test_the_kinds_of_cell(source, defines_names, opens_explorer, stands_alone):
    cell = CodeCell(0, source)
    assert cell.defines_names == defines_names
    assert (cell.opens_explorer, cell.stands_alone) == (opens_explorer, stands_alone)


@pytest.mark.parametrize(
    ("source", "needs"),
    [
        ("n = 1\nm = n", ""),
        ("n = n + 1", "n"),
        ("n += step", "n step"),
        ("rows[0] = 1", "rows"),
        ("import math\nroots = [math.sqrt(k) for k in rows]", "rows"),
        ("def total(rows):\n    n = rows + extra\n    return n\ntotal(1)", "extra"),
    ],
)
def test_what_a_cell_needs_from_others(source, needs):
    assert CodeCell(0, source).needs == set(needs.split())


@pytest.mark.parametrize(
    ("source", "changes"),
    [
        ("rows[0].reverse()", "rows"),
        ("frame.dropna(inplace=True)", "frame"),
        ("random.shuffle(rows)", "rows"),
        ("del rows[0], n", "rows n"),
        ("frame.dropna().head(); sorted(rows); problems[0].check(3)", ""),
    ],
)
def test_the_values_that_a_cell_alters(source, changes):
    assert CodeCell(0, source).changes == set(changes.split())


@pytest.mark.parametrize("separator", ["\x0b", "\x0c", "\x1c", "\x85", "\u2028"])
def test_no_character_in_a_seed_starts_a_command(separator):
    seed = f"a{separator}>>> x = !echo{separator}%who{separator}b"
    (call,) = CodeCell(0, f'problem_set(seed="{seed}")').tree.body
    assert call.value.keywords[0].value.value == seed
