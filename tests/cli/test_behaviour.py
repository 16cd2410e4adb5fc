"""Exit statuses, output forms, terminals, signals and files."""
import json
import os
import pty
import resource
import signal
import subprocess
import unittest

from support import COLLATZ, CTLFO, DATA, SANITIZED, CliTest, ctlfo

REGISTER = (DATA / "register.t2", "-p", "EF(v > 5)")


class Behaviour(CliTest):
    def test_bad_usage(self):
        for arguments, message in [
            ([], "expected a command"),
            (["verify", DATA / "register.t2"], "say what to ask"),
            (["verify", "missing.t2", "--termination"], "missing.t2: error: cannot read"),
            (["verify", *REGISTER, "--timeout", "soon"], "a positive number"),
            (["verify", *REGISTER, "--engine", "oracle"], "fixpoint"),
            (["verify", *REGISTER, "--termination"], "excludes"),
            (["verify", DATA / "retry.ctlfo", "--certificate", self.folder / "c"], "one property"),
            (["infer", *REGISTER, "--params", "w"], "did you mean 'v'"),
        ]:
            with self.subTest(arguments=arguments):
                self.assert_refused(ctlfo(*arguments), message)
        self.assertIn("Examples:", ctlfo("--help").stdout)
        self.assertRegex(ctlfo("--version").stdout, r"^ctlfo \d+\.\d+\.\d+\n$")

    def test_limits_give_unknown_with_the_reason(self):
        collatz = self.file("collatz.c", COLLATZ)
        for limit, reason in [(["--timeout", "0.1"], "time limit"), (["--memory", "2"], "memory limit")]:
            done = ctlfo("verify", collatz, "--termination", *limit)
            self.assert_answer(done, "unknown")
            self.assertIn(reason, done.stdout)

    def test_the_time_limit_ends_the_wait_for_input(self):
        os.mkfifo(self.folder / "silent")
        reader, writer = os.pipe()
        for command in [["verify", "--termination"], ["horn"], ["smt"]]:
            for name in ["-", self.folder / "silent"]:
                done = ctlfo(*command, name, "--timeout", "0.05", stdin=reader)
                self.assertEqual((done.stdout, done.returncode), ("unknown\nthe time limit was reached\n", 3))
        os.close(reader)
        os.close(writer)

    @unittest.skipIf(SANITIZED, "the sanitizers take memory of their own")
    def test_the_memory_limit_holds_while_reading(self):
        blocks = "".join(f"FROM: l{i}; x := x + 1; TO: l{i + 1};\n" for i in range(100_000))
        peak = self.folder / "peak"
        done = subprocess.run(["time", "-qf", "%M", "-o", peak, CTLFO, "verify", self.file("long.t2", "START: l0;" + blocks),
                               "-p", "AG(x >= 0)", "--memory", "60", "--json"], capture_output=True)
        self.assertIn("memory limit", json.loads(done.stdout)["reason"])
        self.assertLess(int(peak.read_text()) / 1024, 120)

    def test_json_is_one_line(self):
        done = ctlfo("verify", DATA / "countdown.t2", "--termination", "--assume", "n = 7", "--json", "--stats", "--explain")
        self.assertEqual(done.stdout.count("\n"), 1)
        report = json.loads(done.stdout)
        self.assertEqual((report["answer"], report["trace"][-1]["kind"], report["trace"][-1]["path"][0]), ("fails", "forever", "loop"))
        self.assertEqual(report["statistics"]["word_share"], 1)
        self.assertTrue(report["proof"][-1]["formula"])
        table = json.loads(ctlfo("verify", DATA / "retry.ctlfo", "--json").stdout)
        self.assertEqual([table["answer"]] + [row["answer"] for row in table["properties"]], ["fails", "holds", "fails", "holds"])

    def test_one_thread_is_deterministic(self):
        runs = [ctlfo("verify", DATA / "lift.ctlfo", "--threads", "1", "--explain").stdout for _ in range(3)]
        self.assertEqual(len(set(runs)), 1)
        self.assertIn("rank", runs[0])

    def test_smt_answers_each_command_on_a_pipe(self):
        with subprocess.Popen([CTLFO, "smt", "-"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as solver:
            for commands, answer in [("(declare-const x Int)(assert (> x 0))(check-sat)", "sat\n"), ("(assert (< x 1))(check-sat)", "unsat\n")]:
                solver.stdin.write(commands)
                solver.stdin.flush()
                self.assertEqual(solver.stdout.readline(), answer)
        self.assertEqual(solver.returncode, 0)

    def test_starts_as_z3_does(self):
        script = "(declare-rel R (Int))(rule (R 1))(query R)"
        self.assert_answer(ctlfo("-smt2", "-T:60", "-t:60000", self.file("a.smt2", script)), "sat")
        self.assert_answer(ctlfo("-in", input=script), "sat")
        self.assertTrue(ctlfo("-version").stdout.startswith("ctlfo "))

    def test_horn_answers_each_check_in_its_own_words(self):
        done = ctlfo("horn", "-", input="(declare-rel R ())(query R)(rule R)(query R)")
        self.assertEqual(done.stdout, "sat\nunsat\n")
        self.assertIn("not reachable", done.stderr)

    def test_a_script_chooses_its_output_channels(self):
        log = self.file("log", "earlier\n")
        to = '(set-option :regular-output-channel "{}")(echo "{}")'.format
        done = ctlfo("-in", input=to("stderr", "a") + to(log, "b") + to("stdout", "c"))
        self.assertEqual((done.stderr, log.read_text(), done.stdout), ('"a"\n', 'earlier\n"b"\n', '"c"\n'))
        script = self.file("own.smt2", to(self.folder / "own.smt2", "d"))
        self.assertIn("this is the input file", ctlfo(script).stderr)

    @unittest.skipIf(SANITIZED, "the sanitizers need more memory, and have an allocator of their own")
    def test_memory_runs_out_cleanly(self):
        squares = "".join(f"(define-fun n{i + 1} () Int (* n{i} n{i}))" for i in range(14))
        many = "".join(f"(assert (distinct x (+ n14 {i})))" for i in range(3000))
        script = self.file("a.smt2", f"(define-fun n0 () Int 999999937){squares}(declare-const x Int){many}(check-sat)")
        self.assert_answer(ctlfo("smt", script, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (100 << 20,) * 2)), "unknown")
        done = subprocess.run(["time", "-qf", "%M", CTLFO, "smt", script, "--memory", "60"], capture_output=True, text=True)
        self.assertEqual(done.stdout, "unknown\n")
        self.assertLess(int(done.stderr.split()[-1]), 66 << 10)

    def on_terminal(self, arguments, environment, interrupt_at=None):
        master, slave = pty.openpty()
        with subprocess.Popen([CTLFO, *map(str, arguments)], stdout=slave, stderr=slave, env={**os.environ, "TERM": "xterm", **environment}) as process:
            os.close(slave)
            screen = b""
            try:
                while piece := os.read(master, 4096):
                    screen += piece
                    if interrupt_at and interrupt_at in piece:
                        process.send_signal(signal.SIGINT)
            except OSError:
                pass
        os.close(master)
        return screen, process.returncode

    def test_colour_only_on_a_terminal_that_wants_it(self):
        self.assertIn(b"\x1b[1;32mholds", self.on_terminal(["verify", *REGISTER], {"NO_COLOR": ""})[0])
        self.assertNotIn(b"\x1b", self.on_terminal(["verify", *REGISTER], {"NO_COLOR": "1"})[0])
        self.assertNotIn("\x1b", ctlfo("verify", *REGISTER).stdout)

    def test_progress_and_interrupt(self):
        screen, status = self.on_terminal(["verify", self.file("collatz.c", COLLATZ), "--termination"], {}, b"working:")
        self.assertEqual(status, 3)
        self.assertIn(b"cancelled", screen)

    def test_outputs_never_destroy_files(self):
        program = self.file("register.t2", (DATA / "register.t2").read_text())
        (self.folder / "link").symlink_to(program)
        self.assert_refused(ctlfo("verify", program, "-p", "true", "--certificate", self.folder / "link"), "this is the input file")
        earlier = self.file("proof.smt2", "earlier")
        full_disk = lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))
        self.assert_refused(ctlfo("verify", *REGISTER, "--certificate", earlier, preexec_fn=full_disk), "cannot write")
        self.assert_answer(ctlfo("verify", self.file("collatz.c", COLLATZ), "--termination", "--timeout", "0.05", "--certificate", earlier), "unknown")
        self.assertEqual(earlier.read_text(), "earlier")
        self.assertEqual(list(self.folder.glob("*.tmp")), [])

    def test_a_closed_pipe_is_an_error(self):
        reader, writer = os.pipe()
        os.close(reader)
        done = ctlfo("gen", *REGISTER, stdout=writer)
        os.close(writer)
        self.assertEqual(done.returncode, 2)
        self.assertIn("cannot write", done.stderr)

    def test_dot_keeps_names_as_text(self):
        program = self.file('a"<b>\\.c', "int main() { int n = 3; while (n > 0) n++; }")
        ctlfo("verify", program, "--termination", "--dot", self.folder / "graph.dot")
        picture = subprocess.run(["dot", "-Tsvg", self.folder / "graph.dot"], capture_output=True, text=True, check=True).stdout
        self.assertIn("a&quot;&lt;b&gt;\\.c:1", picture)
        self.assertIn("n rises by 1", picture)


if __name__ == "__main__":
    unittest.main()
