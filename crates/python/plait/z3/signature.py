"""From z3's sorts to Plait's, and which sort and symbol of z3 each of Plait's stands for."""

from collections.abc import Callable
from typing import Any

import z3

from .._core import sexps, sorts
from .._core.sorts import Op, Sort
from .._native import Z3Exception


class Signature:
    def __init__(self) -> None:
        self.z3_sorts: dict[Sort, Any] = {}
        self.z3_decls: dict[Op, Any] = {}
        self._sorts: dict[int, tuple[Sort, Any]] = {}
        """By z3's id, which is valid while z3's sort is held."""

    def sort(self, z3_sort: Any) -> Sort:
        if z3_sort.get_id() not in self._sorts:
            if z3_sort.kind() == z3.Z3_DATATYPE_SORT:
                self._add_datatypes([each for each in _below(z3_sort) if _leads_back(each, z3_sort)])
            else:
                self._add(z3_sort, self._structured(z3_sort, self.sort))
        return self._sorts[z3_sort.get_id()][0]

    def _add(self, z3_sort: Any, sort: Sort) -> None:
        self._sorts[z3_sort.get_id()], self.z3_sorts[sort] = (sort, z3_sort), z3_sort

    def _structured(self, z3_sort: Any, inner: Callable[[Any], Sort]) -> Sort:
        if z3_sort.kind() == z3.Z3_UNINTERPRETED_SORT:
            return sorts.declared(str(z3_sort.name()))
        parts = [inner(part) for part in _parts_of(z3_sort)]
        if z3_sort.kind() == z3.Z3_ARRAY_SORT:
            if not z3.ArraySort(*_parts_of(z3_sort)).eq(z3_sort):
                raise Z3Exception("an array with several indices")
            return sorts.array(*parts)
        return sorts.sequence(*parts) if parts else sexps.sort_of(sexps.read(z3_sort.sexpr()), {})

    def _add_datatypes(self, group: list[Any]) -> None:
        def field_sort(of: Any) -> Sort:
            if any(of.eq(member) for member in group):
                return sorts.forward(str(of.name()))
            return self.sort(of) if of.kind() == z3.Z3_DATATYPE_SORT else self._structured(of, field_sort)

        def variants(of: Any) -> tuple[tuple[str, sorts.Fields], ...]:
            return tuple(
                (constructor.name(), tuple((field.name(), field_sort(field.range())) for field in fields))
                for constructor, _, *fields in _members(of)
            )

        created = sorts.datatypes([(str(member.name()), variants(member)) for member in group])
        for member, sort in zip(group, created, strict=True):
            self._add(member, sort)
            for (constructor, tester, selectors), decls in zip(sort.variants, _members(member), strict=True):
                self.z3_decls.update(zip((constructor, tester, *selectors), decls, strict=True))


def _members(datatype: Any) -> list[list[Any]]:
    """Each constructor, with its tester and its selectors."""
    constructors = [datatype.constructor(at) for at in range(datatype.num_constructors())]
    return [
        [each, datatype.recognizer(at), *(datatype.accessor(at, field) for field in range(each.arity()))]
        for at, each in enumerate(constructors)
    ]


def _parts_of(sort: Any) -> list[Any]:
    if sort.kind() == z3.Z3_ARRAY_SORT:
        return [sort.domain(), sort.range()]
    if sort.kind() == z3.Z3_DATATYPE_SORT:
        return [field.range() for _, _, *fields in _members(sort) for field in fields]
    return [sort.basis()] if sort.kind() == z3.Z3_SEQ_SORT and not sort.is_string() else []


def _below(sort: Any) -> list[Any]:
    """The sort, and all that it is made of."""
    found = [sort]
    for whole in found:
        for part in _parts_of(whole):
            if not any(part.eq(known) for known in found):
                found.append(part)
    return found


def _leads_back(sort: Any, datatype: Any) -> bool:
    return sort.kind() == z3.Z3_DATATYPE_SORT and any(datatype.eq(part) for part in _below(sort))
