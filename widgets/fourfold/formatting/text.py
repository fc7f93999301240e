"""Labels, lists and tables as plain text."""

from collections.abc import Iterable, Sequence


def shorten(text: str, width: int) -> str:
    text = " ".join(text.split())
    return text if len(text) <= width else text[: width - 1] + "…"


def text_table(header: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    """Columns aligned with spaces: the first to the left, the others to the right."""
    cells = [[str(cell) for cell in row] for row in (header, *rows)]
    first, *widths = (max(map(len, column)) for column in zip(*cells, strict=True))
    return "\n".join(
        "  ".join([label.ljust(first), *map(str.rjust, rest, widths)]).rstrip() for label, *rest in cells
    )


def quoted(text: str) -> str:
    """A user's text, quoted and cut to a length that suits a message."""
    return f"“{text if len(text) <= 40 else text[:39] + '…'}”"


def comma_list(items: Sequence[object], most: int = 5) -> str:
    return ", ".join(map(str, items[:most])) + (", …" if len(items) > most else "")


def quoted_list(texts: Iterable[str], most: int = 5) -> str:
    return comma_list([quoted(text) for text in texts], most)


def in_series(items: Sequence[str]) -> str:
    """Items as a sentence lists them.

    >>> in_series(["a", "b", "c"])
    'a, b and c'
    """
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))
