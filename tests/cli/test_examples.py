"""Every example has its stated answer, with a certificate that ctlfo, z3 and cvc5 accept."""
import os
import re
import subprocess
import sys
import unittest

from support import DATA, ROOT, SANITIZED, CliTest, ctlfo, stated_tasks


class Examples(CliTest):
    def test_answers_and_certificates(self):
        certificate = self.folder / "proof.smt2"
        for path in sorted(DATA.glob("*.*")):
            tasks = [] if path.suffix == ".md" else stated_tasks(path)
            self.assertTrue(tasks or path.suffix == ".md", path)
            for options, answer in tasks:
                with self.subTest(example=path.name, options=options):
                    self.assert_answer(ctlfo("verify" if options else "horn", path, *options, "--certificate", certificate), answer)
                    self.assert_answer(ctlfo("check", path, *options, "--certificate", certificate), answer)
                    checks = ["unsat"] * certificate.read_text().count("(check-sat)")
                    self.assertEqual(ctlfo("smt", certificate).stdout.split(), checks)
                    for peer in (["z3"], ["cvc5", "--incremental", "-q"]):
                        self.assertEqual(subprocess.run([*peer, certificate], capture_output=True, text=True).stdout.split(), checks)

    def test_a_certificate_proves_only_its_own_claim(self):
        certificate = self.folder / "proof.smt2"
        vending = DATA / "vending.t2"
        ctlfo("verify", vending, "-p", "AG(credit <= 4)", "--certificate", certificate)
        self.assert_answer(ctlfo("check", vending, "-p", "AG(credit <= 3)", "--certificate", certificate), "invalid")
        self.assert_answer(ctlfo("check", vending, "-p", "AF(credit = 4)", "--certificate", certificate), "invalid")
        weakened = self.file("weak.smt2", re.sub(r"(\(define-fun AG1@wait \(.*?\)\) Bool) .*", r"\1 true)", certificate.read_text()))
        self.assert_answer(ctlfo("check", vending, "-p", "AG(credit <= 4)", "--certificate", weakened), "invalid")
        relabelled = self.file("lie.smt2", certificate.read_text().replace(":ctlfo-answer holds", ":ctlfo-answer fails"))
        self.assert_answer(ctlfo("check", vending, "-p", "AG(credit <= 4)", "--certificate", relabelled), "invalid")

    def test_a_large_constraint_is_proved_lemma_by_lemma(self):
        size = 120
        old, new = ([f"{name}{i}" for i in range(size)] for name in "xy")
        declared = " ".join(f"({name} Real)" for name in old + new)
        steps = " ".join(f"(or (= {y} {x}) (and (> {x} 7.0) (= {y} (+ {x} {z}))))" for x, y, z in zip(old, new, old[1:] + old))
        system = self.file("wide.smt2", f"""(declare-fun S ({' Real' * size}) Bool)
            (assert (forall ({declared}) (=> (and {' '.join(f'(> {x} 1.0)' for x in old)}) (S {' '.join(old)}))))
            (assert (forall ({declared}) (=> (and (S {' '.join(old)}) {steps}) (S {' '.join(new)}))))
            (assert (forall ({declared}) (=> (and (S {' '.join(old)}) (< x0 0.0)) false)))""")
        certificate = self.folder / "proof.smt2"
        self.assert_answer(ctlfo("horn", system, "--certificate", certificate), "sat")
        text = certificate.read_text()
        self.assertGreater(text.count("(check-sat)"), 3)
        self.assertEqual(subprocess.run(["z3", certificate], capture_output=True, text=True).stdout.split(), ["unsat"] * text.count("(check-sat)"))
        # The last group checks the constraint itself, so the lemmas cannot cover up a definition that is not inductive.
        bounded = self.file("bounded.smt2", re.sub(r"(\(define-fun S .*?\)\) Bool) (.*)\)", r"\1 (and \2 (< x0 9.0)))", text))
        self.assert_answer(ctlfo("check", system, "--certificate", bounded), "invalid")
        self.assertIn("sat", subprocess.run(["z3", bounded], capture_output=True, text=True).stdout.split()[1:])

    def test_horn_reads_what_gen_prints(self):
        for options, answer in stated_tasks(DATA / "server.t2"):
            constraints = ctlfo("gen", DATA / "server.t2", *options).stdout
            self.assert_answer(ctlfo("horn", "-", input=constraints), "sat" if answer == "holds" else "unsat")

    def test_released_files_still_open(self):
        for folder in sorted((ROOT / "tests" / "released").iterdir()):
            for line in (folder / "tasks.tsv").read_text().splitlines():
                answer, *arguments = line.split("\t")
                with self.subTest(release=folder.name, arguments=arguments):
                    self.assert_answer(ctlfo(*arguments, cwd=folder), answer)

    @unittest.skipIf(SANITIZED, "Python cannot load a sanitized library")
    def test_python_calls_the_c_interface(self):
        library = os.environ.get("CTLFO_LIBRARY", str(ROOT / "build" / "libctlfo.so"))
        done = subprocess.run([sys.executable, ROOT / "examples" / "verify.py", library], capture_output=True, text=True)
        self.assertEqual(done.stdout, "holds\n", done.stderr)


if __name__ == "__main__":
    unittest.main()
