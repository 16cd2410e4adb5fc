"""Walks over expressions. Nothing here recurses, so an expression may be as deep as memory allows."""
from __future__ import annotations

from typing import TYPE_CHECKING, Callable, Iterator, TypeVar

if TYPE_CHECKING:
    from .expressions import ExprRef

Folded = TypeVar("Folded")


def post_order(root: ExprRef, is_done: Callable[[ExprRef], bool]) -> Iterator[ExprRef]:
    """The parts that are not done, each after its operands. A part must be done once the caller has had it."""
    pending = [(root, False)]
    while pending:
        node, has_been_opened = pending.pop()
        if has_been_opened:
            yield node
        elif not is_done(node):
            pending.append((node, True))
            pending.extend((operand, False) for operand in reversed(node.operands))


def fold(root: ExprRef, combine: Callable[[ExprRef, list[Folded]], Folded]) -> Folded:
    """Computes a result for each part from those for its operands. A shared part is computed once."""
    results: dict[int, Folded] = {}
    for node in post_order(root, lambda each: id(each) in results):
        results[id(node)] = combine(node, [results[id(operand)] for operand in node.operands])
    return results[id(root)]


def parts_of(root: ExprRef) -> list[ExprRef]:
    parts: dict[int, ExprRef] = {}
    for node in post_order(root, lambda each: id(each) in parts):
        parts[id(node)] = node
    return list(parts.values())
