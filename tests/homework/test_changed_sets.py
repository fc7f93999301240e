"""A lecturer's own sets in `key`, `quiz` and `mark`, and notebooks that were saved before a set changed."""

import json
import re
from html import escape, unescape
from pathlib import Path

import pytest

from fourfold import exercises
from fourfold.cli import main
from fourfold.courses.course import our_course
from fourfold.exercises.sets.definition import definitions_in
from fourfold.exercises.topics import mcnemar
from tests.homework.importers import rows_of
from tests.homework.students import run, saved

HEAD = "from fourfold.exercises import *\n"
BODIES = {
    "lame": 'a = dice.between(11, 49); return Number(f"Of 80, {a} are lame.", a / (80 - a))',
    "flock": 'return Number("How many sheep?", 12345, {"Those are the ewes.": 12000})',
    "design": 'return Choice("Which test?", "Paired", {"Pooled": "That is for independent samples."})',
    "invent": 'return BuildTable("Ten.", [[1, 2], [3, 4]], lambda t: None if t.counts.sum() == 10 else "No")',
    "essay": 'return Paragraph("Report it.", "Few are lame.", ["Gives the **odds**."])',
    "caveat": 'return Paragraph("Name a weakness.")',
    "legs": 'return Number("How many legs?", 4)',
}
OLD = ("lame", "flock", "design", "invent", "essay")
ESSAY = "Most can walk."


class Course:
    def __init__(self, root):
        self.folder, self.handins, self.output = root / "course", root / "in", root / "out"
        self.handins.mkdir()
        (self.folder / "problems").mkdir(parents=True)

    def write(self, ids, topic="week-3", **bodies):
        functions = [f'@problem("On {id}")\ndef {id}(dice):\n    {(BODIES | bodies)[id]}\n' for id in ids]
        (self.folder / "problems" / f"{topic}.py").write_text(HEAD + "".join(functions), encoding="utf-8")

    def hand_in(self, cells, name="s1", metadata=None):
        notebook = json.loads(saved(cells)) | {"metadata": metadata or {}}
        (self.handins / f"{name}.ipynb").write_text(json.dumps(notebook))

    def mark(self, *options):
        """The gradebook's rows, by the names of the files."""
        assert main(["mark", str(self.handins), "--output", str(self.output), *options]) == 0
        return {Path(row["file"]).stem: row for row in rows_of(self.page("gradebook.csv"))}

    def page(self, name):
        return (self.output / name).read_text(encoding="utf-8-sig")


@pytest.fixture
def course(tmp_path, monkeypatch):
    course = Course(tmp_path)
    course.write(OLD)
    monkeypatch.setenv("FOURFOLD_COURSE", str(course.folder))
    return course


def homework(seed="s1", topic="week-3", by_id=False):
    """The code of a student who reads the questions, and gets all but `flock` right."""
    problems = exercises.problem_set(topic, seed)
    answers = {"flock": 12000, "invent": [[4, 3], [2, 1]], "essay": ESSAY, "caveat": "One farm.", "legs": 4}
    for problem in problems:
        if problem.id == "lame":
            lame = int(re.search(r"(\d+) are lame", problem.question)[1])
            answers["lame"] = lame / (80 - lame)
        elif problem.id == "design":
            answers["design"] = next(x for x, text in problem.options.items() if text == "Paired")
    checks = [f"problems[{x.id if by_id else k!r}].check({answers[x.id]!r})" for k, x in enumerate(problems)]
    return [f"problems = exercises.problem_set({topic!r}, seed={seed!r})", *checks, "problems.summary()"]


def cleared(sources):
    return [{"cell_type": "code", "source": x, "execution_count": None, "outputs": []} for x in sources]


def declaring(ids):
    return {"fourfold": {"problems": {"week-3": ids}}}


def points(row, ids):
    return {id: int(row[f"problem_{k}"]) for k, id in enumerate(ids, 1) if row.get(f"problem_{k}")}


def score(row):
    return f"{row['score']}/{row['out_of']}"


EARNED = {"lame": 1, "flock": 0, "design": 1, "invent": 1}


