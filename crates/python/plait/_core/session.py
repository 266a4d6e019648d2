"""A native solver, and the text by which it knows each term."""

from .. import _native
from .._native import Z3Exception
from . import sexps
from .checker import apply
from .entries import PUSH, Entry
from .reader import Reader
from .sorts import Role
from .terms import Term, post_order, substituted
from .writer import Writer, applied, outside_binders

LONGEST_TEXT = 120
"""A term with a longer text is defined under a name. So a term that assertions share is sent once."""


class Session:
    def __init__(self, jobs: int = 1) -> None:
        self.native = _native.Solver(jobs)
        self.writer = Writer(numbered=True)
        self._texts: dict[Term, str] = {}
        self._options = ("lex", 0)
        self._scopes: list[tuple[int, tuple[int, ...]]] = []

    def text(self, root: Term) -> str:
        """It is valid after the next flush, up to the end of the scope."""
        texts, writer = self._texts, self.writer
        for part in post_order([root], texts, outside_binders):
            if not part.args:
                text = writer.leaf(part)
            elif part.op.role is Role.QUANTIFIER:
                text = writer.term(part)
            else:
                text = applied(writer.head(part.op), [texts[arg] for arg in part.args])
            if len(text) > LONGEST_TEXT:
                name = f"?{len(texts)}"
                writer.commands.append(f"(define-const {name} {writer.sort(part.sort)} {text})")
                text = name
            texts[part] = text
        return texts[root]

    def add(self, entry: Entry) -> None:
        if entry is PUSH:
            self._scopes.append((len(self._texts), self.writer.mark()))
        command = entry.written(self.text)
        self.writer.commands.append(command)

    def pop(self) -> None:
        size, mark = self._scopes.pop()
        while len(self._texts) > size:
            self._texts.popitem()
        self.writer.restore(mark)
        self.writer.commands.append("(pop 1)")

    def changed_options(self, priority: str, seed: int) -> str:
        """The commands that set them, if they are not as before."""
        earlier, self._options = self._options, (priority, seed)
        commands = f"(set-option :opt.priority {priority}) (set-option :random-seed {seed})"
        return "" if earlier == self._options else commands

    def flush(self, command: str = "") -> str:
        """Runs what has been written, and then the command."""
        return self.native.execute(self.writer.take() + command)

    def reader(self) -> Reader:
        """For replies. It knows the names of this moment."""
        return Reader(self.writer.sorts, self.writer.ops)

    def value(self, term: Term) -> Term:
        """In the model of the last check."""
        return self.reader().term(sexps.read(self.flush(f"(eval {self.text(term)})")))


def simplified(term: Term) -> Term:
    if not term.args:
        return term
    session = Session()
    reply = session.flush(f"(simplify {session.writer.term(term)})")
    try:
        return session.reader().term(sexps.read(reply))
    except Z3Exception:
        return term  # The result has an operator that is internal to the solver.


def ground_value(term: Term) -> Term:
    """Of a term without constants and functions. What SMT-LIB leaves open gets a default."""
    session = Session()
    elements = [part for part in post_order([term]) if part.op.role is Role.ELEMENT]
    for sort in dict.fromkeys(element.sort for element in elements):
        if len(alike := [element for element in elements if element.sort is sort]) > 1:
            session.add(Entry("assert", apply("distinct", *alike)))
    session.flush("(check-sat)")
    return substituted(session.value(term), {session.value(element): element for element in elements})
