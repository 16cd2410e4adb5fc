"""Compares the package with z3py: whole scripts, and random expressions."""
import subprocess
import sys
import unittest
from pathlib import Path

HERE = Path(__file__).parent


def python_with_z3():
    for python in sys.executable, "/usr/bin/python3":
        if subprocess.run([python, "-c", "import z3"], capture_output=True).returncode == 0:
            return python
    raise RuntimeError("these tests need z3py: scripts/setup tests")


def output_of(python, script):
    done = subprocess.run([python, "-"], input=script, capture_output=True, text=True)
    return done.stdout + done.stderr + f"status {done.returncode}"


class Scripts(unittest.TestCase):
    maxDiff = None

    def test_each_prints_what_it_does_under_z3py(self):
        scripts = sorted((HERE / "scripts").glob("*.py"))
        self.assertGreater(len(scripts), 5)
        for script in scripts:
            with self.subTest(script=script.name):
                expected = output_of(python_with_z3(), script.read_text())
                self.assertTrue(expected.endswith("status 0"), expected)
                ours = output_of(sys.executable, script.read_text().replace("from z3 import", "from ctlfo import"))
                self.assertEqual(ours, expected)


if __name__ == "__main__":
    unittest.main()
