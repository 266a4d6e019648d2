"""`plait.regex`, against `re`."""

import re
import sys
import unittest
from collections import Counter

from random_patterns import faults

from plait import regex


class Regex(unittest.TestCase):
    def test_random_patterns(self) -> None:
        self.assertEqual([fault for seed in range(150) for fault in faults(seed, Counter())], [])

    def test_a_class_has_exactly_the_characters_of_re(self) -> None:
        for pattern in [
            r"\d",
            r"\s",
            r"(?a)\w",
            "(?i)k",
            "(?i)[r-t]",
            "(?ia)k",
            "(?i)İ",
            "(?i)ß",
            r"(?i)[^\Wa-\U0010ffff]",
        ]:
            with self.subTest(pattern):
                expected = re.findall(pattern, "".join(map(chr, range(sys.maxunicode + 1))))
                self.assertEqual(sorted(regex.examples(pattern, 2000)), expected)

    def test_pythons_meaning_holds(self) -> None:
        self.assertEqual(regex.equals(r"^a$", r"^a\Z", mode="search").witness, "a\n")
        self.assertEqual(regex.includes("[0-9]", r"\d").witness, "\u0660")
        self.assertTrue(regex.equals("[0-9]", r"\d", flags=re.ASCII))
        self.assertTrue(regex.equals(re.compile("a b  # comment", re.VERBOSE), "ab"))
        self.assertEqual(regex.example(r"[^\x00-\U0002ffff]"), "\U00030000")
        self.assertEqual(regex.shortest("a{1000}b?"), "a" * 1000)
        self.assertEqual((regex.example(""), regex.example("a^")), ("", None))

    def test_an_untranslatable_construct_is_named(self) -> None:
        cases = [(r"(a)\1", "back-reference"), ("(a)?(?(1)b)", "conditional")]
        cases += [("(?>a)", "atomic"), ("a*+", "possessive")] if sys.version_info >= (3, 11) else []
        for pattern, name in cases:
            with self.subTest(pattern), self.assertRaisesRegex(regex.Unsupported, name):
                regex.example(pattern)
        self.assertRaises(re.error, regex.example, "(")
