"""One letter for each block of characters that the patterns do not tell apart.

So the solver sees a few letters in the place of Unicode's classes, and Python's characters past SMT-LIB's last count too.
"""

import itertools
import random
from collections.abc import Iterable, Iterator

from .characters import EVERY, PRINTABLE, members

_FIRST_STAND_IN = 0x100
_RANDOM_CHOICES = 96
_REPEATS_TOLERATED = 8


class Alphabet:
    """A letter is printable, and is itself a member, if its block has a printable character."""

    def __init__(self, classes: Iterable[int]) -> None:
        blocks = [-1]
        for split in dict.fromkeys(classes):
            blocks = [part for block in blocks for part in (block & split, block & ~split) if part & EVERY]
        self._blocks = {
            next(members(block)) if block & PRINTABLE else chr(_FIRST_STAND_IN + at): block
            for at, block in enumerate(blocks)
        }

    def ecma_class(self, characters: int) -> str:
        letters = (letter for letter, block in self._blocks.items() if block & characters & EVERY)
        return "[" + "".join(f"\\u{{{ord(letter):x}}}" for letter in letters) + "]"

    def spelling(self, word: str) -> str:
        """The most readable string that the word stands for."""
        return word.translate({ord(letter): next(members(self._blocks[letter])) for letter in set(word)})

    def spellings(self, word: str, count: int, chance: random.Random) -> Iterator[str]:
        """Different strings that the word stands for: at least `count`, or else all."""
        blocks = {letter: self._blocks[letter] for letter in set(word)}
        usual = {
            letter: _first(block & PRINTABLE or block, _RANDOM_CHOICES) for letter, block in blocks.items()
        }
        seen: set[str] = set()
        repeats = 0
        while repeats < _REPEATS_TOLERATED:
            text = "".join(chance.choice(usual[letter]) for letter in word)
            repeats = repeats + 1 if text in seen else 0
            if not repeats:
                seen.add(text)
                yield text
        choices = {letter: _first(block, count) for letter, block in blocks.items()}
        in_order = map("".join, itertools.product(*(choices[letter] for letter in word)))
        yield from (text for text in in_order if text not in seen)


def _first(block: int, count: int) -> list[str]:
    return list(itertools.islice(members(block), count))
