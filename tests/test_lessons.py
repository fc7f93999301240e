"""The notebooks, plans and docs as texts. nbval checks that the notebooks' outputs are current."""

import re
import subprocess
import sys
from itertools import takewhile

import nbformat
import pytest

from fourfold.exercises import problem_set
from fourfold.exercises.sets.catalogue import SETS, TOPICS
from tests.drivers.course import NOTEBOOKS, ROOT, notebook_of, plan_of, prose_of, read
from tests.drivers.plans import moves_of, replay

each_notebook = pytest.mark.parametrize("notebook", NOTEBOOKS, ids=lambda path: path.stem)


@each_notebook
def test_the_moves_show_their_numbers_when_they_are_made_in_order(notebook):
    moves = moves_of(notebook)
    assert len(moves) == len(re.findall(r"^\| \d+ \|", plan_of(notebook), re.M)) >= 4
    assert [move.slide for move in moves] == sorted(move.slide for move in moves)
    screens = zip(moves, replay(notebook).after_moves, strict=True)
    assert [(move.number, x) for move, screen in screens for x in move.shows if x not in screen] == []


@each_notebook
def test_every_outline_fills_fifty_minutes(notebook):
    spans = re.findall(r"^\| (\d+)–(\d+) \|", plan_of(notebook), re.M)
    assert [start for start, _ in spans] + ["50"] == ["0"] + [end for _, end in spans]


def core_of(notebook):
    return takewhile(lambda cell: not cell.source.startswith("## Going further"), read(notebook).cells)


@each_notebook
def test_the_core_can_be_taught_in_its_fifty_minutes(notebook):
    """At the pace that lessons/README.md states."""
    slides = sum(cell.metadata.slideshow.slide_type == "slide" for cell in core_of(notebook))
    outline = " ".join(re.findall(r"^\| \d+–\d+ \|.*", plan_of(notebook), re.M))
    moves = max(map(int, re.findall(r"\d+", " ".join(re.findall(r"[Mm]oves? [\d, andto]+", outline)))))
    assert 2.5 * slides + moves <= 50


@each_notebook
def test_a_committed_notebook_can_be_read_without_running_it(notebook):
    content = read(notebook)
    nbformat.validate(content)
    assert notebook.stat().st_size < 1_000_000
    assert "widgets" not in content.metadata
    assert all("slideshow" in cell.metadata for cell in content.cells)
    explorers = [cell for cell in content.cells if cell.source.startswith("explore.")]
    assert explorers
    assert all({"image/png", "text/plain"} <= cell.outputs[0].data.keys() for cell in explorers)


def headings_in(text):
    return re.findall("^#+ (.*)", text, re.M)


def in_the_lesson(topic):
    """The problems that the notebook's metadata declare. The set may have more after them."""
    declared = read(notebook_of(topic)).metadata.fourfold.problems[topic]
    problems = problem_set(topic)[: len(declared)]
    assert [problem.id for problem in problems] == declared
    return problems


@pytest.mark.parametrize("topic", SETS)
def test_a_lesson_has_cells_for_the_problems_that_it_declares(topic):
    problems, name = in_the_lesson(topic), "study" if topic == "case_study" else "problems"
    cells = [cell for cell in read(notebook_of(topic)).cells if cell.source.startswith(name)]
    assert [cell.source for cell in cells] == [
        f'{name} = exercises.problem_set("{topic}", seed="your ID")\n{name}.ask_id()',
        *(f'{name}["{problem.id}"].ask(answer="")' for problem in problems),
        f"{name}.summary()",
    ]
    assert all(cell.metadata.deletable is False for cell in cells)


@pytest.mark.parametrize("topic", SETS)
def test_every_problem_has_a_section_that_teaches_it(topic):
    for problem in problem_set(topic):
        assert problem.section in headings_in(prose_of(ROOT / "notebooks" / f"{problem.lesson}.ipynb"))


