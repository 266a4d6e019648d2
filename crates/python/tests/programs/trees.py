"""Datatypes that refer to each other, and to themselves."""

from plait import *

Tree, Forest = Datatype("Tree"), Datatype("Forest")
Tree.declare("node", ("label", StringSort()), ("below", Forest))
Forest.declare("nil")
Forest.declare("cons", ("first", Tree), ("rest", Forest))
Tree, Forest = CreateDatatypes(Tree, Forest)
t = Const("t", Tree)
s = Solver()
s.add(Tree.label(t) == "root", Forest.is_nil(Tree.below(t)))
assert s.check() == sat
print(s.model()[t], Forest.num_constructors(), Forest.constructor(1), Forest.accessor(1, 0))
assert s.check(Tree.below(t) == Forest.cons(t, Forest.nil)) == unsat
Chain = Datatype("Chain")
Chain.declare("end")
Chain.declare("link", ("next", DatatypeSort("Chain")))
Chain = Chain.create()
print(simplify(Chain.next(Chain.link(Chain.end))))
