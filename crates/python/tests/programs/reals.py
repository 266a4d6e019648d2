"""Exact fractions beside integers."""

from plait import *

x, y = Reals("x y")
z, w, (v,) = Real("z"), FreshReal(), RealVector("v", 1)
s = Solver()
s.add(3 * x == 1, y == x + Q(1, 6), z == y / 2 + 0.5, w == ToReal(ToInt(z + 2)), v == RatVal(4, 2), IsInt(v))
assert s.check() == sat
m = s.model()
print(m[x], m[x].as_decimal(3), m[y].as_decimal(3), m[z].as_fraction(), m[w], m[x].denominator())
assert s.check(x > RealVal("1/3")) == unsat
assert isinstance(m[x], RatNumRef) and is_rational_value(m[x]) and not is_algebraic_value(m[x])
assert is_real(x) and is_div(x / y) and is_is_int(IsInt(x)) and is_to_int(ToInt(x))
assert is_to_real(ToReal(Int("i"))) and is_arith_sort(RealSort()) and isinstance(RealSort(), ArithSortRef)
