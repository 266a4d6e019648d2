"""Models."""

from collections.abc import Iterator
from typing import Any

from .._core import binders
from .._core.terms import Term
from .._core.valuation import Table, Valuation
from .._core.writer import Writer
from .._native import Z3Exception
from .base import AstVector, main_ctx
from .coercion import sort_from, term_from
from .display import listed, show_term
from .expressions import ExprRef, FuncDeclRef, SortRef, item, wrap, wrap_sort

__all__ = ["FuncEntry", "FuncInterp", "ModelRef"]


class FuncEntry:
    def __init__(self, point: list[Term], value: Term) -> None:
        self._point, self._value = point, value

    def num_args(self) -> int:
        return len(self._point)

    def arg_value(self, idx: int) -> Any:
        return wrap(item(self._point, idx))

    def value(self) -> Any:
        return wrap(self._value)

    def as_list(self) -> list[Any]:
        return [wrap(part) for part in (*self._point, self._value)]

    def __repr__(self) -> str:
        return repr(self.as_list())


class FuncInterp:
    def __init__(self, table: Table) -> None:
        self._table = table

    def arity(self) -> int:
        return len(self._table.parameters)

    def num_entries(self) -> int:
        return len(self._table.points)

    def entry(self, idx: int) -> FuncEntry:
        point, value = item(self._table.points, idx)
        return FuncEntry(list(point), value)

    def else_value(self) -> Any:
        """In it, `Var(i)` is argument `i`."""
        return wrap(binders.opened(self._table.otherwise, self._table.parameters[::-1]))

    def as_list(self) -> list[Any]:
        return [self.entry(at).as_list() for at in range(self.num_entries())] + [self.else_value()]

    def __repr__(self) -> str:
        rows = []
        for point, value in self._table.points:
            arguments = ", ".join(map(show_term, point))
            rows.append(f"{arguments if len(point) == 1 else f'({arguments})'} -> {show_term(value)}")
        return listed("[", [*rows, f"else -> {self.else_value()}"], "]")


class ModelRef:
    """It has a value for each constant and function in the assertions, and keeps them whatever the solver does next."""

    ctx = main_ctx()

    def __init__(self, valuation: Valuation) -> None:
        self._valuation = valuation

    def eval(self, t: object, model_completion: bool = False) -> Any:
        """With `model_completion`, a symbol that has no value gets one, and keeps it."""
        return wrap(self._valuation.evaluate(term_from(t), model_completion))

    evaluate = eval

    def decls(self) -> list[FuncDeclRef]:
        return [FuncDeclRef(op) for op in self._valuation.meanings]

    def __len__(self) -> int:
        return len(self._valuation.meanings)

    def __iter__(self) -> Iterator[FuncDeclRef]:
        return iter(self.decls())

    def __getitem__(self, idx: int | ExprRef | FuncDeclRef | SortRef) -> Any:
        """The value of a constant or a function, or `None`. A number gives a declaration, and a sort its values."""
        if isinstance(idx, int):
            return self.decls()[idx]
        return self.get_universe(idx) if isinstance(idx, SortRef) else self.get_interp(idx)

    def get_interp(self, decl: ExprRef | FuncDeclRef) -> Any:
        if isinstance(decl, ExprRef) and not decl._node.args:
            op = decl._node.op
        elif isinstance(decl, FuncDeclRef):
            op = decl._node
        else:
            raise Z3Exception(f"expected a constant or a function, not {decl!r}; `eval` takes any expression")
        if op not in self._valuation.meanings:
            return None
        return FuncInterp(self._valuation.table(op)) if op.domain else wrap(self._valuation.meanings[op].body)

    def sorts(self) -> list[SortRef]:
        return [wrap_sort(sort) for sort in self._valuation.universes()]

    def num_sorts(self) -> int:
        return len(self.sorts())

    def get_sort(self, idx: int) -> SortRef:
        return item(self.sorts(), idx)

    def get_universe(self, s: SortRef) -> AstVector | None:
        """The values of a declared sort that the model mentions."""
        return AstVector(map(wrap, self._valuation.universes().get(sort_from(s), ()))) or None

    def __repr__(self) -> str:
        return listed("[", [f"{decl} = {self[decl]}" for decl in self], "]")

    def sexpr(self) -> str:
        writer, definitions = Writer(numbered=False), []
        for op, (parameters, body) in self._valuation.meanings.items():
            header = f"{writer.head(op)} {writer.parameters(parameters)} {writer.sort(op.sort)}"
            definitions.append(f"(define-fun {header}\n  {writer.term(body)})")
        return "\n".join(definitions)
