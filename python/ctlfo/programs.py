"""Programs built in code."""
from __future__ import annotations

from typing import Iterable, Mapping

from .smt.expressions import ArithRef, Operand, as_sort
from .smt.sorts import BOOL, INT
from .smt.symbols import Int
from .smt.translation import Translation
from .texts import Text


class Program:
    """Integer variables, named locations, and steps between them.

    A constant in a step that is not one of the program's variables is chosen anew each time that the step is taken.
    """

    def __init__(self) -> None:
        self._translation = Translation()

    def variable(self, name: str) -> ArithRef:
        variable = Int(name)
        handle = self._translation.workspace.program_variable(name)
        self._translation.constants[variable.payload.key] = (variable.payload, handle)
        return variable

    def variables(self, names: str) -> list[ArithRef]:
        return [self.variable(name) for name in names.split()]

    def add_initial(self, location: str, condition: Operand = True) -> None:
        """The program may start there, with any values that meet the condition."""
        self._translation.workspace.add_initial(location, self._translation.term(as_sort(condition, BOOL)))

    def add_step(self, source: str, target: str, guard: Operand = True,
                 assignments: Mapping[ArithRef, Operand] | Iterable[tuple[ArithRef, Operand]] = ()) -> None:
        """All assignments take place at once."""
        term = self._translation.term
        pairs = [(term(variable), term(as_sort(value, INT))) for variable, value in dict(assignments).items()]
        self._translation.workspace.add_step(source, target, term(as_sort(guard, BOOL)), pairs)

    def to_text(self) -> Text:
        """In the T2 format, so that its certificates can be checked like any other's."""
        return Text(self._translation.workspace.program_as_text(), "program.t2")
