"""Declared sorts and functions, arrays, sets and sequences."""

from .grammar import Grammar
from .script import BOOL, CVC5, INT, Z3
from .strings import sequence_operators


def functions(g: Grammar) -> None:
    for _ in range(2):
        parameters, sort = [g.some_sort() for _ in range(g.random.choice([1, 1, 2]))], g.some_sort()
        g.operator(g.declare("f", parameters, sort), parameters, sort)


def declared_sorts(g: Grammar) -> None:
    sort, other = g.fresh("U"), g.some_sort()
    g.sort_declarations.append(f"(declare-sort {sort} 0)")
    g.add_sort(sort, "u", [])
    for source, target in g.random.sample([(sort, other), (other, sort), (sort, sort)], 2):
        g.operator(g.declare("f", [source], target), [source], target)


def arrays(g: Grammar) -> None:
    index, item = BOOL if g.chance(0.15) else g.some_sort(), g.some_sort()
    if index.startswith("(Array") and not g.speaks(Z3):
        index = INT  # cvc5 has no arrays as indices.
    sort = f"(Array {index} {item})"
    # cvc5 takes only a value as the content of a constant array.
    g.add_sort(sort, "a", [f"((as const {sort}) {value})" for value in g.values[item][:2]])
    g.operator(f"(as const {sort})", [item], sort, Z3)
    g.operators("select select", [sort, index], item)
    g.operators("store store", [sort, index, item], sort)


def finite_sets(g: Grammar) -> None:
    item = g.some_sort()
    sort = f"(Set {item})"
    g.add_sort(sort, "t", [f"(as set.empty {sort})"])
    g.operator("set.singleton", [item], sort)
    g.operator("set.insert", [item] * g.random.randint(1, 2) + [sort], sort)
    g.operators("set.union set.inter set.minus", [sort, sort], sort)
    g.operators("set.member set.member", [item, sort], BOOL)
    g.operator("set.subset", [sort, sort], BOOL)
    if g.chance(0.2):
        g.operator("set.is_empty", [sort], BOOL)
    if g.chance(0.1):
        g.operator("set.card", [sort], INT)


def array_sets(g: Grammar) -> None:
    item = g.some_sort()
    # A `Set` with no operator on it does not show in which dialect its value should be printed.
    sort = f"(Array {item} Bool)"
    g.add_sort(sort, "t", [f"((as const {sort}) {value})" for value in ("false", "true")])
    g.operator("store", [sort, item, BOOL], sort)
    g.operators("union intersection setminus", [sort, sort], sort)
    g.operator("complement", [sort], sort)
    g.operators("select select", [sort, item], BOOL)
    g.operator("subset", [sort, sort], BOOL)


def sequences(g: Grammar) -> None:
    item = g.some_sort()
    sort = f"(Seq {item})"
    g.add_sort(sort, "q", [f"(as seq.empty {sort})"])
    sequence_operators(g, sort)
    g.operators("seq.unit seq.unit", [item], sort)
    g.form("(seq.++ (seq.unit {}) (seq.unit {}))", [item, item], sort)
    g.operators("seq.nth seq.nth", [sort, INT], item)
    g.operator("seq.last_indexof", [sort, sort], INT, Z3)
    g.operator("seq.update", [sort, INT, sort], sort, CVC5)
    g.operator("seq.rev", [sort], sort, CVC5)
    g.operator("seq.replace_all", [sort, sort, sort], sort, CVC5)
