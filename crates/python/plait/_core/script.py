"""An SMT-LIB script as entries. Commands that only ask or set something are passed over."""

from collections.abc import Sequence

from .._native import Z3Exception
from . import binders, literals, sexps, sorts, terms
from .checker import apply, check_sort, of_sort
from .entries import Entry
from .reader import Reader, pairs
from .sexps import Sexp, name_of
from .sorts import BOOL, Op, Role, Sort, operator

_PASSED_OVER = ("set-", "get-", "check-sat", "echo", "eval", "simplify")


class ScriptReader(Reader):
    """It keeps the declarations from one script to the next."""

    def entries(self, text: str, tracks_names: bool = False) -> list[Entry]:
        entries: list[Entry] = []
        scopes: list[int] = []
        for command, offset in sexps.read_all(text):
            try:
                match command:
                    case ["exit"]:
                        break
                    case ["reset" | "reset-assertions"]:
                        entries.clear()
                    case ["push" | "pop" as name, *count]:
                        levels = int(literals.fraction(name_of(count[0]))) if count else 1
                        if not 0 <= levels <= (len(scopes) if name == "pop" else len(text)):
                            raise Z3Exception(f"cannot {name} {levels} scopes")
                        for _ in range(levels):
                            if name == "push":
                                scopes.append(len(entries))
                            else:
                                del entries[scopes.pop() :]
                    case ["assert" | "assert-soft" | "minimize" | "maximize" as name, term, *attributes]:
                        entries.append(self._entry(name, term, attributes, tracks_names))
                    case _:
                        self._declare(command)
            except Z3Exception as error:
                raise sexps.error_at(text, offset, error) from None
        return entries

    def _entry(self, command: str, sexp: Sexp, attributes: list[Sexp], tracks_names: bool) -> Entry:
        term = self.term(sexp)
        if command.startswith("assert"):
            term = of_sort(term, BOOL, "an assertion")
        match sexp:
            case ["!", _, ":named", str(name)] if tracks_names and command == "assert":
                label = terms.leaf(Role.DECLARED, name_of(name), BOOL)
                return Entry(command, apply("=>", label, term), label)
        given = dict(zip(map(name_of, attributes[::2]), map(name_of, attributes[1::2]), strict=False))
        return Entry(command, term, None, literals.fraction(given.get(":weight", 1)), given.get(":id", ""))

    def _declare(self, command: Sexp) -> None:
        match command:
            case ["declare-const", name, sort]:
                self._declare(["declare-fun", name, [], sort])
            case ["declare-fun", name, list(parameters), sort]:
                domain = tuple(map(self.sort, parameters))
                self.meanings[name_of(name)] = operator(Role.DECLARED, name_of(name), domain, self.sort(sort))
            case ["define-const", name, sort, body] | ["define-fun", name, [], sort, body]:
                self.meanings[name_of(name)] = self.function([], sort, body).body
            case ["define-fun", name, parameters, sort, body]:
                self.meanings[name_of(name)] = self.function(parameters, sort, body)
            case ["define-fun-rec", name, parameters, sort, body]:
                self._define_recursive([[name, parameters, sort]], [body])
            case ["define-funs-rec", list(headers), list(bodies)] if len(headers) == len(bodies):
                self._define_recursive(headers, bodies)
            case ["declare-sort", name] | ["declare-sort", name, "0"]:
                self.sorts[name_of(name)] = sorts.declared(name_of(name))
            case ["define-sort", name, [], sort]:
                self.sorts[name_of(name)] = self.sort(sort)
            case ["declare-datatype", name, list(constructors)]:
                self._declare_datatypes([[name, *constructors]])
            case ["declare-datatypes", [], list(datatypes)]:
                self._declare_datatypes(datatypes)
            case ["declare-datatypes", [list(), *_] as names, list(bodies)] if len(names) == len(bodies):
                self._declare_datatypes(
                    [[name, *body] for (name, _), body in zip(pairs(names), bodies, strict=True)]
                )
            case ["declare-sort" | "define-sort" | "declare-datatypes", *_]:
                raise Z3Exception("a sort with parameters is not supported from Python")
            case [str(name), *_] if not name.startswith(_PASSED_OVER):
                raise Z3Exception(f"unknown or malformed command `{name}`")
            case str() | [] | [list(), *_]:
                raise Z3Exception("expected a command in parentheses")

    def _define_recursive(self, headers: Sequence[Sexp], bodies: Sequence[Sexp]) -> None:
        if not all(isinstance(header, list) and len(header) == 3 for header in headers):
            raise Z3Exception("expected (name ((name sort) ...) sort)")
        functions = [
            Op(
                Role.RECURSIVE,
                name_of(name),
                tuple(self.sort(of) for _, of in pairs(parameters)),
                self.sort(sort),
            )
            for name, parameters, sort in headers
        ]
        self.meanings.update((function.name, function) for function in functions)
        for function, (_, parameters, sort), body in zip(functions, headers, bodies, strict=True):
            binders.define(function, *self.function(parameters, sort, body))

    def _declare_datatypes(self, datatypes: Sequence[Sexp]) -> None:
        """Each is `(name constructor ...)`."""
        if not all(isinstance(each, list) and len(each) > 1 and all(each) for each in datatypes):
            raise Z3Exception("expected a name and constructors for each datatype")
        if any(each[1] == "par" for each in datatypes):
            raise Z3Exception("a sort with parameters is not supported from Python")
        self.sorts.update((name_of(each[0]), sorts.forward(name_of(each[0]))) for each in datatypes)

        def variant(sexp: Sexp) -> tuple[str, sorts.Fields]:
            name, *fields = sexp if isinstance(sexp, list) else [sexp]
            return name_of(name), tuple((field, self.sort(of)) for field, of in pairs(fields))

        for sort in sorts.datatypes(
            [(name_of(name), tuple(map(variant, rest))) for name, *rest in datatypes]
        ):
            self.add_sort(sort.name, check_sort(sort))

    def add_sort(self, name: str, sort: Sort) -> None:
        self.sorts[name] = sort
        for constructor, _, selectors in sort.variants:
            self.meanings.update((op.name, op) for op in (constructor, *selectors))
