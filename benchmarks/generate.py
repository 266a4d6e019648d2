#!/usr/bin/env python3
"""Writes random instances of the two families of Hague et al., "The Power of Regular Constraint Propagation".

benchmarks/generate.py pcp DIRECTORY --count 200 --tiles 3 --letters 3
benchmarks/generate.py rna DIRECTORY --count 100 --length 200 --pattern 15

The same options and seed always give the same files.
"""

import argparse
import random
import string
from pathlib import Path

BASE_PAIRS = {"u": "A", "a": "T", "g": "C", "c": "G"}


def random_word(rng: random.Random, alphabet: str, length: int) -> str:
    return "".join(rng.choices(alphabet, k=length))


def replace_each(subject: str, replacements: dict[str, str]) -> str:
    for pattern, replacement in replacements.items():
        subject = f'(str.replace_all {subject} "{pattern}" "{replacement}")'
    return subject


def script(status: str, variable: str, assertions: list[str]) -> str:
    header = [
        "(set-logic QF_S)",
        f"(set-info :status {status})",
        f"(declare-const {variable} String)",
    ]
    return "\n".join([*header, *(f"(assert {formula})" for formula in assertions), "(check-sat)", ""])


def correspondence(rng: random.Random, tiles: int, shortest: int, longest: int) -> str:
    """Post's problem: is there a sequence of tiles whose upper and lower words spell the same?"""
    names = string.ascii_lowercase[:tiles]
    upper, lower = (
        replace_each(
            "tiles",
            {name: random_word(rng, "01", rng.randint(shortest, longest)) for name in names},
        )
        for _ in range(2)
    )
    chosen = f'(str.in_re tiles (re.+ (re.range "{names[0]}" "{names[-1]}")))'
    return script("unknown", "tiles", [chosen, f"(= {upper} {lower})"])


def transcription(rng: random.Random, length: int, pattern_length: int, plant: bool) -> str:
    """Reverse transcription: is there an RNA string that pairs with this DNA and contains this pattern?"""
    rna = random_word(rng, "".join(BASE_PAIRS), length)
    start = rng.randrange(length - pattern_length + 1)
    pattern = rna[start : start + pattern_length] if plant else random_word(rng, "uagc", pattern_length)
    dna = "".join(BASE_PAIRS[base] for base in rna)
    assertions = [
        f'(= {replace_each("rna", BASE_PAIRS)} "{dna}")',
        f'(str.contains rna "{pattern}")',
    ]
    return script("sat" if pattern in rna else "unsat", "rna", assertions)


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("family", choices=["pcp", "rna"])
    parser.add_argument("directory", type=Path)
    parser.add_argument("--count", type=positive, default=200)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument(
        "--tiles",
        type=int,
        default=3,
        choices=range(1, 27),
        metavar="1..26",
        help="pcp",
    )
    parser.add_argument("--letters", type=positive, default=3, help="pcp: the length of a tile's words")
    parser.add_argument("--mixed", action="store_true", help="pcp: draw each length from 1 to LETTERS")
    parser.add_argument("--length", type=positive, default=200, help="rna: the length of the DNA")
    parser.add_argument("--pattern", type=positive, default=15, help="rna: the length of the pattern")
    options = parser.parse_args()
    if options.pattern > options.length:
        parser.error("the pattern is longer than the DNA")

    rng = random.Random(options.seed)
    options.directory.mkdir(parents=True, exist_ok=True)
    for number in range(options.count):
        if options.family == "pcp":
            text = correspondence(
                rng,
                options.tiles,
                1 if options.mixed else options.letters,
                options.letters,
            )
        else:
            text = transcription(rng, options.length, options.pattern, plant=number % 2 == 0)
        (options.directory / f"{options.family}-{number:04}.smt2").write_text(text)


if __name__ == "__main__":
    main()
