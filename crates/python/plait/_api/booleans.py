"""Connectives, conditionals and counting constraints."""

from collections.abc import Iterable
from typing import Any

from .._core import terms
from .._core.sorts import BOOL
from .._native import Z3Exception
from .base import Context
from .coercion import alike, cast, flattened, names_from, node_of, whole_from
from .expressions import BoolRef, BoolSortRef, build, constant, wrap, wrap_sort

__all__ = [
    "And", "AtLeast", "AtMost", "Bool", "BoolSort", "BoolVal", "BoolVector", "Bools", "Distinct", "FreshBool",
    "If", "Implies", "Not", "Or", "PbEq", "PbGe", "PbLe", "Xor", "mk_not",
]  # fmt: skip


def BoolSort(ctx: Context | None = None) -> BoolSortRef:
    return wrap_sort(BOOL)


def BoolVal(val: object, ctx: Context | None = None) -> BoolRef:
    return wrap(terms.TRUE if val else terms.FALSE)


def Bool(name: str | int, ctx: Context | None = None) -> BoolRef:
    return constant(name, BOOL)


def Bools(names: str | Iterable[str], ctx: Context | None = None) -> list[BoolRef]:
    return [Bool(name) for name in names_from(names)]


def BoolVector(prefix: str, sz: int, ctx: Context | None = None) -> list[BoolRef]:
    return [Bool(f"{prefix}__{number}") for number in range(sz)]


def FreshBool(prefix: str = "b", ctx: Context | None = None) -> BoolRef:
    return wrap(terms.term(terms.fresh(prefix, (), BOOL)))


def _connect(name: str, formulas: Iterable[object], *indices: object) -> BoolRef:
    return build(
        name, *[cast(formula, BOOL) for formula in formulas], indices=tuple(map(whole_from, indices))
    )


def And(*args: object) -> BoolRef:
    return _connect("and", flattened(args))


def Or(*args: object) -> BoolRef:
    return _connect("or", flattened(args))


def Not(a: object, ctx: Context | None = None) -> BoolRef:
    return _connect("not", [a])


def mk_not(a: object) -> BoolRef:
    """The negation, without a double one."""
    term = node_of(a)
    return wrap(term.args[0]) if term and term.is_a("not") else Not(a)


def Implies(a: object, b: object, ctx: Context | None = None) -> BoolRef:
    return _connect("=>", [a, b])


def Xor(a: object, b: object, ctx: Context | None = None) -> BoolRef:
    return _connect("xor", [a, b])


def If(a: object, b: object, c: object, ctx: Context | None = None) -> Any:
    return build("ite", cast(a, BOOL), *alike([b, c]))


def Distinct(*args: object) -> BoolRef:
    values = alike(flattened(args))
    return build("distinct", *values) if len(values) > 1 else BoolVal(True)


def _count(name: str, args: Iterable[object]) -> BoolRef:
    values = flattened(args)
    if len(values) < 2:
        raise Z3Exception("expected formulas, and then the bound")
    return _connect(name, values[:-1], values[-1])


def AtMost(*args: object) -> BoolRef:
    """The last argument is the bound."""
    return _count("at-most", args)


def AtLeast(*args: object) -> BoolRef:
    """The last argument is the bound."""
    return _count("at-least", args)


def _weigh(name: str, args: Iterable[tuple[object, int]], bound: int) -> BoolRef:
    pairs = list(args) or [(False, 1)]
    return _connect(name, [formula for formula, _ in pairs], bound, *(weight for _, weight in pairs))


def PbEq(args: Iterable[tuple[object, int]], k: int, ctx: Context | None = None) -> BoolRef:
    """The weights of the true formulas add up to `k`."""
    return _weigh("pbeq", args, k)


def PbLe(args: Iterable[tuple[object, int]], k: int) -> BoolRef:
    return _weigh("pble", args, k)


def PbGe(args: Iterable[tuple[object, int]], k: int) -> BoolRef:
    return _weigh("pbge", args, k)