@pytest.mark.parametrize("topic", ["week-3", "Übung 2.1", "3-4"])
@pytest.mark.parametrize("by_option", [False, True])
def test_each_command_finds_the_course(course, tmp_path, monkeypatch, capsys, topic, by_option):
    course.write(OLD, topic)
    course.hand_in(run(homework(topic=topic)))
    options = ["--course", str(course.folder)] if by_option else []
    if by_option:
        (tmp_path / "other" / "problems").mkdir(parents=True)
        (tmp_path / "other" / "problems" / f"{topic}.py").write_text("1 / 0")
        monkeypatch.setenv("FOURFOLD_COURSE", str(tmp_path / "other"))

    assert main(["key", topic, "--seed", "s1", *options]) == 0
    key = capsys.readouterr().out
    assert all(x in key for x in ("are lame.", "**12345**", "Paired", "[[1, 2], [3, 4]]", "Few are lame."))

    assert main(["quiz", topic, "--output", str(tmp_path / "quiz"), *options]) == 0
    paper, key = ((tmp_path / "quiz" / x).read_text(encoding="utf-8") for x in ("paper-1.html", "key.html"))
    assert paper.count('class="question"') == 5 and "12345" not in paper and "Few are lame" not in paper
    assert "<strong>12345</strong>" in key

    row = course.mark("--topic", topic, *options)["s1"]
    assert (points(row, OLD), score(row), row["remarks"]) == (EARNED, "3/4", "")
    assert row["topic"] == ("'3-4" if topic == "3-4" else topic)  # A spreadsheet would see a date.
    feedback, report = course.page(row["feedback"]), course.page("report.html")
    assert "Those are the ewes." in feedback and "Those are the ewes." in report
    assert "See " not in feedback and "Lesson" not in report and "On flock: 0% got problem 2" in report


def test_a_lecturers_texts_stay_text(course, tmp_path):
    source = """
def text(where):
    return f"<img src={where}> & co"
@problem(text("title"), lesson=text("lesson"), section=text("section"))
def number(dice):
    table = ProblemTable([[1]], ["*ewes* | $5 & <i>"], [text("label")], caption=text("caption"))
    return Number(text("question"), 1, {text("mistake"): 2}, table=table, solution=text("solution"))
@problem("Choice")
def choice(dice):
    return Choice("Which?", text("right"), {text("wrong"): "No."})
@problem("Essay")
def essay(dice):
    return Paragraph(text("task"), text("model"), [text("rubric")])
"""
    (course.folder / "problems" / "=a&b.py").write_text(HEAD + source)
    checks = ["problems[0].check(2)", "problems[2].check('<img src=student> & co')"]
    course.hand_in(run(["problems = exercises.problem_set('=a&b', 's1')", *checks]))
    row = course.mark()["s1"]
    assert row["topic"] == "'=a&b"
    assert main(["quiz", "=a&b", "--output", str(tmp_path / "quiz")]) == 0
    for page, texts in {
        "../quiz/paper-1.html": "question caption label right wrong task",
        "../quiz/key.html": "solution right model rubric",
        "report.html": "title lesson section mistake",
        row["feedback"]: "title lesson section mistake solution right",
        "paragraphs.html": "task model rubric student",
    }.items():
        html = course.page(page)
        assert "<img" not in html and "a&b" not in html
        assert [x for x in texts.split() if escape(f"<img src={x}> & co") not in html] == [], page
    assert "<td>*ewes* | $5 &amp; &lt;i&gt;</td>" in course.page("../quiz/paper-1.html")


@pytest.mark.parametrize("ids", [["essay"], ["essay", "caveat"], ["essay", "legs", "caveat"]])
def test_every_paragraph_is_gathered_and_none_is_scored(course, ids):
    course.write(ids)
    course.hand_in(run(homework()))
    row = course.mark()["s1"]
    assert score(row) == ("1/1" if "legs" in ids else "/")
    assert row["remarks"] == ("" if "legs" in ids else "None of its problems is scored.")
    page = course.page("paragraphs.html")
    assert re.findall('"auto">(.*)</p>', page) == [ESSAY, "One farm."][: len(ids)]
    assert "<li>Gives the <strong>odds</strong>.</li>" in page


CHANGES = {
    "reordered": OLD[::-1],
    "added at the front": ("legs", *OLD),
    "added in the middle": (*OLD[:2], "legs", *OLD[2:]),
    "added at the end": (*OLD, "legs"),
    "removed": OLD[1:],
}


@pytest.mark.parametrize("now", CHANGES.values(), ids=CHANGES)
def test_a_notebook_saved_before_a_change_keeps_its_marks(course, now):
    by_place, by_id = homework(), homework(by_id=True)
    printed = [by_place[0], *(f"print({check})" for check in by_place[1:-1])]
    course.hand_in(run(by_place), "summary")
    course.hand_in(run(by_place[:-1]), "no summary")
    course.hand_in(run(printed), "printed")
    course.hand_in(run(by_id), "ids")
    course.hand_in(cleared(by_place), "cleared, with metadata", declaring(OLD))
    course.hand_in(cleared(by_id), "cleared, with ids and metadata", declaring(OLD))
    course.write(now)
    rows = course.mark()
    for name, row in rows.items():
        assert points(row, now) == {id: x for id, x in EARNED.items() if id in now}, name
        assert ("no longer has lame" in row["remarks"]) == ("lame" not in now), name
        assert "assumed" not in row["remarks"]
    assert course.page("paragraphs.html").count(ESSAY) == len(rows) == 6


