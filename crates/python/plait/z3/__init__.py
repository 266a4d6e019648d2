"""A solver for programs that go on building z3's own expressions. z3 holds the terms, and Plait solves."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, NamedTuple

try:
    import z3
except ImportError as error:
    raise ImportError("plait.z3 needs z3's expressions: pip install z3-solver") from error

from .. import Solver as PlaitSolver
from .._api.certificates import Certificate
from .._api.expressions import wrap
from .._api.options import options_from
from .._api.parsing import Path, read_file
from .._api.results import Statistics, sat
from .._core.sorts import Role
from .._core.terms import TRUE, Term
from .._native import Z3Exception
from .inward import Inward
from .outward import Model

if TYPE_CHECKING:
    from typing_extensions import Self

__all__ = ["Solver"]


class _Formula(NamedTuple):
    expr: Any
    term: Term
    lack: str
    """What Plait lacks for it. The term is then `true`, so `unsat` stands and `sat` does not."""


@contextmanager
def _z3_errors() -> Iterator[None]:
    try:
        yield
    except Z3Exception as error:
        raise z3.Z3Exception(str(error)) from None


class Solver:
    """It has the methods of `z3.Solver`, takes z3's expressions, and gives z3's results, models and exceptions."""

    def __init__(self, solver: None = None, ctx: Any = None, logFile: str | None = None) -> None:
        self.ctx = ctx or z3.main_ctx()
        self._solver = PlaitSolver()
        self._solver.set(timeout=z3.get_param("timeout"), random_seed=z3.get_param("smt.random_seed"))
        self.reset()

    def reset(self) -> None:
        self._solver.reset()
        self._inward = Inward(self.ctx)
        self._scopes: list[list[tuple[_Formula, _Formula | None]]] = [[]]
        """Each assertion, with its label."""
        self._assumed: list[_Formula] = []
        self._lack = ""

    def set(self, *args: object, **keys: object) -> None:
        with _z3_errors():
            self._solver.set(**options_from(args, keys))

    def _formulas(self, args: Iterable[Any]) -> list[_Formula]:
        collections = (list, tuple, set, Iterator, z3.AstVector, z3.Goal)
        values = [value for arg in args for value in (arg if isinstance(arg, collections) else [arg])]
        formulas = []
        for expr in map(z3.BoolSort(self.ctx).cast, values):
            try:
                formulas.append(_Formula(expr, self._inward.term(expr), ""))
            except Z3Exception as error:
                formulas.append(_Formula(expr, TRUE, f"(incomplete {error})"))
        return formulas

    def _hold(self, formula: _Formula, label: _Formula | None) -> None:
        if label:
            self._solver.assert_and_track(wrap(formula.term), wrap(label.term))
        else:
            self._solver.add(wrap(formula.term))
        self._scopes[-1].append((formula, label))

    def _held(self) -> list[tuple[_Formula, _Formula | None]]:
        return [each for scope in self._scopes for each in scope]

    def add(self, *args: Any) -> None:
        for formula in self._formulas(args):
            self._hold(formula, None)

    assert_exprs = append = insert = add

    def __iadd__(self, fml: Any) -> Self:
        self.add(fml)
        return self

    def assert_and_track(self, a: Any, p: Any) -> None:
        self._hold(*self._formulas([a, z3.Bool(p, self.ctx) if isinstance(p, str) else p]))

    def from_string(self, s: str) -> None:
        """The script may use the constants and functions of earlier assertions."""
        own = set(re.findall(r"\(\s*de(?:clare|fine)-(?:fun|const)\s+\|?([^\s()|]+)", s))
        earlier = (decl for op, decl in self._inward.z3_decls.items() if op.role is Role.DECLARED)
        known = {decl.name(): decl for decl in earlier if decl.name() not in own}
        self.add(z3.parse_smt2_string(s, decls=known, ctx=self.ctx))

    def from_file(self, filename: Path) -> None:
        with _z3_errors():
            self.from_string(read_file(filename))

    def push(self) -> None:
        self._solver.push()
        self._scopes.append([])

    def pop(self, num: int = 1) -> None:
        with _z3_errors():
            self._solver.pop(num)
        del self._scopes[len(self._scopes) - num :]

    def num_scopes(self) -> int:
        return self._solver.num_scopes()

    def __enter__(self) -> Self:
        self.push()
        return self

    def __exit__(self, *exception: object) -> None:
        self.pop()

    def check(self, *assumptions: Any) -> Any:
        held, assumed = self._held(), self._formulas(assumptions)
        self._assumed, self._lack = assumed + [label for _, label in held if label], ""
        with _z3_errors():
            result = self._solver.check([wrap(formula.term) for formula in assumed])
        if result == sat:
            lacks = (formula.lack for formula in self._assumed + [formula for formula, _ in held])
            self._lack = next(filter(None, lacks), "")
        return z3.unknown if self._lack else z3.CheckSatResult(result.r)

    def interrupt(self) -> None:
        self._solver.interrupt()

    def model(self) -> Any:
        if self._lack:
            raise z3.Z3Exception("model is not available: the last check answered unknown")
        with _z3_errors():
            return Model(self._solver.model()._valuation, self._inward)

    def unsat_core(self) -> Any:
        exprs = {formula.term: formula.expr for formula in self._assumed}
        return self._vector(exprs[each._node] for each in self._solver.unsat_core())

    def certificate(self) -> Certificate:
        with _z3_errors():
            return self._solver.certificate()

    proof = certificate

    def reason_unknown(self) -> str:
        return self._lack or self._solver.reason_unknown()

    def statistics(self) -> Statistics:
        return self._solver.statistics()

    def assertions(self) -> Any:
        return self._vector(
            z3.Implies(label.expr, each.expr) if label else each.expr for each, label in self._held()
        )

    def _vector(self, exprs: Iterable[Any]) -> Any:
        vector = z3.AstVector(ctx=self.ctx)
        for expr in exprs:
            vector.push(expr)
        return vector

    def _printer(self) -> Any:
        """z3 prints a script only from a solver. This one is never checked."""
        printer = z3.SimpleSolver(self.ctx)
        printer.add(self.assertions())
        return printer

    def sexpr(self) -> str:
        return str(self._printer().sexpr())

    def to_smt2(self) -> str:
        return str(self._printer().to_smt2())

    def __repr__(self) -> str:
        return repr(self.assertions())

    def translate(self, target: Any) -> Solver:
        """A copy, with the assertions of all scopes in one."""
        copy = Solver(ctx=target)
        copy._solver._problem.settings = self._solver._problem.settings
        for pair in self._held():
            moved = [
                each.expr if target is self.ctx else each.expr.translate(target) for each in pair if each
            ]
            (copy.assert_and_track if len(moved) == 2 else copy.add)(*moved)
        return copy

    def __copy__(self) -> Solver:
        return self.translate(self.ctx)

    def __deepcopy__(self, memo: object) -> Solver:
        return self.translate(self.ctx)
