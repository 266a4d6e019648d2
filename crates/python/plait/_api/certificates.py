"""Proofs of `unsat` that a program can check."""

from typing import NamedTuple

from .. import _native

__all__ = ["Certificate", "check_certificate"]


class Certificate(NamedTuple):
    """The checker has accepted it."""

    text: str
    script: str
    """What it proves unsatisfiable: the assertions and the assumptions, with one check."""

    def sexpr(self) -> str:
        return self.text

    def __str__(self) -> str:
        return self.text


def check_certificate(script: str, certificates: str) -> list[int]:
    """The checks of the script that they prove unsatisfiable, counted from 0. A bad step raises `Z3Exception`."""
    return _native.check_certificate(script, certificates)