@pytest.mark.parametrize("now", CHANGES.values(), ids=CHANGES)
def test_with_no_outputs_and_no_metadata_a_remark_says_what_is_in_doubt(course, now):
    course.hand_in(cleared(homework(by_id=True)), "ids")
    course.hand_in(cleared(homework()), "places")
    course.write(now)
    rows = course.mark()
    # A problem that was added cannot be told from one whose cell the student deleted.
    assert points(rows["ids"], now) == {id: EARNED.get(id, 0) for id in now if id != "essay"}
    assert ("may have been added" in rows["ids"]["remarks"]) == ("legs" in now)
    assert "assumed" not in rows["ids"]["remarks"]
    assert "the order that they have now was assumed" in rows["places"]["remarks"]


@pytest.mark.parametrize("has_summary", [False, True])
@pytest.mark.parametrize("by_id", [False, True])
def test_a_notebook_that_was_partly_run_again_after_a_change(course, by_id, has_summary):
    sources = homework(by_id=by_id)
    cells = run(sources if has_summary else sources[:-1])
    now = ("lame", "invent", "essay", "flock", "design")
    course.write(now)
    cells[:2] = [cell | {"execution_count": 20 + k} for k, cell in enumerate(run(sources[:2]))]
    course.hand_in(cells)
    row = course.mark()["s1"]
    assert points(row, now) == EARNED and "changed afterwards" not in row["remarks"]
    assert ESSAY in course.page("paragraphs.html")


def test_an_old_notebook_that_is_run_after_a_change_is_marked_on_what_its_cells_showed(course):
    now = ("legs", "lame", "flock")
    course.write(now)
    course.hand_in(run(homework()[:3]), metadata=declaring(["lame", "flock"]))
    assert points(course.mark()["s1"], now) == {"legs": 1, "lame": 1}


def test_a_notebook_that_is_run_again_after_the_set_grew_gets_a_remark(course):
    sources = homework(by_id=True)
    course.write((*OLD, "legs"))
    course.hand_in(run(sources), "silent")
    course.hand_in(run(sources), "declares", declaring(OLD))
    rows = course.mark()
    assert [score(rows[name]) for name in ("silent", "declares")] == ["3/5", "3/4"]
    assert "It has no check for problem 6" in rows["silent"]["remarks"]


def test_a_declared_problem_cannot_be_exchanged_for_another(course):
    course.write(("lame", "flock", "legs"))
    seed, lame, _, legs, _ = homework(by_id=True)
    course.hand_in(run([seed, lame, legs]), metadata=declaring(["lame", "flock"]))
    assert score(course.mark()["s1"]) == "2/3"


def test_a_lecturers_set_under_one_of_our_names_has_none_of_our_problems(course):
    course.write(("lame", "legs"), "mcnemar")
    course.hand_in(cleared(homework(topic="mcnemar")))
    assert score(course.mark()["s1"]) == "2/2"


def test_a_bare_notebook_with_no_sign_of_newer_problems_is_marked_on_the_released_ones(course):
    seed = "problems = exercises.problem_set('marginal_homogeneity', 's1')"
    last = exercises.problem_set("marginal_homogeneity", "s1")[12].answer
    course.hand_in(cleared([seed, f"problems[-1].check({last!r})"]))
    row = course.mark()["s1"]
    assert (row["problem_13"], score(row)) == ("1", "1/13")


def test_a_set_can_borrow_a_function_and_leaves_its_own_set_alone(course):
    source = "from fourfold.exercises.topics.mcnemar import exact\nproblem('Borrowed')(exact)\n"
    (course.folder / "problems" / "mixed.py").write_text(HEAD + source)
    assert [x.id for x in exercises.problem_set("mixed")] == ["exact"]
    assert [x.id for x in definitions_in(mcnemar)].count("exact") == 1


def test_old_and_new_notebooks_share_their_columns_and_their_report(course):
    course.hand_in(run(homework("s1")), "s1")
    now = ("legs", "essay", "invent", "design", "flock", "lame")
    course.write(now)
    course.hand_in(run(homework("s2")), "s2")
    rows = course.mark()
    assert (points(rows["s1"], now), score(rows["s1"])) == (EARNED, "3/4")
    assert (points(rows["s2"], now), score(rows["s2"])) == (EARNED | {"legs": 1}, "4/5")
    report = unescape(course.page("report.html"))
    assert re.findall(r'"row">(\d\. On \w+).*?(\d+%) <small>of (\d)', report, re.S) == [
        ("1. On legs", "100%", "1"),
        ("3. On invent", "100%", "2"),
        ("4. On design", "100%", "2"),
        ("5. On flock", "0%", "2"),
        ("6. On lame", "100%", "2"),
    ]
    assert [points(x, now) for x in course.mark("--problems", "5-6").values()] == [
        {"flock": 0, "lame": 1}
    ] * 2


