"""Starts the commands `plait` and `plait-check`, which are in the native module."""

import os
import signal
import sys
from collections.abc import Callable

from ._native import run_checker, run_command


def main() -> None:
    _start(run_command)


def check() -> None:
    _start(run_checker)


def _start(command: Callable[[list[str]], int]) -> None:
    # Python's handler would wait for the command to end.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # Engines that lost the race may still be running.
    os._exit(command(sys.argv))
