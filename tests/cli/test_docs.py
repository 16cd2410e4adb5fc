"""Runs the commands of the README and the docs, and compares what they print."""
import os
import re
import subprocess
import unittest
from pathlib import Path

from support import CTLFO, DATA, ROOT, SANITIZED, CliTest

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BUILD = Path(CTLFO).parent
# A command goes on after a backslash, and on lines that begin with "> ". What it prints follows.
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*\n(?:> .*\n)*)((?:(?!\$ ).*\n)*)", re.M)


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.M | re.S)


def suits_this_build(command):
    return not ("-lctlfo" in command and SANITIZED) and not ("build/bench" in command and not (BUILD / "bench").exists())


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


class Docs(CliTest):
    def test_commands_print_what_the_docs_show(self):
        for name, target in ("data", DATA), ("include", ROOT / "include"), ("build", BUILD):
            (self.folder / name).symlink_to(target)
        environment = {**os.environ, "PATH": f"{BUILD}:{os.environ['PATH']}"}
        commands = [(page, *found) for page in PAGES for block in blocks(page, "console") for found in COMMAND.findall(block)]
        self.assertGreater(len(commands), 50)
        for page, command, shown in commands:
            if suits_this_build(command):
                with self.subTest(page=page.name, command=command):
                    done = subprocess.run(["bash", "-c", command.replace("\n> ", "\n")], cwd=self.folder, env=environment,
                                          text=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=120)
                    self.assertEqual(done.stdout, shown)

    def test_the_commands_that_build_are_run_by_ci(self):
        commands = [line for page in PAGES for block in blocks(page, "sh") for line in block.splitlines()]
        self.assertEqual(len(commands), 2)
        for command in commands:
            self.assertIn(command.replace("report.html", "build/report.html"), (ROOT / ".ci" / "run").read_text().splitlines())

    def test_links_lead_somewhere(self):
        for page in [*ROOT.glob("*.md"), *(ROOT / "docs").glob("*.md"), DATA / "README.md"]:
            for path, anchor in re.findall(r"\]\(([\w./-]+\.\w+|(?=#))(?:#([\w-]+))?\)", page.read_text()):
                target = page.parent / path if path else page
                self.assertTrue(target.exists(), f"{page.name} links to {path}")
                self.assertTrue(not anchor or anchor in anchors_of(target), f"{page.name} links to {path}#{anchor}")


if __name__ == "__main__":
    unittest.main()
