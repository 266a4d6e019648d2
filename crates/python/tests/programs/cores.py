"""A core names the assumptions that clash."""

from plait import *

x = String("x")
short, long, prefix = Bools("short long prefix")
s = Solver()
s.set(unsat_core=True)
s.add(Implies(short, Length(x) < 2), Implies(prefix, PrefixOf("a", x)))
s.assert_and_track(Length(x) > 5, long)
assert s.check(short, prefix) == unsat
print(sorted(str(label) for label in s.unsat_core()))
assert long in s.unsat_core()
assert s.check(prefix) == sat
