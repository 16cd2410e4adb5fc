"""What kind of expression something is. Each of these takes any object."""
from __future__ import annotations

from typing import Callable

from .expressions import (ArithRef, ArrayRef, BoolRef, ExprRef, FuncDeclRef, IntNumRef, QuantifierRef, RatNumRef)
from .sorts import SortRef

Recogniser = Callable[[object], bool]


def _of_class(kind: type) -> Recogniser:
    return lambda candidate: isinstance(candidate, kind)


def _with_operator(op: str) -> Recogniser:
    return lambda candidate: isinstance(candidate, ExprRef) and candidate.op == op


is_expr, is_sort, is_func_decl = _of_class(ExprRef), _of_class(SortRef), _of_class(FuncDeclRef)
is_bool, is_arith, is_array = _of_class(BoolRef), _of_class(ArithRef), _of_class(ArrayRef)
is_int_value, is_rational_value, is_quantifier = _of_class(IntNumRef), _of_class(RatNumRef), _of_class(QuantifierRef)
is_and, is_or, is_not, is_implies = map(_with_operator, ("and", "or", "not", "=>"))
is_eq, is_distinct, is_lt, is_le, is_gt, is_ge = map(_with_operator, ("=", "distinct", "<", "<=", ">", ">="))
is_add, is_mul, is_div, is_idiv, is_mod = map(_with_operator, ("+", "*", "/", "div", "mod"))
is_select, is_store, is_K = map(_with_operator, ("select", "store", "const"))


def is_sub(candidate: object) -> bool:
    return isinstance(candidate, ExprRef) and candidate.op == "-" and len(candidate.operands) > 1


def is_true(candidate: object) -> bool:
    return isinstance(candidate, BoolRef) and candidate.payload is True


def is_false(candidate: object) -> bool:
    return isinstance(candidate, BoolRef) and candidate.payload is False


def is_int(candidate: object) -> bool:
    return isinstance(candidate, ArithRef) and candidate.is_int()


def is_real(candidate: object) -> bool:
    return isinstance(candidate, ArithRef) and candidate.is_real()


def is_var(candidate: object) -> bool:
    """Whether it is a variable that a quantifier binds."""
    return isinstance(candidate, ExprRef) and candidate.op == "apply" and candidate.payload.binder_height > 0


def is_app(candidate: object) -> bool:
    return is_expr(candidate) and not is_quantifier(candidate) and not is_var(candidate)


def is_const(candidate: object) -> bool:
    return isinstance(candidate, ExprRef) and is_app(candidate) and not candidate.operands


def eq(left: ExprRef, right: ExprRef) -> bool:
    """Whether both are written alike."""
    return left.eq(right)
