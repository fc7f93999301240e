"""Bytes to text."""

import codecs
import re

from fourfold.base.messages import KeywordNeededError
from fourfold.formatting.text import quoted
from fourfold.reading.formats.code_pages import likely_code_pages

MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
BINARY = "This is not a text file, a workbook, or an SPSS or Stata file. Save the data as CSV or xlsx."


def decoded(content: bytes, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text, and a note if its encoding was a guess."""
    if encoding is not None:
        return _as_told(content, encoding), []
    unicode = _wide_encoding(content)
    if content.startswith(b"%PDF") or (unicode is None and re.search(rb"[\x01-\x08\x0e-\x19]", content)):
        raise ValueError(BINARY)
    try:
        return content.decode(unicode or "utf-8"), []
    except UnicodeDecodeError as error:
        mended = content.decode("utf-8", "replace")
        broken = mended.count("\ufffd")
        mostly_utf8 = len(mended) - len(mended.encode("ascii", "ignore")) > 4 * broken
        if unicode or mostly_utf8 or content.startswith(codecs.BOM_UTF8):
            raise KeywordNeededError(
                f"The file seems to be {error.encoding}, but is damaged at byte {error.start:,}. "
                "If it has another encoding, pass encoding=."
            ) from None

    for name in likely_code_pages(content):
        try:
            text = content.decode(name)
        except UnicodeDecodeError:
            continue
        note = f"The file is not UTF-8, and was read as {name}. If its letters look wrong, pass encoding=."
        return text, [note]
    raise KeywordNeededError("The file's encoding is unknown. Pass encoding=, or save it as UTF-8.")


def _as_told(content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding)
    except (LookupError, TypeError):
        raise ValueError(
            f"There is no encoding {quoted(str(encoding))}. Try a name such as cp1250."
        ) from None
    except UnicodeDecodeError as error:
        raise KeywordNeededError(f"The file is not {encoding}: byte {error.start:,} does not fit.") from None


def _wide_encoding(content: bytes) -> str | None:
    """UTF-16 or UTF-32, by its mark. Unmarked UTF-16 has a zero beside each ASCII character."""
    marked = next((name for mark, name in MARKS.items() if content.startswith(mark)), None)
    if marked or b"\x00" not in content:
        return marked
    even, odd = content[:2000:2].count(0), content[1:2000:2].count(0)
    if max(even, odd) < 10 * min(even, odd) or max(even, odd) < len(content[:2000]) / 10:
        raise ValueError(BINARY)
    return "utf-16-be" if even > odd else "utf-16-le"
