"""Solvers."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from .._core import terms
from .._core.checker import apply
from .._core.entries import PUSH, Entry, script
from .._core.problem import Problem
from .._core.script import ScriptReader
from .._core.sorts import BOOL, Role
from .base import AstVector, Context, main_ctx
from .booleans import Bool, Not, Or
from .certificates import Certificate
from .coercion import exactly, flattened, whole_from
from .expressions import BoolRef, wrap
from .models import ModelRef
from .options import default_settings, options_from, with_options
from .parsing import Path, read_file, text_from
from .results import RESULTS, CheckSatResult, Statistics, sat, unknown, unsat

__all__ = ["SimpleSolver", "Solver", "SolverFor", "prove", "solve", "solve_using"]

if TYPE_CHECKING:
    from typing_extensions import Self


class Assertions:
    """What `Solver` and `Optimize` share."""

    def __init__(self, ctx: Context | None = None) -> None:
        self.ctx = ctx or main_ctx()
        self._problem = Problem(default_settings())
        self._reader = ScriptReader({}, {})

    def set(self, *args: object, **keys: object) -> None:
        """Takes `timeout` in milliseconds, `rlimit`, `threads`, `random_seed`, `priority`, `shortest` and `certify`."""
        self._problem.settings = with_options(self._problem.settings, options_from(args, keys))

    def add(self, *args: object) -> None:
        self._problem.entries += [
            Entry("assert", exactly(each, BOOL, "an assertion")) for each in flattened(args)
        ]

    assert_exprs = append = insert = add

    def __iadd__(self, fml: object) -> Self:
        self.add(fml)
        return self

    def assert_and_track(self, a: object, p: BoolRef | str) -> None:
        """Adds `a`, which a core will call `p`."""
        label = exactly(Bool(p) if isinstance(p, str) else p, BOOL, "a label")
        self._problem.entries.append(
            Entry("assert", apply("=>", label, exactly(a, BOOL, "an assertion")), label)
        )

    def from_string(self, s: str | bytes) -> None:
        """Adds the assertions of an SMT-LIB script, which may use the names in earlier ones."""
        held = [entry.term for entry in self._problem.entries]
        for op in terms.symbols(held, Role.DECLARED, Role.RECURSIVE):
            self._reader.meanings.setdefault(op.name, op)
        self._problem.entries += self._reader.entries(text_from(s), tracks_names=True)

    def from_file(self, filename: Path) -> None:
        self.from_string(read_file(filename))

    def push(self) -> None:
        self._problem.push()

    def pop(self, num: int = 1) -> None:
        self._problem.pop(whole_from(num))

    def num_scopes(self) -> int:
        return len(self._problem.scopes)

    def __enter__(self) -> Self:
        self.push()
        return self

    def __exit__(self, *exception: object) -> None:
        self.pop()

    def reset(self) -> None:
        """Removes the assertions and the scopes, and keeps the options."""
        self._problem, self._reader = Problem(self._problem.settings), ScriptReader({}, {})

    def check(self, *assumptions: object) -> CheckSatResult:
        """Other threads run meanwhile, and Ctrl-C raises `KeyboardInterrupt`."""
        return RESULTS[
            self._problem.check([exactly(each, BOOL, "an assumption") for each in flattened(assumptions)])
        ]

    def interrupt(self) -> None:
        """From another thread: makes the running check answer `unknown`."""
        self._problem.interrupt()

    def model(self) -> ModelRef:
        return ModelRef(self._problem.model())

    def unsat_core(self) -> AstVector:
        """Some of the assumptions and labels, which are unsatisfiable with the other assertions."""
        return AstVector(map(wrap, self._problem.core()))

    def certificate(self) -> Certificate:
        """After `unsat`: a proof, or an exception that names what was missing. It has the limits of a check."""
        return Certificate(*self._problem.certificate())

    proof = certificate

    def reason_unknown(self) -> str:
        return self._problem.reason

    def statistics(self) -> Statistics:
        problem = self._problem
        return (
            Statistics(*problem.session().native.statistics()) if problem.answer else Statistics("none", 0, 0)
        )

    def assertions(self) -> AstVector:
        return AstVector(wrap(entry.term) for entry in self._problem.entries if entry.command == "assert")

    def sexpr(self) -> str:
        return script(self._problem.entries)

    def translate(self, target: Context | None) -> Self:
        """A copy, with the assertions of all scopes in one."""
        copy = type(self)(ctx=target)
        copy._problem.settings = replace(self._problem.settings)
        copy._problem.entries = [entry for entry in self._problem.entries if entry is not PUSH]
        return copy

    def __copy__(self) -> Self:
        return self.translate(self.ctx)

    def __deepcopy__(self, memo: object) -> Self:
        return self.translate(self.ctx)


class Solver(Assertions):
    def __init__(self, solver: None = None, ctx: Context | None = None, logFile: str | None = None) -> None:
        super().__init__(ctx)

    def __repr__(self) -> str:
        return repr(self.assertions())

    def to_smt2(self) -> str:
        labels = [Entry("assert", entry.label) for entry in self._problem.entries if entry.label]
        return f"(set-info :status unknown)\n{script(self._problem.entries + labels)}(check-sat)\n"

    def solutions(self, t: Any) -> Iterator[Any]:
        """Each value that an expression, or a list of them, has in some model. It ends at `unsat` or `unknown`."""
        search, parts = self.translate(self.ctx), flattened([t])
        while search.check() == sat:
            values = [search.model().eval(part, model_completion=True) for part in parts]
            yield values if isinstance(t, list | tuple) else values[0]
            search.add(Or([part != value for part, value in zip(parts, values, strict=True)]))


def SimpleSolver(ctx: Context | None = None, logFile: str | None = None) -> Solver:
    return Solver(ctx=ctx)


def SolverFor(logic: str, ctx: Context | None = None, logFile: str | None = None) -> Solver:
    return Solver(ctx=ctx)


def solve_using(s: Solver, *args: object, show: bool = False, **keywords: object) -> None:
    """Prints a model of the formulas."""
    _report(s, args, show, keywords, {unsat: "no solution", unknown: "failed to solve"})


def solve(*args: object, show: bool = False, **keywords: object) -> None:
    """Prints a model of the formulas."""
    solve_using(Solver(), *args, show=show, **keywords)


def prove(claim: object, show: bool = False, **keywords: object) -> None:
    """Prints `proved`, or a counterexample."""
    _report(
        Solver(),
        (Not(claim),),
        show,
        keywords,
        {unsat: "proved", unknown: "failed to prove", sat: "counterexample"},
    )


def _report(
    solver: Solver,
    formulas: tuple[object, ...],
    show: bool,
    options: dict[str, object],
    words: dict[CheckSatResult, str],
) -> None:
    solver.set(**options)
    solver.add(*formulas)
    if show:
        print(solver)
    result = solver.check()
    if result in words:
        print(words[result])
    if result == sat:
        print(solver.model())
