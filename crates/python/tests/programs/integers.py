"""Division, remainders and products."""

from plait import *

a, b = Ints("a b")
c = FreshInt()
s = Solver()
s.add(Product(a, b) == 35, a > 1, a < b, c == -7)
assert s.check() == sat
m = s.model()
print(m[a], m[b], m.eval(c / 2), m.eval(c % 2), m.eval(Sum(a, b, 1)), m.eval(2 * a - b))
assert isinstance(m[a], IntNumRef) and is_int_value(m[a]) and isinstance(a, ArithRef)
assert is_add(a + b) and is_sub(a - b) and is_mul(a * b) and is_idiv(a / b) and is_mod(a % b)
assert is_le(a <= b) and is_lt(a < b) and is_ge(a >= b) and is_gt(a > b) and is_int(a) and is_arith(a)
assert is_eq(a == b) and is_distinct(a != b)
