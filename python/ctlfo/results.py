"""What a verification, a check or the solving of Horn clauses gives."""
from __future__ import annotations

import html
import json
from dataclasses import dataclass
from typing import Any, Literal

from . import _native

Answer = Literal["holds", "fails", "sat", "unsat", "unknown", "invalid"]


def _bindings(entry: dict[str, Any], key: str) -> dict[str, str]:
    return {binding["name"]: binding["value"] for binding in entry.get(key, [])}


@dataclass(frozen=True)
class Step:
    """One entry of a failing run. docs/cli.md describes the kinds."""

    kind: Literal["initial", "choice", "step", "loop", "forever", "conclusion"]
    line: int  # 0 if it has none
    action: str
    changes: dict[str, str]  # the new values; for "forever", what each turn adds
    inputs: dict[str, str]
    text: str
    count: int | None  # the turns of a "loop"
    turn: list[Step]  # the first turn of a loop
    fairness: list[str]
    branch: list[Step]  # another run from here, which shows the `text` of a "conclusion"

    @staticmethod
    def from_json(entry: dict[str, Any]) -> Step:
        return Step(kind=entry.get("kind", "step"), line=entry.get("line", 0), action=entry.get("action", ""),
                    changes=_bindings(entry, "changes"), inputs=_bindings(entry, "inputs"), text=entry.get("text", ""),
                    count=int(entry["count"]) if "count" in entry else None,
                    turn=[Step.from_json(each) for each in entry.get("turn", [])], fairness=entry.get("fairness", []),
                    branch=[Step.from_json(each) for each in entry.get("branch", [])])


class Result:
    """Its string is what the command prints. In a notebook it shows as the report."""

    def __init__(self, outcome: _native.Outcome) -> None:
        self._outcome = outcome
        content = json.loads(outcome.json())
        self.answer: Answer = content["answer"]
        self.reason: str = content.get("reason", "")  # for "unknown" and "invalid"
        self.engine: str = content.get("engine", "")
        self.warnings: list[str] = content.get("warnings", [])
        self.summary: list[str] = content.get("summary", [])
        self.run: list[Step] = [Step.from_json(entry) for entry in content.get("trace", [])]
        self.model: str = content.get("model", "")  # of Horn clauses: the definitions or the derivation
        self.statistics: dict[str, float] = content.get("statistics", {})
        self.certificate: str = outcome.certificate()
        self.harness: str = outcome.harness()

    def html(self) -> str:
        """The report, as one self-contained page."""
        return self._outcome.html()

    def sarif(self) -> str:
        return self._outcome.sarif()

    def __bool__(self) -> bool:
        raise TypeError("a result has three outcomes: compare its .answer")

    def __str__(self) -> str:
        return self._outcome.text().rstrip("\n")

    def __repr__(self) -> str:
        return f"<ctlfo.Result {self.answer}>"

    def _repr_html_(self) -> str:
        if not self._outcome.has_program():
            return f"<pre>{html.escape(str(self))}</pre>"
        # The frame keeps the styles and the keys of the page and of the notebook apart.
        return (f'<iframe title="ctlfo report" sandbox="allow-scripts" style="width: 100%; height: 42rem; border: 0" '
                f'srcdoc="{html.escape(self.html())}"></iframe>')


@dataclass(frozen=True)
class Inference:
    """`condition` on the initial state makes the property hold. It is the weakest such if the answer is "exact"."""

    answer: Literal["exact", "sufficient", "unknown"]
    condition: str
    reason: str
    statistics: dict[str, int]
