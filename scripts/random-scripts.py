#!/usr/bin/env python3
"""Test Plait on random scripts with quantifiers, the peers' operators and other theories.

    scripts/random-scripts.py target/release/plait --features theories --count 10000

Needs `pip install z3-solver cvc5`: they are the referees. Each failure is shrunk and saved, and the exit status is
then 1. docs/testing.md says what counts as one.
"""

import argparse
import os
import shlex
import shutil
import sys
import tempfile
from collections import deque
from concurrent.futures import Future, ProcessPoolExecutor
from pathlib import Path

from random_scripts.campaign import Settings, Tally, run_batch
from random_scripts.generate import FEATURES, PRESETS, generate, readable
from random_scripts.script import BOTH, CVC5, Z3

BATCH = 500
DIALECTS = [BOTH, Z3, CVC5]


def feature_list(text: str) -> list[str]:
    names = [name for item in text.split(",") for name in PRESETS.get(item, [item])]
    if strangers := [name for name in names if name not in FEATURES]:
        raise argparse.ArgumentTypeError(f"there is no feature {strangers[0]}")
    return names


def arguments() -> argparse.ArgumentParser:
    epilog = "\n".join(f"{preset}: {', '.join(names)}" for preset, names in PRESETS.items())
    parser = argparse.ArgumentParser(
        description=__doc__, epilog=epilog, formatter_class=argparse.RawTextHelpFormatter
    )
    option = parser.add_argument
    option("solver", nargs="?", default="target/release/plait", help="the program to test")
    option("--flags", default="--jobs 1 --rlimit 200000", help="its flags (default: %(default)s)")
    option(
        "--features",
        type=feature_list,
        default=list(FEATURES),
        metavar="NAME,...",
        help="features or presets",
    )
    option("--certify", action="store_true", help="add that flag, and report the certified share")
    option("--dialect", action="append", choices=DIALECTS, help="only this one; repeatable")
    option("--seed", type=int, default=0, help="the first seed")
    option("--count", type=int, default=1000, help="the number of scripts")
    option("--jobs", type=int, default=1, help="batches at once")
    option("--milliseconds", type=int, default=50, help="limit for each question to a referee")
    option("--patience", type=float, default=20, metavar="SECONDS", help="a longer silence is a hang")
    option("--failures", type=int, default=10, metavar="N", help="stop after about so many")
    option("--save", type=Path, default=Path(tempfile.gettempdir()) / "plait-random-scripts", metavar="DIR")
    option("--unknown", action="store_true", help="also save the scripts that got `unknown`")
    option("--partial-models", action="store_true", help="let a model leave names out, as z3's do")
    option("--print", action="store_true", help="print the scripts in place of running them")
    return parser


def run(settings: Settings, seeds: range, jobs: int, most_failures: int) -> Tally:
    tally = Tally()
    running: deque[Future[Tally]] = deque()
    size = max(1, min(BATCH, len(seeds) // jobs))
    with ProcessPoolExecutor(jobs) as pool:
        for start in range(0, len(seeds), size):
            if len(running) == jobs:
                tally.add(running.popleft().result())
            if (allowed := most_failures - tally.failures.total()) <= 0:
                break
            running.append(pool.submit(run_batch, settings, seeds[start : start + size], allowed))
        for batch in running:
            tally.add(batch.result())
    return tally


def main() -> int:
    parser = arguments()
    options = parser.parse_args()
    dialects = options.dialect or DIALECTS
    if not any(readable(options.features, dialect) for dialect in dialects):
        parser.error("these dialects have none of these features")
    if min(options.count, options.jobs, options.failures) < 1 or options.seed < 0:
        parser.error("--count, --jobs and --failures must be positive, and --seed not negative")
    seeds = range(options.seed, options.seed + options.count)
    if options.print:
        print("(reset)\n".join(str(generate(seed, options.features, dialects)) for seed in seeds), end="")
        return 0
    if not shutil.which(options.solver):
        parser.error(f"{options.solver} is not a program")

    settings = Settings(
        command=[options.solver, *shlex.split(options.flags), *(["--certify"] if options.certify else [])],
        features=options.features,
        dialects=dialects,
        milliseconds=options.milliseconds,
        patience=options.patience,
        partial_models=options.partial_models,
        directory=options.save,
        keep_unknown=options.unknown,
    )
    tally = run(settings, seeds, options.jobs, options.failures)
    seconds = sum(os.times()[:4])
    print(f"{tally}\n{tally.certified_share()}" if "--certify" in settings.command else tally)
    print(f"{tally.scripts} scripts in {seconds:.0f} CPU seconds; {tally.failures.total()} failed")
    return int(bool(tally.failures))


if __name__ == "__main__":
    sys.exit(main())
