"""Tests on the class, the sort and the head of an expression. Each takes any object."""

from collections.abc import Callable

from .._core.sorts import INT, REAL, STRING, Role, Sort
from .arithmetic import ArithRef, ArithSortRef, IntNumRef, RatNumRef
from .arrays import ArrayRef, ArraySortRef
from .base import AstRef
from .bitvectors import BitVecNumRef, BitVecRef, BitVecSortRef
from .coercion import node_of
from .expressions import BoolRef, ExprRef, FuncDeclRef, SortRef
from .kind_of import op_kind
from .quantifiers import PatternRef, QuantifierRef
from .regexes import ReRef
from .strings import SeqRef

__all__ = [
    "is_K", "is_add", "is_algebraic_value", "is_and", "is_app", "is_app_of", "is_arith", "is_arith_sort",
    "is_array", "is_array_sort", "is_ast", "is_bool", "is_bv", "is_bv_sort", "is_bv_value", "is_const",
    "is_const_array", "is_distinct", "is_div", "is_eq", "is_expr", "is_false", "is_func_decl", "is_ge",
    "is_gt", "is_idiv", "is_implies", "is_int", "is_int_value", "is_is_int", "is_le", "is_lt", "is_mod",
    "is_mul", "is_not", "is_or", "is_pattern", "is_quantifier", "is_rational_value", "is_re", "is_real",
    "is_select", "is_seq", "is_sort", "is_store", "is_string", "is_string_value", "is_sub", "is_to_int",
    "is_to_real", "is_true", "is_var",
]  # fmt: skip

Predicate = Callable[[object], bool]


def _of_class(kind: type) -> Predicate:
    return lambda a: isinstance(a, kind)


def _of_sort(sort: Sort) -> Predicate:
    return lambda a: (term := node_of(a)) is not None and term.sort is sort


def _headed_by(name: str) -> Predicate:
    return lambda a: (term := node_of(a)) is not None and term.is_a(name)


is_ast = _of_class(AstRef)
is_sort = _of_class(SortRef)
is_func_decl = _of_class(FuncDeclRef)
is_expr = _of_class(ExprRef)
is_bool = _of_class(BoolRef)
is_arith = _of_class(ArithRef)
is_arith_sort = _of_class(ArithSortRef)
is_int_value = _of_class(IntNumRef)
is_rational_value = _of_class(RatNumRef)
is_bv = _of_class(BitVecRef)
is_bv_sort = _of_class(BitVecSortRef)
is_bv_value = _of_class(BitVecNumRef)
is_array = _of_class(ArrayRef)
is_seq = _of_class(SeqRef)
is_re = _of_class(ReRef)
is_quantifier = _of_class(QuantifierRef)
is_pattern = _of_class(PatternRef)

is_int = _of_sort(INT)
is_real = _of_sort(REAL)
is_string = _of_sort(STRING)

is_true = _headed_by("true")
is_false = _headed_by("false")
is_and = _headed_by("and")
is_or = _headed_by("or")
is_not = _headed_by("not")
is_implies = _headed_by("=>")
is_eq = _headed_by("=")
is_distinct = _headed_by("distinct")
is_add = _headed_by("+")
is_mul = _headed_by("*")
is_div = _headed_by("/")
is_idiv = _headed_by("div")
is_mod = _headed_by("mod")
is_le = _headed_by("<=")
is_lt = _headed_by("<")
is_ge = _headed_by(">=")
is_gt = _headed_by(">")
is_is_int = _headed_by("is_int")
is_to_int = _headed_by("to_int")
is_to_real = _headed_by("to_real")
is_select = _headed_by("select")
is_store = _headed_by("store")
is_const_array = _headed_by("const")
is_K = _headed_by("const")


def is_array_sort(a: object) -> bool:
    """z3py's takes an expression."""
    return isinstance(a, ArraySortRef | ArrayRef)


def is_sub(a: object) -> bool:
    return (term := node_of(a)) is not None and term.is_a("-") and len(term.args) > 1


def is_string_value(a: object) -> bool:
    return isinstance(a, SeqRef) and a.is_string_value()


def is_algebraic_value(a: object) -> bool:
    """Every real in a model is rational."""
    return False


def is_var(a: object) -> bool:
    return (term := node_of(a)) is not None and term.op.role is Role.LOOSE


def is_app(a: object) -> bool:
    return is_expr(a) and not is_var(a) and not is_quantifier(a)


def is_const(a: object) -> bool:
    """Whether it is an application without arguments, as a value is too."""
    return (term := node_of(a)) is not None and not term.args and is_app(a)


def is_app_of(a: object, k: int) -> bool:
    return (term := node_of(a)) is not None and is_app(a) and op_kind(term.op) == k
