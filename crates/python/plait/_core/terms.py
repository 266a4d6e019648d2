"""The term DAG. Equal terms are one object, and no walk recurses."""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

from .._native import Z3Exception
from .sorts import BOOL, CHAR, INT, REAL, STRING, Index, Op, Role, Sort, interned, operator

LAST_CHARACTER = 0x2FFFF
_TOO_HIGH = re.compile(f"[{chr(LAST_CHARACTER + 1)}-\U0010ffff]")
_numbers = itertools.count(1)


class Term:
    __slots__ = ("__weakref__", "args", "number", "op", "sort")

    def __init__(self, op: Op, args: tuple[Term, ...]) -> None:
        self.op, self.args, self.sort, self.number = op, args, op.sort, next(_numbers)

    @property
    def value(self) -> Any:
        """Of a literal."""
        return self.op.indices[0]

    def is_a(self, name: str) -> bool:
        """Whether the built-in operator of this name heads it."""
        return self.op.name == name and self.op.role in (Role.BUILT_IN, Role.ASCRIBED)


def term(op: Op, *args: Term) -> Term:
    """The arguments must have the sorts that `op` takes."""
    return interned(Term, op, args)


@lru_cache(maxsize=1 << 10)
def leaf(role: Role, name: str, sort: Sort, *indices: Index) -> Term:
    return term(operator(role, name, (), sort, indices))


TRUE, FALSE = (leaf(Role.BUILT_IN, name, BOOL) for name in ("true", "false"))


def integer(value: int) -> Term:
    return leaf(Role.LITERAL, "Int", INT, int(value))


def real(value: Fraction) -> Term:
    return leaf(Role.LITERAL, "Real", REAL, value)


def bits(value: int, sort: Sort) -> Term:
    return leaf(Role.LITERAL, "bv", sort, value % (1 << sort.width))


def string(value: str) -> Term:
    if not value.isascii() and (high := _TOO_HIGH.search(value)):
        raise _outside(ord(high[0]))
    return leaf(Role.LITERAL, "String", STRING, value)


def character(code: int) -> Term:
    if not 0 <= code <= LAST_CHARACTER:
        raise _outside(code)
    return leaf(Role.LITERAL, "Char", CHAR, code)


def _outside(code: int) -> Z3Exception:
    return Z3Exception(
        f"U+{code:04X} is not a character of SMT-LIB, which has U+0000 to U+{LAST_CHARACTER:X}"
    )


def fresh(prefix: str, domain: tuple[Sort, ...], sort: Sort) -> Op:
    """It differs from every other symbol, even from one of the same name."""
    return Op(Role.DECLARED, f"{prefix}!{next(_fresh_numbers)}", domain, sort)


_fresh_numbers = itertools.count()


def post_order(
    roots: Iterable[Term], known: Container[Term] = (), parts: Callable[[Term], Sequence[Term]] | None = None
) -> Iterator[Term]:
    """Each term once, after its parts, but none that is known or is only under one that is."""
    seen: set[Term] = set()
    stack: list[tuple[Term | None, Iterator[Term]]] = [(None, iter(roots))]
    while stack:
        whole, rest = stack[-1]
        for part in rest:
            if part not in seen and part not in known:
                seen.add(part)
                if part.args:
                    stack.append((part, iter(parts(part) if parts else part.args)))
                    break
                yield part
        else:
            stack.pop()
            if whole:
                yield whole


def symbols(roots: Iterable[Term], *roles: Role) -> list[Op]:
    """The operators with these roles, in the terms and in the recursive functions that they call."""
    found: dict[Op, None] = {}
    visited: set[Term] = set()
    pending = [roots]
    while pending:
        for part in post_order(pending.pop(), visited):
            visited.add(part)
            if part.op not in found:
                found[part.op] = None
                if part.op.definition:
                    pending.append(part.op.definition)
    return [op for op in found if op.role in roles]


def rewritten(root: Term, image: Callable[[Term], Term]) -> Term:
    """From the leaves up, each term gives way to its image, which must be of its sort."""
    images: dict[Term, Term] = {}
    for part in post_order([root]):
        images[part] = image(_rebuilt(part, images))
    return images[root]


def substituted(root: Term, replacements: Mapping[Term, Term]) -> Term:
    """All at once, each by a term of its sort."""
    images = dict(replacements)
    for part in post_order([root], replacements):
        images[part] = _rebuilt(part, images)
    return images[root]


def _rebuilt(whole: Term, images: Mapping[Term, Term]) -> Term:
    args = tuple(images[arg] for arg in whole.args)
    return whole if args == whole.args else term(whole.op, *args)
