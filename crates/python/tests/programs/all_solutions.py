"""Blocking each model in turn lists them all."""

from plait import *

x = String("x")
s = Solver()
s.add(InRe(x, Loop(Union(Re("a"), Re("b")), 1, 2)))
found = []
while s.check() == sat:
    m = s.model()
    found.append(m[x].as_string())
    s.add(Or([d() != m[d] for d in m.decls() if d.name() == "x"]))
print(sorted(found))
assert len(found) == 6
