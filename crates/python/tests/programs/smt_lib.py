"""Scripts come in and go out as text."""

import tempfile

from plait import *

s = Solver()
s.from_string('(declare-const x String) (assert (let ((y (str.++ x x))) (= y "abab")))')
x = String("x")
s.add(parse_smt2_string('(assert (str.prefixof "a" z))', decls={"z": x}))
assert s.check() == sat
print(s.model()[x], s.assertions())
with tempfile.NamedTemporaryFile("w", suffix=".smt2") as file:
    file.write(s.to_smt2())
    file.flush()
    again = Solver()
    again.from_file(file.name)
    assert len(parse_smt2_file(file.name)) == 2
assert again.check(x != "ab") == unsat
try:
    parse_smt2_string("(assert (= missing 1))")
except Z3Exception:
    print("refused")
