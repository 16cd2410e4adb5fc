"""The best solution, by objectives and soft constraints."""
from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from ..errors import UsageError
from .expressions import ArithRef, BoolRef, Operand, as_expression, as_fraction, as_sort, value_of
from .model import ModelRef
from .operators import If, Or, Sum
from .solver import Assertions, CheckSatResult, Solver, sat, unknown, unsat
from .sorts import BOOL, INT, REAL
from .symbols import Const


@dataclass(eq=False)
class OptimizeObjective:
    """After `sat`, value() is a number, or has `oo` for infinity, or `epsilon` if the bound is never reached."""

    direction: int  # 1 to maximise, -1 to minimise
    summands: list[tuple[int, Any]] = field(default_factory=list)  # each with the number of scopes around it
    group: object = None  # of soft constraints: their id
    best: ArithRef | None = None

    def term(self) -> ArithRef:
        total: ArithRef = Sum([summand for _, summand in self.summands])
        return total

    def value(self) -> Any:
        if self.best is None:
            raise UsageError("an objective has a value only after a check that answered sat")
        return self.best

    lower = upper = value

    def __str__(self) -> str:
        return str(self.best)


class _Undecided(Exception):
    """Carries the reason out of a search."""


class Optimize(Assertions):
    """The setting `priority` says how objectives combine. With "lex", the default, an earlier one matters more. With
    "box" each is optimised alone. With "pareto" each check gives another solution that none improves on in all."""

    def __init__(self, ctx: object = None) -> None:
        super().__init__()
        self._objectives: list[OptimizeObjective] = []
        self._solver = Solver()
        self._model: ModelRef | None = None
        self._reason = ""
        self._beyond_front: list[BoolRef] = []  # for each Pareto solution so far: to be better in some objective

    def _new_objective(self, direction: int, term: Operand) -> OptimizeObjective:
        expression = as_expression(term)
        number = as_sort(expression, REAL if expression.sort_ is REAL else INT)
        self._objectives.append(OptimizeObjective(direction, [(self.num_scopes(), number)]))
        return self._objectives[-1]

    def maximize(self, term: Operand) -> OptimizeObjective:
        return self._new_objective(1, term)

    def minimize(self, term: Operand) -> OptimizeObjective:
        return self._new_objective(-1, term)

    def add_soft(self, constraint: Any, weight: int | float | Fraction | str = 1, id: object = None) -> Any:
        """The objective of each `id` is to minimise the weights of its constraints that are false."""
        if isinstance(constraint, (list, tuple)):
            return [self.add_soft(each, weight, id) for each in constraint]
        amount = as_fraction(weight)
        penalty = If(as_sort(constraint, BOOL), 0, amount.numerator if amount.denominator == 1 else amount)
        for objective in self._objectives:
            if objective.group == ("soft", id):
                objective.summands.append((self.num_scopes(), penalty))
                return objective
        self._new_objective(-1, penalty).group = ("soft", id)
        return self._objectives[-1]

    def objectives(self) -> list[ArithRef]:
        """As terms to minimise."""
        return [-each.term() if each.direction > 0 else each.term() for each in self._objectives]

    def lower(self, objective: OptimizeObjective) -> Any:
        return objective.value()

    upper = lower

    def pop(self, num: int = 1) -> None:
        super().pop(num)
        for objective in self._objectives:
            objective.summands = [each for each in objective.summands if each[0] <= self.num_scopes()]
        self._objectives = [objective for objective in self._objectives if objective.summands]
        self._beyond_front = []

    def reset(self) -> None:
        super().reset()
        self._objectives = []

    def check(self, *assumptions: Any) -> CheckSatResult:
        priority = self.settings.get("priority", self.settings.get("opt.priority", "lex"))
        if priority not in ("lex", "box", "pareto"):
            raise UsageError(f"the priority is lex, box or pareto, not {priority!r}")
        self._model = None
        self._solver = solver = Solver()
        solver.settings = self.settings
        solver.share_one_timeout()
        solver.add(self._assertions, self._beyond_front)
        try:
            if not self._is_satisfiable(*assumptions, *self._trackers):
                return unsat
            solver.add(*assumptions, *self._trackers)
            for objective in self._objectives:
                objective.best, is_attained = self._optimum(objective)
                if is_attained and (priority != "box" or objective is self._objectives[-1]):
                    solver.add(objective.term() == objective.best)
            self._is_satisfiable()
        except _Undecided as undecided:
            self._reason = str(undecided)
            return unknown
        self._model = model = solver.model()
        if priority == "pareto" and len(self._objectives) > 1:
            # No solution improves on the lexicographically best one, nor on the best of those that are left after it.
            self._beyond_front.append(Or([each < model.eval(each, True) for each in self.objectives()]))
        return sat

    def _is_satisfiable(self, *assumptions: Any) -> bool:
        answer = self._solver.check(*assumptions)
        if answer is unknown:
            raise _Undecided(self._solver.reason_unknown())
        return answer is sat

    def _optimum(self, objective: OptimizeObjective) -> tuple[ArithRef, bool]:
        """The best value, and whether a solution has it."""
        sort, direction = objective.term().sort_, objective.direction
        goal = objective.term() * direction
        translation = self._solver.translation
        self._is_satisfiable()
        try:
            translation.workspace.limit(*self._solver.limits())
            reason, bound, is_attained = translation.workspace.maximize(translation.term(goal))
        except UsageError as unsupported:
            if sort is REAL:
                raise _Undecided(str(unsupported)) from None
            return value_of(self._greatest_by_bisection(goal) * direction, INT), True
        if reason:
            raise _Undecided("timeout" if "time limit" in reason else reason)
        if bound is None:
            return (Const("oo", sort) if direction > 0 else -1 * Const("oo", sort)), False
        best: ArithRef = value_of(translation.expression(bound, sort).payload * direction, sort)
        if is_attained:
            return best, True
        epsilon: ArithRef = -1 * Const("epsilon", sort) if direction > 0 else Const("epsilon", sort)
        return (epsilon if best.payload == 0 else best + epsilon), False

    def _greatest_by_bisection(self, goal: ArithRef) -> int:
        """For an integer beside functions, arrays or products. Steps double until one is too long, and then halve."""
        longest_step = 2**256

        def reached() -> int:
            return int(self._solver.model().eval(goal, model_completion=True).as_long())

        self._is_satisfiable()
        best, step = reached(), 1
        while self._is_satisfiable(goal >= best + step):
            best, step = reached(), 2 * step
            if step > longest_step:
                raise _Undecided("the objective seems to be unbounded")
        too_much = best + step
        while best + 1 < too_much:
            middle = (best + too_much) // 2
            best, too_much = (reached(), too_much) if self._is_satisfiable(goal >= middle) else (best, middle)
        return best

    def model(self) -> ModelRef:
        if self._model is None:
            raise UsageError("there is no model: the last check did not answer sat")
        return self._model

    def unsat_core(self) -> list[BoolRef]:
        return self._solver.unsat_core()

    def reason_unknown(self) -> str:
        return self._reason
