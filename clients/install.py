"""Installs what the clients need."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

WORK = Path(tempfile.gettempdir()) / "plait-clients"
PEERS = ["z3-solver==5.5.0.0", "cvc5==1.4.2"]


def debian_packages(*names: str) -> None:
    apt = ["apt-get"] if os.geteuid() == 0 else ["sudo", "apt-get"]
    subprocess.run([*apt, "update"], check=True)
    subprocess.run([*apt, "install", "--yes", "--no-install-recommends", *names], check=True)


def python_environment(work: Path) -> Path:
    """The `bin` directory of an environment that has z3 and cvc5."""
    programs = work / "peers" / "bin"
    if not (programs / "z3").exists():
        subprocess.run([sys.executable, "-m", "venv", programs.parent], check=True)
        subprocess.run([programs / "pip", "install", "--quiet", *PEERS], check=True)
    return programs
