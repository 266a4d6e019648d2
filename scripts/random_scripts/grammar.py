"""The typed grammar of one script. Features add sorts and productions to it, and terms are drawn from it.

A script has few variables and constants, and repeats its own subterms, so that its assertions bear on each other.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from random import Random

from .script import BOOL, BOTH, INT, REGEX, STRING, Term

Production = Callable[[int], Term]
"""Makes a term whose arguments have at most the given depth."""


class Grammar:
    def __init__(self, seed: int, dialect: str, random: Random) -> None:
        self.seed = seed
        self.dialect = dialect
        self.random = random
        self.sorts: list[str] = []
        self.sort_declarations: list[str] = []
        self.symbols: dict[str, str] = {}
        self.definitions: list[str] = []
        self.variables: dict[str, list[Term]] = defaultdict(list)
        self.values: dict[str, list[str]] = defaultdict(list)
        self.productions: dict[str, list[Production]] = defaultdict(list)
        self.added: list[Production] = []
        """The productions of the feature that is being added."""
        self.earlier: dict[str, list[Term]] = defaultdict(list)
        self.bound: list[Term] = []
        self.names = 0

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def speaks(self, dialect: str) -> bool:
        return dialect in (BOTH, self.dialect)

    def fresh(self, stem: str) -> str:
        self.names += 1
        return f"{stem}{self.names}"

    def unique(self, stem: str) -> str:
        """A name that no other script has, since z3 remembers datatypes across a reset."""
        return f"{self.fresh(stem)}_{self.seed}"

    def declare(self, stem: str, parameters: list[str], sort: str) -> str:
        name = self.fresh(stem)
        self.symbols[name] = f"(declare-fun {name} ({' '.join(parameters)}) {sort})"
        return name

    def add_sort(self, sort: str, stem: str, values: list[str]) -> None:
        if sort not in self.sorts:
            self.sorts.append(sort)
            self.variables[sort] = [Term(sort, self.declare(stem, [], sort)) for _ in range(2)]
            self.values[sort] = values
            self.add(sort, lambda depth: self.apply(sort, "(ite {} {} {})", (BOOL, sort, sort), depth))

    def some_sort(self) -> str:
        """A sort to build another from. The latest is favoured, so that sorts nest."""
        return self.random.choice([*self.sorts, *self.sorts[3:], self.sorts[-1], STRING, STRING, INT])

    def add(self, sort: str, production: Production) -> None:
        self.productions[sort].append(production)
        self.added.append(production)

    def form(self, form: str, parameters: list[str], sort: str, dialect: str = BOTH) -> None:
        if self.speaks(dialect):
            self.add(sort, lambda depth: self.apply(sort, form, tuple(parameters), depth))

    def operator(self, name: str, parameters: list[str], sort: str, dialect: str = BOTH) -> None:
        self.form(f"({name}{' {}' * len(parameters)})", parameters, sort, dialect)

    def operators(self, names: str, parameters: list[str], sort: str, dialect: str = BOTH) -> None:
        for name in names.split():
            self.operator(name, parameters, sort, dialect)

    def apply(self, sort: str, form: str, parameters: tuple[str, ...], depth: int) -> Term:
        """Mostly with arguments that differ and are not all constant, which no rewrite settles at once."""
        for _ in range(3):
            arguments = tuple(self.term(parameter, depth) for parameter in parameters)
            texts = {argument.text for argument in arguments}
            constant = all(argument.text in self.values[argument.sort] for argument in arguments)
            if sort == REGEX or (len(texts) == len(arguments) and not constant):
                break
        term = Term(sort, form, arguments)
        if not self.bound:
            self.earlier[sort].append(term)
        return term

    def leaf(self, sort: str) -> Term:
        bound = [term for term in self.bound if term.sort == sort]
        if bound and self.chance(0.6):
            return self.random.choice(bound)
        if self.values[sort] and (sort == REGEX or self.chance(0.1 if sort == BOOL else 0.35)):
            return Term(sort, self.random.choice(self.values[sort]))
        return self.random.choice(self.variables[sort])

    def term(self, sort: str, depth: int) -> Term:
        short = [term for term in self.earlier[sort] if len(term.text) < 70]
        if short and self.chance(0.25):
            return self.random.choice(short)
        if sort == BOOL and depth >= 0 and self.chance(0.6):
            return self.comparison(self.term(self.some_sort(), depth - 1), depth - 1)
        if depth <= 0 or self.chance(0.4):
            return self.leaf(sort)
        return self.random.choice(self.productions[sort])(depth - 1)

    def comparison(self, term: Term, depth: int) -> Term:
        """An atom about the term."""
        if term.sort == BOOL:
            return term
        if term.sort == REGEX:
            return Term(BOOL, "(str.in_re {} {})", (self.leaf(STRING), term))
        for _ in range(4):
            if (other := self.term(term.sort, depth)) != term:
                break
        relation = self.random.choice(["=", "=", "<", "<=", ">"]) if term.sort == INT else "="
        return Term(BOOL, f"({relation} {{}} {{}})", (term, other))

    @contextmanager
    def binding(self, leaves: list[Term]) -> Iterator[None]:
        outer = self.bound
        self.bound = [*outer, *leaves]
        yield
        self.bound = outer

    def about(self, leaves: list[Term], sort: str, depth: int) -> Term:
        """A term in the scope of the leaves, which nearly always mentions one."""
        with self.binding(leaves):
            for _ in range(8):
                term = self.random.choice(self.productions[sort])(depth) if self.chance(0.5) else None
                if term is None and sort == BOOL:
                    term = self.comparison(self.random.choice(leaves), depth + 1)
                term = term or self.term(sort, depth + 1)
                if term.mentions(leaves):
                    return term
            return term or self.leaf(sort)
