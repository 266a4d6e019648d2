"""Strings, characters and sequences."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from .._core import sorts, terms
from .._core.sorts import CHAR, INT, REGEX, STRING, Role
from .._native import Z3Exception
from .arithmetic import ArithRef
from .base import Context
from .bitvectors import BitVecRef
from .coercion import cast, exactly, flattened, names_from, natural_sort, sort_from, term_from, whole_from
from .expressions import BoolRef, E, ExprRef, SortRef, build, constant, wrap, wrap_sort

__all__ = [
    "CharFromBv", "CharIsDigit", "CharRef", "CharSort", "CharSortRef", "CharToBv", "CharToInt", "CharVal",
    "Concat", "Contains", "Empty", "Extract", "IndexOf", "IntToStr", "LastIndexOf", "Length", "PrefixOf",
    "Replace", "SeqRef", "SeqSort", "SeqSortRef", "StrFromCode", "StrToCode", "StrToInt", "String",
    "StringSort", "StringVal", "Strings", "SubSeq", "SubString", "SuffixOf", "Unit",
]  # fmt: skip


def _sequential(name: str, *values: object, seq_name: str = "") -> E:  # type: ignore[type-var]
    """SMT-LIB has one name for an operator on strings, and another on sequences."""
    args = [term_from(value) for value in values]
    is_sequence = bool(args) and args[0].sort.kind == "Seq"
    return build(f"seq.{seq_name or name}" if is_sequence else f"str.{name}", *args)


class SeqSortRef(SortRef, kinds="String Seq"):
    def is_string(self) -> bool:
        return self._node is STRING

    def basis(self) -> Any:
        return wrap_sort(CHAR if self.is_string() else self._node.arguments[0])


class CharSortRef(SortRef, kinds="Unicode"):
    pass


class SeqRef(ExprRef, kinds="String Seq"):
    def is_string(self) -> bool:
        return self._node.sort is STRING

    def is_string_value(self) -> bool:
        return self._node.op.role is Role.LITERAL

    def as_string(self) -> str:
        """The characters of a string value, with nothing escaped. Any other term comes as SMT-LIB text."""
        return str(self._node.value) if self.is_string_value() else self.sexpr()

    def __add__(self, other: object) -> SeqRef:
        return _sequential("++", self, other)

    def __radd__(self, other: object) -> SeqRef:
        return _sequential("++", other, self)

    def __getitem__(self, i: object) -> Any:
        """The element, which for a string is a character."""
        if isinstance(i, slice):
            raise Z3Exception("a symbolic string has no slices; use SubString(s, offset, length)")
        return build("seq.nth", self._node, cast(i, INT))

    def at(self, i: object) -> SeqRef:
        """The sequence of the one element, or the empty one."""
        return _sequential("at", self, i)

    def __lt__(self, other: object) -> BoolRef:
        return build("str.<", self._node, term_from(other))

    def __le__(self, other: object) -> BoolRef:
        return build("str.<=", self._node, term_from(other))

    def __gt__(self, other: object) -> BoolRef:
        return build("str.<", term_from(other), self._node)

    def __ge__(self, other: object) -> BoolRef:
        return build("str.<=", term_from(other), self._node)


class CharRef(ExprRef, kinds="Unicode"):
    def __le__(self, other: object) -> BoolRef:
        return build("char.<=", self._node, cast(other, CHAR))

    def __ge__(self, other: object) -> BoolRef:
        return build("char.<=", cast(other, CHAR), self._node)

    def to_int(self) -> ArithRef:
        return CharToInt(self)

    def to_bv(self) -> BitVecRef:
        return CharToBv(self)

    def is_digit(self) -> BoolRef:
        return CharIsDigit(self)


def StringSort(ctx: Context | None = None) -> SeqSortRef:
    return wrap_sort(STRING)


def CharSort(ctx: Context | None = None) -> CharSortRef:
    return wrap_sort(CHAR)


def SeqSort(s: SortRef) -> SeqSortRef:
    return wrap_sort(sorts.sequence(sort_from(s)))


def StringVal(s: str, ctx: Context | None = None) -> SeqRef:
    """Exactly these characters: a backslash is never an escape."""
    return wrap(exactly(s, STRING, "the value"))


def String(name: str | int, ctx: Context | None = None) -> SeqRef:
    return constant(name, STRING)


def Strings(names: str | Iterable[str], ctx: Context | None = None) -> list[SeqRef]:
    return [String(name) for name in names_from(names)]


def CharVal(ch: str | int, ctx: Context | None = None) -> CharRef:
    return wrap(exactly(ch, CHAR, "the value"))


def CharToInt(ch: object, ctx: Context | None = None) -> ArithRef:
    return build("char.to_int", cast(ch, CHAR))


def CharToBv(ch: object, ctx: Context | None = None) -> BitVecRef:
    return build("char.to_bv", cast(ch, CHAR))


def CharFromBv(bv: BitVecRef) -> CharRef:
    return build("char.from_bv", term_from(bv))


def CharIsDigit(ch: object, ctx: Context | None = None) -> BoolRef:
    return build("char.is_digit", cast(ch, CHAR))


def Empty(s: SortRef) -> Any:
    """The empty string or sequence, or the regex that matches nothing."""
    sort = sort_from(s)
    if sort is STRING:
        return wrap(terms.string(""))
    return build("re.none") if sort is REGEX else build("seq.empty", sort=sort)


def Unit(a: object) -> SeqRef:
    return build("seq.unit", term_from(a))


def Concat(*args: object) -> Any:
    """Of strings, sequences, regexes or bit-vectors."""
    parts = [term_from(value) for value in flattened(args)]
    if len(parts) < 2:
        if not parts:
            raise Z3Exception("`Concat`: expected at least one argument")
        return wrap(parts[0])
    names = {"RegLan": "re.++", "BitVec": "concat", "Seq": "seq.++"}
    return build(names.get(parts[0].sort.kind, "str.++"), *parts)


def Extract(high: object, low: object, a: object) -> Any:
    """The bits from `high` down to `low` of a bit-vector, or else as `SubSeq`."""
    if natural_sort(high).kind in ("String", "Seq"):
        return SubSeq(high, low, a)
    return build("extract", term_from(a), indices=(whole_from(high), whole_from(low)))


def Length(s: object) -> ArithRef:
    return _sequential("len", s)


def SubString(s: object, offset: object, length: object) -> SeqRef:
    return _sequential("substr", s, offset, length, seq_name="extract")


SubSeq = SubString


def PrefixOf(a: object, b: object) -> BoolRef:
    """Whether `b` starts with `a`."""
    return _sequential("prefixof", a, b)


def SuffixOf(a: object, b: object) -> BoolRef:
    """Whether `b` ends with `a`."""
    return _sequential("suffixof", a, b)


def Contains(a: object, b: object) -> BoolRef:
    """Whether `b` occurs in `a`."""
    return _sequential("contains", a, b)


def Replace(s: object, src: object, dst: object) -> SeqRef:
    """Of the first occurrence only."""
    return _sequential("replace", s, src, dst)


def IndexOf(s: object, substr: object, offset: object = None) -> ArithRef:
    return _sequential("indexof", s, substr, 0 if offset is None else offset)


def LastIndexOf(s: object, substr: object) -> ArithRef:
    return build("seq.last_indexof", term_from(s), term_from(substr))


def StrToInt(s: object) -> ArithRef:
    """-1 unless the string is one or more digits."""
    return build("str.to_int", term_from(s))


def IntToStr(s: object) -> SeqRef:
    """The empty string for a negative number."""
    return build("str.from_int", term_from(s))


def StrToCode(s: object) -> ArithRef:
    return build("str.to_code", term_from(s))


def StrFromCode(c: object) -> SeqRef:
    return build("str.from_code", term_from(c))
