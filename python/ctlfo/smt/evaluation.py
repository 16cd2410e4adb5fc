"""What operators make of values. The value of an array is a constant array with stores of values on top."""
from __future__ import annotations

import math
import operator
from fractions import Fraction
from typing import Any, Callable, Hashable

from .expressions import FALSE, TRUE, ExprRef, value_of
from .operators import K
from .sorts import ArraySortRef, SortRef


def _integer_quotient(dividend: int, divisor: int) -> int:
    return (dividend - dividend % abs(divisor)) // divisor


_MEANINGS: dict[str, Callable[..., Any]] = {
    "and": lambda *truths: all(truths), "or": lambda *truths: any(truths), "not": operator.not_, "xor": operator.ne,
    "=>": operator.le, "=": operator.eq, "distinct": lambda *values: len(set(values)) == len(values),
    "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge,
    "+": lambda *numbers: sum(numbers), "*": lambda *numbers: math.prod(numbers), "^": operator.pow,
    "-": lambda first, *others: first - sum(others) if others else -first,
    "/": operator.truediv, "div": _integer_quotient, "mod": lambda dividend, divisor: dividend % abs(divisor),
    "to_real": Fraction, "to_int": math.floor, "is_int": lambda number: number.denominator == 1,
}


def default_value(sort: SortRef) -> Any:
    return K(sort.domain(), default_value(sort.range())) if isinstance(sort, ArraySortRef) else value_of(0, sort)


def plain(expression: ExprRef) -> Hashable | None:
    """A Python object that is equal for equal values of one sort. None if the expression is no value."""
    if expression.op == "value":
        return expression.payload  # type: ignore[no-any-return]
    cells: dict[Hashable, Hashable] = {}
    while expression.op == "store":
        expression, index, element = expression.operands
        if plain(index) is None or plain(element) is None:
            return None
        cells.setdefault(plain(index), plain(element))
    default = plain(expression.operands[0]) if expression.op == "const" else None
    if default is None:
        return None
    return default, frozenset((index, element) for index, element in cells.items() if element != default)


def _selected(array: ExprRef, index: ExprRef) -> ExprRef:
    while array.op == "store":
        if plain(array.operands[1]) == plain(index):
            return array.operands[2]
        array = array.operands[0]
    return array.operands[0]


def evaluated(node: ExprRef) -> ExprRef:
    """The node's value, if the values among its operands fix it; otherwise the node. No divisor may be 0."""
    if node.op in ("store", "const"):
        return node
    values = [plain(operand) for operand in node.operands]
    if node.op == "ite":
        return node if values[0] is None else node.operands[1 if values[0] else 2]
    if node.op == "and" and False in values:
        return FALSE
    if node.op == "or" and True in values:
        return TRUE
    if None in values:
        return node
    if node.op == "select":
        return _selected(*node.operands)
    result: ExprRef = value_of(_MEANINGS[node.op](*values), node.sort_) if node.op in _MEANINGS else node
    return result
