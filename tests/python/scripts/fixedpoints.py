from z3 import *

x, y, z = Ints("x y z")
fp = Fixedpoint()
fp.set(engine="spacer")
reaches = Function("reaches", IntSort(), IntSort(), BoolSort())
error = Function("error", BoolSort())
fp.register_relation(reaches, error)
fp.declare_var(x, y)
fp.fact(reaches(0, 0))
fp.rule(reaches(x + 1, y + 2), [reaches(x, y), x < 10])
fp.rule(error(), [reaches(x, y), y > 20])
print(fp.query(And(reaches(x, y), y == 14)), fp.query(And(reaches(x, y), x > 10)), fp.query(error()))

total = Function("total", IntSort(), IntSort(), BoolSort())
for claim in y >= x, y > x:
    s = SolverFor("HORN")
    s.add(ForAll(x, Implies(x <= 0, total(x, 0))))
    s.add(ForAll([x, y], Implies(And(x > 0, total(x - 1, y)), total(x, x + y))))
    s.add(ForAll([x, y], Implies(total(x, y), claim)))
    print(s.check())
    if s.check() == sat:
        print(s.model().eval(total(3, 6)), s.model().eval(total(3, 2)))
