"""Properties built in code. A condition is a formula over integer constants, which are known by their names.

    from ctlfo.temporal import AF, AG, forall, implies
    forall(i, AG(implies(request == i, AF(ack == i))))

`~`, `&` and `|` are not, and, or.
"""
from __future__ import annotations

from typing import Callable, Union

from .smt.expressions import ArithRef, BoolRef, as_sort
from .smt.sorts import BOOL
from .smt.translation import Translation
from .smt.traversal import parts_of

Part = Union["Property", BoolRef, bool, str]


class Property:
    """Its string is the property as the command takes it."""

    def __init__(self, part: Part) -> None:
        self._text = str(part) if isinstance(part, (Property, str)) else _condition_text(as_sort(part, BOOL))

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"Property({self._text!r})"

    def __invert__(self) -> Property:
        return Property(f"!({self})")

    def __and__(self, other: Part) -> Property:
        return _infix(self, "&&", other)

    def __rand__(self, other: Part) -> Property:
        return _infix(other, "&&", self)

    def __or__(self, other: Part) -> Property:
        return _infix(self, "||", other)

    def __ror__(self, other: Part) -> Property:
        return _infix(other, "||", self)


def _condition_text(condition: BoolRef) -> str:
    translation = Translation()
    for part in parts_of(condition):
        if part.op == "apply" and not part.operands:
            translation.constant(part.payload, part.payload.name())
    return translation.workspace.condition_as_text(translation.term(condition))


def _infix(left: Part, sign: str, right: Part) -> Property:
    return Property(f"({Property(left)}) {sign} ({Property(right)})")


def _prefix(name: str) -> Callable[[Part], Property]:
    return lambda operand: Property(f"{name}({Property(operand)})")


def _on_paths(paths: str, sign: str) -> Callable[[Part, Part], Property]:
    return lambda left, right: Property(f"{paths}[{_infix(left, sign, right)}]")


def _of_path(sign: str) -> Callable[[Part, Part], Property]:
    return lambda left, right: _infix(left, sign, right)


AX, EX, AF, EF, AG, EG = map(_prefix, ("AX", "EX", "AF", "EF", "AG", "EG"))
AU, EU, AW, EW = _on_paths("A", "U"), _on_paths("E", "U"), _on_paths("A", "W"), _on_paths("E", "W")
A, E, X, F, G = map(_prefix, "AEXFG")
U, W, R = map(_of_path, "UWR")
terminated = Property("terminated")


def at(location: str) -> Property:
    return Property(f"at({location})")


def implies(premise: Part, conclusion: Part) -> Property:
    return _infix(premise, "->", conclusion)


def forall(variable: ArithRef | str, body: Part) -> Property:
    return Property(f"(forall {variable}. {Property(body)})")


def exists(variable: ArithRef | str, body: Part) -> Property:
    return Property(f"(exists {variable}. {Property(body)})")
