"""From Plait's models to z3's."""

from typing import Any

import z3

from .._core import literals, terms
from .._core.sorts import BOOL, INT, REAL, STRING, Role
from .._core.terms import Term
from .._core.valuation import Valuation
from .._core.writer import Writer
from .._native import Z3Exception
from .inward import Inward


class Model(z3.ModelRef):  # type: ignore[misc]
    """A model of z3's own class. Plait evaluates what it can, since it chose what `div` by 0 and the like are."""

    def __init__(self, valuation: Valuation, inward: Inward) -> None:
        super().__init__(z3.Z3_mk_model(inward.ctx.ref()), inward.ctx)
        self._valuation, self._inward = valuation, inward
        ref = self.ctx.ref()
        for op, (parameters, body) in valuation.meanings.items():
            if (decl := inward.z3_decls.get(op)) is None:
                continue
            if not parameters:
                value = self._expr(body)
                z3.Z3_add_const_interp(ref, self.model, decl.ast, value.as_ast())
                continue
            _, points, otherwise = valuation.table(op)
            variables = [
                (self._expr(each), z3.Var(at, decl.domain(at))) for at, each in enumerate(parameters)
            ]
            default = z3.substitute(self._expr(otherwise), *variables)
            table = z3.FuncInterp(
                z3.Z3_add_func_interp(ref, self.model, decl.ast, default.as_ast()), self.ctx
            )
            for point, result in points:
                arguments, value = z3.AstVector(ctx=self.ctx), self._expr(result)
                for argument in point:
                    arguments.push(self._expr(argument))
                z3.Z3_func_interp_add_entry(ref, table.f, arguments.vector, value.as_ast())

    def eval(self, t: Any, model_completion: bool = False) -> Any:
        try:
            term = self._inward.term(t)
            if all(op in self._valuation.meanings for op in terms.symbols([term], Role.DECLARED, Role.LOOSE)):
                return self._expr(self._valuation.evaluate(term, completes=False))
        except Z3Exception:
            pass
        return super().eval(t, model_completion)

    evaluate = eval

    def sorts(self) -> list[Any]:
        return [self._inward.z3_sorts[sort] for sort in self._valuation.universes()]

    def num_sorts(self) -> int:
        return len(self.sorts())

    def get_sort(self, idx: int) -> Any:
        return self.sorts()[idx]

    def get_universe(self, s: Any) -> list[Any] | None:
        elements = self._valuation.universes().get(self._inward.sort(s))
        return elements and [self._expr(element) for element in elements]

    def _expr(self, term: Term) -> Any:
        if term.op.role is Role.LITERAL and term.sort is STRING:
            return z3.StringVal(literals.escaped(term.value), self.ctx)
        if term.op.role is Role.LITERAL and term.sort is INT:
            return z3.IntVal(literals.digits(term.value), self.ctx)
        if term.sort is BOOL and term in (terms.TRUE, terms.FALSE):
            return z3.BoolVal(term is terms.TRUE, self.ctx)
        # z3 reads a fraction as a division.
        has_reals = any(part.sort is REAL for part in terms.post_order([term]))
        return z3.simplify(self._parsed(term)) if has_reals else self._parsed(term)

    def _parsed(self, term: Term) -> Any:
        """Any term, by way of its text."""
        writer, inward = Writer(numbered=True), self._inward
        text, sort = writer.term(term), writer.sort(term.sort)
        named = {
            name: inward.z3_sorts[each] for name, each in writer.sorts.items() if each in inward.z3_sorts
        }
        decls = {name: inward.z3_decls[op] for name, op in writer.ops.items() if op in inward.z3_decls}
        script = ""
        # Elements of declared sorts and parameters are new to z3, which gets them without their numbers.
        for name, op in writer.ops.items():
            if name not in decls and op.role in (Role.ELEMENT, Role.DECLARED):
                own, of = f"|{literals.quotable(op.name)}|", writer.sort(op.sort)
                script += f"(declare-const {own} {of}) (define-fun |{name}| () {of} {own})"
        script += f"(declare-fun ?holds ({sort}) Bool) (assert (?holds {text}))"
        return z3.parse_smt2_string(script, named, decls, self.ctx)[0].arg(0)
