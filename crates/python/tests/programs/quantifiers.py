"""A universal fact about a function, and a witness."""

from plait import *

f = Function("f", StringSort(), IntSort())
x, y = Strings("x y")
positive = ForAll([x], f(x) > 0, patterns=[f(x)])
s = Solver()
s.add(positive, Exists(y, f(y + "a") == 0))
assert s.check() == unsat
assert is_quantifier(positive) and isinstance(positive, QuantifierRef) and positive.is_forall()
print(positive, positive.body(), positive.var_name(0), positive.var_sort(0), positive.num_patterns())
variable = positive.body().arg(0).arg(0)
assert is_var(variable) and get_var_index(variable) == 0 and variable.eq(Var(0, StringSort()))
assert substitute_vars(positive.body(), y).eq(f(y) > 0)
triggers = [f(x), f(y)]
both = MultiPattern(*triggers)
assert is_pattern(both) and isinstance(both, PatternRef)
