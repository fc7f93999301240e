"""One number, in the notations that students type or paste."""

import re
from decimal import Decimal
from fractions import Fraction

_UNSIGNED = r"(?:\d[\d_]*(?:\.[\d_]*)?|\.\d+)(?:[eE][-+]?\d+)?"
NUMBER = rf"[-+]?{_UNSIGNED}(?: */ *{_UNSIGNED}| *%)?"

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_CHARACTERS = str.maketrans("−–—‐‑×⋅∙≈≃≅＝₀₁₂₃₄₅₆₇₈₉", "-----*··====0123456789")
# In a string that is not raw, Python has already turned the start of \times or \frac into one character.
_ESCAPED_COMMAND = re.compile(r"\t(?=imes|ext)|\f(?=rac)|\a(?=pprox|lpha)|[\b](?=eta|oxed)|\r(?=ight)")
_ESCAPES = {"\t": r"\t", "\f": r"\f", "\a": r"\a", "\b": r"\b", "\r": r"\r"}

# Each is a pattern and its replacement. They are applied in order.
_LATEX = [
    (r"\$|\\[()\[\]!]|\\left|\\right", ""),
    (r"\\[,;: ]|\\q?quad", " "),
    (r"\{,\}", ","),
    (r"\\(?:text|math|boxed|operatorname)[a-z]*\{([^{}]*)\}", r"\1"),
    (r"\\[dt]?frac\{([-\d.,]+)\}\{([\d.,]+)\}", r"\1/\2"),
    (r"([_^])\{([^{}]*)\}", r"\1\2"),
    (r"\\times|\\cdot", "*"),
    (r"\\approx|\\simeq", "="),
    (r"\\pm", "±"),
    (r"\\[lg]eq?\b|\\[lg]t\b|\\neq?\b", "<"),  # Which way an inequality points is never needed.
    (r"\\", ""),
]
_PLAIN = [
    (r"[^\S\n]+", " "),
    (r"^ ?\[1\] (?=[-\d])", ""),  # As R prints a number,
    (r"np\.(?:float|int)\d+\(([^()]*)\)", r"\1"),  # and as NumPy does.
    (r"[<>!]=|[>≤≥≠]", "<"),
    (r"=+|~=?", "="),
    (r"\+/?-", "±"),
    (r"(?i)(?<=\d) ?per ?cent(age points?)?\b", "%"),
    (r"(^|= ?)- (?=[\d.,])", r"\1-"),
    (r"(?<![\d.,])(\d+)·(?!10 ?(?:\^|\*\*|-))(\d+)(?![\d.,])", r"\1.\2"),  # A raised decimal point.
]
_POWERS_OF_TEN = [
    (r"10 ?(?:\^|\*\*) ?(?:\( ?([-+]?) ?(\d+) ?\)|([-+]?) ?(\d+))", r"10^\1\2\3\4"),
    (r"(?<=[\d.]) ?[*xX·] ?10(?:\^|(?=-))([-+]?\d+)", r"e\1"),  # Pasting can flatten 10⁻⁴ to 10-4.
    (r"(?<![\w.,])10\^([-+]?\d+)", r"1e\1"),
    (r"(?<=\d) ?[eE] ?([-+]) ?(?=\d)", r"e\1"),
]


def standardised(text: str, whole: bool = False) -> str:
    r"""`text` with each number as Python would write it, "=" for any equality, and "<" for any inequality.

    If the answer is to be a `whole` number, the comma in 1,094 marks thousands.

    >>> standardised(r"$p \approx 9{,}30 \times 10^{-4}$"), standardised("X² = 1,094,df ≥ 2", whole=True)
    ('p = 9.30e-4', 'X^2 = 1094,df < 2')
    """
    text = _ESCAPED_COMMAND.sub(lambda found: _ESCAPES[found[0]], text)
    text = re.sub("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda found: f"^{found[0].translate(_SUPERSCRIPTS)}", text)
    text = re.sub("[=-]>", "→", text).translate(_CHARACTERS)
    for pattern, replacement in (*_LATEX, *_PLAIN, *_POWERS_OF_TEN):
        text = re.sub(pattern, replacement, text)
    if whole:
        text = re.sub(r"(?<![\d.,])[1-9]\d{0,2}([, ])\d{3}(\1\d{3})*(?![.,]?\d)", _without_grouping, text)
    text = re.sub(r"(?<![\d.,])[1-9]\d{0,2}(,)\d{3}(,\d{3})*(?=\.\d)", _without_grouping, text)
    # A comma beside a number that has a point, or another comma, is no decimal comma.
    text = re.sub(r"(?<![\d.,])(\d+),(\d+)(?![.,]?\d)", r"\1.\2", text)
    return re.sub(r"(?<![^=:/ +-]),(?=\d+(?![.,]?\d))|(?<=\d),(?= ?[/%]|e[-+]?\d)", ".", text).strip()


def _without_grouping(found: re.Match[str]) -> str:
    return found[0].replace(found[1], "")


def value_of(text: str) -> Decimal | None:
    """The number that a standardised `text` is, with the digits that it gives.

    >>> [str(value_of(text)) for text in ("9.30e-4", "35.7 %", "5/8", "5/0", "2 * 3")]
    ['0.000930', '0.357', '0.625', 'None', 'None']
    """
    if not re.fullmatch(NUMBER, text):
        return None
    try:
        parts = [Decimal(part) for part in text.removesuffix("%").split("/")]
        if any(abs(part.adjusted()) >= 300 for part in parts):
            return None
        if len(parts) == 2:
            return Decimal(str(float(Fraction(parts[0]) / Fraction(parts[1]))))
    except ArithmeticError:
        return None
    return parts[0].scaleb(-2) if text.endswith("%") else parts[0]
