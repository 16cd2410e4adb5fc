"""z3py's two ways to state Horn clauses, on top of HornSystem."""
from __future__ import annotations

from typing import Any

from ..errors import UsageError
from ..horn import HornSystem
from .expressions import FALSE, BoolRef, ExprRef, FuncDeclRef, Operand, as_sort, flattened
from .model import FuncInterp, ModelRef
from .operators import And, Exists, ForAll, Implies, Or, formulas
from .solver import ANSWERS, Assertions, CheckSatResult, Settings, Solver, decided, sat, unknown, unsat
from .sorts import BOOL
from .symbols import Const
from .traversal import parts_of


def _symbols_of(clauses: list[BoolRef]) -> list[FuncDeclRef]:
    parts = (part for clause in clauses for part in parts_of(clause))
    return list({part.payload: None for part in parts if part.op == "apply" and part.payload.binder_height == 0})


def _solved(relations: list[FuncDeclRef], clauses: list[BoolRef],
            settings: Settings) -> tuple[CheckSatResult, HornSystem, str]:
    """The answer, the system, and the reason for `unknown`."""
    system = HornSystem()
    for relation in relations:
        system.register(relation)
    # HornSystem would let such a constant take any value in each clause, where z3 has it keep one.
    if others := [each for each in _symbols_of(clauses) if each not in relations]:
        return unknown, system, f"{others[0]} is neither a relation nor a variable of its clause"
    try:
        system.add(clauses)
    except UsageError as unsupported:
        return unknown, system, str(unsupported)
    timeout, memory, threads = settings.limits()
    result = system.solve(timeout=timeout, memory=memory, threads=threads, explain=True)
    return ANSWERS[result.answer], system, result.reason


class HornSolver(Assertions):
    """Each function into Bool is an unknown relation. `sat` means that they can be defined so that all clauses hold."""

    def __init__(self) -> None:
        super().__init__()
        self._system: HornSystem | None = None  # after `sat`
        self._reason = ""

    def check(self, *assumptions: Any) -> CheckSatResult:
        clauses = [*self._assertions, *formulas(assumptions)]
        relations = [each for each in _symbols_of(clauses) if each.range() is BOOL]
        answer, system, self._reason = _solved(relations, clauses, self)
        self._system = system if answer is sat else None
        return answer

    def model(self) -> ModelRef:
        if self._system is None:
            raise UsageError("there is no model: the last check did not answer sat")
        model = ModelRef(decided)
        for relation in self._system.relations():
            definition = self._system.interpret(relation(FuncInterp.parameters_of(relation)))
            model.meanings[relation] = FuncInterp(relation, definition) if relation.arity() > 0 else definition
        return model

    def reason_unknown(self) -> str:
        return self._reason


def SolverFor(logic: str, ctx: object = None) -> Any:
    return HornSolver() if logic == "HORN" else Solver()


class Fixedpoint(Settings):
    """Rules that derive facts. A query is `sat` if it can be derived."""

    def __init__(self, fixedpoint: object = None, ctx: object = None) -> None:
        super().__init__()
        self._relations: list[FuncDeclRef] = []
        self._variables: list[ExprRef] = []
        self._rules: list[BoolRef] = []
        self._answer = unknown
        self._system = HornSystem()
        self._reason = ""

    def register_relation(self, *relations: Any) -> None:
        for relation in flattened(relations):
            if relation not in self._relations:
                self._relations.append(relation)

    def declare_var(self, *variables: Any) -> None:
        """These constants stand for any value, in each rule and query anew."""
        self._variables.extend(flattened(variables))

    def _variables_in(self, formula: BoolRef) -> list[ExprRef]:
        mentioned = _symbols_of([formula])
        return [variable for variable in self._variables if variable.payload in mentioned]

    def rule(self, head: Operand, body: Any = None, name: object = None) -> None:
        rule = as_sort(head, BOOL) if body is None else Implies(And(body), head)
        self._rules.append(ForAll(self._variables_in(rule), rule))

    add_rule = rule

    def fact(self, head: Operand, name: object = None) -> None:
        self.rule(head)

    def get_rules(self) -> list[BoolRef]:
        return list(self._rules)

    def query(self, *goals: Any) -> CheckSatResult:
        """Of formulas, all of which must hold; or of relations, one of which must have a tuple."""
        given = flattened(goals)
        if given and all(isinstance(each, FuncDeclRef) for each in given):
            goal = Or([Exists(FuncInterp.parameters_of(each), each(FuncInterp.parameters_of(each))) for each in given])
        else:
            goal = Exists(self._variables_in(And(given)), And(given))
        answer, self._system, self._reason = _solved(self._relations, [*self._rules, Implies(goal, FALSE)], self)
        self._answer = {sat: unsat, unsat: sat, unknown: unknown}[answer]
        return self._answer

    def get_answer(self) -> Any:
        """After `unsat`, a formula that defines each relation by an invariant. After `sat`, the derivation as text."""
        if self._answer is unknown:
            raise UsageError("there is no answer: the last query was not decided")
        if self._answer is sat:
            return self._system.last_result().model
        definitions = []
        for relation in self._relations:
            parameters = [Const(f"x{position}", sort) for position, sort in enumerate(relation.sorts[:-1])]
            definitions.append(ForAll(parameters, relation(parameters) == self._system.interpret(relation(parameters))))
        return And(definitions) if len(definitions) != 1 else definitions[0]

    def get_cover_delta(self, level: int, relation: FuncDeclRef) -> BoolRef:
        """After `unsat`: the relation's invariant, whatever the level."""
        return self._system.interpret(relation(FuncInterp.parameters_of(relation)))

    def reason_unknown(self) -> str:
        return self._reason

    def __repr__(self) -> str:
        return "\n".join(f"(rule {rule.sexpr()})" for rule in self._rules)
