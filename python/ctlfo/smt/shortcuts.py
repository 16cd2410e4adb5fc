"""One check, with its outcome printed."""
from __future__ import annotations

from typing import Any

from .expressions import Operand
from .operators import Not
from .solver import Solver, sat, unknown, unsat


def solve(*constraints: Any, show: bool = False, **settings: Any) -> None:
    """Prints a solution, or that there is none."""
    solver = Solver()
    solver.set(**settings)
    solver.add(constraints)
    if show:
        print(solver)
    answer = solver.check()
    print(solver.model() if answer is sat else {unsat: "no solution", unknown: "failed to solve"}[answer])


def prove(claim: Operand, show: bool = False, **settings: Any) -> None:
    """Prints that the claim holds for all values, or values for which it does not."""
    solver = Solver()
    solver.set(**settings)
    solver.add(Not(claim))
    if show:
        print(solver)
    answer = solver.check()
    print({sat: "counterexample", unsat: "proved", unknown: "failed to prove"}[answer])
    if answer is sat:
        print(solver.model())
