"""Short files in code pages. `code_pages.tsv` has a code page and four model-written labels on each line."""

from pathlib import Path

import pytest

from fourfold import read_pairs, read_strata, read_table

LINES = Path(__file__).with_name("code_pages.tsv").read_text(encoding="utf-8").splitlines()
FILES = [(line.split("\t")[0], tuple(line.split("\t")[1].split(","))) for line in LINES]


def saved(labels, encoding):
    return ",{2},{3}\r\n{0},14,7\r\n{1},9,21\r\n".format(*labels).encode(encoding)


def labels_of(content, **keywords):
    table = read_table(content, **keywords)
    assert table.counts.tolist() == [[14, 7], [9, 21]]
    assert ["encoding=" in note for note in table.notes] == [True] * (not keywords)
    return table.row_labels + table.column_labels


def test_nearly_every_guess_is_right_and_so_is_every_western_and_turkish_one():
    wrong = [encoding for encoding, labels in FILES if labels_of(saved(labels, encoding)) != labels]
    assert len(wrong) <= 0.07 * len(FILES)
    assert not {"cp1252", "cp1254"} & set(wrong)


def test_the_keyword_settles_it():
    assert all(labels_of(saved(labels, encoding), encoding=encoding) == labels for encoding, labels in FILES)
    listed = "a,b,site\nÁno,Nič,u\nNič,Áno,u".encode("iso8859-2")
    assert read_pairs(listed, "a", "b", encoding="iso8859-2").pairs.row_labels == ("Áno", "Nič")
    assert read_strata(listed, "a", "b", "site", encoding="iso8859-2")["u"].row_labels == ("Áno", "Nič")


def test_the_first_accent_may_come_late_in_a_long_file():
    text = "g,o\n" + "Erkek,Evet\n" * 30_000 + "Kadın,Hayır\n"
    assert read_table(text.encode("cp1254"), "g", "o").row_labels == ("Erkek", "Kadın")


@pytest.mark.parametrize(
    ("encoding", "message"),
    [
        ("klingon", "no encoding “klingon”"),
        (1250, "no encoding “1250”"),
        ("hex", "no encoding"),
        ("utf-8", "not utf-8: byte"),
    ],
)
def test_a_wrong_encoding_is_named(encoding, message):
    with pytest.raises(ValueError, match=message):
        read_table(saved(("Kuřák", "Nekuřák", "Ano", "Ne"), "cp1250"), encoding=encoding)
