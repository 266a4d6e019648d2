"""Building, showing and reading expressions."""

import copy
import re
import unittest
from collections.abc import Callable
from typing import Any

import plait as p

x, y = p.Strings("x y")
i = p.Int("i")


def value_of(expr: Any, *formulas: Any) -> Any:
    solver = p.Solver()
    solver.add(*formulas)
    assert solver.check() == p.sat, solver.reason_unknown()
    return solver.model().eval(expr)


class Values(unittest.TestCase):
    def test_strings_cross_unchanged(self) -> None:
        texts = ["", '"', '""', "\\", r"\u{41}", r"\u0041", r"\x41", "\0\r\n\t", "é中😀", "\U0002ffff", "|;("]
        for text in [*texts, "\ud800", "\ud83d\ude00", "\\" * 300 + "u"]:
            with self.subTest(ascii(text)):
                self.assertEqual(value_of(x, x == text).as_string(), text)
                self.assertEqual(value_of(p.Length(x), x == text).as_long(), len(text))
                self.assertEqual(p.simplify(p.StringVal(text) + text).as_string(), text * 2)
                self.assertTrue(
                    p.parse_smt2_string(f"(assert {(x == text).sexpr()})", decls={"x": x})[0].eq(x == text)
                )
                repr(p.StringVal(text)).encode()

    def test_integers_have_any_size(self) -> None:
        self.assertEqual(value_of(i, i + 1 == -(10**5000)).as_long() + 10**5000, -1)

    def test_any_name_will_do(self) -> None:
        names = [
            "true",
            "and",
            "str.len",
            "a b",
            "a|b",
            "a\\b",
            "a_b",
            "",
            "1",
            "-1",
            "\ud800",
            "é",
            "?let1",
            "x!0",
        ]
        constants = [p.Int(name) for name in names]
        solver, again = p.Solver(), p.Solver()
        solver.add([constant == at for at, constant in enumerate(constants)], p.String("and") == "s")
        self.assertEqual(solver.check(), p.sat)
        self.assertEqual([solver.model()[each].as_long() for each in constants], list(range(len(names))))
        again.from_string(solver.to_smt2())
        self.assertEqual(again.check(), p.sat)
        self.assertEqual(len(again.model()), len(names) + 1)


class Errors(unittest.TestCase):
    def test_each_says_what_is_wrong(self) -> None:
        anything: Any = None
        empty = p.Datatype("Empty")
        empty.declare("more", ("rest", empty))
        cases: list[tuple[Callable[[], object], str]] = [
            (lambda: p.Length(i), "`str.len`: argument 1 must be String, not Int"),
            (lambda: x == i, "`=`: argument 2 must be String, not Int"),
            (lambda: x + 1, "argument 2 must be String, not Int"),
            (lambda: p.And(x), "`and`: argument 1 must be Bool, not String"),
            (lambda: p.InRe(x, anything), "expected an expression, not None"),
            (lambda: p.BitVec("a", 8) + p.BitVec("b", 9), "must be (_ BitVec 8), not (_ BitVec 9)"),
            (lambda: p.Extract(9, 0, p.BitVec("a", 8)), "`extract`"),
            (lambda: p.BitVec("a", 0), "width"),
            (lambda: p.StringVal("\U00030000"), "U+30000 is not a character of SMT-LIB"),
            (lambda: p.Function("f", p.IntSort(), p.IntSort())(x), "`f`: argument 1 must be Int, not String"),
            (lambda: p.Const("c", anything), "expected a sort"),
            (lambda: p.ForAll([x + y], x == y), "only constants"),
            (lambda: p.substitute(x + y, (x, i)), "must be String, not Int"),
            (lambda: p.Solver().add(x), "an assertion must be Bool, not String"),
            (lambda: p.Solver().model(), "model is not available"),
            (lambda: p.Solver().pop(), "cannot pop 1 of 0 scopes"),
            (lambda: p.Solver().set(timeout="soon"), "timeout must be a number"),
            (lambda: p.Optimize().minimize(x), "an objective must be"),
            (lambda: p.parse_smt2_string("\n(assert (= 1 missing))"), "line 2: unknown constant `missing`"),
            (lambda: p.parse_smt2_string("(assert true"), "has no partner"),
            (lambda: bool(i > 0), "Symbolic expressions cannot be cast"),
            (empty.create, "no finite value"),
        ]
        for attempt, message in cases:
            with self.subTest(message), self.assertRaisesRegex(p.Z3Exception, re.escape(message)):
                attempt()


class Structure(unittest.TestCase):
    def test_equal_expressions_are_one_key(self) -> None:
        self.assertEqual(len({x + y, p.String("x") + y, y + x, copy.deepcopy(x + y)}), 2)
        self.assertTrue(p.ForAll(x, x == y).eq(p.ForAll(x, x == y)))

    def test_depth_is_no_obstacle(self) -> None:
        deep = x == "a"
        for _ in range(20_000):
            deep = p.Not(deep)
        self.assertEqual(value_of(x, deep).as_string(), "a")
        self.assertTrue(p.is_true(p.simplify(p.substitute(deep, (x, "a")))))
        self.assertTrue(p.parse_smt2_string(f"(assert {deep.sexpr()})", decls={"x": x})[0].eq(deep))
        self.assertIn("...", repr(deep))

    def test_shared_parts_stay_shared(self) -> None:
        doubled = x == "a"
        for level in range(100):
            doubled = p.And(doubled, p.Or(doubled, i > level))
        self.assertLess(len(doubled.sexpr()), 10_000)
        self.assertEqual(value_of(x, doubled).as_string(), "a")
        self.assertIn("...", repr(doubled))

    def test_substitution_captures_nothing(self) -> None:
        j = p.Int("j")
        some_other = p.substitute(p.Exists(i, i != j), (j, i))
        solver = p.Solver()
        solver.from_string(
            f"(declare-const z Int) (assert {p.substitute(some_other, (i, p.Int('z'))).sexpr()})"
        )
        solver.add(some_other, p.Not(p.ForAll(i, p.Not(some_other))))
        self.assertEqual(solver.check(), p.sat)

    def test_a_script_may_define_and_match(self) -> None:
        solver = p.Solver()
        solver.from_string("""
            (set-logic ALL) ; a comment (
            (declare-datatype L ((nil) (cons (head Int) (tail L))))
            (define-fun first ((l L)) Int (match l ((nil 0) ((cons h t) h))))
            (declare-const l L)
            (push) (assert false) (pop)
            (assert (! (= (first l) (- 7)) :named seven))
            (assert (str.in_re "ab" (re.from_ecma2020 'a\\w')))
            (check-sat)""")
        self.assertEqual(solver.check(), p.sat)
        solver.from_string("(assert ((_ is nil) l))")
        self.assertEqual(solver.check(), p.unsat)
        self.assertEqual(str(solver.unsat_core()), "[seven]")
