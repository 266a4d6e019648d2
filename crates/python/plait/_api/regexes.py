"""Regular expressions over strings."""

from __future__ import annotations

from typing import Any

from .._core.sorts import REGEX, STRING
from .._native import Z3Exception
from .base import Context
from .coercion import flattened, sort_from, term_from, whole_from
from .expressions import BoolRef, ExprRef, SortRef, build, wrap, wrap_sort

__all__ = [
    "AllChar", "Complement", "Diff", "Full", "InRe", "Intersect", "Loop", "Option", "Plus", "Range", "Re",
    "ReRef", "ReSort", "ReSortRef", "Star", "Union",
]  # fmt: skip


class ReSortRef(SortRef, kinds="RegLan"):
    def basis(self) -> Any:
        return wrap_sort(STRING)


class ReRef(ExprRef, kinds="RegLan"):
    def __add__(self, other: ReRef) -> ReRef:
        """The union, as in z3py."""
        return Union(self, other)


def ReSort(s: SortRef | Context | None = None) -> ReSortRef:
    if isinstance(s, SortRef) and sort_from(s) not in (STRING, REGEX):
        raise Z3Exception(f"Plait has regexes over strings only, not over {s}")
    return wrap_sort(REGEX)


def Re(s: object, ctx: Context | None = None) -> ReRef:
    """What matches exactly this string. For Python's patterns there is `plait.regex`."""
    return build("str.to_re", term_from(s))


def InRe(s: object, re: ReRef) -> BoolRef:
    return build("str.in_re", term_from(s), term_from(re))


def _associative(name: str, args: tuple[object, ...]) -> ReRef:
    parts = [term_from(value) for value in flattened(args)]
    return wrap(parts[0]) if len(parts) == 1 and parts[0].sort is REGEX else build(name, *parts)


def Union(*args: object) -> ReRef:
    return _associative("re.union", args)


def Intersect(*args: object) -> ReRef:
    return _associative("re.inter", args)


def Diff(a: ReRef, b: ReRef, ctx: Context | None = None) -> ReRef:
    return build("re.diff", term_from(a), term_from(b))


def Star(re: ReRef) -> ReRef:
    return build("re.*", term_from(re))


def Plus(re: ReRef) -> ReRef:
    return build("re.+", term_from(re))


def Option(re: ReRef) -> ReRef:
    return build("re.opt", term_from(re))


def Complement(re: ReRef) -> ReRef:
    return build("re.comp", term_from(re))


def Loop(re: ReRef, lo: int, hi: int = 0) -> ReRef:
    """An upper bound of 0 is no bound."""
    bounds = (whole_from(lo), whole_from(hi))
    if min(bounds) < 0:
        raise Z3Exception(f"`Loop`: a bound cannot be {min(bounds)}")
    return build("re.loop", term_from(re), indices=bounds if bounds[1] else bounds[:1])


def Range(lo: object, hi: object, ctx: Context | None = None) -> ReRef:
    return build("re.range", term_from(lo), term_from(hi))


def AllChar(regex_sort: SortRef, ctx: Context | None = None) -> ReRef:
    ReSort(regex_sort)
    return build("re.allchar")


def Full(s: SortRef) -> ReRef:
    ReSort(s)
    return build("re.all")
