#!/usr/bin/env python3
"""Run Why3 on its string examples with Plait in Z3's place, and compare the goals that each proves.

Installs Debian's why3 and why3-examples if they are missing, and z3-solver into the work directory, where z3's
results are kept for the next run. The exit status is 1 if Plait proves fewer goals than z3.
"""

import argparse
import json
import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import asdict, dataclass
from pathlib import Path

from install import WORK, debian_packages, python_environment

EXAMPLES = Path("/usr/share/doc/why3-examples/examples")
FILES = {
    "stringCheck": "stdlib",
    "strings": "tests-provers",
    "string_search": ".",
    "string_hex_encoding": ".",
    "string_base64_encoding": ".",
    "wrap_lines": ".",
    "stringlemmas": "multiprecision",
}
Z3_FLAGS = "-smt2 -T:%t sat.random_seed=42 nlsat.randomize=false smt.random_seed=42 -st %f"
CONFIGURATION = """\
[main]
magic = 14

[prover]
name = "Solver"
version = "1"
driver = "z3_471"
command = "sh {recorder} {command}"
"""
# Why3 deletes each file that it gives to a prover. It runs one at a time, so the copies are in the goals' order.
RECORDER = """\
for goal; do :; done
cp "$goal" "{directory}/$(ls "{directory}" | wc -l)-${{goal##*/}}"
exec "$@"
"""
RESULT = re.compile(r"^Prover result is: (.*?)\s*\((\d+\.\d+)s", re.MULTILINE | re.DOTALL)


@dataclass
class Goal:
    name: str
    verdict: str
    seconds: float
    text: str

    @property
    def proved(self) -> bool:
        return self.verdict == "Valid"


def prove(example: str, solver: str, limit: int) -> list[Goal]:
    """What Why3 makes of the solver's reply to each goal of an example."""
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        (copies := scratch / "goals").mkdir()
        (recorder := scratch / "record.sh").write_text(RECORDER.format(directory=copies))
        configuration = scratch / "why3.conf"
        configuration.write_text(CONFIGURATION.format(recorder=recorder, command=f"{solver} {Z3_FLAGS}"))
        source = EXAMPLES / FILES[example] / f"{example}.mlw"
        # Only this example needs its neighbours. Those of `strings` would clash with the standard library.
        library = f"-L {source.parent}" if example == "stringlemmas" else ""
        command = f"why3 prove -C {configuration} -P Solver -a split_vc -t {limit} {library} {source}"
        run = subprocess.run(command.split(), capture_output=True, text=True, errors="replace", check=False)
        results = RESULT.findall(run.stdout)
        files = sorted(copies.iterdir(), key=lambda file: int(file.name.split("-")[0]))
        if not files or len(files) != len(results):
            sys.exit(f"{command}: {len(results)} results for {len(files)} goals\n{run.stderr}")
        return [
            Goal(
                name=f"{file.stem.split('_', 2)[2]}.{number}",
                verdict=" ".join(verdict.split()),
                seconds=float(seconds),
                text=file.read_text(),
            )
            for number, (file, (verdict, seconds)) in enumerate(zip(files, results, strict=True))
        ]


def prove_with_z3(example: str, limit: int, work: Path) -> list[Goal]:
    cache = work / f"z3-{limit}s-{example}.json"
    if not cache.exists():
        goals = prove(example, str(python_environment(work.parent) / "z3"), limit)
        cache.write_text(json.dumps([asdict(goal) for goal in goals]))
    return [Goal(**fields) for fields in json.loads(cache.read_text())]


def save(goals: list[Goal], directory: Path) -> None:
    directory.mkdir(parents=True, exist_ok=True)
    for goal in goals:
        (directory / f"{goal.name}.smt2").write_text(goal.text)
    rows = [f"{goal.name}.smt2\t{goal.verdict}\t{goal.seconds}\n" for goal in goals]
    (directory / "index.tsv").write_text("file\tz3\tseconds\n" + "".join(rows))


def compare(
    plait: Path, examples: list[str], limit: int, z3_limit: int, work: Path
) -> list[tuple[Goal, Goal]]:
    """Each goal's result under Plait and under z3. Prints a row for each example."""
    pairs: list[tuple[Goal, Goal]] = []

    def row(title: str, rows: list[tuple[Goal, Goal]]) -> None:
        ours, theirs = (sum(pair[side].proved for pair in rows) for side in (0, 1))
        print(f"{title:24}{len(rows):7}{ours:7}{theirs:7}", flush=True)

    print(f"{'':24}{'goals':>7}{'Plait':>7}{'z3':>7}")
    for example in examples:
        # Why3 limits CPU time, so a second thread would halve the time allowed.
        ours = prove(example, f"{plait} --jobs 1", limit)
        rows = list(zip(ours, prove_with_z3(example, z3_limit, work), strict=True))
        row(example, rows)
        pairs += rows
    row("total", pairs)
    return pairs


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("plait", type=Path, help="the plait binary")
    parser.add_argument("--limit", type=int, default=5, metavar="SECONDS", help="for each goal (default: 5)")
    parser.add_argument("--z3-limit", type=int, metavar="SECONDS", help="another limit for z3")
    parser.add_argument("--example", action="append", choices=FILES, help="only this one; repeatable")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="save the goals that only one solver proves")
    parser.add_argument(
        "--dump", type=Path, metavar="DIR", help="save every goal, with z3's verdict and time"
    )
    parser.add_argument("--work", type=Path, default=WORK, metavar="DIR", help=f"default: {WORK}")
    options = parser.parse_args()
    if not shutil.which(options.plait.resolve()):
        parser.error(f"{options.plait} is not a program")

    if not (shutil.which("why3") and EXAMPLES.exists()):
        debian_packages("why3", "why3-examples")
    (work := options.work.resolve() / "why3").mkdir(parents=True, exist_ok=True)
    examples = options.example or list(FILES)
    pairs = compare(options.plait.resolve(), examples, options.limit, options.z3_limit or options.limit, work)

    differing = [(ours, theirs) for ours, theirs in pairs if ours.proved != theirs.proved]
    for ours, theirs in differing:
        winner, loser = (
            ("Plait", f"z3: {theirs.verdict}") if ours.proved else ("z3", f"Plait: {ours.verdict}")
        )
        print(f"only {winner} proves {ours.name} ({loser})")
    if options.keep:
        save([theirs for _, theirs in differing], options.keep)
    if options.dump:
        save([theirs for _, theirs in pairs], options.dump)
    return int(sum(ours.proved - theirs.proved for ours, theirs in pairs) < 0)


if __name__ == "__main__":
    sys.exit(main())
