"""The incremental solver, and what all solvers have in common."""
from __future__ import annotations

import os
import time
from dataclasses import dataclass
from typing import Any, Iterator, TypeVar

from ..errors import UsageError
from .expressions import FALSE, TRUE, BoolRef, ExprRef, as_sort
from .model import ModelReader, ModelRef
from .operators import Implies, formulas
from .parsing import parse_smt2_file, parse_smt2_string
from .recognisers import is_var
from .sorts import BOOL, ArraySortRef, SortRef, is_declared, symbol
from .symbols import Bool
from .translation import Translation
from .traversal import parts_of


@dataclass(frozen=True, repr=False)
class CheckSatResult:
    r: int

    def __repr__(self) -> str:
        return {1: "sat", -1: "unsat", 0: "unknown"}[self.r]


sat, unsat, unknown = CheckSatResult(1), CheckSatResult(-1), CheckSatResult(0)
ANSWERS = {"sat": sat, "unsat": unsat, "unknown": unknown}

_global_settings: dict[str, Any] = {}
Self = TypeVar("Self", bound="Assertions")


def set_param(*names_and_values: Any, **settings: Any) -> None:
    """Sets what each solver made from now on starts with. See Settings.set()."""
    _global_settings.update(zip(names_and_values[::2], names_and_values[1::2]), **settings)


set_option = set_param


class Settings:
    def __init__(self) -> None:
        self.settings = dict(_global_settings)
        self._started: float | None = None

    def share_one_timeout(self) -> None:
        """From now on the timeout is for all checks together."""
        self._started = time.monotonic()

    def set(self, *names_and_values: Any, **settings: Any) -> None:
        """`timeout` is in milliseconds, `max_memory` in MiB, and `threads` a number. Other names have no effect."""
        self.settings.update(zip(names_and_values[::2], names_and_values[1::2]), **settings)

    def limits(self) -> tuple[float | None, int | None, int]:
        """The seconds, the MiB and the threads of a check. As in z3, a limit of 0 is none."""
        milliseconds, memory = self.settings.get("timeout"), self.settings.get("max_memory")
        spent = 0.0 if self._started is None else time.monotonic() - self._started
        seconds = max(0.0, milliseconds / 1000 - spent) if milliseconds else None
        return seconds, memory or None, self.settings.get("threads", 1)


class Assertions(Settings):
    """A stack of scopes with formulas in them. A `with` block is a scope."""

    def __init__(self, ctx: object = None) -> None:
        super().__init__()
        self._assertions: list[BoolRef] = []
        self._trackers: list[BoolRef] = []
        self._scopes: list[tuple[int, int]] = []  # how many of both there were before

    def add(self, *constraints: Any) -> None:
        self._assertions.extend(formulas(constraints))

    append = insert = assert_exprs = add

    def __iadd__(self: Self, constraints: Any) -> Self:
        self.add(constraints)
        return self

    def assert_and_track(self, constraint: Any, tracker: BoolRef | str) -> None:
        """Asserts the constraint under a name, a Boolean constant, by which it appears in a core."""
        name = Bool(tracker) if isinstance(tracker, str) else as_sort(tracker, BOOL)
        self.add(Implies(name, constraint))
        self._trackers.append(name)

    def from_string(self, text: str) -> None:
        self.add(parse_smt2_string(text))

    def from_file(self, path: str | os.PathLike[str]) -> None:
        self.add(parse_smt2_file(path))

    def push(self) -> None:
        self._scopes.append((len(self._assertions), len(self._trackers)))

    def pop(self, num: int = 1) -> None:
        if not 0 <= num <= len(self._scopes):
            raise UsageError(f"cannot pop {num} of {len(self._scopes)} scopes")
        for _ in range(num):
            assertions, trackers = self._scopes.pop()
            del self._assertions[assertions:], self._trackers[trackers:]

    def num_scopes(self) -> int:
        return len(self._scopes)

    def reset(self) -> None:
        self.pop(len(self._scopes))
        self._assertions, self._trackers = [], []

    def __enter__(self: Self) -> Self:
        self.push()
        return self

    def __exit__(self, *exception: object) -> None:
        self.pop()

    def assertions(self) -> list[BoolRef]:
        return list(self._assertions)

    def sexpr(self) -> str:
        """The declarations and assertions, in SMT-LIB."""
        parts = (part for assertion in self._assertions for part in parts_of(assertion))
        applied = {part.payload: None for part in parts if part.op == "apply"}
        sorts = {each: None for function in applied for sort in function.sorts for each in _declared_sorts(sort)}
        lines = [f"(declare-sort {sort.sexpr()} 0)" for sort in sorts]
        for function in (each for each in applied if each.binder_height == 0):
            *parameters, result = (sort.sexpr() for sort in function.sorts)
            lines.append(f"(declare-fun {symbol(function.name())} ({' '.join(parameters)}) {result})")
        lines.extend(f"(assert {assertion.sexpr()})" for assertion in self._assertions)
        return "".join(line + "\n" for line in lines)

    def to_smt2(self) -> str:
        return self.sexpr() + "(check-sat)\n"

    def __repr__(self) -> str:
        return repr(self._assertions)


