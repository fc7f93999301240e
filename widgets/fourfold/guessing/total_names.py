"""The names that say "total", and those that say "all the subjects"."""

import re
from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher

from fourfold.guessing.labels import NO, YES, is_control, is_total, normalised, reads_as_no

# Some of these can also name a category, so the numbers must agree. Those of `is_total` need not.
TOTAL_WORDS = set(
    """
    tot ttl sum sums overall everyone pooled n count size number σ
    alle somme tous ensemble suma soma somma todos tutti
    summa ialt samlet yhteensä kokku kopā viso razem ogółem łącznie celkem spolu összesen ukupno
    skupaj toplam σύνολο итого всего сумма разом усього всього общо المجموع الإجمالي סהכ
    合計 合计 総計 總計 总计 总数 計 합계 총계 전체 계 tổng jumlah
    """.split()
)
SUBJECT_WORDS = set(
    """
    trials attempts patients subjects participants respondents people persons visitors users sessions visits
    impressions views recipients sent tested examined enrolled randomised randomized population sample risk
    treated screened invited applicants applications inspected attempted sown games shots births out
    exposed applied len
    """.split()
)
OTHER_PEOPLE = {"staff", "doctors", "nurses", "carers", "relatives", "residents", "locals", "members"}
FILLERS = set("grand row column of at the general genel i iš cộng".split())
EVENT_WORDS = {"events", "event", "successes", "conversions", "clicks", "responders", "sum", "x", "r", "k"}
BESIDE_NO = {*YES, *"j o s p e w".split(), "ja", "oui", "sí"}  # Beside these, N is no, negative or north.


def may_be_total(label: str, others: Sequence[str] = ()) -> bool:
    """Whether a label, among these `others`, is blank or says "total" in some language or spelling.

    >>> [may_be_total(x) for x in ("All patients (n = 63)", "Toplam", "Totl", "Total births", "Patients")]
    [True, True, True, True, False]
    """
    name, names = normalised(label), set(map(normalised, others))
    if name == "n":
        return not names & BESIDE_NO or bool(names & {*NO, "f"} - {"n"})
    words = _words(label)
    if words[:1] == ["all"]:
        return not any(re.match(r"(some|most|half)\b", other) for other in names)
    if any(map(_spells_total, words)):
        return not are_degrees(others)
    telling = set(words) - SUBJECT_WORDS
    return not label or is_total(label) or (bool(telling) and telling <= TOTAL_WORDS)


def may_count_subjects(label: str, others: Sequence[str]) -> bool:
    """Whether a label may stand for everyone, as "patients" does beside "events" but not "controls"."""
    if any(is_control(x) or normalised(x) in OTHER_PEOPLE or reads_as_no(x, label) for x in others):
        return False
    nouns = set(_words(label)[-1:]) - {word for other in others for word in _words(other)}
    is_y_of_n = [label, *others] == ["n", "y"]  # As textbooks write it. In capitals, they are no and yes.
    return may_be_total(label, others) or is_y_of_n or bool(nouns & {*SUBJECT_WORDS, "count"})


def counts_events(label: str) -> bool:
    return normalised(label) in EVENT_WORDS


def are_degrees(labels: Iterable[str]) -> bool:
    """Whether Total, among these labels, is likely to be the degree above Partial or Subtotal."""
    words = {word for label in labels for word in _words(label)}
    return words == {"total", "subtotal"} or ("partial" in words and not words & {"complete", "full"})


def _words(label: str) -> list[str]:
    plain = re.sub(r"\(.*\)|\bno(\.| of)|[\"״]", "", normalised(label))
    return [word for word in re.findall(r"[^\W_]+", plain) if word not in FILLERS]


def _spells_total(word: str) -> bool:
    is_foreign = re.fullmatch(r"gesamt\w+|\w+totaal|totais|итог", word)
    return bool(is_foreign) or SequenceMatcher(None, word, "total").ratio() >= 0.8
