"""Arrays, and sets as arrays of Booleans."""

from typing import Any

from .._core import sorts, terms
from .._core.sorts import BOOL, Sort
from .._core.terms import Term
from .._native import Z3Exception
from .coercion import cast, flattened, sort_from, term_from
from .expressions import BoolRef, ExprRef, SortRef, build, constant, wrap_sort

__all__ = [
    "Array", "ArrayRef", "ArraySort", "ArraySortRef", "EmptySet", "FullSet", "IsMember", "IsSubset", "K",
    "Select", "SetAdd", "SetComplement", "SetDel", "SetDifference", "SetIntersect", "SetSort", "SetUnion",
    "Store", "Update",
]  # fmt: skip


class ArraySortRef(SortRef, kinds="Array"):
    def domain(self) -> Any:
        return wrap_sort(self._node.arguments[0])

    def range(self) -> Any:
        return wrap_sort(self._node.arguments[1])


class ArrayRef(ExprRef, kinds="Array"):
    def domain(self) -> Any:
        return self.sort().domain()

    def range(self) -> Any:
        return self.sort().range()

    def __getitem__(self, arg: object) -> Any:
        return Select(self, arg)


def _sort(signature: tuple[object, ...]) -> Sort:
    parts = [sort_from(part) for part in flattened(signature)]
    if len(parts) != 2:
        raise Z3Exception(
            "an array has one sort of indices and one of elements; for several indices use TupleSort"
        )
    return sorts.array(*parts)


def ArraySort(*sig: object) -> ArraySortRef:
    return wrap_sort(_sort(sig))


def Array(name: str | int, *sorts: object) -> ArrayRef:
    return constant(name, _sort(sorts))


def K(dom: SortRef, v: object) -> ArrayRef:
    """The array that has `v` everywhere."""
    element = term_from(v)
    return build("const", element, sort=sorts.array(sort_from(dom), element.sort))


def _accessed(a: object, *values: object) -> list[Term]:
    """The array, then an index and perhaps an element."""
    array = term_from(a)
    if array.sort.kind != "Array":
        return [array, *map(term_from, values)]
    return [array, *map(cast, values, array.sort.arguments)]


def Select(a: object, i: object) -> Any:
    return build("select", *_accessed(a, i))


def Store(a: object, i: object, v: object) -> ArrayRef:
    return build("store", *_accessed(a, i, v))


Update = Store


def SetSort(s: SortRef) -> ArraySortRef:
    return wrap_sort(sorts.array(sort_from(s), BOOL))


def EmptySet(s: SortRef) -> ArrayRef:
    return build("const", terms.FALSE, sort=sort_from(SetSort(s)))


def FullSet(s: SortRef) -> ArrayRef:
    return build("const", terms.TRUE, sort=sort_from(SetSort(s)))


def SetAdd(s: ArrayRef, e: object) -> ArrayRef:
    return Store(s, e, True)


def SetDel(s: ArrayRef, e: object) -> ArrayRef:
    return Store(s, e, False)


def IsMember(e: object, s: ArrayRef) -> BoolRef:
    return build("select", *_accessed(s, e))


def SetUnion(*args: object) -> ArrayRef:
    return build("union", *map(term_from, flattened(args)))


def SetIntersect(*args: object) -> ArrayRef:
    return build("intersection", *map(term_from, flattened(args)))


def SetDifference(a: ArrayRef, b: ArrayRef) -> ArrayRef:
    return build("setminus", term_from(a), term_from(b))


def SetComplement(s: ArrayRef) -> ArrayRef:
    return build("complement", term_from(s))


def IsSubset(a: ArrayRef, b: ArrayRef) -> BoolRef:
    return build("subset", term_from(a), term_from(b))
