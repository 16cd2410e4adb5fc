"""Steps through the report in Chromium, and reads its SARIF."""
import json
import os
import re
import shutil
import subprocess
import tempfile
import unittest
import urllib.request

from support import DATA, CliTest, ctlfo

PROGRAM = """// </script><img src=x onerror="document.title='broken'">
int main() {
  int n = 3;
  while (n > 0) n--;
  return 0;
}
"""
# The hash keeps the run from having a pattern that could be folded.
LONG_RUN = """START: s; FROM: s; n := 0; hash := 1; TO: l;
FROM: l; n := n + 1; hash := (hash * 75 + 74) % 65537; TO: l;
"""
FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
         "--disable-component-update", "--disable-sync"]
RIGHT, LEFT, END, ENTER = "\ue014", "\ue012", "\ue010", "\ue007"


class Page(CliTest):
    @classmethod
    def command(cls, path, body=None, method="POST"):
        request = urllib.request.Request(cls.address + path, json.dumps(body).encode() if body else None, method=method)
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=120) as response:
            return json.load(response)["value"]

    @classmethod
    def setUpClass(cls):
        profile = cls.enterClassContext(tempfile.TemporaryDirectory(ignore_cleanup_errors=True))
        driver = cls.enterClassContext(subprocess.Popen(["chromedriver", "--port=0"], stdout=subprocess.PIPE, text=True))
        cls.addClassCleanup(driver.terminate)
        port = next(found[1] for line in driver.stdout if (found := re.search(r"successfully on port (\d+)", line)))
        cls.address = f"http://127.0.0.1:{port}/session"
        flags = FLAGS + [f"--user-data-dir={profile}"] + ["--no-sandbox"] * (os.geteuid() == 0)
        options = {"goog:chromeOptions": {"binary": shutil.which("chromium"), "args": flags}}
        cls.address += "/" + cls.command("", {"capabilities": {"alwaysMatch": options}})["sessionId"]
        cls.addClassCleanup(cls.command, "", method="DELETE")

    def open(self, answer, *arguments, width=1280, scheme="light"):
        page = self.folder / "page.html"
        self.assert_answer(ctlfo("verify", *arguments, "--threads", 1, "--html", page), answer)
        for name, settings in (("setDeviceMetricsOverride", dict(width=width, height=800, deviceScaleFactor=1, mobile=False)),
                               ("setEmulatedMedia", dict(features=[dict(name="prefers-color-scheme", value=scheme)]))):
            self.command("/goog/cdp/execute", {"cmd": "Emulation." + name, "params": settings})
        self.command("/url", {"url": page.as_uri()})

    def evaluate(self, script):
        return self.command("/execute/sync", {"script": script, "args": []})

    def shown(self, selector):
        """The text of the elements that can be seen."""
        return self.evaluate(f"return [...document.querySelectorAll({selector!r})].filter(e => e.checkVisibility())"
                             ".map(e => e.textContent.trim())")

    def press(self, *keys):
        actions = [{"type": kind, "value": key} for key in keys for kind in ("keyDown", "keyUp")]
        self.command("/actions", {"actions": [{"type": "key", "id": "keys", "actions": actions}]})

    def test_keys_move_the_line_and_the_state_and_text_stays_text(self):
        self.open("fails", self.file("a<b>.c", PROGRAM), "-p", "AG(n != 0)", "--assume", "n = 9")
        self.assertEqual(self.shown(".state span, #source .current"), ["n = 9", "int n = 3;"])
        self.press(RIGHT, RIGHT)
        self.assertEqual([self.shown(".state .changed del"), self.shown(".row.current data")], [["9"], ["n = 3"]])
        self.press(END)
        self.assertEqual(self.shown(".state span, #source .current"), ["n = 0", "while (n > 0) n--;"])
        self.press(LEFT)
        self.assertEqual(self.shown(".tree .current"), ["n != 0 fails after the loop"])
        self.assertEqual(self.evaluate("return [document.images.length, document.title]"), [0, "fails: AG(n != 0)"])
        self.assertEqual(self.shown("#source > li"), [line.strip() for line in PROGRAM.splitlines()])

    def test_a_branch_opens_in_place_and_has_its_own_past(self):
        self.open("fails", DATA / "server.t2", "-p", "forall i. i = 4 -> AG(ack != i) || AG(request != 7)")
        self.assertEqual(self.shown(".tree .value"), ["for i = 4"])
        self.assertEqual(self.shown(".branch .row"), [])
        self.evaluate("[...document.querySelectorAll('.tree li')].find(e => e.firstChild.textContent == 'ack != i')"
                      ".querySelector('a').focus()")
        self.press(ENTER, RIGHT)
        self.assertIn("ack = 4", self.shown(".state span"))
        self.assertEqual(len(self.shown(".branch .current")), 1)
        self.press(END)
        self.assertLessEqual({"ack = 0", "request = 7"}, set(self.shown(".state span")))

    def test_the_names_of_actions_tell_their_processes(self):
        self.open("fails", DATA / "printer.ctlfo", "-p", "bob_served")
        self.assertEqual(self.shown(".processes b"), ["ann", "bob"])

    def test_an_overview_leads_to_processes_and_a_fair_loop(self):
        self.open("fails", DATA / "crossing.smv")
        self.assertEqual(self.shown("#overview a"), ["holds safe", "holds served", "fails busy", "holds warned"])
        self.assertEqual(self.shown(".processes b"), ["main", "north", "east"])
        left_edges = ("const left = e => e.getBoundingClientRect().left, heads = [...document.querySelectorAll('.processes b')];"
                      "return [...document.querySelectorAll('.step > div')]"
                      ".map(e => left(e) - left(heads.find(head => head.textContent == e.firstChild.textContent)))")
        self.assertEqual(set(self.evaluate(left_edges)), {0})
        (taken,) = [step for step in self.shown(".endless .step") if "north" in step.split()[0]]
        self.assertIn(f"north is taken in step {taken[0]}", self.shown(".endless .fair"))
        self.evaluate("document.querySelector('#overview a').click()")
        self.assertEqual(self.shown("article h2"), ["holds safe"])

    def test_a_proof_stands_beside_its_lines(self):
        self.open("holds", self.file("count.c", PROGRAM), "--termination")
        self.assertTrue(any("rank" in fact and "n" in fact.split("rank")[1] for fact in self.shown("li:nth-child(4) > .fact")))

    def test_a_long_run_on_a_narrow_dark_screen(self):
        self.open("fails", self.file("long.t2", LONG_RUN), "-p", "AG(n < 10000 || hash < 0)", width=360, scheme="dark")
        self.press(END, LEFT)
        self.assertEqual(self.shown(".row.current > i"), ["10000"])
        self.assertTrue(self.evaluate("const [row, box] = ['.row.current', '.run'].map(s => document.querySelector(s)"
                                      ".getBoundingClientRect()); return row.top >= box.top && row.bottom <= box.bottom"))
        self.assertLessEqual(self.evaluate("return document.documentElement.scrollWidth"), 360)
        background = self.evaluate("return getComputedStyle(document.body).backgroundColor")
        self.assertLess(max(map(int, re.findall(r"\d+", background))), 64)


