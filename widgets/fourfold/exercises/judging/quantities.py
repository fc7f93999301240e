"""What a problem asks for, and the names by which students call it."""

import re
from enum import Flag, auto

from fourfold.stats.core.options import check_choice


class Quantity(Flag):
    """A name can stand for several of these: "p" is a p-value, or else a proportion."""

    P_VALUE = auto()
    MID_P = auto()
    PROPORTION = auto()  # Or a probability.
    CHI_SQUARE = auto()  # Any statistic that is referred to that distribution.
    Z = auto()
    RESIDUAL = auto()
    SUBJECTS = auto()
    TABLES = auto()
    EXPECTED_COUNT = auto()
    DIFFERENCE = auto()
    ODDS_RATIO = auto()
    RELATIVE_RISK = auto()
    SLOPE = auto()
    KAPPA = auto()
    CRAMERS_V = auto()
    LOWER_LIMIT = auto()
    UPPER_LIMIT = auto()
    HALF_WIDTH = auto()
    CONTEXT = auto()  # What is reported beside an answer, such as the degrees of freedom.

    MID_P_VALUE = P_VALUE | MID_P
    EFFECT = DIFFERENCE | ODDS_RATIO | RELATIVE_RISK
    ESTIMATE = EFFECT | PROPORTION | SLOPE | KAPPA | CRAMERS_V
    LIMIT = LOWER_LIMIT | UPPER_LIMIT


UNNAMED = Quantity(0)
ANSWER = ~UNNAMED
# What an author may say that a problem asks for.
ASKED_FOR = {
    "p-value": Quantity.P_VALUE,
    "mid-p value": Quantity.MID_P_VALUE,
    "chi-square": Quantity.CHI_SQUARE,
    "z": Quantity.Z,
    "residual": Quantity.RESIDUAL,
    "proportion": Quantity.PROPORTION,
    "difference": Quantity.DIFFERENCE,
    "odds ratio": Quantity.ODDS_RATIO,
    "relative risk": Quantity.RELATIVE_RISK,
    "slope": Quantity.SLOPE,
    "kappa": Quantity.KAPPA,
    "Cramér's V": Quantity.CRAMERS_V,
    "lower limit": Quantity.LOWER_LIMIT,
    "upper limit": Quantity.UPPER_LIMIT,
    "margin of error": Quantity.HALF_WIDTH,
    "expected count": Quantity.EXPECTED_COUNT,
    "subjects": Quantity.SUBJECTS,
    "tables": Quantity.TABLES,
}

# The first that occurs in a name decides, so "the upper limit of the odds ratio" is a limit.
_NAMES = [
    (Quantity.CONTEXT, r"d\.?o?\.?f\.?|degrees? of freedom|ν|α|alpha|crit\w*( value)?"),
    (Quantity.CONTEXT, r"(significance |confidence |nominal )?level|(type i )?error rate"),
    (Quantity.CONTEXT, r"s\.?e\.?|standard error|var|variance|power|s\.?f\.?|d\.?p\.?"),
    (Quantity.CONTEXT, r"(one|1)[- ]?(sided|tailed)|(?<!two[- ])tail|(log|ln) (upper|lower|limit)"),
    (Quantity.MID_P_VALUE, r"mid[- ]?p([- ]?val(ue)?)?"),
    (Quantity.P_VALUE, r"p[- ]?val(ue)?|sig\.?|(two|2)[- ]?(sided|tailed)( p)?"),
    (Quantity.LOWER_LIMIT, r"lower( confidence)?( limit| bound)?|low|l|ll|lb|lcl"),
    (Quantity.UPPER_LIMIT, r"upper( confidence)?( limit| bound)?|high|u|ul|ub|ucl"),
    (Quantity.HALF_WIDTH, r"half[- ]?width|margin( of error)?|moe|me|hw"),
    (Quantity.LIMIT, r"ci|(confidence )?(interval|limit|bound)"),
    (Quantity.SLOPE, r"slope|(β|beta) ?1?|(log|ln) ?(or|odds ratio|θ)"),
    (Quantity.DIFFERENCE, r"difference (in|of) (marginal |sample )?proportions"),
    (Quantity.DIFFERENCE, r"(risk )?diff(erence)?|rd|d|δ|delta|shift|(p|π)\W?1 ?- ?(p|π)\W?2"),
    (Quantity.PROPORTION, r"(p|π|pi) ?\d+|π|pi|p[- ]?(hat|bar)|(hat|bar|pooled) ?p|p[̂̄]|rate"),
    (Quantity.PROPORTION, r"(sample |pooled |marginal )?proportion|fitted probability"),
    (Quantity.P_VALUE | Quantity.PROPORTION, r"p|pr|prob(ability)?"),
    (Quantity.ODDS_RATIO, r"odds ?ratio|or( ?mh)?|θ̂?|theta"),
    (Quantity.RELATIVE_RISK, r"relative risk|risk ratio|rr"),
    (Quantity.ODDS_RATIO | Quantity.RELATIVE_RISK, r"ratio"),
    (Quantity.KAPPA, r"(κ|kappa|k) ?w?"),
    (Quantity.CRAMERS_V, r"(cram[eé]r\W?s )?v"),
    (Quantity.RESIDUAL, r"(standardi[sz]ed |adjusted |pearson )?resid(ual)?|stdres|r"),
    (Quantity.CHI_SQUARE, r"(χ|chi|[xgmz])[- ]?(2|sq|squared?)|χ|chi|[gqw]|w0|deviance|lrt?"),
    (Quantity.CHI_SQUARE, r"(χ2|chi[- ]?squared?) (test )?stat(istic)?"),
    (Quantity.Z | Quantity.RESIDUAL, r"z( (test )?stat(istic)?)?"),
    (Quantity.CHI_SQUARE | Quantity.Z, r"(test )?stat(istic)?"),
    (Quantity.EXPECTED_COUNT, r"expected( count| frequency)?|e ?\d*"),
    (Quantity.TABLES, r"tables"),
    (Quantity.SUBJECTS, r"n|sample size|subjects"),
    (Quantity.SUBJECTS | Quantity.TABLES | Quantity.EXPECTED_COUNT, r"count"),
    (Quantity.ESTIMATE, r"estimate|effect"),
    (ANSWER, r"answer|ans|result"),
]
_PATTERNS = [(quantity, re.compile(rf"(?<![\w'’])(?:{names})(?!\w)")) for quantity, names in _NAMES]


def quantity_asked_for(names: str) -> Quantity:
    asked = UNNAMED
    for name in filter(None, names.split(" or ")):
        check_choice("asks_for", name, ASKED_FOR)
        asked |= ASKED_FOR[name]
    return asked


def quantity_named(name: str, exactly: bool = False) -> Quantity:
    """What a standardised `name` stands for. Unless it must match `exactly`, it may have other words.

    >>> [quantity_named(name).name for name in ("Pearson's X^2(2, N = 90)", "upper limit of the OR", "b")]
    ['CHI_SQUARE', 'UPPER_LIMIT', None]
    """
    name = re.sub(r"(?i)\b(ln|log)\((or|θ)\)", r"\1 \2", name)
    without_arguments = re.sub(r"\(.*\)|[\d.]+ ?%|[{}^]", "", name)
    words = without_arguments.replace("_", " ").casefold().strip()
    for quantity, pattern in _PATTERNS:
        if pattern.fullmatch(words) if exactly else pattern.search(words):
            return quantity
    return UNNAMED
