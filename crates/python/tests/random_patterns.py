#!/usr/bin/env python3
"""Compare `plait.regex` with `re` on random patterns.

Each string that Plait gives is put to `re`. Each claim that there is no string, or no shorter one, is tested on all
strings of up to two characters from a varied alphabet, on longer random ones, and on the examples of both patterns.
"""

import argparse
import itertools
import random
import re
import sys
from collections import Counter
from collections.abc import Callable, Iterator

from plait import regex
from plait.regex.question import Mode

CHARACTERS = "abAk0_ -\n\u212a\u017f\xe9\u0663\ud800\U000e0001"
ATOMS = [
    *map(re.escape, "aaabbAks0_ -\n\xe9\u212a"),
    ".",
    "[ab]",
    "[^a]",
    "[a-z]",
    r"[^\W\d]",
    r"[\s0-9]",
    r"[^\n]",
]
ATOMS += [r"\d", r"\w", r"\s", r"\D", r"\W", r"\S", r"[\x80-\U0010ffff]", r"[^\x00-\U0002ffff]"]
ANCHORS = ["^", "$", "$", r"\A", r"\Z", r"\b", r"\B"]
REPEATS = ["*", "+", "?", "*?", "+?", "??", "{2}", "{1,3}", "{,2}", "{2,}", "{0}"]
GROUPS = ["(", "(?:", "(?=", "(?!", "(?i:", "(?-i:", "(?s:", "(?m:"]
FLAGS = [re.IGNORECASE, re.MULTILINE, re.DOTALL, re.ASCII]
MODES: list[Mode] = ["fullmatch", "fullmatch", "match", "search"]
SHORT = ["".join(each) for length in range(3) for each in itertools.product(CHARACTERS, repeat=length)]
COUNT = 4


def pattern(chance: random.Random, depth: int = 3) -> str:
    def part() -> str:
        return pattern(chance, depth - 1)

    match chance.randrange(10 if depth else 3):
        case 0 if chance.random() < 0.6:
            return chance.choice(ANCHORS)
        case 0 | 1 | 2:
            return chance.choice(ATOMS) + chance.choice(["", "", chance.choice(REPEATS)])
        case 3 | 4 | 5:
            return part() + part()
        case 6:
            return f"(?:{part()}|{chance.choice([part(), part(), ''])})"
        case 7:
            return f"(?:{part()}){chance.choice(REPEATS)}"
        case 8:
            return f"{chance.choice(GROUPS)}{part()}){part()}"
    behind = "".join(chance.choices(ATOMS + ANCHORS, k=chance.randint(1, 2)))
    return f"{part()}(?<{chance.choice('=!')}{behind})"


def faults(seed: int, tally: Counter[str]) -> Iterator[str]:
    """Each pattern is asked about alone, and in one comparison with another."""
    chance = random.Random(seed)
    mode, text = chance.choice(MODES), pattern(chance)
    flags = sum(flag for flag in FLAGS if chance.random() < 0.2)
    other = chance.choice([pattern(chance), f"{text}|{pattern(chance, 1)}", f"{text}$", f"(?i:{text})"])
    first, second = re.compile(text, flags), re.compile(other, flags)
    ours, theirs = getattr(first, mode), getattr(second, mode)
    many = regex.examples(first, COUNT, mode=mode, seed=seed)
    probes = SHORT + ["".join(chance.choices(CHARACTERS, k=chance.randint(3, 6))) for _ in range(50)]
    probes += [each + end for each in many if len(each) < 20 for end in ("", "\n")]

    def judge(
        question: str, found: str | None, wanted: Callable[[str], object], least: bool
    ) -> Iterator[str]:
        tally[f"{question}: {'none' if found is None else 'a string'}"] += 1
        better = [
            each for each in probes if (found is None or (least and len(each) < len(found))) and wanted(each)
        ]
        if better or (found is not None and not wanted(found)):
            yield f"seed {seed}: {question} of {first!a} and {second!a} in {mode} gave {found!a}; see {better[:1]!a}"

    yield from judge("example", regex.example(first, mode=mode), ours, least=False)
    yield from judge("shortest", regex.shortest(first, mode=mode), ours, least=True)
    for at, each in enumerate(many):
        yield from judge("examples", each, lambda s: ours(s) and s not in many[:at], least=False)  # noqa: B023
    if len(many) < COUNT:
        yield from judge("examples", None, lambda s: ours(s) and s not in many, least=False)
    comparisons: list[tuple[Callable[..., regex.Verdict], Callable[[str], object]]] = [
        (regex.overlaps, lambda s: ours(s) and theirs(s)),
        (regex.includes, lambda s: theirs(s) and not ours(s)),
        (regex.equals, lambda s: bool(ours(s)) != bool(theirs(s))),
    ]
    compare, wanted = chance.choice(comparisons)
    verdict = compare(first, second, mode=mode)
    yield from judge(compare.__name__, verdict.witness, wanted, least=True)
    if bool(verdict) != ((verdict.witness is None) != (compare is regex.overlaps)):
        yield f"seed {seed}: {verdict} contradicts itself"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--count", type=int, default=10_000)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    options = parser.parse_args()
    tally: Counter[str] = Counter()
    found = 0
    for seed in range(options.first, options.first + options.count):
        for fault in faults(seed, tally):
            print(fault, flush=True)
            found += 1
    for kind, count in sorted(tally.items()):
        print(f"{count:7} {kind}")
    print(f"{options.count} patterns, {found} disagreements")
    return int(found > 0)


if __name__ == "__main__":
    sys.exit(main())
