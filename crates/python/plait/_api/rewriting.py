"""From one expression to another."""

from typing import Any

from .._core import binders, terms
from .._core.session import simplified
from .._native import Z3Exception
from .coercion import exactly, flattened, term_from
from .expressions import ExprRef, FuncDeclRef, wrap

__all__ = ["simplify", "substitute", "substitute_funs", "substitute_vars"]


def simplify(a: object, *arguments: object, **keywords: object) -> Any:
    """An equivalent expression, and a value if `a` has no unknown. Z3's options are ignored."""
    return wrap(simplified(term_from(a)))


def _pairs(given: tuple[Any, ...]) -> list[tuple[Any, Any]]:
    pairs = list(given[0] if len(given) == 1 and isinstance(given[0], list) else given)
    if not all(isinstance(pair, tuple) and len(pair) == 2 for pair in pairs):
        raise Z3Exception("expected pairs, each of what to replace and its replacement")
    return pairs


def substitute(t: ExprRef, *m: object) -> Any:
    """Replaces the first of each pair by the second, all at once."""
    olds = [(term_from(old), new) for old, new in reversed(_pairs(m))]
    return wrap(
        terms.substituted(term_from(t), {old: exactly(new, old.sort, "a replacement") for old, new in olds})
    )


def substitute_vars(t: ExprRef, *m: object) -> Any:
    """Replaces `Var(i)` by `m[i]`."""
    return wrap(binders.instantiated(term_from(t), [term_from(value) for value in flattened(m)]))


def substitute_funs(t: ExprRef, *m: object) -> Any:
    """Replaces each function by a body in which `Var(i)` is argument `i`."""
    if not all(isinstance(function, FuncDeclRef) for function, _ in _pairs(m)):
        raise Z3Exception("expected pairs, each of a function and its body")
    bodies = {old._node: exactly(new, old._node.sort, "a replacement") for old, new in _pairs(m)}

    def image(part: terms.Term) -> terms.Term:
        return binders.instantiated(bodies[part.op], part.args) if part.op in bodies else part

    return wrap(terms.rewritten(term_from(t), image))
