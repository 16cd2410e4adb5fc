"""Families of inputs, each of which grows in one direction. None is hard to decide."""
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Family:
    name: str
    usual: int  # a size that large real inputs reach
    extension: str
    arguments: tuple[str, ...]  # the command, then what follows the file
    text: Callable[[int], str]


def each(count: int, part: Callable[[int], str], separator: str = "\n") -> str:
    return separator.join(map(part, range(count)))


def t2(blocks: str) -> str:
    return f"START: start;\nFROM: start; x := 0; TO: l0;\n{blocks}\n"


def integers(count: int) -> str:
    return each(count, lambda i: f"(declare-const x{i} Int)")


def horn_chain(count: int, separator: str) -> str:
    return separator.join([
        each(count + 1, lambda i: f"(declare-fun p{i} (Int) Bool)", separator),
        "(assert (p0 0))",
        each(count, lambda i: f"(assert (forall ((x Int)) (=> (p{i} x) (p{i + 1} (+ x 1)))))", separator),
        f"(assert (forall ((x Int)) (=> (p{count} x) (>= x 0))))",
    ])


def horn_wide(count: int) -> str:
    bound, names = each(count, lambda i: f"(x{i} Int)", " "), each(count, lambda i: f"x{i}", " ")
    return f"""(declare-fun p ({"Int " * count}) Bool)
        (assert (p {"0 " * count}))
        (assert (forall ({bound} (y Int)) (=> (and (p {names}) (> y x0)) (p y {names[3:]}))))
        (assert (forall ({bound}) (=> (p {names}) (>= x0 0))))"""


SAFE = ("verify", "-p", "AG(x >= 0)")
ENDS = ("verify", "--termination")

