"""Runs the built executable, as a user would."""
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
DATA = ROOT / "data"
CTLFO = os.environ.get("CTLFO", str(ROOT / "build" / "ctlfo"))
SANITIZED = bool(os.environ.get("CTLFO_SANITIZERS"))
STATUS = {"holds": 0, "fails": 1, "sat": 0, "unsat": 0, "unknown": 3, "invalid": 4}
COLLATZ = "int main() { int n; while (n > 1) n = n % 2 ? 3 * n + 1 : n / 2; }"


def ctlfo(*arguments, **options):
    options.setdefault("stdout", subprocess.PIPE)
    return subprocess.run([CTLFO, *map(str, arguments)], stderr=subprocess.PIPE, text=True, errors="replace", timeout=600, **options)


def stated_tasks(path):
    """The (options, answer) pairs that an example states in its comments."""
    text = path.read_text()
    if path.suffix == ".smt2":
        return [([], re.search(r"^; (sat|unsat)$", text, re.M)[1])]
    named = re.findall(r"^property (\w+):.*// (holds|fails)$", text, re.M)
    listed = [(question, answer) for answer, question in re.findall(r"^(?://|--|;) (holds|fails): (.*)$", text, re.M)]
    return [(question.split() if question.startswith("--") else ["-p", question], answer) for question, answer in named + listed]


class CliTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def file(self, name, content):
        path = self.folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def assert_answer(self, done, answer):
        self.assertEqual((done.stdout.split("\n")[0], done.returncode), (answer, STATUS[answer]), done.stdout + done.stderr)

    def assert_refused(self, done, message):
        self.assertEqual((done.returncode, done.stdout), (2, ""), done.stderr)
        self.assertIn(message, done.stderr)
