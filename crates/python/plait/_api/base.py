"""What sorts, functions and expressions have in common."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from .._core.sorts import Op, Sort
from .._core.terms import Term
from .._core.writer import Writer
from .._native import Z3Exception
from .display import listed, show_op, show_sort, show_term

__all__ = ["AstRef", "AstVector", "Context", "eq", "main_ctx"]

if TYPE_CHECKING:
    from typing_extensions import Self


class Context:
    """Terms belong to no context and may be shared by threads, so all contexts are alike."""

    def __init__(self, *options: object, **keywords: object) -> None:
        pass


_MAIN = Context()


def main_ctx() -> Context:
    return _MAIN


class AstRef:
    ctx = _MAIN

    def __init__(self, node: Term | Sort | Op) -> None:
        self._node = node

    def __repr__(self) -> str:
        node = self._node
        if isinstance(node, Term):
            return show_term(node)
        return show_sort(node) if isinstance(node, Sort) else show_op(node)

    def sexpr(self) -> str:
        """In SMT-LIB's syntax."""
        node, writer = self._node, Writer(numbered=False)
        if isinstance(node, Op):
            domain = " ".join(map(writer.sort, node.domain))
            return f"(declare-fun {node.name} ({domain}) {writer.sort(node.sort)})"
        return writer.term(node) if isinstance(node, Term) else writer.sort(node)

    def eq(self, other: AstRef) -> bool:
        """Whether the two have the same structure."""
        if not isinstance(other, AstRef):
            raise Z3Exception(f"expected an expression, a sort or a function, not {other!r}")
        return self._node is other._node

    def __eq__(self, other: object) -> Any:
        return isinstance(other, AstRef) and self._node is other._node

    def get_id(self) -> int:
        return self._node.number if isinstance(self._node, Term) else id(self._node)

    def hash(self) -> int:
        return self.get_id()

    def __hash__(self) -> int:
        return self.get_id()

    def translate(self, target: Context) -> Self:
        return self

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def __reduce__(self) -> str:
        raise Z3Exception("expressions cannot be pickled; pass the text of Solver.to_smt2()")


class AstVector(list[Any]):
    def __init__(self, v: Iterable[AstRef] | None = None, ctx: Context | None = None) -> None:
        super().__init__(v or ())

    def push(self, v: AstRef) -> None:
        self.append(v)

    def __contains__(self, item: object) -> bool:
        return any(AstRef.__eq__(element, item) for element in self)

    def __repr__(self) -> str:
        return listed("[", [repr(element) for element in self], "]")

    def sexpr(self) -> str:
        return "(ast-vector" + "".join(f"\n  {element.sexpr()}" for element in self) + ")"


def eq(a: AstRef, b: AstRef) -> bool:
    return AstRef.eq(a, b)
