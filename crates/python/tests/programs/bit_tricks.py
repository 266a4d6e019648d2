"""Identities on machine words."""

from plait import *

x, y = BitVecs("x y", 8)
prove(x & y | x & ~y == x)
prove(-x == ~x + 1)
prove(RotateRight(RotateLeft(x, 3), 3) == x)
prove(Concat(Extract(7, 4, x), Extract(3, 0, x)) == x)
prove(Implies(y == 7, UDiv(x, y) * y + URem(x, y) == x))
prove(And(ULT(x, y) == UGT(y, x), ULE(x, y) == UGE(y, x)))
v = BitVecVal(-7, BitVecSort(8))
for e in [v >> 1, LShR(v, 1), v << 1, v / 2, v % 3, SRem(v, 3), ZeroExt(8, v), SignExt(8, v), v ^ 1]:
    print(simplify(e).as_long(), simplify(e).as_signed_long())
print(simplify(RepeatBitVec(2, v)), simplify(BVRedAnd(v)), simplify(BVRedOr(v)))
assert is_bv(x) and is_bv_value(v) and is_bv_sort(x.sort()) and isinstance(x.sort(), BitVecSortRef)
assert isinstance(x, BitVecRef) and isinstance(v, BitVecNumRef)
