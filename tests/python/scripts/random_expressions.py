"""Each random formula is solved, evaluated at a point, simplified, and written as SMT-LIB and read back."""
import random

from z3 import *

choose = random.Random(7).choice
x, y = Ints("x y")
r = Real("r")
p = Bool("p")
a = Array("a", IntSort(), IntSort())
f = Function("f", IntSort(), IntSort())


def integer(depth):
    if depth == 0:
        return choose([x, y, IntVal(choose(range(-4, 5)))])
    left, right, number = integer(depth - 1), integer(depth - 1), choose([-3, -2, 2, 3, 5])
    return choose([lambda: left + right, lambda: left - right, lambda: number - left, lambda: number * left, lambda: -left,
                   lambda: left / number, lambda: left % number, lambda: If(formula(depth - 1), left, right),
                   lambda: ToInt(real(depth - 1)), lambda: Store(a, left, number)[right], lambda: Sum(left, right, 1)])()


def real(depth):
    if depth == 0:
        return choose([r, Q(choose(range(-5, 6)), 2)])
    left = real(depth - 1)
    return choose([lambda: left + integer(depth - 1), lambda: left / 3, lambda: 0.25 * left, lambda: r - left])()


def formula(depth):
    if depth == 0:
        return choose([p, x < y, y >= 1])
    left, right = (choose([integer, integer, real])(depth - 1) for _ in range(2))
    first, second = formula(depth - 1), formula(depth - 1)
    return choose([left < right, left <= right, left == right, left != right, left > right, And(first, second),
                   Or(first, Not(second)), Implies(first, second), Xor(first, second), first == second,
                   Distinct(integer(depth - 1), x, y), IsInt(real(depth - 1))])


def answer(*constraints):
    solver = Solver()
    solver.add(-5 <= x, x <= 5, -5 <= y, y <= 5, -5 <= r, r <= 5, *constraints)
    found = solver.check()
    assert found != sat or is_true(solver.model().eval(And(constraints), model_completion=True))
    return found


point = Solver()
point.add(x == -3, y == 2, r == Q(-7, 4), p, a == Store(K(IntSort(), 1), 2, -6))
point.check()
for _ in range(200):
    claim, number = formula(3), choose([integer, real])(3)
    written = Solver()
    written.add(claim)
    print(answer(claim, f(x) < f(y), formula(2)), point.model().eval(claim), point.model().eval(number),
          answer(claim != simplify(claim)), answer(claim != And(list(parse_smt2_string(written.to_smt2())))))
