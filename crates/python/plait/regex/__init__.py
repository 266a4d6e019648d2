"""Examples of patterns in the syntax of `re`, and comparisons between them.

A pattern is a string or a compiled pattern. Every function takes `flags` as `re` does, a `timeout` in seconds for each
search, and a `mode`: a pattern accepts the strings for which `re.fullmatch`, `re.match` or `re.search` succeeds.
"""

import itertools
import random
from dataclasses import dataclass

from .._core.checker import apply
from .characters import PRINTABLE
from .question import Mode, Pattern, Question, Undecided
from .translation import Unsupported

__all__ = [
    "Undecided",
    "Unsupported",
    "Verdict",
    "equals",
    "example",
    "examples",
    "includes",
    "overlaps",
    "shortest",
]


@dataclass(frozen=True)
class Verdict:
    """It is true or false as the claim is."""

    holds: bool
    witness: str | None
    """A short string that shows an overlap, or that refutes an inclusion or an equality."""

    def __bool__(self) -> bool:
        return self.holds


def example(
    pattern: Pattern, *, flags: int = 0, mode: Mode = "fullmatch", timeout: float | None = None
) -> str | None:
    """A string that the pattern accepts, in printable ASCII if possible. `None` if there is none."""
    question = Question([pattern], flags, mode, timeout)
    question.require(*question.accepted)
    printable = question.find(question.matches([PRINTABLE, "*"]))
    return question.find() if printable is None else printable


def shortest(
    pattern: Pattern, *, flags: int = 0, mode: Mode = "fullmatch", timeout: float | None = None
) -> str | None:
    """One of the shortest strings that the pattern accepts. `None` if there is none."""
    question = Question([pattern], flags, mode, timeout)
    found = question.find(*question.accepted, shortest=True)
    if doubt := question.problem.session().native.why_not_best():
        raise Undecided(doubt)
    return found


def examples(
    pattern: Pattern,
    count: int,
    *,
    flags: int = 0,
    mode: Mode = "fullmatch",
    timeout: float | None = None,
    seed: int = 0,
) -> list[str]:
    """`count` different strings, spread over the pattern's alternatives. There are fewer only if it accepts no more."""
    if count < 0:
        raise ValueError(f"the count cannot be {count}")
    question, chance = Question([pattern], flags, mode, timeout), random.Random(seed)
    question.require(*question.accepted)
    question.problem.settings.random_seed = chance.getrandbits(32)
    answers = itertools.chain([question.problem.check()], iter(question.problem.next_model, None))
    words = itertools.takewhile(lambda word: word is not None, map(question.word, answers))
    # Each word gives one string, and only then does any give a second.
    sources = [
        question.alphabet.spellings(word or "", count, chance) for word in itertools.islice(words, count)
    ]
    turns = itertools.chain.from_iterable(itertools.zip_longest(*sources))
    return list(itertools.islice((text for text in turns if text is not None), count))


def overlaps(
    first: Pattern, second: Pattern, *, flags: int = 0, mode: Mode = "fullmatch", timeout: float | None = None
) -> Verdict:
    """Whether some string is accepted by both."""
    question = Question([first, second], flags, mode, timeout)
    witness = question.find(*question.accepted, shortest=True)
    return Verdict(witness is not None, witness)


def includes(
    wider: Pattern,
    narrower: Pattern,
    *,
    flags: int = 0,
    mode: Mode = "fullmatch",
    timeout: float | None = None,
) -> Verdict:
    """Whether `wider` accepts every string that `narrower` does."""
    question = Question([wider, narrower], flags, mode, timeout)
    witness = question.find(apply("not", question.accepted[0]), question.accepted[1], shortest=True)
    return Verdict(witness is None, witness)


def equals(
    first: Pattern, second: Pattern, *, flags: int = 0, mode: Mode = "fullmatch", timeout: float | None = None
) -> Verdict:
    """Whether the two accept the same strings."""
    question = Question([first, second], flags, mode, timeout)
    witness = question.find(apply("xor", *question.accepted), shortest=True)
    return Verdict(witness is None, witness)
