"""Integers and reals."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any

from .._core import literals, terms
from .._core.sorts import INT, REAL
from .._native import Z3Exception
from .base import Context
from .booleans import If
from .coercion import alike, cast, exactly, flattened, names_from, node_of
from .expressions import BoolRef, E, ExprRef, SortRef, build, constant, wrap, wrap_sort

__all__ = [
    "Abs", "ArithRef", "ArithSortRef", "FreshInt", "FreshReal", "Int", "IntNumRef", "IntSort", "IntVal",
    "IntVector", "Ints", "IsInt", "Product", "Q", "RatNumRef", "RatVal", "Real", "RealSort", "RealVal",
    "RealVector", "Reals", "Sum", "ToInt", "ToReal",
]  # fmt: skip


class ArithSortRef(SortRef, kinds="Int Real"):
    def is_int(self) -> bool:
        return self._node is INT

    def is_real(self) -> bool:
        return self._node is REAL

    def is_bool(self) -> bool:
        return False


def _combine(name: str, *values: object) -> E:  # type: ignore[type-var]
    args = alike(values, INT)
    return build("div" if name == "/" and args[0].sort is INT else name, *args)


def _operator(
    name: str,
) -> tuple[Callable[[ArithRef, object], ArithRef], Callable[[ArithRef, object], ArithRef]]:
    """The method, and the reflected one."""
    return lambda self, other: _combine(name, self, other), lambda self, other: _combine(name, other, self)


def comparison(name: str) -> Callable[[ExprRef, object], BoolRef]:
    return lambda self, other: _combine(name, self, other)


class ArithRef(ExprRef, kinds="Int Real"):
    """On integers, `/` and `%` are SMT-LIB's `div` and `mod`, whose remainder is never negative."""

    def is_int(self) -> bool:
        return self._node.sort is INT

    def is_real(self) -> bool:
        return self._node.sort is REAL

    __add__, __radd__ = _operator("+")
    __sub__, __rsub__ = _operator("-")
    __mul__, __rmul__ = _operator("*")
    __truediv__, __rtruediv__ = _operator("/")
    __mod__, __rmod__ = _operator("mod")
    __pow__, __rpow__ = _operator("^")
    __lt__, __le__, __gt__, __ge__ = comparison("<"), comparison("<="), comparison(">"), comparison(">=")

    def __neg__(self) -> ArithRef:
        return build("-", self._node)

    def __pos__(self) -> ArithRef:
        return self

    def __abs__(self) -> ArithRef:
        return Abs(self)


class WholeNumber(ExprRef):
    """An integer or a bit-vector that is a literal."""

    def as_long(self) -> int:
        return int(self._node.value)

    def as_string(self) -> str:
        return literals.digits(self.as_long())

    def as_binary_string(self) -> str:
        return f"{self.as_long():b}"


class IntNumRef(ArithRef, WholeNumber, literals="Int"):
    pass


class RatNumRef(ArithRef, literals="Real"):
    def as_fraction(self) -> Fraction:
        return Fraction(self._node.value)

    def numerator_as_long(self) -> int:
        return self.as_fraction().numerator

    def denominator_as_long(self) -> int:
        return self.as_fraction().denominator

    def numerator(self) -> IntNumRef:
        return IntVal(self.numerator_as_long())

    def denominator(self) -> IntNumRef:
        return IntVal(self.denominator_as_long())

    def is_int_value(self) -> bool:
        return self.denominator_as_long() == 1

    def as_long(self) -> int:
        if not self.is_int_value():
            raise Z3Exception(f"{self} is not an integer")
        return self.numerator_as_long()

    def as_string(self) -> str:
        return repr(self)

    def as_decimal(self, prec: int) -> str:
        """Up to `prec` places, with `?` at the end if there are more."""
        scaled, rest = divmod(abs(self.as_fraction()) * 10**prec, 1)
        digits = literals.digits(scaled).rjust(prec + 1, "0")
        text = f"{'-' if self.as_fraction() < 0 else ''}{digits[: len(digits) - prec]}.{digits[len(digits) - prec :]}"
        return text + "?" if rest else text.rstrip("0").rstrip(".")

    def py_value(self) -> float:
        return float(self.as_fraction())


def IntSort(ctx: Context | None = None) -> ArithSortRef:
    return wrap_sort(INT)


def RealSort(ctx: Context | None = None) -> ArithSortRef:
    return wrap_sort(REAL)


def IntVal(val: float | str, ctx: Context | None = None) -> IntNumRef:
    return wrap(terms.integer(val if isinstance(val, int) else int(literals.fraction(val))))


def RealVal(val: float | str | Fraction, ctx: Context | None = None) -> RatNumRef:
    return wrap(terms.real(literals.fraction(val)))


def RatVal(a: int | str, b: int | str, ctx: Context | None = None) -> RatNumRef:
    if not (denominator := literals.fraction(b)):
        raise Z3Exception("the denominator is zero")
    return RealVal(literals.fraction(a) / denominator)


Q = RatVal


def Int(name: str | int, ctx: Context | None = None) -> ArithRef:
    return constant(name, INT)


def Real(name: str | int, ctx: Context | None = None) -> ArithRef:
    return constant(name, REAL)


def Ints(names: str | Iterable[str], ctx: Context | None = None) -> list[ArithRef]:
    return [Int(name) for name in names_from(names)]


def Reals(names: str | Iterable[str], ctx: Context | None = None) -> list[ArithRef]:
    return [Real(name) for name in names_from(names)]


def IntVector(prefix: str, sz: int, ctx: Context | None = None) -> list[ArithRef]:
    return [Int(f"{prefix}__{number}") for number in range(sz)]


def RealVector(prefix: str, sz: int, ctx: Context | None = None) -> list[ArithRef]:
    return [Real(f"{prefix}__{number}") for number in range(sz)]


def FreshInt(prefix: str = "x", ctx: Context | None = None) -> ArithRef:
    return wrap(terms.term(terms.fresh(prefix, (), INT)))


def FreshReal(prefix: str = "b", ctx: Context | None = None) -> ArithRef:
    return wrap(terms.term(terms.fresh(prefix, (), REAL)))


def ToReal(a: object) -> ArithRef:
    return wrap(exactly(a, REAL, "`to_real`: argument 1"))


def ToInt(a: object) -> ArithRef:
    return build("to_int", cast(a, REAL))


def IsInt(a: object) -> BoolRef:
    return build("is_int", cast(a, REAL))


def Abs(arg: Any) -> ArithRef:
    absolute: ArithRef = If(arg > 0, arg, -arg)
    return absolute


def Sum(*args: object) -> Any:
    """A Python number, unless there is an expression among the arguments."""
    values = flattened(args)
    if not any(map(node_of, values)):
        return sum(values)
    summands = alike(values, INT)
    return sum(values) if summands[0].sort.width else build("+", *summands)


def Product(*args: object) -> Any:
    """A Python number, unless there is an expression among the arguments."""
    values = flattened(args)
    if not any(map(node_of, values)):
        return math.prod(values)
    factors = alike(values, INT)
    return math.prod(values) if factors[0].sort.width else build("*", *factors)
