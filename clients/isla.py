#!/usr/bin/env python3
"""Run ISLa's solver tests with `plait.z3.Solver` in the place of `z3.Solver`, and compare with z3.

Installs ISLa, its tests and the z3 that it asks for into the work directory, where z3's results are kept for the next
run. Only the tests that fail with Plait are run with z3. The exit status is 1 if one of those passes.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path
from typing import Any

from install import WORK

VERSION = "1.14.4"
# ISLa is older than the releases of `returns` and `setuptools` that lack what it imports.
PACKAGES = [f"isla-solver=={VERSION}", "returns==0.22.0", "setuptools<80", "pytest", "docutils"]
RUNNER = Path(__file__).with_name("isla_tests.py")


def install(work: Path, plait: str) -> Path:
    """The environment's interpreter."""
    python = work / "environment" / "bin" / "python"
    pip = [str(python), "-m", "pip", "--quiet", "--disable-pip-version-check"]
    if not (work / f"isla-solver-{VERSION}").exists():
        subprocess.run([sys.executable, "-m", "venv", work / "environment"], check=True)
        subprocess.run([*pip, "install", *PACKAGES], check=True)
        source = ["--no-deps", "--no-binary", "isla-solver", PACKAGES[0]]
        subprocess.run([*pip, "download", "--dest", work, *source], check=True)
        with tarfile.open(work / f"isla-solver-{VERSION}.tar.gz") as archive:
            archive.extractall(work, filter="data")
    subprocess.run([*pip, "install", "--force-reinstall", "--no-deps", plait], check=True)
    return python


def run(python: Path, work: Path, solver: str, limit: int, tests: list[str]) -> dict[str, Any]:
    """What became of each of these tests, or of all."""
    # Beside this script, the runner would import it in the place of ISLa.
    runner = shutil.copy(RUNNER, work / f"isla-solver-{VERSION}" / "tests")
    results = work / "results.json"
    command = [python, runner, solver, str(limit), results, *tests]
    subprocess.run(command, cwd=work, env=os.environ | {"PYTHONHASHSEED": "0"}, check=True)
    return dict(json.loads(results.read_text()))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("plait", help="a wheel of Plait, or the checkout")
    parser.add_argument(
        "--limit", type=int, default=60, metavar="SECONDS", help="CPU time for a test (default: 60)"
    )
    parser.add_argument(
        "--test", action="append", default=[], metavar="NAME", help="only this one; repeatable"
    )
    parser.add_argument("--work", type=Path, default=WORK, metavar="DIR", help=f"default: {WORK}")
    options = parser.parse_args()
    (work := options.work.resolve() / "isla").mkdir(parents=True, exist_ok=True)
    python = install(work, str(Path(options.plait).resolve()))

    ours = run(python, work, "plait", options.limit, options.test)
    failed = [name for name, result in ours.items() if result["fault"]]
    checks, seconds = (sum(result[column] for result in ours.values()) for column in ("checks", "seconds"))
    print(
        f"{len(ours) - len(failed)} of {len(ours)} tests pass with Plait: {checks} checks, {seconds:.0f} s",
        flush=True,
    )

    cache = work / f"z3-{options.limit}s.json"
    theirs = json.loads(cache.read_text()) if cache.exists() else {}
    if new := [name for name in failed if name not in theirs]:
        theirs |= run(python, work, "z3", options.limit, new)
        cache.write_text(json.dumps(theirs))
    for name in failed:
        print(f"{name}\n  Plait: {ours[name]['fault']}\n  z3:    {theirs[name]['fault'] or 'passes'}")
    only_z3 = sum(not theirs[name]["fault"] for name in failed)
    print(f"{only_z3} of the other {len(failed)} pass with z3")
    return int(only_z3 > 0)


if __name__ == "__main__":
    sys.exit(main())
