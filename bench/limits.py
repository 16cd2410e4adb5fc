#!/usr/bin/env python3
"""Measures how time and memory grow with the input, and how closely --timeout and --memory hold."""
import argparse
import os
import re
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from inputs import FAMILIES, Family

ROOT = Path(__file__).resolve().parent.parent


@dataclass(frozen=True)
class Run:
    answer: str
    wall_seconds: float
    processor_seconds: float
    mib: float


def run(solver: str, family: Family, size: int, *limits: str, repeats: int = 1) -> Run:
    """The quickest of some runs. GNU time stands between, since a child's peak memory starts at its parent's."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        file = folder / f"input.{family.extension}"
        file.write_text(family.text(size))
        command, *options = family.arguments
        if command != "smt":
            options += ["--certificate", str(folder / "certificate.smt2")]
        runs = []
        for _ in range(repeats):
            start = time.monotonic()
            with (folder / "output").open("w") as output:
                words = ["time", "-qf", "%M", "-o", str(folder / "peak"), solver, command, str(file), *options]
                process = subprocess.Popen([*words, "--threads", "1", *limits], stdout=output, stderr=output)
                usage = os.wait4(process.pid, 0)[2]
            wall = time.monotonic() - start
            answer = (folder / "output").read_text().partition("\n")[0].rpartition("error: ")[2]
            runs.append(Run(answer, wall, usage.ru_utime + usage.ru_stime, int((folder / "peak").read_text()) / 1024))
        return min(runs, key=lambda each: each.processor_seconds)


def growth(solver: str, family: Family) -> str:
    small, large = (run(solver, family, factor * family.usual, "--timeout", "5", repeats=repeats)
                    for factor, repeats in [(1, 3), (10, 1)])
    return (f"{family.usual} | {small.processor_seconds:.3f} s, {small.mib:.0f} MiB | "
            f"{large.processor_seconds / small.processor_seconds:.1f} | {large.mib / small.mib:.1f} | {large.answer}")


def holding(solver: str, family: Family) -> str:
    timed = run(solver, family, 100 * family.usual, "--timeout", "0.5")
    confined = run(solver, family, 100 * family.usual, "--timeout", "5", "--memory", "100")
    return f"{timed.wall_seconds:.2f} s | {confined.mib:.0f} MiB | {confined.answer}"


def main() -> None:
    tables = {
        "growth": (growth, "usual size | its cost | time at 10 times that, relative | memory | answer"),
        "holding": (holding, "at 100 times the usual size, --timeout 0.5 | --memory 100 | answer"),
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=tables)
    parser.add_argument("--only", default="", help="a regular expression on the families' names")
    parser.add_argument("--solver", default=str(ROOT / "build" / "ctlfo"))
    arguments = parser.parse_args()
    measure, heading = tables[arguments.table]
    print(f"family | {heading}")
    for family in FAMILIES:
        if re.search(arguments.only, family.name):
            print(f"{family.name} | {measure(arguments.solver, family)}", flush=True)


if __name__ == "__main__":
    main()
