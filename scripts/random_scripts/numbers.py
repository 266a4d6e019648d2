"""Bit-vectors and linear reals."""

from .grammar import Grammar
from .script import BOOL, INT, REAL, STRING, Z3


def vector(g: Grammar, width: int) -> str:
    sort, top = f"(_ BitVec {width})", 1 << width
    numbers = [0, 1, top - 1, top // 2, g.random.randrange(top)]
    values = [f"#b{number:0{width}b}" for number in numbers]
    values[-1] = f"#x{numbers[-1]:0{width // 4}x}" if width % 4 == 0 else f"(_ bv{numbers[-1]} {width})"
    g.add_sort(sort, "v", values)
    return sort


def some_of(g: Grammar, names: str, count: int) -> str:
    return " ".join(g.random.sample(names.split(), count))


def bit_vectors(g: Grammar) -> None:
    width = g.random.choice([1, 2, 3, 3, 4, 4, 8])
    sort = vector(g, width)
    arithmetic = "bvadd bvsub bvmul bvudiv bvurem bvsdiv bvsrem bvsmod bvshl bvlshr bvashr"
    g.operators(some_of(g, arithmetic, 3), [sort, sort], sort)
    g.operators(some_of(g, "bvand bvor bvxor bvnand bvnor bvxnor", 1), [sort, sort], sort)
    g.operators(some_of(g, "bvnot bvneg", 1), [sort], sort)
    g.operators(some_of(g, "bvult bvule bvugt bvuge bvslt bvsle bvsgt bvsge", 2), [sort, sort], BOOL)
    g.operator(f"(_ rotate_{g.random.choice(['left', 'right'])} {g.random.randint(0, 5)})", [sort], sort)
    extra = g.random.randint(0, 2)
    match g.random.randrange(5):
        case 0:
            g.operator("bvcomp", [sort, sort], vector(g, 1))
        case 1:
            g.operator("concat", [sort, vector(g, extra + 1)], vector(g, width + extra + 1))
        case 2:
            g.operator(f"(_ repeat {extra + 1})", [sort], vector(g, width * (extra + 1)))
        case _:
            wide, low = vector(g, width + extra), g.random.randint(0, extra)
            g.operator(f"(_ {g.random.choice(['zero', 'sign'])}_extend {extra})", [sort], wide)
            g.operator(f"(_ extract {low + width - 1} {low})", [wide], sort)


def overflows(g: Grammar) -> None:
    sort = vector(g, g.random.randint(1, 4))
    g.operators(some_of(g, "bvuaddo bvsaddo bvumulo bvsmulo bvusubo bvssubo bvsdivo", 3), [sort, sort], BOOL)
    g.operators(some_of(g, "bvumul_noovfl bvsmul_noovfl bvsmul_noudfl", 1), [sort, sort], BOOL, Z3)
    g.operator("bvnego", [sort], BOOL)
    g.operators(some_of(g, "bvadd bvsub bvmul", 1), [sort, sort], sort)


def conversions(g: Grammar) -> None:
    width = g.random.choice([1, 2, 3, 4, 8])
    sort = vector(g, width)
    from_integer = f"(_ {g.random.choice(['int2bv', 'int_to_bv'])} {width})"
    g.operator(from_integer, [INT], sort)
    g.form(f"({from_integer} ({g.random.choice(['str.len', 'str.to_code'])} {{}}))", [STRING], sort)
    g.operators(some_of(g, "bv2nat ubv_to_int sbv_to_int", 2), [sort], INT)
    g.operator("bv2int", [sort], INT, Z3)
    g.operators(some_of(g, "bvadd bvsub bvand", 1), [sort, sort], sort)
    g.operators(some_of(g, "bvult bvsle", 1), [sort, sort], BOOL)


def reals(g: Grammar) -> None:
    fractions = g.random.sample(["0.5", "1.5", "(- 0.5)", "(/ 1 3)", "(- 2.25)"], 2)
    g.add_sort(REAL, "z", ["0.0", "1.0", *fractions])
    g.operators("+ -", [REAL, REAL], REAL)
    g.form(f"(* {g.random.choice(['2.0', *fractions])} {{}})", [REAL], REAL)
    g.form(f"(/ {{}} {g.random.choice(['2.0', '3.0', '(- 2.0)', '0.0'])})", [REAL], REAL)
    g.operators("< <= >", [REAL, REAL], BOOL)
    g.operator("to_real", [INT], REAL)
    g.operator("to_int", [REAL], INT)
    g.operator("is_int", [REAL], BOOL)
