"""Each overflow test, on the corners of four bits."""

from plait import *

corners = [BitVecVal(value, 4) for value in (0, 1, 7, 8, 15)]
for a in corners:
    for b in corners:
        tests = [BVAddNoUnderflow(a, b), BVSubNoOverflow(a, b), BVMulNoUnderflow(a, b)]
        tests += [BVSDivNoOverflow(a, b), BVSNegNoOverflow(a)]
        for signed in (False, True):
            tests += [
                BVAddNoOverflow(a, b, signed),
                BVSubNoUnderflow(a, b, signed),
                BVMulNoOverflow(a, b, signed),
            ]
        print(a, b, [simplify(test) for test in tests])
