"""Quantifiers and recursive functions."""

from collections.abc import Callable
from functools import partial

from .grammar import Grammar
from .script import BOOL, INT, REGEX, STRING, Term


def variable(g: Grammar, sort: str) -> Term:
    return Term(sort, g.fresh("b"))


def parameter_list(variables: list[Term]) -> str:
    return f"({' '.join(f'({each.text} {each.sort})' for each in variables)})"


def quantify(g: Grammar, variables: list[Term], body: Term, guard: Term | None = None) -> Term:
    quantifier, connective = g.random.choice([("forall", "=>"), ("exists", "and")])
    head = f"{quantifier} {parameter_list(variables)}"
    if guard:
        return Term(BOOL, f"({head} ({connective} {{}} {{}}))", (guard, body), binds=True)
    return Term(BOOL, f"({head} {{}})", (body,), binds=True)


def unguarded(g: Grammar, depth: int) -> Term:
    variables = [variable(g, g.some_sort()) for _ in range(g.random.choice([1, 1, 2]))]
    guard = g.about(variables, BOOL, 0) if g.chance(0.6) else None
    return quantify(g, variables, g.about(variables, BOOL, depth - 1), guard)


def regular(g: Grammar, depth: int) -> Term:
    word = variable(g, STRING)

    def membership() -> Term:
        if g.chance(0.15):
            return Term(BOOL, "(< (str.len {}) {})", (word, g.leaf(INT)))
        if g.chance(0.15):
            return Term(BOOL, "(str.prefixof {} {})", (word, g.leaf(STRING)))
        joined = Term(STRING, "(str.++ {} {})", tuple(g.random.sample([word, g.leaf(STRING)], 2)))
        return Term(BOOL, "(str.in_re {} {})", (g.random.choice([word, joined]), g.term(REGEX, depth + 1)))

    return quantify(g, [word], membership(), membership())


def positions(g: Grammar, depth: int) -> Term:
    index, word = variable(g, INT), g.leaf(STRING)
    start, end = g.random.choice("0001"), g.random.choice(["(str.len {1})"] * 3 + ["(- (str.len {1}) 1)"])
    guard = Term(
        BOOL, f"(and (<= {start} {{0}}) ({g.random.choice(['<', '<', '<='])} {{0}} {end}))", (index, word)
    )
    here = Term(STRING, "(str.at {} {})", (word, index))
    others = [
        Term(STRING, "(str.at {} (+ {} 1))", (word, index)),
        Term(STRING, "(str.at {} {})", (g.leaf(STRING), index)),
        Term(INT, "(str.to_code {})", (here,)),
        index,
    ]
    leaves = [here, g.random.choice(others)] if g.chance(0.5) else [here]
    return quantify(g, [index], g.about(leaves, BOOL, depth - 1), guard)


def ranges(g: Grammar, depth: int) -> Term:
    index = variable(g, INT)
    end = g.leaf(INT) if g.chance(0.3) else Term(INT, g.random.choice("2345"))
    guard = Term(BOOL, "(and (<= {1} {0}) (< {0} {2}))", (index, g.leaf(INT), end))
    return quantify(g, [index], g.about([index], BOOL, depth - 1), guard)


def nested(g: Grammar, depth: int) -> Term:
    outer = variable(g, g.random.choice([INT, STRING]))
    with g.binding([outer]):
        inner = g.random.choice([unguarded, regular, positions, ranges])(g, depth)
    return quantify(g, [outer], inner, g.about([outer], BOOL, 0) if g.chance(0.6) else None)


def quantifiers(kind: Callable[[Grammar, int], Term]) -> Callable[[Grammar], None]:
    def production(g: Grammar, depth: int) -> Term:
        # Each binder makes room for a body, so the nesting needs a limit of its own.
        return g.leaf(BOOL) if len(g.bound) > 2 else kind(g, depth)

    return lambda g: g.add(BOOL, partial(production, g))


def patterns(g: Grammar) -> None:
    """Axioms about a declared function, which may be on a declared sort."""
    domain, sort = g.some_sort(), g.random.choice([INT, STRING, BOOL])
    if g.chance(0.3):
        domain = g.fresh("U")
        g.sort_declarations.append(f"(declare-sort {domain} 0)")
        g.add_sort(domain, "u", [])
    function = g.declare("f", [domain], sort)
    g.operator(function, [domain], sort)

    def axiom(depth: int) -> Term:
        if len(g.bound) > 2:
            return g.leaf(BOOL)
        argument = variable(g, domain)
        call = Term(sort, f"({function} {argument.text})")
        with g.binding([argument]):
            body = g.comparison(call, depth)
        annotated = f"(! {{}} :pattern ({call.text}))" if g.chance(0.5) else "{}"
        return Term(BOOL, f"(forall {parameter_list([argument])} {annotated})", (body,), binds=True)

    g.add(BOOL, axiom)


def recursion(g: Grammar) -> None:
    """One function or two mutual ones. Every call shrinks the first argument, so they terminate."""
    first = variable(g, g.random.choice([INT, STRING]))
    x = first.text
    if first.sort == INT:
        stop, smaller, parts = f"(<= {x} 0)", [f"(- {x} 1)", f"(- {x} 2)", f"(div {x} 2)"], [first]
    else:
        stop = g.random.choice([f'(= {x} "")', f"(<= (str.len {x}) 1)"])
        smaller = [f"(str.substr {x} {start} (- (str.len {x}) 1))" for start in "110"]
        parts = [Term(STRING, f"(str.at {x} 0)")]
    rest = [variable(g, g.some_sort())] if g.chance(0.35) else []
    sort = g.random.choice([INT, STRING, BOOL])
    names = [g.unique("r") for _ in range(g.random.choice([1, 1, 2]))]

    def body(callee: str) -> str:
        def call() -> Term:
            others = [g.about([*parts, *rest], each.sort, 0).text for each in rest]
            return Term(sort, f"({' '.join([callee, g.random.choice(smaller), *others])})")

        with g.binding([first, *rest]):
            base = g.leaf(sort)
        with g.binding([*parts, *rest]):
            step = g.about([call() for _ in range(g.random.choice([1, 1, 2]))], sort, g.random.randint(0, 1))
        return f"(ite {stop} {base.text} {step.text})"

    heads = [f"{name} {parameter_list([first, *rest])} {sort}" for name in names]
    bodies = [body(callee) for callee in reversed(names)]
    if len(names) == 1:
        g.definitions.append(f"(define-fun-rec {heads[0]} {bodies[0]})")
    else:
        g.definitions.append(f"(define-funs-rec (({') ('.join(heads)})) ({' '.join(bodies)}))")
    g.operators(" ".join(names), [each.sort for each in (first, *rest)], sort)
