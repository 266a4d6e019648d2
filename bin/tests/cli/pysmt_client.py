"""Drives the solver named on the command line through pySMT's generic interface."""

import sys

from pysmt import shortcuts as smt  # type: ignore[import-untyped]
from pysmt.logics import QF_SLIA  # type: ignore[import-untyped]
from pysmt.typing import INT, STRING  # type: ignore[import-untyped]


def main() -> None:
    smt.get_env().factory.add_generic_solver("plait", [sys.argv[1], "-smt2", "-in"], [QF_SLIA])
    user, offset = smt.Symbol("user name", STRING), smt.Symbol("offset", INT)
    with smt.Solver(name="plait", logic=QF_SLIA, random_seed=3) as solver:
        solver.add_assertion(smt.Equals(smt.StrConcat(user, smt.String("@host")), smt.String('a"b@host')))
        assert solver.solve()

        solver.push()
        solver.add_assertion(smt.StrContains(user, smt.String("@")))
        assert not solver.solve()
        solver.pop()
        assert solver.is_valid(smt.StrContains(user, smt.String("b")))

        solver.reset_assertions()
        solver.add_assertion(smt.Equals(user, smt.String('say "hi"')))
        solver.add_assertion(smt.Equals(smt.Plus(offset, smt.StrLength(user)), smt.Int(3)))
        assert solver.solve()
        model = solver.get_model()
        assert (model.get_py_value(user), model.get_py_value(offset)) == (
            'say "hi"',
            -5,
        )


if __name__ == "__main__":
    main()