class Sarif(CliTest):
    def results(self, answer, *arguments):
        self.assert_answer(ctlfo("verify", *arguments, "--threads", 1, "--sarif", self.folder / "log.sarif"), answer)
        log = json.loads((self.folder / "log.sarif").read_text())
        self.assertEqual((log["version"], log["runs"][0]["tool"]["driver"]["name"]), ("2.1.0", "ctlfo"))
        return log["runs"][0]["results"]

    def test_steps_name_their_lines_and_actions(self):
        model = self.file("a b#é.ctlfo", (DATA / "retry.ctlfo").read_text())
        (result,) = self.results("fails", model)
        steps = [each["location"] for each in result["codeFlows"][0]["threadFlows"][0]["locations"]]
        for step, action in zip(steps[1:], ["send", "lose", "give_up"]):
            self.assertTrue(step["message"]["text"].startswith(action + ":"))
            self.assertIn("action " + action, model.read_text().splitlines()[step["physicalLocation"]["region"]["startLine"] - 1])
        self.assertEqual(result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"], model.as_uri())

    def test_only_what_does_not_hold_is_a_result(self):
        self.assertEqual(self.results("holds", DATA / "retry.ctlfo", "-p", "ends"), [])
        (result,) = self.results("unknown", DATA / "retry.ctlfo", "-p", "ends", "--engine", "bmc", "--timeout", 0.1)
        self.assertEqual(result["level"], "warning")


if __name__ == "__main__":
    unittest.main()
