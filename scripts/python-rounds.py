#!/usr/bin/env python3
"""Time small rounds of building, checking and reading a model, under z3py and under Plait.

The two take turns, so that they meet the same load. The exit status is 1 if Plait is not five times as fast.
"""

import argparse
import importlib
import sys
import time
from typing import Any

WANTED = 5
TURN = 50


def one_round(api: Any, number: int) -> None:
    """One of three kinds, each with a new solver. Python checks the model."""
    x, y = api.Strings("x y")
    solver = api.Solver()
    if number % 3 == 0:
        solver.add(x + "@" + y == f"user{number}@example.org", api.Length(x) > 2)
        expected = f"user{number}"
    elif number % 3 == 1:
        digits = api.Plus(api.Range("0", "9"))
        solver.add(api.InRe(x, api.Concat(api.Re(f"id{number}-"), digits)), api.Length(x) == 12)
        expected = f"id{number}-"
    else:
        solver.add(api.PrefixOf(f"/{number}/", x), api.Contains(x, ".."), api.Length(x) < 10)
        expected = f"/{number}/"
    if solver.check() != api.sat or not solver.model()[x].as_string().startswith(expected):
        sys.exit(f"{api.__name__} is wrong in round {number}")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--rounds", type=int, default=1000)
    rounds = parser.parse_args().rounds
    wall, cpu = {"z3": 0.0, "plait": 0.0}, {"z3": 0.0, "plait": 0.0}
    for first in range(0, rounds, TURN):
        for name in wall:
            api = importlib.import_module(name)
            start, cpu_start = time.perf_counter(), time.process_time()
            for number in range(first, min(first + TURN, rounds)):
                one_round(api, number)
            wall[name] += time.perf_counter() - start
            cpu[name] += time.process_time() - cpu_start
    for clock, seconds in (("wall", wall), ("CPU", cpu)):
        ratio = seconds["z3"] / seconds["plait"]
        print(
            f"{clock:4}  z3 {seconds['z3']:.2f} s, Plait {seconds['plait']:.2f} s: {ratio:.1f} times as fast"
        )
    return int(wall["z3"] < WANTED * wall["plait"])


if __name__ == "__main__":
    sys.exit(main())
