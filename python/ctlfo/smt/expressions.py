"""Expressions, kept as they were written. They are immutable, and belong to no solver.

An expression has an operator, `op`, which is SMT-LIB's name for it or one of these:

    "value"             `payload` is a bool, an int, a Fraction, or the number of an element of a declared sort
    "apply"             `payload` is a FuncDeclRef; without operands it is a constant
    "const"             the array that has its operand everywhere
    "forall", "exists"  `payload` has the bound variables, and the operand is the body
"""
from __future__ import annotations

from fractions import Fraction
from typing import Any, Callable, Sequence, Union, cast

from ..errors import UsageError
from . import printing
from .sorts import BOOL, INT, REAL, ArithSortRef, ArraySortRef, SortRef
from .traversal import post_order

Operand = Union["ExprRef", bool, int, float, Fraction]


class FuncDeclRef:
    """A function or constant of which nothing is known, or with `op` an operator. Equal parts make equal objects."""

    __slots__ = ("_name", "sorts", "op", "binder_height", "key")

    def __init__(self, name: str, sorts: tuple[SortRef, ...], op: str = "apply", binder_height: int = 0) -> None:
        self._name = name
        self.sorts = sorts  # of the parameters, and then of the result
        self.op = op
        self.binder_height = binder_height  # of a bound variable: how deeply quantifiers nest from its own on
        self.key = (name, sorts, op, binder_height)

    def name(self) -> str:
        return self._name

    def arity(self) -> int:
        return len(self.sorts) - 1

    def domain(self, position: int) -> SortRef:
        return self.sorts[:-1][position]

    def range(self) -> SortRef:
        return self.sorts[-1]

    def __call__(self, *arguments: Any) -> Any:
        given = flattened(arguments)
        if len(given) != self.arity():
            raise UsageError(f"{self._name} takes {self.arity()} arguments, not {len(given)}")
        operands = tuple(as_sort(argument, sort) for argument, sort in zip(given, self.sorts))
        return make(self.op, operands, self.sorts[-1], self if self.op == "apply" else None)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FuncDeclRef) and self.key == other.key

    eq = __eq__

    def __hash__(self) -> int:
        return hash(self.key)

    def __repr__(self) -> str:
        return self._name


class ExprRef:
    __slots__ = ("op", "operands", "sort_", "payload", "_hash")
    _hash: int

    def __init__(self, op: str, operands: tuple[ExprRef, ...], sort: SortRef, payload: Any = None) -> None:
        self.op = op
        self.operands = operands
        self.sort_ = sort
        self.payload = payload

    def sort(self) -> Any:
        return self.sort_

    def decl(self) -> FuncDeclRef:
        if self.op == "apply":
            return cast(FuncDeclRef, self.payload)
        name = {"ite": "if"}.get(self.op, self.op)
        return FuncDeclRef(name, (*(operand.sort_ for operand in self.operands), self.sort_), self.op)

    def children(self) -> list[Any]:
        return list(self.operands)

    def num_args(self) -> int:
        return len(self.operands)

    def arg(self, position: int) -> Any:
        return self.operands[position]

    def sexpr(self) -> str:
        return printing.as_smtlib(self)

    def with_operands(self, operands: Sequence[ExprRef]) -> ExprRef:
        """The same operator on other operands of the same sorts."""
        if all(new is old for new, old in zip(operands, self.operands)):
            return self
        return type(self)(self.op, tuple(operands), self.sort_, self.payload)

    def eq(self, other: ExprRef) -> bool:
        """Whether both are written alike."""
        pending = [(self, other)]
        compared: set[tuple[int, int]] = set()
        while pending:
            left, right = pending.pop()
            if left is right or (id(left), id(right)) in compared:
                continue
            compared.add((id(left), id(right)))
            if left._head() != right._head():
                return False
            pending.extend(zip(left.operands, right.operands))
        return True

    def _head(self) -> tuple[object, ...]:
        payload = [each.payload for each in self.payload] if isinstance(self, QuantifierRef) else [self.payload]
        # As text, since Python gives -1 and -2 one hash.
        return (self.op, self.sort_, len(self.operands), *(hex_of(each) for each in payload))

    def __hash__(self) -> int:
        for node in post_order(self, is_done=lambda each: hasattr(each, "_hash")):
            node._hash = hash((node._head(), *(operand._hash for operand in node.operands)))
        return self._hash

    get_id = hash = __hash__

    def __eq__(self, other: Any) -> BoolRef:  # type: ignore[override]
        if other is None:
            return False  # type: ignore[return-value]
        return BoolRef("=", alike(self, other), BOOL)

    def __ne__(self, other: Any) -> BoolRef:  # type: ignore[override]
        if other is None:
            return True  # type: ignore[return-value]
        return BoolRef("distinct", alike(self, other), BOOL)

    def __bool__(self) -> bool:
        if self.op == "value" and self.sort_ is BOOL:
            return bool(self.payload)
        if self.op == "=":
            return self.operands[0].eq(self.operands[1])
        raise UsageError("a symbolic expression has no truth value in Python: use And, Or, Not and If")

    def __repr__(self) -> str:
        return printing.as_python(self)

    def __deepcopy__(self, memo: object) -> ExprRef:
        return self


