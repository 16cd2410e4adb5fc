from z3 import *

x, y, z = Ints("x y z")
r, q = Reals("r q")
p, b = Bools("p b")
for expression in (x + 2*y == 7, x - (y - z), (x + y) * 3 - z, -(x + 1) < -y, x / 2 + y % 3, r / 2 + 0.5 * q >= x,
                   And(p, Or(b, x != y), Not(p)), Implies(p, x > 1), If(p, x, r), Distinct(x, y, z), Sum(x, y, 3),
                   Product(2, x), r**2, Xor(p, b), ToInt(r) + 1, IsInt(q), 3 < x, 1 - x, Q(1, 3), RealVal("2.50")):
    print(expression, expression.sort(), expression.num_args(), expression.children())
print((x + 2*y == 7).sexpr(), (x + y).decl(), (x + y).arg(1), x.decl().name(), is_add(x + y), is_const(x), is_int(r))
print(eq(x + 1, Int("x") + 1), eq(x + 1, 1 + x), x in [y, x], {x: 1, y: 2}[Int("y")], is_true(BoolVal(True)))

solve(x > 2, x < 4)
solve(x > 2, x < 2)
solve(3 * r == 1)
prove(Implies(And(x > 0, y > 0), x + y > 1))
prove(Or(x < 4, x > 4))

s = Solver()
s.add(x + y == 10**30, x - y == 2, 4 * r == -7, p == (x > y), z * 7 % 5 == 3, 0 <= z, z < 5)
print(s.check(), len(s.assertions()))
m = s.model()
print(m[x].as_long(), m[y], m[z], m[r], m[r].as_fraction(), m[r].as_decimal(1), m[r].numerator_as_long(), bool(m[p]))
print(sorted(d.name() for d in m), len(m), m[q], m.eval(x - y + z), m.evaluate(r * 2), m.eval(Not(p)), m.eval(q))
print(m.eval(q, model_completion=True), [m.eval(IntVal(a) / d) for a in (7, -7) for d in (2, -2)], m.eval(-z % 3))

print(simplify(x + y + 2*x + 3), simplify(IntVal(3) * 4 - 1), simplify(And(p, True)), simplify(x - x), simplify(Q(1, 2) + 1))
print(simplify(And(p, Not(p))), substitute(x + y > z, (x, y), (y, IntVal(2))), simplify(substitute(x * 2, [(x, IntVal(4))])))

s = Solver()
s.add(x * y == 35, x > 1, y > x)
print(s.check(), s.model()[x], s.model()[y])
s = Solver()
s.add(y == 0, x == 5, x / y == 7)
print(s.check(), s.model().eval(x / y))
