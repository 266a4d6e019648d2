"""Terms as SMT-LIB text, with a declaration for each symbol before its first use."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from .._native import Z3Exception
from . import literals
from .binders import parts_of
from .sorts import BASIC, Op, Role, Sort
from .terms import Term, post_order, symbols

_TAKEN_SORTS = {"Array", "Seq", "Set", "RegEx", "BitVec", "Char", "Tuple", *(sort.name for sort in BASIC)}
_RESERVED = {"true", "false", "_", "!", "as", "let", "forall", "exists", "match", "par"}


def outside_binders(term: Term) -> Sequence[Term]:
    return () if term.op.role is Role.QUANTIFIER else term.args


def applied(head: str, arguments: Sequence[str]) -> str:
    return f"({head} {' '.join(arguments)})" if arguments else head


class Writer:
    """Symbols that share a name get numbers. With `numbered` all do, so that none can hide an operator."""

    def __init__(self, numbered: bool) -> None:
        self.commands: list[str] = []
        self.sorts: dict[str, Sort] = {}
        self.ops: dict[str, Op] = {}
        self._texts: dict[Op | Sort, str] = {}
        self._numbered = numbered

    def mark(self) -> tuple[int, ...]:
        return len(self.sorts), len(self.ops), len(self._texts)

    def restore(self, mark: tuple[int, ...]) -> None:
        """Forgets the names that were given since the mark."""
        tables: list[dict[Any, Any]] = [self.sorts, self.ops, self._texts]
        for table, size in zip(tables, mark, strict=True):
            while len(table) > size:
                table.popitem()

    def take(self) -> str:
        """The commands so far, which it then forgets."""
        commands, self.commands = self.commands, []
        return "".join(command + "\n" for command in commands)

    def sort(self, sort: Sort) -> str:
        if sort.kind in ("declared", "datatype"):
            if sort not in self._texts:
                self._declare_sorts(sort.group)
            return self._texts[sort]
        if sort.kind == "forward":
            raise Z3Exception(f"the datatype {sort.name} has not been created")
        if sort.width:
            return f"(_ BitVec {sort.width})"
        return applied(sort.name, [self.sort(argument) for argument in sort.arguments])

    def head(self, op: Op) -> str:
        """Of any operator but a literal or a quantifier."""
        if op.role is Role.BUILT_IN:
            return f"(_ {op.name} {' '.join(map(str, op.indices))})" if op.indices else op.name
        if op.role is Role.ASCRIBED:
            return f"(as {op.name} {self.sort(op.sort)})"
        if op.role is Role.PATTERN:
            return ""
        if op not in self._texts:
            self._declare(op)
        return self._texts[op]

    def leaf(self, term: Term) -> str:
        if term.op.role is Role.LITERAL:
            return literals.written(term)
        if not term.op.domain and term.op.role is Role.BUILT_IN and term.op.name in ("and", "or"):
            return "true" if term.op.name == "and" else "false"
        return self.head(term.op)

    def term(self, root: Term) -> str:
        """A compound that is used twice gets a `let`, so the text is linear in the DAG."""
        binders: dict[Term, str] = {}
        for part in post_order([root]):
            if part.op.role is Role.QUANTIFIER:
                variables, body, patterns = parts_of(part)
                text = self._with_lets(body, binders)
                if patterns:
                    hints = (
                        " ".join(self._with_lets(each, binders) for each in hint.args) for hint in patterns
                    )
                    text = f"(! {text}{''.join(f' :pattern ({hint})' for hint in hints)})"
                binders[part] = f"({part.op.name} {self.parameters(variables)} {text})"
        return self._with_lets(root, binders)

    def _with_lets(self, root: Term, binders: dict[Term, str]) -> str:
        parts = list(post_order([root], parts=outside_binders))
        uses = Counter(arg for part in parts for arg in outside_binders(part))
        names: dict[Term, str] = {}
        text = []
        for part in parts:
            if part.args and uses[part] > 1:
                value = self._tree(part, names, binders)
                names[part] = f"?let{len(names) + 1}"
                text.append(f"(let (({names[part]} {value})) ")
        return "".join(text) + self._tree(root, names, binders) + ")" * len(names)

    def _tree(self, root: Term, names: dict[Term, str], binders: dict[Term, str]) -> str:
        pieces: list[str] = []
        pending: list[Term | str] = [root]
        while pending:
            next_up = pending.pop()
            if isinstance(next_up, str):
                pieces.append(next_up)
            elif known := names.get(next_up) or binders.get(next_up):
                pieces.append(known)
            elif not next_up.args:
                pieces.append(self.leaf(next_up))
            else:
                pieces.append("(" + self.head(next_up.op))
                pending.append(")")
                for arg in reversed(next_up.args):
                    pending += (arg, " ")
        return "".join(pieces)

    def parameters(self, variables: Sequence[Term]) -> str:
        return f"({' '.join(f'({self.head(each.op)} {self.sort(each.sort)})' for each in variables)})"

    def _name(self, op: Op) -> str:
        name = literals.quotable(op.name)
        if self._numbered or name.startswith("?let"):
            name = f"{name}!{len(self.ops)}"
        while name in self.ops or name in _RESERVED:
            name = f"{name}!{len(self.ops)}"
        self.ops[name] = op
        text = self._texts[op] = literals.symbol(name)
        return text

    def _declare(self, op: Op) -> None:
        domain, result = " ".join(map(self.sort, op.domain)), self.sort(op.sort)
        if op in self._texts:
            return  # It belongs to a datatype, and came with that.
        if op.definition:
            self._define([op, *symbols(op.definition, Role.RECURSIVE)])
        elif op.role is Role.RECURSIVE and self._numbered:
            raise Z3Exception(f"the recursive function {op.name} has no definition")
        elif op.role is Role.BOUND:
            self._name(op)
        else:
            self.commands.append(f"(declare-fun {self._name(op)} ({domain}) {result})")

    def _define(self, functions: Sequence[Op]) -> None:
        new = [each for each in dict.fromkeys(functions) if each.definition and each not in self._texts]
        headers = [
            f"({self._name(each)} {self.parameters(each.definition[:-1])} {self.sort(each.sort)})"
            for each in new
        ]
        bodies = [self.term(each.definition[-1]) for each in new]
        self.commands.append(f"(define-funs-rec ({' '.join(headers)}) ({' '.join(bodies)}))")

    def _declare_sorts(self, group: Sequence[Sort]) -> None:
        for sort in group:
            name = literals.quotable(sort.name)
            while name in self.sorts or name in _TAKEN_SORTS or name in _RESERVED or name.startswith("("):
                name = f"sort!{name}"
            self.sorts[name] = sort
            self._texts[sort] = literals.symbol(name)
        if group[0].kind == "declared":
            self.commands.append(f"(declare-sort {self._texts[group[0]]} 0)")
            return
        bodies = []
        for sort in group:
            variants = []
            for constructor, tester, selectors in sort.variants:
                name = self._name(constructor)
                self._texts[tester] = f"(_ is {name})"
                fields = "".join(f" ({self._name(field)} {self.sort(field.sort)})" for field in selectors)
                variants.append(f"({name}{fields})")
            bodies.append(f"({' '.join(variants)})")
        names = " ".join(f"({self._texts[sort]} 0)" for sort in group)
        self.commands.append(f"(declare-datatypes ({names}) ({' '.join(bodies)}))")
