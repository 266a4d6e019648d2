"""Sequences of integers have the operators of strings."""

from plait import *

numbers = SeqSort(IntSort())
a, b = Consts("a b", numbers)
s = Solver()
s.add(Concat(a, b) == Concat(Unit(IntVal(1)), Unit(IntVal(2)), Unit(IntVal(3))), Length(a) == 1)
assert s.check() == sat
assert s.model().eval(b[1]).as_long() == 3
assert s.check(SubSeq(b, 0, 1) == a) == unsat
assert s.check(b == Empty(numbers)) == unsat
assert is_seq(a) and not is_string(a) and isinstance(a, SeqRef) and isinstance(numbers, SeqSortRef)
print(numbers, numbers.basis())
