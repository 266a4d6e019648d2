#!/usr/bin/env python3
"""Run Cedar's symbolic compiler with Plait in cvc5's place, and compare the verdicts.

Builds cedar/ with cargo and installs cvc5, both in the work directory, where cvc5's verdicts are kept for the
next run. The exit status is 1 if Plait fails a check that cvc5 decides, or decides it differently.
"""

import argparse
import hashlib
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

from install import WORK, python_environment

HERE = Path(__file__).resolve().parent
DECIDED = ("holds", "refuted")
RECORDER = 'tee -a "$0/$POLICY.smt2" | "$@" | tee -a "$0/$POLICY.replies"'


def build(work: Path) -> Path:
    command = ["cargo", "build", "--quiet", "--locked", "--target-dir", str(work / "target")]
    subprocess.run(command, cwd=HERE / "cedar", check=True)
    return work / "target" / "debug" / "cedar-client"


def run_checks(client: Path, solver: list[str], dialogues: Path) -> str:
    shutil.rmtree(dialogues, ignore_errors=True)
    dialogues.mkdir()
    # The recorder holds the pipe open after the solver's death, so Cedar must be told of it.
    ending = ["sh", "-c", '"$@" || echo "(error \\"the solver ended with status $?\\")"', "solver"]
    command = [str(client), "sh", "-c", RECORDER, str(dialogues), *ending, *solver]
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout


def run_checks_with_cvc5(client: Path, work: Path) -> str:
    cache = work / f"cvc5-{hashlib.sha256(client.read_bytes()).hexdigest()[:16]}.tsv"
    if not cache.exists():
        solver = [str(python_environment(work.parent) / "python"), str(HERE / "cvc5_pipe.py")]
        cache.write_text(run_checks(client, solver, work / "cvc5-dialogues"))
    return cache.read_text()


def verdicts(output: str) -> dict[str, str]:
    rows = (line.split("\t") for line in output.splitlines())
    return {f"{policy} {check}": verdict for policy, check, verdict in rows}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("plait", type=Path, help="the plait binary")
    parser.add_argument("--limit", type=int, metavar="SECONDS", help="for each of Plait's checks")
    parser.add_argument("--work", type=Path, default=WORK, metavar="DIR", help=f"default: {WORK}")
    options = parser.parse_args()
    if not shutil.which(options.plait.resolve()):
        parser.error(f"{options.plait} is not a program")

    (work := options.work.resolve() / "cedar").mkdir(parents=True, exist_ok=True)
    client = build(work)
    theirs = verdicts(run_checks_with_cvc5(client, work))
    plait = [str(options.plait.resolve())]
    if options.limit:
        plait.append(f"--tlimit-per={options.limit * 1000}")
    ours = verdicts(run_checks(client, plait, work / "plait-dialogues"))

    differing = [check for check in theirs if ours[check] != theirs[check]]
    for check in differing:
        print(f"{check}: Plait {ours[check]}; cvc5 {theirs[check]}")
    print(f"{'':8}{'holds':>9}{'refuted':>9}{'failed':>9}")
    for name, results in (("Plait", ours), ("cvc5", theirs)):
        counts = Counter(verdict.split(":")[0] for verdict in results.values())
        print(f"{name:8}{counts['holds']:9}{counts['refuted']:9}{counts['failed']:9}")
    print(f"{len(differing)} of {len(theirs)} verdicts differ. The dialogues are in {work}.")
    return int(not theirs or any(theirs[check] in DECIDED for check in differing))


if __name__ == "__main__":
    sys.exit(main())
