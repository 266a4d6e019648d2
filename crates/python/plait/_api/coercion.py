"""Python values as terms. An expression of the wrong sort passes, for the checker to complain of."""

import operator
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from .._core import literals, terms
from .._core.checker import apply, of_sort
from .._core.sorts import BOOL, CHAR, INT, REAL, STRING, Sort
from .._core.terms import Term
from .._native import Z3Exception
from .base import AstRef, Context
from .display import show_sort


def node_of(value: object) -> Term | None:
    return value._node if isinstance(value, AstRef) and isinstance(value._node, Term) else None


def sort_from(value: object) -> Sort:
    if isinstance(value, AstRef) and isinstance(value._node, Sort):
        return value._node
    raise Z3Exception(f"expected a sort, such as StringSort(), not {value!r}")


def name_from(value: object) -> str:
    if isinstance(value, str | int):
        return value if isinstance(value, str) else f"k!{value}"
    raise Z3Exception(f"expected a name, not {value!r}")


def names_from(names: str | Iterable[str]) -> Iterable[str]:
    return names.split() if isinstance(names, str) else names


def whole_from(value: Any) -> int:
    """For an index, a width or a count."""
    term = node_of(value)
    try:
        return operator.index(term.value if term and term.op.name == "Int" and term.op.indices else value)
    except TypeError:
        raise Z3Exception(f"expected an integer, not {value!r}") from None


def flattened(arguments: Iterable[Any]) -> list[Any]:
    """Arguments may come one by one or in collections. A context among them means nothing."""
    flat: list[Any] = []
    for argument in arguments:
        if isinstance(argument, AstRef | str | bytes):
            flat.append(argument)
        elif not isinstance(argument, Context):
            flat += argument if isinstance(argument, Iterable) else [argument]
    return flat


def natural_sort(value: object) -> Sort:
    if term := node_of(value):
        return term.sort
    for kind, sort in ((bool, BOOL), (str, STRING), (int, INT), (float, REAL), (Fraction, REAL)):
        if isinstance(value, kind):
            return sort
    if hasattr(value, "__index__"):
        return INT
    is_foreign = type(value).__module__.startswith("z3.")
    hint = "; plait.z3.Solver takes the expressions of z3" if is_foreign else ""
    raise Z3Exception(f"expected an expression, not {value!r} of type {type(value).__name__}{hint}")


def term_from(value: object) -> Term:
    return node_of(value) or cast(value, natural_sort(value))


def cast(value: Any, sort: Sort) -> Term:
    if term := node_of(value):
        if term.sort is BOOL and sort in (INT, REAL):
            return apply("ite", term, cast(1, sort), cast(0, sort))
        return apply("to_real", term) if term.sort is INT and sort is REAL else term
    own = natural_sort(value)
    if sort is STRING and own is STRING:
        return terms.string(str.__str__(value))
    if sort is BOOL and own is BOOL:
        return terms.TRUE if value else terms.FALSE
    if sort is CHAR and (own is INT or (own is STRING and len(value) == 1)):
        return terms.character(int(value) if own is INT else ord(value))
    if sort is REAL:
        return terms.real(literals.fraction(value))
    if sort is INT or sort.width:
        number = value if isinstance(value, int) else literals.fraction(value)
        if number.denominator == 1:
            return terms.bits(int(number), sort) if sort.width else terms.integer(int(number))
    raise Z3Exception(f"expected a value of sort {show_sort(sort)}, not {value!r}")


def exactly(value: object, sort: Sort, role: str) -> Term:
    return of_sort(cast(value, sort), sort, role)


def alike(values: Sequence[object], at_least: Sort | None = None) -> list[Term]:
    """Of one sort: that of the expressions among them, widened from Bool to Int to Real as needed."""
    own = [term.sort for value in values if (term := node_of(value))] or [
        natural_sort(each) for each in values
    ]
    sort = own[0] if own else BOOL
    if sort in (BOOL, INT, REAL):
        if REAL in own or any(isinstance(value, float | Fraction) for value in values):
            sort = REAL
        elif INT in own or at_least is INT:
            sort = INT
    return [cast(value, sort) for value in values]
