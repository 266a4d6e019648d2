"""Starts the `plait` command, which is in the native module."""

import os
import signal
import sys

from ._native import run_command


def main() -> None:
    # Python's handler would wait for the command to end.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    # Engines that lost the race may still be running.
    os._exit(run_command(sys.argv))
