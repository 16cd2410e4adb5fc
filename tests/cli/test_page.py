"""Steps through the HTML explanation in Chromium."""
import json
import os
import re
import shutil
import subprocess
import unittest
import urllib.request

from support import CliTest, ctlfo

PROGRAM = """// </script><img src=x onerror="document.title='broken'">
int main() {
  int n = 3;
  while (n > 0) n--;
  return 0;
}
"""
FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
         "--disable-component-update", "--disable-sync"]


class Page(CliTest):
    def command(self, path, body=None, method="POST"):
        request = urllib.request.Request(self.address + path, json.dumps(body).encode() if body else None, method=method)
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=120) as response:
            return json.load(response)["value"]

    def open_browser(self):
        driver = self.enterContext(subprocess.Popen(["chromedriver", "--port=0"], stdout=subprocess.PIPE, text=True))
        self.addCleanup(driver.terminate)
        port = next(found[1] for line in driver.stdout if (found := re.search(r"successfully on port (\d+)", line)))
        self.address = f"http://127.0.0.1:{port}/session"
        flags = FLAGS + [f"--user-data-dir={self.folder / 'profile'}"] + ["--no-sandbox"] * (os.geteuid() == 0)
        options = {"goog:chromeOptions": {"binary": shutil.which("chromium"), "args": flags}}
        self.address += "/" + self.command("", {"capabilities": {"alwaysMatch": options}})["sessionId"]
        self.addCleanup(self.command, "", method="DELETE")

    def evaluate(self, script):
        return self.command("/execute/sync", {"script": script, "args": []})

    def test_stepping_moves_the_line_and_the_state(self):
        page = self.folder / "page.html"
        self.assert_answer(ctlfo("verify", self.file("a<b>.c", PROGRAM), "-p", "AG(n != 0)", "--assume", "n = 9", "--html", page), "fails")
        self.open_browser()
        self.command("/url", {"url": page.as_uri()})
        shown = "return ['#state', '#source .current'].map(s => document.querySelector(s).textContent.trim())"
        self.assertEqual(self.evaluate(shown), ["n = 9", "int n = 3;"])
        self.evaluate("for (let i = 0; i < 3; i++) document.getElementById('next').click()")
        self.assertEqual(self.evaluate(shown), ["n = 0", "while (n > 0) n--;"])
        self.assertEqual(self.evaluate("return [document.images.length, document.title]"), [0, "fails: AG(n != 0)"])
        self.assertIn("</script><img", self.evaluate("return document.querySelector('#source li').textContent"))


if __name__ == "__main__":
    unittest.main()
