"""From Python's syntax to ECMAScript's, which the solver reads with its anchors and look-arounds.

Python's own parser reads the pattern. The result spells out every class and flag, so none of ECMAScript's conventions
comes into it.
"""

import importlib
import re
import sys
from collections.abc import Iterable, Iterator
from typing import Any

from .characters import NEWLINE, between, category, ignoring_case

_parser: Any = importlib.import_module("re._parser" if sys.version_info >= (3, 11) else "sre_parse")

Piece = str | int
"""Text, or a set of characters."""

_CATEGORIES = {"DIGIT": "d", "SPACE": "s", "WORD": "w", "NOT_DIGIT": "D", "NOT_SPACE": "S", "NOT_WORD": "W"}
_UNTRANSLATED = {
    "GROUPREF": "a back-reference",
    "GROUPREF_EXISTS": "a conditional group",
    "ATOMIC_GROUP": "an atomic group",
    "POSSESSIVE_REPEAT": "a possessive quantifier",
}
_NOT_IF_EMPTY = "" if re.search(r"\B", "") else "(?!^$)"
"""Whether `\\B` matches in the empty string depends on Python's version."""


class Unsupported(ValueError):
    """The pattern has a construct that cannot be translated. The message names it."""

    __module__ = "plait.regex"


def translated(pattern: re.Pattern[str]) -> list[Piece]:
    return list(_sequence(_parser.parse(pattern.pattern, pattern.flags), pattern.flags))


def _sequence(items: Iterable[Any], flags: int) -> Iterator[Piece]:
    for code, operand in items:
        match str(code), operand:
            case "LITERAL", _:
                yield _class([(code, operand)], flags)
            case "NOT_LITERAL", _:
                yield _class([("NEGATE", None), ("LITERAL", operand)], flags)
            case "IN", _:
                yield _class(operand, flags)
            case "ANY", _:
                yield -1 if flags & re.DOTALL else ~NEWLINE
            case "FAILURE", _:
                yield 0
            case "AT", _:
                yield from _anchor(str(operand), flags)
            case "BRANCH", (_, branches):
                for at, branch in enumerate(branches):
                    yield "|" if at else "(?:"
                    yield from _sequence(branch, flags)
                yield ")"
            case "SUBPATTERN", (_, added, removed, body):
                inherited = flags & ~(re.ASCII | re.UNICODE) if added & (re.ASCII | re.UNICODE) else flags
                yield from _sequence(body, (inherited | added) & ~removed)
            case "MAX_REPEAT" | "MIN_REPEAT", (least, most, body):
                yield from (
                    "(?:",
                    *_sequence(body, flags),
                    f"){{{least},{'' if most == _parser.MAXREPEAT else most}}}",
                )
            case "ASSERT" | "ASSERT_NOT" as kind, (direction, body):
                yield "(?" + ("<" if direction < 0 else "") + ("=" if kind == "ASSERT" else "!")
                yield from (*_sequence(body, flags), ")")
            case name, _:
                raise Unsupported(f"cannot translate {_UNTRANSLATED.get(name, name)}")


def _class(items: Iterable[Any], flags: int) -> int:
    characters, text = 0, ""
    for code, operand in items:
        match str(code):
            case "NEGATE":
                text += "^"
            case "LITERAL":
                characters |= 1 << operand
                text += f"\\U{operand:08x}"
            case "RANGE":
                characters |= between(*operand)
                text += f"\\U{operand[0]:08x}-\\U{operand[1]:08x}"
            case "CATEGORY" if letter := _CATEGORIES.get(str(operand).removeprefix("CATEGORY_")):
                positive = category("\\" + letter.lower(), flags & re.ASCII)
                characters |= positive if letter.islower() else ~positive
                text += "\\" + letter
            case name:
                raise Unsupported(f"cannot translate {name} {operand} in a class")
    characters = ~characters if text.startswith("^") else characters
    return ignoring_case(characters, f"[{text}]", flags & re.ASCII) if flags & re.IGNORECASE else characters


def _anchor(name: str, flags: int) -> tuple[Piece, ...]:
    match name:
        case "AT_BEGINNING" if flags & re.MULTILINE:
            return "(?<!", ~NEWLINE, ")"
        case "AT_END" if flags & re.MULTILINE:
            return "(?!", ~NEWLINE, ")"
        case "AT_BEGINNING" | "AT_BEGINNING_STRING":
            return ("^",)
        case "AT_END":
            return "(?=", NEWLINE, "?$)"
        case "AT_END_STRING":
            return ("$",)
        case "AT_BOUNDARY":
            word = category(r"\w", flags & re.ASCII)
            return "(?:(?<=", word, ")(?!", word, ")|(?<!", word, ")(?=", word, "))"
        case "AT_NON_BOUNDARY":
            word = category(r"\w", flags & re.ASCII)
            return _NOT_IF_EMPTY, "(?:(?<=", word, ")(?=", word, ")|(?<!", word, ")(?!", word, "))"
    raise Unsupported(f"cannot translate the anchor {name}")
