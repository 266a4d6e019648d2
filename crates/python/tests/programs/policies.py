"""One access policy allows all that another does."""

from plait import *

regex = ReSort(StringSort())
anything, one = Full(regex), AllChar(regex)
wide = Concat(Re("s3://"), anything)
narrow = Diff(Concat(Re("s3://logs/"), one, anything), Concat(anything, Re(".key")))
x = String("x")
for language, verdict in [
    (Intersect(narrow, Complement(wide)), unsat),
    (Intersect(wide, Complement(narrow)), sat),
    (Empty(regex), unsat),
    (Empty(regex) + narrow, sat),
]:
    s = SimpleSolver()
    s.add(InRe(x, language))
    assert s.check() == verdict
