"""Substitution, simplification and options."""

from plait import *

set_param("timeout", 20000)
set_option(verbose=0)
assert get_param("timeout") == "20000"
reset_params()
x, y = Strings("x y", main_ctx())
f = Function("f", StringSort(), StringSort())
e = Length(f(x) + y)
e = substitute_funs(e, (f, Var(0, StringSort()) + "!"))
print(e, simplify(substitute(e, (x, StringVal("ab")), (y, StringVal("c")))), simplify(x + "a" + "b"))
assert is_string_value(simplify(StringVal("a") + "b")) and is_const(x) and is_app(e) and is_expr(e)
assert is_ast(f) and isinstance(e, ExprRef) and isinstance(f, AstRef) and {e: 1}[e.decl()(*e.children())] == 1
other = Context()
solve_using(Solver(ctx=other), x.translate(other) == StringVal("a", other))
assert get_version_string().startswith(str(get_version()[0])) and get_full_version()
