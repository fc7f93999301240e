"""Marking case studies, and gathering their paragraphs."""

import csv
import json
import re
from html import unescape

import pytest

from fourfold.cli import main
from fourfold.courses.course import our_course
from fourfold.exercises import problem_set
from tests.exercises.case_solving import EFFECT, INTERVAL, by_group, for_large_counts, short, sides, subjects
from tests.homework.students import right_answers, run, saved
from tests.promises.observe import recorded

LESSON = json.loads(our_course().read("notebooks/09_your_own_data.ipynb"))
RELEASED = {(release, name): cells for release, name, cells in recorded("cells")}
SOURCES = RELEASED["f84ccf5", "09_your_own_data"]  # It was answered in code.
EXERCISES = [source for source in SOURCES if source.startswith(("worked", "study", "problems"))]
AWKWARD = (
    'p < 0.05 & "no" </p><script>x</script> {{ 7*7 }} *so* $\\alpha$\n\n=SUM(A1) ' + "Long. " * 1000 + "End"
)
# The lesson's worked case. Pearson's test on its totals gives p = 0.1259.
WORKED = "worked example"


def lesson(seed, steps=None, paragraph="", review=None, ran=True):
    """The released lesson 9's exercise cells, as a student fills them in."""
    answers = {
        "study": right_answers("case_study", seed) if steps is None else steps,
        "problems": review or {},
    }

    def filled(source):
        if check := re.fullmatch(r"(\w+)\[(\d+)\]\.check\(None\)", source):
            return source.replace("None", str(answers[check[1]].get(int(check[2]) + 1)))
        return source.replace("your ID", seed).replace('"""\n\n"""', f'"""\n{paragraph}\n"""')

    sources = [filled(source) for source in EXERCISES if review or not source.startswith("problems[")]
    return run(sources) if ran else [{"cell_type": "code", "source": source} for source in sources]


@pytest.fixture
def marks(tmp_path):
    def mark(notebooks, *options):
        (tmp_path / "class").mkdir(exist_ok=True)
        for name, cells in notebooks.items():
            (tmp_path / "class" / f"{name}.ipynb").write_bytes(saved(cells, LESSON["metadata"]))
        assert main(["mark", str(tmp_path / "class"), "--output", str(tmp_path / "out"), *options]) == 0
        rows = csv.DictReader((tmp_path / "out/gradebook.csv").read_text(encoding="utf-8-sig").splitlines())
        page = tmp_path / "out/paragraphs.html"
        sections = page.read_text(encoding="utf-8").split("<section")[1:] if page.exists() else []
        return {row["file"].removesuffix(".ipynb"): row for row in rows}, sections

    return mark


def as_typed(section):
    found = re.search('class="as-typed"[^>]*>([^<]*)</p>', section)
    return found and unescape(found[1])


@pytest.mark.parametrize("ran", [True, False])
def test_six_steps_are_scored_and_the_paragraph_stays_text(marks, ran):
    rows, (section,) = marks({"a": lesson("s1", paragraph=AWKWARD, ran=ran)})
    row = rows["a"]
    assert (row["student"], row["topic"], row["score"], row["out_of"]) == ("s1", "case_study", "6", "6")
    has_grown = len(problem_set("case_study")) > len(LESSON["metadata"]["fourfold"]["problems"]["case_study"])
    assert "problem_7" not in row
    assert row["remarks"] == ("A notebook of an earlier version, which had 6 problems." if has_grown else "")
    assert as_typed(section) == AWKWARD and "<script" not in section
    last = problem_set("case_study", "s1")["paragraph"]
    assert all(text in unescape(section) for text in (last.answer, *last.rubric))


def test_every_student_is_on_the_page_with_what_they_wrote_or_why_not(marks):
    edited = lesson("s3", paragraph="Draft")
    for cell in edited:
        cell["source"] = cell["source"].replace("Draft", "Final")
    computed = run(['study = exercises.problem_set("case_study", "s4")', "study[6].check(f'p = {1 / 4}')"])
    broken = lesson("s5", paragraph='A stray """ ends it')
    copied = [*lesson("s6", paragraph="Mine"), *run(["0"])]
    copied[-1]["source"] = "study[6].solution()"
    notebooks = {"b": lesson("s2"), "c": edited, "d": computed, "e": broken, "f": copied}
    _, sections = marks(notebooks, "--topic", "case_study")
    assert [as_typed(section) for section in sections] == [None, "Final", "p = 0.25", None, "Mine"]
    assert "No paragraph" in sections[0] and "could not be read" in sections[3]
    assert ["opens the model answer" in section for section in sections] == [False] * 4 + [True]


