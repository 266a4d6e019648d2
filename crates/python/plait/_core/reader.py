"""S-expressions as terms."""

from collections.abc import Generator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from .._native import Z3Exception
from . import binders, literals, sorts, terms
from .checker import apply, call, of_sort
from .sexps import Sexp, name_of, sort_of
from .sorts import INT, REAL, Op, Role, Sort, Variant
from .terms import Term

Steps = Generator[Sexp, Term, Term]
"""Yields each part, and is sent its term, so that nothing recurses."""


class Macro(NamedTuple):
    parameters: Sequence[Term]
    body: Term


Meaning = Op | Term | Macro


class Reader:
    def __init__(self, named_sorts: Mapping[str, Sort], meanings: Mapping[str, Meaning]) -> None:
        self.sorts = dict(named_sorts)
        self.meanings = dict(meanings)

    def sort(self, sexp: Sexp) -> Sort:
        return sort_of(sexp, self.sorts)

    def term(self, sexp: Sexp) -> Term:
        return self._atom(sexp) if isinstance(sexp, str) else self._run(self._compound(sexp))

    def function(self, parameters: Sexp, result: Sexp, body: Sexp) -> Macro:
        """Its parameters are constants that occur nowhere else."""
        variables = self._variables(parameters)
        term = self._run(self._within(variables, body))
        return Macro(list(variables.values()), of_sort(term, self.sort(result), "the body"))

    def _run(self, steps: Steps) -> Term:
        stack = [steps]
        finished: Term | None = None
        try:
            while stack:
                try:
                    part = stack[-1].send(finished) if finished else next(stack[-1])
                except StopIteration as end:
                    stack.pop()
                    finished = end.value
                    continue
                finished = self._atom(part) if isinstance(part, str) else None
                if not finished:
                    stack.append(self._compound(part))
        finally:
            # After an error, this takes the local names out of scope.
            while stack:
                stack.pop().close()
        assert finished
        return finished

    def _atom(self, token: str) -> Term:
        return literals.read(token) or self._applied(token, [])

    def _compound(self, sexp: Sexp) -> Steps:
        match sexp:
            case ["let", list(bindings), body]:
                values = {}
                for name, value in pairs(bindings):
                    values[name] = yield value
                return (yield from self._within(values, body))
            case ["forall" | "exists" as binder, declarations, body]:
                variables, patterns = self._variables(declarations), []
                attributes = body[2:] if body[:1] == ["!"] else []
                for keyword, parts in pairwise(attributes):
                    if keyword == ":pattern":
                        hint = []
                        for part in parts:
                            hint.append((yield from self._within(variables, part)))
                        patterns.append(binders.pattern(hint))
                formula = yield from self._within(variables, body)
                return binders.quantified(binder, list(variables.values()), formula, patterns)
            case ["!", inner, *attributes]:
                term = yield inner
                if ":named" in attributes[:-1]:
                    self.meanings[name_of(attributes[attributes.index(":named") + 1])] = term
                return term
            case ["match", subject, [_, *_] as cases]:
                return (yield from self._match((yield subject), cases))
            case ["_" | "as", *_]:
                return self._applied(sexp, [])
            case [head, *parts]:
                args = []
                for part in parts:
                    args.append((yield part))
                return self._applied(head, args)
        raise Z3Exception("expected a term, found ()")

    def _within(self, local: Mapping[str, Term], body: Sexp) -> Steps:
        hidden = {name: self.meanings[name] for name in local if name in self.meanings}
        self.meanings.update(local)
        try:
            return (yield body)
        finally:
            for name in local:
                self.meanings.pop(name, None)
            self.meanings.update(hidden)

    def _variables(self, declarations: Sexp) -> dict[str, Term]:
        variables = {}
        for name, of in pairs(declarations):
            # In a reply, a variable gets back the name that it had before the writer numbered it.
            known = self.meanings.get(name)
            own = known.name if isinstance(known, Op) and known.role is Role.BOUND else name
            variables[name] = terms.term(Op(Role.DECLARED, own, (), self.sort(of)))
        return variables

    def _match(self, subject: Term, cases: Sexp) -> Steps:
        whole = None
        for case in reversed(cases):
            if not isinstance(case, list) or len(case) != 2 or not case[0]:
                raise Z3Exception("expected (pattern term)")
            head, *names = map(name_of, case[0] if isinstance(case[0], list) else case[:1])
            if not names and all(variant.constructor.name != head for variant in subject.sort.variants):
                whole = yield from self._within({head: subject}, case[1])
                continue
            _, tester, selectors = self._variant(head)
            if len(names) != len(selectors):
                raise Z3Exception(f"`{head}` has {len(selectors)} fields")
            fields = {
                name: call(selector, [subject]) for name, selector in zip(names, selectors, strict=True)
            }
            body = yield from self._within(fields, case[1])
            whole = apply("ite", call(tester, [subject]), body, whole) if whole else body
        assert whole
        return whole

    def _variant(self, name: str) -> Variant:
        op = self.meanings.get(name)
        if not isinstance(op, Op) or op.role is not Role.CONSTRUCTOR:
            raise Z3Exception(f"unknown constructor `{name}`")
        return next(variant for variant in op.sort.variants if variant.constructor is op)

    def _applied(self, head: Sexp, args: list[Term]) -> Term:
        match head:
            case str():
                return self._named(name_of(head), args)
            case ["_", "is", [str(name), *_] | str(name)]:
                return call(self._variant(name_of(name)).tester, args)
            case ["_", str(name), "0"] if name_of(name) in self.meanings:
                return self._named(name_of(name), args)  # Z3 writes a recursive function so.
            case ["_", str(name), *tokens] if tokens and all(isinstance(token, str) for token in tokens):
                indices = [literals.read(token) for token in tokens]
                values = [index.value for index in indices if index and isinstance(index.value, int)]
                if len(values) == len(indices):
                    return _indexed(name, values, args)
            case ["as", str(name), sort]:
                if name_of(name) in self.meanings:
                    return of_sort(self._named(name_of(name), args), self.sort(sort), f"`{name}`")
                return apply(name, *args, sort=self.sort(sort))
        raise Z3Exception("expected the name of a function, with numerals as its indices")

    def _named(self, name: str, args: list[Term]) -> Term:
        meaning = self.meanings.get(name)
        if isinstance(meaning, Term) and not args:
            return meaning
        if isinstance(meaning, Op) and (meaning.domain or not args):
            return call(meaning, args)
        if isinstance(meaning, Macro):
            signature = Op(Role.DECLARED, name, tuple(each.sort for each in meaning.parameters), INT)
            values = call(signature, args).args
            return terms.substituted(meaning.body, dict(zip(meaning.parameters, values, strict=True)))
        if name.startswith("is-") and name[3:] in self.meanings:
            return call(self._variant(name[3:]).tester, args)
        if (sort_name := name.rpartition("!val!")[0]) in self.sorts:
            return terms.leaf(Role.ELEMENT, name, self.sorts[sort_name])
        if name in ("and", "or") and not args:
            return terms.TRUE if name == "and" else terms.FALSE
        return _number(name, args) or apply(literals.symbol(literals.quotable(name)), *args)


