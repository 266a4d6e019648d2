"""A search for a string, with a membership formula for each pattern."""

import math
import re
from collections.abc import Sequence
from typing import Literal

from .._core import terms
from .._core.checker import apply
from .._core.entries import Entry
from .._core.problem import Problem, Settings
from .._core.sorts import STRING, Role
from .._core.terms import Term
from .._native import Z3Exception
from .alphabet import Alphabet
from .translation import Piece, Unsupported, translated

Pattern = str | re.Pattern[str]
Mode = Literal["fullmatch", "match", "search"]
"""The function of `re` that decides whether a pattern accepts a string."""

_SUBJECT = terms.leaf(Role.DECLARED, "subject", STRING)
_SURROUNDINGS = {"fullmatch": ("", ""), "match": ("", "[^]*"), "search": ("[^]*", "[^]*")}


class Undecided(RuntimeError):
    """The solver gave up, as it does at the timeout. The message has the reason."""

    __module__ = "plait.regex"


class Question:
    def __init__(self, patterns: Sequence[Pattern], flags: int, mode: Mode, timeout: float | None) -> None:
        if mode not in _SURROUNDINGS:
            raise ValueError(f"the mode must be fullmatch, match or search, not {mode!r}")
        if timeout is not None and not 0 < timeout < 2**50:
            raise ValueError(f"the timeout must be a positive number of seconds, not {timeout!r}")
        compiled = [re.compile(pattern, flags) for pattern in patterns]
        if not all(isinstance(pattern.pattern, str) for pattern in compiled):
            raise Unsupported("cannot translate a pattern of bytes")
        before, after = _SURROUNDINGS[mode]
        translations = [[before, *translated(pattern), after] for pattern in compiled]
        self.alphabet = Alphabet(
            piece for pieces in translations for piece in pieces if isinstance(piece, int)
        )
        self.accepted = [self.matches(pieces) for pieces in translations]
        self.problem = Problem(Settings(timeout=math.ceil((timeout or 0) * 1000)))
        self.require(self.matches([-1, "*"]))

    def matches(self, pieces: Sequence[Piece]) -> Term:
        classes = {piece: self.alphabet.ecma_class(piece) for piece in set(pieces) if isinstance(piece, int)}
        text = "".join(piece if isinstance(piece, str) else classes[piece] for piece in pieces)
        try:
            return apply(
                "str.in_re", _SUBJECT, apply("re.from_ecma2020_flags", terms.string(text), terms.string("u"))
            )
        except Z3Exception as error:
            raise Unsupported(f"cannot translate the pattern: {error}") from None

    def require(self, *formulas: Term) -> None:
        self.problem.entries += [Entry("assert", formula) for formula in formulas]

    def word(self, answer: str) -> str | None:
        """What the solver has found, in the letters of the alphabet."""
        if answer == "unknown":
            raise Undecided(self.problem.reason)
        return None if answer == "unsat" else str(self.problem.session().value(_SUBJECT).value)

    def find(self, *assumptions: Term, shortest: bool = False) -> str | None:
        self.problem.settings.shortest = shortest
        word = self.word(self.problem.check(assumptions))
        return word and self.alphabet.spelling(word)
