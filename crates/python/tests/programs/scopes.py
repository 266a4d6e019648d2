"""Assertions end with their scope, and a model outlives them."""

from plait import *

x = String("x")
s = Solver()
s.add(PrefixOf("ab", x))
s.push()
s.add(Length(x) == 2)
assert s.check() == sat
m = s.model()
s.add(x != "ab")
assert s.check() == unsat
print(s.num_scopes(), s)
s.pop()
assert s.check(x != "ab") == sat
assert m[x].as_string() == "ab" and m.eval(Length(x + x)).as_long() == 4
s.reset()
assert len(s.assertions()) == 0 and isinstance(s.assertions(), AstVector)
