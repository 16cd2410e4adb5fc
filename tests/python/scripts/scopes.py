from z3 import *

x, y = Ints("x y")
s = Solver()
s.set("timeout", 60000)
s.add(x > 0, x < 4)
s.push()
s.add(y == x, y > 5)
print(s.check(), s.num_scopes(), s)
s.pop()
print(s.check(), s.num_scopes(), s)

models = []
while s.check() == sat:
    models.append(s.model())
    s.add(x != s.model()[x])
print(sorted(m[x].as_long() for m in models))
try:
    s.model()
except Z3Exception:
    print("no model")

s.reset()
a, b, c = Bools("a b c")
s += Implies(a, x > 10), Implies(b, y > x), Implies(c, x < 5)
print(s.check(a, b), s.check([a, b, c]), sorted(map(str, s.unsat_core())))

s = Solver()
s.assert_and_track(x > 3, "large")
s.assert_and_track(y > 0, "positive")
s.assert_and_track(x < 2, Bool("small"))
print(s.check(), sorted(map(str, s.unsat_core())))

s = SolverFor("QF_LIA")
s.from_string("(declare-const n Int) (define-fun twice ((k Int)) Int (* 2 k)) (assert (let ((t (twice n))) (< 5 t 8)))")
print(s.check(), s.model()[Int("n")])
copy = Solver()
copy.from_string(s.to_smt2())
print(copy.check(Int("n") != 3))
