"""Horn clauses, with existential heads and well-foundedness: as SMT-LIB text, or built in code."""
from __future__ import annotations

from typing import Any

from . import _native
from .errors import UsageError
from .options import Options
from .results import Result
from .smt.expressions import BoolRef, FuncDeclRef, Operand, as_sort
from .smt.operators import formulas
from .smt.sorts import BOOL, SortRef
from .smt.symbols import Function
from .smt.translation import Translation
from .texts import Input, Text, read, read_certificate


def solve_horn(system: Input, **options: Any) -> Result:
    """"sat" if the relations can be defined so that all clauses hold, "unsat", or "unknown". See Options."""
    return Result(Options(**options).applied_to(_native.Workspace()).solve_horn(read(system)))


def check_horn(system: Input, certificate: Input, **options: Any) -> Result:
    """What the certificate proves: "sat" or "unsat". Otherwise "invalid", with the reason."""
    workspace = Options(**options).applied_to(_native.Workspace())
    return Result(workspace.check_horn(read(system), read_certificate(certificate)))


class HornSystem:
    """The constants in a constraint stand for all values."""

    def __init__(self) -> None:
        self._translation = Translation()
        self._result: Result | None = None

    def declare(self, name: str, *sorts: SortRef) -> FuncDeclRef:
        """An unknown relation."""
        return self.register(Function(name, *sorts, BOOL))

    def declare_well_founded(self, name: str, *state: SortRef) -> FuncDeclRef:
        """An unknown relation without an infinite chain. It takes the state before, and then the state after."""
        relation = Function(name, *state, *state, BOOL)
        self._declare(relation, state, is_well_founded=True)
        return relation

    def register(self, relation: FuncDeclRef) -> FuncDeclRef:
        """Makes a function into Bool an unknown relation."""
        if not isinstance(relation, FuncDeclRef) or relation.range() is not BOOL:
            raise UsageError(f"{relation} is no function into Bool")
        self._declare(relation, relation.sorts[:-1], is_well_founded=False)
        return relation

    def _declare(self, relation: FuncDeclRef, sorts: tuple[SortRef, ...], is_well_founded: bool) -> None:
        translation = self._translation
        handles = [translation.sort(sort) for sort in sorts]
        translation.predicates[relation] = translation.workspace.predicate(relation.name(), handles, is_well_founded)

    def relations(self) -> list[FuncDeclRef]:
        return list(self._translation.predicates)

    def add(self, *constraints: Any) -> None:
        for constraint in formulas(constraints):
            self._translation.workspace.add_clause(self._translation.term(constraint))

    def solve(self, **options: Any) -> Result:
        self._result = Result(Options(**options).applied_to(self._translation.workspace).solve_clauses())
        return self._result

    def last_result(self) -> Result:
        if self._result is None:
            raise UsageError("the system has not been solved")
        return self._result

    def interpret(self, formula: Operand) -> BoolRef:
        """After "sat": the formula with each relation replaced by its definition."""
        translation = self._translation
        term = translation.workspace.interpret(translation.term(as_sort(formula, BOOL)))
        result: BoolRef = translation.expression(term, BOOL)
        return result

    def to_text(self) -> Text:
        """The system as solve_horn() and check_horn() read it."""
        return Text(self._translation.workspace.clauses_as_text(), "<system>")
