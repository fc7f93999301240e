"""Bytes to text."""

import codecs
import re

from charset_normalizer import from_bytes

MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# In order of preference, for the many short files that fit several of them equally well.
LATIN = ["cp1252", "cp1250", "cp1254", "cp1257", "mac_roman", "cp850"]
OTHERS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "cp949", "gb18030", "cp950"]
BINARY = "This is not a text file, a workbook, or an SPSS or Stata file. Save the data as CSV or xlsx."


def decoded(content: bytes, notes: list[str]) -> str:
    encoding = next((name for mark, name in MARKS.items() if content.startswith(mark)), None)
    if encoding is None and b"\x00" in content:  # Unmarked UTF-16 has a zero beside each ASCII character.
        even, odd = content[:2000:2].count(0), content[1:2000:2].count(0)
        if max(even, odd) < 10 * min(even, odd) or max(even, odd) < len(content[:2000]) / 10:
            raise ValueError(BINARY)
        encoding = "utf-16-be" if even > odd else "utf-16-le"
    if content.startswith(b"%PDF") or (encoding is None and re.search(rb"[\x01-\x08\x0e-\x19]", content)):
        raise ValueError(BINARY)
    try:
        return content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        mended = content.decode("utf-8", "replace")
        broken = mended.count("\ufffd")
        mostly_utf8 = len(mended) - len(mended.encode("ascii", "ignore")) > 4 * broken
        if encoding or mostly_utf8 or content.startswith(codecs.BOM_UTF8):
            raise ValueError(
                f"The file is {error.encoding}, but is damaged at byte {error.start:,}."
            ) from None

    for name in _likely_code_pages(content):
        try:
            text = content.decode(name)
        except UnicodeDecodeError:
            continue
        notes.append(
            f"The file is not UTF-8, and was read as {name}. If its letters look wrong, save it as UTF-8."
        )
        return text
    raise ValueError("The file's encoding is unknown. Save it as UTF-8.")


def _likely_code_pages(content: bytes) -> list[str]:
    # Only words can tell code pages apart: a lone symbol such as £ is some letter in most of them.
    words = dict.fromkeys(
        re.findall(rb"[A-Za-z\x80-\xff]{2,}", content[:500_000] + b" " + content[-500_000:])
    )
    sample = b" ".join(word for word in words if not word.isascii())
    other_alphabet = re.search(rb"[\x80-\xff]{4}", sample)
    if not other_alphabet and not re.search(rb"[\x80-\x91\x95\x98-\xbf]", sample):
        return LATIN  # Scattered accents that all make sense in Western European.
    pages = OTHERS if other_alphabet else LATIN + OTHERS
    matches = from_bytes(sample, cp_isolation=pages, threshold=1.0, enable_fallback=False)
    # Each match measures how unlike real text its reading is. Small differences mean nothing on a few labels.
    chaos = {
        name: match.chaos + 0.3 * (not re.sub("[ ’‘“”–—\xa0]", "", str(match)).isalpha())
        for match in matches
        for name in match.could_be_from_charset
    }
    return sorted(chaos, key=lambda name: (chaos[name] > min(chaos.values()) + 0.1, pages.index(name)))
