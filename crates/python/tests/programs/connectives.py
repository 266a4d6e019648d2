"""Boolean identities."""

from plait import *

p, q = Bool("p"), FreshBool()
prove(Xor(p, q) == Or(And(p, Not(q)), And(Not(p), q)))
prove((p & q | ~p) == Implies(p, q))
prove(If(p, q, BoolVal(False)) == And([p, q]))
solve(p, mk_not(p))
assert is_and(p & q) and is_or(p | q) and is_not(~p) and is_implies(Implies(p, q)) and is_bool(p)
assert is_true(simplify(Or(p, True))) and is_false(simplify(And(p, False))) and eq(mk_not(Not(p)), p)
assert isinstance(p, BoolRef) and isinstance(BoolSort(), BoolSortRef)
