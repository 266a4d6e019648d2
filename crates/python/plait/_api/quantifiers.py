"""Quantifiers. Inside an opened body, a bound variable is a de Bruijn index."""

from collections.abc import Iterable
from typing import Any

from .._core import binders
from .._core.sorts import BOOL, Role
from .._core.terms import Term
from .._native import Z3Exception
from .coercion import cast, flattened, node_of, sort_from, term_from, whole_from
from .expressions import BoolRef, ExprRef, SortRef, item, wrap, wrap_sort

__all__ = ["Exists", "ForAll", "MultiPattern", "PatternRef", "QuantifierRef", "Var", "get_var_index"]


class PatternRef(ExprRef, role=Role.PATTERN):
    pass


class QuantifierRef(BoolRef, role=Role.QUANTIFIER):
    def is_forall(self) -> bool:
        return self._node.op.name == "forall"

    def is_exists(self) -> bool:
        return self._node.op.name == "exists"

    def is_lambda(self) -> bool:
        return False

    def num_vars(self) -> int:
        return len(self._variables())

    def var_name(self, idx: int) -> str:
        return item(self._variables(), idx).op.name

    def var_sort(self, idx: int) -> Any:
        return wrap_sort(item(self._variables(), idx).sort)

    def body(self) -> BoolRef:
        variables, body, _ = binders.parts_of(self._node)
        return wrap(binders.opened(body, variables))

    def children(self) -> list[Any]:
        return [self.body()]

    def num_patterns(self) -> int:
        return len(binders.parts_of(self._node)[2])

    def pattern(self, idx: int) -> PatternRef:
        variables, _, patterns = binders.parts_of(self._node)
        return wrap(binders.opened(item(tuple(patterns), idx), variables))

    def _variables(self) -> tuple[Term, ...]:
        return tuple(binders.parts_of(self._node)[0])


def _quantified(name: str, variables: object, body: object, patterns: Iterable[object]) -> QuantifierRef:
    constants = [term_from(variable) for variable in flattened([variables])]
    return wrap(binders.quantified(name, constants, cast(body, BOOL), [term_from(each) for each in patterns]))


def ForAll(
    vs: object,
    body: object,
    weight: int = 1,
    qid: str = "",
    skid: str = "",
    patterns: Iterable[object] = (),
    no_patterns: Iterable[object] = (),
) -> QuantifierRef:
    return _quantified("forall", vs, body, patterns)


def Exists(
    vs: object,
    body: object,
    weight: int = 1,
    qid: str = "",
    skid: str = "",
    patterns: Iterable[object] = (),
    no_patterns: Iterable[object] = (),
) -> QuantifierRef:
    return _quantified("exists", vs, body, patterns)


def MultiPattern(*args: object) -> PatternRef:
    if not (parts := flattened(args)):
        raise Z3Exception("`MultiPattern`: expected at least one argument")
    return wrap(binders.pattern([term_from(part) for part in parts]))


def Var(idx: int, s: SortRef) -> Any:
    if whole_from(idx) < 0:
        raise Z3Exception(f"the index of a variable cannot be {idx}")
    return wrap(binders.loose(whole_from(idx), sort_from(s)))


def get_var_index(a: ExprRef) -> int:
    term = node_of(a)
    if not term or term.op.role is not Role.LOOSE:
        raise Z3Exception(f"{a!r} is not a bound variable")
    return int(term.value)
