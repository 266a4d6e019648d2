"""Records, enumerations and sums."""

from plait import *

Method, (get, post) = EnumSort("Method", ["get", "post"])
Request, request, (method, path) = TupleSort("Request", [Method, StringSort()])
Reply, [(code, code_of), (text, _)] = DisjointSum("Reply", [IntSort(), StringSort()])
r, reply = Const("r", Request), Const("reply", Reply)
s = Solver()
s.add(method(r) != get, path(r) + "/" == "/admin/", reply == If(method(r) == post, code(403), text(path(r))))
assert s.check() == sat
print(s.model()[r], s.model().eval(code_of(reply)))
assert s.check(r != request(post, StringVal("/admin"))) == unsat
assert isinstance(r, DatatypeRef) and isinstance(Method, DatatypeSortRef)
