"""The value of what a student typed: a literal, plain arithmetic, or a name for one of those."""

import ast
import math
import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from fourfold.exercises.judging.answers import MOST_ITEMS

OPERATORS: dict[type, Callable[..., Any]] = {
    ast.UAdd: operator.pos,
    ast.USub: operator.neg,
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: math.pow,  # Unlike **, it cannot be made to work out a number of a billion digits.
}
# Calls that only wrap a table.
WRAPPERS = {"array", "Table", "DataFrame"}
LARGEST = 1e30


@dataclass(frozen=True)
class Typed:
    value: Any


class _NotTypedError(Exception):
    pass


def typed_value(node: ast.expr, names: Mapping[str, Any]) -> Typed | None:
    """None if only running the code could give the value."""
    try:
        return Typed(_value_of(node, names))
    except _NotTypedError:
        return None


def _value_of(node: ast.expr, names: Mapping[str, Any]) -> Any:
    match node:
        case ast.Constant(value) if not (isinstance(value, int) and value > LARGEST):
            return value
        case ast.Name(name) if name in names:
            return names[name]
        case ast.List(items) | ast.Tuple(items) if len(items) <= MOST_ITEMS:
            return [_value_of(item, names) for item in items]
        case ast.UnaryOp(sign, operand) if type(sign) in OPERATORS:
            return _arithmetic(OPERATORS[type(sign)], _value_of(operand, names))
        case ast.BinOp(left, sign, right) if type(sign) in OPERATORS:
            return _arithmetic(OPERATORS[type(sign)], _value_of(left, names), _value_of(right, names))
        case ast.Call(args=[table], keywords=[]) if called(node) in WRAPPERS:
            return _value_of(table, names)
    raise _NotTypedError


def called(call: ast.Call) -> str:
    """The last part of the function's name."""
    match call.func:
        case ast.Name(name) | ast.Attribute(attr=name):
            return name
    return ""


def _arithmetic(operation: Callable[..., Any], *numbers: Any) -> Any:
    if not all(isinstance(number, int | float) and abs(number) < LARGEST for number in numbers):
        raise _NotTypedError
    try:
        return operation(*numbers)
    except (ArithmeticError, ValueError) as error:
        raise _NotTypedError from error
