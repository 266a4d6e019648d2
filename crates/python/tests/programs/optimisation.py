"""The shortest string with two parts, and wishes that cannot all hold."""

from plait import *

x, n = String("x"), Int("n")
o = Optimize()
o.add(Contains(x, "abc"), Contains(x, "cd"), Length(x) < 9, n < 5)
length, greatest = o.minimize(Length(x)), o.maximize(n)
assert o.check() == sat
print(length.value(), o.upper(greatest), o.model()[x])
assert isinstance(length, OptimizeObjective)
wishes = Optimize()
cost = wishes.add_soft(n > 3, 2)
wishes.add_soft(n < 3, 5)
assert wishes.check() == sat
print(cost.value(), wishes.model().eval(n < 3))
