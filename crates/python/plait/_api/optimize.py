"""Objectives and soft assertions."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from .._core import literals, sexps
from .._core.checker import apply
from .._core.entries import Entry
from .._core.sorts import BOOL, INT
from .._native import Z3Exception
from .arithmetic import Int, Sum
from .base import AstVector
from .booleans import If
from .coercion import cast, exactly, flattened, name_from, term_from
from .expressions import wrap
from .results import CheckSatResult, sat, unknown
from .solver import Assertions

__all__ = ["Optimize", "OptimizeObjective"]


class OptimizeObjective:
    """What the last check found out about one objective. An infinite bound is `oo` or `-1*oo`."""

    def __init__(self, owner: Optimize, position: int, is_max: bool) -> None:
        self._owner, self._position, self._is_max = owner, position, is_max

    def lower(self) -> Any:
        return self._bound(0)

    def upper(self) -> Any:
        return self._bound(1)

    def value(self) -> Any:
        return self.upper() if self._is_max else self.lower()

    def _bound(self, end: int) -> Any:
        problem = self._owner._problem
        optima = problem.session().native.objectives() if problem.answer == "sat" else []
        text = optima[self._position][end] if self._position < len(optima) else ("(* (- 1) oo)", "oo")[end]
        if "oo" in text:
            return Int("oo") if text == "oo" else -1 * Int("oo")
        return wrap(problem.session().reader().term(sexps.read(text)))


class Optimize(Assertions):
    """Objectives count in the order in which they are added, unless the option `priority` is `box`."""

    _doubt = ""

    def minimize(self, arg: object) -> OptimizeObjective:
        return self._aim("minimize", arg)

    def maximize(self, arg: object) -> OptimizeObjective:
        return self._aim("maximize", arg)

    def _aim(self, command: str, arg: object) -> OptimizeObjective:
        term = term_from(arg)
        term = cast(arg, INT) if term.sort is BOOL else term
        if term.sort is not INT and not term.sort.width:
            raise Z3Exception(
                f"an objective must be an integer or a bit-vector, not of sort {term.sort.name}"
            )
        self._problem.entries.append(Entry(command, term))
        return OptimizeObjective(self, len(self._objectives()) - 1, command == "maximize")

    def add_soft(self, arg: object, weight: float | str | Fraction = 1, id: str | int | None = None) -> Any:
        """The formulas with one `id` are one objective: the least total weight of the false ones."""
        group, cost = "" if id is None else literals.quotable(name_from(id)), literals.fraction(weight)
        formulas = [exactly(each, BOOL, "a soft assertion") for each in flattened([arg])]
        self._problem.entries += [Entry("assert-soft", formula, None, cost, group) for formula in formulas]
        handles = [OptimizeObjective(self, self._position(group), False)] * len(formulas) if formulas else []
        return handles if isinstance(arg, list | tuple) else handles[0]

    def _position(self, group: str) -> int:
        return list(self._objectives()).index(group)

    def _objectives(self) -> dict[int | str, list[Entry]]:
        objectives: dict[int | str, list[Entry]] = {}
        for at, entry in enumerate(self._problem.entries):
            if entry.command in ("minimize", "maximize", "assert-soft"):
                objectives.setdefault(entry.group if entry.command == "assert-soft" else at, []).append(entry)
        return objectives

    def objectives(self) -> AstVector:
        """Each as an expression to minimise."""
        return AstVector(_cost(entries) for entries in self._objectives().values())

    def lower(self, obj: OptimizeObjective) -> Any:
        return obj.lower()

    def upper(self, obj: OptimizeObjective) -> Any:
        return obj.upper()

    def check(self, *assumptions: object) -> CheckSatResult:
        """If a model is found but not proven best, the answer is `unknown`, and `model` gives it all the same."""
        self._doubt = ""
        result = super().check(*assumptions)
        if result == sat:
            self._doubt = self._problem.session().native.why_not_best() or ""
        return unknown if self._doubt else result

    def reason_unknown(self) -> str:
        return self._doubt or super().reason_unknown()

    def sexpr(self) -> str:
        return super().sexpr() + "(check-sat)\n"

    def __repr__(self) -> str:
        return self.sexpr()


def _cost(entries: list[Entry]) -> Any:
    command, term, *_ = entries[0]
    if command == "assert-soft":
        weights = [int(each.weight) if each.weight.denominator == 1 else each.weight for each in entries]
        return Sum([If(wrap(each.term), 0, weight) for each, weight in zip(entries, weights, strict=True)])
    return wrap(term if command == "minimize" else apply("bvnot" if term.sort.width else "-", term))
