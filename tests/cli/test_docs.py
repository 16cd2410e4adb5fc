"""Runs the `console` blocks of the README and the docs, and compares what they print."""
import os
import re
import subprocess
import unittest
from pathlib import Path

from support import CTLFO, DATA, ROOT, CliTest


class Docs(CliTest):
    def test_commands_print_what_the_docs_show(self):
        (self.folder / "data").symlink_to(DATA)
        (self.folder / "build").symlink_to(Path(CTLFO).parent)
        environment = {**os.environ, "PATH": f"{Path(CTLFO).parent}:{os.environ['PATH']}"}
        commands = 0
        for page in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]:
            for block in re.findall(r"^```console\n(.*?)^```", page.read_text(), re.M | re.S):
                for command, shown in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
                    with self.subTest(page=page.name, command=command):
                        done = subprocess.run(["bash", "-c", command], cwd=self.folder, env=environment, text=True,
                                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
                        self.assertEqual(done.stdout, shown)
                    commands += 1
        self.assertGreater(commands, 10)

    def test_links_lead_somewhere(self):
        for page in [*ROOT.glob("*.md"), *(ROOT / "docs").glob("*.md"), DATA / "README.md"]:
            for target in re.findall(r"\]\(([\w./-]+\.\w+)(?:#[\w-]+)?\)", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name} links to {target}")


if __name__ == "__main__":
    unittest.main()
