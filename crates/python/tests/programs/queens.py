"""Four queens, and no three."""

from plait import *

for size, verdict in [(4, sat), (3, unsat)]:
    rows = IntVector("row", size)
    s = Solver()
    s.add([And(row >= 0, row < size) for row in rows])
    s.add(Distinct(rows))
    s.add([Abs(rows[i] - rows[j]) != i - j for i in range(size) for j in range(i)])
    assert s.check() == verdict
