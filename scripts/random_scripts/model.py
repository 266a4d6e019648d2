"""A printed model, and the script that is satisfiable just if the model satisfies a query.

What the standard leaves open and the model does not print, such as a selector of another constructor, stays free.
"""

import re
from collections import defaultdict

from .script import Query
from .sexp import MalformedError, Sexp, atoms, parse_list, show

ELEMENT = re.compile(r"(U\d+)!val!(\d+)|@(U\d+)_(\d+)")
PATTERN = re.compile(r":pattern \(\([^()]*\)\)")
BY_ZERO = {"div0": "div", "mod0": "mod"}


class Model:
    def __init__(self, text: str) -> None:
        self.elements: dict[str, set[str]] = defaultdict(set)
        self.definitions: dict[str, list[Sexp]] = {}
        for entry in parse_list(text):
            match self.name_elements(entry):
                case ["define-fun", str() as name, *rest] if len(rest) == 3:
                    self.definitions[name] = rest
                case ["declare-fun" | "declare-const" | "forall" | "define-fun-rec" | "define-funs-rec", *_]:
                    pass
                case _:
                    raise MalformedError(show(entry))

    def name_elements(self, sexp: Sexp) -> Sexp:
        """Spells the elements of declared sorts as constants that both peers let a script declare."""
        match sexp:
            case ["as", str() as name, _] if ELEMENT.fullmatch(name):
                return self.name_elements(name)
            case str() if found := ELEMENT.fullmatch(sexp):
                sort, number = filter(None, found.groups())
                self.elements[sort].add(name := f"{sort}.{number}")
                return name
        return sexp if isinstance(sexp, str) else [self.name_elements(item) for item in sexp]

    def substituted_in(self, query: Query, closed: bool = False) -> str:
        """If `closed`, a declared sort is an enumeration of the model's elements, which cvc5 takes as values."""
        lines = []
        for declaration in query.script.sorts:
            sort = declaration.split()[1]
            names = sorted(self.elements.get(sort, ()))
            if closed and names:
                lines.append(f"(declare-datatype {sort} (({') ('.join(names)})))")
                continue
            lines += [declaration, *(f"(declare-const {name} {sort})" for name in names)]
            if len(names) > 1:
                lines.append(f"(assert (distinct {' '.join(names)}))")

        pending = dict(self.definitions)

        def define(name: str) -> None:
            parts = pending.pop(name)
            for used in atoms(parts[2]):
                if used in pending:
                    define(used)
            lines.append(show(["define-fun", name, *parts]))

        for name, declaration in query.script.symbols.items():
            if name in pending:
                define(name)
            elif name not in self.definitions:
                lines.append(declaration)

        # A function that the model makes the identity would turn a pattern into a variable, which z3 refuses.
        body = PATTERN.sub(":qid unpatterned", query.body())
        for name, operator in BY_ZERO.items():
            if name in pending:
                lines.append(show(["define-fun", f"{name}.model", *pending[name]]))
                total = f"(ite (= b 0) ({name}.model a b) ({operator} a b))"
                lines.append(f"(define-fun {operator}.model ((a Int) (b Int)) Int {total})")
                body = body.replace(f"({operator} ", f"({operator}.model ")
        return "\n".join([*lines, body])