@pytest.mark.parametrize("topic", TOPICS)
def test_a_lesson_and_its_plan_name_the_problems_that_need_the_optional_part(topic):
    notebook = notebook_of(topic)

    def is_optional(problem):
        lesson = prose_of(ROOT / "notebooks" / f"{problem.lesson}.ipynb")
        return problem.section in headings_in(lesson.partition("## Going further")[2])

    optional = [str(k) for k, problem in enumerate(in_the_lesson(topic), 1) if is_optional(problem)]
    for text in (prose_of(notebook), plan_of(notebook)):
        named = re.findall(r"Problems? ([\d, and]+) needs? Going further", text)
        assert re.findall(r"\d+", " ".join(named)) == optional


@pytest.mark.parametrize("notebook", [NOTEBOOKS[0], *map(notebook_of, TOPICS)], ids=lambda path: path.stem)
def test_the_core_ends_with_the_method_at_a_glance(notebook):
    *_, last = core_of(notebook)
    assert headings_in(last.source) == ["The method at a glance"]
    assert re.findall(r"^\| \*\*(.+?)\*\*", last.source, re.M) == [
        "Data",
        "Hypotheses",
        "Assumptions",
        "Test statistic",
        "Null distribution",
        "Critical value",
        "p-value",
        "Report",
    ]


@pytest.mark.parametrize("notebook", [notebook_of(topic) for topic in TOPICS], ids=lambda path: path.stem)
def test_a_lesson_has_its_parts_in_order(notebook):
    parts = [
        "The hypotheses",
        "The answer",
        "A second study",
        "Summary",
        "Going further",
        "Exercises",
        "In other software",
        "References",
    ]
    found = [heading.partition(":")[0] for heading in headings_in(prose_of(notebook))]
    assert [heading for heading in found if heading in parts] == parts


def anchor_of(heading, file):
    """Jupyter keeps a heading's capitals and punctuation in its anchor, and GitHub does not."""
    kept = heading.replace("`", "") if file.suffix == ".ipynb" else re.sub(r"[^\w -]", "", heading.lower())
    return kept.replace(" ", "-")


def test_every_link_leads_somewhere():
    pages = {
        path: path.read_text(encoding="utf-8")
        for pattern in ("*.md", "docs/*.md", "lessons/*.md")
        for path in ROOT.glob(pattern)
    }
    pages |= {
        path: "\n".join(cell.source for cell in read(path).cells if cell.cell_type == "markdown")
        for path in NOTEBOOKS
    }
    for path, page in pages.items():
        for target, _, anchor in (link.partition("#") for link in re.findall(r"\]\((.+?)\)", page)):
            file = path.parent / target if target else path
            assert file.exists(), f"{path.name} links to {target}"
            if anchor:
                assert anchor.isascii(), "JupyterLab does not find such a heading in another notebook."
                assert anchor in [anchor_of(heading, file) for heading in headings_in(pages[file.resolve()])]
    assert all(path.name in pages[NOTEBOOKS[0]] for path in NOTEBOOKS[1:])


@pytest.mark.slow
def test_nbval_notices_a_wrong_number_inside_an_explorer(tmp_path):
    notebook = read(NOTEBOOKS[4])
    setup, explorer = (next(c for c in notebook.cells if word in c.source) for word in ("import", "explore."))
    setup.source += (
        "\nfrom dataclasses import replace\nright, factor = stats.mcnemar, 1\n"
        "stats.mcnemar = lambda *a, **k: replace(right(*a, **k), pvalue=right(*a, **k).pvalue * factor)"
    )
    fault = nbformat.v4.new_code_cell("factor = 1.01", execution_count=3)
    notebook.cells = [setup, explorer, fault, nbformat.from_dict(explorer | {"id": "again"})]
    nbformat.write(notebook, tmp_path / "planted.ipynb")
    command = [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", "planted.ipynb"]
    done = subprocess.run(
        command, cwd=tmp_path, capture_output=True, encoding="utf-8", errors="replace", check=False
    )
    assert "Cell 3: Cell outputs differ" in done.stdout and "1 failed, 3 passed" in done.stdout
