"""Terms as z3py shows them: infix, in lines of limited width, and cut short where they are very large."""

import re
from collections.abc import Sequence

from .._core import literals
from .._core.binders import parts_of
from .._core.sorts import REAL, REGEX, STRING, Op, Role, Sort
from .._core.terms import Term

WIDTH, DEEPEST, MOST_ARGUMENTS, MOST_TERMS = 60, 20, 128, 10_000

_UNSHOWN = re.compile(r"[^\x01-\xff]")
_NAMES = {
    "true": "True", "false": "False", "and": "And", "or": "Or", "not": "Not", "xor": "Xor", "=>": "Implies",
    "ite": "If", "distinct": "Distinct", "to_real": "ToReal", "to_int": "ToInt", "is_int": "IsInt",
    "seq.++": "Concat", "seq.len": "Length", "seq.at": "At", "seq.nth": "Nth", "seq.unit": "Unit",
    "seq.contains": "Contains", "seq.prefixof": "PrefixOf", "seq.suffixof": "SuffixOf",
    "seq.indexof": "IndexOf", "seq.replace": "Replace", "seq.to_int": "StrToInt", "seq.from_int": "IntToStr",
    "seq.in_re": "InRe", "seq.to_re": "Re", "re.union": "Union", "re.inter": "Intersect", "re.*": "Star",
    "re.+": "Plus", "re.opt": "Option", "re.comp": "Complement", "re.range": "Range", "re.loop": "Loop",
    "select": "Select", "store": "Store", "const": "K", "concat": "Concat", "extract": "Extract",
    "zero_extend": "ZeroExt", "sign_extend": "SignExt", "repeat": "RepeatBitVec", "bvult": "ULT",
    "bvule": "ULE", "bvugt": "UGT", "bvuge": "UGE", "bvudiv": "UDiv", "bvurem": "URem", "bvsrem": "SRem",
    "bvlshr": "LShR", "ubv_to_int": "BV2Int", "ext_rotate_left": "RotateLeft",
    "ext_rotate_right": "RotateRight", "at-most": "AtMost", "at-least": "AtLeast", "pbeq": "PbEq",
    "pble": "PbLe", "pbge": "PbGe",
}  # fmt: skip
_PREFIX = {"-": "-", "bvneg": "-", "bvnot": "~"}
_LEVELS = [
    {"^": "**", "**": "**"},
    {"*": "*", "/": "/", "div": "/", "mod": "%", "bvmul": "*", "bvsdiv": "/", "bvsmod": "%"},
    {"+": " + ", "-": " - ", "bvadd": " + ", "bvsub": " - "},
    {"bvshl": " << ", "bvashr": " >> "},
    {"bvand": " & "},
    {"bvxor": " ^ "},
    {"bvor": " | "},
    {"=": " == ", "distinct": " != ", "<": " < ", "<=": " <= ", ">": " > ", ">=": " >= "}
    | {"bvslt": " < ", "bvsle": " <= ", "bvsgt": " > ", "bvsge": " >= "},
]
"""The infix operators, from those that bind tightest."""
_INFIX = {name: (sign, level) for level, signs in enumerate(_LEVELS) for name, sign in signs.items()}
_ASSOCIATIVE = {" + ", "*", " & ", " | ", " ^ "}


def show_sort(sort: Sort) -> str:
    if sort.arguments or sort.width:
        return f"{sort.name}({', '.join(map(show_sort, sort.arguments)) or sort.width})"
    return {"RegLan": "ReSort(String)", "Unicode": "Char"}.get(sort.kind, sort.name)


def show_op(op: Op) -> str:
    if op.role not in (Role.BUILT_IN, Role.ASCRIBED):
        return f"is({op.name})" if op.role is Role.TESTER else op.name
    return _NAMES.get(op.name.replace("str.", "seq.")) or _INFIX.get(op.name, (op.name,))[0].strip()


def show_term(term: Term) -> str:
    return _Display().term(term, 0)


