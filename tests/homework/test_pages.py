"""What the report and the feedback say, for classes whose marks are known."""

import re
from html import unescape
from pathlib import Path

import pytest

from fourfold.exercises.judging.feedback import BLANK, right, unreadable, wrong
from fourfold.exercises.sets.definition import Definition
from fourfold.instructor.homework.feedback_pages import feedback_page, page_names
from fourfold.instructor.homework.marking import Mark, Marked
from fourfold.instructor.homework.platforms import senders
from fourfold.instructor.homework.report import report
from fourfold.instructor.homework.roll import remark_on_repeats

FEEDBACK = {"1": right(), "0": wrong("A slip."), "-": BLANK, "?": unreadable("A number, please.")}


def taught_in(section):
    return Definition(None, "id", "orchard.py", 1, "Title", lesson="04_orchard", section=section)


def student(outcomes, file="a.ipynb", seed="s1", topic="orchard", sections="ABCDEF", given=None):
    """`outcomes` has a feedback for each problem, or its key in FEEDBACK."""
    marks = [
        Mark(number, taught_in(section), given, FEEDBACK.get(outcome, outcome), "The working.")
        for number, (outcome, section) in enumerate(zip(outcomes, sections, strict=False), 1)
    ]
    return Marked(file, seed, topic, marks)


def text_of(page):
    return " ".join(unescape(re.sub(r"<style>.*?</style>|<[^>]*>", " ", page, flags=re.S)).split())


def report_on(*outcomes, **options):
    return text_of(report([student(each, **options) for each in outcomes]))


@pytest.mark.parametrize(
    ("outcomes", "median"),
    [
        (["0000", "1000", "1111"], "25%"),
        (["1111", "0000", "1100", "0000"], "25%"),
        (["0000", "10", "1111"], "50%"),  # A shorter homework counts by its share of full marks.
    ],
)
def test_the_median_mark_is_the_middle_one(outcomes, median):
    assert f"Hand-ins: {len(outcomes)}. Median mark: {median}." in report_on(*outcomes)


def test_the_histogram_counts_every_score_from_none_to_full_marks():
    text = report_on("000", "111", "110", "011")
    assert "1 scored 0; 2 scored 2; 1 scored 3 1 0 1 2 2 1 3 Score" in text


def test_a_problem_counts_those_who_were_set_it_and_tells_wrong_from_unanswered():
    text = report_on("11", "10", "10", "1-", "1?", "0")
    assert re.findall(
        r"(\d+)\. Title .*? (\d+) right, (\d+) wrong, (\d+) with .*? (\d+%) of (\d+)", text
    ) == [
        ("1", "5", "1", "0", "83%", "6"),
        ("2", "1", "2", "2", "20%", "5"),
    ]
    assert "A number, please" not in text


def test_the_three_weakest_sections_are_taught_again_each_by_its_weakest_problem():
    text = report_on("111011", "111010", "111010", "100010", "000000", sections="ABCDEB")
    assert re.findall(r"“(\w)”: (\d+%) got problem (\d) right", text) == [
        ("D", "0%", "4"),
        ("B", "20%", "6"),
        ("C", "60%", "3"),
    ]
    assert len(re.findall("got problem", report_on("00000"))) == 3


def test_a_problem_that_four_in_five_got_right_need_not_be_taught_again():
    assert "At least 80% got each problem right." in report_on(*"11110")
    assert "75% got problem 1 right." in report_on(*"1110")


def test_mistakes_come_commonest_first_and_those_that_differ_only_in_numbers_are_one():
    slips = ["Rare.", *["Sign."] * 3, *["Tail."] * 2, *(f"At 5%, p is {p}." for p in (0.2, 0.31, 1e-07, 1))]
    text = report_on(*([wrong("Not so.", slip)] for slip in slips))
    assert "4 At 5%, p is …. 3 Sign. 2 Tail. Other mistakes: 1 1 Rare." in text


