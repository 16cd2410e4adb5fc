"""Models: the values that a solver has found. A model stays as it is when the solver goes on."""
from __future__ import annotations

from typing import Any, Callable, Hashable, Iterator

from ..errors import UsageError
from .evaluation import default_value, evaluated, plain
from .expressions import ExprRef, FuncDeclRef, QuantifierRef, as_expression, value_of
from .operators import If, substitute
from .recognisers import is_var
from .sorts import BOOL, ArraySortRef, SortRef, is_declared, symbol
from .symbols import Const
from .translation import Handle, Translation
from .traversal import fold, parts_of


class FuncInterp:
    """A function as a table, and a result for all other arguments. That may mention `parameters`."""

    def __init__(self, function: FuncDeclRef, otherwise: ExprRef | None = None) -> None:
        self.parameters = self.parameters_of(function)
        self.rows: dict[Hashable, list[ExprRef]] = {}  # the arguments and then the result, by the arguments
        self._otherwise = default_value(function.range()) if otherwise is None else otherwise

    @staticmethod
    def parameters_of(function: FuncDeclRef) -> list[ExprRef]:
        return [Const(f"Var({position})", sort) for position, sort in enumerate(function.sorts[:-1])]

    def arity(self) -> int:
        return len(self.parameters)

    def num_entries(self) -> int:
        return len(self.rows)

    def else_value(self) -> Any:
        return self._otherwise

    def as_list(self) -> list[Any]:
        return [*self.rows.values(), self._otherwise]

    def applied_to(self, arguments: tuple[ExprRef, ...]) -> ExprRef:
        values = tuple(map(plain, arguments))
        if values in self.rows:
            return self.rows[values][-1]
        result: ExprRef = substitute(self._otherwise, list(zip(self.parameters, arguments)))
        for *row, value in self.rows.values() if None in values else ():
            for argument, wanted in zip(arguments, row):
                value = If(argument == wanted, value, result)
            result = value
        return result

    def __repr__(self) -> str:
        rows = [f"{row[0] if len(row) == 2 else tuple(row[:-1])} -> {row[-1]}" for row in self.rows.values()]
        return "[" + ", ".join([*rows, f"else -> {self._otherwise}"]) + "]"


class ModelRef:
    def __init__(self, decide: Callable[[ExprRef], ExprRef]) -> None:
        self.meanings: dict[FuncDeclRef, ExprRef | FuncInterp] = {}
        self.by_zero: dict[tuple[str, Hashable], ExprRef] = {}  # by the kind of division and the dividend
        self.universes: dict[SortRef, list[ExprRef]] = {}
        self._decide = decide  # a quantified formula without constants

    def decls(self) -> list[FuncDeclRef]:
        return list(self.meanings)

    def sorts(self) -> list[SortRef]:
        return list(self.universes)

    def get_universe(self, sort: SortRef) -> list[ExprRef] | None:
        return self.universes.get(sort)

    def __len__(self) -> int:
        return len(self.meanings)

    def __iter__(self) -> Iterator[FuncDeclRef]:
        return iter(self.decls())

    def __getitem__(self, key: ExprRef | FuncDeclRef | SortRef | int) -> Any:
        """The value of a constant or a function; None if no assertion mentions it."""
        if isinstance(key, int):
            return self.decls()[key]
        if isinstance(key, SortRef):
            return self.get_universe(key)
        if isinstance(key, ExprRef) and (key.op != "apply" or key.operands):
            raise UsageError(f"{key} is no constant: use eval()")
        return self.meanings.get(key if isinstance(key, FuncDeclRef) else key.payload)

    get_interp = __getitem__

    def eval(self, expression: Any, model_completion: bool = False) -> Any:
        """What has no value stays as it is, or with `model_completion` gets one."""
        def combine(node: ExprRef, operands: list[ExprRef]) -> ExprRef:
            return self._evaluated(node.with_operands(operands), model_completion)
        return fold(as_expression(expression), combine)

    evaluate = eval

    def _evaluated(self, node: ExprRef, completes: bool) -> ExprRef:
        if node.op == "apply":
            return self._applied(node, completes)
        if isinstance(node, QuantifierRef):
            return self._decide(node)
        if node.op in ("/", "div", "mod") and plain(node.operands[1]) == 0 and plain(node.operands[0]) is not None:
            return self.by_zero.get((node.op, plain(node.operands[0])), default_value(node.sort_))
        return evaluated(node)

    def _applied(self, node: ExprRef, completes: bool) -> ExprRef:
        function: FuncDeclRef = node.payload
        if completes and function not in self.meanings and not is_var(node):
            if not all(map(_has_values, function.sorts)):
                raise UsageError(f"a model has no value for {function}, whose sort has an array over a declared sort")
            self.meanings[function] = FuncInterp(function) if node.operands else default_value(node.sort_)
        meaning = self.meanings.get(function, node)
        if not isinstance(meaning, FuncInterp):
            return meaning
        return fold(meaning.applied_to(node.operands), lambda part, operands: evaluated(part.with_operands(operands)))

    def sexpr(self) -> str:
        lines = []
        for function, meaning in self.meanings.items():
            parameters = [Const(f"x!{position}", sort) for position, sort in enumerate(function.sorts[:-1])]
            body = meaning.applied_to(tuple(parameters)) if isinstance(meaning, FuncInterp) else meaning
            declared = " ".join(f"({each.sexpr()} {each.sort_.sexpr()})" for each in parameters)
            lines.append(f"(define-fun {symbol(function.name())} ({declared}) {function.range().sexpr()}")
            lines.append(f"  {body.sexpr()})")
        return "\n".join(lines)

    def __repr__(self) -> str:
        return "[" + ", ".join(f"{function} = {meaning}" for function, meaning in self.meanings.items()) + "]"


