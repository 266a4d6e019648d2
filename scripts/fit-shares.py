#!/usr/bin/env python3
"""Derive the engines' shares of the time from the results of `plait bench --each-engine`.

    fit-shares.py RESULTS ROOT --plait target/release/plait > crates/smt/src/shares.rs

An engine's share of a formula is 2^(w/8), where w is its base weight plus one weight for each trait
of the formula. The weights are fitted by coordinate descent on a simulation of the portfolio at one job.
On standard error, the fit is checked on families that it has not seen.
"""

import argparse
import json
import math
import re
import subprocess
import sys
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

# As in crates/portfolio.
OPENERS = 3
OPENING_SECONDS = 0.003
STEPS_PER_DOUBLING = 8
LARGEST_RATIO = 16

# As `plait engines` prints it.
ONLY_BY_NAME = "(runs only if it is named)"

BASE = "base"
MOVES = (16, -16, 8, -8, 3, -3)
# What a weight of one doubling must gain, as a part of the mean cost, to be worth having.
PRICE_OF_A_DOUBLING = 0.002
# Below this, the start of the process hides any difference.
NOISE_SECONDS = 0.003
FOLDS = 5

Weights = dict[str, Counter[str]]


@dataclass
class Problem:
    family: str
    traits: tuple[str, ...]
    # Beyond the fastest run of any engine, for those that solved it.
    seconds: dict[str, float]


def default_engines(plait: str) -> set[str]:
    """The others get no share of a default run."""
    listing = subprocess.run([plait, "engines"], capture_output=True, text=True, check=True).stdout
    return {line.partition(":")[0] for line in listing.splitlines() if not line.endswith(ONLY_BY_NAME)}


def read_problems(results: Path, root: Path, plait: str) -> tuple[list[str], list[Problem]]:
    """The portfolio's engines in their default settings, and the problems that one of them had to solve."""
    records = [json.loads(line) for line in results.read_text().splitlines()]
    contestants = [r for r in records if r["type"] == "contestant" and r["kind"] == "engine"]
    in_portfolio = default_engines(plait)
    engines = list(dict.fromkeys(r["name"] for r in contestants if r["name"] in in_portfolio))
    solved: dict[str, dict[str, float]] = {}
    for run in records:
        if run["type"] == "run" and run["contestant"] in engines and len(run["replies"]) == 1:
            reply = run["replies"][0]
            if reply["answer"] != "unknown" and reply.get("engine") == run["contestant"]:
                solved.setdefault(run["benchmark"], {})[run["contestant"]] = run["cpu"]
    problems = []
    for name, seconds in sorted(solved.items()):
        command = [plait, "--print-simplified", str(root / name)]
        script = subprocess.run(command, capture_output=True, text=True, check=False).stdout
        if traits := re.search(r"^; traits of the largest:(.*)$", script, re.MULTILINE):
            # Reading and preprocessing are in every run, and are not shared out.
            common = min(NOISE_SECONDS, *seconds.values())
            own = {engine: time - common for engine, time in seconds.items()}
            problems.append(Problem(Path(name).parent.name, (BASE, *traits[1].split()), own))
    return engines, problems


def simulate(weights: Weights, problem: Problem) -> float:
    """The seconds until the first answer: an opening, and then a race."""
    scores = {engine: sum(own[trait] for trait in problem.traits) for engine, own in weights.items()}
    elapsed = 0.0
    for engine in sorted(scores, key=lambda engine: -scores[engine])[:OPENERS]:
        if problem.seconds.get(engine, math.inf) <= OPENING_SECONDS:
            return elapsed + problem.seconds[engine]
        elapsed += OPENING_SECONDS
    best = max(scores.values())
    shares = {e: max(2 ** ((s - best) / STEPS_PER_DOUBLING), 1 / LARGEST_RATIO) for e, s in scores.items()}
    total = sum(shares.values())
    return elapsed + min(time * total / shares[engine] for engine, time in problem.seconds.items())


def cost(weights: Weights, problem: Problem) -> float:
    """The logarithm rewards speed on easy problems; the time itself keeps hard ones within a limit."""
    seconds = simulate(weights, problem)
    return math.log(NOISE_SECONDS + seconds) + seconds


def fit(engines: list[str], problems: list[Problem]) -> Weights:
    """Each family counts by the square root of its size, so that a large one does not set the schedule."""
    sizes = Counter(problem.family for problem in problems)
    total = sum(math.sqrt(size) for size in sizes.values())
    weights: Weights = {engine: Counter() for engine in engines}

    def objective(engine: str, trait: str, affected: list[Problem]) -> float:
        price = PRICE_OF_A_DOUBLING * abs(weights[engine][trait]) / STEPS_PER_DOUBLING
        return price + sum(cost(weights, p) / math.sqrt(sizes[p.family]) for p in affected) / total

    traits = sorted({trait for problem in problems for trait in problem.traits})
    improved = True
    while improved:
        improved = False
        for trait in traits:
            affected = [problem for problem in problems if trait in problem.traits]
            for engine in engines:
                least = objective(engine, trait, affected)
                for move in MOVES:
                    weights[engine][trait] += move
                    if (value := objective(engine, trait, affected)) < least - 1e-6:
                        least, improved = value, True
                    else:
                        weights[engine][trait] -= move
    return weights


def check(engines: list[str], problems: list[Problem], fitted: Weights) -> str:
    families = sorted({problem.family for problem in problems})
    unseen: list[float] = []
    for fold in range(FOLDS):
        left_out = families[fold::FOLDS]
        weights = fit(engines, [problem for problem in problems if problem.family not in left_out])
        unseen += [simulate(weights, problem) for problem in problems if problem.family in left_out]
    equal: Weights = {engine: Counter() for engine in engines}
    rows = {
        "equal shares": [simulate(equal, problem) for problem in problems],
        "fitted without the family": unseen,
        "fitted on all": [simulate(fitted, problem) for problem in problems],
        "the best engine alone": [min(problem.seconds.values()) for problem in problems],
    }
    lines = [f"{len(problems)} problems of {len(families)} families, simulated:"]
    for label, times in rows.items():
        mean = math.exp(sum(math.log(NOISE_SECONDS + time) for time in times) / len(times))
        lines.append(f"  {label:28}{sum(times):8.2f} s in all, {1000 * mean:6.2f} ms by geometric mean")
    return "\n".join(lines)


def as_rust(weights: Weights) -> str:
    lines = [
        "//! The weights behind each engine's share of the time. `scripts/fit-shares.py` writes this file.",
        "",
        "use plait_engine::Trait::*;",
        "use plait_portfolio::Affinity;",
        "",
        "#[rustfmt::skip]",
        "pub(crate) const AFFINITIES: &[(&str, Affinity)] = &[",
    ]
    for engine, own in weights.items():
        lines.append(f'    ("{engine}", Affinity {{ base: {own[BASE]}, traits: &[')
        lines += [f"        ({name}, {w})," for name, w in sorted(own.items()) if w and name != BASE]
        lines.append("    ] }),")
    return "\n".join([*lines, "];"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("results", type=Path)
    parser.add_argument("root", type=Path, help="the folder that the names in the results are relative to")
    parser.add_argument("--plait", default="plait")
    options = parser.parse_args()
    engines, problems = read_problems(options.results, options.root, options.plait)
    if len({problem.family for problem in problems}) < FOLDS:
        sys.exit(f"the results need problems of {FOLDS} families that single engines solved")
    weights = fit(engines, problems)
    print(as_rust(weights))
    print(check(engines, problems, weights), file=sys.stderr)


if __name__ == "__main__":
    main()
