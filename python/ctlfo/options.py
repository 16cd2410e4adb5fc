"""The limits and choices that every job takes."""
from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

from . import _native

Engine = Literal["auto", "fixpoint", "cegar", "pdr", "bmc", "simulation", "diagrams", "execution"]


@dataclass(frozen=True)
class Options:
    timeout: float | None = None  # in seconds
    memory: int | None = None  # in MiB
    threads: int = 1  # 0 for one on each core
    engine: Engine = "auto"
    certificate: bool = True  # whether to write one
    explain: bool = True  # whether to keep the whole proof for the report
    harness: bool = False  # whether to write C with which a compiler replays a failing run
    tuning: dict[str, int] = field(default_factory=dict)  # see `ctlfo --help-options`

    def applied_to(self, workspace: _native.Workspace) -> _native.Workspace:
        workspace.limit(self.timeout, self.memory, self.threads)
        workspace.configure(self.engine, self.certificate, self.explain, self.harness, list(self.tuning.items()))
        return workspace
