"""SMT-LIB text as expressions."""

import os
from collections.abc import Mapping

from .._core.script import ScriptReader
from .._native import Z3Exception
from .base import AstVector, Context
from .coercion import sort_from, term_from
from .expressions import ExprRef, FuncDeclRef, SortRef, wrap

__all__ = ["parse_smt2_file", "parse_smt2_string"]

Path = str | os.PathLike[str]


def text_from(source: str | bytes) -> str:
    if not isinstance(source, str | bytes):
        raise Z3Exception(f"expected SMT-LIB text, not {source!r}")
    return source if isinstance(source, str) else source.decode()


def read_file(path: Path) -> str:
    try:
        with open(os.fspath(path), encoding="utf-8") as file:
            return file.read()
    except (OSError, UnicodeError) as error:
        raise Z3Exception(f"cannot read {path}: {error}") from error


def parse_smt2_string(
    s: str | bytes,
    sorts: Mapping[str, SortRef] | None = None,
    decls: Mapping[str, ExprRef | FuncDeclRef] | None = None,
    ctx: Context | None = None,
) -> AstVector:
    """The assertions of a script. `sorts` and `decls` give the names that it does not declare."""
    reader = ScriptReader({}, {})
    for name, sort in (sorts or {}).items():
        reader.add_sort(name, sort_from(sort))
    for name, decl in (decls or {}).items():
        reader.meanings[name] = decl._node if isinstance(decl, FuncDeclRef) else term_from(decl)
    return AstVector(wrap(entry.term) for entry in reader.entries(text_from(s)) if entry.command == "assert")


def parse_smt2_file(
    f: Path,
    sorts: Mapping[str, SortRef] | None = None,
    decls: Mapping[str, ExprRef | FuncDeclRef] | None = None,
    ctx: Context | None = None,
) -> AstVector:
    return parse_smt2_string(read_file(f), sorts, decls)
