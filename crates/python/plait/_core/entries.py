"""What a solver is told, and its text."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import NamedTuple

from . import literals
from .terms import TRUE, Term
from .writer import Writer


class Entry(NamedTuple):
    command: str
    """`assert`, `assert-soft`, `minimize`, `maximize` or `push`."""
    term: Term = TRUE
    label: Term | None = None
    """What stands for an assertion in a core. The assertion holds only if the label does."""
    weight: Fraction = Fraction(1)
    group: str = ""

    def written(self, text_of: Callable[[Term], str]) -> str:
        if self.command == "push":
            return "(push 1)"
        text = text_of(self.term)
        if self.command == "assert-soft":
            text += f" :weight {self.weight}"
            text += f" :id {literals.symbol(self.group)}" if self.group else ""
        return f"({self.command} {text})"


PUSH = Entry("push")


def script(entries: Iterable[Entry]) -> str:
    """The declarations, and then the commands, without the scopes."""
    writer = Writer(numbered=False)
    commands = [entry.written(writer.term) + "\n" for entry in entries if entry is not PUSH]
    return writer.take() + "".join(commands)
