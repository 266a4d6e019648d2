"""S-expressions, and the sorts that they spell."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from .._native import Z3Exception
from . import sorts
from .sorts import Sort

Sexp = Any
"""A token as it was written, or a list of these."""

_TOKEN = re.compile(r""";[^\n]*|[()]|(?:"[^"]*")+|'[^']*'|\|[^|]*\||[^\s()";|]+|(["|])""")
_BASIC = {sort.name: sort for sort in sorts.BASIC} | {"Char": sorts.CHAR}


def read_all(text: str) -> Iterator[tuple[Sexp, int]]:
    """Each expression, with its offset."""
    lists: list[list[Sexp]] = []
    start = 0
    for match in _TOKEN.finditer(text):
        item: Sexp = match[0]
        if not lists:
            start = match.start()
        if item == "(":
            lists.append([])
        elif match[1] or (item == ")" and not lists):
            raise error_at(text, match.start(), f"this {item} has no partner")
        elif item[0] != ";":
            item = lists.pop() if item == ")" else item
            if lists:
                lists[-1].append(item)
            else:
                yield item, start
    if lists:
        raise error_at(text, start, "this ( has no partner")


def read(text: str) -> Sexp:
    return next(read_all(text))[0]


def error_at(text: str, offset: int, message: object) -> Z3Exception:
    line = text.count("\n", 0, offset) + 1
    return Z3Exception(f"line {line}: {message}")


def name_of(token: Sexp) -> str:
    if not isinstance(token, str):
        raise Z3Exception("expected a name, found a list")
    return token.strip("|")


def sort_of(sexp: Sexp, named: Mapping[str, Sort]) -> Sort:
    match sexp:
        case str() if found := named.get(name_of(sexp)) or _BASIC.get(name_of(sexp)):
            return found
        case ["_", "BitVec", str(width)] if width.isdecimal():
            return sorts.bit_vector(int(width))
        case ["Array", index, element]:
            return sorts.array(sort_of(index, named), sort_of(element, named))
        case ["Set", element]:
            return sorts.array(sort_of(element, named), sorts.BOOL)
        case ["Seq", element]:
            return sorts.sequence(sort_of(element, named))
        case ["RegEx", "String" | ["Seq", "Unicode"]]:
            return sorts.REGEX
        case ["_", str(name), *_] | [str(name), *_] | str(name):
            raise Z3Exception(f"unknown sort `{name}`")
    raise Z3Exception("expected a sort")
