"""The names that say "total", and those that say "all the subjects"."""

import re
from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher

from fourfold.data.labels import NO, YES, is_control, is_total, normalised, reads_as_no

# Some of these can also name a category, so the numbers must agree. Those of `is_total` need not.
TOTAL_WORDS = set(
    """
    total totals tot ttl sum sums all overall everyone pooled n count size number σ ∑
    alle gesamt insgesamt summe totaal totale totaux somme tous ensemble suma soma somma todos tutti
    totalt summa ialt samlet yhteensä kokku kopā viso razem ogółem łącznie celkem spolu összesen ukupno
    skupaj toplam σύνολο итого всего сумма разом усього всього общо المجموع الإجمالي סהכ
    合計 合计 総計 總計 总计 总数 計 합계 총계 전체 계 tổng jumlah
    """.split()
)
SUBJECT_WORDS = set(
    """
    trials attempts patients subjects participants respondents people persons visitors users sessions visits
    impressions views recipients sent tested examined enrolled randomised randomized population sample risk
    """.split()
)
OTHER_PEOPLE = {"staff", "doctors", "nurses", "relatives", "residents", "locals", "members"}
FILLERS = set("grand row column col of at the groups arms sites ages général geral genel i iš cộng".split())
EVENT_WORDS = {"events", "event", "successes", "conversions", "clicks", "responders", "sum", "x", "r", "k"}
BESIDE_NO = {*YES, *"j o s p e w".split(), "ja", "oui", "sí"}  # Beside these, N is no, negative or north.


def may_be_total(label: str, others: Sequence[str] = ()) -> bool:
    """Whether a label, among these `others`, is blank or says "total" in some language or spelling.

    >>> [may_be_total(x) for x in ("All patients (n = 63)", "Toplam", "Totl", "Total hip", "Patients")]
    [True, True, True, False, False]
    """
    name, names = normalised(label), set(map(normalised, others))
    if name == "n":
        return not names & BESIDE_NO or bool(names & {*NO, "f"} - {"n"})
    if name == "all" and names & {"some", "most", "half"}:
        return False
    telling = [word for word in _words(label) if word not in SUBJECT_WORDS]
    return not label or is_total(label) or (bool(telling) and all(map(_says_total, telling)))


def may_count_subjects(label: str, others: Sequence[str]) -> bool:
    """Whether a label may stand for everyone, as "patients" does beside "events" but not "controls"."""
    if any(
        is_control(other) or normalised(other) in OTHER_PEOPLE or reads_as_no(other, label)
        for other in others
    ):
        return False
    words = set(_words(label))
    return may_be_total(label, others) or (bool(words) and words <= SUBJECT_WORDS)


def counts_events(label: str) -> bool:
    return normalised(label) in EVENT_WORDS


def are_degrees(labels: Iterable[str]) -> bool:
    """Whether Total, among these labels, is likely to be the degree above Partial."""
    names = set(map(normalised, labels))
    return "partial" in names and not names & {"complete", "full"}


def _words(label: str) -> list[str]:
    plain = re.sub(r"\(.*\)|\bno(\.| of)|[\"״]", "", normalised(label))
    return [word for word in re.split(r"[\s_.,:-]+", plain) if word and word not in FILLERS]


def _says_total(word: str) -> bool:
    return word in TOTAL_WORDS or SequenceMatcher(None, word, "total").ratio() >= 0.8