def _has_values(sort: SortRef, is_in_array: bool = False) -> bool:
    if isinstance(sort, ArraySortRef):
        return _has_values(sort.domain(), is_in_array=True) and _has_values(sort.range(), is_in_array=True)
    return not (is_in_array and is_declared(sort))


class ModelReader:
    """Copies the values out of a workspace whose last check answered `sat`."""

    def __init__(self, translation: Translation, model: ModelRef) -> None:
        self._translation = translation
        self._model = model
        self._representatives: dict[SortRef, list[Handle]] = {}  # of each element of a declared sort

    def read(self) -> ModelRef:
        meanings = self._model.meanings
        for constant, handle in self._translation.constants.values():
            if constant.binder_height == 0 and _has_values(constant.sorts[0]):
                meanings[constant] = self._value(handle, constant.sorts[0])
        for application in self._translation.applications:
            if application.op != "apply":
                self._read_division(application)
            elif all(map(_has_values, application.payload.sorts)):
                row = [self._value_of(each) for each in (*application.operands, application)]
                table = meanings.setdefault(application.payload, FuncInterp(application.payload))
                assert isinstance(table, FuncInterp)
                table.rows[tuple(map(plain, row[:-1]))] = row
        return self._model

    def _read_division(self, division: ExprRef) -> None:
        dividend, divisor = division.operands
        is_by_other_number = divisor.op == "value" and divisor.payload != 0
        if not is_by_other_number and not any(map(is_var, parts_of(division))) and plain(self._value_of(divisor)) == 0:
            self._model.by_zero[division.op, plain(self._value_of(dividend))] = self._value_of(division)

    def _value_of(self, expression: ExprRef) -> Any:
        return self._value(self._translation.term(expression), expression.sort_)

    def _value(self, term: Handle, sort: SortRef) -> Any:
        workspace = self._translation.workspace
        if not is_declared(sort):
            return self._translation.expression(workspace.value(term), sort)
        known = self._representatives.setdefault(sort, [])
        universe = self._model.universes.setdefault(sort, [])
        for element, representative in zip(universe, known):
            if self._value(workspace.apply("=", [term, representative]), BOOL):
                return element
        known.append(term)
        universe.append(value_of(len(universe), sort))
        return universe[-1]
