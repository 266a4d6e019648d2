"""From z3's expressions to Plait's terms.

The walk uses z3's C functions, which are several times as fast as its Python objects.
"""

from collections.abc import Callable
from typing import Any

import z3

from .._core import binders, sexps, terms
from .._core.checker import apply, call, of_sort
from .._core.reader import Reader
from .._core.script import ScriptReader
from .._core.sorts import Op, Role, Sort, operator
from .._core.terms import Term
from .._native import Z3Exception
from .signature import Signature

Builder = Callable[[list[Term]], Term]


class Inward(Signature):
    """It raises Plait's `Z3Exception` for what Plait lacks."""

    def __init__(self, ctx: Any) -> None:
        super().__init__()
        self.ctx = ctx
        self._builders: dict[int, Builder] = {}
        self._terms: dict[int, Term] = {}
        self._held: list[Any] = []
        """z3 gives the id of an expression that it has freed to another."""

    def term(self, expr: Any) -> Term:
        if expr.ctx is not self.ctx:
            raise z3.Z3Exception("the expression belongs to another context than the solver")
        ref, known = self.ctx.ref(), self._terms
        if expr.get_id() not in known:
            self._held.append(expr)
        pending: list[tuple[Any, int, list[int] | None]] = [(expr.as_ast(), expr.get_id(), None)]
        while pending:
            ast, number, part_numbers = pending.pop()
            if part_numbers is not None:
                known[number] = self._built(ast, [known[part] for part in part_numbers])
            elif number not in known:
                parts = [(part, z3.Z3_get_ast_id(ref, part), None) for part in self._parts(ast)]
                pending += [(ast, number, [part[1] for part in parts]), *reversed(parts)]
        return known[expr.get_id()]

    def _parts(self, ast: Any) -> list[Any]:
        ref = self.ctx.ref()
        kind = z3.Z3_get_ast_kind(ref, ast)
        if kind == z3.Z3_APP_AST:
            return [z3.Z3_get_app_arg(ref, ast, at) for at in range(z3.Z3_get_app_num_args(ref, ast))]
        if kind != z3.Z3_QUANTIFIER_AST:
            return []
        quantifier = z3.QuantifierRef(ast, self.ctx)
        patterns = [quantifier.pattern(at) for at in range(quantifier.num_patterns())]
        return [part.as_ast() for part in (quantifier.body(), *patterns)]

    def _built(self, ast: Any, args: list[Term]) -> Term:
        ref = self.ctx.ref()
        kind = z3.Z3_get_ast_kind(ref, ast)
        if kind == z3.Z3_QUANTIFIER_AST:
            return self._quantified(z3.QuantifierRef(ast, self.ctx), args)
        if kind == z3.Z3_VAR_AST:
            return binders.loose(z3.Z3_get_index_value(ref, ast), self.sort(z3.ExprRef(ast, self.ctx).sort()))
        if kind == z3.Z3_NUMERAL_AST or (not args and z3.Z3_is_string(ref, ast)):
            return Reader({}, {}).term(sexps.read(z3.Z3_ast_to_string(ref, ast)))
        decl = z3.Z3_get_app_decl(ref, ast)
        number = z3.Z3_get_func_decl_id(ref, decl)
        if number not in self._builders:
            self._builders[number] = self._builder(z3.FuncDeclRef(decl, self.ctx))
        return self._builders[number](args)

    def _quantified(self, quantifier: Any, parts: list[Term]) -> Term:
        if quantifier.is_lambda():
            raise Z3Exception("lambda terms")
        constants = [
            terms.term(Op(Role.DECLARED, quantifier.var_name(at), (), self.sort(quantifier.var_sort(at))))
            for at in range(quantifier.num_vars())
        ]
        body, *patterns = (binders.instantiated(part, constants[::-1], len(constants)) for part in parts)
        return binders.quantified("forall" if quantifier.is_forall() else "exists", constants, body, patterns)

    def _builder(self, decl: Any) -> Builder:
        name, result = decl.name(), self.sort(decl.range())
        if name == "pattern" and decl.kind() != z3.Z3_OP_UNINTERPRETED:
            return binders.pattern
        if op := self._symbol(decl, result):
            return lambda args: call(op, args)
        name = "ite" if name == "if" else name
        sort = result if name in ("const", "seq.empty") else None
        indices = tuple(
            int(index) for index in decl.params() if isinstance(index, int | str) and _is_whole(index)
        )
        if name == "Char":
            return lambda _: terms.character(indices[0])
        if name == "distinct":
            return lambda args: apply(name, *args) if len(args) > 1 else terms.TRUE
        return lambda args: of_sort(apply(name, *args, indices=indices, sort=sort), result, f"`{name}`")

    def _symbol(self, decl: Any, result: Sort) -> Op | None:
        """For all but the built-in operators."""
        kind, name = decl.kind(), decl.name()
        domain = tuple(self.sort(decl.domain(at)) for at in range(decl.arity()))
        if kind == z3.Z3_OP_UNINTERPRETED:
            op = operator(Role.DECLARED, name, domain, result)
            # A constant that z3 knows by a number may have the name of another.
            op = Op(Role.DECLARED, name, domain, result) if op in self.z3_decls else op
            self.z3_decls[op] = decl
            return op
        if kind == z3.Z3_OP_DT_IS:
            return next(
                each.tester for each in domain[0].variants if each.tester.name == decl.params()[0].name()
            )
        if kind in (z3.Z3_OP_DT_CONSTRUCTOR, z3.Z3_OP_DT_ACCESSOR, z3.Z3_OP_DT_RECOGNISER):
            return next(op for op, known in self.z3_decls.items() if known.eq(decl))
        return self._recursive(decl) if kind == getattr(z3, "Z3_OP_RECURSIVE", None) else None

    def _recursive(self, decl: Any) -> Op:
        """z3 shows a definition only in the text of a solver."""
        printer, reader = z3.SimpleSolver(self.ctx), ScriptReader({}, {})
        application = decl(*(z3.FreshConst(decl.domain(at)) for at in range(decl.arity())))
        printer.add(z3.Distinct(application, z3.FreshConst(decl.range())))
        reader.entries(printer.sexpr())
        op = reader.meanings.get(decl.name())
        if not isinstance(op, Op) or not op.definition:
            raise Z3Exception(f"the recursive function {decl.name()}")
        return op


def _is_whole(index: int | str) -> bool:
    return str(index).lstrip("-").isdecimal()
