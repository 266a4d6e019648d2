"""An unknown hash, and a sort of users."""

from plait import *

User = DeclareSort("User")
name, digest = Function("name", User, StringSort()), FreshFunction(StringSort(), IntSort())
a, b = Const("a", User), FreshConst(User)
s = Solver()
s.add(name(a) == "ada", digest(name(a)) != digest(name(b)))
assert s.check() == sat
m = s.model()
assert is_true(m.eval(a != b)) and isinstance(m[digest], FuncInterp) and m[name].arity() == 1
assert all(isinstance(m[digest].entry(i), FuncEntry) for i in range(m[digest].num_entries()))
assert s.check(name(b) == "ada") == unsat
assert is_true(m.eval(a != b)) and m.eval(name(a)).as_string() == "ada"
assert isinstance(name, FuncDeclRef) and is_func_decl(name) and is_sort(User) and isinstance(User, SortRef)
print(name.arity(), name.domain(0), name.range(), name.sexpr(), m.sorts())
