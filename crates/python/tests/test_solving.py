"""Checks, models, threads and signals."""

import random
import signal
import subprocess
import sys
import threading
import unittest
from typing import Any

import plait as p

x, y = p.Strings("x y")
i, j = p.Ints("i j")


def hard() -> p.Solver:
    """Fourteen pigeons in thirteen holes."""
    solver = p.Solver()
    holes = [p.BoolVector(f"pigeon{number}", 13) for number in range(14)]
    solver.add([p.Or(row) for row in holes])
    solver.add(
        [p.Not(p.And(a[at], b[at])) for n, a in enumerate(holes) for b in holes[:n] for at in range(13)]
    )
    solver.set(timeout=60_000)
    return solver


class Scopes(unittest.TestCase):
    def test_any_order_of_calls_agrees_with_counting(self) -> None:
        chance, solver = random.Random(1), p.Solver()
        solver.add(i >= 0, i < 4)
        excluded: list[set[int]] = [set()]
        for step in range(600):
            number, action = chance.randrange(4), chance.choice(["push", "pop", "pop", "add", "check"])
            if action == "push":
                solver.push()
                excluded.append(set(excluded[-1]))
            elif action == "pop" and len(excluded) > 1:
                solver.pop()
                excluded.pop()
            elif action == "add" and len(excluded) > 1:
                alias = p.Int(f"alias{step % 7}")
                solver.add(alias == i, alias != number)
                excluded[-1].add(number)
            elif action == "check":
                self.assertEqual(solver.check(i == number), p.unsat if number in excluded[-1] else p.sat)

    def test_a_model_has_only_what_its_check_mentions(self) -> None:
        solver = p.Solver()
        solver.add(x == "a")
        solver.check(y == "b")
        solver.model().eval(i, model_completion=True)
        solver.check()
        self.assertEqual(str(solver.model()), '[x = "a"]')


class Models(unittest.TestCase):
    def test_a_model_is_at_hand_after_a_pop(self) -> None:
        solver = p.Solver()
        with solver:
            solver.add(x == "a")
            solver.check()
        self.assertEqual(solver.model()[x].as_string(), "a")

    def test_what_is_left_open_is_as_the_solver_chose(self) -> None:
        solver = p.Solver()
        solver.add(j == 0, i / j == 5, x == "", x[3] == "q")
        self.assertEqual(solver.check(), p.sat)
        self.assertTrue(p.is_true(solver.model().eval(p.And(solver.assertions()))))

    def test_an_old_model_still_evaluates(self) -> None:
        f, solver = p.Function("f", p.StringSort(), p.IntSort(), p.IntSort()), p.Solver()
        solver.add(f(x, 1) == 2, f(y, 1) == 3, x == "a")
        solver.check()
        model, formulas = solver.model(), solver.assertions()
        solver.add(False)
        solver.check()
        self.assertTrue(p.is_true(model.eval(p.And(formulas))))
        self.assertIn('("a", 1) -> 2', repr(model))
        self.assertEqual(
            p.parse_smt2_string(model.sexpr() + '(assert (= (f "a" 1) 2))').sexpr().count("ite"), 2
        )

    def test_solutions_lists_each_once(self) -> None:
        solver = p.Solver()
        solver.add(i > 0, i < 4)
        self.assertEqual(sorted(value.as_long() for value in solver.solutions(i)), [1, 2, 3])

    def test_an_unbounded_objective_is_infinite(self) -> None:
        optimizer = p.Optimize()
        optimizer.set(priority="box")
        optimizer.add(i > 0, j < 0)
        most, least = optimizer.maximize(i), optimizer.minimize(j)
        self.assertEqual(optimizer.check(), p.sat)
        self.assertEqual((str(most.value()), str(least.value())), ("oo", "-1*oo"))


class Stopping(unittest.TestCase):
    def assert_is_usable(self, solver: p.Solver) -> None:
        self.assertEqual(solver.check(False), p.unsat)

    def test_at_a_limit(self) -> None:
        for options, reason in [({"timeout": 20}, "timeout"), ({"rlimit": 1000}, "resourceout")]:
            solver = hard()
            solver.set(**options)
            self.assertEqual((solver.check(), solver.reason_unknown()), (p.unknown, reason))

    def test_from_another_thread_which_runs_meanwhile(self) -> None:
        solver = hard()
        results: list[Any] = []
        checker = threading.Thread(target=lambda: results.append(solver.check()))
        checker.start()
        while checker.is_alive():
            checker.join(0.1)
            solver.interrupt()
        self.assertEqual((results, solver.reason_unknown()), ([p.unknown], "canceled"))
        self.assert_is_usable(solver)

    def test_on_ctrl_c(self) -> None:
        solver = hard()
        self.addCleanup(
            signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler)
        )
        threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
        with self.assertRaises(KeyboardInterrupt):
            solver.check()
        self.assertEqual(solver.reason_unknown(), "")
        self.assert_is_usable(solver)


class Command(unittest.TestCase):
    def test_it_is_the_command_line(self) -> None:
        command = [sys.executable, "-c", "from plait._command import main; main()"]
        for flags, script, status, output in [
            (["-in"], "(declare-const x String) (assert (= (str.len x) (- 1))) (check-sat)", 0, "unsat\n"),
            (["--version"], "", 0, f"plait {p.__version__}\n"),
            (["--no-such-flag"], "", 2, ""),
        ]:
            run = subprocess.run(command + flags, input=script, capture_output=True, text=True, check=False)
            self.assertEqual((run.returncode, run.stdout), (status, output))
