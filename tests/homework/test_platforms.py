"""Who sent a file, by its name among the others."""

import pytest

from fourfold.instructor.homework.platforms import Platform, senders, senders_by_pattern

STAMP = "attempt_2026-10-05-09-00-00"


@pytest.mark.parametrize(
    ("platform", "ids"),
    [
        (
            Platform.MOODLE,
            {"Al Wu_7_assignsubmission_file/a.ipynb": "7", "Bo_8_assignsubmission_file_b_1_2_c.ipynb": "8"},
        ),
        (Platform.MOODLE, {"Al_7_assignsubmission_file_/x.zip/Bo_8_assignsubmission_file/a.ipynb": "7"}),
        (
            Platform.CANVAS,
            {"wual_7_100_04_mcnemar.ipynb": "7", "libo_LATE_8_101_a.zip/cy_9_102_a.ipynb": "8"},
        ),
        (Platform.CANVAS, {"anon_7_100_a.ipynb": "7", "LATE_anon_k9Qq2_101_attempt2.ipynb": "k9Qq2"}),
        (
            Platform.CANVAS,
            {f"stat_101_2026_hw.zip/{x}_{k}_{k}0_a.ipynb": str(k) for k, x in enumerate("abc", 1)},
        ),
        (
            Platform.BLACKBOARD,
            {f"HW_4_{user}_{STAMP}_a.ipynb": user for user in ("al_wu", "007", "20417759")},
        ),
        (
            Platform.BRIGHTSPACE,
            {
                "71-5 - Al Wu-Li - Oct 5, 2026 905 AM - a - b.ipynb": "71",
                "72-5 - Bo- Oct 5, 2026 1105 PM/a.ipynb": "72",
            },
        ),
    ],
)
def test_a_platforms_names_give_its_ids(platform, ids):
    found = senders([*ids, "late.ipynb"][: 2 * len(ids)])
    assert {file: (x.platform, x.id) for file, x in found.items()} == {
        file: (platform, x) for file, x in ids.items()
    }


@pytest.mark.parametrize(
    "files",
    [
        ["04_mcnemar.ipynb", "Al Wu/week_4_homework.ipynb", "attempt_2.ipynb"],
        ["al_2026_04_mcnemar.ipynb", "bo_2026_04_mcnemar.ipynb"],
        ["al_2026_10_mcnemar.ipynb", "bo_2026_11_mcnemar.ipynb"],
        ["HW_4_101_attempt_1.ipynb", "HW_4_102_attempt_1.ipynb"],
        [f"HW_4_{user}_mcnemar.ipynb" for user in (101, 102, 103)],
        ["al_2026_10_mcnemar.ipynb", "bo.ipynb", "cy.ipynb"],
        ["Al_Wu_20417759_4_mcnemar.ipynb"],
        ["Al_Wu_4_20417759_final.ipynb"],
        ["Al_Wu_20417759_2026_mcnemar.ipynb"],
        ["Al_Wu_hw_4_2026_10_5_final.ipynb"],
    ],
)
def test_other_names_tell_nothing(files):
    assert senders(files) == {}


@pytest.mark.parametrize(
    ("template", "times"),
    [
        ("al_7_{}_a.ipynb", ["99", "100"]),
        ("HW_al_attempt_{}_a.ipynb", ["2026-09-30-23-00-00", "2026-10-01-08-00-00"]),
        (
            "7-5 - Al - {} - a.ipynb",
            [
                "Sep 30, 2026 1159 PM",
                "Oct 1, 2026 1205 AM",
                "Oct 1, 2026 1005 AM",
                "1 October 2026 13:05",
                "Oct 1, 2026 110 p.m.",
            ],
        ),
    ],
)
def test_attempts_are_put_in_order(template, times):
    found = [senders([template.format(time)])[template.format(time)].time for time in times]
    assert found == sorted(set(found))


def test_a_canvas_zip_is_known_among_many_late_files():
    late = ["cy_2026_10_hw.ipynb", "d.ipynb", "e.ipynb", "f.ipynb"]
    found = senders(["all.zip/al_7_100_hw.ipynb", "all.zip/bo_8_text.html", *late])
    assert [(x.id, x.is_own_file) for x in found.values()] == [("7", False), ("8", True)]


def test_a_canvas_name_with_two_readings_goes_by_the_students_names_or_is_not_read():
    users = {"1": "Wu, Al", "701": "Li, Bo"}
    assert [x.id for x in senders(["wual_1_701_900_hw.ipynb"], canvas_users=users).values()] == ["1"]
    assert senders(["group_1_701_900_hw.ipynb"], canvas_users=users) == {}


def test_the_instructor_can_give_the_pattern():
    found = senders_by_pattern(
        ["in/hw(4)_007_v10.ipynb", "hw(4)_a_b_v9.zip/x.ipynb", "late.ipynb"], "hw(4)_{id}_v{time}.*"
    )
    assert [(x.id, x.time) for x in found.values()] == [("007", (10,)), ("a_b", (9,))]
    for pattern, message in (("hw*", "needs {id}"), ("{id}.pdf", "fits none")):
        with pytest.raises(ValueError, match=message):
            senders_by_pattern(["a.ipynb"], pattern)


@pytest.mark.parametrize("file", ["hw4_s104.ipynb", "hw4_s104_late.ipynb", "hw4_s104 (1).ipynb"])
def test_an_id_before_a_star_is_a_whole_word(file):
    assert senders_by_pattern([file], "hw4_{id}*")[file].id == "s104"


def test_a_time_before_a_star_is_a_whole_number():
    assert senders_by_pattern(["s1_v10.ipynb"], "{id}_v{time}*")["s1_v10.ipynb"].time == (10,)