FAMILIES = [
    Family("T2 blocks", 2000, "t2", SAFE, lambda n: t2(each(n, lambda i: f"FROM: l{i}; x := x + 1; TO: l{i + 1};"))),
    Family("T2 blocks on one line", 2000, "t2", SAFE,
           lambda n: t2(each(n, lambda i: f"FROM: l{i}; x := x + 1; TO: l{i + 1};", " "))),
    Family("T2 branches", 1000, "t2", SAFE, lambda n: t2(each(n, lambda i: f"FROM: l0; x := {i}; TO: m{i};"))),
    Family("T2 variables", 2000, "t2", SAFE,
           lambda n: t2(f"FROM: l0; {each(n, lambda i: f'v{i} := nondet();')} TO: l0;")),
    Family("T2 loops", 200, "t2", ENDS, lambda n: t2(each(n, lambda i: f"""
        FROM: l{i}; assume(x > 0); x := x - 1; TO: l{i};
        FROM: l{i}; assume(x <= 0); x := nondet(); TO: l{i + 1};"""))),
    Family("digits", 10_000, "t2", SAFE, lambda n: t2(f"FROM: l0; x := x + {'7' * n}; TO: l0;")),
    Family("parentheses", 99, "t2", SAFE, lambda n: t2(f"FROM: l0; x := {'(' * n}x + 1{')' * n}; TO: l0;")),
    Family("C statements", 2000, "c", SAFE, lambda n: f"int x; int main() {{ {each(n, lambda _: 'x++;')} }}"),
    Family("C locals", 2000, "c", SAFE, lambda n: f"int x; int main() {{ {each(n, lambda i: f'int v{i} = x;')} }}"),
    Family("C declarations", 2000, "c", SAFE,
           lambda n: f"int x; int main() {{ while (x < 9) {{ {each(n, lambda i: f'int v{i};')} x++; }} }}"),
    Family("C calls", 1000, "c", SAFE,
           lambda n: f"int x; int f(int a) {{ return a + 1; }} int main() {{ {each(n, lambda _: 'x = f(x);')} }}"),
    Family("C cases", 500, "c", SAFE,
           lambda n: f"int x; int main() {{ int k; switch (k) {{ {each(n, lambda i: f'case {i}: x = {i}; break;')} }} }}"),
    Family("C macros", 2000, "c", SAFE, lambda n: f"""{each(n, lambda i: f'#define M{i}(a) a += {i}')}
        int x; int main() {{ {each(n, lambda i: f'M{i}(x);')} }}"""),
    Family("model actions", 500, "ctlfo", SAFE, lambda n: f"""ctlfo 1 var x: int; init x = 0;
        {each(n, lambda i: f"action a{i}: x' = x + {i};")}"""),
    Family("model variables", 500, "ctlfo", SAFE, lambda n: f"""ctlfo 1 var x: int; {each(n, lambda i: f'var v{i}: int;')}
        init x = 0; action a: x' = x + 1;"""),
    Family("property operands", 500, "ctlfo", ("verify",), lambda n: f"""ctlfo 1 var x: int; init x = 0; next x' = x + 1;
        property p: {each(n, lambda i: f'AG(x > -{i + 1})', ' && ')};"""),
    Family("property depth", 49, "ctlfo", ("verify",), lambda n: f"""ctlfo 1 var x: int; init x = 0; next x' = x + 1;
        property p: {'AX ' * n}(x >= 0);"""),
    Family("nested <->", 49, "ctlfo", ("verify",), lambda n: f"""ctlfo 1 var x: int; init x = 0; next x' = x + 1;
        property p: {each(n, lambda i: f'AG(x > -{i + 1})', ' <-> ')};"""),
    Family("Horn clauses", 2000, "smt2", ("horn",), lambda n: horn_chain(n, "\n")),
    Family("Horn clauses on one line", 2000, "smt2", ("horn",), lambda n: horn_chain(n, " ")),
    Family("Horn arguments", 1000, "smt2", ("horn",), horn_wide),
    Family("SMT assertions", 10_000, "smt2", ("smt",),
           lambda n: f"{integers(n)}{each(n, lambda i: f'(assert (or (> x{i} {i}) (< x{i} 0)))')}(check-sat)(get-model)"),
    Family("SMT checks", 2000, "smt2", ("smt",),
           lambda n: integers(2) + each(n, lambda i: f"(push)(assert (> (+ x0 x1) {i}))(check-sat)(pop)")),
    Family("SMT scopes", 2000, "smt2", ("smt",),
           lambda n: integers(1) + each(n, lambda i: f"(push)(assert (> x0 {i}))") + "(check-sat)"),
    Family("SMT nested connectives", 10_000, "smt2", ("smt",), lambda n: f"""{integers(n)}
        (assert {each(n, lambda i: f"({'and' if i % 2 else 'or'} (> x{i} 0)")} true{")" * n})(check-sat)"""),
    Family("SMT nested sums", 2000, "smt2", ("smt",),
           lambda n: f"{integers(n)}(assert (< 0 {each(n, lambda i: f'(+ x{i}')} 1{')' * n}))(check-sat)"),
    Family("SMT nested let", 10_000, "smt2", ("smt",),
           lambda n: f"{integers(1)}(assert {'(let ((x0 (+ x0 1))) ' * n}(> x0 0){')' * n})(check-sat)"),
    Family("SMT define-fun", 10_000, "smt2", ("smt",), lambda n: f"""{integers(1)}(define-fun f0 ((a Int)) Int a)
        {each(n, lambda i: f'(define-fun f{i + 1} ((a Int)) Int (+ 1 (f{i} a)))')}(assert (> (f{n} x0) 0))(check-sat)"""),
    Family("SMT named assertions", 2000, "smt2", ("smt",), lambda n: f"""(set-option :produce-unsat-cores true)
        (declare-const p0 Bool){each(n, lambda i: f'(declare-const p{i + 1} Bool)(assert (! (=> p{i} p{i + 1}) :named a{i}))')}
        (assert (and p0 (not p{n})))(check-sat)(get-unsat-core)"""),
]
