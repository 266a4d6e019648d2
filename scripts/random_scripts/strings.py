"""The strings and linear integers that every script has, and the peers' operators on them."""

from .grammar import Grammar
from .script import BOOL, CVC5, INT, REGEX, STRING, Z3

CHARACTER = "Unicode"
WORDS = ['"a"', '"b"', '"ab"', '"ba"', '"aa"', '"A"', '"aB"', '"0"', '"12"', '"Z["', '"\\u{e9}"']


def core(g: Grammar) -> None:
    words = g.random.sample(WORDS, 2)
    g.add_sort(BOOL, "p", ["true", "false"])
    g.add_sort(INT, "n", ["0", "1", "2", "(- 1)", g.random.choice(["3", "4", "(- 2)", "(- 3)", "7"])])
    g.add_sort(STRING, "x", ['""', '"a"', *words])
    g.values[REGEX] = ["re.allchar", '(re.range "a" "z")', '(re.range "0" "9")', "re.all"]
    g.values[REGEX] += [f"(str.to_re {word})" for word in g.values[STRING]]
    g.operators("and or =>", [BOOL, BOOL], BOOL)
    g.operator("not", [BOOL], BOOL)
    g.operators("+ -", [INT, INT], INT)
    g.operators("str.len str.len", [STRING], INT)
    g.operator(g.random.choice(["str.to_int", "str.to_code"]), [STRING], INT)
    g.operator(g.random.choice(["str.from_int", "str.from_code"]), [INT], STRING)
    g.operators("str.++ str.++", [STRING, STRING], STRING)
    g.operators("str.contains str.prefixof", [STRING, STRING], BOOL)
    g.operator("str.in_re", [STRING, REGEX], BOOL)
    g.operators("re.* re.+ re.comp", [REGEX], REGEX)
    g.operators("re.++ re.union", [REGEX, REGEX], REGEX)
    occasional = [
        ("str.at", [STRING, INT], STRING),
        ("str.substr", [STRING, INT, INT], STRING),
        ("str.replace", [STRING, STRING, STRING], STRING),
        ("str.indexof", [STRING, STRING, INT], INT),
        ("str.suffixof", [STRING, STRING], BOOL),
        ("str.<=", [STRING, STRING], BOOL),
    ]
    for name, parameters, sort in g.random.sample(occasional, 2):
        g.operator(name, parameters, sort)


def case(g: Grammar) -> None:
    g.operators("str.to_lower str.to_upper", [STRING], STRING)
    g.values[STRING] += ['"A"', '"@Az{"']


def update(g: Grammar) -> None:
    g.operator("str.update", [STRING, INT, STRING], STRING)


def reverse(g: Grammar) -> None:
    g.operator("str.rev", [STRING], STRING)


def indexof_re(g: Grammar) -> None:
    g.operator("str.indexof_re", [STRING, REGEX, INT], INT)


def last_indexof(g: Grammar) -> None:
    g.operator("seq.last_indexof", [STRING, STRING], INT)


def sequence_operators(g: Grammar, sort: str) -> None:
    """Those that both peers have, for strings and sequences alike."""
    g.operator("seq.++", [sort, sort], sort)
    g.operator("seq.len", [sort], INT)
    g.operator("seq.at", [sort, INT], sort)
    g.operator("seq.extract", [sort, INT, INT], sort)
    g.operator("seq.replace", [sort, sort, sort], sort)
    g.operator("seq.indexof", [sort, sort, INT], INT)
    g.operators("seq.contains seq.prefixof seq.suffixof", [sort, sort], BOOL)


def seq_spellings(g: Grammar) -> None:
    sequence_operators(g, STRING)
    g.operator("seq.indexof", [STRING, STRING], INT)
    g.operator("seq.in.re", [STRING, REGEX], BOOL)
    g.form("(seq.in.re {} (re.++ (seq.to.re {}) re.all))", [STRING, STRING], BOOL)


def characters(g: Grammar) -> None:
    codes = [97, *g.random.sample([0, 47, 48, 57, 58, 65, 98, 196607], 2)]
    g.add_sort(CHARACTER, "c", [f"(_ Char {code})" for code in codes])
    g.values[INT].append(str(g.random.choice(codes)))
    g.operators("seq.nth seq.nth", [STRING, INT], CHARACTER)
    g.operator("seq.unit", [CHARACTER], STRING)
    g.operator("char.to_int", [CHARACTER], INT)
    g.operator("char.<=", [CHARACTER, CHARACTER], BOOL)
    g.operator("char.is_digit", [CHARACTER], BOOL)


def pseudo_booleans(g: Grammar) -> None:
    for name in ("at-most", "at-least", "pble", "pbge", "pbeq"):
        count = g.random.randint(1, 4)
        weights = [g.random.randint(0, 3) for _ in range(count)] if name.startswith("pb") else []
        indices = " ".join(map(str, [g.random.randint(0, count + 1), *weights]))
        g.operator(f"(_ {name} {indices})", [BOOL] * count, BOOL)
    g.operator("iff", [BOOL, BOOL], BOOL)


def powers(g: Grammar) -> None:
    g.form(f"(^ {{}} {g.random.randint(0, 3)})", [INT], INT)
    g.form(f"(^ {g.random.choice(g.values[INT])} {{}})", [INT], INT, Z3)
    g.operator("int.pow2", [INT], INT, CVC5)


def products(g: Grammar) -> None:
    g.values[INT].append(g.random.choice(["6", "9", "35", "(- 6)"]))
    g.operators("* *", [INT, INT], INT)
    g.form("(* {0} {0})", [INT], INT)
    g.operator("*", [INT, INT, INT], INT)


def division(g: Grammar) -> None:
    g.operators("div mod", [INT, INT], INT)
    g.operator("rem", [INT, INT], INT, Z3)
    g.operator("abs", [INT], INT)


def linear_terms(g: Grammar) -> None:
    g.form(f"(+ (* {g.random.choice(['2', '3', '(- 2)'])} {{}}) {{}})", [INT, INT], INT)
    g.form("(+ (str.len {}) (str.len {}))", [STRING, STRING], INT)
    g.operator("str.in_re", [STRING, REGEX], BOOL)
