"""Cuts a failing script down, by steps, subterms and declarations."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from .script import BOOL, INT, STRING, Assert, Check, Objective, Scope, Script, Soft, Step, Term
from .sexp import TOKEN

SIMPLEST = {BOOL: ["true", "false"], INT: ["0", "1"], STRING: ['""', '"a"']}


def free_parts(term: Term) -> Iterator[Term]:
    for part in () if term.binds else term.arguments:
        yield part
        yield from free_parts(part)


def smaller_terms(term: Term) -> Iterator[Term]:
    yield from (part for part in free_parts(term) if part.sort == term.sort)
    if term.arguments:
        yield from (Term(term.sort, value) for value in SIMPLEST.get(term.sort, []))
    for place, part in enumerate(term.arguments):
        for smaller in smaller_terms(part):
            yield replace(term, arguments=(*term.arguments[:place], smaller, *term.arguments[place + 1 :]))


def without_unused(script: Script) -> Script:
    """Drops the declarations that nothing needs. Names alone have a letter first and a digit last."""

    def names(text: str) -> set[str]:
        return {
            token.removeprefix("is-")
            for token in TOKEN.findall(text)
            if token[0].isalpha() and token[-1].isdigit()
        }

    used = names(" ".join(map(str, script.steps)))

    def needed(declarations: tuple[str, ...]) -> tuple[str, ...]:
        kept = []
        for declaration in reversed(declarations):
            if used & names(declaration):
                used.update(names(declaration))
                kept.append(declaration)
        return tuple(reversed(kept))

    definitions = needed(script.definitions)
    symbols = {name: declaration for name, declaration in script.symbols.items() if name in used}
    used.update(names(" ".join(symbols.values())))
    return replace(script, definitions=definitions, symbols=symbols, sorts=needed(script.sorts))


def smaller_scripts(script: Script) -> Iterator[Script]:
    steps = script.steps
    if any(isinstance(step, Scope) for step in steps):
        yield replace(script, steps=tuple(step for step in steps if not isinstance(step, Scope)))
    for place, step in enumerate(steps):
        if not isinstance(step, Scope):
            yield replace(script, steps=(*steps[:place], *steps[place + 1 :]))
        if isinstance(step, Check) and step.assumptions:
            yield replace(script, steps=(*steps[:place], Check(), *steps[place + 1 :]))
    for place, step in enumerate(steps):
        if isinstance(step, Assert | Objective | Soft):
            for term in smaller_terms(step.term):
                yield replace(script, steps=(*steps[:place], replace(step, term=term), *steps[place + 1 :]))


def shrink(script: Script, still_fails: Callable[[Script], bool], attempts: int) -> Script:
    tried: set[tuple[Step, ...]] = set()
    candidates = smaller_scripts(script)
    while len(tried) < attempts and (candidate := next(candidates, None)):
        if candidate.steps not in tried:
            tried.add(candidate.steps)
            if still_fails(candidate):
                script, candidates = candidate, smaller_scripts(candidate)
    bare = without_unused(script)
    return bare if still_fails(bare) else script
