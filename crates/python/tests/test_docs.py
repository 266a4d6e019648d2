"""The examples in the manual."""

import contextlib
import doctest
import importlib.util
import io
import re
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]


def blocks(page: str, language: str) -> list[str]:
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text(), re.MULTILINE | re.DOTALL)


class Docs(unittest.TestCase):
    def test_the_sessions_of_the_python_page(self) -> None:
        sessions = blocks("docs/python.md", "pycon")
        self.assertTrue(sessions)
        for at, text in enumerate(sessions):
            with self.subTest(at):
                if "import z3" in text and not importlib.util.find_spec("z3"):
                    self.skipTest("needs z3-solver")
                report: list[str] = []
                session = doctest.DocTestParser().get_doctest(text, {}, f"session {at}", None, 0)
                doctest.DocTestRunner(verbose=False).run(session, out=report.append)
                self.assertFalse(report, "".join(report))

    def test_the_readme_prints_what_its_comments_say(self) -> None:
        for text in blocks("README.md", "python"):
            with contextlib.redirect_stdout(io.StringIO()) as printed:
                exec(text, {})  # noqa: S102
            self.assertEqual(
                printed.getvalue().splitlines(), re.findall(r"^print\(.*  # (.*)", text, re.MULTILINE)
            )
