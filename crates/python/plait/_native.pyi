from typing import final

__all__ = ["VERSION", "Solver", "Z3Exception", "check_certificate", "run_checker", "run_command"]

VERSION: str

class Z3Exception(Exception):
    """A wrong sort or argument, or a call out of turn."""

@final
class Solver:
    """Terms are SMT-LIB text, and zero stands for no limit. A search releases the GIL, and stops on Ctrl-C."""

    def __new__(cls, jobs: int) -> Solver: ...
    def execute(self, script: str) -> str:
        """The replies. The first refusal is raised."""

    def sort_of(self, term: str) -> str: ...
    def configure(self, milliseconds: int, work: int, shortest: bool, certify: bool) -> None: ...
    def check(self, assumptions: list[str], is_brief: bool) -> tuple[str, str]:
        """The answer, and the reason for `unknown`. Signals wait for a brief check, which saves it a thread."""

    def next_model(self) -> tuple[str, str]: ...
    def unsat_core(self) -> list[int]:
        """Positions among the assumptions."""

    def certify(self, script: str) -> str:
        """A certificate for a script with one check, within this solver's limits."""

    def objectives(self) -> list[tuple[str, str]]:
        """The lower and the upper bound of each."""

    def why_not_best(self) -> str | None: ...
    def statistics(self) -> tuple[str, float, int]:
        """The winner, the seconds and the work."""

    def cancel(self) -> None:
        """Stops the running search, or else the next."""

def check_certificate(script: str, certificates: str) -> list[int]: ...
def run_checker(line: list[str]) -> int: ...
def run_command(line: list[str]) -> int: ...
