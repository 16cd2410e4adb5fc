"""Reads SMT-LIB: the terms that the library writes, and the declarations and assertions of a script."""
from __future__ import annotations

import functools
import operator
import os
import re
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any, Callable, Generator, Mapping

from ..errors import InputError, UsageError
from .expressions import FALSE, TRUE, BoolRef, ExprRef, FuncDeclRef, alike, as_sort, numbers_alike, value_of
from .operators import (Abs, And, Distinct, Exists, ForAll, If, Implies, IsInt, K, Not, Or, Product, Select, Store,
                        Sum, ToInt, Xor, substitute)
from .sorts import BOOL, INT, REAL, ArraySort, ArraySortRef, DeclareSort, SortRef
from .symbols import FreshConst, Function

_TOKEN = re.compile(r'\s+|;.*|(?P<word>[()]|\|[^|]*\||"(?:[^"]|"")*"|[^\s()|";]+)|(?P<stray>.)')
_WITHOUT_EFFECT = {"set-logic", "set-info", "set-option", "check-sat", "get-model", "get-value", "get-info",
                   "get-unsat-core", "echo", "exit"}


def _comparison(op: str) -> Callable[..., Any]:
    def chained(first: ExprRef, second: ExprRef, *others: ExprRef) -> BoolRef:
        pairs = zip((first, second, *others), (second, *others))
        links = [BoolRef(op, alike(*pair) if op == "=" else numbers_alike(*pair), BOOL) for pair in pairs]
        return And(links) if others else links[0]
    return chained


def _quotient(*operands: Any) -> Any:
    reals = [as_sort(operand, REAL) for operand in operands]
    if all(each.op == "value" for each in reals) and all(each.payload != 0 for each in reals[1:]):
        return value_of(functools.reduce(operator.truediv, (each.payload for each in reals)), REAL)
    return functools.reduce(operator.truediv, reals)


def _difference(*operands: Any) -> Any:
    if len(operands) > 1:
        return functools.reduce(operator.sub, operands)
    return value_of(-operands[0].payload, operands[0].sort_) if operands[0].op == "value" else -operands[0]


_OPERATORS: dict[str, Callable[..., Any]] = {
    "and": And, "or": Or, "not": lambda operand: Not(operand), "ite": lambda test, yes, no: If(test, yes, no),
    "distinct": Distinct, "select": Select, "store": Store, "+": Sum, "*": Product, "-": _difference, "/": _quotient,
    "abs": Abs, "to_int": ToInt, "is_int": IsInt, "to_real": lambda operand: as_sort(operand, REAL),
    "=>": lambda *operands: functools.reduce(lambda rest, premise: Implies(premise, rest), reversed(operands)),
    "xor": lambda *operands: functools.reduce(Xor, operands),
    "div": lambda *operands: functools.reduce(operator.truediv, (as_sort(each, INT) for each in operands)),
    "mod": lambda left, right: left % right,
    **{op: _comparison(op) for op in ("=", "<", "<=", ">", ">=")},
}


@dataclass
class _Node:
    """A word, or a list in parentheses."""

    offset: int
    word: str | None = None
    items: list[_Node] = field(default_factory=list)


Scope = Mapping[str, Any]
# Reading a term yields each inner term that it needs, and is sent its value. That keeps nesting off Python's stack.
Reading = Generator[tuple[_Node, Scope], ExprRef, Any]


