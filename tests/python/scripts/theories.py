from z3 import *

x, y, i = Ints("x y i")
f = Function("f", IntSort(), IntSort())
related = Function("related", IntSort(), RealSort(), BoolSort())
print(f(f(x)) + 1, f.arity(), f.domain(0), related.range(), related(1, 2))
s = Solver()
s.add(f(f(x)) == x, f(x) == y, x == 1, y == 2, related(x, 0.5), Not(related(y, 0.5)))
print(s.check(), s.model().eval(f(2)), s.model().eval(related(f(2), Q(1, 2))), s.model()[f].arity())
prove(Implies(x == y, f(x) == f(y)))

a = Array("a", IntSort(), IntSort())
print(Store(a, x, 1)[y], a.sort(), K(IntSort(), 7))
prove(Implies(x != y, Select(Store(a, x, 5), y) == a[y]))
s = Solver()
s.add(a == Store(Store(K(IntSort(), 0), 1, 10), x, 20), x == 2)
print(s.check(), [s.model().eval(a[k]) for k in range(4)], s.model().eval(a == Store(a, 1, 10)))

Person = DeclareSort("Person")
ann, bob, carl = Consts("ann bob carl", Person)
boss = Function("boss", Person, Person)
s = Solver()
s.add(boss(ann) == bob, boss(bob) == bob, ann != bob, carl == boss(boss(ann)))
print(s.check(), s.model().eval(carl == bob), s.model().eval(boss(carl) == ann), ann.sort())

print(ForAll([x, y], Exists(i, x + y < i)), substitute(ForAll(x, x > y), (x, IntVal(1)), (y, IntVal(2))))
prove(ForAll(x, Exists(y, Or(x == 2 * y, x == 2 * y + 1))))
solve(ForAll(x, Implies(x > y, x > 4)), y < 5)
solve(substitute(Exists(x, x > y), (y, x)) == False)
