"""Laws of sets of strings."""

from plait import *

a, b = Consts("a b", SetSort(StringSort()))
x = String("x")
prove(IsSubset(SetIntersect(a, b), SetUnion(a, b)))
prove(SetDifference(a, b) == SetIntersect(a, SetComplement(b)))
prove(And(IsMember(x, SetAdd(a, x)), Not(IsMember(x, SetDel(a, x)))))
prove(SetComplement(EmptySet(StringSort())) == FullSet(StringSort()))
