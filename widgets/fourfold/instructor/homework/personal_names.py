"""A person's name, as a sheet writes it and as a file's name spells it."""

import re
import unicodedata
from functools import cache

# The letters that Unicode does not split into a plain one and an accent.
PLAIN_LETTERS = str.maketrans(
    {"ł": "l", "ø": "o", "đ": "d", "ð": "d", "ħ": "h", "ı": "i", "æ": "ae", "œ": "oe", "þ": "th"}
    | dict.fromkeys("'’", "")
)
MOST_INITIALS = 2


@cache
def words_of(name: str) -> frozenset[str]:
    """Without case, accents, apostrophes or initials.

    >>> sorted(words_of("O'Neil, Zoë Łucja A."))
    ['lucja', 'oneil', 'zoe']
    """
    letters = (x for x in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(x))
    words = re.findall(r"[^\W\d_]+", "".join(letters).translate(PLAIN_LETTERS))
    return frozenset(word for word in words if len(word) > 1 or not word.isascii())


def is_made_of(text: str, name: str) -> bool:
    """Whether the text is only that name's words and initials, perhaps run together as Canvas does."""
    letters = "".join(sorted(words_of(text)))
    for word in sorted(words_of(name), key=len, reverse=True):
        letters = letters.replace(word, "", 1)
    return len(letters) <= MOST_INITIALS
