"""Sorts: the types of expressions. There is one object for each, so `is` compares them."""
from __future__ import annotations

from ..errors import UsageError


class SortRef:
    def __init__(self, name: str) -> None:
        self._name = name

    def name(self) -> str:
        return self._name

    def sexpr(self) -> str:
        return symbol(self._name)

    def eq(self, other: SortRef) -> bool:
        return self is other

    def __repr__(self) -> str:
        return self._name

    def __deepcopy__(self, memo: object) -> SortRef:
        return self


class BoolSortRef(SortRef):
    pass


class ArithSortRef(SortRef):
    def is_int(self) -> bool:
        return self is INT

    def is_real(self) -> bool:
        return self is REAL


class ArraySortRef(SortRef):
    def __init__(self, index: SortRef, element: SortRef) -> None:
        super().__init__("Array")
        self._index = index
        self._element = element

    def domain(self) -> SortRef:
        return self._index

    def range(self) -> SortRef:
        return self._element

    def sexpr(self) -> str:
        return f"(Array {self._index.sexpr()} {self._element.sexpr()})"

    def __repr__(self) -> str:
        return f"Array({self._index}, {self._element})"


BOOL = BoolSortRef("Bool")
INT = ArithSortRef("Int")
REAL = ArithSortRef("Real")
_arrays: dict[tuple[SortRef, SortRef], ArraySortRef] = {}
_declared: dict[str, SortRef] = {}


def BoolSort(ctx: object = None) -> BoolSortRef:
    return BOOL


def IntSort(ctx: object = None) -> ArithSortRef:
    return INT


def RealSort(ctx: object = None) -> ArithSortRef:
    return REAL


def ArraySort(index: SortRef, element: SortRef) -> ArraySortRef:
    if require_sort(index) is BOOL:
        raise UsageError("an array with the index sort Bool is not supported")
    return _arrays.setdefault((index, element), ArraySortRef(index, require_sort(element)))


def DeclareSort(name: str, ctx: object = None) -> SortRef:
    """A sort of which nothing is known. The same name gives the same sort."""
    return _declared.setdefault(name, SortRef(name))


def is_declared(sort: SortRef) -> bool:
    return type(sort) is SortRef


def require_sort(sort: object) -> SortRef:
    if not isinstance(sort, SortRef):
        raise UsageError(f"expected a sort, not {sort!r}")
    return sort


def symbol(name: str) -> str:
    """The name as SMT-LIB writes it."""
    is_simple = name.isascii() and not name[:1].isdigit() and all(c.isalnum() or c in "~!@$%^&*_-+=<>.?/" for c in name)
    if name and is_simple:
        return name
    if "|" in name or "\\" in name:
        raise UsageError(f"SMT-LIB cannot write the name {name!r}")
    return f"|{name}|"