def pairs(sexp: Sexp) -> list[tuple[str, Sexp]]:
    """Those of `((name value) ...)`."""
    if not isinstance(sexp, list) or not all(isinstance(pair, list) and len(pair) == 2 for pair in sexp):
        raise Z3Exception("expected a list of pairs, each with a name first")
    return [(name_of(name), value) for name, value in sexp]


def _indexed(name: str, indices: list[int], args: list[Term]) -> Term:
    if name == "Char" and not args:
        return terms.character(indices[0])
    if name.startswith("bv") and name[2:].isdecimal() and not args:
        return terms.bits(int(literals.fraction(name[2:])), sorts.bit_vector(indices[0]))
    return apply(literals.symbol(literals.quotable(name)), *args, indices=tuple(indices))


def _number(name: str, args: list[Term]) -> Term | None:
    """A negative number or a fraction, for which SMT-LIB has no literal."""
    if name not in ("-", "/") or not all(
        arg.op.role is Role.LITERAL and arg.sort in (INT, REAL) for arg in args
    ):
        return None
    if name == "-" and len(args) == 1:
        return terms.real(-args[0].value) if args[0].sort is REAL else terms.integer(-args[0].value)
    if name == "/" and len(args) == 2 and args[1].value:
        return terms.real(literals.fraction(args[0].value) / args[1].value)
    return None
