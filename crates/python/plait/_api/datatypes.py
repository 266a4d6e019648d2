"""Datatypes: records, enumerations, and recursive and mutual ones."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from .._core import sorts, terms
from .._core.checker import check_sort
from .._core.sorts import Fields, Sort
from .._native import Z3Exception
from .base import Context
from .coercion import flattened, name_from, sort_from
from .expressions import ExprRef, FuncDeclRef, SortRef, item, wrap, wrap_sort

__all__ = [
    "CreateDatatypes", "Datatype", "DatatypeRef", "DatatypeSort", "DatatypeSortRef", "DisjointSum",
    "EnumSort", "TupleSort",
]  # fmt: skip


class DatatypeSortRef(SortRef, kinds="datatype"):
    """Each constructor `C` and each field is an attribute, and so is the tester `is_C`."""

    def __init__(self, node: Sort) -> None:
        super().__init__(node)
        # They are set, and not looked up on demand, so that a field called `name` hides the method.
        for constructor, tester, selectors in node.variants:
            members = {f"is_{constructor.name}": tester} | {field.name: field for field in selectors}
            vars(self).update((name, FuncDeclRef(op)) for name, op in members.items())
            vars(self)[constructor.name] = (
                FuncDeclRef(constructor) if selectors else wrap(terms.term(constructor))
            )
        self._node = node

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"the datatype {self._node.name} has no constructor, tester or field `{name}`")

    def num_constructors(self) -> int:
        return len(self._node.variants)

    def constructor(self, idx: int) -> FuncDeclRef:
        return FuncDeclRef(item(self._node.variants, idx).constructor)

    def recognizer(self, idx: int) -> FuncDeclRef:
        return FuncDeclRef(item(self._node.variants, idx).tester)

    def accessor(self, i: int, j: int) -> FuncDeclRef:
        return FuncDeclRef(item(item(self._node.variants, i).selectors, j))


class DatatypeRef(ExprRef, kinds="datatype"):
    pass


class Datatype:
    """A datatype that is being declared. It can be the sort of a field, of itself or of another."""

    def __init__(self, name: str, ctx: Context | None = None) -> None:
        self.name = name_from(name)
        self._constructors: list[tuple[str, Fields]] = []

    def declare(self, name: str, *args: tuple[str, SortRef | Datatype]) -> None:
        """Adds a constructor, with the name and the sort of each field."""
        if not all(isinstance(field, tuple | list) and len(field) == 2 for field in args):
            raise Z3Exception("a field is a pair of a name and a sort")
        fields = [
            (name_from(field), sorts.forward(of.name) if isinstance(of, Datatype) else sort_from(of))
            for field, of in args
        ]
        self._constructors.append((name_from(name), tuple(fields)))

    def create(self) -> DatatypeSortRef:
        return CreateDatatypes(self)[0]

    def __repr__(self) -> str:
        return f"Datatype({self.name}, {[name for name, _ in self._constructors]})"


def CreateDatatypes(*ds: Datatype | Iterable[Datatype]) -> tuple[DatatypeSortRef, ...]:
    group = flattened(ds)
    if not group or not all(isinstance(each, Datatype) and each._constructors for each in group):
        raise Z3Exception("expected datatypes, each with at least one constructor")
    created = sorts.datatypes([(each.name, tuple(each._constructors)) for each in group])
    return tuple(DatatypeSortRef(check_sort(sort)) for sort in created)


def DatatypeSort(name: str, ctx: Context | None = None) -> SortRef:
    """Stands for a datatype that is being declared, inside the sort of a field."""
    return wrap_sort(sorts.forward(name_from(name)))


def EnumSort(
    name: str, values: Iterable[str], ctx: Context | None = None
) -> tuple[DatatypeSortRef, list[DatatypeRef]]:
    datatype = Datatype(name)
    for value in values:
        datatype.declare(value)
    sort = datatype.create()
    return sort, [wrap(terms.term(variant.constructor)) for variant in sort._node.variants]


def TupleSort(
    name: str, sorts: Iterable[SortRef], ctx: Context | None = None
) -> tuple[DatatypeSortRef, FuncDeclRef, list[FuncDeclRef]]:
    """The sort, its constructor and its projections."""
    datatype, fields = Datatype(name), [(f"project{at}", sort) for at, sort in enumerate(sorts)]
    datatype.declare(name, *fields)
    sort = datatype.create()
    constructor, _, selectors = sort._node.variants[0]
    return sort, FuncDeclRef(constructor), [FuncDeclRef(selector) for selector in selectors]


def DisjointSum(
    name: str, sorts: Iterable[SortRef], ctx: Context | None = None
) -> tuple[DatatypeSortRef, list[tuple[FuncDeclRef, FuncDeclRef]]]:
    """The sort, and an injection and a projection for each summand."""
    datatype = Datatype(name)
    for at, summand in enumerate(sorts):
        datatype.declare(f"inject{at}", (f"project{at}", summand))
    sort = datatype.create()
    return sort, [(sort.constructor(at), sort.accessor(at, 0)) for at in range(sort.num_constructors())]
