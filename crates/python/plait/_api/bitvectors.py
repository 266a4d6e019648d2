"""Bit-vectors. Python's operators are the signed ones."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from .._core import sorts, terms
from .._core.checker import apply
from .._core.sorts import INT, Sort
from .._native import Z3Exception
from .arithmetic import ArithRef, WholeNumber, comparison
from .base import Context
from .coercion import alike, cast, names_from, sort_from, term_from, whole_from
from .expressions import BoolRef, E, ExprRef, SortRef, build, constant, wrap, wrap_sort

__all__ = [
    "UGE",
    "UGT",
    "ULE",
    "ULT",
    "BV2Int",
    "BVAddNoOverflow",
    "BVAddNoUnderflow",
    "BVMulNoOverflow",
    "BVMulNoUnderflow",
    "BVRedAnd",
    "BVRedOr",
    "BVSDivNoOverflow",
    "BVSNegNoOverflow",
    "BVSubNoOverflow",
    "BVSubNoUnderflow",
    "BitVec",
    "BitVecNumRef",
    "BitVecRef",
    "BitVecSort",
    "BitVecSortRef",
    "BitVecVal",
    "BitVecs",
    "Int2BV",
    "LShR",
    "RepeatBitVec",
    "RotateLeft",
    "RotateRight",
    "SRem",
    "SignExt",
    "UDiv",
    "URem",
    "ZeroExt",
]  # fmt: skip


class BitVecSortRef(SortRef, kinds="BitVec"):
    def size(self) -> int:
        return self._node.width


def _binary(name: str, a: object, b: object) -> E:  # type: ignore[type-var]
    return build(name, *alike([a, b]))


def _operator(
    name: str,
) -> tuple[Callable[[BitVecRef, object], BitVecRef], Callable[[BitVecRef, object], BitVecRef]]:
    """The method, and the reflected one."""
    return lambda self, other: _binary(name, self, other), lambda self, other: _binary(name, other, self)


class BitVecRef(ExprRef, kinds="BitVec"):
    def size(self) -> int:
        return self._node.sort.width

    __add__, __radd__ = _operator("bvadd")
    __sub__, __rsub__ = _operator("bvsub")
    __mul__, __rmul__ = _operator("bvmul")
    __truediv__, __rtruediv__ = _operator("bvsdiv")
    __mod__, __rmod__ = _operator("bvsmod")
    __and__, __rand__ = _operator("bvand")
    __or__, __ror__ = _operator("bvor")
    __xor__, __rxor__ = _operator("bvxor")
    __lshift__, __rlshift__ = _operator("bvshl")
    __rshift__, __rrshift__ = _operator("bvashr")
    __lt__, __le__ = comparison("bvslt"), comparison("bvsle")
    __gt__, __ge__ = comparison("bvsgt"), comparison("bvsge")

    def __neg__(self) -> BitVecRef:
        return build("bvneg", self._node)

    def __pos__(self) -> BitVecRef:
        return self

    def __invert__(self) -> BitVecRef:
        return build("bvnot", self._node)


class BitVecNumRef(BitVecRef, WholeNumber, literals="BitVec"):
    def as_signed_long(self) -> int:
        value = self.as_long()
        return value - (value >> (self.size() - 1) << self.size())


def _sort(bv: int | BitVecSortRef) -> Sort:
    sort = sort_from(bv) if isinstance(bv, SortRef) else sorts.bit_vector(whole_from(bv))
    if not sort.width:
        raise Z3Exception(f"expected a width or a sort of bit-vectors, not {bv}")
    return sort


def BitVecSort(sz: int, ctx: Context | None = None) -> BitVecSortRef:
    return wrap_sort(_sort(sz))


def BitVecVal(val: int | str, bv: int | BitVecSortRef, ctx: Context | None = None) -> BitVecNumRef:
    return wrap(terms.bits(whole_from(wrap(cast(val, INT))), _sort(bv)))


def BitVec(name: str | int, bv: int | BitVecSortRef, ctx: Context | None = None) -> BitVecRef:
    return constant(name, _sort(bv))


def BitVecs(
    names: str | Iterable[str], bv: int | BitVecSortRef, ctx: Context | None = None
) -> list[BitVecRef]:
    return [BitVec(name, bv) for name in names_from(names)]


def _function(name: str) -> Callable[[object, object], BitVecRef]:
    return lambda a, b: _binary(name, a, b)


def _relation(name: str) -> Callable[[object, object], BoolRef]:
    return lambda a, b: _binary(name, a, b)


def _resizing(name: str) -> Callable[[int, BitVecRef], BitVecRef]:
    return lambda n, a: build(name, term_from(a), indices=(whole_from(n),))


ULT, ULE, UGT, UGE = _relation("bvult"), _relation("bvule"), _relation("bvugt"), _relation("bvuge")
UDiv, URem, SRem, LShR = _function("bvudiv"), _function("bvurem"), _function("bvsrem"), _function("bvlshr")
RotateLeft, RotateRight = _function("ext_rotate_left"), _function("ext_rotate_right")
ZeroExt, SignExt, RepeatBitVec = _resizing("zero_extend"), _resizing("sign_extend"), _resizing("repeat")


def BVRedAnd(a: BitVecRef) -> BitVecRef:
    return build("bvredand", term_from(a))


def BVRedOr(a: BitVecRef) -> BitVecRef:
    return build("bvredor", term_from(a))


def BV2Int(a: BitVecRef, is_signed: bool = False) -> ArithRef:
    return build("sbv_to_int" if is_signed else "ubv_to_int", term_from(a))


def Int2BV(a: object, num_bits: int) -> BitVecRef:
    return build("int_to_bv", cast(a, INT), indices=(whole_from(num_bits),))


def _never(name: str, a: object, b: object, first_is_negative: bool | None = None) -> BoolRef:
    """A signed sum or difference leaves the range upwards only from 0 or above, and downwards only from below."""
    first, second = alike([a, b])
    leaves = apply(name, first, second)
    if first_is_negative is not None:
        leaves = apply(
            "and", leaves, apply("bvslt" if first_is_negative else "bvsge", first, cast(0, first.sort))
        )
    return build("not", leaves)


def BVAddNoOverflow(a: object, b: object, signed: bool) -> BoolRef:
    return _never("bvsaddo", a, b, first_is_negative=False) if signed else _never("bvuaddo", a, b)


def BVAddNoUnderflow(a: object, b: object) -> BoolRef:
    return _never("bvsaddo", a, b, first_is_negative=True)


def BVSubNoOverflow(a: object, b: object) -> BoolRef:
    return _never("bvssubo", a, b, first_is_negative=False)


def BVSubNoUnderflow(a: object, b: object, signed: bool) -> BoolRef:
    return _never("bvssubo", a, b, first_is_negative=True) if signed else _never("bvusubo", a, b)


def BVMulNoOverflow(a: object, b: object, signed: bool) -> BoolRef:
    return _binary("bvsmul_noovfl" if signed else "bvumul_noovfl", a, b)


def BVMulNoUnderflow(a: object, b: object) -> BoolRef:
    return _binary("bvsmul_noudfl", a, b)


def BVSDivNoOverflow(a: object, b: object) -> BoolRef:
    return _never("bvsdivo", a, b)


def BVSNegNoOverflow(a: BitVecRef) -> BoolRef:
    return build("not", apply("bvnego", term_from(a)))
