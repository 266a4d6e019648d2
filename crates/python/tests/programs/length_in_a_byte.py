"""A length that is kept in a byte wraps around."""

from plait import *

x, stored = String("x"), BitVec("stored", 8)
s = Solver()
s.add(stored == Int2BV(Length(x), 8), Length(x) == 200)
assert s.check(BV2Int(stored) != Length(x)) == unsat
assert s.check(BV2Int(stored, is_signed=True) < 0) == sat
print(s.model()[stored])
