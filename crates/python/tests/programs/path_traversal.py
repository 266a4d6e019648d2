"""Deleting `../` once from a file name does not keep it inside its folder."""

from plait import *

name = String("name")
cleaned = Replace(name, "../", "")
s = Solver()
s.add(PrefixOf("../", cleaned), SuffixOf("secret", cleaned), Length(name) <= 12)
assert s.check() == sat
found = s.model()[name].as_string()
assert found.replace("../", "", 1).startswith("../")
s.add(Not(Contains(name, "..")), Not(Contains(name, "./")))
assert s.check() == unsat
