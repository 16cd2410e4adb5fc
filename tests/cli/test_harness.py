"""A harness makes gcc take the failing run, and BenchExec's module reads what ctlfo prints."""
import importlib.util
import subprocess
import sys
import types
import unittest
from unittest import mock

from support import ROOT, CliTest, ctlfo

DECLARATIONS = """#include <stdlib.h>
int __VERIFIER_nondet_int(void); unsigned char sensor(void); void reach_error(void); void __VERIFIER_assume(int);
"""


class Harness(CliTest):
    def replayed(self, program, *question):
        source, harness, executable = self.file("a.c", DECLARATIONS + program), self.folder / "harness.c", self.folder / "a.out"
        self.assert_answer(ctlfo("verify", source, *question, "--data-model", "LP64", "--harness", harness), "fails")
        subprocess.run(["gcc", "-fsanitize=address,undefined", "-fno-sanitize-recover=all", source, harness, "-o", executable], check=True)
        done = subprocess.run([executable], capture_output=True, text=True)
        return done.stdout + done.stderr

    def test_inputs_come_in_the_order_of_the_calls(self):
        program = """int pair(int a, int b) { return a == -5 && b == 8; }
            int main(void) { __VERIFIER_nondet_int(); int x = __VERIFIER_nondet_int(); __VERIFIER_assume(x == 3);
              if ((x > 3 && __VERIFIER_nondet_int()) || sensor() != 200) return 0;
              if (pair(__VERIFIER_nondet_int(), __VERIFIER_nondet_int())) reach_error(); }"""
        self.assertIn("an assertion has failed", self.replayed(program, "--assertions"))

    def test_inputs_inside_recursive_calls(self):
        program = """int digits(int n) { if (n == 0) return 0; int d = sensor(); return d > 9 ? -1000 : d + 10 * digits(n - 1); }
            int main(void) { if (digits(3) == 472 && sensor() == 1) reach_error(); }"""
        self.assertIn("an assertion has failed", self.replayed(program, "--assertions"))

    def test_inputs_of_a_long_loop(self):
        program = """int a[50000]; int main(void) { for (int i = 0; i < 50000; i++) a[i] = __VERIFIER_nondet_int();
            if (a[49999] == 7 && sensor() == 2) reach_error(); }"""
        self.assertIn("an assertion has failed", self.replayed(program, "--assertions"))

    def test_the_sanitizers_see_what_ctlfo_found(self):
        self.assertIn("signed integer overflow", self.replayed("int main(void) { return __VERIFIER_nondet_int() - 9; }", "--overflow"))
        program = "int main(void) { char *p = malloc(4); if (sensor() == 77) free(p); *p = 1; free(p); }"
        self.assertIn("heap-use-after-free", self.replayed(program, "--memory-safety"))

    def test_there_is_none_for_an_endless_run(self):
        harness = self.folder / "harness.c"
        done = ctlfo("verify", self.file("a.c", "int main() { while (1); }"), "--termination", "--harness", harness)
        self.assert_answer(done, "fails")
        self.assertIn("there is no harness", done.stderr)
        self.assertFalse(harness.exists())


class BenchExecModule(CliTest):
    def tool(self):
        """The module, over a stand-in for the few names that it takes from BenchExec."""
        result = types.SimpleNamespace(RESULT_TRUE_PROP="true", RESULT_FALSE_PROP="false", RESULT_FALSE_REACH="false(unreach-call)",
                                       RESULT_FALSE_TERMINATION="false(termination)", RESULT_FALSE_OVERFLOW="false(no-overflow)",
                                       RESULT_FALSE_DEREF="false(valid-deref)", RESULT_FALSE_FREE="false(valid-free)",
                                       RESULT_FALSE_MEMTRACK="false(valid-memtrack)", RESULT_UNKNOWN="unknown", RESULT_ERROR="ERROR")
        template = types.SimpleNamespace(BaseTool2=object)
        modules = {"benchexec": types.SimpleNamespace(result=result), "benchexec.tools": object(), "benchexec.tools.template": template}
        specification = importlib.util.spec_from_file_location("tool_info", ROOT / "bench" / "benchexec" / "ctlfo_tool_info.py")
        module = importlib.util.module_from_spec(specification)
        with mock.patch.dict(sys.modules, modules):
            specification.loader.exec_module(module)
        return module.Tool()

    def test_a_run_from_command_to_verdict(self):
        tool = self.tool()
        safety = "G valid-free", "G valid-deref", "G valid-memtrack"
        for formulas, body, verdict in ((["G ! call(reach_error())"], "reach_error();", "false(unreach-call)"),
                                        (["F end"], "while (1);", "false(termination)"), (["F end"], "", "true"),
                                        (["G ! overflow"], "long x = 2147483647; x++;", "false(no-overflow)"),
                                        (safety, "*(int *)0 = 1;", "false(valid-deref)"), (safety, "int x; free(&x);", "false(valid-free)"),
                                        (safety, "malloc(1);", "false(valid-memtrack)"), (["F end"], "syntax error", "ERROR")):
            task = types.SimpleNamespace(single_input_file=str(self.file("a.c", f"int main() {{ {body} }}")), options={"data_model": "ILP32"},
                                         property_file=str(self.file("p.prp", "".join(f"CHECK( init(main()), LTL({f}) )\n" for f in formulas))))
            command = tool.cmdline("ctlfo", [], task, types.SimpleNamespace(cputime=60, walltime=None, memory=2**30, cpu_cores=1))
            done = ctlfo(*command[1:])
            run = types.SimpleNamespace(output=done.stdout.splitlines(), exit_code=types.SimpleNamespace(value=done.returncode))
            self.assertEqual(tool.determine_result(run), verdict, body)


if __name__ == "__main__":
    unittest.main()
