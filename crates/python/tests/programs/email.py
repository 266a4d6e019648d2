"""An address must have a dot after the at sign."""

from plait import *

word = Plus(Union(Range("a", "z"), Range("0", "9")))
address = Concat(word, Re("@"), word, Star(Concat(Re("-"), word)), Re("."), Loop(Range("a", "z"), 2, 3))
x = String("x")
s = Solver()
s += InRe(x, Concat(Option(Re("mailto:")), address))
assert s.check(Length(x) == 6) == sat
assert s.check(Length(x) == 5) == unsat
assert is_re(address) and isinstance(address, ReRef) and isinstance(address.sort(), ReSortRef)