def test_malformed_metadata_loses_nothing(course):
    lists = [None, "lame", [], {"lame": 1}, [1, 2], [None], [["lame"]], ["a b", ""], ["flock", "flock"]]
    malformed = [["x"], {"fourfold": 3}, {"fourfold": {"problems": ["lame"]}}, *map(declaring, lists)]
    for k, metadata in enumerate(malformed):
        course.hand_in(run(homework()), f"run {k}", metadata)
        course.hand_in(cleared(homework()), f"cleared {k}", metadata)
    assert [points(row, OLD) for row in course.mark().values()] == [EARNED] * 2 * len(malformed)


def test_lesson_5_is_marked_on_the_problems_that_its_notebook_had(course):
    lesson = json.loads(our_course().read("notebooks/05_marginal_homogeneity.ipynb"))
    today = ["".join(cell["source"]) for cell in lesson["cells"] if cell["cell_type"] == "code"]
    record = Path(__file__).parents[1] / "promises" / "f84ccf5" / "cells.json"
    released = json.loads(record.read_text(encoding="utf-8"))["05_marginal_homogeneity"]
    answers = {x.id: x.answer for x in exercises.problem_set("marginal_homogeneity", "s1")}

    def answered(source):
        if box := re.fullmatch(r'problems\["(\w+)"\]\.ask\(answer=""\)', source):
            return source.replace('""', repr(answers[box[1]]))
        check = re.fullmatch(r"problems\[(\d+)\]\.check\(None\)", source)
        return (
            source.replace("None", repr([*answers.values()][int(check[1])]))
            if check
            else source.replace("your ID", "s1")
        )

    expected = {}
    declared = len(lesson["metadata"]["fourfold"]["problems"]["marginal_homogeneity"])
    for name, sources, metadata, size in [
        ("today", today, lesson["metadata"], declared),
        ("stripped", today, {}, declared),
        ("released", released, {}, 13),
    ]:
        teaching = [x for x in sources if not x.startswith("problems")]
        work = [answered(x) for x in sources if x.startswith("problems")]
        prose = [cell for cell in lesson["cells"] if cell["cell_type"] == "markdown"]
        course.hand_in(prose + cleared(teaching) + run(work), name, metadata)
        course.hand_in(prose + cleared(teaching + work), f"{name}, cleared", metadata)
        expected |= dict.fromkeys((name, f"{name}, cleared"), f"{size}/{size}")
    expected["stripped"] = f"{declared}/{len(answers)}"  # Its outputs list the whole set.
    assert {name: score(row) for name, row in course.mark().items()} == expected


def test_code_is_not_loaded_from_the_current_folder_or_from_beside_a_hand_in(course, monkeypatch, capsys):
    course.hand_in(run(homework()))
    course.hand_in(cleared(homework()), "cleared")
    course.hand_in(cleared(["problems = exercises.problem_set('../../in/problems/week-3', 's2')"]), "path")
    marker = course.folder / "marker"
    (course.handins / "problems").mkdir()
    for name in ("week-3", "mcnemar", "__init__"):
        (course.handins / "problems" / f"{name}.py").write_text(f"open({str(marker)!r}, 'w').close()")
    monkeypatch.chdir(course.handins)
    assert "not in the course's problems folder" in course.mark()["path"]["remarks"]
    monkeypatch.delenv("FOURFOLD_COURSE")
    rows = course.mark()
    for row in (rows["s1"], rows["cleared"]):
        assert row["score"] == "" and re.search("Unknown set.*week-3.*--course", row["remarks"])
    assert main(["key", "mcnemar"]) == 0
    for command in (["key", "week-3"], ["quiz", "week-3", "--output", "quiz"], ["check"]):
        capsys.readouterr()
        assert main(command) == 1 and "--course" in capsys.readouterr().err
    assert not marker.exists()


def test_a_file_that_cannot_load_stops_the_marking(course, capsys):
    course.hand_in(run(homework()))
    course.write(["legs"], legs="return (")
    assert main(["mark", str(course.handins), "--output", str(course.output)]) == 1
    assert "week-3.py, line 4: SyntaxError" in capsys.readouterr().err
    assert not course.output.exists()


def test_a_problem_that_fails_on_one_seed_affects_only_that_row(course):
    for seed in ("s1", "s2", "s3"):
        course.hand_in(run(homework(seed)), seed)
    course.write(OLD, flock=f"1 / (dice.seed != 's2'); {BODIES['flock']}")
    rows = course.mark()
    assert [score(rows[seed]) for seed in ("s1", "s2", "s3")] == ["3/4", "/", "3/4"]
    assert "week-3.py, line 7, in flock: ZeroDivisionError" in rows["s2"]["remarks"]