def test_the_largest_topic_comes_first_and_so_do_the_files_without_a_score():
    late = student("1", "late.ipynb")
    late.own_remarks.append("Opened the solution.")
    unmarked = Marked("lost.ipynb", topic="orchard", own_remarks=["No seed."])
    text = text_of(report([late, unmarked, student("1", topic="hives"), student("0", topic="hives")]))
    assert "Marked 3 of 4 files." in text
    assert re.findall(r"(\w+) Hand-ins: (\d)", text) == [("Hives", "2"), ("Orchard", "1")]
    assert text.endswith("lost.ipynb No seed. late.ipynb Opened the solution.")
    assert "Files with remarks: 2" in text


def test_one_of_our_sets_goes_by_its_lessons_title():
    text = report_on("1", topic="mcnemar")
    assert "McNemar's test Hand-ins" in text and "mcnemar" not in text


def test_a_page_is_named_by_its_seed_or_else_by_its_file_and_no_two_alike():
    everyone = [student("1", seed=seed) for seed in ("Al", "al", "AL", "_a / b.", "é" * 51, "..")]
    everyone += [student("1", "Bo/week 4.ipynb", "your ID"), Marked("essay.pdf", "s9", "orchard")]
    assert [Path(name).stem for name in page_names(everyone).values()] == [
        "Al-orchard",
        "al-orchard-2",
        "AL-orchard-3",
        "a_b-orchard",
        f"{'é' * 50}-orchard",
        "student-orchard",
        "Bo_week_4-orchard",
        "essay_pdf-unmarked",
    ]


@pytest.mark.parametrize(
    ("outcome", "given", "row"),
    [
        ("1", 0, "0 ✓ 1"),
        ("1", 27 / 22, "1.227 ✓ 1"),
        ("1", 0.03125, "0.03125 ✓ 1"),
        ("1", "X² = 3", "X² = 3 ✓ 1"),
        ("-", None, "✗ 0 Not answered."),
        ("0", [[1, 2], [3, 4]], "[[1, 2], [3, 4]] ✗ 0 A slip."),
        ("?", ["½"], "[½] ✗ 0 A number, please."),
    ],
)
def test_a_page_repeats_the_answer_and_explains_only_a_lost_mark(outcome, given, row):
    page = feedback_page(student(outcome, given=given))
    explanation = "" if outcome == "1" else " Solution. The working. See Lesson 4, “A”."
    assert text_of(page).endswith(f"1. Title {row}{explanation}")


def test_a_page_keeps_the_remark_on_a_right_answer():
    page = feedback_page(student([right("An exact test is safer.")], given=0.01))
    assert text_of(page).endswith("0.01 ✓ 1 An exact test is safer.")


def remarks_on(*everyone):
    found = senders([one.file for one in everyone])
    for one in everyone:
        one.sender = found.get(one.file)
    remark_on_repeats(everyone)
    return [one.remarks for one in everyone]


@pytest.mark.parametrize(("copies", "named"), [(4, "f1, f2, f3."), (5, "f1, f2, f3 and 1 more.")])
def test_at_most_three_files_that_share_a_seed_are_named(copies, named):
    (remark,), *_ = remarks_on(*(student("1", f"f{k}") for k in range(copies)))
    assert remark.endswith(f"the seed of {named}")


@pytest.mark.parametrize("seed", ["your ID", "1", "0", ""])
def test_an_unchanged_seed_is_not_called_shared(seed):
    assert remarks_on(student("1", "a", seed), student("1", "b", seed)) == [[], []]


def test_a_second_hand_in_is_one_that_was_marked_on_the_same_topic_whatever_its_seed():
    a, b, c, d = (f"Al_7_assignsubmission_file_/{name}" for name in "abcd")
    others = student("1", c, topic="hives"), Marked(d, topic="orchard")
    assert remarks_on(student("1", a), student("1", b, "s2"), *others) == [
        [f"Second hand-in: the same student also sent {b}."],
        [f"Second hand-in: the same student also sent {a}."],
        [],
        [],
    ]
