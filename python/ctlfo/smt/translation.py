"""Hands expressions to the library, and takes its terms back."""
from __future__ import annotations

from typing import Any, Sequence

from .. import _native
from ..errors import UsageError
from .expressions import ExprRef, FuncDeclRef, as_sort, value_of
from .parsing import Parser
from .sorts import BOOL, INT, REAL, ArraySortRef, SortRef

Handle = int  # names a term, a sort, a function or a predicate of one workspace

_ASSOCIATIVE = frozenset(("+", "and", "or"))
_DIVISIONS = frozenset(("/", "div", "mod"))


def _operands_of_chain(node: ExprRef) -> Sequence[ExprRef]:
    """Python's sum() nests to the left. Taken sum by sum, that would cost time in the square of the length."""
    later: list[ExprRef] = []
    op = node.op
    while node.op == op and node.operands:
        later.extend(reversed(node.operands[1:]))
        node = node.operands[0]
    return [node, *reversed(later)]


class Translation:
    """A workspace of the library, and what has been put into it. The library knows each symbol by a made-up name."""

    def __init__(self) -> None:
        self.workspace = _native.Workspace()
        self.constants: dict[object, tuple[FuncDeclRef, Handle]] = {}  # by the key of the declaration
        # The applications whose value the operands do not fix: those of functions, and divisions, which may be by 0.
        self.applications: list[ExprRef] = []
        self.predicates: dict[FuncDeclRef, Handle] = {}  # the functions that stand for unknowns of a Horn system
        self._functions: dict[FuncDeclRef, Handle] = {}
        self._sorts: dict[SortRef, Handle] = {BOOL: 0, INT: 1, REAL: 2}
        self._terms: dict[int, tuple[Handle, ExprRef]] = {}  # by id(), which stays unique while the expression lives

    def sort(self, sort: SortRef) -> Handle:
        if sort not in self._sorts:
            if isinstance(sort, ArraySortRef):
                self._sorts[sort] = self.workspace.array_sort(self.sort(sort.domain()), self.sort(sort.range()))
            else:
                self._sorts[sort] = self.workspace.declare_sort(f"S{len(self._sorts)}")
        return self._sorts[sort]

    def term(self, root: ExprRef) -> Handle:
        terms = self._terms
        pending: list[tuple[ExprRef, Sequence[ExprRef] | None]] = [(root, None)]
        while pending:
            node, operands = pending.pop()
            if operands is not None:
                terms[id(node)] = self._compound(node, [terms[id(operand)][0] for operand in operands]), node
            elif id(node) in terms:
                continue
            elif not node.operands:
                terms[id(node)] = self._leaf(node), node
            else:
                is_chain = node.op in _ASSOCIATIVE and node.operands[0].op == node.op
                operands = _operands_of_chain(node) if is_chain else node.operands
                pending.append((node, operands))
                for operand in reversed(operands):
                    pending.append((operand, None))
        return terms[id(root)][0]

    def push(self) -> tuple[int, int, int]:
        """Opens a scope of the library's solver, and returns what pop() takes."""
        self.workspace.push()
        return len(self.constants), len(self.applications), len(self._terms)

    def pop(self, constants: int, applications: int, terms: int) -> None:
        """Forgets what the scope has brought in, so that it shows in no later model."""
        self.workspace.pop()
        del self.applications[applications:]
        while len(self.constants) > constants:
            self.constants.popitem()
        while len(self._terms) > terms:
            self._terms.popitem()

    def constant(self, declaration: FuncDeclRef, name: str | None = None) -> Handle:
        known = self.constants.get(declaration.key)
        if known is None:
            handle = self.workspace.variable(name or f"c{len(self.constants)}", self.sort(declaration.sorts[0]))
            known = self.constants[declaration.key] = (declaration, handle)
        return known[1]

    def _leaf(self, node: ExprRef) -> Handle:
        if node.op == "apply":
            is_predicate = self.predicates and node.payload in self.predicates
            return self._compound(node, []) if is_predicate else self.constant(node.payload)
        if node.op != "value":
            return self.workspace.truth(node.op == "and")
        if node.sort_ is INT or node.sort_ is REAL:
            return self.workspace.number(node.payload.numerator, node.payload.denominator)
        if node.sort_ is not BOOL:
            raise UsageError(f"{node} means something in its own model only")
        return self.workspace.truth(node.payload)

    def _compound(self, node: ExprRef, operands: list[Handle]) -> Handle:
        op, workspace = node.op, self.workspace
        if op == "apply":
            if node.payload in self.predicates:
                return workspace.holds(self.predicates[node.payload], operands)
            self.applications.append(node)
            return workspace.call(self._function(node.payload), operands)
        if op == "const":
            return workspace.constant_array(self.sort(node.sort_), operands[0])
        if op == "forall" or op == "exists":
            variables = [self.constant(each.payload) for each in node.payload]
            return workspace.quantify(op == "forall", variables, operands[0])
        if op == "^":
            return workspace.apply("*", [workspace.number(1, 1), *operands[:1] * int(node.operands[1].payload)])
        if op in _DIVISIONS:
            self.applications.append(node)
        return workspace.apply(op, operands)

    def _function(self, function: FuncDeclRef) -> Handle:
        if function not in self._functions:
            *parameters, result = map(self.sort, function.sorts)
            self._functions[function] = self.workspace.function(f"f{len(self._functions)}", parameters, result)
        return self._functions[function]

    def expression(self, term: Handle, sort: SortRef) -> Any:
        """The library's term, which has neither quantifiers nor predicates."""
        described = self.workspace.describe(term)
        if not isinstance(described, str):
            return value_of(described, sort)
        symbols = {f"c{number}": constant for number, (constant, _) in enumerate(self.constants.values())}
        symbols.update((f"f{number}", function) for number, function in enumerate(self._functions))
        sorts = {f"S{number}": each for number, each in enumerate(self._sorts)}
        return as_sort(Parser("<term>", described, sorts, symbols).term(), sort)
