from z3 import *

x, y = Ints("x y")
r = Real("r")
o = Optimize()
o.add(x >= 0, y >= 0, 3 * x + 2 * y <= 17)
first, second = o.maximize(x), o.maximize(y)
print(o.check(), first.value(), o.upper(second), o.model()[x], o.model()[y])
o.push()
o.add(x <= 2)
print(o.check(), o.model()[y])
o.pop()
o.set(priority="box")
print(o.check(), first.value(), second.value())

o = Optimize()
o.set(priority="pareto")
o.add(x >= 0, y >= 0, x + 2 * y <= 4)
o.maximize(x)
o.maximize(y)
front = []
while o.check() == sat:
    front.append((o.model()[x].as_long(), o.model()[y].as_long()))
print(sorted(front))

for constraint, direction in (r <= 10, "maximize"), (3 * r >= 1, "minimize"), (r > 0, "maximize"), (r <= 0, "minimize"):
    o = Optimize()
    o.add(constraint)
    objective = getattr(o, direction)(r)
    print(o.check(), objective.value())

o = Optimize()
a, b, c = Bools("a b c")
o.add(Not(And(a, b)), Not(And(a, c)))
o.add_soft(a, 3)
o.add_soft(b, "2")
cost = o.add_soft(c, weight=2)
print(o.check(), cost.value(), [is_true(o.model()[each]) for each in (a, b, c)])

f = Function("f", IntSort(), IntSort())
o = Optimize()
o.add(f(x) <= 1000, f(y) > f(x) + 5, f(y) < 700, x >= 0)
best = o.maximize(f(x))
print(o.check(), best.value())
o.add(x < 0)
print(o.check())
