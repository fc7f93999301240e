"""A doubt about how data were read stays with them, in every result and every explorer."""

import inspect
import pickle
from html import escape

import pytest

from fourfold import Table, explore, read_pairs, read_strata, read_table, stats
from tests.drivers.screen import verdict

CODED = "smoker,case,control\n0,40,10\n1,25,25"
REPEATED = "id,site,a,b\n" + "".join(
    f"{k % 70},{k % 2},{int(k % 3 == 0)},{int(k % 5 < 2)}\n" for k in range(90)
)
DOUBT = "An earlier value of “id” comes again"
DOUBTED = {
    "table": read_table(REPEATED, "a", "b"),
    "pairs": read_pairs(REPEATED, "a", "b"),
    "complete pairs": read_pairs(REPEATED, "a", "b").pairs,
    "strata": read_strata(REPEATED, "a", "b", "site"),
}


def made_from(data, module):
    """Whatever the functions of a module that take such data make of them."""
    made = {}
    for name in module.__all__:
        function = getattr(module, name)
        first = next(iter(inspect.signature(function).parameters), "") if inspect.isfunction(function) else ""
        if first in ("table", "pairs", "strata", "data"):
            try:
                made[name] = function(data)
            except ValueError:
                continue
    return made


@pytest.mark.parametrize("kind", DOUBTED)
def test_every_result_shows_it(kind):
    results = made_from(DOUBTED[kind], stats)
    assert len(results) > 3
    assert [name for name, result in results.items() if DOUBT not in repr(result)] == []


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["table", "pairs", "strata"])
def test_every_explorer_shows_it_also_after_a_move_and_from_its_link(kind):
    explorers = made_from(DOUBTED[kind], explore)
    assert explorers
    for name, explorer in explorers.items():
        assert DOUBT in verdict(explorer), name
        explorer._edit((0, 0), 0)
        assert DOUBT in verdict(explorer), name
        assert DOUBT in verdict(explore.from_link(explorer.link().text())), name


def test_it_outlasts_a_copy_and_stands_over_the_code():
    table = read_table(CODED)
    assert table.counts.tolist() == [[0, 40, 10], [1, 25, 25]]
    for copy in (table, Table(table), pickle.loads(pickle.dumps(table))):
        assert "“smoker” was read as counts" in stats.chi_square(copy).notes[0]
    assert escape("# Column “smoker” was read as counts") in explore.chi_square(table).code().html(table)


def test_a_keyword_settles_it_and_a_plain_report_is_not_repeated():
    assert not any("smoker" in note for note in stats.chi_square(read_table(CODED, labels=False)).notes)
    table = read_table(",yes,no,Total\nA,14,17,31\nB,38,14,52")
    assert table.notes and not stats.chi_square(table).notes
