"""What a model says of constants that it has, and of those that it lacks."""

from plait import *

x, y = Strings("x y")
s = Solver()
s.add(x == "a")
result = s.check()
assert isinstance(result, CheckSatResult) and result != unknown and str(result) == "sat"
m = s.model()
assert isinstance(m, ModelRef) and m[y] is None
print(m, len(m), [d.name() for d in m], m[0], m.eval(x + y), m.eval(y))
print(m.eval(x + y, model_completion=True), m[y])
assert isinstance(s.statistics(), Statistics)
