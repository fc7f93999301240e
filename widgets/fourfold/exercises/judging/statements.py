"""A reported result, such as "X²(2) = 7.17, p = 0.028", taken apart into what it says of each quantity."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

from fourfold.exercises.judging.notation import NUMBER, value_of
from fourfold.exercises.judging.quantities import UNNAMED, Quantity, quantity_named

# Each is a pattern and its replacement. They are applied in order, and leave "=" before every named value.
_WORDING = [
    (r"^(problem|question|q) ?\d\d? ?[.):,](?!\d+$)|^\d\d?[.):] (?=[^\W\d].*=)", ""),
    (r"\bthe |\b(about|approx(imately|\.)?|roughly) (?=[-\d.])", ""),
    (r"\b(significant|reject( H0)?) at (0?\.0[15]|[15] ?%)", ""),
    (r"(\.\d+),? ?(so|→|round(ed)? up( to)?) ?=? ?(?=\d\d+\.?$)", r"\1 = "),  # A sample size, rounded up.
    (r"((?:^|[=:] ?)[\d.]+) ?: ?(?=[\d.])", r"\1/"),  # A ratio, since its colon follows no name.
    (r"(?<![\w^.])([\d.]+)(?::| : )(?=[\d.])", r"\1/"),  # So too "OR 4:1", but not "for table 2: 7.17".
    (r"( (is|was|equals):? |: ?)(?=[-+\d.\[(±])", " = "),
    (
        rf"\b(CI|interval)[ ,=]+({NUMBER}) ?(?:[,;-]|to) ?({NUMBER})(?= ?(?:$|[,;)\]]|\.(?!\d)))",
        r"\1 = [\2, \3]",
    ),
]
_THEREFORE = r"[→⇒∴]|\b(?:so|hence|therefore|thus|giving|gives)\b"
_CLAUSE_END = re.compile(
    rf"(?:[,;|&\n]|\b(?:and|with|on|at|which|but)\b|(?={_THEREFORE})"
    r"|(?<=[\d%)\]])(?:\. | or\b(?=.*\d)| to (?=[^\W\d]))"
    r"|(?<=\d) ?[-/] ?(?=df\b)|(?<=\.\d\d) [-/] (?=p\b))(?! ?=)",
    re.I,
)
# Brackets hold no remark if the arithmetic goes on after them, or if they hold the event of a probability.
_BRACKETS = re.compile(r"(?:(?<!\bP) |(?<=\d)|^)(?P<aside>[(\[]#*[)\]]?)(?=$| [^\W\d])")
_INTERVAL = re.compile(rf"[(\[] ?({NUMBER}) ?(?:[,;-]|to) ?({NUMBER}) ?[)\]]|({NUMBER}) to ({NUMBER})")
# A value, perhaps with stars for its significance, and then words. But "2p" is a product.
_BEFORE_WORDS = re.compile(
    rf"(?<![\w^.])(?P<value>(?>{NUMBER})|\[#*\])(?::? |(?:(?<=\.\d)|(?<=\.\d\d)|(?<=\.\d\d\d))\** ?)"
    r"(?=(9\d ?% ?)?[^\W\d])"
)
# After a number, these words carry the calculation on, and do not name another.
_WORKING = re.compile(
    r"(to|times|over|divided|plus|minus|doubled?|squared|round\w*|tails?|exp|sqrt|ln|log|min)\b"
    r"|s\.?f\b|d\.?p\b|x (?!sq|2$)|x\d*\.\d|(pr?|φ) ?\((?!two|2-)|(?!chi)[a-z.]{3,}\(|[er]\^",
    re.I,
)
_MULTIPLE_OF_SE = re.compile(r"[-+]?(1\.96|1\.64|2\.5[78])\d*\*? ?(s[ed]?|σ)\b", re.I)
_ARITHMETIC = re.compile(r"[*/+·√]|\d ?x ?\d|^[\d.(]+[^\s\d]")
_FREE_NUMBER = re.compile(r"(?<![\w^.])\.?\d(?!\d*-(sided|tailed))")
_MORE_THAN_A_DIGIT = re.compile(r"[\d.]\d|\d ?[%/]")
_UNIT = re.compile(r"( (subjects|people|patients|pairs|tables))?( (per|in each) group)?\.?$")


@dataclass(frozen=True)
class Statement:
    """`value` is None if the clause has numbers but does not come to one, or if it `is_inequality`.

    One that `is_bare` is a number and nothing else. One that `is_conclusion` follows "so", or the like.
    """

    quantity: Quantity
    value: Decimal | None
    is_inequality: bool = False
    is_bare: bool = False
    is_conclusion: bool = False


def statements_in(text: str) -> list[Statement]:
    """What a standardised `text` says, in order.

    >>> [(x.quantity.name, str(x.value)) for x in statements_in("OR = 8/2 = 4.0 (95% CI 1.2 to 13)")]
    [('ODDS_RATIO', '4.0'), ('LOWER_LIMIT', '1.2'), ('UPPER_LIMIT', '13')]
    """
    for pattern, replacement in _WORDING:
        text = re.sub(pattern, replacement, text, flags=re.I)
    statements = []
    for clause in _split(text, _CLAUSE_END):
        rest = re.sub(rf"(?i)^(?:{_THEREFORE})", "", clause).strip()
        statements += [replace(found, is_conclusion=rest != clause) for found in _in_clause(rest)]
    return statements


def _in_clause(clause: str) -> Iterator[Statement]:
    for found in _BRACKETS.finditer(_masked(clause)):
        aside = clause[found.start("aside") : found.end()]
        follows_value = re.search(r"[\d%\]] $", clause[: found.start("aside")])
        if follows_value or "=" in aside:
            yield from _in_clause(clause[: found.start()])
            yield from _limits(aside) or statements_in(re.sub(r"^.|[)\]]$", "", aside))
            yield from _in_clause(clause[found.end() :].strip())
            return
    # In "p = 0.03 < 0.05" the comparison adds nothing, and "p < 0.05" gives no value.
    equation, *compared = _split(clause, re.compile("<"))
    links = _split(equation.removesuffix("."), re.compile("="))
    if compared and len(links) == 1:
        yield Statement(quantity_named(equation), None, is_inequality=True)
    elif _FREE_NUMBER.search(equation):
        for chain in _chains(links):
            yield from _in_chain(chain)


def _chains(links: list[str]) -> Iterator[list[str]]:
    """Separate equations that have no punctuation between them, as in "X² = 7.17 df = 2"."""
    chain: list[str] = []
    for link in links[:-1]:
        if found := _end_of_equation(link, is_first=not chain):
            yield [*chain, link[: found.end("value")]]
            chain = [link[found.end() :]]
        else:
            chain.append(link)
    yield [*chain, links[-1]]


def _end_of_equation(link: str, is_first: bool) -> re.Match[str] | None:
    """The value in `link` that ends one equation, where the words after it name the next."""
    for found in _BEFORE_WORDS.finditer(_masked(link)):
        words = link[found.end() :]
        if _WORKING.match(words) or _MULTIPLE_OF_SE.match(link, found.start()):
            continue
        if is_first:  # A whole number may be part of a name, as in "95% CI" or "with 1 df".
            is_end = "." in found["value"] and bool(quantity_named(words, exactly=True))
        else:
            is_result = "." in found["value"] or bool(quantity_named(words))  # Not "the sum of 6 terms".
            is_end = found.start() == 0 or (is_result and not _ARITHMETIC.search(_masked(words)))
        if is_end:
            return found
    return None


def _in_chain(chain: list[str]) -> list[Statement]:
    """A chain of equalities gives its last link as the value of its first."""
    if len(chain) == 1:
        name, last = _name_beside_value(chain[0])
    else:
        name, last = _split(chain[0], re.compile(":"))[-1], chain[-1]  # "Result: df" names the df.
    last = _UNIT.sub("", last)
    quantity = UNNAMED if _ARITHMETIC.search(_masked(name)) else quantity_named(name)
    # If one limit is named, (0.1 - 0.2) is a subtraction.
    is_one_limit = quantity in (Quantity.LOWER_LIMIT, Quantity.UPPER_LIMIT)
    if not is_one_limit and (limits := _limits(last)):
        return limits
    if found := re.fullmatch(rf"({NUMBER})? ?± ?({NUMBER})", last):
        centre = [Statement(Quantity.ESTIMATE, value_of(found[1]))] if found[1] else []
        return [*centre, Statement(Quantity.HALF_WIDTH, value_of(found[2]))]
    value = value_of(last)
    if name or len(chain) > 1:
        return [Statement(quantity, value)]
    is_prose = value is None and not _MORE_THAN_A_DIGIT.search(last)  # Such as "the count in row 1".
    return [Statement(Quantity.CONTEXT if is_prose else UNNAMED, value, is_bare=value is not None)]


def _name_beside_value(text: str) -> tuple[str, str]:
    """The name and the value in "OR 4.0" or in "2 df". Only a name that we know is taken for one."""
    for space in re.finditer(" ", text):
        before, after = text[: space.start()], text[space.end() :]
        if quantity_named(before, exactly=True) and re.match(r"[-\d.(\[]", after):
            return before, after
        if quantity_named(after, exactly=True) is Quantity.CONTEXT:
            return after, before
    return "", text


def _limits(text: str) -> list[Statement]:
    found = _INTERVAL.fullmatch(text)
    values = [value_of(end) for end in found.groups() if end] if found else []
    ends = sorted(value for value in values if value is not None)
    if len(ends) != 2:
        return []
    return [Statement(Quantity.LOWER_LIMIT, ends[0]), Statement(Quantity.UPPER_LIMIT, ends[1])]


def _split(text: str, separator: re.Pattern[str]) -> list[str]:
    """Split `text` at each `separator` that is outside all brackets."""
    cuts = list(separator.finditer(_masked(text)))
    starts, ends = [0, *(cut.end() for cut in cuts)], [*(cut.start() for cut in cuts), len(text)]
    return [text[start:end].strip() for start, end in zip(starts, ends, strict=True)]


def _masked(text: str) -> str:
    """
    >>> _masked("P(a = f(1)) = [2")
    'P(########) = [#'
    """
    depth, characters = 0, []
    for character in text:
        if character in ")]}":
            depth = max(depth - 1, 0)
        characters.append("#" if depth else character)
        if character in "([{":
            depth += 1
    return "".join(characters)
