"""A model that outlives its check."""

from __future__ import annotations

from collections.abc import Sequence
from threading import Lock
from typing import NamedTuple

from .._native import Z3Exception
from . import sexps, terms
from .reader import Macro
from .session import Session, ground_value, simplified
from .sorts import Op, Role, Sort
from .terms import Term


class Table(NamedTuple):
    """A function: its values at some points, and a term over the parameters for the rest."""

    parameters: Sequence[Term]
    points: list[tuple[Sequence[Term], Term]]
    otherwise: Term


class Valuation:
    def __init__(self, session: Session, lock: Lock) -> None:
        self.session: Session | None = session
        """For as long as it has this model. Only it knows what it chose for `div` by 0 and the like."""
        self._lock = lock
        self.meanings: dict[Op, Macro] = {}
        reader = session.reader()
        for command, name, *rest in sexps.read(session.flush("(get-model)")):
            op = reader.meanings.get(sexps.name_of(name))
            if command == "define-fun" and isinstance(op, Op) and op.role is Role.DECLARED:
                self.meanings[op] = reader.function(*rest) if op.domain else Macro((), reader.term(rest[2]))

    def evaluate(self, term: Term, completes: bool) -> Term:
        """A symbol without a value stays as it is, unless the model is to be completed."""
        if not term.args and term.op in self.meanings:
            return self.meanings[term.op].body
        found = terms.symbols([term], Role.DECLARED, Role.ELEMENT, Role.LOOSE)
        missing = [op for op in found if op not in self.meanings]
        for op in missing:
            if completes and op.role is Role.DECLARED:
                parameters = [terms.term(terms.fresh("x", (), sort)) for sort in op.domain]
                self.meanings[op] = Macro(parameters, ground_value(terms.leaf(Role.DECLARED, "x", op.sort)))
        try:
            if not missing and (value := self._live_value(term)):
                return value
            if all(op in self.meanings or op.role is Role.ELEMENT for op in missing):
                return ground_value(self._instance(term))
        except Z3Exception:
            pass  # A quantifier, say, has no value that the evaluator could give.
        return simplified(self._instance(term))

    def _live_value(self, term: Term) -> Term | None:
        if not self.session or not self._lock.acquire(blocking=False):
            return None
        try:
            return self.session.value(term) if self.session else None
        finally:
            self._lock.release()

    def _instance(self, term: Term) -> Term:
        """With the meanings in the place of the symbols, also inside the recursive functions."""
        functions = [op for op in terms.symbols([term], Role.RECURSIVE) if op.definition]
        copies = {op: Op(op.role, op.name, op.domain, op.sort) for op in functions}

        def image(part: Term) -> Term:
            if part.op in copies:
                return terms.term(copies[part.op], *part.args)
            if part.op not in self.meanings:
                return part
            parameters, body = self.meanings[part.op]
            return (
                terms.substituted(body, dict(zip(parameters, part.args, strict=True))) if parameters else body
            )

        for op, copy in copies.items():
            copy.definition = [terms.rewritten(part, image) for part in op.definition]
        return terms.rewritten(term, image)

    def universes(self) -> dict[Sort, list[Term]]:
        """The values of each declared sort that the model mentions."""
        universes: dict[Sort, list[Term]] = {}
        for op in terms.symbols([meaning.body for meaning in self.meanings.values()], Role.ELEMENT):
            universes.setdefault(op.sort, []).append(terms.term(op))
        return universes

    def table(self, function: Op) -> Table:
        parameters, rest = self.meanings[function]
        points: list[tuple[Sequence[Term], Term]] = []
        while rest.is_a("ite"):
            test, value, otherwise = rest.args
            equations = test.args if test.is_a("and") else (test,)
            if [each.args[0] for each in equations if each.is_a("=")] != list(parameters):
                break
            point = [each.args[1] for each in equations]
            if terms.symbols([*point, value], Role.DECLARED):
                break
            points.append((point, value))
            rest = otherwise
        return Table(parameters, points, rest)
