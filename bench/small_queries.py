#!/usr/bin/env python3
"""Builds and solves many small queries from Python, with ctlfo and with z3py, in turns.

    PYTHONPATH=build/python bench/small_queries.py [--z3-python INTERPRETER]
"""
import argparse
import importlib
import random
import subprocess
import sys
import time


def run(module_name: str, count: int, reuses_solver: bool) -> tuple[float, int]:
    """The processor time, and how many queries have a solution."""
    smt = importlib.import_module(module_name)
    numbers = random.Random(1)
    start = time.process_time()
    shared = smt.Solver()
    solvable = 0
    for _ in range(count):
        a, b, c, d = (numbers.randint(1, 20) for _ in range(4))
        x, y, z = smt.Ints("x y z")
        solver = shared if reuses_solver else smt.Solver()
        if reuses_solver:
            solver.push()
        solver.add(x + 2 * y == a, y - z >= b, smt.Or(x > c, z > d), z >= -c)
        if solver.check() == smt.sat:
            model = solver.model()
            assert model[x].as_long() + 2 * model[y].as_long() == a
            solvable += 1
        if reuses_solver:
            solver.pop()
    return time.process_time() - start, solvable


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=10_000)
    parser.add_argument("--z3-python", default=sys.executable, help="an interpreter that has z3py")
    parser.add_argument("--only", nargs=2, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.only:
        print(*run(arguments.only[0], arguments.count, arguments.only[1] == "scopes"))
        return
    for style in "solvers", "scopes":
        (ours, found), (theirs, expected) = (
            subprocess.check_output([python, __file__, f"--count={arguments.count}", "--only", module, style]).split()
            for python, module in ((sys.executable, "ctlfo"), (arguments.z3_python, "z3")))
        if found != expected:
            sys.exit(f"ctlfo solves {int(found)} queries, and z3py {int(expected)}")
        print(f"{arguments.count} {style}: ctlfo {float(ours):.2f} s, z3py {float(theirs):.2f} s, "
              f"{float(theirs) / float(ours):.1f} times as fast")


if __name__ == "__main__":
    main()
