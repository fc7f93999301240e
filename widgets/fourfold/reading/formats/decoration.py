"""Strip what programs print around a table: comment marks before each line, rules and fences."""

import re
from collections.abc import Iterable, Iterator, Sequence

PREFIX = re.compile(r" *(##|#>|#(?=\s|$)) ?")
RULE = re.compile(r"(?=.*([-=_]{3}|[─━═]|\|:?-+:?\|))[-=_+|: ─-╿]*|```.*|~~~+|>")
PADDING = re.compile(r"(?<!\d)\xa0|\xa0(?!\d{3}\b)")  # From a web page. Between thousands, it must stay.
BOLD_CELL = re.compile(r"\*\*([^*|]+)\*\*(?= *\|)")  # In Markdown.
DASHES = str.maketrans("=─━═", "----")
UPRIGHTS = str.maketrans("│┃║┆", "||||")


def has_prefixes(lines: Sequence[str]) -> bool:
    """Whether most lines, and the last, stand behind a comment mark, as in knitr's output."""
    marked = [PREFIX.match(line) is not None for line in lines if not is_rule(line)]
    return 2 * sum(marked) > len(marked) and marked[-1]


def is_rule(line: str) -> bool:
    """Whether a line is only drawn, or is a Markdown fence or an empty prompt."""
    return RULE.fullmatch(line.strip(" \r\n")) is not None


def undecorated(lines: Iterable[str], prefixes: bool) -> Iterator[str]:
    """The lines with plain spaces and bars, and no prefixes. A rule is emptied, to keep its number."""
    for line in lines:
        line = PADDING.sub(" ", line)
        if prefixes and (prefix := PREFIX.match(line)):
            line = line[prefix.end() :]
        line = BOLD_CELL.sub(r"  \1  ", line.translate(UPRIGHTS))
        yield "\n" if is_rule(line) else line


def underlined(lines: Iterable[str]) -> frozenset[int]:
    """The numbers of the lines that have a rule right under them."""
    return frozenset(
        number for number, below in enumerate(lines) if is_rule(below) and "--" in below.translate(DASHES)
    )


def with_bars_continued(lines: Iterable[str]) -> Iterator[str]:
    """Carry the bars of a ruled table down through lines that lack them, as SAS prints its totals."""
    bars: list[int] = []
    for line in lines:
        if "|" in line:
            bars = [bar.start() for bar in re.finditer(r"\|", line) if " |" in line]
        elif bars and len(line.rstrip()) > bars[-1] and all(line[k] == " " for k in bars):
            line = "".join("|" if k in bars else character for k, character in enumerate(line))
        yield line
