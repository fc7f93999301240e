"""Labels, lists and tables as plain text."""

from collections.abc import Iterable, Sequence

SHORT = 24  # The characters of a label that fit a verdict or a heading.


def shorten(text: str, width: int) -> str:
    """The text on one line of at most `width` characters."""
    return _cut(" ".join(text.split()), width)


def quoted(text: str, width: int | None = 40) -> str:
    """A user's text in quotation marks. Its spaces stay, since they may be what a note is about."""
    return f"“{text if width is None else _cut(text, width)}”"


def _cut(text: str, width: int) -> str:
    return text if len(text) <= width else text[: width - 1] + "…"


def comma_list(items: Sequence[object], most: int | None = 5) -> str:
    first = items[:most]
    return ", ".join(map(str, first)) + (", …" if len(first) < len(items) else "")


def quoted_list(texts: Iterable[str], most: int = 5) -> str:
    return comma_list([quoted(text) for text in texts], most)


def quoted_in_full(texts: Iterable[str]) -> str:
    """For a note whose point is which labels these are, or their order."""
    return ", ".join(quoted(text, width=None) for text in texts)


def by_number(noun: str, numbers: Sequence[int], most: int | None = None) -> str:
    """Lines or problems, as a sentence names them.

    >>> by_number("problem", [2]), by_number("line", [2, 5, 6], most=2)
    ('problem 2', 'lines 2, 5, …')
    """
    return f"{noun}{'' if len(numbers) == 1 else 's'} {comma_list(numbers, most)}"


def text_table(header: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    """Columns aligned with spaces: the first to the left, the others to the right."""
    cells = [[str(cell) for cell in row] for row in (header, *rows)]
    first, *widths = (max(map(len, column)) for column in zip(*cells, strict=True))
    return "\n".join(
        "  ".join([label.ljust(first), *map(str.rjust, rest, widths)]).rstrip() for label, *rest in cells
    )


def in_series(items: Sequence[str]) -> str:
    """Items as a sentence lists them.

    >>> in_series(["a", "b", "c"])
    'a, b and c'
    """
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))
