"""Bytes to text."""

import codecs
import re
import unicodedata

from fourfold.data.messages import KeywordNeededError
from fourfold.formatting.text import quoted

MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
WESTERN = "cp1252"
LATIN = {
    WESTERN: "Western European",
    "cp1250": "Central European",
    "cp1254": "Turkish",
    "cp1257": "Baltic",
    "mac-roman": "Western, old Mac",
    "cp850": "Western, DOS",
}
OTHER_SCRIPTS = {
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp874": "Thai",
    "cp932": "Japanese",
    "gb18030": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp949": "Korean",
}
CODE_PAGES = LATIN | OTHER_SCRIPTS
WORD_WITHOUT_ASCII = re.compile(rb"(?<![A-Za-z\x80-\xff])[\x80-\xff]{4,}+(?![A-Za-z])")
ONLY_SYMBOLS = re.compile(r"([\x00-\x7f€°µ±×–—‘’“”\xa0]|£(?![a-z]))*+")
# What other code pages look like when they are read as Western European.
NOT_WESTERN = re.compile(
    r"""[^\x00-\x7f]{4}                     # A run of accents.
    | [^\W\d_][^\x00-\x7f\w’–—\xa0´”»]      # A symbol in a word.
    | [¹³¼½¾šžýþð]                          # Letters that are rare in the West,
    | õ(?!e) | è[aeiou] | ì\w | [^aeiou]ë    # or rare in such a place.
    """,
    re.VERBOSE | re.IGNORECASE,
)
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

    for name in _likely_code_pages(content):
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


def _likely_code_pages(content: bytes) -> list[str]:
    """Best first. A few accents fit many code pages, so the commonest counts double if it reads well."""
    import chardet  # Few files need it.

    lines = list(dict.fromkeys(content.splitlines(keepends=True)))
    sample = b"".join([*lines[:20], *(line for line in lines[20:] if not line.isascii())])[:100_000]
    scripts = [name for name in OTHER_SCRIPTS if _is_mostly_letters(sample.decode(name, "replace"))]
    pages = scripts if scripts and WORD_WITHOUT_ASCII.search(sample) else list(CODE_PAGES)
    as_western = sample.decode(WESTERN, "replace")
    guesses = chardet.detect_all(sample, ignore_threshold=True, include_encodings=pages, compat_names=False)
    confidence = {str(guess["encoding"]): guess["confidence"] for guess in guesses if guess["encoding"]}
    if ONLY_SYMBOLS.fullmatch(as_western):
        confidence[WESTERN] = 1
    elif WESTERN in confidence and not NOT_WESTERN.search(as_western):
        confidence[WESTERN] *= 2
    return [*sorted(confidence, key=confidence.__getitem__, reverse=True), *pages]


def _is_mostly_letters(text: str) -> bool:
    are_letters = [
        unicodedata.category(character)[0] in "LM" for character in text if not character.isascii()
    ]
    return sum(are_letters) >= 0.7 * len(are_letters)
