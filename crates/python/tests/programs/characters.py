"""Indexing a string gives a character."""

from plait import *

x, c = String("x"), Const("c", CharSort())
s = Solver()
s.add(Length(x) == 2, x[0] == CharVal("a"), CharIsDigit(x[1]), c == x[1], CharToInt(c) == 55)
assert s.check() == sat
print(s.model()[x], simplify(Unit(CharVal(98))))
assert isinstance(c, CharRef) and isinstance(c.sort(), CharSortRef)
assert s.check(CharToBv(c) == 55) == sat
assert s.check(c == CharFromBv(BitVecVal(56, 18))) == unsat