def hex_of(payload: object) -> object:
    if isinstance(payload, (int, Fraction)):
        return (hex(payload.numerator), hex(payload.denominator))
    return payload


def _arithmetic(op: str, is_reflected: bool = False) -> Callable[[ExprRef, Operand], ArithRef]:
    def apply(self: ExprRef, other: Operand) -> ArithRef:
        if not isinstance(other, OPERAND_TYPES):
            return NotImplemented
        operands = numbers_alike(self, other)
        sort = operands[0].sort_
        if op == "mod" and sort is not INT:
            raise UsageError("% takes integers")
        name = "div" if op == "/" and sort is INT else op
        return ArithRef(name, operands[::-1] if is_reflected else operands, sort)
    return apply


def _comparison(op: str) -> Callable[[ExprRef, Operand], BoolRef]:
    def apply(self: ExprRef, other: Operand) -> BoolRef:
        return BoolRef(op, numbers_alike(self, other), BOOL)
    return apply


def _connective(op: str) -> Callable[[ExprRef, Operand], BoolRef]:
    def apply(self: ExprRef, other: Operand) -> BoolRef:
        return BoolRef(op, (self, as_sort(other, BOOL)), BOOL) if isinstance(other, OPERAND_TYPES) else NotImplemented
    return apply


class BoolRef(ExprRef):
    """A formula. In a sum or a product it counts as 1 or 0."""

    __slots__ = ()
    __add__, __radd__ = _arithmetic("+"), _arithmetic("+", is_reflected=True)
    __mul__, __rmul__ = _arithmetic("*"), _arithmetic("*", is_reflected=True)
    __and__, __or__, __xor__ = _connective("and"), _connective("or"), _connective("xor")

    def __invert__(self) -> BoolRef:
        return BoolRef("not", (self,), BOOL)


class QuantifierRef(BoolRef):
    __slots__ = ()

    def is_forall(self) -> bool:
        return self.op == "forall"

    def is_exists(self) -> bool:
        return self.op == "exists"

    def body(self) -> BoolRef:
        return cast(BoolRef, self.operands[0])

    def num_vars(self) -> int:
        return len(self.payload)

    def var_name(self, position: int) -> str:
        return str(self.payload[position])

    def var_sort(self, position: int) -> SortRef:
        return cast(SortRef, self.payload[position].sort_)


class ArithRef(ExprRef):
    """An integer or a real. On integers `/` and `%` are SMT-LIB's: the remainder is never negative."""

    __slots__ = ()
    __add__, __radd__ = _arithmetic("+"), _arithmetic("+", is_reflected=True)
    __sub__, __rsub__ = _arithmetic("-"), _arithmetic("-", is_reflected=True)
    __mul__, __rmul__ = _arithmetic("*"), _arithmetic("*", is_reflected=True)
    __truediv__, __rtruediv__ = _arithmetic("/"), _arithmetic("/", is_reflected=True)
    __mod__, __rmod__ = _arithmetic("mod"), _arithmetic("mod", is_reflected=True)
    __lt__, __le__, __gt__, __ge__ = _comparison("<"), _comparison("<="), _comparison(">"), _comparison(">=")

    def is_int(self) -> bool:
        return self.sort_ is INT

    def is_real(self) -> bool:
        return self.sort_ is REAL

    def __neg__(self) -> ArithRef:
        return ArithRef("-", (self,), self.sort_)

    def __pos__(self) -> ArithRef:
        return self

    def __abs__(self) -> ArithRef:
        return ArithRef("ite", (self > 0, self, -self), self.sort_)

    def __pow__(self, exponent: Operand) -> ArithRef:
        power = as_expression(exponent)
        if not isinstance(power, (IntNumRef, RatNumRef)) or power.payload not in range(1, 1001):
            raise UsageError("an exponent must be a whole number from 1 to 1000")
        return ArithRef("^", (self, as_sort(power, self.sort_)), self.sort_)


class IntNumRef(ArithRef):
    __slots__ = ()

    def as_long(self) -> int:
        return int(self.payload)

    py_value = as_long

    def as_string(self) -> str:
        return str(self.payload)


