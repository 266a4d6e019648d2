"""Applications with their sorts checked.

The native solver is the only judge. It is asked once for each operator and list of argument sorts, with a variable
for each argument.
"""

from collections.abc import Sequence
from functools import lru_cache

from .. import _native
from .._native import Z3Exception
from . import sexps, terms
from .sorts import INT, REAL, Index, Op, Role, Sort, operator
from .terms import Term, term
from .writer import Writer, applied


def apply(name: str, *args: Term, indices: tuple[Index, ...] = (), sort: Sort | None = None) -> Term:
    """A built-in operator, as `(as name sort)` if a sort is given."""
    domain = tuple([arg.sort for arg in args])
    try:
        op = _operator(name, indices, sort, domain)
    except Z3Exception:
        op = None
    # Some operators take only literals, as the pattern of `re.from_ecma2020` is.
    return term(op or _ask(name, indices, sort, domain, args), *args)


def call(op: Op, args: Sequence[Term]) -> Term:
    """An operator whose signature is known."""
    if op.role in (Role.BUILT_IN, Role.ASCRIBED):
        return apply(op.name, *args, indices=op.indices, sort=op.sort if op.role is Role.ASCRIBED else None)
    if len(args) != len(op.domain):
        raise Z3Exception(f"`{op.name}`: expected {len(op.domain)} arguments, found {len(args)}")
    places = enumerate(zip(args, op.domain, strict=True), 1)
    return term(op, *(of_sort(arg, sort, f"`{op.name}`: argument {at}") for at, (arg, sort) in places))


def of_sort(value: Term, sort: Sort, role: str) -> Term:
    """The value, which becomes a real if it is an integer and has to."""
    if value.sort is sort:
        return value
    if value.sort is INT and sort is REAL:
        return apply("to_real", value)
    writer = Writer(numbered=False)
    raise Z3Exception(f"{role} must be {writer.sort(sort)}, not {writer.sort(value.sort)}")


def check_sort(sort: Sort) -> Sort:
    """Raises an error for a sort that can have no constant, such as a datatype without values."""
    _operator("=", (), None, (sort, sort))
    return sort


@lru_cache(maxsize=1 << 11)
def _operator(name: str, indices: tuple[Index, ...], sort: Sort | None, domain: tuple[Sort, ...]) -> Op:
    return _ask(name, indices, sort, domain, ())


def _ask(
    name: str, indices: tuple[Index, ...], sort: Sort | None, domain: tuple[Sort, ...], args: Sequence[Term]
) -> Op:
    writer, solver = Writer(numbered=True), _native.Solver(1)
    role = Role.ASCRIBED if sort else Role.BUILT_IN
    texts = [writer.leaf(terms.leaf(Role.DECLARED, "x", each)) for each in domain]
    for at, arg in enumerate(args):
        if arg.op.role is Role.LITERAL:
            texts[at] = writer.leaf(arg)
    head = writer.head(Op(role, name, domain, sort or INT, indices))
    solver.execute(writer.take())
    result = sexps.sort_of(sexps.read(solver.sort_of(applied(head, texts))), writer.sorts)
    return operator(role, name, domain, result, indices)
