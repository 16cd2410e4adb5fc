"""What z3py has no counterpart for."""
import html
import json
import os
import signal
import sys
import threading
import time
import unittest
from pathlib import Path

import ctlfo
from ctlfo import (And, Distinct, Exists, ForAll, Function, Implies, Int, Ints, IntSort, Not, Optimize, Real, Solver,
                   Text, sat, unknown, unsat)
from ctlfo.temporal import AF, AG, AU, EF, F, G, at, forall, implies, terminated

DATA = Path(__file__).resolve().parents[2] / "data"
COLLATZ = Text("int main() { int n; while (n > 1) n = n % 2 ? 3 * n + 1 : n / 2; }", "collatz.c")


def endless_solver():
    solver = Solver()
    holes = [Real(f"pigeon{i}") for i in range(30)]
    solver.add(Distinct(holes), [ctlfo.Or([each == hole for hole in range(29)]) for each in holes])
    return solver


def is_valid(claim):
    solver = Solver()
    solver.add(Not(claim))
    return solver.check() == unsat


class Verification(unittest.TestCase):
    def test_a_proof_has_a_certificate_that_checks(self):
        result = ctlfo.verify(DATA / "nested.c", "AF terminated")
        self.assertEqual(result.answer, "holds")
        self.assertGreater(result.statistics["queries"], 0)
        self.assertEqual(ctlfo.check(DATA / "nested.c", "AF terminated", result.certificate).answer, "holds")
        self.assertEqual(ctlfo.check(DATA / "nested.c", "AG false", result.certificate).answer, "invalid")
        self.assertRaises(TypeError, bool, result)

    def test_a_failure_has_its_run(self):
        result = ctlfo.verify(str(DATA / "retry.ctlfo"), "delivery")
        self.assertEqual([step.action for step in result.run if step.kind == "step"], ["send", "lose", "give_up"])
        self.assertEqual(result.run[1].changes, {"phase": "waiting", "tries": "1"})
        self.assertIn("action send", (DATA / "retry.ctlfo").read_text().splitlines()[result.run[1].line - 1])
        self.assertEqual(json.loads(result.sarif())["runs"][0]["results"][0]["level"], "error")
        self.assertIn(html.escape(result.html()), result._repr_html_())

    def test_the_keywords_reach_the_library(self):
        retry = DATA / "retry.ctlfo"
        self.assertEqual(ctlfo.property_names(retry), ["ends", "delivery", "counts"])
        self.assertEqual(ctlfo.verify(retry, spec=1, assume="retries > losses").answer, "holds")
        self.assertEqual(ctlfo.infer(retry, "delivery", ["retries", "losses"]).condition, "retries > losses")
        self.assertIn("reach", ctlfo.verify(Text("void reach_error(); int main() { if (N) reach_error(); }"),
                                            assertions=True, defines={"N": 1}, language="c", harness=True).harness)
        self.assertEqual(ctlfo.solve_horn(Text(ctlfo.generate(retry, "ends"))).answer, "sat")
        self.assertEqual(ctlfo.verify(COLLATZ, termination=True, timeout=0.05).answer, "unknown")
        self.assertRaises(TypeError, ctlfo.verify, retry, "ends", timeuot=1)
        self.assertRaisesRegex(ctlfo.UsageError, "expected one of auto", ctlfo.verify, retry, "ends", engine="fast")

    def test_errors_have_their_place(self):
        with self.assertRaises(ctlfo.InputError) as raised:
            ctlfo.verify(Text(b"int main() {\n  return 1 +; // \xff\n}", "a:b.c"), "AF terminated")
        self.assertEqual((raised.exception.file, raised.exception.line, raised.exception.column), ("a:b.c", 2, 13))
        with self.assertRaises(ctlfo.InputError) as raised:
            ctlfo.verify(DATA / "missing.c", "AF terminated")
        self.assertIsNone(raised.exception.line)
        with self.assertRaises(ctlfo.InputError) as raised:
            ctlfo.parse_smt2_string("(declare-const x Int)\n(assert (bvadd x x))")
        self.assertEqual((raised.exception.line, raised.exception.cause), (2, "unknown name bvadd"))

    def test_programs_and_properties_built_in_code(self):
        program = ctlfo.Program()
        n, total = program.variables("n total")
        program.add_initial("loop", And(n >= 0, total == 0))
        program.add_step("loop", "loop", n > 0, {n: n - 1, total: total + 2})
        program.add_step("loop", "done", n <= 0)
        v = Int("v")
        expected = {forall(v, implies(n == v, AF(at("done") & (total == 2 * v)))): "holds", AG(EF(n == 1)): "fails",
                    AU(n >= 0, terminated): "holds", F(G(n == 0)): "holds", (n < 0) | ~AF(terminated): "fails"}
        self.assertEqual({each: ctlfo.verify(program, each).answer for each in expected}, expected)

    def test_horn_clauses_with_well_foundedness(self):
        x, y = Ints("x y")
        system = ctlfo.HornSystem()
        reached, falls = system.declare("reached", IntSort()), system.declare_well_founded("falls", IntSort())
        system.add(reached(10), Implies(reached(x), x >= 0),
                   Implies(And(reached(x), x > 0), Exists(y, And(x - 2 <= y, y <= x, reached(y), falls(x, y)))))
        result = system.solve()
        self.assertEqual(result.answer, "sat")
        self.assertTrue(is_valid(system.interpret(And(reached(10), Not(reached(-1))))))
        self.assertEqual(ctlfo.check_horn(system.to_text(), result.certificate).answer, "sat")


