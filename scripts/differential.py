#!/usr/bin/env python3
"""Have z3 and cvc5 referee Plait's answers on random formulas.

    target/release/difftest --count 20000 --emit | scripts/differential.py

Needs `pip install z3-solver cvc5`. Each input line is an answer, a tab and a script. Every `unsat` goes to
both referees. A `sat` comes with its model asserted, and a sample of those checks Plait's reading of the
operators. The exit status is 1 if a referee contradicts Plait and the other does not side with Plait.
"""

import argparse
import sys
from collections import Counter
from collections.abc import Callable

import cvc5  # type: ignore[import-untyped, import-not-found, unused-ignore]
import z3  # type: ignore[import-untyped, import-not-found, unused-ignore]


def ask_z3(script: str, milliseconds: int) -> str:
    solver = z3.SimpleSolver()
    solver.set("timeout", milliseconds)
    try:
        solver.from_string(script)
        return str(solver.check())
    except z3.Z3Exception:
        return "unknown"


def ask_cvc5(script: str, milliseconds: int) -> str:
    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("strings-exp", "true")
    solver.setOption("tlimit-per", str(milliseconds))
    solver.setLogic("QF_SLIA")
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "formula")
    reply = ""
    try:
        while not (command := parser.nextCommand()).isNull():
            reply = command.invoke(solver, parser.getSymbolManager()).strip()
    except RuntimeError:
        return "unknown"
    return reply if reply in ("sat", "unsat") else "unknown"


REFEREES: dict[str, Callable[[str, int], str]] = {"z3": ask_z3, "cvc5": ask_cvc5}


def ruling(answer: str, replies: list[str]) -> str:
    agrees = answer in replies
    objects = any(reply not in (answer, "unknown") for reply in replies)
    if objects:
        return "referees split" if agrees else "contradicted"
    return "confirmed" if agrees else "undecided"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument(
        "--milliseconds",
        type=int,
        default=200,
        help="limit for each referee and formula",
    )
    parser.add_argument("--sat-every", type=int, default=20, metavar="N", help="referee every Nth `sat`")
    options = parser.parse_args()

    seen: Counter[str] = Counter()
    rulings: Counter[tuple[str, str]] = Counter()
    for line in sys.stdin:
        answer, script = line.rstrip("\n").split("\t")
        seen[answer] += 1
        if answer == "sat" and seen[answer] % options.sat_every:
            continue
        replies = {name: ask(script, options.milliseconds) for name, ask in REFEREES.items()}
        verdict = ruling(answer, list(replies.values()))
        rulings[answer, verdict] += 1
        if verdict in ("contradicted", "referees split"):
            print(f"; {verdict}: Plait {answer}, {replies}\n{script}\n", flush=True)

    for (answer, verdict), count in sorted(rulings.items()):
        print(f"; {answer} {verdict}: {count}")
    return int(not seen or any(verdict == "contradicted" for _, verdict in rulings))


if __name__ == "__main__":
    sys.exit(main())
