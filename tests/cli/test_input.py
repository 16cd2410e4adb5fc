"""Files as people save them, and files that are too much."""
import random
import resource
import unittest

from support import DATA, SANITIZED, CliTest, ctlfo, stated_tasks


def saved_forms(text, comment):
    text = f"{comment} déjà vu\n{text}"
    return {
        "bom": text.encode("utf-8-sig"),
        "utf16": text.replace("\n", "\r\n").encode("utf-16"),
        "utf16be": text.encode("utf-16-be"),
        "cp1252": text.encode("cp1252"),
        "cr": text.replace("\n", "\r").encode(),
        "tabs": text.replace(" ", "\t").rstrip("\n").encode(),
        "no-break": text.replace(" ", "\u00a0").encode(),
    }


def within_two_gib():
    if not SANITIZED:
        resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))


class Input(CliTest):
    def test_every_reader_accepts_every_encoding(self):
        for name, comment in [("server.t2", "//"), ("lock.c", "//"), ("lift.ctlfo", "//"), ("sums.smt2", ";"),
                              ("crossing.smv", "--"), ("credit.vmt", ";"), ("euclid.ari", ";")]:
            options, answer = stated_tasks(DATA / name)[0]
            command = "verify" if options else "horn"
            text = (DATA / name).read_text()
            for form, content in saved_forms(text, comment).items():
                with self.subTest(name=name, form=form):
                    self.assert_answer(ctlfo(command, self.file("un été " + name.upper(), content), *options), answer)
                    broken = self.file(name, saved_forms(text + "]\n", comment)[form])
                    self.assert_refused(ctlfo(command, broken, *options), f"{name}:{text.count(chr(10)) + 2}:1: error")
            self.assert_answer(ctlfo(command, "-", *options, input=text), answer)

    def test_certificates_and_scripts_accept_every_encoding(self):
        question = (DATA / "register.t2", "-p", "EF(v > 5)", "--certificate")
        ctlfo("verify", *question, self.folder / "proof.smt2")
        for form, content in saved_forms((self.folder / "proof.smt2").read_text(), ";").items():
            with self.subTest(form=form):
                self.assert_answer(ctlfo("check", *question, self.file("saved.smt2", content)), "holds")
                self.assert_answer(ctlfo("smt", self.folder / "saved.smt2"), "unsat")

    def test_limits_are_named(self):
        deep = "(" * 10**6 + "1" + ")" * 10**6
        macros = "".join(f"#define m{i + 1} m{i} m{i}\n" for i in range(60))
        for name, content, message in [
            ("a.t2", f"START: a; FROM: a; x := {deep}; TO: a;", "at most 1000 deep"),
            ("a.c", f"int x = {deep};", "at most 1000 deep"),
            ("a.ctlfo", f"ctlfo 1 const c = {deep};", "at most 1000 deep"),
            ("a.smv", f"MODULE main INIT {deep} = 1", "at most 1000 deep"),
            ("a.smv", f"MODULE main INIT {'!' * 10**6}TRUE", "at most 1000 deep"),
            ("a.smv", f"MODULE main INIT {'9' * 10**6} = 1", "at most 100000 characters"),
            ("a.smv", "MODULE main VAR a : array 0..9999 of array 0..9999 of m; MODULE m", "at most 1,000,000 names"),
            ("a.smv", "MODULE main DEFINE s0 := {0, 1};" + "".join(f"s{i + 1} := {{s{i}, s{i}}};" for i in range(60)), "at most 100,000 members"),
            ("a.t2", f"START: a; FROM: a; x := {'9' * 10**6}; TO: a;", "at most 100000 digits"),
            ("a.c", f"int x = {'9' * 10**6};", "at most 100000 digits"),
            ("a.c", f"int x; int main() {{ {'x++; ' * (10**6 + 1)} }}", "at most 1000000 locations"),
            ("a.c", f"int x = {'- ' * 2000}1;", "at most 1000 deep"),
            ("a.c", f"#define F(a) a\nint x = {'F(' * 201}1{')' * 201};", "at most 200 deep"),
            ("a.c", f"#define F(a) a\nint x = {'F(' * 100}{'1 + ' * 10**5}1{')' * 100};", "at most 2000000 tokens"),
            ("a.c", f"#define m0 {'a' * 10**5}\n{macros} m60", "at most 2000000 tokens"),
            ("a.c", f"#define m0 ;\n{macros} m60", "at most 2000000 tokens"),
        ]:
            with self.subTest(message=message, name=name):
                self.assert_refused(ctlfo("verify", self.file(name, content), "--termination", preexec_fn=within_two_gib), message)

    def test_smtlib_has_no_limit_on_depth_but_one_on_expansion(self):
        deep = "(not " * 10**6 + "false" + ")" * 10**6
        self.assert_answer(ctlfo("smt", self.file("a.smt2", f"(assert {deep})(check-sat)"), preexec_fn=within_two_gib), "unsat")
        doubling = "".join(f"(define-fun f{i + 1} ((x Int)) Int (f{i} (f{i} x)))" for i in range(60))
        script = self.file("a.smt2", f"(define-fun f0 ((x Int)) Int (abs (- x 1))){doubling}")
        self.assert_refused(ctlfo("horn", script, preexec_fn=within_two_gib), "at most 1000000 new terms")

    def test_truncated_and_binary_files_get_an_answer_or_an_error(self):
        noise = random.Random(1).randbytes(4096)
        for name in ["server.t2", "lock.c", "lift.ctlfo", "sums.smt2", "crossing.smv", "credit.vmt", "euclid.ari"]:
            content = (DATA / name).read_bytes()
            command = ["horn"] if name.endswith("smt2") else ["verify", "--termination"]
            self.assert_refused(ctlfo(*command, self.file(name, noise)), "error")
            for length in range(0, len(content), 37):
                done = ctlfo(*command, self.file(name, content[:length]), preexec_fn=within_two_gib)
                self.assertIn(done.returncode, (0, 1, 2), f"{name} cut at {length}: {done.stdout}{done.stderr}")


if __name__ == "__main__":
    unittest.main()
