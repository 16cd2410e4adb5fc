"""The leaves of expressions: constants, functions and values. `ctx` is accepted, and not needed."""
from __future__ import annotations

import itertools
from fractions import Fraction
from typing import Any, Iterable

from ..errors import UsageError
from .expressions import (FALSE, TRUE, ArithRef, ArrayRef, BoolRef, FuncDeclRef, IntNumRef, RatNumRef, as_fraction,
                          flattened, make)
from .sorts import BOOL, INT, REAL, ArraySort, SortRef, require_sort

_fresh_numbers = itertools.count()


def _names(names: str | Iterable[str]) -> Iterable[str]:
    return names.split() if isinstance(names, str) else names


def Const(name: str | int, sort: SortRef) -> Any:
    """A constant whose value a solver chooses. The same name and sort give the same constant."""
    return make("apply", (), require_sort(sort), FuncDeclRef(str(name), (sort,)))


def Consts(names: str | Iterable[str], sort: SortRef) -> list[Any]:
    return [Const(name, sort) for name in _names(names)]


def FreshConst(sort: SortRef, prefix: str = "c") -> Any:
    return Const(f"{prefix}!{next(_fresh_numbers)}", sort)


def Function(name: str, *sorts: Any) -> FuncDeclRef:
    """A function of which nothing is known. The last sort is that of its result."""
    signature = tuple(map(require_sort, flattened(sorts)))
    if not signature:
        raise UsageError("a function needs the sort of its result")
    return FuncDeclRef(str(name), signature)


def FreshFunction(*sorts: Any) -> FuncDeclRef:
    return Function(f"f!{next(_fresh_numbers)}", *sorts)


def Array(name: str, index: SortRef, element: SortRef) -> ArrayRef:
    sort = ArraySort(index, element)
    return ArrayRef("apply", (), sort, FuncDeclRef(str(name), (sort,)))


def Bool(name: str | int, ctx: object = None) -> BoolRef:
    return BoolRef("apply", (), BOOL, FuncDeclRef(str(name), (BOOL,)))


def Int(name: str | int, ctx: object = None) -> ArithRef:
    return ArithRef("apply", (), INT, FuncDeclRef(str(name), (INT,)))


def Real(name: str | int, ctx: object = None) -> ArithRef:
    return ArithRef("apply", (), REAL, FuncDeclRef(str(name), (REAL,)))


def Bools(names: str | Iterable[str], ctx: object = None) -> list[BoolRef]:
    return [Bool(name) for name in _names(names)]


def Ints(names: str | Iterable[str], ctx: object = None) -> list[ArithRef]:
    return [Int(name) for name in _names(names)]


def Reals(names: str | Iterable[str], ctx: object = None) -> list[ArithRef]:
    return [Real(name) for name in _names(names)]


def BoolVector(prefix: str, size: int, ctx: object = None) -> list[BoolRef]:
    return Bools(f"{prefix}__{i}" for i in range(size))


def IntVector(prefix: str, size: int, ctx: object = None) -> list[ArithRef]:
    return Ints(f"{prefix}__{i}" for i in range(size))


def RealVector(prefix: str, size: int, ctx: object = None) -> list[ArithRef]:
    return Reals(f"{prefix}__{i}" for i in range(size))


def FreshBool(prefix: str = "b", ctx: object = None) -> BoolRef:
    return Bool(f"{prefix}!{next(_fresh_numbers)}")


def FreshInt(prefix: str = "x", ctx: object = None) -> ArithRef:
    return Int(f"{prefix}!{next(_fresh_numbers)}")


def FreshReal(prefix: str = "b", ctx: object = None) -> ArithRef:
    return Real(f"{prefix}!{next(_fresh_numbers)}")


def BoolVal(value: object, ctx: object = None) -> BoolRef:
    return TRUE if value else FALSE


def IntVal(value: int | float | str, ctx: object = None) -> IntNumRef:
    return IntNumRef("value", (), INT, int(as_fraction(value)))


def RealVal(value: int | float | Fraction | str, ctx: object = None) -> RatNumRef:
    """From a number, or from text such as "1.5" or "3/7"."""
    return RatNumRef("value", (), REAL, as_fraction(value))


def RatVal(numerator: int | str, denominator: int | str, ctx: object = None) -> RatNumRef:
    return RealVal(f"{numerator}/{denominator}")


Q = RatVal