class Formulas(unittest.TestCase):
    def test_quantifiers_go_and_interpolants_separate(self):
        x, y, z = Ints("x y z")
        self.assertTrue(is_valid(ctlfo.eliminate_quantifiers(Exists(y, x == 3 * y + 1)) == (x % 3 == 1)))
        between = ctlfo.interpolate(And(x < y, y < z), z < x)
        self.assertTrue(is_valid(And(Implies(And(x < y, y < z), between), Implies(between, z >= x))))
        self.assertNotIn("y", str(between))

    def test_deep_and_long_expressions(self):
        x = Int("x")
        deep, shared = x, x
        for step in range(20_000):
            deep = ctlfo.If(deep > step, deep, x) if step % 100 == 0 else 1 + deep
        for _ in range(200):
            shared = shared + shared
        solver = Solver()
        solver.add(x == 10**5000, deep > 0, shared > 0, sum(Ints(f"v{i}" for i in range(20_000))) > 0)
        self.assertEqual(solver.check(), sat)
        self.assertEqual(solver.model().eval(shared).as_long(), 2**200 * 10**5000)
        self.assertEqual(hash(ctlfo.substitute(deep, (x, Int("x")))), hash(deep))
        self.assertLess(len(str(shared)) + len(shared.sexpr()), 50_000)

    def test_what_is_outside_the_theories_is_unknown_or_an_error(self):
        x = Int("x")
        solver = Solver()
        solver.add(ForAll(x, Function("f", IntSort(), IntSort())(x) > x))
        self.assertEqual(solver.check(), unknown)
        self.assertIn("quantifier", solver.reason_unknown())
        for misuse in lambda: And(x), lambda: bool(x > 0), lambda: x**x, lambda: Real("r") % 2, Solver().pop:
            self.assertRaises(ctlfo.UsageError, misuse)

    def test_a_bound_that_is_only_approached(self):
        optimize = Optimize()
        optimize.add(Real("r") < 10)
        objective = optimize.maximize(Real("r"))
        self.assertEqual((optimize.check(), str(objective.value())), (sat, "10 + -1*epsilon"))


class Threads(unittest.TestCase):
    def test_other_threads_run_and_can_interrupt(self):
        solver = endless_solver()
        answers = []
        worker = threading.Thread(target=lambda: answers.append(solver.check()))
        worker.start()
        while worker.is_alive():
            self.assertTrue(is_valid(Int("x") < Int("x") + 1))
            solver.interrupt()
        self.assertEqual(answers, [unknown])

    def test_a_timeout(self):
        solver = endless_solver()
        solver.set(timeout=20)
        self.assertEqual((solver.check(), solver.reason_unknown()), (unknown, "timeout"))

    def test_ctrl_c_raises_and_leaves_the_solver_usable(self):
        signal.signal(signal.SIGINT, signal.default_int_handler)
        solver = endless_solver()

        def interrupt_once_in(function):
            while sys._current_frames()[threading.main_thread().ident].f_code.co_name != function:
                time.sleep(0.01)
            time.sleep(0.2)
            os.kill(os.getpid(), signal.SIGINT)

        for name, job in ("check", solver.check), ("verify", lambda: ctlfo.verify(COLLATZ, "AF terminated")):
            threading.Thread(target=interrupt_once_in, args=[name]).start()
            self.assertRaises(KeyboardInterrupt, job)
        self.assertEqual(solver.check(False), unsat)


if __name__ == "__main__":
    unittest.main()
