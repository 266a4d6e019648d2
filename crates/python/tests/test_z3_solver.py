"""`plait.z3.Solver`, on z3's own expressions."""

import unittest
from typing import Any
from unittest import mock

from test_programs import PROGRAMS, output, output_on_z3

try:
    import z3

    from plait.z3 import Solver
except ImportError:
    raise unittest.SkipTest("needs z3-solver") from None


class OnZ3Terms(unittest.TestCase):
    def model_of(self, *formulas: Any) -> Any:
        """z3's evaluator must accept it."""
        solver = Solver()
        solver.add(*formulas)
        with mock.patch.object(z3.z3, "Z3_solver_check_assumptions", side_effect=AssertionError("z3 solves")):
            self.assertEqual(solver.check(), z3.sat, solver.reason_unknown())
        model = solver.model()
        for formula in formulas:
            self.assertTrue(z3.is_true(z3.ModelRef.eval(model, formula)), (formula, model))
        return model

    def test_the_programs_do_the_same_on_it(self) -> None:
        # They ask for the class of z3's statistics, and for a solver that is z3's.
        for program in (each for each in PROGRAMS if each.stem not in ("models", "rewriting")):
            with self.subTest(program.stem):
                printed = output_on_z3(program, "from z3 import *; from plait.z3 import Solver")
                self.assertEqual(printed, output(program))

    def test_values_of_every_sort_come_back(self) -> None:
        x, f = z3.String("x"), z3.Function("f", z3.StringSort(), z3.RealSort())
        pair, make, (first, _) = z3.TupleSort("Pair", [z3.StringSort(), z3.BitVecSort(5)])
        table, pairs = z3.Array("table", z3.IntSort(), pair), z3.Const("pairs", z3.SeqSort(pair))
        model = self.model_of(
            x == z3.StringVal('\\u{5c}u{41}"\0é\U0001f600'),
            f(x) * 3 == -1,
            f(x + x) == 2,
            first(table[1]) == x,
            pairs == z3.Unit(make(x, 17)),
        )
        self.assertIsInstance(model, z3.ModelRef)
        self.assertEqual(model.eval(z3.Length(x)).as_long(), 10)

    def test_constants_of_one_name_stay_apart(self) -> None:
        self.model_of(z3.Int(3) == 1, z3.Int("k!3") == 2, z3.String("k!3") == "a")

    def test_what_plait_lacks_gives_unknown(self) -> None:
        solver = Solver()
        solver.add(z3.FP("f", z3.Float32()) > 1)
        self.assertEqual(solver.check(), z3.unknown)
        self.assertIn("FloatingPoint", solver.reason_unknown())
        self.assertRaises(z3.Z3Exception, solver.model)
        self.assertEqual(solver.check(False), z3.unsat)

    def test_depth_is_no_obstacle(self) -> None:
        deep = z3.Bool("b")
        for _ in range(3000):
            deep = z3.Not(deep)
        self.model_of(deep)
