"""Certificates of `unsat`."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import plait as p

x = p.String("x")
n = p.Int("n")


def refuted() -> p.Solver:
    solver = p.Solver()
    solver.add(p.Length(x) == n, n < 0)
    assert solver.check() == p.unsat
    return solver


class Certificates(unittest.TestCase):
    def test_it_holds_for_the_solvers_own_script_and_no_weaker_one(self) -> None:
        solver = refuted()
        certificate = solver.certificate()
        self.assertEqual(p.check_certificate(certificate.script, certificate.text), [0])
        self.assertEqual(p.check_certificate(solver.to_smt2(), solver.proof().sexpr()), [0])
        with self.assertRaises(p.Z3Exception):
            p.check_certificate(certificate.script.replace("(< n 0)", "(< n 1)"), certificate.text)

    def test_it_is_of_the_last_check_with_its_assumptions_and_labels(self) -> None:
        solver = p.Solver()
        solver.assert_and_track(n > 3, "large")
        with solver:
            solver.add(p.Length(x) == n)
            self.assertEqual(solver.check(p.Length(x) < 2), p.unsat)
        solver.add(p.Bool("later"))
        certificate = solver.certificate()
        self.assertNotIn("later", certificate.script)
        self.assertEqual(p.check_certificate(certificate.script, certificate.text), [0])
        self.assertEqual(solver.check(), p.sat)
        with self.assertRaisesRegex(p.Z3Exception, "the last check answered sat"):
            solver.certificate()

    def test_certify_lets_only_a_proven_unsat_through(self) -> None:
        solver, bits = p.Solver(), p.BitVec("bits", 8)
        solver.add(bits + 1 == bits)
        self.assertEqual(solver.check(), p.unsat)
        with self.assertRaisesRegex(p.Z3Exception, "there is no certificate"):
            solver.certificate()
        solver.set(certify=True)
        self.assertEqual(solver.check(), p.unknown)
        self.assertRegex(solver.reason_unknown(), "^uncertified: ")
        self.assertEqual(solver.check(n > 0, n < 1), p.unsat)

    def test_the_command_checks_files(self) -> None:
        certificate = refuted().certificate()
        with tempfile.TemporaryDirectory() as folder:
            script, proof = Path(folder, "script"), Path(folder, "proof")
            proof.write_text(certificate.text)
            command = [sys.executable, "-c", "import plait._command as c; c.check()", str(script), str(proof)]
            for text, is_valid in [(certificate.script, True), ("(check-sat)", False)]:
                script.write_text(text)
                run = subprocess.run(command, capture_output=True, check=False)
                self.assertEqual(run.returncode == 0, is_valid, run.stderr)
