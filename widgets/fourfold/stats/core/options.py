"""Checks on the options that many functions share."""

from collections.abc import Collection
from numbers import Integral, Real
from typing import Any, Literal, get_args

Alternative = Literal["two-sided", "less", "greater"]
ALTERNATIVES = get_args(Alternative)


def check_choice(name: str, value: object, choices: Collection[str]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}.")


def check_alternative(alternative: str) -> None:
    check_choice("alternative", alternative, ALTERNATIVES)


def check_between(name: str, value: Any, low: float = 0, high: float = 1) -> None:
    if not isinstance(value, Real) or not low < float(value) < high:
        raise ValueError(f"{name} must be a number strictly between {low} and {high}, not {value!r}.")


def check_probability(name: str, value: Any) -> None:
    if not isinstance(value, Real) or not 0 <= float(value) <= 1:
        raise ValueError(f"{name} must be a probability from 0 to 1, not {value!r}.")


def check_integer(name: str, value: Any, limit: int, least: int = 1) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise ValueError(f"{name} must be a whole number of at least {least}, not {value!r}.")
    if int(value) > limit:
        raise ValueError(f"{name} = {int(value):,} is above the limit of {limit:,} for this calculation.")
