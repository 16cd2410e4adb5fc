"""Expressions as text: as they are written in Python, and in SMT-LIB."""
from __future__ import annotations

from collections import Counter
from fractions import Fraction
from typing import TYPE_CHECKING

from .sorts import BOOL, INT, REAL, symbol
from .traversal import fold, parts_of

if TYPE_CHECKING:
    from .expressions import ExprRef

_LONGEST = 10_000  # characters that as_python() shows
_POWER, _NEGATION, _PRODUCT, _SUM, _COMPARISON = range(5)  # from the tightest to the loosest
_INFIX = {
    "^": ("**", _POWER), "*": ("*", _PRODUCT), "/": ("/", _PRODUCT), "div": ("/", _PRODUCT), "mod": ("%", _PRODUCT),
    "+": (" + ", _SUM), "-": (" - ", _SUM), "=": (" == ", _COMPARISON), "distinct": (" != ", _COMPARISON),
    **{sign: (f" {sign} ", _COMPARISON) for sign in ("<", "<=", ">", ">=")},
}
_FUNCTIONS = {"and": "And", "or": "Or", "not": "Not", "=>": "Implies", "xor": "Xor", "ite": "If", "store": "Store",
              "distinct": "Distinct", "to_real": "ToReal", "to_int": "ToInt", "is_int": "IsInt", "forall": "ForAll",
              "exists": "Exists"}


def _looseness(node: ExprRef) -> int | None:
    """None unless it is written with a sign."""
    if node.op == "-" and len(node.operands) == 1:
        return _NEGATION
    if node.op not in _INFIX or (node.op == "distinct" and len(node.operands) != 2):
        return None
    return _INFIX[node.op][1]


def _needs_parentheses(parent: ExprRef, position: int) -> bool:
    child = parent.operands[position]
    inner, outer = _looseness(child), _looseness(parent)
    if inner is None or outer is None:
        return child.op in ("forall", "exists")
    if inner == outer == _SUM:
        return parent.op == "-" and position > 0
    return inner >= outer and not parent.op == child.op == "*"


def _python_text(node: ExprRef, operands: list[str]) -> str:
    if node.op == "value":
        return str(node.payload) if node.sort_ in (BOOL, INT, REAL) else f"{node.sort_}!val!{node.payload}"
    if node.op == "apply":
        return f"{node.payload}({', '.join(operands)})" if operands else str(node.payload)
    if node.op == "select":
        return f"{operands[0]}[{operands[1]}]"
    if node.op == "const":
        return f"K({node.sort().domain()}, {operands[0]})"
    if node.op in ("forall", "exists"):
        variables = node.payload[0] if len(node.payload) == 1 else list(node.payload)
        return f"{_FUNCTIONS[node.op]}({variables}, {operands[0]})"
    if _looseness(node) is None:
        return f"{_FUNCTIONS[node.op]}({', '.join(operands)})"
    enclosed = [f"({text})" if _needs_parentheses(node, i) else text for i, text in enumerate(operands)]
    return "-" + enclosed[0] if _looseness(node) == _NEGATION else _INFIX[node.op][0].join(enclosed)


def as_python(root: ExprRef) -> str:
    def shortened(node: ExprRef, operands: list[str]) -> str:
        text = _python_text(node, operands)
        return text if len(text) <= _LONGEST else text[:_LONGEST] + "..."
    return fold(root, shortened)


def _number_text(number: Fraction, is_real: bool) -> str:
    text = str(abs(number.numerator)) + (".0" if is_real else "")
    if number.denominator != 1:
        text = f"(/ {text} {number.denominator}.0)"
    return f"(- {text})" if number < 0 else text


def _smtlib_text(node: ExprRef, operands: list[str]) -> str:
    head = node.op
    if node.op == "value":
        if node.sort_ in (INT, REAL):
            return _number_text(Fraction(node.payload), node.sort_ is REAL)
        return str(node.payload).lower() if node.sort_ is BOOL else symbol(_python_text(node, []))
    if node.op == "apply":
        head = _smtlib_name(node)
    elif node.op == "const":
        head = f"(as const {node.sort_.sexpr()})"
    elif node.op in ("forall", "exists"):
        head += " (" + " ".join(f"({_smtlib_name(each)} {each.sort_.sexpr()})" for each in node.payload) + ")"
    elif node.op == "^":
        head, operands = "*", [operands[0]] * int(node.operands[1].payload)
    if head in ("and", "or") and not operands:
        return "true" if head == "and" else "false"
    return f"({head} {' '.join(operands)})" if operands else head


def _smtlib_name(application: ExprRef) -> str:
    """A bound variable is marked, since a constant of its name may have been substituted into its scope."""
    function = application.payload
    return symbol(function.name() + (f"!{function.binder_height}" if function.binder_height else ""))


def as_smtlib(root: ExprRef) -> str:
    """A long part that occurs several times gets a name, unless it has a bound variable."""
    long_enough = 60
    uses = Counter(id(operand) for part in parts_of(root) for operand in part.operands)
    definitions: list[str] = []

    def text_of(node: ExprRef, operands: list[tuple[str, bool]]) -> tuple[str, bool]:
        text = _smtlib_text(node, [each for each, _ in operands])
        is_bound = any(each for _, each in operands) or (node.op == "apply" and node.payload.binder_height > 0)
        if is_bound or uses[id(node)] < 2 or len(text) < long_enough:
            return text, is_bound
        definitions.append(f"(let ((shared!{len(definitions)} {text})) ")
        return f"shared!{len(definitions) - 1}", False

    body, _ = fold(root, text_of)
    return "".join(definitions) + body + ")" * len(definitions)