def _declared_sorts(sort: SortRef) -> Iterator[SortRef]:
    if isinstance(sort, ArraySortRef):
        yield from _declared_sorts(sort.domain())
        yield from _declared_sorts(sort.range())
    elif is_declared(sort):
        yield sort


class Solver(Assertions):
    """Decides whether formulas can hold together. Solvers share nothing, so each may serve a thread of its own."""

    def __init__(self, solver: object = None, ctx: object = None) -> None:
        super().__init__()
        self._start()

    def _start(self) -> None:
        self.translation = Translation()
        # The library is told of assertions and scopes at a check, which keeps add() and push() cheap.
        self._told_assertions = 0
        self._told_scopes: list[tuple[int, int, int]] = []
        self._answer = unknown
        self._reason = ""
        self._core: list[BoolRef] = []
        self._model: ModelRef | None = None

    def reset(self) -> None:
        super().reset()
        self._start()

    def pop(self, num: int = 1) -> None:
        super().pop(num)
        if len(self._told_scopes) > len(self._scopes) and self._answer is sat:
            self.model()  # it can still be asked for
        while len(self._told_scopes) > len(self._scopes):
            self.translation.pop(*self._told_scopes.pop())
        self._told_assertions = min(self._told_assertions, len(self._assertions))

    def _tell(self, end: int) -> None:
        translation = self.translation
        while self._told_assertions < end:
            translation.workspace.add(translation.term(self._assertions[self._told_assertions]))
            self._told_assertions += 1

    def check(self, *assumptions: Any) -> CheckSatResult:
        """Other threads run meanwhile, and Ctrl-C raises KeyboardInterrupt."""
        assumed = [*formulas(assumptions), *self._trackers]
        self._answer, self._model, self._core = unknown, None, []
        workspace = self.translation.workspace
        try:
            for start, _ in self._scopes[len(self._told_scopes):]:
                self._tell(start)
                self._told_scopes.append(self.translation.push())
            self._tell(len(self._assertions))
            handles = [self.translation.term(each) for each in assumed]
            workspace.limit(*self.limits())
            answer, self._reason, needed = workspace.check(handles)
        except UsageError as unsupported:
            self._reason = str(unsupported)
            return unknown
        self._answer = ANSWERS[answer]
        self._core = [assumed[position] for position in needed]
        return self._answer

    def model(self) -> ModelRef:
        if self._answer is not sat:
            raise UsageError("there is no model: the last check did not answer sat")
        if self._model is None:
            self._model = ModelReader(self.translation, ModelRef(decided)).read()
        return self._model

    def unsat_core(self) -> list[BoolRef]:
        """Assumptions and trackers that suffice for the last `unsat`."""
        return list(self._core)

    def reason_unknown(self) -> str:
        return "timeout" if "time limit" in self._reason else self._reason

    def interrupt(self) -> None:
        """Has the check that is running answer `unknown`. This alone may be called from another thread."""
        self.translation.workspace.interrupt()


SimpleSolver = Solver


def decided(formula: ExprRef) -> ExprRef:
    """The truth value of a formula in which each symbol is bound. Any other formula stays as it is."""
    parts = parts_of(formula)
    bound = {variable.payload for part in parts if part.op in ("forall", "exists") for variable in part.payload}
    if not all(is_var(part) and part.payload in bound for part in parts if part.op == "apply"):
        return formula
    solver = Solver()
    solver.add(formula)
    return {sat: TRUE, unsat: FALSE, unknown: formula}[solver.check()]
