"""The operators that Python has no sign for. Those with many operands also take them in a list."""
from __future__ import annotations

from typing import Any, Sequence

from ..errors import UsageError
from .expressions import (TRUE, ArithRef, ArrayRef, BoolRef, ExprRef, FuncDeclRef, Operand, QuantifierRef, alike,
                          as_expression, as_sort, flattened, make, value_of)
from .sorts import BOOL, INT, REAL, ArraySort, SortRef
from .traversal import fold, parts_of


def formulas(operands: Sequence[Any]) -> tuple[BoolRef, ...]:
    return tuple([each if isinstance(each, BoolRef) else as_sort(each, BOOL) for each in flattened(operands)])


def And(*operands: Any) -> BoolRef:
    return BoolRef("and", formulas(operands), BOOL)


def Or(*operands: Any) -> BoolRef:
    return BoolRef("or", formulas(operands), BOOL)


def Not(operand: Operand, ctx: object = None) -> BoolRef:
    return BoolRef("not", (as_sort(operand, BOOL),), BOOL)


def Implies(premise: Operand, conclusion: Operand, ctx: object = None) -> BoolRef:
    return BoolRef("=>", (as_sort(premise, BOOL), as_sort(conclusion, BOOL)), BOOL)


def Xor(left: Operand, right: Operand, ctx: object = None) -> BoolRef:
    return BoolRef("xor", (as_sort(left, BOOL), as_sort(right, BOOL)), BOOL)


def If(condition: Operand, then: Operand, otherwise: Operand, ctx: object = None) -> Any:
    cases = alike(then, otherwise)
    return make("ite", (as_sort(condition, BOOL), *cases), cases[0].sort_)


def Distinct(*operands: Any) -> BoolRef:
    expressions = alike(*flattened(operands))
    return BoolRef("distinct", expressions, BOOL) if len(expressions) > 1 else TRUE


def _combined(op: str, operands: Sequence[Any]) -> ArithRef:
    expressions = alike(*operands)
    sort = REAL if expressions[0].sort_ is REAL else INT
    numbers: tuple[ArithRef, ...] = tuple(as_sort(expression, sort) for expression in expressions)
    return ArithRef(op, numbers, sort) if len(numbers) > 1 else numbers[0]


def Sum(*operands: Any) -> Any:
    """Of Python's numbers alone, the sum is one of them."""
    given = flattened(operands)
    return _combined("+", given) if any(isinstance(each, ExprRef) for each in given) else sum(given)


def Product(*operands: Any) -> ArithRef:
    return _combined("*", flattened(operands) or [1])


def Abs(operand: Operand) -> ArithRef:
    return abs(_combined("+", [operand]))


def ToReal(operand: Operand) -> ArithRef:
    return ArithRef("to_real", (as_sort(operand, INT),), REAL)


def ToInt(operand: Operand) -> ArithRef:
    """Rounds down."""
    return ArithRef("to_int", (as_sort(operand, REAL),), INT)


def IsInt(operand: Operand) -> BoolRef:
    return BoolRef("is_int", (as_sort(operand, REAL),), BOOL)


def _array(operand: object) -> ArrayRef:
    if not isinstance(operand, ArrayRef):
        raise UsageError(f"expected an array, not {operand!r}")
    return operand


def Select(array: ArrayRef, index: Operand) -> Any:
    return _array(array)[index]


def Store(array: ArrayRef, index: Operand, element: Operand) -> ArrayRef:
    sort = _array(array).sort_
    return ArrayRef("store", (array, as_sort(index, sort.domain()), as_sort(element, sort.range())), sort)


Update = Store


def K(index: SortRef, element: Operand) -> ArrayRef:
    """The array that has the element everywhere."""
    content = as_expression(element)
    return ArrayRef("const", (content,), ArraySort(index, content.sort_))


def _weighted_count(pairs: Sequence[tuple[Operand, int]]) -> ArithRef:
    return _combined("+", [If(formula, weight, 0) for formula, weight in pairs] or [value_of(0, INT)])


def PbLe(pairs: Sequence[tuple[Operand, int]], bound: int) -> BoolRef:
    """The weights of the formulas that hold add up to at most the bound."""
    return _weighted_count(pairs) <= bound


def PbGe(pairs: Sequence[tuple[Operand, int]], bound: int) -> BoolRef:
    return _weighted_count(pairs) >= bound


def PbEq(pairs: Sequence[tuple[Operand, int]], total: int, ctx: object = None) -> BoolRef:
    return _weighted_count(pairs) == total


def AtMost(*formulas_then_bound: Any) -> BoolRef:
    *counted, bound = flattened(formulas_then_bound)
    return PbLe([(formula, 1) for formula in counted], bound)


def AtLeast(*formulas_then_bound: Any) -> BoolRef:
    *counted, bound = flattened(formulas_then_bound)
    return PbGe([(formula, 1) for formula in counted], bound)


def substitute(expression: ExprRef, *pairs: Any) -> Any:
    """Replaces the first expression of each pair by the second, all at once."""
    if len(pairs) == 1 and not (len(pairs[0]) == 2 and isinstance(pairs[0][0], ExprRef)):
        pairs = tuple(pairs[0])
    if not all(len(pair) == 2 and isinstance(pair[0], ExprRef) for pair in pairs):
        raise UsageError("a substitution is a pair of expressions")
    replacements: dict[ExprRef, ExprRef] = {old: as_sort(new, old.sort_) for old, new in pairs}
    # The dictionary compares with ==, which takes one sort.
    sorts = {old.sort_ for old in replacements}

    def replaced(node: ExprRef, operands: list[ExprRef]) -> ExprRef:
        new = replacements.get(node) if node.sort_ in sorts else None
        return node.with_operands(operands) if new is None else new

    return fold(as_expression(expression), replaced)


def _quantifier(op: str, variables: Any, body: Operand) -> BoolRef:
    """The constants become variables of their own, so that no substitution can capture or replace them."""
    constants = flattened([variables])
    formula: BoolRef = as_sort(body, BOOL)
    if not all(isinstance(each, ExprRef) and each.op == "apply" and not each.operands for each in constants):
        raise UsageError("only constants can be quantified")
    if not constants:
        return formula
    inner = (part.payload[0].payload.binder_height for part in parts_of(formula) if isinstance(part, QuantifierRef))
    height = 1 + max(inner, default=0)
    bound = tuple(FuncDeclRef(each.payload.name(), (each.sort_,), binder_height=height)() for each in constants)
    return QuantifierRef(op, (substitute(formula, list(zip(constants, bound))),), BOOL, bound)


def ForAll(variables: Any, body: Operand, *hints: object, **named_hints: object) -> BoolRef:
    """Patterns and weights are accepted, and not needed."""
    return _quantifier("forall", variables, body)


def Exists(variables: Any, body: Operand, *hints: object, **named_hints: object) -> BoolRef:
    return _quantifier("exists", variables, body)
