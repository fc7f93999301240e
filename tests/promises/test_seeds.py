"""A seed's problems keep their numbers and their right answers. Their wording is free.

They keep their places too, since a released notebook takes each by its place. New problems go after them.
"""

from collections import Counter

import pytest

from tests.promises.observe import FEW_SEEDS, fingerprint, numbers_in, problems, recorded


@pytest.mark.slow
@pytest.mark.parametrize(("release", "key", "released"), recorded("seeds"), ids=lambda v: str(v)[:24])
def test_tables_and_answers_stay(release, key, released):
    topic, place = key.split()
    assert fingerprint(topic, int(place)) == released["fingerprint"]


@pytest.mark.parametrize(("release", "key", "released"), recorded("seeds"), ids=lambda v: str(v)[:24])
def test_the_numbers_in_the_text_stay_and_the_answer_is_still_right(release, key, released):
    topic, place = key.split()
    for seed, numbers in zip(FEW_SEEDS, released["numbers"], strict=True):
        problem = problems(topic, seed)[int(place)]
        assert Counter(numbers) <= numbers_in(problem)
        assert problem.check(problem.answer).correct or not problem.is_scored
