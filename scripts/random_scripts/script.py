"""A script as the generator makes it, and the question that each of its checks asks."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

BOOL, INT, REAL, STRING, REGEX = "Bool", "Int", "Real", "String", "RegLan"
Z3, CVC5, BOTH = "z3", "cvc5", "both"


@dataclass(frozen=True)
class Term:
    sort: str
    form: str
    """The text, with a `str.format` field for each argument."""
    arguments: tuple["Term", ...] = ()
    binds: bool = False
    """The arguments may have no meaning outside this term."""

    @cached_property
    def text(self) -> str:
        return self.form.format(*(part.text for part in self.arguments)) if self.arguments else self.form

    def mentions(self, leaves: list["Term"]) -> bool:
        return self in leaves or any(part.mentions(leaves) for part in self.arguments)


@dataclass(frozen=True)
class Assert:
    term: Term
    name: str | None = None

    def __str__(self) -> str:
        return (
            f"(assert (! {self.term.text} :named {self.name}))" if self.name else f"(assert {self.term.text})"
        )


@dataclass(frozen=True)
class Objective:
    term: Term
    direction: str

    def __str__(self) -> str:
        return f"({self.direction} {self.term.text})"


@dataclass(frozen=True)
class Soft:
    term: Term
    weight: int

    def __str__(self) -> str:
        return f"(assert-soft {self.term.text} :weight {self.weight})"


@dataclass(frozen=True)
class Scope:
    opens: bool

    def __str__(self) -> str:
        return "(push 1)" if self.opens else "(pop 1)"


@dataclass(frozen=True)
class Check:
    assumptions: tuple[str, ...] = ()

    def __str__(self) -> str:
        return f"(check-sat-assuming ({' '.join(self.assumptions)}))" if self.assumptions else "(check-sat)"


Step = Assert | Objective | Soft | Scope | Check


@dataclass(frozen=True)
class Script:
    seed: int
    dialect: str
    features: tuple[str, ...]
    sorts: tuple[str, ...]
    """The declarations of sorts and datatypes."""
    symbols: dict[str, str]
    """The declaration of each constant and function that a model must define."""
    definitions: tuple[str, ...]
    steps: tuple[Step, ...]
    cores: bool

    def preamble(self) -> list[str]:
        options = ["models", "unsat-cores", "unsat-assumptions"] if self.cores else ["models"]
        settings = [f"(set-option :produce-{option} true)" for option in options]
        # Under a logic z3 hides some of its own operators, such as `iff`.
        logic = [] if self.dialect == Z3 else ["(set-logic ALL)"]
        return [*settings, *logic, *self.sorts, *self.symbols.values(), *self.definitions]

    def __str__(self) -> str:
        title = f"; seed {self.seed}, dialect {self.dialect}: {', '.join(self.features)}"
        return "\n".join([title, *self.preamble(), *map(str, self.steps), ""])

    def dialogue(self) -> Iterator[tuple[list[str], "Query"]]:
        """For each check, the commands since the last one and what it asks."""
        commands = self.preamble()
        scopes: list[list[Assert]] = [[]]
        objectives: list[tuple[str, str]] = []
        penalties: list[str] = []
        for step in self.steps:
            commands.append(str(step))
            match step:
                case Assert():
                    scopes[-1].append(step)
                case Objective(term, direction):
                    objectives.append((direction, term.text))
                case Soft(term, weight):
                    penalties.append(f"(ite {term.text} 0 {weight})")
                case Scope(opens):
                    scopes = [*scopes, []] if opens else scopes[:-1]
                case Check(assumptions):
                    facts = [(fact.name, fact.term.text) for scope in scopes for fact in scope]
                    facts += [(literal, literal) for literal in assumptions]
                    soft = [("minimize", f"(+ 0 {' '.join(penalties)})")] if penalties else []
                    yield commands, Query(self, tuple(facts), (*objectives, *soft), bool(assumptions))
                    commands = []


@dataclass(frozen=True)
class Query:
    script: Script
    facts: tuple[tuple[str | None, str], ...]
    """Each formula, after the name by which a core may cite it."""
    objectives: tuple[tuple[str, str], ...]
    assumes: bool

    def given(self, *formulas: str) -> "Query":
        return replace(self, facts=(*self.facts, *((None, formula) for formula in formulas)))

    def cut_to(self, core: set[str]) -> "Query":
        return replace(self, facts=tuple(fact for fact in self.facts if fact[0] is None or fact[0] in core))

    def body(self) -> str:
        """All that follows the declarations, up to the check."""
        return "\n".join([*self.script.definitions, *(f"(assert {formula})" for _, formula in self.facts)])

    def text(self) -> str:
        return "\n".join([*self.script.sorts, *self.script.symbols.values(), self.body()])