class RatNumRef(ArithRef):
    __slots__ = ()

    def as_fraction(self) -> Fraction:
        return Fraction(self.payload)

    py_value = as_fraction

    def numerator(self) -> IntNumRef:
        return IntNumRef("value", (), INT, self.payload.numerator)

    def denominator(self) -> IntNumRef:
        return IntNumRef("value", (), INT, self.payload.denominator)

    def numerator_as_long(self) -> int:
        return int(self.payload.numerator)

    def denominator_as_long(self) -> int:
        return int(self.payload.denominator)

    def is_int_value(self) -> bool:
        return self.denominator_as_long() == 1

    def as_long(self) -> int:
        if not self.is_int_value():
            raise UsageError(f"{self} is not a whole number")
        return self.numerator_as_long()

    def as_string(self) -> str:
        return str(self.payload)

    def as_decimal(self, precision: int) -> str:
        """Cut off after that many digits, and then marked with `?`."""
        scaled, rest = divmod(abs(self.payload) * 10**precision, 1)
        whole, fraction = divmod(scaled, 10**precision)
        digits = str(fraction).rjust(precision, "0")[:precision]
        digits = digits + "?" if rest else digits.rstrip("0")
        return ("-" if self.payload < 0 else "") + str(whole) + ("." + digits if digits else "")


class ArrayRef(ExprRef):
    __slots__ = ()
    sort_: ArraySortRef

    def domain(self) -> SortRef:
        return self.sort_.domain()

    def range(self) -> SortRef:
        return self.sort_.range()

    def __getitem__(self, index: Operand) -> Any:
        return make("select", (self, as_sort(index, self.domain())), self.range())

    __iter__ = None  # Python would otherwise count through the indices for ever


OPERAND_TYPES = (ExprRef, int, float, Fraction)
TRUE = BoolRef("value", (), BOOL, True)
FALSE = BoolRef("value", (), BOOL, False)


def make(op: str, operands: tuple[ExprRef, ...], sort: SortRef, payload: object = None) -> Any:
    """An expression of the class that its sort calls for."""
    if sort is INT or sort is REAL:
        return ArithRef(op, operands, sort, payload)
    if sort is BOOL:
        return BoolRef(op, operands, sort, payload)
    return (ArrayRef if isinstance(sort, ArraySortRef) else ExprRef)(op, operands, sort, payload)


def value_of(payload: Any, sort: SortRef) -> Any:
    if sort is INT:
        return IntNumRef("value", (), INT, int(payload))
    if sort is REAL:
        return RatNumRef("value", (), REAL, Fraction(payload))
    if sort is BOOL:
        return TRUE if payload else FALSE
    return ExprRef("value", (), sort, payload)


def as_expression(operand: object) -> ExprRef:
    if isinstance(operand, ExprRef):
        return operand
    if isinstance(operand, bool):
        return TRUE if operand else FALSE
    if isinstance(operand, int):
        return IntNumRef("value", (), INT, int(operand))
    if isinstance(operand, (float, Fraction)):
        return RatNumRef("value", (), REAL, as_fraction(operand))
    raise UsageError(f"expected an expression, a number or a truth value, not {operand!r}")


def as_fraction(number: object) -> Fraction:
    """A float counts as what it prints as, so 0.1 is one tenth."""
    try:
        return Fraction(number) if isinstance(number, (int, Fraction)) else Fraction(str(number))
    except (ValueError, ZeroDivisionError):
        raise UsageError(f"{number!r} is not a number") from None


def as_sort(operand: object, sort: SortRef) -> Any:
    """An integer may stand for a real, and a formula for a number."""
    expression = as_expression(operand)
    if expression.sort_ is sort:
        return expression
    if expression.sort_ is INT and sort is REAL:
        is_number = expression.op == "value"
        return value_of(expression.payload, REAL) if is_number else ArithRef("to_real", (expression,), REAL)
    if expression.sort_ is BOOL and isinstance(sort, ArithSortRef):
        return ArithRef("ite", (expression, value_of(1, sort), value_of(0, sort)), sort)
    raise UsageError(f"expected an expression of sort {sort}, not {expression} of sort {expression.sort_}")


def alike(*operands: object) -> tuple[ExprRef, ...]:
    """The operands, in the one sort that all of them fit."""
    expressions = tuple(map(as_expression, operands))
    sorts = {expression.sort_ for expression in expressions}
    if len(sorts) <= 1:
        return expressions
    common = next((sort for sort in (REAL, INT) if sort in sorts), expressions[0].sort_)
    return tuple(as_sort(expression, common) for expression in expressions)


def numbers_alike(left: ExprRef, right: object) -> tuple[ExprRef, ExprRef]:
    if left.sort_ is INT and type(right) is int:
        return left, IntNumRef("value", (), INT, right)
    other = as_expression(right)
    sort = REAL if left.sort_ is REAL or other.sort_ is REAL else INT
    if left.sort_ is other.sort_ is sort:
        return left, other
    return as_sort(left, sort), as_sort(other, sort)


def flattened(arguments: Sequence[Any]) -> Sequence[Any]:
    """Operands may be given one by one, or in lists, or by a generator."""
    for argument in arguments:
        if not isinstance(argument, OPERAND_TYPES):
            break
    else:
        return arguments
    operands: list[Any] = []
    for argument in arguments:
        is_collection = not isinstance(argument, (*OPERAND_TYPES, str)) and hasattr(argument, "__iter__")
        operands.extend(flattened(list(argument)) if is_collection else [argument])
    return operands