def test_the_two_sets_of_lesson_9_are_marked_apart(marks):
    review = {1: right_answers("review", "s1")[1]}
    notebooks = {
        "both": lesson("s1", paragraph="Mine", review=review),
        "review": lesson("s2", {}, "", review),
    }
    rows, sections = marks(notebooks)
    assert [row["topic"] for row in rows.values()] == ["review", "review"]
    assert "Also answers" in rows["both"]["remarks"] and "Also answers" not in rows["review"]["remarks"]
    assert [as_typed(section) for section in sections] == ["Mine"]
    rows, _ = marks(notebooks, "--topic", "case_study")
    assert [(row["student"], row["score"]) for row in rows.values()] == [("s1", "6"), ("s2", "0")]


def test_trying_the_worked_case_does_not_make_it_the_homework(marks):
    tried = run([EXERCISES[0], *(f"worked[{k}].check(1)" for k in range(4))])
    rows, _ = marks({"a": [*tried, *lesson("s1", {1: 5})]}, "--topic", "case_study")
    assert rows["a"]["student"] == "s1"


@pytest.mark.parametrize(("options", "score", "out_of"), [([], "2", "6"), (["--problems", "5-7"], "2", "2")])
def test_the_marking_allows_for_an_earlier_slip_as_check_did(marks, options, score, out_of):
    study = problem_set("case_study", WORKED)
    ignoring_pairs = re.search(r"\*\*(\w)\.\*\* The z test", study[1].prompt)[1]
    unclear = re.search(r"\*\*(\w)\.\*\* There is insufficient", study[5].prompt)[1]
    rows, _ = marks({"a": lesson(WORKED, {2: repr(ignoring_pairs), 5: 0.126, 6: repr(unclear)})}, *options)
    assert (rows["a"]["score"], rows["a"]["out_of"], rows["a"]["problem_5"]) == (score, out_of, "1")
    assert "though check" not in rows["a"]["remarks"]


def test_an_interval_loses_its_mark_when_the_estimate_is_changed_to_another_measure(marks):
    """The worked case has 19 and 7 discordant pairs in 123."""
    sources = [f"study = exercises.problem_set('case_study', '{WORKED}')", "study[2].check(12 / 123)"]
    sources += ["study[3].check([0.0174, 0.182])", "study[2].check(19 / 7)"]
    rows, _ = marks({"a": run(sources)}, "--topic", "case_study")
    assert (rows["a"]["problem_3"], rows["a"]["problem_4"]) == ("1", "0")
    assert "Marked wrong though check accepted it, because an earlier step's answer" in rows["a"]["remarks"]


def test_an_interval_gains_its_mark_when_the_estimate_is_changed_to_its_measure(marks):
    sources = [f"study = exercises.problem_set('case_study', '{WORKED}')", "study[2].check(19 / 7)"]
    sources += ["study[3].check([0.0174, 0.182])", "study[2].check(12 / 123)"]
    rows, _ = marks({"a": run(sources)}, "--topic", "case_study")
    assert rows["a"]["problem_4"] == "1"
    assert "Marked right though check refused it, because an earlier step's answer" in rows["a"]["remarks"]


@pytest.mark.parametrize(("order", "is_remarked"), [((EFFECT, INTERVAL), False), ((INTERVAL, EFFECT), True)])
def test_a_ci_for_another_measure_is_refused_with_a_remark_if_check_had_accepted_it(
    marks, order, is_remarked
):
    study = problem_set("case_study", "s9007")
    wald, _, woolf = for_large_counts(by_group(subjects(study), sides(study))).values()
    answers = {EFFECT: short(woolf.estimate), INTERVAL: short(wald.limits)}
    opening = "from fourfold import exercises\nstudy = exercises.problem_set('case_study', 's9007')"
    rows, _ = marks({"a": run([opening, *(f"study[{step}].check({answers[step]})" for step in order)])})
    assert (rows["a"]["problem_3"], rows["a"]["problem_4"]) == ("1", "0")
    assert ("though check accepted it" in rows["a"]["remarks"]) == is_remarked


def test_what_cannot_be_done_with_a_case_study_is_refused(tmp_path, capsys):
    output = ["--output", str(tmp_path / "out")]
    assert main(["quiz", "case_study", *output]) == 1
    assert main(["mark", str(tmp_path), "--topic", "case_study", "--problems", "7", *output]) == 1
    assert re.search("on paper.*\n.*No program scores the paragraph", capsys.readouterr().err)