class Parser:
    def __init__(self, name: str, text: str, sorts: Mapping[str, SortRef], symbols: Mapping[str, Any]) -> None:
        self._name = name
        self._text = text
        self._sorts: dict[str, SortRef] = {"Bool": BOOL, "Int": INT, "Real": REAL, **sorts}
        self._symbols: dict[str, Any] = {"true": TRUE, "false": FALSE, **symbols}

    def term(self) -> Any:
        return self._term(self._nodes()[0], {})

    def assertions(self) -> list[Any]:
        found: list[Any] = []
        for command in self._nodes():
            try:
                self._run(command, found)
            except (ValueError, IndexError):
                raise self._error(command.offset, "this command has the wrong shape") from None
            except UsageError as error:
                raise self._error(command.offset, str(error)) from None
        return found

    def _error(self, offset: int, cause: str) -> InputError:
        line, column = self._text.count("\n", 0, offset) + 1, offset - self._text.rfind("\n", 0, offset)
        return InputError(f"{self._name}:{line}:{column}: error: {cause}")

    def _nodes(self) -> list[_Node]:
        open_lists = [_Node(0)]
        for token in _TOKEN.finditer(self._text):
            word = token["word"]
            if token["stray"] or (word == ")" and len(open_lists) == 1):
                raise self._error(token.start(), f"unmatched {token[0]}")
            if word == ")":
                open_lists.pop()
            elif word is not None:
                node = _Node(token.start(), None if word == "(" else word)
                open_lists[-1].items.append(node)
                if word == "(":
                    open_lists.append(node)
        if len(open_lists) > 1:
            raise self._error(open_lists[-1].offset, "unmatched (")
        return open_lists[0].items

    def _symbol(self, node: _Node) -> str:
        if node.word is None:
            raise self._error(node.offset, "expected a name")
        return node.word.strip("|")

    def _run(self, command: _Node, assertions: list[Any]) -> None:
        head, *rest = command.items
        if head.word == "assert":
            (formula,) = rest
            assertions.append(as_sort(self._term(formula, {}), BOOL))
        elif head.word == "declare-const":
            name, sort = rest
            self._symbols[self._symbol(name)] = Function(self._symbol(name), self._sort(sort))
        elif head.word == "declare-fun":
            name, parameters, sort = rest
            signature = [self._sort(each) for each in (*parameters.items, sort)]
            self._symbols[self._symbol(name)] = Function(self._symbol(name), signature)
        elif head.word == "declare-sort" and [each.word for each in rest[1:]] in ([], ["0"]):
            self._sorts[self._symbol(rest[0])] = DeclareSort(self._symbol(rest[0]))
        elif head.word == "define-fun":
            name, parameters, sort, body = rest
            scope = self._variables(parameters)
            meaning = as_sort(self._term(body, scope), self._sort(sort))
            self._symbols[self._symbol(name)] = lambda *arguments: substitute(
                meaning, list(zip(scope.values(), arguments, strict=True)))
        elif head.word not in _WITHOUT_EFFECT:
            raise self._error(command.offset, f"the command {self._symbol(head)} is not supported here")

    def _sort(self, node: _Node) -> SortRef:
        if len(node.items) == 3 and node.items[0].word == "Array":
            return ArraySort(self._sort(node.items[1]), self._sort(node.items[2]))
        if node.word is None or self._symbol(node) not in self._sorts:
            raise self._error(node.offset, "unknown sort")
        return self._sorts[self._symbol(node)]

    def _variables(self, declarations: _Node) -> dict[str, ExprRef]:
        pairs = (each.items for each in declarations.items)
        return {self._symbol(name): FreshConst(self._sort(sort), self._symbol(name)) for name, sort in pairs}

    def _term(self, root: _Node, scope: Scope) -> Any:
        readings = [(root, self._read(root, scope))]
        value: Any = None
        while readings:
            node, reading = readings[-1]
            try:
                inner, inner_scope = reading.send(value)
                readings.append((inner, self._read(inner, inner_scope)))
                value = None
            except StopIteration as end:
                readings.pop()
                value = end.value
            except UsageError as error:
                raise self._error(node.offset, str(error)) from None
            except (TypeError, ValueError, IndexError):
                raise self._error(node.offset, "the operands do not fit the operator") from None
        return value

    def _read(self, node: _Node, scope: Scope) -> Reading:
        if node.word is not None:
            if re.fullmatch(r"-?\d+(\.\d+)?", node.word):
                return value_of(Fraction(Decimal(node.word)), REAL if "." in node.word else INT)
            return self._meaning(node, scope)()
        head, *rest = node.items
        if head.word == "!":
            return (yield rest[0], scope)
        if head.word == "let":
            bindings, body = rest
            inner = dict(scope)
            for name, term in (binding.items for binding in bindings.items):
                inner[self._symbol(name)] = yield term, scope
            return (yield body, inner)
        if head.word in ("forall", "exists"):
            declarations, body = rest
            variables = self._variables(declarations)
            formula = yield body, {**scope, **variables}
            return (ForAll if head.word == "forall" else Exists)(list(variables.values()), formula)
        function = self._meaning(head, scope)
        operands = []
        for operand in rest:
            operands.append((yield operand, scope))
        return function(*operands)

    def _meaning(self, head: _Node, scope: Scope) -> Callable[..., Any]:
        words = [item.word for item in head.items]
        if words[:2] == ["_", "divisible"]:
            return lambda operand: operand % int(self._symbol(head.items[2])) == 0
        if words[:2] == ["as", "const"] and isinstance(sort := self._sort(head.items[2]), ArraySortRef):
            index_sort, element_sort = sort.domain(), sort.range()
            return lambda element: K(index_sort, as_sort(element, element_sort))
        name = self._symbol(head)
        for names in (scope, self._symbols, _OPERATORS):
            if name in names:
                meaning: Callable[..., Any] = names[name]
                if isinstance(meaning, ExprRef):
                    return lambda: meaning
                return meaning
        raise self._error(head.offset, f"unknown name {name}")


def parse_smt2_string(text: str, sorts: Mapping[str, SortRef] | None = None,
                      decls: Mapping[str, FuncDeclRef | ExprRef] | None = None, ctx: object = None) -> list[Any]:
    """The assertions of a script. `sorts` and `decls` name what it uses without declaring it."""
    return Parser("<string>", text, sorts or {}, decls or {}).assertions()


def parse_smt2_file(path: str | os.PathLike[str], sorts: Mapping[str, SortRef] | None = None,
                    decls: Mapping[str, FuncDeclRef | ExprRef] | None = None, ctx: object = None) -> list[Any]:
    try:
        text = Path(path).read_text(encoding="utf-8-sig")
    except (OSError, UnicodeError) as error:
        raise InputError(f"{path}: error: cannot read the file: {error}") from None
    return Parser(str(path), text, sorts or {}, decls or {}).assertions()
