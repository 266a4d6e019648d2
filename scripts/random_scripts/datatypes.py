"""Algebraic datatypes."""

from .grammar import Grammar
from .script import BOOL, BOTH, CVC5, INT, STRING, Z3, Term

Constructors = dict[str, dict[str, str]]
"""The sort of each selector of each constructor."""


def constructors(g: Grammar, *shapes: list[str]) -> Constructors:
    return {g.unique("C"): {g.unique("s"): sort for sort in shape} for shape in shapes}


def listing(cases: Constructors) -> str:
    def entry(name: str) -> str:
        return f"({' '.join([name, *(f'({field} {sort})' for field, sort in cases[name].items())])})"

    return " ".join(map(entry, cases))


def add_match(g: Grammar, sort: str, cases: Constructors) -> None:
    result = g.random.choice([BOOL, INT, STRING, sort])

    def production(depth: int) -> Term:
        if len(g.bound) > 2:
            return g.leaf(result)
        patterns: list[tuple[str, list[Term]]] = []
        for name in g.random.sample(list(cases), len(cases)):
            if patterns and g.chance(0.25):
                rest = Term(sort, g.fresh("b"))
                patterns.append((rest.text, [rest]))
                break
            fields = [Term(field, g.fresh("b")) for field in cases[name].values()]
            patterns.append(
                (f"({name} {' '.join(each.text for each in fields)})" if fields else name, fields)
            )
        arms = [g.about(fields, result, depth - 1) if fields else g.leaf(result) for _, fields in patterns]
        form = f"(match {{}} ({' '.join(f'({pattern} {{}})' for pattern, _ in patterns)}))"
        return Term(result, form, (g.term(sort, depth), *arms), binds=True)

    g.add(result, production)


def add_datatype(g: Grammar, sort: str, cases: Constructors, parametric: bool = False) -> None:
    def qualified(name: str) -> str:
        return f"(as {name} {sort})" if parametric else name

    g.add_sort(sort, "d", [qualified(name) for name, fields in cases.items() if not fields])
    for name, fields in cases.items():
        if fields:
            g.operator(qualified(name), list(fields.values()), sort)
        for selector, field in fields.items():
            g.operator(selector, [sort], field)
        if len(cases) > 1 and g.chance(0.5):
            g.operator(f"is-{name}", [sort], BOOL)
        elif len(cases) > 1:
            # z3 finds this spelling ambiguous once a parametric datatype has two instances.
            g.operator(f"(_ is {name})", [sort], BOOL, CVC5 if parametric else BOTH)
    add_match(g, sort, cases)


def declare(g: Grammar, group: dict[str, Constructors]) -> None:
    if g.speaks(Z3) and g.chance(0.3):
        entries = " ".join(f"({sort} {listing(cases)})" for sort, cases in group.items())
        g.sort_declarations.append(f"(declare-datatypes () ({entries}))")
    elif len(group) == 1 and g.chance(0.5):
        g.sort_declarations += [
            f"(declare-datatype {sort} ({listing(cases)}))" for sort, cases in group.items()
        ]
    else:
        heads = " ".join(f"({sort} 0)" for sort in group)
        bodies = " ".join(f"({listing(cases)})" for cases in group.values())
        g.sort_declarations.append(f"(declare-datatypes ({heads}) ({bodies}))")
    for sort, cases in group.items():
        add_datatype(g, sort, cases)


def enumerations(g: Grammar) -> None:
    declare(g, {g.unique("E"): constructors(g, *[[]] * g.random.choice([1, 2, 2, 3, 3]))})


def records(g: Grammar) -> None:
    shapes = [
        [g.some_sort() for _ in range(g.random.randint(1, 2))] for _ in range(g.random.choice([1, 1, 2]))
    ]
    declare(g, {g.unique("R"): constructors(g, *shapes)})


def recursive(g: Grammar) -> None:
    sort, item = g.unique("L"), g.some_sort()
    shapes: list[list[list[str]]] = [[[], [item, sort]], [[item], [sort, sort]], [[], [sort]]]
    declare(g, {sort: constructors(g, *g.random.choice(shapes))})


def mutual(g: Grammar) -> None:
    tree, forest = g.unique("T"), g.unique("F")
    declare(g, {tree: constructors(g, [g.some_sort(), forest]), forest: constructors(g, [], [tree, forest])})


def parametric(g: Grammar) -> None:
    name = g.unique("P")
    shapes: list[list[list[str]]] = [[[], ["@"]], [[], ["@", f"({name} @)"]], [["@", "@"]], [["@"], [STRING]]]
    cases = constructors(g, *g.random.choice(shapes))
    g.sort_declarations.append(
        f"(declare-datatypes (({name} 1)) ((par (@) ({listing(cases)}))))".replace("@", "X")
    )
    for _ in range(g.random.choice([1, 1, 2])):
        item = g.some_sort()
        instance = {
            constructor: {selector: sort.replace("@", item) for selector, sort in fields.items()}
            for constructor, fields in cases.items()
        }
        add_datatype(g, f"({name} {item})", instance, parametric=True)
