"""Formulas made from others by the library."""
from __future__ import annotations

from typing import Any

from .expressions import BoolRef, ExprRef, Operand, QuantifierRef, as_expression, as_sort
from .operators import substitute
from .sorts import BOOL
from .symbols import FreshBool
from .translation import Translation
from .traversal import fold, parts_of


def _with_numbers_first(node: ExprRef, operands: list[ExprRef]) -> ExprRef:
    if node.op == "+":
        operands.sort(key=lambda operand: operand.op != "value")
    return node.with_operands(operands)


def simplify(expression: Operand, *options: object, **named_options: object) -> Any:
    """An equivalent expression in the library's normal form. Quantified parts stay as they are."""
    original = as_expression(expression)
    stand_ins = [(part, FreshBool()) for part in parts_of(original) if isinstance(part, QuantifierRef)]
    translation = Translation()
    normal = translation.expression(translation.term(substitute(original, stand_ins)), original.sort_)
    return substitute(fold(normal, _with_numbers_first), [(name, part) for part, name in stand_ins])


def eliminate_quantifiers(formula: Operand) -> BoolRef:
    """An equivalent formula without quantifiers, for linear arithmetic."""
    translation = Translation()
    term = translation.workspace.eliminate_quantifiers(translation.term(as_sort(formula, BOOL)))
    result: BoolRef = translation.expression(term, BOOL)
    return result


def interpolate(first: Operand, second: Operand) -> BoolRef | None:
    """A formula over the shared constants that `first` implies and `second` contradicts. None if both can hold."""
    translation = Translation()
    term = translation.workspace.interpolate(*(translation.term(as_sort(each, BOOL)) for each in (first, second)))
    return None if term is None else translation.expression(term, BOOL)
