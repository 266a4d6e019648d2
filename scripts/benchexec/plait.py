"""The BenchExec tool-info module for Plait.

BenchExec's words for SMT solvers apply: `true` is sat and `false` is unsat.
"""

from __future__ import annotations

from collections.abc import Sequence

from benchexec import result  # type: ignore
from benchexec.tools.template import BaseTool2  # type: ignore

ANSWERS: dict[str, str] = {
    "sat": result.RESULT_TRUE_PROP,
    "unsat": result.RESULT_FALSE_PROP,
    "unknown": result.RESULT_UNKNOWN,
}


class Tool(BaseTool2):  # type: ignore[misc]
    """Plait, an SMT solver for string constraints."""

    def name(self) -> str:
        return "Plait"

    def executable(self, tool_locator: BaseTool2.ToolLocator) -> str:
        return str(tool_locator.find_executable("plait"))

    def version(self, executable: str) -> str:
        return str(self._version_from_tool(executable, line_prefix="plait"))

    def cmdline(
        self,
        executable: str,
        options: list[str],
        task: BaseTool2.Task,
        rlimits: BaseTool2.ResourceLimits,
    ) -> list[str]:
        limits = []
        if rlimits.cpu_cores and "--jobs" not in options:
            limits += ["--jobs", str(rlimits.cpu_cores)]
        if rlimits.memory and "--memory" not in options:
            # Plait notices its limit a little late. With this margin one engine
            # gives way before BenchExec kills them all.
            limits += ["--memory", f"{rlimits.memory * 4 // 5 >> 20}M"]
        return [executable, *limits, *options, task.single_input_file]

    def determine_result(self, run: BaseTool2.Run) -> str:
        """The first answer, unless an error before it may have cost an assertion."""
        for line in run.output:
            if line.startswith("(error"):
                break
            if line in ANSWERS:
                return ANSWERS[line]
        return str(result.RESULT_ERROR)

    def get_value_from_output(self, output: Sequence[str], identifier: str) -> str | None:
        """The word after `identifier:` in what `--stats` prints, such as the winner."""
        for line in output:
            match line.split():
                case [key, value, *_] if key == f"{identifier}:":
                    return value
        return None
