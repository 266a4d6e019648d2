"""A walk over expressions tells their operators and sorts by number."""

from plait import *

p, q = Bools("p q")
i, j = Ints("i j")
r, b, x, y = Real("r"), BitVec("b", 8), String("x"), String("y")
a, R, L = Array("a", IntSort(), IntSort()), Re("a"), Datatype("L")
L.declare("box", ("item", IntSort()))
L = L.create()
f, regex, numbers = RecFunction("f", IntSort(), IntSort()), R.sort(), SeqSort(IntSort())
for e, kind in [
    (BoolVal(True), Z3_OP_TRUE), (BoolVal(False), Z3_OP_FALSE), (i == j, Z3_OP_EQ), (i != j, Z3_OP_DISTINCT),
    (If(p, i, j), Z3_OP_ITE), (p & q, Z3_OP_AND), (p | q, Z3_OP_OR), (p ^ q, Z3_OP_XOR), (~p, Z3_OP_NOT),
    (Implies(p, q), Z3_OP_IMPLIES), (IntVal(1), Z3_OP_ANUM), (i <= j, Z3_OP_LE), (i >= j, Z3_OP_GE),
    (i < j, Z3_OP_LT), (i > j, Z3_OP_GT), (i + j, Z3_OP_ADD), (i - j, Z3_OP_SUB), (-i, Z3_OP_UMINUS),
    (i * j, Z3_OP_MUL), (r / r, Z3_OP_DIV), (i / j, Z3_OP_IDIV), (i % j, Z3_OP_MOD),
    (ToReal(i), Z3_OP_TO_REAL), (ToInt(r), Z3_OP_TO_INT), (IsInt(r), Z3_OP_IS_INT), (i**2, Z3_OP_POWER),
    (Store(a, i, j), Z3_OP_STORE), (a[i], Z3_OP_SELECT), (K(IntSort(), i), Z3_OP_CONST_ARRAY),
    (BitVecVal(1, 8), Z3_OP_BNUM), (-b, Z3_OP_BNEG), (b + b, Z3_OP_BADD), (b - b, Z3_OP_BSUB),
    (b * b, Z3_OP_BMUL), (b / b, Z3_OP_BSDIV), (UDiv(b, b), Z3_OP_BUDIV), (SRem(b, b), Z3_OP_BSREM),
    (URem(b, b), Z3_OP_BUREM), (b % b, Z3_OP_BSMOD), (ULE(b, b), Z3_OP_ULEQ), (b <= 1, Z3_OP_SLEQ),
    (UGE(b, b), Z3_OP_UGEQ), (b >= 1, Z3_OP_SGEQ), (ULT(b, b), Z3_OP_ULT), (b < 1, Z3_OP_SLT),
    (UGT(b, b), Z3_OP_UGT), (b > 1, Z3_OP_SGT), (b & 1, Z3_OP_BAND), (b | 1, Z3_OP_BOR), (~b, Z3_OP_BNOT),
    (b ^ 1, Z3_OP_BXOR), (Concat(b, b), Z3_OP_CONCAT), (SignExt(1, b), Z3_OP_SIGN_EXT),
    (ZeroExt(1, b), Z3_OP_ZERO_EXT), (Extract(1, 0, b), Z3_OP_EXTRACT), (b << 1, Z3_OP_BSHL),
    (LShR(b, 1), Z3_OP_BLSHR), (b >> 1, Z3_OP_BASHR), (Int2BV(i, 8), Z3_OP_INT2BV), (BV2Int(b), Z3_OP_BV2INT),
    (Unit(i), Z3_OP_SEQ_UNIT), (Empty(numbers), Z3_OP_SEQ_EMPTY), (x + y, Z3_OP_SEQ_CONCAT),
    (PrefixOf(x, y), Z3_OP_SEQ_PREFIX), (SuffixOf(x, y), Z3_OP_SEQ_SUFFIX),
    (Contains(x, y), Z3_OP_SEQ_CONTAINS), (SubString(x, i, j), Z3_OP_SEQ_EXTRACT),
    (Replace(x, y, x), Z3_OP_SEQ_REPLACE), (x.at(i), Z3_OP_SEQ_AT), (x[i], Z3_OP_SEQ_NTH),
    (Length(x), Z3_OP_SEQ_LENGTH), (IndexOf(x, y), Z3_OP_SEQ_INDEX), (R, Z3_OP_SEQ_TO_RE),
    (InRe(x, R), Z3_OP_SEQ_IN_RE), (StrToInt(x), Z3_OP_STR_TO_INT), (IntToStr(i), Z3_OP_INT_TO_STR),
    (StrToCode(x), Z3_OP_STR_TO_CODE), (StrFromCode(i), Z3_OP_STR_FROM_CODE), (x < y, Z3_OP_STRING_LT),
    (x <= y, Z3_OP_STRING_LE), (Plus(R), Z3_OP_RE_PLUS), (Star(R), Z3_OP_RE_STAR),
    (Option(R), Z3_OP_RE_OPTION), (Concat(R, R), Z3_OP_RE_CONCAT), (R + R, Z3_OP_RE_UNION),
    (Range("a", "b"), Z3_OP_RE_RANGE), (Diff(R, R), Z3_OP_RE_DIFF), (Intersect(R, R), Z3_OP_RE_INTERSECT),
    (Loop(R, 1, 2), Z3_OP_RE_LOOP), (Complement(R), Z3_OP_RE_COMPLEMENT), (Empty(regex), Z3_OP_RE_EMPTY_SET),
    (Full(regex), Z3_OP_RE_FULL_SET), (AllChar(regex), Z3_OP_RE_FULL_CHAR_SET),
    (L.box(i), Z3_OP_DT_CONSTRUCTOR), (L.is_box(L.box(i)), Z3_OP_DT_IS),
    (L.item(L.box(i)), Z3_OP_DT_ACCESSOR), (StringVal("a"), Z3_OP_INTERNAL), (f(i), Z3_OP_RECURSIVE),
    (x, Z3_OP_UNINTERPRETED),
]:  # fmt: skip
    assert e.decl().kind() == kind and is_app_of(e, kind), e
for sort, kind in [
    (DeclareSort("U"), Z3_UNINTERPRETED_SORT), (p.sort(), Z3_BOOL_SORT), (i.sort(), Z3_INT_SORT),
    (r.sort(), Z3_REAL_SORT), (b.sort(), Z3_BV_SORT), (a.sort(), Z3_ARRAY_SORT), (L, Z3_DATATYPE_SORT),
    (x.sort(), Z3_SEQ_SORT), (regex, Z3_RE_SORT), (CharSort(), Z3_CHAR_SORT),
]:  # fmt: skip
    assert sort.kind() == kind, sort
