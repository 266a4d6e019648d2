"""Quantifiers and definitions.

A bound variable is a leaf of its own kind, with a level above that of every binder inside its scope. So no constant
can be captured, and a formula that is built twice is one term.
"""

from collections.abc import Sequence

from .._native import Z3Exception
from .sorts import BOOL, Op, Role, Sort, operator
from .terms import Term, leaf, post_order, rewritten, substituted, term


def bound(constants: Sequence[Term], scope: Sequence[Term]) -> list[Term]:
    """A variable for each constant, and then the scope with those in their place."""
    if any(constant.args or constant.op.role is not Role.DECLARED for constant in constants):
        raise Z3Exception("only constants, such as Int('x'), can be bound")
    levels = (int(part.value) for part in post_order(scope) if part.op.role is Role.BOUND)
    level = max(levels, default=0) + 1
    variables = [leaf(Role.BOUND, old.op.name, old.sort, level, at) for at, old in enumerate(constants)]
    replacements = dict(zip(constants, variables, strict=True))
    return variables + [substituted(part, replacements) for part in scope]


def quantified(name: str, constants: Sequence[Term], body: Term, patterns: Sequence[Term] = ()) -> Term:
    if body.sort is not BOOL:
        raise Z3Exception(f"the body of a quantifier must be Bool, not {body.sort.name}")
    if not constants:
        return body
    patterns = [each if each.op.role is Role.PATTERN else pattern([each]) for each in patterns]
    parts = bound(constants, [body, *patterns])
    return term(operator(Role.QUANTIFIER, name, (), BOOL, (len(constants),)), *parts)


def pattern(parts: Sequence[Term]) -> Term:
    return term(operator(Role.PATTERN, "pattern", (), BOOL), *parts)


def parts_of(quantifier: Term) -> tuple[Sequence[Term], Term, Sequence[Term]]:
    """The variables, the body and the patterns."""
    count = quantifier.value
    return quantifier.args[:count], quantifier.args[count], quantifier.args[count + 1 :]


def define(function: Op, constants: Sequence[Term], body: Term) -> None:
    if function.role is not Role.RECURSIVE:
        raise Z3Exception(f"{function.name} is not a recursive function")
    if tuple(constant.sort for constant in constants) != function.domain or body.sort is not function.sort:
        raise Z3Exception(f"the parameters and the body of {function.name} must have its declared sorts")
    function.definition = bound(constants, [body])


def loose(index: int, sort: Sort) -> Term:
    return leaf(Role.LOOSE, f"Var({index})", sort, index)


def opened(scope: Term, variables: Sequence[Term]) -> Term:
    """With de Bruijn indices for the variables, of which the last is number 0."""
    images = {variable: loose(index, variable.sort) for index, variable in enumerate(reversed(variables))}
    for part in post_order([scope]):
        if part.op.role is Role.LOOSE:
            images[part] = loose(part.value + len(variables), part.sort)
        elif part.op.role is Role.QUANTIFIER and any(each in images for each in parts_of(part)[0]):
            images[part] = part  # It was substituted in, and binds the variable anew.
    return substituted(scope, images)


def instantiated(scope: Term, values: Sequence[Term], lower_others_by: int = 0) -> Term:
    """With `values[i]` for the de Bruijn index `i`."""

    def image(part: Term) -> Term:
        if part.op.role is not Role.LOOSE:
            return part
        if part.value >= len(values):
            return loose(part.value - lower_others_by, part.sort)
        value: Term = values[part.value]
        if value.sort is not part.sort:
            raise Z3Exception(f"{part.op.name} is of sort {part.sort.name}, not {value.sort.name}")
        return value

    return rewritten(scope, image)
