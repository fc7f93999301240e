import re
from html import unescape

import pytest
from scipy.stats import chi2, norm

from fourfold.cli import main
from fourfold.exercises import TOPICS, problem_set

pytestmark = pytest.mark.usefixtures("course")


def quiz(folder, words):
    assert main(["quiz", *words.split(), "--output", str(folder)]) == 0
    return {path.stem: unescape(path.read_text(encoding="utf-8")) for path in folder.glob("*.html")}


def questions_on(paper):
    """Their numbers in the set `orchard`, in the paper's order."""
    numbers = {x.question: x.number for x in problem_set("orchard", "quiz-1")}
    return [numbers[question] for question in re.findall("|".join(map(re.escape, numbers)), paper)]


def test_each_paper_has_its_version_and_its_own_numbers_and_the_key_matches(tmp_path):
    pages = quiz(tmp_path, "orchard hives --versions 3 --problems 1 3")
    assert pages.keys() == {"paper-1", "paper-2", "paper-3", "all-papers", "key"}
    keys = pages["key"].split("<h2>")[1:]
    for version, key in enumerate(keys, 1):
        paper = pages[f"paper-{version}"]
        assert set(re.findall(r"Version (\d+)", paper + key)) == {str(version)}
        asked = [problem_set(topic, f"quiz-{version}")[k] for topic in ("orchard", "hives") for k in (0, 2)]
        counts = [float(count) for count in re.findall(r">(\d+)</td>", paper)]
        assert counts == [count for k in (0, 2) for row in asked[k].table.cells for count in row]
        first, second, third, fourth = re.findall(r"<td><strong>(.*?)</strong></td>", key)
        assert [
            problem.check(given).correct
            for problem, given in zip(asked, (first, second, third, fourth), strict=True)
        ] == [True] * 4
    assert len(keys) == pages["all-papers"].count("<article") == 3


def test_each_paper_ends_with_the_normal_and_chi_square_tables(tmp_path):
    pages = quiz(tmp_path, "orchard --versions 2 --problems 1")
    assert [pages[name].count('class="printed"') for name in ("paper-2", "all-papers", "key")] == [2, 4, 0]
    normal, chi_square = (
        [re.findall(r"<t[hd][^>]*>([^<]*)</t", row) for row in table.split("<tr>")[1:]]
        for table in pages["paper-2"].split('class="printed"')[1:]
    )
    assert (len(normal), len(chi_square)) == (36, 21)
    for z, *areas in normal[1:]:
        assert areas == [f"{norm.sf(float(z) + float(more)):.4f}" for more in normal[0][1:]]
    for df, *values in chi_square[1:]:
        assert values == [f"{chi2.isf(float(tail), int(df)):.3f}" for tail in chi_square[0][1:]]
    assert "1.645 for 0.05, 1.960 for 0.025" in pages["paper-2"]


@pytest.mark.parametrize(
    ("words", "numbers"),
    [
        ("1-3", [1, 2, 3]),
        ("7 2-3,1 2", [7, 2, 3, 1]),
        ("3 1 3", [3, 1]),
        ("+3 0001", [3, 1]),
        ("7 --problems 1-2", [7, 1, 2]),
    ],
)
def test_problems_and_ranges_are_set_once_each_in_the_order_given(tmp_path, words, numbers):
    assert questions_on(quiz(tmp_path, f"orchard --problems {words}")["paper-1"]) == numbers


def test_by_default_a_paper_has_every_problem_that_needs_no_computer(tmp_path):
    assert questions_on(quiz(tmp_path, "orchard")["paper-1"]) == [1, 2, 3, 4, 5, 6]


def test_a_paper_on_our_sets_has_no_code_no_markdown_and_nothing_that_needs_a_computer(tmp_path):
    body = quiz(tmp_path, " ".join([*TOPICS, "review"]))["paper-1"].split("<body>")[1]
    assert not re.search(
        r"\*\*|`|\||<code|in quotes|Solution|quiz-1|gives X² = [\d.]+\. Find the p-value", body
    )
    assert body.count("Question ") > 80


def test_another_seed_gives_other_papers_and_fewer_versions_leave_none_behind(tmp_path, capsys):
    before, after = quiz(tmp_path, "orchard --versions 2"), quiz(tmp_path, "orchard --seed autumn")
    assert before["paper-1"] != after["paper-1"]
    assert "paper-2" not in after and "were removed: paper-2.html\n" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("orchard --versions 0", "from 1 to"),
        ("orchard fisher", "'fisher_exact'"),
        ("orchard --problems 8", "1 to 7"),
    ],
)
def test_a_wrong_request_writes_nothing(tmp_path, capsys, words, cause):
    assert main(["quiz", *words.split(), "--output", str(tmp_path / "papers")]) == 1
    assert cause in capsys.readouterr().err
    assert not (tmp_path / "papers").exists()


def help_of(command, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    return " ".join(capsys.readouterr().out.split())


@pytest.mark.parametrize(("command", "offered"), [("quiz", False), ("key", True), ("mark", True)])
def test_the_help_offers_a_case_study_only_where_it_is_taken(capsys, command, offered):
    assert ("case_study" in help_of(command, capsys)) == offered


def test_the_help_warns_of_the_default_seed(capsys):
    assert "default: quiz, whose key anyone can make" in help_of("quiz", capsys)