def listed(opening: str, items: Sequence[str], closing: str) -> str:
    """On one line if it fits, and else with a line for each item."""
    if len(items) > MOST_ARGUMENTS:
        items = [*items[:MOST_ARGUMENTS], "..."]
    line = opening + ", ".join(items) + closing
    if len(line) <= WIDTH and "\n" not in line:
        return line
    margin = "\n" + " " * len(opening)
    return opening + ",\n".join(items).replace("\n", margin) + closing


def show_literal(literal: Term) -> str:
    value = literal.value
    if literal.sort is STRING:
        return f'"{literals.escaped(value, _UNSHOWN)}"'
    if literal.sort is REAL and value.denominator > 1:
        return f"{literals.digits(value.numerator)}/{literals.digits(value.denominator)}"
    return literals.digits(int(value))


def _infix(term: Term) -> tuple[str, int] | None:
    is_binary = len(term.args) == 2 or (len(term.args) > 2 and term.op.name != "distinct")
    return _INFIX.get(term.op.name) if is_binary and term.op.role is Role.BUILT_IN else None


class _Display:
    def __init__(self) -> None:
        self.terms_left = MOST_TERMS

    def term(self, term: Term, depth: int) -> str:
        self.terms_left -= 1
        op = term.op
        if depth > DEEPEST or self.terms_left < 0:
            return "..."
        if op.role is Role.LITERAL:
            return show_literal(term)
        if op.role is Role.QUANTIFIER:
            variables, body, _ = parts_of(term)
            names = [variable.op.name for variable in variables]
            shown = [names[0] if len(names) == 1 else listed("[", names, "]"), self.term(body, depth + 1)]
            return listed("ForAll(" if op.name == "forall" else "Exists(", shown, ")")
        if infix := _infix(term):
            return self.chain(term, *infix, depth)
        args = [self.term(arg, depth + 1) for arg in term.args[: MOST_ARGUMENTS + 1]]
        if op.role is Role.TESTER:
            return listed("is(", [op.name, *args], ")")
        if op.role in (Role.BUILT_IN, Role.ASCRIBED):
            return self.built_in(term, args)
        return listed(op.name + "(", args, ")") if args else op.name

    def built_in(self, term: Term, args: list[str]) -> str:
        name, indices = term.op.name, [str(index) for index in term.op.indices]
        if len(args) == 1 and name in _INFIX.keys() | _PREFIX.keys():
            return _PREFIX.get(name, "") + (f"({args[0]})" if _infix(term.args[0]) else args[0])
        if name == "select":
            return f"{args[0]}[{args[1]}]"
        if name in ("seq.empty", "re.none", "re.all"):
            return f"{'Full' if name == 're.all' else 'Empty'}({show_sort(term.sort)})"
        if name == "const":
            args = [show_sort(term.sort.arguments[0]), *args]
        elif name in ("at-most", "at-least"):
            args = [listed("(", args, ")"), *indices]
        elif name in ("pbeq", "pble", "pbge"):
            weighted = [f"({arg}, {weight})" for arg, weight in zip(args, indices[1:], strict=False)]
            args = [listed("(", weighted, ")"), *indices[:1]]
        else:
            args = args + indices if term.sort is REGEX else indices + args
        return listed(show_op(term.op) + "(", args, ")") if args else show_op(term.op)

    def chain(self, term: Term, sign: str, level: int, depth: int) -> str:
        shown = []
        for at, arg in enumerate(term.args[:MOST_ARGUMENTS]):
            inner_sign, inner_level = _infix(arg) or ("", -1)
            leans_left = at == 0 and inner_level == level and sign in (" + ", " - ")
            is_bare = inner_level < level or leans_left or (inner_sign == sign and sign in _ASSOCIATIVE)
            text = self.term(arg, depth + 1)
            shown.append(text if is_bare else f"({text})")
        line = sign.join(shown + ["..."] * (len(term.args) > MOST_ARGUMENTS))
        return (
            line if len(line) <= WIDTH or len(shown) == MOST_ARGUMENTS else f"{sign.rstrip()}\n".join(shown)
        )
