"""Cardinalities and weights."""

from plait import *

flags = BoolVector("flag", 4)
s = Solver()
s.add(AtLeast(*flags, 2), AtMost(*flags, 2), PbEq(list(zip(flags, [1, 2, 4, 8], strict=True)), 9))
assert s.check() == sat
print([is_true(s.model()[flag]) for flag in flags])
assert s.check(PbLe([(flags[0], 3), (flags[3], 3)], 5)) == unsat
assert s.check(PbGe([(flags[1], 1), (flags[3], 2)], 2), Sum(flags) == 2) == sat
