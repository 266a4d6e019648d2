#!/usr/bin/env python3
"""Runs a solver on inputs that are large in one way each, at two sizes, and prints the CPU time."""

import argparse
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable

STRINGS = "(declare-const x String)(declare-const y String)(declare-const n Int)(declare-const p Bool)"


Generator = Callable[[int], str]


def deep(formula: str, opening: str, core: str, closing: str = ")") -> Generator:
    """Puts `core` under many copies of `opening`, which may use its level `{i}`."""
    return lambda depth: asserted(
        formula,
        "".join(opening.format(i=i) for i in range(depth)) + core + closing * depth,
    )


def literal(formula: str) -> Generator:
    """The letters have no short period."""
    return lambda length: asserted(
        formula, "".join(chr(97 + (i * i // 7 + i // 1009) % 26) for i in range(length))
    )


def chain(sort: str, link: str, start: str = "true") -> Generator:
    def generate(count: int) -> str:
        declarations = "".join(f"(declare-const v{i} {sort})" for i in range(count + 1))
        return (
            declarations
            + asserted(start)
            + "".join(asserted(link, f"v{i}", f"v{i + 1}") for i in range(count))
        )

    return generate


def combined(formula: str, part: str) -> Generator:
    """Many non-empty strings in one wide term."""
    each = chain("String", '(distinct {} "")')
    return lambda count: (
        each(count) + asserted(formula, " ".join(part.format(f"v{i}") for i in range(count)), count)
    )


def lets(first: str, step: str, body: str) -> Generator:
    return deep(f"(let ((t {first})) {{}})", f"(let ((t {step})) ", body)


def number(formula: str) -> Generator:
    return lambda value: asserted(formula, value)


def digits(formula: str) -> Generator:
    return lambda count: asserted(formula, 10**count)


def asserted(formula: str, *parts: object) -> str:
    return f"(assert {formula.format(*parts)})"


def rounds(count: int) -> str:
    return '(assert (str.in_re x (re.+ (re.range "0" "z"))))' + "".join(
        f'(push)(declare-const v{i} String)(assert (= x (str.++ "k{i}" v{i})))'
        f'(assert (str.in_re v{i} (re.+ (str.to_re "{i}"))))(check-sat)(pop)\n'
        for i in range(count)
    )


AB = '(str.to_re "ab")'
LETTER = '(re.range "a" "z")'

# The name, the size, the answer and the assertions.
INPUTS: list[tuple[str, int, str, Generator]] = [
    ("deep-not", 100_000, "sat", deep("{}", "(not ", "p")),
    ("deep-and-or", 50_000, "sat", deep("{}", "(and (> n 0) (or p ", "(= x y)", "))")),
    ("deep-sum", 100_000, "sat", deep("(= 7 {})", "(+ 1 ", "n")),
    ("deep-concat", 100_000, "sat", deep("(= y {})", '(str.++ "a" ', "x")),
    (
        "deep-concat-left",
        100_000,
        "sat",
        deep('(str.contains {} "ba")', "(str.++ ", "x", ' "a")'),
    ),
    ("deep-ite", 100_000, "sat", deep("(and (not p) (= y {}))", '(ite p "a" ', "x")),
    (
        "deep-ite-table",
        100_000,
        "sat",
        deep("(= 5 {})", "(ite (= n {i}) (+ {i} 1) ", "0"),
    ),
    ("deep-substr", 100_000, "sat", deep('(= "a" {})', "(str.substr ", "x", " 0 9)")),
    ("deep-star", 100_000, "sat", deep("(str.in_re x {})", "(re.* ", AB)),
    ("deep-regex", 100_000, "sat", deep("(str.in_re x {})", f"(re.++ {LETTER} ", AB)),
    (
        "deep-regex-left",
        100_000,
        "sat",
        deep("(str.in_re x {})", "(re.++ ", AB, f" {LETTER})"),
    ),
    (
        "deep-union",
        100_000,
        "sat",
        deep("(str.in_re x {})", '(re.union (str.to_re "w{i}") ', AB),
    ),
    (
        "literal-equal",
        1_000_000,
        "sat",
        literal('(and (= x "{}") (str.contains x "bc"))'),
    ),
    (
        "literal-member",
        1_000_000,
        "sat",
        literal(f'(str.in_re "{{}}" (re.* {LETTER}))'),
    ),
    ("literal-split", 1_000_000, "sat", literal('(= (str.++ x "#" y) "{}#z")')),
    (
        "literal-prefix",
        1_000_000,
        "sat",
        literal('(and (str.prefixof "{}" x) (str.suffixof "#" x))'),
    ),
    (
        "literal-haystack",
        1_000_000,
        "sat",
        literal('(and (str.contains "{}" x) (= (str.len x) 3))'),
    ),
    ("literal-needle", 1_000_000, "sat", literal('(str.contains x "{}")')),
    (
        "variables-apart",
        10_000,
        "sat",
        chain("String", f"(str.in_re {{}} (re.+ {LETTER}))"),
    ),
    ("variables-equal", 10_000, "sat", chain("String", "(= {} {})")),
    ("variables-differ", 10_000, "sat", chain("String", "(distinct {} {})")),
    (
        "variables-prefix",
        10_000,
        "sat",
        chain("String", "(str.prefixof {} {})", '(= v0 "a")'),
    ),
    (
        "variables-lengths",
        10_000,
        "sat",
        chain("String", "(<= 1 (str.len {}) (str.len {}))"),
    ),
    ("variables-ordered", 10_000, "sat", chain("Int", "(< {} {})")),
    ("variables-clauses", 10_000, "sat", chain("Bool", "(xor {} {})")),
    ("variables-sum", 10_000, "sat", combined("(= (+ {}) (* 2 {}))", "(str.len {})")),
    (
        "variables-concat",
        10_000,
        "sat",
        combined('(str.suffixof "z" (str.++ {}))', "{}"),
    ),
    (
        "let-boolean",
        10_000,
        "sat",
        lets("(= x y)", "(and (or t p) (or t (> n 0)))", "t"),
    ),
    ("let-sum", 1_000, "sat", lets("n", "(+ t t)", "(> t 0)")),
    ("let-concat", 1_000, "sat", lets("x", "(str.++ t t)", "(= t y)")),
    ("let-concat-odd", 1_000, "unsat", lets("x", "(str.++ t t)", "(= (str.len t) 3)")),
    (
        "let-regex",
        1_000,
        "sat",
        lets(f"(re.opt {AB})", "(re.++ t t)", '(str.in_re "abab" t)'),
    ),
    (
        "loop-lower",
        30,
        "unsat",
        digits(f"(and (str.in_re x ((_ re.^ {{0}}) {AB})) (< (str.len x) {{0}}))"),
    ),
    ("loop-upper", 30, "sat", digits(f"(str.in_re x ((_ re.loop 2 {{}}) {AB}))")),
    ("length", 1_000_000, "sat", number("(= (str.len x) {})")),
    (
        "length-regex",
        1_000_000,
        "sat",
        number(f"(and (= (str.len x) {{}}) (str.in_re x (re.* {AB})))"),
    ),
    (
        "length-equation",
        1_000_000,
        "sat",
        number('(and (= (str.len x) {}) (= (str.++ x "a") (str.++ "b" y)))'),
    ),
    ("model-too-long", 100, "sat", digits("(> (str.len x) {})")),
    ("rounds", 10_000, "sat", rounds),
]


def measure(command: list[str], script: str, expected: str) -> tuple[str, bool]:
    with tempfile.TemporaryFile() as source, tempfile.TemporaryFile() as replies:
        source.write(f"{STRINGS}{script}(check-sat)".encode())
        source.seek(0)
        child = subprocess.Popen(command, stdin=source, stdout=replies)
        _, child.returncode, usage = os.wait4(child.pid, 0)
        replies.seek(0)
        answers = set(replies.read().decode().splitlines())
    answer = "/".join(sorted(answers))[:40] if child.returncode == 0 else "failed"
    return (
        f"{answer:>8} {usage.ru_utime + usage.ru_stime:6.2f} s",
        answer == expected,
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="", help="comma-separated starts of the names to run")
    parser.add_argument(
        "--factors",
        type=float,
        nargs="+",
        default=[1, 10],
        help="multiples of each size",
    )
    parser.add_argument(
        "--print",
        action="store_true",
        help="print the scripts in place of running them",
    )
    parser.add_argument("command", nargs="*", default=["target/release/plait", "--timeout", "60s"])
    arguments = parser.parse_args()
    failed = False
    for name, size, expected, generate in INPUTS:
        if not name.startswith(tuple(arguments.only.split(","))):
            continue
        scripts = [generate(int(size * factor)) for factor in arguments.factors]
        if arguments.print:
            print(
                *(f"{STRINGS}{script}(check-sat)" for script in scripts),
                sep="\n(reset)\n",
            )
            continue
        rows, passed = zip(
            *(measure(arguments.command, script, expected) for script in scripts),
            strict=True,
        )
        print(
            f"{name:18} {size:>9} {' |'.join(rows)}{'' if all(passed) else f'  expected {expected}'}",
            flush=True,
        )
        failed |= not all(passed)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
