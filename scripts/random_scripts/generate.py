"""The table of features, and the script that a seed gives."""

from collections.abc import Callable
from random import Random
from typing import NamedTuple

from . import binders, containers, datatypes, numbers, strings
from .grammar import Grammar, Production
from .script import (
    BOOL,
    BOTH,
    CVC5,
    INT,
    STRING,
    Z3,
    Assert,
    Check,
    Objective,
    Scope,
    Script,
    Soft,
    Step,
    Term,
)


class Feature(NamedTuple):
    add: Callable[[Grammar], None]
    dialect: str = BOTH


LOGIC = {
    "case": Feature(strings.case, CVC5),
    "update": Feature(strings.update, CVC5),
    "reverse": Feature(strings.reverse, CVC5),
    "indexof-re": Feature(strings.indexof_re, CVC5),
    "last-indexof": Feature(strings.last_indexof, Z3),
    "seq-spellings": Feature(strings.seq_spellings, Z3),
    "characters": Feature(strings.characters, Z3),
    "pseudo-booleans": Feature(strings.pseudo_booleans, Z3),
    "powers": Feature(strings.powers),
    "products": Feature(strings.products),
    "division": Feature(strings.division),
    "quantifiers": Feature(binders.quantifiers(binders.unguarded)),
    "regular-quantifiers": Feature(binders.quantifiers(binders.regular)),
    "position-quantifiers": Feature(binders.quantifiers(binders.positions)),
    "range-quantifiers": Feature(binders.quantifiers(binders.ranges)),
    "nested-quantifiers": Feature(binders.quantifiers(binders.nested)),
    "patterns": Feature(binders.patterns),
    "recursion": Feature(binders.recursion),
    "optimisation": Feature(strings.linear_terms, Z3),
}
THEORIES = {
    "functions": Feature(containers.functions),
    "declared-sorts": Feature(containers.declared_sorts),
    "enumerations": Feature(datatypes.enumerations),
    "records": Feature(datatypes.records),
    "recursive-datatypes": Feature(datatypes.recursive),
    "mutual-datatypes": Feature(datatypes.mutual),
    "parametric-datatypes": Feature(datatypes.parametric),
    "arrays": Feature(containers.arrays),
    "finite-sets": Feature(containers.finite_sets, CVC5),
    "array-sets": Feature(containers.array_sets, Z3),
    "sequences": Feature(containers.sequences),
    "bit-vectors": Feature(numbers.bit_vectors),
    "overflows": Feature(numbers.overflows),
    "conversions": Feature(numbers.conversions),
    "reals": Feature(numbers.reals),
}
FEATURES = LOGIC | THEORIES
PRESETS = {"logic": list(LOGIC), "theories": list(THEORIES)}


class Author:
    """Writes the steps of a script, with each assertion about one of its features."""

    def __init__(self, g: Grammar, themes: list[list[Production]]) -> None:
        self.g = g
        self.themes = themes
        self.cores = g.chance(0.12)

    def literal(self, on_strings: bool = False) -> Term:
        g = self.g
        unknowns = [variable for variables in g.variables.values() for variable in variables]
        for _ in range(4):
            if on_strings:
                atom = g.comparison(g.random.choice(g.productions[STRING])(g.random.randint(0, 1)), 0)
            elif g.chance(0.1):
                sort = g.random.choice(g.sorts[3:] or [STRING])
                atom = g.apply(BOOL, "(distinct {} {} {})", (sort,) * 3, 1)
            elif g.chance(0.15):
                atom = g.comparison(g.leaf(g.some_sort()), 0)
            else:
                term = g.random.choice(g.random.choice(self.themes))(g.random.choice([0, 0, 1]))
                atom = g.comparison(term, g.random.choice([0, 0, 1]))
            if atom.binds or atom.mentions(unknowns):
                break
        return Term(BOOL, "(not {})", (atom,)) if g.chance(0.3) else atom

    def assertion(self, on_strings: bool = False) -> Assert:
        g = self.g
        term = self.literal(on_strings)
        if g.chance(0.15):
            connective = g.random.choice(["or", "or", "=>", "=", "xor"])
            term = Term(BOOL, f"({connective} {{}} {{}})", (term, self.literal()))
        return Assert(term, g.fresh("A") if self.cores and g.chance(0.7) else None)

    def assertions(self, least: int, most: int) -> list[Step]:
        return [self.assertion() for _ in range(self.g.random.randint(least, most))]

    def check(self) -> Check:
        g = self.g
        if not g.chance(0.4 if self.cores else 0.05):
            return Check()
        return Check(tuple(g.random.choice([p.text, f"(not {p.text})"]) for p in g.variables[BOOL]))

    def decision(self, least: int, most: int) -> list[Step]:
        first = self.assertion(on_strings=True)
        if not self.g.chance(0.1):
            return [first, *self.assertions(least, most), self.check()]
        steps = [first, *self.assertions(1, least), Scope(opens=True), *self.assertions(2, 3), self.check()]
        return [*steps, Scope(opens=False), *self.assertions(0, 2), self.check()]

    def optimisation(self) -> list[Step]:
        g = self.g
        self.cores = False
        steps = self.assertions(1, 3)
        for _ in range(g.random.randint(0, 2)):
            term = g.random.choice(g.productions[INT])(1)
            if g.chance(0.8):
                steps.append(Assert(Term(BOOL, "(<= (- 5) {} 6)", (term,))))
            steps.append(Objective(term, g.random.choice(["minimize", "maximize"])))
        if g.chance(0.3) or not isinstance(steps[-1], Objective):
            steps += [Soft(self.literal(), g.random.randint(1, 3)) for _ in range(g.random.randint(1, 4))]
        return [*steps, Check()]


def readable(names: list[str], dialect: str) -> list[str]:
    return [name for name in names if FEATURES[name].dialect in (BOTH, dialect)]


def generate(seed: int, names: list[str], dialects: list[str]) -> Script:
    """Some feature among the names must be readable in one of the dialects."""
    random = Random(seed)
    first = random.choice([name for name in names if any(readable([name], each) for each in dialects)])
    dialect = random.choice([each for each in dialects if readable([first], each)])
    chosen = [first, *random.choices(readable(names, dialect), k=random.choice([0, 1, 1, 2]))]
    random.shuffle(chosen)

    g = Grammar(seed, dialect, random)
    strings.core(g)
    themes = []
    for name in chosen:
        g.added = []
        FEATURES[name].add(g)
        themes.append(g.added)
    author = Author(g, themes)
    if "optimisation" in chosen:
        steps = author.optimisation()
    else:
        # An assertion of logic is false more often than one of a theory.
        steps = author.decision(1, 4) if first in LOGIC else author.decision(3, 6)
    return Script(
        seed=seed,
        dialect=dialect,
        features=tuple(sorted(set(chosen))),
        sorts=tuple(g.sort_declarations),
        symbols=g.symbols,
        definitions=tuple(g.definitions),
        steps=tuple(steps),
        cores=author.cores,
    )
