"""Numbers, codes and the strings that spell them."""

from plait import *

x, n = String("x"), Int("n")
s = SolverFor("QF_SLIA")
s.add(StrToInt(x) == 42, Length(x) == 3, IntToStr(n) == "17")
assert s.check() == sat
m = s.model()
print(m[x], m[n], m.eval(StrToCode(x.at(1))), m.eval(StrFromCode(n + 80)))
s.add(x < StringVal("04"))
assert s.check() == unsat
