"""Sorts, functions, expressions and formulas. The classes for other sorts register here."""

from __future__ import annotations

from typing import Any, TypeVar

from .._core import terms
from .._core.checker import apply, call
from .._core.sorts import BOOL, INT, REAL, Index, Op, Role, Sort
from .._core.terms import Term
from .._native import Z3Exception
from .base import AstRef
from .coercion import alike, cast, exactly, flattened, name_from, whole_from
from .kind_of import op_kind, sort_kind

__all__ = ["BoolRef", "BoolSortRef", "ExprRef", "FuncDeclRef", "SortRef"]

E = TypeVar("E", bound="ExprRef")
S = TypeVar("S", bound="SortRef")
T = TypeVar("T")

_SORT_CLASSES: dict[str, Any] = {}
_EXPR_CLASSES: dict[str, Any] = {}
_LITERAL_CLASSES: dict[str, Any] = {}
_ROLE_CLASSES: dict[Role, Any] = {}


# The caller of each of these knows the sort, and so the class.
def wrap(term: Term) -> E:  # type: ignore[type-var]
    role, kind = term.op.role, term.sort.kind
    special = _LITERAL_CLASSES.get(kind) if role is Role.LITERAL else _ROLE_CLASSES.get(role)
    wrapped: E = (special or _EXPR_CLASSES.get(kind, ExprRef))(term)
    return wrapped


def build(name: str, *args: Term, indices: tuple[Index, ...] = (), sort: Sort | None = None) -> E:  # type: ignore[type-var]
    return wrap(apply(name, *args, indices=indices, sort=sort))


def constant(name: object, sort: Sort) -> E:  # type: ignore[type-var]
    return wrap(terms.leaf(Role.DECLARED, name_from(name), sort))


def wrap_sort(sort: Sort) -> S:  # type: ignore[type-var]
    wrapped: S = _SORT_CLASSES.get(sort.kind, SortRef)(sort)
    return wrapped


def item(items: list[T] | tuple[T, ...], index: int) -> T:
    if not 0 <= whole_from(index) < len(items):
        raise Z3Exception(f"index {index} is out of range: there are {len(items)}")
    return items[index]


class SortRef(AstRef):
    _node: Sort

    def __init_subclass__(cls, kinds: str = "") -> None:
        _SORT_CLASSES.update(dict.fromkeys(kinds.split(), cls))

    def name(self) -> str:
        return {"BitVec": "bv", "RegLan": "RegEx"}.get(self._node.kind, self._node.name)

    def kind(self) -> int:
        return sort_kind(self._node)

    def subsort(self, other: SortRef) -> bool:
        return (self._node, other._node) in ((BOOL, INT), (BOOL, REAL), (INT, REAL))

    def cast(self, val: object) -> Any:
        return wrap(exactly(val, self._node, "the value"))


class BoolSortRef(SortRef, kinds="Bool"):
    def is_bool(self) -> bool:
        return True


class FuncDeclRef(AstRef):
    _node: Op

    def name(self) -> str:
        op = self._node
        return (
            "is"
            if op.role is Role.TESTER
            else "if"
            if (op.role, op.name) == (Role.BUILT_IN, "ite")
            else op.name
        )

    def arity(self) -> int:
        return len(self._node.domain)

    def domain(self, i: int) -> Any:
        return wrap_sort(item(self._node.domain, i))

    def range(self) -> Any:
        return wrap_sort(self._node.sort)

    def kind(self) -> int:
        return op_kind(self._node)

    def params(self) -> list[Any]:
        return list(self._node.indices)

    def __call__(self, *args: object) -> Any:
        op, values = self._node, flattened(args)
        if len(values) == len(op.domain):
            return wrap(call(op, [cast(value, sort) for value, sort in zip(values, op.domain, strict=True)]))
        if op.role is not Role.BUILT_IN:
            raise Z3Exception(f"`{op.name}`: expected {len(op.domain)} arguments, found {len(values)}")
        return wrap(call(op, alike(values)))


class ExprRef(AstRef):
    _node: Term

    def __init_subclass__(cls, kinds: str = "", literals: str = "", role: Role | None = None) -> None:
        _EXPR_CLASSES.update(dict.fromkeys(kinds.split(), cls))
        _LITERAL_CLASSES.update(dict.fromkeys(literals.split(), cls))
        if role:
            _ROLE_CLASSES[role] = cls

    def sort(self) -> Any:
        return wrap_sort(self._node.sort)

    def sort_kind(self) -> int:
        return sort_kind(self._node.sort)

    def decl(self) -> FuncDeclRef:
        if self._node.op.role in (Role.QUANTIFIER, Role.LOOSE):
            raise Z3Exception("a quantifier or a bound variable has no declaration")
        return FuncDeclRef(self._node.op)

    def kind(self) -> int:
        return self.decl().kind()

    def params(self) -> list[Any]:
        return self.decl().params()

    def num_args(self) -> int:
        return len(self._node.args)

    def arg(self, idx: int) -> Any:
        return wrap(item(self._node.args, idx))

    def children(self) -> list[Any]:
        return [wrap(arg) for arg in self._node.args]

    def py_value(self) -> Any:
        """The Python value of a literal, and `None` for anything else."""
        node = self._node
        return (
            node.value if node.op.role is Role.LITERAL else {terms.TRUE: True, terms.FALSE: False}.get(node)
        )

    def __eq__(self, other: object) -> Any:
        return other is not None and build("=", *alike([self, other]))

    def __ne__(self, other: object) -> Any:
        return other is None or build("distinct", *alike([self, other]))

    __hash__ = AstRef.__hash__

    def __bool__(self) -> bool:
        """An equation is true if its sides have the same structure, so that expressions can be keys."""
        node = self._node
        if node is terms.TRUE or node is terms.FALSE:
            return node is terms.TRUE
        if node.is_a("=") and len(node.args) == 2:
            return node.args[0] is node.args[1]
        raise Z3Exception(
            "Symbolic expressions cannot be cast to concrete Boolean values. Use And, Or, Not and If on them."
        )

    # Python would otherwise index a string or an array without end.
    __iter__ = None


class BoolRef(ExprRef, kinds="Bool"):
    def __and__(self, other: object) -> BoolRef:
        return build("and", self._node, cast(other, BOOL))

    def __or__(self, other: object) -> BoolRef:
        return build("or", self._node, cast(other, BOOL))

    def __xor__(self, other: object) -> BoolRef:
        return build("xor", self._node, cast(other, BOOL))

    def __invert__(self) -> BoolRef:
        return build("not", self._node)

    def __add__(self, other: object) -> Any:
        return build("+", *alike([self, other], INT))

    def __radd__(self, other: object) -> Any:
        return build("+", *alike([other, self], INT))

    def __mul__(self, other: object) -> Any:
        return build("ite", self._node, *alike([other, 0], INT))

    __rand__, __ror__, __rxor__, __rmul__ = __and__, __or__, __xor__, __mul__
