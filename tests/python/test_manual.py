"""Runs the Python sessions of the docs, and compares what they print."""
import contextlib
import doctest
import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


class Manual(unittest.TestCase):
    def test_sessions_print_what_the_docs_show(self):
        runner = doctest.DocTestRunner()
        for page in sorted((ROOT / "docs").glob("*.md")):
            session = "\n".join(re.findall(r"^```pycon\n(.*?)^```", page.read_text(), re.M | re.S))
            with contextlib.chdir(ROOT):
                runner.run(doctest.DocTestParser().get_doctest(session, {}, page.name, str(page), 0))
        self.assertGreater(runner.tries, 30)
        self.assertEqual(runner.failures, 0)


if __name__ == "__main__":
    unittest.main()
