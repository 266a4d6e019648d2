"""Runs ISLa's solver tests on one solver, for `isla.py`: SOLVER SECONDS RESULTS [TEST...].

Each test gets a process of its own, with one seed and a limit on its CPU time.
"""

import importlib
import json
import multiprocessing
import random
import resource
import signal
import sys
import time
import unittest
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any
from unittest import mock

import z3


def run_one(test: unittest.TestCase, seconds: int, pipe: Connection) -> None:
    resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
    random.seed(0)
    result = unittest.TestResult()
    result.buffer = True
    with mock.patch.object(z3.Solver, "check", autospec=True, side_effect=z3.Solver.check) as check:
        test.run(result)
    faults = [
        text.partition("\nStd")[0].strip().splitlines()[-1][:200]
        for _, text in result.errors + result.failures
    ]
    pipe.send({"fault": "".join(faults), "checks": check.call_count, "seconds": time.process_time()})


def outcome(test: unittest.TestCase, seconds: int) -> Any:
    marks = getattr(getattr(test, test.id().rpartition(".")[2]), "pytestmark", [])
    if any(mark.name == "skip" for mark in marks):
        return {"fault": "skipped by ISLa", "checks": 0, "seconds": 0}
    receiver, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.get_context("fork").Process(target=run_one, args=(test, seconds, sender))
    process.start()
    process.join()
    if receiver.poll():
        return receiver.recv()
    is_late = process.exitcode in (-signal.SIGKILL, -signal.SIGXCPU)
    return {
        "fault": f"over {seconds} s" if is_late else f"exit {process.exitcode}",
        "checks": 0,
        "seconds": seconds,
    }


def main() -> None:
    solver, seconds, results, *names = sys.argv[1:]
    if solver == "plait":
        z3.Solver = importlib.import_module("plait.z3").Solver
    # The tests import a name that they do not use, from a package that is not published.
    sys.modules["evaluations"] = sys.modules["evaluations.evaluate_csv"] = mock.Mock()
    case = importlib.import_module("test_solver").TestSolver
    names = names or list(unittest.defaultTestLoader.getTestCaseNames(case))
    Path(results).write_text(json.dumps({name: outcome(case(name), int(seconds)) for name in names}))


if __name__ == "__main__":
    main()
