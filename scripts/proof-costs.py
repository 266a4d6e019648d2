#!/usr/bin/env python3
"""What a certificate costs: Plait without and with --certify, beside cvc5 with proofs, on unsatisfiable files.

    pip install cvc5
    scripts/proof-costs.py target/release/plait FILE...

Plait's times are those of its whole process. cvc5's leave out the start of Python and the loading of its library,
and cover reading, solving and printing the proof, but no check of it.
"""

import argparse
import multiprocessing
import statistics
import subprocess
import time
from multiprocessing.connection import Connection

import cvc5


def time_plait(command: list[str], limit: float) -> float | None:
    """The seconds until `unsat`."""
    start = time.perf_counter()
    try:
        replies = subprocess.run(command, capture_output=True, timeout=limit, check=False).stdout
    except subprocess.TimeoutExpired:
        return None
    return time.perf_counter() - start if b"unsat" in replies.split() else None


def prove_with_cvc5(path: str, results: Connection) -> None:
    start = time.perf_counter()
    solver = cvc5.Solver(cvc5.TermManager())
    for option in ("strings-exp", "produce-proofs"):
        solver.setOption(option, "true")
    solver.setOption("verbosity", "-1")
    parser = cvc5.InputParser(solver)
    parser.setFileInput(cvc5.InputLanguage.SMT_LIB_2_6, path)
    while not (command := parser.nextCommand()).isNull():
        if command.invoke(solver, parser.getSymbolManager()).strip() == "unsat":
            solver.proofToString(solver.getProof()[0])
            results.send(time.perf_counter() - start)
            return


def time_cvc5(path: str, limit: float) -> float | None:
    receiver, sender = multiprocessing.Pipe(duplex=False)
    child = multiprocessing.get_context("fork").Process(target=prove_with_cvc5, args=(path, sender))
    child.start()
    sender.close()
    try:
        return float(receiver.recv()) if receiver.poll(limit) else None
    except EOFError:
        return None
    finally:
        child.kill()
        child.join()


def compare(name: str, times: list[float | None], others: list[float | None]) -> None:
    pairs = [(ours, theirs) for ours, theirs in zip(times, others, strict=True) if ours and theirs]
    mean = statistics.geometric_mean(ours / theirs for ours, theirs in pairs)
    total, other_total = (sum(column) for column in zip(*pairs, strict=True))
    print(f"against {name}, on {len(pairs)} files: {mean:.2f} times by geometric mean,", end=" ")
    print(f"{total:.2f} s against {other_total:.2f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("plait")
    parser.add_argument("files", nargs="+")
    parser.add_argument("--limit", type=float, default=10, help="seconds for each run")
    options = parser.parse_args()
    solving, certifying, proving = [], [], []
    for path in options.files:
        solving.append(time_plait([options.plait, "--jobs", "1", path], options.limit))
        certifying.append(time_plait([options.plait, "--jobs", "1", "--certify", path], options.limit))
        proving.append(time_cvc5(path, options.limit))
    for name, times in ("solved", solving), ("certified", certifying), ("proved by cvc5", proving):
        print(f"{name}: {sum(seconds is not None for seconds in times)} of {len(times)}")
    compare("solving", certifying, solving)
    compare("cvc5", certifying, proving)


if __name__ == "__main__":
    main()
