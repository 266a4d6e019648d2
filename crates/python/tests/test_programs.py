"""Programs in z3py's style. Each asserts its verdicts, and must print under z3 what it prints under Plait."""

import ast
import contextlib
import importlib.util
import io
import multiprocessing
import unittest
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import plait

PLAIT = "from plait import *"
PROGRAMS = sorted((Path(__file__).parent / "programs").glob("*.py"))


def output(program: Path, imports: str = PLAIT) -> str:
    source = program.read_text().replace(PLAIT, imports)
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        exec(compile(source, program, "exec"), {})  # noqa: S102
    return printed.getvalue()


def output_on_z3(program: Path, imports: str) -> str:
    """In a process of its own, since z3 refuses to define a name twice."""
    importlib.import_module("z3")
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as process:
        return process.submit(output, program, imports).result()


class Programs(unittest.TestCase):
    def test_they_run(self) -> None:
        for program in PROGRAMS:
            with self.subTest(program.stem):
                printed = output(program)
                self.assertEqual(printed.count("proved\n"), program.read_text().count("\nprove("), printed)

    @unittest.skipUnless(importlib.util.find_spec("z3"), "needs z3-solver")
    def test_they_do_the_same_under_z3(self) -> None:
        for program in PROGRAMS:
            with self.subTest(program.stem):
                self.assertEqual(output(program), output_on_z3(program, "from z3 import *"))

    def test_they_use_every_exported_name_that_z3_has(self) -> None:
        nodes = [node for program in PROGRAMS for node in ast.walk(ast.parse(program.read_text()))]
        used = {node.id for node in nodes if isinstance(node, ast.Name)}
        self.assertEqual(set(vars(plait)["__all__"]) - used, {"Certificate", "check_certificate"})
