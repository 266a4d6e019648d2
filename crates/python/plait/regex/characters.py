"""Sets of code points, as the bits of an integer. A negative one has all bits from some point on.

What depends on Unicode's tables is found by asking `re` itself, so it is right for the running Python.
"""

import re
import sys
from array import array
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache

EVERY = (1 << (sys.maxunicode + 1)) - 1


def between(low: int, high: int) -> int:
    return (1 << (high + 1)) - (1 << low)


NEWLINE = 1 << ord("\n")
PRINTABLE = between(0x20, 0x7E)
_READABLE_FIRST = [
    between(ord(low), ord(high)) for low, high in ("az", "09", "AZ", " ~", "\t\n", "\xa1\ud7ff")
]


@cache
def _every_character() -> str:
    codes = array("I", range(sys.maxunicode + 1)).tobytes()
    return codes.decode("utf-32-le" if sys.byteorder == "little" else "utf-32-be", "surrogatepass")


@cache
def category(escape: str, flags: int) -> int:
    runs = re.finditer(escape + "+", _every_character(), flags)
    return sum(between(run.start(), run.end() - 1) for run in runs)


@cache
def _cased() -> tuple[str, int]:
    letters = "".join(
        each for each in _every_character()[:0x20000] if each.lower() != each or each.upper() != each
    )
    return letters, _set_of(letters)


def _set_of(characters: Iterable[str]) -> int:
    return sum(1 << ord(character) for character in characters)


@lru_cache(maxsize=1 << 10)
def _cased_matches(pattern: str, flags: int) -> int:
    return _set_of(re.findall(pattern, _cased()[0], flags | re.IGNORECASE))


def ignoring_case(exact: int, pattern: str, flags: int) -> int:
    """Takes what a pattern of one character matches when case counts."""
    return exact & ~_cased()[1] | _cased_matches(pattern, flags)


def members(characters: int) -> Iterator[str]:
    """The readable ones come first."""
    for tier in (*_READABLE_FIRST, EVERY):
        chosen = characters & tier
        characters &= ~tier
        while chosen:
            lowest = chosen & -chosen
            yield chr(lowest.bit_length() - 1)
            chosen ^= lowest
