"""S-expressions, for reading a solver's replies."""

import re
from collections.abc import Iterator

Sexp = str | list["Sexp"]
TOKEN = re.compile(r'"(?:[^"]|"")*"|\|[^|]*\||;[^\n]*|[()]|[^\s()";|]+')


class MalformedError(Exception):
    """A reply does not have the form that its command calls for."""


def parse_list(text: str) -> list[Sexp]:
    """The items of the one list that the text holds."""
    stack: list[list[Sexp]] = [[]]
    for token in TOKEN.findall(text):
        if token == "(":
            stack.append([])
        elif token == ")":
            if len(stack) == 1:
                raise MalformedError(text)
            finished = stack.pop()
            stack[-1].append(finished)
        elif token[0] != ";":
            stack[-1].append(token)
    match stack:
        case [[list() as items]]:
            return items
    raise MalformedError(text)


def show(sexp: Sexp) -> str:
    return sexp if isinstance(sexp, str) else f"({' '.join(map(show, sexp))})"


def atoms(sexp: Sexp) -> Iterator[str]:
    if isinstance(sexp, str):
        yield sexp
    else:
        for item in sexp:
            yield from atoms(item)
