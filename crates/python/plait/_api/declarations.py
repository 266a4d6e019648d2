"""Constants, functions and sorts that a program declares."""

from collections.abc import Iterable
from typing import Any

from .._core import binders, sorts, terms
from .._core.sorts import Op, Role, Sort, operator
from .._native import Z3Exception
from .base import Context
from .coercion import cast, flattened, name_from, names_from, sort_from, term_from
from .expressions import FuncDeclRef, SortRef, constant, wrap, wrap_sort

__all__ = [
    "Const", "Consts", "DeclareSort", "FreshConst", "FreshFunction", "Function", "RecAddDefinition",
    "RecFunction",
]  # fmt: skip


def DeclareSort(name: str | int, ctx: Context | None = None) -> SortRef:
    return wrap_sort(sorts.declared(name_from(name)))


def Const(name: str | int, sort: SortRef) -> Any:
    return constant(name, sort_from(sort))


def Consts(names: str | Iterable[str], sort: SortRef) -> list[Any]:
    return [Const(name, sort) for name in names_from(names)]


def FreshConst(sort: SortRef, prefix: str = "c") -> Any:
    return wrap(terms.term(terms.fresh(prefix, (), sort_from(sort))))


def _signature(sig: Iterable[object]) -> tuple[tuple[Sort, ...], Sort]:
    parts = [sort_from(part) for part in flattened(sig)]
    if not parts:
        raise Z3Exception("expected the sorts of the arguments, and then that of the result")
    return tuple(parts[:-1]), parts[-1]


def Function(name: str | int, *sig: object) -> FuncDeclRef:
    """The last sort is that of the result."""
    return FuncDeclRef(operator(Role.DECLARED, name_from(name), *_signature(sig)))


def FreshFunction(*sig: object) -> FuncDeclRef:
    return FuncDeclRef(terms.fresh("f", *_signature(sig)))


def RecFunction(name: str | int, *sig: object) -> FuncDeclRef:
    return FuncDeclRef(Op(Role.RECURSIVE, name_from(name), *_signature(sig)))


def RecAddDefinition(f: FuncDeclRef, args: object, body: object) -> None:
    if not isinstance(f, FuncDeclRef) or f._node.definition:
        raise Z3Exception(f"expected a recursive function that has no definition yet, not {f!r}")
    binders.define(f._node, [term_from(arg) for arg in flattened([args])], cast(body, f._node.sort))
