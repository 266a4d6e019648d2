"""A string repeated by a recursive function."""

from plait import *

repeat = RecFunction("repeat", StringSort(), IntSort(), StringSort())
x, n = String("x"), Int("n")
RecAddDefinition(repeat, [x, n], If(n <= 0, StringVal(""), x + repeat(x, n - 1)))
s = Solver()
s.add(repeat(x, 3) == "ababab")
assert s.check() == sat
print(s.model()[x], s.model().eval(repeat(x, 2)))
assert s.check(Length(x) != 2) == unsat
