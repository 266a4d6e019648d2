"""Sorts and operators. Equal ones are one object."""

from __future__ import annotations

import threading
import weakref
from collections.abc import Callable, Hashable, Sequence
from enum import Enum, auto
from fractions import Fraction
from typing import Any, NamedTuple, TypeVar

from .._native import Z3Exception

T = TypeVar("T")
Index = int | str | Fraction

WIDEST_BIT_VECTOR = 1 << 20

_known: dict[Hashable, _Reference] = {}
_lock = threading.RLock()


class _Reference(weakref.ref[Any]):
    """`WeakValueDictionary` would take three times as long."""

    __slots__ = ("key",)
    key: Hashable


def _forget(dead: _Reference, known: dict[Hashable, _Reference] = _known, lock: Any = _lock) -> None:
    """The defaults outlive the module's globals at exit."""
    with lock:
        if known.get(dead.key) is dead:
            del known[dead.key]


def interned(make: Callable[..., T], *parts: Hashable) -> T:
    """The one live result of `make(*parts)`."""
    key = (make, parts)
    with _lock:
        reference = _known.get(key)
        found: T | None = reference() if reference else None
        if found is None:
            found = make(*parts)
            reference = _known[key] = _Reference(found, _forget)
            reference.key = key
        return found


class Sort:
    """`kind` is the SMT-LIB name of a built-in sort, or `declared`, `datatype` or `forward`.

    A forward sort stands, by its name, for a datatype that is being declared.
    """

    def __init__(self, kind: str, name: str, arguments: tuple[Sort, ...] = (), width: int = 0) -> None:
        self.kind, self.name, self.arguments, self.width = kind, name, arguments, width
        self.variants: list[Variant] = []
        self.group: Sequence[Sort] = (self,)
        """The sorts that are declared together with it."""


class Role(Enum):
    __hash__ = object.__hash__  # That of `Enum` is written in Python.

    BUILT_IN = auto()
    ASCRIBED = auto()
    """Built in, and written `(as name sort)`."""
    LITERAL = auto()
    """Its one index is the value."""
    DECLARED = auto()
    RECURSIVE = auto()
    CONSTRUCTOR = auto()
    TESTER = auto()
    SELECTOR = auto()
    ELEMENT = auto()
    """A value of a declared sort."""
    BOUND = auto()
    LOOSE = auto()
    """A de Bruijn index, in the body of a quantifier that has been opened."""
    QUANTIFIER = auto()
    """Its arguments are the variables, the body and the patterns. Its one index is the number of variables."""
    PATTERN = auto()


class Op:
    """What heads a term, with the sorts of its arguments and of its result."""

    __slots__ = ("__weakref__", "definition", "domain", "indices", "name", "role", "sort")

    def __init__(
        self, role: Role, name: str, domain: tuple[Sort, ...], sort: Sort, indices: tuple[Index, ...] = ()
    ) -> None:
        self.role, self.name, self.domain, self.sort, self.indices = role, name, domain, sort, indices
        self.definition: Sequence[Any] = ()
        """Of a recursive function: the terms that are its parameters, and then its body."""


class Variant(NamedTuple):
    constructor: Op
    tester: Op
    selectors: list[Op]


def operator(
    role: Role, name: str, domain: tuple[Sort, ...], sort: Sort, indices: tuple[Index, ...] = ()
) -> Op:
    return interned(Op, role, name, domain, sort, indices)


BOOL, INT, REAL, STRING, REGEX, CHAR = BASIC = [
    Sort(name, name) for name in ("Bool", "Int", "Real", "String", "RegLan", "Unicode")
]


def bit_vector(width: int) -> Sort:
    if not isinstance(width, int) or not 1 <= width <= WIDEST_BIT_VECTOR:
        raise Z3Exception(f"the width of a bit-vector must be from 1 to {WIDEST_BIT_VECTOR}, not {width!r}")
    return interned(Sort, "BitVec", "BitVec", (), width)


def array(index: Sort, element: Sort) -> Sort:
    return interned(Sort, "Array", "Array", (index, element))


def sequence(element: Sort) -> Sort:
    return STRING if element is CHAR else interned(Sort, "Seq", "Seq", (element,))


def declared(name: str) -> Sort:
    return interned(Sort, "declared", name)


def forward(name: str) -> Sort:
    return interned(Sort, "forward", name)


Fields = tuple[tuple[str, Sort], ...]
Blueprint = tuple[str, tuple[tuple[str, Fields], ...]]
"""The name of a datatype, and those of its constructors with their fields."""


class _Group(list[Sort]):
    """Unlike a list, it can be interned."""


def datatypes(blueprints: Sequence[Blueprint]) -> list[Sort]:
    """Datatypes that may refer to each other by forward sorts."""
    return interned(_make_datatypes, *blueprints)


def _make_datatypes(*blueprints: Blueprint) -> _Group:
    group = _Group(Sort("datatype", name) for name, _ in blueprints)
    by_name = {sort.name: sort for sort in group}

    def resolved(sort: Sort) -> Sort:
        if sort.kind == "forward":
            if sort.name not in by_name:
                raise Z3Exception(f"the datatype {sort.name} must be created together with those that use it")
            return by_name[sort.name]
        return (
            interned(Sort, sort.kind, sort.name, tuple(map(resolved, sort.arguments)))
            if sort.arguments
            else sort
        )

    for sort, (_, constructors) in zip(group, blueprints, strict=True):
        sort.group = group
        for name, fields in constructors:
            selectors = [Op(Role.SELECTOR, field, (sort,), resolved(of)) for field, of in fields]
            constructor = Op(Role.CONSTRUCTOR, name, tuple(field.sort for field in selectors), sort)
            sort.variants.append(Variant(constructor, Op(Role.TESTER, name, (sort,), BOOL), selectors))
    return group
