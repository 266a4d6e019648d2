"""Plait, an SMT solver for strings, under the names of z3py.

`plait.z3` solves z3's own expressions, and `plait.regex` answers questions about the patterns of `re`.
"""

import typing as _typing

from ._api.arithmetic import *
from ._api.arrays import *
from ._api.base import *
from ._api.bitvectors import *
from ._api.booleans import *
from ._api.certificates import *
from ._api.datatypes import *
from ._api.declarations import *
from ._api.expressions import *
from ._api.kinds import *
from ._api.models import *
from ._api.optimize import *
from ._api.options import *
from ._api.parsing import *
from ._api.predicates import *
from ._api.quantifiers import *
from ._api.regexes import *
from ._api.results import *
from ._api.rewriting import *
from ._api.solver import *
from ._api.strings import *
from ._native import VERSION as _VERSION
from ._native import Z3Exception as Z3Exception

__version__ = _VERSION

if not _typing.TYPE_CHECKING:
    # Fixed now, so that a star never brings the submodule `z3` in the place of the real one.
    __all__ = [name for name in dir() if not name.startswith("_")]
